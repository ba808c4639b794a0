"""What all payment patterns share."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.patterns import Pattern, with_tail
from curvebook.inputs.triangle import Triangle
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.fields import Count
from curvebook.rules.core.tracing import traced
from curvebook.rules.core.working import Ask, Units, Working

Frequency = Literal["yearly", "half_yearly", "quarterly"]
MONTHS: dict[Frequency, int] = {"yearly": 12, "half_yearly": 6, "quarterly": 3}


@dataclass(frozen=True)
class BuiltPattern:
    pattern: Pattern
    workings: dict[str, Floats] = field(default_factory=dict)  # by age, from the first
    tail: float = 0.0  # the share left after the last age observed or selected
    origin_years: tuple[int, ...] = ()
    triangle: Triangle | None = None
    by_segment: dict[str, "BuiltPattern"] = field(default_factory=dict)  # this one is then the longest

    @classmethod
    def of(cls, by_segment: dict[str, "BuiltPattern"]) -> "BuiltPattern":
        longest = max(by_segment.values(), key=lambda each: each.pattern.ages[-1])
        return longest if "" in by_segment else replace(longest, by_segment=by_segment)

    def table(self) -> pd.DataFrame:
        cumulative = self.pattern.cumulative
        shares = {"cumulative": cumulative, "incremental": np.diff(cumulative, prepend=0)}
        table = pd.DataFrame({"age_months": self.pattern.age_months, **shares})
        return table.assign(**{name: pd.Series(values) for name, values in self.workings.items()})


class PatternRule(Rule):
    guidance = "CIA 220128 §3.1"
    units = Units(rates=["cumulative", "incremental"], factors=["development_factor"])

    def tables(self, result: BuiltPattern, at: Inputs) -> dict[str, pd.DataFrame]:
        if not result.by_segment:
            return {"": result.table()}
        parts = {name: each.table() for name, each in result.by_segment.items()}
        return {"": pd.concat(parts, names=["segment"]).reset_index(0).reset_index(drop=True)}

    def explain(self, result: BuiltPattern, at: Inputs, ask: Ask) -> Working:
        working = super().explain(result, at, ask)
        if segment := dict(ask.key).get("segment"):
            working.inputs[-1] = traced(at.readings[-1], [segment])
        return working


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
