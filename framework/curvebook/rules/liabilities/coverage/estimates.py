"""Rows of a coverage file to projections: signs, inflation, risk adjustment and earning periods."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats, Mask, among, distinct, sum_by
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import Curve
from curvebook.actuarial.dates import cover_start, cover_starts, month_position, month_positions
from curvebook.ifrs17.cells import CELL
from curvebook.ifrs17.coverage.analysis import RISK_BASIS, Step, unchanged
from curvebook.ifrs17.coverage.earning import UNSTATED, Earning, cover_of
from curvebook.ifrs17.coverage.kinds import EARNED, PROJECTED, Kind, is_of
from curvebook.ifrs17.coverage.period import Period
from curvebook.ifrs17.coverage.projection import Projection
from curvebook.inputs.coverage import Days
from curvebook.rules.core.base import Inputs
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.coverage.schedule import PeriodRows, Schedule
from curvebook.rules.liabilities.risk_adjustment.base import ClaimsAtRisk


def claims_at_risk(
    listed: Projection,
    groups: "pd.Index[str]",
    held: bool,
    day: datetime.date,
    since: datetime.date,
    curve: Curve,
) -> ClaimsAtRisk:
    """The claims and expenses of each group that has some, as seen from `since`."""
    claims = listed.outgo
    has_claims = among(claims.group, len(groups))
    cell, count = np.cumsum(has_claims) - 1, int(has_claims.sum())  # of each group
    labels = np.full((count, len(CELL)), "", dtype=object)
    labels[:, CELL.index("group")] = groups.to_numpy()[has_claims]
    cells = pd.DataFrame(labels, columns=CELL, dtype=object)

    def flows() -> CashFlows:
        seen = claims.renumbered(cell).as_flows(month_position(since), count)
        return seen.scaled(np.full(count, -1.0)) if held else seen

    return ClaimsAtRisk(day, cells, curve, flows, "projected")


def with_margins(listed: Projection, rates: Floats) -> Projection:
    """`rates` are those of the groups that have claims or expenses."""
    claims = listed.outgo
    margin = claims.amount * rates[np.cumsum(among(claims.group, claims.group.max() + 1)) - 1][claims.group]
    risk = replace(claims, kind=np.full_like(claims.kind, Kind.RISK_ADJUSTMENT), amount=margin)
    return Projection.joined([listed, risk.only(margin != 0)])


@dataclass(frozen=True)
class Projector:
    at: Inputs
    rule: RemainingCoverage
    schedule: Schedule
    held: bool

    def listed(self, chosen: Mask) -> Projection:
        """As in the file, with outflows positive."""
        rows = self.schedule.rows
        chosen = chosen & is_of(rows.kind, PROJECTED)
        kind = rows.kind[chosen]
        paid = month_positions(rows.dates[chosen]) if rows.positions is None else rows.positions[chosen]
        signs = np.full(len(Kind), -1.0 if self.held else 1.0)
        signs[[Kind.PREMIUM, Kind.COVERAGE_UNITS]] = -signs[Kind.PREMIUM], 1
        due = paid
        if rows.incurred is not None:
            is_earlier = ~is_of(kind, EARNED) & (rows.incurred < rows.dates)[chosen]
            due = np.where(is_earlier, month_positions(rows.incurred[chosen]), paid)
            paid = np.where(kind == Kind.COVERAGE_UNITS, due, paid)
        if (is_value := kind == Kind.GUARANTEE).any():  # it stands until the next estimate
            paid = np.where(is_value, month_positions(rows.as_of[chosen]), paid)
            due = np.where(is_value, np.inf, due)
        cause = np.zeros(len(kind), np.int8) if rows.cause is None else rows.cause[chosen]
        return Projection(
            self.schedule.group[chosen], kind, rows.amount[chosen] * signs[kind], paid, due, cause
        )

    def projected(
        self, chosen: Mask, day: datetime.date, non_performance: float, issued: datetime.date | None = None
    ) -> Projection:
        """With the assumptions of `day`. An initial estimate starts when `issued`."""
        rows = self.schedule.rows
        # Coverage units of 0 mark a time without cover.
        chosen = chosen & (
            (rows.kind == Kind.COVERAGE_UNITS) | (is_of(rows.kind, PROJECTED) & (rows.amount != 0))
        )
        listed = self._with_spans(
            self.listed(chosen), chosen, cover_start(issued) if issued else month_position(day)
        )
        amount = listed.amount
        if (factor := (1 - non_performance) * (1 if issued else self.at.claims_factor(day))) != 1:
            amount = amount * np.where(listed.kind == Kind.CLAIM, factor, 1)
        if self.rule.inflation:
            amount = amount * np.where(listed.kind == Kind.COVERAGE_UNITS, 1, self._inflation(chosen, day))
        return replace(listed, amount=amount).only(amount != 0)

    def with_risk(
        self, listed: Projection, day: datetime.date, curve: Curve, since: datetime.date
    ) -> Projection:
        """With the risk adjustment that each claim and expense will release, as assessed at `day`."""
        method = self.rule.risk_adjustment
        if method is None or method.reads_rows:
            return listed
        claims = claims_at_risk(listed, self.schedule.groups, self.held, day, since, curve)
        if not len(claims.cells):
            return listed
        rates = method.rates(claims, self.at)
        if day == self.at.date and (rates < 0).any():
            self.at.find("risk_adjustment_negative", day=day, groups=claims.cells["group"][rates < 0])
        return with_margins(listed, rates)

    def steps(self, period: Period) -> list[Step]:
        """The estimate after each step. The first puts the risk adjustment on today's basis."""
        plan, day, declared = self.schedule, period.date, self.rule.steps or []
        quiet, left = replace(self, at=self.at.of_rule(self.at.node.rule)), unchanged(period)
        if self.rule.risk_adjustment and not self.rule.risk_adjustment.reads_rows:
            left = left.only(left.kind != Kind.RISK_ADJUSTMENT)
        steps = [Step(RISK_BASIS, quiet.with_risk(left, day, period.curve, day), False)]
        # A scenario's stress on claims belongs to none of the actuary's steps.
        unstressed = replace(self, at=replace(self.at, stress=None))
        listed = (plan.rows.as_of == np.datetime64(day)) & ~plan.past
        estimates = plan.steps.estimates(listed, plan.group, len(declared)) if plan.steps else ()
        for step, (chosen, replaced) in zip(declared, estimates, strict=False):
            kept = left.only(~np.isin(left.group * len(Kind) + left.kind, replaced))
            estimate = Projection.joined([kept, unstressed.projected(chosen, day, period.non_performance)])
            steps.append(
                Step(str(step.name), quiet.with_risk(estimate, day, period.curve, day), step.financial)
            )
        return steps

    def _with_spans(self, listed: Projection, chosen: Mask, start: float) -> Projection:
        """Coverage units run from the date of the units before them, for a year at most."""
        units = np.flatnonzero(listed.kind == Kind.COVERAGE_UNITS)
        months, when = distinct(listed.paid[units])
        slots, which = distinct(self.schedule.tranche[chosen][units] * len(months) + when)
        tranche, ends = slots // max(len(months), 1), months[slots % max(len(months), 1)]
        previous = np.where(np.diff(tranche, prepend=-1) == 0, np.roll(ends, 1), start)
        due = listed.due.copy()
        due[units] = np.clip(previous, ends - 12, ends)[which]
        return replace(listed, due=due)

    def _inflation(self, chosen: Mask, day: datetime.date) -> Floats:
        rows = self.schedule.rows
        if not self.rule.inflation:
            return np.ones(np.count_nonzero(chosen))
        years = np.maximum(month_positions(rows.dates[chosen]) - month_positions(rows.as_of[chosen]), 0) / 12
        return np.asarray((1 + self.at(self.rule.inflation, day)(years)) ** years)

    def acquisition_payable(self, period: PeriodRows) -> Floats:
        """Incurred but not paid, by group, with outflows positive."""
        plan, rows = self.schedule, self.schedule.rows
        if rows.incurred is None or self.rule.acquisition != "expensed":
            return np.zeros(len(plan.groups))
        chosen = plan.estimated(period) & (rows.kind == Kind.ACQUISITION) & (rows.incurred <= rows.as_of)
        payable = self.listed(chosen)
        return sum_by(payable.group, payable.amount * self._inflation(chosen, period.date), len(plan.groups))

    def earning(self, opening: Earning, period: PeriodRows, issues: pd.DataFrame) -> Earning:
        rule, plan, day = self.rule, self.schedule, period.date
        pattern = self.at(rule.earning_pattern, day) if rule.earning_pattern else [1.0]
        if abs(sum(pattern) - 1) > NIL or min(pattern) < 0:
            raise rule.written("earning_pattern").error("must add to 100%, with no share below 0.")
        new = self._to_earn(period.initial, issues, day)
        first = cover_of(new)
        self._refuse_endless(first)
        listed = self._to_earn(period.listed & ~(period.initial & plan.past), issues, day)
        return opening.rolled(new, first, listed, pattern, month_position(day))

    def _to_earn(self, chosen: Mask, issues: pd.DataFrame, day: datetime.date) -> pd.DataFrame:
        """By row of the file."""
        plan, rows, months = self.schedule, self.schedule.rows, self.rule.coverage_months
        chosen = chosen & is_of(rows.kind, EARNED) & (rows.amount != 0)
        days = plan.issued[chosen]
        if rows.issued is None:
            days = issues.groupby("group")["date"].max().reindex(plan.group[chosen]).to_numpy()
        issued = cover_starts(days)

        def stated(dates: Days | None, positions: Callable[[Days], Floats]) -> Floats:
            found = np.full(len(issued), UNSTATED)
            if dates is not None:
                given = ~np.isnat(dates[chosen])
                found[given] = positions(dates[chosen][given])
            return found

        columns = {
            "group": plan.group[chosen],
            "issued": issued,
            "kind": rows.kind[chosen].astype(np.intp),
            "start": stated(rows.coverage_start, cover_starts),
            "end": stated(rows.coverage_end, month_positions),
            "paid": cover_starts(rows.dates[chosen]),
            "amount": rows.amount[chosen] * self._inflation(chosen, day),
            "as_of": month_positions(rows.as_of[chosen]),
            "is_future": ~plan.past[chosen],
            "usual_end": issued + (self.at(months, day) if months and len(issued) else np.nan),
        }
        return pd.DataFrame(columns, index=np.flatnonzero(chosen))

    def _refuse_endless(self, cover: pd.DataFrame) -> None:
        file = self.schedule.rows.file
        endless = np.zeros(len(file.table), dtype=bool)
        endless[cover.index] = ~(cover["end"] > cover["start"])
        file.table.refuse_rows(
            endless,
            file.need("type"),
            lambda text: (
                f"is a {text} with no end of cover after its start. Add "
                "'coverage_months' or a coverage_end column."
            ),
        )
