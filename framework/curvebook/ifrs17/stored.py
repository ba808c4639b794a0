"""What one close hands to the next. engine/store/close.py writes and reads it."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from curvebook.actuarial.curve import Curve
from curvebook.ifrs17.cells import Payments
from curvebook.ifrs17.claims import Position
from curvebook.ifrs17.coverage.state import CoverageState
from curvebook.ifrs17.development import Recorded
from curvebook.ifrs17.lines import Balance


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
    run_off: pd.DataFrame | None = None  # at an interim date: the year so far, by cell
    # What a table of the year to date said, so that the next period takes whatever has not been booked.
    paid_to_date: pd.DataFrame | None = None  # by cell
    written_to_date: pd.DataFrame | None = None  # by group, with acquisition cash flows
    analysis_to_date: pd.DataFrame | None = None  # of remaining coverage, by step
    coverage_curve: Curve | None = None  # for the next note's comparative rates

    @property
    def has_claims(self) -> bool:
        return bool(self.position and len(self.position.cells))

    @property
    def has_balance(self) -> bool:
        return self.has_claims or bool(self.coverage and self.coverage.is_live().any())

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
    opened_from: dict[str, Any] | None = None  # the date and checksum of that close, and if it was booked
    checksum: str = ""  # once it is written
    # The year to date of this year's and last year's earlier closes.
    earlier: dict[datetime.date, pd.DataFrame] = field(default_factory=dict)
    development: list[Recorded] = field(default_factory=list)
    reorganized: list[str] = field(default_factory=list)  # the changes of name that it already has
    # Not stored: what a reorganization has just added to each portfolio.
    transfers: dict[str, dict[Balance, float]] = field(default_factory=dict)

    def names(self) -> Iterator[str]:
        """Of its groups and segments."""
        for portfolio in self.portfolios.values():
            if portfolio.coverage:
                yield from portfolio.coverage.groups
            if portfolio.position:
                for key in ("group", "segment"):
                    yield from portfolio.position.cells[key].unique()
