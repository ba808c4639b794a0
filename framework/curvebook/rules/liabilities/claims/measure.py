"""The close of one portfolio's incurred claims: gather its dates, measure each, and roll between them."""

import copy
import datetime
import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import SAME_TERM, Floats
from curvebook.actuarial.cashflows import CashFlows
from curvebook.errors import InputError, some
from curvebook.ifrs17 import claims as movements
from curvebook.ifrs17.cells import CELL, Estimate, Payments, by_group
from curvebook.ifrs17.claims import Position
from curvebook.ifrs17.locks import GroupCurves
from curvebook.ifrs17.stored import ClaimsSoFar, StoredPortfolio
from curvebook.rules.core.base import Inputs, Need
from curvebook.rules.core.varying import by_cell
from curvebook.rules.liabilities.claims import permitted
from curvebook.rules.liabilities.claims.locked_in import (
    InitialRecognition,
    LockMethod,
    Request,
    default_method,
)
from curvebook.rules.liabilities.claims.rule import IncurredClaims
from curvebook.rules.liabilities.claims.timeline import Stage, Timeline
from curvebook.rules.liabilities.reinsurance import ReinsuranceHeld
from curvebook.rules.liabilities.risk_adjustment.base import RiskAdjustmentMethod
from curvebook.rules.liabilities.year_to_date import find_year_start_missing, year_to_date
from curvebook.rules.settings.policy import Policy

# The lines that depend on where a period starts.
_REVISED = [
    *("unwinding", "rate_change_pl", "service_expense"),
    *("current_service", "current_service_ra", "ra_finance", "lock_in_change"),
]


@dataclass(frozen=True)
class Measured:
    closing: Position
    period: pd.DataFrame  # by group: the movements, or only the balances where there is no opening
    year_to_date: pd.DataFrame | None
    lock_method: LockMethod | None
    opening: Position | None = None
    paid: Floats | None = None  # by cell
    workings: pd.DataFrame | None = None  # the present values behind the movements, by group
    revision: pd.DataFrame | None = None  # by group: what revising the year's earlier periods adds
    so_far: ClaimsSoFar | None = None


def dates_measured(policy: Policy, at: Inputs) -> list[datetime.date]:
    """A stored close is not measured again."""
    valuation = at.valuation
    if valuation.opening or not valuation.opening_date:
        return [valuation.date]
    if policy.revises_interims and valuation.opening_date > valuation.year_start:
        return [valuation.year_start, valuation.opening_date, valuation.date]
    return [
        *(valuation.earlier_openings() if valuation.year_to_date else [valuation.opening_date]),
        valuation.date,
    ]


@dataclass
class ClaimsClose:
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
        self.lock_method = self.claims.locked_in or default_method(self.policy.measurement)
        self.so_far = self._so_far()
        self.timeline = self._gather()
        self.is_revised = self.policy.revises_interims and len(self.timeline.stages) > 2
        if self.policy.locks_in:
            self._lock()

    def seen_from(self, at: Inputs) -> "ClaimsClose":
        """The same claims, to be measured on a scenario's curves."""
        close = copy.copy(self)
        close.at = at
        return close

    def _so_far(self) -> ClaimsSoFar | None:
        at = self.at
        if not (self.stored and self.policy.revises_interims):
            return None
        if not self.stored.claims_so_far:
            find_year_start_missing(at)
        return (
            self.stored.claims_so_far
            if at.opening_date and at.opening_date > at.valuation.year_start
            else None
        )

    def _gather(self) -> Timeline:
        at, name = self.at, self.at.node.rule.partition(".")[2]
        file, gross_file = self.claims.open(at), self.gross and self.gross.open(at)
        underlying = self.held.underlying.name if self.held and self.held.underlying else ""
        estimates, payments = {}, {}
        for day in dates_measured(self.policy, at):
            estimate = self.claims.estimate(file, day, name, at)
            if self.held:
                gross = (
                    self.gross.estimate(gross_file, day, underlying, at)
                    if self.gross and gross_file
                    else None
                )
                estimate = self.held.ceded(estimate, gross, day, at)
            estimates[day] = Estimate(
                estimate.cells, estimate.flows.scaled(self._loading(estimate.cells, day))
            )

        opening = self._reported()
        for period in itertools.pairwise([*([opening.date] if opening else []), *estimates]):
            paid = self.claims.payments(file, period, name, at)
            if self.held and self.held.amounts == "net" and self.gross and gross_file:
                paid = self.held.recovered(
                    paid, self.gross.payments(gross_file, period, underlying, at), period[1], at
                )
            payments[period[1]] = Payments(paid.cells, self.sign * paid.amounts)
        reported = [opening] if opening else []
        if opening and self.so_far:
            reported, payments[opening.date] = [self.so_far.start, opening], self.so_far.paid
        return Timeline.of(reported, estimates, payments, self.claims.curve)

    def _loading(self, cells: pd.DataFrame, day: datetime.date) -> Floats:
        if self.held:
            return by_cell(self.held.non_performance, cells, self.at, day) - 1
        load = self.claims.claim_handling
        return 1 + by_cell(load, cells, self.at, day) if load else np.ones(len(cells))

    def _reported(self) -> Position | None:
        close = self.at.stored_close()
        if self.stored or close is None:
            return self.stored.position if self.stored else None
        self.at.find(
            "This portfolio's claims are not in the stored close of "
            f"{close.date}, so it opens with no balance."
        )
        nothing, cells = np.empty(0), pd.DataFrame(columns=CELL, dtype=str)
        curve = self.at(self.claims.curve).curve
        return Position(close.date, cells, CashFlows.joined([], 0), curve, nothing, nothing, aoci=nothing)

    def _lock(self) -> None:
        try:
            self.timeline.lock(self._locks, self.is_revised)
        except InputError:
            if self.at.valuation.has_opening or self.claims.locked_in:
                raise
            self._go_without_locks("the data gives no origin year")
        if self.stored is None:
            self.timeline.kept_curves.clear()
        if self.coverage:
            self.timeline.kept_curves.update(self.coverage.stored)

    def _locks(self, cells: pd.DataFrame, day: datetime.date) -> pd.DataFrame:
        method, own = self.lock_method, None
        if self.coverage and isinstance(method, InitialRecognition):
            own = self.coverage.locks(cells[~cells["group"].isin(list(method.groups or ()))], day)
            cells = cells[~cells.index.isin(own["cell"])]
        request = Request(cells, day, bool(self.claims.issue_year_shares), self.claims.written("locked_in"))
        locks = method.locks(request, self.at)
        return locks if own is None else pd.concat([own, locks], ignore_index=True)

    def _go_without_locks(self, cause: str) -> None:
        """Without an opening no movement needs them."""
        self.timeline.unlock()
        effect = "AOCI is not measured and no" if self.policy.oci_option else "No"
        self.at.find(
            f"{effect} locked-in curves are stored, because {cause}. A close with an opening will need them."
        )

    def needs(self) -> Iterator[Need]:
        return self.timeline.lock_needs(self.at.node.rule, optional=not self.at.valuation.has_opening)

    def measure(self) -> Measured:
        timeline = self.timeline
        for (_, day), groups in list(timeline.missing_locks(self.at).items())[:1]:
            self._go_without_locks(f"the curve cannot be built at {day} for group {some(groups)}")
        for name in sorted(set(timeline.outdated_curves(self.at)) - {self.coverage and self.coverage.curve}):
            self.at.find(
                f"curves.{name} differs from the locked-in curve in the stored close, which is still used."
            )
        named = set(self.lock_method.groups or ()) if self.policy.locks_in else set()
        if unknown := named - set(timeline.cells["group"]):
            self.at.find(
                f"locked_in makes an exception for group {some(sorted(unknown))}, which is not in the data."
            )
        positions = [self._position(stage) for stage in timeline.stages]
        method = self.lock_method if positions[-1].locks else None
        permitted.screen_locks(self.lock_method, positions[-1], self.policy, self.coverage, self.at)
        if self.stored and self.coverage:
            permitted.screen_stored_locks(positions[-2], positions[-1], self.coverage, self.at)
        if len(positions) == 1:
            return Measured(
                positions[0], by_group(timeline.cells, movements.balances(positions[0])), None, method
            )

        stages = timeline.stages
        steps = list(zip(itertools.pairwise(positions), stages[1:], strict=True))[bool(self.so_far) :]
        periods = [self._period(opening, closing, stage) for (opening, closing), stage in steps]
        paid, year, revision = np.sum([stage.paid for stage in stages[1:]], axis=0), periods[-1], None
        if self.is_revised:
            year = by_group(
                timeline.cells, movements.movements(positions[0], positions[-1], paid, self.policy)[0]
            )
            revision = self._revise(periods[-1], year, self.so_far.movements if self.so_far else periods[0])
        so_far = None
        if self.policy.revises_interims and self.at.valuation.is_interim(self.at.date):
            so_far = ClaimsSoFar(positions[0].outstanding(), Payments(timeline.cells, paid), year)
        carried = self.stored.year_to_date if self.stored else None
        to_date = year_to_date(steps[0][0][0].date, periods, carried, bool(self.stored), self.at)
        return Measured(
            positions[-1],
            periods[-1],
            to_date,
            method,
            positions[-2],
            stages[-1].paid,
            self._workings,
            revision,
            so_far,
        )

    def _revise(self, period: pd.DataFrame, year: pd.DataFrame, before: pd.DataFrame) -> pd.DataFrame:
        """The period becomes the year so far less what was reported. Balances, and so OCI, do not change."""
        revised = year[_REVISED].sub(before[_REVISED], fill_value=0).reindex(period.index)
        revision = revised - period[_REVISED]
        period[_REVISED] = revised
        if self._workings is not None:
            for name in ("unwinding", "rate_change_pl"):
                self._workings[f"{name}_revision"] = revision[name].reindex(
                    self._workings.index, fill_value=0
                )
        return revision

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
            value, live = stage.flows.present_value(curve), stage.flows.has_payments()
            rates = np.zeros(len(cells))
            rates[live] = self.risk_adjustment.rates(cells[live], self.sign * value[live], stage.date, at)
            position = Position(stage.date, cells, stage.flows, curve, value, rates, locks)
        if position.aoci is not None:
            return position
        return replace(position, aoci=movements.accumulated_oci(position, self.policy))

    def _period(self, opening: Position, closing: Position, stage: Stage) -> pd.DataFrame:
        cells, was_live = closing.cells, opening.flows.has_payments()
        if (gone := was_live & ~stage.listed).any():
            self.at.find(
                f"Group {some(cells['group'][gone].unique())} had {opening.present_value[gone].sum():,.0f} "
                f"of present value at {opening.date} with no rows at {closing.date}. "
                "It is taken to have run off with no payment, and is released."
            )
        amounts, workings = movements.movements(opening, closing, stage.paid, self.policy)
        self._workings = None if self.at.brief else by_group(cells, workings)
        if amounts["expected_payments"].any() and not stage.lists_payments:
            self.at.find(
                f"Payments of {amounts['expected_payments'].sum():,.0f} were "
                f"expected by {closing.date}, but the data "
                "lists none, so they are released to the service result. List them on or before their as_of."
            )
        if self.at.valuation.opening:
            amounts["recipe_change"] = self._recipe_change(opening)
        shown = was_live | stage.listed
        if self.is_revised:  # a group that ran off earlier in the year may still be revised
            shown |= self.timeline.stages[0].flows.has_payments()
        return by_group(cells[shown], {name: values[shown] for name, values in amounts.items()})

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
        return change * movements.scale(opening, self.policy)
