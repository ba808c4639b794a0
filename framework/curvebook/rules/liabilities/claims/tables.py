"""A portfolio's result tables."""

import numpy as np
import pandas as pd

from curvebook.actuarial.cashflows import duration, single_equivalent_rate
from curvebook.ifrs17.cells import by_group, groups_of, origin_years, with_total
from curvebook.ifrs17.claims import Position
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.varying import by_cell
from curvebook.rules.liabilities.claims.measure import Measured
from curvebook.rules.liabilities.liability import Claims, Coverage
from curvebook.rules.liabilities.reinsurance import ReinsuranceHeld


def lic(measured: Measured, held: ReinsuranceHeld | None, at: Inputs) -> pd.DataFrame:
    closing, table = measured.closing, measured.period.copy()
    table["closing_lic"] = table["closing_pv"] + table["closing_ra"]
    if "opening_pv" in table:
        table["opening_lic"] = table["opening_pv"] + table["opening_ra"]
    if held:
        live = closing.flows.has_payments()
        share = by_cell(held.non_performance, closing.cells[live], at, closing.date)
        allowance = {"amount": -closing.present_value[live] * share / (1 - share)}
        table["closing_non_performance"] = by_group(closing.cells[live], allowance)["amount"].reindex(
            table.index, fill_value=0.0
        )
    table = with_total(table)
    if at.brief:
        return table.reset_index()

    groups, group = groups_of(closing.cells)
    flows = closing.flows.regrouped(group, len(groups))
    for name, measure in [("single_equivalent_rate", single_equivalent_rate), ("duration", duration)]:
        each = pd.Series(measure(flows, closing.curve), index=groups).reindex(table.index[:-1])
        table[name] = np.append(each, measure(flows.pooled(), closing.curve))
    return table.reset_index()


def of_coverage(coverage: Coverage) -> dict[str, pd.DataFrame]:
    history = coverage.history
    tables = {".lrc": coverage.by_group, ".lrc_periods": history.by_date()}
    if coverage.year_to_date is not None:
        tables[".lrc_ytd"] = with_total(coverage.year_to_date).reset_index()
    if history.is_gma:
        tables[".csm_release"] = history.csm_release()
    if history.last_period.covered:
        tables[".loss_recovery"] = history.loss_recovery()
    if history.closing.locked:
        tables[".lrc_locked_in"] = history.locked_in_rates()
    return tables


def of_claims(claims: Claims) -> dict[str, pd.DataFrame]:
    measured, flows = claims.measured, claims.flows
    curve = measured.closing.curve
    payments = {
        "term": flows.terms,
        "amount": flows.amount,
        "spot": curve.spot(flows.terms),
        "discount_factor": curve.discount(flows.terms),
        "present_value": flows.amount * curve.discount(flows.terms),
    }
    tables = {".lic": claims.by_group, ".cash_flows": pd.DataFrame(payments)}
    if measured.year_to_date is not None:
        tables[".lic_ytd"] = with_total(measured.year_to_date).reset_index()
    if measured.closing.locks:
        tables[".locked_in"] = _locked_in(measured.closing)
    return tables


def _locked_in(closing: Position) -> pd.DataFrame:
    assert closing.locks is not None
    locks = closing.locks.table[closing.flows.has_payments()[closing.locks.table["cell"]]]
    cells = closing.cells.iloc[locks["cell"].to_numpy()]
    table = pd.DataFrame(
        {
            "group": cells["group"].to_numpy(),
            "origin_year": origin_years(cells),
            "date": locks["date"].to_numpy().astype("datetime64[D]").astype(str),
            "weight": locks["weight"].to_numpy(),
            "supplied_curve": locks["curve"].to_numpy(),
        }
    )
    return table.iloc[np.argsort(groups_of(cells)[1], kind="stable")].drop_duplicates(ignore_index=True)
