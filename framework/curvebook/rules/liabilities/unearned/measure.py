"""Measure one portfolio's remaining coverage from its unearned premium at each date of the close."""

import copy
import datetime
import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, ratio, sum_by
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.dates import month_position, over_a_year
from curvebook.errors import some
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.cells import by_group, groups_of, with_total
from curvebook.ifrs17.coverage import onerous, unearned
from curvebook.ifrs17.coverage.state import CoverageState
from curvebook.ifrs17.lines import Balance, Line
from curvebook.rules.core.base import Inputs, Need
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.core.varying import by_cell
from curvebook.rules.liabilities.coverage.covers import linked_groups
from curvebook.rules.liabilities.coverage.measured import MeasuredCoverage
from curvebook.rules.liabilities.coverage.permitted import screen_long_cover
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.unearned.booked import balances_at, flows_by_date, of_unexpired_cover
from curvebook.rules.liabilities.unearned.onerous_test import Tester
from curvebook.rules.liabilities.year_to_date import year_to_date

_BOOKED = {
    "unearned": lrc.UNEARNED.closing,
    "receivable": lrc.RECEIVABLE.closing,
    "deferred_acquisition": lrc.ACQUISITION.closing,
}
_BOOKED |= {"written": lrc.WRITTEN, "acquisition_paid": lrc.ACQUISITION_PAID}


@dataclass(frozen=True)
class MeasuredUnearned:
    states: dict[datetime.date, CoverageState]
    period: pd.DataFrame  # by group: the movements, or only the balances where there is no opening
    year_to_date: pd.DataFrame | None
    curve: BuiltCurve
    more: dict[str, pd.DataFrame]  # the onerous test, or the loss recovery
    rows: pd.DataFrame  # of the closing table, with each one's group and segment
    sensitive: CashFlows  # the claims of the onerous groups, with their risk adjustment
    has_long_cover: bool | None  # None where its length is not stated
    written_to_date: pd.DataFrame | None

    @property
    def closing(self) -> CoverageState:
        return self.states[max(self.states)]

    @property
    def flows(self) -> CashFlows:
        """The liability itself discounts none."""
        return CashFlows.joined([], 1)

    @cached_property
    def by_group(self) -> pd.DataFrame:
        return with_total(self.period).reset_index()

    def tables(self) -> dict[str, pd.DataFrame]:
        to_date = (
            {} if self.year_to_date is None else {".lrc_ytd": with_total(self.year_to_date).reset_index()}
        )
        return {".lrc": self.by_group, **to_date, **self.more}


@dataclass
class PreparedUnearned:
    at: Inputs
    rule: RemainingCoverage
    held: bool
    tester: Tester | None
    stored: CoverageState | None
    booked: pd.DataFrame | None  # the flows of the year up to the stored close
    dates: list[datetime.date]  # those that are measured

    def __post_init__(self) -> None:
        at, opening = self.at, self.at.opening_date
        self._sensitive = CashFlows.joined([], 1)  # at the last date tested
        self.rows = {day: balances_at(self.rule, self.held, day, at) for day in self.dates}
        self.periods = list(
            itertools.pairwise([opening, *self.dates] if opening and at.valuation.opening else self.dates)
        )
        self.flows, self.written_to_date = flows_by_date(self.rule, self.periods, self.booked, at)
        listed = [name for rows in [*self.rows.values(), *self.flows.values()] for name in rows["group"]]
        self.groups = pd.Index(
            list(dict.fromkeys([*listed, *(self.stored.groups if self.stored else ())])), dtype=str
        )
        if at.valuation.opening and self.stored is None:
            at.find("coverage_not_stored")
        months = self.rule.coverage_months
        self.is_long = bool(over_a_year(np.array(at(months)))) if months else None
        screen_long_cover(self.groups[: None if self.is_long else 0], self.rule, at)

    def seen_from(self, at: Inputs) -> "PreparedUnearned":
        """The same rows, to be tested on a scenario's curves."""
        again = copy.copy(self)
        again.at = at
        return again

    def needs(self) -> Iterator[Need]:
        return iter(())

    def measure(
        self, underlying: "MeasuredCoverage | MeasuredUnearned | None", reported_to_date: pd.DataFrame | None
    ) -> MeasuredUnearned:
        at, opening = self.at, self.at.opening_date
        state = (self.stored or CoverageState.empty(opening or at.date)).among(self.groups)
        states, tables = {state.date: state} if at.valuation.opening else {}, []
        for day in self.dates:
            booked = self._booked(day, state)
            loss, more = self._recovery(underlying, booked, day) if self.held else self._test(day)
            months = at(self.rule.coverage_months, day) if self.rule.coverage_months else 12
            earned = unearned.share_earned(month_position(day) - month_position(state.date), months)
            ledger = unearned.measure(state.balances, booked, loss, earned)
            balances = {balance: ledger[balance.closing] for balance in lrc.LINES.balances.values()}
            lines = [each.closing for each in unearned.BALANCES]
            if day in self.flows:
                lines = [*(each.opening for each in unearned.BALANCES), *unearned.MOVEMENTS, *lines]
                self._find_negative_revenue(ledger[lrc.REVENUE], day)
            shown = np.any([ledger[line] for line in lines], axis=0) | self.groups.isin(
                self.rows[day]["group"]
            )
            groups = pd.DataFrame({"group": self.groups[shown]})
            tables.append(by_group(groups, {line.name: ledger[line][shown] for line in lines}))
            state = states[day] = CoverageState(day, self.groups, balances)
        to_date = None
        if self.periods:
            periods = tables[-len(self.periods) :]
            to_date = year_to_date(
                self.periods[0][0], periods, reported_to_date, bool(self.stored), lrc.LINES, at
            )
        return MeasuredUnearned(
            states,
            tables[-1],
            to_date,
            at.discounting(self.rule.curve),
            more,
            self.rows[at.date],
            self._sensitive,
            self.is_long,
            self.written_to_date,
        )

    def _by_group(self, rows: pd.DataFrame, column: str) -> Floats:
        return sum_by(
            self.groups.get_indexer(pd.Index(rows["group"])), rows[column].to_numpy(), len(self.groups)
        )

    def _booked(self, day: datetime.date, opening: CoverageState) -> dict[Line, Floats]:
        rows, sign = self.rows[day], -1 if self.held else 1
        had_balance = (opening.balances[lrc.LRC] != 0) | (opening.balances[lrc.UNEARNED] != 0)
        if (gone := had_balance & ~self.groups.isin(rows["group"])).any():
            raise self.rule.written("unearned_premium").error(
                f"has no row at {day} for group {some(self.groups[gone])}, which had a balance at "
                f"{opening.date}. Add it, with 0 if its cover has ended."
            )
        flows = self.flows.get(day, rows.assign(written=0.0, acquisition_paid=0.0))
        return {
            line: sign * self._by_group(rows if name in rows else flows, name) + 0.0
            for name, line in _BOOKED.items()
        }

    def _test(self, day: datetime.date) -> tuple[Floats, dict[str, pd.DataFrame]]:
        rows = self.rows[day]
        rows = rows.assign(balance=rows["unearned"] - rows["receivable"] - rows["deferred_acquisition"])
        if self.tester:
            table, self._sensitive = self.tester.workings(
                of_unexpired_cover(rows, day, self.at), day, self.at
            )
        else:
            groups = rows.groupby("group")[["unearned", "balance"]].sum()
            table = onerous.outcomes(groups[groups["unearned"] != 0].assign(fulfilment_cash_flows=np.nan))
        loss = table["loss_component"].iloc[:-1].reindex(self.groups, fill_value=0).to_numpy(np.float64)
        return loss, {".onerous_test": table.reset_index()}

    def _recovery(
        self,
        underlying: "MeasuredCoverage | MeasuredUnearned | None",
        booked: dict[Line, Floats],
        day: datetime.date,
    ) -> tuple[Floats, dict[str, pd.DataFrame]]:
        """IFRS 17.70A and B119D: the share of the loss components that the treaties cover."""
        rule, at = self.rule.loss_recovery, self.at
        if not (rule and underlying):
            return np.zeros(len(self.groups)), {}
        issued = underlying.closing.groups
        own, under = linked_groups(rule, self.groups, issued, day, at)
        losses = sum_by(own, _balances(underlying, day)[lrc.LOSS_COMPONENT][under], len(self.groups))
        cells = of_unexpired_cover(self.rows[day], day, at)
        cells, recovered = cells[cells["group"].isin(self.groups[losses != 0])], np.zeros(len(losses))
        index = self.groups.get_indexer(pd.Index(cells["group"]))
        share = by_cell(rule.share, cells, at, day)
        if len(
            mixed := cells["group"][pd.Series(share, cells.index).groupby(index).transform("nunique") > 1]
        ):
            raise rule.written("share").error(
                f"differs within group {some(mixed.unique())}, whose loss is found as a whole. "
                "Give its rows one share."
            )
        recovered[index] = share * losses[index]
        if day == at.date and (is_bare := (recovered != 0) & (booked[lrc.UNEARNED.closing] == 0)).any():
            at.find("recovery_without_cover", groups=self.groups[is_bare], amount=recovered[is_bare].sum())
        table = pd.DataFrame(
            {"underlying_loss": losses, "loss_recovery": recovered}, self.groups.rename("group")
        )
        table = with_total(table.loc[groups_of(table.index.to_frame())[0]])
        shares = ratio(table["loss_recovery"].to_numpy(), table["underlying_loss"].to_numpy())
        return 0.0 - recovered, {".loss_recovery": table.assign(recovered_share=shares).reset_index()}

    def _find_negative_revenue(self, revenue: Floats, day: datetime.date) -> None:
        if (is_negative := (-revenue if self.held else revenue) < 0).any():
            self.at.find(
                "revenue_negative",
                groups=self.groups[is_negative],
                day=day,
                amount=abs(revenue[is_negative].sum()),
            )


def _balances(underlying: MeasuredCoverage | MeasuredUnearned, day: datetime.date) -> dict[Balance, Floats]:
    if isinstance(underlying, MeasuredUnearned):
        return underlying.states[day].balances
    return underlying.history.balances_at(day)
