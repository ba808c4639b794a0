"""The cash flows of a typical group: from a file, or from a premium and a loss ratio."""

import datetime
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats
from curvebook.actuarial.dates import month_positions
from curvebook.errors import Problem, suggest
from curvebook.ifrs17.coverage.kinds import CASH, EARNED, Kind, is_of
from curvebook.ifrs17.coverage.projection import Projection
from curvebook.inputs.coverage import read_coverage
from curvebook.inputs.names import by_name
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.fields import Flag, Positive, Rate, Words
from curvebook.rules.core.varying import Load
from curvebook.rules.liabilities.coverage.rule import CoverageData
from curvebook.rules.patterns.base import BuiltPattern
from curvebook.ruleset.values import Ref, reference_to

_OF_PREMIUM = ["loss_ratio", "pattern", "segment", "acquisition", "expenses"]


class Business(Rule):
    coverage_months: Positive
    """The length of the cover, which is provided evenly unless the cash flows have coverage units."""
    cash_flows: CoverageData | None = None
    """A file with date, type and amount, and incurred for claims that are paid later."""
    premium: Positive | None = None
    """In place of cash_flows: one that is received at inception."""
    loss_ratio: Rate | None = None
    """Claims, incurred evenly, over the premium."""
    pattern: Annotated[Ref[BuiltPattern], reference_to("patterns")] | None = None
    """How they are paid."""
    segment: Words | None = None
    """Where the pattern differs by segment."""
    acquisition: Load | None = None
    """Paid at inception, as a percentage of the premium."""
    expenses: Load | None = None
    """Paid evenly, as a percentage of the premium."""
    reinsurance_held: Flag = False

    def conflicts(self) -> Iterator[Problem]:
        yield from self.exactly_one_of("cash_flows", "premium")
        if self.cash_flows:
            yield from self.unused(_OF_PREMIUM, "with cash_flows")
        for key in (key for key in _OF_PREMIUM[:2] if self.premium and not self.given(key)):
            yield self.written().problem(f"needs the key '{key}' to go with 'premium'.")

    def expected(self, start: float, months: float, day: datetime.date, at: Inputs) -> Projection:
        """With outflows positive."""
        ends = np.append(np.arange(start + 1, start + months - NIL), start + months)
        begins = np.append(start, ends[:-1])
        if self.cash_flows:
            parts = self._listed(self.cash_flows, start, months, day, at)
        else:
            parts = self._from_premium(start, (begins + ends) / 2, (ends - begins) / months, day, at)
        if not any((part.kind == Kind.COVERAGE_UNITS).any() for part in parts):
            parts.append(_amounts(Kind.COVERAGE_UNITS, ends - begins, ends, begins))
        whole = Projection.joined(parts)
        is_inflow = is_of(whole.kind, CASH) & ((whole.kind == Kind.PREMIUM) != self.reinsurance_held)
        return replace(whole, amount=np.where(is_inflow, -whole.amount, whole.amount)).only(whole.amount != 0)

    def _from_premium(
        self, start: float, incurred: Floats, shares: Floats, day: datetime.date, at: Inputs
    ) -> list[Projection]:
        assert self.premium
        assert self.loss_ratio
        assert self.pattern
        premium, built, now = at(self.premium, day), at(self.pattern, day), np.array([start])
        own = by_name(built.by_segment, self.segment or "") if built.by_segment else built
        if own is None:
            raise self.written("segment").error(
                f"must name a segment of {self.pattern}. {suggest(self.segment or '', built.by_segment)}"
            )
        begins, ends, paid = (each[0] for each in own.pattern.remaining(np.zeros(1)))
        # An origin year's pattern has its claims incurred after half a year, on average.
        lags = 12 * np.maximum((begins + ends) / 2 - 0.5, 0)
        claims = premium * at(self.loss_ratio, day) * np.outer(shares, paid)
        acquisition, expenses = (
            premium * at(each, day) if each else 0.0 for each in (self.acquisition, self.expenses)
        )
        return [
            _amounts(Kind.PREMIUM, np.array([premium]), now, now),
            _amounts(Kind.ACQUISITION, np.array([acquisition]), now, now),
            _amounts(Kind.EXPENSE, expenses * shares, incurred, incurred),
            _amounts(
                Kind.CLAIM, claims.ravel(), np.add.outer(incurred, lags).ravel(), incurred.repeat(len(lags))
            ),
        ]

    def _listed(
        self, data: CoverageData, start: float, months: float, day: datetime.date, at: Inputs
    ) -> list[Projection]:
        """The rows of the inception, of all its groups as one."""
        source = replace(data.numbered(data.source_at(at, day), at), holds_for=day)
        rows = read_coverage(source, at.files, data.headers(data.columns))
        chosen = rows.as_of == np.datetime64(day)
        if not {Kind.PREMIUM, Kind.CLAIM} <= set(rows.kind[chosen].tolist()):
            raise data.written().error(f"needs premiums and claims whose as_of is the inception, {day}.")
        at.readings.append(
            rows.file.table.only(chosen).reading("cash flows at inception", [rows.file.need("amount")])
        )
        paid = np.maximum(month_positions(rows.dates), start)
        due = (
            paid
            if rows.incurred is None
            else np.where(is_of(rows.kind, EARNED), paid, month_positions(rows.incurred))
        )
        is_outside = (month_positions(rows.dates) < start - 1) | (
            ~is_of(rows.kind, EARNED) & (due > start + months + NIL)
        )
        rows.file.table.refuse_rows(
            chosen & is_outside,
            rows.file.need(rows.file.when),
            lambda text: (
                f"holds {text}, outside the {months:g} months of cover from {day}. Check 'date' and "
                "'coverage_months'. A claim that is paid later needs the date it is incurred."
            ),
        )
        parts = [
            _amounts(kind, *(each[chosen & (rows.kind == kind)] for each in (rows.amount, paid, due)))
            for kind in CASH
        ]
        units = (
            pd.Series(rows.amount)[chosen & (rows.kind == Kind.COVERAGE_UNITS)].groupby(pd.Series(due)).sum()
        )
        ends = units.index.to_numpy(np.float64)
        return [*parts, _amounts(Kind.COVERAGE_UNITS, units.to_numpy(), ends, np.append(start, ends)[:-1])]


def _amounts(kind: Kind, amounts: Floats, paid: Floats, due: Floats) -> Projection:
    count = len(amounts)
    return Projection(
        np.zeros(count, np.intp), np.full(count, kind, np.int8), amounts, paid, due, np.zeros(count, np.int8)
    )
