"""The working behind a curve's figures, at any term."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from curvebook.actuarial.arrays import SAME_TERM
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.core.working import (
    CURVE_UNITS,
    PLACEHOLDER,
    Ask,
    Working,
    setting,
    settings,
    with_numbers,
)

if TYPE_CHECKING:
    from curvebook.rules.curves.base import CurveRule

_DERIVED = {"discount_factor": "(1 + {spot})^−{term}", "liquidity_premium": "{spot} − {risk_free}"}


def spot_of(rule: str, ask: Ask, term: float | None = None) -> Ask:
    return Ask(rule, ask.date, "spot", ask.key if term is None else (("term", float(term)),))


def explain_curve(rule: "CurveRule", built: BuiltCurve, at: Inputs, ask: Ask) -> Working:
    term = float(dict(ask.key)["term"])
    if ask.column == "spot" and at.stress and at.is_closing and ask.rule in at.stress.named:
        before = explain_curve(rule, at.stress.unshocked(built), replace(at, stress=None), ask)
        moved: Working = at.stress.explained(ask, float(built.curve.spot(term)), before)
        return moved
    terms, curve = np.array([term]), built.curve
    row = {"term": term, "spot": float(curve.spot(term)), "discount_factor": float(curve.discount(term))}
    if built.risk_free and term <= built.risk_free.last_term + SAME_TERM:
        row["risk_free"] = float(built.risk_free.spot(term))
        row["liquidity_premium"] = row["spot"] - row["risk_free"]
    observed = term <= built.observable_period + SAME_TERM or not rule.is_extended
    if term <= built.observable_period + SAME_TERM or (observed and not built.nodes):
        row |= {name: float(step(terms)[0]) for name, step in built.steps.items()}

    column, working = ask.column, Working(ask.label)
    if column == "forward":
        start = max(term - 1, 0)
        row |= {"forward": float(curve.forward(terms)[0]), "earlier_factor": float(curve.discount(start))}
        working.formula = with_numbers(
            f"({{earlier_factor}} ÷ {{discount_factor}})^(1/{term - start:g}) − 1", row
        )
        working.inputs = [
            ask._replace(column="discount_factor", key=(("term", t),)) for t in (start, term) if t
        ]
    elif column in _DERIVED and column in row and not (observed and rule.given(column)):
        working.formula = with_numbers(_DERIVED[column], row)
        working.inputs = [ask.about(name) for name in PLACEHOLDER.findall(_DERIVED[column]) if name != "term"]
    elif column not in row:
        working.formula = "it is part of the build-up in the observable period only"
    elif observed:
        _observed(rule, built, at, ask, row, working)
    else:
        _beyond(rule, built, at, ask, working)
    working.value = CURVE_UNITS.shown(column, row.get(column, math.nan)) or "blank at this term"
    return working


def _observed(
    rule: "CurveRule", built: BuiltCurve, at: Inputs, ask: Ask, row: dict[str, float], working: Working
) -> None:
    column = ask.column
    if column == "spot":
        working.formula, working.inputs = rule.explain_spot(built, at, ask, row)
    elif column in ("risk_free", "reference_portfolio") and rule.given(column):
        working.inputs = [
            setting(rule, column, ask.date, follow=False),
            spot_of(str(getattr(rule, column)), ask),
        ]
    elif rule.given(column):
        working.inputs = [setting(rule, column, ask.date)]
    elif method := getattr(rule, "credit_method", None):
        parts = [name for name in ("expected_loss", "unexpected_loss", "downgrade_margin") if name in row]
        whole = column == "credit_adjustment" and parts
        working.formula = (
            with_numbers(" + ".join(f"{{{p}}}" for p in parts), row)
            if whole
            else (type(method).__doc__ or "")
        )
        working.inputs = settings(method, ask.date)
    else:
        working.inputs = [ask.about("spot")]


def _beyond(rule: "CurveRule", built: BuiltCurve, at: Inputs, ask: Ask, working: Working) -> None:
    period, term, ultimate = built.observable_period, float(dict(ask.key)["term"]), rule.ultimate_rate
    keys = rule.given("observable_period", "interpolation")
    working.inputs = [
        ask._replace(key=(("term", float(period)),)),
        *(setting(rule, key, ask.date) for key in keys),
    ]
    working.inputs += settings(ultimate, ask.date) if ultimate else []
    working.formula = (
        f"extended beyond {period:g} years by {getattr(rule.interpolation, 'method', 'linear')} interpolation"
    )
    part = built.curve if ask.column == "spot" else built.risk_free
    if (
        part
        and part.last_term > term
        and ultimate
        and ultimate.term
        and working.formula.endswith("by linear interpolation")
    ):
        end = at(ultimate.term)
        figures = {"last_rate": float(part.spot(period)), "ultimate_rate": float(part.spot(end))}
        graded = (
            f"{{last_rate}} + ({{ultimate_rate}} − {{last_rate}}) × ({term:g} − "
            f"{period:g}) ÷ ({end:g} − {period:g})"
        )
        working.formula = with_numbers(graded if term < end else "{ultimate_rate}", figures)


def between_nodes(built: BuiltCurve, ask: Ask, linear: bool) -> tuple[str, list[Working | Ask]] | None:
    """None at a node itself."""
    term, nodes = float(dict(ask.key)["term"]), np.array(built.nodes)
    if not nodes.size or np.isclose(nodes, term, rtol=0, atol=SAME_TERM).any():
        return None
    if term < nodes[0]:
        return "the rate at the first term" if linear else "fitted", [spot_of(ask.rule, ask, nodes[0])]
    before, after = nodes[nodes < term][-1], nodes[nodes > term][0]
    figures = {"earlier_spot": float(built.curve.spot(before)), "later_spot": float(built.curve.spot(after))}
    line = (
        f"{{earlier_spot}} + ({{later_spot}} − {{earlier_spot}}) × {(term - before) / (after - before):.6g}"
    )
    formula = with_numbers(line, figures) if linear else "interpolated between the quoted terms"
    return formula, [spot_of(ask.rule, ask, node) for node in (before, after)]
