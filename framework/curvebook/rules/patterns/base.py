"""What all payment patterns share."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.patterns import Pattern, with_tail
from curvebook.inputs.triangle import Triangle
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.fields import Count
from curvebook.rules.core.working import Units

Frequency = Literal["yearly", "half_yearly", "quarterly"]
MONTHS: dict[Frequency, int] = {"yearly": 12, "half_yearly": 6, "quarterly": 3}


@dataclass(frozen=True)
class BuiltPattern:
    pattern: Pattern
    workings: dict[str, Floats] = field(default_factory=dict)  # by age, from the first
    tail: float = 0.0  # the share left after the last age observed or selected
    origin_years: tuple[int, ...] = ()
    triangle: Triangle | None = None


class PatternRule(Rule):
    guidance = "CIA 220128 §3.1"
    units = Units(rates=["cumulative", "incremental"], factors=["development_factor"])

    def tables(self, result: BuiltPattern, at: Inputs) -> dict[str, pd.DataFrame]:
        cumulative = result.pattern.cumulative
        table = {
            "age_months": result.pattern.age_months,
            "cumulative": cumulative,
            "incremental": np.diff(cumulative, prepend=0),
        }
        return {"": pd.DataFrame(table).assign(**{k: pd.Series(v) for k, v in result.workings.items()})}


class PatternWithTail(PatternRule):
    tail_periods: Count | None = None
    """Over how many periods the tail is paid, evenly: one unless stated."""

    def completed(
        self, cumulative: Floats, months: int, at: Inputs, first: int | None = None
    ) -> tuple[Pattern, float]:
        periods = at(self.tail_periods) if self.tail_periods else 1
        if not 1 <= periods <= 400:
            raise self.written("tail_periods").error(f"is {periods}; it must be from 1 to 400.")
        whole = with_tail(cumulative, periods)
        return Pattern(whole, months, first), float(1 - whole[len(cumulative) - 1])
