"""The ruleset's own names and values, as a reader of the draft would say them."""

from dataclasses import dataclass
from functools import cached_property

from markupsafe import Markup

from curvebook.engine.run import Run
from curvebook.message import Message
from curvebook.report.formats import sentence
from curvebook.report.markdown import escape
from curvebook.report.messages import DraftVoice, library_words
from curvebook.report.views import RuleView
from curvebook.rules.core.base import Finding


@dataclass(frozen=True)
class Wording:
    run: Run
    language: str

    @cached_property
    def voice(self) -> DraftVoice:
        return DraftVoice(self.language, self.in_titles)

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

    def in_titles(self, key: str) -> str:
        """A reader knows a rule by its title, not as curves.illiquid."""
        parts = key.split(".")
        rule, keys = ".".join(parts[:2]), ", ".join(parts[2:]).replace("_", " ")
        if rule not in self.run.book.rules:
            return key
        return self._title(rule) + (f" ({keys})" if keys else "")

    def finding(self, finding: Finding) -> dict[str, str]:
        """The reason is part of the message, so that a template of any age prints it."""
        said = Message("accepted", finding=finding.message, reason=sentence(finding.reason))
        message = self.voice.say(said if finding.reason else finding.message)
        return {
            "rule": self.subject(finding.rule),
            "code": finding.code,
            "message": message,
            "reason": finding.reason,
        }

    def subject(self, rule: str) -> str:
        """Of a finding. These parts of a ruleset have no name that a reader knows."""
        is_key = rule in ("portfolios", "expect") or rule.startswith(("checks.", "statements.", "valuation."))
        return "" if is_key else self.in_titles(rule)

    def _title(self, rule: str) -> str:
        own = self.run.book.rules[rule].title
        return library_words(own, self.language) if own else rule.partition(".")[2]
