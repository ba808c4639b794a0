"""Which date's curve each group locks in (CIA 220128 §8)."""

import datetime
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import DTypeLike

from curvebook.actuarial.dates import age_of_years, days_at
from curvebook.actuarial.locked_in import mean_accident_age, mean_issue_age
from curvebook.errors import some
from curvebook.ifrs17.cells import origin_years, year_numbers
from curvebook.ifrs17.coverage.model import MeasurementModel
from curvebook.ifrs17.locks import OWN_CURVE
from curvebook.inputs.keyed import KeyedFile
from curvebook.inputs.table import read_all
from curvebook.rules.core.base import Inputs, Noted
from curvebook.rules.core.built_curve import EarlierCurveRef
from curvebook.rules.core.data_file import DataFile
from curvebook.rules.core.fields import Date, Words
from curvebook.ruleset.model import Model, choice
from curvebook.ruleset.nodes import Node


@dataclass(frozen=True)
class Request:
    cells: pd.DataFrame  # those that need a curve, with their own index
    day: datetime.date
    by_issue_year: bool  # accident years were allocated to issue years
    written: Node  # where to report a fault


class GroupLock(Model):
    date: Date
    """The date whose curve the group locks in."""
    curve: EarlierCurveRef | None = None
    """A curve other than the portfolio's own."""


class LockMethod(Noted):
    method: str
    groups: dict[Words, GroupLock] | None = None
    """Exceptions, such as groups that lock in the curve of the transition date."""
    origin_years: dict[Words, GroupLock] | None = None
    """Exceptions for an origin year, in every group."""

    def lock_dates(self, request: Request, at: Inputs) -> pd.DataFrame:
        """Rows of `date`, with `weight` and `curve` where they apply, indexed by cell."""
        raise NotImplementedError

    def exceptions(self, cells: pd.DataFrame, at: Inputs) -> "pd.Series[Any]":
        """The lock of each cell that has one. A year under `groups` that names no group is an origin year."""
        groups = {at.files.spelt(str(name)): lock for name, lock in (self.groups or {}).items()}
        years = groups | {str(year): lock for year, lock in (self.origin_years or {}).items()}
        if not years:
            return pd.Series([], dtype=object)
        named = zip(cells["group"], origin_years(cells), strict=True)
        return pd.Series(
            [groups.get(group) or years.get(year) for group, year in named], cells.index, object
        ).dropna()

    def unknown(self, cells: pd.DataFrame, at: Inputs) -> list[str]:
        named = {at.files.spelt(str(name)) for name in [*(self.groups or ()), *(self.origin_years or ())]}
        return sorted(named - {*cells["group"], *origin_years(cells)}) if named else []

    def locks(self, request: Request, at: Inputs) -> pd.DataFrame:
        """Rows of cell, curve, date and weight."""
        cells, stated = request.cells, self.exceptions(request.cells, at)
        excepted = cells.index.isin(stated.index)
        parts = []
        if excepted.any() or cells.empty:
            days = np.array([lock.date for lock in stated], dtype="datetime64[s]")
            curves = [lock.curve.name if lock.curve else OWN_CURVE for lock in stated]
            parts.append(pd.DataFrame({"date": days, "curve": curves}, index=cells.index[excepted]))
        if not excepted.all():
            parts.append(self.lock_dates(replace(request, cells=cells[~excepted]), at))

        def column(name: str, default: object, kind: DTypeLike) -> np.ndarray:
            return np.concatenate([np.full(len(part), part.get(name, default), kind) for part in parts])

        cell = np.concatenate([part.index.to_numpy(np.intp) for part in parts])
        days = column("date", None, "datetime64[s]")
        if (is_early := days > np.datetime64(request.day)).any():
            early = np.argmax(is_early)
            raise request.written.error(
                f"gives group {cells['group'][cell[early]]} the lock-in date "
                f"{days[early].item():%Y-%m-%d}, but it has cash flows at {request.day} already."
            )
        curve = pd.array(column("curve", OWN_CURVE, object), dtype=str)
        return pd.DataFrame(
            {"cell": cell, "curve": curve, "date": days, "weight": column("weight", 1, float)}
        )


def _years(request: Request, prefer_issue_year: bool, at: Inputs) -> tuple[np.ndarray, np.ndarray]:
    """The start of each cell's origin year, and whether it is an issue year."""
    cells = request.cells
    issue, accident = (np.asarray(cells[key], dtype=object) for key in ("issue_year", "accident_year"))
    is_issue = (issue != "") & (prefer_issue_year | (accident == ""))
    years = np.where(is_issue, issue, accident)
    if (years == "").any():
        raise request.written.error(
            f"needs a lock-in date for group {some(cells['group'][years == ''].unique())} at {request.day}. "
            "Add an accident_year or issue_year column to the data, or state the dates under 'locked_in'."
        )
    return year_numbers(years) + at.valuation.origin_shift, is_issue


class AverageIncurredDate(LockMethod):
    """The default under the PAA. It moves until the origin year is complete."""

    method: Literal["average_incurred_date"]

    def lock_dates(self, request: Request, at: Inputs) -> pd.DataFrame:
        years, is_issue = _years(request, request.by_issue_year, at)
        elapsed = np.maximum(age_of_years(years, request.day), 0)
        age = np.where(is_issue, mean_issue_age(elapsed), mean_accident_age(elapsed))
        return pd.DataFrame({"date": days_at(12 * (years - 1970 + age))}, index=request.cells.index)


class InitialRecognition(LockMethod):
    """The default under the GMA: the start of the origin year."""

    method: Literal["initial_recognition"]

    def lock_dates(self, request: Request, at: Inputs) -> pd.DataFrame:
        years, _ = _years(request, prefer_issue_year=True, at=at)
        return pd.DataFrame({"date": days_at(12 * (years - 1970))}, index=request.cells.index)


class IssuesData(DataFile):
    columns: dict[Literal["group", "date", "weight"], Words] | None = None
    """Your own header for any column."""


class WeightedAverage(LockMethod):
    """The spot rates of each issue date so far, rolled forward and then averaged (IFRS 17.B73)."""

    method: Literal["weighted_average"]
    issues: IssuesData
    """A file with group, date and weight, such as the premium written."""

    def lock_dates(self, request: Request, at: Inputs) -> pd.DataFrame:
        file = KeyedFile(
            self.issues.source_at(at, request.day),
            at.files,
            self.issues.headers(self.issues.columns),
            ["group", "date", "weight"],
        )
        table = file.table
        groups, days, weights = read_all(
            partial(table.values, file.need("group"), table.read_name, object),
            partial(table.dates, file.need("date")),
            partial(table.weights, file.need("weight")),
        )
        at.readings.append(table.reading("issue dates", [file.need("date"), file.need("weight")]))
        issues = pd.DataFrame({"group": groups, "date": days, "weight": weights}).astype({"group": str})
        issues = issues[(days <= np.datetime64(request.day)) & (weights > 0)]
        issues["weight"] /= issues.groupby("group")["weight"].transform("sum")
        locks = request.cells[["group"]].join(issues.set_index("group"), on="group")
        if not (missed := locks["group"][locks["date"].isna()]).empty:
            raise self.written("issues").error(
                f"has no issue on or before {request.day} for group {some(missed.unique())}. Add its rows."
            )
        return locks


class StatedDates(LockMethod):
    """A date for each group."""

    method: Literal["stated_dates"]
    dates: dict[Words, Date]
    """Such as {2023: 2023-06-30}."""

    def lock_dates(self, request: Request, at: Inputs) -> pd.DataFrame:
        groups = request.cells["group"]
        days = groups.map({at.files.spelt(str(name)): np.datetime64(day) for name, day in self.dates.items()})
        if days.isna().any():
            raise self.written("dates").error(
                f"has no lock-in date for group {some(groups[days.isna()].unique())}, "
                f"which has cash flows at {request.day}. Add it."
            )
        return days.to_frame("date")


class SuppliedCurve(LockMethod):
    """One curve for all groups."""

    method: Literal["supplied_curve"]
    curve: EarlierCurveRef
    """The name of the curve."""
    date: Date
    """The date at which it holds, and from which it rolls forward."""

    def lock_dates(self, request: Request, at: Inputs) -> pd.DataFrame:
        return pd.DataFrame(
            {"date": np.datetime64(self.date), "curve": self.curve.name}, index=request.cells.index
        )


LockedIn = Annotated[
    LockMethod, choice(AverageIncurredDate, InitialRecognition, WeightedAverage, StatedDates, SuppliedCurve)
]


def default_method(model: MeasurementModel) -> LockMethod:
    if model.locks_in_at_recognition:
        return InitialRecognition.model_construct(method="initial_recognition")
    return AverageIncurredDate.model_construct(method="average_incurred_date")
