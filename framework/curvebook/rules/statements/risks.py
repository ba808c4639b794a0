"""Claims development and the maturity analysis."""

import datetime
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import sum_by
from curvebook.actuarial.dates import month_end, month_position
from curvebook.ifrs17 import development, lic
from curvebook.ifrs17.cells import TOTAL, origin_years, with_total
from curvebook.inputs.ages import in_months, read_age
from curvebook.inputs.keyed import KeyedFile
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.tracing import traced
from curvebook.rules.core.working import Ask, Working, shown, sources
from curvebook.rules.liabilities.liability import Liability, PortfolioRef
from curvebook.rules.settings.books import ClaimsHistory, HistoryData
from curvebook.rules.statements.totals import TotalsRef

_YEARS = 5  # IFRS 17.132(b)
_NO_HISTORY = pd.DataFrame({"origin_year": "", "date": "", "ultimate": 0.0, "paid": 0.0}, index=[])
_MEANINGS = {
    "current_estimate": "paid + unpaid",
    "paid": "the payments since the books began, with the earlier ones from the history",
    "unpaid": "the undiscounted claims, before claim handling and non-performance",
    "earlier_years": "the unpaid claims of other origin years, or of none",
    "claim_handling": "the undiscounted cash flows of contracts issued, less their unpaid claims",
    "non_performance": "the undiscounted cash flows of reinsurance held, less its unpaid claims",
    "discount": "the present value less the undiscounted cash flows",
    "risk_adjustment": "that of the incurred claims",
    "liability": "unpaid, and the lines below it",
}


class _OfPortfolios(Rule):
    totals: TotalsRef
    portfolios: list[PortfolioRef]

    def rate(self, currency: str, at: Inputs) -> float:
        if currency == at.valuation.currency:
            return 1.0
        if stated := (at.valuation.exchange_rates or {}).get(currency):
            return at(stated.closing)
        raise at.valuation.written("exchange_rates").error(
            f"needs a closing rate of {currency}, as the table of claims development still has claims in it."
        )


@dataclass(frozen=True)
class Developed:
    record: pd.DataFrame | None  # for the next close


class ClaimsDevelopment(_OfPortfolios):
    """Undiscounted estimates of each origin year, at today's exchange rates."""

    guidance = "IFRS 17.130"

    claims_history: ClaimsHistory | None = None

    def evaluate(self, at: Inputs) -> Developed:
        opening, period = [], []
        for liability in map(at, self.portfolios):
            if claims := liability.claims:
                paid, which = np.zeros(len(claims.closing.cells)), (liability.held, liability.currency)
                if claims.opening:
                    opening.append(development.by_year(claims.opening, paid, *which))
                    paid = sum_by(
                        claims.by_cell.index.to_numpy(), claims.by_cell["payments"].to_numpy(), len(paid)
                    )
                period.append(development.by_year(claims.closing, paid, *which))
        if not period:
            return Developed(None)
        close = at.stored_close()
        record = (
            close.development
            if close and close.development is not None
            else pd.concat(opening or [period[0][:0]])
        )
        return Developed(development.continued(record, pd.concat(period), at.date, at.valuation.is_interim))

    def tables(self, result: Developed, at: Inputs) -> dict[str, pd.DataFrame]:
        if (record := result.record) is None:
            return {}
        history, tables = self.claims_history, {}
        kinds = {at(each).held for each in self.portfolios if at(each).claims}
        if False in kinds:
            tables[".gross"] = self._table(
                record[~record["held"]], history.gross if history else None, False, at
            )
        if True in kinds:
            tables[".net"] = self._table(record, history.net if history else None, True, at)
        return tables

    def _table(
        self, record: pd.DataFrame, data: HistoryData | None, is_net: bool, at: Inputs
    ) -> pd.DataFrame:
        valuation, shift = at.valuation, at.valuation.origin_shift
        rates = record["currency"].map(lambda currency: self.rate(currency, at)).astype(float)
        own = (
            record[["paid", "unpaid"]]
            .mul(rates, axis=0)
            .groupby([record["origin_year"], record["date"]])
            .sum()
            .reset_index()
        )
        unpaid = own["unpaid"][own["date"] == str(at.date)].sum()
        history = _history(data, at) if data else _NO_HISTORY
        first = 1970 + np.ceil(month_position(at.date) / 12 - shift) - development.YEARS_SHOWN
        years = sorted(
            year for year in {*own["origin_year"], *history["origin_year"]} if year and int(year) >= first
        )
        dates = sorted({*record["date"], str(at.date)})
        every = pd.MultiIndex.from_product([years, dates], names=["origin_year", "date"])
        own = (
            own.set_index(["origin_year", "date"]).reindex(every, fill_value=0.0).reset_index()
        )  # not listed, not owed

        before = development.paid_before(own, history, datetime.date.fromisoformat(dates[0]), shift)
        own["paid"] += own["origin_year"].map(before).astype(float)
        own["ultimate"] = own["paid"] + own["unpaid"]
        if data:
            _find_faults(data, own, history, before, dates[0], at)
        estimates = pd.concat([history[history["date"] < dates[0]].query("origin_year in @years"), own])
        is_year_end = [
            not valuation.is_interim(datetime.date.fromisoformat(day)) for day in estimates["date"]
        ]
        now = own[own["date"] == str(at.date)].set_index("origin_year")[["ultimate", "paid", "unpaid"]]
        now = now.rename(columns={"ultimate": "current_estimate"}).T
        table = pd.concat([development.triangle(estimates[np.array(is_year_end, dtype=bool)], shift), now])[
            years
        ]
        table[TOTAL] = now.sum(axis=1, skipna=False)
        rest = {"earlier_years": unpaid - table[TOTAL]["unpaid"], **self._to_liability(is_net, at)}
        table = pd.concat([table, pd.DataFrame({TOTAL: rest})]).astype(float)
        return table.rename_axis(index="line", columns=None).reset_index()

    def _to_liability(self, is_net: bool, at: Inputs) -> dict[str, float]:
        names = ["claim_handling", *["non_performance"] * is_net, "discount", "risk_adjustment", "liability"]
        lines = dict.fromkeys(names, 0.0)
        for liability in map(at, self.portfolios):
            if liability.claims and (is_net or not liability.held):
                closing, rate = liability.claims.closing, self.rate(liability.currency, at)
                flows, value, risk = (
                    closing.flows.amount.sum(),
                    closing.present_value.sum(),
                    closing.risk_adjustment.sum(),
                )
                lines[names[liability.held]] += rate * (closing.flows.undiscounted() - closing.unpaid).sum()
                lines["discount"] += rate * (value - flows)
                lines["risk_adjustment"] += rate * risk
                lines["liability"] += rate * (value + risk)
        return lines

    def explain(self, result: Developed, at: Inputs, ask: Ask) -> Working:
        if not ask.column:
            return super().explain(result, at, ask)
        line, value = dict(ask.key)["line"], shown(self.row(result, at, ask)[ask.column])
        formula = _MEANINGS.get(line, "paid + unpaid at that year-end, as booked or from the history")
        inputs: list[Working | Ask] = []
        if line == "current_estimate":
            inputs += [ask._replace(key=(("line", each),)) for each in ("paid", "unpaid")]
        elif line == "paid" or line not in _MEANINGS:
            inputs += [traced(each, [ask.column]) for each in at.readings]
            inputs += [Working("the stored close", place=at.valuation.written("opening").place)] * bool(
                at.valuation.opening
            )
        else:
            of = {"discount": lic.PV.closing, "risk_adjustment": lic.RA.closing, "liability": lic.LIC.closing}
            names = [
                each
                for each in self.portfolios
                if at(each).claims and (ask.table == ".net" or not at(each).held)
            ]
            column = of.get(line, lic.UNDISCOUNTED).name
            inputs += [Ask(str(each), at.date, column, (("group", TOTAL),), ".lic") for each in names]
        return Working(ask.label, value, formula, inputs=inputs)


def _history(data: HistoryData, at: Inputs) -> pd.DataFrame:
    """Added over any segments."""
    when = data.across if data.across in ("date", "age") else "as_of"
    file = KeyedFile(data.source_at(at), at.files, data.headers(data.columns), [when, "ultimate"])
    table, ultimate, position = file.table, file.need("ultimate"), file.need(when)
    if not file.find("issue_year"):
        file.need("accident_year")
    file.refuse_repeats(table, "ultimate", [*file.keys, when])
    rows = file.rows(table)
    years = origin_years(rows.cells)[rows.cell]
    if when == "age":
        ages = table.values(position, read_age, np.float64)
        starts = years.astype(float) + at.valuation.origin_shift
        months = in_months(ages, ages, starts, table.heading(position)) + 12 * (starts - 1970)
        dates = [str(month_end(round(each))) for each in months]
    else:
        dates = table.dates(position).astype(str).tolist()
    paid = np.full(len(table), np.nan)
    if column := file.find("paid"):
        is_given = ~table.is_missing(column)
        paid[is_given] = table.only(is_given).amounts(column)
    at.readings.append(table.reading("earlier estimates", [ultimate]))
    figures = pd.DataFrame(
        {"origin_year": years, "date": dates, "ultimate": table.amounts(ultimate), "paid": paid}
    )
    figures = figures[figures["date"] <= str(at.date)].astype({"origin_year": str})
    by_year = figures.assign(unknown=figures["paid"].isna()).groupby(["origin_year", "date"]).sum()
    return by_year.assign(paid=by_year["paid"].mask(by_year.pop("unknown") > 0)).reset_index()


def _find_faults(
    data: HistoryData,
    own: pd.DataFrame,
    history: pd.DataFrame,
    before: "pd.Series[float]",
    start: str,
    at: Inputs,
) -> None:
    file = data.source_at(at).path.name
    if short := [year for year in before.index[before.isna()] if year in set(history["origin_year"])]:
        at.find("history_short", file=file, years=short, day=datetime.date.fromisoformat(start))
    both = history.merge(own, on=["origin_year", "date"], suffixes=("", "_own"))
    gap = both["ultimate"] - both["ultimate_own"]
    if (
        is_off := (gap.abs() > 1e-3 * both["ultimate"].abs())
        | (both["paid_own"] < -1e-3 * both["ultimate"].abs())
    ).any():
        at.find("history_differs", file=file, years=both["origin_year"][is_off].unique())


class Maturity(_OfPortfolios):
    """Expected net cash flows, undiscounted. Remaining coverage under the PAA is left out."""

    guidance = "IFRS 17.132(b)"
    columns: ClassVar = [*(f"year_{year}" for year in range(1, _YEARS + 1)), "later", TOTAL, "present_value"]

    def evaluate(self, at: Inputs) -> None:
        """Only its tables are used."""

    def tables(self, result: None, at: Inputs) -> dict[str, pd.DataFrame]:
        tables = {}
        for kind, is_held in (("issued", False), ("held", True)):
            rows = {
                each.name: self._row(at(each), at) for each in self.portfolios if at(each).held == is_held
            }
            if rows := {name: row for name, row in rows.items() if row.any()}:
                table = pd.DataFrame(
                    list(rows.values()), pd.Index(list(rows), name="portfolio"), self.columns
                )
                tables[f".{kind}"] = with_total(table).reset_index()
        return tables

    def _row(self, liability: Liability, at: Inputs) -> np.ndarray:
        row = np.zeros(len(self.columns))
        for part in liability.parts:
            flows = part.flows
            if liability.claims is part and liability.claims.closing.flows.window is not None:
                flows = liability.claims.closing.flows  # a pattern pays evenly within each of its periods
            paid = [0, *(flows.paid_by(year) for year in range(1, _YEARS + 1)), flows.amount.sum()]
            row += [*np.diff(paid), paid[-1], part.flows.present_value(part.curve.curve).sum()]
        return row * self.rate(liability.currency, at)

    def explain(self, result: None, at: Inputs, ask: Ask) -> Working:
        if not ask.column:
            return super().explain(result, at, ask)
        table, name = at.tables[ask.table].set_index("portfolio")[ask.column], dict(ask.key)["portfolio"]
        if name == TOTAL:
            terms = [
                (ask._replace(key=(("portfolio", each),)), amount, 1)
                for each, amount in table.iloc[:-1].items()
            ]
            return Working(ask.label, shown(table[name]), "the sum of the portfolios", inputs=sources(terms))
        formula = "the expected payments less receipts of that time; a pattern pays evenly within each period"
        return Working(ask.label, shown(table[name]), formula, inputs=[Ask(f"portfolios.{name}", at.date)])
