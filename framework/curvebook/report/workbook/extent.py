"""How much of a large book is worked out in full. Excel is slow to open a million formulas."""

from collections.abc import Iterable

import numpy as np

from curvebook.errors import some

MOST, MOST_IN_ALL = 3000, 30_000  # payments of one portfolio, and of them all


def most_of_each(sizes: Iterable[int]) -> int:
    """The same limit for every portfolio, so the small ones stay whole."""
    in_all = np.minimum.outer(np.arange(1, MOST + 1), np.fromiter(sizes, int)).sum(axis=1)
    return int((in_all <= MOST_IN_ALL).sum())


def in_part(portfolio: str, groups: list[str]) -> str:
    shown = (
        f"Groups {some(groups)} are formulas; the rest are totals." if groups else "It is shown as totals."
    )
    return f"{portfolio} is too large to show in full. {shown}"
