"""A payment pattern from development factors fitted by the chainladder package."""

import warnings
from typing import Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.patterns import from_development_factors
from curvebook.errors import some
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.fields import Positive
from curvebook.rules.patterns.base import BuiltPattern
from curvebook.rules.patterns.from_triangle import FromTriangle


class ChainLadder(FromTriangle):
    """Needs the `reserving` extra."""

    method: Literal["chainladder"]
    tail: Positive
    """The factor from the last age to ultimate; 1 for none."""

    def evaluate(self, at: Inputs) -> BuiltPattern:
        triangle = self.read_paid(at, ultimates=False)
        paid = triangle.paid
        if triangle.months != 12 or min(paid.shape) < 2:
            raise self.written("triangle").error("needs two or more origin years and ages, at yearly steps.")
        # chainladder reads a zero as missing, and a factor with no data as 1.
        amounts = np.nan_to_num(paid.to_numpy()) != 0
        if (empty := ~(amounts[:, :-1] & amounts[:, 1:]).any(axis=0)).any():
            raise self.written("triangle").error(
                "has no paid claims to develop from "
                f"{some(paid.columns[:-1][empty])} months. Select a pattern."
            )
        if zeros := int((~amounts[:, :-1] & amounts[:, 1:] & paid.notna().to_numpy()[:, :-1]).sum()):
            at.find("steps_from_zero", count=zeros)

        factors = self._fitted(paid, at)
        if (bad := ~(np.isfinite(factors) & (factors > 0))).any():
            raise self.written("triangle").error(
                f"gives no positive development factor from {some(paid.columns[:-1][bad])} months, because "
                "its paid amounts change sign. Select a pattern."
            )
        pattern, tail = self.completed(from_development_factors(factors, at(self.tail)), 12, at)
        workings = {"development_factor": np.append(factors, at(self.tail))}
        return BuiltPattern(pattern, workings, tail, tuple(paid.index))

    def _fitted(self, paid: pd.DataFrame, at: Inputs) -> Floats:
        cells = paid.reset_index().melt("origin", var_name="age", value_name="paid").dropna()
        cells["year"] = cells["origin"] + cells["age"].astype(int) // 12 - 1
        cells = cells.astype({"origin": str, "year": str})
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            try:
                import chainladder
            except ImportError:
                raise self.written("method").error(
                    "is chainladder, which is not installed. Install Curvebook with its 'reserving' extra."
                ) from None
            latest = self.origin_years_averaged(at) or -1
            try:
                data = chainladder.Triangle(
                    cells, origin="origin", development="year", columns=["paid"], cumulative=True
                )
                fitted = chainladder.Development(n_periods=latest, average=self.average).fit(data)
                factors: Floats = np.asarray(fitted.ldf_.set_backend("numpy").values, dtype=np.float64)
                return factors.ravel()[: paid.shape[1] - 1].reshape(paid.shape[1] - 1)
            except (ValueError, IndexError, ZeroDivisionError) as error:
                raise self.written("triangle").error(f"could not be fitted by chainladder: {error}") from None
