"""A portfolio's remaining coverage with its figures."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.dates import month_position
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.cells import with_total
from curvebook.ifrs17.coverage.analysis import by_step
from curvebook.ifrs17.coverage.history import History
from curvebook.ifrs17.coverage.kinds import CASH, FULFILMENT
from curvebook.ifrs17.coverage.projection import NO_AMOUNTS
from curvebook.ifrs17.coverage.state import CoverageState
from curvebook.inputs.coverage import CoverageRows
from curvebook.rules.core.built_curve import BuiltCurve


@dataclass(frozen=True)
class MeasuredCoverage:
    history: History
    period: pd.DataFrame  # by group: the movements, or only the balances where there is no opening
    year_to_date: pd.DataFrame | None
    curve: BuiltCurve
    rows: CoverageRows
    analysis: pd.DataFrame | None  # of the period's change, by group and step
    analysis_to_date: pd.DataFrame | None  # of the year's, by step

    @cached_property
    def by_group(self) -> pd.DataFrame:
        return with_total(self.period).reset_index()

    @cached_property
    def flows(self) -> CashFlows:
        """Those that the liability discounts, of all groups as one."""
        closing = self.history.closing
        discounted = closing.projection.of(*CASH) if self.history.model.has_components else NO_AMOUNTS
        return discounted.as_flows(month_position(closing.date), len(closing.groups)).pooled()

    @property
    def has_long_cover(self) -> bool:
        return self.history.has_long_cover

    @property
    def sensitive(self) -> CashFlows:
        """Those whose present value moves the liability: under the PAA, only an onerous group's."""
        closing, choices = self.closing, self.history.last_period.choices
        amounts = closing.projection.of(*(FULFILMENT if choices.discounts_risk_adjustment else CASH))
        if not self.history.model.has_components:
            is_onerous = (closing.balances[lrc.LOSS_COMPONENT] > 0) & choices.discounts_claims
            amounts = amounts.only(is_onerous[amounts.group])
        return amounts.as_flows(month_position(closing.date), len(closing.groups)).pooled()

    @property
    def closing(self) -> CoverageState:
        return self.history.closing

    def tables(self) -> dict[str, pd.DataFrame]:
        history = self.history
        tables = {".lrc": self.by_group, ".lrc_periods": history.by_date()}
        if self.year_to_date is not None:
            tables[".lrc_ytd"] = with_total(self.year_to_date).reset_index()
        if lrc.CSM in history.model.balances:
            tables[".csm_release"] = history.csm_release()
        if history.last_period.covered:
            tables[".loss_recovery"] = history.loss_recovery()
        if history.fulfilment is not None:
            tables[".onerous_test"] = history.onerous_test()
        if history.closing.locked and not history.model.participates:
            tables[".lrc_locked_in"] = history.locked_in_rates()
        if self.analysis is not None:
            tables[".analysis_of_change"] = by_step(self.analysis)
            tables[".analysis_by_group"] = self.analysis
        if self.analysis_to_date is not None:
            tables[".analysis_of_change.year_to_date"] = self.analysis_to_date
        return tables
