"""Roughly where a word processor will break the pages, for a reader whose Word has not yet updated fields."""

import textwrap
from collections.abc import Iterator
from typing import Any, NamedTuple

from docx.oxml.ns import qn
from docx.shared import Emu

from curvebook.report.passages import END, START
from curvebook.report.word.styles import PARAGRAPHS, TABLE_FONT, text_of

_LETTER, _LINE = 0.455, 1.15  # the mean width of a letter and the height of a line, in font sizes


class _Piece(NamedTuple):
    element: Any
    height: float  # in points
    is_kept: bool  # with the next


def estimated_pages(document: Any) -> dict[Any, int]:
    """Of each paragraph and row."""
    section, page, used = document.sections[0], 1, 0.0
    pages: dict[Any, int] = {}
    room = Emu(section.page_height - (section.top_margin or 0) - (section.bottom_margin or 0)).pt
    together: list[_Piece] = []
    for piece in _pieces(document, Emu(section.page_width - section.left_margin - section.right_margin).pt):
        together.append(piece)
        if piece.is_kept:
            continue
        height = sum(each.height for each in together)
        if used + height > room or together[0].element.xpath("w:pPr/w:pageBreakBefore"):
            page, used = page + 1, 0
        pages |= {each.element: page for each in together}
        page, used, together = page + int((used + height) // room), (used + height) % room, []
    return pages | {each.element: page for each in together}


def _height(text: str, size: float, width: float) -> float:
    letters = max(int(width / (size * _LETTER)), 1)
    return (max(len(textwrap.wrap(text, letters)), 1) if len(text) > letters else 1) * size * _LINE


def _pieces(document: Any, width: float) -> Iterator[_Piece]:
    styles = {style.style_id: style.name.title().replace(" ", "") for style in document.styles if style.name}
    after = 0.0
    for each in document.element.body:
        if each.tag == qn("w:p") and not each.text.startswith((START, END)):
            name = styles.get(each.style, "")
            size, before, below = PARAGRAPHS.get(name, PARAGRAPHS["BodyText"])
            pictures = sum(Emu(int(height)).pt for height in each.xpath(".//wp:extent/@cy"))
            is_kept = name.startswith("Heading") or bool(each.xpath("w:pPr/w:keepNext[not(@w:val)]"))
            yield _Piece(
                each, max(before - after, 0) + (pictures or _height(each.text, size, width)) + below, is_kept
            )
            after = below
        for row in each.tr_lst if each.tag == qn("w:tbl") else ():
            size = float(next(iter(row.xpath(".//w:sz/@w:val")), 2 * TABLE_FONT)) / 2
            cells = (_height(text_of(cell), size, (cell.width.pt - 7) / 1.05) for cell in row.tc_lst)
            yield _Piece(row, max(cells) + 3.3, bool(row.xpath(".//w:keepNext[not(@w:val)]")))
            after = 0
