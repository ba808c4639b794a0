"""The ruleset's own names and values, as a reader of the draft would say them."""

import re
from contextlib import suppress
from dataclasses import dataclass

from markupsafe import Markup

from curvebook.engine.run import Run
from curvebook.limits import LONGEST_TERM
from curvebook.report.language import LANGUAGES
from curvebook.report.markdown import escape
from curvebook.report.messages import translated
from curvebook.report.views import RuleView

_RULE = re.compile(r"\b([a-z_]+\.[\w-]+)((?:\.\w+)*)")
_DAY = re.compile(r"(?<=[ (])\d{4}-\d\d-\d\d(?=[ ,)]|\.(?!\w))")
_AT_A_TERM = re.compile(r"\{?(?<![\w-])(\d+(?:[.,]\d+)?)\s?: (-?[\d.,]*\d\s?(?:%|bp|pb))\}?")


@dataclass(frozen=True)
class Wording:
    run: Run
    language: str

    def said(self, text: object) -> str:
        return translated(str(text), self.language)

    def title(self, step: RuleView) -> str:
        return self._title(step.node.rule)

    def named(self, section: str, name: str) -> Markup:
        return Markup(f"*{escape(self._title(f'{section}.{name}'))}*")

    def by_title(self, steps: list[RuleView]) -> dict[str, RuleView]:
        """Two rules with one title are told apart by their names."""
        titled = [(self.title(step), step) for step in steps]
        titles = [title for title, _ in titled]
        return {
            title if titles.count(title) == 1 else f"{title} ({step.name})": step for title, step in titled
        }

    def in_titles(self, text: str) -> str:
        """A reader knows a rule by its title, not as curves.illiquid."""

        def shown(match: re.Match[str]) -> str:
            if match[1] not in self.run.book.rules:
                return match[0]
            keys = match[2][1:].replace(".", ", ").replace("_", " ")
            return self._title(match[1]) + (f" ({keys})" if keys else "")

        return _RULE.sub(shown, text)

    def subject(self, rule: str) -> str:
        """Of a finding. These parts of a ruleset have no name that a reader knows."""
        is_key = rule in ("portfolios", "expect") or rule.startswith(
            ("checks.", "statements.", "valuation.opening")
        )
        return "" if is_key else self.in_titles(rule)

    def finding(self, message: str) -> str:
        def shown(day: re.Match[str]) -> str:
            with suppress(ValueError):  # a group may be named like a date
                return LANGUAGES[self.language].styles["date"](day[0])
            return day[0]

        return _DAY.sub(shown, self.in_titles(self.said(message)))

    def change(self, change: object) -> str:
        return self._with_terms(self.in_titles(self.said(change)))

    def value(self, typed: str) -> str:
        if self.language == "fr":
            typed = re.sub(r"(?<=\d)\.(?=\d)", ",", typed.replace(", ", "; "))
            typed = re.sub(r"(?<=\d) ?(%|bp)", lambda unit: "\u00a0" + unit[1].replace("bp", "pb"), typed)
        return self._with_terms(typed).strip("{}[]")

    def _title(self, rule: str) -> str:
        own = self.run.book.rules[rule].title
        return self.said(own) if own else rule.partition(".")[2]

    def _with_terms(self, text: str) -> str:
        words = LANGUAGES[self.language]

        def shown(match: re.Match[str]) -> str:
            term = float(match[1].replace(",", "."))
            return match[0] if term > LONGEST_TERM else f"{match[2]} {words.at} {words.styles['years'](term)}"

        return _AT_A_TERM.sub(shown, text)
