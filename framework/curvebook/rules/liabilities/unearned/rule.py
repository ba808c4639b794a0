"""The `unearned_premium` and `onerous_test` keys of remaining coverage."""

import datetime
from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple, get_args

from curvebook.errors import Problem
from curvebook.inputs.claims import ClaimsFile
from curvebook.inputs.names import column_key
from curvebook.inputs.source import Source
from curvebook.rules.core.base import Inputs, Noted
from curvebook.rules.core.data_file import AmountsFile, Flows
from curvebook.rules.core.fields import Timing, Words, read_years
from curvebook.rules.core.varying import Varying, VaryingLoad, varying
from curvebook.rules.liabilities.claims.rule import Patterns
from curvebook.rules.liabilities.risk_adjustment import RiskAdjustment
from curvebook.ruleset.nodes import Node
from curvebook.ruleset.scalars import read_figure, read_number, read_rate
from curvebook.ruleset.values import Value, figure

Figure = Literal["unearned", "written", "receivable", "deferred_acquisition", "acquisition_paid"]


class UnearnedData(AmountsFile, Flows):
    columns: dict[Literal["as_of", "group", "segment", "issue_year", Figure], Words] | None = None
    """Your own header for any column."""
    negative: list[Figure] | None = None
    """The columns that your ledger writes as negatives, such as [unearned, written]."""

    def open(self, at: Inputs, day: datetime.date) -> ClaimsFile:
        needs = [
            "unearned",
            *["written"] * at.valuation.has_opening,
            *["segment"] * (at.segments is not None),
        ]
        source, names = self.source_at(at, day), self.headers(self.columns)
        gross = self._gross_columns(source, at)
        if gross & set(needs):
            raise self.written().error(
                "reads the gross premiums. Name the ceded ones, "
                "as in columns: {unearned: Ceded UPR, written: Ceded written}."
            )
        file = ClaimsFile(source, at.files, {key: names[key] for key in names if key not in gross}, needs)
        file.not_read = gross
        return file

    def _gross_columns(self, source: Source, at: Inputs) -> set[str]:
        """Reinsurance held may share a table with contracts issued, but none of its figures."""
        found = set[str]()
        for rule in at.rules.values() if getattr(at.rules[at.node.rule], "reinsurance_held", None) else ():
            other = getattr(getattr(rule, "remaining_coverage", None), "unearned_premium", None)
            if other and not getattr(rule, "reinsurance_held", None) and self._shares_rows(other, source, at):
                found |= {field for field in get_args(Figure) if other._header(field) == self._header(field)}
        return found

    def _shares_rows(self, gross: "UnearnedData", source: Source, at: Inputs) -> bool:
        """With another `range` or `where`, it does if the gross unearned premium stands beside its own."""
        if (self.file, self.sheet) != (gross.file, gross.sheet):
            return False
        if (self.range, self.where) == (gross.range, gross.where):
            return True
        names = {"unearned": self.headers(self.columns).get("unearned", "unearned")}
        file = ClaimsFile(source, at.files, names, ["unearned"])
        beside = file.table.find(gross.headers(gross.columns).get("unearned", "unearned"))
        return beside not in (None, file.need("unearned"))

    def _header(self, field: str) -> str:
        return column_key(self.headers(self.columns).get(field, field))


class Cost(NamedTuple):
    share: float  # of premium
    amount: float


def _read_share_or_amount(node: Node) -> Cost:
    number, unit = read_figure(node, "a percentage such as 3%, or an amount")
    if number < 0 or (not unit and 0 < number < 1):
        raise node.error(f"is {node}; write a percentage such as 3%, or an amount of 1 or more.")
    if unit and read_rate(node) >= 1:
        raise node.error(f"is {node}; a share of premium must be under 100%. Check its unit.")
    return Cost(read_rate(node), 0) if unit else Cost(0, read_number(node))


def _read_loss_ratio(node: Node) -> float:
    if not 0 <= (ratio := read_rate(node) if "%" in node or "bp" in node else read_number(node)) <= _HIGHEST:
        raise node.error(f"is {node}; a loss ratio is from 0% to 500%. In a table, state 'unit: percent'.")
    return ratio


_HIGHEST = 5
VaryingCost = Annotated[Varying[Value[Cost]], varying(figure(_read_share_or_amount), "rates or amounts")]


class OnerousTest(Noted):
    loss_ratio: Annotated[Varying[Value[float]], varying(figure(_read_loss_ratio))]
    """Expected claims over unearned premium, undiscounted. A segment that has none is not tested."""
    maintenance: VaryingCost | None = None
    """Servicing: a percentage of the unearned premium that is not cancelled, or an amount to share out."""
    cancellations: VaryingLoad | None = None
    """The share of the unearned premium expected to be refunded."""
    future_acquisition: VaryingCost | None = None
    """Acquisition cash flows still to pay: a percentage of the unearned premium, or an amount."""
    accident_date: Annotated[Varying[Value[float]], varying(figure(read_years), "numbers")] | None = None
    """The average, in years after the valuation date: a third of coverage_months unless stated."""
    pattern: Patterns | None = None
    """That of the incurred claims unless stated."""
    timing: Timing | None = None
    """That of the incurred claims unless stated, or else mid_period."""
    claim_handling: VaryingLoad | None = None
    """That of the incurred claims unless stated."""
    claim_handling_on: Literal["claims", "premium"] = "claims"
    """What the claim_handling stated here is a percentage of."""
    risk_adjustment: RiskAdjustment | None = None
    """That of the incurred claims unless stated."""

    def conflicts(self) -> Iterator[Problem]:
        if not self.claim_handling:
            yield from self.unused(["claim_handling_on"], "without claim_handling beside it")
