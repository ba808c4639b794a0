"""Credit risk adjustments that the actuary selects (CIA 220128 §4.4.1)."""

from dataclasses import dataclass, field
from typing import Literal

from curvebook.actuarial.curve import ByTerm, Curve, combine
from curvebook.rules.core.base import Inputs, Noted
from curvebook.rules.core.built_curve import BuiltCurve, Steps
from curvebook.rules.core.fields import RateByTerm, ShareByTerm


@dataclass(frozen=True)
class Adjustment:
    """The deduction from a portfolio's spot rate, by term."""

    total: Curve
    parts: Steps = field(default_factory=dict)

    @property
    def steps(self) -> Steps:
        return {"credit_adjustment": self.total.spot, **self.parts}


NO_ADJUSTMENT = Adjustment(Curve(ByTerm((0.0,))))


class CreditMethod(Noted):
    def adjustment(self, portfolio: BuiltCurve, risk_free: Curve | None, at: Inputs) -> Adjustment:
        raise NotImplementedError


class NoCredit(CreditMethod):
    """Nothing is deducted."""

    method: Literal["none"]

    def adjustment(self, portfolio: BuiltCurve, risk_free: Curve | None, at: Inputs) -> Adjustment:
        return NO_ADJUSTMENT


class FixedCredit(CreditMethod):
    """A selected rate is deducted."""

    method: Literal["fixed"]
    rate: RateByTerm
    """One rate, or a table by term."""

    def adjustment(self, portfolio: BuiltCurve, risk_free: Curve | None, at: Inputs) -> Adjustment:
        rate = at(self.rate)
        return Adjustment(combine(rate, rate))


class ShareOfSpread(CreditMethod):
    """A share of the spread over the risk-free rate is deducted."""

    method: Literal["share_of_spread"]
    share: ShareByTerm
    """One share, or a table by term."""

    def adjustment(self, portfolio: BuiltCurve, risk_free: Curve | None, at: Inputs) -> Adjustment:
        if risk_free is None:
            raise self.written().error("is a share of the spread, so its curve needs the key 'risk_free'.")
        share = at(self.share)
        return Adjustment(
            combine(lambda t: share(t) * (portfolio.curve.spot(t) - risk_free.spot(t)), risk_free, share)
        )
