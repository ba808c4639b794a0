"""Claims development (IFRS 17.130).

A close keeps a record of each origin year at each year-end: its unpaid claims, and what was paid since
the books began. What was paid before that comes from the user's history, which may be supplied later.
"""

import datetime
from collections.abc import Callable

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats
from curvebook.actuarial.dates import age_of_years
from curvebook.ifrs17.cells import origin_years
from curvebook.ifrs17.claims import Position

YEARS_SHOWN = 10
KEYS = ["held", "currency", "origin_year"]
RECORD = [*KEYS, "date", "paid", "unpaid"]


def by_year(position: Position, paid: Floats, held: bool, currency: str) -> pd.DataFrame:
    sums = pd.DataFrame({"paid": paid, "unpaid": position.unpaid}).groupby(origin_years(position.cells)).sum()
    rows = sums.rename_axis("origin_year").reset_index().astype({"origin_year": str})
    return rows.assign(held=held, currency=currency, date=str(position.date))[RECORD]


def continued(
    record: pd.DataFrame,
    period: pd.DataFrame,
    day: datetime.date,
    is_interim: Callable[[datetime.date], bool],
) -> pd.DataFrame:
    """With a later date. It keeps its first date and ten years of year-ends."""
    dates = record["date"]
    carried = record[dates == dates.max()].assign(unpaid=0.0, date=str(day))
    now = pd.concat([carried, period]).groupby([*KEYS, "date"], as_index=False).sum()
    kept = [
        each
        for each in dates.unique()
        if each == dates.min() or not is_interim(datetime.date.fromisoformat(each))
    ]
    since = day.year - YEARS_SHOWN - 1
    record = pd.concat([record[dates.isin(kept) & (dates >= str(since))], now], ignore_index=True)
    return record[
        (record["origin_year"] >= str(since)) | ((record["date"] == str(day)) & (record["unpaid"] != 0))
    ]


def paid_before(
    own: pd.DataFrame, history: pd.DataFrame, start: datetime.date, shift: float
) -> "pd.Series[float]":
    """By origin year: what was paid before the books began. NaN where nothing tells.

    Both have origin_year and date. `own` has paid and unpaid; `history` has ultimate, and paid to date.
    """
    both = history.merge(own, on=["origin_year", "date"], suffixes=("_to_date", "")).sort_values("date")
    told = both["paid_to_date"].fillna(both["ultimate"] - both["unpaid"]) - both["paid"]
    years = pd.Index(own["origin_year"].unique())
    is_new = age_of_years(years.to_numpy(np.float64) + shift, start) <= NIL
    return told.groupby(both["origin_year"]).first().reindex(years).mask(is_new, 0.0)


def triangle(estimates: pd.DataFrame, shift: float) -> pd.DataFrame:
    """From rows of origin_year, date and ultimate at year-ends, to a row for each year-end of development."""
    years = estimates["origin_year"].to_numpy(np.float64) + shift
    ages = [
        age_of_years(np.array(year), datetime.date.fromisoformat(day))
        for year, day in zip(years, estimates["date"], strict=True)
    ]
    rows = estimates.assign(age=np.ceil(np.array(ages, dtype=float) - NIL).astype(int)).query("age > 0")
    wide = rows.dropna(subset="ultimate").pivot(index="age", columns="origin_year", values="ultimate")
    return wide.rename(index=lambda age: f"year_{age}")
