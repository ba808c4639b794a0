"""A weighted average of other curves."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np
from pydantic import Field

from curvebook.actuarial.arrays import NIL
from curvebook.actuarial.curve import Curve, combine
from curvebook.actuarial.quotes import coupon_dates, from_par_yields, par_yields
from curvebook.limits import LONGEST_TERM
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve, CurveRef
from curvebook.rules.core.fields import Share
from curvebook.rules.core.working import Ask, Working, settings, shown_rate
from curvebook.rules.curves.base import CurveRule
from curvebook.rules.curves.explanation import spot_of


class Blend(CurveRule):
    """The weighted average of spot rates, or of par yields that are then bootstrapped."""

    guidance = "CIA 221075"

    method: Literal["blend"]
    weights: dict[CurveRef, Share] = Field(min_length=1)
    """Each curve with its weight; the weights add to 100%."""
    on: Literal["par", "spot"]
    """par or spot: which rates are averaged."""

    def observable(self, at: Inputs) -> BuiltCurve:
        parts = [at(ref) for ref in self.weights]
        curves = [part.curve for part in parts]
        weights = [at(weight) for weight in self.weights.values()]
        if not math.isclose(sum(weights), 1, abs_tol=NIL):
            raise self.written("weights").error(f"add to {100 * sum(weights):.10g}%; they must add to 100%.")

        blended = combine(lambda t: np.average([c.spot(t) for c in curves], axis=0, weights=weights), *curves)
        if self.on == "spot":
            return BuiltCurve(blended)
        frequencies = {part.coupons_a_year or 1 for part in parts}
        frequency = frequencies.pop() if len(frequencies) == 1 else 1
        on_par = self._on_par(curves, weights, min(blended.last_term, LONGEST_TERM), frequency)
        return BuiltCurve(
            replace(on_par, terms=blended.until(on_par.last_term).terms), coupons_a_year=frequency
        )

    def _on_par(self, curves: list[Curve], weights: list[float], last_term: float, frequency: int) -> Curve:
        dates = coupon_dates(last_term, frequency)
        if not dates.size:
            raise self.written("on").error("is par, but the curves end before their first coupon date.")
        yields = [par_yields(curve, last_term, frequency) for curve in curves]
        return from_par_yields(dates, np.average(yields, axis=0, weights=weights), frequency)

    def explain_spot(
        self, built: BuiltCurve, at: Inputs, ask: Ask, row: dict[str, float]
    ) -> tuple[str, list[Working | Ask]]:
        term = row["term"]
        parts = " + ".join(
            f"{at(w):g} × {shown_rate(float(at(ref).curve.spot(term)))}" for ref, w in self.weights.items()
        )
        formula = (
            parts
            if self.on == "spot"
            else "bootstrapped from the weighted par yields of these curves, up to this term"
        )
        return formula, [
            *(spot_of(str(ref), ask) for ref in self.weights),
            *settings(self, ask.date, follow=False),
        ]
