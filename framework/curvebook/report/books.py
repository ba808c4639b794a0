"""What the templates see of the books: the spans of a statement, and how this close came about."""

import datetime
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from curvebook.actuarial.dates import month_end, month_position
from curvebook.engine.run import Run
from curvebook.ifrs17.cells import TOTAL
from curvebook.report.labels import label
from curvebook.rules.statements.totals import PRIOR_TO_DATE, PRIOR_YEAR, YEAR_TO_DATE


class Span(NamedTuple):
    name: str  # period, year_to_date, prior_year or prior_year_to_date
    start: datetime.date
    end: datetime.date


def spans(run: Run, given: Iterable[str]) -> list[Span]:
    """The period; the year to date, if longer; and the same part of the prior year, or else all of it."""
    valuation, known = run.book.valuation, set(given)
    opening, start = run.opened.date if run.opened else valuation.opening_date, valuation.year_start
    found = [Span("period", opening, valuation.date)] if opening else []
    if YEAR_TO_DATE in known and opening != start:
        found.append(Span(YEAR_TO_DATE, start, valuation.date))
    ends = {PRIOR_TO_DATE: month_end(month_position(valuation.date) - 12), PRIOR_YEAR: start}
    prior = [
        Span(name, valuation.year_start_before(start), end) for name, end in ends.items() if name in known
    ]
    return found + prior[:1]


def over_spans(run: Run, name: str) -> Iterator[tuple[Span, pd.DataFrame]]:
    tables = {
        "period" if key == name else key.removeprefix(f"{name}."): each for key, each in run.tables.items()
    }
    return ((span, tables[span.name]) for span in spans(run, tables) if span.name in tables)


def book_variables(run: Run, language: str) -> dict[str, Any]:
    close, valuation = run.opened, run.book.valuation
    entries = run.book.books.reorganized or ()
    return {
        "labelled": lambda keys, prefix="": {key: label(f"{prefix}{key}", language) for key in keys},
        "booking": run.booking,
        "restated_from": datetime.date.fromisoformat(run.booking.restated_from)
        if run.booking and run.booking.reason
        else None,
        "booked_opening": close.checksum[:12] if close and run.book.opens_from_books else "",
        "adoption": run.book.books.adoption,
        "reorganized": [
            {
                "since": each.since,
                "old": _worded(each.stated(), run),
                "new": _worded(each.to.stated(), run),
                "note": each.note,
                "source": each.source,
            }
            for each in entries
            if valuation.year_start < each.since <= valuation.date
        ],
    }


def _worded(names: dict[str, str], run: Run) -> str:
    """Such as 'Farm (Personal property)'."""
    portfolio = names.pop("portfolio", "")
    portfolio = getattr(run.book.rules.get(f"portfolios.{portfolio}"), "title", None) or portfolio
    within = ", ".join(names.values())
    return f"{within} ({portfolio})" if within and portfolio else within or portfolio


def run_off_by_year(run: Run) -> dict[str, pd.DataFrame]:
    """By portfolio and origin year, for the year to date where that is known."""
    found, suffix = {}, ".run_off" + f".{YEAR_TO_DATE}" * has_run_off_to_date(run)
    for name, step in run.closing("portfolios").items():
        if (table := step.tables.get(f"portfolios.{name}{suffix}")) is not None and len(table) > 1:
            found[name] = run.files.about(table, "by year", partial(_by_year, table))
    return found


def _by_year(table: pd.DataFrame) -> pd.DataFrame:
    by_year = table.drop(columns="segment", errors="ignore").groupby("origin_year").sum()
    return by_year.loc[sorted(by_year.index, key=lambda year: (year == TOTAL, year))].reset_index()


def has_run_off_to_date(run: Run) -> bool:
    tables = run.tables
    return all(f"{name}.{YEAR_TO_DATE}" in tables for name in tables if name.endswith(".run_off"))
