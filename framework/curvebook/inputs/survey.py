"""What a sheet or text file seems to hold, and the options that would read it."""

from dataclasses import dataclass, field

from curvebook.inputs.ages import is_age
from curvebook.inputs.dates import is_figure, is_quantity, looks_like_date, looks_like_year
from curvebook.inputs.keyed import KEYS
from curvebook.inputs.market import DATE_COLUMNS, TERM_COLUMNS
from curvebook.inputs.names import name_key
from curvebook.inputs.table import Table
from curvebook.inputs.wide import total_columns

FIGURES = ("unpaid", "paid", "amount", "unearned", "weight", "price", "cumulative", "incremental")
EXPECTED = (*KEYS, *FIGURES, *TERM_COLUMNS, *DATE_COLUMNS)
_WORDS = {
    "accident_year": "origin year",
    "segment": "segment",
    "age": "age",
    "date": "date",
    "period": "numbered period",
}


@dataclass(frozen=True)
class Survey:
    layout: str
    options: dict[str, object] = field(default_factory=dict)
    use: str = "{data: NAME}"
    segments: tuple[str, ...] = ()  # those that head its columns


def survey(table: Table, segments: set[str]) -> Survey:
    """`segments` are the keys of those that head the columns of other sheets."""
    first = next(at for at in table.grid.columns if any(table.texts(at)))
    # Of labels such as Division and Line, the innermost names the row.
    while _is_words(table, first) and _is_words(table, first + 1) and first + 1 not in map(table.find, KEYS):
        first += 1
    keys = [first, *map(table.find, KEYS), *total_columns(table)]
    headers = [header for at, header in table.headers.items() if at > first and at not in keys]
    down = "age" if first == table.find("age") else _kind(table.texts(first))
    named = (
        {"columns": {down: table.headers[first]}}
        if down and first in table.headers and first not in keys[1:]
        else {}
    )
    if table.find(*TERM_COLUMNS) or (down == "date" and not table.find("as_of", *FIGURES)):
        return Survey("market quotes", use="{method: market, data: NAME, ...}")
    if table.find(*FIGURES) or not headers:
        return Survey("a row for each amount", dict(named) if down != "date" else {})
    across = _kind(headers)
    if down == "accident_year" and across in ("age", "accident_year", "date"):
        return Survey(
            "a triangle",
            {"columns": {"origin": table.headers[first]}} if named else {},
            "triangle: {data: NAME}",
        )
    if across == "segment" and down == "segment":
        if {name_key(header) for header in headers} <= segments:
            return Survey(
                "a column for each segment, and a row for each figure",
                {"across": "segment"},
                "{data: NAME, column: ROW}",
            )
        return Survey("a row for each segment", dict(named), f"{{data: NAME, column: {headers[0]}}}")
    if across == "age" and any(map(_is_large, table.texts(table.need(headers[0])))):
        across = "period"
    columns, rows = _WORDS.get(across or "", "figure"), _WORDS.get(down or "", "item")
    layout = f"a column for each {columns}, and a row for each {rows}"
    options = {"across": across} if across and across != "date" else {}
    return Survey(layout, {**options, **named}, segments=tuple(headers) if across == "segment" else ())


def _kind(labels: list[str]) -> str | None:
    if all(map(looks_like_year, labels)):
        return "accident_year"
    if all(map(is_age, labels)):
        return "age"
    if all(looks_like_date(label) and not is_quantity(label) for label in labels):
        return "date"
    return None if any(map(is_figure, labels)) else "segment"


def _is_words(table: Table, at: int) -> bool:
    return at in table.headers and any(table.texts(at)) and not any(map(is_figure, table.texts(at)))


def _is_large(text: str) -> bool:
    """Too large for a share of a pattern."""
    return is_quantity(text) and "%" not in text and len(text.partition(".")[0]) > 3
