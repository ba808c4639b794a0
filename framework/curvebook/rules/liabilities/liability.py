"""What a portfolio's evaluation gives, in its own currency. Reinsurance held is negative."""

from dataclasses import dataclass
from typing import Annotated, Any

from curvebook.ifrs17.coverage.model import MeasurementModel
from curvebook.ifrs17.stored import StoredPortfolio
from curvebook.rules.liabilities.claims.measured import MeasuredClaims
from curvebook.rules.liabilities.coverage.estimates import claims_at_risk
from curvebook.rules.liabilities.coverage.measured import MeasuredCoverage
from curvebook.rules.liabilities.risk_adjustment.base import ClaimsAtRisk
from curvebook.rules.liabilities.unearned.measure import MeasuredUnearned
from curvebook.ruleset.values import Ref, reference_to

Measured = MeasuredClaims | MeasuredCoverage | MeasuredUnearned


@dataclass(frozen=True)
class Liability:
    currency: str
    held: bool
    model: MeasurementModel
    basis: dict[str, Any]
    claims: MeasuredClaims | None
    coverage: MeasuredCoverage | MeasuredUnearned | None

    @property
    def parts(self) -> list[Measured]:
        return [part for part in (self.claims, self.coverage) if part]

    def at_risk(self, of_cover: bool) -> ClaimsAtRisk:
        if of_cover:
            assert self.coverage is not None
            state, curve = self.coverage.closing, self.coverage.curve.curve
            return claims_at_risk(state.projection, state.groups, self.held, state.date, state.date, curve)
        assert self.claims is not None
        closing = self.claims.closing
        return ClaimsAtRisk.of(
            closing.date, closing.cells, closing.flows, closing.curve, -1 if self.held else 1
        )

    def to_store(self, is_interim: bool) -> StoredPortfolio:
        claims, coverage = self.claims, self.coverage
        return StoredPortfolio(
            self.basis,
            claims.closing.outstanding() if claims else None,
            claims.year_to_date if claims else None,
            coverage.closing if coverage else None,
            coverage.year_to_date if coverage else None,
            claims.so_far if claims else None,
            claims.run_off_to_date if claims and is_interim else None,
            claims.paid_to_date if claims and is_interim else None,
            coverage.written_to_date if isinstance(coverage, MeasuredUnearned) and is_interim else None,
            coverage.analysis_to_date if isinstance(coverage, MeasuredCoverage) and is_interim else None,
            coverage.curve.curve if coverage else None,
        )


PortfolioRef = Annotated[Ref[Liability], reference_to("portfolios")]
