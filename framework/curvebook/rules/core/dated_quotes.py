"""Which dates market data holds for."""

import datetime

import numpy as np

from curvebook.errors import Problems
from curvebook.inputs.dating import date_shown
from curvebook.inputs.market import latest_day
from curvebook.inputs.table import Reading
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.data_file import FileOptions
from curvebook.rules.core.fields import Count, Date

MAX_AGE_DAYS = 7


class DatedQuotes(FileOptions):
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
        if (
            shown
            and shown.is_certain
            and not self.as_of
            and shown.days[0] <= (at.date if self.is_by_period else at.valuation.date)
        ):
            return latest_day(np.array(shown.days, "datetime64[D]"), at.date, self.max_age(at), table)
        self.check_date(table.name, at)
        if shown and not shown.fits(at.date, self.max_age(at)):
            at.find("dated_otherwise", file=table.name, line=shown.line, text=shown.text, day=at.date)
        return None

    def check_date(self, what: str, at: Inputs) -> None:
        holds_for = self.as_of or at.valuation.date
        if at.date != holds_for and not self.is_by_period:
            raise self.written("as_of" if self.as_of else "file").error(
                f"holds for {holds_for} only, as there are no dates in {what}, "
                f"but it is needed at {at.date}. Supply dated quotes."
            )
