"""A payment pattern selected by the actuary."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from curvebook.actuarial.arrays import NIL
from curvebook.actuarial.patterns import Pattern
from curvebook.errors import Problem
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.fields import Ratios
from curvebook.rules.patterns.base import MONTHS, BuiltPattern, Frequency, PatternRule


class Selected(PatternRule):
    """Shares of ultimate claims paid, from the start of the origin year."""

    method: Literal["selected"]
    cumulative: Ratios | None = None
    """The share paid by the end of each development period, ending at 100%."""
    incremental: Ratios | None = None
    """The share paid in each development period, adding to 100%."""
    frequency: Frequency = "yearly"
    """The length of a development period."""

    def conflicts(self) -> Iterator[Problem]:
        return self.exactly_one_of("cumulative", "incremental")

    def evaluate(self, at: Inputs) -> BuiltPattern:
        shares = self.cumulative or self.incremental
        assert shares is not None
        cumulative = np.array(at(shares)) if self.cumulative else np.cumsum(at(shares))
        if abs(cumulative[-1] - 1) > NIL:
            raise self.written("cumulative" if self.cumulative else "incremental").error(
                f"reaches {100 * cumulative[-1]:.10g}%, not 100%. Extend or correct it to end at 100%."
            )
        return BuiltPattern(Pattern(np.append(cumulative[:-1], 1), MONTHS[self.frequency]))
