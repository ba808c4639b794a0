"""The basis on which a portfolio was reported, and what follows when it changes between closes."""

import json
from collections.abc import Iterator
from dataclasses import asdict, is_dataclass
from typing import Any

import pandas as pd

from curvebook.ifrs17.stored import StoredPortfolio
from curvebook.rules.core.base import Inputs, RuleAtDate
from curvebook.rules.curves.market import Market
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.settings.policy import Policy
from curvebook.ruleset.nodes import Node
from curvebook.ruleset.values import Ref

_WORDS = ("title", "note", "source")
_DATA_OF_PERIOD = ("rates", "discount_factors", "as_of", "max_age_days", "sheet", "range")


def basis_of(
    currency: str,
    held: bool,
    policy: Policy,
    lock_method: str,
    claims_curve: Ref[Any] | None,
    coverage: RemainingCoverage | None,
    at: Inputs,
) -> dict[str, Any]:
    choices = policy.model_dump(
        include={"measurement", "oci_option", "ra_disaggregation", "unwinding", "interim_estimates"}
    )
    basis = {
        "currency": currency,
        "reinsurance_held": held,
        "policy": {**choices, "approach": policy.approach_used, "locked_in": lock_method},
        "recipe": dict(_recipe(str(claims_curve), at, set())) if claims_curve else {},
        "coverage": _coverage_basis(coverage, policy) if coverage else {},
    }
    as_stored: dict[str, Any] = json.loads(json.dumps(basis))
    return as_stored


def _coverage_basis(rule: RemainingCoverage, policy: Policy) -> dict[str, Any]:
    """What gives a stored projection and its balances their meaning."""
    return {
        "measurement": policy.measurement,
        # Every rate is stored alike, as that of a percentage is, so one such method may follow another.
        "risk_adjustment": rule.risk_adjustment
        and ("percent_of_pv" if rule.risk_adjustment.is_discounted else "amounts"),
        "varies_with_assets": bool(rule.varies_with_assets),
        "acquisition": rule.acquisition,
        "significant_financing": rule.significant_financing,
        "earns_by_units": rule.revenue == "coverage_units",
        **({"source": "unearned_premium"} if rule.unearned_premium else {}),
    }


def _recipe(name: str, at: Inputs, seen: set[str]) -> Iterator[tuple[str, Any]]:
    """The settings of a curve and those under it, without the period's data."""
    seen.add(name)
    rule = at.rules[name]
    settings = at.settings[RuleAtDate(name, at.date)]
    yield (
        name,
        _plain(
            {key: value for key, value in settings.items() if key not in _DATA_OF_PERIOD}
            if isinstance(rule, Market)
            else settings
        ),
    )
    for ref in rule.references():
        if ref.section == "curves" and not ref.earlier and str(ref) not in seen:
            yield from _recipe(str(ref), at, seen)


def _plain(value: Any) -> Any:
    if is_dataclass(value) and not isinstance(value, type):
        return asdict(value)
    if isinstance(value, dict):
        return {str(k): _plain(v) for k, v in value.items() if k not in (*_WORDS, "file") and v is not None}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value if isinstance(value, int | float) else str(value)


def compare_basis(now: dict[str, Any], stored: StoredPortfolio, written: Node, at: Inputs) -> None:
    reported = stored.basis
    for key, value in reported["coverage"].items() if stored.has_coverage else ():
        if value not in (now["coverage"].get(key), None):
            raise written.error(
                f"measures its remaining coverage with another {key} than the stored close does. "
                "Restate it from its history with opening_date."
            )
    for key in ("currency", "reinsurance_held"):
        if now[key] != reported[key]:
            raise written.error(f"has another {key} than in the stored close, so it cannot open from it.")
    if changed := [key for key, value in now["policy"].items() if reported["policy"].get(key) != value]:
        at.find("policy_changed", keys=changed)


def settle_recipe_change(tables: list[pd.DataFrame], recipe_differs: bool, at: Inputs) -> None:
    """Where the opening curve could not be rebuilt, an unchanged recipe still has no effect."""
    effect = tables[0]["recipe_change"]
    if effect.isna().any() and not recipe_differs:
        for table in tables:
            table["recipe_change"] = table["recipe_change"].fillna(0.0)
    elif effect.isna().any():
        at.find("recipe_changed")
    elif effect.any():
        at.find("opening_curve_changed", amount=effect.sum())
