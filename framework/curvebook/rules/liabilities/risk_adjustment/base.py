"""What every method of risk adjustment for non-financial risk is given, and must give (CIA 220128 §7)."""

import datetime
from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar, Literal, Protocol, Self

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Mask, shares
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import Curve
from curvebook.actuarial.outcomes import Distribution, Fitted, Outcomes, Simulated
from curvebook.errors import Problem
from curvebook.rules.core.base import Inputs, Need, Noted
from curvebook.rules.core.varying import by_cell
from curvebook.rules.liabilities.risk_adjustment.variation import Mack, Simulations, Variation
from curvebook.ruleset.nodes import Node
from curvebook.ruleset.scalars import read_share
from curvebook.ruleset.values import Value, figure


@dataclass(frozen=True)
class ClaimsAtRisk:
    """Incurred claims by cell, or the claims and expenses of remaining coverage by group."""

    date: datetime.date
    cells: pd.DataFrame  # each has cash flows
    curve: Curve
    project: Callable[[], CashFlows]  # on demand, since the commonest method needs none
    kind: Literal["incurred", "unexpired", "projected"] = "incurred"  # the onerous test has the second

    @classmethod
    def of(
        cls, day: datetime.date, cells: pd.DataFrame, flows: CashFlows, curve: Curve, sign: float = 1
    ) -> Self:
        """Of the cells that have cash flows."""
        live = flows.has_payments()

        def project() -> CashFlows:
            return flows.scaled(np.full(len(cells), sign)).regrouped(np.cumsum(live) - 1, int(live.sum()))

        return cls(day, cells if live.all() else cells[live], curve, project)

    @property
    def of_cover(self) -> bool:
        return self.kind == "projected"

    @cached_property
    def flows(self) -> CashFlows:
        """Claims are positive, and so are recoveries."""
        return self.project()

    @cached_property
    def present_value(self) -> Floats:
        return self.flows.present_value(self.curve)


@dataclass(frozen=True)
class Risk:
    """Claims that vary as one: a line, or a whole portfolio."""

    line: str  # empty for the whole
    cells: Mask
    mean: float
    outcomes: Outcomes


class AtRisk(Protocol):
    """A portfolio's incurred claims or its projected cover, as another rule's risk adjustment sees them."""

    @property
    def method(self) -> "RiskAdjustmentMethod": ...

    @property
    def at(self) -> Inputs: ...

    def needs(self, day: datetime.date) -> Iterator[Need]: ...

    def claims(self, day: datetime.date) -> ClaimsAtRisk: ...


def _read_level(node: Node) -> float:
    if not 0 < (level := read_share(node)) < 1:
        raise node.error(f"is {node}; it must be above 0% and below 100%.")
    return level


Level = Annotated[Value[float], figure(_read_level)]
METHODS: dict[str, type["RiskAdjustmentMethod"]] = {}  # of those that need no other portfolio


class RiskAdjustmentMethod(Noted):
    # If true, remaining coverage takes the rows of type risk_adjustment in its file, and not `rates`.
    reads_rows: ClassVar[bool] = False
    needs_underlying: ClassVar[bool] = False

    method: str
    distribution: Distribution | None = None
    """Of the present value: normal, lognormal or gamma. With `variation`, it gives the confidence level."""
    variation: Variation | None = None
    """The standard deviation over the mean, such as 20%."""
    simulations: Simulations | None = None
    """A file of simulated outcomes, in place of those two."""
    confidence_level: Level | None = None
    """One that was found elsewhere."""

    def conflicts(self) -> Iterator[Problem]:
        if self.simulations:
            yield from self.unused(["distribution", "variation"], "with simulations")
        elif len(given := self.given("distribution", "variation")) == 1:
            [other] = {"distribution", "variation"} - set(given)
            yield self.written().problem(
                f"needs the key '{other}' to go with '{given[0]}'. {self.meaning(other)}"
            )
        if self.simulations or self.variation:
            yield from self.unused(["confidence_level"], "where the level is calculated")

    @property
    def is_amount(self) -> bool:
        """Whether it is stated for the incurred claims as a whole, and so cannot serve other claims."""
        return self.reads_rows

    @property
    def is_discounted(self) -> bool:
        """Whether what remaining coverage will release is valued like a cash flow."""
        return True

    def needs(self, day: datetime.date, at: Inputs, of_cover: bool = False) -> Iterator[Need]:
        """Beyond what its keys name."""
        return iter(())

    @abstractmethod
    def rates(self, claims: ClaimsAtRisk, at: Inputs) -> Floats:
        """As a share of each cell's present value. It is released as the claims fall due."""

    def workings(self, claims: ClaimsAtRisk, at: Inputs) -> pd.DataFrame | None:
        """A table that leads to its amount, where that takes more than a multiplication."""
        return None

    def risks(self, claims: ClaimsAtRisk, at: Inputs) -> list[Risk] | None:
        """By line where the variation is. None if the ruleset gives none."""
        if not (self.variation or self.simulations):
            return None
        names = claims.cells["segment"].to_numpy() if self._is_by_line else np.full(len(claims.cells), "")
        parts = ((line, names == line) for line in dict.fromkeys(names.tolist()))
        return [
            Risk(line, cells, abs(claims.present_value[cells].sum()), self._outcomes(claims, cells, line, at))
            for line, cells in parts
        ]

    def _outcomes(self, claims: ClaimsAtRisk, cells: Mask, line: str, at: Inputs) -> Outcomes:
        if self.simulations:
            segments = [name for name in claims.cells["segment"].unique() if name]
            return Simulated(self.simulations.amounts(segments, claims.date, at))
        assert self.distribution
        assert self.variation
        if isinstance(self.variation, Mack):
            return Fitted(self.distribution, self.variation.variation(line, claims.date, at))
        # The origin years of one line move together.
        stated, sizes = (
            by_cell(self.variation, claims.cells[cells], at, claims.date),
            np.abs(claims.present_value[cells]),
        )
        return Fitted(self.distribution, float(stated @ shares(np.zeros(len(sizes), np.intp), sizes)))

    def on_claims(self) -> Iterator[Problem]:
        """Keys that do not suit incurred claims."""
        return iter(())

    def on_coverage(self) -> Iterator[Problem]:
        if self._is_by_line:
            yield self.written("variation").problem(
                "must be one figure for projected cover, which is by group."
            )

    @property
    def _is_by_line(self) -> bool:
        variation = self.variation
        return bool(
            variation.segment_column if isinstance(variation, Mack) else variation and not variation.is_single
        )
