"""The PAA from the ledger's own balances. Reinsurance held has every sign reversed."""

from dataclasses import dataclass

import numpy as np

from curvebook.actuarial.arrays import Floats
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage.paa import PAA
from curvebook.ifrs17.lines import Balance, Ledger, Line, Sum

BALANCES = [lrc.LRC, lrc.LOSS_COMPONENT, lrc.UNEARNED, lrc.ACQUISITION, lrc.RECEIVABLE]
MOVEMENTS = [*PAA.movements, lrc.WRITTEN]

# IFRS 17.55: the premiums received and the acquisition cash flows paid, less what the cover so far has used.
CARRIED = lrc.UNEARNED.closing - lrc.RECEIVABLE.closing - lrc.ACQUISITION.closing
SUMS: dict[Line, Sum] = {
    **PAA.sums,
    lrc.LRC.closing: CARRIED + lrc.LOSS_COMPONENT.closing,
    lrc.REVENUE: lrc.UNEARNED.opening + lrc.WRITTEN - lrc.UNEARNED.closing,  # B126
    lrc.PREMIUMS: lrc.WRITTEN + lrc.RECEIVABLE.opening - lrc.RECEIVABLE.closing,
    lrc.ACQUISITION_AMORTISED: lrc.ACQUISITION.opening + lrc.ACQUISITION_PAID - lrc.ACQUISITION.closing,
    lrc.LOSS: lrc.LOSS_COMPONENT.closing - lrc.LOSS_COMPONENT.opening + lrc.LOSS_RELEASE,
}
del SUMS[lrc.LOSS_COMPONENT.closing]  # it is measured, and the loss follows from it


def measure(
    opening: dict[Balance, Floats], booked: dict[Line, Floats], loss_component: Floats, share_earned: float
) -> Ledger:
    """`booked` has the closing balances and the period's flows."""
    unused = {balance.closing for balance in lrc.LINES.balances.values() if balance not in BALANCES}
    ledger = Ledger(
        len(loss_component), SUMS, {*PAA.nil, *unused, lrc.FINANCE_PL, lrc.INVESTMENT_PAID, lrc.CLAIMS_PAID}
    )
    ledger.update({balance.opening: amounts for balance, amounts in opening.items()} | booked)
    # A close measured from cash flows has its receivables only within the liability.
    carried = opening[lrc.LRC] - opening[lrc.LOSS_COMPONENT]
    ledger[lrc.RECEIVABLE.opening] = opening[lrc.UNEARNED] - opening[lrc.ACQUISITION] - carried
    is_stated = np.isclose(ledger[lrc.RECEIVABLE.opening], opening[lrc.RECEIVABLE], rtol=1e-12, atol=1e-6)
    ledger[lrc.RECEIVABLE.opening][is_stated] = opening[lrc.RECEIVABLE][is_stated]

    has_cover = (booked[lrc.UNEARNED.closing] != 0) | (loss_component != 0)
    ledger[lrc.LOSS_COMPONENT.closing] = loss_component
    ledger[lrc.LOSS_RELEASE] = opening[lrc.LOSS_COMPONENT] * np.where(has_cover, share_earned, 1)
    return ledger


def share_earned(months: float, coverage_months: float) -> float:
    """Of the unearned premium at a date, over the months that follow, where contracts are written evenly."""
    return 1 - max(1 - months / coverage_months, 0) ** 2


@dataclass(frozen=True)
class Expected:
    """The claims expected of the unexpired cover, by row (IFRS 17.57; CIA 222092)."""

    unearned: Floats
    cancelled: Floats  # the share
    loss_ratio: Floats
    handling_on_claims: Floats
    handling_on_premium: Floats

    @property
    def losses(self) -> Floats:
        """The part of the claims that moves with the loss ratio."""
        return self.unearned * (1 - self.cancelled) * self.loss_ratio * (1 + self.handling_on_claims)

    @property
    def claims(self) -> Floats:
        return self.losses + self.unearned * (1 - self.cancelled) * self.handling_on_premium
