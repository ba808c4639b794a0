"""A setting that may differ by segment and by origin year."""

import datetime
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from functools import cache, partial
from typing import Annotated, Any, Literal, TypeVar

import numpy as np
import pandas as pd
from pydantic import PlainValidator, ValidationInfo

from curvebook.actuarial.arrays import Floats, Mask
from curvebook.errors import InputError, Problems, refuse, some
from curvebook.ifrs17.cells import origin_years, year_numbers
from curvebook.inputs.claims import ClaimsFile
from curvebook.inputs.dates import SEVERAL_YEARS, looks_like_year
from curvebook.inputs.keyed import Rows
from curvebook.inputs.names import name_key, plain_letters
from curvebook.inputs.numbers import is_dash
from curvebook.inputs.table import Table
from curvebook.rules.core.base import Inputs, ReadFromData
from curvebook.rules.core.data_file import KeyedData
from curvebook.rules.core.fields import Unit, Words
from curvebook.ruleset.nodes import Keys, Node, Text
from curvebook.ruleset.scalars import read_rate, read_whole_number
from curvebook.ruleset.values import Reader, Ref, Scope, Value, figure

T = TypeVar("T")
Key = tuple[str | None, int | None]
Holds = Literal["rates", "numbers", "rates or amounts"]
_LARGEST_BARE_RATE = 5  # a loss ratio of 500%


class ColumnOfTable(KeyedData):
    """A setting with a row for each segment, origin year or group."""

    column: Words | None = None
    """The column that holds it. A table with `across` and only this setting needs none."""
    columns: dict[Literal["as_of", "group", "segment", "accident_year", "issue_year"], Words] | None = None
    """Your own header for any other column."""
    unit: Unit | None = None
    """How a cell without % writes 7%: decimal (0.07, unless stated), percent (7) or bp (700)."""

    def rows(self, at: Inputs, day: datetime.date) -> tuple[Rows, int]:
        """Of its latest date so far, with the position of the setting's column."""
        names = self.headers(self.columns) | ({"setting": self.column} if self.column else {})
        if not (self.column or self.across):
            raise self.written().error("needs the key 'column': the header over its figures.")
        source = self.source_at(at, day)
        key = ("setting", source, day, *names.items())
        return at.files.once(key, lambda: self._rows(ClaimsFile(source, at.files, names, ["setting"]), day))

    @staticmethod
    def _rows(file: ClaimsFile, day: datetime.date) -> tuple[Rows, int]:
        rows = file.latest_at(day)
        file.refuse_repeats(rows.table, "setting", file.keys)
        if not rows.cells.drop(columns="group").duplicated().any():  # the groups tell nothing apart
            rows = replace(rows, cells=rows.cells.assign(group=""))
        return rows, file.need("setting")


class Varying(dict[Key, T], ReadFromData):
    """By (segment, first origin year); None stands for any. Or else one entry, which names a table."""

    written: Node
    read: Callable[[Node], T]
    holds: Holds
    choices: Sequence[Ref[Any]] = ()  # the rules that a table may name

    @property
    def table(self) -> ColumnOfTable | None:
        entry: object = self.get((None, None))
        return entry if isinstance(entry, ColumnOfTable) else None

    @property
    def is_single(self) -> bool:
        return list(self) == [(None, None)] and not self.table

    def chosen(
        self, cells: pd.DataFrame, at: Inputs, day: datetime.date, partly: bool = False
    ) -> Iterator[tuple[T, Mask]]:
        """Each choice with the cells it applies to. Unless `partly`, every cell must have one."""
        waiting = np.ones(len(cells), dtype=bool)
        if not len(cells):
            return
        if self.is_single:
            yield self[None, None], waiting
            return
        which, names = cells["segment"].array.factorize()
        segments = np.array(list(map(name_key, names)), dtype=object)[which]
        years, entries = year_numbers(origin_years(cells)), self._entries(at, day, partly)
        for (segment, year, *group), value in sorted(entries.items(), key=lambda item: -(item[0][1] or 0)):
            applies = waiting & (segments == name_key(segment) if segment else True)
            applies &= (cells["group"] == group[0]).to_numpy() if group else True
            applies &= years >= year if year else True
            waiting &= ~applies
            if applies.any():
                yield value(), applies
        if waiting.any() and not partly:
            missed = cells[waiting]
            names = "segment " + missed["segment"].replace("", "(none)") + " in " + origin_years(missed)
            raise self.written.error(
                f"has no entry for {some(name.removesuffix(' in ') for name in names.unique())} at {day}. "
                "Add one, or check the file's segment and year columns."
            )

    def _entries(
        self, at: Inputs, day: datetime.date, partly: bool
    ) -> dict[tuple[Any, ...], Callable[[], T]]:
        """A cell of a table is judged only if it is needed."""
        if (table := self.table) is None:
            return {key: partial(self.__getitem__, key) for key in self}
        rows, column = table.rows(at, day)
        reading = rows.table.reading(f"{self.written.path.split('.')[-1]} at {day}", [column])
        if reading not in at.readings:
            at.readings.append(reading)
        return at.files.about(self, (id(rows), partly), lambda: self._listed(rows, column, partly))

    def _listed(self, rows: Rows, column: int, partly: bool) -> dict[tuple[Any, ...], Callable[[], T]]:
        cells = rows.cells.iloc[rows.cell]
        keys = zip(cells["segment"], _first_years(rows), cells["group"], strict=True)
        is_blank = rows.table.is_missing(column) | rows.table.holds(column, is_dash)
        return {
            (segment or None, year, *filter(None, [group])): cache(
                partial(self._cell, rows.table.only(np.arange(len(cells)) == i), column)
            )
            for i, (segment, year, group) in enumerate(keys)
            if not (partly and is_blank[i])
        }

    def _cell(self, row: Table, column: int) -> T:
        """As if it were typed into the ruleset at that place."""
        [place], [text], table = row.places(column), row.texts(column), self.table
        assert table is not None
        if not self.choices:
            [figure] = row.rates(column, table.unit or "decimal", dash_is_nil=True).tolist()
            is_marked, size = "%" in text or table.unit in ("percent", "bp"), abs(figure)
            takes_amounts = self.holds == "rates or amounts"
            is_unclear = (
                1 <= size <= 100 if takes_amounts else self.holds == "rates" and size >= _LARGEST_BARE_RATE
            )
            if is_unclear and not (is_marked or table.unit):
                fix = ", or if it is an amount, 'unit: decimal'" * takes_amounts
                raise refuse(
                    place,
                    f"{self.written.path} is {text}. If that means {text}%, write 'unit: percent'{fix}.",
                )
            is_rate = self.holds != "numbers" and (is_marked or size < 1 or not takes_amounts)
            text = f"{Decimal(repr(figure)).scaleb(2):f}%" if is_rate else f"{figure:f}"
        return self.read(Text(text).at(place, self.written.path))

    def as_read(self, at: Inputs) -> object:
        found, taken = {}, at.segments and set(map(name_key, at.segments))
        with suppress(InputError):  # in rows that were not needed
            for key, value in self._entries(replace(at, readings=[]), at.date, partly=True).items():
                with suppress(InputError):
                    if not (taken and key[0]) or name_key(key[0]) in taken:
                        found[" ".join(filter(None, [key[0], *key[2:]])) or None, key[1]] = value()
        return found


def _first_years(rows: Rows) -> list[int | None]:
    """A row for '2024 & prior' has no first year."""
    years, table = origin_years(rows.cells.iloc[rows.cell]), rows.table
    labels = (at for at in table.headers if table.holds(at, looks_like_year).all())
    is_open = np.any(
        [table.holds(at, lambda text: SEVERAL_YEARS.search(plain_letters(text))) for at in labels], axis=0
    )
    return [int(year) if year else None for year in np.where(is_open, "", years)]


def by_cell(setting: Varying[Value[float]], cells: pd.DataFrame, at: Inputs, day: datetime.date) -> Floats:
    figures = np.zeros(len(cells))
    for value, applies in setting.chosen(cells, at, day):
        figures[applies] = at(value, day)
    return figures


def varying(leaf: PlainValidator, holds: Holds = "rates", section: str = "") -> PlainValidator:
    """One value, `{by_segment: {name: ...}}`, `{by_origin_year: {first year: ...}}` or a table's column.

    A segment's entry may itself be by origin year. With `section`, the values name its rules.
    """
    read: Any = leaf.func

    def validate(node: Node, info: ValidationInfo) -> Varying[Any]:
        setting, problems = Varying[Any](), Problems()
        setting.written, setting.holds = node, holds
        setting.read = lambda cell: read(cell, info)
        if isinstance(node, Keys) and {"data", "file"} & set(node):
            scope = info.context
            assert isinstance(scope, Scope)
            setting[None, None] = ColumnOfTable.read(node, scope)
            setting.choices = [Ref(section, name) for name in scope.names.get(section, ())]
            return setting
        for segment, inner in _branches(node, "by_segment"):
            for year, value in _branches(inner, "by_origin_year"):
                with problems.gathering():
                    if isinstance(value, Keys):
                        raise value.error(
                            "must be one value, a mapping under by_segment or by_origin_year, "
                            "or {data: NAME, column: HEADER}."
                        )
                    first = read_whole_number(year) if year else None
                    setting[str(segment) if segment else None, first] = read(value, info)
        problems.raise_any()
        return setting

    return PlainValidator(
        Reader(validate, f"{read.kind}, by segment and origin year, or from a table", nested=True)
    )


def _branches(node: Node, key: str) -> list[tuple[Node | None, Node]]:
    branches = node[key] if isinstance(node, Keys) and list(node) == [key] else None
    return list(branches.pairs()) if isinstance(branches, Keys) and branches else [(None, node)]


def _read_load(node: Node) -> float:
    rate = read_rate(node)
    if not 0 <= rate < 1:
        raise node.error(f"is {node}; it must not be negative, and must be under 100%.")
    return rate


Load = Annotated[Value[float], figure(_read_load)]
VaryingLoad = Annotated[Varying[Value[float]], varying(figure(_read_load))]
