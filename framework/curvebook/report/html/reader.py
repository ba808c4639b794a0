"""A derivation in the report's words: titles for rules, labels for columns, and its dates and language."""

import datetime
import re
from functools import cache

from curvebook import bundled
from curvebook.engine.run import Run
from curvebook.ifrs17.cells import TOTAL
from curvebook.report import french
from curvebook.report.labels import label, labels
from curvebook.report.language import LANGUAGES
from curvebook.report.wording import Wording

# As Ask.label writes it.
_FIGURE = re.compile(
    r"(?P<rule>[\w.-]+) \((?P<date>\d{4}-\d\d-\d\d)\)(?:: (?:(?P<column>\w+)(?: at |$))?(?P<row>.*))?$"
)
_PARTS = (
    r"(?P<cited>(?:IFRS|IAS|CIA) \d[\w.]*(?:\([a-z]+\))*)",
    r"(?P<rule>[a-z_]+\.[\w.-]*\w)",
    r"(?P<date>\d{4}-\d\d-\d\d)",
    r"(?P<number>-?\d+(?:,\d{3})*\.\d+%?)",
    r"(?P<word>[a-z]\w*)",
)
_PROSE = re.compile(r"\b[a-z]+ [a-z]+\b")
_USERS_NAMES = ("group", "segment", "file", "case")


class Reader:
    def __init__(self, run: Run, language: str) -> None:
        self._rules, self._language, self._wording = run.book.rules, language, Wording(run, language)
        catalogue = bundled.words("html/derivations.yaml")
        self._names: dict[str, str] = {
            key: words[language == "fr"] for key, words in catalogue["names"].items()
        }
        self._phrases = catalogue["french"] if language == "fr" else {}
        longest_first = "|".join(map(re.escape, sorted(self._phrases, key=len, reverse=True)))
        phrases = [rf"(?P<phrase>{longest_first})(?!\w|\.\w)"] * bool(longest_first)
        self._parts = re.compile(rf"(?<![\w.-])(?:{'|'.join([*phrases, *_PARTS])})")
        self.label, self.said = cache(self._label), cache(self._said)

    def _label(self, text: str) -> list[str]:
        """In parts, which recur from step to step."""
        if not (found := _FIGURE.search(text)):
            return [self.said(text)]
        rule = f"{self.said(text[: found.start()])}{self._rule(found['rule'])} ({self._date(found['date'])})"
        keys = (each.partition(" ") for each in re.split(r", (?=[a-z_]+ )", found["row"] or "") if each)
        parts = [self._name(found["column"] or ""), *(self._row(key, value) for key, _, value in keys)]
        colon = "\u00a0: " if self._language == "fr" else ": "
        return [rule, *((", " if at else colon) + each for at, each in enumerate(filter(None, parts)))]

    def _said(self, text: str) -> str:
        """Within English prose, only what is plainly a column's name gives way to its label."""
        is_prose = bool(_PROSE.search(self._parts.sub(lambda match: match["word"] or "·", text)))
        return self._parts.sub(lambda match: self._part(match, is_prose), text)

    def figure(self, text: str) -> str:
        return french.digits(text) if self._language == "fr" and re.fullmatch(r"-?[\d,.]+%?", text) else text

    def _part(self, match: re.Match[str], is_prose: bool) -> str:
        text = match[0]
        match match.lastgroup:
            case "phrase":
                return french.spaced(str(self._phrases[text]))
            case "rule":
                return self._rule(text)
            case "date":
                return self._date(text)
            case "number":
                return self.figure(text)
            case "word" if "_" in text or not is_prose:
                return self._name(text)
        return text

    def _name(self, key: str) -> str:
        """Of a column, a line or a table, within a sentence."""
        if key in self._names:
            return self._names[key]
        if key in labels():
            said = label(key, self._language)
            return said if said[:2].isupper() else said[0].lower() + said[1:]
        prefix, _, rest = key.partition("_")
        return f"{self._name(rest)} ({self._names[f'{prefix}_']})" if f"{prefix}_" in self._names else key

    def _row(self, key: str, value: str) -> str:
        if f"{key}s.{value}" in self._rules:
            return self._wording.in_titles(f"{key}s.{value}")
        if value == TOTAL or (key not in _USERS_NAMES and self._name(value) != value):
            return self._name(value)
        return f"{self._name(key)} {value if key in _USERS_NAMES else self.figure(value)}"

    def _date(self, text: str) -> str:
        try:
            return LANGUAGES[self._language].styles["date"](datetime.date.fromisoformat(text))
        except ValueError:
            return text

    def _rule(self, key: str) -> str:
        """After its name comes that of one of its tables, or of a key of the ruleset."""
        parts = key.split(".")
        rule = ".".join(parts[:2])
        if key in self._names or rule not in self._rules:
            return self._names.get(key, key)
        return ", ".join(
            [self._names.get(rule) or self._wording.in_titles(rule), *map(self._name, parts[2:])]
        )
