"""The reconciliations from opening to closing. Contracts issued and reinsurance held are kept apart.

Each cell is declared in the columns of the totals. None is what is left over from the others.
"""

from collections.abc import Iterator
from typing import ClassVar, NamedTuple

import pandas as pd

from curvebook.errors import some
from curvebook.ifrs17.cells import TOTAL
from curvebook.ifrs17.lines import NOTHING, Sum, of, sources
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.working import Ask, Working, shown
from curvebook.rules.liabilities.portfolio import Portfolio
from curvebook.rules.liabilities.totals import Statement, Translated
from curvebook.rules.settings.accounts import Accounts

_POSITION = {  # whether held, and the sign of the balances that it takes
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
        columns = {date: [_balances(totals, line, date).sum() for line in _POSITION] for date in dates}
        return pd.DataFrame({"line": list(_POSITION), **columns})

    def tables(self, result: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        return {"": result}

    def drawn_from(self, ask: Ask, totals: Translated) -> dict[str, Sum]:
        line = dict(ask.key)["line"]
        balance = of(f"{ask.column}_liability") * _POSITION[line][1]
        return dict.fromkeys(_balances(totals, line, ask.column).index, balance)


def _balances(totals: Translated, line: str, date: str) -> "pd.Series[float]":
    held, sign = _POSITION[line]
    balances = sign * totals.amounts[f"{date}_liability"]
    return balances[(totals.held == held) & (balances > 0)]


class Line(NamedTuple):
    issued: Sum = NOTHING
    held: Sum = NOTHING


_REVENUE, _SERVICE = -of("lrc_revenue"), of("service_expense", "lrc_service_expense")
_FINANCE, _OCI = of("unwinding", "rate_change_pl", "lrc_finance_pl"), of("rate_change_oci", "lrc_finance_oci")
_EXCHANGE = of("exchange_differences", "lrc_exchange_differences")
_PROFIT_OR_LOSS = _REVENUE + _SERVICE + _FINANCE + _EXCHANGE
_INCOME = {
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
        line = _INCOME[dict(ask.key)["line"]]
        held = totals.over(ask.column)["held"]
        return {str(name): line.held if flag > 0 else line.issued for name, flag in held.items()}


def _lines(amounts: pd.DataFrame) -> dict[str, float]:
    is_held = amounts["held"] > 0
    issued, held = amounts[~is_held].sum(), amounts[is_held].sum()
    return {
        name: line.issued.value(issued.__getitem__) + line.held.value(held.__getitem__)
        for name, line in _INCOME.items()
    }


Lines = dict[str, tuple[Sum, ...]]
_ = NOTHING


class Reconciliation(Statement):
    columns: ClassVar[list[str]]
    lines: ClassVar[Lines]
    gma_only: ClassVar[bool] = False

    def _portfolios(self, totals: Translated, kind: str) -> "pd.Series[bool]":
        return ((totals.amounts["gma"] > 0) | (not self.gma_only)) & (totals.held == (kind == "held"))

    def evaluate(self, at: Inputs) -> dict[str, pd.DataFrame]:
        totals, tables = at(self.totals), {}
        for kind in ("issued", "held"):
            if (portfolios := self._portfolios(totals, kind)).any():
                sums = totals.amounts[portfolios].sum().to_dict()
                rows = {
                    line: [cell.value(sums.__getitem__) for cell in cells]
                    for line, cells in self.lines.items()
                    if kind == "held" or line != "loss_recovery"
                }
                table = pd.DataFrame(rows.values(), pd.Index(rows, name="line"), self.columns)
                tables[kind] = table.assign(total=table.sum(axis=1)).reset_index()
        return tables

    def tables(self, result: dict[str, pd.DataFrame], at: Inputs) -> dict[str, pd.DataFrame]:
        return {f".{kind}": table for kind, table in result.items()}

    def drawn_from(self, ask: Ask, totals: Translated) -> dict[str, Sum]:
        cells = self.lines[dict(ask.key)["line"]]
        cell = sum(cells, NOTHING) if ask.column == "total" else cells[self.columns.index(ask.column)]
        portfolios = self._portfolios(totals, ask.table.removeprefix("."))
        return dict.fromkeys(totals.amounts.index[portfolios], cell)


def _split(whole: Sum, risk_adjustment: Sum) -> tuple[Sum, Sum]:
    return whole - risk_adjustment, risk_adjustment


_CLAIMS: Lines = {
    "opening": (of("opening_pv"), of("opening_ra")),
    "incurred_claims": _split(of("current_service"), of("current_service_ra")),
    "past_service": _split(
        of("service_expense") - of("current_service"), of("service_expense_ra") - of("current_service_ra")
    ),
    "finance_expense": _split(of("unwinding", "rate_change_pl", "rate_change_oci"), of("ra_finance")),
    "payments": (-of("payments"), _),
    "exchange_differences": _split(of("exchange_differences"), of("exchange_differences_ra")),
    "closing": (of("closing_pv"), of("closing_ra")),
}


class ClaimsReconciliation(Reconciliation):
    guidance = "IFRS 17.100(c)"
    columns: ClassVar[list[str]] = ["present_value", "risk_adjustment"]
    lines = _CLAIMS


def _with_claims(line: str, coverage: str, loss_component: str) -> tuple[Sum, ...]:
    return *_split(of(*coverage.split()), of(loss_component)), *_CLAIMS[line]


class CoverageReconciliation(Reconciliation):
    guidance = "IFRS 17.100, 103 and 105"
    columns: ClassVar[list[str]] = [
        "remaining_coverage",
        "loss_component",
        "claims_present_value",
        "claims_risk_adjustment",
    ]
    lines: ClassVar[Lines] = {
        "opening": _with_claims("opening", "opening_lrc", "lrc_opening_loss_component"),
        "revenue": (-of("lrc_revenue"), _, _, _),
        "incurred_claims": (
            _,
            -of("lrc_loss_release"),
            _CLAIMS["incurred_claims"][0] + of("lrc_claims_paid"),
            _CLAIMS["incurred_claims"][1],
        ),
        "acquisition_expense": (of("lrc_acquisition_amortised"), _, _, _),
        "past_service": (_, _, *_CLAIMS["past_service"]),
        "losses": (_, of("lrc_loss"), _, _),
        "non_performance": (of("lrc_non_performance"), _, _, _),
        "investment_components": (-of("lrc_investment_paid"), _, of("lrc_investment_paid"), _),
        "finance_expense": _with_claims(
            "finance_expense", "lrc_finance_pl lrc_finance_oci", "lrc_loss_finance"
        ),
        "premiums": (of("lrc_premiums"), _, _, _),
        "acquisition_paid": (-of("lrc_acquisition_paid"), _, _, _),
        "payments": (_, _, -of("payments", "lrc_claims_paid", "lrc_investment_paid"), _),
        "exchange_differences": _with_claims(
            "exchange_differences", "lrc_exchange_differences", "lrc_exchange_loss_component"
        ),
        "closing": _with_claims("closing", "closing_lrc", "lrc_closing_loss_component"),
    }


def _components(name: str, claims: tuple[Sum, ...] = (_, _)) -> tuple[Sum, ...]:
    return of(f"lrc_{name}_pv") + claims[0], of(f"lrc_{name}_ra") + claims[1], of(f"lrc_{name}_csm")


class ComponentsReconciliation(Reconciliation):
    """For portfolios under the GMA, with their incurred claims."""

    guidance = "IFRS 17.101, 104 and 105"
    columns: ClassVar[list[str]] = ["present_value", "risk_adjustment", "csm"]
    gma_only = True
    lines: ClassVar[Lines] = {
        "opening": _components("opening", _CLAIMS["opening"]),
        "csm_release": (_, _, -of("lrc_csm_release")),
        "ra_release": (_, of("current_service_ra") - of("lrc_ra_release"), _),
        "experience": (
            _CLAIMS["incurred_claims"][0]
            + of("lrc_claims_paid")
            - of("lrc_expected_claims", "lrc_premium_experience"),
            _,
            _,
        ),
        "new_contracts": _components("new"),
        "estimates_adjusting_csm": (
            of("lrc_change_pv") - of("lrc_loss_pv"),
            of("lrc_change_ra") - of("lrc_loss_ra"),
            of("lrc_change_csm") - of("lrc_recovery_csm"),
        ),
        "losses": (of("lrc_loss_pv"), of("lrc_loss_ra"), _),
        "loss_recovery": (_, _, of("lrc_recovery_csm")),
        "past_service": (*_CLAIMS["past_service"], _),
        "non_performance": (of("lrc_non_performance"), _, _),
        "finance_expense": _components("interest", _CLAIMS["finance_expense"]),
        "cash_flows": (
            of("lrc_premiums")
            - of("payments", "lrc_claims_paid", "lrc_investment_paid", "lrc_acquisition_paid"),
            _,
            _,
        ),
        "exchange_differences": (
            _CLAIMS["exchange_differences"][0]
            + of("lrc_exchange_differences")
            - of("lrc_exchange_ra", "lrc_exchange_csm"),
            of("exchange_differences_ra", "lrc_exchange_ra"),
            of("lrc_exchange_csm"),
        ),
        "closing": _components("closing", _CLAIMS["closing"]),
    }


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
