"""What Word keeps up to date as the draft is edited: caption numbers, the contents and page numbers."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.shared import Emu, Pt

from curvebook.report.word.styles import element

_LEVELS = {"Heading 1": 1, "Heading 2": 2}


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


def add_contents(document: Any, title: str, width: Emu) -> None:
    """Only a word processor knows the pages, so each entry refers to its heading's."""
    headings = [each for each in document.paragraphs if each.style.name in _LEVELS]
    if not headings:
        return
    start, entries = headings[0], []
    start.insert_paragraph_before(title, "TOC Heading")
    for i, heading in enumerate(each for each in headings if _LEVELS[each.style.name] == 1):
        mark = f'w:id="{90_000 + i}"'
        heading._p.append(element(f'<w:bookmarkStart {mark} w:name="_Toc{90_000 + i}"/>'))
        heading._p.append(element(f"<w:bookmarkEnd {mark}/>"))
        entries.append(start.insert_paragraph_before(heading.text + "\t", _entry_style(document, width)))
        _field(entries[-1], f"PAGEREF _Toc{90_000 + i} \\h", "")
    opening = [
        '<w:fldChar w:fldCharType="begin" w:dirty="true"/>',
        '<w:instrText>TOC \\o "1-1" \\h</w:instrText>',
    ]
    for position, part in enumerate([*opening, '<w:fldChar w:fldCharType="separate"/>'], 1):
        entries[0]._p.insert(position, element(f"<w:r>{part}</w:r>"))
    entries[-1]._p.append(element('<w:r><w:fldChar w:fldCharType="end"/></w:r>'))
    start.paragraph_format.page_break_before = True


def _entry_style(document: Any, width: Emu) -> Any:
    if "toc 1" not in document.styles:
        style = document.styles.add_style("toc 1", WD_STYLE_TYPE.PARAGRAPH, builtin=True)
        style.base_style, style.paragraph_format.space_after = document.styles["Normal"], Pt(4)
        style.paragraph_format.tab_stops.add_tab_stop(width, WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    return document.styles["toc 1"]
