"""Rows without their labels: totals that bear no name, and the blanks that a pivot table leaves."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from curvebook.actuarial.arrays import Ints, Mask
from curvebook.inputs.dates import is_quantity
from curvebook.inputs.grid import Column, Grid
from curvebook.inputs.numbers import CellError, decimal_mark_shown, read_amount

_FEWEST_BLANKS = 0.2  # of a pivot table's column; fewer are more likely a slip


def unlabelled_totals(grid: Grid, rows: Ints) -> Mask:
    """Rows with no label whose every figure is the sum of the whole table, or of the block above it."""
    sample = dict(zip(grid.columns, grid.row(int(rows[0])), strict=True))
    labels = [at for at, text in sample.items() if text and not is_quantity(text)]
    # The first column names the row even where it holds terms, or dates as serial numbers.
    labels = labels or [next(at for at, text in sample.items() if text)]
    is_bare = ~np.any([grid.columns[at].where(bool, rows) for at in labels], axis=0)
    if not is_bare.any():
        return np.asarray(is_bare)
    figures = np.array([figures_in(column, rows) for at, column in grid.columns.items() if at not in labels])
    before = np.nancumsum(np.pad(np.where(is_bare, 0, figures), ((0, 0), (1, 0))), axis=1)
    ends, found = np.flatnonzero(is_bare), np.zeros(len(rows), dtype=bool)
    new_blocks = [np.zeros(len(rows), dtype=bool), np.append(False, is_bare[:-1])]
    for at in labels:
        codes = _filled_down(grid.columns[at], rows)
        new_blocks.append(np.append(False, codes[1:] != codes[:-1]))
    for is_new in new_blocks:
        starts = np.maximum.accumulate(np.where(is_new, np.arange(len(rows)), 0))[ends]
        stated = figures[:, ends]
        gap, rounding = np.abs(stated - before[:, ends] + before[:, starts]), 0.5 * (ends - starts)
        agrees = np.isnan(stated) | (gap <= np.minimum(rounding, 2e-3 * np.abs(stated)))
        found[ends] |= agrees.all(axis=0) & np.nan_to_num(stated).any(axis=0) & (ends - starts > 1)
    return found


def figures_in(column: Column, rows: Ints) -> NDArray[np.float64]:
    """NaN for a cell that holds none."""
    if column.numbers is not None:
        return column.numbers[rows]
    mark, values = decimal_mark_shown(column.texts) or "point", np.full(len(column.texts), np.nan)
    for code in column.used(rows).tolist():
        with suppress(CellError):
            values[code] = read_amount(column.texts[code], mark)
    return column.looked_up(values, rows)


def _filled_down(column: Column, rows: Ints) -> NDArray[np.int32]:
    given = np.where(column.where(bool, rows), np.arange(len(rows)), 0)
    return column.codes[rows][np.maximum.accumulate(given)]


def with_labels_repeated(grid: Grid, rows: Ints, columns: list[int]) -> Grid:
    """A pivot table writes each label of its first columns once, on the first of its rows."""
    if "" not in grid.columns[columns[0]].texts:
        return grid
    filled, continues = dict[int, Column](), np.arange(len(rows)) > 0  # under the same labels further left
    for at in columns[:-1]:
        column = grid.columns[at]
        is_blank, codes = ~column.where(bool, rows), _filled_down(column, rows)
        is_repeat = continues & np.append(False, codes[1:] == codes[:-1])
        is_often = is_blank.sum() >= max(_FEWEST_BLANKS * len(rows), 1 if filled else 2)
        if not is_often or (is_blank != is_repeat).any() or any(map(is_quantity, column.texts_in(rows))):
            break
        whole = column.codes.copy()
        whole[rows] = codes
        filled[at], continues = Column(column.texts, whole), is_blank
    return replace(grid, columns=grid.columns | filled) if filled else grid
