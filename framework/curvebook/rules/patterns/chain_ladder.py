"""A payment pattern from development factors fitted by the chainladder package."""

from typing import Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Mask
from curvebook.actuarial.patterns import from_development_factors
from curvebook.errors import some
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.chainladder import quiet_chainladder
from curvebook.rules.core.fields import Positive
from curvebook.rules.patterns.base import BuiltPattern
from curvebook.rules.patterns.from_triangle import FromTriangle


class ChainLadder(FromTriangle):
    """Needs the `reserving` extra."""

    method: Literal["chainladder"]
    tail: Positive
    """The factor from the last age to ultimate; 1 for none."""

    def evaluate(self, at: Inputs) -> BuiltPattern:
        triangle = self.triangle.read_paid(at, at.date, ultimates=False)
        paid = triangle.paid
        if min(paid.shape) < 2:
            raise self.written("triangle").error("needs two or more origin years and ages.")
        before, after = paid.to_numpy()[:, :-1], paid.to_numpy()[:, 1:]
        used = ~np.isnan(before) & ~np.isnan(after)
        if latest := self.origin_years_averaged(at):
            used &= np.cumsum(used[::-1], axis=0)[::-1] <= latest
        if zeros := int((used & (before == 0) & (after != 0)).sum()):
            at.find("steps_from_zero", count=zeros)
        # chainladder reads a zero as missing, and a factor with no data as 1.
        used &= (before != 0) & (after != 0)
        if (empty := ~used.any(axis=0)).any():
            raise self.written("triangle").error(
                "has no paid claims to develop from "
                f"{some(paid.columns[:-1][empty])} months. Select a pattern."
            )

        factors = self._fitted(before, after, used)
        if (bad := ~(np.isfinite(factors) & (factors > 0))).any():
            raise self.written("triangle").error(
                f"gives no positive development factor from {some(paid.columns[:-1][bad])} months, because "
                "its paid amounts change sign. Select a pattern."
            )
        shares = from_development_factors(factors, at(self.tail))
        pattern, tail = self.completed(shares, triangle.months, at, int(paid.columns[0]))
        workings = {"development_factor": np.append(factors, at(self.tail))}
        return BuiltPattern(pattern, workings, tail, tuple(paid.index), triangle)

    def _fitted(self, before: Floats, after: Floats, used: Mask) -> Floats:
        """Each step is a triangle of two ages, since chainladder needs origin years without gaps."""
        origin, step = np.nonzero(used)
        first = pd.DataFrame(
            {"step": step, "origin": 2000 + origin, "year": 2000 + origin, "paid": before[used]}
        )
        # The latest origin year of a triangle has its first age only.
        newest = pd.DataFrame(
            {"step": np.unique(step), "origin": 2000 + len(used), "year": 2000 + len(used), "paid": 1.0}
        )
        cells = pd.concat([first, first.assign(year=first["year"] + 1, paid=after[used]), newest])
        cells = cells.astype({"origin": str, "year": str})
        absent = "is chainladder, which is not installed."
        with quiet_chainladder(self.written("method"), absent) as chainladder:
            try:
                data = chainladder.Triangle(
                    cells,
                    origin="origin",
                    development="year",
                    index=["step"],
                    columns=["paid"],
                    cumulative=True,
                )
                fitted = chainladder.Development(average=self.average).fit(data)
                factors: Floats = np.asarray(fitted.ldf_.set_backend("numpy").values, dtype=np.float64)
                return factors[:, 0, 0, 0].take(np.argsort(fitted.ldf_.index["step"].to_numpy(int)))
            except (ValueError, IndexError, ZeroDivisionError) as error:
                raise self.written("triangle").error(f"could not be fitted by chainladder: {error}") from None
