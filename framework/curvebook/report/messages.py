"""Messages and the library's words as the draft says them. The manifest keeps the plain English."""

import datetime
import re
from collections.abc import Callable
from functools import cache
from typing import Any

from curvebook import bundled
from curvebook.limits import LONGEST_TERM
from curvebook.message import Voice, catalogue
from curvebook.report import french
from curvebook.report.language import LANGUAGES
from curvebook.ruleset.nodes import Text

_CITATION = re.compile(
    r"(?:CIA|IFRS) (?:CIA|IFRS|and|to|appendix(?: [A-Z])?|[§B\d.,; ]|(?<=\d)[A-Z]|\([a-z]+\))+"
)
_AT_A_TERM = re.compile(r"\{?(?<![\w-])(\d+(?:[.,]\d+)?)\s?: (-?[\d.,]*\d\s?(?:%|bp|pb))\}?")


def library_words(text: str, language: str) -> str:
    """A user's own words are never translated."""
    is_library = isinstance(text, Text) and bundled.in_library(text.place.file)
    return _library(language).get(text, text) if is_library and language != "en" else text


def translated(text: str, language: str) -> str:
    """The library's words, or a citation with nothing else in it."""
    if language == "fr" and _CITATION.fullmatch(text or ""):
        return french.citation(text)
    return library_words(text, language)


@cache
def _library(language: str) -> dict[str, str]:
    return {
        english: french.spaced(own) for english, own in bundled.words(f"aar/{language}/messages.yaml").items()
    }


class DraftVoice(Voice):
    def __init__(self, language: str, title: Callable[[str], str]) -> None:
        self.language, self._words, self._title = language, LANGUAGES[language], title

    def sentence(self, code: str, facts: dict[str, Any]) -> str:
        template = catalogue()[code][self.language]
        return self.vformat(french.spaced(template) if self.language == "fr" else template, (), facts)

    def joined(self, items: list[str]) -> str:
        """A comma between items would be lost among decimal commas."""
        has_commas = self.language == "fr" and any(re.search(r"\d,\d", item) for item in items)
        return ("; " if has_commas else ", ").join(items)

    def fact(self, value: Any, style: str) -> str:
        if isinstance(value, datetime.date):
            return self._words.styles["date"](value)
        if style == "years":
            return self._words.styles["years"](value)
        if style == "cited":
            return translated(value, self.language)
        if style == "rule":
            return self._title(str(value))
        if style == "typed":
            return self.typed(str(value))
        return (
            french.digits(format(value, style)) if style and self.language == "fr" else format(value, style)
        )

    def typed(self, setting: str) -> str:
        """A table by term reads as "80% at 3 years"."""
        words = self._words
        if self.language == "fr":
            setting = french.typed(setting)

        def at_a_term(match: re.Match[str]) -> str:
            term = float(match[1].replace(",", "."))
            return match[0] if term > LONGEST_TERM else f"{match[2]} {words.at} {words.styles['years'](term)}"

        return _AT_A_TERM.sub(at_a_term, setting)
