"""What all curve recipes share: an observable part, and the way it is extended."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import SAME_TERM, Floats
from curvebook.actuarial.curve import Curve, terms_and_whole_years
from curvebook.errors import Problem
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.built_curve import LAST_TERM_SHOWN, BuiltCurve
from curvebook.rules.core.fields import Currency, Flag, Liquidity, Rate, Years
from curvebook.rules.core.working import CURVE_UNITS, PLACEHOLDER, Ask, Working, worked
from curvebook.rules.curves.explanation import explain_curve, spot_of
from curvebook.rules.curves.interpolation import (
    LINEAR,
    Interpolation,
    InterpolationChoice,
    Observed,
    SmithWilson,
)
from curvebook.rules.curves.ultimate_rate import UltimateRate


class CurveRule(Rule):
    units = CURVE_UNITS

    liquidity: Liquidity | None = None
    """liquid, illiquid, or how far it lies from liquid (0%) to illiquid (100%)."""
    currency: Currency | None = None
    """Where it is not the reporting currency. A recipe takes that of its inputs."""
    real: Flag = False
    """true for rates net of inflation. A recipe on real curves is real."""
    observable_period: Years | None = None
    """The last term taken from the market. Without it, the last term of the data."""
    ultimate_rate: UltimateRate | None = None
    """Extends the curve beyond the observable period."""
    interpolation: InterpolationChoice | None = None
    """Between quotes and out to the ultimate rate: linear in the spot rate unless stated."""
    largest_forward_step: Rate | None = None
    """A larger change in the forward rate from one year to the next is a finding: 2% unless stated."""

    def observable(self, at: Inputs) -> BuiltCurve:
        raise NotImplementedError

    @property
    def _method(self) -> Interpolation:
        return self.interpolation or LINEAR

    @property
    def is_extended(self) -> bool:
        return bool(self.ultimate_rate) or self._method.extends_alone

    def conflicts(self) -> Iterator[Problem]:
        if self.ultimate_rate:
            yield from self.ultimate_rate.against(self._method, getattr(self._method, "method", ""))
        elif isinstance(self._method, SmithWilson):
            yield self.written("interpolation").problem("needs an ultimate_rate with 'basis: forward'.")

    def evaluate(self, at: Inputs) -> BuiltCurve:
        built = self.observable(at)
        period = self._observable_period(built, at)
        liquidity = at(self.liquidity) if self.liquidity else built.liquidity
        built = replace(built, observable_period=period, liquidity=liquidity, currency=self._currency(at))
        if len(bases := {each.real for each in self._inputs(at)}) > 1:
            raise self.written().error("mixes real and nominal curves.")
        built = replace(built, real=self.real or any(bases))
        if self.is_extended:
            return self._extended(built, at)
        if getattr(self._method, "method", "") == "linear":
            return replace(built, curve=built.curve.until(period)) if self.observable_period else built
        if not built.nodes:
            raise self.written("interpolation").error(
                "has nothing to act on: this curve follows its inputs between "
                "terms, and has no ultimate_rate."
            )
        observed = self._observed(built.curve, built)
        curve = replace(self._method.between(observed, at), terms=built.curve.until(period).terms)
        return replace(built, curve=curve, facts=built.facts | observed.facts)

    def _inputs(self, at: Inputs) -> list[BuiltCurve]:
        return [at(ref) for ref in self.references() if ref.section == "curves" and not ref.earlier]

    def _currency(self, at: Inputs) -> str | None:
        stated = {self.currency, *(each.currency for each in self._inputs(at))} - {None}
        if len(stated) > 1:
            raise self.written().error(f"mixes curves in {' and '.join(sorted(map(str, stated)))}.")
        return stated.pop() if stated else None

    def _observable_period(self, built: BuiltCurve, at: Inputs) -> float:
        last = built.curve.last_term
        if self.observable_period is None:
            # A curve built on an extended one is observed only as far as that one is.
            return min([last, *(each.observable_period for each in self._inputs(at))])
        period = at(self.observable_period)
        if period > last + SAME_TERM:
            raise self.written("observable_period").error(
                f"is {period:g} years, but at {at.date} its market data ends "
                f"at {last:.4g} years. Shorten the "
                "period, add longer quotes, or extend the input with 'interpolation: flat_spot'."
            )
        return period

    def _observed(self, curve: Curve, built: BuiltCurve) -> Observed:
        period = built.observable_period
        if not built.nodes:
            return Observed(curve, terms_and_whole_years(curve.terms, period), is_quoted=False)
        terms = [term for term in built.nodes if 0 < term < period - SAME_TERM]
        return Observed(curve, np.array([*terms, period]), is_quoted=True)

    def _extended(self, built: BuiltCurve, at: Inputs) -> BuiltCurve:
        period, ultimate = built.observable_period, self.ultimate_rate
        if math.isinf(period):
            raise self.written().error("needs 'observable_period', to say where its extension starts.")
        term = at(ultimate.term) if ultimate and ultimate.term else None
        if ultimate and term and term <= period:
            raise ultimate.written("term").error(
                f"is {term:g}; it must come after the observable period of {period:g} years."
            )

        def extend(curve: Curve, rate: float | None) -> tuple[Curve, dict[str, Any]]:
            observed = replace(self._observed(curve, built), ultimate_rate=rate, ultimate_term=term)
            terms = sorted({*curve.until(period).terms, period, *filter(None, [term])})
            return replace(self._method.beyond(observed, at), terms=tuple(terms)), observed.facts

        rate, risk_free = ultimate.whole(at) if ultimate else None, built.risk_free
        if risk_free and ultimate and not ultimate.risk_free:
            risk_free = risk_free.until(period)  # one ultimate rate has no parts
        elif risk_free:
            risk_free, _ = extend(
                risk_free, at(ultimate.risk_free) if ultimate and ultimate.risk_free else None
            )
        curve, facts = extend(built.curve, rate)
        return replace(built, curve=curve, risk_free=risk_free, ultimate_rate=rate, facts=built.facts | facts)

    def tables(self, result: BuiltCurve, at: Inputs) -> dict[str, pd.DataFrame]:
        curve = result.curve
        last = max([LAST_TERM_SHOWN, *curve.terms]) if math.isinf(curve.last_term) else curve.last_term
        terms = terms_and_whole_years(curve.terms, last)

        def up_to(term: float, rates: Callable[[Floats], Floats]) -> Floats:
            known = terms <= term + SAME_TERM
            return np.append(rates(terms[known]), np.full(np.count_nonzero(~known), np.nan))

        table = {
            "term": terms,
            "spot": curve.spot(terms),
            "forward": curve.forward(terms),
            "discount_factor": curve.discount(terms),
        }
        if result.risk_free:
            table["risk_free"] = up_to(result.risk_free.last_term, result.risk_free.spot)
            table["liquidity_premium"] = table["spot"] - table["risk_free"]
        table |= {name: up_to(result.observable_period, step) for name, step in result.steps.items()}
        return {"": pd.DataFrame(table)}

    def explain(self, result: BuiltCurve, at: Inputs, ask: Ask) -> Working:
        return (
            explain_curve(self, result, at, ask)
            if ask.column and not ask.table
            else super().explain(result, at, ask)
        )

    def explain_spot(
        self, built: BuiltCurve, at: Inputs, ask: Ask, row: dict[str, float]
    ) -> tuple[str, list[Working | Ask]]:
        """In the observable period: the formula with its numbers, and its inputs."""
        formula = self.formulas.get("spot", "")
        names = PLACEHOLDER.findall(formula)
        if names and all(name in row for name in names):
            return worked(formula, row, ask)
        whole = self.working(ask, row, "", at)
        curves = [
            spot_of(str(ref), ask) for ref in self.references() if ref.section == "curves" and not ref.earlier
        ]
        return whole.formula, [*curves, *whole.inputs]
