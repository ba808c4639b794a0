"""The year to date is the sum of its periods."""

import datetime
from functools import partial, reduce

import pandas as pd

from curvebook.ifrs17.lines import Lines, added
from curvebook.ifrs17.reorganizing import TRANSFERRED
from curvebook.rules.core.base import Inputs


def find_year_start_missing(at: Inputs) -> None:
    if at.opening_date and at.opening_date > at.valuation.year_start:
        at.find("year_start_not_stored", day=at.opening_date)


def year_to_date(
    first: datetime.date,
    periods: list[pd.DataFrame],
    carried: pd.DataFrame | None,
    was_stored: bool,
    lines: Lines,
    at: Inputs,
) -> pd.DataFrame | None:
    """`periods` run from `first`. None where the year's earlier periods are not known."""
    valuation, close = at.valuation, at.stored_close()
    if first == valuation.year_start:
        return reduce(partial(added, lines=lines), periods)
    if close and close.year_start == valuation.year_start and (carried is not None or not was_stored):
        if carried is not None and TRANSFERRED in carried:
            periods = [each.assign(**{TRANSFERRED: 0.0}) for each in periods]
        return reduce(partial(added, lines=lines), periods if carried is None else [carried, *periods])
    if valuation.year_to_date:
        raise valuation.written("year_to_date").error(
            f"needs stored closes that go back to {valuation.year_start} without a break."
        )
    return None
