"""The year to date is the sum of its periods."""

import datetime
from functools import reduce

import pandas as pd

from curvebook.rules.core.base import Inputs


def added(earlier: pd.DataFrame, later: pd.DataFrame) -> pd.DataFrame:
    """Two periods' movements as one. A row absent from a period had none in it; a column is not known."""
    rows = earlier.index.union(later.index, sort=False)
    earlier = earlier.reindex(rows, fill_value=0.0).reindex(columns=later.columns)
    later = later.reindex(rows, fill_value=0.0)
    both = earlier + later
    for side, source in (("opening_", earlier), ("closing_", later)):
        balances = [column for column in both.columns if side in column]
        both[balances] = source[balances]
    return both


def find_year_start_missing(at: Inputs) -> None:
    if at.opening_date and at.opening_date > at.valuation.year_start:
        at.find(
            f"Interim estimates are to be revised, but the stored close of {at.opening_date} does not hold "
            "the start of the year, so its own are kept. To revise them (IFRS 17.B137), use opening_date."
        )


def year_to_date(
    first: datetime.date,
    periods: list[pd.DataFrame],
    carried: pd.DataFrame | None,
    was_stored: bool,
    at: Inputs,
) -> pd.DataFrame | None:
    """`periods` run from `first`. None where the year's earlier periods are not known."""
    valuation, close = at.valuation, at.stored_close()
    if first == valuation.year_start:
        return reduce(added, periods)
    if close and close.year_start == valuation.year_start and (carried is not None or not was_stored):
        return reduce(added, periods if carried is None else [carried, *periods])
    if valuation.year_to_date:
        raise valuation.written("year_to_date").error(
            f"needs stored closes that go back to {valuation.year_start} without a break."
        )
    return None
