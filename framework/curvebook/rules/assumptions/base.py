"""What derived parameters share: a calculated value beside the selected one."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from curvebook.actuarial.averages import rounded
from curvebook.actuarial.curve import ByTerm
from curvebook.rules.assumptions.parameter import Setting
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.fields import Rate, RateByTerm
from curvebook.rules.core.working import RATES, Ask, Working
from curvebook.ruleset.nodes import Keys, Node, Text, as_written


@dataclass(frozen=True)
class Calculation:
    calculated: ByTerm
    indicated: ByTerm | None = None  # after rules of its own, such as a cap on the yearly change
    workings: dict[str, Any] = field(default_factory=dict)  # columns beside the calculated value
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    facts: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Derived(Setting):
    calculation: Calculation
    selected: ByTerm


class DerivedParameter(Rule):
    units = RATES

    round_to: Rate | None = None
    """Round to the nearest multiple of this, such as 5bp."""
    selected: RateByTerm | None = None
    """The value to use in place of the calculated one."""

    def calculate(self, at: Inputs) -> Calculation:
        raise NotImplementedError

    def rounded(self, values: Any, at: Inputs) -> Any:
        if self.round_to and at(self.round_to) <= 0:
            raise self.written("round_to").error("must be above 0.")
        return rounded(np.asarray(values), at(self.round_to)) if self.round_to else np.asarray(values)

    def evaluate(self, at: Inputs) -> Derived:
        calculation = self.calculate(at)
        calculated = calculation.calculated
        indicated = calculation.indicated or ByTerm(
            tuple(self.rounded(calculated.values, at)), calculated.terms
        )
        selected = at(self.selected) if self.selected else indicated
        return Derived(
            self._as_written(selected),
            None,
            self.source,
            self.note,
            calculation=calculation,
            selected=selected,
        )

    def _as_written(self, figures: ByTerm) -> Node:
        """As if typed in, to every digit, so that the field that uses it reads it like any other."""
        place = self.written()
        texts: list[Node] = [
            Text(f"{Decimal(repr(float(v))).scaleb(2):f}%").where(place) for v in figures.values
        ]
        terms = (Text(f"{Decimal(repr(float(term))):f}").where(place) for term in figures.terms)
        return Keys(zip(terms, texts, strict=True)).where(place) if figures.terms else texts[0]

    def tables(self, result: Derived, at: Inputs) -> dict[str, pd.DataFrame]:
        calculation = result.calculation
        terms = np.array(calculation.calculated.terms or result.selected.terms)
        key = {"term": terms} if terms.size else {"parameter": [at.node.rule.partition(".")[2]]}
        shown = terms if terms.size else np.zeros(1)
        figures = {"calculated": calculation.calculated(shown), "selected": result.selected(shown)}
        return {"": pd.DataFrame({**key, **figures, **calculation.workings}), **calculation.tables}

    def explain(self, result: Derived, at: Inputs, ask: Ask) -> Working:
        working = super().explain(result, at, ask)
        return working if ask.column else replace(working, value=as_written(result.value)[:100])
