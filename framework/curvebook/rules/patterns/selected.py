"""A payment pattern selected by the actuary."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, Literal

import numpy as np

from curvebook.actuarial.arrays import NIL, Floats
from curvebook.actuarial.patterns import Pattern
from curvebook.errors import Problem, Problems
from curvebook.rules.core.base import Inputs
from curvebook.rules.patterns.base import MONTHS, BuiltPattern, Frequency, PatternRule
from curvebook.rules.patterns.from_table import AgeTable, or_from_table
from curvebook.ruleset.nodes import Node, Text
from curvebook.ruleset.scalars import read_ratio
from curvebook.ruleset.values import Value, figure, read_list

_ROUNDING = 1e-6  # of figures calculated in a workbook
_LARGEST_SHARE = 5
Shares = Annotated[Value[list[float]] | AgeTable, or_from_table(figure(partial(read_list, read=read_ratio)))]


class Selected(PatternRule):
    """Shares of ultimate claims paid, from the start of the origin year."""

    method: Literal["selected"]
    cumulative: Shares | None = None
    """The share paid by the end of each development period, ending at 100%."""
    incremental: Shares | None = None
    """The share paid in each development period, adding to 100%."""
    frequency: Frequency = "yearly"
    """The length of a development period."""

    def conflicts(self) -> Iterator[Problem]:
        return self.exactly_one_of("cumulative", "incremental")

    def evaluate(self, at: Inputs) -> BuiltPattern:
        shares = self.cumulative or self.incremental
        assert shares is not None
        key = "cumulative" if self.cumulative else "incremental"
        if not isinstance(shares, AgeTable):
            return self._built(np.array(at(shares)), MONTHS[self.frequency], None, self.written(key), NIL)
        built, problems = {}, Problems()
        for each in shares.by_age(key, MONTHS[self.frequency] if self.given("frequency") else None, at):
            last = Text("").at(each.last_cell, f"the pattern of {each.segment or at.node.rule}")
            with problems.gathering():
                built[each.segment] = self._built(each.figures, each.months, each.first, last, _ROUNDING)
        problems.raise_any()
        return BuiltPattern.of(built)

    def _built(
        self, shares: Floats, months: int, first: int | None, written: Node, within: float
    ) -> BuiltPattern:
        cumulative = shares if self.cumulative else np.cumsum(shares)
        if abs(cumulative[-1] - 1) > within:
            fix = (
                "Write 'unit: percent'."
                if abs(cumulative[-1] - 100) < 1
                else "Extend or correct it to end at 100%."
            )
            raise written.error(f"reaches {100 * cumulative[-1]:.10g}%, not 100%. {fix}")
        if first and np.abs(shares).max() > _LARGEST_SHARE:
            raise written.error(f"has a share of {100 * np.abs(shares).max():.10g}%. Check its unit.")
        return BuiltPattern(Pattern(np.append(cumulative[:-1], 1), months, first))
