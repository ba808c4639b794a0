"""A curve from market quotes, typed in or read from a file."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Literal

import numpy as np

from curvebook.actuarial import quotes as convert
from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.curve import ByTerm, Curve, combine
from curvebook.actuarial.rates import COUPONS_A_YEAR, Compounding, from_annual, to_annual
from curvebook.errors import Place, Problem, Problems, refuse
from curvebook.inputs.market import Quotes, Request, read_quotes
from curvebook.inputs.table import Table
from curvebook.inputs.zero_coupon import zero_coupon_columns
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve, CurveRef
from curvebook.rules.core.data_file import FILE_OPTIONS
from curvebook.rules.core.dated_quotes import DatedQuotes
from curvebook.rules.core.fields import FilePath, RateByTerm, RatioByTerm, Unit, Words
from curvebook.rules.core.units import SMALLEST_RATE, SMALLEST_SPREAD, find_decimals
from curvebook.rules.core.working import Ask, Working
from curvebook.rules.curves.base import CurveRule
from curvebook.rules.curves.explanation import between_nodes
from curvebook.rules.curves.market_explanation import explain_quote
from curvebook.ruleset.model import plain
from curvebook.ruleset.nodes import Keys, Node, Text
from curvebook.ruleset.scalars import read_text
from curvebook.ruleset.values import read_term_table

Quote = Literal["spot", "par", "forward", "discount_factor", "spread"]

# No Canadian yield has reached 30%; as a "decimal" it is a percentage in disguise.
_HIGHEST_DECIMAL, _HIGHEST_FACTOR, _HIGHEST_USUAL = 0.3, 2.0, 0.2
_FILE_KEYS = [*FILE_OPTIONS, "column", "columns", "term_column", "date_column", "unit", "max_age_days"]


@dataclass(frozen=True)
class Basis:
    quote: Quote
    compounding: Compounding
    unit: Unit | None = None


class Market(CurveRule, DatedQuotes):
    """Market quotes, converted to annual effective spot rates."""

    guidance = "CIA 220128 §4.2.1"

    method: Literal["market"]
    rates: RateByTerm | None = None
    """Quotes typed in: a table by term, or one rate for all terms."""
    discount_factors: RatioByTerm | None = None
    """Discount factors typed in, by term."""
    file: FilePath | None = None
    """A CSV, xlsx or Valet JSON file of quotes."""
    quote: Quote | None = None
    """spot, par, forward, discount_factor or spread."""
    compounding: Compounding | None = None
    """annual, semiannual or continuous."""
    unit: Unit | None = None
    """How the file writes 3.5%: decimal (0.035), percent (3.5) or bp (350)."""
    over: CurveRef | None = None
    """The curve to whose spot rates a spread is added."""
    column: Words | None = None
    """The column of quotes, where each row is a term."""
    columns: Annotated[dict[float, str], plain(partial(read_term_table, read=read_text))] | None = None
    """The column for each term, where each row is a date."""
    term_column: Words | None = None
    date_column: Words | None = None

    @classmethod
    def spelt_out(cls, node: Node) -> Node:
        """`rates` with `quote: discount_factor` holds factors, which take no unit."""
        if isinstance(node, Keys) and node.get("quote") == "discount_factor" and "rates" in node:
            renamed: dict[str, Node] = {Text("discount_factors").where(node.key("rates")): node["rates"]}
            if "discount_factors" not in node:
                return Keys({**node.without("rates"), **renamed}).where(node)
        return node

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        yield from self.exactly_one_of("file", "rates", "discount_factors")
        if not self.file:
            yield from self.unused(_FILE_KEYS, "without a file")
            yield from self._missing_basis()
        if self.discount_factors and self.quote not in (None, "discount_factor"):
            yield self.written("quote").problem("must be discount_factor when discount_factors are given.")
        if self.columns:
            yield from self.unused(["column", "term_column"], "with 'columns'")
        if self.quote == "spread" and not self.over:
            yield self.written().problem("needs the key 'over': the curve that its spreads are added to.")
        if self.quote != "spread":
            yield from self.unused(["over"], "unless quote is spread")
        if self.quote == "par" and self.compounding == "continuous":
            yield self.written("compounding").problem(
                "cannot be continuous for par yields, which pay coupons. Use annual or semiannual."
            )

    def _missing_basis(self) -> Iterator[Problem]:
        if self.discount_factors or self.quote == "discount_factor":
            return
        for key in ("quote", "compounding"):
            if getattr(self, key) is None:
                yield self.written().problem(f"needs the key '{key}': {self.meaning(key)}")

    def observable(self, at: Inputs) -> BuiltCurve:
        if self.file:
            basis, quotes = self._read(at)
            quoted, observed = ByTerm(tuple(quotes.values), tuple(quotes.terms)), quotes.observed
            places = quotes.places
        else:
            basis = Basis(self.quote or "discount_factor", self.compounding or "annual")
            quoted, observed, places = self._typed_in(at), None, []
        curve = self._spot_curve(quoted, basis, at)
        return BuiltCurve(
            curve if self.over else replace(curve, terms=tuple(term for term in quoted.terms if term)),
            nodes=() if self.over else curve.terms,
            steps={"quote": lambda terms: _at_quoted_terms(quoted, terms)},
            facts={
                "basis": basis,
                "observed": observed,
                "terms": quoted.terms,
                "quoted": quoted,
                "places": places,
            },
            coupons_a_year=COUPONS_A_YEAR[basis.compounding] if basis.quote == "par" else None,
        )

    def explain_spot(
        self, built: BuiltCurve, at: Inputs, ask: Ask, row: dict[str, float]
    ) -> tuple[str, list[Working | Ask]]:
        linear = getattr(self.interpolation, "method", "linear") in ("linear", "flat_spot", "flat_forward")
        return between_nodes(built, ask, linear) or explain_quote(self, built, ask)

    def _typed_in(self, at: Inputs) -> ByTerm:
        quotes = self.rates or self.discount_factors
        assert quotes is not None
        if self.as_of:
            self.check_date("its quotes", at)
        elif not at.is_closing and not any(at(parameter).since for parameter in quotes.parameters):
            at.find("quotes_undated")
        return at(quotes)

    def _read(self, at: Inputs) -> tuple[Basis, Quotes]:
        request = Request(
            at.date,
            self.max_age(at),
            self.unit,
            column=self.column,
            columns=self.columns,
            term_column=self.term_column,
            date_column=self.date_column,
        )
        table = Table.open(self.source_at(at), at.files, request.expected_headers())
        basis = self._basis(table)
        quotes = read_quotes(table, replace(request, unit=basis.unit))
        quotes = replace(quotes, observed=self.date_of(quotes.reading, quotes.observed, at))
        self._check_unit(quotes, basis, table, at)
        at.readings.append(quotes.reading)
        return basis, quotes

    def _basis(self, table: Table) -> Basis:
        if zero_coupon_columns(table):
            if self.quote not in (None, "spot"):
                raise self.written("quote").error(
                    f"is {self.quote}, but {table.name} holds zero-coupon rates."
                )
            return Basis("spot", self.compounding or "continuous", self.unit or "decimal")
        Problems(self._missing_basis()).raise_any()
        assert self.quote is not None
        unit = self.unit or ("decimal" if self.quote == "discount_factor" else None)
        return Basis(self.quote, self.compounding or "annual", unit)

    def _check_unit(self, quotes: Quotes, basis: Basis, table: Table, at: Inputs) -> None:
        largest = int(np.argmax(np.abs(quotes.values)))
        value, place = quotes.values[largest], quotes.places[largest]
        cell = table.cell(place.line, place.column)
        if cell[-1:].isalpha() or "%" in cell:
            return  # it shows its own unit
        limit = _HIGHEST_FACTOR if basis.quote == "discount_factor" else _HIGHEST_DECIMAL
        if basis.unit == "decimal" and abs(value) > limit:
            raise self._wrong_unit(place, cell, value, "percent")
        if basis.unit == "percent" and abs(value) > 1 + (basis.quote == "discount_factor"):
            raise self._wrong_unit(place, cell, value, "bp")
        if basis.quote != "discount_factor" and abs(value) > _HIGHEST_USUAL:
            at.find("quote_too_large", unit=basis.unit, file=table.name, value=value)
        smallest = SMALLEST_SPREAD if basis.quote == "spread" else SMALLEST_RATE
        find_decimals(np.asarray(quotes.values), basis.unit, table.name, at, smallest)

    def _wrong_unit(self, place: Place, cell: str, value: float, likely: str) -> Exception:
        declared = self.written("unit")
        return refuse(
            place,
            f"{cell} read as {self.unit or 'decimal'} is {value:.1%}, which is not plausible. "
            f"If the file is in {likely}, write 'unit: {likely}' at {declared.place}.",
        )

    def _spot_curve(self, quoted: ByTerm, basis: Basis, at: Inputs) -> Curve:
        terms, values = np.array(quoted.terms), np.array(quoted.values)
        if self.over:
            return _plus_spread(at(self.over).curve, quoted, basis.compounding)
        if not quoted.terms and basis.quote != "discount_factor":
            flat = ByTerm(tuple(to_annual(values, basis.compounding)))
            return Curve(flat)
        if basis.quote == "discount_factor" and quoted.terms[:1] == (0,) and values[0] == 1:
            terms, values = terms[1:], values[1:]
        if not terms.size or terms[-1] == 0 or (terms[0] == 0 and basis.quote != "spot"):
            raise self.written().error(f"needs its {basis.quote} quotes by term, for terms above 0.")
        if basis.quote == "par":
            return convert.from_par_yields(terms, values, COUPONS_A_YEAR[basis.compounding])
        if basis.quote == "forward":
            return convert.from_forwards(terms, values, basis.compounding)
        if basis.quote == "discount_factor":
            return convert.from_discount_factors(terms, values)
        return Curve.linear(terms, to_annual(values, basis.compounding))


def _plus_spread(base: Curve, spread: ByTerm, compounding: Compounding) -> Curve:
    """Added in the compounding of the quote. Like any market data, it stops at its last term."""
    curve = combine(
        lambda t: to_annual(from_annual(base.spot(t), compounding) + spread(t), compounding), base, spread
    )
    return curve.until(min([base.last_term, *spread.terms[-1:]]))


def _at_quoted_terms(quoted: ByTerm, terms: Floats) -> Floats:
    return np.where(np.isin(terms, quoted.terms or terms), quoted(terms), np.nan)
