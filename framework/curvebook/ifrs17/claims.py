"""Incurred claims at one date, and their movements from one date to the next (CIA 220128 §12.2)."""

import datetime
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats, Ints, Mask, ratio, sum_by
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import Curve
from curvebook.actuarial.dates import age_of_years, years_between
from curvebook.actuarial.unwinding import Unwinding, roll_forward
from curvebook.ifrs17 import lic
from curvebook.ifrs17.cells import origin_starts, years_open
from curvebook.ifrs17.choices import AccountingChoices
from curvebook.ifrs17.lines import Ledger, Line
from curvebook.ifrs17.locks import Locks, lock_keys


@dataclass(frozen=True)
class Position:
    date: datetime.date
    cells: pd.DataFrame
    flows: CashFlows
    curve: Curve
    present_value: Floats
    ra_rate: Floats
    locks: Locks | None = None
    aoci: Floats | None = None  # None where it has not been measured
    # The cash flows over the unpaid claims: above 1 with claim handling, below with non-performance.
    loading: Floats | None = None
    moved: tuple[tuple[Curve, Mask], ...] = ()  # cells that were valued on another portfolio's curve

    @property
    def unpaid(self) -> Floats:
        assert self.loading is not None
        return ratio(self.flows.undiscounted(), self.loading, otherwise=0)

    @property
    def risk_adjustment(self) -> Floats:
        return self.present_value * self.ra_rate

    def locked_value(self, flows: CashFlows, day: datetime.date, unwinding: Unwinding) -> Floats:
        assert self.locks is not None
        return self.locks.present_value(flows, day, unwinding, self.cells["group"])

    def among(self, cells: pd.DataFrame, index: Ints, keep: Mask | None = None) -> "Position":
        """With cell i renumbered `index[i]` among `cells`. Cells not kept must have no cash flows."""
        kept = np.ones(len(index), dtype=bool) if keep is None else keep

        def moved(values: Floats) -> Floats:
            return sum_by(index[kept], values[kept], len(cells))

        locks = self.locks
        if locks:
            table = locks.table[kept[locks.table["cell"]]]
            table = table.assign(cell=index[table["cell"]])
            locks = Locks(table, {key: locks.curves[key] for key in lock_keys(table)[0]})
        return replace(
            self,
            cells=cells,
            flows=self.flows.regrouped(index, len(cells)),
            present_value=moved(self.present_value),
            ra_rate=moved(self.ra_rate),
            locks=locks,
            aoci=None if self.aoci is None else moved(self.aoci),
            loading=None if self.loading is None else moved(self.loading),
            moved=tuple((curve, moved(chosen.astype(np.float64)) > 0) for curve, chosen in self.moved),
        )

    def outstanding(self) -> "Position":
        """Without the cells that have run off."""
        live = self.flows.has_payments()
        if live.all():
            return self
        return self.among(self.cells[live].reset_index(drop=True), np.cumsum(live) - 1, live)


def with_risk(position: Position, choices: AccountingChoices) -> Floats:
    """What a finance line is multiplied by, to include the risk adjustment's."""
    return 1 + position.ra_rate * choices.ra_disaggregation


def accumulated_oci(position: Position, choices: AccountingChoices) -> Floats | None:
    """The current less the locked-in value."""
    if not choices.oci_option:
        return np.zeros(len(position.cells))
    if position.locks is None:
        return None
    locked = position.locked_value(position.flows, position.date, choices.unwinding)
    return (position.present_value - locked) * with_risk(position, choices)


def movements(
    opening: Position, closing: Position, paid: Floats, choices: AccountingChoices, origin_shift: float
) -> Ledger:
    """By cell. Both positions have the same cells. The lines not measured here are the sums in `lic`."""
    assert opening.aoci is not None
    ledger, unwinding = Ledger(len(paid), lic.sums(choices)), choices.unwinding
    ledger.update(balances(closing))
    ledger[lic.PV.opening], ledger[lic.RA.opening] = opening.present_value, opening.risk_adjustment
    ledger[lic.AOCI.opening], ledger[lic.PAYMENTS] = opening.aoci, paid

    # A payment expected within the period counts at face value at its end.
    years = years_between(opening.date, closing.date)
    expected, later = opening.flows.after(years)
    ledger[lic.EXPECTED_PAYMENTS] = expected
    ledger[lic.ROLLED] = expected + _rolled(opening, later, years, unwinding)
    ledger[lic.REPRICED] = expected + later.present_value(closing.curve)

    ledger[lic.LOCK_IN_CHANGE] = np.zeros(len(paid))
    if choices.approach > 1:
        ledger[lic.LOCKED.opening] = opening.locked_value(opening.flows, opening.date, unwinding)
        ledger[lic.ROLLED_LOCKED] = expected + opening.locked_value(later, closing.date, unwinding)
        ledger[lic.REPRICED_LOCKED] = expected + closing.locked_value(later, closing.date, unwinding)
        ledger[lic.LOCKED.closing] = closing.locked_value(closing.flows, closing.date, unwinding)
        # A locked-in curve moves while its origin year is open.
        ledger[lic.LOCK_IN_CHANGE] = ledger.total(lic.RELOCKING) * with_risk(opening, choices)

    for line, (before, after) in lic.on_risk_adjustment(choices).items():
        ledger[line] = ledger.total(before) * opening.ra_rate + ledger.total(after) * closing.ra_rate

    is_current = incurred_in_period(opening, origin_shift)
    before, now = (lic.REPRICED, lic.PV) if choices.approach < 3 else (lic.REPRICED_LOCKED, lic.LOCKED)
    factor = ratio(ledger[before] - expected, later.undiscounted())
    timing = ledger[now.closing] - ledger[lic.UNDISCOUNTED] * factor
    # Where payments and recoveries nearly cancel, their ratio is no discount factor.
    is_told = (factor > 0) & (factor < 2) & (np.abs(timing) > 1e-11 * np.abs(ledger[now.closing]))
    ledger[lic.PATTERN_CHANGE] = np.where(is_told & ~is_current, timing, 0)
    ledger[lic.EXPERIENCE] = (paid - expected) * ~is_current
    ledger[lic.CURRENT_SERVICE] = ledger[lic.SERVICE_EXPENSE] * is_current
    ledger[lic.CURRENT_SERVICE_RA] = (
        ledger.total(lic.RA.closing - lic.RA.opening - lic.RA_FINANCE) * is_current
    )
    return ledger


def _rolled(opening: Position, later: CashFlows, years: float, unwinding: Unwinding) -> Floats:
    value, stayed = np.zeros(later.count), np.ones(later.count, dtype=bool)
    for curve, cells in opening.moved:
        value += later.only(cells).present_value(roll_forward(curve, years, unwinding))
        stayed &= ~cells
    return value + later.only(stayed).present_value(roll_forward(opening.curve, years, unwinding))


def balances(position: Position) -> dict[Line, Floats]:
    amounts = [position.flows.undiscounted(), position.present_value, position.risk_adjustment, position.aoci]
    return {line: each for line, each in zip(lic.BALANCES, amounts, strict=True) if each is not None}


def incurred_in_period(opening: Position, origin_shift: float) -> Mask:
    """Origin years still open at the start. Without years, cells that had no balance."""
    cells = opening.cells
    years = origin_starts(cells, origin_shift)
    still_open: Mask = age_of_years(years, opening.date) < years_open(cells) - NIL
    return np.where(np.isnan(years), ~opening.flows.has_payments(), still_open)
