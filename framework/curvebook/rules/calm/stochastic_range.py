"""The range for the liability, from the user's stochastic scenarios."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.calm.margins import conditional_tail_expectation
from curvebook.errors import Problem
from curvebook.inputs.calm import read_liabilities
from curvebook.rules.calm.equilibrium import Basis
from curvebook.rules.calm.references import CalmRef, result_of
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.data_file import DataFile
from curvebook.rules.core.fields import Number, Rate, Ratios, Share, Words
from curvebook.rules.core.working import Units

Condition = Literal[
    "unclear_scenarios",
    "sensitive_cash_flow",
    "wide_range",
    "uncontrolled_mismatch",
    "loose_management",
    "limited_flexibility",
]


@dataclass(frozen=True)
class Range:
    figures: dict[str, float]
    by_level: dict[float, float]
    long_rate: float
    is_near_limits: bool
    scenarios: int


class StochasticRange(Rule, DataFile):
    """The CTE range of the liability, and the provision for interest rate risk."""

    guidance = "CIA 214099 §4.3"
    units = Units(rates=["level", "lower_level", "upper_level"])
    formulas: ClassVar = {
        "lower_cte": "The mean of the liabilities above the lower level, weighting the boundary scenario",
        "upper_cte": "The mean of the liabilities above the upper level, weighting the boundary scenario",
        "lower_end": "max({lower_cte}, {base_liability})",
        "upper_end": "max({upper_cte}, {base_liability})",
        "selected_liability": "The CTE at adopted_level, or adopted_liability",
        "adopted_liability": "max({selected_liability}, {base_liability})",
        "provision": "{adopted_liability} − {base_liability}",
    }

    method: Literal["stochastic_range"]
    columns: dict[Literal["scenario", "liability"], Words] | None = None
    """Your own header for either column. The scenarios are equally likely."""
    base_liability: Number
    """The liability under the base scenario."""
    levels: Ratios
    """The lower, middle and upper CTE levels."""
    conditions: list[Condition]
    """Those of paragraph 2330.31 that exist, or [] for none. Any one raises the lower end to the middle."""
    basis: CalmRef
    """The equilibrium rule whose long rate is compared with its ultimate rates."""
    near_limits_within: Rate
    """How close to the low or high ultimate rate you judge to be near it."""
    adopted_level: Share | None = None
    """The CTE level that you adopt."""
    adopted_liability: Number | None = None
    """Or the amount."""

    def conflicts(self) -> Iterator[Problem]:
        return self.exactly_one_of("adopted_level", "adopted_liability")

    def evaluate(self, at: Inputs) -> Range:
        levels = at(self.levels)
        if len(levels) != 3 or not 0 <= levels[0] <= levels[1] <= levels[2] < 1:
            raise self.written("levels").error("must be three rising levels below 100%.")
        if self.adopted_level and at(self.adopted_level) >= 1:
            raise self.written("adopted_level").error("must be below 100%.")
        if at(self.near_limits_within) < 0:
            raise self.written("near_limits_within").error("must not be negative.")
        liabilities, reading = read_liabilities(self.source_at(at), at.files, self.headers(self.columns))
        at.readings.append(reading)
        adopted_level = [at(self.adopted_level)] if self.adopted_level else []
        cte = {
            level: conditional_tail_expectation(liabilities, level)
            for level in sorted({*levels, *adopted_level})
        }

        basis = result_of(self.basis, Basis, "equilibrium", at)
        long_rate = float(basis.par_yields(basis.long_term, np.zeros(1))[0])
        low, high = (basis.ultimate[name](basis.terms)[-1] for name in ("low", "high"))
        is_near = bool(min(long_rate - low, high - long_rate) <= at(self.near_limits_within) + 1e-12)
        lower, base = levels[is_near or bool(self.conditions)], at(self.base_liability)
        selected = at(self.adopted_liability) if self.adopted_liability else cte[adopted_level[0]]
        figures = {
            "base_liability": base,
            "lower_level": lower,
            "upper_level": levels[2],
            "lower_cte": cte[lower],
            "upper_cte": cte[levels[2]],
            "lower_end": max(cte[lower], base),
            "upper_end": max(cte[levels[2]], base),
            "selected_liability": selected,
            "adopted_liability": max(selected, base),
            "provision": max(selected, base) - base,
        }
        if not figures["lower_end"] <= figures["adopted_liability"] <= figures["upper_end"]:
            at.find("liability_outside_range", **figures)
        return Range(figures, cte, long_rate, is_near, len(liabilities))

    def tables(self, result: Range, at: Inputs) -> dict[str, pd.DataFrame]:
        levels = {"level": list(result.by_level), "cte": list(result.by_level.values())}
        return {
            "": pd.DataFrame([{"scenarios": result.scenarios, **result.figures}]),
            ".levels": pd.DataFrame(levels),
        }
