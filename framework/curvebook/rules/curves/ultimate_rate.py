"""The rate that a curve reaches beyond the observable period."""

from collections.abc import Iterator
from typing import Literal

from curvebook.errors import Problem
from curvebook.rules.core.base import Inputs, Noted
from curvebook.rules.core.fields import Rate, Years
from curvebook.rules.curves.interpolation import Interpolation

_METHODS = {
    "spot": "linear, log_linear, cubic_spline or monotone_convex",
    "forward": "linear_forward, smith_wilson, nelson_siegel or svensson",
}


class UltimateRate(Noted):
    term: Years | None = None
    """The term at which the ultimate rate is reached."""
    risk_free: Rate | None = None
    """The ultimate risk-free rate."""
    liquidity_premium: Rate | None = None
    """The ultimate liquidity premium."""
    rate: Rate | None = None
    """The whole rate, in place of its two parts."""
    basis: Literal["spot", "forward"] = "spot"

    def conflicts(self) -> Iterator[Problem]:
        if self.rate:
            yield from self.unused(["risk_free", "liquidity_premium"], "with 'rate'")
        elif not (self.risk_free and self.liquidity_premium):
            yield self.written().problem("needs both 'risk_free' and 'liquidity_premium', or one 'rate'.")

    def against(self, method: Interpolation, name: str) -> Iterator[Problem]:
        """Combinations that have no meaning."""
        if method.basis is None:
            yield self.written().problem(f"cannot go with {name}, which holds the last rate. Remove one.")
        elif method.basis != self.basis:
            yield self.written("basis").problem(
                f"is for a {self.basis} rate, which {name} interpolation does not lead to. "
                f"Write 'basis: {method.basis}', or use {_METHODS[self.basis]}."
            )
        elif method.reaches_term() and not self.term:
            yield self.written().problem("needs the key 'term': where the ultimate rate is reached.")
        elif method.reaches_term() is False:
            yield from self.unused(["term"], f"with {name}, which reaches the rate only in the limit")

    def whole(self, at: Inputs) -> float:
        return sum(at(part) for part in (self.rate, self.risk_free, self.liquidity_premium) if part)
