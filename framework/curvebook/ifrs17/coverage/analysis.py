"""The analysis of change. The period is closed on each step's estimate, and the results are differenced."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage.kinds import Cause, Kind
from curvebook.ifrs17.coverage.period import Period
from curvebook.ifrs17.coverage.projection import NO_AMOUNTS, Projection
from curvebook.ifrs17.coverage.vfa import VFA
from curvebook.ifrs17.lines import NOTHING, Balance, Line, Sum

Movements = dict[Line, Floats]
COLUMNS = ["present_value", "risk_adjustment", "csm", "profit", "oci"]
RISK_BASIS, OTHER = "risk_adjustment_basis", "other_estimates"
_ = NOTHING
_ON_RISK = lrc.CHANGE_RA - lrc.LOSS_RA  # before any step, this is interest that the VFA takes from the CSM


def _of_service(present_value: Sum, risk_adjustment: Sum = _, csm: Sum = _) -> tuple[Sum, ...]:
    return present_value, risk_adjustment, csm, -present_value - risk_adjustment - csm, _


# Measured on the opening estimate, and so before any step.
BEFORE = {
    "new_contracts": _of_service(lrc.NEW_PV, lrc.NEW_RA, lrc.NEW_CSM),
    "interest_and_rates": (
        lrc.INTEREST_PV,
        lrc.INTEREST_RA + lrc.CHANGE_RA,
        lrc.INTEREST_CSM - _ON_RISK,
        -lrc.FINANCE_PL - lrc.LOSS_RA,
        -lrc.FINANCE_OCI,
    ),
    "cash_flows": (lrc.NET_RECEIPTS, _, _, _, _),
    "expected_claims": _of_service(-lrc.EXPECTED_CLAIMS),
    "claims_paid": _of_service(lrc.CLAIMS_PAID),
    "ra_release": _of_service(_, -lrc.RA_RELEASE),
    "other_cash_flow_experience": _of_service(
        lrc.CHANGE_PV - lrc.PREMIUM_EXPERIENCE, _, lrc.CHANGE_CSM - lrc.RECOVERY_CSM + _ON_RISK
    ),
    "non_performance": _of_service(lrc.NON_PERFORMANCE),
}
# Measured on the closing estimate.
AFTER = {
    "loss_recovery": _of_service(_, _, lrc.RECOVERY_CSM),
    "csm_release": _of_service(_, _, -lrc.CSM_RELEASE),
}
_ALL_BEFORE = tuple(sum(column, _) for column in zip(*BEFORE.values(), strict=True))
OWN_ROWS = ["opening", *BEFORE, RISK_BASIS, OTHER, *AFTER, "closing"]


class Step(NamedTuple):
    name: str
    estimate: Projection  # with this step and all before it
    is_financial: bool


def behind(row: str, column: str) -> Sum | None:
    """The lines that give a figure; None for a step."""
    balances = {
        name: (*(getattr(each, name) for each in (lrc.PV, lrc.RA, lrc.CSM)), _, _)
        for name in ("opening", "closing")
    }
    sums = (BEFORE | AFTER | balances).get(row)
    return sums[COLUMNS.index(column)] if sums else None


def unchanged(period: Period) -> Projection:
    """What is left of the opening and new estimates, with today's risk of non-performance (IFRS 17.67)."""
    old = period.opening.projection
    collected = (1 - period.non_performance) / (1 - period.opening.balances[lrc.DEFAULT_SHARE])
    old = replace(old, amount=old.amount * np.where(old.kind == Kind.CLAIM, collected[old.group], 1))
    return _caused(Projection.joined([old, *period.new.values()]).split(period.position)[1], Cause.OTHER)


def _caused(amounts: Projection, cause: Cause, sign: int = 1) -> Projection:
    return replace(amounts, amount=sign * amounts.amount, cause=np.full_like(amounts.cause, cause))


def financial_causes(period: Period, steps: list[Step]) -> list[Projection]:
    """After each step: the changes so far that are for financial risk (IFRS 17.B97(a))."""
    found, causes, before = [], NO_AMOUNTS, unchanged(period)
    for step in steps:
        if step.is_financial and not period.choices.participates:
            change = [_caused(step.estimate, Cause.FINANCIAL), _caused(before, Cause.FINANCIAL, -1)]
            causes = Projection.joined([causes, *change])
        found.append(causes)
        before = step.estimate
    return found


def analysed(
    period: Period, steps: list[Step], closed: Callable[[Period], Movements], final: Movements
) -> dict[str, Floats]:
    """For each row of the analysis, a row for each group and a column for each of COLUMNS."""
    trial = replace(period, closing=unchanged(period), causes=NO_AMOUNTS, is_trial=True)
    if period.choices.participates:
        trial = _with_no_variable_fee(trial)
    before = closed(trial)
    rows = {name: _figures(sums, before) for name, sums in BEFORE.items()}
    for step, causes in zip(steps, financial_causes(period, steps), strict=True):
        underlying = period.underlying if step.is_financial else trial.underlying
        trial = replace(trial, closing=step.estimate, causes=causes, underlying=underlying)
        after = closed(trial)
        rows[step.name], before = _figures(_ALL_BEFORE, after) - _figures(_ALL_BEFORE, before), after
    rows[OTHER] = _figures(_ALL_BEFORE, final) - _figures(_ALL_BEFORE, before)
    return rows | {name: _figures(sums, final) for name, sums in AFTER.items()}


def _with_no_variable_fee(trial: Period) -> Period:
    """Until the first financial step, the underlying items are taken to earn what the liability does."""
    nil = dict.fromkeys(trial.underlying, np.zeros(trial.count))
    earned = VFA.close(replace(trial, underlying=nil, actual=trial.expected[0]))[0][lrc.REVALUATION]
    return replace(trial, underlying=nil | {lrc.UNDERLYING_RETURN: earned, lrc.RETURN_IN_PROFIT: earned})


def _figures(sums: Iterable[Sum], movements: Movements) -> Floats:
    nil = np.zeros_like(movements[lrc.NEW_PV])
    return np.column_stack(
        [sum((times * movements[line] for line, times in each.terms.items()), nil) for each in sums]
    )


def table(
    opening: dict[Balance, Floats],
    periods: list[dict[str, Floats]],
    closing: dict[Balance, Floats],
    groups: "pd.Index[str]",
) -> pd.DataFrame:
    """By group, with a row for each of the user's steps, and for each other cause that has an effect."""

    def at_date(balances: dict[Balance, Floats]) -> Floats:
        return np.column_stack(
            [*(balances[each] for each in (lrc.PV, lrc.RA, lrc.CSM)), *np.zeros((2, len(groups)))]
        )

    rows = {name: np.sum([each[name] for each in periods], axis=0) for name in periods[0]}
    rounding = 1e-11 * max(np.abs(each).max() for each in rows.values())
    rows = {name: np.where(np.abs(each) > rounding, each, 0) for name, each in rows.items()}
    rows = {name: each for name, each in rows.items() if each.any() or name not in OWN_ROWS}
    rows = {"opening": at_date(opening), **rows, "closing": at_date(closing)}
    found = pd.DataFrame(np.hstack(list(rows.values())).reshape(-1, len(COLUMNS)), columns=COLUMNS)
    found.insert(0, "step", list(rows) * len(groups))
    found.insert(4, "total", found[COLUMNS[:3]].sum(axis=1))
    return found.set_index(groups.repeat(len(rows)).rename("group"))


def by_step(by_group: pd.DataFrame) -> pd.DataFrame:
    return by_group.drop(columns="group").groupby("step", sort=False).sum().reset_index()


def joined(earlier: pd.DataFrame, later: pd.DataFrame) -> pd.DataFrame | None:
    """Two periods as one. None if a balance was moved between them."""
    if not np.allclose(
        earlier.iloc[-1, 1:].astype(float), later.iloc[0, 1:].astype(float), atol=1e-3, rtol=1e-9
    ):
        return None
    both = pd.concat([earlier.iloc[:-1], later.iloc[1:]]).groupby("step", sort=False).sum()
    last = [OTHER, *AFTER, "closing"]
    order = [*OWN_ROWS[: -len(last)], *(name for name in both.index if name not in OWN_ROWS), *last]
    return both.loc[[name for name in order if name in both.index]].reset_index()
