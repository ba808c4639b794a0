"""A close of format 1, as format 2 would have stored it. The files themselves are never rewritten."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import ratio, sum_by
from curvebook.ifrs17 import lic, lrc
from curvebook.ifrs17.coverage.earning import UNSTATED, Earning
from curvebook.ifrs17.coverage.gma import GMA
from curvebook.ifrs17.coverage.kinds import EARNED, FULFILMENT, Kind
from curvebook.ifrs17.coverage.state import CoverageState
from curvebook.ifrs17.lines import NOTHING
from curvebook.ifrs17.statements import (
    ADJUSTMENTS,
    CLAIMS_EXCHANGE_RA,
    EXCHANGE_ON,
    SERVICE_EXPENSE_RA,
    TOTALS,
    column,
    figures,
)
from curvebook.ifrs17.stored import StoredPortfolio

_NO_PREMIUM = 1e-100  # the weight that format 1 gave an issue date without premiums
_LOSS = lrc.LOSS_COMPONENT
# Lines that its totals lacked, from those that they had.
_DERIVED = {
    SERVICE_EXPENSE_RA: lic.RA.closing - lic.RA.opening - lic.RA_FINANCE - CLAIMS_EXCHANGE_RA,
    EXCHANGE_ON[lrc.RA]: lrc.RA.closing - GMA.sums[lrc.RA.closing],
    EXCHANGE_ON[lrc.CSM]: lrc.CSM.closing - GMA.sums[lrc.CSM.closing],
    EXCHANGE_ON[_LOSS]: _LOSS.closing - GMA.sums[_LOSS.closing],
}
_OF_GMA = {
    lrc.EXPECTED_CLAIMS: lrc.REVENUE - GMA.sums[lrc.REVENUE] + lrc.EXPECTED_CLAIMS + lrc.PREMIUM_EXPERIENCE,
    lrc.LOSS_PV: lrc.CHANGE_PV + lrc.CHANGE_RA + lrc.CHANGE_CSM,
    **dict.fromkeys([lrc.PREMIUM_EXPERIENCE, lrc.LOSS_RA, lrc.RECOVERY_CSM], NOTHING),
}


def from_format_1(portfolio: StoredPortfolio) -> StoredPortfolio:
    basis, state, to_date = portfolio.basis, portfolio.coverage, portfolio.coverage_to_date
    basis = basis | {"policy": basis["policy"] | {"interim_estimates": "kept"}}
    if state is None:
        return replace(portfolio, basis=basis)

    is_gma, issues = basis["coverage"]["measurement"] == "GMA", state.issues
    state = replace(
        state, issues=issues.assign(weight=issues["weight"].where(issues["weight"] > _NO_PREMIUM, 0))
    )
    if not (is_gma or basis["coverage"]["earns_by_units"]):
        state = _with_earning(state, -1 if basis["reinsurance_held"] else 1)
    if to_date is not None and is_gma:  # which reported all of a loss under present value
        losses = to_date[["change_pv", "change_ra", "change_csm"]].sum(axis=1)
        to_date = to_date.assign(loss_pv=losses, loss_ra=0.0, recovery_csm=0.0)
    elif to_date is not None:
        to_date = to_date.assign(opening_acquisition_payable=0.0, closing_acquisition_payable=0.0)
    return replace(portfolio, basis=basis, coverage=state, coverage_to_date=to_date)


def totals_from_format_1(totals: pd.DataFrame) -> pd.DataFrame:
    """It made no adjustments. The causes that it did not measure stay unknown, and no table shows them."""
    derived = figures(totals, {column(line): each for line, each in (_DERIVED | _OF_GMA).items()})
    derived.loc[totals["gma"] == 0, list(map(column, _OF_GMA))] = 0.0
    unknown: dict[str, Any] = {name: np.nan for name in TOTALS if name not in totals}
    of_components = np.where(totals["gma"] == 0, 0.0, np.nan)
    unknown |= {
        column(line): of_components
        for line in (lrc.LOSS_RELEASE_RA, *lrc.ONEROUS, *lrc.ONEROUS.values())
        if line.since > 1
    }
    unknown[column(lic.RA_OCI)] = np.where(totals["ra_finance"] * totals["rate_change_oci"] == 0, 0.0, np.nan)
    nil = dict.fromkeys(map(column, [*ADJUSTMENTS, lrc.UNDERLYING_RETURN]), 0.0)
    return totals.assign(**unknown | nil | dict(derived))


def _with_earning(state: CoverageState, sign: int) -> CoverageState:
    """Format 1 earned a group's balances over its coverage units, which had no issue dates."""
    projection = state.projection
    units = projection.of(Kind.COVERAGE_UNITS)
    share = ratio(
        units.amount, sum_by(units.group, units.amount, len(state.groups))[units.group], otherwise=0
    )
    spans = pd.DataFrame({"group": units.group, "issued": UNSTATED, "start": units.due, "end": units.paid})
    unearned = [
        spans.assign(kind=int(kind), amount=sign * share * state.balances[balance][units.group])
        for kind, balance in ((Kind.PREMIUM, lrc.UNEARNED), (Kind.ACQUISITION, lrc.ACQUISITION))
    ]
    owed = projection.of(*EARNED)
    expected = {
        "group": owed.group,
        "issued": UNSTATED,
        "kind": owed.kind.astype(np.intp),
        "start": UNSTATED,
        "end": UNSTATED,
        "paid": owed.paid,
        "amount": sign * np.where(owed.kind == Kind.PREMIUM, -owed.amount, owed.amount),
    }
    cover = spans.groupby(["group", "issued"], as_index=False)[["end"]].max()
    cover = cover.assign(start=UNSTATED, amount=1.0)
    earning = Earning(cover, pd.concat(unearned, ignore_index=True), pd.DataFrame(expected))
    return replace(state, projection=projection.of(*FULFILMENT), earning=earning)
