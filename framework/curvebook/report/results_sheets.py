"""Which result tables go on which sheet of results.xlsx."""

from collections.abc import Iterator

import pandas as pd

from curvebook.engine.run import CONTROLS, Run
from curvebook.ifrs17.cells import TOTAL
from curvebook.report.wording import Wording

_SUMMARY = ["opening_liability", "closing_pv", "closing_ra", "closing_lrc", "closing_liability"]
_OF_CLAIMS = {"closing_pv": "claims_present_value", "closing_ra": "claims_risk_adjustment"}
_BY_PORTFOLIO = {
    "claims_by_segment": "lic_by_segment",
    "claims_by_group": "lic",
    "coverage_by_group": "lrc",
    "onerous_test": "onerous_test",
}


def sheets(run: Run, words: Wording) -> Iterator[tuple[str, pd.DataFrame]]:
    """By the key of each one's name in labels.yaml. Those that the run has no figures for are left out."""
    tables, portfolios = run.tables, run.closing("portfolios")

    def stacked(key: str, parts: dict[str, str]) -> pd.DataFrame:
        found = {label: tables[name] for label, name in parts.items() if name in tables}
        return (
            pd.concat(found, names=[key]).reset_index(0).reset_index(drop=True) if found else pd.DataFrame()
        )

    def of_portfolios(suffix: str) -> pd.DataFrame:
        table = stacked("portfolio", {name: f"portfolios.{name}.{suffix}" for name in portfolios})
        currencies = {name: step.result.currency for name, step in portfolios.items()}
        if len(table) and set(currencies.values()) != {run.book.valuation.currency}:
            table.insert(1, "currency", table["portfolio"].map(currencies))
        return table

    def totals_of(table: pd.DataFrame) -> pd.DataFrame:
        return table[table["group"] == TOTAL].drop(columns="group") if len(table) else table

    totals, none = tables.get("statements.totals", pd.DataFrame()), pd.DataFrame()
    findings = pd.DataFrame(
        map(words.finding, [*run.findings, *run.accepted]), columns=["rule", "code", "message"]
    )
    found = {
        "summary": totals[[name for name in ("portfolio", *_SUMMARY) if name in totals]].rename(
            columns=_OF_CLAIMS
        ),
        **{name: tables.get(f"statements.{name}", none) for name in ("position", "income")},
        **{
            name: stacked("contracts", {kind: f"statements.{name}.{kind}" for kind in ("issued", "held")})
            for name in ("reconciliation", "components")
        },
        "claims_by_portfolio": totals_of(of_portfolios("lic")),
        "coverage_by_portfolio": totals_of(of_portfolios("lrc")),
        **{name: of_portfolios(suffix) for name, suffix in _BY_PORTFOLIO.items()},
        "curves": stacked("curve", {name: f"curves.{name}" for name in run.closing("curves")}).iloc[:, :5],
        "sensitivities": tables.get("sensitivities", none),
        "journal": tables.get("statements.journal", none),
        "controls": tables.get(CONTROLS, none),
    }
    yield from ((name, table) for name, table in found.items() if len(table))
    yield "findings", findings
