"""A reference portfolio's curve from the yields of its bonds, by maturity band."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, SAME_TERM, Floats, Ints, Mask, sum_by
from curvebook.actuarial.curve import Curve
from curvebook.actuarial.quotes import from_par_yields
from curvebook.errors import InputError, Problem, some
from curvebook.inputs.names import Spellings
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.core.fields import Flag, Share, Terms, Words
from curvebook.rules.credit.bonds import Bands, BondsRef, PricedBonds
from curvebook.rules.curves.base import CurveRule


class BondYields(CurveRule):
    """The average yield to maturity of each band."""

    guidance = "CIA 220128 §14.3.1"

    method: Literal["bond_yields"]
    bonds: BondsRef
    """The name of a list of bonds."""
    bands: Terms
    """The longest maturity of each band, such as [2, 5, 10, 30]."""
    weights: Literal["equal", "market_value"]
    """equal or market_value."""
    rating_weights: dict[Words, Share] | None = None
    """Selected weights, such as {A: 50%, BBB: 50%}. Then `weights` applies within each rating."""
    place_by: Literal["maturity", "duration", "midpoint"] = "maturity"
    """The term at which a band's yield stands."""
    treat_as: Literal["spot", "par"] = "spot"
    """par bootstraps the yields; spot takes them as they are, as the guidance does."""
    exclude_longer: Flag = False
    """Leave out bonds beyond the last band, which are otherwise an error."""

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.treat_as == "par" and self.place_by == "duration":
            yield self.written("treat_as").problem(
                "cannot be par when placed by duration; both allow for coupons."
            )

    def observable(self, at: Inputs) -> BuiltCurve:
        bands = self._bands(at(self.bonds), at)
        flows = bands.bonds.flows
        yields = bands.by_term(bands.bonds.yields)
        terms, rates = np.array(yields.terms), np.array(yields.values)
        par = self.treat_as == "par"
        curve = (
            from_par_yields(terms, rates, flows.frequency)
            if par
            else Curve.linear(terms, flows.annual(rates))
        )
        return BuiltCurve.quoted(curve, yields.terms, facts={"bands": bands})

    def _bands(self, bonds: PricedBonds, at: Inputs) -> Bands:
        ends, maturity = np.array(at(self.bands)), bonds.flows.terms[:, 0]
        if (np.diff(ends) <= 0).any():
            raise self.written("bands").error("must rise from each term to the next.")
        band = np.searchsorted(ends, maturity - SAME_TERM)
        inside = band < len(ends)
        if not inside.any() or not (inside.all() or self.exclude_longer):
            message = f"this bond matures after the last band of {at.node.rule}. "
            message += "Add a band, or set 'exclude_longer: true'."
            raise InputError(*(Problem(bonds.place(int(i)), message) for i in np.flatnonzero(~inside)[:10]))

        held = np.unique(band[inside])
        band = np.where(inside, np.searchsorted(held, band), 0)
        weights = self._weights(bonds, inside, band, ends[held], at)
        midpoints = (ends + np.append(0, ends[:-1]))[held] / 2
        place = {"maturity": maturity, "duration": bonds.durations, "midpoint": midpoints[band]}[
            self.place_by
        ]
        return Bands(bonds, ends[held], band, weights, np.round(sum_by(band, weights * place, len(held)), 10))

    def _weights(self, bonds: PricedBonds, inside: Mask, band: Ints, ends: Floats, at: Inputs) -> Floats:
        sizes = np.ones(len(band)) if self.weights == "equal" else bonds.market_values()
        if sizes is None:
            raise self.written("weights").error(
                "is market_value, so the bonds need market_value or par_value."
            )
        spelt = Spellings()
        spelt.keep(bonds.ratings)
        selected = {spelt(str(rating)): at(share) for rating, share in (self.rating_weights or {}).items()}
        if selected and not math.isclose(sum(selected.values()), 1, abs_tol=NIL):
            raise self.written("rating_weights").error("must add to 100%.")
        if selected and (unweighted := set(bonds.ratings[inside]) - set(selected)):
            raise self.written("rating_weights").error(
                f"has no weight for '{some(sorted(unweighted))}'. Add it, or 0%."
            )

        weights = np.zeros(len(band))
        for rating, share in (selected or {"": 1.0}).items():
            own = sizes * (inside & (bonds.ratings == rating) if selected else inside)
            totals = sum_by(band, own, len(ends))
            if share and not totals.all():
                raise self.written("bands").error(
                    f"has no {rating} bond with any weight in the band to "
                    f"{ends[totals == 0][0]:g} years. Widen the band."
                )
            weights += share * own / np.where(totals, totals, 1)[band]
        return weights

    def tables(self, result: BuiltCurve, at: Inputs) -> dict[str, pd.DataFrame]:
        bands: Bands = result.facts["bands"]
        bonds = bands.bonds
        rows = pd.DataFrame(
            {"band": bands.ends[bands.band], "rating": bonds.ratings, "weight": bands.weights}
        )
        rows = rows.assign(weighted=bands.weights * bonds.yields, bonds=1)[bands.used]
        by_rating = rows.groupby(["band", "rating"]).sum().reset_index()
        by_band = {
            "band": bands.ends,
            "term": bands.terms,
            "bonds": np.bincount(bands.band[bands.used]),
            "yield": bands.averages(bonds.yields),
        }
        return {
            **super().tables(result, at),
            ".bands": pd.DataFrame(by_band),
            ".ratings": by_rating.assign(**{"yield": by_rating.pop("weighted") / by_rating["weight"]}),
        }
