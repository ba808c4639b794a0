"""Which dates' rows make up the payments or written premiums of a period."""

import datetime
import math
import re
from collections.abc import Callable, Iterator

import numpy as np

from curvebook.actuarial.dates import month_end, month_position
from curvebook.inputs.claims import ClaimsFile
from curvebook.inputs.keyed import Rows
from curvebook.inputs.names import by_name
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.data_file import FileOptions

Period = tuple[datetime.date, datetime.date]


def rows_of_period(
    data: FileOptions,
    is_to_date: bool,
    period: Period,
    open_at: Callable[[datetime.date], ClaimsFile],
    at: Inputs,
) -> Iterator[tuple[ClaimsFile, Rows, int]]:
    """Each set of rows, with 1 if it is added or -1 if it is taken off."""
    opening, closing = period
    if is_to_date:
        year_ends = [day for day in _month_ends(period) if not at.valuation.is_interim(day)]
        signs = dict.fromkeys([*year_ends, closing], 1) | (
            {opening: -1} if at.valuation.is_interim(opening) else {}
        )
    elif open_at(closing).find("as_of"):
        yield from _dated_rows(data, period, open_at, at)
        return
    else:
        signs = dict.fromkeys([*dates_between(data, period, at), closing], 1)
    for day, sign in signs.items():
        yield (file := open_at(day)), file.estimate_at(day), sign


def _dated_rows(
    data: FileOptions, period: Period, open_at: Callable[[datetime.date], ClaimsFile], at: Inputs
) -> Iterator[tuple[ClaimsFile, Rows, int]]:
    """Each date's rows come from the latest table that has them, as a table may repeat earlier dates."""
    opening, until = period
    days = [until]
    if data.is_by_period and _named(data, opening, at) != _named(data, until, at):
        open_at(until).estimate_at(until)
        if not (open_at(until).as_of <= np.datetime64(opening)).any():
            days += dates_between(data, period, at)[::-1]
            has_later_rows = any(
                _named(data, day, at) == _named(data, opening, at) for day in _month_ends(period)
            )
            days += [opening] * (has_later_rows and _exists(data, opening, at))
    for file in map(open_at, days):
        if until > opening:
            yield file, file.paid_since(opening, until), 1
            until = min([until, *(file.as_of[file.as_of.argsort()[:1]] - np.timedelta64(1, "D")).tolist()])


def dates_between(data: FileOptions, period: Period, at: Inputs) -> list[datetime.date]:
    """Of the files or sheets within a period. Where they are named by quarter, none may be missing."""
    if not data.is_by_period:
        return []
    opening, closing = (_named(data, day, at) for day in period)
    if opening == closing:
        raise data.written("file").error(
            f"names the same table at {period[0]} and at {period[1]}. Add {{quarter}}, {{month}} or {{date}}."
        )
    last_days = {_named(data, day, at): day for day in _month_ends(period)}
    days = [day for name, day in last_days.items() if name not in (opening, closing)]
    missing = [day for day in days if not _exists(data, day, at)]
    if missing and not re.search(r"\{(month|date)\}", f"{data.file}{data.sheet}"):
        raise data.written("file").error(
            f"has no table for {missing[0]}, whose flows belong to the period from {period[0]}. Add it, or "
            "if each table's flows run from the start of its year, write 'flows: year_to_date'."
        )
    if missing and (due := _due(data, missing, period, at)):
        at.find("flows_table_missing", file=data.source_at(at, due[0]).path.name, days=due)
    return [day for day in days if day not in missing]


def _due(data: FileOptions, days: list[datetime.date], period: Period, at: Inputs) -> list[datetime.date]:
    """Those that fall in step with the tables of the period and of the year before it."""
    first, last = (math.ceil(month_position(day)) for day in period)
    found = [month for month in range(first - 12, last) if _exists(data, month_end(month), at)]
    step = math.gcd(*(last - month for month in [first, *found]))
    return [day for day in days if not (last - month_position(day)) % step]


def _month_ends(period: Period) -> list[datetime.date]:
    first, last = map(month_position, period)
    return [month_end(month) for month in range(int(first) + 1, int(last) + 1) if month < last]


def _named(data: FileOptions, day: datetime.date, at: Inputs) -> tuple[object, ...]:
    source = data.source_at(at, day)
    return source.path, source.sheet


def _exists(data: FileOptions, day: datetime.date, at: Inputs) -> bool:
    source = data.source_at(at, day)
    if not at.files.disk.is_file(source.path):
        return False
    book = at.files.workbook(source) if source.sheet and source.sheet != data.sheet else None
    return book is None or by_name(book.parts, source.sheet or "") is not None
