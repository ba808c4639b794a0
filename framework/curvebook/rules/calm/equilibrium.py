"""One currency's equilibrium curve and ultimate reinvestment rates."""

from dataclasses import dataclass, replace
from typing import ClassVar, Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.calm import interest
from curvebook.actuarial.curve import ByTerm, Curve
from curvebook.limits import LONGEST_TERM
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.built_curve import BuiltCurve, CurveRef
from curvebook.rules.core.fields import Count, Rate, RateByTerm, Terms, Years
from curvebook.rules.core.working import RATES


@dataclass(frozen=True)
class Basis:
    market: BuiltCurve
    curve: Curve
    ultimate: dict[str, ByTerm]  # low, median and high
    floor: float
    terms: Floats  # those shown, from the short to the long
    years: Floats  # those shown

    @property
    def long_term(self) -> float:
        return float(self.terms[-1])

    def par_yields(self, term: float, years: Floats) -> Floats:
        return interest.forward_par_yields(self.curve, np.array([term]), years, self.floor)[:, 0]

    def by_year_and_term(self, **columns: Floats) -> pd.DataFrame:
        keys = {"year": np.repeat(self.years, len(self.terms)), "term": np.tile(self.terms, len(self.years))}
        table = pd.DataFrame(keys | {name: values.ravel() for name, values in columns.items()})
        return table.astype({"year": int})


class Equilibrium(Rule):
    """The market curve, then forward rates that grade to the long median ultimate reinvestment rate."""

    guidance = "CIA 214099 §4.1 and appendix A"
    units = RATES
    formulas: ClassVar = {
        "market_spot": "The spot rate of the market curve",
        "adjusted_spot": "The market spot rate while observed, then the compounded one-year forward rates",
        "forward": "Beyond the observed terms, linear from the last observed spot rate to the long median",
        "forward_spot": "(v(year) ÷ v(year + term))^(1 ÷ term) − 1 on the adjusted spot rates, or the floor",
        "forward_par_yield": "(1 − last factor) ÷ sum of factors, on the forward spot rates up to the term",
    }

    method: Literal["equilibrium"]
    risk_free: CurveRef
    """The market curve at the balance sheet date, usually from annual par yields."""
    observed_to: Years
    """The last term taken from it."""
    graded_by: Years
    """The term at which the one-year forward rate reaches the long median."""
    low: RateByTerm
    """The low ultimate reinvestment rate, by term."""
    median: RateByTerm
    high: RateByTerm
    floor: Rate
    """The least that a projected rate may be."""
    short_term: Count
    long_term: Count
    terms: Terms
    """The whole terms shown. Scenarios show those from the short term to the long."""
    years: Count
    """The last projection year shown."""

    def evaluate(self, at: Inputs) -> Basis:
        market, terms = at(self.risk_free), np.array(at(self.terms), dtype=np.float64)
        observed_to, graded_by = at(self.observed_to), at(self.graded_by)
        if (terms % 1).any():
            raise self.written("terms").error("must be whole years.")
        short, long = at(self.short_term), at(self.long_term)
        if not 0 < short < long <= LONGEST_TERM:
            raise self.written("long_term").error(
                f"must be above short_term, and both from 1 to {LONGEST_TERM}."
            )
        terms = np.union1d(terms[(terms > short) & (terms < long)], [short, long])
        if not 0 < at(self.years) <= LONGEST_TERM:
            raise self.written("years").error(f"must be from 1 to {LONGEST_TERM}.")
        if observed_to > market.curve.last_term:
            raise self.written("risk_free").error(
                f"ends at {market.curve.last_term:.4g} years, but is needed to {observed_to:g}."
            )
        if graded_by <= observed_to:
            raise self.written("graded_by").error(f"must come after observed_to, {observed_to:g} years.")
        ultimate = {"low": at(self.low), "median": at(self.median), "high": at(self.high)}
        if (np.diff([rates(terms) for rates in ultimate.values()], axis=0) < 0).any():
            raise self.written("median").error("must lie between low and high at every term.")
        curve = interest.equilibrium(market.curve, observed_to, graded_by, ultimate["median"](terms)[-1])
        return Basis(market, curve, ultimate, at(self.floor), terms, np.arange(at(self.years) + 1.0))

    def tables(self, result: Basis, at: Inputs) -> dict[str, pd.DataFrame]:
        curve, market = result.curve, result.market.curve
        terms = np.arange(1, result.years[-1] + result.long_term + 1)
        quoted = market.spot(np.minimum(terms, market.last_term))
        shown = replace(result, terms=np.union1d(result.terms, at(self.terms)))
        grid = (curve, shown.terms, result.years, result.floor)
        spots = {
            "term": terms,
            "market_spot": np.where(terms <= market.last_term, quoted, np.nan),
            "adjusted_spot": curve.spot(terms),
            "forward": curve.forward(terms),
        }
        ultimate = {f"{name}_rate": rates(result.terms) for name, rates in result.ultimate.items()}
        return {
            "": pd.DataFrame(spots),
            ".forwards": shown.by_year_and_term(
                forward_spot=interest.forward_spots(*grid),
                forward_par_yield=interest.forward_par_yields(*grid),
            ),
            ".ultimate_rates": pd.DataFrame({"term": result.terms, **ultimate}),
        }
