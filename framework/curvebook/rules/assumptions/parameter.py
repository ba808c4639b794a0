"""Named figures, constant or dated. A parameter takes its type from the field that uses it."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from curvebook.errors import Problem, Problems
from curvebook.rules.core.base import Inputs, Need, Noted, Rule
from curvebook.rules.core.fields import Date
from curvebook.rules.core.working import Ask, Working, overridden, setting
from curvebook.ruleset.nodes import Items, Keys, Node, Text, as_written, is_term_table, scalars
from curvebook.ruleset.scalars import read_text
from curvebook.ruleset.values import Value, figure


@dataclass(frozen=True)
class Setting:
    """A parameter at one date."""

    value: Node
    since: datetime.date | None = None
    source: str | None = None
    note: str | None = None


def _read_any(node: Node) -> Node:
    problems = Problems()
    for text in scalars(node):
        with problems.gathering():
            read_text(text, "a figure")
    problems.raise_any()
    return node


AnyValue = Annotated[Value[Node], figure(_read_any, words=None)]


class DatedValue(Noted):
    since: Date = Field(alias="from")
    """The first date on which the value applies."""
    value: AnyValue
    """A figure, a table by term, or another parameter."""
    replaced: Date | None = None
    """When another value took its place. To use this one from that date is a finding."""


class Parameter(Rule):
    """One figure for all dates, or a figure from each of several dates."""

    value: AnyValue | None = None
    """A figure, a table by term, or another parameter."""
    dated: list[DatedValue] | None = Field(default=None, min_length=1)
    """A list of {from, value}."""

    @classmethod
    def spelt_out(cls, node: Node) -> Node:
        if isinstance(node, Keys) and not is_term_table(node):
            return node
        return Keys({Text("value").where(node): node}).where(node)

    @classmethod
    def stated_values(cls, node: Node) -> list[Node]:
        """Read before validation, so that each use can check every value the parameter takes."""
        keys = cls.spelt_out(node)
        assert isinstance(keys, Keys)
        if "method" in keys:
            return []
        dated = keys.get("dated")
        entries = dated if isinstance(dated, Items) else [keys]
        return [entry["value"] for entry in entries if isinstance(entry, Keys) and "value" in entry]

    def conflicts(self) -> Iterator[Problem]:
        yield from self.exactly_one_of("value", "dated")
        seen = set()
        for entry in self.dated or []:
            if entry.since in seen:
                yield entry.written("from").problem(f"repeats the date {entry.since}. Keep only one.")
            seen.add(entry.since)

    @property
    def first_date(self) -> datetime.date:
        return min(entry.since for entry in self.dated) if self.dated else datetime.date.min

    def _in_force(self, day: datetime.date) -> DatedValue:
        started = [entry for entry in self.dated or [] if entry.since <= day]
        if not started:
            raise self.written().error(
                f"has no value at {day}; its first is from {self.first_date}. "
                "Give a value for that date in your own ruleset."
            )
        return max(started, key=lambda entry: entry.since)

    def needs(self, at: Inputs) -> Iterator[Need]:
        value = self.value or self._in_force(at.date).value
        return (Need(ref, at.date) for ref in value.parameters)

    def evaluate(self, at: Inputs) -> Setting:
        if self.value:
            return Setting(at(self.value), None, self.source, self.note)
        entry = self._in_force(at.date)
        if entry.replaced and entry.replaced <= at.date and at.is_closing:
            at.find("value_replaced", day=entry.replaced, rules=[at.node.rule])
        return Setting(at(entry.value), entry.since, entry.source or self.source, entry.note or self.note)

    def explain(self, result: Setting, at: Inputs, ask: Ask) -> Working:
        entry = self if self.value else self._in_force(at.date)
        value = setting(entry, "value", at.date)
        since = f"in force from {result.since}" if result.since else ""
        overrides = list(dict.fromkeys([*value.overrides, *overridden(self.written())]))
        return Working(
            ask.label,
            as_written(result.value),
            since,
            value.place,
            result.source or "",
            overrides,
            value.inputs,
        )
