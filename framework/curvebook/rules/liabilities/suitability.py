"""Whether a curve suits the cash flows that it discounts."""

import numpy as np

from curvebook.actuarial.arrays import NIL
from curvebook.actuarial.cashflows import single_equivalent_rate
from curvebook.actuarial.dates import age_of_years
from curvebook.ifrs17.cells import origin_starts, years_open
from curvebook.ifrs17.claims import Position
from curvebook.message import Message
from curvebook.rules.core.base import Inputs
from curvebook.rules.liabilities.claims.measured import MeasuredClaims
from curvebook.rules.liabilities.claims.rule import IncurredClaims
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.product import Product
from curvebook.rules.settings.policy import Policy

Part = IncurredClaims | RemainingCoverage


def check_basis(part: Part, currency: str, policy: Policy, at: Inputs) -> None:
    curve, written = at(part.curve), part.written("curve")
    if curve.currency not in (None, currency):
        raise written.error(
            f"is in {curve.currency}, but the portfolio is in {currency}. Use a curve of the same currency."
        )
    if "undiscounted" in curve.facts:
        if policy.model.has_components:
            raise written.error("does not discount, which only the PAA allows (IFRS 17.59(b)).")
        return
    if curve.currency is None and currency != at.valuation.currency:
        at.find("currency_unstated", currency=currency, curve=part.curve)

    real = isinstance(part, RemainingCoverage) and part.real and not part.inflation
    if real and not curve.real:
        raise written.error(
            "is nominal, but the cash flows are real. Use a real curve, or add 'inflation' (IFRS 17.B74)."
        )
    if curve.real and not real:
        raise written.error(
            "is a real curve, but the cash flows include inflation. Use a nominal one (IFRS 17.B74)."
        )


def check_liquidity(part: Part, product: Product, explained: bool, at: Inputs) -> None:
    liability = "incurred_claims" if isinstance(part, IncurredClaims) else "remaining_coverage"
    explained = explained or bool(part.note or at.rules[str(part.curve)].note)
    if not explained and not product.expects(liability, at(part.curve).liquidity):
        category = Message(getattr(product, liability))
        at.find("liquidity_unusual", liability=Message(liability), category=category, curve=part.curve)


def check_asset_return(claims: MeasuredClaims, asset_return: float, at: Inputs) -> None:
    [rate] = single_equivalent_rate(claims.flows, claims.closing.curve)
    if rate > asset_return + 1e-12:
        at.find("above_asset_return", rate=rate, asset_return=asset_return)


def check_paid_within_a_year(claims: IncurredClaims, position: Position, at: Inputs) -> None:
    """A claim is incurred by the valuation date, and by the end of its accident year."""
    cells, flows = position.cells, position.flows
    years = origin_starts(cells, at.valuation.origin_shift)
    since = np.nan_to_num(age_of_years(years, position.date) - years_open(cells))
    late = flows.terms[flows.when] + np.maximum(since, 0)[flows.owner] > 1 + NIL
    if late.any():
        groups = cells["group"].iloc[flows.owner[late]].unique()
        at.find(
            "undiscounted_over_a_year", amount=flows.amount[late].sum(), groups=groups, curve=claims.curve
        )
