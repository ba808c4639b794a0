"""Rows of a claims file to expected cash flows."""

import datetime
from collections.abc import Iterator

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import SAME_TERM, Ints, Mask
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.dates import age_of_years, month_position
from curvebook.actuarial.patterns import Pattern
from curvebook.errors import suggest
from curvebook.ifrs17.cells import Estimate, origin_years, year_numbers
from curvebook.inputs.claims import ClaimsFile
from curvebook.inputs.names import by_name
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
    positions, amounts = read_all(
        lambda: file.positions(rows.table), lambda: file.amounts(rows.table, "amount", "unpaid")
    )
    at.readings.append(file.reading(rows, "cash flows", day, day == at.date, file.when, "amount"))

    terms, date = (positions - month_position(day)) / 12, file.need(file.when)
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


def patterns_of(
    cells: pd.DataFrame, is_needed: Mask, patterns: Varying[Ref[BuiltPattern]], day: datetime.date, at: Inputs
) -> Iterator[tuple[Ref[BuiltPattern], Pattern, Ints]]:
    """Each pattern with the cells that follow it."""
    for name, applies in patterns.chosen(cells, at, day):
        built = at(name, day)
        if not built.by_segment:
            yield name, built.pattern, np.flatnonzero(applies & is_needed)
        for segment in cells["segment"][applies & is_needed].unique() if built.by_segment else ():
            if (own := by_name(built.by_segment, segment)) is None:
                raise patterns.written.error(
                    f"names {name}, which at {day} has no pattern for segment '{segment}'. "
                    f"{suggest(segment, built.by_segment)}"
                )
            yield name, own.pattern, np.flatnonzero(applies & is_needed & (cells["segment"] == segment))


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
    parts, run_out = [], dict[str, list[int]]()
    for name, pattern, cell in patterns_of(rows.cells, unpaid != 0, patterns, day, at):
        starts, ends, shares = pattern.remaining(ages[cell])
        run_out.setdefault(str(name), []).extend(cell[pattern.has_run_out(ages[cell])])
        if (erratic := cell[np.abs(shares).sum(axis=1) > _ERRATIC]).size:
            origins = np.unique(years[erratic]).astype(int)
            at.find("pattern_erratic", day=day, pattern=name, years=origins, times=_ERRATIC)
        terms, amounts = starts + timing * (ends - starts), unpaid[cell, None] * shares
        window = np.column_stack([starts.ravel(), ends.ravel()])
        owner = np.repeat(cell, shares.shape[1])
        parts.append(CashFlows.of(terms.ravel(), owner, amounts.ravel(), len(unpaid), window))
    for label, late in run_out.items():
        if late:
            origins = np.unique(years[late]).astype(int)
            at.find("pattern_run_out", day=day, amount=unpaid[late].sum(), years=origins, pattern=label)
    return Estimate(rows.cells, CashFlows.joined(parts, len(unpaid)))
