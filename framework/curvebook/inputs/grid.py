"""The cells of a file, by column. Each distinct text is held, and later judged, once."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from curvebook import limits
from curvebook.errors import Place, cell_name, refuse

Rows = NDArray[np.intp] | slice
A_NUMBER = "1"  # stands for any cell of `Column.numbers`
_BLOCK = 1 << 15  # rows worked on at a time, so that they stay in the processor's cache


def as_ranges(cells: Iterable[tuple[int, int]]) -> list[str]:
    """Cells by line and position, as runs down each column: B4:B9."""
    found = []
    ordered = sorted({(at, line) for line, at in cells})
    for _, run in itertools.groupby(enumerate(ordered), key=lambda each: (each[1][0], each[1][1] - each[0])):
        (at, first), *rest = (cell for _, cell in run)
        found.append(cell_name(first, at) + (f":{cell_name(rest[-1][1], at)}" if rest else ""))
    return found


@dataclass(frozen=True)
class Column:
    texts: Sequence[str]  # trimmed
    codes: NDArray[np.int32]
    # A long column of plain numbers is parsed straight to floats, and read again if its text is needed.
    numbers: NDArray[np.float64] | None = None
    reread: "Callable[[], Column] | None" = None

    @classmethod
    def of(cls, cells: Sequence[str]) -> "Column":
        known: dict[str, int] = {}
        codes = np.array([known.setdefault(cell.strip(), len(known)) for cell in cells], dtype=np.int32)
        return cls(list(known), codes)

    def as_text(self) -> "Column":
        return self.reread() if self.reread else self

    def taken(self, rows: Rows) -> "Column":
        cells = self.as_text()
        return Column(cells.texts, cells.codes[rows])

    def where(self, test: Callable[[str], object], rows: Rows) -> NDArray[np.bool_]:
        passing, codes = np.flatnonzero(list(map(bool, map(test, self.texts)))), self.codes[rows]
        if len(passing) <= 1:
            return codes == passing[0].item() if len(passing) else np.zeros(len(codes), dtype=bool)
        return np.isin(np.arange(len(self.texts)), passing)[codes]

    def used(self, rows: Rows) -> NDArray[np.intp]:
        """Which of the texts these rows have."""
        codes, used = self.codes[rows], np.zeros(len(self.texts), dtype=bool)
        for start in range(0, len(codes), _BLOCK):
            used[codes[start : start + _BLOCK].astype(np.intp)] = True
        return np.flatnonzero(used)

    def texts_in(self, rows: Rows) -> list[str]:
        return [self.texts[i] for i in self.used(rows).tolist()]

    def looked_up(self, by_text: NDArray[Any], rows: Rows) -> NDArray[Any]:
        codes = self.codes[rows]
        found = np.empty(len(codes), dtype=by_text.dtype)
        for start in range(0, len(codes), _BLOCK):
            by_text.take(codes[start : start + _BLOCK], out=found[start : start + _BLOCK], mode="clip")
        return found


@dataclass(frozen=True)
class Grid:
    lines: NDArray[np.int64]  # of each row in the file, from 1
    columns: dict[int, Column]  # by position, from 1
    widths: NDArray[np.int64] | None = None  # cells in each row, where rows differ
    delimiter: str = ""
    sheet: str | None = None
    hidden: frozenset[int] = frozenset()  # the lines that a workbook hides
    uncalculated: tuple[tuple[int, int], ...] = ()  # line and column of formulas never calculated
    outside: tuple[tuple[int, int, str], ...] = ()  # line, column and text of the cells around a range
    is_shown_scaled: bool = False  # a number format shows whole amounts in thousands or millions
    # Where a table was reshaped: for a column, the line and position in the file of each row's cell.
    origins: dict[int, tuple[NDArray[Any], NDArray[Any]]] = field(default_factory=dict)

    @classmethod
    def of(cls, rows: Iterable[tuple[int, Sequence[str]]], path: Path, first_column: int = 1) -> "Grid":
        """From each line number and its cells."""
        lines, cells, widest = [], [], 0
        for line, row in rows:
            lines.append(line)
            cells.append(row)
            widest = max(widest, len(row))
            if widest > limits.COLUMNS:
                raise refuse(Place(path, line), f"a table has at most {limits.COLUMNS:,} columns.")
            if len(cells) * widest > limits.CELLS:
                raise refuse(
                    Place(path, line),
                    f"by this row the table spans over {limits.CELLS:,} cells. Remove stray cells and "
                    "blank rows, or save it as CSV with the same number of cells in each row.",
                )
        widths = np.array([len(row) for row in cells], dtype=np.int64)
        columns = {
            first_column + i: Column.of([row[i] if i < len(row) else "" for row in cells])
            for i in range(widest)
        }
        return cls(np.array(lines, dtype=np.int64), columns, widths)

    def row(self, index: int) -> list[str]:
        return [column.texts[column.codes[index]] for column in self.columns.values()]

    def located(self, rows: NDArray[np.intp], column: int) -> list[tuple[int, int]]:
        """The line and position in the file of each of these cells."""
        lines, positions = self.origins.get(column, (self.lines, None))
        at = [column] * len(rows) if positions is None else positions[rows].tolist()
        return list(zip(lines[rows].tolist(), at, strict=True))

    def cell(self, line: int, column: int) -> str:
        row = int(np.searchsorted(self.lines, line))
        if column not in self.columns or row == len(self.lines) or self.lines[row] != line:
            return ""
        cells = self.columns[column].as_text()
        return cells.texts[int(cells.codes[row])]
