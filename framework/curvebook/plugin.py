"""What a package needs to add a curve or pattern method. See docs/reference/architecture.md."""

from curvebook.actuarial.curve import Curve
from curvebook.actuarial.patterns import Pattern
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve, CurveRef
from curvebook.rules.core.fields import Number, Rate, RateByTerm, Share
from curvebook.rules.curves.base import CurveRule
from curvebook.rules.patterns.base import BuiltPattern, PatternRule

__all__ = [
    "BuiltCurve",
    "BuiltPattern",
    "Curve",
    "CurveRef",
    "CurveRule",
    "Inputs",
    "Number",
    "Pattern",
    "PatternRule",
    "Rate",
    "RateByTerm",
    "Share",
]
