"""A finding that the actuary has looked at, and the reason why it can stand."""

from curvebook.rules.core.fields import Date, Words
from curvebook.ruleset.model import Model


class Acceptance(Model):
    """Under `accept`, by the finding's code: a reason, or a mapping with `reason`."""

    shorthand = "reason"

    reason: Words
    """Why it can stand, printed beside the finding."""
    rules: list[Words] | None = None
    """Only for these rules, such as [portfolios.auto]."""
    until: Date | None = None
    """The last valuation date for which it holds."""
