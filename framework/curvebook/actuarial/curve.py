"""Discount curves, and assumptions that vary by term."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from curvebook.actuarial.arrays import SAME_TERM, Floats


class CurveError(ArithmeticError):
    """Quotes or terms that no curve can give."""


@dataclass(frozen=True)
class ByTerm:
    """One number, or a table that is linear between its terms and flat outside them."""

    values: tuple[float, ...]
    terms: tuple[float, ...] = ()

    def __call__(self, terms: Floats) -> Floats:
        return np.interp(terms, self.terms or (0.0,), self.values)


@dataclass(frozen=True)
class Curve:
    """Annual effective spot rates by term. Factors and forwards derive from them."""

    rates: Callable[[Floats], Floats]
    last_term: float = math.inf
    terms: tuple[float, ...] = ()  # where it is quoted
    # Recipes ask their inputs for the same terms several times, and recipes nest.
    _last_asked: dict[bytes, Floats] = field(default_factory=dict, init=False, repr=False, compare=False)

    @classmethod
    def linear(cls, terms: Floats, spots: Floats) -> "Curve":
        """Linear in the spot rate between terms, flat before the first."""
        return cls(lambda t: np.interp(t, terms, spots), float(terms[-1]), tuple(terms.tolist()))

    def spot(self, terms: ArrayLike) -> Floats:
        t = np.asarray(terms, dtype=np.float64)
        asked = t.tobytes()
        if asked not in self._last_asked:
            if t.size and t.max() > self.last_term + SAME_TERM:
                raise CurveError(
                    f"term {t.max():g} is beyond the end of the curve at {self.last_term:g} years"
                )
            spots = self.rates(t.ravel())
            if not (spots > -1).all():
                raise CurveError(f"the spot rate at term {t.ravel()[~(spots > -1)][0]:g} is not above -100%")
            if len(self._last_asked) >= 4:
                self._last_asked.clear()
            self._last_asked[asked] = spots
        return self._last_asked[asked].reshape(t.shape).copy()

    def discount(self, terms: ArrayLike) -> Floats:
        t = np.asarray(terms, dtype=np.float64)
        return (1 + self.spot(t)) ** -t

    def forward(self, terms: Floats) -> Floats:
        """For the year ending at each term, or from now when the term is under a year."""
        start = np.maximum(terms - 1, 0)
        rates: Floats = (self.discount(start) / self.discount(terms)) ** (1 / (terms - start)) - 1
        return rates

    def until(self, term: float) -> "Curve":
        return replace(self, last_term=term, terms=tuple(t for t in self.terms if t <= term))

    def plus(self, spread: ByTerm) -> "Curve":
        return combine(lambda t: self.spot(t) + spread(t), self, spread)


def combine(rates: Callable[[Floats], Floats], *parts: Curve | ByTerm) -> Curve:
    """A curve worked out term by term from its parts. It ends where the shortest does."""
    last = min((part.last_term for part in parts if isinstance(part, Curve)), default=math.inf)
    return Curve(rates, last, _merged((term for part in parts for term in part.terms), last))


def between(first: Curve, second: Curve, weight: float) -> Curve:
    """The spot rates that lie `weight` of the way from the first curve to the second."""
    return combine(lambda t: (1 - weight) * first.spot(t) + weight * second.spot(t), first, second)


def terms_and_whole_years(terms: Iterable[float], last: float) -> Floats:
    return np.array(_merged([*terms, *range(1, math.floor(last + SAME_TERM) + 1), last], last))


def _merged(terms: Iterable[float], last: float) -> tuple[float, ...]:
    return tuple(sorted({float(term) for term in terms if 0 < term <= last}))


NO_DISCOUNT = Curve(ByTerm((0.0,)))
