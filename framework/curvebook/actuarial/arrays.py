"""Array types and the tolerance on terms."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]

# Terms closer than this (in years, about 0.03 seconds) are the same term.
SAME_TERM = 1e-9
# A share, or a time in months, that is only rounding.
NIL = 1e-9

_FEW, _BINS = 10_000, 2**17  # enough bins for each day of 200 years


def sum_by(index: Ints, amounts: Floats, count: int) -> Floats:
    return np.bincount(index, weights=amounts, minlength=count).astype(np.float64, copy=False)


def ratio(top: Floats, bottom: Floats, otherwise: float = np.nan) -> Floats:
    quotient: Floats = np.divide(top, bottom, out=np.full(len(top), float(otherwise)), where=bottom != 0)
    return quotient


def shares(owner: Ints, weights: Floats) -> Floats:
    """Of each owner's total weight. Equal where it has none."""
    total, count = (sum_by(owner, each, 0)[owner] for each in (weights, np.ones(len(owner))))
    return np.where(total > 0, ratio(weights, total), 1 / count)


class Runs:
    """Sums by an index whose equal values mostly lie together, as a group's rows do."""

    def __init__(self, index: Ints) -> None:
        self._starts = np.flatnonzero(np.append(len(index) > 0, index[1:] != index[:-1]))
        self.index = index[self._starts]

    def sums(self, amounts: Floats, count: int) -> Floats:
        return sum_by(self.index, np.add.reduceat(amounts, self._starts), count)


def among(index: Ints, count: int) -> Mask:
    """Which of 0 to `count` - 1 occur in `index`."""
    found = np.zeros(count, dtype=bool)
    found[index] = True
    return found


def distinct(values: NDArray[Any]) -> tuple[NDArray[Any], Ints]:
    """As np.unique with its inverse. Where each value falls in a bin of its own, nothing is sorted."""
    if len(values) > _FEW and np.isfinite(span := float(values.max()) - float(low := values.min())):
        is_whole = values.dtype.kind == "i" and span < 4 * len(values)
        size = int(span) + 1 if is_whole else _BINS
        bins = values - low
        if not is_whole:
            bins = bins.astype(np.float64, copy=False)
            bins *= (size - 1) / (span or 1)
        bins = bins.astype(np.intp, copy=False)
        table = np.full(size, low)
        table[bins] = values
        if is_whole or (table.take(bins) == values).all():
            used = table != low
            used[0] = True
            return table[used], (np.cumsum(used) - 1).take(bins)
    return np.unique(values, return_inverse=True)
