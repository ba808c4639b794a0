"""One reporting period of remaining coverage: its data, and the curves that value it."""

import datetime
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Mask, among
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import Curve
from curvebook.actuarial.dates import month_end, month_position
from curvebook.errors import InputError, some
from curvebook.ifrs17.coverage.earning import Earning
from curvebook.ifrs17.coverage.kinds import Cause, Kind
from curvebook.ifrs17.coverage.projection import NOTHING, Projection
from curvebook.ifrs17.coverage.recovery import Covered, Losses, Recovery, recover
from curvebook.ifrs17.coverage.state import CoverageState, YearSoFar
from curvebook.ifrs17.locks import LockKey, Locks
from curvebook.rules.core.base import Inputs
from curvebook.rules.liabilities.coverage.rule import ListedAmounts, RemainingCoverage
from curvebook.rules.settings.policy import Policy

CASH_FLOWS, CSM = "cash_flows", "csm"  # the two roles of a locked-in curve


class Closed(NamedTuple):
    """What a measurement model gives for a period, by group."""

    balances: dict[str, Floats]
    movements: dict[str, Floats]
    losses: Losses
    joined_though_onerous: Mask  # new contracts that are onerous alone were netted against others


@dataclass(frozen=True)
class Period:
    at: Inputs
    rule: RemainingCoverage
    policy: Policy
    held: bool
    opening: CoverageState
    date: datetime.date
    new: dict[datetime.date, Projection]  # by issue date
    actual: Projection
    closing: Projection
    issues: pd.DataFrame  # with the new ones
    locked: dict[LockKey, Curve]
    non_performance: float
    earning: Earning | None  # at the end, where revenue goes by time
    acquisition_payable: Floats  # expensed but not yet paid
    discounts_claims: bool  # false where the portfolio's incurred claims are left undiscounted
    covered: Covered | None = None
    earlier_causes: Projection = NOTHING  # of the interim estimates that this period spans

    @property
    def count(self) -> int:
        return len(self.opening.groups)

    @property
    def position(self) -> float:
        return month_position(self.date)

    @cached_property
    def expected(self) -> tuple[Projection, Projection]:
        """Of the opening and new estimates: what fell due in the period, and what is left."""
        return Projection.joined([self.opening.projection, *self.new.values()]).split(self.position)

    def at_current_rates(self, projection: Projection, issued: datetime.date | None = None) -> Floats:
        """At the end of the period, or for new contracts at their issue date."""
        day = issued or self.date
        if not len(projection.amount):
            return projection.sums(self.count)
        flows = projection.as_flows(month_position(day), self.count)
        curve = self.locked[CASH_FLOWS, issued] if issued else self.at.discounting(self.rule.curve, day).curve
        if flows.last_term > curve.last_term + 1e-9:
            raise self.rule.written("curve").error(
                f"ends at {curve.last_term:g} years, but at {day} group "
                f"{self.opening.groups[projection.group[np.argmax(projection.paid)]]} has an amount at "
                f"{flows.last_term:g} years. Extend {self.rule.curve} with 'ultimate_rate'."
            )
        return self._valued(projection, curve.discount(flows.terms).take(flows.when))

    def at_locked_in_rates(self, projection: Projection) -> Floats:
        return self._valued(projection, self.locked_factors(projection))

    def locked_factors(self, projection: Projection, role: str = CASH_FLOWS) -> Floats:
        return self._factors(role, projection.as_flows(self.position, self.count), self.date)

    def growth(self, start: float, needed: Mask) -> Floats:
        """Of 1 from a month position to the end of the period, at each group's locked-in rates."""
        groups, growth = np.flatnonzero(needed), np.ones(self.count)
        if start < self.position and groups.size:
            unit = CashFlows.of(
                np.full(groups.size, (self.position - start) / 12), groups, np.ones(groups.size), self.count
            )
            growth[groups] = 1 / self._factors(CSM, unit, month_end(start))
        return growth

    def growth_ahead(self, needed: Mask) -> Floats:
        """The same over the coming year, or as much of it as the cover lasts, annualised."""
        groups, last = np.flatnonzero(needed), np.zeros(self.count)
        np.maximum.at(last, self.closing.group, (self.closing.paid - self.position) / 12)
        years, growth = np.clip(last[groups], 1e-3, 1), np.ones(self.count)
        unit = CashFlows.of(years, groups, np.ones(groups.size), self.count)
        growth[groups] = self._factors(CSM, unit, self.date) ** (-1 / years)
        return growth

    def _factors(self, role: str, flows: CashFlows, day: datetime.date) -> Floats:
        return self._locks[role].factors(flows, day, self.policy.unwinding, pd.Series(self.opening.groups))

    @cached_property
    def _locks(self) -> dict[str, Locks]:
        weights = self.issues["weight"] / self.issues.groupby("cell")["weight"].transform("sum")
        roles = {CASH_FLOWS: CASH_FLOWS, CSM: CSM if self.rule.varies_with_assets else CASH_FLOWS}
        locks = {
            name: Locks(self.issues.assign(curve=name, weight=weights), self.locked)
            for name in set(roles.values())
        }
        return {role: locks[name] for role, name in roles.items()}

    def _valued(self, projection: Projection, factors: Floats) -> Floats:
        listed = isinstance(self.rule.risk_adjustment, ListedAmounts)
        first_undiscounted = Kind.RISK_ADJUSTMENT if listed else Kind.COVERAGE_UNITS
        values = projection.sums(self.count, factors)
        values[:, first_undiscounted:] = projection.sums(self.count)[:, first_undiscounted:]
        return values

    def units_provided(self) -> Floats:
        """As listed for the period, or else as expected."""
        listed = self.actual.only(self.actual.kind == Kind.COVERAGE_UNITS)
        is_listed = among(listed.group, self.count)
        return np.where(
            is_listed, *(each.sums(self.count)[:, Kind.COVERAGE_UNITS] for each in (listed, self.expected[0]))
        )

    def refuse(self, groups: Mask, fault: str, fix: str) -> InputError:
        names = some(self.opening.groups[groups])
        return self.rule.written("cash_flows").error(f"{fault} for group {names} at {self.date}. {fix}")

    def has_new(self) -> Mask:
        return among(np.concatenate([NOTHING.group, *(new.group for new in self.new.values())]), self.count)

    def has_cover_left(self) -> Mask:
        return replace(self.opening, projection=self.closing, earning=self.earning).has_cover()

    def loss_recovery(self, gain: Floats | None) -> Recovery:
        opening = self.opening.balances
        return recover(
            self.covered, -opening["loss_component"], opening["recovery_share"], gain, self.has_cover_left()
        )


def since_year_start(period: Period, so_far: YearSoFar | None) -> Period:
    """The period, joined to the earlier ones of its year."""
    due = period.expected[0]
    listed = among(period.actual.group[period.actual.kind == Kind.COVERAGE_UNITS], period.count)
    provided = due.only((due.kind == Kind.COVERAGE_UNITS) & ~listed[due.group])
    period = replace(period, actual=Projection.joined([period.actual, provided]))
    if so_far is None:
        return period

    # New contracts are first measured with the risk of non-performance at the end of their period.
    collected = (1 - period.non_performance) / (1 - period.opening.balances["non_performance"])
    new = {
        day: replace(each, amount=each.amount * np.where(each.kind == Kind.CLAIM, collected[each.group], 1))
        for day, each in so_far.new.items()
    }
    for day, each in period.new.items():
        new[day] = Projection.joined([new[day], each]) if day in new else each
    return replace(
        period,
        opening=so_far.start,
        new=new,
        actual=Projection.joined([so_far.actual, period.actual]),
        earlier_causes=so_far.causes,
    )


def year_so_far(year: Period, movements: dict[str, Floats]) -> YearSoFar:
    causes = Projection.joined([year.earlier_causes, year.closing.only(year.closing.cause != Cause.OTHER)])
    return YearSoFar(replace(year.opening, so_far=None), year.new, year.actual, causes, movements)
