"""One period under the general measurement approach. Reinsurance held has every sign reversed."""

import datetime
from dataclasses import dataclass

import numpy as np

from curvebook.actuarial.arrays import NIL, Floats, among, ratio
from curvebook.actuarial.coverage import allocate_loss, amortised, share_provided, split_margin
from curvebook.actuarial.dates import month_position
from curvebook.ifrs17.coverage.kinds import Cause, Kind
from curvebook.ifrs17.coverage.period import CSM, Closed, Period
from curvebook.ifrs17.coverage.projection import CASH, OUTGO, Projection
from curvebook.ifrs17.coverage.recovery import Losses, Recovery
from curvebook.rules.liabilities.coverage.rule import ListedAmounts

PREMIUM, ACQUISITION, INVESTMENT = Kind.PREMIUM, Kind.ACQUISITION, Kind.INVESTMENT_COMPONENT
RA, UNITS = Kind.RISK_ADJUSTMENT, Kind.COVERAGE_UNITS
RISK = slice(RA, RA + 1)
Amounts = dict[str, Floats]
ByDate = dict[datetime.date, Floats]


def cash(values: Floats) -> Floats:
    return np.asarray(values[:, CASH].sum(axis=1))


def outgo(values: Floats) -> Floats:
    return np.asarray(values[:, OUTGO].sum(axis=1))


@dataclass(frozen=True)
class Values:
    """By group and kind, at the end of the period unless said."""

    new: Floats  # at their issue dates
    due: Floats  # expected to fall due in the period; at locked-in rates, as incurred claims take them over
    left: Floats  # the rest of the old estimate
    left_locked: Floats
    closing: Floats
    closing_locked: Floats
    financial: Floats  # the part of closing_locked that is due to changes in financial assumptions
    discretionary: Floats
    actual: Floats
    actual_financial: Floats


def close_period(period: Period) -> Closed:
    opening, count = period.opening.balances, period.count
    at_issue = {day: period.at_current_rates(new, day) for day, new in period.new.items()}
    v = _values(period, sum(at_issue.values(), period.actual.sums(count) * 0))
    m = _cash_flow_movements(period, v)
    m |= _risk_adjustment(period, v)
    size = np.abs(v.due).sum(axis=1) + np.abs(v.left).sum(axis=1)
    change, nil = m["change_pv"] + m["change_ra"], np.zeros(count)

    margins = {day: -cash(values) - values[:, RA] for day, values in at_issue.items()}
    growth = {day: period.growth(month_position(day), margin != 0) for day, margin in margins.items()}
    interest = opening["csm"] * (period.growth(month_position(period.opening.date), opening["csm"] != 0) - 1)
    if period.held:
        recovery = period.loss_recovery(gain=-change)
        new_csm, recovery_csm, interest_on_new = _recognize_held(period, margins, recovery)
        interest += interest_on_new
        csm = opening["csm"] + new_csm + recovery_csm + interest - change - recovery.own_change
        loss_component, loss_finance, loss_release = -recovery.closing, nil, -recovery.released
        later, initial, is_mixed = -recovery.own_change, {}, nil != 0
    else:
        to_csm = _recognize(period, margins, growth, opening["csm"] + interest, size)
        new_csm, recovery_csm = sum(to_csm.values(), nil), nil
        interest += sum(to_csm[day] * (growth[day] - 1) for day in margins)
        initial = {day: np.maximum(to_csm[day] - margins[day], 0) for day in margins}
        lowest, highest = (extreme([nil, *margins.values()], axis=0) for extreme in (np.min, np.max))
        is_mixed = (split_margin(lowest, size)[1] > 0) & ((opening["csm"] > 0) | (highest > 0))
        before = opening["loss_component"] + new_csm - sum(margins.values(), nil)
        base = opening["outgo"] + opening["ra"] + outgo(v.new) + v.new[:, RA]
        on_base = outgo(v.due) + outgo(v.left) - opening["outgo"] - outgo(v.new) + m["ra_accretion"]
        loss_finance, loss_release = allocate_loss(before, base, on_base, outgo(v.due) + m["ra_release"])
        rolled = before + loss_finance - loss_release
        csm, loss_component = split_margin(opening["csm"] + new_csm + interest - change - rolled, size)
        later, ended = loss_component - rolled, ~v.closing.any(axis=1)
        loss_release, loss_component = loss_release + loss_component * ended, loss_component * ~ended

    share = _share_released(period, v, csm)
    acquisition = opening["acquisition"] + _acquisition_added(period, v)
    on_cash, on_risk = _accumulated_oci(period, v)
    closing = {
        "pv": cash(v.closing),
        "ra": v.closing[:, RA],
        "csm": csm * (1 - share),
        "loss_component": loss_component,
        "aoci": on_cash + on_risk,
        "aoci_on_risk": on_risk,
        "outgo": outgo(v.closing),
        "acquisition": acquisition * (1 - share),
    }
    closing["lrc"] = closing["pv"] + closing["ra"] + closing["csm"]
    m |= {
        "new_csm": new_csm,
        "change_csm": csm - opening["csm"] - new_csm - interest,
        "interest_csm": interest,
        "csm_release": csm * share,
        "acquisition_amortised": acquisition * share,
        "loss": loss_component - opening["loss_component"] - loss_finance + loss_release,
        "loss_finance": loss_finance,
        "loss_release": loss_release,
        "finance_oci": closing["aoci"] - opening["aoci"],
    }
    m["finance_pl"] = m["interest_pv"] + m["interest_ra"] + interest - m["finance_oci"]
    m["interest_pv_pl"] = m["interest_pv"] - m["finance_oci"] + on_risk - opening["aoci_on_risk"]
    earned = ["expected_claims", "ra_release", "csm_release", "acquisition_amortised", "premium_experience"]
    m["revenue"] = np.sum([m[name] for name in earned], axis=0) - loss_release
    charged = ["claims_paid", "acquisition_amortised", "loss", "non_performance"]
    m["service_expense"] = np.sum([m[name] for name in charged], axis=0) - loss_release
    # What does not adjust the CSM is taken from each part of the change in proportion (IFRS 17.104(a)).
    m["loss_ra"] = m["change_ra"] * np.clip(ratio(later, change, otherwise=0), 0, 1)
    m["loss_pv"], m["recovery_csm"] = later - m["loss_ra"], recovery_csm
    del m["ra_accretion"]

    on_claims = (v.closing_locked - v.financial - v.left_locked)[:, Kind.CLAIM]
    on_claims *= 1 + ratio(v.closing[:, RA], outgo(v.closing), otherwise=0)
    since = m["loss"] - sum(initial.values(), nil)
    losses = Losses(opening["loss_component"], initial, since, loss_component, on_claims)
    return Closed(closing, m, losses, is_mixed)


def _values(period: Period, new: Floats) -> Values:
    (due, left), closing, actual = period.expected, period.closing, period.actual
    causes_due, causes = period.earlier_causes.split(period.position)
    causes = Projection.joined([causes, closing.only(closing.cause != Cause.OTHER)])
    causes_due = Projection.joined([causes_due, actual.only(actual.cause != Cause.OTHER)])
    return Values(
        new=new,
        due=period.at_locked_in_rates(due),
        left=period.at_current_rates(left),
        left_locked=period.at_locked_in_rates(left),
        closing=period.at_current_rates(closing),
        closing_locked=period.at_locked_in_rates(closing),
        financial=period.at_locked_in_rates(causes.only(causes.cause == Cause.FINANCIAL)),
        discretionary=period.at_locked_in_rates(causes.only(causes.cause == Cause.DISCRETIONARY)),
        actual=actual.sums(period.count),
        actual_financial=period.at_locked_in_rates(causes_due.only(causes_due.cause == Cause.FINANCIAL)),
    )


def _cash_flow_movements(period: Period, v: Values) -> Amounts:
    """Changes for future service are measured at locked-in rates (B96); what is left is finance."""
    opening = period.opening.balances
    experience = v.actual - v.actual_financial - v.due
    earned = -experience[:, PREMIUM] * (period.rule.premium_experience == "current_service")
    # A change in the reinsurer's credit does not adjust the CSM (IFRS 17.67).
    kept_before = 1 - np.where(period.opening.is_live(), opening["non_performance"], period.non_performance)
    credit = 1 - kept_before / (1 - period.non_performance)
    if credit.any():
        new = Projection.joined(list(period.new.values())).split(period.position)[1]
        credit *= (v.closing_locked - period.at_locked_in_rates(new))[:, Kind.CLAIM]
    estimates = cash(v.closing_locked - v.financial - v.left_locked) - credit
    change = estimates + experience[:, [PREMIUM, ACQUISITION, INVESTMENT]].sum(axis=1) + earned
    financial_claims = outgo(v.actual_financial)
    released = cash(v.due) + v.actual_financial[:, CASH].sum(axis=1)
    return {
        "new_pv": cash(v.new),
        "change_pv": change,
        "discretionary": cash(v.discretionary),
        "interest_pv": cash(v.closing) + released - opening["pv"] - cash(v.new) - estimates - credit,
        "expected_claims": outgo(v.due) + financial_claims,
        "premium_experience": earned,
        "non_performance": credit,
        "premiums": -v.actual[:, PREMIUM],
        "acquisition_paid": v.actual[:, ACQUISITION],
        "investment_paid": v.actual[:, INVESTMENT],
        "claims_paid": outgo(v.actual),
    }


def _risk_adjustment(period: Period, v: Values) -> Amounts:
    start = period.opening.balances["ra"] + v.new[:, RA]
    change, accretion = v.closing[:, RA] - v.left[:, RA], np.zeros(period.count)
    if period.policy.ra_disaggregation and isinstance(period.rule.risk_adjustment, ListedAmounts):
        opening = period.opening.balances["ra"]
        if period.rule.spreads_finance(period.policy):
            accretion = opening * (_level_allocation(period, CASH)[1] - 1)
        else:
            accretion = opening * (period.growth(month_position(period.opening.date), opening != 0) - 1)
        for day, projection in period.new.items():
            new = projection.sums(period.count)[:, RA]
            accretion += new * (period.growth(month_position(day), new != 0) - 1)
    elif period.policy.ra_disaggregation:
        accretion = v.due[:, RA] + v.left[:, RA] - start
        change = (v.closing_locked - v.financial - v.left_locked)[:, RA]
    release = start + accretion - v.left[:, RA]
    return {
        "new_ra": v.new[:, RA],
        "change_ra": change,
        "interest_ra": v.closing[:, RA] - start - change + release,
        "ra_release": release,
        "ra_accretion": accretion,
    }


def _recognize(period: Period, margins: ByDate, growth: ByDate, csm: Floats, size: Floats) -> ByDate:
    """What the contracts of each issue date add to the CSM, or take from it (IFRS 17.38, 44(a) and 47).

    A group has a CSM or a loss, so new contracts are netted against either. `csm` is with its interest.
    """
    parts = {day: split_margin(margin, size) for day, margin in margins.items()}
    nil, loss_component = np.zeros(period.count), period.opening.balances["loss_component"]
    gains, losses = (sum((part[side] for part in parts.values()), nil) for side in (0, 1))
    grown_gains, grown_losses = (
        sum((parts[day][side] * growth[day] for day in parts), nil) for side in (0, 1)
    )
    is_onerous = loss_component > 0
    kept = np.where(is_onerous, np.maximum(1 - ratio(loss_component + losses, gains, otherwise=1), 0), 1)
    absorbed = np.where(is_onerous, 0, np.minimum(ratio(csm + grown_gains, grown_losses, otherwise=1), 1))
    return {day: gain * kept - loss * absorbed for day, (gain, loss) in parts.items()}


def _recognize_held(period: Period, margins: ByDate, recovery: Recovery) -> tuple[Floats, Floats, Floats]:
    """The CSM of new treaties (IFRS 17.65), later recoveries (66(ba) and (bb)), and their interest."""
    new, interest, later = (
        np.zeros(period.count),
        np.zeros(period.count),
        -recovery.catch_up - recovery.reversed,
    )
    for day in sorted({*margins, *recovery.initial}):
        added = margins.get(day, 0) - recovery.initial.get(day, np.zeros(period.count))
        is_new = among(period.new[day].group, period.count) if day in period.new else False
        new, later = new + np.where(is_new, added, 0), later + np.where(is_new, 0, added)
        interest += added * (period.growth(month_position(day), added != 0) - 1)
    return new, later, interest


def _share_released(period: Period, v: Values, csm: Floats) -> Floats:
    provided, remaining = period.units_provided(), v.closing[:, UNITS]
    if period.rule.discount_coverage_units:
        units = period.closing.only(period.closing.kind == UNITS)
        remaining = units.sums(period.count, period.locked_factors(units, CSM))[:, UNITS]
    serviced = v.closing[:, [Kind.EXPENSE, INVESTMENT]].any(axis=1)
    covered = (v.closing[:, Kind.CLAIM] != 0) | (serviced & (csm != 0))
    has_margin = (period.opening.balances["csm"] != 0) | (v.new.any(axis=1) & (csm != 0))
    if (missing := (remaining == 0) & (covered | (has_margin & (provided == 0)))).any():
        raise period.refuse(
            missing, "has no coverage units", "Add rows of type coverage_units for the cover to come."
        )
    return share_provided(provided, remaining)


def _acquisition_added(period: Period, v: Values) -> Floats:
    """The change in the total paid and to be paid, which is recovered through revenue (B125)."""
    before, after = (
        each.only(each.kind == ACQUISITION) for each in (period.opening.projection, period.closing)
    )
    return v.actual[:, ACQUISITION] + (after.sums(period.count) - before.sums(period.count))[:, ACQUISITION]


def _accumulated_oci(period: Period, v: Values) -> tuple[Floats, Floats]:
    """On the cash flows, and on the risk adjustment, which takes the same allocation (IFRS 17.B132(b))."""
    policy, nil = period.policy, np.zeros(period.count)
    if not policy.oci_option:
        return nil, nil
    on_risk = policy.ra_disaggregation and not isinstance(period.rule.risk_adjustment, ListedAmounts)
    if not period.rule.spreads_finance(policy):
        return cash(v.closing - v.closing_locked), (v.closing - v.closing_locked)[:, RA] * on_risk

    # New contracts and changes in estimates enter at their locked-in rates.
    old = period.at_locked_in_rates(period.opening.projection.split(period.position)[1])
    gap = v.closing - (v.closing_locked - v.financial - old)

    def on(kinds: slice) -> Floats:
        carried = _level_allocation(period, kinds)[0]
        return np.where(v.closing[:, kinds].any(axis=1), gap[:, kinds].sum(axis=1) - carried, 0)

    return on(CASH), on(RISK) if on_risk else nil


def _level_allocation(period: Period, kinds: slice) -> tuple[Floats, Floats]:
    """At the level rate of B132(a): the value of the opening amounts still to come, and the growth of 1."""
    opening, start = period.opening, month_position(period.opening.date)
    years, balances = (period.position - start) / 12, opening.balances
    old = opening.projection.only(np.isin(opening.projection.kind, list(Kind)[kinds]))
    flows = old.as_flows(start, period.count)
    terms = np.append(flows.terms, years)
    base = opening.crediting.discount(terms) if opening.crediting and len(old.amount) else np.ones(len(terms))
    if kinds == RISK:
        balance = balances["ra"] - balances["aoci_on_risk"]
    else:
        balance = balances["pv"] - balances["aoci"] + balances["aoci_on_risk"]
    carried, growth = amortised(flows, balance, base, years, old.due > period.position + NIL)
    if np.isnan(growth).any():
        raise period.refuse(np.isnan(growth), "gives no level rate", "Use 'finance_allocation: locked_in'.")
    return carried, growth
