"""A payment pattern from the ratios of paid to selected ultimate claims."""

from typing import Literal

import numpy as np

from curvebook.errors import some
from curvebook.rules.core.base import Inputs
from curvebook.rules.patterns.base import BuiltPattern
from curvebook.rules.patterns.from_triangle import FromTriangle


class PaidToUltimate(FromTriangle):
    """The average ratio at each age. Each origin year's ultimate is the one on its latest row."""

    method: Literal["paid_to_ultimate"]

    def evaluate(self, at: Inputs) -> BuiltPattern:
        triangle = self.triangle.read_paid(at, at.date, ultimates=True)
        assert triangle.ultimate is not None
        paid, ultimate = triangle.paid.to_numpy(), triangle.ultimate.to_numpy()[:, None]
        years, ages = triangle.paid.index, triangle.paid.columns
        has_claims = np.nan_to_num(paid).any(axis=1, keepdims=True) | (ultimate != 0)
        if (unusable := (has_claims & (ultimate <= 0))[:, 0]).any():
            raise self.written("triangle").error(
                f"has an ultimate of zero or less for origin year {some(years[unusable])}, so its ratios "
                "have no meaning. Correct it, or choose other years with 'where'."
            )

        used = ~np.isnan(paid) & has_claims
        if latest := self.origin_years_averaged(at):
            used &= np.cumsum(used[::-1], axis=0)[::-1] <= latest
        if (empty := ~used.any(axis=0)).any():
            raise self.written("triangle").error(
                f"has no origin year with claims at {some(ages[empty])} months. "
                "Choose the years that have claims with 'where', or select a pattern."
            )
        weights = used * (ultimate if self.average == "volume" else 1.0)
        ratios = np.where(used, paid, 0) / np.where(has_claims, ultimate, 1)
        pattern, tail = self.completed(
            (weights * ratios).sum(axis=0) / weights.sum(axis=0), triangle.months, at, int(ages[0])
        )
        return BuiltPattern(
            pattern, {"origin_years": used.sum(axis=0)}, tail, tuple(years[used.any(axis=1)]), triangle
        )
