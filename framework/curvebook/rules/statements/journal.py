"""Balanced journal entries for the period."""

from collections.abc import Iterator

import pandas as pd

from curvebook.errors import some
from curvebook.rules.accounts import Accounts
from curvebook.rules.base import Inputs
from curvebook.rules.portfolios.estimate import TOTAL
from curvebook.rules.portfolios.portfolio import Portfolio
from curvebook.rules.statements.sums import sources
from curvebook.rules.statements.totals import Statement
from curvebook.rules.working import Ask, Working, shown

# What is debited when the movement raises the liability, for contracts issued and reinsurance held.
_LIABILITY = ("incurred_claims", "reinsurance_incurred_claims")
_DEBITED = {
    "service_expense": ("insurance_service_expense", "reinsurance_recoveries"),
    "unwinding": ("insurance_finance_expense", "reinsurance_finance_expense"),
    "rate_change_pl": ("insurance_finance_expense", "reinsurance_finance_expense"),
    "rate_change_oci": ("insurance_finance_oci", "reinsurance_finance_oci"),
    "exchange_differences": ("exchange_differences", "exchange_differences"),
    "payments": ("cash", "cash"),
}
_COVERAGE = ("remaining_coverage", "reinsurance_remaining_coverage")
_DEBITED_FOR_COVERAGE = {
    "lrc_premiums": _DEBITED["payments"],
    "lrc_acquisition_paid": _DEBITED["payments"],
    "lrc_investment_paid": _DEBITED["payments"],
    "lrc_claims_paid": _DEBITED["payments"],
    "lrc_revenue": ("insurance_revenue", "reinsurance_premiums"),
    "lrc_service_expense": _DEBITED["service_expense"],
    "lrc_finance_pl": _DEBITED["unwinding"],
    "lrc_finance_oci": _DEBITED["rate_change_oci"],
    "lrc_exchange_differences": _DEBITED["exchange_differences"],
}
_REDUCES = ("payments", "_paid", "revenue")
_COLUMNS = ["entry", "portfolio", "movement", "account", "code", "debit", "credit"]


class Journal(Statement):
    guidance = "CIA 220128 §12"

    accounts: Accounts | None = None

    def evaluate(self, at: Inputs) -> pd.DataFrame:
        rows = []
        for entry, (name, movement, debited, credited, amount) in enumerate(self._entries(at), 1):
            codes = self._codes(name, [debited, credited], at)
            rows.append((entry, name, movement, debited, codes.get(debited, ""), amount, 0.0))
            rows.append((entry, name, movement, credited, codes.get(credited, ""), 0.0, amount))
        return pd.DataFrame(rows, columns=_COLUMNS).astype({"debit": float, "credit": float})

    def _entries(self, at: Inputs) -> Iterator[tuple[str, str, str, str, float]]:
        totals = at(self.totals)
        for name, amounts in totals.amounts.iterrows():
            kind = int(totals.held[str(name)])
            noise = 1e-12 * amounts.iloc[3:].abs().max()
            for movement, accounts in (_DEBITED | _DEBITED_FOR_COVERAGE).items():
                rise = float(-amounts[movement] if movement.endswith(_REDUCES) else amounts[movement])
                if abs(rise) > noise:
                    pair = (accounts[kind], (_LIABILITY if movement in _DEBITED else _COVERAGE)[kind])
                    yield str(name), movement, pair[rise < 0], pair[rise > 0], abs(rise)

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
        return Working(
            ask.label, shown("", row[ask.column]), "the sum of these totals", inputs=sources(terms)
        )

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
