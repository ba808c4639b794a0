"""What only the actuary can say. Each passage has a name, and its words are in a file or in the ruleset."""

import datetime
import hashlib
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from markupsafe import Markup

from curvebook.encoding import decode
from curvebook.errors import Place, refuse
from curvebook.inputs.names import plain_letters
from curvebook.report.language import Language
from curvebook.report.markdown import simplified

if TYPE_CHECKING:  # the second process needs the marks, but no rules
    from curvebook.engine.run import Run

# These mark a passage on its way to Word: a paragraph before and after it, or a link within a sentence.
START, END, LINK = "\ue000", "\ue001", "passage-"
_MARKS = re.compile(rf"^[{START}{END}].*\n+|(?<!\\)\[((?:\\.|[^\]\\\n])*)\]\(#{LINK}[\w-]+\)", re.MULTILINE)
_HEAD = re.compile(r"\A\s*--- *\n(.*?)\n--- *(?:\n|\Z)", re.DOTALL)
_LONGEST_NAME = 55  # Word's tags have 64 characters


class Written(NamedTuple):
    text: str  # in Markdown
    date: datetime.date | None  # of the valuation that it was written for; None if it holds for any

    @property
    def as_file(self) -> str:
        return f"---\ndate: {self.date}\n---\n" * bool(self.date) + self.text + "\n"


def unmarked(markdown: str) -> str:
    return _MARKS.sub(lambda match: match[1] or "", markdown).strip() + "\n"


def name_of(text: str) -> str:
    """Fit for a file on any system."""
    name = "-".join(re.findall("[a-z0-9]+", plain_letters(text).lower()))
    if len(name) <= _LONGEST_NAME and name:
        return name
    return f"{name[: _LONGEST_NAME - 7]}-{hashlib.sha256(text.encode()).hexdigest()[:6]}"


def folder_of(run: "Run", language: str) -> Path:
    folder = run.book.report.passages_folder or run.book.document.path.parent / "passages"
    return folder if language == "en" else folder / language


def from_file(content: bytes, path: Path) -> Written:
    text, day = re.sub("\r\n?", "\n", decode(content, path)), None
    if head := _HEAD.match(text):
        try:
            day = datetime.date.fromisoformat(head[1].strip().removeprefix("date:").strip())
        except ValueError:
            raise refuse(
                Place(path, 2), "between the two --- lines, write a date as in 'date: 2025-12-31'."
            ) from None
        text = text[head.end() :]
    return Written(text.strip(), day)


@dataclass
class Passages:
    """Of one document."""

    run: "Run"
    words: Language
    sources: dict[str, str] = field(default_factory=dict)  # by name: its file's text, as the draft read it
    in_sentences: list[str] = field(default_factory=list)

    def block(self, name: str, what: object) -> Markup:
        """Paragraphs of its own."""
        name = name_of(name)
        parts = self._parts(name, what)
        return Markup("\n\n".join(["", START + name, *parts, END, ""]))

    def inline(self, what: object) -> Markup:
        """Within a sentence. It is named after its words, and numbered if they come again."""
        name, count = name_of(Markup(what).unescape()), 1
        while (numbered := name + f"-{count}" * (count > 1)) in self.sources:
            count += 1
        self.in_sentences.append(numbered)
        text = " ".join(" ".join(self._parts(numbered, what)).split("\n"))
        return Markup(f"[{text}](#{LINK}{numbered})")

    def is_complete(self, name: str) -> bool:
        written = self._written(name)
        return bool(written and written.text and written.date in (None, self.run.book.valuation.date))

    def _parts(self, name: str, what: object) -> list[str]:
        written, day = self._written(name), self.run.book.valuation.date
        self.sources[name] = written.as_file if written and self._is_file(name) else ""
        if not (written and (text := simplified(written.text))):
            return [self.words.to_complete(what)]
        return [self.words.to_review(written.date), text] if written.date and written.date != day else [text]

    def _path(self, name: str) -> Path:
        return folder_of(self.run, self.words.tag[:2]) / f"{name}.md"

    def _is_file(self, name: str) -> bool:
        return self.run.files.disk.is_file(self._path(name))

    def _written(self, name: str) -> Written | None:
        if self._is_file(name):
            return from_file(self.run.files.content(path := self._path(name), Place(path)), path)
        stated = (self.run.book.report.passages or {}).get(name)
        return Written(stated.text, stated.date) if stated else None
