"""One period under the variable fee approach. Every change is measured at current rates (IFRS 17.B113)."""

from dataclasses import replace

import numpy as np

from curvebook.actuarial.arrays import Floats, ratio
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage import margin
from curvebook.ifrs17.coverage.fulfilment import Values, valued
from curvebook.ifrs17.coverage.gma import GMA
from curvebook.ifrs17.coverage.kinds import Kind
from curvebook.ifrs17.coverage.model import Outcome
from curvebook.ifrs17.coverage.period import Period
from curvebook.ifrs17.coverage.projection import cash, outgo
from curvebook.ifrs17.lines import Ledger

RISK = Kind.RISK_ADJUSTMENT
_ROUNDING = 1e-6


def measure(period: Period, ledger: Ledger) -> Outcome:
    values = valued(period)
    ledger.update(period.underlying)
    _cash_flows(period, values, ledger)
    _risk_adjustment(values, ledger)
    csm, outcome = _csm(period, values, ledger)
    margin.release(period, values, ledger, csm)
    margin.for_disclosure(values, ledger)
    _other_comprehensive_income(period, ledger)
    return outcome


def _cash_flows(period: Period, values: Values, ledger: Ledger) -> None:
    """The changes of B111 to B113, as one amount (B114): all but new contracts, cash and current service."""
    more_premiums = (values.released - values.actual)[:, Kind.PREMIUM]
    ledger[lrc.PREMIUM_EXPERIENCE] = more_premiums * period.choices.current_share
    ledger[lrc.EXPECTED_CLAIMS] = outgo(values.released)
    ledger[lrc.NEW_PV], ledger[lrc.PV.closing] = cash(values.new), cash(values.closing)
    ledger[lrc.OUTGO_PV.closing] = outgo(values.closing)

    received = lrc.PREMIUMS - lrc.ACQUISITION_PAID - lrc.INVESTMENT_PAID
    carried = lrc.PV.opening + lrc.NEW_PV + received - lrc.EXPECTED_CLAIMS - lrc.PREMIUM_EXPERIENCE
    ledger[lrc.REVALUATION] = ledger.total(lrc.PV.closing - carried)


def _risk_adjustment(values: Values, ledger: Ledger) -> None:
    """What is not released adjusts the CSM, whether it is for risk (B113(a)) or for time (B113(b))."""
    ledger[lrc.NEW_RA], ledger[lrc.RA_RELEASE] = values.new[:, RISK], values.due[:, RISK]
    ledger[lrc.RA.closing] = values.closing[:, RISK]
    ledger[lrc.CHANGE_RA] = ledger.total(lrc.RA.closing - lrc.RA.opening - lrc.NEW_RA + lrc.RA_RELEASE)


def _csm(period: Period, values: Values, ledger: Ledger) -> tuple[Floats, Outcome]:
    """IFRS 17.45: the CSM before its release in (e). The statements add (d)."""
    opening, nil = ledger[lrc.CSM.opening], np.zeros(period.count)

    # (a) New contracts. What the CSM does not take of their margin is a loss (47).
    added = margin.netted_in_group(period, values, opening)
    new = ledger[lrc.NEW_CSM] = sum(added.values(), nil)
    loss = ledger[lrc.LOSS_COMPONENT.opening] + new - sum(margin.at_issue(values).values(), nil)
    loss -= _run_off_of_loss(values, ledger, loss)

    # (b) The entity's share and (c) changes for future service, except (i) as far as they are mitigated
    change = ledger[lrc.VARIABLE_FEE] - ledger[lrc.CHANGE_RA] + ledger[lrc.RISK_MITIGATION]

    # or as far as they (ii) give a loss or (iii) reverse one
    csm = margin.adjusted(values, ledger, opening + new + change, loss)
    return csm, margin.outcome(values, ledger, added)


def _run_off_of_loss(values: Values, ledger: Ledger, loss: Floats) -> Floats:
    """IFRS 17.50(a): its share of the claims, expenses and risk released.

    A loss on guarantees can exceed them all. It then stays, for a recovery in the markets to reverse.
    """
    released = outgo(values.due) + values.due[:, RISK]
    base = released + outgo(values.left) + values.left[:, RISK]
    share = np.clip(ratio(loss, base, otherwise=0), 0, 1)
    ledger[lrc.LOSS_RELEASE] = np.clip(share * released, 0, np.maximum(loss, 0))
    return ledger[lrc.LOSS_RELEASE]


def _other_comprehensive_income(period: Period, ledger: Ledger) -> None:
    """IFRS 17.89(b) and B134: profit or loss matches that on the underlying items, and OCI has the rest."""
    in_oci = (lrc.UNDERLYING_RETURN - lrc.RETURN_IN_PROFIT) * period.choices.oci_option
    accumulated = ledger.total(lrc.AOCI.opening + in_oci)
    ledger[lrc.AOCI.closing] = np.where(np.abs(accumulated) < _ROUNDING, 0, accumulated)


_NIL = {lrc.INTEREST_RA, lrc.INTEREST_CSM, lrc.LOSS_FINANCE, lrc.NON_PERFORMANCE}
OF_UNDERLYING = [lrc.DEPOSITS, lrc.UNDERLYING_RETURN, lrc.CHARGES, lrc.WITHDRAWALS]

VFA = replace(
    GMA,
    name="VFA",
    measure=measure,
    balances=[*GMA.balances, lrc.FAIR_VALUE],
    movements=[
        *(line for line in GMA.movements if line not in (lrc.INTEREST_PV_PL, lrc.DISCRETIONARY)),
        *(*OF_UNDERLYING, lrc.RETURN_IN_PROFIT),
        *(lrc.REVALUATION, lrc.VARIABLE_FEE, lrc.RISK_MITIGATION),
    ],
    sums={
        **GMA.sums,
        lrc.VARIABLE_FEE: lrc.UNDERLYING_RETURN - lrc.REVALUATION,  # B112 and B113
        lrc.CHANGE_PV: -lrc.VARIABLE_FEE - lrc.RISK_MITIGATION,  # 104(a)
        lrc.INTEREST_PV: lrc.UNDERLYING_RETURN + lrc.RISK_MITIGATION,  # B111 and B117A
        lrc.RATE_CHANGE: lrc.RISK_MITIGATION,
    },
    nil={lrc.UNEARNED.closing, lrc.ACQUISITION_PAYABLE.closing, lrc.AOCI_ON_RISK.closing, *_NIL},
    keys=[
        *("discount_coverage_units", "premium_experience", "finance_allocation", "steps"),
        *("underlying_items", "risk_mitigation"),
    ],
    required_keys=["risk_adjustment", "discount_coverage_units", "underlying_items"],
    kinds=tuple(Kind),
    locks_in_at_recognition=False,
    participates=True,
)
