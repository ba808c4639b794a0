"""A zero-coupon curve fitted to the coupons and principal of a list of bonds."""

from typing import Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.nelson_siegel import Fit, fit_spots, refine
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.credit.bonds import BondsRef
from curvebook.rules.curves.base import CurveRule
from curvebook.rules.curves.interpolation import HUMPS, note_poor_fit


class FittedToBonds(CurveRule):
    """Least squares on price errors divided by duration, which is close to errors in yield."""

    guidance = "CIA 220128 §4.3.1"

    method: Literal["fitted_to_bonds"]
    bonds: BondsRef
    """The name of a list of bonds."""
    shape: Literal["nelson_siegel", "svensson"]
    """nelson_siegel or svensson."""

    def observable(self, at: Inputs) -> BuiltCurve:
        bonds = at(self.bonds)
        flows = bonds.flows

        def prices(fit: Fit) -> Floats:
            values: Floats = (flows.amounts * np.exp(-fit.force(flows.terms) * flows.terms)).sum(axis=1)
            return values

        start = fit_spots(bonds.durations, flows.annual(bonds.yields), HUMPS[self.shape])
        fit = refine(start, lambda fit: 1e4 * (prices(fit) / bonds.dirty_prices - 1) / bonds.durations)
        fitted = flows.yields(prices(fit))
        error = note_poor_fit(fitted - bonds.yields, at)
        table = pd.DataFrame({"line": bonds.rows.table.lines, "yield": bonds.yields, "fitted_yield": fitted})
        facts = {"fit": fit, "error": error, "yields": table}
        return BuiltCurve(fit.curve(float(flows.terms.max()), ()), facts=facts)

    def tables(self, result: BuiltCurve, at: Inputs) -> dict[str, pd.DataFrame]:
        return {**super().tables(result, at), ".fit": result.facts["yields"]}
