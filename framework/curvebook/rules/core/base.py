"""What every rule is, and what it is given when it is evaluated at a date."""

import datetime
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Protocol, TypeVar

import numpy as np
import pandas as pd

from curvebook.ifrs17.stored import StoredClose
from curvebook.inputs.files import Files
from curvebook.inputs.table import Reading
from curvebook.message import PLUG_IN, Message
from curvebook.rules.core.fields import Words
from curvebook.rules.core.tracing import traced
from curvebook.rules.core.valuation import Valuation
from curvebook.rules.core.working import PLACEHOLDER, Ask, Units, Working, settings, worked
from curvebook.ruleset.model import Model
from curvebook.ruleset.values import Ref, Value, fill

T = TypeVar("T")


class RuleAtDate(NamedTuple):
    """A node of the graph."""

    rule: str  # such as curves.illiquid
    date: datetime.date


class Need(NamedTuple):
    """An edge of the graph. `why` explains a date that the user did not write."""

    ref: Ref[Any]
    date: datetime.date
    why: str = ""
    optional: bool = False  # the rule can do without it


@dataclass(frozen=True)
class Finding:
    """A result that the actuary should look at."""

    rule: str
    message: str
    reason: str = ""  # where the ruleset accepts it

    @property
    def code(self) -> str:
        """The same in every release and language."""
        return self.message.code if isinstance(self.message, Message) else PLUG_IN

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


@dataclass
class Inputs:
    """One rule's view of the run at one date. It keeps the account of what the rule read and found."""

    node: RuleAtDate
    valuation: Valuation
    files: Files
    rules: Mapping[str, "Rule"]
    results: Mapping[RuleAtDate, Any]
    settings: Mapping[RuleAtDate, dict[str, Any]]
    stored_close: Callable[[], StoredClose | None]  # read on first use
    findings: list[Finding] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    stress: Any = None  # a scenario's effect on the closing curves
    unstressed: Mapping[RuleAtDate, Any] = field(default_factory=dict)
    method_effects: pd.DataFrame | None = None  # of changes to curve recipes since the opening

    @property
    def date(self) -> datetime.date:
        return self.node.date

    @property
    def opening_date(self) -> datetime.date | None:
        close = self.stored_close()
        return close.date if close else self.valuation.opening_date

    @property
    def is_closing(self) -> bool:
        return self.date == self.valuation.date

    @property
    def segments(self) -> list[str] | None:
        """Those that the rule takes; None for all."""
        return self.rules[self.node.rule].segments_taken(self)

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The rule's own, once it has been evaluated."""
        return self.rules[self.node.rule].tables(self.results[self.node], self)

    def row_of(self, suffix: str, key: tuple[tuple[str, Any], ...]) -> dict[Any, Any]:
        """Of one of its tables. A draft explains thousands of figures, and pandas is slow to give a row."""
        table = self.tables[suffix]
        names, cells = self.files.about(
            table, "rows", lambda: (table.columns.tolist(), table.to_numpy(object))
        )
        chosen = np.ones(len(table), dtype=bool)
        for name, value in key:
            chosen &= cells[:, names.index(name)] == value
        return dict(zip(names, cells[chosen.argmax()].tolist(), strict=True)) if chosen.any() else {}

    def __call__(self, wanted: Ref[T] | Value[T], date: datetime.date | None = None) -> T:
        """The result of a rule, or the figure in a field, at this date or another."""
        if isinstance(wanted, Ref):
            result: T = self.results[RuleAtDate(str(wanted), date or self.date)]
            return result
        return wanted.read(fill(wanted.written, {p.name: self(p, date).value for p in wanted.parameters}))

    def discounting(self, curve: Ref[T], date: datetime.date | None = None) -> T:
        """A curve as it values a balance, which at the valuation date a scenario may move."""
        moved = self.stress and (date or self.date) == self.valuation.date
        built: T = self.stress.discounting(self(curve, date), str(curve)) if moved else self(curve, date)
        return built

    def discount_rate(self, spot: Ask) -> Working | Ask:
        """To explain a spot rate as it values a balance."""
        if not (self.stress and self.stress.rule.moves_discounting and spot.date == self.valuation.date):
            return spot
        built = self.stress.discounting(self.results[RuleAtDate(spot.rule, spot.date)], spot.rule)
        moved: Working = self.stress.explained(spot, float(built.curve.spot(dict(spot.key)["term"])), spot)
        return moved

    def locked_in(self, curve: Ref[T], date: datetime.date) -> T:
        """No shock moves it, even where it is that of the valuation date."""
        built: T = self.unstressed.get(RuleAtDate(str(curve), date)) or self(curve, date)
        return built

    def claims_factor(self, date: datetime.date) -> float:
        """What a scenario multiplies the expected claims of that date by."""
        return float(self.stress.claims) if self.stress and date == self.valuation.date else 1.0

    def of_rule(self, rule: str) -> "Inputs":
        """To work out part of another rule again. That rule accounts for its own readings and findings."""
        return replace(self, node=RuleAtDate(rule, self.valuation.date), findings=[], readings=[])

    def has(self, ref: Ref[Any], date: datetime.date) -> bool:
        """Whether an optional need was met."""
        return RuleAtDate(str(ref), date) in self.results

    def find(self, message: str, **facts: Any) -> None:
        """`message` is a code of messages.yaml, a Message, or a plug-in's own sentence."""
        said = message if isinstance(message, Message) else Message(message, **facts)
        self.findings.append(Finding(self.node.rule, said))

    def resolved(self, value: object) -> Any:
        """A model as plain data, with each figure as it stands at this date."""
        if isinstance(value, ReadFromData):
            value = value.as_read(self)
        if isinstance(value, Model):
            return {name: self.resolved(getattr(value, name)) for name in type(value).model_fields}
        if isinstance(value, Value):
            return self(value)
        if isinstance(value, Ref):
            return value.name
        if isinstance(value, dict):
            return {self.resolved(key): self.resolved(item) for key, item in value.items()}
        return [self.resolved(item) for item in value] if isinstance(value, list) else value


class ReadFromData:
    """A setting whose figures may be in a table."""

    def as_read(self, at: Inputs) -> object:
        raise NotImplementedError


class Noted(Model):
    """Anything that can carry the actuary's reason and citation."""

    note: Words | None = None
    """The reason for this choice, printed in the draft."""
    source: Words | None = None
    """Where it comes from, printed in the draft."""


class Prepared(Protocol):
    def further_needs(self, at: Inputs) -> Iterator[Need]: ...
    def evaluate(self, at: Inputs) -> Any: ...


class Rule(Noted):
    guidance: ClassVar[str] = ""
    formulas: ClassVar[Mapping[str, str]] = {}  # by column; {other} stands for another column of the row
    units: ClassVar[Units] = Units()
    sentence: ClassVar[str] = ""  # a plug-in's template for the draft

    title: Words | None = None
    """What the draft calls it, in place of its name."""

    @property
    def reads_other_portfolios(self) -> bool:
        """Their keys, with no edge of the graph to show it."""
        return False

    def needs(self, at: Inputs) -> Iterator[Need]:
        """The nodes to evaluate first: by default, whatever the fields name, at the same date."""
        return (Need(ref, at.date) for ref in self.references() if not ref.earlier)

    def segments_taken(self, at: Inputs) -> list[str] | None:
        return None

    def prepare(self, at: Inputs, earlier: Any) -> Prepared:
        """Reads the data, where that is worth keeping. A scenario gives back what was prepared `earlier`."""
        return self

    def further_needs(self, at: Inputs) -> Iterator[Need]:
        """Nodes that are known only once the first needs are met and the data is read."""
        return iter(())

    def evaluate(self, at: Inputs) -> Any:
        raise NotImplementedError

    def tables(self, result: Any, at: Inputs) -> dict[str, pd.DataFrame]:
        """By the suffix that follows the rule's name. The first column of each is its key."""
        return {}

    def row(self, result: Any, at: Inputs, ask: Ask) -> dict[Any, Any]:
        return at.row_of(ask.table, ask.key)

    def explain(self, result: Any, at: Inputs, ask: Ask) -> Working:
        """By the column's formula where it has one; otherwise by all that the rule was given."""
        row = self.row(result, at, ask) if ask.column else {}
        return self.working(ask, row, self.formulas.get(ask.column, ""), at)

    def working(self, ask: Ask, row: Mapping[Any, Any], formula: str, at: Inputs) -> Working:
        value, names = self.units.shown(ask.column, row.get(ask.column, "")), PLACEHOLDER.findall(formula)
        if names and all(name in row for name in names):
            text, inputs = worked(formula, row, ask, self.units)
            return Working(ask.label, value, text, inputs=inputs)
        described = "" if names else formula
        data = [traced(reading) for reading in at.readings]
        summary = (type(self).__doc__ or "").strip().partition("\n")[0]
        return Working(ask.label, value, described or summary, inputs=[*settings(self, ask.date), *data])
