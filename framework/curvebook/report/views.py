"""Results as templates see them. Users copy templates, so these names never change."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from curvebook.actuarial.cashflows import CashFlows
from curvebook.engine.run import CONTROLS, Run, Step
from curvebook.rules.core.base import Rule, RuleAtDate
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.liabilities.claims.measured import MeasuredClaims
from curvebook.rules.liabilities.liability import Liability, Measured

PARTS = ("incurred_claims", "remaining_coverage")


@dataclass(frozen=True)
class RuleView:
    name: str
    node: RuleAtDate
    rule: Rule
    settings: dict[str, Any]
    tables: dict[str, pd.DataFrame]
    result: Any


@dataclass(frozen=True)
class LiabilityView:
    by_group: pd.DataFrame  # ends with the total
    year_to_date: pd.DataFrame | None
    flows: CashFlows
    curve: BuiltCurve
    measured: dict[str, Any]  # of incurred claims: `lock_method`; of remaining coverage: `is_long`


@dataclass(frozen=True)
class PortfolioView:
    currency: str
    held: bool
    is_gma: bool  # or the VFA, which modifies it
    basis: dict[str, Any]
    claims: LiabilityView | None
    coverage: LiabilityView | None
    measurement: str


def views(run: Run, section: str) -> dict[str, RuleView]:
    """The rules of a section at the valuation date, by name."""
    return {name: _view(step) for name, step in run.closing(section).items()}


def _view(step: Step) -> RuleView:
    settings, result = step.settings, step.result
    if isinstance(result, Liability):
        claims, coverage = (_liability(part) if part else None for part in (result.claims, result.coverage))
        result = PortfolioView(
            result.currency,
            result.held,
            result.model.has_components,
            result.basis,
            claims,
            coverage,
            result.model.name,
        )
        settings = _with_single_rate(settings)
    return RuleView(step.name, step.node, step.rule, settings, step.tables, result)


def _liability(part: Measured) -> LiabilityView:
    measured: dict[str, Any] = (
        {"lock_method": part.lock_method}
        if isinstance(part, MeasuredClaims)
        else {"is_long": part.has_long_cover}
    )
    return LiabilityView(part.by_group, part.year_to_date, part.flows, part.curve, measured)


def _with_single_rate(settings: dict[str, Any]) -> dict[str, Any]:
    """On remaining coverage a percentage is one number, not a setting by segment and year."""
    coverage = settings["remaining_coverage"]
    if coverage and (recovery := coverage["loss_recovery"]) and (None, None) in recovery["share"]:
        coverage = coverage | {"loss_recovery": recovery | {"share": recovery["share"][None, None]}}
        settings = settings | {"remaining_coverage": coverage}
    risk = coverage and coverage["risk_adjustment"]
    if not (risk and risk["method"] == "percent_of_pv") or coverage["unearned_premium"]:
        return settings
    return settings | {
        "remaining_coverage": coverage | {"risk_adjustment": risk | {"rate": risk["rate"][None, None]}}
    }


def curve_used(portfolio: Step, part: str) -> str | None:
    """Under the PAA, remaining coverage uses its curve only for financing or the onerous test."""
    settings = portfolio.settings[part]
    if not settings:
        return None
    is_paa_coverage = part == "remaining_coverage" and not portfolio.result.model.has_components
    if is_paa_coverage and not any(
        settings[key] for key in ("significant_financing", "risk_adjustment", "onerous_test")
    ):
        return None
    return str(settings["curve"])


def control_views(run: Run) -> dict[str, Any]:
    """Each control's worst outcome with the files that had it, and each file's totals."""
    if (table := run.tables.get(CONTROLS)) is None:
        return {"controls": [], "control_totals": []}
    controls = []
    for control, rows in table.groupby("control", sort=False):
        worst = min(rows["outcome"], key=["finding", "not_run", "accepted", "passed"].index)
        files = [] if worst == "passed" else list(filter(None, rows["file"][rows["outcome"] == worst]))
        controls.append({"control": control, "outcome": worst, "files": files})
    totals = table[table["rows_read"].notna()].drop_duplicates("file")
    return {"controls": controls, "control_totals": totals.dropna(axis=1, how="all")}


def by_segment(rows: pd.DataFrame, key: str, figure: str) -> list[pd.DataFrame]:
    """With a column for each segment, and no more than fit across a page."""
    wide = rows.pivot(index=key, columns="segment", values=figure)[rows["segment"].unique()]
    wide.attrs = {}  # its figures no longer lead to a row of the results
    return [wide.iloc[:, start : start + 6].reset_index() for start in range(0, wide.shape[1], 6)]
