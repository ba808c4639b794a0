"""A risk adjustment that brings the liability to a confidence level."""

import datetime
from collections.abc import Iterator
from typing import Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.outcomes import Fitted, Outcomes
from curvebook.errors import Problem
from curvebook.rules.core.base import Inputs, Need
from curvebook.rules.liabilities.risk_adjustment.base import ClaimsAtRisk, Level, RiskAdjustmentMethod
from curvebook.ruleset.values import Ref

DIVERSIFICATION = {  # by whether it is of cover
    False: Ref[pd.DataFrame]("risk_adjustment", "diversification"),
    True: Ref[pd.DataFrame]("risk_adjustment", "coverage_diversification"),
}


class ConfidenceLevel(RiskAdjustmentMethod):
    """A quantile of the present value, or the mean beyond it, less the mean."""

    method: Literal["confidence_level"]
    level: Level
    """Such as 75%."""
    measure: Literal["var", "cte"] = "var"
    """var for the value at risk, or cte for the conditional tail expectation."""

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if not self.given("distribution", "variation", "simulations"):
            yield self.written().problem("needs 'distribution' and 'variation', or else 'simulations'.")

    def needs(self, day: datetime.date, at: Inputs, of_cover: bool = False) -> Iterator[Need]:
        if str(DIVERSIFICATION[of_cover]) in at.rules:
            yield Need(DIVERSIFICATION[of_cover], day)

    def margin(self, outcomes: Outcomes, day: datetime.date, at: Inputs) -> float:
        """As a share of the mean."""
        level = at(self.level, day)
        return (outcomes.quantile(level) if self.measure == "var" else outcomes.tail_mean(level)) - 1

    def rates(self, claims: ClaimsAtRisk, at: Inputs) -> Floats:
        rates = np.zeros(len(claims.cells))
        for risk in self.risks(claims, at) or ():
            margin, outcomes = self.margin(risk.outcomes, claims.date, at), risk.outcomes
            sign = np.sign(claims.present_value[risk.cells].sum())  # net recoveries carry risk too
            rates[risk.cells] = sign * margin * self._kept(risk.line, claims, at)
            wider = isinstance(outcomes, Fitted) and Fitted(outcomes.distribution, 1.001 * outcomes.variation)
            if wider and claims.date == at.date and self.margin(wider, claims.date, at) < margin > 0:
                at.find("risk_adjustment_falls", variation=100 * outcomes.variation)
        return rates

    def _kept(self, line: str, claims: ClaimsAtRisk, at: Inputs) -> float:
        """The share of the line's own risk adjustment that is left after diversification."""
        if not at.has(together := DIVERSIFICATION[claims.of_cover], claims.date):
            return 1.0
        table = at(together, claims.date)
        own = table["portfolios." + table["portfolio"].astype(str) == at.node.rule]
        own = own[own["line"] == line] if (own["line"] == line).any() else own
        return float(own["allocated"].sum() / own["alone"].sum()) if own["alone"].sum() else 1.0

    def workings(self, claims: ClaimsAtRisk, at: Inputs) -> pd.DataFrame:
        rows = []
        for risk in self.risks(claims, at) or ():
            alone = risk.mean * self.margin(risk.outcomes, claims.date, at)
            kept = self._kept(risk.line, claims, at)
            rows.append((risk.line or "all", risk.mean, risk.outcomes.variation, alone, alone * kept))
        return pd.DataFrame(rows, columns=["line", "present_value", "variation", "alone", "risk_adjustment"])
