"""The ages of a triangle, which may be counted in several ways or be given as dates."""

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.dates import month_positions
from curvebook.inputs.dates import is_quantity, looks_like_date
from curvebook.inputs.names import plain_letters
from curvebook.inputs.numbers import CellError, not_a

_AGE = re.compile(
    r"(dev(elopment)?|lag|age|period|periode|p|d|q|t|y|year|quarter|month|annee|trimestre)?"
    r"[ _]?(?P<age>\d{1,4})(\.0)?[ -]?"
    r"(m|mo|mos|mths?|months?|mois|q|qtrs?|quarters?|trimestres?|y|yrs?|years?|ans?)?\.?"
)
_ULTIMATE = re.compile(r"ult(\.|imate|ime)?|tail|queue|\d+ ?\+")
_MONTHS_IN = {
    r"month|mois|mth|\dm\b|\d ?mos?\b|\d m\b": 1,
    r"quarter|qtr|trimestre|\bq ?\d|\d ?q\b|\bt\d": 3,
    r"half|semest|semi": 6,
}


def age_written(text: str) -> float | None:
    """From 12, 12 Months or Dev 1."""
    match = _AGE.fullmatch(plain_letters(text))
    return float(match["age"]) if match else None


def is_valuation_date(text: str) -> bool:
    return age_written(text) is None and looks_like_date(text) and not is_quantity(text)


def months_at(days: NDArray[np.datetime64], starts: Floats) -> Floats:
    """`starts` is when each origin year began. The first of a month names that month."""
    return np.ceil(month_positions(days)) - np.round(12 * (starts - 1970))


def months_named(wording: str) -> int | None:
    return next((months for words, months in _MONTHS_IN.items() if re.search(words, wording)), None)


def in_months(ages: Floats, stated: Floats, origins: Floats, wording: str) -> Floats:
    """From calendar years, from periods counted from 0 or 1, or from months. `stated` has every age."""
    first = stated.min()
    if first >= 1900:
        return 12 * (ages - origins + 1)
    unit = months_named(wording)
    is_counted = first in (0, 1) and (np.diff(np.unique(stated)) == 1).all()
    if unit == 1 or not (unit or is_counted):
        return ages
    return (unit or _months_shown(ages, origins)) * (ages + int(first == 0))


def _months_shown(ages: Floats, origins: Floats) -> int:
    """Periods are quarters where each origin year has four fewer than the one before."""
    latest = pd.Series(ages).groupby(origins).max()
    fewer = set((-latest.diff() / latest.index.to_series().diff()).dropna())
    return 3 if fewer == {4} else 6 if fewer == {2} and len(latest) > 2 else 12


def read_period(text: str) -> float:
    """From 3, Q3 or Year 3."""
    if (number := age_written(text)) is None or number >= 1900:
        raise CellError(not_a("period number such as 1", text))
    return number


def read_age(text: str, end: int = 0) -> float:
    """Of a span such as 12-24: its start, or with -1 its end."""
    if (age := age_written(re.split(r"(?<=\d) ?(?:[-–:/]|to|à) ?(?=\d|[Uu]lt)", text)[end])) is None:
        raise CellError(not_a("development age such as 12", text))
    return age


def read_age_or_ultimate(text: str, end: int) -> float:
    """Infinite for a last age with no number of its own, such as Ultimate or 60+."""
    is_last = _ULTIMATE.fullmatch(plain_letters(text)) or (end and re.search("[Uu]lt", text))
    return np.inf if is_last else read_age(text, end)


def is_age(text: str) -> bool:
    try:
        return not 1900 <= read_age_or_ultimate(text, 0) < np.inf
    except CellError:
        return False
