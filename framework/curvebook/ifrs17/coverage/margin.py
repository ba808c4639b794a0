"""The steps in the CSM and the loss component that the GMA and the VFA share."""

import datetime

import numpy as np

from curvebook.actuarial.arrays import Floats, ratio
from curvebook.actuarial.coverage import share_provided, split_margin
from curvebook.actuarial.dates import month_position
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage.fulfilment import Values
from curvebook.ifrs17.coverage.kinds import Kind
from curvebook.ifrs17.coverage.model import Outcome
from curvebook.ifrs17.coverage.period import Period
from curvebook.ifrs17.coverage.projection import cash
from curvebook.ifrs17.coverage.recovery import Losses
from curvebook.ifrs17.lines import Ledger

ByDate = dict[datetime.date, Floats]
RISK, UNITS = Kind.RISK_ADJUSTMENT, Kind.COVERAGE_UNITS


def at_issue(values: Values) -> ByDate:
    """IFRS 17.38: the net inflow of new contracts, less their risk adjustment."""
    return {day: -cash(new) - new[:, RISK] for day, new in values.at_issue.items()}


def netted_in_group(period: Period, values: Values, csm: Floats) -> ByDate:
    """What the contracts of each issue date add to the CSM, or take from it.

    A group has a CSM or a loss, so new contracts are netted against either. `csm` is with its interest.
    """
    nil, loss_component = np.zeros(period.count), period.opening.balances[lrc.LOSS_COMPONENT]
    margins = at_issue(values)
    parts = {day: split_margin(margin, values.size) for day, margin in margins.items()}
    gains, losses, grown_gains, grown_losses = nil, nil, nil, nil
    for day, (gain, loss) in parts.items():
        growth = period.growth(month_position(day), margins[day] != 0)
        gains, losses = gains + gain, losses + loss
        grown_gains, grown_losses = grown_gains + gain * growth, grown_losses + loss * growth
    is_onerous = loss_component > 0
    kept = np.where(is_onerous, np.maximum(1 - ratio(loss_component + losses, gains, otherwise=1), 0), 1)
    absorbed = np.where(is_onerous, 0, np.minimum(ratio(csm + grown_gains, grown_losses, otherwise=1), 1))
    return {day: gain * kept - loss * absorbed for day, (gain, loss) in parts.items()}


def adjusted(values: Values, ledger: Ledger, margin: Floats, loss: Floats) -> Floats:
    """The CSM before its release. A fall beyond it is a loss (48), and a rise first reverses one (50(b))."""
    csm, closing_loss = split_margin(margin - loss, values.size)
    change_outside_csm(ledger, closing_loss - loss)
    ledger[lrc.RECOVERY_CSM] = np.zeros(ledger.count)

    # 52: no loss component outlasts the cover.
    has_ended = ~values.closing.any(axis=1)
    ledger[lrc.LOSS_RELEASE] = ledger[lrc.LOSS_RELEASE] + closing_loss * has_ended
    ledger[lrc.LOSS_COMPONENT.closing] = closing_loss * ~has_ended
    return csm


def change_outside_csm(ledger: Ledger, amount: Floats) -> None:
    """IFRS 17.104(a): it is taken from the cash flows and the risk adjustment in proportion."""
    change = ledger[lrc.CHANGE_PV] + ledger[lrc.CHANGE_RA]
    ledger[lrc.LOSS_RA] = ledger[lrc.CHANGE_RA] * np.clip(ratio(amount, change, otherwise=0), 0, 1)
    ledger[lrc.LOSS_PV] = amount - ledger[lrc.LOSS_RA]


def losses(values: Values, ledger: Ledger, initial: ByDate) -> Losses:
    """IFRS 17.48 and 50(b): the period's losses and reversals, which reinsurance may recover."""
    component = lrc.LOSS_COMPONENT
    ledger[lrc.LOSS] = ledger.total(
        component.closing - component.opening - lrc.LOSS_FINANCE + lrc.LOSS_RELEASE
    )
    later = ledger[lrc.LOSS] - sum(initial.values(), np.zeros(ledger.count))
    with_risk = 1 + ratio(ledger[lrc.RA.closing], ledger[lrc.OUTGO_PV.closing], otherwise=0)
    on_claims = values.revised[:, Kind.CLAIM] * with_risk
    return Losses(ledger[component.opening], initial, later, ledger[component.closing], on_claims)


def outcome(values: Values, ledger: Ledger, added: ByDate) -> Outcome:
    """`added` is what the contracts of each issue date added to the CSM."""
    margins, nil = at_issue(values), np.zeros(ledger.count)
    initial = {day: np.maximum(added[day] - margins[day], 0) for day in margins}
    _, onerous = split_margin(np.min([nil, *margins.values()], axis=0), values.size)
    is_profitable = (ledger[lrc.CSM.opening] > 0) | (np.max([nil, *margins.values()], axis=0) > 0)
    return Outcome(losses(values, ledger, initial), (onerous > 0) & is_profitable)


def release(period: Period, values: Values, ledger: Ledger, csm: Floats) -> None:
    """IFRS 17.44(e), 45(e) and 66(e), by coverage units (B119). Acquisition cash flows follow (B125)."""
    provided, remaining = period.units_provided(), period.units_remaining()
    is_serviced = values.closing[:, [Kind.EXPENSE, Kind.INVESTMENT_COMPONENT]].any(axis=1)
    is_covered = (values.closing[:, Kind.CLAIM] != 0) | (is_serviced & (csm != 0))
    has_margin = (ledger[lrc.CSM.opening] != 0) | (values.new.any(axis=1) & (csm != 0))
    period.refuse(
        (remaining == 0) & (is_covered | (has_margin & (provided == 0))),
        "has no coverage units",
        "Add rows of type coverage_units for the cover to come.",
    )
    share = share_provided(provided, remaining)
    ledger[lrc.CSM_RELEASE], ledger[lrc.CSM.closing] = csm * share, csm * (1 - share)

    before, after = (
        each.of(Kind.ACQUISITION).sums(period.count) for each in (period.opening.projection, period.closing)
    )
    acquisition = ledger[lrc.ACQUISITION.opening] + (values.actual + (after - before))[:, Kind.ACQUISITION]
    ledger[lrc.ACQUISITION_AMORTISED] = acquisition * share
    ledger[lrc.ACQUISITION.closing] = acquisition * (1 - share)


def for_disclosure(values: Values, ledger: Ledger) -> None:
    """The parts of revenue (IFRS 17.106) and of new contracts (107 and 108(b))."""
    on_risk = ratio(ledger[lrc.RA_RELEASE], ledger.total(lrc.EXPECTED_CLAIMS + lrc.RA_RELEASE), otherwise=0)
    ledger[lrc.LOSS_RELEASE_RA] = ledger[lrc.LOSS_RELEASE] * np.clip(on_risk, 0, 1)

    premiums, acquisition = values.new[:, Kind.PREMIUM], values.new[:, Kind.ACQUISITION]
    ledger[lrc.NEW_PREMIUMS], ledger[lrc.NEW_ACQUISITION] = premiums, acquisition
    ledger[lrc.NEW_OUTFLOWS] = cash(values.new) - premiums - acquisition
    is_onerous = np.any(
        split_margin(ledger.total(lrc.NEW_PV + lrc.NEW_RA + lrc.NEW_CSM), values.size), axis=0
    )
    ledger.update({part: ledger[whole] * is_onerous for whole, part in lrc.ONEROUS.items()})
