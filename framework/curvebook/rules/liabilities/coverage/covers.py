"""Which underlying losses each group of reinsurance held covers."""

import datetime
from collections import defaultdict

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats, Ints, Mask, sum_by
from curvebook.actuarial.dates import cover_starts
from curvebook.ifrs17.coverage.history import History
from curvebook.ifrs17.coverage.recovery import Covered, Losses, within
from curvebook.ifrs17.coverage.state import CoverageState
from curvebook.message import Message
from curvebook.rules.core.base import Inputs
from curvebook.rules.liabilities.coverage.rule import LossRecovery


def covered_losses(
    rule: LossRecovery, held: CoverageState, underlying: History, day: datetime.date, at: Inputs
) -> Covered:
    """Since the date of `held`. Losses are taken group by group, so a profitable group offsets none."""
    if day not in underlying.dates and day > underlying.dates[0]:
        raise rule.written().error(
            f"needs the underlying portfolio's remaining coverage at {day}. Add its rows."
        )
    own, under = linked_groups(rule, held.groups, underlying.start.groups, day, at)
    bought = _issued(held, "min", own)
    first, last = (_issued(underlying.closing, which, under) for which in ("min", "max"))
    losses, in_force = underlying.losses_between(held.date, day), ~np.isnat(bought)

    def shared(values: Floats, counts: Mask = in_force) -> Floats:
        return sum_by(own[counts], values[under[counts]], len(held.groups))

    initial: dict[datetime.date, Floats] = defaultdict(lambda: np.zeros(len(held.groups)))
    for recognized, amounts in losses.initial.items():
        recovered_on = np.maximum(bought, np.datetime64(recognized))
        for date in np.unique(recovered_on[in_force]):
            initial[date.item()] += shared(amounts, recovered_on == date)

    in_time = in_force & (cover_starts(bought) <= cover_starts(last))
    recovers = sum(losses.initial.values(), np.zeros(len(losses.opening)))[under] > 0
    recovers |= in_time & (losses.opening[under] > 0)
    is_recent = bought > np.datetime64(held.date)
    if (late := is_recent & recovers & (cover_starts(bought) > cover_starts(first))).any():
        at.find("treaty_after_contracts", groups=held.groups[np.unique(own[late])])
    # The PAA measures no change in claims, so there they stand for the whole loss.
    claims = losses.later if losses.on_claims is None else losses.on_claims
    from_claims, on_claims = (
        within(losses.later, claims),
        None if losses.on_claims is None else shared(claims),
    )
    covered = Losses(
        shared(losses.opening), dict(initial), shared(losses.later), shared(losses.closing), on_claims
    )
    return Covered(
        covered,
        share=at(rule.share[None, None], day),
        recoverable_opening=shared(losses.opening, in_time),
        from_claims=shared(from_claims),
        other_claims=shared(claims * (np.abs(from_claims) <= NIL * np.abs(claims))),
    )


def linked_groups(
    rule: LossRecovery, held: "pd.Index[str]", issued: "pd.Index[str]", day: datetime.date, at: Inputs
) -> tuple[Ints, Ints]:
    covers, spelt = rule.covers or {name: [name] for name in held}, at.files.spelt
    links = pd.DataFrame(
        [(spelt(str(own)), spelt(str(name))) for own, names in covers.items() for name in names],
        columns=["own", "under"],
    )
    own, under = held.get_indexer(pd.Index(links["own"])), issued.get_indexer(pd.Index(links["under"]))
    if (unknown := (under < 0) | (own < 0)).any() and day == at.date:
        pairs = [Message("link", own=row.own, underlying=row.under) for row in links[unknown].itertuples()]
        at.find("cover_link_unknown", pairs=pairs)
    return own[~unknown], under[~unknown]


def _issued(state: CoverageState, which: str, groups: Ints) -> np.ndarray:
    """The first or last issue date of each; NaT for a group not yet recognized."""
    return state.issues.groupby("group")["date"].agg(which).reindex(groups).to_numpy().astype("datetime64[D]")
