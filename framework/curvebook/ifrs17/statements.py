"""The financial statements. Each figure is a sum of lines, and none is what is left over from the others."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from curvebook.ifrs17 import lic, lrc
from curvebook.ifrs17.cells import as_arrays
from curvebook.ifrs17.lines import NOTHING, Account, Balance, Line, Lines, Sum, Timing

# These lines arise only in the statements, which are in the reporting currency.
LIABILITY = Lines("").balance("liability")
CLAIMS_EXCHANGE = Line("lic", "exchange_differences", account=Account.EXCHANGE)
CLAIMS_EXCHANGE_RA = Line("lic", "exchange_differences_ra")
COVERAGE_EXCHANGE = Line("lrc", "exchange_differences", account=Account.EXCHANGE)
SERVICE_EXPENSE_RA = Line("lic", "service_expense_ra")
EXCHANGE_ON = {each: Line("lrc", f"exchange_{each.name}") for each in (lrc.RA, lrc.CSM, lrc.LOSS_COMPONENT)}

# What lies between an opening balance as it was reported, and the one that the movements start from.
CARRIED = [lic.PV, lic.RA, lic.AOCI, lrc.LRC, lrc.PV, lrc.RA, lrc.CSM, lrc.LOSS_COMPONENT, lrc.AOCI]
ADOPTION, TRANSFER = (
    {each: Line(each.opening.table, f"{cause}_{each.name}", since=2) for each in CARRIED}
    for cause in ("adoption", "transfer")
)
PARTS_OF_OPENING = {each.opening: [each] for each in CARRIED} | {
    lic.LIC.opening: [lic.PV, lic.RA],
    LIABILITY.opening: [lic.PV, lic.RA, lrc.LRC],
}

# Why the liability moved.
_PAST_RA = SERVICE_EXPENSE_RA - lic.CURRENT_SERVICE_RA
_PAST_PV = lic.SERVICE_EXPENSE - lic.CURRENT_SERVICE - _PAST_RA
CAUSES = {
    "new_business": lrc.PREMIUMS - lrc.ACQUISITION_PAID,
    "cover_provided": lrc.ACQUISITION_AMORTISED - lrc.REVENUE - lrc.LOSS_RELEASE,
    "new_claims": lic.CURRENT_SERVICE + lrc.CLAIMS_PAID,
    "payments": -lic.PAYMENTS - lrc.CLAIMS_PAID - lrc.INVESTMENT_PAID,
    "unwinding": lic.UNWINDING + lrc.FINANCE_PL + lrc.FINANCE_OCI - lrc.RATE_CHANGE - lrc.UNDERLYING_RETURN,
    "underlying_items": lrc.UNDERLYING_RETURN,
    "experience": lic.EXPERIENCE,
    "estimates": _PAST_PV - lic.EXPERIENCE - lic.PATTERN_CHANGE + lrc.NON_PERFORMANCE,
    "losses": lrc.LOSS,
    "patterns": lic.PATTERN_CHANGE,
    "risk_adjustment": _PAST_RA,
    "market_rates": lic.RATE_CHANGE_PL + lic.RATE_CHANGE_OCI + lrc.RATE_CHANGE,
    "exchange_differences": CLAIMS_EXCHANGE + COVERAGE_EXCHANGE,
}
ON_METHOD = {name: Line("", f"method_{name}", since=2) for name in CAUSES}  # the part due to a new recipe
ADJUSTMENTS = [*ADOPTION.values(), *TRANSFER.values(), *ON_METHOD.values()]  # nil unless there is one

_NET = [
    lic.LIC.opening,
    lrc.LRC.opening,
    LIABILITY.opening,
    lic.LIC.closing,
    lrc.LRC.closing,
    LIABILITY.closing,
]
_MEASURED = [
    line
    for lines in (lic.LINES, lrc.LINES)
    for timing in Timing
    for line in lines.values()
    if line.timing is timing and line.in_totals and line not in _NET
]
_OTHERS = [CLAIMS_EXCHANGE, CLAIMS_EXCHANGE_RA, COVERAGE_EXCHANGE, SERVICE_EXPENSE_RA, *EXCHANGE_ON.values()]


def column(line: Line) -> str:
    """In the totals, where both liabilities stand side by side."""
    return f"lrc_{line.name}" if line.table == "lrc" and line not in _NET else line.name


def figures(totals: pd.DataFrame, sums: Mapping[str, Sum]) -> pd.DataFrame:
    """By portfolio, with a column for each sum."""
    known = as_arrays(totals)
    nil = np.zeros(len(totals))
    found = [
        sum((times * known[column(line)] for line, times in each.terms.items()), nil)
        for each in sums.values()
    ]
    return pd.DataFrame(np.column_stack(found), totals.index, list(sums))


# Later lines come last, so that no column moves.
TOTALS = {
    column(line): line
    for line in sorted([*_MEASURED, *_NET, *_OTHERS, *ADJUSTMENTS], key=lambda line: line.since)
}
OWN_CURRENCY = dict.fromkeys(map(str, Timing), 1.0)


def translation(rates: Mapping[str, float], moves: bool) -> dict[Line, Sum]:
    """A portfolio's totals: balances at the rate of their date, movements at the average."""
    rates = rates if moves else dict.fromkeys(OWN_CURRENCY, rates[Timing.CLOSING])
    opening, average, closing = (rates[timing] for timing in Timing)

    def exchange(balance: Balance) -> Sum:
        return balance.closing * (closing - average) + balance.opening * (average - opening)

    totals = {line: line * rates[line.timing] for line in [*_MEASURED, lrc.LRC.opening, lrc.LRC.closing]}
    totals[lic.LIC.opening] = totals[lic.PV.opening] + totals[lic.RA.opening]
    totals[lic.LIC.closing] = totals[lic.PV.closing] + totals[lic.RA.closing]
    totals[LIABILITY.opening] = totals[lic.LIC.opening] + totals[lrc.LRC.opening]
    totals[LIABILITY.closing] = totals[lic.LIC.closing] + totals[lrc.LRC.closing]
    totals[SERVICE_EXPENSE_RA] = (lic.RA.closing - lic.RA.opening - lic.RA_FINANCE) * average

    # Exchange differences on AOCI stay in OCI, so that it still runs off to zero (IFRS 17.92).
    totals[lic.RATE_CHANGE_OCI] += exchange(lic.AOCI)
    totals[lrc.FINANCE_OCI] += exchange(lrc.AOCI)
    totals[lrc.INTEREST_PV] += exchange(lrc.AOCI)
    totals[CLAIMS_EXCHANGE] = exchange(lic.PV) + exchange(lic.RA) - exchange(lic.AOCI)
    totals[CLAIMS_EXCHANGE_RA] = exchange(lic.RA)
    totals[COVERAGE_EXCHANGE] = exchange(lrc.LRC) - exchange(lrc.AOCI)
    totals |= {line: exchange(balance) for balance, line in EXCHANGE_ON.items()}
    totals |= dict.fromkeys(ADJUSTMENTS, NOTHING)
    return {line: totals[line] for line in TOTALS.values() if moves or line.timing is Timing.CLOSING}


# The change in each liability. Each term is a journal entry against the account of its line.
JOURNAL = {
    Account.CLAIMS: lic.SERVICE_EXPENSE + lic.FINANCE + CLAIMS_EXCHANGE - lic.PAYMENTS,
    Account.COVERAGE: lrc.CHANGE + COVERAGE_EXCHANGE,
}

# IFRS 17.78: whether the line is for reinsurance held, and the sign of the portfolios that it takes.
POSITION = {
    "insurance_contract_assets": (False, -1),
    "insurance_contract_liabilities": (False, 1),
    "reinsurance_contract_assets": (True, -1),
    "reinsurance_contract_liabilities": (True, 1),
}


def _posted(*accounts: Account) -> Sum:
    entries = sum(JOURNAL.values(), NOTHING).terms
    return Sum(
        {line: sign for account in accounts for line, sign in entries.items() if line.account is account}
    )


_ = NOTHING
_SERVICE_RESULT = _posted(Account.REVENUE, Account.SERVICE)
_PROFIT_OR_LOSS = _SERVICE_RESULT + _posted(Account.FINANCE, Account.EXCHANGE)
_COMPREHENSIVE = _PROFIT_OR_LOSS + _posted(Account.OCI)

# IFRS 17.80 and 82: what each line takes from contracts issued, and from reinsurance held.
INCOME = {
    "insurance_revenue": (_posted(Account.REVENUE), _),
    "insurance_service_expense": (_posted(Account.SERVICE), _),
    "reinsurance_premiums": (_, _posted(Account.REVENUE)),
    "reinsurance_recoveries": (_, _posted(Account.SERVICE)),
    "total_service": (_SERVICE_RESULT, _SERVICE_RESULT),
    "insurance_finance_expense": (_posted(Account.FINANCE), _),
    "reinsurance_finance_expense": (_, _posted(Account.FINANCE)),
    "exchange_differences": (_posted(Account.EXCHANGE), _posted(Account.EXCHANGE)),
    "total_profit_or_loss": (_PROFIT_OR_LOSS, _PROFIT_OR_LOSS),
    "insurance_finance_oci": (_posted(Account.OCI), _),
    "reinsurance_finance_oci": (_, _posted(Account.OCI)),
    "total_comprehensive": (_COMPREHENSIVE, _COMPREHENSIVE),
}
