"""The working behind a market curve's spot rate, down to the quotes."""

from typing import Any

import numpy as np

from curvebook.actuarial.arrays import NIL
from curvebook.actuarial.curve import ByTerm
from curvebook.actuarial.quotes import coupon_dates
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.core.working import CURVE_UNITS, Ask, Working, setting, settings, with_numbers
from curvebook.rules.curves.explanation import spot_of

_ANNUAL = {"annual": "{0}", "semiannual": "(1 + {0} ÷ 2)^2 − 1", "continuous": "exp({0}) − 1"}


def explain_quote(rule: Any, built: BuiltCurve, ask: Ask) -> tuple[str, list[Working | Ask]]:
    term, facts = float(dict(ask.key)["term"]), built.facts
    basis, quoted = facts["basis"], facts["quoted"]
    figures = {"quote": float(quoted(np.array([term]))[0]), "term": term}
    inputs: list[Working | Ask] = [
        *_quotes_behind(rule, quoted, term, basis.quote in ("par", "forward"), built, ask)
    ]
    formula = _ANNUAL[basis.compounding].format("{quote}")
    if rule.over:
        formula = f"the spot rate of {rule.over} plus {{quote}}, added with {basis.compounding} compounding"
        inputs.append(spot_of(str(rule.over), ask))
    elif basis.quote == "discount_factor":
        figures["quoted_factor"], formula = figures["quote"], "{quoted_factor}^(−1/{term}) − 1"
    elif basis.quote == "forward" and quoted.terms:
        formula = "the forward rates up to this term, compounded and annualised"
    elif quoted.terms and (frequency := built.coupons_a_year):
        dates = coupon_dates(term, frequency)
        formula = "bootstrapped from the par yields, with a short first coupon"
        if dates.size and np.isclose(dates[-1], term):
            figures |= {
                "par_yield": figures["quote"],
                "annuity_factor": float(built.curve.discount(dates[:-1]).sum()),
            }
            coupon = f"{{par_yield}} ÷ {frequency}"
            formula = f"((1 + {coupon}) ÷ (1 − {coupon} × {{annuity_factor}}))^(1/{{term}}) − 1"
    return with_numbers(formula, figures), [*inputs, *settings(rule, ask.date, follow=False, but=("rates",))]


def _quotes_behind(
    rule: Any, quoted: ByTerm, term: float, all_before: bool, built: BuiltCurve, ask: Ask
) -> list[Working]:
    if not rule.file:
        return [setting(rule, rule.given("rates", "discount_factors")[0], ask.date)]
    terms = np.array(quoted.terms)
    last = min(int(np.searchsorted(terms, term - NIL)), len(terms) - 1)
    first = 0 if all_before else last - (last > 0 and terms[last] > term + NIL)
    kind = "discount_factor" if built.facts["basis"].quote == "discount_factor" else "quote"
    return [
        Working(
            f"quote at term {terms[i]:g}",
            CURVE_UNITS.shown(kind, float(quoted.values[i])),
            place=built.facts["places"][i],
        )
        for i in range(first, last + 1)
    ]
