"""A file of projected and actual amounts for remaining coverage."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import partial

import numpy as np
from numpy.typing import NDArray

from curvebook.actuarial.arrays import Floats, Mask
from curvebook.actuarial.dates import days_at, month_positions
from curvebook.errors import suggest
from curvebook.ifrs17.cells import ONLY_GROUP
from curvebook.ifrs17.coverage.kinds import Cause, Kind, is_of
from curvebook.inputs.claims import AN_INSTANT, ClaimsFile
from curvebook.inputs.files import Files
from curvebook.inputs.names import column_key, name_key
from curvebook.inputs.numbers import CellError
from curvebook.inputs.source import Source
from curvebook.inputs.table import Table, read_all

Days = NDArray[np.datetime64]
NO_STEP = -1
_FRENCH = {
    "PREMIUM": ["prime"],
    "ACQUISITION": ["frais d'acquisition"],
    "INVESTMENT_COMPONENT": ["composante investissement"],
    "CLAIM": ["sinistre", "prestation"],
    "EXPENSE": ["frais", "charge"],
    "RISK_ADJUSTMENT": ["ajustement au titre du risque"],
    "COVERAGE_UNITS": ["unités de couverture"],
    "GUARANTEE": ["garantie"],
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
    step: NDArray[np.int16] | None  # its place among the steps, or NO_STEP
    positions: Floats | None  # in months, where amounts do not fall at the end of their date


def read_coverage(
    source: Source, files: Files, names: Mapping[str, str], steps: Sequence[str] = ()
) -> CoverageRows:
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

    dates, kind, amount, labelled, cause, issued, step = read_all(
        partial(file.dates, table),
        partial(words, file.need("type"), Kind),
        partial(table.amounts, file.need("amount")),
        optional("group", lambda column: table.coded(column, table.read_name, object)),
        optional("cause", lambda column: words(column, Cause, Cause.OTHER)),
        optional("issue_date", table.days),
        optional("step", lambda column: table.values(column, _step_reader(steps), np.int16)),
    )
    positions = _positions(file, dates, kind)
    if positions is not None and file.when == "period":
        is_paid = positions <= month_positions(file.as_of)
        dates = np.maximum(days_at(positions), file.as_of + np.where(is_paid, 0, 1).astype("timedelta64[D]"))
    blank = np.full(len(table), "NaT", "datetime64[D]")
    incurred, starts, ends = read_all(
        optional("incurred", lambda column: dates_or(column, dates)),
        optional("coverage_start", lambda column: dates_or(column, blank, Table.days)),
        optional("coverage_end", lambda column: dates_or(column, blank)),
    )
    if source.across == "type":  # every row needs a figure there, so its 0 does not mean a time without cover
        kind = np.where((kind == Kind.COVERAGE_UNITS) & (amount == 0), np.int8(Kind.EXPENSE), kind)
    if source.negative:
        amount = np.where(_named(kind, source.negative), -amount, amount)
    labels, which = labelled or (np.array([ONLY_GROUP], dtype=object), np.zeros(len(table), dtype=np.intp))
    groups, same = np.unique(labels, return_inverse=True)
    return CoverageRows(
        file,
        groups,
        same[which],
        file.as_of,
        dates,
        kind,
        amount,
        cause,
        incurred,
        issued,
        starts,
        ends,
        step,
        positions,
    )


def _named(kind: NDArray[np.int8], names: Sequence[str]) -> Mask:
    return is_of(kind, tuple(Kind[name.upper()] for name in names))


def _positions(file: ClaimsFile, dates: Days, kind: NDArray[np.int8]) -> Floats | None:
    source, is_early = file.table.source, _named(kind, file.table.source.at_start)
    if file.when == "period" and source.periods:
        # Coverage units are provided over the whole of their period.
        timings = np.select([kind == Kind.COVERAGE_UNITS, is_early], [1, 0], source.periods[1])
        return file.positions(file.table, timings)
    if not source.at_start:
        return None
    return month_positions(dates - is_early.astype("timedelta64[D]")) + is_early * AN_INSTANT


def _step_reader(steps: Sequence[str]) -> Callable[[str], int]:
    known = {"": NO_STEP} | {name_key(name): place for place, name in enumerate(steps)}

    def read(text: str) -> int:
        if name_key(text) not in known:
            fix = suggest(text, steps) if steps else "List them in order, as in 'steps: [mortality, lapse]'."
            raise CellError(f"holds '{text}', which is not among the portfolio's steps. {fix}")
        return known[name_key(text)]

    return read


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
