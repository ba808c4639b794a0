"""What every method of risk adjustment for non-financial risk is given, and must give (CIA 220128 §7)."""

import datetime
from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import Curve
from curvebook.errors import Problem
from curvebook.rules.core.base import Inputs, Noted


@dataclass(frozen=True)
class ClaimsAtRisk:
    """Incurred claims by cell, or the claims and expenses of remaining coverage by group."""

    date: datetime.date
    cells: pd.DataFrame  # each has cash flows
    curve: Curve
    project: Callable[[], CashFlows]  # on demand, since the commonest method needs none

    @cached_property
    def flows(self) -> CashFlows:
        """Claims are positive, and so are recoveries."""
        return self.project()

    @cached_property
    def present_value(self) -> Floats:
        return self.flows.present_value(self.curve)


class RiskAdjustmentMethod(Noted):
    # If true, remaining coverage takes the rows of type risk_adjustment in its file, and not `rates`.
    reads_rows: ClassVar[bool] = False

    method: str

    @abstractmethod
    def rates(self, claims: ClaimsAtRisk, at: Inputs) -> Floats:
        """As a share of each cell's present value. It is released as the claims fall due."""

    def on_claims(self) -> Iterator[Problem]:
        """Keys that do not suit incurred claims."""
        return iter(())

    def on_coverage(self) -> Iterator[Problem]:
        return iter(())
