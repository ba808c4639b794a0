"""Each portfolio's totals in the reporting currency, from which every statement is drawn."""

import datetime
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any

import pandas as pd

from curvebook.ifrs17.cells import TOTAL, with_total
from curvebook.ifrs17.lines import Sum, sources
from curvebook.ifrs17.translation import OWN_CURRENCY, translation
from curvebook.rules.core.base import Inputs, Need, Rule
from curvebook.rules.core.working import Ask, Working, shown
from curvebook.rules.liabilities.liability import Liability, Measurement, PortfolioRef
from curvebook.rules.liabilities.year_to_date import added
from curvebook.ruleset.model import references_in
from curvebook.ruleset.values import Ref, reference_to

YEAR_TO_DATE = "year_to_date"


@dataclass(frozen=True)
class Translated:
    amounts: pd.DataFrame  # by portfolio; `held`, `gma` and `foreign` are above 0 where true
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
        amounts = _by_portfolio(liabilities, _over_the_period, rates, moves)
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
            return added(close.year_to_date, period)
        if any(each.currency != at.valuation.currency for each in liabilities.values()):
            at.find("The year-to-date statement is left out: the earlier periods have no exchange rates.")
            return None
        return _by_portfolio(liabilities, _over_the_year, {}, moves=True)

    def explain(self, result: Translated, at: Inputs, ask: Ask) -> Working:
        name, column = dict(ask.key).get("portfolio"), ask.column
        if not (name and column):
            return super().explain(result, at, ask)
        amounts = result.over(ask.table.removeprefix("."))[column]
        if name == TOTAL:
            parts = [
                (ask._replace(key=(("portfolio", each),)), amount, 1) for each, amount in amounts.items()
            ]
            return Working(
                ask.label, shown("", amounts.sum()), "the sum of the portfolios", inputs=sources(parts)
            )
        working, close = Working(ask.label, shown("", amounts[name])), at.stored_close()
        if ask.table and close and close.year_to_date is not None:
            earlier = float(close.year_to_date[column].get(name, 0))
            place = at.valuation.written("opening").place
            working.formula = "the year's earlier periods, and this one"
            working.inputs = [
                Working("the year to date in the stored close", shown("", earlier), place=place)
            ]
            working.inputs += [ask._replace(table="")] if name in result.amounts.index else []
            return working

        liability = at(Ref[Liability]("portfolios", name))
        rates = result.rates.get(liability.currency)
        figures = _figures(liability, _over_the_year if ask.table else _over_the_period)
        terms = []
        for term, times in translation(rates or OWN_CURRENCY, at.valuation.has_opening)[column].terms.items():
            table, _, own = term.partition(".")
            suffix = f".{table}_ytd" if ask.table else f".{table}"
            source = Ask(f"portfolios.{name}", at.date, own, (("group", TOTAL),), suffix)
            terms.append((source, figures.get(term, 0), times))
        working.formula = "the sum of these" + (
            f", in {liability.currency} translated at {rates}" if rates else ""
        )
        working.inputs = sources(terms)
        return working

    def tables(self, result: Translated, at: Inputs) -> dict[str, pd.DataFrame]:
        shown = [name for name in result.amounts.columns[3:] if result.coverage or "lrc" not in name]
        return {"": with_total(result.amounts[shown]).reset_index()}


def _over_the_period(part: Measurement) -> "pd.Series[float]":
    return part.by_group.iloc[-1]


def _over_the_year(part: Measurement) -> "pd.Series[float]":
    return pd.DataFrame(part.year_to_date).sum()


def _figures(liability: Liability, totals: Callable[[Measurement], "pd.Series[float]"]) -> dict[str, float]:
    parts = {"lic": liability.claims, "lrc": liability.coverage}
    return {
        f"{table}.{column}": amount
        for table, part in parts.items()
        if part
        for column, amount in totals(part).items()
    }


def _by_portfolio(
    liabilities: dict[str, Liability],
    totals: Callable[[Measurement], "pd.Series[float]"],
    rates: dict[str, dict[str, float]],
    moves: bool,
) -> pd.DataFrame:
    """A part that a portfolio does not have, or a figure that its model does not use, is nil."""
    currencies = {each.currency for each in liabilities.values()}
    sums = {currency: translation(rates.get(currency, OWN_CURRENCY), moves) for currency in currencies}
    rows = []
    for each in liabilities.values():
        unmeasured = {"lic.closing_aoci": float("nan")} if each.claims else {}
        figures = defaultdict(float, unmeasured | _figures(each, totals))
        flags = {"held": each.held, "gma": each.is_gma, "foreign": each.currency in rates}
        rows.append(
            flags | {name: total.value(figures.__getitem__) for name, total in sums[each.currency].items()}
        )
    return pd.DataFrame(rows, index=pd.Index(list(liabilities), name="portfolio"), dtype=float)


class Statement(Rule):
    """Drawn from the totals."""

    totals: TotalsRef

    def drawn_from(self, ask: Ask, totals: Translated) -> dict[str, Sum]:
        """By portfolio: the columns of its totals that add to a figure."""
        raise NotImplementedError

    def explain(self, result: Any, at: Inputs, ask: Ask) -> Working:
        row, totals = self.row(result, at, ask) if ask.column else {}, at(self.totals)
        if not isinstance(row.get(ask.column), float):
            return super().explain(result, at, ask)
        is_longer = ask.column == YEAR_TO_DATE and totals.year_to_date is not totals.amounts
        table, amounts = f".{YEAR_TO_DATE}" if is_longer else "", totals.over(ask.column)
        terms = [
            (
                Ask(str(self.totals), at.date, column, (("portfolio", name),), table),
                amounts[column][name],
                times,
            )
            for name, total in self.drawn_from(ask, totals).items()
            for column, times in total.terms.items()
        ]
        return Working(
            ask.label, shown("", row[ask.column]), "the sum of these totals", inputs=sources(terms)
        )
