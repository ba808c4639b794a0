"""A group projected under both models, from its inception (IFRS 17.53(a) and 69(a))."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from curvebook.actuarial.curve import ByTerm, Curve
from curvebook.actuarial.dates import month_position, years_between
from curvebook.actuarial.unwinding import roll_forward
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.choices import CoverageChoices
from curvebook.ifrs17.coverage.kinds import EARNED, Kind
from curvebook.ifrs17.coverage.model import MeasurementModel
from curvebook.ifrs17.coverage.period import FOR_CASH_FLOWS, Period
from curvebook.ifrs17.coverage.projection import Projection
from curvebook.ifrs17.coverage.state import CoverageState
from curvebook.ifrs17.lines import Ledger

GROUP = pd.Index(["group"], dtype=str)


@dataclass(frozen=True)
class NewGroup:
    inception: datetime.date
    expected: Projection  # without its risk adjustment
    curve: Curve
    choices: CoverageChoices
    with_risk: Callable[[Projection, datetime.date, Curve], Projection]

    def projected(
        self, model: MeasurementModel, dates: list[datetime.date], claims: float = 0, rates: float = 0
    ) -> Iterator[Ledger]:
        """A change in claims or rates comes at the first date, and affects only what follows it."""
        issued, rest = self.inception, self.expected
        issues = pd.DataFrame(
            {"group": [0], "date": np.array([issued], "datetime64[s]"), "weight": 1.0, "until": 0.0}
        )
        locked, new = (
            {(FOR_CASH_FLOWS, issued): self.curve},
            {issued: self.with_risk(rest, issued, self.curve)},
        )
        state = CoverageState.empty(issued - datetime.timedelta(days=1)).among(GROUP)
        for day in dates:
            due, rest = rest.split(month_position(day))
            if new:
                rest = replace(rest, amount=rest.amount * np.where(rest.kind == Kind.CLAIM, 1 + claims, 1))
            rolled = roll_forward(self.curve, years_between(issued, day), self.choices.unwinding)
            curve = rolled.plus(ByTerm((rates,)))
            closing = self.with_risk(rest, day, curve)
            period = Period(
                self.choices,
                state,
                day,
                new,
                due.of(*EARNED),
                closing,
                issues,
                curve,
                locked,
                0.0,
                None,
                np.zeros(1),
            )
            ledger, _ = model.close(period)
            balances = {balance: ledger[balance.closing] for balance in lrc.LINES.balances.values()}
            state, new = CoverageState(day, GROUP, balances, closing, issues, locked), {}
            yield ledger
