"""Files of amounts by group. Each holds one estimate for each `as_of` date, or else for one date."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date

import numpy as np
from numpy.typing import NDArray

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.dates import days_at, month_positions
from curvebook.errors import InputError, refuse, some
from curvebook.inputs.ages import months_named, read_period
from curvebook.inputs.dating import date_columns
from curvebook.inputs.files import Files
from curvebook.inputs.keyed import KEYS, KeyedFile, Rows
from curvebook.inputs.names import plain_letters
from curvebook.inputs.source import Source
from curvebook.inputs.table import Reading, Table

Days = NDArray[np.datetime64]
AN_INSTANT = 1e-7  # in months: a payment at the very start of a period is still to come


class ClaimsFile(KeyedFile):
    def __init__(self, source: Source, files: Files, names: Mapping[str, str], needs: list[str]) -> None:
        super().__init__(source, files, names, needs)
        if not self.find("as_of"):
            self._refuse_unnamed_dates()
        self._key = (source, id(self.table.layout.rows), *names.items())
        self.as_of = files.once(self._key, lambda: self._as_of(self.table))

    def _refuse_unnamed_dates(self) -> None:
        """Taken for one date, the rows of several would be added together."""
        table = self.with_all_segments
        for at in set(date_columns(table)) - set(map(self.find, KEYS)):
            raise refuse(
                table.place(table.layout.header_line, at),
                f"{table.name} has no column 'as_of', but '{table.headers[at]}' holds dates. If they are "
                f"those of its estimates, write 'columns: {{as_of: {table.headers[at]}}}'; "
                "if not, add a column as_of.",
            )

    def _as_of(self, table: Table) -> Days:
        if column := self.find("as_of"):
            return table.dates(column)
        return np.full(len(table), table.source.holds_for, dtype="datetime64[D]")

    def rows_at(self, day: date) -> Rows:
        return self.table.files.once(
            (*self._key, day), lambda: self.rows(self.table.only(self.as_of == np.datetime64(day)))
        )

    def estimate_at(self, day: date) -> Rows:
        """A portfolio whose segments are new has no rows at an earlier date."""
        rows, source = self.rows_at(day), self.table.source
        if not self.find("as_of") and day != source.holds_for:
            raise refuse(
                source.named_at,
                f"{self.table.name} has no as_of column, so it holds for {source.holds_for} only, but it is "
                f"needed at {day}. Add that column, name it in 'columns', or name each date's file by its "
                "period, as in {year}Q{quarter}.xlsx.",
            )
        if not len(rows.table) and np.datetime64(day) not in (listed := self._as_of(self.with_all_segments)):
            raise refuse(
                source.named_at,
                f"{self.table.name} has no rows whose as_of is {day}. "
                f"It has: {some(np.unique(listed)[::-1])}. If nothing was due then, add a row with 0.",
            )
        return rows

    def latest_at(self, day: date) -> Rows:
        """For selections, which hold until they are next made."""
        earlier = self.as_of[self.as_of <= np.datetime64(day)]
        return self.estimate_at(earlier.max().item() if earlier.size and self.find("as_of") else day)

    def reading(self, rows: Rows, what: str, day: date, closing: bool, *fields: str) -> Reading:
        """At the closing date, with the rows that were left to other portfolios."""
        reading = rows.table.reading(f"{what} at {day}", map(self.need, fields))
        if not closing:
            return reading
        others = (
            self.table.others()
            if len(self.table) < len(self.table.layout.rows)
            else replace(self.table, rows=self.table.rows[:0])
        )
        for choice in self.table.source.where:
            if not choice.keep:  # rows left out by name are not forgotten
                others = others.only(others.chosen_by(choice))
        with suppress(InputError):  # they are not this portfolio's rows to judge
            others = others.only(self._as_of(others) == np.datetime64(day))
        return replace(reading, passed_over=others)

    def amounts(self, table: Table, field: str, part: str) -> Floats:
        """`part` is its name under `negative`, where a file writes it as negatives."""
        amounts = table.amounts(self.need(field))
        return -amounts if part in table.source.negative else amounts

    @property
    def when(self) -> str:
        """The field that says when a cash flow falls."""
        return "date" if self.find("date") or not self.find("period") else "period"

    def dates(self, table: Table) -> Days:
        return table.dates(self.need("date")) if self.when == "date" else days_at(self.positions(table))

    def positions(self, table: Table, timings: Floats | None = None) -> Floats:
        """In months. Period 0 stands for the payments made up to the as_of. `timings` are by row."""
        if self.when == "date":
            return month_positions(self.dates(table))
        if table.source.periods is None:
            raise refuse(
                table.source.named_at,
                f"{table.name} numbers its periods, so give their length and timing beside 'file', "
                "as in 'period: quarterly, timing: mid_period'.",
            )
        months, timing = table.source.periods[0], table.source.periods[1] if timings is None else timings
        numbers = table.values(self.need("period"), read_period, np.float64)
        table.refuse_rows(
            table.holds(
                self.need("period"), lambda text: months_named(plain_letters(text)) not in (None, months)
            ),
            self.need("period"),
            lambda text: f"holds {text}, but 'period' makes each period {months} months long.",
        )
        return month_positions(self._as_of(table)) + np.where(
            numbers, (numbers - 1 + timing) * months + AN_INSTANT * (timing == 0), 0
        )

    def paid_since(self, opening: date, closing: date) -> Rows:
        """`paid` runs from the previous as_of, so a longer period adds up the dates within it."""
        earlier = self.as_of[self.as_of <= np.datetime64(opening)]
        if earlier.size and earlier.max() != np.datetime64(opening):
            raise refuse(
                self.table.source.named_at,
                f"in {self.table.name}, a period's amounts run from the as_of of {earlier.max()}, "
                f"but the period starts at {opening}. Add the rows of that date, or remove the earlier "
                "ones if the amounts are for this period.",
            )
        return self.rows(self.table.only(self._within(opening, closing)))

    def listed_payments(self, opening: date, closing: date) -> Rows:
        """Rows dated on or before their as_of."""
        within = self._within(opening, closing)
        table, as_of = self.table.only(within), self.as_of[within]
        paid = self.is_paid(table, as_of)
        table, as_of = table.only(paid), as_of[paid]

        # Each date's payments start after the last date that listed any, or they could count twice.
        listed = np.unique(np.append(as_of, np.datetime64(opening)))
        table.refuse_rows(
            self.dates(table) <= listed[np.searchsorted(listed, as_of) - 1],
            self.need(self.when),
            lambda text: (
                f"holds {text}, a payment that belongs to an earlier as_of or to before {opening}. "
                "List under each as_of only the payments since the previous one."
            ),
        )
        return self.rows(table)

    def is_paid(self, table: Table, as_of: Days) -> NDArray[np.bool_]:
        return (
            self.dates(table) <= as_of
            if self.when == "date"
            else self.positions(table) <= month_positions(as_of)
        )

    def _within(self, opening: date, closing: date) -> NDArray[np.bool_]:
        return (self.as_of > np.datetime64(opening)) & (self.as_of <= np.datetime64(closing))
