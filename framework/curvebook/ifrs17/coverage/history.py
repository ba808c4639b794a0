"""A portfolio's remaining coverage at each reporting date, and the tables drawn from it."""

import datetime
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats, Mask, ratio, sum_by
from curvebook.actuarial.dates import month_position
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.cells import by_group, groups_of, with_total
from curvebook.ifrs17.coverage import analysis, onerous
from curvebook.ifrs17.coverage.kinds import Kind
from curvebook.ifrs17.coverage.model import MeasurementModel
from curvebook.ifrs17.coverage.period import Period
from curvebook.ifrs17.coverage.recovery import Losses
from curvebook.ifrs17.coverage.state import CoverageState
from curvebook.ifrs17.lines import Balance, Line


@dataclass
class History:
    model: MeasurementModel
    start: CoverageState  # as stored, or empty
    dates: list[datetime.date] = field(default_factory=list)
    balances: list[dict[Balance, Floats]] = field(default_factory=list)
    movements: list[dict[Line, Floats]] = field(default_factory=list)
    active: list[Mask] = field(default_factory=list)
    losses: dict[datetime.date, tuple[datetime.date, Losses]] = field(default_factory=dict)  # by end; start
    reported: list[Period] = field(default_factory=list)  # since the opening, or else the last one
    analyses: dict[datetime.date, dict[str, Floats]] = field(default_factory=dict)  # where there are steps
    fulfilment: Floats | None = None  # at the last date, for the PAA's onerous test
    has_long_cover: bool = False  # under the PAA: any of over a year, in the periods reported

    def add(
        self,
        state: CoverageState,
        movements: dict[Line, Floats],
        losses: Losses,
        active: Mask,
        period: Period,
    ) -> None:
        self.closing, self.last_period = state, period
        self.losses[state.date] = period.opening.date, losses
        self.dates.append(state.date)
        self.balances.append(state.balances)
        self.movements.append(movements)
        self.active.append(active)

    @property
    def _shown(self) -> list[Balance]:
        is_expensed = self.last_period.choices.expenses_acquisition
        return [each for each in self.model.balances if is_expensed or each is not lrc.ACQUISITION_PAYABLE]

    def balances_at(self, day: datetime.date) -> dict[Balance, Floats]:
        earlier = [balances for date, balances in zip(self.dates, self.balances, strict=True) if date <= day]
        return earlier[-1] if earlier else self.start.balances

    def by_group(self, opening: datetime.date | None) -> pd.DataFrame:
        """The movements since `opening`, which is a reporting date; without it, the closing balances."""
        columns, periods = {}, [len(self.dates) - 1]
        if opening:
            periods = [i for i, day in enumerate(self.dates) if day > opening]
            columns = {each.opening.name: self.balances_at(opening)[each] for each in self._shown}
            for line in self.model.movements:
                columns[line.name] = np.sum([self.movements[i][line] for i in periods], axis=0)
        columns |= {each.closing.name: self.balances[-1][each] for each in self._shown}
        shown = np.any([self.active[i] for i in periods], axis=0)
        groups = pd.DataFrame({"group": self.start.groups[shown]})
        return by_group(groups, {name: amounts[shown] for name, amounts in columns.items()})

    def periods(self) -> list[Period]:
        """Those reported, less any interim one that a later one measured again."""
        chain: list[Period] = []
        for period in reversed(self.reported):
            if not chain or period.date <= chain[0].opening.date:
                chain.insert(0, period)
        return chain

    def analysis(self, opening: datetime.date) -> pd.DataFrame | None:
        periods = [rows for day, rows in self.analyses.items() if day > opening]
        if not periods:
            return None
        groups = self.by_group(opening).index
        table = analysis.table(self.balances_at(opening), periods, self.balances[-1], self.start.groups)
        return table.loc[groups].reset_index()

    def by_date(self) -> pd.DataFrame:
        """The portfolio's totals for each period measured."""
        rows = [
            {"date": day.isoformat()}
            | {line.name: amounts.sum() for line, amounts in movements.items()}
            | {each.closing.name: balances[each].sum() for each in self._shown}
            for day, movements, balances in zip(self.dates, self.movements, self.balances, strict=True)
        ]
        return pd.DataFrame(rows)

    def locked_in_rates(self) -> pd.DataFrame:
        """The rate at which each group's CSM would accrete over the coming year."""
        period, live = self.last_period, self.closing.is_live()
        growth = period.growth_ahead(live)
        issues = (
            self.closing.issues.groupby("group")["date"].agg(["min", "max"]).reindex(np.flatnonzero(live))
        )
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
        units = closing.projection.of(Kind.COVERAGE_UNITS)
        weights = period.weighed(units)
        per_unit = ratio(closing.balances[lrc.CSM], sum_by(units.group, weights, period.count), otherwise=0)
        year = np.ceil((units.paid - month_position(closing.date)) / 12 - NIL).astype(np.intp) - 1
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
        at_end = self.balances_at(closing)[lrc.LOSS_COMPONENT]
        later = sum((losses.later for losses in chain), nil)
        on_claims = sum((losses.on_claims for losses in chain if losses.on_claims is not None), nil)
        at_start = chain[0].opening if chain else at_end
        return Losses(
            at_start, dict(initial), later, at_end, on_claims if self.model.has_components else None
        )

    def loss_recovery(self) -> pd.DataFrame:
        """Each group's component beside the underlying losses that it covers."""
        covered, component = self.last_period.covered, -self.closing.balances[lrc.LOSS_COMPONENT]
        assert covered is not None
        columns = {"underlying_loss": covered.losses.closing, "loss_recovery": component}
        table = pd.DataFrame(columns, index=self.start.groups.rename("group"))[self.closing.has_cover()]
        table = with_total(table.loc[groups_of(table.index.to_frame())[0]])
        recovered = ratio(table["loss_recovery"].to_numpy(), table["underlying_loss"].to_numpy())
        return table.assign(recovered_share=recovered).reset_index()

    def onerous_test(self) -> pd.DataFrame:
        balances = self.closing.balances
        columns = {
            "fulfilment_cash_flows": self.fulfilment,
            "balance": balances[lrc.LRC] - balances[lrc.LOSS_COMPONENT],
        }
        return onerous.outcomes(
            pd.DataFrame(columns, self.start.groups)[self.closing.is_live()]
        ).reset_index()
