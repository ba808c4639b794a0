"""A risk adjustment in proportion to the present value."""

from collections.abc import Iterator
from typing import Literal

from curvebook.actuarial.arrays import Floats
from curvebook.errors import Problem
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.varying import VaryingLoad, by_cell
from curvebook.rules.liabilities.risk_adjustment.base import ClaimsAtRisk, RiskAdjustmentMethod


class PercentOfPv(RiskAdjustmentMethod):
    """A percentage of the present value of claims and expenses."""

    method: Literal["percent_of_pv"]
    rate: VaryingLoad
    """The percentage, such as 6%."""

    def on_coverage(self) -> Iterator[Problem]:
        yield from super().on_coverage()
        if not self.rate.is_single:
            yield self.written("rate").problem("must be one rate for remaining coverage.")

    def rates(self, claims: ClaimsAtRisk, at: Inputs) -> Floats:
        return by_cell(self.rate, claims.cells, at, claims.date)
