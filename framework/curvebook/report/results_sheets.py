"""Which result tables go on which sheet of results.xlsx."""

from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd

from curvebook.engine.run import CONTROLS, RESTATEMENT, Run
from curvebook.ifrs17.cells import TOTAL
from curvebook.report.books import over_spans, spans
from curvebook.report.wording import Wording
from curvebook.rules.statements.financial import KINDS

_SUMMARY = ["opening_liability", "closing_pv", "closing_ra", "closing_lrc", "closing_liability"]
_OF_CLAIMS = {"closing_pv": "claims_present_value", "closing_ra": "claims_risk_adjustment"}
_BY_PORTFOLIO = {
    "claims_by_segment": "lic_by_segment",
    "claims_by_group": "lic",
    "coverage_by_group": "lrc",
    "onerous_test": "onerous_test",
}


def _stacked(key: str, tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """One under another, with a first column that tells them apart."""
    if not tables:
        return pd.DataFrame()
    table = pd.concat(tables.values(), ignore_index=True)
    table.insert(0, key, np.repeat(list(tables), [len(each) for each in tables.values()]))
    return table


def sheets(run: Run, words: Wording) -> Iterator[tuple[str, pd.DataFrame]]:
    """By the key of each one's name in labels.yaml. Those that the run has no figures for are left out."""
    tables, portfolios = run.tables, run.closing("portfolios")

    def stacked(key: str, parts: dict[str, str]) -> pd.DataFrame:
        found = {label: tables[name] for label, name in parts.items() if name in tables}
        return _stacked(key, found)

    @cache
    def of_portfolios(suffix: str) -> pd.DataFrame:
        table = stacked("portfolio", {name: f"portfolios.{name}.{suffix}" for name in portfolios})
        currencies = {name: step.result.currency for name, step in portfolios.items()}
        if len(table) and set(currencies.values()) != {run.book.valuation.currency}:
            table.insert(1, "currency", table["portfolio"].map(currencies))
        return table

    def over_time(name: str) -> pd.DataFrame:
        found = {span.name: table for span, table in over_spans(run, name)}
        if len(found) < 2:
            return tables.get(name, pd.DataFrame())
        return _stacked("span", found)

    def by_kind(name: str, key: str = "contracts", kinds: tuple[str, ...] = KINDS) -> pd.DataFrame:
        found = {kind: table for kind in kinds if len(table := over_time(f"statements.{name}.{kind}"))}
        return _stacked(key, found)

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
        "position": over_time("statements.position"),
        "income": tables.get("statements.income", none),
        "bridge": over_time("statements.bridge"),
        **{name: by_kind(name) for name in ("reconciliation", "components", "new_business")},
        "revenue": over_time("statements.revenue"),
        "analysis": of_portfolios("analysis_of_change"),
        "claims_by_portfolio": totals_of(of_portfolios("lic")),
        "coverage_by_portfolio": totals_of(of_portfolios("lrc")),
        **{name: of_portfolios(suffix) for name, suffix in _BY_PORTFOLIO.items()},
        "run_off": of_portfolios("run_off"),
        "run_off_year": of_portfolios("run_off.year_to_date")
        if len(spans(run, ["year_to_date"])) > 1
        else none,
        "development": by_kind("development", "basis", ("gross", "net")),
        "maturity": by_kind("maturity"),
        "confidence": tables.get("risk_adjustment.confidence", none),
        "diversification": tables.get("risk_adjustment.diversification", none),
        "coverage_diversification": tables.get("risk_adjustment.coverage_diversification", none),
        "eligibility": stacked("test", {name: f"eligibility.{name}" for name in run.closing("eligibility")}),
        "duration": tables.get("statements.duration", none),
        "curves": stacked("curve", {name: f"curves.{name}" for name in run.closing("curves")}).iloc[:, :5],
        "sensitivities": tables.get("sensitivities", none),
        "journal": tables.get("statements.journal", none),
        "ledger": tables.get("statements.ledger", none),
        "adoption": tables.get("statements.adoption", none),
        "restatement": tables.get(RESTATEMENT, none),
        "controls": tables.get(CONTROLS, none),
    }
    yield from ((name, table) for name, table in found.items() if len(table))
    yield "findings", findings
