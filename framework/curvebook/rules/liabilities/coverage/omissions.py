"""A period's rows against the last estimate: what is left out, repeated or late."""

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Mask
from curvebook.actuarial.dates import cover_starts, month_position
from curvebook.ifrs17.coverage.earning import TRANCHE, UNSTATED
from curvebook.ifrs17.coverage.kinds import CASH, EARNED, OUTGO, Kind
from curvebook.ifrs17.coverage.model import MeasurementModel
from curvebook.ifrs17.coverage.period import Period
from curvebook.message import Message
from curvebook.rules.core.base import Inputs
from curvebook.rules.liabilities.coverage.schedule import PeriodRows, Schedule, issue_keys, tranche_keys


def screen_period(
    period: Period,
    plan: Schedule,
    rows: PeriodRows,
    model: MeasurementModel,
    has_claims: bool,
    lists_risk: bool,
    at: Inputs,
) -> None:
    paid_here = _kinds_paid_here(plan, model, has_claims)
    _refuse_absent_groups(period, plan.groups_with(rows.listed), paid_here)
    _refuse_repeated_actuals(period, plan, rows)
    for kind in [Kind.RISK_ADJUSTMENT] * lists_risk + [Kind.GUARANTEE] * model.participates:
        _refuse_absent(kind, period, plan, rows)
    _find_absent_actuals(period, plan, rows, paid_here, at)
    _find_no_cover(period, at)
    if plan.rows.issued is not None:
        _find_absent_issue_dates(period, plan, rows, at)
        _find_late_contracts(period, plan, rows, at)


def _kinds_paid_here(plan: Schedule, model: MeasurementModel, has_claims: bool) -> list[Kind]:
    """Under the PAA, claims and expenses that the file never lists as paid are only for the onerous test."""
    kinds = list(EARNED)
    for kind in [Kind.EXPENSE] if has_claims else [Kind.CLAIM, Kind.EXPENSE]:
        if model.has_components or (plan.past & (plan.rows.kind == kind)).any():
            kinds.append(kind)
    return kinds


def _refuse_absent_groups(period: Period, is_listed: Mask, paid_here: list[Kind]) -> None:
    """A group needs no rows once all that was expected is paid, and it has no cover left to estimate."""
    due, left = (each.sums(period.count) for each in period.expected)
    is_paid = np.isclose(due[:, paid_here], period.actual.sums(period.count)[:, paid_here]).all(axis=1)
    if period.earning:
        is_estimated = (due + left)[:, OUTGO].any(axis=1) & period.has_cover_left()
    else:
        is_estimated = left[:, OUTGO].any(axis=1) | (
            due[:, OUTGO].any(axis=1) & (left[:, Kind.COVERAGE_UNITS] != 0)
        )
    absent = ~is_listed & (~is_paid | left[:, paid_here].any(axis=1) | is_estimated)
    period.refuse(absent, "has no rows", "Add its estimate, or a row with 0 if it has ended.")


def _refuse_repeated_actuals(period: Period, plan: Schedule, rows: PeriodRows) -> None:
    data, file = plan.rows, plan.rows.file
    again = rows.listed & plan.past & ~rows.initial & (data.amount != 0)
    if again.any():
        last_listed = np.full(period.count, np.datetime64(period.opening.date).astype(np.int64))
        if rows.initial.any() and data.issued is None:
            np.maximum.at(last_listed, plan.group[rows.initial], data.as_of[rows.initial].view(np.int64))
        at_recognition = (data.dates <= plan.issued) & (plan.issued > np.datetime64(period.opening.date))
        file.table.refuse_rows(
            again & ((plan.due.view(np.int64) <= last_listed[plan.group]) | at_recognition),
            file.need(file.when),
            lambda text: f"holds {text}, which belongs to an earlier as_of. List each actual amount once.",
        )


def _refuse_absent(kind: Kind, period: Period, plan: Schedule, rows: PeriodRows) -> None:
    had = period.expected[1].sums(period.count)[:, kind] != 0
    has = plan.groups_with(rows.listed & (plan.rows.kind == kind))
    is_running = period.closing.sums(period.count)[:, CASH if period.choices.participates else OUTGO].any(
        axis=1
    )
    period.refuse(
        had & ~has & is_running,
        f"has no {kind.name.lower().replace('_', ' ')}",
        "Add its rows, or one with 0.",
    )


def _find_absent_actuals(
    period: Period, plan: Schedule, rows: PeriodRows, paid_here: list[Kind], at: Inputs
) -> None:
    due = period.expected[0]
    expected = due.only(due.paid > month_position(period.opening.date)).sums(period.count)
    paid = plan.actual(rows, has_claims=False)
    for kind in paid_here:
        if not expected[:, kind].any():
            continue
        if (absent := (expected[:, kind] != 0) & ~plan.groups_with(paid & (plan.rows.kind == kind))).any():
            at.find("actuals_absent", kind=kind.name.lower(), day=period.date, groups=plan.groups[absent])


def _find_no_cover(period: Period, at: Inputs) -> None:
    """Actual units of nil hold back the whole release, and are odd beside actual claims."""
    if (period.actual.kind == Kind.COVERAGE_UNITS).any():
        had_claims = period.actual.sums(period.count)[:, Kind.CLAIM] != 0
        if (is_nil := had_claims & (period.units_provided() == 0)).any():
            at.find("no_cover_provided", groups=period.opening.groups[is_nil], day=period.date)


def _find_absent_issue_dates(period: Period, plan: Schedule, rows: PeriodRows, at: Inputs) -> None:
    issues = period.issues[period.issues["until"] > period.position + NIL]
    if period.earning:  # contracts whose cover has ended, and that owe nothing, have no more to list
        running = pd.concat([period.earning.cover, (period.opening.earning or period.earning).expected])
        tranche = pd.MultiIndex.from_arrays([issues["group"], cover_starts(issues["date"].to_numpy())])
        undated = running.loc[running["issued"] == UNSTATED, "group"]
        issues = issues[
            tranche.isin(pd.MultiIndex.from_frame(running[TRANCHE])) | issues["group"].isin(undated)
        ]
    listed = tranche_keys(plan.group[rows.listed], plan.issued[rows.listed])
    absent = issues[~np.isin(issue_keys(issues), listed)]
    if len(absent):
        pairs = zip(plan.groups[absent["group"]], absent["date"].dt.date, strict=True)
        names = [Message("issue", group=group, day=day) for group, day in pairs]
        at.find("issue_date_absent", day=period.date, groups=names)


def _find_late_contracts(period: Period, plan: Schedule, rows: PeriodRows, at: Inputs) -> None:
    opening = at.opening_date
    if opening is None or period.date <= opening:
        return
    if (late := rows.initial & (plan.issued < np.datetime64(opening))).any():
        at.find("contracts_listed_late", groups=plan.groups[plan.groups_with(late)], opening=opening)
