"""A figure is declared once, as a Line. Tables, journal, translation, explanations and workbook read that."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from enum import Enum, StrEnum
from typing import Any

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats

_LAST_DIGIT = 1e-15  # of a float, relative to its size


class Timing(StrEnum):
    """Its value names the exchange rate that applies (IAS 21)."""

    OPENING = "opening"
    PERIOD = "average"
    CLOSING = "closing"


class Account(Enum):
    """The key under `accounts:` for contracts issued, and that for reinsurance held."""

    CLAIMS = "incurred_claims", "reinsurance_incurred_claims"
    COVERAGE = "remaining_coverage", "reinsurance_remaining_coverage"
    REVENUE = "insurance_revenue", "reinsurance_premiums"
    SERVICE = "insurance_service_expense", "reinsurance_recoveries"
    FINANCE = "insurance_finance_expense", "reinsurance_finance_expense"
    OCI = "insurance_finance_oci", "reinsurance_finance_oci"
    EXCHANGE = "exchange_differences", "exchange_differences"
    CASH = "cash", "cash"
    # Parts of the two liabilities, where the ledger keeps them apart.
    CLAIMS_RA = "incurred_claims_ra", "reinsurance_incurred_claims_ra"
    COVERAGE_RA = "remaining_coverage_ra", "reinsurance_remaining_coverage_ra"
    CSM = "csm", "reinsurance_csm"
    LOSS_COMPONENT = "loss_component", "reinsurance_loss_recovery"
    # For changes to an opening balance.
    RETAINED = "retained_earnings", "retained_earnings"
    AOCI = "accumulated_oci", "accumulated_oci"
    TRANSFERS = "transfers", "transfers"

    def key(self, held: bool) -> str:
        return self.value[1] if held else self.value[0]


class Sum:
    """Lines added and subtracted, so that one declaration gives both a figure and its sources."""

    def __init__(self, terms: Mapping["Line", float]) -> None:
        self._terms = {line: times for line, times in terms.items() if times}

    @property
    def terms(self) -> dict["Line", float]:
        return self._terms

    def __add__(self, other: "Sum") -> "Sum":
        mine, theirs = self.terms, other.terms
        return Sum({line: mine.get(line, 0) + theirs.get(line, 0) for line in mine | theirs})

    def __mul__(self, factor: float) -> "Sum":
        return Sum({line: times * factor for line, times in self.terms.items()})

    def __neg__(self) -> "Sum":
        return self * -1

    def __sub__(self, other: "Sum") -> "Sum":
        return self + -other

    def value(self, figure: Callable[["Line"], float]) -> float:
        return sum((times * figure(line) for line, times in self.terms.items()), 0.0)

    @property
    def formula(self) -> str:
        """Such as '{a} − {b}'."""
        terms = (f"{'+' if times > 0 else '−'} {{{line.name}}}" for line, times in self.terms.items())
        return " ".join(terms).removeprefix("+ ")


NOTHING = Sum({})


@dataclass(frozen=True, eq=False)
class Line(Sum):
    """An amount by group. Liabilities, outflows and expenses are positive."""

    table: str  # lic or lrc
    name: str  # its column there
    meaning: str = ""  # {other} stands for another line
    paragraph: str = ""  # of IFRS 17
    timing: Timing = Timing.PERIOD
    account: Account | None = None  # the other side of its journal entry
    in_totals: bool = True
    since: int = 1  # the format of stored close that came with it

    @property
    def terms(self) -> dict["Line", float]:
        return {self: 1}

    @property
    def described(self) -> str:
        return f"{self.meaning} (IFRS 17.{self.paragraph})" if self.paragraph else self.meaning


@dataclass(frozen=True, eq=False)
class Balance:
    """What is carried from one period to the next."""

    name: str
    opening: Line
    closing: Line
    opens_at: float | None = None  # from a close that is older than the balance


class Lines(dict[str, Line]):
    """Those of one table, by name."""

    def __init__(self, table: str) -> None:
        self.table, self.balances = table, dict[str, Balance]()

    def add(self, name: str, meaning: str = "", paragraph: str = "", **more: Any) -> Line:
        self[name] = Line(self.table, name, meaning, paragraph, **more)
        return self[name]

    def balance(
        self, name: str, meaning: str = "", paragraph: str = "", opens_at: float | None = None, **more: Any
    ) -> Balance:
        brought_forward = "the closing balance of the period before"
        opening = self.add(f"opening_{name}", brought_forward, timing=Timing.OPENING, **more)
        closing = self.add(f"closing_{name}", meaning, paragraph, timing=Timing.CLOSING, **more)
        self.balances[name] = Balance(name, opening, closing, opens_at)
        return self.balances[name]


class Ledger(dict[Line, Floats]):
    """One period's figures. A line that was not measured is its sum, or declared nil, or else an error."""

    def __init__(self, count: int, sums: Mapping[Line, Sum], nil: Collection[Line] = ()) -> None:
        self.count, self.sums, self.nil = count, sums, nil

    def __missing__(self, line: Line) -> Floats:
        if line not in self.sums and line not in self.nil:
            raise KeyError(f"{line.table}.{line.name} is neither measured nor declared nil")
        return self.total(self.sums.get(line, NOTHING))

    def total(self, lines: Sum) -> Floats:
        """Terms that cancel give exactly nil."""
        total, size = np.zeros(self.count), np.zeros(self.count)
        for line, times in lines.terms.items():
            term = times * self[line]
            total, size = total + term, size + np.abs(term)
        return np.where(np.abs(total) <= _LAST_DIGIT * size, 0, total)


def added(earlier: pd.DataFrame, later: pd.DataFrame, lines: Mapping[str, Line]) -> pd.DataFrame:
    """Two periods as one. A row absent from a period had no movement in it; a column is not known."""
    rows = earlier.index.union(later.index, sort=False)
    earlier = earlier.reindex(rows, fill_value=0.0).reindex(columns=later.columns)
    later = later.reindex(rows, fill_value=0.0)
    timing = [lines[name].timing if name in lines else None for name in later.columns.tolist()]
    is_opening, is_closing = ([each is end for each in timing] for end in (Timing.OPENING, Timing.CLOSING))
    first, second = earlier.to_numpy(np.float64), later.to_numpy(np.float64)
    both = np.where(is_opening, first, np.where(is_closing, second, first + second))
    return pd.DataFrame(both, rows, later.columns)
