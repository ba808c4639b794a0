"""One period under the premium allocation approach. Reinsurance held has every sign reversed."""

from typing import NamedTuple

import numpy as np

from curvebook.actuarial.arrays import Floats, Mask, ratio
from curvebook.actuarial.coverage import share_provided
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage.earning import Earning
from curvebook.ifrs17.coverage.kinds import EARNED, FULFILMENT, Kind, is_of
from curvebook.ifrs17.coverage.model import MeasurementModel, Outcome
from curvebook.ifrs17.coverage.period import Period
from curvebook.ifrs17.coverage.projection import Projection, cash
from curvebook.ifrs17.coverage.recovery import Losses
from curvebook.ifrs17.lines import Ledger

PREMIUM, ACQUISITION, INVESTMENT = EARNED
UNITS = Kind.COVERAGE_UNITS


class Left(NamedTuple):
    """What a way of earning leaves for later periods, by group."""

    premiums: Floats
    acquisition: Floats
    share: Floats  # of the cover that the period started with or added


def measure(period: Period, ledger: Ledger) -> Outcome:
    choices, count, nil = period.choices, period.count, np.zeros(period.count)
    actual, future = period.actual.sums(count), period.closing.sums(count)
    added = actual + future - period.opening.projection.sums(count)  # to the totals over the whole cover

    # IFRS 17.56: interest, where financing is significant
    interest = ledger[lrc.FINANCE_PL] = _accretion(period) if choices.significant_financing else nil

    # B126: revenue is the expected premiums for the period's cover, without investment components.
    written = -added[:, PREMIUM] - added[:, INVESTMENT]
    unearned = ledger[lrc.UNEARNED.opening] + written + interest
    deferred = ledger[lrc.ACQUISITION.opening] + (
        nil if choices.expenses_acquisition else added[:, ACQUISITION]
    )
    if period.earning:
        left = _left_by_time(period, period.earning, unearned, written)
    else:
        left = _left_by_units(period, unearned, deferred)
    ledger[lrc.REVENUE], ledger[lrc.UNEARNED.closing] = unearned - left.premiums, left.premiums

    # 55(b)(iii) and 59(a): acquisition cash flows are amortised, or expensed when incurred.
    if choices.expenses_acquisition:
        unamortised, to_pay = nil, period.acquisition_payable
        charged = actual[:, ACQUISITION] + to_pay - ledger[lrc.ACQUISITION_PAYABLE.opening]
    else:
        unamortised, to_pay = left.acquisition, future[:, ACQUISITION]
        charged = deferred - unamortised
    ledger[lrc.ACQUISITION_AMORTISED], ledger[lrc.ACQUISITION.closing] = charged, unamortised
    ledger[lrc.ACQUISITION_PAYABLE.closing] = period.acquisition_payable

    # 55: the liability counts only the premiums received, so those still to come are taken off.
    carried = left.premiums - unamortised + future[:, PREMIUM] + future[:, INVESTMENT] + to_pay

    # 57 and 58: the loss component; 70A: the loss-recovery component
    opening_loss = ledger[lrc.LOSS_COMPONENT.opening]
    fulfilment = None if choices.held else _fulfilment_cash_flows(period, future)
    if fulfilment is None:
        recovery = period.loss_recovery(gain=None)
        closing_loss, loss, release = -recovery.closing, -recovery.income, -recovery.released
    else:
        closing_loss, release = loss_component(fulfilment, carried), opening_loss * (1 - left.share)
        loss = closing_loss - opening_loss + release
    ledger[lrc.LOSS], ledger[lrc.LOSS_RELEASE] = loss, release
    ledger[lrc.LOSS_COMPONENT.closing], ledger[lrc.LRC.closing] = closing_loss, carried + closing_loss

    # Groups are tested at the end of the period, so all the loss of one that took new contracts is initial.
    initial = np.maximum(loss, 0) * period.has_new()
    losses = Losses(opening_loss, {period.date: initial}, loss - initial, closing_loss)
    return Outcome(losses, np.zeros(count, dtype=bool), fulfilment)


def _left_by_time(period: Period, earning: Earning, unearned: Floats, written: Floats) -> Left:
    """Each amount has its own span. Interest has none, so it goes with the group's premiums."""
    count, sign = period.count, -1 if period.choices.held else 1

    def premiums(each: Earning) -> Floats:
        return sign * (each.left(PREMIUM, count) - each.left(INVESTMENT, count))

    to_earn, left = premiums(period.opening.earning or Earning()) + written, premiums(earning)
    _refuse_claims_without_cover(period, (left == 0) & (period.closing.sums(count)[:, Kind.CLAIM] != 0))
    share = np.clip(ratio(left, to_earn, otherwise=0), 0, 1)
    return Left(left + (unearned - to_earn) * share, sign * earning.left(ACQUISITION, count), share)


def _left_by_units(period: Period, unearned: Floats, acquisition: Floats) -> Left:
    provided, future = period.units_provided(), period.closing.sums(period.count)
    is_expected = (future[:, Kind.CLAIM] != 0) | (period.has_new() & (provided == 0))
    _refuse_claims_without_cover(period, (future[:, UNITS] == 0) & is_expected)
    share = share_provided(provided, future[:, UNITS])
    return Left(unearned * (1 - share), acquisition - _amortised(period, acquisition, share), 1 - share)


def _refuse_claims_without_cover(period: Period, groups: Mask) -> None:
    period.refuse(groups, "has no cover left to earn", "Check its coverage period or coverage units.")


def _amortised(period: Period, acquisition: Floats, group_share: Floats) -> Floats:
    """New contracts' costs go by their own cover, and the rest by that of the contracts already in force."""

    def share(projection: Projection) -> Floats:
        units = projection.of(UNITS)
        provided, left = (part.sums(period.count)[:, UNITS] for part in units.split(period.position))
        return np.where(
            (provided + left > 0) & (group_share < 1), share_provided(provided, left), group_share
        )

    if not period.new:
        return acquisition * group_share
    costs = [(new.sums(period.count)[:, ACQUISITION], new) for new in period.new.values()]
    costs.append((acquisition - sum(cost for cost, _ in costs), period.opening.projection))
    return np.asarray(np.sum([cost * share(projection) for cost, projection in costs], axis=0))


def _accretion(period: Period) -> Floats:
    """On the opening balance, and on each amount from its date, while cover lasts."""
    opening, actual = period.opening, period.actual
    balances = opening.balances
    carried = balances[lrc.LRC] - balances[lrc.LOSS_COMPONENT] - balances[lrc.ACQUISITION_PAYABLE]
    interest = period.interest(carried, opening.date)
    flows = actual.of(PREMIUM, INVESTMENT) if period.choices.expenses_acquisition else actual.of(*EARNED)
    for position in np.unique(flows.paid).tolist():
        received = -cash(flows.only(flows.paid == position).sums(period.count))
        interest += received * (period.growth(position, received != 0) - 1)
    if period.earning:
        return np.asarray(interest * (opening.has_cover() | period.has_new()))
    return np.asarray(interest * (period.units_provided() + period.closing.sums(period.count)[:, UNITS] > 0))


def loss_component(fulfilment: Floats, carried: Floats) -> Floats:
    """IFRS 17.57 and 58: the excess of the fulfilment cash flows, for each group that is tested."""
    return np.fmax(fulfilment - carried, 0)


def _fulfilment_cash_flows(period: Period, future: Floats) -> Floats:
    """NaN for a group that projects no claims."""
    tested, closing = future[:, Kind.CLAIM] != 0, period.closing
    if period.choices.discounts_claims:
        future = period.at_current_rates(
            closing.only(tested[closing.group] & is_of(closing.kind, FULFILMENT))
        )
    return np.where(tested, cash(future) + future[:, Kind.RISK_ADJUSTMENT], np.nan)


PAA = MeasurementModel(
    name="PAA",
    measure=measure,
    balances=[lrc.LRC, lrc.LOSS_COMPONENT, lrc.UNEARNED, lrc.ACQUISITION, lrc.ACQUISITION_PAYABLE],
    movements=[
        *(*lrc.NET_RECEIPTS.terms, lrc.ACQUISITION_AMORTISED, lrc.LOSS, lrc.LOSS_RELEASE),
        *(lrc.FINANCE_PL, lrc.REVENUE, lrc.SERVICE_EXPENSE, lrc.PROFIT),
    ],
    sums={
        lrc.LRC.closing: lrc.LRC.opening + lrc.CHANGE - lrc.FINANCE_OCI,
        lrc.LOSS_COMPONENT.closing: lrc.LOSS_COMPONENT.opening + lrc.LOSS - lrc.LOSS_RELEASE,
        lrc.SERVICE_EXPENSE: lrc.CLAIMS_PAID + lrc.ACQUISITION_AMORTISED + lrc.LOSS - lrc.LOSS_RELEASE,
        lrc.PROFIT: lrc.RESULT,
    },
    nil={*lrc.COMPONENTS, *lrc.PARTICIPATION, lrc.FINANCE_OCI, lrc.LOSS_FINANCE, lrc.NON_PERFORMANCE},
    keys=[
        "revenue",
        "coverage_months",
        "earning_pattern",
        "acquisition",
        "eligibility",
        "significant_financing",
        "unearned_premium",
    ],
    required_keys=["revenue", "acquisition"],
    kinds=FULFILMENT,
    has_components=False,
    locks_in_at_recognition=False,
    participates=False,
)
