"""One reporting period of remaining coverage: its data, and the curves that value it."""

import datetime
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import SAME_TERM, Floats, Mask, among, sum_by
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import Curve
from curvebook.actuarial.dates import month_end, month_position
from curvebook.errors import some
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.choices import CoverageChoices
from curvebook.ifrs17.coverage.earning import Earning
from curvebook.ifrs17.coverage.kinds import CASH, FULFILMENT, Cause, Kind
from curvebook.ifrs17.coverage.projection import NO_AMOUNTS, Projection
from curvebook.ifrs17.coverage.recovery import Covered, Recovery, recover
from curvebook.ifrs17.coverage.state import CoverageState, YearSoFar
from curvebook.ifrs17.lines import Line
from curvebook.ifrs17.locks import LockKey, Locks, issue_weights

FOR_CASH_FLOWS, FOR_CSM = "cash_flows", "csm"  # the two roles of a locked-in curve


class MeasurementError(Exception):
    """The data cannot be measured. The rule adds where in the ruleset to look."""


class ShortCurveError(MeasurementError):
    """An amount lies beyond the end of the curve."""


@dataclass(frozen=True)
class Period:
    choices: CoverageChoices
    opening: CoverageState
    date: datetime.date
    new: dict[datetime.date, Projection]  # by issue date
    actual: Projection
    closing: Projection
    issues: pd.DataFrame  # with the new ones
    curve: Curve  # at the end
    locked: dict[LockKey, Curve]
    non_performance: float
    earning: Earning | None  # at the end, where revenue goes by time
    acquisition_payable: Floats  # expensed but not yet paid
    covered: Covered | None = None
    causes: Projection = NO_AMOUNTS  # of financial steps, and of the interim estimates that it spans
    underlying: dict[Line, Floats] = field(default_factory=dict)  # the underlying items' figures
    is_trial: bool = False  # its estimate is only a step on the way to the closing one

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
        """By group and kind: at the end of the period, or for new contracts at their issue date."""
        if not len(projection.amount):
            return projection.sums(self.count)
        day, curve = (issued, self.locked[FOR_CASH_FLOWS, issued]) if issued else (self.date, self.curve)
        flows = projection.as_flows(month_position(day), self.count)
        if flows.last_term > curve.last_term + SAME_TERM:
            raise ShortCurveError(
                f"ends at {curve.last_term:g} years, but at {day} group "
                f"{self.opening.groups[projection.group[np.argmax(projection.paid)]]} has an amount at "
                f"{flows.last_term:g} years."
            )
        return self._valued(projection, curve.discount(flows.terms).take(flows.when))

    def at_locked_in_rates(self, projection: Projection) -> Floats:
        return self._valued(projection, self.locked_factors(projection))

    def locked_factors(self, projection: Projection, role: str = FOR_CASH_FLOWS) -> Floats:
        """Contracts with direct participation lock in nothing, and take the current rates."""
        flows = projection.as_flows(self.position, self.count)
        if self.choices.participates:
            return np.asarray(self.curve.discount(flows.terms).take(flows.when))
        return self._factors(role, flows, self.date)

    def growth(self, start: float, needed: Mask) -> Floats:
        """Of 1 from a month position to the end of the period, at each group's locked-in rates."""
        groups, growth = np.flatnonzero(needed), np.ones(self.count)
        if start < self.position and groups.size and not self.choices.participates:
            unit = CashFlows.of(
                np.full(groups.size, (self.position - start) / 12), groups, np.ones(groups.size), self.count
            )
            growth[groups] = 1 / self._factors(FOR_CSM, unit, month_end(start))
        return growth

    def interest(self, amounts: Floats, since: datetime.date) -> Floats:
        """To the end of the period, at each group's locked-in rates."""
        return amounts * (self.growth(month_position(since), amounts != 0) - 1)

    def growth_ahead(self, needed: Mask) -> Floats:
        """Of 1 over the coming year, or as much of it as the cover lasts, annualised."""
        groups, last = np.flatnonzero(needed), np.zeros(self.count)
        np.maximum.at(last, self.closing.group, (self.closing.paid - self.position) / 12)
        years, growth = np.clip(last[groups], 1e-3, 1), np.ones(self.count)
        unit = CashFlows.of(years, groups, np.ones(groups.size), self.count)
        growth[groups] = self._factors(FOR_CSM, unit, self.date) ** (-1 / years)
        return growth

    def lock_dates(self, group: int) -> list[tuple[datetime.date, float]]:
        """The dates of a group's locked-in curves, with their weights."""
        own = self.issues[self.issues["group"] == group]
        return list(zip(own["date"].dt.date, issue_weights(own).tolist(), strict=True))

    def _factors(self, role: str, flows: CashFlows, day: datetime.date) -> Floats:
        return self._locks[role].factors(flows, day, self.choices.unwinding, pd.Series(self.opening.groups))

    @cached_property
    def _locks(self) -> dict[str, Locks]:
        issues = self.issues
        columns = {
            "cell": issues["group"].to_numpy(),
            "date": issues["date"].to_numpy(),
            "weight": issue_weights(issues),
        }

        def locks(role: str) -> Locks:
            return Locks(pd.DataFrame(columns | {"curve": role}), self.locked)

        for_flows = locks(FOR_CASH_FLOWS)
        for_csm = locks(FOR_CSM) if self.choices.varies_with_assets else for_flows
        return {FOR_CASH_FLOWS: for_flows, FOR_CSM: for_csm}

    def _valued(self, projection: Projection, factors: Floats) -> Floats:
        discounted = FULFILMENT if self.choices.discounts_risk_adjustment else CASH
        values = projection.sums(self.count)
        values[:, discounted] = projection.sums(self.count, factors)[:, discounted]
        return values

    def units_provided(self) -> Floats:
        """As listed for the period, or else as expected."""
        listed, expected = self.actual.of(Kind.COVERAGE_UNITS), self.expected[0]
        units = [each.sums(self.count)[:, Kind.COVERAGE_UNITS] for each in (listed, expected)]
        return np.where(among(listed.group, self.count), *units)

    def units_remaining(self) -> Floats:
        units = self.closing.of(Kind.COVERAGE_UNITS)
        return sum_by(units.group, self.weighed(units), self.count)

    def weighed(self, units: Projection) -> Floats:
        """Coverage units, discounted where that is the policy."""
        return units.amount * (
            self.locked_factors(units, FOR_CSM) if self.choices.discounts_coverage_units else 1
        )

    def refuse(self, groups: Mask, fault: str, fix: str) -> None:
        if groups.any() and not self.is_trial:
            raise MeasurementError(
                f"{fault} for group {some(self.opening.groups[groups])} at {self.date}. {fix}"
            )

    def has_new(self) -> Mask:
        return among(
            np.concatenate([NO_AMOUNTS.group, *(new.group for new in self.new.values())]), self.count
        )

    def has_cover_left(self) -> Mask:
        return replace(self.opening, projection=self.closing, earning=self.earning).has_cover()

    def loss_recovery(self, gain: Floats | None) -> Recovery:
        component, share = (self.opening.balances[each] for each in (lrc.LOSS_COMPONENT, lrc.RECOVERY_SHARE))
        return recover(self.covered, -component, share, gain, self.has_cover_left())


def since_year_start(period: Period, so_far: YearSoFar | None) -> Period:
    """The period joined to the earlier ones of its year, whose estimates it revises (IFRS 17.B137)."""
    due = period.expected[0]
    listed = among(period.actual.group[period.actual.kind == Kind.COVERAGE_UNITS], period.count)
    provided = due.only((due.kind == Kind.COVERAGE_UNITS) & ~listed[due.group])
    period = replace(period, actual=Projection.joined([period.actual, provided]))
    if so_far is None:
        return period

    # New contracts are first measured with the risk of non-performance at the end of their period.
    collected = (1 - period.non_performance) / (1 - period.opening.balances[lrc.DEFAULT_SHARE])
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
        causes=Projection.joined([so_far.causes, period.causes]),
        underlying={
            line: amounts + so_far.movements.get(line, 0) for line, amounts in period.underlying.items()
        },
    )


def year_so_far(year: Period, movements: dict[Line, Floats]) -> YearSoFar:
    causes = Projection.joined([year.causes, year.closing.only(year.closing.cause != Cause.OTHER)])
    return YearSoFar(replace(year.opening, so_far=None), year.new, year.actual, causes, movements)
