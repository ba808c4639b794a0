"""A portfolio's incurred claims as measured at one date: all that the next period needs."""

import datetime
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Ints, Mask, sum_by
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import Curve
from curvebook.actuarial.dates import age_of_years, years_between
from curvebook.actuarial.movements import PresentValues, at_current_rates, at_locked_in_rates, lock_in_change
from curvebook.actuarial.unwinding import roll_forward
from curvebook.ifrs17.cells import origin_years, year_numbers
from curvebook.ifrs17.locks import Locks, lock_keys

if TYPE_CHECKING:
    from curvebook.rules.settings.policy import Policy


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

    @property
    def risk_adjustment(self) -> Floats:
        return self.present_value * self.ra_rate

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
        )

    def outstanding(self) -> "Position":
        """Without the cells that have run off."""
        live = self.flows.has_payments()
        if live.all():
            return self
        return self.among(self.cells[live].reset_index(drop=True), np.cumsum(live) - 1, live)


CLOSING_BALANCES = ["closing_undiscounted", "closing_pv", "closing_ra", "closing_aoci"]


def scale(position: Position, policy: "Policy") -> Floats:
    """What finance lines are multiplied by, to include the risk adjustment's."""
    return 1 + position.ra_rate * policy.ra_disaggregation


def accumulated_oci(position: Position, policy: "Policy") -> Floats | None:
    """The current less the locked-in value."""
    if not policy.oci_option:
        return np.zeros(len(position.cells))
    if position.locks is None:
        return None
    locked = position.locks.present_value(
        position.flows, position.date, policy.unwinding, position.cells["group"]
    )
    return (position.present_value - locked) * scale(position, policy)


def movements(
    opening: Position, closing: Position, paid: Floats, policy: "Policy"
) -> tuple[dict[str, Floats], dict[str, Floats]]:
    """The movements and their workings. Both positions have the same cells."""
    years = years_between(opening.date, closing.date)
    expected, later = opening.flows.after(years)
    current = PresentValues(
        opening=opening.present_value,
        rolled=expected + later.present_value(roll_forward(opening.curve, years, policy.unwinding)),
        repriced=expected + later.present_value(closing.curve),
        closing=closing.present_value,
    )
    before, after, one = scale(opening, policy), scale(closing, policy), np.ones(len(paid))
    finance, on_cash_flows = at_current_rates(current, before), at_current_rates(current, one)
    relocking, workings = np.zeros(len(paid)), {"rolled_pv": current.rolled, "repriced_pv": current.repriced}
    if policy.locks_in:
        assert opening.locks is not None
        assert closing.locks is not None
        basis = (policy.unwinding, closing.cells["group"])
        locked = PresentValues(
            opening=opening.locks.present_value(opening.flows, opening.date, *basis),
            rolled=expected + opening.locks.present_value(later, closing.date, *basis),
            repriced=expected + closing.locks.present_value(later, closing.date, *basis),
            closing=closing.locks.present_value(closing.flows, closing.date, *basis),
        )
        relocking = lock_in_change(locked, before)
        workings |= {f"{leg}_locked_pv": values for leg, values in vars(locked).items()}
        for leg, position, value in (
            ("opening", opening, locked.opening),
            ("closing", closing, locked.closing),
        ):
            workings[f"{leg}_aoci_on_ra"] = (position.present_value - value) * (scale(position, policy) - 1)
        if policy.approach_used == 3:
            finance = at_locked_in_rates(current, locked, before, after)
            on_cash_flows = at_locked_in_rates(current, locked, one, one)

    assert opening.aoci is not None
    assert closing.aoci is not None
    oci, ra_finance = closing.aoci - opening.aoci, finance.total - on_cash_flows.total
    ra_change = closing.risk_adjustment - opening.risk_adjustment
    service = paid + current.closing - current.opening + ra_change - finance.total
    is_current = _incurred_in_period(opening)
    workings["unwinding_on_ra"] = finance.unwinding - on_cash_flows.unwinding
    workings["rate_change_on_ra"] = finance.rate_change - on_cash_flows.rate_change
    return {
        "opening_pv": opening.present_value,
        "opening_ra": opening.risk_adjustment,
        "payments": paid,
        "unwinding": finance.unwinding,
        "rate_change_pl": finance.rate_change - oci,
        "rate_change_oci": oci,
        "service_expense": service,
        **balances(closing),
        "opening_aoci": opening.aoci,
        "expected_payments": expected,
        "current_service": service * is_current,
        "current_service_ra": (ra_change - ra_finance) * is_current,
        "ra_finance": ra_finance,
        "lock_in_change": relocking,
    }, workings


def balances(position: Position) -> dict[str, Floats]:
    amounts = [position.flows.undiscounted(), position.present_value, position.risk_adjustment, position.aoci]
    return {name: each for name, each in zip(CLOSING_BALANCES, amounts, strict=True) if each is not None}


def _incurred_in_period(opening: Position) -> Mask:
    """Origin years still open at the start. Without years, cells that had no balance."""
    cells = opening.cells
    years = year_numbers(origin_years(cells))
    open_for = np.where(cells["accident_year"] != "", 1, 2)
    still_open: Mask = age_of_years(years, opening.date) < open_for - 1e-9
    return np.where(np.isnan(years), ~opening.flows.has_payments(), still_open)
