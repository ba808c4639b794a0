"""How a curve runs between its quotes and out to its ultimate rate."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Annotated, Any, ClassVar, Literal

import numpy as np

from curvebook.actuarial import interpolation, ultimate
from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.curve import Curve
from curvebook.actuarial.nelson_siegel import fit_spots
from curvebook.actuarial.smith_wilson import converging_alpha, smith_wilson
from curvebook.rules.core.base import Inputs, Noted
from curvebook.rules.core.fields import Positive
from curvebook.ruleset.model import choice

HUMPS = {"nelson_siegel": 1, "svensson": 2}
_POOR_FIT = 0.0025
# The convergence test and the floor on alpha of EIOPA's risk-free curves.
_CONVERGED_WITHIN, _LOWEST_ALPHA = 0.0001, 0.05


@dataclass(frozen=True)
class Observed:
    """A curve through its observable period, and what it is to reach after."""

    curve: Curve
    terms: Floats  # its quotes, or for a recipe its terms and whole years; the last is the period
    is_quoted: bool  # a recipe is already defined between its terms
    ultimate_rate: float | None = None
    ultimate_term: float | None = None
    facts: dict[str, Any] = field(default_factory=dict)

    @property
    def period(self) -> float:
        return float(self.terms[-1])

    @property
    def spots(self) -> Floats:
        return self.curve.spot(self.terms)

    def through(self, method: Callable[[Floats, Floats], Curve]) -> Curve:
        return method(self.terms, self.spots) if self.is_quoted else self.curve

    def ultimate(self) -> tuple[float, float, float]:
        assert self.ultimate_term is not None
        assert self.ultimate_rate is not None
        return self.period, self.ultimate_term, self.ultimate_rate


class Interpolation(Noted):
    basis: ClassVar[str | None] = "spot"  # of the ultimate rate it can reach; None if it takes none
    extends_alone: ClassVar[bool] = False

    def reaches_term(self) -> bool | None:
        """Whether the ultimate rate needs a term; None if it may go either way."""
        return True

    def between(self, observed: Observed, at: Inputs) -> Curve:
        return observed.curve

    def beyond(self, observed: Observed, at: Inputs) -> Curve:
        raise NotImplementedError


class Linear(Interpolation):
    """Linear in the spot rate."""

    method: Literal["linear"]

    def beyond(self, observed: Observed, at: Inputs) -> Curve:
        return ultimate.grade_spot(observed.curve, *observed.ultimate())


class LinearForward(Interpolation):
    """Linear in the forward rate."""

    basis = "forward"
    method: Literal["linear_forward"]

    def between(self, observed: Observed, at: Inputs) -> Curve:
        return observed.through(interpolation.linear_forward)

    def beyond(self, observed: Observed, at: Inputs) -> Curve:
        return ultimate.grade_forward(self.between(observed, at), *observed.ultimate())


class CubicSpline(Interpolation):
    """A natural cubic spline of the spot rates."""

    method: Literal["cubic_spline"]

    def between(self, observed: Observed, at: Inputs) -> Curve:
        return observed.through(interpolation.cubic_spline)

    def beyond(self, observed: Observed, at: Inputs) -> Curve:
        return ultimate.grade_smoothly(self.between(observed, at), *observed.ultimate())


class ThroughFactors(Interpolation):
    """Log-linear in the discount factor, or Hagan and West's monotone convex forwards."""

    method: Literal["log_linear", "monotone_convex"]

    def between(self, observed: Observed, at: Inputs) -> Curve:
        return observed.through(getattr(interpolation, self.method))

    def beyond(self, observed: Observed, at: Inputs) -> Curve:
        period, term, rate = observed.ultimate()
        whole: Curve = getattr(interpolation, self.method)(
            np.append(observed.terms, term), np.append(observed.spots, rate)
        )
        return ultimate.extended(
            self.between(observed, at), period, lambda t: whole.spot(np.minimum(t, term)), term
        )


class SmithWilson(Interpolation):
    basis = "forward"
    method: Literal["smith_wilson"]
    alpha: Positive | None = None
    """The speed of convergence. Without it, the lowest that comes within 1 bp at the ultimate term."""

    def reaches_term(self) -> bool | None:
        return None if self.alpha else True

    def beyond(self, observed: Observed, at: Inputs) -> Curve:
        points = (observed.terms, observed.spots)
        assert observed.ultimate_rate is not None
        if self.alpha:
            alpha = at(self.alpha)
        else:
            _, term, rate = observed.ultimate()
            alpha = converging_alpha(*points, rate, term, _CONVERGED_WITHIN, _LOWEST_ALPHA)
        observed.facts["alpha"] = alpha
        whole = smith_wilson(*points, observed.ultimate_rate, alpha)
        return ultimate.extended(whole if observed.is_quoted else observed.curve, observed.period, whole.spot)


class Fitted(Interpolation):
    """A least-squares fit, which need not pass through the quotes. It tends to any ultimate rate."""

    basis = "forward"
    method: Literal["nelson_siegel", "svensson"]

    def reaches_term(self) -> bool | None:
        return False

    def between(self, observed: Observed, at: Inputs) -> Curve:
        return self.beyond(observed, at).until(observed.period)

    def beyond(self, observed: Observed, at: Inputs) -> Curve:
        if not observed.is_quoted:
            raise self.written("method").error(
                "fits quotes, and this curve has none. Use it on a market curve."
            )
        fit = fit_spots(observed.terms, observed.spots, HUMPS[self.method], observed.ultimate_rate)
        curve = fit.curve(math.inf, tuple(observed.terms.tolist()))
        observed.facts.update(fit=fit, error=note_poor_fit(curve.spot(observed.terms) - observed.spots, at))
        return curve


class Flat(Interpolation):
    """Linear between quotes; then the last spot rate, or the last one-year forward rate, holds."""

    basis = None
    extends_alone = True
    method: Literal["flat_spot", "flat_forward"]

    def beyond(self, observed: Observed, at: Inputs) -> Curve:
        curve, period = observed.curve, observed.period
        if self.method == "flat_spot":
            return ultimate.held_flat(curve, period)
        return ultimate.grade_forward(curve, period, period + 1, ultimate.last_forward(curve, period))


def note_poor_fit(errors: Floats, at: Inputs) -> float:
    """The root mean square error."""
    error = float(np.sqrt(np.mean(errors**2)))
    if error > _POOR_FIT:
        at.find("poor_fit", day=at.date, error=10_000 * error)
    return error


LINEAR = Linear.model_construct(method="linear")
InterpolationChoice = Annotated[
    Interpolation, choice(Linear, LinearForward, CubicSpline, ThroughFactors, SmithWilson, Fitted, Flat)
]
