"""A portfolio's claims at each date of the close, lined up on one set of cells."""

import datetime
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Mask, among, sum_by
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import Curve
from curvebook.errors import some
from curvebook.ifrs17.cells import Estimate, Payments, united
from curvebook.ifrs17.claims import Position
from curvebook.ifrs17.locks import KEPT, OF_PORTFOLIO, OWN_CURVE, LockKey, Locks, lock_keys
from curvebook.rules.core.base import Inputs, Need
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.ruleset.values import Ref


@dataclass
class Stage:
    """One date, before any curve is applied."""

    date: datetime.date
    flows: CashFlows
    listed: Mask  # cells that the data has at this date
    paid: Floats  # since the stage before
    lists_payments: bool
    stored: Position | None  # as it was reported
    locks: pd.DataFrame | None = None
    locked: Locks | None = None  # with the curves of the last measurement


@dataclass
class Timeline:
    cells: pd.DataFrame
    stages: list[Stage]
    curve: Ref[BuiltCurve]
    kept_curves: dict[LockKey, Curve] = field(default_factory=dict)  # once locked, always locked
    users: dict[LockKey, Sequence[str]] = field(default_factory=dict)  # the groups of each locked-in curve

    @classmethod
    def of(
        cls,
        stored: list[Position],
        estimates: dict[datetime.date, Estimate],
        payments: dict[datetime.date, Payments],
        curve: Ref[BuiltCurve],
    ) -> "Timeline":
        reported = {position.date: position for position in stored}
        estimates = {day: Estimate(each.cells, each.flows) for day, each in reported.items()} | estimates
        cells, index = united(
            [each.cells for each in estimates.values()] + [p.cells for p in payments.values()]
        )
        in_estimate = dict(zip(estimates, index, strict=False))
        in_payments = dict(zip(payments, index[len(estimates) :], strict=True))
        count, stages = len(cells), []
        for day, estimate in estimates.items():
            paid = (
                sum_by(in_payments[day], payments[day].amounts, count) if day in payments else np.zeros(count)
            )
            listed = among(np.concatenate([in_estimate[day], in_payments.get(day, in_estimate[day])]), count)
            stages.append(
                Stage(
                    day,
                    estimate.flows.regrouped(in_estimate[day], count),
                    listed,
                    paid,
                    len(in_payments.get(day, [])) > 0,
                    reported[day].among(cells, in_estimate[day]) if day in reported else None,
                )
            )
        timeline = cls(cells, stages, curve)
        for position in stored:
            timeline.kept_curves[OWN_CURVE, position.date] = position.curve
            timeline.kept_curves.update(position.locks.curves if position.locks else {})
        return timeline

    def lock(
        self, locks_of: Callable[[pd.DataFrame, datetime.date], pd.DataFrame], since_first: bool
    ) -> None:
        """A cell needs a curve while it has cash flows, and in the period in which they end.

        `since_first` is true where each stage is also measured from the first.
        """
        live_before = np.zeros(len(self.cells), dtype=bool)
        names, users = np.asarray(self.cells["group"], dtype=object), dict[LockKey, dict[str, None]]()
        for stage in self.stages:
            live = stage.flows.has_payments()
            if stage.stored and stage.stored.locks:
                stage.locks = stage.stored.locks.table
            else:
                stage.locks = self._locked(live | live_before, stage.date, locks_of)
            live_before = live | (live_before & since_first)
            (keys, which), groups = lock_keys(stage.locks), names[np.asarray(stage.locks["cell"])]
            for i, key in enumerate(keys):
                users.setdefault(key, {}).update(dict.fromkeys(groups[which == i].tolist()))
        self.users = {key: list(users[key]) for key in sorted(users)}

    def _locked(
        self,
        needed: Mask,
        day: datetime.date,
        locks_of: Callable[[pd.DataFrame, datetime.date], pd.DataFrame],
    ) -> pd.DataFrame:
        """A cell that was reorganized keeps the curves that it came with."""
        stored = [each.stored.locks.table for each in self.stages if each.stored and each.stored.locks]
        if not (stored and KEPT in stored[-1]):
            return locks_of(self.cells[needed], day)
        kept = stored[-1][stored[-1][KEPT]]
        others = needed & ~among(kept["cell"].to_numpy(), len(self.cells))
        found = [locks_of(self.cells[others], day).assign(**{KEPT: False})] if others.any() else []
        return pd.concat([*found, kept], ignore_index=True)

    def unlock(self) -> None:
        """For a close with one date."""
        self.stages[0].locks, self.users = None, {}

    def lock_needs(self, portfolio: str, optional: bool) -> Iterator[Need]:
        for key, groups in self.users.items():
            if key not in self.kept_curves:
                why = f"It is the locked-in curve at {key[1]} of group {some(groups)} in {portfolio}."
                yield Need(self._ref(key), key[1], why, optional)
            elif key[0] != OWN_CURVE and not key[0].startswith(OF_PORTFOLIO):
                yield Need(self._ref(key), key[1], optional=True)

    def missing_locks(self, at: Inputs) -> dict[LockKey, Sequence[str]]:
        users = self.users.items()
        return {
            k: groups for k, groups in users if k not in self.kept_curves and not at.has(self._ref(k), k[1])
        }

    def outdated_curves(self, at: Inputs) -> Iterator[str]:
        """Supplied curves that the ruleset now gives differently from the stored close."""
        for (name, day), kept in self.kept_curves.items():
            if name != OWN_CURVE and at.has(self._ref((name, day)), day):
                now = at(self._ref((name, day)), day).curve
                terms = np.array(kept.until(now.last_term).terms)
                if not np.allclose(now.spot(terms), kept.spot(terms), rtol=0, atol=1e-12):
                    yield name

    def locks_at(self, stage: Stage, at: Inputs) -> Locks | None:
        if stage.locks is None:
            return None
        keys = list(stage.locked.curves) if stage.locked else lock_keys(stage.locks)[0]
        curves = {k: self.kept_curves.get(k) or at.locked_in(self._ref(k), k[1]).curve for k in keys}
        if not (stage.locked and all(stage.locked.curves[key] is curves[key] for key in keys)):
            stage.locked = Locks(stage.locks, curves)
        return stage.locked

    def _ref(self, key: LockKey) -> Ref[BuiltCurve]:
        return self.curve if key[0] == OWN_CURVE else Ref("curves", key[0], self.curve.written)
