"""Each passage as a content control, to be typed over."""

import re
from typing import Any

from docx.enum.text import WD_COLOR_INDEX
from docx.oxml.ns import qn
from docx.text.run import Run

from curvebook.report.language import Language
from curvebook.report.passages import END, LINK, START
from curvebook.report.word.styles import element


def highlight_open_passages(document: Any, words: Language) -> bool:
    """Returns whether there is one."""
    found = False
    for paragraph in document.element.body.iter(qn("w:p")):
        in_marker = False
        for run in (Run(each, document) for each in paragraph.iter(qn("w:r"))):
            in_marker = bool(run.bold) and (in_marker or run.text.startswith(words.marker[:2]))
            if in_marker:
                run.font.highlight_color, found = WD_COLOR_INDEX.YELLOW, True
    return found


def numbered_links(markdown: str) -> tuple[str, list[str]]:
    """With the passages' names set aside, as pandoc would hash a long one."""
    link = re.compile(rf"(?<=\]\(#{LINK})[\w-]+")
    names = link.findall(markdown)
    return link.sub(lambda name: str(names.index(name[0])), markdown), names


def add_controls(document: Any, names: list[str], words: Language) -> None:
    body, count = document.element.body, 0
    for start in [each for each in body.findall(qn("w:p")) if each.text.startswith(START)]:
        parts = []
        for each in start.itersiblings():
            if each.tag == qn("w:p") and each.text == END:
                body.remove(each)
                break
            parts.append(each)
        if parts[0].text.startswith(words.marker):  # LibreOffice drops a placeholder's highlight
            shade = element('<w:shd w:val="clear" w:color="auto" w:fill="FFF9C4"/>')
            parts[0].get_or_add_pPr().insert_element_before(shade, "w:spacing", "w:ind", "w:jc", "w:rPr")
        body.replace(start, _control(start.text[1:], parts, count := count + 1, words))
    for link in body.xpath(f".//w:hyperlink[starts-with(@w:anchor, '{LINK}')]"):
        for style in link.xpath("w:r/w:rPr/w:rStyle"):
            style.getparent().remove(style)
        name = names[int(link.get(qn("w:anchor")).removeprefix(LINK))]
        link.getparent().replace(link, _control(name, list(link), count := count + 1, words))


def _control(name: str, parts: list[Any], number: int, words: Language) -> Any:
    """As a placeholder, an open passage is replaced whole by the first key typed."""
    is_open = "".join(text.text or "" for each in parts for text in each.iter(qn("w:t"))).startswith(
        words.marker
    )
    keys = f'<w:alias w:val="{name}"/><w:tag w:val="{name}"/><w:id w:val="{80_000 + number}"/>'
    control = element(
        f"<w:sdt><w:sdtPr>{keys}{'<w:showingPlcHdr/>' * is_open}</w:sdtPr><w:sdtContent/></w:sdt>"
    )
    control[-1].extend(parts)
    return control
