"""Monthly series: read, combined, or projected under a scenario."""

import datetime
import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.dates import last_days
from curvebook.actuarial.rates import Compounding, to_annual
from curvebook.errors import Problem, some
from curvebook.inputs.table import Table, read_all
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.data_file import FILE_OPTIONS, FileOptions
from curvebook.rules.core.fields import FilePath, Rate, Ratio, Unit, Words
from curvebook.rules.core.units import find_decimals
from curvebook.rules.core.working import RATES
from curvebook.ruleset.model import plain
from curvebook.ruleset.nodes import Node
from curvebook.ruleset.scalars import read_month, read_whole_number
from curvebook.ruleset.values import Ref, reference_to

_LARGEST_INDEX_MOVE = 0.25  # between two rows
_DATE_COLUMNS = ("month", "date", "ref_date", "mois")
_HIGHEST_RATE = 0.3


def december(year: int) -> int:
    return 12 * (year - 1970) + 11


def month_names(months: np.ndarray) -> np.ndarray:
    return np.asarray(months, dtype=np.int64).astype("datetime64[M]").astype(str)


@dataclass(frozen=True)
class Monthly:
    name: str
    values: "pd.Series[float]"  # by month, counted from January 1970; a missing month has no entry
    parts: tuple["Monthly", ...] = ()

    def between(self, first: int, last: int, user: Node) -> Floats:
        months = np.arange(first, last + 1)
        missing = np.setdiff1d(months, self.values.index)
        if missing.size:
            for part in self.parts:
                part.between(first, last, user)
            raise user.error(
                f"needs {self.name} for {some(month_names(missing))}, which it lacks. Add the data."
            )
        return np.asarray(self.values.reindex(months), dtype=np.float64)


SeriesRef = Annotated[Ref[Monthly], reference_to("series")]


class SeriesRule(Rule):
    units = RATES

    def tables(self, result: Monthly, at: Inputs) -> dict[str, pd.DataFrame]:
        values = result.values
        return {"": pd.DataFrame({"month": month_names(values.index.to_numpy()), "rate": values.to_numpy()})}


class MonthlyData(SeriesRule, FileOptions):
    """Rates by month, held as annual effective rates."""

    method: Literal["monthly"]
    file: FilePath | None = None
    """A file with a month or date column."""
    values: dict[Annotated[int, plain(read_month)], Rate] | None = None
    """Rates typed in, such as {2022-01: 2.08%}."""
    column: Words | None = None
    date_column: Words | None = None
    unit: Unit | Literal["index"] | None = None
    """percent, decimal or bp; or index, for the growth of a price index over twelve months."""
    compounding: Compounding
    """semiannual for Canadian bond yields; annual for rates to be taken as they are."""
    pick: Literal["last", "last_wednesday", "average"] | None = None
    """How to make daily or weekly data monthly."""

    def conflicts(self) -> Iterator[Problem]:
        yield from self.exactly_one_of("file", "values")
        if not self.file:
            yield from self.unused([*FILE_OPTIONS, "column", "date_column", "unit", "pick"], "without a file")

    def evaluate(self, at: Inputs) -> Monthly:
        values = self._read(at) if self.file else pd.Series(at.resolved(self.values), dtype=float)
        values = values.sort_index()
        return Monthly(
            at.node.rule, pd.Series(to_annual(np.asarray(values), self.compounding), index=values.index)
        )

    def _read(self, at: Inputs) -> "pd.Series[float]":
        names = [self.date_column] if self.date_column else _DATE_COLUMNS
        table = Table.open(self.source_at(at), at.files, [*names, *filter(None, [self.column])])
        when = table.need(*names, fix="Name it with 'date_column'.")
        others = [header for position, header in table.headers.items() if position != when]
        if not self.column and len(others) != 1:
            raise self.written().error(f"needs the key 'column'. Choose from: {some(others, 14)}.")
        column = table.need(self.column or others[0])
        table = table.only(~table.is_missing(column))
        if not len(table):
            raise self.written("column").error(f"has no figures in {table.name}.")
        is_index = self.unit == "index"
        figures = partial(table.amounts, column) if is_index else partial(table.rates, column, self.unit)
        days, values = read_all(partial(table.dates, when, past=True), figures)
        bad = values <= 0 if is_index else np.abs(values) > _HIGHEST_RATE
        table.refuse_rows(
            bad, column, lambda text: f"holds {text}, which is not plausible with unit {self.unit}."
        )
        at.readings.append(table.reading("monthly series", [column]))
        if self.unit != "index":
            find_decimals(values, self.unit, table.name, at)

        monthly = self._by_month(table, when, days, values)
        if is_index and (jumps := monthly.index[monthly.pct_change().abs() > _LARGEST_INDEX_MOVE]).size:
            at.find("index_rebased", file=table.name, month=str(np.datetime64(int(jumps[0]), "M")))
        return (monthly / monthly.set_axis(monthly.index + 12)).dropna() - 1 if is_index else monthly

    def _by_month(self, table: Table, when: int, days: np.ndarray, values: Floats) -> "pd.Series[float]":
        months = days.astype("datetime64[M]")
        table.refuse_rows(
            pd.Series(days if self.pick else months).duplicated().to_numpy(),
            when,
            lambda text: f"holds {text}, which has a row already. Use 'where', or 'pick' for daily data.",
        )
        rows = pd.DataFrame({"month": months.astype(np.int64), "day": days, "value": values})
        if self.pick:
            end = last_days(months)
            wednesday = self.pick == "last_wednesday"
            cut_off = np.busday_offset(end, 0, roll="backward", weekmask="Wed") if wednesday else end
            rows = rows.assign(early=(cut_off - days).astype(np.int64))[days <= cut_off]
            rows = rows[rows.groupby("month")["early"].transform("min") < 7]  # or the month is not complete
        by_month = rows.sort_values("day").groupby("month")["value"]
        return by_month.mean() if self.pick == "average" else by_month.last()


class Combination(SeriesRule):
    """A weighted sum of other series, such as a spread, for the months that all of them have."""

    method: Literal["combination"]
    weights: dict[SeriesRef, Ratio] = Field(min_length=1)
    """Such as {long_bond: 1, inflation: -1}."""
    constant: Rate | None = None

    def evaluate(self, at: Inputs) -> Monthly:
        parts = {at(ref).name: at(ref).values * at(weight) for ref, weight in self.weights.items()}
        values = pd.DataFrame(parts).dropna().sum(axis=1) + (at(self.constant) if self.constant else 0)
        return Monthly(at.node.rule, values, tuple(at(ref) for ref in self.weights))


class ProjectedSeries(SeriesRule):
    """A scenario: monthly values that grade linearly between year-end values."""

    guidance = "CIA 223121, appendix"

    method: Literal["projection"]
    history: SeriesRef | None = None
    """The series that the scenario continues, from its last month before the first year-end."""
    year_ends: dict[Annotated[int, plain(read_whole_number)], Rate] = Field(min_length=1)
    """Such as {2026: 4%, 2037: 4%}."""

    def conflicts(self) -> Iterator[Problem]:
        if not all(1900 <= year < 2300 for year in self.year_ends):
            yield self.written("year_ends").problem("must have calendar years as its keys.")

    def evaluate(self, at: Inputs) -> Monthly:
        points = {december(year): at(rate) for year, rate in sorted(self.year_ends.items())}
        past = at(self.history).values if self.history else pd.Series(dtype=float)
        past = past[past.index < min(points)]
        if self.history and len(past):
            # A month that is over is data, not scenario.
            over = int(np.datetime64(at.date + datetime.timedelta(days=1), "M").astype(np.int64)) - 1
            at(self.history).between(past.index[-1], min(over, min(points) - 1), self.written("history"))
        points = dict(
            itertools.chain(zip(past.index[-1:], past.to_numpy()[-1:], strict=True), points.items())
        )
        months = np.arange(min(points), max(points) + 1)
        future = pd.Series(np.interp(months, list(points), list(points.values())), index=months)
        return Monthly(at.node.rule, pd.concat([past.iloc[:-1], future]) if len(past) else future)
