"""The working behind the figures of incurred claims."""

import datetime

import numpy as np

from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.dates import years_between
from curvebook.ifrs17 import lic
from curvebook.ifrs17.cells import CELL, TOTAL
from curvebook.ifrs17.claims import Position
from curvebook.ifrs17.lines import Timing
from curvebook.ifrs17.locks import OWN_CURVE, LockKey, Locks, lock_keys
from curvebook.rules.core.base import Inputs, RuleAtDate
from curvebook.rules.core.tracing import traced
from curvebook.rules.core.working import Ask, Working, settings, shown
from curvebook.rules.liabilities.claims.measured import MeasuredClaims
from curvebook.rules.liabilities.claims.rule import IncurredClaims
from curvebook.rules.settings.policy import Policy

_ESTIMATES = ("unpaid amounts at", "cash flows at", "claim_handling at", "non_performance at", "pattern at")
_LISTED = 3  # payments shown one by one


_WORDS = {
    "closing_ra": "the risk adjustment on {closing_pv}",
    "opening_ra": "the risk adjustment on {opening_pv}",
    "single_equivalent_rate": "the level rate that gives {closing_pv}",
    "modified_duration": "{duration} over 1 plus {single_equivalent_rate}, where claims are discounted",
    "effective_duration": "the change in {closing_pv} between lower and higher rates, per unit of each",
    "duration": "the mean term of the payments, weighted by their part of {closing_pv}",
}
_START, _END = Timing.OPENING, Timing.CLOSING
_CURRENT, _LOCKED = "curve", "locked-in curve"
# Each sum of payments: the dates of its estimate and its curve, the date it is seen from, and which curve.
_DISCOUNTED = {
    lic.UNDISCOUNTED: (_END, _END, _END, ""),
    lic.PV.opening: (_START, _START, _START, _CURRENT),
    lic.ROLLED: (_START, _START, _END, _CURRENT),
    lic.REPRICED: (_START, _END, _END, _CURRENT),
    lic.PV.closing: (_END, _END, _END, _CURRENT),
    lic.LOCKED.opening: (_START, _START, _START, _LOCKED),
    lic.ROLLED_LOCKED: (_START, _START, _END, _LOCKED),
    lic.REPRICED_LOCKED: (_START, _END, _END, _LOCKED),
    lic.LOCKED.closing: (_END, _END, _END, _LOCKED),
}


def formula_of(column: str, result: MeasuredClaims, policy: Policy, at: Inputs) -> str:
    line, sums = lic.LINES.get(column), lic.sums(policy.choices)
    if line is None or column in _WORDS:
        return _WORDS.get(column, "")
    if line not in sums or (line is lic.AOCI.opening and at.valuation.opening):
        return line.described
    is_revised = result.revision is not None and line in lic.REVISIONS
    return (sums[line] + lic.REVISIONS[line] if is_revised else sums[line]).formula


def payments_behind(
    claims: IncurredClaims, result: MeasuredClaims, policy: Policy, at: Inputs, ask: Ask
) -> tuple[str, list[Working | Ask]] | None:
    """For a sum of discounted payments: the largest of them, their curves, and their rows of data."""
    if (line := lic.LINES.get(ask.column)) not in _DISCOUNTED:
        return None
    *dates, basis = _DISCOUNTED[line]
    estimate, rates, seen = (
        result.opening if date == _START and result.opening else result.closing for date in dates
    )
    day, flows, expected = seen.date, estimate.flows, None
    if day > estimate.date:
        expected, flows = flows.after(years_between(estimate.date, day))
    cells = cells_of(estimate, ask)
    inputs = _payments(flows, cells, rates, day, basis, policy, claims, at)
    if expected is not None:
        inputs.insert(
            0,
            Working("payments expected in the period, at face value", shown(float(expected[cells].sum()))),
        )
    if at.valuation.opening and estimate is not result.closing:
        inputs.append(
            Working("cash flows from the stored close", place=at.valuation.written("opening").place)
        )
    else:
        inputs += data_behind(_ESTIMATES, estimate, ask, at)
        inputs += settings(claims, estimate.date, but=("curve", "locked_in", "paid"))
    curve = f" × its factor on the {basis} of {rates.date}" if basis else ""
    return f"the sum of each payment estimated at {estimate.date}{curve}, as seen at {day}", inputs


def _payments(
    flows: CashFlows,
    cells: np.ndarray,
    rates: Position,
    day: datetime.date,
    basis: str,
    policy: Policy,
    claims: IncurredClaims,
    at: Inputs,
) -> list[Working | Ask]:
    own = np.flatnonzero(cells[flows.owner])
    largest = own[np.argsort(-np.abs(flows.amount[own]), kind="stable")[:_LISTED]]
    inputs: list[Working | Ask] = []
    for entry in largest:
        term = float(flows.terms[flows.when[entry]])
        payment = Working(f"payment at term {term:g}", shown(float(flows.amount[entry])))
        curves = [(OWN_CURVE, rates.date)] if basis == _CURRENT else []
        if basis == _LOCKED and rates.locks:
            curves = _locks_of(rates.locks, int(flows.owner[entry]), at)
        for name, date in curves:
            rolled = years_between(date, day) * (policy.unwinding != "constant_curve")
            node = RuleAtDate(f"curves.{name}" if name else str(claims.curve), date)
            kept = node not in at.results or (
                at.valuation.opening and at.opening_date and date <= at.opening_date
            )
            spot = Ask(*node, "spot", (("term", round(term + rolled, 10)),))
            if kept:
                payment.inputs.append(Working(f"curve of {date} from the stored close"))
            else:
                payment.inputs.append(at.discount_rate(spot) if basis == _CURRENT else spot)
        inputs.append(payment)
    if len(own) > len(largest):
        rest = flows.amount[own].sum() - flows.amount[largest].sum()
        inputs.append(Working(f"{len(own) - len(largest):,} smaller payments", shown(float(rest))))
    return inputs


def _locks_of(locks: Locks, cell: int, at: Inputs) -> list[LockKey]:
    keys, which = at.files.about(locks, "keys", lambda: lock_keys(locks.table))
    return [keys[each] for each in np.unique(which[locks.table["cell"].to_numpy() == cell])]


def cells_of(position: Position, ask: Ask) -> np.ndarray:
    [(key, name)] = ask.key
    return np.asarray((position.cells[key].to_numpy() == name) | (name == TOTAL))


def data_behind(kinds: tuple[str, ...], position: Position, ask: Ask, at: Inputs) -> list[Working | Ask]:
    """The rows or cells of these kinds that were read for a group or segment at the position's date."""

    def read() -> list[Working]:
        chosen = position.cells.to_numpy()[cells_of(position, ask)]
        cells = dict(zip(position.cells, map(set, chosen.T), strict=True))
        names = [cells[key] for key in CELL if not (key == "issue_year" and any(cells["accident_year"]))]
        wanted = [f"{kind} {position.date}" for kind in kinds]
        return [traced(reading, *names) for reading in at.readings if reading.what in wanted]

    return [*at.files.about(position, (at.node, kinds, ask.key), read)]
