"""The hybrid approach."""

from typing import Literal

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.curve import combine
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve, CurveRef
from curvebook.rules.core.fields import RateByTerm, RatioByTerm
from curvebook.rules.core.working import Ask, Working, worked
from curvebook.rules.credit.default_study import Credit
from curvebook.rules.credit.selected import NO_ADJUSTMENT
from curvebook.rules.curves.base import CurveRule


class Hybrid(CurveRule):
    """The risk-free rate plus r × (a reference portfolio's spread − credit adjustment) + a constant."""

    guidance = "CIA 220128 §4.5"

    method: Literal["hybrid"]
    risk_free: CurveRef
    """The name of the risk-free curve."""
    reference_portfolio: CurveRef
    """The name of the reference portfolio's curve."""
    credit_method: Credit | None = None
    """A credit risk adjustment to deduct before r is applied. Without it, r alone allows for credit."""
    r_multiplier: RatioByTerm
    """The share of the spread that is kept, such as 70%."""
    constant: RateByTerm
    """A rate added to the premium, such as 50bp, or 0."""

    def observable(self, at: Inputs) -> BuiltCurve:
        risk_free, portfolio = at(self.risk_free).curve, at(self.reference_portfolio).curve
        r, constant = at(self.r_multiplier), at(self.constant)
        if min(r.values) < 0:
            raise self.written("r_multiplier").error("must not be negative.")
        credit = (
            self.credit_method.adjustment(at(self.reference_portfolio), risk_free, at)
            if self.credit_method
            else NO_ADJUSTMENT
        )
        if self.credit_method is None and min(r.values) >= 1:
            at.find("credit_risk_kept")

        def spot(t: Floats) -> Floats:
            premium = r(t) * (portfolio.spot(t) - risk_free.spot(t) - credit.total.spot(t)) + constant(t)
            return risk_free.spot(t) + premium

        return BuiltCurve(
            combine(spot, risk_free, portfolio, credit.total, r, constant),
            risk_free,
            steps={
                "reference_portfolio": portfolio.spot,
                **(credit.steps if credit is not NO_ADJUSTMENT else {}),
                "r_multiplier": r,
                "constant": constant,
            },
        )

    def explain_spot(
        self, built: BuiltCurve, at: Inputs, ask: Ask, row: dict[str, float]
    ) -> tuple[str, list[Working | Ask]]:
        credit = " − {credit_adjustment}" * ("credit_adjustment" in row)
        formula = (
            f"{{risk_free}} + {{r_multiplier}} × ({{reference_portfolio}} − "
            f"{{risk_free}}{credit}) + {{constant}}"
        )
        return worked(formula, row, ask)
