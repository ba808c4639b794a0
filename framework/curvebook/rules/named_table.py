"""A table named once under `data`, and used elsewhere as {data: NAME}."""

from collections.abc import Iterator
from typing import Any

from curvebook.errors import Place, Problem, suggest
from curvebook.inputs.keyed import KEYS
from curvebook.inputs.source import Source
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.data_file import AmountsFile, Flows, Periods
from curvebook.rules.core.fields import Unit, Words
from curvebook.rules.core.working import Ask, Working

_COLUMNS = [
    *KEYS,
    "unpaid",
    "paid",
    "amount",
    "weight",
    "origin",
    "ultimate",
    "scenario",
    "liability",
    "year",
]
_COLUMNS += ["unearned", "written", "receivable", "deferred_acquisition", "acquisition_paid", "linked"]
_COLUMNS += ["fair_value", "deposits", "return", "charges", "withdrawals", "return_in_profit", "mitigated"]
_COLUMNS += ["code", "balance", "debit", "credit", "line"]
_COLUMNS += ["name", "coupon", "maturity", "price", "rating", "par_value", "market_value", "total_assets"]


class NamedTable(Rule, AmountsFile, Flows, Periods):
    """Whatever uses it takes those of its keys that apply there."""

    columns: dict[Words, Words] | None = None
    """Your own header for any column."""
    negative: list[Words] | None = None
    """What your system writes as negatives."""
    at_start: list[Words] | None = None
    """The types of cash flow that fall at the very start of their date or period."""
    unit: Unit | None = None
    """How the table writes 3.5%: decimal (0.035), percent (3.5) or bp (350)."""

    def conflicts(self) -> Iterator[Problem]:
        yield from self.unused(["data"], "here; start from another table with 'like'")
        for name in self.columns or ():
            if name not in _COLUMNS and not name[0].isdecimal():
                yield self.written("columns").problem(f"has no key '{name}'. {suggest(name, _COLUMNS)}")

    def evaluate(self, at: Inputs) -> Source:
        """An earlier date's file is opened only if its rows are needed."""
        source = self.source_at(at)
        if at.is_closing:
            at.files.workbook(source)
        return source

    def explain(self, result: Any, at: Inputs, ask: Ask) -> Working:
        return Working(ask.label, str(Place(result.path.name, sheet=result.sheet)))
