"""A list of bonds, and the yield of each."""

import datetime
from dataclasses import dataclass, replace
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from curvebook.actuarial.arrays import Floats, Ints, Mask, sum_by
from curvebook.actuarial.bonds import BondFlows, DayCount, bond_flows
from curvebook.actuarial.curve import ByTerm
from curvebook.errors import Place, Problems
from curvebook.inputs.bonds import BondRows, read_bonds
from curvebook.inputs.repeats import repeated
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.data_file import DataFile
from curvebook.rules.core.dated_quotes import DatedQuotes
from curvebook.rules.core.fields import Unit, Words
from curvebook.rules.core.units import find_decimals
from curvebook.rules.core.working import Units
from curvebook.ruleset.values import Ref, reference_to

Column = Literal[
    "name", "coupon", "maturity", "price", "rating", "par_value", "market_value", "issue_date", "as_of"
]
_FREQUENCIES = {"annual": 1, "semiannual": 2, "quarterly": 4}
_HIGHEST_COUPON, _HIGHEST_YIELD, _ODD_YIELD = 0.3, 1.0, 0.2


@dataclass(frozen=True)
class PricedBonds:
    rows: BondRows
    priced_on: datetime.date
    flows: BondFlows
    dirty_prices: Floats
    yields: Floats  # at the coupon frequency
    durations: Floats
    ratings: NDArray[np.object_]  # "" where none is given

    def place(self, bond: int) -> Place:
        return self.rows.table.place(self.rows.table.lines[bond], self.rows.maturity_column)

    def market_values(self) -> Floats | None:
        par, market = self.rows.par_values, self.rows.market_values
        return market if market is not None or par is None else par * self.dirty_prices / 100


BondsRef = Annotated[Ref[PricedBonds], reference_to("bonds")]


class Bonds(Rule, DataFile, DatedQuotes):
    """Fixed-coupon bonds priced per 100 of par, and settled on the date of their prices."""

    guidance = "CIA 220128 §14.3.1"
    units = Units(rates=["coupon", "yield"])

    prices: Literal["clean", "dirty"]
    """clean if the prices leave out accrued interest; dirty if they include it."""
    unit: Unit | None = None
    """How the file writes a coupon of 3.5%: percent (3.5), decimal (0.035) or bp (350)."""
    columns: dict[Column, Words] | None = None
    """Your own header for any column."""
    rating: Words | None = None
    """The rating of every bond, where the file has none."""
    coupons: Literal["annual", "semiannual", "quarterly"] = "semiannual"
    day_count: DayCount = "canadian"
    """For accrued interest: canadian (actual/365) or actual_actual."""

    def evaluate(self, at: Inputs) -> PricedBonds:
        rows = read_bonds(
            self.source_at(at), at.files, self.headers(self.columns), self.unit, at.date, self.max_age(at)
        )
        at.readings.append(rows.table.reading("bonds", [rows.maturity_column, rows.price_column]))
        rows = replace(rows, observed=self.date_of(at.readings[-1], rows.observed, at))
        table, day = rows.table, rows.observed or at.date
        self._refuse_bad_terms(rows, day)
        find_decimals(rows.coupons, self.unit, table.name, at)

        frequency = _FREQUENCIES[self.coupons]
        flows = bond_flows(
            rows.coupons, rows.maturities, rows.issued, np.datetime64(day), frequency, self.day_count
        )
        dirty = rows.prices + (flows.accrued if self.prices == "clean" else 0)
        yields = np.where(rows.prices > 0, flows.yields(dirty), np.nan)
        table.refuse_rows(
            ~(np.abs(yields) < _HIGHEST_YIELD),
            rows.price_column,
            lambda text: f"holds {text}, which no yield within ±100% gives. Prices are per 100 of par.",
        )
        if (odd := np.abs(yields) > _ODD_YIELD).any():
            at.find("bond_yield_extreme", file=table.name, lines=table.lines[odd])
        if rows.ratings is not None:
            Problems(self.unused(["rating"], f"because {table.name} has its own ratings")).raise_any()
        ratings = (
            np.full(len(table), str(self.rating or ""), dtype=object)
            if rows.ratings is None
            else rows.ratings
        )
        return PricedBonds(rows, day, flows, dirty, yields, flows.durations(yields), ratings)

    def _refuse_bad_terms(self, rows: BondRows, day: datetime.date) -> None:
        table, problems = rows.table, Problems()
        faults = {
            f"is for a bond that has matured by {day}. Remove it.": rows.maturities <= np.datetime64(day),
            "is for a bond whose coupon is negative or above 30%. Check 'unit'.": (rows.coupons < 0)
            | (rows.coupons > _HIGHEST_COUPON),
            "repeats an earlier row. Keep one.": repeated(table, table.headers),
        }
        for fault, where in faults.items():
            with problems.gathering():
                table.refuse_rows(where, rows.maturity_column, fault.format)
        problems.raise_any()

    def tables(self, result: PricedBonds, at: Inputs) -> dict[str, pd.DataFrame]:
        rows = result.rows
        table = {
            "line": rows.table.lines,
            "name": "" if rows.names is None else rows.names,
            "rating": result.ratings,
            "coupon": rows.coupons,
            "maturity": rows.maturities.astype(str),
            "term": result.flows.terms[:, 0],
            "accrued_interest": result.flows.accrued,
            "dirty_price": result.dirty_prices,
            "yield": result.yields,
            "duration": result.durations,
        }
        return {"": pd.DataFrame(table)}


@dataclass(frozen=True)
class Bands:
    bonds: PricedBonds
    ends: Floats  # of the bands that hold bonds
    band: Ints  # of each bond
    weights: Floats  # within its band; nil for a bond left out
    terms: Floats  # where each band is placed

    @property
    def used(self) -> Mask:
        return self.weights > 0

    @property
    def left_out(self) -> int:
        return int(np.count_nonzero(~self.used))

    def averages(self, figures: Floats) -> Floats:
        return sum_by(self.band, self.weights * figures, len(self.ends))

    def by_term(self, figures: Floats) -> ByTerm:
        order = np.argsort(self.terms)
        return ByTerm(tuple(self.averages(figures)[order]), tuple(self.terms[order]))
