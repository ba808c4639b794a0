"""Remaining coverage at one date. Groups that have run off stay, since contracts may yet join them."""

import datetime
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Ints, Mask, among, sum_by
from curvebook.actuarial.curve import Curve
from curvebook.ifrs17.coverage.earning import Earning
from curvebook.ifrs17.coverage.projection import NOTHING, Projection
from curvebook.ifrs17.locks import LockKey

# lrc = pv + ra + csm under the GMA. The loss component is part of it; the workings are not.
BALANCES = ["lrc", "pv", "ra", "csm", "loss_component", "aoci"]
WORKINGS = [
    *("outgo", "aoci_on_risk", "acquisition", "unearned", "non_performance"),
    *("acquisition_payable", "recovery_share"),
]


def no_issues() -> pd.DataFrame:
    return pd.DataFrame(
        {
            "cell": np.empty(0, np.intp),
            "date": np.empty(0, "datetime64[s]"),
            "weight": np.empty(0),
            "until": np.empty(0),
        }
    )


@dataclass(frozen=True)
class CoverageState:
    date: datetime.date
    groups: "pd.Index[str]"
    balances: dict[str, Floats]
    projection: Projection = NOTHING
    # Each issue date of each group (cell), with its weight and the month position of its last cash flow.
    issues: pd.DataFrame = field(default_factory=no_issues)
    locked: dict[LockKey, Curve] = field(default_factory=dict)  # by role and issue date
    crediting: Curve | None = None
    earning: Earning | None = None  # under the PAA, where revenue goes by time
    so_far: "YearSoFar | None" = None  # at an interim date, where its estimates are to be revised

    @classmethod
    def empty(cls, date: datetime.date) -> "CoverageState":
        return cls(date, pd.Index([], dtype=str), {name: np.zeros(0) for name in [*BALANCES, *WORKINGS]})

    def among(self, groups: "pd.Index[str]") -> "CoverageState":
        """Renumbered among `groups`, which include its own."""
        index: Ints = groups.get_indexer(self.groups).astype(np.intp)
        return replace(
            self,
            groups=groups,
            balances=_moved(self.balances, index, len(groups)),
            projection=self.projection.renumbered(index),
            issues=self.issues.assign(cell=index[self.issues["cell"]]),
            earning=self.earning and self.earning.renumbered(index),
            so_far=self.so_far and self.so_far.among(groups, index),
        )

    def has_cover(self) -> Mask:
        covered = among(self.projection.group, len(self.groups))
        if self.earning:
            covered[self.earning.unearned["group"].to_numpy()] = True
        return covered

    def is_live(self) -> Mask:
        return np.asarray(self.has_cover() | (self.balances["lrc"] != 0))


@dataclass(frozen=True)
class YearSoFar:
    """What is needed to measure the year again from its start (IFRS 17.B137)."""

    start: CoverageState
    new: dict[datetime.date, Projection]  # by issue date
    actual: Projection
    causes: Projection  # the rows of interim estimates that were given a cause
    movements: dict[str, Floats]  # as reported

    def among(self, groups: "pd.Index[str]", index: Ints) -> "YearSoFar":
        return YearSoFar(
            self.start.among(groups),
            {day: each.renumbered(index) for day, each in self.new.items()},
            self.actual.renumbered(index),
            self.causes.renumbered(index),
            _moved(self.movements, index, len(groups)),
        )


def _moved(amounts: dict[str, Floats], index: Ints, count: int) -> dict[str, Floats]:
    return {name: sum_by(index, values, count) for name, values in amounts.items()}
