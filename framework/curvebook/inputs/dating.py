"""The date of a file that has no column by the usual name: in a title, or under another header."""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from datetime import date, timedelta
from typing import NamedTuple, get_args

from curvebook.inputs.dates import (
    is_quantity,
    looks_like_date,
    months_spanned,
    read_date,
)
from curvebook.inputs.names import plain_letters
from curvebook.inputs.numbers import CellError
from curvebook.inputs.repeats import repeated
from curvebook.inputs.source import DateOrder
from curvebook.inputs.table import Table

_A_DATE = re.compile(
    r"(?<![\w.])(\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d\d?(er|st|nd|rd|th)?[- ]?[a-z]{3,9}\.?,?[- ]?\d{2,4}"
    r"|[a-z]{3,9}\.? (\d\d?(st|nd|rd|th)?,? )?\d{4}|[qt][1-4][- ]\d{4}|\d{4}[- ]?[qt][1-4])(?!\d)"
)
_HOLDS_AT = re.compile(
    r"\b(as[ _]?(of|at)|at|au|en date du|effective|valuation|evaluation|pric\w+|quot\w+|^date)\b"
)
_ANOTHER_EVENT = re.compile(
    r"incep|launch|print|prepar|\brun\b|download|creat|updat|publi|review|approv|sav|extract|export|source"
    r"|matur|issu|call|purchas|acqui|settle|coupon|accru|next|imprim|produit|jour le|echean|emission|achat"
)


class Shown(NamedTuple):
    days: list[date]  # several for a month or a quarter, or where the order of day and month is not known
    line: int
    text: str
    is_certain: bool  # it says that the figures are of that one day

    def fits(self, day: date, max_age_days: int) -> bool:
        return any(0 <= (day - each).days <= max_age_days for each in self.days)


def date_shown(table: Table, headers: Iterable[str], columns: bool = True) -> Shown | None:
    """The one date that a column or the titles give; or else the notes, these headers or the sheet's name."""
    layout = table.layout
    for at in date_columns(table) if columns else ():
        if len(texts := table.texts(at)) == 1:
            header, days = table.headers[at], _days(texts[0], table)
            is_certain = len(days) == 1 and bool(_HOLDS_AT.search(plain_letters(header)))
            return Shown(days, int(table.lines[0]), f"{header} {texts[0]}", is_certain)
    found = [each for line, title in layout.titles for each in _dates_in(line, title, table)]
    found = [each for each in found if each.is_certain] or found
    if not found:
        places = [(layout.header_line, text) for text in (*headers, table.grid.sheet or "")]
        places += [note for note in layout.notes(table.grid) if _HOLDS_AT.search(plain_letters(note[1]))]
        found = [each._replace(is_certain=False) for place in places for each in _dates_in(*place, table)]
    return found[0] if len({each.days[-1] for each in found}) == 1 else None


def _dates_in(line: int, title: str, table: Table) -> Iterator[Shown]:
    text, start = plain_letters(title), 0
    for match in _A_DATE.finditer(text):
        before, start, days = text[start : match.start()], match.end(), _days(match[0], table)
        is_other = bool(_ANOTHER_EVENT.search(before))
        if days and (not is_other or re.search(r"\bas (of|at)\W*$", before)):
            yield Shown(
                days, line, title[:80], len(days) == 1 and not is_other and bool(_HOLDS_AT.search(before))
            )


def _days(text: str, table: Table) -> list[date]:
    days = set[date]()
    for order in [table.source.date_order] if table.source.date_order else get_args(DateOrder):
        with suppress(CellError):
            days.add(last := read_date(text, order))
            if months := months_spanned(text):
                days.update(last - timedelta(days=back) for back in range(30 * months + 1))
    return sorted(days)


def unnamed_date_column(table: Table, besides: Collection[int | None], keys: list[int]) -> int | None:
    """The one column of dates that tells apart the rows with the same `keys`."""
    repeats = repeated(table, keys).sum()
    found = [
        at for at in date_columns(table) if at not in besides and repeated(table, [*keys, at]).sum() < repeats
    ]
    return found[0] if len(found) == 1 else None


def date_columns(table: Table, ignoring: re.Pattern[str] | None = _ANOTHER_EVENT) -> list[int]:
    def holds_dates(at: int, header: str) -> bool:
        texts = table.grid.columns[at].texts_in(table.rows[:50])
        may_be_amounts = "date" not in header and any(map(is_quantity, texts))
        return (
            all(map(looks_like_date, texts))
            and not may_be_amounts
            and not (ignoring and ignoring.search(header))
        )

    return [at for at, header in table.headers.items() if holds_dates(at, plain_letters(header))]
