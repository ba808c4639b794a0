"""A risk adjustment worked out elsewhere."""

import datetime
from collections.abc import Iterator
from typing import Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Ints, sum_by
from curvebook.errors import Problem, some
from curvebook.ifrs17.cells import CELL, united
from curvebook.inputs.claims import ClaimsFile
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.data_file import KeyedData
from curvebook.rules.core.fields import Flag, Number, Words
from curvebook.rules.liabilities.risk_adjustment.base import ClaimsAtRisk, RiskAdjustmentMethod


class AmountsData(KeyedData):
    columns: (
        dict[Literal["as_of", "group", "accident_year", "issue_year", "segment", "amount"], Words] | None
    ) = None
    """Your own header for any column."""

    def open(self, at: Inputs, day: datetime.date) -> ClaimsFile:
        return ClaimsFile(self.source_at(at, day), at.files, self.headers(self.columns), ["amount"])


class Amounts(RiskAdjustmentMethod):
    """Amounts worked out elsewhere. For incurred claims, each is shared by the size of their present value.

    For remaining coverage they are the rows of type risk_adjustment: each date's release.
    """

    reads_rows = True

    method: Literal["amounts"]
    total: Number | None = None
    """One amount for the portfolio. Use a dated parameter to give each date its own."""
    amounts: AmountsData | None = None
    """A file with as_of and amount, by any of group, origin year and segment."""
    discounted: Flag = False
    """On remaining coverage: true discounts each release, as if it were a cash flow."""

    @property
    def is_discounted(self) -> bool:
        return self.discounted

    def on_claims(self) -> Iterator[Problem]:
        yield from self.exactly_one_of("total", "amounts")
        yield from self.unused(["discounted"], "on incurred claims")

    def on_coverage(self) -> Iterator[Problem]:
        yield from super().on_coverage()
        yield from self.unused(["total", "amounts"], "on remaining coverage, whose file lists the amounts")

    def rates(self, claims: ClaimsAtRisk, at: Inputs) -> Floats:
        cells, present_value, day = claims.cells, claims.present_value, claims.date
        if self.amounts:
            names, amounts, covers = self._from_file(self.amounts, cells, day, at)
        else:
            assert self.total is not None
            names, amounts = pd.Series(["the portfolio"]), np.array([at(self.total, day)])
            covers = np.zeros(len(cells), dtype=np.intp)
        base = sum_by(covers, np.abs(present_value), len(amounts))
        faults = {
            "has no amount for": np.isnan(amounts) & (base > 0),
            "has a negative amount for": amounts < 0,
            "has an amount but no claims to share it among for": (amounts > 0) & (base == 0),
        }
        for fault, where in faults.items():
            if where.any():
                raise self.written().error(f"{fault} {some(names[where])} at {day}.")
        rates: Floats = np.divide(np.nan_to_num(amounts), base, out=np.zeros(len(base)), where=base != 0)
        return rates[covers] * np.sign(present_value)

    def _from_file(
        self, data: AmountsData, cells: pd.DataFrame, day: datetime.date, at: Inputs
    ) -> tuple["pd.Series[str]", Floats, Ints]:
        file = data.open(at, day)
        rows = file.estimate_at(day)
        file.refuse_repeats(rows.table, "amount", file.keys)
        at.readings.append(rows.table.reading(f"risk adjustment at {day}", [file.need("amount")]))
        coarse = cells.assign(**{key: "" for key in CELL if key not in file.keys})
        keys, (given, covers) = united([rows.cells, coarse])
        amounts = np.full(len(keys), np.nan)
        amounts[given] = rows.sums(rows.table.amounts(file.need("amount")))
        names = keys["group"].str.cat(keys[CELL[1:]], sep=" ").str.split().str.join(" ")
        return names.replace("", "the portfolio"), amounts, covers
