"""What the books need beside the closes: reported figures, history, the ledger and changes of name."""

import datetime
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal

from pydantic import Field

from curvebook.errors import Problem
from curvebook.inputs.source import Source
from curvebook.rules.core.base import Inputs, Noted
from curvebook.rules.core.data_file import DataFile, KeyedData
from curvebook.rules.core.fields import Date, Words
from curvebook.ruleset.model import Model, plain
from curvebook.ruleset.scalars import read_number

Statement = Literal[
    "income",
    "position",
    "reconciliation_issued",
    "reconciliation_held",
    "components_issued",
    "components_held",
]


class Figures(DataFile):
    columns: dict[Words, Words] | None = None
    """Your own header for any column."""


class Adoption(Noted):
    """What was reported before Curvebook kept the books."""

    date: Date
    """The last date that the earlier system reported."""
    balances: Figures | None = None
    """By portfolio: present_value, risk_adjustment and remaining_coverage; optionally loss_component,
    coverage_risk_adjustment, csm, aoci and coverage_aoci."""
    prior_year: dict[Statement, Figures] | None = None
    """The statements of the year to that date, each with the lines and columns of its result table."""

    def conflicts(self) -> Iterator[Problem]:
        if not (self.balances or self.prior_year):
            yield self.written().problem("needs the key 'balances', 'prior_year' or both.")


class HistoryData(KeyedData):
    columns: (
        dict[Literal["as_of", "accident_year", "issue_year", "segment", "ultimate", "paid"], Words] | None
    ) = None
    """Your own header for any column."""


class ClaimsHistory(Noted):
    """With as_of, accident_year and ultimate, and optionally paid to date; or a triangle with `across`."""

    gross: HistoryData
    """Undiscounted estimates of ultimate claims, up to the date at which the books start."""
    net: HistoryData | None = None
    """The same, net of reinsurance."""


class TrialBalance(DataFile):
    """With code and balance (debits positive), or code, debit and credit; optionally as_of."""

    columns: dict[Literal["as_of", "code", "balance", "debit", "credit"], Words] | None = None
    """Your own header for any column."""
    within: Annotated[float, plain(read_number)] = 1
    """The largest difference that is no finding."""

    def source_at(self, at: Inputs, day: datetime.date | None = None) -> Source:
        return replace(super().source_at(at, day), holds_for=at.date)


class Names(Model):
    portfolio: Words | None = None
    group: Words | None = None
    segment: Words | None = None

    def stated(self) -> dict[str, str]:
        return {key: str(name) for key in ("portfolio", "group", "segment") if (name := getattr(self, key))}


class Reorganization(Names, Noted):
    """Whatever has these names in the opening close takes those under `to`."""

    since: Date = Field(alias="from")
    """The first date whose data has the new names."""
    to: Names
    """The new portfolio, group or segment. One that exists is merged with."""

    def conflicts(self) -> Iterator[Problem]:
        old, new = self.stated(), self.to.stated()
        if not (old and new) or new.items() <= old.items():
            yield self.written().problem("needs a portfolio, group or segment, and another under 'to'.")
        for key in new.keys() - old.keys():
            yield self.written().problem(f"needs the key '{key}': the one that becomes {new[key]}.")

    @property
    def key(self) -> str:
        return f"{self.since} {self.stated()} {self.to.stated()}"


class Books(Model):
    adoption: Adoption | None = None
    """The balances and prior-year figures that were reported before."""
    claims_history: ClaimsHistory | None = None
    """Earlier estimates, for the table of claims development."""
    trial_balance: TrialBalance | None = None
    """The general ledger's balances, to tie to `accounts`."""
    reorganized: list[Reorganization] | None = None
    """Lines, groups and portfolios that are renamed, merged or moved."""
