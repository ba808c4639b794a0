"""Whose valuation this is, and for what period."""

import datetime
import math
from collections.abc import Iterator
from typing import Annotated, Literal

from curvebook.actuarial.dates import month_end, month_position
from curvebook.errors import Problem
from curvebook.rules.core.fields import Currency, Date, FilePath, Flag, Positive, Words
from curvebook.ruleset.model import Model, plain
from curvebook.ruleset.nodes import Keys, Node, Text
from curvebook.ruleset.scalars import read_date, read_rate, read_whole_number


class ExchangeRate(Model):
    """Units of the reporting currency for one unit of the other."""

    closing: Positive
    """At the valuation date."""
    average: Positive | None = None
    """For the movements of the period."""
    opening: Positive | None = None
    """At the opening date. A stored close has its own."""


def _read_shift(node: Node) -> float:
    if not 0 < (shift := read_rate(node)) <= 0.05:
        raise node.error(f"is {node}; it must be above 0 and at most 5%.")
    return shift


class Valuation(Model):
    entity: Words
    """The name of the insurer, as the draft should print it."""
    date: Date
    """The valuation date, such as 2025-12-31."""
    currency: Currency
    """The reporting currency, such as CAD."""
    closes: FilePath | None = None
    """The folder of booked closes. A run opens from the latest one before its date."""
    opening_date: Date | None = None
    """Adds the movements since then, on recalculated balances; or previous_quarter, or previous_year_end."""
    opening: FilePath | None = None
    """Adds the movements since an earlier run, whose results folder gives the balances as reported."""
    year_to_date: Flag = False
    """With opening_date, also close the year's earlier periods from the data."""
    year_end_month: Annotated[int, plain(read_whole_number)] = 12
    """The month in which the financial year ends."""
    origin_years: Literal["calendar", "fiscal"] = "calendar"
    """fiscal if accident and issue years end with the financial year. Each is named by its end."""
    duration_shift: Annotated[float, plain(_read_shift)] = 0.001
    """The change in rates, up and down, that gives effective durations: 10bp unless stated."""
    exchange_rates: dict[Currency, ExchangeRate] | None = None
    """For each other currency that a portfolio is in."""
    note: Words | None = None
    """Printed at the start of the draft."""
    source: Words | None = None
    """Where the period's data comes from."""

    @classmethod
    def spelt_out(cls, node: Node) -> Node:
        """So that the next quarter needs only its own date."""
        if not (isinstance(node, Keys) and "date" in node):
            return node
        if node.get("opening_date") == "previous_quarter":
            day = month_end(math.ceil(month_position(read_date(node["date"]))) - 3)
        elif node.get("opening_date") == "previous_year_end":
            month = read_whole_number(node["year_end_month"]) if "year_end_month" in node else 12
            day = _year_end_before(read_date(node["date"]), month)
        else:
            return node
        return Keys({**node, node.key("opening_date"): Text(day).where(node["opening_date"])}).where(node)

    def conflicts(self) -> Iterator[Problem]:
        if self.opening_date and self.opening_date >= self.date:
            yield self.written("opening_date").problem(f"must be before the valuation date, {self.date}.")
        elif not 1 <= self.year_end_month <= 12:
            yield self.written("year_end_month").problem("must be from 1 to 12.")
        elif self.year_to_date and not (self.opening or self.closes) and not self.earlier_openings():
            yield self.written("year_to_date").problem(
                "needs an opening_date that divides the time since "
                f"{self.year_start} into equal whole months."
            )

    @property
    def has_opening(self) -> bool:
        return bool(self.opening or self.opening_date)

    @property
    def origin_shift(self) -> float:
        """When an origin year starts, in years after 1 January of the year that names it."""
        return (self.year_end_month - 12) / 12 if self.origin_years == "fiscal" else 0.0

    @property
    def year_start(self) -> datetime.date:
        """The last year-end before the valuation date."""
        return self.year_start_before(self.date)

    def year_start_before(self, day: datetime.date) -> datetime.date:
        return _year_end_before(day, self.year_end_month)

    def is_interim(self, day: datetime.date) -> bool:
        return bool((month_position(day) - self.year_end_month) % 12)

    def earlier_openings(self) -> list[datetime.date]:
        """From the start of the year to the opening date, in periods as long as this one."""
        if self.opening_date is None:
            return []
        start, opening = month_position(self.year_start), month_position(self.opening_date)
        months = month_position(self.date) - opening
        if opening != start and (opening < start or months % 1 or (opening - start) % months):
            return []
        return [month_end(start + months * i) for i in range(round((opening - start) / months) + 1)]


def _year_end_before(day: datetime.date, month: int) -> datetime.date:
    return month_end(12 * (math.ceil((month_position(day) - month) / 12) - 1) + month)
