"""Market quotes by term at one date, from a long or a wide table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

import numpy as np
from numpy.typing import NDArray

from curvebook.errors import InputError, Place, refuse, some
from curvebook.inputs import numbers
from curvebook.inputs.dates import is_quantity, looks_like_date
from curvebook.inputs.dating import date_columns, unnamed_date_column
from curvebook.inputs.table import Reading, Table, read_all
from curvebook.inputs.valet import benchmark_columns
from curvebook.inputs.zero_coupon import zero_coupon_columns
from curvebook.limits import LONGEST_TERM, TERMS

DATE_COLUMNS = ("date", "as_of", "ref_date", "valuation_date")
TERM_COLUMNS = ("term", "term_years", "tenor", "maturity", "years", "terme", "echeance")


@dataclass(frozen=True)
class Request:
    """Which quotes a rule wants."""

    date: date
    max_age_days: int
    unit: str | None
    column: str | None = None
    columns: Mapping[float, str] | None = None
    term_column: str | None = None
    date_column: str | None = None

    def expected_headers(self) -> list[str]:
        named = [self.column, self.term_column, self.date_column, *(self.columns or {}).values()]
        return [*DATE_COLUMNS, *TERM_COLUMNS, *filter(None, named)]


@dataclass(frozen=True)
class Quotes:
    terms: NDArray[np.float64]
    values: NDArray[np.float64]
    places: list[Place]
    observed: date | None  # None when the file has no dates
    reading: Reading


def read_quotes(table: Table, request: Request) -> Quotes:
    table = table.with_corner("date", lambda text: looks_like_date(text) and not is_quantity(text))
    dates = table.need(request.date_column) if request.date_column else table.find(*DATE_COLUMNS)
    terms = None if request.columns else table.find(*filter(None, [request.term_column]), *TERM_COLUMNS)
    if terms == dates or (terms and not request.term_column and terms in date_columns(table)):
        terms = None  # as in the Bank of England's workbook, whose dates are under 'years:'
    dates = dates or unnamed_date_column(table, [terms], [terms] if terms else [])
    if request.columns:
        positions = read_all(*(partial(table.need, name) for name in request.columns.values()))
        return _wide(table, request, dates, dict(zip(request.columns, positions, strict=True)))
    if not terms and (benchmarks := benchmark_columns(table.headers.values())):
        raise refuse(
            table.source.named_at,
            f"{table.name} has a column for each benchmark bond. Give their terms, "
            f"with no 'column' key, as in  columns: {{{benchmarks}}}",
        )
    if request.term_column or request.column or terms:
        names = [request.term_column] if request.term_column else TERM_COLUMNS
        fix = "Name it with 'term_column', or give a column for each term with 'columns'."
        return _long(table, request, dates, table.need(*names, fix=fix))
    return _wide(table, request, dates, zero_coupon_columns(table) or _term_headers(table, dates))


def _others(table: Table, *keys: int | None) -> list[int]:
    """The columns that may hold quotes."""
    taken = [*keys, *date_columns(table), *(table.find(choice.column) for choice in table.source.where)]
    return [at for at in table.headers if at not in taken]


def _term_headers(table: Table, dates: int | None) -> dict[float, int]:
    others = {at: table.headers[at] for at in _others(table, dates)}
    columns: dict[float, int] = {}
    for at, header in others.items():
        place = table.place(table.layout.header_line, at)
        try:
            term = numbers.read_term(
                header, numbers.decimal_mark_shown([header]) or "point", table.term_wording()
            )
        except numbers.CellError:
            raise refuse(
                place,
                f"cannot tell the term of column '{header}'. Give a column for each term with 'columns', "
                f"or name the terms with 'term_column'. The file has: {some(table.headers.values(), 14)}.",
            ) from None
        if columns.setdefault(term, at) != at:
            raise refuse(place, f"two columns are for term {term:g}. Choose one with 'columns'.")
    return dict(sorted(columns.items()))


def _wide(table: Table, request: Request, dates: int | None, columns: dict[float, int]) -> Quotes:
    """A row for each date and a column for each term."""
    observed = None
    if dates is not None:
        # A holiday has a row but no quotes.
        table = table.only(~np.all([table.is_missing(at) for at in columns.values()], axis=0))
        days = table.dates(dates)
        observed = _latest(days, request, table)
        table = table.only(days == np.datetime64(observed))
    elif len(table) > 1:
        message = "there are several rows of quotes but no 'date' column. Name it with 'date_column'."
        raise refuse(table.place(table.layout.header_line, 1), message)

    if not request.columns and zero_coupon_columns(table):
        while table.is_missing(columns[max(columns)]).all():
            del columns[max(columns)]  # early curves stop at 25 years

    cells = np.array(read_all(*(partial(table.rates, at, request.unit) for at in columns.values())))
    terms = np.repeat(list(columns), len(table))
    places = [table.place(line, at) for at in columns.values() for line in table.lines]
    return _quotes(terms, cells.ravel(), places, observed, table.reading("quotes", columns.values()))


def _long(table: Table, request: Request, dates: int | None, terms: int) -> Quotes:
    """A row for each term, with its date in a column, in the header, or nowhere."""
    others = _others(table, terms, dates)
    observed = None
    if request.column:
        column = table.need(request.column)
        if looks_like_date(table.headers[column]):
            observed = _latest(table.header_dates([column]), request, table)
    elif dates is None and others and all(looks_like_date(table.headers[at]) for at in others):
        others = [at for at in others if not table.is_missing(at).all()] or others  # holidays
        days = table.header_dates(others)
        observed = _latest(days, request, table)
        column = table.need(table.headers[others[int(np.argmax(days == np.datetime64(observed)))]])
    elif len(others) == 1:
        column = others[0]
    else:
        choices = some((table.headers[at] for at in others), 14)
        raise refuse(table.source.named_at, f"say which column of {table.name} with 'column': {choices}.")

    if dates is not None:
        days = table.dates(dates)
        observed = _latest(days[~table.is_missing(column)], request, table)
        table = table.only(days == np.datetime64(observed))
    years, values = read_all(partial(table.terms, terms), partial(table.rates, column, request.unit))
    places = [table.place(line, column) for line in table.lines]
    return _quotes(years, values, places, observed, table.reading("quotes", [column]))


def _latest(days: NDArray[np.datetime64], request: Request, table: Table) -> date:
    return latest_day(days, request.date, request.max_age_days, table)


def latest_day(days: NDArray[np.datetime64], day: date, max_age_days: int, table: Table) -> date:
    earlier = days[days <= np.datetime64(day)]
    if not earlier.size:
        starts = f"Its quotes start on {days.min()}." if days.size else "It has no quotes at all."
        raise refuse(table.source.named_at, f"{table.name} has no quotes on or before {day}. {starts}")
    latest: date = earlier.max().item()
    age = (day - latest).days
    if age > max_age_days:
        raise refuse(
            table.source.named_at,
            f"the market data is stale: the latest quotes in {table.name} on or before {day} are of "
            f"{latest}, {age:,} days earlier, and {max_age_days} are allowed. "
            "Add newer data, or raise 'max_age_days'.",
        )
    return latest


def _quotes(
    terms: NDArray[np.float64],
    values: NDArray[np.float64],
    places: Sequence[Place],
    observed: date | None,
    reading: Reading,
) -> Quotes:
    distinct, first, which = np.unique(terms, return_index=True, return_inverse=True)
    for i in np.flatnonzero((terms < 0) | (terms > LONGEST_TERM))[:1]:
        raise refuse(places[i], f"this quote is for term {terms[i]:g}; terms are 0 to {LONGEST_TERM} years.")
    if len(distinct) > TERMS:
        raise refuse(places[0], f"this curve is quoted at {len(distinct):,} terms; the most is {TERMS:,}.")
    conflicts = [
        refuse(
            places[i],
            f"term {terms[i]:g} has another quote on line {places[first[which[i]]].line}. "
            "Remove one, or choose rows with 'where'.",
        ).problems[0]
        for i in np.flatnonzero(values != values[first][which])[:10]
    ]
    if conflicts:
        raise InputError(*conflicts)
    return Quotes(distinct, values[first], [places[i] for i in first], observed, reading)
