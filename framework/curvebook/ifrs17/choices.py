"""The entity's choices, as the accounting needs them."""

from dataclasses import dataclass

from curvebook.actuarial.unwinding import Unwinding


@dataclass(frozen=True)
class AccountingChoices:
    oci_option: bool  # 88(b)
    ra_disaggregation: bool  # 81
    unwinding: Unwinding  # how a curve is rolled forward
    approach: int  # to the finance expense on incurred claims (CIA 220128 §12.2)


@dataclass(frozen=True)
class CoverageChoices(AccountingChoices):
    held: bool  # reinsurance, for which every sign is reversed
    participates: bool  # directly, so that every change is measured at current rates (B113)
    discounts_risk_adjustment: bool  # false for amounts that are released as they are listed
    discounts_claims: bool  # false where incurred claims are left undiscounted (59(b))
    discounts_coverage_units: bool
    current_share: float  # of premium experience: that which is revenue (B96(a), B124(d))
    varies_with_assets: bool  # B74(b)
    spreads_finance: bool  # at a level rate (B132), not at the locked-in ones (B131)
    expenses_acquisition: bool  # 59(a)
    significant_financing: bool  # 56
