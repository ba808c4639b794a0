"""The reconciliations from opening to closing: for each line, the sum in each column."""

from curvebook.ifrs17 import lic, lrc
from curvebook.ifrs17.lines import NOTHING, Balance, Line, Sum
from curvebook.ifrs17.statements import (
    ADOPTION,
    CAUSES,
    CLAIMS_EXCHANGE,
    CLAIMS_EXCHANGE_RA,
    COVERAGE_EXCHANGE,
    EXCHANGE_ON,
    LIABILITY,
    ON_METHOD,
    PARTS_OF_OPENING,
    SERVICE_EXPENSE_RA,
    TRANSFER,
)

Layout = dict[str, tuple[Sum, ...]]
_ = NOTHING


def _split(whole: Sum, part: Sum) -> tuple[Sum, Sum]:
    return whole - part, part


# IFRS 17.100(c): present value and risk adjustment
CLAIMS: Layout = {
    "opening": (lic.PV.opening, lic.RA.opening),
    "incurred_claims": _split(lic.CURRENT_SERVICE, lic.CURRENT_SERVICE_RA),
    "past_service": _split(
        lic.SERVICE_EXPENSE - lic.CURRENT_SERVICE, SERVICE_EXPENSE_RA - lic.CURRENT_SERVICE_RA
    ),
    "finance_expense": _split(lic.FINANCE, lic.RA_FINANCE),
    "payments": (-lic.PAYMENTS, _),
    "exchange_differences": _split(CLAIMS_EXCHANGE, CLAIMS_EXCHANGE_RA),
    "closing": (lic.PV.closing, lic.RA.closing),
}
_INCURRED, _INCURRED_RA = CLAIMS["incurred_claims"]
_FINANCE, _FINANCE_RA = CLAIMS["finance_expense"]
_EXCHANGE, _EXCHANGE_RA = CLAIMS["exchange_differences"]

# IFRS 17.100: remaining coverage, its loss component, and the two columns of claims
COVERAGE: Layout = {
    "opening": (*_split(lrc.LRC.opening, lrc.LOSS_COMPONENT.opening), *CLAIMS["opening"]),
    "revenue": (-lrc.REVENUE, _, _, _),
    "incurred_claims": (_, -lrc.LOSS_RELEASE, _INCURRED + lrc.CLAIMS_PAID, _INCURRED_RA),
    "acquisition_expense": (lrc.ACQUISITION_AMORTISED, _, _, _),
    "past_service": (_, _, *CLAIMS["past_service"]),
    "losses": (_, lrc.LOSS, _, _),
    "non_performance": (lrc.NON_PERFORMANCE, _, _, _),
    "investment_components": (-lrc.INVESTMENT_PAID, _, lrc.INVESTMENT_PAID, _),
    "finance_expense": (*_split(lrc.FINANCE_PL + lrc.FINANCE_OCI, lrc.LOSS_FINANCE), _FINANCE, _FINANCE_RA),
    "premiums": (lrc.PREMIUMS, _, _, _),
    "acquisition_paid": (-lrc.ACQUISITION_PAID, _, _, _),
    "payments": (_, _, -lic.PAYMENTS - lrc.CLAIMS_PAID - lrc.INVESTMENT_PAID, _),
    "exchange_differences": (
        *_split(COVERAGE_EXCHANGE, EXCHANGE_ON[lrc.LOSS_COMPONENT]),
        _EXCHANGE,
        _EXCHANGE_RA,
    ),
    "closing": (*_split(lrc.LRC.closing, lrc.LOSS_COMPONENT.closing), *CLAIMS["closing"]),
}

# IFRS 17.101: present value, risk adjustment and CSM
BY_COMPONENT: Layout = {
    "opening": (lrc.PV.opening + lic.PV.opening, lrc.RA.opening + lic.RA.opening, lrc.CSM.opening),
    "csm_release": (_, _, -lrc.CSM_RELEASE),
    "ra_release": (_, _INCURRED_RA - lrc.RA_RELEASE, _),
    "experience": (_INCURRED + lrc.CLAIMS_PAID - lrc.EXPECTED_CLAIMS - lrc.PREMIUM_EXPERIENCE, _, _),
    "new_contracts": (lrc.NEW_PV, lrc.NEW_RA, lrc.NEW_CSM),
    "estimates_adjusting_csm": (
        lrc.CHANGE_PV - lrc.LOSS_PV,
        lrc.CHANGE_RA - lrc.LOSS_RA,
        lrc.CHANGE_CSM - lrc.RECOVERY_CSM,
    ),
    "losses": (lrc.LOSS_PV, lrc.LOSS_RA, _),
    "loss_recovery": (_, _, lrc.RECOVERY_CSM),
    "past_service": (*CLAIMS["past_service"], _),
    "non_performance": (lrc.NON_PERFORMANCE, _, _),
    "finance_expense": (lrc.INTEREST_PV + _FINANCE, lrc.INTEREST_RA + _FINANCE_RA, lrc.INTEREST_CSM),
    "cash_flows": (lrc.NET_RECEIPTS - lic.PAYMENTS, _, _),
    "exchange_differences": (
        _EXCHANGE + COVERAGE_EXCHANGE - EXCHANGE_ON[lrc.RA] - EXCHANGE_ON[lrc.CSM],
        _EXCHANGE_RA + EXCHANGE_ON[lrc.RA],
        EXCHANGE_ON[lrc.CSM],
    ),
    "closing": (lrc.PV.closing + lic.PV.closing, lrc.RA.closing + lic.RA.closing, lrc.CSM.closing),
}


def change_in(opening: Sum, changes: dict[Balance, Line]) -> Sum:
    parts = (
        changes[each] * times for line, times in opening.terms.items() for each in PARTS_OF_OPENING[line]
    )
    return sum(parts, NOTHING)


def with_adoption(layout: Layout) -> Layout:
    adoption = tuple(change_in(each, ADOPTION) for each in layout["opening"])
    return {"opening": layout["opening"], "adoption": adoption} | layout


# Each cause is on the curve recipes of the period before, and the change of recipe comes last.
BRIDGE: dict[str, Sum] = {
    "opening": LIABILITY.opening,
    "adoption": change_in(LIABILITY.opening, ADOPTION),
    "transfers": change_in(LIABILITY.opening, TRANSFER),
    **{name: cause - ON_METHOD[name] for name, cause in CAUSES.items()},
    "methodology": sum(ON_METHOD.values(), NOTHING),
    "closing": LIABILITY.closing,
}

# IFRS 17.106, for portfolios measured by component. What runs off a loss component is not revenue (B124).
REVENUE: dict[str, Sum] = {
    "expected_claims": lrc.EXPECTED_CLAIMS - lrc.LOSS_RELEASE + lrc.LOSS_RELEASE_RA,
    "ra_release": lrc.RA_RELEASE - lrc.LOSS_RELEASE_RA,
    "csm_release": lrc.CSM_RELEASE,
    "premium_experience": lrc.PREMIUM_EXPERIENCE,
    "acquisition_recovery": lrc.ACQUISITION_AMORTISED,
}

# IFRS 17.107 and 108(b): profitable groups, and onerous ones
_NEW = ("claims_and_expenses", "acquisition", "premiums", "risk_adjustment", "csm")
NEW_BUSINESS: Layout = {
    name: _split(whole, onerous) for name, (whole, onerous) in zip(_NEW, lrc.ONEROUS.items(), strict=True)
}
NEW_BUSINESS["loss"] = (_, sum(lrc.ONEROUS.values(), _))
