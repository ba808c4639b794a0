"""Word tables that fit the page and break well."""

from copy import deepcopy
from typing import Any

from docx.oxml.ns import qn
from docx.shared import Emu, Pt, Twips

from curvebook.report.word.styles import TABLE_FONT, element, text_of

_TEXT_STYLE = f"{qn('w:pPr')}/{qn('w:pStyle')}"
_WIDTHS = dict.fromkeys("fijlrt,.()'\u00a0\u202f", 0.6) | dict.fromkeys("mwMW%", 1.5)


def finish_table(table: Any, text_width: Emu) -> None:
    """On the XML itself, since python-docx is slow over thousands of cells."""
    rows = [row.tc_lst for row in table._tbl.tr_lst]
    texts = [[text_of(cell) for cell in row] for row in rows]
    subheadings = [i for i, row in enumerate(rows) if i and not any(texts[i][1:]) and _is_bold(row[0])]
    sized = (row for i, row in enumerate(texts) if i not in subheadings)
    widths, font_size = _fit(list(map(list, zip(*sized, strict=True))), text_width)
    table.autofit = False
    for width in table._tbl.tblPr.xpath("w:tblW"):
        width.getparent().replace(width, element('<w:tblW w:type="pct" w:w="5000"/>'))
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    sizes = [element(f'<w:tcW w:type="dxa" w:w="{width.twips}"/>') for width in widths]
    kept = element("<w:keepNext/>")
    for i, (row, cells) in enumerate(zip(table._tbl.tr_lst, rows, strict=True)):
        row.get_or_add_trPr().insert(0, element("<w:cantSplit/>"))
        if i in subheadings:
            cells = [_merged(cells)]
            cells[0].width = Twips(sum(width.twips for width in widths))
        else:
            for cell, size in zip(cells, sizes, strict=True):
                cell.get_or_add_tcPr().insert(0, deepcopy(size))
        # A short table stays on one page; a long one keeps its header with its first rows.
        if i in subheadings or i < (len(rows) - 1 if len(rows) < 20 else 3):
            for cell in cells:
                _keep_with_next(cell.p_lst[0], kept)
    for run in table._tbl.iter(qn("w:r")) if font_size < TABLE_FONT else ():
        run.get_or_add_rPr().sz_val = Pt(font_size)


def _merged(cells: list[Any]) -> Any:
    for cell in cells[1:]:
        cell.getparent().remove(cell)
    cells[0].grid_span = len(cells)
    return cells[0]


def _keep_with_next(paragraph: Any, kept: Any) -> None:
    if (style := paragraph.find(_TEXT_STYLE)) is None:
        paragraph.get_or_add_pPr().keepNext_val = True
    else:
        style.addnext(deepcopy(kept))


def _is_bold(cell: Any) -> bool:
    return bool(cell.xpath(".//w:r/w:rPr/w:b"))


def _letters(word: str) -> float:
    """Its width, in letters of the usual width."""
    return sum(_WIDTHS.get(each, 1.25 if each.isupper() else 1) for each in word)


def _fit(columns: list[list[str]], text_width: Emu) -> tuple[list[Emu], float]:
    """Column widths and a font size at which no word or figure breaks."""
    letter, margins = 0.6, 8  # a bold letter as a share of the font size; cell margins in points
    least = [max(4, *(_letters(word) for text in column for word in text.split(" "))) for column in columns]
    room = text_width.pt - margins * len(columns)
    font_size = max(min(TABLE_FONT, int(2 * room / (letter * sum(least))) / 2), 5)
    # What is left goes mostly to the columns that hold sentences.
    wishes = [
        2 + min(max(map(len, column[1:]), default=0), 50) - n
        for column, n in zip(columns, least, strict=True)
    ]
    wishes = [max(wish, 2) for wish in wishes]
    spare = room - letter * font_size * sum(least)
    points = (
        margins + letter * font_size * n + spare * w / sum(wishes) for n, w in zip(least, wishes, strict=True)
    )
    return [Emu(Pt(width)) for width in points], font_size
