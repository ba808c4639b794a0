"""Measure one portfolio's incurred claims: gather its dates, value each, and roll between them."""

import copy
import datetime
import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import SAME_TERM, Floats
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import Curve
from curvebook.errors import InputError
from curvebook.ifrs17 import lic, run_off
from curvebook.ifrs17.cells import CELL, Estimate, Payments, added_by, united, with_amounts
from curvebook.ifrs17.claims import (
    Position,
    accumulated_oci,
    balances,
    incurred_in_period,
    movements,
    with_risk,
)
from curvebook.ifrs17.lines import Ledger
from curvebook.ifrs17.locks import GroupCurves
from curvebook.ifrs17.stored import ClaimsSoFar, StoredPortfolio
from curvebook.message import Message
from curvebook.rules.core.base import Inputs, Need
from curvebook.rules.core.flows import Period
from curvebook.rules.core.varying import by_cell
from curvebook.rules.liabilities.basis import settle_recipe_change
from curvebook.rules.liabilities.claims import permitted
from curvebook.rules.liabilities.claims.locked_in import InitialRecognition, Request, default_method
from curvebook.rules.liabilities.claims.measured import MeasuredClaims
from curvebook.rules.liabilities.claims.rule import IncurredClaims
from curvebook.rules.liabilities.claims.timeline import Stage, Timeline
from curvebook.rules.liabilities.reinsurance import ReinsuranceHeld
from curvebook.rules.liabilities.risk_adjustment.base import ClaimsAtRisk, RiskAdjustmentMethod
from curvebook.rules.liabilities.year_to_date import find_year_start_missing, year_to_date
from curvebook.rules.settings.policy import Policy

_MOVEMENTS = [*lic.ROLL_FORWARD, *lic.ANALYSIS, *lic.CAUSES]
# The lines that depend on where a period starts. Balances, and so OCI, do not.
_REVISED = [
    *(lic.UNWINDING, lic.RATE_CHANGE_PL, lic.SERVICE_EXPENSE, lic.CURRENT_SERVICE, lic.CURRENT_SERVICE_RA),
    *(lic.RA_FINANCE, lic.LOCK_IN_CHANGE),
]


def dates_measured(policy: Policy, at: Inputs) -> list[datetime.date]:
    """A stored close is not measured again."""
    valuation = at.valuation
    if valuation.opening or not valuation.opening_date:
        return [valuation.date]
    if policy.revises_since(valuation.opening_date, valuation):
        return [valuation.year_start, valuation.opening_date, valuation.date]
    return [
        *((valuation.year_to_date and valuation.earlier_openings()) or [valuation.opening_date]),
        valuation.date,
    ]


def _loaded_like(position: Position, closing: Position) -> Position:
    """Format 1 did not keep claim handling apart, so today's is assumed."""
    assert closing.loading is not None
    known = closing.loading[closing.loading > 0]
    usual = np.median(known) if known.size else 1.0
    return replace(position, loading=np.where(closing.loading > 0, closing.loading, usual))


@dataclass
class PreparedClaims:
    """The data read and projected, which a scenario need not do again."""

    at: Inputs
    policy: Policy
    claims: IncurredClaims
    risk_adjustment: RiskAdjustmentMethod
    held: ReinsuranceHeld | None
    gross: IncurredClaims | None  # of the underlying portfolio
    stored: StoredPortfolio | None
    coverage: GroupCurves | None  # under the GMA

    def __post_init__(self) -> None:
        self.sign = -1.0 if self.held else 1.0  # recoveries are inflows
        self.lock_method = self.claims.locked_in or default_method(self.policy.model)
        self.so_far = self._so_far()
        self.paid_to_date: pd.DataFrame | None = None
        self.timeline = self._gather()
        self.is_revised = self.policy.revises_interims and len(self.timeline.stages) > 2
        if self.policy.locks_in:
            self._lock()

    def seen_from(self, at: Inputs) -> "PreparedClaims":
        """The same claims, to be measured on a scenario's curves."""
        again = copy.copy(self)
        again.at = at
        return again

    def _so_far(self) -> ClaimsSoFar | None:
        at = self.at
        if not (self.stored and self.policy.revises_interims):
            return None
        if not self.stored.claims_so_far:
            find_year_start_missing(at)
        return self.stored.claims_so_far if self.policy.revises_since(at.opening_date, at.valuation) else None

    def _gather(self) -> Timeline:
        at, name = self.at, self.at.node.rule.partition(".")[2]
        underlying = self.held.underlying.name if self.held and self.held.underlying else ""
        estimates = {}
        for day in dates_measured(self.policy, at):
            estimate = self.claims.estimate(day, name, at)
            if self.held:
                gross = self.gross.estimate(day, underlying, at) if self.gross else None
                estimate = self.held.ceded(estimate, gross, day, at)
            estimates[day] = Estimate(
                estimate.cells, estimate.flows.scaled(self._loading(estimate.cells, day))
            )

        opening = self._reported()
        payments = self._payments([*([opening.date] if opening else []), *estimates])
        reported = [opening] if opening else []
        if opening and self.so_far:
            reported, payments[opening.date] = [self.so_far.start, opening], self.so_far.paid
        return Timeline.of(reported, estimates, payments, self.claims.curve)

    def _payments(self, dates: list[datetime.date]) -> dict[datetime.date, Payments]:
        at, start = self.at, self.at.valuation.year_start
        tables = [
            self.claims,
            *([self.gross] if self.gross and self.held and self.held.amounts == "net" else []),
        ]
        if len(dates) > 1 and all(each.pays_to_date for each in tables):
            booked = self.stored.paid_to_date if self.stored and dates[0] > start else None
            year = self._paid((start, at.date), at.of_rule(at.node.rule) if booked is None else at)
            self.paid_to_date = year.cells.assign(amount=year.amounts)[year.amounts != 0]
            if booked is not None:
                earlier = Payments(booked[CELL], -booked["amount"].to_numpy())
                return {at.date: Payments.joined([year, earlier])}
        return {period[1]: self._paid(period, at) for period in itertools.pairwise(dates)}

    def _paid(self, period: Period, at: Inputs) -> Payments:
        paid = self.claims.payments(period, at.node.rule.partition(".")[2], at)
        if self.held and self.held.underlying and self.held.amounts == "net" and self.gross:
            gross = self.gross.payments(period, self.held.underlying.name, at)
            paid = self.held.recovered(paid, gross, period[1], at)
        return Payments(paid.cells, self.sign * paid.amounts)

    def _loading(self, cells: pd.DataFrame, day: datetime.date) -> Floats:
        if self.held:
            return by_cell(self.held.non_performance, cells, self.at, day) - 1
        return self.claims.loading(cells, day, self.at)

    def _reported(self) -> Position | None:
        close = self.at.stored_close()
        if self.stored or close is None:
            return self.stored.position if self.stored else None
        self.at.find("claims_not_stored", day=close.date)
        nothing, cells = np.empty(0), pd.DataFrame(columns=CELL, dtype=str)
        curve = self.at(self.claims.curve).curve
        return Position(close.date, cells, CashFlows.joined([], 0), curve, nothing, nothing, aoci=nothing)

    def _lock(self) -> None:
        try:
            self.timeline.lock(self._locks, self.is_revised)
        except InputError:
            if self.at.valuation.has_opening or self.claims.locked_in:
                raise
            self._go_without_locks(Message("no_origin_year"))
        if self.stored is None:
            self.timeline.kept_curves.clear()
        if self.coverage:
            self.timeline.kept_curves.update(self.coverage.stored)

    def _locks(self, cells: pd.DataFrame, day: datetime.date) -> pd.DataFrame:
        method, own = self.lock_method, None
        if self.coverage and isinstance(method, InitialRecognition):
            own = self.coverage.locks(cells.drop(method.exceptions(cells, self.at).index), day)
            cells = cells[~cells.index.isin(own["cell"])]
        request = Request(cells, day, bool(self.claims.issue_year_shares), self.claims.written("locked_in"))
        locks = method.locks(request, self.at)
        return locks if own is None else pd.concat([own, locks], ignore_index=True)

    def _go_without_locks(self, cause: Message) -> None:
        """Without an opening no movement needs them."""
        self.timeline.unlock()
        self.at.find("aoci_not_measured" if self.policy.oci_option else "locks_not_stored", cause=cause)

    def needs(self) -> Iterator[Need]:
        return self.timeline.lock_needs(self.at.node.rule, optional=not self.at.valuation.has_opening)

    def measure(self, recipe: dict[str, Any]) -> MeasuredClaims:
        """`recipe` is that of the curve, to compare with the stored close's."""
        at, stages = self.at, self.timeline.stages
        self._screen_curves()
        positions = [self._position(stage) for stage in stages]
        closing = positions[-1]
        positions = [each if each.loading is not None else _loaded_like(each, closing) for each in positions]
        permitted.screen_locks(self.lock_method, closing, self.policy, self.coverage, at)
        if self.stored and self.coverage:
            permitted.screen_stored_locks(positions[-2], closing, self.coverage, at)
        measured = MeasuredClaims(
            closing,
            at.discounting(self.claims.curve),
            self.lock_method if closing.locks else None,
            self._default_share(closing),
            at.valuation.duration_shift,
            with_amounts(closing.cells, balances(closing)),
        )
        if len(positions) > 1:
            measured = self._with_movements(measured, positions)
        if self.stored:
            tables = [table for table in (measured.by_cell, measured.year_to_date) if table is not None]
            settle_recipe_change(tables, recipe != self.stored.basis["recipe"], at)
        return measured

    def _screen_curves(self) -> None:
        timeline = self.timeline
        if missing := timeline.missing_locks(self.at):
            (_, day), groups = next(iter(missing.items()))
            self._go_without_locks(Message("no_curve_then", day=day, groups=groups))
        for name in sorted(set(timeline.outdated_curves(self.at)) - {self.coverage and self.coverage.curve}):
            self.at.find("locked_curve_changed", curve=f"curves.{name}")
        if self.policy.locks_in and (unknown := self.lock_method.unknown(timeline.cells, self.at)):
            self.at.find("lock_group_unknown", groups=unknown)

    def _with_movements(self, measured: MeasuredClaims, positions: list[Position]) -> MeasuredClaims:
        shift = self.at.valuation.origin_shift
        at, cells, stages, periods = self.at, self.timeline.cells, self.timeline.stages, []
        first = 1 if self.so_far else 0  # the stored close holds the year up to its own date
        for i in range(first, len(positions) - 1):
            ledger = movements(positions[i], positions[i + 1], stages[i + 1].paid, self.policy.choices, shift)
            periods.append(self._period(ledger, positions[i], stages[i + 1]))
        period, paid = periods[-1], np.sum([stage.paid for stage in stages[1:]], axis=0)
        year, revision, so_far = period, None, None
        if self.is_revised:  # the period becomes the year so far, less what was reported
            whole = movements(positions[0], positions[-1], paid, self.policy.choices, shift)
            year = with_amounts(cells, {line: whole[line] for line in _MOVEMENTS})
            before, columns = (
                self.so_far.movements if self.so_far else periods[0],
                [line.name for line in _REVISED],
            )
            _, (_, index) = united([cells, before])
            reported = before[columns].groupby(index).sum().reindex(period.index, fill_value=0)
            revised = year.loc[period.index, columns] - reported
            revision = period[CELL].join(revised - period[columns])
            period[columns] = revised
        if self.policy.revises_interims and at.valuation.is_interim(at.date):
            so_far = ClaimsSoFar(positions[0].outstanding(), Payments(cells, paid), year)
        carried = self.stored.year_to_date if self.stored else None
        run_offs = [
            run_off.by_cell(each, positions[i], positions[i + 1], ~incurred_in_period(positions[i], shift))
            for i, each in enumerate(periods, first)
        ]
        periods = [added_by(each, "group") for each in periods]
        to_date = year_to_date(positions[first].date, periods, carried, bool(self.stored), lic.LINES, at)
        return replace(
            measured,
            by_cell=period,
            year_to_date=to_date,
            opening=positions[-2],
            ledger=ledger,
            revision=revision,
            so_far=so_far,
            run_off=run_offs[-1],
            paid_to_date=self.paid_to_date,
            run_off_to_date=None if to_date is None else self._run_off_to_date(run_offs),
        )

    def _run_off_to_date(self, periods: list[pd.DataFrame]) -> pd.DataFrame | None:
        if self.stored and self.at.opening_date != self.at.valuation.year_start:
            if self.stored.run_off is None:
                return None
            periods = [self.stored.run_off, *periods]
        if len(periods) == 1:
            return periods[0]
        return run_off.in_all(periods)

    def _default_share(self, closing: Position) -> Floats | None:
        if self.held is None:
            return None
        live, share = closing.flows.has_payments(), np.zeros(len(closing.cells))
        share[live] = by_cell(self.held.non_performance, closing.cells[live], self.at, closing.date)
        return share

    def _risk_rates(self, day: datetime.date, flows: CashFlows, curve: Curve, value: Floats) -> Floats:
        cells, live, rates = self.timeline.cells, flows.has_payments(), np.zeros(len(value))
        rates[live] = self.risk_adjustment.rates(
            ClaimsAtRisk.of(day, cells, flows, curve, self.sign), self.at
        )
        if (negative := self.sign * value * rates < 0).any():
            self.at.find("risk_adjustment_negative", day=day, groups=cells["group"][negative].unique())
        return rates

    def _position(self, stage: Stage) -> Position:
        at, cells, locks = self.at, self.timeline.cells, self.timeline.locks_at(stage, self.at)
        if stage.stored:
            position = replace(stage.stored, locks=locks)
        else:
            curve = at.discounting(self.claims.curve, stage.date).curve
            if stage.flows.last_term > curve.last_term + SAME_TERM:
                raise self.claims.written("curve").error(
                    f"ends at {curve.last_term:g} years, but at {stage.date} the portfolio has a payment at "
                    f"{stage.flows.last_term:g} years. Extend {self.claims.curve} with 'ultimate_rate'."
                )
            flows = stage.flows.scaled(np.full(len(cells), at.claims_factor(stage.date)))
            value = flows.present_value(curve)
            rates = self._risk_rates(stage.date, flows, curve, value)
            live, loading = stage.flows.has_payments(), np.zeros(len(cells))
            loading[live] = np.abs(self._loading(cells if live.all() else cells[live], stage.date))
            position = Position(stage.date, cells, flows, curve, value, rates, locks, loading=loading)
        if position.aoci is not None:
            return position
        return replace(position, aoci=accumulated_oci(position, self.policy.choices))

    def _period(self, ledger: Ledger, opening: Position, stage: Stage) -> pd.DataFrame:
        cells, was_live = opening.cells, opening.flows.has_payments()
        if (gone := was_live & ~stage.listed).any():
            groups, amount = cells["group"][gone].unique(), opening.present_value[gone].sum()
            self.at.find("group_gone", groups=groups, amount=amount, opening=opening.date, closing=stage.date)
        amounts = {line: ledger[line] for line in _MOVEMENTS}
        if amounts[lic.EXPECTED_PAYMENTS].any() and not stage.lists_payments:
            self.at.find("payments_absent", amount=amounts[lic.EXPECTED_PAYMENTS].sum(), day=stage.date)
        if self.at.valuation.opening:
            amounts[lic.RECIPE_CHANGE] = self._recipe_change(opening)
        shown = was_live | stage.listed
        if self.is_revised:  # a group that ran off earlier in the year may still be revised
            shown |= self.timeline.stages[0].flows.has_payments()
        return with_amounts(cells, amounts)[shown]

    def _recipe_change(self, opening: Position) -> Floats:
        """The reported flows on the opening date's curve as the ruleset now builds it. NaN if it cannot."""
        count, curve = len(opening.cells), self.claims.curve
        if not self.at.has(curve, opening.date):
            return np.full(count, np.nan if self.stored else 0.0)
        rebuilt = self.at(curve, opening.date).curve
        if rebuilt.last_term + SAME_TERM < opening.flows.last_term:
            return np.full(count, np.nan)
        change = opening.flows.present_value(rebuilt) - opening.present_value
        change[np.abs(change) <= 1e-11 * np.abs(opening.present_value)] = 0
        return change * with_risk(opening, self.policy.choices)
