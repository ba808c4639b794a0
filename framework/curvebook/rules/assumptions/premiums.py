"""Liquidity premiums and spread ratios derived from spreads and credit losses."""

import datetime
from collections.abc import Iterator
from typing import ClassVar, Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.curve import ByTerm, terms_and_whole_years
from curvebook.actuarial.dates import month_end, month_position
from curvebook.errors import Problem
from curvebook.rules.assumptions.base import Calculation, DerivedParameter
from curvebook.rules.core.base import Inputs, Need
from curvebook.rules.core.built_curve import LAST_TERM_SHOWN, BuiltCurve, CurveRef, EarlierCurveRef
from curvebook.rules.core.fields import Count, Day, Rate, RatioByTerm, ShareByTerm, Terms


class UltimatePremium(DerivedParameter):
    """The long-run spread, less its credit risk, plus a constant."""

    guidance = "CIA 221075"

    formulas: ClassVar = {"calculated": "{spread} − {credit_adjustment} + {constant}"}

    method: Literal["ultimate_premium"]
    spread: Rate
    """The historical average spread: a rate, or a parameter that averages a series."""
    credit: Rate
    """The average expected and unexpected credit loss."""
    constant: Rate
    """Added for contracts less liquid than the bonds, or 0."""

    def calculate(self, at: Inputs) -> Calculation:
        parts = {
            "spread": at(self.spread),
            "credit_adjustment": at(self.credit),
            "constant": at(self.constant),
        }
        premium = parts["spread"] - parts["credit_adjustment"] + parts["constant"]
        return Calculation(ByTerm((premium,)), workings=parts)


def _observed_terms(built: BuiltCurve) -> np.ndarray:
    return terms_and_whole_years(built.curve.terms, min(built.observable_period, LAST_TERM_SHOWN))


class MeasuredPremium(DerivedParameter):
    """A curve's excess over its risk-free rate at one date, for use at another."""

    guidance = "CIA 220128 §4.5"

    method: Literal["measured_premium"]
    curve: EarlierCurveRef
    """A recipe with a risk-free curve, such as a top_down one."""
    date: Day | None = None
    """When it is measured. A dated parameter gives each valuation its own."""
    months_before: Count | None = None
    """Or how long before the date being calculated."""

    def conflicts(self) -> Iterator[Problem]:
        return self.exactly_one_of("date", "months_before")

    def _day(self, at: Inputs) -> datetime.date:
        if self.months_before:
            return month_end(month_position(at.date) - at(self.months_before))
        assert self.date is not None
        if at(self.date) > at.date:
            raise self.written("date").error(
                f"is {at(self.date)}, but the premium is needed at {at.date}. "
                "Make the date a dated parameter."
            )
        return at(self.date)

    def further_needs(self, at: Inputs) -> Iterator[Need]:
        yield Need(self.curve, self._day(at), f"It is where {at.node.rule} is measured.")

    def calculate(self, at: Inputs) -> Calculation:
        built = at(self.curve, self._day(at))
        if built.risk_free is None:
            raise self.written("curve").error("names a curve with no 'risk_free', so it has no premium.")
        terms = _observed_terms(built)
        spot, risk_free = built.curve.spot(terms), built.risk_free.spot(terms)
        premium = ByTerm(tuple(spot - risk_free), tuple(terms))
        return Calculation(
            premium, workings={"spot": spot, "risk_free": risk_free}, facts={"date": self._day(at)}
        )


class ImpliedRatio(DerivedParameter):
    """r = 1 − credit adjustment ÷ spread, by term or as a weighted average."""

    guidance = "CIA 221075"

    method: Literal["implied_ratio"]
    curve: CurveRef | None = None
    """A top_down or hybrid curve with a risk-free curve, whose credit adjustment is used."""
    credit_share: ShareByTerm | None = None
    """Or the credit adjustment as a share of the spread, by term."""
    terms: Terms | None = None
    """Where r is measured. Without it, at each term of the observable period."""
    weights: RatioByTerm | None = None
    """Gives one r: the average over these terms, such as {5: 1, 10: 1, 30: 1}."""
    selected: RatioByTerm | None = None
    """The r to use in place of the calculated one."""

    def conflicts(self) -> Iterator[Problem]:
        yield from self.exactly_one_of("curve", "credit_share")
        if self.weights:
            yield from self.unused(["terms"], "with 'weights', which has its own")

    def calculate(self, at: Inputs) -> Calculation:
        weights = at(self.weights) if self.weights else None
        if weights and (not weights.terms or min(weights.values) < 0 or not sum(weights.values)):
            raise self.written("weights").error(
                "must be a table by term, with weights of 0 or more and not all 0."
            )
        stated = weights.terms if weights else sorted(set(at(self.terms))) if self.terms else ()
        if self.credit_share:
            terms = np.array(stated or at(self.credit_share).terms or (1.0,))
            workings = {"credit_share": at(self.credit_share)(terms)}
        else:
            terms, workings = self._from_curve(np.array(stated), at)
        ratios = 1 - workings["credit_share"]
        if weights is None:
            return Calculation(ByTerm(tuple(ratios), tuple(terms)), workings=workings)
        mean = float(np.average(ratios, weights=weights.values))
        table = {
            "term": terms,
            **workings,
            "r_multiplier": ratios,
            "weight": np.array(weights.values) / sum(weights.values),
        }
        return Calculation(
            ByTerm((mean,)), workings={"credit_share": 1 - mean}, tables={".by_term": pd.DataFrame(table)}
        )

    def _from_curve(self, terms: np.ndarray, at: Inputs) -> tuple[np.ndarray, dict[str, np.ndarray]]:
        assert self.curve is not None
        built = at(self.curve)
        if built.risk_free is None or "credit_adjustment" not in built.steps:
            raise self.written("curve").error("must name a curve that has 'credit_method' and 'risk_free'.")
        terms = terms if terms.size else _observed_terms(built)
        spread = built.steps["reference_portfolio"](terms) - built.risk_free.spot(terms)
        if (spread <= 0).any():
            raise self.written("curve").error(
                f"has no positive spread at {terms[spread <= 0][0]:g} years, so r has no meaning there."
            )
        credit = built.steps["credit_adjustment"](terms)
        return terms, {"spread": spread, "credit_adjustment": credit, "credit_share": credit / spread}
