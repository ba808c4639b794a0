"""The top-down approach."""

from typing import Literal

from curvebook.actuarial.curve import combine
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve, CurveRef
from curvebook.rules.core.fields import RateByTerm
from curvebook.rules.core.working import Ask, Working, worked
from curvebook.rules.credit.default_study import Credit
from curvebook.rules.curves.base import CurveRule


class TopDown(CurveRule):
    """The yield of a reference portfolio, less what does not belong to the insurance contracts."""

    guidance = "CIA 220128 §4.3"

    method: Literal["top_down"]
    reference_portfolio: CurveRef
    """The name of the reference portfolio's curve."""
    credit_method: Credit
    """How the credit risk adjustment is set, or none."""
    risk_free: CurveRef | None = None
    """The risk-free curve, to measure the spread and show the implied liquidity premium."""
    market_risk: RateByTerm | None = None
    """A deduction for market risk, where the portfolio holds more than bonds."""
    other_adjustment: RateByTerm | None = None
    """Any further deduction; a negative one adds."""

    def observable(self, at: Inputs) -> BuiltCurve:
        built = at(self.reference_portfolio)
        risk_free = at(self.risk_free).curve if self.risk_free else None
        credit = self.credit_method.adjustment(built, risk_free, at)
        stated = {"market_risk": self.market_risk, "other_adjustment": self.other_adjustment}
        others = {name: at(rate) for name, rate in stated.items() if rate}
        parts = [built.curve, credit.total, *filter(None, [risk_free])]
        return BuiltCurve(
            combine(
                lambda t: (
                    built.curve.spot(t) - credit.total.spot(t) - sum(rate(t) for rate in others.values())
                ),
                *parts,
                *others.values(),
            ),
            risk_free,
            steps={"reference_portfolio": built.curve.spot, **credit.steps, **others},
        )

    def explain_spot(
        self, built: BuiltCurve, at: Inputs, ask: Ask, row: dict[str, float]
    ) -> tuple[str, list[Working | Ask]]:
        names = [
            name
            for name in ("reference_portfolio", "credit_adjustment", "market_risk", "other_adjustment")
            if name in row
        ]
        return worked(" − ".join(f"{{{name}}}" for name in names), row, ask)
