"""From a figure to the lines or cells that it was read from."""

from collections.abc import Collection
from functools import partial

import numpy as np

from curvebook.errors import some
from curvebook.inputs.names import name_key
from curvebook.inputs.table import Reading
from curvebook.rules.core.working import Working

_LISTED = 12  # cells shown one by one


def traced(reading: Reading, *names: Collection[str]) -> Working:
    """The rows that bear one of each set of `names`, such as a group's segments and its origin years."""
    table = reading.table
    for wanted in map(_keys, names):
        others = (at for at in table.headers if at not in reading.positions)
        found = [table.holds(at, partial(_is_among, wanted)) for at in others]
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


def _is_among(keys: set[str], text: str) -> bool:
    return name_key(text) in keys
