"""Figures by age from a table, with a column or a set of rows for each segment."""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np
from pydantic import PlainValidator, ValidationInfo

from curvebook.actuarial.arrays import Floats
from curvebook.errors import Place, refuse, some
from curvebook.inputs import ages
from curvebook.inputs.claims import ClaimsFile
from curvebook.inputs.names import plain_letters
from curvebook.inputs.table import Table
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.data_file import KeyedData
from curvebook.rules.core.fields import Unit, Words
from curvebook.ruleset.nodes import Keys, Node
from curvebook.ruleset.values import Reader, Scope


class ByAge(NamedTuple):
    segment: str  # empty where the table has one pattern
    figures: Floats
    months: int  # between ages
    first: int  # age
    last_cell: Place


class AgeTable(KeyedData):
    """With `age`, and `segment` where the patterns differ. A short pattern may end in blanks."""

    column: Words | None = None
    """The column of figures, unless the table is wide."""
    columns: dict[Literal["as_of", "segment", "age"], Words] | None = None
    """Your own header for any other column."""
    unit: Unit | None = None
    """How a cell without % writes 35%: decimal (0.35, unless stated) or percent (35)."""

    def by_age(self, field: str, months: int | None, at: Inputs) -> Iterator[ByAge]:
        """`months` is the length of a period, where the ruleset states it."""
        names = self.headers(self.columns) | ({field: self.column} if self.column else {})
        file = ClaimsFile(self.source_at(at), at.files, names, ["age", field])
        rows, age, column = file.latest_at(at.date), file.need("age"), file.need(field)
        file.refuse_repeats(rows.table, field, ["age", *file.keys])
        at.readings.append(rows.table.reading(f"{field} by age", [column]))
        # A factor applies from the start of a span such as 12-24; a share is paid by its end.
        read = partial(ages.read_age_or_ultimate, end=0 if field == "factor" else -1)
        stated = _numbered(rows.table.values(age, read, np.float64))
        wording = f"{rows.table.heading(age)} {plain_letters(rows.table.texts(age)[0])}"
        is_counted = months and stated.min() <= 1
        in_months = (
            (stated + (stated.min() == 0)) * months
            if months and is_counted
            else ages.in_months(stated, stated, 0 * stated, wording)
        )
        segments = rows.cells["segment"].to_numpy()[rows.cell]
        for segment in dict.fromkeys(segments):
            own = segments == segment
            yield self._one(segment, rows.table.only(own), in_months[own], age, column)

    def _one(self, segment: str, table: Table, months: Floats, age: int, column: int) -> ByAge:
        given = months[~table.is_missing(column)]
        is_start = (months == 0) & ~table.holds(column, re.compile("[1-9]").search)  # nothing paid at age 0
        is_used = (months <= given.max(initial=months.min())) & ~is_start
        table, order = table.only(is_used), np.argsort(months[is_used])
        found = months[is_used][order].astype(int)
        step = int(found[1] - found[0]) if len(found) > 1 else 12
        if step not in (1, 3, 6, 12) or not 0 < found[0] <= step or (np.diff(found) != step).any():
            raise refuse(
                table.places(age)[0],
                f"the ages come to {some(found)} months. "
                "They must be 1, 3, 6 or 12 months apart, from the first period.",
            )
        figures = table.rates(column, self.unit or "decimal", dash_is_nil=True)[order]
        return ByAge(segment, figures, step, int(found[0]), table.places(column)[order[-1]])


def _numbered(stated: Floats) -> Floats:
    """The ultimate age is one step after the last that has a number."""
    known = np.unique(np.append(stated[np.isfinite(stated)], 0))
    return np.where(np.isfinite(stated), stated, known[-1] + (np.diff(known)[-1] if len(known) > 1 else 1))


def or_from_table(typed: PlainValidator) -> PlainValidator:
    read: Any = typed.func

    def validate(node: Node, info: ValidationInfo) -> Any:
        assert isinstance(info.context, Scope)
        is_table = isinstance(node, Keys) and {"data", "file"} & set(node)
        return AgeTable.read(node, info.context) if is_table else read(node, info)

    return PlainValidator(Reader(validate, f"{read.kind}; or a table by age", nested=True))
