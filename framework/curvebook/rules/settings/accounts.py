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

    def codes(self) -> dict[str, str]:
        return {name: str(code) for name, code in self if code is not None}
