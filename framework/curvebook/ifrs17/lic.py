"""The lines of the liability for incurred claims, and how they add up (CIA 220128 §12.2)."""

from collections.abc import Mapping
from functools import cache, partial

from curvebook.ifrs17.choices import AccountingChoices
from curvebook.ifrs17.lines import NOTHING, Account, Line, Lines, Sum, Timing

LINES = Lines("lic")
_working = partial(LINES.add, in_totals=False)

UNDISCOUNTED = LINES.add("closing_undiscounted", timing=Timing.CLOSING)
PV = LINES.balance("pv")
RA = LINES.balance("ra")
AOCI = LINES.balance("aoci")
LIC = LINES.balance("lic")

PAYMENTS = LINES.add("payments", "the actual payments of the period in the data", account=Account.CASH)
UNWINDING = LINES.add("unwinding", account=Account.FINANCE)
RATE_CHANGE_PL = LINES.add("rate_change_pl", account=Account.FINANCE)
RATE_CHANGE_OCI = LINES.add("rate_change_oci", account=Account.OCI)
SERVICE_EXPENSE = LINES.add("service_expense", account=Account.SERVICE)
CURRENT_SERVICE = LINES.add(
    "current_service", "the part of {service_expense} for origin years open in the period"
)
CURRENT_SERVICE_RA = LINES.add("current_service_ra")
RA_FINANCE = LINES.add("ra_finance")
EXPERIENCE = LINES.add(
    "experience", "for origin years that have ended, {payments} less {expected_payments}", since=2
)
PATTERN_CHANGE = LINES.add(
    "pattern_change",
    "for origin years that have ended, the value of the closing estimate less its value if it were paid "
    "at the times expected before",
    since=2,
)
RA_OCI = LINES.add("ra_oci", since=2)
EXPECTED_PAYMENTS = _working("expected_payments", "the opening cash flows that fell due in the period")
LOCK_IN_CHANGE = _working(
    "lock_in_change", "the opening flows on the closing locked-in curve, less the same on the opening one"
)
RECIPE_CHANGE = _working(
    "recipe_change", "the stored flows on the opening curve as the ruleset now builds it, less {opening_pv}"
)

# The opening cash flows at the period's end: on the opening curve rolled forward, then on the closing one.
ROLLED, ROLLED_LOCKED = _working("rolled_pv"), _working("rolled_locked_pv")
REPRICED, REPRICED_LOCKED = _working("repriced_pv"), _working("repriced_locked_pv")
LOCKED = LINES.balance("locked_pv", in_totals=False)
AOCI_ON_RA = LINES.balance("aoci_on_ra", in_totals=False)
UNWINDING_ON_RA, RATE_CHANGE_ON_RA = _working("unwinding_on_ra"), _working("rate_change_on_ra")
REVISIONS = {
    line: _working(f"{line.name}_revision", "the effect of measuring the year so far as one period", "B137")
    for line in (UNWINDING, RATE_CHANGE_PL)
}

FINANCE = UNWINDING + RATE_CHANGE_PL + RATE_CHANGE_OCI
RELOCKING = REPRICED_LOCKED - ROLLED_LOCKED
_OPENING_GAP, _CLOSING_GAP = PV.opening - LOCKED.opening, PV.closing - LOCKED.closing

# The columns of the table, in order.
BALANCES = [UNDISCOUNTED, PV.closing, RA.closing, AOCI.closing]
ROLL_FORWARD = [PV.opening, RA.opening, PAYMENTS, *FINANCE.terms, SERVICE_EXPENSE, *BALANCES]
ANALYSIS = [AOCI.opening, EXPECTED_PAYMENTS, CURRENT_SERVICE, CURRENT_SERVICE_RA, RA_FINANCE, LOCK_IN_CHANGE]

CAUSES = [EXPERIENCE, PATTERN_CHANGE, RA_OCI]  # which came later, and so stand last


def _finance_on_cash_flows(choices: AccountingChoices) -> tuple[Sum, Sum]:
    """The unwinding, and the rate change in profit or loss and OCI together."""
    if choices.approach < 3:
        return ROLLED - PV.opening, REPRICED - ROLLED
    # The note prints another rate change for the case without OCI, but that one does not add to its total.
    return ROLLED_LOCKED - LOCKED.opening, _CLOSING_GAP - _OPENING_GAP + RELOCKING


def on_risk_adjustment(choices: AccountingChoices) -> dict[Line, tuple[Sum, Sum]]:
    """Each line is one sum × the opening rate of risk adjustment, plus another × the closing rate."""
    if not choices.ra_disaggregation:
        return {}
    unwinding, rate_change = _finance_on_cash_flows(choices)
    at_closing_rate = _CLOSING_GAP if choices.approach == 3 else NOTHING
    lines = {
        UNWINDING_ON_RA: (unwinding, NOTHING),
        RATE_CHANGE_ON_RA: (rate_change - at_closing_rate, at_closing_rate),
    }
    if choices.oci_option:
        lines |= {AOCI_ON_RA.opening: (_OPENING_GAP, NOTHING), AOCI_ON_RA.closing: (NOTHING, _CLOSING_GAP)}
    return lines


@cache
def sums(choices: AccountingChoices) -> Mapping[Line, Sum]:
    def on_risk(line: Line) -> Sum:
        return line if choices.ra_disaggregation else NOTHING

    unwinding, rate_change = _finance_on_cash_flows(choices)
    lines = {
        LIC.opening: PV.opening + RA.opening,
        LIC.closing: PV.closing + RA.closing,
        UNWINDING: unwinding + on_risk(UNWINDING_ON_RA),
        RATE_CHANGE_OCI: AOCI.closing - AOCI.opening,
        RATE_CHANGE_PL: rate_change + on_risk(RATE_CHANGE_ON_RA) - RATE_CHANGE_OCI,
        SERVICE_EXPENSE: LIC.closing - LIC.opening + PAYMENTS - FINANCE,
        RA_FINANCE: on_risk(UNWINDING_ON_RA) + on_risk(RATE_CHANGE_ON_RA),
        RA_OCI: (on_risk(AOCI_ON_RA.closing) - on_risk(AOCI_ON_RA.opening)) * choices.oci_option,
    }
    if choices.oci_option:
        lines[AOCI.opening] = _OPENING_GAP + on_risk(AOCI_ON_RA.opening)
        lines[AOCI.closing] = _CLOSING_GAP + on_risk(AOCI_ON_RA.closing)
    return lines
