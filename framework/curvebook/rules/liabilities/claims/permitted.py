"""Locked-in curves of incurred claims that IFRS 17 does not allow."""

import numpy as np
import pandas as pd

from curvebook.actuarial.dates import month_position, month_positions, over_a_year
from curvebook.ifrs17.cells import origin_starts
from curvebook.ifrs17.claims import Position
from curvebook.ifrs17.locks import GroupCurves
from curvebook.rules.core.base import Inputs
from curvebook.rules.liabilities.claims.locked_in import (
    AverageIncurredDate,
    InitialRecognition,
    LockMethod,
    StatedDates,
    SuppliedCurve,
    WeightedAverage,
)
from curvebook.rules.settings.policy import LATEST_TRANSITION, Policy


def screen_locks(
    method: LockMethod, closing: Position, policy: Policy, coverage: GroupCurves | None, at: Inputs
) -> None:
    """At most one finding, since each of these faults would also show as the next."""
    if closing.locks is None:
        return
    cells, at_recognition = closing.cells, policy.model.locks_in_at_recognition
    locks = closing.locks.table
    chosen = locks[~locks["cell"].isin(method.exceptions(cells, at).index)]
    if policy.oci_option and at_recognition and isinstance(method, AverageIncurredDate):
        at.find("gma_locks_incurred_date")
    elif (
        policy.oci_option and not at_recognition and isinstance(method, InitialRecognition | WeightedAverage)
    ):
        at.find("paa_locks_issue_date")
    elif coverage and (groups := _groups(cells, _unlike(locks, coverage, closing))):
        at.find("two_locked_curves", groups=groups)
    elif isinstance(method, WeightedAverage) and (groups := _groups(cells, _spread_over_a_year(chosen))):
        at.find("average_over_a_year", groups=groups)
    elif (
        policy.oci_option
        and isinstance(method, StatedDates | SuppliedCurve)
        and (groups := _groups(cells, _out_of_time(chosen, cells, at_recognition, at)))
    ):
        at.find("lock_date_out_of_time", groups=groups)
    elif coverage and isinstance(method, InitialRecognition):
        _find_without_coverage(chosen, coverage, closing, at)


def screen_stored_locks(opening: Position, closing: Position, coverage: GroupCurves, at: Inputs) -> None:
    if opening.locks is None or closing.locks is None:
        return
    was_unlike = _unlike(opening.locks.table, coverage, opening)
    if groups := _groups(
        opening.cells, np.setdiff1d(was_unlike, _unlike(closing.locks.table, coverage, closing))
    ):
        at.find("claims_relocked", groups=groups)


def _find_without_coverage(locks: pd.DataFrame, coverage: GroupCurves, closing: Position, at: Inputs) -> None:
    cells = closing.cells.iloc[
        np.setdiff1d(locks["cell"], coverage.locks(closing.cells, closing.date)["cell"])
    ]
    if groups := _groups(closing.cells, cells.index[~coverage.predates(cells, closing.date)].to_numpy()):
        at.find("claims_without_coverage", groups=groups)


def _groups(cells: pd.DataFrame, chosen: np.ndarray) -> list[str]:
    return list(cells["group"].iloc[chosen].unique())


def _unlike(locks: pd.DataFrame, coverage: GroupCurves, position: Position) -> np.ndarray:
    """The cells of groups with coverage whose curves, dates or weights are not the coverage's."""
    own = coverage.locks(position.cells.iloc[np.unique(locks["cell"])], position.date)
    both = pd.concat(
        [own, locks[locks["cell"].isin(own["cell"])].assign(weight=lambda rows: -rows["weight"])]
    )
    gaps = both.groupby(["cell", "curve", "date"])["weight"].sum()
    return np.unique(gaps[gaps.abs() > 1e-6].index.get_level_values("cell").to_numpy(np.intp))


def _positions(locks: pd.DataFrame) -> np.ndarray:
    return month_positions(locks["date"].to_numpy().astype("datetime64[D]"))


def _spread_over_a_year(locks: pd.DataFrame) -> np.ndarray:
    dates = pd.Series(_positions(locks)).groupby(locks["cell"].to_numpy())
    spread = dates.max() - dates.min()
    return spread.index.to_numpy()[over_a_year(spread.to_numpy())]


def _out_of_time(locks: pd.DataFrame, cells: pd.DataFrame, at_recognition: bool, at: Inputs) -> np.ndarray:
    """Older business may lock in the date of transition. Under the GMA, claims can come years after issue."""
    cells, locked = cells.iloc[locks["cell"]], _positions(locks)
    months = locked - 12 * (origin_starts(cells, at.valuation.origin_shift) - 1970)  # into the origin year
    is_issue_year = (cells["accident_year"] == "").to_numpy()
    is_early = (is_issue_year & (months < -12)) if at_recognition else months <= 0
    is_late = months > np.where(is_issue_year & (not at_recognition), 24, 12)
    return np.asarray(locks["cell"][is_early | (is_late & (locked > month_position(LATEST_TRANSITION)))])
