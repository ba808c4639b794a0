"""What any file may hide: rows, formulas, the edge of a range, and its first row of figures."""

import re
from collections.abc import Iterator

from curvebook.inputs.dates import is_figure, looks_like_date
from curvebook.inputs.numbers import looks_like_number
from curvebook.inputs.row_kinds import is_total
from curvebook.inputs.table import Reading
from curvebook.message import Message


def hidden_rows(readings: list[Reading]) -> Iterator[Message]:
    """A filter that hides all the rows of an earlier date is ordinary."""
    cells = set[tuple[int, int]]()
    for reading in readings:
        if hidden := reading.table.grid.hidden:
            own = reading.cells()
            is_partly_hidden = any(line not in hidden for line, _ in own)
            cells.update(cell for cell in own if cell[0] in hidden and is_partly_hidden)
    if cells:
        table = readings[0].table.sheet
        last = dict(sorted(cells))
        yield Message(
            "hidden_rows",
            file=table.name,
            lines=list(last),
            figures=[table.cell(*cell) for cell in last.items()],
        )


def formulas_not_calculated(readings: list[Reading]) -> Iterator[Message]:
    table = readings[0].table
    used = {cell for reading in readings for cell in reading.cells()} if table.grid.uncalculated else set()
    if lines := sorted({line for line, _ in used.intersection(table.grid.uncalculated)}):
        yield Message("formulas_not_calculated", file=table.name, lines=lines)


def outside_range(readings: list[Reading]) -> Iterator[Message]:
    table = readings[0].table.sheet
    grid, header = table.grid, table.layout.header_line
    last = int(grid.lines[table.layout.rows[-1]])
    keys = [at for at in table.headers if table.cell(last, at)][:2]
    for line in sorted({line for line, _, _ in grid.outside if line > grid.lines[-1]}):
        row = {at: text for each, at, text in grid.outside if each == line and at in table.headers}
        if any(re.search("total|^sum|check", text.lower()) for text in row.values()):
            continue
        if all(_shape(row.get(at, "")) == _shape(table.cell(last, at)) for at in keys):
            yield Message(
                "outside_range", file=table.name, range=table.source.range, line=line, cells=row.values()
            )
            return
        break
    # A further term, age or date of a wide table.
    right = {line: text for line, at, text in grid.outside if at == max(table.headers) + 1 and line >= header}
    is_wide = readings[0].table.source.across or is_figure(table.headers[max(table.headers)])
    is_like = is_figure(right.get(header, "")) == is_figure(
        table.headers[max(table.headers)]
    ) and not is_total(right.get(header, "Total"))
    if len(right) > 1 and is_wide and is_like and not is_total(table.headers[max(table.headers)]):
        yield Message(
            "outside_range", file=table.name, range=table.source.range, line=header, cells=right.values()
        )


def _shape(text: str) -> tuple[bool, bool]:
    return bool(text), is_figure(text)


def header_of_figures(readings: list[Reading]) -> Iterator[Message]:
    """In a table with a row for each term or date, as the headers of a wide table are figures."""
    for reading in readings:
        table, name = reading.table, reading.columns[0]
        is_long = len(reading.columns) == 1 and len(table) > 1 and reading.what != "paid claims"
        is_year = name.isdecimal() and len(name) == 4
        is_value = looks_like_number(name) and not (looks_like_date(name) or is_year)
        if is_long and is_value and all(map(is_figure, table.headers.values())):
            line, cells = table.layout.header_line, table.headers.values()
            yield Message("header_of_figures", file=table.name, line=line, cells=cells)
            return
