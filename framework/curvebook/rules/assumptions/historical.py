"""Ultimate rates and spreads as averages of monthly series (CIA 221075; CIA 223121)."""

import datetime
import math
from collections.abc import Iterator
from functools import partial
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from curvebook.actuarial import averages
from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.curve import ByTerm
from curvebook.actuarial.dates import month_position
from curvebook.errors import Problem
from curvebook.limits import LONGEST_TERM
from curvebook.rules.assumptions.base import Calculation, DerivedParameter
from curvebook.rules.assumptions.series import SeriesRef, december, month_names
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.fields import Count, Day, Month, Rate
from curvebook.ruleset.model import Model
from curvebook.ruleset.scalars import read_rate
from curvebook.ruleset.values import Value, figure, read_list


class Update(Model):
    """The rate changes once a year, on data to the December before."""

    since: Day = Field(alias="from")
    """The date on which the first rate takes effect; later ones do on its anniversaries."""
    rate: Rate | None = None
    """The first rate. Without it, the calculated one."""
    cap: Rate | None = None
    """The largest yearly change."""
    steps: Annotated[Value[list[float]], figure(partial(read_list, read=read_rate))] | None = None
    """The only changes allowed: the largest that the unrounded difference reaches."""

    def conflicts(self) -> Iterator[Problem]:
        return self.exactly_one_of("cap", "steps")

    def last_year(self, at: Inputs) -> int:
        """Of the data behind the rate in force."""
        since, day = at(self.since), at.date
        if day < since:
            raise self.written("from").error(f"is {since}, so there is no rate at {day}.")
        return day.year - 1 - ((day.month, day.day) < (since.month, since.day))


class Historical(DerivedParameter):
    guidance = "CIA 223121"

    since: Month = Field(alias="from")
    """The first month, such as 1998-01."""
    to: Month | None = None
    """The last month. Without it, the last that has ended at the date."""
    update: Update | None = None
    """Holds the rate for a year at a time, and limits its change."""
    project_to: Count | None = None
    """Continues the tables to the end of this year, on a projected series."""

    def conflicts(self) -> Iterator[Problem]:
        if self.update:
            yield from self.unused(["to"], "with 'update', which sets the last month")

    def path(self, first: int, last: int, at: Inputs) -> dict[str, Floats]:
        """By month. It ends with `calculated`, before any rounding of the whole."""
        raise NotImplementedError

    def data(self, series: SeriesRef, start: Rate | None, first: int, last: int, at: Inputs) -> Floats:
        """A starting value stands for all months up to the first."""
        later = at(series).between(first + bool(start), last, self.written())
        return np.append(at(start), later) if start else later

    def calculate(self, at: Inputs) -> Calculation:
        first, last = at(self.since), at(self.to) if self.to else math.floor(month_position(at.date)) - 1
        if self.update:
            last = december(self.update.last_year(at))
        if last < first:
            raise self.written("from").error(
                f"is after the last month of data, {month_names(np.array(last))}."
            )
        if self.project_to and at(self.project_to) > at.date.year + LONGEST_TERM:
            raise self.written("project_to").error(f"must be a year within {LONGEST_TERM} years from now.")
        end = max(last, december(at(self.project_to))) if self.project_to and at.is_closing else last
        months = np.arange(first, end + 1)
        monthly = pd.DataFrame({"month": month_names(months), **self.path(first, end, at)}, index=months)

        yearly = monthly[months % 12 == 11].drop(columns="month")
        yearly.insert(0, "year", yearly.index // 12 + 1970)
        indicated = None
        if self.update:
            yearly["effective"] = self._effective(self.update, yearly["calculated"], at)
            indicated = ByTerm((float(yearly["effective"][last]),))
        return Calculation(
            ByTerm((float(monthly["calculated"][last]),)),
            indicated,
            tables={".monthly": monthly.reset_index(drop=True), ".yearly": yearly.reset_index(drop=True)},
            facts={"first": _first_day(first), "last": _first_day(last), "projected": end > last},
        )

    def _effective(self, update: Update, calculated: "pd.Series[float]", at: Inputs) -> "pd.Series[float]":
        """By the December whose data sets it."""
        start = december(at(update.since).year - 1)
        if not update.rate and start not in calculated.index:
            raise update.written().error("starts before the data does, so it needs its first 'rate'.")
        if start + 12 < calculated.index[0]:
            raise update.written("from").error("is more than a year before the first December of the data.")
        rates = {start: at(update.rate) if update.rate else float(self.rounded(calculated[start], at))}
        for month in range(start + 12, calculated.index[-1] + 1, 12):
            if update.steps:
                rates[month] = averages.stepped(rates[month - 12], calculated[month], at(update.steps))
            elif update.cap:
                rates[month] = averages.capped(
                    rates[month - 12], float(self.rounded(calculated[month], at)), at(update.cap)
                )
        return pd.Series(rates)


def _first_day(month: int) -> datetime.date:
    return datetime.date(1970 + month // 12, month % 12 + 1, 1)


class Average(Historical):
    """The simple average of every month so far."""

    method: Literal["average"]
    series: SeriesRef
    """The name of a monthly series."""
    starting_value: Rate | None = None
    """The average up to and including the first month, where the earlier data is not at hand."""
    starting_months: Count | None = None
    """How many months that average covers."""

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if bool(self.starting_value) != bool(self.starting_months):
            yield self.written().problem("needs both 'starting_value' and 'starting_months', or neither.")

    def path(self, first: int, last: int, at: Inputs) -> dict[str, Floats]:
        data = self.data(self.series, self.starting_value, first, last, at)
        covered = at(self.starting_months) if self.starting_months else 1
        return {"rate": data, "calculated": averages.cumulative_average(data, covered)}


class Median(Historical):
    method: Literal["median"]
    series: SeriesRef
    """The name of a monthly series."""

    def path(self, first: int, last: int, at: Inputs) -> dict[str, Floats]:
        data = self.data(self.series, None, first, last, at)
        return {"rate": data, "calculated": averages.cumulative_median(data)}


class ExponentialAverage(Historical):
    method: Literal["ema"]
    series: SeriesRef
    """The name of a monthly series."""
    months: Count
    """N, which gives each new month the weight 2 ÷ (N + 1)."""
    starting_value: Rate | None = None
    """The average at the first month. Without it, that month's rate."""

    def path(self, first: int, last: int, at: Inputs) -> dict[str, Floats]:
        data = self.data(self.series, self.starting_value, first, last, at)
        return {"rate": data, "calculated": averages.exponential_average(data, max(at(self.months), 1))}


class Part(Model):
    shorthand = "series"

    series: SeriesRef
    """The name of a monthly series."""
    starting_value: Rate | None = None


class RealRatePlusInflation(Historical):
    """Exponential averages of the real rate and term premium, each rounded, plus the inflation target."""

    guidance = "CIA 221075"

    method: Literal["real_rate_plus_inflation"]
    real_rate: Part
    """The series of short-term real rates."""
    term_premium: Part
    """The series of long less short rates."""
    inflation_target: Rate
    """Such as 2%."""
    months: Count
    """N, which gives each new month the weight 2 ÷ (N + 1)."""

    def path(self, first: int, last: int, at: Inputs) -> dict[str, Floats]:
        real, premium = (
            averages.exponential_average(
                self.data(p.series, p.starting_value, first, last, at), max(at(self.months), 1)
            )
            for p in (self.real_rate, self.term_premium)
        )
        calculated = self.rounded(real, at) + self.rounded(premium, at) + at(self.inflation_target)
        return {"real_rate": real, "term_premium": premium, "calculated": calculated}
