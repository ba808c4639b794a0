"""Tables with a column for each term, age, date or segment."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from curvebook.errors import refuse
from curvebook.inputs.grid import Column
from curvebook.inputs.row_kinds import DESCRIPTIONS, Kind, is_total
from curvebook.inputs.table import Table

_SPOILT = re.compile(r"\d|^#|^(n/?a|nan|inf)?$", re.IGNORECASE)


def refuse_skipped(table: Table, read: Collection[int], keys: Collection[int | None], kind: str) -> None:
    """A column among or beside those `read`, whose header is spoilt, would be lost in silence."""
    for column in range(min(read) - 1, max(read) + 2):
        if column in read or column in keys or column not in table.grid.columns:
            continue
        header = table.headers.get(column, "")
        if _SPOILT.search(header) and not table.is_missing(column).all():
            raise refuse(
                table.place(table.layout.header_line, column),
                f"the header '{header}' is not {kind}, so its column would not be "
                "read. Correct it, or remove the column.",
            )


def made_long(table: Table, columns: Sequence[int], key: str, figure: str, ragged: bool) -> Table:
    """A row for each cell of `columns`: its header under `key`, and its text under `figure`.

    A `ragged` row may start late or end early. Any other blank stays, and is refused where it is needed.
    """
    grid, layout = table.grid, table.layout
    kept = np.zeros((len(grid.lines), len(columns)), dtype=bool)
    kept[layout.rows] = True
    is_data = kept[:, 0].copy()
    if ragged:
        given = np.column_stack([grid.columns[at].where(bool, slice(None)) for at in columns])
        kept &= np.maximum.accumulate(given, axis=1) & np.maximum.accumulate(given[:, ::-1], axis=1)[:, ::-1]
    kept[~kept.any(axis=1), 0] = True
    row, which = np.nonzero(kept)

    parts = [grid.columns[at].as_text() for at in columns]
    texts = Column.of([text for part in parts for text in part.texts])
    starts = np.cumsum([0, *(len(part.texts) for part in parts)])
    codes = np.column_stack([part.codes + start for part, start in zip(parts, starts, strict=False)])
    key_at, positions = max(grid.columns) + 1, np.array(columns)[which]
    others = [at for at in grid.columns if at not in columns and at not in total_columns(table)]
    cells = {at: grid.columns[at].taken(row) for at in others} | {
        key_at: Column.of([table.headers[at] for at in columns]).taken(which),
        key_at + 1: Column(texts.texts, texts.codes[codes[row, which]]),
    }
    origins = {
        key_at: (np.full(len(row), layout.header_line), positions),
        key_at + 1: (grid.lines[row], positions),
    }
    headers = {at: text for at, text in table.headers.items() if at in cells} | {
        key_at: key,
        key_at + 1: figure,
    }
    among, below = (np.searchsorted(row, each) for each in (layout.among, layout.below))
    rows = np.flatnonzero(is_data[row])
    return replace(
        table,
        grid=replace(grid, lines=grid.lines[row], columns=cells, widths=None, origins=origins),
        layout=replace(layout, headers=headers, rows=rows, among=among, below=below),
        rows=rows,
        as_laid_out=table,
    )


def turned(table: Table, labels: int, columns: Sequence[int], key: str) -> Table:
    """A row for each of `columns`, and a column for each row, which the column `labels` names."""
    header_line, positions = table.layout.header_line, np.array(columns)
    headers, cells = {1: key}, {1: Column.of([table.headers[at] for at in columns])}
    origins = {1: (np.full(len(columns), header_line), positions)}
    for at, line in enumerate(table.lines.tolist(), 2):
        headers[at], cells[at] = (
            table.cell(line, labels),
            Column.of([table.cell(line, each) for each in columns]),
        )
        origins[at] = np.full(len(columns), line), positions
    rows, none = np.arange(len(columns)), np.empty(0, dtype=np.intp)
    return replace(
        table,
        grid=replace(table.grid, lines=origins[1][0], columns=cells, widths=None, origins=origins),
        layout=replace(table.layout, headers=headers, under_headers={}, rows=rows, among=none, below=none),
        rows=rows,
        as_laid_out=table,
    )


def without_subtotals(table: Table, labels: int) -> Table:
    """Rows such as 'Total personal' join the totals, which are checked against their parts."""
    is_sum = table.holds(labels, is_total)
    if not is_sum.any() or is_sum.all():
        return table
    rows, among = table.rows[~is_sum], np.union1d(table.layout.among, table.rows[is_sum])
    left_out = table.layout.left_out | dict.fromkeys(table.lines[is_sum].tolist(), DESCRIPTIONS[Kind.TOTAL])
    return replace(table, rows=rows, layout=replace(table.layout, rows=rows, among=among, left_out=left_out))


def total_columns(table: Table) -> list[int]:
    return [at for at, header in table.headers.items() if is_total(header)]
