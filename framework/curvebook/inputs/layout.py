"""Find the table in a file: its header, its rows, and the titles, notes and totals around them."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from curvebook.errors import Place, refuse
from curvebook.inputs.dates import is_figure
from curvebook.inputs.grid import Grid
from curvebook.inputs.names import column_key, heading_keys, unmarked
from curvebook.inputs.row_kinds import DESCRIPTIONS, Kind, kinds_of_rows
from curvebook.inputs.spills import refuse_spills
from curvebook.inputs.valet import observations_block

_HEADER_WITHIN, _MOST_EXAMINED = 200, 5000  # rows


@dataclass(frozen=True)
class Layout:
    header_line: int
    headers: dict[int, str]  # by position
    under_headers: dict[int, str]  # such as units
    titles: list[tuple[int, str]]  # each line above the header, with its cells joined
    rows: NDArray[np.intp]  # of the grid
    left_out: dict[int, str]  # lines below the header that are not data, and what they are
    among: NDArray[np.intp]  # the rows of those that are totals or notes within the table
    below: NDArray[np.intp]  # and of those that follow it

    def notes(self, grid: Grid) -> list[tuple[int, str]]:
        rows = [*self.among[:25], *self.below[:25]]
        return [(int(grid.lines[row]), " ".join(filter(None, grid.row(row)))) for row in rows]

    @property
    def over_headers(self) -> str:
        """Such as 'Term in months'."""
        return "".join(text for line, text in self.titles if line == self.header_line - 1)


def header_row(grid: Grid, path: Path, expected: Iterable[str]) -> int:
    """The first row with the most expected names. A title such as 'Date: ...' has no figures under it."""
    names, block = {key for name in expected for key in heading_keys(name)}, observations_block(grid)
    rows = [(i, [cell for cell in grid.row(i) if cell]) for i in block[:_HEADER_WITHIN]]
    rows = [(i, cells) for i, cells in rows if cells]
    named = {i: [key for cell in cells if (key := _key(cell, names))] for i, cells in rows if len(cells) > 1}
    if not named:  # a list under one heading, such as simulated outcomes
        named = {i: [key] for i, cells in rows if (key := _key(cells[0], names))}
    if not named:
        raise refuse(
            Place(path, sheet=grid.sheet),
            "the file holds no table. It needs a header row and two or more columns.",
        )
    most = max(len(set(keys)) for keys in named.values())
    likely = [
        (at, i, cells) for at, (i, cells) in enumerate(rows) if i in named and len(set(named[i])) == most
    ]
    # A summary over the data may have the same names, some of them twice.
    for at, i, cells in sorted(likely, key=lambda each: len(named[each[1]]) > most):
        leads_data = at + 1 < len(rows) and any(map(is_figure, rows[at + 1][1]))
        if most and named.get(i + 1) == named[i]:
            continue  # merged over two rows, of which the lower has the ages or terms
        if leads_data and (most or sum(not is_figure(cell) for cell in cells) > 1):
            return i
    return likely[0][1]


def _key(cell: str, names: set[str]) -> str | None:
    return next((key for key in (column_key(cell), column_key(unmarked(cell))) if key in names), None)


def find_layout(grid: Grid, path: Path, at: int) -> Layout:
    """`at` is the header's row."""
    header, line = dict(zip(grid.columns, grid.row(at), strict=True)), int(grid.lines[at])
    kinds = kinds_of_rows(grid, header, slice(at + 1, observations_block(grid).stop))
    rows = np.flatnonzero(kinds == Kind.DATA.value)
    rows += at + 1
    if not rows.size:
        raise refuse(Place(path, line, sheet=grid.sheet), "there are no rows of data under this header.")
    headers = {position: text for position, text in header.items() if text}
    refuse_spills(grid, rows, at, headers, path)
    others = np.flatnonzero(kinds > Kind.BLANK.value)
    left_out = {int(grid.lines[at + 1 + i]): DESCRIPTIONS[Kind(kinds[i])] for i in others}
    among, below, headings = (
        at + 1 + others[np.isin(kinds[others], each)]
        for each in ([Kind.TOTAL, Kind.NOTE], Kind.BELOW, Kind.HEADING)
    )
    under = {
        position: " ".join(column.texts[code] for code in column.codes[headings])
        for position, column in grid.columns.items()
    }
    titles = [(line, text) for line, _, text in grid.outside if line < grid.lines[0]]
    titles += [(int(grid.lines[i]), " ".join(filter(None, grid.row(i)))) for i in range(max(at - 20, 0), at)]
    return Layout(line, headers, under, [each for each in titles if each[1]], rows, left_out, among, below)


def line_beside_header(grid: Grid, layout: Layout, names: Iterable[str]) -> int | None:
    """Where a heading sits when the header is spread over two rows."""
    at, keys = int(np.searchsorted(grid.lines, layout.header_line)), set(map(column_key, names))
    for row in (at - 1, at + 1):
        cells = grid.row(row) if 0 <= row < len(grid.lines) else []
        if keys & set(map(column_key, cells)) and not any(map(is_figure, filter(None, cells))):
            return int(grid.lines[row])
    return None


def shaped_like_data(grid: Grid, layout: Layout, rows: NDArray[np.intp], columns: Iterable[int]) -> list[int]:
    """The lines of those `rows` that have figures and words in the same columns as the first row of data."""
    cells = [grid.columns[at] for at in columns]

    def shape(row: int) -> list[tuple[bool, bool]]:
        texts = (column.texts[column.codes[row]] for column in cells)
        return [(bool(text), is_figure(text)) for text in texts]

    data = shape(int(layout.rows[0]))
    return [int(grid.lines[row]) for row in rows[:_MOST_EXAMINED].tolist() if shape(row) == data]
