"""What Word keeps up to date as the draft is edited: caption numbers, the contents and page numbers."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Emu, Pt

from curvebook.report.word.pages import estimated_pages
from curvebook.report.word.styles import element


def _field(paragraph: Any, instruction: str, shown: str) -> None:
    paragraph._p.append(
        element(f'<w:fldSimple w:instr="{instruction}"><w:r><w:t>{shown}</w:t></w:r></w:fldSimple>')
    )


def number_caption(paragraph: Any, kind: str, number: str, rest: str) -> None:
    paragraph.clear().add_run(f"{kind} ")
    _field(paragraph, f"SEQ {kind} \\* ARABIC", number)
    paragraph.add_run(rest)
    paragraph.paragraph_format.keep_with_next = True


def add_page_numbers(section: Any, entity: str, width: Emu) -> None:
    """Unless the company's header or footer has its own."""
    if any("PAGE" in part._element.xml for part in (section.header, section.footer)):
        return
    line = section.footer.paragraphs[-1]
    if line.text:
        line, entity = section.footer.add_paragraph(), ""
    line.style = None
    line.paragraph_format.tab_stops.add_tab_stop(width, WD_TAB_ALIGNMENT.RIGHT)
    line.add_run(" ".join("".join(c if c.isprintable() else " " for c in entity).split()) + "\t")
    _field(line, "PAGE", "1")


def mark_as_draft(section: Any, word: str) -> None:
    others = (section.first_page_header, section.even_page_header)
    for header in [section.header, *(each for each in others if not each.is_linked_to_previous)]:
        line = header.add_paragraph() if header.paragraphs[-1].runs else header.paragraphs[-1]
        line.style, line.alignment = None, WD_ALIGN_PARAGRAPH.RIGHT
        line.add_run(word).bold = True


def add_contents(document: Any, title: str, width: Emu) -> None:
    """Each entry refers to its heading's page, and holds an estimate until a word processor works it out.

    There is no TOC field around them, as LibreOffice would then leave them as they are.
    """
    headings = [each for each in document.paragraphs if each.style.name == "Heading 1"]
    if not headings:
        return
    start, style = headings[min(1, len(headings) - 1)], _entry_style(document, width)  # after the summary
    start.insert_paragraph_before(title, "TOC Heading").paragraph_format.keep_with_next = True
    entries = [start.insert_paragraph_before(heading.text + "\t", style) for heading in headings]
    start.paragraph_format.page_break_before = start is not headings[0]
    pages = estimated_pages(document)
    for i, (heading, entry) in enumerate(zip(headings, entries, strict=True), 90_000):
        heading._p.append(element(f'<w:bookmarkStart w:id="{i}" w:name="_Toc{i}"/>'))
        heading._p.append(element(f'<w:bookmarkEnd w:id="{i}"/>'))
        _field(entry, f"PAGEREF _Toc{i} \\h", str(pages[heading._p]))
        entry._p[-1].set(qn("w:dirty"), "true")


def _entry_style(document: Any, width: Emu) -> Any:
    if "toc 1" not in document.styles:
        style = document.styles.add_style("toc 1", WD_STYLE_TYPE.PARAGRAPH, builtin=True)
        style.base_style, style.paragraph_format.space_after = document.styles["Body Text"], Pt(0)
        style.paragraph_format.tab_stops.add_tab_stop(width, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    return document.styles["toc 1"]
