"""The close of one portfolio's remaining coverage: from first recognition, or a stored close, to today."""

import copy
import datetime
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Mask, among, sum_by
from curvebook.errors import Problems, some
from curvebook.ifrs17.coverage import gma, paa
from curvebook.ifrs17.coverage.earning import Earning
from curvebook.ifrs17.coverage.history import History
from curvebook.ifrs17.coverage.kinds import Kind
from curvebook.ifrs17.coverage.period import CASH_FLOWS, CSM, Closed, Period, since_year_start, year_so_far
from curvebook.ifrs17.coverage.state import CoverageState, YearSoFar
from curvebook.ifrs17.locks import OWN_CURVE, GroupCurves
from curvebook.inputs.coverage import read_coverage
from curvebook.rules.core.base import Inputs, Need
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.liabilities.coverage import omissions, permitted, screening
from curvebook.rules.liabilities.coverage.covers import covered_losses
from curvebook.rules.liabilities.coverage.estimates import Estimates
from curvebook.rules.liabilities.coverage.rule import CreditingRate, RemainingCoverage
from curvebook.rules.liabilities.coverage.schedule import PeriodRows, schedule, updated
from curvebook.rules.liabilities.reinsurance import ReinsuranceHeld
from curvebook.rules.liabilities.year_to_date import find_year_start_missing
from curvebook.rules.settings.policy import Policy
from curvebook.ruleset.model import references_in
from curvebook.ruleset.values import Ref

_BROUGHT_FORWARD = {
    "csm": Kind.CSM,
    "loss_component": Kind.LOSS_COMPONENT,
    "acquisition": Kind.UNAMORTISED_ACQUISITION,
}


@dataclass
class CoverageClose:
    at: Inputs
    policy: Policy
    rule: RemainingCoverage
    held: ReinsuranceHeld | None
    has_claims: bool  # the portfolio measures its incurred claims apart
    discounts_claims: bool
    stored: CoverageState | None

    def __post_init__(self) -> None:
        rule, data = self.rule, self.rule.cash_flows
        Problems(rule.against(self.policy, bool(self.held))).raise_any()
        self.is_gma = self.policy.measurement == "GMA"
        rows = read_coverage(data.data, self.at.files, data.headers(data.columns))
        self.at.readings.append(rows.file.table.reading("remaining coverage", [rows.file.need("amount")]))
        self.schedule = schedule(rows, self.stored, self.at.opening_date, self.at.valuation, self.policy)
        self.estimates = Estimates(self.at, rule, self.schedule, bool(self.held))
        if self.stored and self.policy.revises_interims and not self.stored.so_far:
            find_year_start_missing(self.at)
        if self.at.valuation.opening and self.stored is None:
            self.at.find(
                "The stored close has no remaining coverage for this "
                "portfolio, so its opening is recalculated."
            )
        screening.screen(self.schedule, rule, self.is_gma, self.has_claims, self.at)
        is_discounted = self.has_claims and self.discounts_claims
        permitted.screen_rates(self.schedule, rule, self.policy, is_discounted, self.at)

    def seen_from(self, at: Inputs) -> "CoverageClose":
        """The same rows, to be measured on a scenario's curves."""
        close = copy.copy(self)
        close.at = at
        return close

    @property
    def _lock_curves(self) -> dict[str, Ref[BuiltCurve]]:
        if not (self.is_gma or self.rule.significant_financing):
            return {}
        assets = self.rule.varies_with_assets
        return {CASH_FLOWS: self.rule.curve} | ({CSM: assets.csm_curve} if assets else {})

    @property
    def _crediting_curve(self) -> Ref[BuiltCurve] | None:
        method = self.rule.finance_allocation
        return method.curve if isinstance(method, CreditingRate) and self.policy.oci_option else None

    def needs(self) -> Iterator[Need]:
        name, rows = self.at.node.rule, self.schedule.rows
        figures = [ref for ref in references_in([self.rule, self.held]) if ref.section == "parameters"]
        begun = bool(self.stored)
        for period in self.schedule.periods:
            begun = begun or bool(period.initial.any())
            is_tested = (rows.kind == Kind.CLAIM) & ~self.schedule.past & self.discounts_claims
            discounts = (period.listed & (self.is_gma | is_tested)).any()
            curves = filter(None, [self.rule.curve, self._crediting_curve]) if discounts else []
            why = f"It is needed for the remaining coverage of {name} at {period.date}."
            yield from (Need(ref, period.date, why) for ref in curves)
            yield from (Need(ref, period.date, why, optional=not begun) for ref in figures)
            for day in period.issue_dates:
                first = self.schedule.group[
                    np.argmax(period.initial & (self.schedule.issued == np.datetime64(day)))
                ]
                why = f"It is the locked-in curve at {day} of group {self.schedule.groups[first]} in {name}."
                yield from (Need(ref, day, why) for ref in self._lock_curves.values())

    @cached_property
    def issues(self) -> dict[datetime.date, pd.DataFrame]:
        """Each group's issue dates and their weights, as known at the opening and at each reporting date."""
        found = {self.start.date: self.start.issues}
        for rows in self.schedule.periods:
            found[rows.date] = updated(found[max(found)], self.schedule, rows)
        return found

    @cached_property
    def start(self) -> CoverageState:
        first = self.schedule.periods[0]
        before = min([first.date, *first.issue_dates]) - datetime.timedelta(days=1)
        return (self.stored or CoverageState.empty(before)).among(self.schedule.groups)

    def group_curves(self, claims_curve: Ref[BuiltCurve]) -> GroupCurves:
        """Claims are nominal, so beside real cash flows they take their own curve at the same dates."""
        if self.at(self.rule.curve).real:
            return GroupCurves(self.schedule.groups, self.issues, OWN_CURVE, {})
        name = OWN_CURVE if self.rule.curve.name == claims_curve.name else self.rule.curve.name
        stored = {
            (name, day): curve for (role, day), curve in self.start.locked.items() if role == CASH_FLOWS
        }
        return GroupCurves(self.schedule.groups, self.issues, name, stored)

    def measure(self, underlying: History | None) -> History:
        state, plan = self.start, self.schedule
        history = History(self.is_gma, state)
        groupings = permitted.Groupings(plan, among(state.issues["cell"].to_numpy(), len(plan.groups)))
        for rows in plan.periods:
            is_active = plan.groups_with(rows.listed | rows.initial) | state.is_live()
            if not is_active.any() and rows.date < self.at.date:
                state = replace(state, date=rows.date)  # before any contract, or between two groups
                continue
            period, so_far = self._period(state, rows), self._year_so_far(state, rows.date)
            if self.policy.revises_interims:
                period = since_year_start(period, so_far)
            if underlying and self.rule.loss_recovery:
                held = replace(period.opening, issues=period.issues)
                covered = covered_losses(self.rule.loss_recovery, held, underlying, rows.date, self.at)
                period = replace(period, covered=covered)

            closed = (gma if self.is_gma else paa).close_period(period)
            movements = closed.movements
            movements["profit"] = (
                movements["revenue"] - movements["service_expense"] - movements["finance_pl"]
            )
            if rows.date > (self.at.opening_date or datetime.date.min):
                groupings.add(period, closed, is_active)
                self._find_catch_up(period)
            state = self._state(period, closed, rows)
            if so_far:
                since = {name: amounts - so_far.movements[name] for name, amounts in movements.items()}
                is_active |= np.any(list(since.values()), axis=0)
                closed = closed._replace(movements=since)
            history.add(state, closed, is_active, period)
        groupings.report(self.at)
        return history

    def _find_catch_up(self, period: Period) -> None:
        if period.covered and (catch_up := period.loss_recovery(gain=None).catch_up).any():
            self.at.find(
                f"Group {some(self.schedule.groups[catch_up != 0])} catches up on the recovery of "
                f"losses that were already recognized at {period.opening.date}. "
                f"The {catch_up.sum():,.0f} is income of this period."
            )

    def _year_so_far(self, state: CoverageState, day: datetime.date) -> YearSoFar | None:
        is_same_year = state.date > self.at.valuation.year_start_before(day)
        return state.so_far if is_same_year and self.policy.revises_interims else None

    def _state(self, period: Period, closed: Closed, rows: PeriodRows) -> CoverageState:
        nil, crediting = np.zeros(period.count), self._crediting_curve
        balances = {name: closed.balances.get(name, nil) for name in period.opening.balances}
        balances["non_performance"] = nil + period.non_performance
        if period.covered:
            is_recognized = among(period.issues["cell"].to_numpy(), period.count)
            balances["recovery_share"] = np.where(is_recognized, period.covered.share, nil)
        stated = self._with_brought_forward(balances, rows.initial)
        will_be_revised = self.policy.revises_interims and self.at.valuation.is_interim(rows.date)
        return CoverageState(
            rows.date,
            period.opening.groups,
            stated,
            period.closing,
            period.issues,
            period.locked,
            self.at(crediting, rows.date).curve if crediting and rows.listed.any() else None,
            period.earning,
            year_so_far(period, closed.movements) if will_be_revised and stated is balances else None,
        )

    def _period(self, opening: CoverageState, rows: PeriodRows) -> Period:
        plan, estimates, day = self.schedule, self.estimates, rows.date
        credit, issues = self._non_performance(day), self.issues[day]
        new, locked = {}, dict(opening.locked)
        for issued in rows.issue_dates:
            chosen = rows.initial & (plan.issued == np.datetime64(issued))
            new[issued] = estimates.projected(chosen, day, credit, issued)
            for role, curve in self._lock_curves.items():
                locked.setdefault((role, issued), self.at.locked_in(curve, issued).curve)
        period = Period(
            self.at,
            self.rule,
            self.policy,
            bool(self.held),
            opening,
            day,
            new,
            estimates.listed(plan.actual(rows, self.has_claims)),
            estimates.projected(plan.estimated(rows), day, credit),
            issues,
            locked,
            credit,
            estimates.earning(opening.earning or Earning(), rows, issues)
            if self.rule.earns_by_time
            else None,
            estimates.acquisition_payable(rows),
            self.discounts_claims,
        )
        omissions.screen_period(period, plan, rows, self.has_claims)
        return period

    def _non_performance(self, day: datetime.date) -> float:
        if self.held is None:
            return 0.0
        if list(self.held.non_performance) != [(None, None)]:
            raise self.held.written("non_performance").error(
                "must be one rate for a portfolio with remaining coverage."
            )
        return self.at(self.held.non_performance[None, None], day)

    def _with_brought_forward(self, balances: dict[str, Floats], initial: Mask) -> dict[str, Floats]:
        """A group already in force, as at transition, starts from stated balances."""
        rows = self.schedule.rows
        stated = initial & (rows.kind >= Kind.CSM)
        if not stated.any():
            return balances
        groups, balances = self.schedule.groups_with(stated), dict(balances)
        for name, kind in _BROUGHT_FORWARD.items():
            chosen = stated & (rows.kind == kind)
            amounts = sum_by(self.schedule.group[chosen], rows.amount[chosen], len(groups))
            balances[name] = np.where(
                groups, -amounts if self.held and name != "csm" else amounts, balances[name]
            )
        if (
            not self.held
            and (groups & ((balances["csm"] < 0) | (balances["csm"] * balances["loss_component"] != 0))).any()
        ):
            raise self.rule.written("cash_flows").error(
                "brings forward a negative CSM, or one beside a loss component."
            )
        return balances | {"lrc": balances["pv"] + balances["ra"] + balances["csm"]}
