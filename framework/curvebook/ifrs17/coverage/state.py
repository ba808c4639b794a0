"""Remaining coverage at one date. Groups that have run off stay, since contracts may yet join them."""

import datetime
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Ints, Mask, among, sum_by
from curvebook.actuarial.curve import Curve
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage.earning import Earning
from curvebook.ifrs17.coverage.projection import NO_AMOUNTS, Projection
from curvebook.ifrs17.lines import Balance, Line
from curvebook.ifrs17.locks import LockKey

K = TypeVar("K", Balance, Line)


def no_issues() -> pd.DataFrame:
    types = {"group": "intp", "date": "datetime64[s]", "weight": "float64", "until": "float64"}
    return pd.DataFrame({name: np.empty(0, each) for name, each in types.items()})


@dataclass(frozen=True)
class CoverageState:
    date: datetime.date
    groups: "pd.Index[str]"
    balances: dict[Balance, Floats]
    projection: Projection = NO_AMOUNTS
    # Each issue date of each group with its premiums and the month position of its last cash flow.
    issues: pd.DataFrame = field(default_factory=no_issues)
    locked: dict[LockKey, Curve] = field(default_factory=dict)  # by role and issue date
    crediting: Curve | None = None
    earning: Earning | None = None  # under the PAA, where revenue goes by time
    so_far: "YearSoFar | None" = None  # at an interim date, where its estimates are to be revised

    @classmethod
    def empty(cls, date: datetime.date) -> "CoverageState":
        return cls(date, pd.Index([], dtype=str), dict.fromkeys(lrc.LINES.balances.values(), np.zeros(0)))

    def among(self, groups: "pd.Index[str]") -> "CoverageState":
        """Renumbered among `groups`, which include its own."""
        index: Ints = groups.get_indexer(self.groups).astype(np.intp)
        return replace(
            self,
            groups=groups,
            balances=_moved(self.balances, index, len(groups)),
            projection=self.projection.renumbered(index),
            issues=self.issues.assign(group=index[self.issues["group"]]),
            earning=self.earning and self.earning.renumbered(index),
            so_far=self.so_far and self.so_far.among(groups, index),
        )

    def has_cover(self) -> Mask:
        covered = among(self.projection.group, len(self.groups))
        if self.earning:
            covered[self.earning.unearned["group"].to_numpy()] = True
        return covered

    def is_recognized(self) -> Mask:
        return among(self.issues["group"].to_numpy(), len(self.groups))

    def is_live(self) -> Mask:
        """OCI under the book yield may outlast the cover (IFRS 17.91(b))."""
        return np.asarray(self.has_cover() | (self.balances[lrc.LRC] != 0) | (self.balances[lrc.AOCI] != 0))


@dataclass(frozen=True)
class YearSoFar:
    """What is needed to measure the year again from its start (IFRS 17.B137)."""

    start: CoverageState
    new: dict[datetime.date, Projection]  # by issue date
    actual: Projection
    causes: Projection  # the rows of interim estimates that were given a cause
    movements: dict[Line, Floats]  # as reported

    def among(self, groups: "pd.Index[str]", index: Ints) -> "YearSoFar":
        return YearSoFar(
            self.start.among(groups),
            {day: each.renumbered(index) for day, each in self.new.items()},
            self.actual.renumbered(index),
            self.causes.renumbered(index),
            _moved(self.movements, index, len(groups)),
        )


def _moved(amounts: dict[K, Floats], index: Ints, count: int) -> dict[K, Floats]:
    return {name: sum_by(index, values, count) for name, values in amounts.items()}
