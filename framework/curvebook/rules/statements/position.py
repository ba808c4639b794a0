"""The statement of financial position."""

import pandas as pd

from curvebook.rules.base import Inputs
from curvebook.rules.statements.sums import Sum, of
from curvebook.rules.statements.totals import Statement, Translated
from curvebook.rules.working import Ask

_LINES = {  # whether held, and the sign of the balances that it takes
    "insurance_contract_assets": (False, -1),
    "insurance_contract_liabilities": (False, 1),
    "reinsurance_contract_assets": (True, -1),
    "reinsurance_contract_liabilities": (True, 1),
}


class FinancialPosition(Statement):
    """Each portfolio is an asset or a liability as a whole, and the four lines are not netted."""

    guidance = "IFRS 17.78; CIA 220128 §12.1"

    def evaluate(self, at: Inputs) -> pd.DataFrame:
        totals = at(self.totals)
        dates = ("closing", "opening") if totals.opening_date else ("closing",)
        columns = {date: [_balances(totals, line, date).sum() for line in _LINES] for date in dates}
        return pd.DataFrame({"line": list(_LINES), **columns})

    def tables(self, result: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        return {"": result}

    def drawn_from(self, ask: Ask, totals: Translated) -> dict[str, Sum]:
        line = dict(ask.key)["line"]
        balance = of(f"{ask.column}_liability") * _LINES[line][1]
        return dict.fromkeys(_balances(totals, line, ask.column).index, balance)


def _balances(totals: Translated, line: str, date: str) -> "pd.Series[float]":
    held, sign = _LINES[line]
    balances = sign * totals.amounts[f"{date}_liability"]
    return balances[(totals.held == held) & (balances > 0)]
