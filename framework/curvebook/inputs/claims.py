"""Files of amounts by group. Each holds one estimate for each `as_of` date."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from curvebook.errors import InputError, refuse, some
from curvebook.ifrs17.cells import CELL
from curvebook.inputs.dates import looks_like_date
from curvebook.inputs.files import Files
from curvebook.inputs.names import column_key, plain_letters
from curvebook.inputs.source import Source
from curvebook.inputs.table import Reading, Table, read_all
from curvebook.inputs.wide import made_long, refuse_skipped

_LATER = re.compile(r"after|later|beyond|\btail|suite|ulterieur|au.dela")
_OTHER_FIELDS = ["as_of", "unpaid", "paid", "date", "amount"]


@dataclass(frozen=True)
class Rows:
    """Rows of a file and the cells they belong to."""

    table: Table
    cells: pd.DataFrame  # distinct; a key that the file lacks is ""
    cell: NDArray[np.intp]

    def sums(self, amounts: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.bincount(self.cell, amounts, len(self.cells)).astype(np.float64)


class KeyedFile:
    """A table whose rows are told apart by any of the keys of a cell."""

    def __init__(self, source: Source, files: Files, names: Mapping[str, str], needs: list[str]) -> None:
        """`names` gives the user's own header for any field."""
        self.table = Table.open(source, files, [names.get(f, f) for f in [*CELL, *_OTHER_FIELDS, *needs]])
        self._names = names
        if {"date", "amount"} <= set(needs) and not self.find("date") and not self.find("amount"):
            self.table = self._by_date(self.table)
        read_all(*(partial(self.need, field) for field in [*needs, *names]))
        self.keys = [key for key in CELL if self.find(key)]
        self.table.refuse_more_below(map(self.need, needs))

    def _by_date(self, table: Table) -> Table:
        """Cash flows may have a column for each date."""
        dated = [at for at, header in table.headers.items() if looks_like_date(header)]
        for at, header in table.headers.items():
            if re.fullmatch(r"20\d\d", header) or (dated and _LATER.search(plain_letters(header))):
                message = (
                    f"the column '{header}' needs the date of its payments as its header, such as 2030-06-30."
                )
                raise refuse(table.place(table.layout.header_line, at), message)
        if not dated:
            return table
        refuse_skipped(table, dated, [self.find(key) for key in CELL], "a date")
        names = (self._names.get(field, field) for field in ("date", "amount"))
        return table.files.once(("long", table.source), lambda: made_long(table, dated, *names))

    def find(self, field: str) -> int | None:
        found = self.table.find(self._names.get(field, field))
        # A column given to one field is not also read as the field it is named after.
        taken = field not in self._names and found in map(self.table.find, self._names.values())
        is_own_name = found and column_key(self.table.headers[found]) == column_key(field)
        return (
            None if taken and (field in ("accident_year", "issue_year", "date") or not is_own_name) else found
        )

    def need(self, field: str) -> int:
        fix = "" if field in self._names else f"For another name, write 'columns: {{{field}: NAME}}'."
        return self.table.need(self._names.get(field, field), fix=fix)

    def rows(self, table: Table) -> Rows:
        readers = (
            partial(
                table.coded, self.need(key), table.read_year if "year" in key else table.read_name, object
            )
            for key in self.keys
        )
        names: dict[str, NDArray[np.object_]] = {}
        cell, count = np.zeros(len(table), dtype=np.intp), min(len(table), 1)
        for key, (values, which) in zip(self.keys, read_all(*readers), strict=True):
            same, distinct = pd.factorize(np.array([str(value) for value in values], dtype=object))
            own = which if len(distinct) == len(values) else same[which]
            if names:
                cell *= len(distinct)
                cell += own
                used, cell = _renumbered(cell, count * len(distinct))
            else:
                used, cell = np.arange(len(distinct)), own
            earlier, own = np.divmod(used, max(len(distinct), 1))
            names = {**{name: labels[earlier] for name, labels in names.items()}, key: distinct[own]}
            count = len(used)
        blank = np.full(count, "", dtype=object)
        return Rows(table, pd.DataFrame({key: names.get(key, blank) for key in CELL}, dtype=str), cell)

    def refuse_repeats(self, table: Table, field: str, told_apart_by: list[str] | None = None) -> None:
        """Two amounts with the same keys. By default any other column counts as a key."""
        amount = self.need(field)
        keys = [at for at in table.headers if at not in (amount, self.find("paid"))]
        repeats = table.repeated(map(self.need, told_apart_by) if told_apart_by else keys)
        group = self.find("group") or self.find("segment")
        names = table.grid.columns[group].texts_in(table.rows[repeats]) if group and repeats.any() else []
        named = f" ({some(names)})" if names else ""
        table.refuse_rows(
            repeats,
            amount,
            lambda _: (
                f"gives a second amount for the same date, year and group{named} as an earlier "
                "row. Keep one, or choose with 'where'."
            ),
        )


class ClaimsFile(KeyedFile):
    def __init__(self, source: Source, files: Files, names: Mapping[str, str], needs: list[str]) -> None:
        super().__init__(source, files, names, ["as_of", *needs])
        column = self.need("as_of")
        self.as_of = files.once(
            (source, id(self.table.layout.rows), column), lambda: self.table.dates(column)
        )

    def rows_at(self, day: date) -> Rows:
        return self.table.files.once(
            (self.table.source, id(self.table.layout.rows), *self._names.items(), day),
            lambda: self.rows(self.table.only(self.as_of == np.datetime64(day))),
        )

    def estimate_at(self, day: date) -> Rows:
        rows = self.rows_at(day)
        if not len(rows.table):
            raise refuse(
                self.table.source.named_at,
                f"{self.table.name} has no rows whose as_of is {day}. "
                f"It has: {some(np.unique(self.as_of)[::-1])}. If nothing was due then, add a row with 0.",
            )
        return rows

    def reading(self, rows: Rows, what: str, day: date, closing: bool, *fields: str) -> Reading:
        """At the closing date, with the rows that `where` left to other portfolios."""
        reading = rows.table.reading(f"{what} at {day}", map(self.need, fields))
        if not closing:
            return reading
        if not self.table.source.where:
            return replace(reading, passed_over=frozenset())
        others = self.table.others()
        for choice in self.table.source.where:
            if not choice.keep:  # rows left out by name are not forgotten
                others = others.only(others.chosen_by(choice))
        with suppress(InputError):  # they are not this portfolio's rows to judge
            others = others.only(others.dates(self.need("as_of")) == np.datetime64(day))
        return replace(
            reading, passed_over=frozenset(others.lines.tolist()), chosen=frozenset(rows.table.lines.tolist())
        )

    def amounts(self, table: Table, field: str, part: str) -> NDArray[np.float64]:
        """`part` is unpaid or paid, either of which a file may write as negatives."""
        amounts = table.amounts(self.need(field))
        return -amounts if part in table.source.negative else amounts

    def unpaid_payments(self, opening: date, closing: date) -> tuple[Rows, NDArray[np.float64]]:
        """`paid` runs from the previous as_of, so a longer period adds up the dates within it."""
        earlier = self.as_of[self.as_of <= np.datetime64(opening)]
        if earlier.size and earlier.max() != np.datetime64(opening):
            raise refuse(
                self.table.source.named_at,
                f"in {self.table.name}, 'paid' runs from the as_of of "
                f"{earlier.max()}, but the period starts at "
                f"{opening}. Add the rows of that date, or remove the earlier "
                "ones if 'paid' is for this period.",
            )
        rows = self.rows(self.table.only(self._within(opening, closing)))
        self.refuse_repeats(rows.table, "unpaid")
        return rows, rows.sums(self.amounts(rows.table, "paid", "paid"))

    def listed_payments(self, opening: date, closing: date) -> tuple[Rows, NDArray[np.float64]]:
        """Rows dated on or before their as_of."""
        within = self._within(opening, closing)
        table, as_of = self.table.only(within), self.as_of[within]
        days = table.dates(self.need("date"))
        paid = days <= as_of
        table, as_of, days = table.only(paid), as_of[paid], days[paid]

        # Each date's payments start after the last date that listed any, or they could count twice.
        listed = np.unique(np.append(as_of, np.datetime64(opening)))
        table.refuse_rows(
            days <= listed[np.searchsorted(listed, as_of) - 1],
            self.need("date"),
            lambda text: (
                f"holds {text}, a payment that belongs to an earlier as_of or to before {opening}. "
                "List under each as_of only the payments since the previous one."
            ),
        )
        rows = self.rows(table)
        return rows, rows.sums(self.amounts(table, "amount", "paid"))

    def _within(self, opening: date, closing: date) -> NDArray[np.bool_]:
        return (self.as_of > np.datetime64(opening)) & (self.as_of <= np.datetime64(closing))


def _renumbered(codes: NDArray[np.intp], size: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """As np.unique with its inverse, but without sorting where the codes are few enough to tick off."""
    if size > 8 * len(codes) + 1_000_000:
        return np.unique(codes, return_inverse=True)
    used = np.zeros(size, dtype=bool)
    used[codes] = True
    return np.flatnonzero(used), (np.cumsum(used) - 1).take(codes)
