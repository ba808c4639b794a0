"""Locked-in curves: which ones each cell has, with their weights, and what they make of its cash flows."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats, Ints, shares
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import Curve, CurveError
from curvebook.actuarial.dates import age_of_years, years_between
from curvebook.actuarial.locked_in import locked_factors
from curvebook.actuarial.unwinding import Unwinding, roll_forward
from curvebook.ifrs17.cells import ONLY_GROUP, origin_starts, origin_years

OWN_CURVE = ""  # in a table of locks: the portfolio's discount curve, whatever it is called
OF_PORTFOLIO = "portfolios."  # before a name: the discount curve of the portfolio that a cell came from
KEPT = "kept"  # an optional column: true where a cell's curves no longer follow the ruleset
LockKey = tuple[str, datetime.date]  # the curve's name and its date


def lock_keys(locks: pd.DataFrame) -> tuple[list[LockKey], Ints]:
    """The distinct curves of a table of locks, and the one in each row."""
    name, names = locks["curve"].array.factorize()
    days, day = np.unique(locks["date"].to_numpy().astype("datetime64[D]"), return_inverse=True)
    pairs, which = np.unique(name * len(days) + day, return_inverse=True)
    return [(str(names[pair // len(days)]), days[pair % len(days)].item()) for pair in pairs.tolist()], which


@dataclass(frozen=True)
class Locks:
    table: pd.DataFrame  # cell, curve, date and weight
    curves: Mapping[LockKey, Curve]

    @cached_property
    def _by_cell(self) -> tuple[list[LockKey], Ints, Ints, Ints, Floats]:
        keys, key = lock_keys(self.table)
        cell = np.asarray(self.table["cell"], dtype=np.intp)
        order, rank = np.argsort(cell, kind="stable"), np.empty_like(cell)
        rank[order] = np.arange(len(cell)) - np.searchsorted(cell[order], cell[order])
        return keys, key, cell, rank, np.asarray(self.table["weight"])

    def factors(
        self, flows: CashFlows, day: datetime.date, method: Unwinding, groups: "pd.Series[str]"
    ) -> Floats:
        """For each payment, on its cell's curves rolled forward to `day`."""
        if not len(flows.amount):
            return np.empty(0)
        keys, key, cell, rank, weight = self._by_cell
        rolled = [roll_forward(self.curves[k], max(years_between(k[1], day), 0), method) for k in keys]
        which = np.zeros((flows.count, rank.max(initial=0) + 1), dtype=np.intp)
        weights = np.zeros(which.shape)
        which[cell] = key[:, None]  # spare places repeat one of the cell's own curves, with no weight
        which[cell, rank], weights[cell, rank] = key, weight
        factors = locked_factors(flows, rolled, which, weights)
        if (beyond := np.isnan(factors)).any():
            short = flows.owner[np.argmax(beyond)]
            first = min(which[short], key=lambda k: rolled[k].last_term)
            raise CurveError(
                f"group {groups[short]} has a payment beyond the end of its locked-in curve of "
                f"{keys[first][1]}, which has {max(rolled[first].last_term, 0):g} years left at {day}"
            )
        return factors

    def present_value(
        self, flows: CashFlows, day: datetime.date, method: Unwinding, groups: "pd.Series[str]"
    ) -> Floats:
        key = (id(flows), day, method)
        if key not in self._valued:
            values = self.factors(flows, day, method, groups)
            values *= flows.amount
            self._valued[key] = flows, flows.by_group(values)  # holding the flows keeps their id unique
        return self._valued[key][1]

    @cached_property
    def _valued(self) -> dict[tuple[int, datetime.date, Unwinding], tuple[CashFlows, Floats]]:
        """The balance, its movements and each scenario all ask for the same values."""
        return {}


def issue_weights(issues: pd.DataFrame) -> Floats:
    """Each issue date's share of its group's premiums (IFRS 17.B73). Equal where the group has none."""
    return shares(issues["group"].to_numpy(), issues["weight"].to_numpy())


@dataclass(frozen=True)
class GroupCurves:
    """A group's claims take the locked-in curve of its remaining coverage (IFRS 17.B72, B131)."""

    groups: "pd.Index[str]"
    issues: dict[datetime.date, pd.DataFrame]  # group, date and weight, as known at each date
    curve: str  # its name in a table of locks
    stored: dict[LockKey, Curve]
    origin_shift: float

    def _issues_at(self, day: datetime.date) -> pd.DataFrame:
        return self.issues[max((known for known in self.issues if known <= day), default=min(self.issues))]

    def locks(self, cells: pd.DataFrame, day: datetime.date) -> pd.DataFrame:
        """Rows of cell, curve, date and weight, for the cells that belong to a group with coverage."""
        issues, group = self._issues_at(day), self.groups.get_indexer(pd.Index(cells["group"]))
        if len(self.groups) == 1:
            # Claims that name no group can only be those of the one that there is.
            is_unnamed = (cells["group"] == ONLY_GROUP) | (cells["group"] == origin_years(cells))
            is_unnamed |= (cells["group"] == cells["issue_year"]) | (self.groups[0] == ONLY_GROUP)
            group = np.where(is_unnamed & ~self.predates(cells, day), 0, group)
        own = issues[["group", "date"]].assign(weight=issue_weights(issues))
        locks = pd.DataFrame({"cell": cells.index.to_numpy(np.intp), "group": group}).merge(own, on="group")
        return locks.assign(curve=pd.array([self.curve] * len(locks), dtype=str))[
            ["cell", "curve", "date", "weight"]
        ]

    def predates(self, cells: pd.DataFrame, day: datetime.date) -> np.ndarray:
        """Whether each cell's origin year ended before any contract of the coverage was issued."""
        issues = self._issues_at(day)
        if issues.empty:
            return np.ones(len(cells), dtype=bool)
        ages = age_of_years(origin_starts(cells, self.origin_shift), issues["date"].min().date())
        return ages > 1 + NIL
