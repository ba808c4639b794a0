"""What a portfolio's evaluation gives, in its own currency. Reinsurance held is negative."""

from dataclasses import dataclass
from typing import Annotated, Any

import pandas as pd

from curvebook.actuarial.cashflows import CashFlows
from curvebook.ifrs17.coverage.history import History
from curvebook.ifrs17.stored import StoredPortfolio
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.liabilities.claims.measure import Measured
from curvebook.ruleset.values import Ref, reference_to


@dataclass(frozen=True)
class Measurement:
    by_group: pd.DataFrame  # ends with the total
    year_to_date: pd.DataFrame | None  # by group
    flows: CashFlows  # of all groups as one
    curve: BuiltCurve


@dataclass(frozen=True)
class Claims(Measurement):
    measured: Measured


@dataclass(frozen=True)
class Coverage(Measurement):
    history: History


@dataclass(frozen=True)
class Liability:
    currency: str
    held: bool
    is_gma: bool
    basis: dict[str, Any]
    claims: Claims | None
    coverage: Coverage | None

    @property
    def parts(self) -> list[Measurement]:
        return [part for part in (self.claims, self.coverage) if part]

    def to_store(self) -> StoredPortfolio:
        claims, coverage = self.claims, self.coverage
        return StoredPortfolio(
            self.basis,
            claims.measured.closing.outstanding() if claims else None,
            claims.year_to_date if claims else None,
            coverage.history.closing if coverage else None,
            coverage.year_to_date if coverage else None,
            claims.measured.so_far if claims else None,
        )


PortfolioRef = Annotated[Ref[Liability], reference_to("portfolios")]
