"""The credit spreads of one asset subgroup."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.calm.margins import graded_maximum
from curvebook.errors import Problem
from curvebook.rules.core.base import Inputs, Noted, Rule
from curvebook.rules.core.fields import Flag, Number, Rate, Ratio, Share, Words, Years
from curvebook.rules.core.working import RATES


class MaximumSpread(Noted):
    net_spread: Rate
    by_year: Years
    """The year in which a higher net spread has graded down to it."""
    raises_liability: Flag | None = None
    """The outcome of your test. The maximum applies only if true."""
    liability_with: Number | None = None
    """Or the two results of that test: the liability with the maximum,"""
    liability_without: Number | None = None
    """and without it."""

    def conflicts(self) -> Iterator[Problem]:
        yield from self.exactly_one_of("raises_liability", "liability_with")
        if len(self.given("liability_with", "liability_without")) == 1:
            yield self.written().problem("needs liability_with and liability_without together.")

    def applies(self, at: Inputs) -> bool:
        if self.liability_with and self.liability_without:
            return at(self.liability_with) > at(self.liability_without)
        return bool(self.raises_liability)


@dataclass(frozen=True)
class Spreads:
    reinvestment: pd.DataFrame  # by year, to the last one in which it can change
    held: pd.DataFrame | None
    has_maximum: bool
    depreciation: float  # without its margin

    def best_estimate(self, years: Floats) -> Floats:
        spreads = np.interp(years, self.reinvestment["year"], self.reinvestment["best_estimate_spread"])
        return np.asarray(spreads - self.depreciation)

    def net(self, years: Floats) -> Floats:
        return np.asarray(np.interp(years, self.reinvestment["year"], self.reinvestment["net_spread"]))


class CreditSpread(Rule):
    """Spreads grade to their historical average, net of margins and asset depreciation."""

    guidance = "CIA 214099 §4.4"
    units = RATES
    formulas: ClassVar = {
        "best_estimate_spread": "Linear from the spread at the balance sheet date to its long-term value",
        "spread_margin": "The margin, graded in from nil, times the best estimate",
        "depreciation_rate": "Expected depreciation × (1 + its margin)",
        "unlimited_spread": "{best_estimate_spread} + {spread_margin} − {depreciation_rate}",
        "over_maximum_spread": "The excess over the maximum as it grades in, where the maximum applies",
        "net_spread": "{unlimited_spread} − {over_maximum_spread}",
    }

    method: Literal["credit_spread"]
    current: Rate
    """The subgroup's spread at the balance sheet date."""
    historical: Rate
    """Its long-term average."""
    grading_years: Years
    """Over which the spread and its margin grade."""
    margin: Share
    margin_direction: Literal["subtract", "add"]
    """subtract or add: whichever raises the liability."""
    depreciation: Rate
    """Expected asset depreciation a year."""
    depreciation_margin: Ratio
    maximum: MaximumSpread
    """The maximum net spread, and whether it raises the liability."""
    assets: dict[Words, Rate] | None = None
    """The spread of each asset held, such as {A: 40bp}."""
    approach: Literal["I", "II"] | None = None
    """For assets held: I grades each to the subgroup's average; II keeps its ratio to the subgroup."""

    def conflicts(self) -> Iterator[Problem]:
        if not self.assets:
            yield from self.unused(["approach"], "without assets")
        elif not self.approach:
            yield self.written().problem("needs the key 'approach' for its assets: I or II.")

    def evaluate(self, at: Inputs) -> Spreads:
        current, historical = at(self.current), at(self.historical)
        if at(self.maximum.by_year) <= at(self.grading_years):
            raise self.maximum.written("by_year").error("must come after grading_years.")
        if self.approach == "II" and current <= 0:
            raise self.written("current").error("must be above 0 for approach II, which divides by it.")
        for key in ("depreciation", "depreciation_margin"):
            if at(getattr(self, key)) < 0:
                raise self.written(key).error("must not be negative.")
        spreads = {str(name): at(spread) for name, spread in (self.assets or {}).items()}
        held = {
            name: self._projected(spread, historical * (spread / current if self.approach == "II" else 1), at)
            for name, spread in spreads.items()
        }
        if len(spreads) > 1 and not min(spreads.values()) <= current <= max(spreads.values()):
            at.find("spreads_one_sided")
        table = pd.concat(held, names=["asset"]).reset_index(level=0).reset_index(drop=True) if held else None
        return Spreads(
            self._projected(current, historical, at), table, self.maximum.applies(at), at(self.depreciation)
        )

    def _projected(self, start: float, end: float, at: Inputs) -> pd.DataFrame:
        grading, last = at(self.grading_years), at(self.maximum.by_year)
        years = np.arange(np.ceil(last) + 1)
        graded = np.minimum(years / grading, 1)
        best = start + (end - start) * graded
        margin = np.abs(best) * at(self.margin) * graded * (1 if self.margin_direction == "add" else -1)
        depreciation = at(self.depreciation) * (1 + at(self.depreciation_margin))
        net = best + margin - depreciation
        most = graded_maximum(years, grading, net[-1], last, at(self.maximum.net_spread))
        over = np.maximum(net - most, 0) * self.maximum.applies(at)
        return pd.DataFrame(
            {
                "year": years.astype(int),
                "best_estimate_spread": best,
                "spread_margin": margin + 0.0,
                "depreciation_rate": depreciation,
                "unlimited_spread": net,
                "over_maximum_spread": over,
                "net_spread": net - over,
            }
        )

    def tables(self, result: Spreads, at: Inputs) -> dict[str, pd.DataFrame]:
        return {"": result.reinvestment} | ({} if result.held is None else {".assets": result.held})
