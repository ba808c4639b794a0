"""Which dates' rows make up the payments or written premiums of a period."""

import datetime
from collections.abc import Callable, Iterator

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
    elif (file := open_at(closing)).find("as_of") and (not data.is_by_period or file.has_rows_at(opening)):
        yield file, file.paid_since(*period), 1
        return
    else:
        signs = dict.fromkeys([*dates_between(data, period, at), closing], 1)
    for day, sign in signs.items():
        yield (file := open_at(day)), file.estimate_at(day), sign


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
    is_quarterly = "{quarter}" in f"{data.file}{data.sheet}"
    for day in (day for day in days if is_quarterly and not _exists(data, day, at)):
        raise data.written("file").error(
            f"has no table for {day}, whose flows belong to the period from {period[0]}. Add it, or if each "
            "table's flows run from the start of its year, write 'flows: year_to_date'."
        )
    return [day for day in days if _exists(data, day, at)]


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
