"""Sort a coverage file into periods, each with its new contracts and its closing rows."""

import datetime
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from curvebook.actuarial.arrays import Mask, among, distinct, sum_by
from curvebook.actuarial.dates import month_positions
from curvebook.ifrs17.coverage.kinds import BROUGHT_FORWARD, CASH, EARNED, Kind, is_of
from curvebook.ifrs17.coverage.state import CoverageState, no_issues
from curvebook.inputs.coverage import CoverageRows, Days
from curvebook.rules.core.valuation import Valuation
from curvebook.rules.liabilities.coverage.steps import Steps
from curvebook.rules.settings.policy import Policy


@dataclass(frozen=True)
class PeriodRows:
    """Masks over the rows of the file."""

    date: datetime.date
    initial: Mask  # the first estimate of contracts recognized in the period
    listed: Mask  # the rows of the closing date
    issue_dates: list[datetime.date]  # of the contracts recognized


@dataclass(frozen=True)
class Schedule:
    rows: CoverageRows
    groups: "pd.Index[str]"
    group: np.ndarray  # of each row, among `groups`
    issued: Days  # of each row
    tranche: np.ndarray  # of each row: a number for its group and issue date
    due: Days  # when each row leaves remaining coverage
    past: Mask  # rows that fell due by their as_of
    periods: list[PeriodRows]
    steps: Steps | None

    def of(self, *kinds: Kind) -> Mask:
        return is_of(self.rows.kind, kinds)

    def groups_with(self, rows: Mask) -> Mask:
        return among(self.group[rows], len(self.groups))

    def estimated(self, period: PeriodRows) -> Mask:
        return period.listed & ~self.past

    def actual(self, period: PeriodRows, has_claims: bool) -> Mask:
        """Claims are left out where the portfolio measures its incurred claims apart."""
        apart: Mask = has_claims & (self.rows.kind == Kind.CLAIM)
        return (period.listed | period.initial) & self.past & ~apart


def schedule(
    rows: CoverageRows,
    stored: CoverageState | None,
    opening: datetime.date | None,
    valuation: Valuation,
    policy: Policy,
) -> Schedule:
    """Every as_of that estimates contracts issued before it, or states balances, is a reporting date."""
    groups = pd.Index(list(dict.fromkeys([*rows.groups, *(stored.groups if stored else [])])), dtype=str)
    group = groups.get_indexer(pd.Index(rows.groups, dtype=str))[rows.group]
    since = np.datetime64(stored.date if stored else datetime.date.min)
    wanted = (rows.as_of > since) & (rows.as_of <= np.datetime64(valuation.date))
    # A close also names the groups whose rows were then still to come.
    known = np.asarray(
        groups.isin(stored.groups[stored.is_recognized() | stored.is_live()] if stored else [])
    )

    as_of = np.where(wanted, rows.as_of, np.datetime64(datetime.date.max))
    if rows.issued is None:
        tranche, first = group, _earliest(group, len(groups), as_of)
        issued, is_known = np.where(known[group], since, first), known[group]
    else:
        issued = rows.issued
        days, which = distinct(issued.view(np.int64))
        contracts, tranche = distinct(group * len(days) + which)
        first = _earliest(tranche, len(contracts), as_of)
        keys = tranche_keys(contracts // len(days), days[contracts % len(days)].view("datetime64[D]"))
        issues = stored.among(groups).issues if stored else no_issues()
        is_known = np.isin(keys, tranche_keys(issues["group"], issues["date"]))[tranche]
    initial = wanted & ~is_known & (as_of == first)
    _refuse_bad_dates(rows, issued, wanted)
    due = (
        rows.dates if rows.incurred is None else np.where(is_of(rows.kind, EARNED), rows.dates, rows.incurred)
    )
    past = (due <= rows.as_of) & (rows.kind != Kind.GUARANTEE)
    steps = None if rows.step is None else Steps(rows, tranche, initial, past, wanted)
    if steps:
        initial = initial & steps.is_first

    reports = wanted & ((issued < as_of) | is_of(rows.kind, BROUGHT_FORWARD))
    continuing = _distinct_days(as_of[reports])
    earlier = [] if stored or opening is None else [opening]
    if not stored and (valuation.year_to_date or policy.revises_since(opening, valuation)):
        earlier.append(valuation.year_start)
    reported = sorted({*continuing, *earlier, valuation.date})
    periods, before = [], since
    for day in reported:
        end = np.datetime64(day)
        new = initial & (as_of > before) & (as_of <= end)
        listed = (as_of == end) & steps.is_last if steps else as_of == end
        periods.append(PeriodRows(day, new, listed, _distinct_days(issued[new])))
        before = end
    return Schedule(rows, groups, group, issued, tranche, due, past, periods, steps)


def tranche_keys(groups: ArrayLike, issued: ArrayLike) -> np.ndarray:
    """One number for each pair of a group and an issue date."""
    days = np.asarray(issued).astype("datetime64[D]").view(np.int64)
    return np.asarray(groups, dtype=np.int64) * 10_000_000 + days


def _distinct_days(days: Days) -> list[datetime.date]:
    return list(distinct(days.view(np.int64))[0].astype("datetime64[D]").tolist())


def _earliest(key: np.ndarray, count: int, days: Days) -> Days:
    """For each row, the first date among the rows of its key."""
    first = np.full(count, np.iinfo(np.int64).max)
    np.minimum.at(first, key, days.view(np.int64))
    return np.asarray(first[key].view("datetime64[D]"))


def _refuse_bad_dates(rows: CoverageRows, issued: Days, wanted: Mask) -> None:
    file = rows.file
    if rows.issued is not None:
        file.table.refuse_rows(
            wanted & (issued > rows.as_of),
            file.need("issue_date"),
            lambda text: f"holds {text}, after the row's as_of. Leave out contracts not yet recognized.",
        )
    if rows.coverage_start is not None and rows.coverage_end is not None:
        file.table.refuse_rows(
            wanted & (rows.coverage_start > rows.coverage_end),
            file.need("coverage_start"),
            lambda text: f"holds {text}, after the end of cover.",
        )
    if rows.incurred is not None:
        file.table.refuse_rows(
            wanted & (rows.incurred > rows.dates),
            file.need("incurred"),
            lambda text: f"holds {text}, after the date of payment.",
        )


def updated_issues(issues: pd.DataFrame, plan: Schedule, rows: PeriodRows) -> pd.DataFrame:
    """Each group's issue dates, with their premiums and how long each runs."""
    if rows.initial.any():
        issues = pd.concat([issues, _summary(plan, rows.initial)], ignore_index=True)
    if plan.rows.issued is None:
        return issues.assign(until=0.0)  # a group is estimated as a whole
    if not rows.listed.any():
        return issues
    listed = _summary(plan, rows.listed)
    found = pd.Index(issue_keys(listed)).get_indexer(pd.Index(issue_keys(issues)))
    return issues.assign(until=np.where(found >= 0, listed["until"].to_numpy()[found], issues["until"]))


def issue_keys(issues: pd.DataFrame) -> np.ndarray:
    return tranche_keys(issues["group"], issues["date"])


def _summary(plan: Schedule, chosen: Mask) -> pd.DataFrame:
    tranches, which = distinct(plan.tranche[chosen])
    kind, amount, count = plan.rows.kind[chosen], plan.rows.amount[chosen], len(tranches)
    a_row, until = np.zeros(count, np.intp), np.zeros(count)
    a_row[which] = np.flatnonzero(chosen)
    if plan.rows.issued is not None:
        is_cash = is_of(kind, CASH) & (amount != 0)
        np.maximum.at(until, which, month_positions(plan.due[chosen]) * is_cash)
    premiums = np.abs(sum_by(which, amount * (kind == Kind.PREMIUM), count))
    return pd.DataFrame(
        {
            "group": plan.group[a_row],
            "date": plan.issued[a_row].astype("datetime64[s]"),
            "weight": premiums,
            "until": until,
        }
    )
