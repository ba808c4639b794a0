"""The journal's entries. Each credits one account and debits another, or the reverse if negative."""

from typing import NamedTuple

from curvebook.ifrs17 import lic, lrc
from curvebook.ifrs17.lines import Account, Sum
from curvebook.ifrs17.reconciliations import change_in
from curvebook.ifrs17.statements import ADOPTION, JOURNAL, TRANSFER, column

LIABILITIES = {Account.CLAIMS: lic.LIC, Account.COVERAGE: lrc.LRC}
ROUNDED_INTO = {Account.CLAIMS: column(lic.SERVICE_EXPENSE), Account.COVERAGE: column(lrc.REVENUE)}
# An account that may be kept apart: the one that it comes out of, and its balance.
KEPT_APART = {
    Account.CLAIMS_RA: (Account.CLAIMS, lic.RA),
    Account.COVERAGE_RA: (Account.COVERAGE, lrc.RA),
    Account.CSM: (Account.COVERAGE, lrc.CSM),
    Account.LOSS_COMPONENT: (Account.COVERAGE, lrc.LOSS_COMPONENT),
}


class Entry(NamedTuple):
    amount: Sum
    credited: Account
    debited: Account


ENTRIES = {
    column(line): Entry(line * sign, liability, line.account)
    for liability, change in JOURNAL.items()
    for line, sign in change.terms.items()
    if line.account
}
for _name, _changes, _other in (
    ("adoption", ADOPTION, Account.RETAINED),
    ("transfer", TRANSFER, Account.TRANSFERS),
):
    for _account, _balance in LIABILITIES.items():
        ENTRIES[f"{_name}_{_balance.name}"] = Entry(change_in(_balance.opening, _changes), _account, _other)
ENTRIES["adoption_aoci"] = Entry(ADOPTION[lic.AOCI] + ADOPTION[lrc.AOCI], Account.RETAINED, Account.AOCI)
for _account, (_other, _balance) in KEPT_APART.items():
    ENTRIES[_account.key(held=False)] = Entry(_balance.closing - _balance.opening, _account, _other)
