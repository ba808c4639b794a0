"""What a measurement model must state. Nothing has a default, so that none is measured as another."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from curvebook.actuarial.arrays import Floats, Mask
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage.kinds import Kind, Kinds
from curvebook.ifrs17.coverage.period import Period
from curvebook.ifrs17.coverage.projection import outgo
from curvebook.ifrs17.coverage.recovery import Losses
from curvebook.ifrs17.lines import Balance, Ledger, Line, Sum


class Outcome(NamedTuple):
    """What a period gives besides its lines, by group."""

    losses: Losses
    is_mixed: Mask  # onerous contracts and profitable ones were netted (IFRS 17.16)
    fulfilment: Floats | None = None  # under the PAA, for the onerous test; NaN where there is none


@dataclass(frozen=True)
class MeasurementModel:
    name: str
    measure: Callable[[Period, Ledger], Outcome]  # writes the lines that are not sums into the ledger

    balances: Sequence[Balance]  # the columns of its table
    movements: Sequence[Line]
    sums: Mapping[Line, Sum]  # each gives a line, or explains one that is also measured
    nil: Collection[Line]  # those that it has no use for

    keys: Sequence[str]  # of remaining_coverage, beyond those that every model takes
    required_keys: Sequence[str]
    kinds: Kinds  # of row

    # Whether the liability is the fulfilment cash flows and a CSM (IFRS 17.32), or a simplification of that.
    has_components: bool
    # Whether a group locks in the rates of its initial recognition, for its claims too (B72(e)(i)).
    locks_in_at_recognition: bool
    # Whether the policyholders share in underlying items (B101).
    participates: bool

    def close(self, period: Period) -> tuple[Ledger, Outcome]:
        ledger, opening = Ledger(period.count, self.sums, self.nil), period.opening
        ledger.update({balance.opening: amounts for balance, amounts in opening.balances.items()})

        actual = period.actual.sums(period.count)
        ledger[lrc.PREMIUMS] = -actual[:, Kind.PREMIUM]
        ledger[lrc.ACQUISITION_PAID] = actual[:, Kind.ACQUISITION]
        ledger[lrc.INVESTMENT_PAID] = actual[:, Kind.INVESTMENT_COMPONENT]
        ledger[lrc.CLAIMS_PAID] = outgo(actual)

        ledger[lrc.RECEIVABLE.closing] = np.zeros(period.count)  # they are in the projection

        share = period.covered.share if period.covered else 0.0
        is_recognized = replace(opening, issues=period.issues).is_recognized()
        ledger[lrc.RECOVERY_SHARE.closing] = np.where(is_recognized, share, 0.0)
        ledger[lrc.DEFAULT_SHARE.closing] = np.full(period.count, period.non_performance)
        return ledger, self.measure(period, ledger)
