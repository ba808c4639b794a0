"""A payment pattern from selected paid development factors."""

from functools import partial
from typing import Annotated, Literal

import numpy as np

from curvebook.actuarial.patterns import from_development_factors
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.fields import Positive, read_positive
from curvebook.rules.patterns.base import MONTHS, BuiltPattern, Frequency, PatternWithTail
from curvebook.ruleset.values import Value, figure, read_list


class DevelopmentFactors(PatternWithTail):
    """The share paid at an age is the reciprocal of its factor to ultimate."""

    method: Literal["development_factors"]
    factors: Annotated[Value[list[float]], figure(partial(read_list, read=read_positive))]
    """Age-to-age factors, from the first period to the second onward."""
    tail: Positive
    """The factor from the last age to ultimate; 1 for none."""
    frequency: Frequency = "yearly"
    """The length of a development period."""

    def evaluate(self, at: Inputs) -> BuiltPattern:
        factors, tail = np.array(at(self.factors)), at(self.tail)
        pattern, left = self.completed(from_development_factors(factors, tail), MONTHS[self.frequency], at)
        return BuiltPattern(pattern, {"development_factor": np.append(factors, tail)}, left)
