"""The choice not to discount."""

from collections.abc import Iterator
from typing import Literal

from curvebook.actuarial.curve import NO_DISCOUNT
from curvebook.errors import Problem
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.curves.base import CurveRule


class Undiscounted(CurveRule):
    """For a PAA portfolio whose claims are paid within a year of being incurred."""

    guidance = "IFRS 17.59(b)"

    method: Literal["undiscounted"]

    def conflicts(self) -> Iterator[Problem]:
        return self.unused(["observable_period", "ultimate_rate", "interpolation"], "without discounting")

    def observable(self, at: Inputs) -> BuiltCurve:
        return BuiltCurve(NO_DISCOUNT, facts={"undiscounted": True})
