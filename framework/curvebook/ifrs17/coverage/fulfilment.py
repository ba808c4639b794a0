"""A period's fulfilment cash flows on each basis, and the finance expense on them that goes to OCI."""

import datetime
from dataclasses import dataclass, replace

import numpy as np

from curvebook.actuarial.arrays import NIL, Floats
from curvebook.actuarial.coverage import amortised
from curvebook.actuarial.dates import month_position
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage.kinds import CASH, Cause, Kind, Kinds
from curvebook.ifrs17.coverage.period import Period
from curvebook.ifrs17.coverage.projection import NO_AMOUNTS, Projection


@dataclass(frozen=True)
class Values:
    """By group and kind, at the end of the period unless said."""

    at_issue: dict[datetime.date, Floats]  # new contracts, at each issue date
    new: Floats  # the sum of those
    due: Floats  # expected to fall due in the period; at locked-in rates, as incurred claims take them over
    left: Floats  # the rest of the old estimate, at current rates
    closing: Floats  # the new estimate, at current rates
    closing_locked: Floats
    revised: Floats  # the new estimate less the rest of the old, at locked-in rates, without `financial`
    financial: Floats  # the part of closing_locked that is due to changes in financial assumptions
    discretionary: Floats
    actual: Floats
    actual_financial: Floats

    @property
    def released(self) -> Floats:
        """What was expected in the period, with the effect on it of financial risk (B96(c))."""
        return self.due + self.actual_financial

    @property
    def size(self) -> Floats:
        """Against which to tell a margin from rounding."""
        return np.asarray(np.abs(self.due).sum(axis=1) + np.abs(self.left).sum(axis=1))


def valued(period: Period) -> Values:
    (due, left), closing, actual = period.expected, period.closing, period.actual
    causes_due, causes = period.causes.split(period.position)
    causes = Projection.joined([causes, closing.only(closing.cause != Cause.OTHER)])
    causes_due = Projection.joined([causes_due, actual])
    at_issue = {day: period.at_current_rates(new, day) for day, new in period.new.items()}
    left_now, closing_now = period.at_current_rates(left), period.at_current_rates(closing)
    closing_locked = closing_now if period.choices.participates else period.at_locked_in_rates(closing)
    left_locked = left_now if period.choices.participates else period.at_locked_in_rates(left)
    financial = period.at_locked_in_rates(causes.only(causes.cause == Cause.FINANCIAL))
    return Values(
        at_issue=at_issue,
        new=sum(at_issue.values(), NO_AMOUNTS.sums(period.count)),
        due=period.at_locked_in_rates(due),
        left=left_now,
        closing=closing_now,
        closing_locked=closing_locked,
        revised=closing_locked - financial - left_locked,
        financial=financial,
        discretionary=period.at_locked_in_rates(causes.only(causes.cause == Cause.DISCRETIONARY)),
        actual=actual.sums(period.count),
        actual_financial=period.at_locked_in_rates(causes_due.only(causes_due.cause == Cause.FINANCIAL)),
    )


def accumulated_oci(period: Period, values: Values, kinds: Kinds) -> Floats:
    """The current value of these amounts, less the value that profit or loss has taken (IFRS 17.B130)."""
    if not period.choices.spreads_finance:
        return np.asarray((values.closing - values.closing_locked)[:, kinds].sum(axis=1))  # B131

    # B132. New contracts and changes in estimates enter at their locked-in rates.
    old = period.at_locked_in_rates(period.opening.projection.split(period.position)[1])
    gap = values.closing - (values.closing_locked - values.financial - old)
    carried, _ = at_level_rate(period, kinds)
    return np.where(values.closing[:, kinds].any(axis=1), gap[:, kinds].sum(axis=1) - carried, 0)


def rate_change(period: Period, values: Values) -> Floats:
    """The part of the finance expense that is not interest at the locked-in rates."""
    opening, choices = period.opening, period.choices
    has_risk = choices.ra_disaggregation and choices.discounts_risk_adjustment
    kinds = (*CASH, *[Kind.RISK_ADJUSTMENT] * has_risk)
    if choices.oci_option and not choices.spreads_finance:
        before = opening.balances[lrc.AOCI]
    else:
        locked = replace(period, date=opening.date, issues=opening.issues).at_locked_in_rates(
            opening.projection
        )
        before = opening.balances[lrc.PV] + opening.balances[lrc.RA] * has_risk - locked[:, kinds].sum(axis=1)
    now = (values.closing - values.closing_locked + values.financial)[:, kinds].sum(axis=1)
    return np.asarray(now + values.actual_financial[:, CASH].sum(axis=1) - before)


def at_level_rate(period: Period, kinds: Kinds) -> tuple[Floats, Floats]:
    """At the rate of IFRS 17.B132(a): the value of the opening amounts still to come, and the growth of 1."""
    opening, start = period.opening, month_position(period.opening.date)
    years, balances = (period.position - start) / 12, opening.balances
    old = opening.projection.of(*kinds)
    flows = old.as_flows(start, period.count)
    terms = np.append(flows.terms, years)
    base = opening.crediting.discount(terms) if opening.crediting and len(old.amount) else np.ones(len(terms))
    if kinds == CASH:
        balance = balances[lrc.PV] - balances[lrc.AOCI] + balances[lrc.AOCI_ON_RISK]
    else:
        balance = balances[lrc.RA] - balances[lrc.AOCI_ON_RISK]
    carried, growth = amortised(flows, balance, base, years, old.due > period.position + NIL)
    period.refuse(np.isnan(growth), "gives no level rate", "Use 'finance_allocation: locked_in'.")
    return carried, growth
