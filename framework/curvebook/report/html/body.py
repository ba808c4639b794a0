"""The draft's Markdown as HTML, with its charts inside it."""

import base64
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup

from curvebook.report.html.figures import LINK

_CAPTION = re.compile(r"\*\*(Table|Tableau|Figure)\s\d+\. ")
_LONG_WORD = re.compile(r"\S{28}")
_WIDE, _SHORT = 7, 20  # the columns that take smaller type, and the rows that are printed on one page


class Heading(NamedTuple):
    tag: str
    anchor: str
    text: str


@dataclass(frozen=True)
class Body:
    title: str
    front: Markup  # what comes before the contents
    sections: Markup
    headings: list[Heading]


def body_of(markdown: str, charts: Mapping[str, Path], marker: str, cleaned: Callable[[str], str]) -> Body:
    parser = MarkdownIt("commonmark", {"html": False, "xhtmlOut": False}).enable("table")
    tokens, headings = parser.parse(markdown), list[Heading]()
    for at, token in enumerate(tokens):
        if token.type == "inline":
            _dress(token.children or [], charts, marker, cleaned)
            before, text = tokens[at - 1], "".join(child.content for child in token.children or [])
            if before.type == "heading_open":
                headings.append(Heading(before.tag, f"section-{len(headings)}", text))
                before.attrSet("id", headings[-1].anchor)
            elif before.type == "paragraph_open" and _CAPTION.match(token.content):
                before.attrSet("class", "caption")
            elif before.type in ("th_open", "td_open"):
                _align(before, text)

    def html(part: list[Token]) -> Markup:
        text = parser.renderer.render(part, parser.options, {})
        return Markup(re.sub(r"<table>.*?</table>", _framed, text, flags=re.DOTALL))

    first = next((at for at, token in enumerate(tokens) if token.tag == "h2" and not token.level), 0)
    title = next((heading.text for heading in headings if heading.tag == "h1"), "")
    listed = [heading for heading in headings if heading.tag in ("h2", "h3")]
    return Body(title, html(tokens[:first]), html(tokens[first:]), listed)


def _dress(
    inline: list[Token], charts: Mapping[str, Path], marker: str, cleaned: Callable[[str], str]
) -> None:
    for at, token in enumerate(inline):
        if token.type in ("text", "code_inline"):
            token.content = cleaned(token.content)
        elif token.type == "image":
            chart = charts.get(str(token.attrs["src"]))
            picture = base64.b64encode(chart.read_bytes()).decode() if chart else ""
            token.attrSet("src", f"data:image/png;base64,{picture}")
        elif token.type == "link_open" and LINK.fullmatch(str(token.attrs["href"])):
            token.attrSet("class", "f")
        elif token.type == "strong_open" and inline[at + 1].content.startswith(marker[:2]):
            token.attrSet("class", "open-item")


def _align(cell: Token, text: str) -> None:
    if cell.attrs.pop("style", "") == "text-align:right":
        cell.attrSet("class", "r")
    elif _LONG_WORD.search(text):  # a checksum or a file name would push the table off the page
        cell.attrSet("class", "long")


def _framed(table: re.Match[str]) -> str:
    wide = " wide" if table[0].count("</th>") >= _WIDE else ""
    short = " short" if table[0].count("</tr>") <= _SHORT else ""
    return f'<div class="table{wide}{short}">{table[0]}</div>'
