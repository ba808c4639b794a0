"""One period under the general measurement approach. Reinsurance held has every sign reversed."""

import numpy as np

from curvebook.actuarial.arrays import Floats, among
from curvebook.actuarial.coverage import allocate_loss
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage import margin
from curvebook.ifrs17.coverage.fulfilment import Values, accumulated_oci, at_level_rate, rate_change, valued
from curvebook.ifrs17.coverage.kinds import CASH, OF_PARTICIPATION, Kind
from curvebook.ifrs17.coverage.model import MeasurementModel, Outcome
from curvebook.ifrs17.coverage.period import Period
from curvebook.ifrs17.coverage.projection import NO_AMOUNTS, Projection, cash, outgo
from curvebook.ifrs17.lines import Ledger

RISK = Kind.RISK_ADJUSTMENT


def measure(period: Period, ledger: Ledger) -> Outcome:
    values = valued(period)
    _cash_flows(period, values, ledger)
    accretion = _risk_adjustment(period, values, ledger)
    if period.choices.held:
        csm, outcome = _csm_of_reinsurance(period, values, ledger)
    else:
        csm, outcome = _csm(period, values, ledger, accretion)
    margin.release(period, values, ledger, csm)
    margin.for_disclosure(values, ledger)
    _other_comprehensive_income(period, values, ledger)
    ledger[lrc.RATE_CHANGE] = rate_change(period, values)
    return outcome


def _cash_flows(period: Period, values: Values, ledger: Ledger) -> None:
    """IFRS 17.B96: the changes that relate to future service, at the locked-in rates."""
    experience = values.actual - values.released
    credit = _change_in_credit(period, values)

    # (a) Experience on premiums, unless it is for current service, and on acquisition cash flows
    earned = -experience[:, Kind.PREMIUM] * period.choices.current_share
    on_premiums = experience[:, Kind.PREMIUM] + earned + experience[:, Kind.ACQUISITION]
    # (b) Changes in estimates, other than for financial risk (B97(a)) or a reinsurer's credit (67)
    on_estimates = cash(values.revised) - credit
    # (c) Investment components that became payable, less those expected to
    on_investment = experience[:, Kind.INVESTMENT_COMPONENT]
    ledger[lrc.CHANGE_PV] = on_premiums + on_estimates + on_investment

    ledger[lrc.NEW_PV], ledger[lrc.PV.closing] = cash(values.new), cash(values.closing)
    ledger[lrc.OUTGO_PV.closing] = outgo(values.closing)
    ledger[lrc.PREMIUM_EXPERIENCE], ledger[lrc.NON_PERFORMANCE] = earned, credit
    ledger[lrc.DISCRETIONARY] = cash(values.discretionary)
    ledger[lrc.EXPECTED_CLAIMS] = outgo(values.released)
    # 87: the rest of the change in present value is the effect of time and of financial risk.
    start = ledger[lrc.PV.opening] + ledger[lrc.NEW_PV]
    ledger[lrc.INTEREST_PV] = ledger[lrc.PV.closing] + cash(values.released) - start - on_estimates - credit


def _change_in_credit(period: Period, values: Values) -> Floats:
    """IFRS 17.67. New contracts are first measured with the closing risk of non-performance."""
    before = np.where(
        period.opening.is_live(), period.opening.balances[lrc.DEFAULT_SHARE], period.non_performance
    )
    change = 1 - (1 - before) / (1 - period.non_performance)
    if not change.any():
        return np.zeros(period.count)
    new = Projection.joined(list(period.new.values())).split(period.position)[1]
    return np.asarray(change * (values.closing_locked - period.at_locked_in_rates(new))[:, Kind.CLAIM])


def _risk_adjustment(period: Period, values: Values, ledger: Ledger) -> Floats:
    """IFRS 17.B96(d), and 81 where its change is disaggregated. Returns its accretion."""
    choices, opening, new = period.choices, ledger[lrc.RA.opening], values.new[:, RISK]
    left, closing = values.left[:, RISK], values.closing[:, RISK]
    if not choices.ra_disaggregation:
        change, accretion = closing - left, np.zeros(period.count)
    elif not choices.discounts_risk_adjustment:
        change, accretion = closing - left, _accretion_of_listed_risk(period, values, opening)
    else:
        change, accretion = values.revised[:, RISK], values.due[:, RISK] + left - (opening + new)
    release = opening + new + accretion - left

    ledger[lrc.NEW_RA], ledger[lrc.CHANGE_RA], ledger[lrc.RA_RELEASE] = new, change, release
    ledger[lrc.INTEREST_RA] = closing - (opening + new) - change + release
    ledger[lrc.RA.closing] = closing
    return accretion


def _accretion_of_listed_risk(period: Period, values: Values, opening: Floats) -> Floats:
    if period.choices.spreads_finance:  # B132(b)
        on_opening = opening * (at_level_rate(period, CASH)[1] - 1)
    else:
        on_opening = period.interest(opening, period.opening.date)
    return sum((period.interest(new[:, RISK], day) for day, new in values.at_issue.items()), on_opening)


def _csm(period: Period, values: Values, ledger: Ledger, accretion: Floats) -> tuple[Floats, Outcome]:
    """IFRS 17.44: the CSM of contracts issued, before its release in (e). The statements add (d)."""
    opening, nil = ledger[lrc.CSM.opening], np.zeros(period.count)
    interest = period.interest(opening, period.opening.date)

    # (a) New contracts. What the CSM does not take of their margin is a loss (47).
    added = margin.netted_in_group(period, values, opening + interest)
    new = ledger[lrc.NEW_CSM] = sum(added.values(), nil)
    loss = ledger[lrc.LOSS_COMPONENT.opening] + new - sum(margin.at_issue(values).values(), nil)
    loss += _run_off_of_loss(values, ledger, loss, accretion)

    # (b) Interest at the locked-in rates
    interest = sum((period.interest(amounts, day) for day, amounts in added.items()), interest)
    ledger[lrc.INTEREST_CSM] = interest

    # (c) Changes for future service, except as far as they (i) give a loss or (ii) reverse one
    change = ledger[lrc.CHANGE_PV] + ledger[lrc.CHANGE_RA]
    csm = margin.adjusted(values, ledger, opening + new + interest - change, loss)
    return csm, margin.outcome(values, ledger, added)


def _run_off_of_loss(values: Values, ledger: Ledger, loss: Floats, accretion: Floats) -> Floats:
    """IFRS 17.50(a) and 51: the loss component's share of the finance expense, less that of the release."""
    at_start = ledger[lrc.OUTGO_PV.opening] + outgo(values.new)
    base = at_start + ledger[lrc.RA.opening] + ledger[lrc.NEW_RA]
    finance = outgo(values.due) + outgo(values.left) - at_start + accretion
    released = outgo(values.due) + ledger[lrc.RA_RELEASE]
    ledger[lrc.LOSS_FINANCE], ledger[lrc.LOSS_RELEASE] = allocate_loss(loss, base, finance, released)
    return ledger[lrc.LOSS_FINANCE] - ledger[lrc.LOSS_RELEASE]


def _csm_of_reinsurance(period: Period, values: Values, ledger: Ledger) -> tuple[Floats, Outcome]:
    """IFRS 17.66: the CSM of reinsurance held, before its release in (e). It may have either sign."""
    opening, nil, margins = ledger[lrc.CSM.opening], np.zeros(period.count), margin.at_issue(values)
    change = ledger[lrc.CHANGE_PV] + ledger[lrc.CHANGE_RA]
    recovery = period.loss_recovery(gain=-change)

    # (a) New treaties, (b) interest, (ba) income on onerous underlying contracts and (bb) its reversal
    new, interest = nil, period.interest(opening, period.opening.date)
    recovered = -recovery.catch_up - recovery.reversed
    for day in sorted({*margins, *recovery.initial}):
        added = margins.get(day, nil) - recovery.initial.get(day, nil)
        is_new = among(period.new.get(day, NO_AMOUNTS).group, period.count)
        new, recovered = new + added * is_new, recovered + added * ~is_new
        interest = interest + period.interest(added, day)
    ledger[lrc.NEW_CSM], ledger[lrc.INTEREST_CSM], ledger[lrc.RECOVERY_CSM] = new, interest, recovered

    # (c) Changes for future service, unless they follow underlying changes that adjust no CSM
    csm = opening + new + recovered + interest - change - recovery.own_change
    margin.change_outside_csm(ledger, -recovery.own_change)

    # 66B: the loss-recovery component
    ledger[lrc.LOSS_COMPONENT.closing], ledger[lrc.LOSS_RELEASE] = -recovery.closing, -recovery.released
    ledger[lrc.LOSS_FINANCE] = nil
    return csm, Outcome(margin.losses(values, ledger, {}), np.zeros(period.count, dtype=bool))


def _other_comprehensive_income(period: Period, values: Values, ledger: Ledger) -> None:
    """IFRS 17.88(b). A disaggregated risk adjustment is allocated as the cash flows are (B132(b))."""
    choices, on_cash, on_risk = period.choices, np.zeros(period.count), np.zeros(period.count)
    if choices.oci_option:
        on_cash = accumulated_oci(period, values, CASH)
        if choices.ra_disaggregation and choices.discounts_risk_adjustment:
            on_risk = accumulated_oci(period, values, (RISK,))
    ledger[lrc.AOCI.closing], ledger[lrc.AOCI_ON_RISK.closing] = on_cash + on_risk, on_risk
    risk_oci = lrc.AOCI_ON_RISK.closing - lrc.AOCI_ON_RISK.opening
    ledger[lrc.INTEREST_PV_PL] = ledger.total(lrc.INTEREST_PV - lrc.FINANCE_OCI + risk_oci)


_EARNED = lrc.EXPECTED_CLAIMS + lrc.RA_RELEASE + lrc.CSM_RELEASE  # B124
_CHARGED = lrc.CLAIMS_PAID + lrc.ACQUISITION_AMORTISED + lrc.LOSS + lrc.NON_PERFORMANCE
_LOSS_COMPONENT = lrc.LOSS_COMPONENT.opening + lrc.LOSS + lrc.LOSS_FINANCE - lrc.LOSS_RELEASE
_CSM = lrc.CSM.opening + lrc.NEW_CSM + lrc.INTEREST_CSM + lrc.CHANGE_CSM - lrc.CSM_RELEASE

GMA = MeasurementModel(
    name="GMA",
    measure=measure,
    balances=[lrc.LRC, lrc.PV, lrc.RA, lrc.CSM, lrc.LOSS_COMPONENT, lrc.AOCI],
    movements=[
        *(lrc.NEW_PV, lrc.CHANGE_PV, lrc.DISCRETIONARY, lrc.INTEREST_PV, lrc.EXPECTED_CLAIMS),
        *(lrc.PREMIUM_EXPERIENCE, lrc.NON_PERFORMANCE, *lrc.NET_RECEIPTS.terms),
        *(lrc.NEW_RA, lrc.CHANGE_RA, lrc.INTEREST_RA, lrc.RA_RELEASE),
        *(lrc.NEW_CSM, lrc.CHANGE_CSM, lrc.INTEREST_CSM, lrc.CSM_RELEASE, lrc.ACQUISITION_AMORTISED),
        *(lrc.LOSS, lrc.LOSS_FINANCE, lrc.LOSS_RELEASE, lrc.FINANCE_OCI, lrc.FINANCE_PL, lrc.INTEREST_PV_PL),
        *(lrc.REVENUE, lrc.SERVICE_EXPENSE, lrc.LOSS_RA, lrc.LOSS_PV, lrc.RECOVERY_CSM, lrc.PROFIT),
        *(lrc.RATE_CHANGE, lrc.LOSS_RELEASE_RA, lrc.NEW_OUTFLOWS, lrc.NEW_ACQUISITION, lrc.NEW_PREMIUMS),
        *lrc.ONEROUS.values(),
    ],
    sums={
        lrc.LRC.opening: lrc.PV.opening + lrc.RA.opening + lrc.CSM.opening,
        lrc.LRC.closing: lrc.PV.closing + lrc.RA.closing + lrc.CSM.closing,
        lrc.RA.closing: lrc.RA.opening + lrc.NEW_RA + lrc.INTEREST_RA + lrc.CHANGE_RA - lrc.RA_RELEASE,
        lrc.CSM.closing: _CSM,
        lrc.LOSS_COMPONENT.closing: _LOSS_COMPONENT,
        lrc.CHANGE_CSM: lrc.LOSS_PV + lrc.LOSS_RA - lrc.CHANGE_PV - lrc.CHANGE_RA + lrc.RECOVERY_CSM,
        lrc.LOSS: lrc.NEW_PV + lrc.NEW_RA + lrc.NEW_CSM + lrc.CHANGE_PV + lrc.CHANGE_RA + lrc.CHANGE_CSM,
        lrc.REVENUE: _EARNED + lrc.ACQUISITION_AMORTISED + lrc.PREMIUM_EXPERIENCE - lrc.LOSS_RELEASE,
        lrc.SERVICE_EXPENSE: _CHARGED - lrc.LOSS_RELEASE,
        lrc.FINANCE_OCI: lrc.AOCI.closing - lrc.AOCI.opening,
        lrc.FINANCE_PL: lrc.INTEREST_PV + lrc.INTEREST_RA + lrc.INTEREST_CSM - lrc.FINANCE_OCI,
        lrc.PROFIT: lrc.RESULT,
    },
    nil={lrc.UNEARNED.closing, lrc.ACQUISITION_PAYABLE.closing, *lrc.PARTICIPATION},
    keys=[
        "discount_coverage_units",
        "premium_experience",
        "varies_with_assets",
        "finance_allocation",
        "steps",
    ],
    required_keys=["risk_adjustment", "discount_coverage_units"],
    kinds=tuple(kind for kind in Kind if kind not in OF_PARTICIPATION),
    has_components=True,
    locks_in_at_recognition=True,
    participates=False,
)
