"""Where a portfolio's claims come from, and how they reach its groups."""

import datetime
import itertools
from collections.abc import Iterator
from functools import partial
from typing import Annotated, Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats
from curvebook.errors import Problem, some
from curvebook.ifrs17.cells import ONLY_GROUP, Estimate, Payments, Sharing, first_given
from curvebook.inputs.claims import ClaimsFile
from curvebook.inputs.keyed import Rows
from curvebook.rules.core.base import Inputs, Noted
from curvebook.rules.core.built_curve import CurveRef
from curvebook.rules.core.data_file import AmountsFile, Flows, Periods
from curvebook.rules.core.fields import Ratios, Timing, Words
from curvebook.rules.core.flows import Period, dates_between, rows_of_period
from curvebook.rules.core.varying import Varying, VaryingLoad, by_cell, varying
from curvebook.rules.liabilities.allocation import ALLOCATION_KEYS, AllocationRef
from curvebook.rules.liabilities.claims import estimates
from curvebook.rules.liabilities.claims.locked_in import LockedIn
from curvebook.rules.patterns.base import BuiltPattern
from curvebook.ruleset.values import Ref, reference_to

Column = Literal[
    "as_of", "group", "segment", "accident_year", "issue_year", "unpaid", "paid", "date", "period", "amount"
]
Patterns = Annotated[Varying[Ref[BuiltPattern]], varying(reference_to("patterns"), section="patterns")]


class ClaimsData(AmountsFile, Flows, Periods):
    columns: dict[Column, Words] | None = None
    """Your own header for any column, such as {unpaid: Reserve}."""
    negative: list[Literal["unpaid", "paid"]] | None = None
    """What your system writes as negatives: [unpaid], [paid] or both."""


class IncurredClaims(Noted):
    curve: CurveRef
    """The name of the discount curve."""
    unpaid: ClaimsData | None = None
    """A file with as_of, accident_year and unpaid, and paid for movements."""
    paid: ClaimsData | None = None
    """The payments, where they are in a table of their own."""
    pattern: Patterns | None = None
    """The payment pattern that spreads the unpaid amounts."""
    timing: Timing | None = None
    """start_of_period, mid_period, end_of_period, or a fraction of the period such as 40%."""
    cash_flows: ClaimsData | None = None
    """A file with as_of, date and amount."""
    claim_handling: VaryingLoad | None = None
    """Claim handling expenses, as a percentage added to expected payments."""
    allocation: AllocationRef | None = None
    """Takes this portfolio's part of each segment in the file."""
    issue_year_shares: Ratios | None = None
    """How an accident year divides among issue years, its own first: [50%, 50%]."""
    locked_in: LockedIn | None = None
    """How each group's locked-in curve is set, where the policy needs one."""

    def conflicts(self) -> Iterator[Problem]:
        yield from self.exactly_one_of("unpaid", "cash_flows")
        if self.cash_flows and not self.unpaid:
            yield from self.unused(
                ["pattern", *["timing"] * (not self.cash_flows.period)],
                "with cash_flows, which have their own dates",
            )
        for key in ("pattern", "timing"):
            if self.unpaid and not self.cash_flows and not self.given(key):
                wanted = self.meaning(key)
                yield self.written().problem(f"needs the key '{key}' to go with 'unpaid': {wanted}")

    @property
    def data(self) -> ClaimsData:
        data = self.unpaid or self.cash_flows
        assert data is not None
        return data

    @property
    def pays_to_date(self) -> bool:
        return bool(self.paid or self.unpaid) and (self.paid or self.data).flows == "year_to_date"

    def open(self, at: Inputs, day: datetime.date) -> ClaimsFile:
        """The table that holds the estimate of that date."""
        needs = ["unpaid"] if self.unpaid else ["date", "amount"]
        if self.unpaid and at.valuation.has_opening and not self.paid:
            if self.unpaid.across:
                raise self.written().error("needs the key 'paid': a table of the period's payments.")
            needs.append("paid")
        return self._opened(self.data, needs, at, day)

    def open_paid(self, at: Inputs, day: datetime.date) -> ClaimsFile:
        return self._opened(self.paid, ["paid"], at, day) if self.paid else self.open(at, day)

    def _opened(self, data: ClaimsData, needs: list[str], at: Inputs, day: datetime.date) -> ClaimsFile:
        if self.allocation or at.segments is not None:
            needs.append("segment")
        if self.issue_year_shares:
            needs.append("accident_year")
        source = data.numbered(data.source_at(at, day), at, self.timing)
        file = ClaimsFile(source, at.files, data.headers(data.columns), needs)
        if self.unpaid and not file.find("issue_year"):
            file.need("accident_year")
        if self.issue_year_shares and file.find("issue_year"):
            raise self.written("issue_year_shares").error(
                f"is not needed: {file.table.name} has issue years."
            )
        return file

    def estimate(self, day: datetime.date, portfolio: str, at: Inputs) -> Estimate:
        """Before claim handling."""
        file = self.open(at, day)
        if self.pattern and self.timing:
            whole = estimates.spread(file, day, self.pattern, at(self.timing, day), at)
        else:
            whole = estimates.listed(file, day, None if self.allocation else self.curve, at)
        if self.allocation or self.issue_year_shares:
            return self._sharing(whole.cells, day, portfolio, at).estimate(whole.flows)
        return Estimate(_named(whole.cells), whole.flows)

    def loading(self, cells: pd.DataFrame, day: datetime.date, at: Inputs) -> Floats:
        return (
            1 + by_cell(self.claim_handling, cells, at, day) if self.claim_handling else np.ones(len(cells))
        )

    def payments(self, period: Period, portfolio: str, at: Inputs) -> Payments:
        parts = []
        for file, rows, sign in self._paid_rows(period, at):
            field = "paid" if self.paid or self.unpaid else "amount"
            parts.append(Payments(rows.cells, sign * rows.sums(file.amounts(rows.table, field, "paid"))))
            if len(rows.table):
                at.readings.append(rows.table.reading(f"payments to {period[1]}", [file.need(field)]))
        paid = Payments.joined(parts)
        if self.allocation or self.issue_year_shares:
            return self._sharing(paid.cells, period[1], portfolio, at).payments(paid.amounts)
        return Payments(_named(paid.cells), paid.amounts)

    def _paid_rows(self, period: Period, at: Inputs) -> Iterator[tuple[ClaimsFile, Rows, int]]:
        data = self.paid or self.data
        if not (self.paid or self.unpaid):
            for each in itertools.pairwise([period[0], *dates_between(data, period, at), period[1]]):
                yield (file := self.open(at, each[1])), file.listed_payments(*each), 1
            return
        if self.paid and (keys := self.open(at, period[1]).keys) != self.open_paid(at, period[1]).keys:
            raise self.written("paid").error(f"must be by {some(keys) or 'nothing'}, as the estimates are.")
        if self.paid and "segment" in keys:
            both = self.open(at, period[1]), self.open_paid(at, period[1])
            for one, other in (both, both[::-1]):
                other.refuse_absent(one.rows_at(period[1]).cells["segment"].unique())
        is_to_date = data.flows == "year_to_date"
        for file, rows, sign in rows_of_period(data, is_to_date, period, partial(self.open_paid, at), at):
            file.refuse_repeats(rows.table, "paid" if self.paid else "unpaid")
            yield file, rows, sign

    def _sharing(self, cells: pd.DataFrame, day: datetime.date, portfolio: str, at: Inputs) -> Sharing:
        links = cells.assign(source=np.arange(len(cells)), share=1.0)
        if self.allocation:
            links = self._allocated(links, at(self.allocation, day), portfolio)
        if self.issue_year_shares:
            links = self._by_issue_year(links, at(self.issue_year_shares, day))
        return Sharing.of(_named(links))

    def _allocated(self, links: pd.DataFrame, parts: pd.DataFrame, portfolio: str) -> pd.DataFrame:
        keys = [key for key in ALLOCATION_KEYS if (parts[key] != "").any()]
        shared = links.drop(columns="share").merge(
            parts[[*keys, "portfolio", "group", "share"]], on=keys, how="left", suffixes=("", "_given")
        )
        if not (missed := shared[shared["share"].isna()]).empty:
            names = missed[keys].agg(" ".join, axis=1).unique()
            raise self.written("allocation").error(f"has no shares for segment {some(names)}. Add them.")
        own = shared[shared["portfolio"] == portfolio]
        return own.assign(group=own["group_given"].where(own["group_given"] != "", own["group"]))

    def _by_issue_year(self, links: pd.DataFrame, shares: list[float]) -> pd.DataFrame:
        if abs(sum(shares) - 1) > NIL or min(shares) < 0:
            raise self.written("issue_year_shares").error(
                f"add to {100 * sum(shares):.10g}%; they must add to 100%, and none may be negative."
            )
        parts = []
        for lag, share in enumerate(shares):
            year = (links["accident_year"].astype(int) - lag).astype(str)
            group = (links["group"] + " " + year).str.strip()
            if share > 0:
                parts.append(links.assign(issue_year=year, group=group, share=links["share"] * share))
        return pd.concat(parts)


def _named(cells: pd.DataFrame) -> pd.DataFrame:
    """Without a group, each issue year is one, or else each accident year."""
    if (cells["group"] != "").all():
        return cells
    year = first_given(first_given(cells["issue_year"], cells["accident_year"]), ONLY_GROUP)
    return cells.assign(group=pd.array(first_given(cells["group"], year), dtype=str))
