"""A curve as other rules see it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.curve import Curve
from curvebook.ruleset.values import Ref, reference_to

LAST_TERM_SHOWN = 100
Steps = dict[str, Callable[[Floats], Floats]]


@dataclass(frozen=True)
class BuiltCurve:
    curve: Curve
    risk_free: Curve | None = None
    steps: Steps = field(default_factory=dict)  # its build-up in the observable period
    facts: dict[str, Any] = field(default_factory=dict)  # what the data settled, for the draft
    nodes: tuple[float, ...] = ()  # where quotes fix the spot rate; a recipe has none
    observable_period: float = math.inf
    ultimate_rate: float | None = None
    liquidity: float | None = None  # 0 is liquid and 1 illiquid
    currency: str | None = None  # where it or one of its inputs states one
    real: bool = False
    coupons_a_year: int | None = None  # when it comes from par yields

    @classmethod
    def quoted(cls, curve: Curve, terms: tuple[float, ...], **others: Any) -> "BuiltCurve":
        """A bootstrap has a node at each coupon date, but is shown at its quoted terms."""
        return cls(replace(curve, terms=terms), nodes=curve.terms, **others)


CurveRef = Annotated[Ref[BuiltCurve], reference_to("curves")]
EarlierCurveRef = Annotated[Ref[BuiltCurve], reference_to("curves", earlier=True)]
