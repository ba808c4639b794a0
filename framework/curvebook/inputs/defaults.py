"""Cumulative default rates by rating and term, and optionally by cohort."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from curvebook.errors import refuse
from curvebook.inputs import numbers
from curvebook.inputs.dates import is_figure
from curvebook.inputs.names import Spellings
from curvebook.inputs.table import Table
from curvebook.inputs.wide import refuse_skipped

HEADERS = ("rating", "cohort", "term", "default_rate")


def read_defaults(table: Table, unit: str | None) -> pd.DataFrame:
    """Rows of rating, cohort, term and rate, from a long table or one with a column for each term."""
    cohort, long = table.find("cohort"), table.find("term")
    columns = (
        [table.need("default_rate")]
        if long
        else [at for at, h in table.headers.items() if _term(h) is not None]
    )
    if not columns:
        message = (
            "default rates need a column for each term (1, 2, ...), or the columns term and default_rate."
        )
        raise refuse(table.place(table.layout.header_line, 1), message)

    if not long:
        refuse_skipped(table, columns, [table.find("rating"), cohort], "a term such as 10 or 10Y")

    parts = []
    for column in columns:
        # A recent cohort has not reached the longer terms.
        rows = table.only(~table.is_missing(column)) if cohort else table
        rates = rows.rates(column, unit, dash_is_nil=True)
        rows.refuse_rows(
            (rates < 0) | (rates >= 1),
            column,
            lambda text: f"holds {text}; a default rate is from 0% to under 100%. Check 'unit'.",
        )
        part = {
            "rating": read_ratings(rows, table.need("rating")),
            "cohort": rows.labels(cohort) if cohort else "",
            "term": rows.terms(long) if long else _term(table.headers[column], table.term_wording()),
            "rate": rates,
            "line": rows.lines,
        }
        parts.append(pd.DataFrame(part))
    found = pd.concat(parts, ignore_index=True)
    for line in found["line"][found.duplicated(["rating", "cohort", "term"]) | (found["term"] <= 0)].head(1):
        raise refuse(table.place(line, 1), "this row repeats a rating and term, or has a term of 0.")
    return found.astype({"term": np.float64})


def with_ratings_named(table: Table) -> Table:
    """A study may head its ratings 'From/To', or not at all."""
    at = next(at for at in table.grid.columns if any(table.texts(at)))
    if table.find("rating") or any(map(is_figure, table.texts(at))) or at == table.find("cohort"):
        return table
    return replace(table, layout=replace(table.layout, headers=table.headers | {at: "rating"}))


def read_ratings(table: Table, column: int) -> NDArray[np.object_]:
    """Where a file has both BBB and bbb, the capitals are kept."""
    spelt = Spellings()
    for text in sorted(table.grid.columns[column].texts_in(table.layout.rows)):
        spelt(" ".join(text.split()))
    return table.values(column, lambda text: spelt(numbers.read_label(text)), object)


def _term(header: str, wording: str = "") -> float | None:
    try:
        return numbers.read_term(header.replace(",", "."), "point", wording)
    except numbers.CellError:
        return None
