"""The cells of one worksheet, in one pass.

openpyxl gives either the values or the formulas, no hidden rows or merged cells unless it holds the whole
workbook in memory, and an object for every empty cell up to the last one that has a format.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import IO
from xml.etree.ElementTree import Element, iterparse

import numpy as np
from openpyxl.utils.cell import column_index_from_string, get_column_letter, range_boundaries

from curvebook import limits
from curvebook.errors import Place, refuse
from curvebook.inputs.dates import is_quantity
from curvebook.inputs.grid import Column, Grid
from curvebook.inputs.numbers import looks_like_number

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_ROW, _VALUE, _FORMULA, _MERGED = (_MAIN + tag for tag in ("row", "v", "f", "mergeCell"))
Stored = tuple[str, str, str]  # a cell's type, style and value
Cells = tuple[list[int], list[int], dict[Stored, int]]  # of a column: each one's line and code, and the codes


def read_cells(xml: IO[bytes], text_of: Callable[[str, str, str], str], path: Path) -> Grid:
    """Only columns that hold something. `uncalculated` has every formula whose stored value is 0."""
    columns = defaultdict[str, Cells](lambda: ([], [], {}))
    hidden, zeros, merged, line = [], [], [], 0
    for _, row in iterparse(xml):
        if row.tag != _ROW:
            if row.tag == _MERGED:
                merged.append(row.get("ref", ""))
            continue
        line, letters = int(float(row.get("r") or line + 1)), ""
        hidden += [line] * (row.get("hidden") in ("1", "true") or row.get("ht") == "0")
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789") or _next_column(letters)
            kind, value = cell.get("t", "n"), cell.findtext(_VALUE)
            if not value:
                kind, value = _without_value(cell, kind)
            elif value == "0" and cell.find(_FORMULA) is not None:
                zeros.append((line, column_index_from_string(letters)))
            if value:
                lines, codes, known = columns[letters]
                lines.append(line)
                codes.append(known.setdefault((kind, cell.get("s", "0"), value), len(known)))
        row.clear()
    grid = _as_grid(columns, text_of, path)
    for cells in merged:
        _fill_merged(grid, cells)
    return replace(grid, hidden=frozenset(hidden), uncalculated=tuple(zeros))


def _as_grid(columns: dict[str, Cells], text_of: Callable[[str, str, str], str], path: Path) -> Grid:
    last = max((max(lines) for lines, _, _ in columns.values()), default=0)
    if last * len(columns) > limits.CELLS:
        message = f"by this row the table spans over {limits.CELLS:,} cells. Remove stray cells."
        raise refuse(Place(path, last), message)
    found = {}
    for letters, (lines, codes, known) in columns.items():
        texts = Column.of(["", *(text_of(*stored) for stored in known)])
        by_line = np.zeros(last, dtype=np.int32)
        by_line[np.array(lines) - 1] = texts.codes[1:][codes]
        found[column_index_from_string(letters)] = Column(texts.texts, by_line)
    return Grid(np.arange(1, last + 1), dict(sorted(found.items())))


def _next_column(letters: str) -> str:
    return get_column_letter(column_index_from_string(letters) + 1) if letters else "A"


def _without_value(cell: Element, kind: str) -> tuple[str, str]:
    if kind == "inlineStr":
        runs = [*cell.iterfind(f"*/{_MAIN}t"), *cell.iterfind(f"*/{_MAIN}r/{_MAIN}t")]
        return "str", "".join(run.text or "" for run in runs)
    is_unsaved = kind != "str" and cell.find(_FORMULA) is not None
    return "e", "#FORMULA-WITHOUT-VALUE" if is_unsaved else ""


def _fill_merged(grid: Grid, cells: str) -> None:
    """A label holds for each row that it spans. An amount must not be counted for each."""
    left, top, _, bottom = (bound or 1 for bound in range_boundaries(cells))
    if not (text := grid.cell(top, left)):
        return
    column = grid.columns[left]
    if looks_like_number(text):
        numbers = [each for each in column.texts[:200] if looks_like_number(each)]
        if is_quantity(text) or 2 * sum(map(is_quantity, numbers)) >= len(numbers):
            return
    column.codes[top:bottom] = column.codes[top - 1]
