"""The user's general ledger codes."""

from curvebook.rules.core.fields import Words
from curvebook.ruleset.model import Model


class Accounts(Model):
    """A portfolio of reinsurance held uses the keys that start with reinsurance_."""

    incurred_claims: Words | None = None
    insurance_service_expense: Words | None = None
    insurance_finance_expense: Words | None = None
    insurance_finance_oci: Words | None = None
    reinsurance_incurred_claims: Words | None = None
    reinsurance_recoveries: Words | None = None
    reinsurance_finance_expense: Words | None = None
    reinsurance_finance_oci: Words | None = None
    remaining_coverage: Words | None = None
    insurance_revenue: Words | None = None
    reinsurance_remaining_coverage: Words | None = None
    reinsurance_premiums: Words | None = None
    exchange_differences: Words | None = None
    cash: Words | None = None
    incurred_claims_ra: Words | None = None
    """This and the next seven keep a part of a liability apart. The rest stays in its main account."""
    remaining_coverage_ra: Words | None = None
    csm: Words | None = None
    loss_component: Words | None = None
    reinsurance_incurred_claims_ra: Words | None = None
    reinsurance_remaining_coverage_ra: Words | None = None
    reinsurance_csm: Words | None = None
    reinsurance_loss_recovery: Words | None = None
    retained_earnings: Words | None = None
    """Takes a difference from the reported opening balances."""
    accumulated_oci: Words | None = None
    transfers: Words | None = None
    """Clears a balance that moves between portfolios."""

    def codes(self) -> dict[str, str]:
        return {name: str(code) for name, code in self if code is not None}
