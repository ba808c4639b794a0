"""A table's own totals, against their parts."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from curvebook.controls.subjects import Amounts
from curvebook.errors import cell_name
from curvebook.inputs.pivots import figures_in
from curvebook.inputs.row_kinds import is_total
from curvebook.inputs.table import Table
from curvebook.inputs.wide import total_columns
from curvebook.message import Message


def total_differs(data: Amounts) -> Iterator[Message]:
    """The total rows and columns of a wide table, against all their parts or those since the last total."""
    wide, columns = data.table.as_laid_out, [at for name, at in data.fields.items() if name in data.figures]
    is_turned = (
        wide is not None
        and data.figures[0] == "unearned"
        and data.table.grid.origins.keys() == data.table.headers.keys()
    )
    sheet = replace(data.table, rows=data.table.layout.rows) if wide is None else wide
    parts = sorted(
        {at for column in columns for _, at in data.table.grid.located(data.table.layout.rows, column)}
    )
    totals = [
        row
        for row in sheet.layout.among.tolist()
        if any(map(is_total, sheet.grid.row(row))) or not sheet.grid.row(row)[0]
    ]
    lines = {
        line for column in columns for line, _ in data.table.grid.located(data.table.layout.rows, column)
    }
    rows = [row for row, line in zip(sheet.rows.tolist(), sheet.lines.tolist(), strict=True) if line in lines]
    wrong = list(
        _wrong_totals(sheet, rows, totals * (not is_turned), parts, total_columns(sheet) * (wide is not None))
    )
    if wrong:
        cells, (_, _, stated, found) = [cell_name(line, at) for line, at, _, _ in wrong], wrong[0]
        yield Message("total_differs", file=data.name, cells=cells, cell=cells[0], stated=stated, found=found)


def _wrong_totals(
    sheet: Table, rows: list[int], total_rows: list[int], columns: list[int], total_columns: list[int]
) -> Iterator[tuple[int, int, float, float]]:
    every = sorted([*rows, *total_rows])
    figures = pd.DataFrame(
        {
            at: figures_in(sheet.grid.columns[at], np.array(every))
            for at in sorted([*columns, *total_columns])
        },
        every,
    )
    for is_across, table, parts, totals in (
        (False, figures, rows, total_rows),
        (True, figures.T, columns, total_columns),
    ):
        for total in totals:
            since = max((each for each in totals if each < total), default=0)
            whole, run = (
                table.loc[each].sum() for each in (parts, [part for part in parts if since < part < total])
            )
            margin = np.minimum(0.5 * len(parts), 2e-3 * table.loc[total].abs()) + 1e-6
            is_wrong = ((table.loc[total] - whole).abs() > margin) & ((table.loc[total] - run).abs() > margin)
            for other in is_wrong.index[is_wrong.to_numpy()]:
                row, at = (other, total) if is_across else (total, other)
                found = run if len(totals) > 1 and total != totals[-1] else whole
                yield int(sheet.grid.lines[row]), at, table.loc[total, other], found[other]
