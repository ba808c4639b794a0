"""Find the rows of a table that say the same thing twice."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from curvebook.inputs import dates
from curvebook.inputs.grid import Column
from curvebook.inputs.names import name_key
from curvebook.inputs.table import Table


def repeated(table: Table, columns: Iterable[int]) -> NDArray[np.bool_]:
    """Rows that agree with an earlier row in all of these columns."""
    cells = [table.grid.columns[column] for column in columns]
    key, size = np.zeros(len(table), dtype=np.int64), 1
    for column in cells:
        if column.numbers is None:
            if size * len(column.texts) >= 2**62:
                key, size = np.unique(key, return_inverse=True)[1], len(table)
            key *= len(column.texts)
            alike = _alike(table, column)
            is_distinct = alike.max() == len(alike) - 1
            key += column.codes[table.taken] if is_distinct else column.looked_up(alike, table.taken)
            size *= len(column.texts)
    ordered = key if (key[1:] >= key[:-1]).all() else np.sort(key)
    if not (ordered[1:] == ordered[:-1]).any():
        return np.zeros(len(table), dtype=bool)
    amounts = [column.numbers[table.taken] for column in cells if column.numbers is not None]
    return pd.DataFrame(dict(enumerate([key, *amounts]))).duplicated().to_numpy()


def _alike(table: Table, column: Column) -> NDArray[np.intp]:
    """One number for the texts that are the same name, year or date."""

    def numbered() -> NDArray[np.intp]:
        if dates.is_quantity(column.texts[column.codes[table.layout.rows[0]]]):
            return np.arange(len(column.texts))
        key = dates.meaning if dates.is_figure(column.texts[column.codes[table.layout.rows[0]]]) else name_key
        return pd.factorize(np.array([key(text) for text in column.texts], dtype=object))[0]

    return table.files.once(("alike", id(column.texts)), numbered)
