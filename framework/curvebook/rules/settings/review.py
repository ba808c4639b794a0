"""A file's statement of how recently it was checked against its sources."""

from curvebook.rules.core.base import Noted
from curvebook.rules.core.fields import Date


class Review(Noted):
    to: Date
    """The date to which the file was reviewed."""
    next_update: Date
    """When its sources next change. A later valuation gets a finding."""
