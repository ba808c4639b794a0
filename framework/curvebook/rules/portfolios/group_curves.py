"""Under the GMA, a group's claims take the locked-in curve of its remaining coverage (IFRS 17.B72, B131)."""

import datetime
from dataclasses import dataclass

import numpy as np
import pandas as pd

from curvebook.actuarial.curve import Curve
from curvebook.inputs.claims import ONLY_GROUP
from curvebook.rules.portfolios.position import LockKey
from curvebook.rules.varying import origin_years, year_numbers


@dataclass(frozen=True)
class GroupCurves:
    groups: "pd.Index[str]"
    issues: dict[datetime.date, pd.DataFrame]  # cell (a group), date and weight, as known at each date
    curve: str  # its name in a table of locks
    stored: dict[LockKey, Curve]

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
        weights = issues["weight"] / issues.groupby("cell")["weight"].transform("sum")
        own = pd.DataFrame({"group": issues["cell"], "date": issues["date"], "weight": weights})
        locks = pd.DataFrame({"cell": cells.index.to_numpy(np.intp), "group": group}).merge(own, on="group")
        return locks.assign(curve=pd.array([self.curve] * len(locks), dtype=str))[
            ["cell", "curve", "date", "weight"]
        ]

    def predates(self, cells: pd.DataFrame, day: datetime.date) -> np.ndarray:
        """Whether each cell's origin year ended before any contract of the coverage was issued."""
        issues = self._issues_at(day)
        if issues.empty:
            return np.ones(len(cells), dtype=bool)
        return np.asarray(year_numbers(origin_years(cells)) < issues["date"].min().year)
