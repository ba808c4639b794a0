"""Some rows of a data file: its columns by name, and the place of each cell."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from curvebook.errors import InputError, Place, Problem, nearest, refuse, some
from curvebook.inputs.files import Files
from curvebook.inputs.grid import Grid, Rows
from curvebook.inputs.layout import Layout, line_beside_header, shaped_like_data
from curvebook.inputs.names import column_key, heading_keys, plain_letters, unmarked
from curvebook.inputs.source import Source

_MOST_CELLS_LISTED = 10
_MISSING = ["", "na", "n/a", "nd", "n.d.", "bank holiday", "jour férié", ".", "..", "...", "#n/a n/a"]


@dataclass(frozen=True)
class Selection:
    source: Source
    grid: Grid
    layout: Layout
    rows: NDArray[np.intp]  # of the grid, ascending
    files: Files
    as_laid_out: Self | None = None  # before it was reshaped
    segment_column: int | None = None

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def name(self) -> str:
        return self.source.path.name + (f" [{self.grid.sheet}]" if self.source.sheet else "")

    @property
    def sheet(self) -> Self:
        """As the file lays it out."""
        return self if self.as_laid_out is None else self.as_laid_out

    @property
    def headers(self) -> dict[int, str]:
        return self.layout.headers

    @property
    def lines(self) -> NDArray[np.int64]:
        return self.grid.lines[self.taken]

    @property
    def taken(self) -> Rows:
        """A slice where the rows are consecutive, which spares a copy of every long column."""
        rows = self.rows
        return slice(rows[0], rows[-1] + 1) if rows.size and rows[-1] - rows[0] + 1 == rows.size else rows

    def codes(self, column: int) -> NDArray[np.int32]:
        """Which of the column's texts each row has."""
        return self.grid.columns[column].codes[self.taken]

    def texts(self, column: int) -> list[str]:
        return (
            self._texts(column)
            if len(self) == len(self.layout.rows)
            else self.grid.columns[column].texts_in(self.taken)
        )

    def only(self, keep: NDArray[np.bool_]) -> Self:
        return self if keep.all() else replace(self, rows=self.rows[keep])

    def with_corner(self, name: str, holds: Callable[[str], object]) -> Self:
        """Gives a name to a first column that has no header, as R, pandas and many publishers leave it."""
        for at in self.grid.columns:
            if at < min(self.headers) and all(map(holds, self.texts(at))):
                return replace(self, layout=replace(self.layout, headers={at: name} | self.headers))
        return self

    def others(self) -> Self:
        """The rows of data that are not in this table."""
        return replace(self, rows=np.setdiff1d(self.layout.rows, self.rows, assume_unique=True))

    def cell(self, line: int, column: int) -> str:
        return self.grid.cell(line, column)

    def heading(self, column: int) -> str:
        """With any unit written under it, in plain letters."""
        return plain_letters(f"{self.headers[column]} {self.layout.under_headers.get(column, '')}")

    def find(self, *names: str) -> int | None:
        """The position of the first of `names` that is a column; failing that, in French or with a unit."""
        ways = [(str, {column_key(name)}) for name in names] + [
            (unmarked, heading_keys(name)) for name in names
        ]
        for tidy, keys in ways:
            found = [at for at, header in self.headers.items() if column_key(tidy(header)) in keys]
            if len(found) > 1:
                message = f"two columns are named '{tidy(self.headers[found[1]])}'. Rename one."
                raise refuse(self.place(self.layout.header_line, found[1]), message)
            if found:
                return found[0]
        return None

    def need(self, *names: str, fix: str = "") -> int:
        found = self.find(*names)
        if found is None:
            if line := line_beside_header(self.grid, self.layout, names):
                raise refuse(
                    self.place(line, 1),
                    f"'{names[0]}' is on this line, but the other headings are on line "
                    f"{self.layout.header_line}. Put them on one row.",
                )
            match = nearest(names[0], self.headers.values())
            guess = f"Did you mean '{match}'?" if match else f"It has: {some(self.headers.values(), 14)}."
            # A name written in the ruleset is mended there.
            place = getattr(names[0], "place", self.place(self.layout.header_line, 1))
            raise refuse(place, f"{self.name} has no column '{names[0]}'. {guess} {fix}".rstrip())
        return found

    def place(self, line: int, column: int) -> Place:
        return Place(self.source.path, int(line), column, self.grid.sheet)

    def places(self, column: int) -> list[Place]:
        return [self.place(*cell) for cell in self.grid.located(self.rows, column)]

    def _problem(self, row: int, column: int, predicate: Callable[[str], str]) -> Problem:
        cells, [(line, at)] = self.grid.columns[column].as_text(), self.grid.located(np.array([row]), column)
        name = self.sheet.headers.get(at, at)
        return Problem(self.place(line, at), f"column '{name}' {predicate(cells.texts[cells.codes[row]])}")

    def refuse_rows(self, bad: NDArray[np.bool_], column: int, predicate: Callable[[str], str]) -> None:
        if not bad.any():
            return
        listed, more = np.split(self.rows[bad], [_MOST_CELLS_LISTED])
        problems = [self._problem(row, column, predicate) for row in listed]
        rest = f"has {len(more):,} more such cells, from this line on."
        problems += [self._problem(row, column, lambda _: rest) for row in more[:1]]
        raise InputError(*dict.fromkeys(problems))

    def refuse_more_below(self, columns: Iterable[int]) -> None:
        """For a list of which every row counts, as of claims or bonds."""
        for line in shaped_like_data(self.grid, self.layout, self.layout.below, columns)[:1]:
            last = self.grid.lines[self.layout.rows[-1]]
            raise refuse(
                self.place(line, 1),
                f"this row looks like data, but the table ends at line {last}. "
                "Remove the headings between them, or remove these rows.",
            )

    def is_missing(self, column: int) -> NDArray[np.bool_]:
        return self.holds(column, lambda text: text.lower() in _MISSING)

    def holds(self, column: int, test: Callable[[str], object]) -> NDArray[np.bool_]:
        return self.grid.columns[column].where(test, self.taken)

    def _texts(self, column: int) -> list[str]:
        cells = self.grid.columns[column]
        return self.files.once(
            (id(self.layout.rows), id(cells.texts), column),
            lambda: cells.texts_in(replace(self, rows=self.layout.rows).taken),
        )
