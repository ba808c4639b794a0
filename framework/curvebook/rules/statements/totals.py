"""Each portfolio's totals in the reporting currency, from which every statement is drawn."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from curvebook.actuarial.dates import month_end, month_position
from curvebook.ifrs17 import lic, lrc
from curvebook.ifrs17.cells import TOTAL, with_total
from curvebook.ifrs17.lines import Line, Timing, added
from curvebook.ifrs17.statements import (
    ADJUSTMENTS,
    ADOPTION,
    OWN_CURRENCY,
    PARTS_OF_OPENING,
    TOTALS,
    TRANSFER,
    column,
    translation,
)
from curvebook.rules.core.base import Inputs, Need, Rule
from curvebook.rules.core.tracing import traced
from curvebook.rules.core.working import Ask, Working, shown, sources
from curvebook.rules.liabilities.liability import Liability, PortfolioRef
from curvebook.rules.settings.books import Adoption
from curvebook.rules.statements.adoption import adopted, compared, find_large_differences, set_apart
from curvebook.ruleset.model import references_in
from curvebook.ruleset.values import Ref, reference_to

YEAR_TO_DATE, PRIOR_YEAR, PRIOR_TO_DATE = "year_to_date", "prior_year", "prior_year_to_date"

_ADJUSTED = {
    "adoption": "Curvebook's own opening balance, less the one reported",
    "transfer": "what books.reorganized moves into the portfolio, less what it moves out",
    "method": "this cause on today's curve recipes, less the same on those of the opening date",
}


@dataclass(frozen=True)
class Translated:
    amounts: pd.DataFrame  # by portfolio; `held`, `gma` (by component) and `foreign` are above 0 where true
    rates: dict[str, dict[str, float]]  # by currency: opening, average and closing
    opening_date: datetime.date | None
    year_to_date: pd.DataFrame | None
    claims: bool  # whether any portfolio has them
    coverage: bool
    prior: dict[str, pd.DataFrame]  # the whole year before, and the same part of it, where they were closed
    earlier: dict[datetime.date, pd.DataFrame]  # the years to date that later closes will need
    adoption: pd.DataFrame | None  # the reported balances beside Curvebook's own

    @property
    def spans(self) -> dict[str, pd.DataFrame]:
        """Other than the period."""
        return ({} if self.year_to_date is None else {YEAR_TO_DATE: self.year_to_date}) | self.prior

    @property
    def held(self) -> "pd.Series[bool]":
        return self.amounts["held"] > 0

    def over(self, span: str) -> pd.DataFrame:
        return self.spans.get(span, self.amounts)


TotalsRef = Annotated[Ref[Translated], reference_to("statements")]


class OfPortfolios(Rule):
    """A table that looks further into the portfolios than their totals."""

    totals: TotalsRef
    portfolios: list[PortfolioRef]

    def rate(self, currency: str, at: Inputs) -> float:
        if currency == at.valuation.currency:
            return 1.0
        if stated := (at.valuation.exchange_rates or {}).get(currency):
            return at(stated.closing)
        raise at.valuation.written("exchange_rates").error(
            f"needs a closing rate of {currency}, as the record of claims development has it."
        )


class Totals(Rule):
    """Balances at the rate of their date, and movements at the average rate (IAS 21)."""

    guidance = "IFRS 17.30 and 92"

    portfolios: list[PortfolioRef]
    adoption: Adoption | None = None

    def needs(self, at: Inputs) -> Iterator[Need]:
        yield from super().needs(at)
        yield from (Need(ref, at.date) for ref in references_in(at.valuation.exchange_rates))

    def evaluate(self, at: Inputs) -> Translated:
        liabilities = {ref.name: at(ref) for ref in self.portfolios}
        foreign = {
            each.currency: name
            for name, each in liabilities.items()
            if each.currency != at.valuation.currency
        }
        rates = {currency: self._rates(currency, name, at) for currency, name in foreign.items()}
        moves = at.valuation.has_opening
        amounts, close = _by_portfolio(liabilities, rates, moves), at.stored_close()
        if close and close.transfers:
            opening = {
                name: rates.get(each.currency, OWN_CURRENCY)["opening"] for name, each in liabilities.items()
            }
            moved = pd.DataFrame(close.transfers).T.mul(pd.Series(opening), axis=0).dropna()
            amounts = set_apart(amounts, TRANSFER, moved)
        if at.method_effects is not None:
            amounts[at.method_effects.columns] = at.method_effects.reindex(amounts.index, fill_value=0.0)
        amounts, comparison = self._adopted(amounts, at.opening_date, at)
        to_date = self._year_to_date(amounts, liabilities, at) if moves else None
        if to_date is not None and to_date is not amounts:
            to_date, since_year_start = self._adopted(to_date, at.valuation.year_start, at)
            comparison = since_year_start if comparison is None else comparison
        is_unused = self.adoption and self.adoption.balances and self.adoption.date < at.date
        if self.adoption and is_unused and comparison is None and not close:
            at.find("adoption_unused", day=self.adoption.date)
        earlier = _earlier(at)
        a_year_ago = month_end(month_position(at.date) - 12) if at.valuation.is_interim(at.date) else None
        days = {PRIOR_YEAR: at.valuation.year_start, PRIOR_TO_DATE: a_year_ago}
        return Translated(
            amounts,
            rates,
            at.opening_date,
            to_date,
            claims=any(each.claims for each in liabilities.values()),
            coverage=any(each.coverage for each in liabilities.values()),
            prior={span: earlier[day] for span, day in days.items() if day in earlier},
            earlier=earlier,
            adoption=comparison,
        )

    def _adopted(
        self, totals: pd.DataFrame, since: datetime.date | None, at: Inputs
    ) -> tuple[pd.DataFrame, pd.DataFrame | None]:
        adoption = self.adoption
        if not (adoption and adoption.balances):
            return totals, None
        if adoption.date == at.date:
            return totals, compared(adoption.balances, totals, True, at)
        if at.opening_date and at.opening_date < adoption.date < at.date:
            raise adoption.written("date").error(
                f"lies within the period from {at.opening_date}. It must be a date from which a period opens."
            )
        if adoption.date != since or totals[list(map(column, ADOPTION.values()))].any(axis=None):
            return totals, None
        comparison = compared(adoption.balances, totals, False, at)
        find_large_differences(comparison, at)
        return adopted(totals, comparison), comparison

    def _rates(self, currency: str, portfolio: str, at: Inputs) -> dict[str, float]:
        valuation, close = at.valuation, at.stored_close()
        stated = (valuation.exchange_rates or {}).get(currency)
        if stated is None:
            raise (
                at.rules[f"portfolios.{portfolio}"]
                .written("currency")
                .error(
                    f"is {currency}, which cannot be added to {valuation.currency} without an exchange rate. "
                    f"Add 'exchange_rates: {{{currency}: {{closing: ...}}}}' to valuation."
                )
            )
        rates = {key: rate for key, rate in at.resolved(stated).items() if rate is not None}
        if close and currency in close.exchange_rates:
            reported = close.exchange_rates[currency]
            if rates.setdefault("opening", reported) != reported:
                raise stated.written("opening").error(f"differs from the {reported:g} of the stored close.")
        elif close:
            rates.setdefault("opening", rates["closing"])  # a new currency has no opening balance
        if missing := [key for key in ("opening", "average") if valuation.has_opening and key not in rates]:
            raise stated.written().error(f"needs the key '{missing[0]}', to translate the movements.")
        return rates

    def _year_to_date(
        self, period: pd.DataFrame, liabilities: dict[str, Liability], at: Inputs
    ) -> pd.DataFrame | None:
        if any(part.year_to_date is None for each in liabilities.values() for part in each.parts):
            return None
        if at.opening_date == at.valuation.year_start:
            return period
        close = at.stored_close()
        if close and close.year_to_date is not None:
            return added(close.year_to_date, period, TOTALS)
        if any(each.currency != at.valuation.currency for each in liabilities.values()):
            at.find("year_to_date_left_out")
            return None
        return _by_portfolio(liabilities, {}, moves=True, to_date=True)

    def explain(self, result: Translated, at: Inputs, ask: Ask) -> Working:
        name = dict(ask.key).get("portfolio")
        if not (name and ask.column):
            return super().explain(result, at, ask)
        amounts = result.over(ask.table.removeprefix("."))[ask.column]
        if name == TOTAL:
            parts = [
                (ask._replace(key=(("portfolio", each),)), amount, 1) for each, amount in amounts.items()
            ]
            return Working(
                ask.label, shown(amounts.sum()), "the sum of the portfolios", inputs=sources(parts)
            )
        working, close = Working(ask.label, shown(amounts[name])), at.stored_close()
        line, is_first = TOTALS[ask.column], result.year_to_date is result.amounts
        if ask.table.removeprefix(".") in result.prior:
            place = at.valuation.written("opening").place
            working.inputs = [Working("as booked, in the stored close", working.value, place=place)]
            return working
        if ask.table and is_first:
            working.inputs = [ask._replace(table="")]
            return working
        if line in ADJUSTMENTS:
            working.formula = _ADJUSTED[ask.column.removeprefix("lrc_").partition("_")[0]]
            read = [traced(each, [name]) for each in at.readings if line in ADOPTION.values()]
            working.inputs = [Working("the difference", working.value, inputs=[*read])] * bool(amounts[name])
            return working
        if ask.table and close and close.year_to_date is not None:
            earlier = (
                float(close.year_to_date[ask.column].get(name, 0))
                if line.timing is not Timing.CLOSING
                else 0.0
            )
            place = at.valuation.written("opening").place
            working.formula = "the year's earlier periods, and this one"
            working.inputs = [Working("the year to date in the stored close", shown(earlier), place=place)]
            is_added = name in result.amounts.index and line.timing is not Timing.OPENING
            working.inputs += [ask._replace(table="")] * is_added
            return working

        liability = at(Ref[Liability]("portfolios", name))
        rates = result.rates.get(liability.currency)
        figures = at.files.about(liability, ask.table, lambda: _figures(liability, to_date=bool(ask.table)))
        terms = []
        for part, times in translation(rates or OWN_CURRENCY, at.valuation.has_opening)[line].terms.items():
            suffix = f".{part.table}_ytd" if ask.table else f".{part.table}"
            source = Ask(f"portfolios.{name}", at.date, part.name, (("group", TOTAL),), suffix)
            terms.append((source, figures[part], times))
        for each in PARTS_OF_OPENING.get(line, ()):
            for change in map(column, (ADOPTION[each], TRANSFER[each])):
                terms.append((ask.about(change), result.over(ask.table[1:])[change][name], -1))
        working.formula = "the sum of these" + (
            f", in {liability.currency} translated at {rates}" if rates else ""
        )
        working.inputs = sources(terms)
        return working

    def tables(self, result: Translated, at: Inputs) -> dict[str, pd.DataFrame]:
        names = [name for name, line in TOTALS.items() if result.coverage or line.table != lrc.LINES.table]
        spans = {"": result.amounts} | {f".{span}": amounts for span, amounts in result.spans.items()}
        return {
            suffix: with_total(
                amounts[
                    [n for n in names if n in amounts and (TOTALS[n] not in ADJUSTMENTS or amounts[n].any())]
                ]
            ).reset_index()
            for suffix, amounts in spans.items()
        }


def _earlier(at: Inputs) -> dict[datetime.date, pd.DataFrame]:
    """Only this year's and last year's, so that a close does not grow with its age."""
    close, valuation = at.stored_close(), at.valuation
    if close is None:
        return {}
    known = close.earlier | ({} if close.year_to_date is None else {close.date: close.year_to_date})
    return {
        day: each for day, each in known.items() if day > valuation.year_start_before(valuation.year_start)
    }


def _figures(liability: Liability, to_date: bool) -> dict[Line, float]:
    """A line is nil only if its model says so, or if the portfolio lacks that liability."""
    figures = dict.fromkeys(liability.model.nil, 0.0)
    for lines, part in ((lic.LINES, liability.claims), (lrc.LINES, liability.coverage)):
        if part is None:
            figures |= dict.fromkeys(lines.values(), 0.0)
        else:
            table = pd.DataFrame(part.year_to_date if to_date else part.period)
            sums = np.ascontiguousarray(table.to_numpy(np.float64).T).sum(axis=1)
            figures |= {
                lines[name]: amount for name, amount in zip(table.columns.tolist(), sums, strict=True)
            }
    figures.setdefault(lic.AOCI.closing, math.nan)  # it is not measured without locked-in curves
    return figures


def _by_portfolio(
    liabilities: dict[str, Liability], rates: dict[str, dict[str, float]], moves: bool, to_date: bool = False
) -> pd.DataFrame:
    currencies = {each.currency for each in liabilities.values()}
    sums = {currency: translation(rates.get(currency, OWN_CURRENCY), moves) for currency in currencies}
    rows = []
    for each in liabilities.values():
        figure = _figures(each, to_date).__getitem__
        flags = {"held": each.held, "gma": each.model.has_components, "foreign": each.currency in rates}
        rows.append(
            flags | {column(line): total.value(figure) for line, total in sums[each.currency].items()}
        )
    return pd.DataFrame(rows, index=pd.Index(list(liabilities), name="portfolio"), dtype=float)
