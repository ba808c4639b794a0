"""From a figure to the lines or cells that it was read from."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from curvebook.errors import some
from curvebook.inputs.names import name_key
from curvebook.inputs.table import Reading, Table
from curvebook.rules.core.working import Working

_LISTED = 12  # cells shown one by one


def traced(reading: Reading, *names: Collection[str]) -> Working:
    """The rows that bear one of each set of `names`, such as a group's segments and its origin years."""
    table = reading.table
    for wanted in map(_keys, names):
        others = (at for at in table.headers if at not in reading.positions)
        found = [np.isin(table.codes(at), _codes_of(wanted, table, at)) for at in others]
        if (is_named := np.any(found, axis=0)).any():
            table = table.only(is_named)
    own = table.reading(reading.what, reading.positions)
    if not len(table):
        return Working(own.what, "no rows", place=table.place(own.first_line, 0))
    if not table.grid.sheet:
        lines = (
            f"line {some(np.unique(table.lines).tolist())}"
            if names
            else f"lines {own.first_line} to {own.last_line}"
        )
        return Working(own.what, lines, place=table.place(own.first_line, 0))
    cells, sheet = own.cells(), table.sheet
    working = Working(own.what, some(own.ranges()), place=table.place(*cells[0]))
    if names and len(cells) == 1:
        working.value = sheet.cell(*cells[0])
    elif names and len(cells) <= _LISTED:
        first = min(sheet.headers)
        working.inputs = [
            Working(
                f"{sheet.headers[at]}, {sheet.cell(line, first)}",
                sheet.cell(line, at),
                place=table.place(line, at),
            )
            for line, at in cells
        ]
    return working


def _keys(names: Collection[str]) -> set[str]:
    return {name_key(name) for name in names if name}


def _codes_of(keys: set[str], table: Table, column: int) -> list[int]:
    """A draft traces hundreds of figures, so a column's names are indexed once."""
    texts = table.grid.columns[column].texts

    def indexed() -> dict[str, list[int]]:
        codes = defaultdict(list)
        for code, text in enumerate(texts):
            codes[name_key(text)].append(code)
        return codes

    index = table.files.once(("names", id(texts)), indexed)
    return [code for key in keys for code in index.get(key, ())]
