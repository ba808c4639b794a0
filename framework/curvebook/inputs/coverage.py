"""A file of projected and actual amounts for remaining coverage."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import partial

import numpy as np
from numpy.typing import NDArray

from curvebook.errors import suggest
from curvebook.ifrs17.cells import ONLY_GROUP
from curvebook.ifrs17.coverage.kinds import Cause, Kind, is_of
from curvebook.inputs.claims import ClaimsFile
from curvebook.inputs.files import Files
from curvebook.inputs.names import column_key
from curvebook.inputs.numbers import CellError
from curvebook.inputs.source import Source
from curvebook.inputs.table import Table, read_all

Days = NDArray[np.datetime64]
_FRENCH = {
    "PREMIUM": ["prime"],
    "ACQUISITION": ["frais d'acquisition"],
    "INVESTMENT_COMPONENT": ["composante investissement"],
    "CLAIM": ["sinistre", "prestation"],
    "EXPENSE": ["frais", "charge"],
    "RISK_ADJUSTMENT": ["ajustement au titre du risque"],
    "COVERAGE_UNITS": ["unités de couverture"],
}


@dataclass(frozen=True)
class CoverageRows:
    file: ClaimsFile
    groups: NDArray[np.object_]  # distinct
    group: NDArray[np.intp]
    as_of: Days
    dates: Days
    kind: NDArray[np.int8]
    amount: NDArray[np.float64]
    cause: NDArray[np.int8] | None
    incurred: Days | None
    issued: Days | None
    coverage_start: Days | None
    coverage_end: Days | None


def read_coverage(source: Source, files: Files, names: Mapping[str, str]) -> CoverageRows:
    file = ClaimsFile(source, files, names, ["date", "type", "amount"])
    table = file.table

    def words(column: int, choices: type[IntEnum], blank: int | None = None) -> NDArray[np.int8]:
        return table.values(column, _reader(choices, blank), np.int8)

    def dates_or(column: int, default: Days, read: Callable[[Table, int], Days] = Table.dates) -> Days:
        given, days = ~table.is_missing(column), default.copy()
        days[given] = read(table.only(given), column)
        return days

    def optional(field: str, read: Callable[[int], object]) -> Callable[[], object]:
        column = file.find(field)
        return partial(read, column) if column else lambda: None

    dates, kind, amount, labelled, cause, issued = read_all(
        partial(_dates, file),
        partial(words, file.need("type"), Kind),
        partial(table.amounts, file.need("amount")),
        optional("group", lambda column: table.coded(column, table.read_name, object)),
        optional("cause", lambda column: words(column, Cause, Cause.OTHER)),
        optional("issue_date", table.days),
    )
    blank = np.full(len(table), "NaT", "datetime64[D]")
    incurred, *cover = read_all(
        optional("incurred", lambda column: dates_or(column, dates)),
        optional("coverage_start", lambda column: dates_or(column, blank, Table.days)),
        optional("coverage_end", lambda column: dates_or(column, blank)),
    )
    if source.negative:
        amount = np.where(is_of(kind, tuple(Kind[name.upper()] for name in source.negative)), -amount, amount)
    labels, which = labelled or (np.array([ONLY_GROUP], dtype=object), np.zeros(len(table), dtype=np.intp))
    groups, same = np.unique(labels, return_inverse=True)
    return CoverageRows(
        file, groups, same[which], file.as_of, dates, kind, amount, cause, incurred, issued, *cover
    )


def _dates(file: ClaimsFile) -> Days:
    """An amount at the very start of its first period is still to come."""
    days = file.dates(file.table)
    if file.when == "date":
        return days
    return np.where(
        file.is_paid(file.table, file.as_of), days, np.maximum(days, file.as_of + np.timedelta64(1))
    )


def _reader(choices: type[IntEnum], blank: int | None) -> Callable[[str], int]:
    known = {column_key(choice.name).removesuffix("s"): choice.value for choice in choices}
    known |= {
        column_key(french).removesuffix("s"): each
        for each in choices
        for french in _FRENCH.get(each.name, ())
    }

    def read(text: str) -> int:
        found = known.get(column_key(text).removesuffix("s"), None if text else blank)
        if found is None:
            raise CellError(f"holds '{text}'. {suggest(text, [choice.name.lower() for choice in choices])}")
        return found

    return read
