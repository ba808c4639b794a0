"""A portfolio's remaining coverage at each reporting date, and the tables drawn from it."""

import datetime
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Mask, ratio, sum_by
from curvebook.actuarial.dates import month_position
from curvebook.ifrs17.cells import groups_of, with_total
from curvebook.ifrs17.coverage.kinds import Kind
from curvebook.ifrs17.coverage.period import CSM, Closed, Period
from curvebook.ifrs17.coverage.recovery import Losses
from curvebook.ifrs17.coverage.state import BALANCES, CoverageState

_PAA_BALANCES = ["lrc", "loss_component", "unearned", "acquisition"]


@dataclass
class History:
    is_gma: bool
    start: CoverageState  # as stored, or empty
    dates: list[datetime.date] = field(default_factory=list)
    balances: list[dict[str, Floats]] = field(default_factory=list)
    movements: list[dict[str, Floats]] = field(default_factory=list)
    active: list[Mask] = field(default_factory=list)
    losses: dict[datetime.date, tuple[datetime.date, Losses]] = field(default_factory=dict)  # by end; start

    def add(self, state: CoverageState, closed: Closed, active: Mask, period: Period) -> None:
        self.closing, self.last_period = state, period
        self.losses[state.date] = period.opening.date, closed.losses
        self.dates.append(state.date)
        self.balances.append(state.balances)
        self.movements.append(closed.movements)
        self.active.append(active)

    @property
    def _shown(self) -> list[str]:
        if self.is_gma:
            return BALANCES
        is_expensed = self.last_period.rule.acquisition == "expensed"
        return [*_PAA_BALANCES, "acquisition_payable"] if is_expensed else _PAA_BALANCES

    def _balances_at(self, day: datetime.date) -> dict[str, Floats]:
        earlier = [balances for date, balances in zip(self.dates, self.balances, strict=True) if date <= day]
        return earlier[-1] if earlier else self.start.balances

    def _between(self, opening: datetime.date, closing: datetime.date) -> list[int]:
        return [i for i, day in enumerate(self.dates) if opening < day <= closing]

    def by_group(self, opening: datetime.date | None) -> pd.DataFrame:
        """The movements since `opening`, which is a reporting date; without it, the closing balances."""
        names = self._shown
        periods = self._between(opening, self.dates[-1]) if opening else [-1]
        columns = {}
        if opening:
            columns = {f"opening_{name}": self._balances_at(opening)[name] for name in names}
            columns |= {
                name: np.sum([self.movements[i][name] for i in periods], axis=0) for name in self.movements[0]
            }
        columns |= {f"closing_{name}": self.balances[-1][name] for name in names}
        table = pd.DataFrame(columns, index=self.start.groups.rename("group"))
        table = table[np.any([self.active[i] for i in periods], axis=0)]
        return table.loc[groups_of(table.index.to_frame())[0]]

    def by_date(self) -> pd.DataFrame:
        """The portfolio's totals for each period measured."""
        names = self._shown
        rows = [
            {"date": day.isoformat()}
            | {name: values.sum() for name, values in movements.items()}
            | {f"closing_{name}": balances[name].sum() for name in names}
            for day, movements, balances in zip(self.dates, self.movements, self.balances, strict=True)
        ]
        return pd.DataFrame(rows)

    def locked_in_rates(self) -> pd.DataFrame:
        """The rate at which each group's CSM would accrete over the coming year."""
        period, live = self.last_period, self.closing.is_live()
        growth = period.growth_ahead(live)
        issues = self.closing.issues.groupby("cell")["date"].agg(["min", "max"]).reindex(np.flatnonzero(live))
        table = {
            "group": self.closing.groups[live],
            "first_issue": issues["min"].to_numpy().astype("datetime64[D]").astype(str),
            "last_issue": issues["max"].to_numpy().astype("datetime64[D]").astype(str),
            "locked_in_rate": growth[live] - 1,
        }
        return pd.DataFrame(table)

    def csm_release(self) -> pd.DataFrame:
        """When the closing CSM is expected to be recognized, before further interest (IFRS 17.109)."""
        period, closing = self.last_period, self.closing
        units = closing.projection.only(closing.projection.kind == Kind.COVERAGE_UNITS)
        weights = units.amount * (
            period.locked_factors(units, CSM) if period.rule.discount_coverage_units else 1
        )
        per_unit = ratio(closing.balances["csm"], sum_by(units.group, weights, period.count), otherwise=0)
        year = np.ceil((units.paid - month_position(closing.date)) / 12 - 1e-9).astype(np.intp) - 1
        release = sum_by(year, weights * per_unit[units.group], 1)
        return pd.DataFrame({"year": np.arange(1, len(release) + 1), "csm_release": release})

    def losses_between(self, opening: datetime.date, closing: datetime.date) -> Losses:
        """Of the periods measured, passing over interim ones that a later one revised."""
        chain: list[Losses] = []
        day = closing
        for end, (start, losses) in reversed(self.losses.items()):
            if opening < end <= day:
                chain.insert(0, losses)
                day = start
        nil = np.zeros(len(self.start.groups))
        initial = defaultdict[datetime.date, Floats](lambda: nil)
        for recognized, amounts in (item for losses in chain for item in losses.initial.items()):
            initial[recognized] = initial[recognized] + amounts
        at_end = self._balances_at(closing)["loss_component"]
        return Losses(
            chain[0].opening if chain else at_end,
            dict(initial),
            sum((losses.later for losses in chain), nil),
            at_end,
            sum((each.on_claims for each in chain if each.on_claims is not None), nil)
            if self.is_gma
            else None,
        )

    def loss_recovery(self) -> pd.DataFrame:
        """Each group's component beside the underlying losses that it covers."""
        covered, component = self.last_period.covered, -self.closing.balances["loss_component"]
        assert covered is not None
        columns = {"underlying_loss": covered.losses.closing, "loss_recovery": component}
        table = pd.DataFrame(columns, index=self.start.groups.rename("group"))[self.closing.has_cover()]
        table = with_total(table.loc[groups_of(table.index.to_frame())[0]])
        recovered = ratio(table["loss_recovery"].to_numpy(), table["underlying_loss"].to_numpy())
        return table.assign(recovered_share=recovered).reset_index()
