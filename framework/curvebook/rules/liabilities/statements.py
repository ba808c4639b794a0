"""The statements as rules of the graph. `ifrs17` declares their lines."""

from collections.abc import Callable, Iterator
from typing import Any, ClassVar

import pandas as pd

from curvebook.errors import some
from curvebook.ifrs17 import reconciliations
from curvebook.ifrs17.cells import TOTAL
from curvebook.ifrs17.lines import NOTHING, Line, Sum
from curvebook.ifrs17.statements import INCOME, JOURNAL, LIABILITY, POSITION, TOTALS, column
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.working import Ask, Working, shown, sources
from curvebook.rules.liabilities.portfolio import Portfolio
from curvebook.rules.liabilities.totals import YEAR_TO_DATE, TotalsRef, Translated
from curvebook.rules.settings.accounts import Accounts


class Statement(Rule):
    """Drawn from the totals."""

    totals: TotalsRef

    def drawn_from(self, ask: Ask, totals: Translated) -> dict[str, Sum]:
        """By portfolio: the lines of its totals that add to a figure."""
        raise NotImplementedError

    def tables(self, result: Any, at: Inputs) -> dict[str, pd.DataFrame]:
        return {"": result}

    def explain(self, result: Any, at: Inputs, ask: Ask) -> Working:
        row, totals = self.row(result, at, ask) if ask.column else {}, at(self.totals)
        if not isinstance(row.get(ask.column), float):
            return super().explain(result, at, ask)
        is_longer = ask.column == YEAR_TO_DATE and totals.year_to_date is not totals.amounts
        table, amounts, terms = f".{YEAR_TO_DATE}" if is_longer else "", totals.over(ask.column), []
        for name, total in self.drawn_from(ask, totals).items():
            for line, times in total.terms.items():
                source = Ask(str(self.totals), at.date, column(line), (("portfolio", name),), table)
                terms.append((source, amounts[column(line)][name], times))
        return Working(ask.label, shown(row[ask.column]), "the sum of these totals", inputs=sources(terms))


def _added(amounts: pd.DataFrame) -> Callable[[Line], float]:
    """Each line over all these portfolios."""
    sums = amounts.sum().to_dict()
    return lambda line: sums[column(line)]


class FinancialPosition(Statement):
    """Each portfolio is an asset or a liability as a whole, and the four lines are not netted."""

    guidance = "IFRS 17.78; CIA 220128 §12.1"

    def evaluate(self, at: Inputs) -> pd.DataFrame:
        totals = at(self.totals)
        dates = ("closing", "opening") if totals.opening_date else ("closing",)
        columns = {date: [self._balances(totals, line, date).sum() for line in POSITION] for date in dates}
        return pd.DataFrame({"line": list(POSITION), **columns})

    def _balances(self, totals: Translated, line: str, date: str) -> "pd.Series[float]":
        held, sign = POSITION[line]
        balances = sign * totals.amounts[column(getattr(LIABILITY, date))]
        return balances[(totals.held == held) & (balances > 0)]

    def drawn_from(self, ask: Ask, totals: Translated) -> dict[str, Sum]:
        line = dict(ask.key)["line"]
        balance = getattr(LIABILITY, ask.column) * POSITION[line][1]
        return dict.fromkeys(self._balances(totals, line, ask.column).index, balance)


class ComprehensiveIncome(Statement):
    guidance = "IFRS 17.80 and 82; CIA 220128 §12.2"

    def evaluate(self, at: Inputs) -> pd.DataFrame:
        totals, table = at(self.totals), pd.DataFrame({"line": list(INCOME)})
        for span, amounts in {"period": totals.amounts, YEAR_TO_DATE: totals.year_to_date}.items():
            if amounts is not None:
                issued, held = _added(amounts[amounts["held"] == 0]), _added(amounts[amounts["held"] > 0])
                table[span] = [
                    on_issued.value(issued) + on_held.value(held) for on_issued, on_held in INCOME.values()
                ]
        return table

    def drawn_from(self, ask: Ask, totals: Translated) -> dict[str, Sum]:
        issued, held = INCOME[dict(ask.key)["line"]]
        return {str(name): held if flag else issued for name, flag in totals.over(ask.column)["held"].items()}


class Reconciliation(Statement):
    """From opening to closing. Contracts issued and reinsurance held are kept apart."""

    columns: ClassVar[tuple[str, ...]]
    layout: ClassVar[reconciliations.Layout]

    def _portfolios(self, totals: Translated, kind: str) -> "pd.Series[bool]":
        return totals.held == (kind == "held")

    def evaluate(self, at: Inputs) -> dict[str, pd.DataFrame]:
        totals, tables = at(self.totals), {}
        for kind in ("issued", "held"):
            if (portfolios := self._portfolios(totals, kind)).any():
                figure = _added(totals.amounts[portfolios])
                rows = {
                    line: [each.value(figure) for each in sums]
                    for line, sums in self.layout.items()
                    if kind == "held" or line != "loss_recovery"
                }
                table = pd.DataFrame(rows.values(), pd.Index(rows, name="line"), list(self.columns))
                tables[kind] = table.assign(total=table.sum(axis=1)).reset_index()
        return tables

    def tables(self, result: dict[str, pd.DataFrame], at: Inputs) -> dict[str, pd.DataFrame]:
        return {f".{kind}": table for kind, table in result.items()}

    def drawn_from(self, ask: Ask, totals: Translated) -> dict[str, Sum]:
        sums = self.layout[dict(ask.key)["line"]]
        figure = sum(sums, NOTHING) if ask.column == "total" else sums[self.columns.index(ask.column)]
        return dict.fromkeys(
            totals.amounts.index[self._portfolios(totals, ask.table.removeprefix("."))], figure
        )


class ClaimsReconciliation(Reconciliation):
    guidance = "IFRS 17.100(c)"
    columns = ("present_value", "risk_adjustment")
    layout = reconciliations.CLAIMS


class CoverageReconciliation(Reconciliation):
    guidance = "IFRS 17.100, 103 and 105"
    columns = ("remaining_coverage", "loss_component", "claims_present_value", "claims_risk_adjustment")
    layout = reconciliations.COVERAGE


class ComponentsReconciliation(Reconciliation):
    """For portfolios under the GMA, with their incurred claims."""

    guidance = "IFRS 17.101, 104 and 105"
    columns = ("present_value", "risk_adjustment", "csm")
    layout = reconciliations.BY_COMPONENT

    def _portfolios(self, totals: Translated, kind: str) -> "pd.Series[bool]":
        return super()._portfolios(totals, kind) & (totals.amounts["gma"] > 0)


class Journal(Statement):
    guidance = "CIA 220128 §12"

    accounts: Accounts | None = None

    def evaluate(self, at: Inputs) -> pd.DataFrame:
        rows = []
        for entry, (name, movement, debited, credited, amount) in enumerate(self._entries(at), 1):
            codes = self._codes(name, [debited, credited], at)
            rows.append((entry, name, movement, debited, codes.get(debited, ""), amount, 0.0))
            rows.append((entry, name, movement, credited, codes.get(credited, ""), 0.0, amount))
        columns = ["entry", "portfolio", "movement", "account", "code", "debit", "credit"]
        return pd.DataFrame(rows, columns=columns).astype({"debit": float, "credit": float})

    def _entries(self, at: Inputs) -> Iterator[tuple[str, str, str, str, float]]:
        """The portfolio, the movement, the accounts debited and credited, and the amount."""
        for name, amounts in at(self.totals).amounts.iterrows():
            held, noise = amounts["held"] > 0, 1e-12 * amounts[list(TOTALS)].abs().max()
            for liability, change in JOURNAL.items():
                for line, sign in change.terms.items():
                    assert line.account is not None
                    rise, other = float(sign * amounts[column(line)]), line.account.key(held)
                    if rise > noise:
                        yield str(name), column(line), other, liability.key(held), rise
                    elif rise < -noise:
                        yield str(name), column(line), liability.key(held), other, -rise

    def explain(self, result: pd.DataFrame, at: Inputs, ask: Ask) -> Working:
        """An entry is one movement, and an account is the sum of its entries."""
        totals, row = at(self.totals), self.row(result, at, ask)
        if ask.column not in ("debit", "credit"):
            return super().explain(result, at, ask._replace(column=""))
        keys = ["account", "code"] if ask.table else ["entry", "account"]
        is_total = ask.table and row["account"] == TOTAL
        entries = result if is_total else result[(result[keys] == [row[key] for key in keys]).all(axis=1)]
        terms = []
        for name, movement in entries.loc[entries[ask.column] != 0, ["portfolio", "movement"]].to_numpy():
            amount = totals.amounts[movement][name]
            source = Ask(str(self.totals), at.date, movement, (("portfolio", name),))
            terms.append((source, amount, -1 if amount < 0 else 1))
        return Working(ask.label, shown(row[ask.column]), "the sum of these totals", inputs=sources(terms))

    def _codes(self, name: str, needed: list[str], at: Inputs) -> dict[str, str]:
        portfolio = at.rules[f"portfolios.{name}"]
        assert isinstance(portfolio, Portfolio)
        given = [accounts for accounts in (self.accounts, portfolio.accounts) if accounts]
        codes = {account: code for accounts in given for account, code in accounts.codes().items()}
        if given and (missing := [account for account in needed if account not in codes]):
            raise (
                given[0]
                .written()
                .error(f"needs a code for {some(missing)}, which portfolio {name} posts to.")
            )
        return codes

    def tables(self, result: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        sums = result.groupby(["account", "code"], sort=False)[["debit", "credit"]].sum().reset_index()
        sums.loc[len(sums)] = [TOTAL, "", sums["debit"].sum(), sums["credit"].sum()]
        return {"": result, ".by_account": sums}
