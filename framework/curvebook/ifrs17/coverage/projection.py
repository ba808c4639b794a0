"""Projected amounts of all groups, with outflows positive."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from curvebook.actuarial.arrays import NIL, Floats, Ints, Mask, Runs, distinct
from curvebook.actuarial.cashflows import CashFlows
from curvebook.ifrs17.coverage.kinds import CASH, OUTGO, Kind, is_of


@dataclass(frozen=True)
class Projection:
    """One entry for each amount. Times are month positions."""

    group: Ints
    kind: NDArray[np.int8]
    amount: Floats
    paid: Floats
    due: Floats  # when it leaves remaining coverage: a claim when incurred; coverage units from this time on
    cause: NDArray[np.int8]

    @classmethod
    def joined(cls, parts: Sequence["Projection"]) -> "Projection":
        filled = [part for part in parts if len(part.amount)]
        if len(filled) == 1:
            return filled[0]
        return cls(
            *(np.concatenate([getattr(part, f.name) for part in [NO_AMOUNTS, *parts]]) for f in fields(cls))
        )

    def only(self, keep: Mask) -> "Projection":
        if keep.all():
            return self
        rows = np.flatnonzero(keep)
        return Projection(*(getattr(self, f.name).take(rows) for f in fields(self)))

    def of(self, *kinds: Kind) -> "Projection":
        return self.only(is_of(self.kind, kinds))

    @cached_property
    def outgo(self) -> "Projection":
        return self.of(*OUTGO)

    def renumbered(self, index: Ints) -> "Projection":
        return replace(self, group=index[self.group])

    def sums(self, count: int, factors: Floats | None = None) -> Floats:
        """A row for each group and a column for each kind."""
        values = self.amount if factors is None else self.amount * factors
        return self._runs.sums(values, count * len(Kind)).reshape(count, len(Kind))

    @cached_property
    def _runs(self) -> Runs:
        return Runs(self.group * len(Kind) + self.kind)

    def as_flows(self, position: float, count: int) -> CashFlows:
        """Seen from `position`, entry for entry. What is already paid has term 0."""
        months, when = self._payment_dates
        gone = max(int(np.searchsorted(months, position, side="right")) - 1, 0)
        terms = np.maximum(months[gone:] - position, 0) / 12
        return CashFlows(terms, np.maximum(when - gone, 0) if gone else when, self.group, self.amount, count)

    @cached_property
    def _payment_dates(self) -> tuple[Floats, Ints]:
        return distinct(self.paid)

    def split(self, position: float) -> tuple["Projection", "Projection"]:
        """What falls due by `position`, and the rest. Coverage units are provided evenly over their span."""
        spans = (self.kind == Kind.COVERAGE_UNITS) & (self.due < self.paid)
        gone = (self.due <= position + NIL) & ~(spans & (self.paid > position + NIL))
        cut = spans & ~gone & (self.due < position)
        if not cut.any():
            return self.only(gone), self.only(~gone)
        part = self.only(cut)
        early = part.amount * (position - part.due) / (part.paid - part.due)
        now = np.full(len(early), position)
        before = [self.only(gone), replace(part, amount=early, paid=now)]
        after = [self.only(~gone & ~cut), replace(part, amount=part.amount - early, due=now)]
        return Projection.joined(before), Projection.joined(after)


_NONE = np.empty(0)
NO_AMOUNTS = Projection(np.empty(0, np.intp), np.empty(0, np.int8), _NONE, _NONE, _NONE, np.empty(0, np.int8))


def cash(sums: Floats) -> Floats:
    """With the time value of any guarantees, which is part of their present value."""
    return np.asarray(sums[:, CASH].sum(axis=1) + sums[:, Kind.GUARANTEE])


def outgo(sums: Floats) -> Floats:
    return np.asarray(sums[:, OUTGO].sum(axis=1))
