"""The keys that say how to read a data file."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any

from curvebook.errors import Problems
from curvebook.inputs.source import DateOrder, DecimalMark, Source
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.fields import Count, Date, FilePath, Words
from curvebook.ruleset.model import Model, plain
from curvebook.ruleset.nodes import Items, Node
from curvebook.ruleset.scalars import read_text
from curvebook.ruleset.values import read_list

MAX_AGE_DAYS = 7
FILE_OPTIONS = ["sheet", "range", "where", "decimal_mark", "date_order"]


def _read_choices(node: Node) -> tuple[str, ...]:
    return tuple(read_list(node, read_text)) if isinstance(node, Items) else (read_text(node),)


class FileOptions(Model):
    sheet: Words | None = None
    """The sheet of an xlsx workbook."""
    range: Words | None = None
    """The cells to read, header included, such as B4:F34."""
    where: dict[Words, Annotated[tuple[str, ...], plain(_read_choices)]] | None = None
    """Keep the rows whose column holds this value, or one of these values."""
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
            where=tuple((self.where or {}).items()),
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

    def check_date(self, observed: datetime.date | None, what: str, at: Inputs) -> None:
        holds_for = self.as_of or at.valuation.date
        if observed:
            Problems(self.unused(["as_of"], f"because {what} has its own dates")).raise_any()
        elif at.date != holds_for:
            raise self.written("as_of" if self.as_of else "file").error(
                f"holds for {holds_for} only, as there are no dates in {what}, "
                f"but it is needed at {at.date}. Supply dated quotes."
            )
