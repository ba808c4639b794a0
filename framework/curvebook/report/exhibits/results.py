"""A run as the tables read it."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from curvebook import bundled
from curvebook.actuarial.dates import month_position
from curvebook.engine.run import Run, Step
from curvebook.ifrs17.cells import TOTAL
from curvebook.ifrs17.lines import Sum
from curvebook.ifrs17.statements import column
from curvebook.report import french
from curvebook.report.books import Span, spans
from curvebook.report.exhibits.parts import NIL, Cell, Exhibit, Figure, Row, summed
from curvebook.report.labels import label
from curvebook.report.language import LANGUAGES
from curvebook.report.wording import Wording
from curvebook.rules.statements.totals import Translated

KINDS = {"issued": 1, "held": -1}  # with the sign of their balances
MOST_GROUPS = 30  # of one portfolio
_SIGNS = {"amount": 1, "less": -1}  # an amount is shown negative so that its row adds across


class Results:
    def __init__(self, run: Run, language: str) -> None:
        self.run, self.tables, self.valuation = run, run.tables, run.book.valuation
        self.language, self.words = language, Wording(run, language)
        self.portfolios = run.closing("portfolios")
        self._phrases: dict[str, dict[str, list[str]]] = bundled.words("aar/exhibits.yaml")
        self.opening_date = run.opened.date if run.opened else self.valuation.opening_date

    def _cells(self, table: str) -> dict[Any, Any]:
        return self.run.files.by_column(self.tables[table])

    def say(self, exhibit: str, key: str, *facts: object) -> str:
        """In the exhibit's own words; or those that all share; or those of results.xlsx."""
        found = self._phrases.get(exhibit, {}).get(key) or self._phrases["shared"].get(key)
        if found is None:
            return label(f"{exhibit}.{key}", self.language)
        return (french.spaced(found[1]) if self.language == "fr" else found[0]).format(*facts)

    def start(self, name: str, columns: Sequence[str], *facts: object, first: str = "") -> Exhibit:
        headings = [first and self.say(name, first), *(self.say(name, key) for key in columns)]
        return Exhibit(self.say(name, "caption", *facts), headings)

    def date(self, day: datetime.date | str) -> str:
        return self.styled(day, "date")

    def styled(self, value: Any, style: str) -> str:
        return str(value) if style == "text" else LANGUAGES[self.language].styles[style](value)

    def columns_of(self, exhibit: str) -> list[str]:
        return [key for key in self._phrases[exhibit] if key != "caption"]

    def during(self, span: Span) -> str:
        months, end = month_position(span.end) - month_position(span.start), self.date(span.end)
        if months % 1 or months == 1:
            return self.say("shared", "between", self.date(span.start), end)
        return (
            self.say("shared", "year_to", end)
            if months == 12
            else self.say("shared", "months_to", int(months), end)
        )

    def title(self, portfolio: str, own_currency: bool = False) -> str:
        title, step = self.words.in_titles(f"portfolios.{portfolio}"), self.portfolios.get(portfolio)
        if step is None:  # one of an earlier year
            return portfolio
        is_foreign = own_currency and step.result.currency != self.valuation.currency
        return f"{title} ({step.result.currency})" if is_foreign else title

    def of_kind(self, kind: str) -> dict[str, Step]:
        return {name: step for name, step in self.portfolios.items() if step.result.held == (kind == "held")}

    def cell(self, table: str, row: Any, name: str, style: str = "amount") -> Cell:
        """Blank where it is unknown, or where the table has no such column."""
        name = _column(self.tables[table], name)
        if pd.isna(value := self._cells(table).get(name, {}).get(row)):
            return ""
        if style in ("text", "label", "date"):
            return str(value) and (self.say("cell", value) if style == "label" else self.styled(value, style))
        figure = Figure(float(value), (table, row, name), style)
        return -replace(figure, style="amount") if style == "less" else figure

    def cells(self, table: str, row: Any, styles: Mapping[str, str], sign: float = 1) -> list[Cell]:
        found = (self.cell(table, row, name, style) for name, style in styles.items())
        return [
            each * sign if isinstance(each, Figure) and each.style == "amount" else each for each in found
        ]

    def at(self, table: str, key: str, name: str) -> Figure:
        """By the key in its first column. Nil for a line or a column that this run has no use for."""
        keys = next(iter(self._cells(table).values()))
        found = [row for row, each in keys.items() if each == key]
        return cell if found and isinstance(cell := self.cell(table, found[0], name), Figure) else NIL

    def by_portfolio(self, suffix: str, styles: Mapping[str, str]) -> Iterator[Row]:
        """Each portfolio's rows under its name, in its own currency, with reinsurance as an asset."""
        for kind, sign in KINDS.items():
            for name in self.of_kind(kind):
                if (rows := self.tables.get(table := f"portfolios.{name}.{suffix}")) is None:
                    continue
                title = self.title(name, own_currency=True)
                yield Row(title if sign > 0 else self.say("shared", "as_asset", title), kind="heading")
                has_total = bool(len(rows)) and rows.iloc[-1, 0] == TOTAL
                own = rows.iloc[: len(rows) - has_total]
                for row in own.index[:MOST_GROUPS]:
                    yield Row(str(rows.iloc[row, 0]), self.cells(table, row, styles, sign))
                if len(rest := own.iloc[MOST_GROUPS:]):
                    signs = {
                        key: sign * _SIGNS.get(each, 0) * (_column(rest, key) in rest)
                        for key, each in styles.items()
                    }
                    sums: list[Cell] = [
                        Figure(by * rest[_column(rest, key)].sum()) if by else "" for key, by in signs.items()
                    ]
                    yield Row(self.say("shared", "others", len(rest)), sums)
                if has_total and len(own) != 1:
                    yield Row(
                        self.say("shared", TOTAL), self.cells(table, rows.index[-1], styles, sign), "total"
                    )

    @cached_property
    def totals(self) -> Translated:
        totals: Translated = self.run.closing("statements")["totals"].result
        return totals

    def spans(self, table: str) -> list[Span]:
        """Of a statement: the year to date if it is known, or else the period; then any prior year."""
        given = [name.removeprefix(f"{table}.") for name in self.tables if name.startswith(f"{table}.")]
        found = spans(self.run, given) if table in self.tables else []
        return found[1:] if any(span.name == "year_to_date" for span in found) else found

    def spans_of(self, *sums: Sum) -> list[Span]:
        """Those for which the totals have these lines."""
        names = [column(line) for each in sums for line in each.terms]
        known = (
            [span for span, amounts in self.totals.spans.items() if amounts[names].notna().all(axis=None)]
            if self.opening_date
            else []
        )
        found = spans(self.run, known)
        return found[1:] if any(span.name == "year_to_date" for span in found) else found

    def total(self, lines: Sum, portfolios: Sequence[str], span: Span | None = None) -> Figure:
        table = over("statements.totals", span)
        amounts = self.run.files.by_column(self.totals.over(span.name if span else ""))
        listed, found = self.tables[table], NIL
        every = list(amounts["held"])
        row = every.index(portfolios[0]) if len(portfolios) == 1 else len(every)
        for line, times in lines.terms.items():
            name = column(line)
            value = float(np.sum([amounts[name][each] for each in portfolios]))
            is_result = len(portfolios) in (1, len(every)) and name in listed
            found += Figure(value, (table, row, name) if is_result else None) * times
        return found

    def names(self, kind: str, span: Span | None = None, by_component: bool | None = None) -> list[str]:
        """The portfolios of a span, which need not be today's."""
        amounts = self.totals.over(span.name if span else "")
        chosen = amounts["held"].gt(0) == (kind == "held")
        return list(
            amounts.index[chosen if by_component is None else chosen & (amounts["gma"].gt(0) == by_component)]
        )

    def by_kind(self, name: str, rows: Mapping[str, list[Row]]) -> list[Row]:
        """Contracts issued and reinsurance held, each under its heading and with its total."""
        found = []
        for kind, own in rows.items():
            if own := [row for row in own if not row.is_empty]:
                found += [Row(self.say(name, kind), kind="heading"), *own]
                found += [summed(self.say(name, f"total_{kind}"), own)] * (len(own) > 1)
        return found


def _column(rows: pd.DataFrame, name: str) -> str:
    """Under the PAA a loss is added to the other parts of the balance. Otherwise it is within them."""
    return "closing_loss_component" if name == "paa_loss" and "closing_unearned" in rows else name


def over(table: str, span: Span | None) -> str:
    return f"{table}.{span.name}" if span and span.name != "period" else table


def amounts(*names: str) -> dict[str, str]:
    return dict.fromkeys(names, "amount")


def less(*names: str) -> dict[str, str]:
    return dict.fromkeys(names, "less")
