"""Markdown in which users' text stays text."""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from jinja2 import TemplateRuntimeError, Undefined
from jinja2.ext import Extension
from jinja2.lexer import Token, TokenStream
from markdown_it import MarkdownIt
from markupsafe import Markup

# Plain CommonMark has no TeX mathematics, so $M stays text.
DIALECT = "commonmark+pipe_tables-raw_html"

# An underscore inside a word, and an ampersand that starts no entity, are plain text already.
_SPECIAL = re.compile(r"[\\`*\[\]<>|$~#^]|(?<![^\W_])_|_(?![^\W_])|&(?=#?\w+;)")
_STARTS_A_BLOCK = re.compile(r"^(\d+)([.)])(?= |$)|^()([-+=:])(?![\d.])")
_PARSER = MarkdownIt("commonmark", {"html": False})


def escape(value: object) -> Markup:
    """Everything a template prints passes through here. A missing value must never reach the page."""
    if isinstance(value, Markup):
        return value
    if not isinstance(value, Undefined) and (
        value is None or (isinstance(value, float) and math.isnan(value))
    ):
        raise TemplateRuntimeError(f"a missing value ({value}) would be printed")
    text = re.sub(r"[\x00-\x20\ue000-\ue002]+", " ", str(value))
    text = _SPECIAL.sub(r"\\\g<0>", text)
    return Markup(_STARTS_A_BLOCK.sub(lambda m: f"{m[1] or ''}\\{m[2] or m[4]}", text))


class Span(NamedTuple):
    text: str
    is_bold: bool = False
    is_italic: bool = False


def emphasized(spans: Sequence[Span]) -> str:
    """One paragraph. It is left plain where Markdown would take its asterisks for text."""
    plain, parts = " ".join("".join(span.text for span in spans).split(" ")), []
    for (is_bold, is_italic), same in itertools.groupby(spans, lambda span: span[1:]):
        text, mark = "".join(span.text for span in same), "**" * is_bold + "*" * is_italic
        body = text.strip()
        before, _, after = text.partition(body) if body else (text, "", "")
        parts.append(before + f"{mark}{escape(body)}{mark}" * bool(body) + after)
    markdown = re.sub(r"[\x00-\x20]+", " ", "".join(parts)).strip()
    [paragraph] = _PARSER.parseInline(markdown)
    read = "".join(each.content for each in paragraph.children or ())
    return markdown if read.split() == plain.split() else str(escape(plain.strip()))


def simplified(markdown: str) -> str:
    """A user's Markdown as paragraphs, lists, bold and italics: no picture, link, heading or code."""
    blocks, item = [], ""
    for token in _PARSER.parse(markdown):
        if token.type == "list_item_open":
            item = "1. " if token.info else "- "
        elif token.type == "inline" or token.content:
            spans, bold, italic = [], 0, 0
            for child in token.children or [token]:
                bold += child.nesting * (child.tag == "strong")
                italic += child.nesting * (child.tag == "em")
                spans.append(Span(" " if "break" in child.type else child.content, bold > 0, italic > 0))
            blocks.append(item + emphasized(spans))
            item = ""
    return "\n\n".join(filter(None, blocks))


def pipe_table(headings: Sequence[str], rows: Sequence[Sequence[object]], right: Sequence[bool]) -> Markup:
    lines = [
        [str(escape(heading)) for heading in headings],
        ["--:" if figure else ":--" for figure in right],
        *([str(escape(cell)) for cell in row] for row in rows),
    ]
    return Markup("\n".join(f"| {' | '.join(line)} |" for line in lines))


class Paragraphs(Extension):
    """A line break in a template is a space, so a sentence left out does not split its paragraph."""

    def filter_stream(self, stream: TokenStream) -> Iterator[Token]:
        for token in stream:
            if token.type == "data":
                text = re.sub(r"[ \t]*\n[ \t]*", "\n", token.value)
                token = Token(token.lineno, "data", re.sub(r"(?<!\n)\n(?![\n|#]|- )", " ", text))
            yield token


def tidy(text: str) -> str:
    lines = (re.sub(" +", " ", line).strip(" ") for line in text.split("\n"))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip() + "\n"
