"""The keys that say how to read a data file."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from curvebook.errors import InputError
from curvebook.inputs.source import Choice, DateOrder, DecimalMark, Source
from curvebook.rules.core.base import Inputs, ReadFromData
from curvebook.rules.core.fields import Date, FilePath, Timing, Words
from curvebook.ruleset.merge import key_by_key
from curvebook.ruleset.model import Model, plain
from curvebook.ruleset.nodes import Items, Keys, Node
from curvebook.ruleset.scalars import read_text
from curvebook.ruleset.values import Ref, Scope, Value, read_list, read_reference, reference_to

FILE_OPTIONS = ["sheet", "range", "where", "decimal_mark", "date_order"]
_PLACEHOLDER = re.compile(r"\{(year|quarter|month|date)\}")
MONTHS = {"yearly": 12, "half_yearly": 6, "quarterly": 3, "monthly": 1}


def for_period(name: str, day: datetime.date) -> str:
    parts = {"year": day.year, "quarter": (day.month + 2) // 3, "month": f"{day.month:02}", "date": day}
    return _PLACEHOLDER.sub(lambda match: str(parts[match[1]]), name)


def names_any_period(path: Path) -> re.Pattern[str]:
    return re.compile(r"([\d-]+)".join(map(re.escape, _PLACEHOLDER.split(str(path))[::2])))


def _read_values(node: Node) -> tuple[str, ...]:
    return tuple(read_list(node, read_text)) if isinstance(node, Items) else (read_text(node),)


def _read_choices(node: Node) -> tuple[tuple[str, ...], bool]:
    """The values, and whether their rows are the ones kept."""
    if not isinstance(node, Keys):
        return _read_values(node), True
    if list(node) != ["not"]:
        raise node.error("must be a value, a list, or a mapping such as {not: [Total, Net]}.")
    return _read_values(node["not"]), False


class FileOptions(Model, ReadFromData):
    file: FilePath | None = None
    data: Annotated[Ref[Source], reference_to("data")] | None = None
    """In place of `file`: a table named under data. Other keys here are laid over its own."""
    sheet: Words | None = None
    """The sheet of an xlsx workbook."""
    range: Words | None = None
    """The cells to read, header included, such as B4:F34."""
    where: dict[Words, Annotated[tuple[tuple[str, ...], bool], plain(_read_choices)]] | None = None
    """Keep the rows whose column holds this value, or one of these values; {not: VALUES} keeps the others."""
    decimal_mark: DecimalMark | None = None
    """Needed only where the file cannot show it."""
    date_order: DateOrder | None = None
    """Needed only where the file cannot show it."""

    @classmethod
    def completed_from(cls, scope: Scope, node: Node) -> Node:
        if isinstance(node, Keys) and isinstance(inner := node.get("file"), Keys) and "data" in inner:
            node = Keys({**node.without("file"), **inner}).where(node)
        if not (isinstance(node, Keys) and "data" in node):
            return node
        named = scope.tables.get(read_reference(node["data"], "data", scope).name)
        if not isinstance(named, Keys):
            raise InputError()  # it is refused where it is written
        taken = named.without(
            "title", "note", "source", *(key for key in named if key not in cls.model_fields)
        )
        if isinstance(columns := taken.get("columns"), Keys):
            known = get_args(get_args(get_args(cls.model_fields["columns"].annotation)[0])[0])
            taken["columns"] = (
                columns.without(*(name for name in columns if name not in known)) if known else columns
            )
        return key_by_key(taken, node)

    @property
    def is_by_period(self) -> bool:
        return bool(_PLACEHOLDER.search(f"{self.file}{self.sheet}"))

    def source_at(self, at: Inputs, day: datetime.date | None = None) -> Source:
        day = day or at.date
        return Source(
            Path(for_period(str(self.file), day)),
            self.written("file").place,
            sheet=self.sheet and for_period(self.sheet, day),
            range=self.range,
            decimal_mark=self.decimal_mark,
            date_order=self.date_order,
            where=tuple(Choice(column, *choice) for column, choice in (self.where or {}).items()),
        )

    def as_read(self, at: Inputs) -> object:
        if not self.is_by_period:
            return self
        source = self.source_at(at)
        return self.model_copy(update={"file": source.path, "sheet": source.sheet})


class DataFile(FileOptions):
    """A path, or a mapping with `file` and its options."""

    shorthand = "file"

    file: FilePath
    """A CSV, Parquet or xlsx file, relative to the ruleset that names it; or {data: NAME}, a named table."""

    @staticmethod
    def headers(columns: Mapping[Any, str] | None) -> dict[str, str]:
        return {str(field): header for field, header in (columns or {}).items()}


class KeyedData(DataFile):
    """A table by group, segment or origin year."""

    across: (
        Literal["segment", "group", "accident_year", "issue_year", "age", "date", "period", "type"] | None
    ) = None
    """For a wide table: what the headers of its columns of figures are."""
    as_of: Date | None = None
    """The date for which it holds, where it has no as_of column: the valuation date unless stated."""

    def source_at(self, at: Inputs, day: datetime.date | None = None) -> Source:
        holds_for = (day or at.date) if self.is_by_period else self.as_of or at.valuation.date
        segments = None if at.segments is None else tuple(at.segments)
        return replace(super().source_at(at, day), across=self.across, holds_for=holds_for, segments=segments)


class AmountsFile(KeyedData):
    """Of claims, premiums or remaining coverage."""

    added_over: list[Words] | None = None
    """Further columns whose rows are meant to be added together, such as [Broker]."""
    negative: Sequence[str] | None = None

    def source_at(self, at: Inputs, day: datetime.date | None = None) -> Source:
        return replace(super().source_at(at, day), negative=tuple(self.negative or ()))


class Flows(Model):
    flows: Literal["since_previous", "year_to_date"] = "since_previous"
    """The time that its payments or written premiums cover."""


class Periods(Model):
    """For cash flows with a `period` column, numbered 1, 2, 3, in place of `date`."""

    period: Literal["yearly", "half_yearly", "quarterly", "monthly"] | None = None
    """The length of a numbered period."""
    timing: Timing | None = None
    """When its amounts fall: start_of_period, mid_period, end_of_period, or a fraction such as 40%."""

    def numbered(self, source: Source, at: Inputs, timing: Value[float] | None = None) -> Source:
        if not (self.period and (timing := self.timing or timing)):
            return source
        return replace(source, periods=(MONTHS[self.period], at(timing)))
