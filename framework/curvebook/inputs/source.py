"""A data file as a ruleset names it."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Literal, NamedTuple

from curvebook.errors import Place

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["day_first", "month_first"]


class Choice(NamedTuple):
    """The rows whose column holds one of the values, or else all the others."""

    column: str
    values: tuple[str, ...]
    keep: bool


@dataclass(frozen=True)
class Source:
    path: Path
    named_at: Place
    sheet: str | None = None
    range: str | None = None
    decimal_mark: DecimalMark | None = None
    date_order: DateOrder | None = None
    where: tuple[Choice, ...] = ()
    negative: tuple[str, ...] = ()  # the fields, or types of row, whose signs are to be reversed
    at_start: tuple[str, ...] = ()  # the types of row that fall at the very start of their date or period
    across: str | None = None  # the field whose values head the columns
    holds_for: date | None = None  # the date of its rows, where it has no as_of column
    segments: tuple[str, ...] | None = None  # those that the portfolio takes
    periods: tuple[int, float] | None = None  # for numbered periods: their months, and when within each
