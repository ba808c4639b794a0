"""Claims development (IFRS 17.130).

A close keeps a record of each origin year at each year-end: its unpaid claims, and what was paid since
the books began. What was paid before that comes from the user's history, which may be supplied later.
"""

import datetime
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats, sum_by
from curvebook.actuarial.dates import age_of_years
from curvebook.ifrs17.cells import origin_years
from curvebook.ifrs17.claims import Position

YEARS_SHOWN = 10


class Recorded(NamedTuple):
    held: bool
    currency: str
    origin_year: str
    date: str
    paid: float
    unpaid: float


class Claims(NamedTuple):
    """Of one origin year at one date. NaN is not known."""

    paid: float  # to date
    ultimate: float


ByYearAndDate = dict[tuple[str, str], Claims]


def by_year(position: Position, paid: Floats, held: bool, currency: str) -> Iterator[Recorded]:
    which, years = pd.factorize(origin_years(position.cells))
    sums = (sum_by(which, each, len(years)).tolist() for each in (paid, position.unpaid))
    return (
        Recorded(held, currency, year, str(position.date), *row)
        for year, *row in zip(years, *sums, strict=True)
    )


def continued(
    record: list[Recorded],
    period: list[Recorded],
    day: datetime.date,
    is_interim: Callable[[datetime.date], bool],
) -> list[Recorded]:
    """With a later date. It keeps its first date and ten years of year-ends."""
    dates, since = sorted({each.date for each in record}), str(day.year - YEARS_SHOWN - 1)
    sums = defaultdict[tuple[bool, str, str], Floats](lambda: np.zeros(2))
    for each in [*(each._replace(unpaid=0) for each in record if each.date == dates[-1]), *period]:
        sums[each[:3]] += each[4:]
    now = [Recorded(*key, str(day), *amounts.tolist()) for key, amounts in sums.items()]
    kept = {each for each in dates if each >= since and (each == dates[0] or not is_interim(_date(each)))}
    earlier = [each for each in record if each.date in kept and each.origin_year >= since]
    return earlier + [each for each in now if each.origin_year >= since or each.unpaid]


def as_booked(
    record: Iterable[Recorded], years: list[str], dates: list[str], history: ByYearAndDate, shift: float
) -> ByYearAndDate:
    """With what was paid before the first date. A year that a close does not list had nothing owed."""
    sums = {(year, day): np.zeros(2) for year in years for day in dates}
    for each in record:
        if (each.origin_year, each.date) in sums:
            sums[each.origin_year, each.date] += each[4:]

    def paid_before(year: str) -> float:
        if _age(year, dates[0], shift) <= NIL:
            return 0.0
        for day in (day for day in dates if (year, day) in history):
            told, (paid, unpaid) = history[year, day], sums[year, day]
            return float((told.ultimate - unpaid if math.isnan(told.paid) else told.paid) - paid)
        return math.nan

    before = {year: paid_before(year) for year in years}
    return {
        key: Claims(before[key[0]] + paid, before[key[0]] + paid + unpaid)
        for key, (paid, unpaid) in sums.items()
    }


def triangle(
    estimates: ByYearAndDate, is_interim: Callable[[datetime.date], bool], shift: float
) -> dict[str, dict[str, float]]:
    """A row for each year-end of development, with each origin year's estimate."""
    rows = defaultdict[int, dict[str, float]](dict)
    for (year, day), claims in estimates.items():
        if (age := math.ceil(_age(year, day, shift) - NIL)) > 0 and not (
            is_interim(_date(day)) or math.isnan(claims.ultimate)
        ):
            rows[age][year] = claims.ultimate
    return {f"year_{age}": rows[age] for age in sorted(rows)}


def _date(text: str) -> datetime.date:
    return datetime.date.fromisoformat(text)


def _age(year: str, day: str, shift: float) -> float:
    return float(age_of_years(np.array(int(year) + shift), _date(day)))
