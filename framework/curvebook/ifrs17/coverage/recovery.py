"""Reinsurance held of onerous contracts: the loss-recovery component (IFRS 17.66, 66A, 66B and 70A)."""

import datetime
from dataclasses import dataclass

import numpy as np

from curvebook.actuarial.arrays import NIL, Floats, Mask, ratio


@dataclass(frozen=True)
class Losses:
    """What one period did to the loss components of contracts issued, by group."""

    opening: Floats
    initial: dict[datetime.date, Floats]  # losses on recognizing contracts, by the date of each
    later: Floats  # other losses, and reversals
    closing: Floats
    on_claims: Floats | None = None  # the change in the estimate of claims, which the PAA does not measure


@dataclass(frozen=True)
class Covered:
    """The same for the contracts that each group of reinsurance covers."""

    losses: Losses
    share: float
    recoverable_opening: Floats  # the opening losses of contracts no older than the treaty (B119C)
    from_claims: Floats  # the later losses as far as each group's own claims caused them
    other_claims: Floats  # the change in the claims of the groups where it caused none


@dataclass(frozen=True)
class Recovery:
    """Income and the component are positive."""

    initial: dict[datetime.date, Floats]  # 66A
    catch_up: Floats  # on losses already there when the share was set or raised
    own_change: Floats  # the change in the treaty's cash flows that goes to profit or loss (66(c))
    reversed: Floats  # any further fall, to stay within the underlying loss (66(bb), B119F); negative
    released: Floats  # as the underlying loss runs off
    closing: Floats

    @property
    def income(self) -> Floats:
        return sum(self.initial.values(), self.catch_up) + self.own_change + self.reversed


def recover(
    covered: Covered | None, opening: Floats, share_before: Floats, gain: Floats | None, is_covering: Mask
) -> Recovery:
    """`gain` is the change in the treaty's own cash flows for future service; None if it is not measured."""
    nil = np.zeros(len(opening))
    if covered is None:
        return Recovery({}, nil, nil, nil, opening, nil)
    losses, share = covered.losses, covered.share
    initial = {day: share * loss for day, loss in losses.initial.items()}
    unrecovered = share * losses.opening - opening
    catch_up = np.minimum(unrecovered, (share - share_before) * covered.recoverable_opening)
    catch_up = np.where(catch_up > NIL * losses.opening, catch_up, 0)

    # The component runs off in step with the underlying loss.
    start = sum(initial.values(), opening + catch_up)
    recovered = ratio(start, sum(losses.initial.values(), losses.opening), otherwise=share)
    rolled = recovered * (losses.closing - losses.later)

    own_change = np.maximum(_own_change(covered, gain), -np.maximum(rolled, 0)) * is_covering
    excess = np.maximum(rolled + own_change - share * losses.closing, 0) * is_covering
    closing = np.maximum(rolled + own_change - excess, 0) * is_covering
    return Recovery(initial, catch_up, own_change, -excess, start + own_change - excess - closing, closing)


def _own_change(covered: Covered, gain: Floats | None) -> Floats:
    """IFRS 17.66(c): the part of the treaty's change that follows underlying changes which adjust no CSM."""
    losses, share = covered.losses, covered.share
    if gain is None:
        return share * covered.from_claims
    on_claims = within(share * covered.from_claims, gain - share * covered.other_claims)
    if losses.on_claims is None:
        return on_claims
    # Other losses, such as on premiums, count as far as the treaty changed for more than its claims.
    on_others = within(share * (losses.later - covered.from_claims), gain - share * losses.on_claims)
    return on_claims + within(on_others, gain)


def within(amount: Floats, limit: Floats) -> Floats:
    """As much of `amount` as lies between nil and `limit`."""
    return np.clip(amount, np.minimum(limit, 0), np.maximum(limit, 0))
