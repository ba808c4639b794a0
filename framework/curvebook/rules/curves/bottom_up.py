"""The bottom-up approach."""

from typing import ClassVar, Literal

from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve, CurveRef
from curvebook.rules.core.fields import RateByTerm
from curvebook.rules.curves.base import CurveRule


class BottomUp(CurveRule):
    """The risk-free rate plus a liquidity premium."""

    guidance = "CIA 220128 §4.2"
    formulas: ClassVar = {"spot": "{risk_free} + {liquidity_premium}"}

    method: Literal["bottom_up"]
    risk_free: CurveRef
    """The name of the risk-free curve."""
    liquidity_premium: RateByTerm
    """One rate, or a table by term."""

    def observable(self, at: Inputs) -> BuiltCurve:
        risk_free = at(self.risk_free).curve
        return BuiltCurve(risk_free.plus(at(self.liquidity_premium)), risk_free)
