"""Compare result tables with a ruleset's `expect:` entries."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL
from curvebook.errors import Problems, some, suggest
from curvebook.inputs.names import name_key
from curvebook.message import Message
from curvebook.rules.settings.expectation import Expectation, Printed
from curvebook.ruleset.nodes import Keys
from curvebook.ruleset.scalars import read_number, read_term


@dataclass(frozen=True)
class Check:
    """One expected figure beside the calculated one."""

    place: str
    description: str
    expected: float
    actual: float | None
    passed: bool

    def __str__(self) -> str:
        return f"{self.place}: {self.description}"


def compare(
    expectations: list[Expectation], tables: Mapping[str, pd.DataFrame], problems: Problems
) -> list[Check]:
    checks: list[Check] = []
    for expectation in expectations:
        with problems.gathering():
            checks.extend(_checks(expectation, tables))
    return checks


def _checks(expectation: Expectation, tables: Mapping[str, pd.DataFrame]) -> Iterator[Check]:
    name = expectation.of
    if name not in tables:
        raise expectation.written("of").error(f"is '{name}', which is not a table. {suggest(name, tables)}")
    table = tables[name]
    rows = _rows(expectation, table)
    keys = [f"{key} {value}" for key, value in (expectation.at or {}).items()]
    row = Message("at_row", keys=keys) if keys else ""
    source = Message("from_source", source=expectation.source) if expectation.source else ""
    for column, figure in expectation.figures().items():
        numeric = table.select_dtypes("number").columns
        if column not in numeric:
            raise expectation.written(column).error(f"is not a figure of {name}. {suggest(column, numeric)}")
        within = expectation.within or figure.last_digit
        actual = None if rows.empty or pd.isna(rows[column].iloc[0]) else float(rows[column].iloc[0])
        # The margin keeps binary rounding from deciding a case exactly at the tolerance.
        margin = 4 * np.spacing(abs(figure.value))
        passed = actual is not None and bool(abs(actual - figure.value) <= within.value + margin)
        found = Message("no_value") if actual is None else Message("value", value=_like(figure, actual))
        compared = {"column": column, "found": found, "figure": figure, "within": within}
        description = Message("comparison", table=name, row=row, source=source, **compared)
        yield Check(str(expectation.written(column).place), description, figure.value, actual, passed)


def _rows(expectation: Expectation, table: pd.DataFrame) -> pd.DataFrame:
    keys = expectation.written("at")
    assert isinstance(keys, Keys)
    for column, value in keys.pairs() if expectation.at else ():
        if column not in table:
            raise column.error(f"is not a column of {expectation.of}. {suggest(column, table.columns)}")
        if pd.api.types.is_numeric_dtype(table[column]):
            number = read_term(value) if column == "term" else read_number(value)
            table = table[np.isclose(table[column], number, rtol=0, atol=NIL)]
        else:
            names = table[column].astype(str)
            is_named = (names == str(value)).to_numpy()
            if not is_named.any():
                is_named = (names.map(name_key) == name_key(str(value))).to_numpy()
            table = table.loc[np.asarray(is_named, dtype=bool), :]
    if len(table) > 1:
        raise keys.error(
            f"matches {len(table)} rows of {expectation.of}. Choose one with "
            f"'at', by any of: {some(table.columns)}."
        )
    return table


def _like(figure: Printed, actual: float) -> str:
    """In the unit of the expected figure, with two more digits."""
    digits = max(-int(figure.number.as_tuple().exponent), 0) + 2
    return f"{actual * {'': 1, '%': 100}.get(figure.unit, 10_000):.{digits}f}{figure.unit}"
