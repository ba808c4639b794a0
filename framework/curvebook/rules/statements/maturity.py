"""The maturity analysis."""

from typing import ClassVar

import numpy as np
import pandas as pd

from curvebook.ifrs17.cells import TOTAL, with_total
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.working import Ask, Working, shown, sources
from curvebook.rules.liabilities.liability import Liability
from curvebook.rules.statements.totals import OfPortfolios

_YEARS = 5  # IFRS 17.132(b)


class Maturity(OfPortfolios):
    """Expected net cash flows, undiscounted. Remaining coverage under the PAA is left out."""

    guidance = "IFRS 17.132(b)"
    columns: ClassVar = [*(f"year_{year}" for year in range(1, _YEARS + 1)), "later", TOTAL, "present_value"]

    def evaluate(self, at: Inputs) -> None:
        """Only its tables are used."""

    def tables(self, result: None, at: Inputs) -> dict[str, pd.DataFrame]:
        tables = {}
        for kind, is_held in (("issued", False), ("held", True)):
            rows = {
                each.name: self._row(at(each), at) for each in self.portfolios if at(each).held == is_held
            }
            if rows := {name: row for name, row in rows.items() if row.any()}:
                table = pd.DataFrame(
                    list(rows.values()), pd.Index(list(rows), name="portfolio"), self.columns
                )
                tables[f".{kind}"] = with_total(table).reset_index()
        return tables

    def _row(self, liability: Liability, at: Inputs) -> np.ndarray:
        row = np.zeros(len(self.columns))
        for part in liability.parts:
            flows = part.flows
            if liability.claims is part and liability.claims.closing.flows.window is not None:
                flows = liability.claims.closing.flows  # a pattern pays evenly within each of its periods
            paid = [0, *(flows.paid_by(year) for year in range(1, _YEARS + 1)), flows.amount.sum()]
            row += [*np.diff(paid), paid[-1], part.flows.present_value(part.curve.curve).sum()]
        return row * self.rate(liability.currency, at)

    def explain(self, result: None, at: Inputs, ask: Ask) -> Working:
        if not ask.column:
            return super().explain(result, at, ask)
        cells, name = at.files.by_column(at.tables[ask.table]), dict(ask.key)["portfolio"]
        table = dict(zip(cells["portfolio"].values(), cells[ask.column].values(), strict=True))
        if name == TOTAL:
            terms = [
                (ask._replace(key=(("portfolio", each),)), amount, 1)
                for each, amount in list(table.items())[:-1]
            ]
            return Working(ask.label, shown(table[name]), "the sum of the portfolios", inputs=sources(terms))
        formula = "the expected payments less receipts of that time; a pattern pays evenly within each period"
        return Working(ask.label, shown(table[name]), formula, inputs=[Ask(f"portfolios.{name}", at.date)])
