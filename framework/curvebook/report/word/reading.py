"""A Word document as a list of blocks, with its tracked changes accepted."""

import io
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Any

import docx
from docx.oxml.ns import qn

from curvebook.report.markdown import Span, emphasized

SLOT = "\ue000"  # stands for a passage within a sentence
_GONE = ("del", "moveFrom", "pPr", "rPr", "sdtPr", "drawing", "pict", "object", "AlternateContent")
_CHARACTERS = {"tab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
# What a Markdown file cannot hold.
_UNKEPT = (
    "ins",
    "del",
    "moveTo",
    "commentReference",
    "footnoteReference",
    "endnoteReference",
    "oMath",
    "sym",
)
_COUNTED = ("drawing", "tbl", "u", "strike", "vertAlign", "hyperlink")


@dataclass
class Block:
    """A paragraph, or a row of a table."""

    name: str = ""  # of the passage that it is in
    spans: list[Span] = field(default_factory=list)
    within: dict[str, list[Span]] = field(default_factory=dict)  # passages within its sentences
    bullet: str = ""
    is_row: bool = False

    @property
    def text(self) -> str:
        return " ".join("".join(span.text for span in self.spans).split())

    @property
    def markdown(self) -> str:
        return self.bullet + emphasized(self.spans)


@dataclass
class Reading:
    blocks: list[Block]
    features: dict[str, Any]  # to notice edits that are not in the blocks


def read_word(content: bytes, names: Collection[str], inline: Collection[str]) -> Reading:
    """LibreOffice keeps a control's alias but may drop its tag, and moves it inside its first paragraph."""
    document = docx.Document(io.BytesIO(content))
    reader, body = _Reader(document, names, inline), document.element.body
    features: dict[str, Any] = {tag: len(list(body.iter(f"{{*}}{tag}"))) for tag in _UNKEPT}
    features |= {tag: sum(_is_on(each) for each in body.iter(qn(f"w:{tag}"))) for tag in _COUNTED}
    margins = (
        part.element
        for part in document.part.package.iter_parts()
        if _tag(getattr(part, "element", None)) in ("hdr", "ftr")
    )
    features["margins"] = sorted({block.text for each in margins for block in reader.blocks(each, "")} - {""})
    return Reading([block for block in reader.blocks(body, "") if block.text], features)


def _tag(element: Any) -> str:
    return str(getattr(element, "tag", "")).rpartition("}")[2]


def _within(element: Any, part: str) -> Iterator[Any]:
    """Far quicker than XPath, over thousands of cells."""
    return (each for found in element.iterchildren(qn(part)) for each in found)


def _is_on(element: Any) -> bool:
    return element is not None and element.get(qn("w:val")) not in ("0", "false", "none", "baseline")


class _Reader:
    def __init__(self, document: Any, names: Collection[str], inline: Collection[str]) -> None:
        self._document, self._names, self._inline = document, names, inline
        self._fields = 0  # that are open; Word changes their numbers by itself

    def _name(self, control: Any) -> str:
        keys = (control.find(f"{qn('w:sdtPr')}/{qn(key)}") for key in ("w:tag", "w:alias"))
        found = (key.get(qn("w:val")) for key in keys if key is not None)
        return next((name for name in found if name in self._names), "")

    def blocks(self, parent: Any, name: str) -> Iterator[Block]:
        block = Block(name)
        for child in parent:
            if (tag := _tag(child)) == "p":
                self._read(child, block, block.spans)
                has_more = any(_tag(each) in ("numPr", "rPr") for each in _within(child, "w:pPr"))
                block.bullet = self._bullet(child) if has_more else ""
                # A paragraph whose end was deleted runs on into the next.
                if not (has_more and child.xpath("w:pPr/w:rPr/w:del | w:pPr/w:rPr/w:moveFrom")):
                    yield block
                    block = Block(name)
            elif tag == "tr":
                cells = list(self.blocks(child, name))
                within = {key: spans for cell in cells for key, spans in cell.within.items()}
                yield Block(name, [Span(" ".join(cell.text for cell in cells))], within, is_row=True)
            elif tag not in _GONE:
                yield from self.blocks(child, name or (self._name(child) if tag == "sdt" else ""))
        if block.spans:
            yield block

    def _read(self, parent: Any, block: Block, spans: list[Span]) -> None:
        for child in parent:
            tag = _tag(child)
            name = self._name(child) if tag == "sdt" else ""
            if tag == "r":
                spans += self._spans(child, bool(block.name))
            elif name in self._inline:
                spans.append(Span(SLOT))
                self._read(child, block, block.within.setdefault(name, []))
            elif tag not in _GONE and (tag != "fldSimple" or block.name):
                block.name = block.name or name
                self._read(child, block, spans)

    def _spans(self, run: Any, with_fields: bool) -> Iterator[Span]:
        on = {_tag(each) for each in _within(run, "w:rPr") if _is_on(each)}
        for child in run:
            tag = _tag(child)
            if tag == "fldChar":
                self._fields += {"begin": 1, "end": -1}.get(child.get(qn("w:fldCharType")), 0)
            elif (tag == "t" or tag in _CHARACTERS) and (with_fields or not self._fields):
                # What is typed over a marker takes on its bold and its highlight.
                yield Span(
                    _CHARACTERS.get(tag) or child.text or "", "b" in on and "highlight" not in on, "i" in on
                )

    def _bullet(self, paragraph: Any) -> str:
        number = "".join(paragraph.xpath("w:pPr/w:numPr/w:numId/@w:val"))
        if not number.isdecimal() or not int(number):
            return ""
        lists = self._document.part.numbering_part.element
        form = f"w:abstractNum[@w:abstractNumId=../w:num[@w:numId={int(number)}]/w:abstractNumId/@w:val]"
        return "1. " if lists.xpath(f"{form}/w:lvl[1]/w:numFmt/@w:val") == ["decimal"] else "- "
