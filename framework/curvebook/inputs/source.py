"""A data file as a ruleset names it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from curvebook.errors import Place

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["day_first", "month_first"]


@dataclass(frozen=True)
class Source:
    path: Path
    named_at: Place
    sheet: str | None = None
    range: str | None = None
    decimal_mark: DecimalMark | None = None
    date_order: DateOrder | None = None
    where: tuple[tuple[str, tuple[str, ...]], ...] = ()  # column, and the values to keep
    negative: tuple[str, ...] = ()  # the fields, or types of row, whose signs are to be reversed
