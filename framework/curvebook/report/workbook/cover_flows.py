"""The sheet that discounts one group's remaining coverage in one period."""

import datetime
from collections.abc import Iterable
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from curvebook.actuarial.dates import month_position, years_between
from curvebook.engine.run import Step
from curvebook.ifrs17.coverage.kinds import CASH, Cause, Kind
from curvebook.ifrs17.coverage.period import FOR_CASH_FLOWS, FOR_CSM, Period
from curvebook.ifrs17.coverage.projection import Projection
from curvebook.report.workbook.cells import NIL, ONE, Formula, as_cell, total
from curvebook.report.workbook.curves import Curves, Rate, rolled
from curvebook.report.workbook.sheet import Sheet

HEADINGS = ["Portfolio", "Group", "Period to", "Estimate", "Type", "Term", "Amount"]
CURRENT, LOCKED = "Current", "Locked-in"


class Sums(dict[Kind, Formula]):
    def of(self, *kinds: Kind) -> Formula:
        found = [self[kind] for kind in kinds if kind in self]
        return reduce(Formula.__add__, found) if found else NIL

    @property
    def cash(self) -> Formula:
        return self.of(*CASH, Kind.GUARANTEE)


class Flows:
    """The counterpart of ifrs17.coverage.fulfilment.Values."""

    def __init__(self, sheet: Sheet, curves: Curves, step: Step, period: Period, group: int) -> None:
        self.sheet, self.curves, self.period, self.group = sheet, curves, period, group
        self.labels = (step.name, period.opening.groups[group], str(period.date))
        self._opening = step.inputs.opening_date or datetime.date.min
        portfolio: Any = step.rule
        rule = portfolio.remaining_coverage
        self._names = {FOR_CASH_FLOWS: str(rule.curve)}
        self._names |= {FOR_CSM: str(rule.varies_with_assets.csm_curve)} if rule.varies_with_assets else {}

        current = curves.spots(str(rule.curve), period.date, period.curve, is_fixed=False)
        locked = current if period.choices.participates else self._locked(FOR_CASH_FLOWS, period.date)
        both = {CURRENT: current} | ({} if period.choices.participates else {LOCKED: locked})
        self.at_issue = {
            day: self._valued(f"new at {day}", new, {CURRENT: self._of_issue(FOR_CASH_FLOWS, day)}, day)[0]
            for day, new in period.new.items()
            if (new.group == group).any()
        }
        due, left = period.expected
        self.due = self._valued("expected in the period", due, {list(both)[-1]: locked})[0]
        self.left, self.left_locked = self._valued("the rest of the old", left, both)
        self.closing, self.closing_locked = self._valued("closing", period.closing, both)
        past, future = period.causes.split(period.position)
        self.actual_financial = self._financial("actual", [past, period.actual], locked)
        self.financial = self._financial("closing", [future, period.closing], locked)

    def _financial(self, label: str, parts: list[Projection], locked: Rate) -> Sums:
        rows = Projection.joined([each.only(each.cause == Cause.FINANCIAL) for each in parts])
        return self._valued(f"{label}, for financial risk", rows, {LOCKED: locked})[0]

    def new(self, *kinds: Kind) -> Formula:
        return self.curves.added("New contracts", [each.of(*kinds) for each in self.at_issue.values()])

    def interest(self, since: datetime.date) -> Formula:
        """On 1, to the end of the period."""
        years = years_between(since, self.period.date)
        if years <= 0:
            return NIL
        row, sheet = self.sheet.new_row(*self.labels, f"interest since {since}"), self.sheet
        rate = sheet.put(
            row, f"{LOCKED} rate", as_cell(self._locked(FOR_CSM, since)(years)), "rate", fixed=True
        )
        term = sheet.put(row, "Term", years, "term", fixed=True)
        return sheet.put(row, f"{LOCKED} value", (ONE + rate) ** term - 1, "factor")

    def _of_issue(self, role: str, day: datetime.date) -> Rate:
        """Whatever was locked in by the opening date is fixed, as the opening balances are."""
        role = role if role in self._names else FOR_CASH_FLOWS
        return self.curves.spots(self._names[role], day, self.period.locked[role, day], day <= self._opening)

    def _locked(self, role: str, seen: datetime.date) -> Rate:
        method = self.period.choices.unwinding
        locks = self.period.lock_dates(self.group)
        return self.curves.averaged(
            [(weight, rolled(self._of_issue(role, day), day, seen, method)) for day, weight in locks]
        )

    def _rate_for(self, kind: Kind, rate: Rate) -> Rate | None:
        choices = self.period.choices
        if kind is Kind.COVERAGE_UNITS and choices.discounts_coverage_units:
            return self._locked(FOR_CSM, self.period.date) if FOR_CSM in self._names else rate
        is_discounted = kind in CASH or (kind is Kind.RISK_ADJUSTMENT and choices.discounts_risk_adjustment)
        return rate if is_discounted else None

    def _valued(
        self, estimate: str, amounts: Projection, bases: dict[str, Rate], day: datetime.date | None = None
    ) -> tuple[Sums, Sums]:
        """On the first basis and on the last."""
        own, sheet = amounts.only(amounts.group == self.group), self.sheet
        terms = np.maximum(own.paid - month_position(day or self.period.date), 0) / 12
        by_term: Any = pd.Series(own.amount).groupby([own.kind, terms]).sum()
        sums = {basis: Sums() for basis in bases}
        for kind in map(Kind, np.unique(own.kind).tolist()):
            if kind is Kind.COVERAGE_UNITS and estimate != "closing":
                continue
            rates = {basis: self._rate_for(kind, rate) for basis, rate in bases.items()}
            cells = self._rows(
                (*self.labels, estimate, kind.name.lower()), by_term.xs(int(kind)).items(), rates
            )
            row = sheet.new_row(*self.labels, estimate, f"total {kind.name.lower()}")
            for basis, column in cells.items():
                sums[basis][kind] = sheet.put(row, f"{basis} value", total(column))
        return sums[next(iter(bases))], sums[list(bases)[-1]]

    def _rows(
        self, labels: tuple[str, ...], amounts: Iterable[tuple[Any, float]], rates: dict[str, Rate | None]
    ) -> dict[str, list[Formula]]:
        sheet, cells = self.sheet, {basis: list[Formula]() for basis in rates}
        for years, figure in amounts:
            row = sheet.new_row(*labels)
            term, amount = sheet.put(row, "Term", years, "term", fixed=True), sheet.put(row, "Amount", figure)
            for basis, rate in rates.items():
                value = amount
                if rate and years:
                    spot = sheet.put(row, f"{basis} rate", as_cell(rate(years)), "rate", fixed=True)
                    value = amount / (ONE + spot) ** term
                cells[basis].append(sheet.put(row, f"{basis} value", value))
        return cells
