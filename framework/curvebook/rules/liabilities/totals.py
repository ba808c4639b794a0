"""Each portfolio's totals in the reporting currency, from which every statement is drawn."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated

import pandas as pd

from curvebook.ifrs17 import lic, lrc
from curvebook.ifrs17.cells import TOTAL, with_total
from curvebook.ifrs17.lines import Line, added
from curvebook.ifrs17.statements import OWN_CURRENCY, TOTALS, column, translation
from curvebook.rules.core.base import Inputs, Need, Rule
from curvebook.rules.core.working import Ask, Working, shown, sources
from curvebook.rules.liabilities.liability import Liability, PortfolioRef
from curvebook.ruleset.model import references_in
from curvebook.ruleset.values import Ref, reference_to

YEAR_TO_DATE = "year_to_date"


@dataclass(frozen=True)
class Translated:
    amounts: pd.DataFrame  # by portfolio; `held`, `gma` (by component) and `foreign` are above 0 where true
    rates: dict[str, dict[str, float]]  # by currency: opening, average and closing
    opening_date: datetime.date | None
    year_to_date: pd.DataFrame | None
    claims: bool  # whether any portfolio has them
    coverage: bool

    @property
    def held(self) -> "pd.Series[bool]":
        return self.amounts["held"] > 0

    def over(self, span: str) -> pd.DataFrame:
        return self.year_to_date if span == YEAR_TO_DATE and self.year_to_date is not None else self.amounts


TotalsRef = Annotated[Ref[Translated], reference_to("statements")]


class Totals(Rule):
    """Balances at the rate of their date, and movements at the average rate (IAS 21)."""

    guidance = "IFRS 17.30 and 92"

    portfolios: list[PortfolioRef]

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
        amounts = _by_portfolio(liabilities, rates, moves)
        to_date = self._year_to_date(amounts, liabilities, at) if moves else None
        parts = {
            "claims": any(e.claims for e in liabilities.values()),
            "coverage": any(e.coverage for e in liabilities.values()),
        }
        return Translated(amounts, rates, at.opening_date, to_date, **parts)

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
        if ask.table and close and close.year_to_date is not None:
            earlier = float(close.year_to_date[ask.column].get(name, 0))
            place = at.valuation.written("opening").place
            working.formula = "the year's earlier periods, and this one"
            working.inputs = [Working("the year to date in the stored close", shown(earlier), place=place)]
            working.inputs += [ask._replace(table="")] if name in result.amounts.index else []
            return working

        liability = at(Ref[Liability]("portfolios", name))
        rates = result.rates.get(liability.currency)
        figures, terms = _figures(liability, to_date=bool(ask.table)), []
        for line, times in translation(rates or OWN_CURRENCY, at.valuation.has_opening)[
            TOTALS[ask.column]
        ].terms.items():
            suffix = f".{line.table}_ytd" if ask.table else f".{line.table}"
            source = Ask(f"portfolios.{name}", at.date, line.name, (("group", TOTAL),), suffix)
            terms.append((source, figures[line], times))
        working.formula = "the sum of these" + (
            f", in {liability.currency} translated at {rates}" if rates else ""
        )
        working.inputs = sources(terms)
        return working

    def tables(self, result: Translated, at: Inputs) -> dict[str, pd.DataFrame]:
        names = [name for name, line in TOTALS.items() if result.coverage or line.table != lrc.LINES.table]
        return {"": with_total(result.amounts.filter(names)).reset_index()}


def _figures(liability: Liability, to_date: bool) -> dict[Line, float]:
    """A line is nil only if its model says so, or if the portfolio lacks that liability."""
    figures = dict.fromkeys(liability.model.nil, 0.0)
    for lines, part in ((lic.LINES, liability.claims), (lrc.LINES, liability.coverage)):
        if part is None:
            figures |= dict.fromkeys(lines.values(), 0.0)
        else:
            table = pd.DataFrame(part.year_to_date if to_date else part.period)
            figures |= {lines[str(name)]: amount for name, amount in table.sum(skipna=False).items()}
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
