"""A stored portfolio as plain tables, and back."""

import datetime
from typing import Any

import numpy as np
import pandas as pd

from curvebook.actuarial.cashflows import CashFlows
from curvebook.engine.store import close_coverage
from curvebook.engine.store.close_coverage import Tables, needed, within
from curvebook.engine.store.close_curves import curve_from, curves_from, curves_table, sampled
from curvebook.ifrs17.cells import CELL, Payments
from curvebook.ifrs17.claims import Position
from curvebook.ifrs17.locks import Locks
from curvebook.ifrs17.stored import ClaimsSoFar, StoredPortfolio

_AS_THEY_ARE = {
    "run_off": "year_run_off",
    "paid_to_date": "year_paid",
    "written_to_date": "year_written",
    "analysis_to_date": "year_analysis",
}


def to_tables(portfolio: StoredPortfolio) -> dict[str, pd.DataFrame]:
    to_date = {"year_to_date": portfolio.year_to_date, "coverage_year_to_date": portfolio.coverage_to_date}
    return {
        **(_claims_tables(portfolio.position) if portfolio.position else {}),
        **(within("coverage_", close_coverage.to_tables(portfolio.coverage)) if portfolio.coverage else {}),
        **{name: table.reset_index() for name, table in to_date.items() if table is not None},
        **{name: rows for key, name in _AS_THEY_ARE.items() if (rows := getattr(portfolio, key)) is not None},
        **({"coverage_curve": sampled(portfolio.coverage_curve)} if portfolio.coverage_curve else {}),
        **(_year_tables(portfolio.claims_so_far) if portfolio.claims_so_far else {}),
    }


def from_tables(table: Tables, basis: dict[str, Any], day: datetime.date) -> StoredPortfolio:
    claims, coverage = (
        None if rows is None else rows.set_index("group")
        for rows in map(table, ("year_to_date", "coverage_year_to_date"))
    )
    state = close_coverage.from_tables(lambda name: table(f"coverage_{name}"), day)
    return StoredPortfolio(
        basis,
        _position(table, day),
        claims,
        state,
        coverage,
        _year_so_far(table),
        coverage_curve=None if (curve := table("coverage_curve")) is None else curve_from(curve),
        **{key: table(name) for key, name in _AS_THEY_ARE.items()},
    )


def _year_tables(year: ClaimsSoFar) -> dict[str, pd.DataFrame]:
    return within("year_start_", _claims_tables(year.start)) | {
        "year_dates": pd.DataFrame({"date": [year.start.date.isoformat()]}),
        "year_payments": year.paid.cells.assign(amount=year.paid.amounts),
        "year_movements": year.movements.reset_index(drop=True),
    }


def _year_so_far(table: Tables) -> ClaimsSoFar | None:
    dates = table("year_dates")
    if dates is None:
        return None
    start = _position(lambda name: table(f"year_start_{name}"), datetime.date.fromisoformat(dates["date"][0]))
    assert start is not None
    paid, movements = needed(table, "year_payments"), needed(table, "year_movements")
    return ClaimsSoFar(start, Payments(paid[CELL], paid["amount"].to_numpy()), movements)


def _claims_tables(position: Position) -> dict[str, pd.DataFrame]:
    flows = position.flows
    balances = position.cells.assign(
        present_value=position.present_value,
        risk_adjustment=position.risk_adjustment,
        ra_rate=position.ra_rate,
        **({} if position.loading is None else {"loading": position.loading}),
    )
    payments = pd.DataFrame(
        {"cell": flows.owner, "term": flows.terms[flows.when], "amount": flows.amount}, copy=False
    )
    if flows.window is not None:
        payments[["period_start", "period_end"]] = flows.window
    tables = {
        "balances": balances if position.aoci is None else balances.assign(aoci=position.aoci),
        "cash_flows": payments,
        "curve": sampled(position.curve, flows.terms),
    }
    if position.locks:
        tables |= {
            "lock_in_dates": position.locks.table,
            "locked_in_curves": curves_table(position.locks.curves),
        }
    return tables


def _position(table: Tables, day: datetime.date) -> Position | None:
    balances, payments, curve = table("balances"), table("cash_flows"), table("curve")
    if balances is None or payments is None or curve is None:
        return None
    flows = CashFlows.of(
        payments["term"].to_numpy(),
        np.asarray(payments["cell"], dtype=np.intp),
        payments["amount"].to_numpy(),
        len(balances),
        payments[["period_start", "period_end"]].to_numpy() if "period_start" in payments else None,
    )
    locks, dates, curves = None, table("lock_in_dates"), table("locked_in_curves")
    if dates is not None and curves is not None:
        locks = Locks(dates.astype({"date": "datetime64[s]"}), curves_from(curves))
    return Position(
        day,
        balances[CELL],
        flows,
        curve_from(curve),
        balances["present_value"].to_numpy(),
        balances["ra_rate"].to_numpy(),
        locks,
        balances["aoci"].to_numpy() if "aoci" in balances else None,
        balances["loading"].to_numpy() if "loading" in balances else None,
    )
