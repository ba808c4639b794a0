"""What any file may hide: rows, formulas, the edge of a range, and a day that is not complete."""

from collections.abc import Iterator

import numpy as np

from curvebook.inputs.dates import is_figure, looks_like_date
from curvebook.inputs.numbers import looks_like_number
from curvebook.inputs.table import Reading, Table
from curvebook.message import Message

_DAY_BEFORE = np.timedelta64(7, "D")
_FEWEST_BONDS = 0.8  # of the day before's, as some mature or are sold


def hidden_rows(readings: list[Reading]) -> Iterator[Message]:
    """A filter that hides all the rows of an earlier date is ordinary."""
    lines = set[int]()
    for reading in readings:
        if hidden := reading.table.grid.hidden:
            own = set(reading.table.lines.tolist())
            lines |= own & hidden if own - hidden else set()
    if lines:
        table = readings[0].table
        column = table.find(readings[0].columns[-1])
        figures = [table.cell(line, column) for line in sorted(lines)] if column else []
        yield Message("hidden_rows", file=table.name, lines=sorted(lines), figures=figures)


def formulas_not_calculated(readings: list[Reading]) -> Iterator[Message]:
    table = readings[0].table
    if table.grid.uncalculated:
        used = {line for reading in readings for line in reading.table.lines.tolist()}
        if lines := sorted(
            {line for line, at in table.grid.uncalculated if line in used and at in table.headers}
        ):
            yield Message("formulas_not_calculated", file=table.name, lines=lines)


def outside_range(readings: list[Reading]) -> Iterator[Message]:
    table = readings[0].table
    grid, header = table.grid, table.layout.header_line
    last = int(grid.lines[table.layout.rows[-1]])
    below = {at: text for line, at, text in grid.outside if line == last + 1 and at in table.headers}
    if below and all(_shape(below.get(at, "")) == _shape(table.cell(last, at)) for at in table.headers):
        is_total = any(text.lower().startswith(("total", "sum")) for text in below.values())
        if not is_total:
            yield Message(
                "outside_range",
                file=table.name,
                range=table.source.range,
                line=last + 1,
                cells=below.values(),
            )
            return
    # A further term, age or date of a wide table.
    right = {line: text for line, at, text in grid.outside if at == max(table.headers) + 1 and line >= header}
    if len(right) > 1 and is_figure(right.get(header, "")) and is_figure(table.headers[max(table.headers)]):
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


def partial_day(readings: list[Reading]) -> Iterator[Message]:
    for reading in readings:
        if reading.what not in ("quotes", "bonds") or (column := _dated_by(reading.table)) is None:
            continue
        table = reading.table
        whole = Table.open(table.source, table.files, table.headers.values())
        whole = whole.only(~whole.is_missing(whole.need(reading.columns[-1])))
        day, days = table.dates(column)[0], whole.dates(column)
        if (earlier := days[(days < day) & (days >= day - _DAY_BEFORE)]).size:
            before = np.count_nonzero(earlier == earlier.max())
            if len(table) < before * (_FEWEST_BONDS if reading.what == "bonds" else 1):
                facts = {
                    "day": day.item(),
                    "rows": len(table),
                    "before": before,
                    "earlier": earlier.max().item(),
                }
                yield Message("partial_day", file=table.name, lines=table.lines, **facts)


def _dated_by(table: Table) -> int | None:
    """The column that gives all these rows one date, where there are other rows."""
    if len(table) == len(table.layout.rows):
        return None
    for at in table.headers:
        texts = table.grid.columns[at].texts_in(table.rows)
        if len(texts) == 1 and looks_like_date(texts[0]):
            return at
    return None
