"""Time is calendar months ÷ 12; odd days count pro rata in their month."""

from datetime import date
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from curvebook.actuarial.arrays import NIL, Floats, Mask

# numpy 2.5 deprecates adding a bare number to a date.
DAY, MONTH = np.timedelta64(1, "D"), np.timedelta64(1, "M")


def last_days(months: NDArray[np.datetime64]) -> NDArray[np.datetime64]:
    return np.asarray((months + MONTH).astype("datetime64[D]") - DAY)


def month_positions(days: NDArray[np.datetime64]) -> Floats:
    """Months from the start of 1970 to the end of each day, so a month-end is a whole number."""
    if len(days) > 10_000 and (earliest := days.min()) + len(days) // 2 * DAY > (latest := days.max()):
        # Calendar arithmetic is slow, so each day is worked out once.
        each = month_positions(np.arange(earliest, latest + DAY, DAY))
        return np.asarray(each.take(days.view(np.int64) - earliest.astype(np.int64)))
    month = days.astype("datetime64[M]")
    first = month.astype("datetime64[D]")
    length = ((month + MONTH).astype("datetime64[D]") - first).astype(np.float64)
    positions: Floats = month.astype(np.float64) + ((days - first).astype(np.float64) + 1) / length
    return positions


def cover_starts(days: NDArray[np.datetime64]) -> Floats:
    """Cover from the first of a month starts with that day; any other date means the end of its day."""
    days = days.astype("datetime64[D]")
    return month_positions(np.where(days == days.astype("datetime64[M]"), days - DAY, days))


@lru_cache(maxsize=4096)
def cover_start(day: date) -> float:
    return float(cover_starts(np.array([day], dtype="datetime64[D]"))[0])


def over_a_year(months: Floats) -> Mask:
    """A day's grace, since the same date a year on can lie further into a shorter February."""
    return months > 12 + 1 / 28 + NIL


@lru_cache(maxsize=4096)
def month_position(day: date) -> float:
    return float(month_positions(np.array([day], dtype="datetime64[D]"))[0])


def years_between(start: date, end: date) -> float:
    return (month_position(end) - month_position(start)) / 12


def age_of_years(origin_years: Floats, day: date) -> Floats:
    """Years from the start of each origin year: 1 at its own 31 December."""
    return (month_position(day) - np.round(12 * (origin_years - 1970))) / 12


def days_at(positions: Floats) -> NDArray[np.datetime64]:
    """The last day that has ended at each month position."""
    whole = np.floor(positions + NIL)
    month = whole.astype(np.int64).astype("datetime64[M]")
    first = month.astype("datetime64[D]")
    length = ((month + MONTH).astype("datetime64[D]") - first).astype(np.float64)
    ended = np.floor((positions - whole) * length + 1e-6).astype(np.int64)
    days: NDArray[np.datetime64] = first + (ended - 1) * DAY
    return days


def month_end(position: float) -> date:
    day: date = days_at(np.array([position]))[0].item()
    return day
