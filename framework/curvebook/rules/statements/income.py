"""The statement of comprehensive income. Expenses are positive."""

from typing import NamedTuple

import pandas as pd

from curvebook.rules.base import Inputs
from curvebook.rules.statements.sums import NOTHING, Sum, of
from curvebook.rules.statements.totals import Statement, Translated
from curvebook.rules.working import Ask


class Line(NamedTuple):
    issued: Sum = NOTHING
    held: Sum = NOTHING


_REVENUE, _SERVICE = -of("lrc_revenue"), of("service_expense", "lrc_service_expense")
_FINANCE, _OCI = of("unwinding", "rate_change_pl", "lrc_finance_pl"), of("rate_change_oci", "lrc_finance_oci")
_EXCHANGE = of("exchange_differences", "lrc_exchange_differences")
_PROFIT_OR_LOSS = _REVENUE + _SERVICE + _FINANCE + _EXCHANGE
_LINES = {
    "insurance_revenue": Line(issued=_REVENUE),
    "insurance_service_expense": Line(issued=_SERVICE),
    "reinsurance_premiums": Line(held=_REVENUE),
    "reinsurance_recoveries": Line(held=_SERVICE),
    "total_service": Line(_REVENUE + _SERVICE, _REVENUE + _SERVICE),
    "insurance_finance_expense": Line(issued=_FINANCE),
    "reinsurance_finance_expense": Line(held=_FINANCE),
    "exchange_differences": Line(_EXCHANGE, _EXCHANGE),
    "total_profit_or_loss": Line(_PROFIT_OR_LOSS, _PROFIT_OR_LOSS),
    "insurance_finance_oci": Line(issued=_OCI),
    "reinsurance_finance_oci": Line(held=_OCI),
    "total_comprehensive": Line(_PROFIT_OR_LOSS + _OCI, _PROFIT_OR_LOSS + _OCI),
}


class ComprehensiveIncome(Statement):
    guidance = "IFRS 17.80 and 82; CIA 220128 §12.2"

    def evaluate(self, at: Inputs) -> pd.DataFrame:
        totals = at(self.totals)
        periods = {"period": totals.amounts, "year_to_date": totals.year_to_date}
        columns = {name: _lines(amounts) for name, amounts in periods.items() if amounts is not None}
        return pd.DataFrame(columns).rename_axis("line").reset_index()

    def tables(self, result: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        return {"": result}

    def drawn_from(self, ask: Ask, totals: Translated) -> dict[str, Sum]:
        line = _LINES[dict(ask.key)["line"]]
        held = totals.over(ask.column)["held"]
        return {str(name): line.held if flag > 0 else line.issued for name, flag in held.items()}


def _lines(amounts: pd.DataFrame) -> dict[str, float]:
    is_held = amounts["held"] > 0
    issued, held = amounts[~is_held].sum(), amounts[is_held].sum()
    return {
        name: line.issued.value(issued.__getitem__) + line.held.value(held.__getitem__)
        for name, line in _LINES.items()
    }
