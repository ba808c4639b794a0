"""The rows of a data file, typed one column at a time. Only the cells that are needed are judged."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from curvebook.errors import InputError, Problems, nearest, refuse, suggest
from curvebook.inputs import dates, numbers
from curvebook.inputs.files import Files
from curvebook.inputs.grid import Column, as_ranges
from curvebook.inputs.layout import find_layout, header_row
from curvebook.inputs.names import name_key, plain_letters
from curvebook.inputs.numbers import CellError, read_label
from curvebook.inputs.pivots import with_labels_repeated
from curvebook.inputs.selection import Selection
from curvebook.inputs.source import Choice, DateOrder, DecimalMark, Source

T = TypeVar("T")


@dataclass(frozen=True)
class Reading:
    """What a result took from a data file."""

    file: Path
    what: str
    columns: tuple[str, ...]
    first_line: int
    last_line: int
    rows: int
    left_out: dict[int, str]
    table: "Table" = field(compare=False, repr=False)  # the rows themselves
    positions: tuple[int, ...]  # of the columns
    # For a portfolio's balances at the valuation date: the rows of that date that it left to others.
    passed_over: "Table | None" = field(default=None, compare=False, repr=False)

    def cells(self) -> list[tuple[int, int]]:
        """Each one's line and position in the file."""
        return [cell for at in self.positions for cell in self.table.grid.located(self.table.rows, at)]

    def ranges(self) -> list[str]:
        return as_ranges(self.cells())


@dataclass(frozen=True)
class Table(Selection):
    @classmethod
    def open(
        cls,
        source: Source,
        files: Files,
        expected: Iterable[str],
        reshape: Callable[["Table"], "Table"] | None = None,
    ) -> "Table":
        """`expected` are column names by which to recognise the header."""
        grid, names = files.grid(source), (*expected, *(choice.column for choice in source.where))
        header = files.once((id(grid), names), lambda: header_row(grid, source.path, names))
        layout = files.once((id(grid), header), lambda: find_layout(grid, source.path, header))
        whole = files.once(id(layout), lambda: with_labels_repeated(grid, layout.rows, list(layout.headers)))
        table = cls(source, whole, layout, layout.rows, files)
        if reshape:
            table = reshape(table)
        for choice in source.where:
            table._check(choice)
            table = table.only(table.chosen_by(choice))
            if not len(table):
                raise refuse(source.named_at, f"'where' leaves out every row of {table.name}.")
        return table

    def _check(self, choice: Choice) -> None:
        labels, _ = self.coded(self.need(choice.column), read_label if choice.keep else str, object)
        for value in choice.values:
            # What is to be left out need not be there in every period, but it must not be misspelt.
            if name_key(value) not in map(name_key, labels) and (choice.keep or nearest(value, labels)):
                message = (
                    f"{self.name} has no row whose {choice.column} is '{value}'. {suggest(value, labels)}"
                )
                raise refuse(getattr(value, "place", self.source.named_at), message)

    def chosen_by(self, choice: Choice) -> NDArray[np.bool_]:
        wanted = set(map(name_key, choice.values))
        keys, which = self.coded(self.need(choice.column), name_key, object)
        return np.array([(key in wanted) == choice.keep for key in keys], dtype=bool)[which]

    def reading(self, what: str, columns: Iterable[int]) -> Reading:
        positions, layout = tuple(columns), self.layout
        names = tuple(self.headers[column] for column in positions)
        first, last = self.grid.lines[self.rows[[0, -1]]].tolist() if len(self) else [layout.header_line] * 2
        return Reading(
            self.source.path, what, names, first, last, len(self), layout.left_out, self, positions
        )

    def labels(self, column: int) -> NDArray[np.object_]:
        return self.values(column, read_label, object)

    def read_name(self, text: str) -> str:
        """Of a group or segment, which has one spelling in all the files."""
        return self.files.spelt(read_label(text))

    def read_year(self, text: str) -> int:
        return dates.read_year(text, self.files.fiscal_years)

    def amounts(self, column: int) -> NDArray[np.float64]:
        parsed, mark = self.grid.columns[column].numbers, self._decimal_mark(column)
        if parsed is not None and mark == "point" and not np.isnan(parsed[self.taken]).any():
            return parsed[self.taken]
        return self.values(column, lambda text: numbers.read_amount(text, mark), np.float64)

    def weights(self, column: int) -> NDArray[np.float64]:
        """Amounts or percentages, of which only the proportions matter."""
        weights = self.rates(column, "decimal", dash_is_nil=True)
        self.refuse_rows(weights < 0, column, lambda text: f"holds {text}; a weight cannot be negative.")
        return weights

    def rates(self, column: int, unit: str | None, dash_is_nil: bool = False) -> NDArray[np.float64]:
        mark = self._decimal_mark(column)
        return self.values(
            column,
            lambda text: 0 if dash_is_nil and numbers.is_dash(text) else numbers.read_rate(text, mark, unit),
            np.float64,
        )

    def term_wording(self) -> str:
        """Over a row of terms, which may say that they are in months."""
        return "".join(
            re.findall(
                r"(?:term|horizon|maturity|tenor|echeance)e?s? \(?(?:in |en )?\w+",
                plain_letters(self.layout.over_headers),
            )
        )

    def terms(self, column: int) -> NDArray[np.float64]:
        mark, header = self._decimal_mark(column), self.heading(column)
        return self.values(column, lambda text: numbers.read_term(text, mark, header), np.float64)

    def years(self, column: int) -> NDArray[np.int64]:
        return self.values(column, self.read_year, np.int64)

    def dates(self, column: int, past: bool = False) -> NDArray[np.datetime64]:
        """A month or a quarter stands for its last day."""
        read = partial(dates.read_date, order=self.date_order(column), past=past)
        return self.values(column, read, "datetime64[D]")

    def days(self, column: int) -> NDArray[np.datetime64]:
        return self.values(column, partial(dates.read_day, order=self.date_order(column)), "datetime64[D]")

    def date_order(self, column: int) -> DateOrder | None:
        return self.source.date_order or self._shown(column, dates.date_order_shown)

    def header_dates(self, columns: Sequence[int]) -> NDArray[np.datetime64]:
        """For a table with one column for each date."""
        names = [self.headers[column] for column in columns]
        order: DateOrder | None = self.source.date_order or dates.date_order_shown(names)
        try:
            return np.array([dates.read_date(name, order) for name in names], dtype="datetime64[D]")
        except CellError as error:
            raise refuse(self.place(self.layout.header_line, columns[0]), f"the header {error}") from None

    def _decimal_mark(self, column: int) -> DecimalMark | None:
        if self.source.decimal_mark:
            return self.source.decimal_mark
        shown = self._shown(column, numbers.decimal_mark_shown)
        # With no comma in sight, 1.234 has a decimal point, except where semicolons suggest Europe.
        if (
            shown is None
            and self.grid.delimiter != ";"
            and not any("," in text for text in self._texts(column))
        ):
            return "point"
        return shown

    def _shown(self, column: int, detect: Callable[[Iterable[str]], T | None]) -> T | None:
        """A convention shown by any row of the column, or failing that by any other column."""
        for position in [column, *(other for other in self.headers if other != column)]:
            texts = self.grid.columns[position].texts
            # The header and titles are among the texts, so they only tell where to look.
            if self.files.once((id(texts), detect), partial(detect, texts)) and (
                shown := detect(self._texts(position))
            ):
                return shown
        return None

    def values(self, column: int, read: Callable[[str], Any], dtype: Any) -> NDArray[Any]:
        cells, used, values = self._judged(column, read, dtype)
        by_text = np.zeros(len(cells.texts), dtype=values.dtype)
        by_text[used] = values
        return cells.looked_up(by_text, self.taken)

    def coded(
        self, column: int, read: Callable[[str], Any], dtype: Any
    ) -> tuple[NDArray[Any], NDArray[np.intp]]:
        """The value of each distinct text, and the one in each row."""
        cells, used, values = self._judged(column, read, dtype)
        return values, cells.looked_up(np.searchsorted(used, np.arange(len(cells.texts))), self.taken)

    def _judged(
        self, column: int, read: Callable[[str], Any], dtype: Any
    ) -> tuple[Column, NDArray[np.intp], NDArray[Any]]:
        cells = self.grid.columns[column].as_text()
        used, values, faults = cells.used(self.taken), [], {}
        for text in map(cells.texts.__getitem__, used.tolist()):
            try:
                values.append(read(text))
            except CellError as error:
                faults[text] = str(error)
        if faults:
            self.refuse_rows(cells.where(faults.__contains__, self.taken), column, faults.__getitem__)
        return cells, used, np.array(values, dtype=dtype)


def read_all(*readers: Callable[[], Any]) -> list[Any]:
    """Read several columns, and report the faults of all of them together."""
    problems, values = Problems(), []
    for read in readers:
        with problems.gathering():
            values.append(read())
    if problems:
        raise InputError(*problems)
    return values
