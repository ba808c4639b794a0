"""The look of the Word draft, set on the styles of pandoc's reference document."""

import copy
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Inches, Pt, RGBColor

TABLE_FONT = 9  # points
_FONT, _INK = "Arial", RGBColor(0x1F, 0x38, 0x5C)

# By style id: size, space before and space after, in points.
PARAGRAPHS = {
    "Normal": (10, 0, 0),
    "BodyText": (10, 6, 6),
    "FirstParagraph": (10, 6, 6),
    "Compact": (TABLE_FONT, 1.5, 1.5),
    "Title": (20, 0, 10),
    "Heading1": (14, 20, 4),
    "Heading2": (11.5, 14, 2),
    "Heading3": (10, 10, 0),
    "TOCHeading": (14, 20, 6),
    "TableCaption": (9, 10, 3),
}
_TABLE = [
    """<w:tblPr><w:tblBorders>
         <w:top w:val="single" w:sz="8" w:color="1F385C"/>
         <w:bottom w:val="single" w:sz="8" w:color="1F385C"/>
         <w:insideH w:val="single" w:sz="2" w:color="C8CDD5"/>
       </w:tblBorders><w:tblCellMar>
         <w:left w:w="70" w:type="dxa"/><w:right w:w="70" w:type="dxa"/>
       </w:tblCellMar></w:tblPr>""",
    """<w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr><w:tcPr>
         <w:shd w:val="clear" w:color="auto" w:fill="E8ECF2"/><w:vAlign w:val="bottom"/>
       </w:tcPr></w:tblStylePr>""",
]


def element(xml: str) -> Any:
    return parse_xml(f"<wrapper {nsdecls('w')}>{xml}</wrapper>")[0]


def apply_house_style(document: Any) -> None:
    styles = {style.style_id: style for style in document.styles}
    for name, (size, before, after) in PARAGRAPHS.items():
        style = styles[name]
        _remove(style.element, "w:rPr/w:rFonts")  # a theme font would win over a named one
        style.font.name, style.font.size = _FONT, Pt(size)
        style.paragraph_format.space_before, style.paragraph_format.space_after = Pt(before), Pt(after)
        if name.startswith(("Title", "Heading", "TOC", "TableCaption")):
            _remove(style.element, "w:rPr/w:color")
            style.font.bold, style.font.italic, style.font.color.rgb = True, False, _INK
            style.paragraph_format.alignment = WD_ALIGN_PARAGRAPH.LEFT
            style.paragraph_format.keep_with_next = True
    _remove(styles["Table"].element, "w:tblPr | w:tblStylePr")
    styles["Table"].element.extend(map(element, _TABLE))
    _set_page(document.sections[0])


def borrow_styles(company: Any, house: Any) -> None:
    """Those that its document lacks, in its own font. A French Word gives its styles other ids."""
    ids = {style.name.lower(): style.style_id for style in company.styles if style.name}
    renamed = {style.style_id: ids.get(style.name.lower(), style.style_id) for style in house.styles}
    taken = {style.style_id for style in company.styles}
    for style in house.styles:
        if style.name.lower() not in ids and style.style_id not in taken:
            borrowed = copy.deepcopy(style.element)
            _remove(borrowed, "w:rPr/w:rFonts")
            for link in borrowed.xpath("w:basedOn | w:next | w:link"):
                link.set(qn("w:val"), renamed.get(link.get(qn("w:val")), link.get(qn("w:val"))))
            company.styles.element.append(borrowed)
    # Where the company sets its font on the body text alone, the other styles take it from there.
    fonts = company.styles.element.xpath(f"w:style[@w:styleId='{ids.get('body text')}']/w:rPr/w:rFonts")
    for name in (
        ("Title", "Heading 1", "Heading 2", "Heading 3", "TOC Heading", "Table Caption") if fonts else ()
    ):
        if name.lower() not in ids:
            company.styles[name].element.get_or_add_rPr().insert(0, copy.deepcopy(fonts[0]))


def _remove(parent: Any, path: str) -> None:
    for child in parent.xpath(path):
        child.getparent().remove(child)


def _set_page(section: Any) -> None:
    section.page_width, section.page_height = Inches(8.5), Inches(11)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Inches(1)
    section.header_distance = section.footer_distance = Inches(0.5)
    section.gutter = 0


def text_of(element: Any) -> str:
    return "".join(each.text or "" for each in element.iter(qn("w:t")))
