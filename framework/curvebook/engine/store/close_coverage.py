"""Stored remaining coverage as plain tables, and back."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.engine.store.close_curves import curve_from, curves_from, curves_table, sampled
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage.earning import Earning
from curvebook.ifrs17.coverage.projection import Projection
from curvebook.ifrs17.coverage.state import CoverageState, YearSoFar
from curvebook.ifrs17.lines import Balance

Tables = Callable[[str], pd.DataFrame | None]


def within(prefix: str, tables: dict[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    return {prefix + name: table for name, table in tables.items()}


def needed(table: Tables, name: str) -> pd.DataFrame:
    found = table(name)
    assert found is not None  # the index lists them all, and has its checksum
    return found


def to_tables(state: CoverageState) -> dict[str, pd.DataFrame]:
    tables = {
        "balances": pd.DataFrame({"group": state.groups, **_named(state.balances)}),
        "projection": _rows(state.projection),
        "issues": state.issues.rename(columns={"group": "cell"}),
        "locked_in_curves": curves_table(state.locked),
    }
    if state.crediting:
        tables["crediting_curve"] = sampled(state.crediting)
    if state.earning:
        tables |= within("earning_", state.earning.tables)
    if year := state.so_far:
        tables |= within("year_start_", to_tables(year.start))
        tables |= {f"year_new_{day}": _rows(new) for day, new in year.new.items()}
        tables |= {
            "year_dates": pd.DataFrame({"date": [day.isoformat() for day in (year.start.date, *year.new)]}),
            "year_actual": _rows(year.actual),
            "year_causes": _rows(year.causes),
            "year_movements": pd.DataFrame(_named(year.movements)),
        }
    return tables


def from_tables(table: Tables, day: datetime.date) -> CoverageState | None:
    balances, crediting = table("balances"), table("crediting_curve")
    if balances is None:
        return None
    earning = [table(f"earning_{each.name}") for each in fields(Earning)]
    return CoverageState(
        day,
        pd.Index(balances["group"], dtype=str),
        {each: _balance(balances, each) for each in lrc.LINES.balances.values()},
        Projection(**_arrays(needed(table, "projection"))),
        needed(table, "issues").rename(columns={"cell": "group"}).astype({"date": "datetime64[s]"}),
        curves_from(needed(table, "locked_in_curves")),
        None if crediting is None else curve_from(crediting),
        None if earning[0] is None else Earning(*(each for each in earning if each is not None)),
        _year_so_far(lambda name: table(f"year_{name}")),
    )


def _year_so_far(table: Tables) -> YearSoFar | None:
    dates = table("dates")
    if dates is None:
        return None
    first, *issued = map(datetime.date.fromisoformat, dates["date"])
    start = from_tables(lambda name: table(f"start_{name}"), first)
    assert start is not None
    actual, causes, *new = (
        Projection(**_arrays(needed(table, name)))
        for name in ("actual", "causes", *(f"new_{day}" for day in issued))
    )
    movements = {lrc.LINES[name]: amounts for name, amounts in _arrays(needed(table, "movements")).items()}
    return YearSoFar(start, dict(zip(issued, new, strict=True)), actual, causes, movements)


def _named(amounts: Mapping[Any, Floats]) -> dict[str, Floats]:
    return {each.name: values for each, values in amounts.items()}


def _balance(stored: pd.DataFrame, balance: Balance) -> Floats:
    if balance.name not in stored and balance.opens_at is not None:
        return np.full(len(stored), float(balance.opens_at))
    return np.asarray(stored[balance.name])


def _rows(projection: Projection) -> pd.DataFrame:
    return pd.DataFrame(
        {each.name: getattr(projection, each.name) for each in fields(Projection)}, copy=False
    )


def _arrays(table: pd.DataFrame) -> dict[str, np.ndarray]:
    return {str(name): np.asarray(column) for name, column in table.items()}
