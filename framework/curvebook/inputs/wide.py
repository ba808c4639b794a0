"""Tables with a column for each term, age or date."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from curvebook.errors import refuse
from curvebook.inputs.grid import Column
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


def made_long(table: Table, columns: Sequence[int], key: str, figure: str) -> Table:
    """A row for each cell of `columns`: its header under `key`, and its text under `figure`.

    A row may start late or end early. A blank between its figures stays, and is refused where it is needed.
    """
    grid, layout = table.grid, table.layout
    is_data = np.zeros(len(grid.lines), dtype=bool)
    is_data[layout.rows] = True
    given = np.column_stack([grid.columns[at].where(bool, slice(None)) for at in columns])
    kept = np.maximum.accumulate(given, axis=1) & np.maximum.accumulate(given[:, ::-1], axis=1)[:, ::-1]
    kept &= is_data[:, None]
    kept[~kept.any(axis=1), 0] = True
    row, which = np.nonzero(kept)

    parts = [grid.columns[at].as_text() for at in columns]
    texts = Column.of([text for part in parts for text in part.texts])
    starts = np.cumsum([0, *(len(part.texts) for part in parts)])
    codes = np.column_stack([part.codes + start for part, start in zip(parts, starts, strict=False)])
    key_at = max(grid.columns) + 1
    cells = {at: column.taken(row) for at, column in grid.columns.items() if at not in columns} | {
        key_at: Column.of([table.headers[at] for at in columns]).taken(which),
        key_at + 1: Column(texts.texts, texts.codes[codes[row, which]]),
    }
    headers = {at: text for at, text in table.headers.items() if at in cells} | {
        key_at: key,
        key_at + 1: figure,
    }
    among, below = (np.searchsorted(row, each) for each in (layout.among, layout.below))
    return replace(
        table,
        grid=replace(
            grid, lines=grid.lines[row], columns=cells, widths=None, spread_from=np.array(columns)[which]
        ),
        layout=replace(layout, headers=headers, rows=np.flatnonzero(is_data[row]), among=among, below=below),
        rows=np.flatnonzero(np.isin(row, table.rows)),
    )
