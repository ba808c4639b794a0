"""The reconciliations from opening to closing. Contracts issued and reinsurance held are kept apart.

Each cell is declared in the columns of the totals. None is what is left over from the others.
"""

from typing import ClassVar

import pandas as pd

from curvebook.rules.base import Inputs
from curvebook.rules.statements.sums import NOTHING, Sum, of
from curvebook.rules.statements.totals import Statement, Translated
from curvebook.rules.working import Ask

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
