"""The distribution of a present value, as a multiple of its mean; and the sum of several."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from curvebook.actuarial.arrays import NIL, Floats

Distribution = Literal["normal", "lognormal", "gamma"]


class Outcomes(Protocol):
    @property
    def variation(self) -> float:
        """The standard deviation over the mean."""

    def quantile(self, level: float) -> float: ...

    def tail_mean(self, level: float) -> float: ...


@dataclass(frozen=True)
class Fitted:
    distribution: Distribution
    variation: float

    def quantile(self, level: float) -> float:
        from scipy import special  # slow to import, and most runs need none

        c, z = self.variation, float(special.ndtri(level))
        if self.distribution == "normal" or not c:
            return 1 + z * c
        if self.distribution == "lognormal":
            return math.exp(z * self._sigma - self._sigma**2 / 2)
        return float(special.gammaincinv(1 / c**2, level)) * c**2

    def tail_mean(self, level: float) -> float:
        from scipy import special

        c, z = self.variation, float(special.ndtri(level))
        if self.distribution == "normal" or not c:
            return 1 + c * math.exp(-(z**2) / 2) / math.sqrt(2 * math.pi) / (1 - level)
        if self.distribution == "lognormal":
            return float(special.ndtr(self._sigma - z)) / (1 - level)
        return float(special.gammaincc(1 / c**2 + 1, self.quantile(level) / c**2)) / (1 - level)

    @property
    def _sigma(self) -> float:
        return math.sqrt(math.log1p(self.variation**2))


class Simulated:
    def __init__(self, amounts: Floats) -> None:
        self._sorted = np.sort(amounts / amounts.mean())
        self.variation = float(self._sorted.std())

    def quantile(self, level: float) -> float:
        return float(self._sorted[max(math.ceil(len(self._sorted) * level - NIL), 1) - 1])

    def tail_mean(self, level: float) -> float:
        return float(self._sorted[math.floor(len(self._sorted) * level + NIL) :].mean())


def level_of(margin: float, means: Sequence[float], outcomes: Sequence[Outcomes]) -> float:
    """The chance that amounts which move together come to no more than their mean plus `margin`."""
    low, high, enough = 0.0, 1.0, margin + NIL * 1e-3 * sum(means)
    for _ in range(45):  # halving, since simulations rise in steps
        level = (low + high) / 2
        needed = sum(mean * (each.quantile(level) - 1) for mean, each in zip(means, outcomes, strict=True))
        low, high = (level, high) if needed <= enough else (low, level)
    return low


def total_deviation(deviations: Floats, correlation: Floats) -> float:
    return math.sqrt(max(float(deviations @ correlation @ deviations), 0))


def inconsistent(correlation: Floats) -> list[int]:
    """The fewest rows that keep a matrix from being positive semi-definite. Empty if it is."""

    def fails(rows: list[int]) -> bool:
        return bool(rows) and np.linalg.eigvalsh(correlation[np.ix_(rows, rows)]).min() < -NIL

    rows = list(range(len(correlation)))
    if not fails(rows):
        return []
    for row in reversed(range(len(correlation))):
        if fails(fewer := [each for each in rows if each != row]):
            rows = fewer
    return rows
