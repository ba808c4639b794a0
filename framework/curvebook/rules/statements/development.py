"""Claims development, from the closes and the user's history."""

import datetime
import math
from collections import defaultdict

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, sum_by
from curvebook.actuarial.dates import month_end, month_position
from curvebook.ifrs17 import development, lic
from curvebook.ifrs17.cells import TOTAL, origin_years
from curvebook.ifrs17.development import ByYearAndDate, Claims, Recorded
from curvebook.inputs.ages import in_months, read_age
from curvebook.inputs.keyed import KeyedFile
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.tracing import traced
from curvebook.rules.core.working import Ask, Working, shown
from curvebook.rules.settings.books import ClaimsHistory, HistoryData
from curvebook.rules.statements.totals import OfPortfolios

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


class ClaimsDevelopment(OfPortfolios):
    """Undiscounted estimates of each origin year, at today's exchange rates."""

    guidance = "IFRS 17.130"

    claims_history: ClaimsHistory | None = None

    def evaluate(self, at: Inputs) -> list[Recorded]:
        """The record, which the next close continues."""
        opening, period = list[Recorded](), list[Recorded]()
        for liability in map(at, self.portfolios):
            if claims := liability.claims:
                paid, which = np.zeros(len(claims.closing.cells)), (liability.held, liability.currency)
                if claims.opening:
                    opening += development.by_year(claims.opening, paid, *which)
                    paid = sum_by(
                        claims.by_cell.index.to_numpy(), claims.by_cell["payments"].to_numpy(), len(paid)
                    )
                period += development.by_year(claims.closing, paid, *which)
        close = at.stored_close()
        record = close.development if close and close.development else opening
        return development.continued(record, period, at.date, at.valuation.is_interim)

    def tables(self, result: list[Recorded], at: Inputs) -> dict[str, pd.DataFrame]:
        history, tables = self.claims_history, {}
        kinds = {at(each).held for each in self.portfolios if at(each).claims}
        if False in kinds:
            tables[".gross"] = self._table(result, history.gross if history else None, False, at)
        if True in kinds:
            tables[".net"] = self._table(result, history.net if history else None, True, at)
        return tables

    def _table(
        self, record: list[Recorded], data: HistoryData | None, is_net: bool, at: Inputs
    ) -> pd.DataFrame:
        shift, today, history = at.valuation.origin_shift, str(at.date), _history(data, at) if data else {}
        dates = sorted({today, *(each.date for each in record)})
        rates = {currency: self.rate(currency, at) for currency in {each.currency for each in record}}
        record = [
            each._replace(paid=each.paid * rates[each.currency], unpaid=each.unpaid * rates[each.currency])
            for each in record
            if is_net or not each.held
        ]
        first = 1970 + math.ceil(month_position(at.date) / 12 - shift) - development.YEARS_SHOWN
        known = {*(each.origin_year for each in record), *(year for year, _ in history)}
        years = sorted(year for year in known if year and int(year) >= first)
        own = development.as_booked(record, years, dates, history, shift)
        if data:
            _find_faults(data, own, history, dates[0], at)
        earlier = {key: each for key, each in history.items() if key[0] in years and key[1] < dates[0]}
        rows = development.triangle(earlier | own, at.valuation.is_interim, shift)
        owed = [each for each in record if each.date == today]
        now = {
            "current_estimate": {year: own[year, today].ultimate for year in years},
            "paid": {year: own[year, today].paid for year in years},
            "unpaid": {year: sum(each.unpaid for each in owed if each.origin_year == year) for year in years},
        }
        rows |= {line: row | {TOTAL: sum(row.values())} for line, row in now.items()}
        rest = {"earlier_years": sum(each.unpaid for each in owed if each.origin_year not in years)}
        rows |= {line: {TOTAL: amount} for line, amount in (rest | self._to_liability(is_net, at)).items()}
        columns = {
            name: np.array([row.get(name, np.nan) for row in rows.values()], float)
            for name in [*years, TOTAL]
        }
        return pd.DataFrame({"line": list(rows), **columns})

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

    def explain(self, result: list[Recorded], at: Inputs, ask: Ask) -> Working:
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


def _history(data: HistoryData, at: Inputs) -> ByYearAndDate:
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
    sums = defaultdict[tuple[str, str], Floats](lambda: np.zeros(2))
    for year, day, *amounts in zip(years, dates, paid, table.amounts(ultimate), strict=True):
        sums[year, day] += amounts
    return {key: Claims(*amounts) for key, amounts in sums.items() if key[1] <= str(at.date)}


def _find_faults(
    data: HistoryData, own: ByYearAndDate, history: ByYearAndDate, start: str, at: Inputs
) -> None:
    file = data.source_at(at).path.name
    if short := sorted(
        {year for year, _ in history if (year, start) in own and math.isnan(own[year, start].paid)}
    ):
        at.find("history_short", file=file, years=short, day=datetime.date.fromisoformat(start))
    differing = {
        key[0]
        for key, told in history.items()
        if key in own
        and max(abs(told.ultimate - own[key].ultimate), -own[key].paid) > 1e-3 * abs(told.ultimate)
    }
    if differing:
        at.find("history_differs", file=file, years=sorted(differing))
