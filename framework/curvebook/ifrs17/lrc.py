"""The lines of the liability for remaining coverage. Each measurement model says which it has."""

from functools import partial

from curvebook.ifrs17.lines import Account, Lines

LINES = Lines("lrc")
_balance, _movement = LINES.balance, LINES.add
_carried = partial(LINES.balance, in_totals=False)

LRC = _balance("lrc")
PV = _balance("pv", "the projected cash flows discounted on the current curve", "40")
RA = _balance("ra")
CSM = _balance("csm")
LOSS_COMPONENT = _balance("loss_component")
AOCI = _balance(
    "aoci", "the current value of the cash flows less the value allocated to profit or loss", "B130"
)
OUTGO_PV = _carried("outgo", "the claims and expenses within the present value")
AOCI_ON_RISK = _carried("aoci_on_risk", "the part of {closing_aoci} that is on the risk adjustment")
ACQUISITION = _carried("acquisition", "the acquisition cash flows deferred, less amortisation")
UNEARNED = _carried("unearned", "the premiums for the whole cover, with any interest, less revenue")
DEFAULT_SHARE = _carried("non_performance", "the share of recoveries not expected to be collected")
ACQUISITION_PAYABLE = _carried(
    "acquisition_payable",
    "the acquisition cash flows expensed as incurred but not yet paid",
    "59(a)",
    opens_at=0,
)
# With no share on record, a recovery that falls short of today's share catches up.
RECOVERY_SHARE = _carried("recovery_share", "the share of underlying losses recovered", opens_at=0)
RECEIVABLE = _carried("receivable", "the premiums written but not yet received", opens_at=0)
FAIR_VALUE = _carried("fair_value", "the fair value of the underlying items", "111", opens_at=0)

# Profit or loss and OCI
REVENUE = _movement(
    "revenue",
    "each premium or change in premium × the share of its cover provided in the period",
    "B126",
    account=Account.REVENUE,
)
SERVICE_EXPENSE = _movement("service_expense", account=Account.SERVICE)
FINANCE_PL = _movement(
    "finance_pl",
    "interest on the balance at the locked-in rates, where financing is significant",
    "56",
    account=Account.FINANCE,
)
FINANCE_OCI = _movement("finance_oci", account=Account.OCI)
PROFIT = _movement("profit", in_totals=False)
ACQUISITION_AMORTISED = _movement(
    "acquisition_amortised", "the acquisition cash flows charged for the period's cover", "59(a) and B125"
)
WRITTEN = _movement("written", "the premiums written in the period", in_totals=False)

_cash = partial(_movement, account=Account.CASH)
PREMIUMS = _cash("premiums", "the premiums received in the period")
ACQUISITION_PAID = _cash("acquisition_paid", "the acquisition cash flows paid in the period")
INVESTMENT_PAID = _cash("investment_paid", "the investment components paid in the period")
CLAIMS_PAID = _cash("claims_paid", "the claims and expenses paid as incurred in the period")

# The loss component, or for reinsurance held the loss-recovery component
LOSS = _movement("loss", "the rise in the loss component other than by run-off", "48, 50 and 57")
LOSS_FINANCE = _movement("loss_finance", "the loss component's share of the finance expense", "51(c)")
LOSS_RELEASE = _movement("loss_release", "the part of the loss component run off in the period", "50 to 52")
NON_PERFORMANCE = _movement(
    "non_performance", "the effect of a change in the reinsurer's risk of default", "67"
)

# By component (IFRS 17.101 and 104)
NEW_PV = _movement("new_pv", "the cash flows of new contracts, on the curve of their issue", "32")
NEW_RA = _movement("new_ra", "the risk adjustment of new contracts at their issue", "37")
NEW_CSM = _movement(
    "new_csm",
    "the net inflow of new contracts less their risk adjustment, netted within the group; "
    "for reinsurance held, with the losses recovered on recognition",
    "38, 44(a) and 65",
)
CHANGE_PV = _movement("change_pv", "changes in estimates for future service, at the locked-in rates", "B96")
CHANGE_RA = _movement("change_ra", "the change in the risk adjustment for future service", "B96(d)")
CHANGE_CSM = _movement("change_csm")
INTEREST_PV = _movement(
    "interest_pv", "the effect of time and of financial assumptions on the cash flows", "87"
)
INTEREST_RA = _movement(
    "interest_ra", "the finance expense on the risk adjustment, where disaggregated", "81"
)
INTEREST_CSM = _movement("interest_csm", "the CSM accreted at the locked-in rates", "44(b)")
CSM_RELEASE = _movement(
    "csm_release", "the CSM × coverage units provided ÷ those provided and remaining", "B119"
)
RA_RELEASE = _movement("ra_release", "the risk adjustment for the risk that expired", "B124(b)")

_later = partial(_movement, since=2)
EXPECTED_CLAIMS = _later(
    "expected_claims", "the claims and expenses that were expected in the period", "B124(a)"
)
PREMIUM_EXPERIENCE = _later(
    "premium_experience",
    "premiums received less those expected, where they relate to current service",
    "B124(d)",
)
LOSS_PV = _later("loss_pv", "the part of {change_pv} that does not adjust the CSM", "44(c) and 66(c)")
LOSS_RA = _later("loss_ra", "the part of {change_ra} that does not adjust the CSM", "44(c) and 66(c)")
RECOVERY_CSM = _later(
    "recovery_csm",
    "the share of losses on contracts recognized after the treaty, and reversals that are not changes "
    "in its cash flows",
    "66(ba) and (bb)",
)
RATE_CHANGE = _later(
    "rate_change",
    "the change in the current less locked-in value of the cash flows, and changes for financial risk",
    "87",
)
LOSS_RELEASE_RA = _later("loss_release_ra", "the part of {loss_release} that is in {ra_release}", "51(b)")

# New contracts (IFRS 17.107), and the same for those that make a loss or recover one (108(b))
NEW_OUTFLOWS = _later(
    "new_outflows", "the claims, expenses and investment components of new contracts", "107(a)"
)
NEW_ACQUISITION = _later("new_acquisition", "the acquisition cash flows of new contracts", "107(a)")
NEW_PREMIUMS = _later("new_premiums", "the premiums of new contracts", "107(b)")
ONEROUS = {
    line: _later(f"{line.name}_onerous", f"the part of {{{line.name}}} in groups with a loss on it", "108(b)")
    for line in (NEW_OUTFLOWS, NEW_ACQUISITION, NEW_PREMIUMS, NEW_RA, NEW_CSM)
}

UNDERLYING_RETURN = _later(
    "underlying_return",
    "the change in the fair value of the underlying items, other than by payments",
    "B111",
)

_memo = partial(_movement, in_totals=False)
DISCRETIONARY = _memo("discretionary", "the rows whose cause is discretionary, at the locked-in rates", "B98")
INTEREST_PV_PL = _memo(
    "interest_pv_pl", "the finance expense on the cash flows that stays in profit or loss", "88"
)

# Direct participation
DEPOSITS = _memo("deposits", "the amounts paid into the underlying items")
CHARGES = _memo("charges", "the entity's charges taken from the underlying items")
WITHDRAWALS = _memo("withdrawals", "the amounts paid out of the underlying items")
RETURN_IN_PROFIT = _memo("return_in_profit", "the part of {underlying_return} in profit or loss", "B134")
REVALUATION = _memo(
    "revaluation",
    "the change in the present value from time, financial risk and estimates, at current rates",
    "B111 to B114",
)
VARIABLE_FEE = _memo("variable_fee")
RISK_MITIGATION = _memo("risk_mitigation", "the losses that are hedged, and so kept out of the CSM", "B115")

NET_RECEIPTS = PREMIUMS - ACQUISITION_PAID - INVESTMENT_PAID - CLAIMS_PAID
CHANGE = NET_RECEIPTS - REVENUE + SERVICE_EXPENSE + FINANCE_PL + FINANCE_OCI  # in the liability
RESULT = REVENUE - SERVICE_EXPENSE - FINANCE_PL

# What a liability that is not measured by component does not have.
COMPONENTS = {
    *(line for each in (PV, RA, CSM, AOCI, OUTGO_PV, AOCI_ON_RISK) for line in (each.opening, each.closing)),
    *(NEW_PV, NEW_RA, NEW_CSM, CHANGE_PV, CHANGE_RA, CHANGE_CSM, INTEREST_PV, INTEREST_RA, INTEREST_CSM),
    *(CSM_RELEASE, RA_RELEASE, EXPECTED_CLAIMS, PREMIUM_EXPERIENCE, LOSS_PV, LOSS_RA, RECOVERY_CSM),
    *(RATE_CHANGE, LOSS_RELEASE_RA, *ONEROUS, *ONEROUS.values()),
}
# And what one without direct participation does not have.
PARTICIPATION = {FAIR_VALUE.closing, UNDERLYING_RETURN}
