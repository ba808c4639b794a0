"""One period under the premium allocation approach. Reinsurance held has every sign reversed."""

from typing import NamedTuple

import numpy as np

from curvebook.actuarial.arrays import Floats, Mask, ratio
from curvebook.actuarial.coverage import share_provided
from curvebook.actuarial.dates import month_position
from curvebook.ifrs17.coverage.earning import Earning
from curvebook.ifrs17.coverage.gma import ACQUISITION, INVESTMENT, PREMIUM, RA, UNITS, cash, outgo
from curvebook.ifrs17.coverage.kinds import Kind
from curvebook.ifrs17.coverage.period import Closed, Period
from curvebook.ifrs17.coverage.projection import Projection
from curvebook.ifrs17.coverage.recovery import Losses


class Left(NamedTuple):
    """What a way of earning leaves for later periods, by group."""

    premiums: Floats
    acquisition: Floats
    share: Floats  # of the cover that the period started with or added


def close_period(period: Period) -> Closed:
    """IFRS 17.55 to 59."""
    opening, count, deferred = period.opening.balances, period.count, period.rule.acquisition == "deferred"
    actual, future = period.actual.sums(count), period.closing.sums(count)
    added = actual + future - period.opening.projection.sums(count)  # to the totals over the whole cover
    written = -added[:, PREMIUM] - added[:, INVESTMENT]
    interest = _accretion(period, deferred) if period.rule.significant_financing else np.zeros(count)

    unearned = opening["unearned"] + written + interest
    acquisition = opening["acquisition"] + added[:, ACQUISITION] * deferred
    if period.earning:
        left = _left_by_time(period, period.earning, unearned, written)
    else:
        left = _left_by_units(period, unearned, acquisition)
    unamortised = left.acquisition * deferred
    if deferred:
        amortised, to_pay = acquisition - unamortised, future[:, ACQUISITION]
    else:
        to_pay = period.acquisition_payable
        amortised = actual[:, ACQUISITION] + to_pay - opening["acquisition_payable"]
    carried = left.premiums - unamortised + future[:, PREMIUM] + future[:, INVESTMENT] + to_pay

    if period.held:
        recovery = period.loss_recovery(gain=None)
        loss_component, loss, loss_release = -recovery.closing, -recovery.income, -recovery.released
    else:
        loss_component = _loss_component(period, carried, future)
        loss_release = opening["loss_component"] * (1 - left.share)
        loss = loss_component - opening["loss_component"] + loss_release
    # Groups are tested at the end of the period, so all the loss of one that took new contracts is initial.
    initial = np.maximum(loss, 0) * period.has_new()

    closing = {
        "lrc": carried + loss_component,
        "loss_component": loss_component,
        "unearned": left.premiums,
        "acquisition": unamortised,
        "acquisition_payable": period.acquisition_payable,
    }
    movements = {
        "premiums": -actual[:, PREMIUM],
        "acquisition_paid": actual[:, ACQUISITION],
        "investment_paid": actual[:, INVESTMENT],
        "claims_paid": outgo(actual),
        "acquisition_amortised": amortised,
        "loss": loss,
        "loss_release": loss_release,
        "finance_pl": interest,
        "revenue": unearned - left.premiums,
        "service_expense": outgo(actual) + amortised + loss - loss_release,
    }
    losses = Losses(opening["loss_component"], {period.date: initial}, loss - initial, loss_component)
    return Closed(closing, movements, losses, np.zeros(count, dtype=bool))


def _left_by_time(period: Period, earning: Earning, unearned: Floats, written: Floats) -> Left:
    """Each amount has its own span. Interest has none, so it goes with the group's premiums."""
    count, sign = period.count, -1 if period.held else 1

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
    if groups.any():
        raise period.refuse(
            groups, "has no cover left to earn", "Check its coverage period or coverage units."
        )


def _amortised(period: Period, acquisition: Floats, group_share: Floats) -> Floats:
    """New contracts' costs go by their own cover, and the rest by that of the contracts already in force."""

    def share(projection: Projection) -> Floats:
        units = projection.only(projection.kind == UNITS)
        provided, left = (part.sums(period.count)[:, UNITS] for part in units.split(period.position))
        return np.where(
            (provided + left > 0) & (group_share < 1), share_provided(provided, left), group_share
        )

    if not period.new:
        return acquisition * group_share
    costs = [(new.sums(period.count)[:, ACQUISITION], new) for new in period.new.values()]
    costs.append((acquisition - sum(cost for cost, _ in costs), period.opening.projection))
    return np.asarray(np.sum([cost * share(projection) for cost, projection in costs], axis=0))


def _accretion(period: Period, deferred: bool) -> Floats:
    """On the opening balance, and on each amount from its date, while cover lasts."""
    opening, actual = period.opening, period.actual
    balances = opening.balances
    carried = balances["lrc"] - balances["loss_component"] - balances["acquisition_payable"]
    interest = carried * (period.growth(month_position(opening.date), carried != 0) - 1)
    flows = actual.only(np.isin(actual.kind, [PREMIUM, INVESTMENT, *[ACQUISITION] * deferred]))
    for position in np.unique(flows.paid).tolist():
        received = -cash(flows.only(flows.paid == position).sums(period.count))
        interest += received * (period.growth(position, received != 0) - 1)
    if period.earning:
        return np.asarray(interest * (opening.has_cover() | period.has_new()))
    return np.asarray(interest * (period.units_provided() + period.closing.sums(period.count)[:, UNITS] > 0))


def _loss_component(period: Period, carried: Floats, future: Floats) -> Floats:
    """The excess of the fulfilment cash flows, for each group that projects its claims (IFRS 17.57)."""
    tested, closing = future[:, Kind.CLAIM] != 0, period.closing
    if period.discounts_claims:
        future = period.at_current_rates(closing.only(tested[closing.group] & (closing.kind < UNITS)))
    return np.asarray(np.maximum(cash(future) + future[:, RA] - carried, 0) * tested)
