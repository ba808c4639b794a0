"""Measure one portfolio's remaining coverage: from first recognition, or a stored close, to today."""

import copy
import datetime
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Mask, sum_by
from curvebook.actuarial.curve import NO_DISCOUNT
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.choices import CoverageChoices
from curvebook.ifrs17.coverage import analysis
from curvebook.ifrs17.coverage.earning import Earning
from curvebook.ifrs17.coverage.history import History
from curvebook.ifrs17.coverage.kinds import BROUGHT_FORWARD, Kind
from curvebook.ifrs17.coverage.period import (
    FOR_CASH_FLOWS,
    FOR_CSM,
    MeasurementError,
    Period,
    ShortCurveError,
    since_year_start,
    year_so_far,
)
from curvebook.ifrs17.coverage.state import CoverageState, YearSoFar
from curvebook.ifrs17.lines import Balance, Ledger, Line
from curvebook.ifrs17.locks import OWN_CURVE, GroupCurves
from curvebook.ifrs17.stored import StoredPortfolio
from curvebook.rules.core.base import Inputs, Need
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.liabilities.coverage import omissions, permitted, screening
from curvebook.rules.liabilities.coverage.covers import covered_losses
from curvebook.rules.liabilities.coverage.estimates import Projector
from curvebook.rules.liabilities.coverage.measured import MeasuredCoverage
from curvebook.rules.liabilities.coverage.rule import CreditingRate, RemainingCoverage
from curvebook.rules.liabilities.coverage.schedule import PeriodRows, schedule, updated_issues
from curvebook.rules.liabilities.coverage.underlying import screen_underlying, underlying_items
from curvebook.rules.liabilities.reinsurance import ReinsuranceHeld
from curvebook.rules.liabilities.year_to_date import find_year_start_missing, year_to_date
from curvebook.rules.settings.policy import Policy
from curvebook.ruleset.model import references_in
from curvebook.ruleset.values import Ref

_BROUGHT_FORWARD = {
    lrc.CSM: Kind.CSM,
    lrc.LOSS_COMPONENT: Kind.LOSS_COMPONENT,
    lrc.ACQUISITION: Kind.UNAMORTISED_ACQUISITION,
    lrc.AOCI: Kind.ACCUMULATED_OCI,
}


@dataclass
class PreparedCoverage:
    """The file read and screened, which a scenario need not do again."""

    at: Inputs
    policy: Policy
    rule: RemainingCoverage
    held: ReinsuranceHeld | None
    has_claims: bool  # the portfolio measures its incurred claims apart
    discounts_claims: bool
    stored: CoverageState | None

    def __post_init__(self) -> None:
        rule = self.rule
        self.model = self.policy.model
        self._earned: dict[datetime.date, Earning] = {}  # no curve moves it, so the scenarios share it
        self._is_screened = False
        rows = rule.rows(self.at)
        self.at.readings.append(rows.file.table.reading("remaining coverage", [rows.file.need("amount")]))
        self.schedule = schedule(rows, self.stored, self.at.opening_date, self.at.valuation, self.policy)
        self.projector = Projector(self.at, rule, self.schedule, bool(self.held))
        if self.stored and self.policy.revises_interims and not self.stored.so_far:
            find_year_start_missing(self.at)
        if self.at.valuation.opening and self.stored is None:
            self.at.find("coverage_not_stored")
        screening.screen(self.schedule, rule, self.model, self.has_claims, self.at)
        permitted.screen_rates(
            self.schedule, rule, self.model, self._choices(self.at.date), self.has_claims, self.at
        )

    def _choices(self, day: datetime.date) -> CoverageChoices:
        return self.rule.choices(self.policy, bool(self.held), self.discounts_claims, day, self.at)

    def seen_from(self, at: Inputs) -> "PreparedCoverage":
        """The same rows, to be measured on a scenario's curves."""
        again = copy.copy(self)
        again.at, again.projector = at, replace(self.projector, at=at)
        again._is_screened = True
        return again

    @property
    def _lock_curves(self) -> dict[str, Ref[BuiltCurve]]:
        if not (self.model.has_components or self.rule.significant_financing):
            return {}
        assets = self.rule.varies_with_assets
        return {FOR_CASH_FLOWS: self.rule.curve} | ({FOR_CSM: assets.csm_curve} if assets else {})

    @property
    def _crediting_curve(self) -> Ref[BuiltCurve] | None:
        method = self.rule.finance_allocation
        return method.curve if isinstance(method, CreditingRate) and self.policy.oci_option else None

    def _discounts(self, rows: PeriodRows) -> bool:
        """A simplified model discounts only in its test for onerous groups."""
        if self.model.has_components:
            return bool(rows.listed.any())
        return self.discounts_claims and bool(
            (self.schedule.estimated(rows) & self.schedule.of(Kind.CLAIM)).any()
        )

    def needs(self) -> Iterator[Need]:
        name = self.at.node.rule
        figures = [ref for ref in references_in([self.rule, self.held]) if ref.section == "parameters"]
        begun = bool(self.stored)
        for period in self.schedule.periods:
            begun = begun or bool(period.initial.any())
            curves = filter(None, [self.rule.curve, self._crediting_curve]) if self._discounts(period) else []
            why = f"It is needed for the remaining coverage of {name} at {period.date}."
            yield from (Need(ref, period.date, why) for ref in curves)
            yield from (Need(ref, period.date, why, optional=not begun) for ref in figures)
            if begun and self.rule.risk_adjustment:
                yield from self.rule.risk_adjustment.needs(period.date, self.at, of_cover=True)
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
            found[rows.date] = updated_issues(found[max(found)], self.schedule, rows)
        return found

    @cached_property
    def start(self) -> CoverageState:
        first = self.schedule.periods[0]
        before = min([first.date, *first.issue_dates]) - datetime.timedelta(days=1)
        return (self.stored or CoverageState.empty(before)).among(self.schedule.groups)

    def group_curves(self, claims_curve: Ref[BuiltCurve]) -> GroupCurves:
        """Claims are nominal, so beside real cash flows they take their own curve at the same dates."""
        if self.at(self.rule.curve).real:
            return GroupCurves(
                self.schedule.groups, self.issues, OWN_CURVE, {}, self.at.valuation.origin_shift
            )
        name = OWN_CURVE if self.rule.curve.name == claims_curve.name else self.rule.curve.name
        stored = {
            (name, day): curve for (role, day), curve in self.start.locked.items() if role == FOR_CASH_FLOWS
        }
        return GroupCurves(self.schedule.groups, self.issues, name, stored, self.at.valuation.origin_shift)

    def measure(self, underlying: History | None, reported: StoredPortfolio | None) -> MeasuredCoverage:
        at, opening = self.at, self.at.opening_date
        try:
            history = self._history(underlying)
        except ShortCurveError as error:
            raise self.rule.written("curve").error(
                f"{error} Extend {self.rule.curve} with 'ultimate_rate'."
            ) from None
        except MeasurementError as error:
            raise self.rule.written("cash_flows").error(str(error)) from None

        period, to_date, valuation = history.by_group(opening), None, at.valuation
        steps, steps_to_date = history.analysis(opening) if opening else None, None
        measures_year = valuation.year_to_date or self.policy.revises_since(opening, valuation)
        if opening and (opening == valuation.year_start or (measures_year and not valuation.opening)):
            to_date, year = history.by_group(valuation.year_start), history.analysis(valuation.year_start)
            steps_to_date = None if year is None else analysis.by_step(year)
        elif opening:
            carried = reported.coverage_to_date if reported else None
            to_date = year_to_date(opening, [period], carried, bool(self.stored), lrc.LINES, at)
            if steps is not None and reported and reported.analysis_to_date is not None:
                steps_to_date = analysis.joined(reported.analysis_to_date, analysis.by_step(steps))
        curve = at.discounting(self.rule.curve)
        return MeasuredCoverage(history, period, to_date, curve, self.schedule.rows, steps, steps_to_date)

    def _history(self, underlying: History | None) -> History:
        state, plan = self.start, self.schedule
        history, groupings = (
            History(self.model, state),
            permitted.Groupings(plan, state.is_recognized(), self.model),
        )
        for rows in plan.periods:
            is_active = plan.groups_with(rows.listed | rows.initial) | state.is_live()
            if not is_active.any() and rows.date < self.at.date:
                state = replace(state, date=rows.date)  # before any contract, or between two groups
                continue
            own, so_far = self._period(state, rows), self._year_so_far(state, rows.date)
            if steps := self.projector.steps(own) if self.rule.steps else []:
                own = replace(own, causes=analysis.financial_causes(own, steps)[-1])
            period = self._as_measured(own, so_far, underlying)
            ledger, outcome = self.model.close(period)
            movements = self._movements(ledger, so_far)
            is_active |= np.any(list(movements.values()), axis=0) if so_far else False
            if rows.date > (self.at.opening_date or datetime.date.min):
                groupings.add(period, outcome.is_mixed, is_active)
                self._find_catch_up(period)
                history.reported = [*history.reported, period] if self.at.opening_date else [period]
            if self.model.participates:
                screen_underlying(period, ledger, self.at)
            if (
                steps
                and self.at.opening_date
                and rows.date > min(self.at.opening_date, self.at.valuation.year_start)
            ):
                closed = partial(self._trial, so_far=so_far, underlying=underlying)
                history.analyses[rows.date] = analysis.analysed(own, steps, closed, movements)
            state = self._state(period, ledger, rows)
            history.fulfilment = outcome.fulfilment
            history.add(state, movements, outcome.losses, is_active, period)
        groupings.report(self.rule, self.at)
        history.has_long_cover = bool(groupings.long.any())
        return history

    def _as_measured(self, period: Period, so_far: YearSoFar | None, underlying: History | None) -> Period:
        """With the year's earlier periods if it revises them, and the losses that it reinsures."""
        if self.policy.revises_interims:
            period = since_year_start(period, so_far)
        if not (underlying and self.rule.loss_recovery):
            return period
        held = replace(period.opening, issues=period.issues)
        return replace(
            period, covered=covered_losses(self.rule.loss_recovery, held, underlying, period.date, self.at)
        )

    def _movements(self, ledger: Ledger, so_far: YearSoFar | None) -> dict[Line, Floats]:
        return {
            line: ledger[line] - (so_far.movements[line] if so_far else 0) for line in self.model.movements
        }

    def _trial(
        self, period: Period, so_far: YearSoFar | None, underlying: History | None
    ) -> dict[Line, Floats]:
        return self._movements(self.model.close(self._as_measured(period, so_far, underlying))[0], so_far)

    def _find_catch_up(self, period: Period) -> None:
        if period.covered and (catch_up := period.loss_recovery(gain=None).catch_up).any():
            groups = self.schedule.groups[catch_up != 0]
            self.at.find(
                "recovery_catch_up", groups=groups, opening=period.opening.date, amount=catch_up.sum()
            )

    def _year_so_far(self, state: CoverageState, day: datetime.date) -> YearSoFar | None:
        is_same_year = state.date > self.at.valuation.year_start_before(day)
        return state.so_far if is_same_year and self.policy.revises_interims else None

    def _state(self, period: Period, ledger: Ledger, rows: PeriodRows) -> CoverageState:
        crediting = self._crediting_curve
        balances = {balance: ledger[balance.closing] for balance in lrc.LINES.balances.values()}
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
            year_so_far(period, self._movements(ledger, None))
            if will_be_revised and stated is balances
            else None,
        )

    def _period(self, opening: CoverageState, rows: PeriodRows) -> Period:
        at, plan, projector, day = self.at, self.schedule, self.projector, rows.date
        credit, issues = self._non_performance(day), self.issues[day]
        curve = at.discounting(self.rule.curve, day).curve if self._discounts(rows) else NO_DISCOUNT
        new, locked = {}, dict(opening.locked)
        for issued in rows.issue_dates:
            for role, named in self._lock_curves.items():
                locked.setdefault((role, issued), at.locked_in(named, issued).curve)
            first = projector.projected(
                rows.initial & (plan.issued == np.datetime64(issued)), day, credit, issued
            )
            new[issued] = projector.with_risk(first, day, locked.get((FOR_CASH_FLOWS, issued), curve), issued)
        if self.rule.earns_by_time and day not in self._earned:
            self._earned[day] = projector.earning(opening.earning or Earning(), rows, issues)
        period = Period(
            choices=self._choices(day),
            opening=opening,
            date=day,
            new=new,
            actual=projector.listed(plan.actual(rows, self.has_claims)),
            closing=projector.with_risk(
                projector.projected(plan.estimated(rows), day, credit), day, curve, day
            ),
            issues=issues,
            curve=curve,
            locked=locked,
            non_performance=credit,
            earning=self._earned.get(day),
            acquisition_payable=projector.acquisition_payable(rows),
        )
        if not self._is_screened:
            lists_risk = bool(self.rule.risk_adjustment and self.rule.risk_adjustment.reads_rows)
            omissions.screen_period(period, plan, rows, self.model, self.has_claims, lists_risk, at)
        if self.model.participates:
            return replace(period, underlying=underlying_items(self.rule, period, plan, rows, at))
        return period

    def _non_performance(self, day: datetime.date) -> float:
        if self.held is None:
            return 0.0
        if not self.held.non_performance.is_single:
            raise self.held.written("non_performance").error(
                "must be one rate for a portfolio with remaining coverage."
            )
        return self.at(self.held.non_performance[None, None], day)

    def _with_brought_forward(self, balances: dict[Balance, Floats], initial: Mask) -> dict[Balance, Floats]:
        """A group already in force, as at transition, starts from stated balances."""
        plan = self.schedule
        stated = initial & plan.of(*BROUGHT_FORWARD)
        if not stated.any():
            return balances
        groups, balances = plan.groups_with(stated), dict(balances)
        for balance, kind in _BROUGHT_FORWARD.items():
            if kind not in self.model.kinds:
                continue
            chosen, sign = stated & plan.of(kind), -1 if self.held and balance is not lrc.CSM else 1
            amounts = sum_by(plan.group[chosen], plan.rows.amount[chosen], len(groups))
            balances[balance] = np.where(groups, sign * amounts, balances[balance])
        csm, loss = balances[lrc.CSM], balances[lrc.LOSS_COMPONENT]
        if not self.held and (groups & ((csm < 0) | (csm * loss != 0))).any():
            raise self.rule.written("cash_flows").error(
                "brings forward a negative CSM, or one beside a loss component."
            )
        return balances | {lrc.LRC: balances[lrc.PV] + balances[lrc.RA] + csm}
