"""Several estimates at one date. A step replaces the types of amount that it lists, and leaves the others."""

from collections.abc import Iterator

import numpy as np

from curvebook.actuarial.arrays import Ints, Mask, among, distinct
from curvebook.ifrs17.coverage.kinds import Kind
from curvebook.inputs.coverage import NO_STEP, CoverageRows

_FINAL = 10_000


class Steps:
    """A slot is one type of amount of one group, issue date and as_of.

    Rows with no step are the first estimate of new contracts, and the last of any others.
    """

    def __init__(self, rows: CoverageRows, tranche: Ints, is_new: Mask, past: Mask, wanted: Mask) -> None:
        assert rows.step is not None
        days, day = distinct(rows.as_of.view(np.int64))
        slots, self._slot = distinct(((tranche * len(Kind) + rows.kind) * len(days) + day) * 2 + past)
        self._rows, self._count, self._is_new = rows, len(slots), is_new
        self._rank = np.where((rows.step == NO_STEP) & ~is_new, _FINAL, rows.step)
        first, last = np.full(len(slots), _FINAL), np.full(len(slots), NO_STEP)
        np.minimum.at(first, self._slot, self._rank)
        np.maximum.at(last, self._slot, self._rank)
        self.is_first: Mask = past | (self._rank == first[self._slot])
        self.is_last: Mask = past | (self._rank == last[self._slot])
        self._refuse(
            wanted & past & (self._rank != first[self._slot]),
            "repeats, under another step, actual amounts of this group and type. List each once.",
        )

    def estimates(self, listed: Mask, group: Ints, count: int) -> Iterator[tuple[Mask, Ints]]:
        """After each of `count` steps: the rows that stand, and which groups and types they replace."""
        pair = group * len(Kind) + self._rows.kind
        standing = np.full(self._count, _FINAL + 1)
        new = listed & self._is_new & self.is_first
        standing[self._slot[new]] = self._rank[new]
        for step in range(count):
            own = listed & (self._rank == step)
            standing[self._slot[own]] = step
            is_so_far = listed & (self._rank >= 0) & (self._rank <= step)
            replaced = among(pair[is_so_far], (group.max() + 1) * len(Kind))
            self._refuse(
                listed & replaced[pair] & (standing[self._slot] > _FINAL),
                "is of an issue date that an earlier step of its group leaves out. List it in that step too.",
            )
            yield listed & replaced[pair] & (self._rank == standing[self._slot]), np.flatnonzero(replaced)

    def _refuse(self, rows: Mask, fault: str) -> None:
        file = self._rows.file
        file.table.refuse_rows(rows, file.need("step"), lambda _: fault)
