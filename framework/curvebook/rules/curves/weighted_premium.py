"""A curve between the liquid and the illiquid one."""

from collections.abc import Iterator
from typing import Literal

from curvebook.actuarial.curve import between
from curvebook.errors import Problem
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve, CurveRef
from curvebook.rules.core.fields import Positive
from curvebook.rules.curves.base import CurveRule
from curvebook.ruleset.model import Model


class Balances(Model):
    remaining_coverage: Positive
    """The weight of the liquid curve, such as the amount of the LRC."""
    incurred_claims: Positive
    """The weight of the illiquid curve, such as the amount of the LIC."""


class WeightedPremium(CurveRule):
    """A single premium for the LRC and the LIC, or a reference curve for a category between the two."""

    guidance = "CIA 220128 §4.6.3 and §5.1"

    method: Literal["weighted_premium"]
    liquid: CurveRef
    """The name of the liquid curve."""
    illiquid: CurveRef
    """The name of the illiquid curve."""
    balances: Balances | None = None
    """Weights by amount. Otherwise `liquidity` is the weight of the illiquid curve."""

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        yield from self.exactly_one_of("liquidity", "balances")

    def observable(self, at: Inputs) -> BuiltCurve:
        if self.balances:
            claims = at(self.balances.incurred_claims)
            weight = claims / (claims + at(self.balances.remaining_coverage))
        else:
            assert self.liquidity is not None
            weight = at(self.liquidity)

        liquid, illiquid = at(self.liquid), at(self.illiquid)
        risk_free = (
            between(liquid.risk_free, illiquid.risk_free, weight)
            if liquid.risk_free and illiquid.risk_free
            else None
        )
        return BuiltCurve(between(liquid.curve, illiquid.curve, weight), risk_free, liquidity=weight)
