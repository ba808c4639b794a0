"""Rows of a claims file to expected cash flows."""

import datetime

import numpy as np

from curvebook.actuarial.arrays import SAME_TERM
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.dates import age_of_years, month_position, month_positions
from curvebook.ifrs17.cells import Estimate, origin_years, year_numbers
from curvebook.inputs.claims import ClaimsFile
from curvebook.inputs.table import read_all
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.core.varying import Varying
from curvebook.rules.patterns.base import BuiltPattern
from curvebook.ruleset.values import Ref

# Payments and recoveries this many times the unpaid amount come from dividing by almost nothing.
_ERRATIC = 3


def listed(file: ClaimsFile, day: datetime.date, curve: Ref[BuiltCurve] | None, at: Inputs) -> Estimate:
    """`curve` is given where it must reach every payment, so that the error can name the row."""
    rows = file.estimate_at(day)
    date = file.need("date")
    dates, amounts = read_all(
        lambda: rows.table.dates(date), lambda: file.amounts(rows.table, "amount", "unpaid")
    )
    at.readings.append(file.reading(rows, "cash flows", day, day == at.date, "date", "amount"))

    terms = (month_positions(dates) - month_position(day)) / 12
    last = at(curve, day).curve.last_term if curve else np.inf
    rows.table.refuse_rows(
        (terms > last + SAME_TERM) & (amounts != 0),
        date,
        lambda text: (
            f"holds {text}, beyond the end of {curve} at {last:g} years from {day}. "
            "Extend the curve with 'ultimate_rate'."
        ),
    )
    future = np.where(terms > 0, amounts, 0)
    return Estimate(rows.cells, CashFlows.of(terms, rows.cell, future, len(rows.cells)))


def spread(
    file: ClaimsFile, day: datetime.date, patterns: Varying[Ref[BuiltPattern]], timing: float, at: Inputs
) -> Estimate:
    rows = file.estimate_at(day)
    file.refuse_repeats(rows.table, "unpaid")
    unpaid = rows.sums(file.amounts(rows.table, "unpaid", "unpaid"))
    at.readings.append(file.reading(rows, "unpaid amounts", day, day == at.date, "unpaid"))

    years = year_numbers(origin_years(rows.cells))
    ages = age_of_years(years + at.valuation.origin_shift, day)
    fiscal = " For fiscal years, write 'origin_years: fiscal' under valuation." * (
        at.valuation.year_end_month < 12 and not at.valuation.origin_shift
    )
    rows.table.refuse_rows(
        (ages <= 0)[rows.cell],
        file.find("accident_year") or file.need("issue_year"),
        lambda text: f"holds {text}, a year that has not begun at {day}. Check the year and as_of.{fiscal}",
    )
    parts = []
    for name, applies in patterns.chosen(rows.cells):
        cell = np.flatnonzero(applies & (unpaid != 0))
        pattern = at(name, day).pattern
        starts, ends, shares = pattern.remaining(ages[cell])
        if (run_out := cell[pattern.has_run_out(ages[cell])]).size:
            origins = np.unique(years[run_out]).astype(int)
            at.find("pattern_run_out", day=day, amount=unpaid[run_out].sum(), years=origins, pattern=name)
        if (erratic := cell[np.abs(shares).sum(axis=1) > _ERRATIC]).size:
            origins = np.unique(years[erratic]).astype(int)
            at.find("pattern_erratic", day=day, pattern=name, years=origins, times=_ERRATIC)
        terms, amounts = starts + timing * (ends - starts), unpaid[cell, None] * shares
        window = np.column_stack([starts.ravel(), ends.ravel()])
        owner = np.repeat(cell, shares.shape[1])
        parts.append(CashFlows.of(terms.ravel(), owner, amounts.ravel(), len(unpaid), window))
    return Estimate(rows.cells, CashFlows.joined(parts, len(unpaid)))
