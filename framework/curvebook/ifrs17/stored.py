"""What one close hands to the next. engine/store/close.py writes and reads it."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from curvebook.ifrs17.cells import Payments
from curvebook.ifrs17.claims import Position
from curvebook.ifrs17.coverage.state import CoverageState


@dataclass(frozen=True)
class ClaimsSoFar:
    """What is needed to measure the year again from its start (IFRS 17.B137)."""

    start: Position
    paid: Payments
    movements: pd.DataFrame  # by cell, as reported


@dataclass(frozen=True)
class StoredPortfolio:
    basis: dict[str, Any]  # currency, whether held, policy and recipe, to notice what has changed
    position: Position | None  # of incurred claims
    year_to_date: pd.DataFrame | None  # their movements by group
    coverage: CoverageState | None
    coverage_to_date: pd.DataFrame | None
    claims_so_far: ClaimsSoFar | None

    @property
    def has_claims(self) -> bool:
        return bool(self.position and len(self.position.cells))

    @property
    def has_coverage(self) -> bool:
        return bool(self.coverage and len(self.coverage.groups))


@dataclass(frozen=True)
class StoredClose:
    entity: str
    date: datetime.date
    year_start: datetime.date
    currency: str
    exchange_rates: dict[str, float]
    portfolios: dict[str, StoredPortfolio]
    year_to_date: pd.DataFrame | None  # by portfolio, in the reporting currency

    def names(self) -> Iterator[str]:
        """Of its groups and segments."""
        for portfolio in self.portfolios.values():
            if portfolio.coverage:
                yield from portfolio.coverage.groups
            if portfolio.position:
                for key in ("group", "segment"):
                    yield from portfolio.position.cells[key].unique()
