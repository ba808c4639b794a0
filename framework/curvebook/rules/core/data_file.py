"""The keys that say how to read a data file."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any

import numpy as np

from curvebook.errors import Problems
from curvebook.inputs.dating import date_shown
from curvebook.inputs.market import latest_day
from curvebook.inputs.source import Choice, DateOrder, DecimalMark, Source
from curvebook.inputs.table import Reading
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.fields import Count, Date, FilePath, Words
from curvebook.ruleset.model import Model, plain
from curvebook.ruleset.nodes import Items, Keys, Node
from curvebook.ruleset.scalars import read_text
from curvebook.ruleset.values import read_list

MAX_AGE_DAYS = 7
FILE_OPTIONS = ["sheet", "range", "where", "decimal_mark", "date_order"]


def _read_values(node: Node) -> tuple[str, ...]:
    return tuple(read_list(node, read_text)) if isinstance(node, Items) else (read_text(node),)


def _read_choices(node: Node) -> tuple[tuple[str, ...], bool]:
    """The values, and whether their rows are the ones kept."""
    if not isinstance(node, Keys):
        return _read_values(node), True
    if list(node) != ["not"]:
        raise node.error("must be a value, a list, or a mapping such as {not: [Total, Net]}.")
    return _read_values(node["not"]), False


class FileOptions(Model):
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

    def source_for(self, file: FilePath) -> Source:
        return Source(
            file,
            self.written("file").place,
            sheet=self.sheet,
            range=self.range,
            decimal_mark=self.decimal_mark,
            date_order=self.date_order,
            where=tuple(Choice(column, *choice) for column, choice in (self.where or {}).items()),
        )


class DataFile(FileOptions):
    """A path, or a mapping with `file` and its options."""

    shorthand = "file"

    file: FilePath
    """A CSV or xlsx file, relative to the ruleset that names it."""

    @staticmethod
    def headers(columns: Mapping[Any, str] | None) -> dict[str, str]:
        return {str(field): header for field, header in (columns or {}).items()}

    @property
    def data(self) -> Source:
        return self.source_for(self.file)


class AmountsFile(DataFile):
    """Of claims or remaining coverage."""

    added_over: list[Words] | None = None
    """Further columns whose rows are meant to be added together, such as [Broker]."""
    negative: Sequence[str] | None = None

    @property
    def data(self) -> Source:
        return replace(self.source_for(self.file), negative=tuple(self.negative or ()))


class DatedQuotes(Model):
    """Which dates market data holds for."""

    as_of: Date | None = None
    """The only date for which undated quotes hold."""
    max_age_days: Count | None = None
    """How old the latest quotes in a dated file may be: 7 days unless stated."""

    def max_age(self, at: Inputs) -> int:
        return at(self.max_age_days) if self.max_age_days else MAX_AGE_DAYS

    def date_of(self, reading: Reading, observed: datetime.date | None, at: Inputs) -> datetime.date | None:
        """`observed` is from the file's date column. None where the file shows no date."""
        table = reading.table
        if observed:
            Problems(self.unused(["as_of"], f"because {table.name} has its own dates")).raise_any()
            return observed
        shown = date_shown(table, reading.columns)
        if shown and shown.is_certain and not self.as_of and shown.days[0] <= at.valuation.date:
            return latest_day(np.array(shown.days, "datetime64[D]"), at.date, self.max_age(at), table)
        self.check_date(table.name, at)
        if shown and not shown.fits(at.date, self.max_age(at)):
            at.find("dated_otherwise", file=table.name, line=shown.line, text=shown.text, day=at.date)
        return None

    def check_date(self, what: str, at: Inputs) -> None:
        holds_for = self.as_of or at.valuation.date
        if at.date != holds_for:
            raise self.written("as_of" if self.as_of else "file").error(
                f"holds for {holds_for} only, as there are no dates in {what}, "
                f"but it is needed at {at.date}. Supply dated quotes."
            )
