"""A payment pattern from selected paid development factors."""

from functools import partial
from typing import Annotated, Literal

import numpy as np

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.patterns import from_development_factors
from curvebook.errors import refuse
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.fields import Positive, read_positive
from curvebook.rules.patterns.base import MONTHS, BuiltPattern, Frequency, PatternWithTail
from curvebook.rules.patterns.from_table import AgeTable, or_from_table
from curvebook.ruleset.values import Value, figure, read_list


class DevelopmentFactors(PatternWithTail):
    """The share paid at an age is the reciprocal of its factor to ultimate."""

    method: Literal["development_factors"]
    factors: Annotated[
        Value[list[float]] | AgeTable, or_from_table(figure(partial(read_list, read=read_positive)))
    ]
    """Age-to-age factors, from the first period to the second onward."""
    tail: Positive
    """The factor from the last age to ultimate; 1 for none."""
    frequency: Frequency = "yearly"
    """The length of a development period."""

    def evaluate(self, at: Inputs) -> BuiltPattern:
        if not isinstance(self.factors, AgeTable):
            return self._built(np.array(at(self.factors)), MONTHS[self.frequency], None, at)
        built = {}
        for each in self.factors.by_age(
            "factor", MONTHS[self.frequency] if self.given("frequency") else None, at
        ):
            if each.figures.min() <= 0:
                raise refuse(each.last_cell, f"a factor of {each.segment or at.node.rule} is not above 0.")
            built[each.segment] = self._built(each.figures, each.months, each.first, at)
        return BuiltPattern.of(built)

    def _built(self, factors: Floats, months: int, first: int | None, at: Inputs) -> BuiltPattern:
        tail = at(self.tail)
        pattern, left = self.completed(from_development_factors(factors, tail), months, at, first)
        return BuiltPattern(pattern, {"development_factor": np.append(factors, tail)}, left)
