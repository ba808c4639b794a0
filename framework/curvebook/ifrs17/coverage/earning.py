"""Under the PAA, the span of time over which each premium and acquisition cost is earned (IFRS 17.B126).

A tranche is a group's contracts of one issue date. Times are month positions, and amounts have the
signs of the user's file.
"""

from dataclasses import dataclass, field, fields
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats, Ints, Mask, ratio, shares, sum_by
from curvebook.ifrs17.coverage.kinds import Kind

TRANCHE = ["group", "issued"]
# A start or end that a row leaves to its tranche, or an issue date that format 1 did not keep.
UNSTATED = -1e9


@cache
def _empty(*columns: str) -> pd.DataFrame:
    types = {name: np.intp if name in ("group", "kind") else np.float64 for name in [*TRANCHE, *columns]}
    return pd.DataFrame({name: np.empty(0, each) for name, each in types.items()})


@dataclass(frozen=True)
class Earning:
    # When the contracts of each tranche start and end, with their first premiums.
    cover: pd.DataFrame = field(default_factory=lambda: _empty("start", "end", "amount"))
    # What is still to be earned, evenly from start to end.
    unearned: pd.DataFrame = field(default_factory=lambda: _empty("kind", "start", "end", "amount"))
    # What has been given its span, but is not yet paid.
    expected: pd.DataFrame = field(default_factory=lambda: _empty("kind", "start", "end", "paid", "amount"))

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def renumbered(self, index: Ints) -> "Earning":
        return Earning(*(table.assign(group=index[table["group"]]) for table in self.tables.values()))

    def left(self, kind: Kind, count: int) -> Floats:
        """Still to be earned, by group."""
        group, kinds, amount = self._unearned
        return sum_by(group, amount * (kinds == kind), count)

    @cached_property
    def _unearned(self) -> list[Any]:
        return [self.unearned[name].to_numpy() for name in ("group", "kind", "amount")]

    def rolled(
        self, new: pd.DataFrame, first: pd.DataFrame, listed: pd.DataFrame, pattern: list[float], now: float
    ) -> "Earning":
        """`new` is the first estimate of new contracts, and `first` their cover.

        `listed` is what was paid since, or is expected now. It and `new` have the columns of `expected`,
        and `as_of`, `is_future` and `usual_end`.
        """
        columns = self.expected.columns
        cover = pd.concat([self.cover, first], ignore_index=True)
        expected = pd.concat([self.expected, new.loc[new["is_future"], columns]], ignore_index=True)
        # Instalments are for the whole cover, whenever they are paid. A refund is for the cover left.
        is_whole = (new["amount"] > 0) & (new["start"] == UNSTATED)
        amounts = new.assign(
            start=np.where(is_whole, UNSTATED, _takes_effect(new, new["as_of"])),
            end=first["end"].reindex(new.index).fillna(new["end"]),
        )
        if len(expected) or len(listed):
            changes = _with_format_1_ends(_changes(expected, listed, now), listed, cover)
            amounts = pd.concat([amounts, changes], ignore_index=True)
        spans = _spans(_within_cover(amounts, cover), pattern)
        unearned = _after(pd.concat([self.unearned, spans], ignore_index=True), now)
        return Earning(
            cover[cover["end"] > now + NIL],
            unearned[~_is_cancelled(unearned)],
            listed.loc[listed["is_future"], columns],
        )


def cover_of(new: pd.DataFrame) -> pd.DataFrame:
    """By the premiums of each new tranche, or by what else it has."""
    is_premium = (new["kind"] == Kind.PREMIUM) & (new["amount"] > 0)
    rows = new[is_premium | ~is_premium.groupby([new[key] for key in TRANCHE]).transform("any")]
    starts = rows["start"].where(rows["start"] != UNSTATED, rows["issued"])
    delay = starts.groupby([rows[key] for key in TRANCHE]).transform("min") - rows["issued"]
    ends = rows["end"].where(rows["end"] != UNSTATED, rows["usual_end"] + delay)
    # A premium that starts later than others with its end is an endorsement of them.
    starts = starts.groupby([rows["group"], rows["issued"], ends], dropna=False).transform("min")
    return rows[TRANCHE].assign(start=starts, end=ends, amount=rows["amount"].abs())


def _takes_effect(rows: pd.DataFrame, reported: "pd.Series[float] | float") -> Floats:
    """As stated; or else when the amount is paid, or when it is reported if that is sooner."""
    return np.where(rows["start"] != UNSTATED, rows["start"], np.minimum(rows["paid"], reported))


def _changes(expected: pd.DataFrame, listed: pd.DataFrame, now: float) -> pd.DataFrame:
    """Where the amounts listed differ from those expected. One that is only paid early or late does not."""
    rows = pd.concat([listed, expected.assign(amount=-expected["amount"])], ignore_index=True)
    rows["was_expected"] = rows.index >= len(listed)
    rows["is_refund"] = (rows["amount"] < 0) != rows["was_expected"]
    # Where the expected amounts have no issue dates, they are set against those of the whole group.
    undated = expected.loc[expected["issued"] == UNSTATED, "group"]
    rows["among"] = rows["issued"].mask(rows["group"].isin(undated), UNSTATED)
    rows["alike"] = rows.groupby(["group", "among", "kind", "is_refund"]).ngroup()
    keys = ["alike", *TRANCHE, "kind", "is_refund", "paid", "start", "end"]
    rows = rows.groupby(keys, as_index=False)[["amount", "was_expected"]].sum().query("amount != 0")
    rows["is_more"] = (rows["amount"] > 0) != rows["is_refund"]
    rows = _without_retimed(rows.sort_values("paid", kind="stable"))

    # Instalments that change together are one change, from the first of them.
    is_revised = (rows["was_expected"] > 0) & (rows["start"] == UNSTATED)
    first = rows["paid"].where(is_revised).groupby([rows["alike"], rows["is_more"]]).transform("min")
    rows["paid"] = first.where(is_revised, rows["paid"])
    return rows.assign(start=_takes_effect(rows, now))


def _without_retimed(rows: pd.DataFrame) -> pd.DataFrame:
    """Sets each shortfall against an excess of the same size, and then against the earliest others."""
    rows = rows.assign(size=rows["amount"].abs().round(6))
    rows["turn"] = rows.groupby(["alike", "size", "is_more"]).cumcount()
    rows = rows[~rows.duplicated(["alike", "size", "turn"], keep=False)].copy()

    # An excess with a start of its own replaces only what was due on its day, or had that start.
    stated = rows["start"].where(rows["is_more"] & (rows["start"] != UNSTATED))
    that_day = stated.groupby([rows["alike"], rows["paid"]]).transform("min")
    rows["start"] = rows["start"].mask(
        ~rows["is_more"] & (rows["start"] == UNSTATED) & that_day.notna(), that_day
    )
    pool = stated.groupby([rows["alike"], rows["start"]]).transform("min").fillna(UNSTATED)

    size, pools = rows["amount"].abs(), [rows["alike"], pool]
    more, less = (
        (size * side).groupby(pools).transform("sum") for side in (rows["is_more"], ~rows["is_more"])
    )
    left = (size.groupby([*pools, rows["is_more"]]).cumsum() - np.minimum(more, less)).clip(0, size)
    return rows.assign(amount=np.sign(rows["amount"]) * left)[left > NIL * size]


def _with_format_1_ends(changes: pd.DataFrame, listed: pd.DataFrame, cover: pd.DataFrame) -> pd.DataFrame:
    """A close of format 1 knows only when a whole group ends, so its tranches have the usual length."""
    undated = cover[cover["issued"] == UNSTATED]
    if undated.empty:
        return changes
    rows = changes.join(listed.groupby(TRANCHE)["usual_end"].first(), on=TRANCHE)
    rows = rows.join(cover.groupby(TRANCHE)["end"].max().rename("known_end"), on=TRANCHE)
    group_end = rows["group"].map(undated.groupby("group")["end"].max())
    is_old = (rows["end"] == UNSTATED) & rows["known_end"].isna() & group_end.notna()
    return changes.assign(end=np.where(is_old, np.fmin(rows["usual_end"], group_end), rows["end"]))


def _within_cover(amounts: pd.DataFrame, cover: pd.DataFrame) -> pd.DataFrame:
    """An amount with no end of its own is shared among its tranche's contracts by unexpired premium."""
    amounts = amounts.groupby([*TRANCHE, "kind", "start", "end"], as_index=False)[["amount"]].sum()
    by_end = cover.groupby([*TRANCHE, "end"])
    contracts = by_end["start"].min().to_frame("begins").assign(premium=by_end["amount"].sum().to_numpy())
    own = amounts[amounts["end"] != UNSTATED].join(contracts["begins"], on=[*TRANCHE, "end"])
    first = own.join(cover.groupby(TRANCHE)["start"].min().rename("first"), on=TRANCHE)["first"]
    own["begins"] = own["begins"].fillna(first)

    rows = amounts[amounts["end"] == UNSTATED].drop(columns="end").reset_index()
    rows = rows.merge(contracts.reset_index(), on=TRANCHE, how="left")
    unexpired = ((rows["end"] - rows["start"]) / (rows["end"] - rows["begins"])).clip(0, 1).fillna(0)
    share = shares(rows["index"].to_numpy(), (rows["premium"].fillna(0) * unexpired).to_numpy())
    # With no cover left, it is earned at once.
    rows = rows.assign(amount=rows["amount"] * share, end=np.fmax(rows["end"], rows["start"]))
    return pd.concat([own, rows[own.columns]])


def _spans(amounts: pd.DataFrame, pattern: list[float]) -> pd.DataFrame:
    """The pattern divides the cover into equal parts. An amount goes to what is left of them at its start."""
    row, part = np.divmod(np.arange(len(amounts) * len(pattern)), len(pattern))
    parts = amounts.iloc[row]
    start, last = parts["start"].to_numpy(), parts["end"].to_numpy()
    length = np.maximum(last - parts["begins"].fillna(parts["issued"]).to_numpy(), 0) / len(pattern)
    end = last - (len(pattern) - 1 - part) * length
    start = np.clip(start, end - length, end)
    share = shares(row, np.array(pattern)[part] * (end - start))
    return parts.drop(columns="begins").assign(
        start=start, end=end, amount=parts["amount"].to_numpy() * share
    )


def _after(spans: pd.DataFrame, now: float) -> pd.DataFrame:
    spans = spans[(spans["end"] > now + NIL) & (spans["amount"] != 0)]
    start, end = spans["start"].to_numpy(), spans["end"].to_numpy()
    left = ratio(end - np.maximum(start, now), end - start, otherwise=1)
    return spans.assign(start=np.maximum(start, now), amount=spans["amount"] * left)


def _is_cancelled(unearned: pd.DataFrame) -> Mask:
    """Refunds have used up a tranche's unearned premium, so the rest of them, and its costs, fall now."""
    which = np.asarray(unearned.groupby(TRANCHE).ngroup(), np.intp)
    premium = unearned["amount"].to_numpy() * (unearned["kind"].to_numpy() == Kind.PREMIUM)
    net, written = (sum_by(which, each, 0)[which] for each in (premium, np.maximum(premium, 0)))
    return np.asarray((written > 0) & (net <= NIL * written))
