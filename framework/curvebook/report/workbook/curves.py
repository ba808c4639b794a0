"""The sheets of market data and of curves: one for each date, with a row for each term needed."""

import datetime
from collections.abc import Callable
from functools import cache, cached_property, partial, reduce
from typing import Any

import numpy as np

from curvebook.actuarial.arrays import SAME_TERM
from curvebook.actuarial.curve import Curve
from curvebook.actuarial.dates import years_between
from curvebook.actuarial.quotes import coupon_dates
from curvebook.actuarial.unwinding import Unwinding
from curvebook.engine.run import Run, Step
from curvebook.report.workbook.assumptions import Assumptions
from curvebook.report.workbook.cells import (
    NIL,
    ONE,
    Formula,
    as_cell,
    exp,
    formula,
    interpolated,
    total,
)
from curvebook.report.workbook.sheet import Sheet
from curvebook.rules.core.base import RuleAtDate

Rate = Callable[[float], Formula]  # the spot rate for a term
_TERMS = 20  # of a sum in one formula
Nodes = tuple[list[Formula], list[Formula]]  # terms and spot rates
_MARKET = ["Curve", "Date", "Step", "Term", "Quote", "Par yield", "Discount factor", "Spot rate"]


class Curves:
    def __init__(self, book: list[Sheet], run: Run, assumptions: Assumptions) -> None:
        self._book, self._run, self._assumptions = book, run, assumptions
        self._market = Sheet(
            book, "Market", "Market quotes and their conversion to annual spot rates", _MARKET
        )
        self._sheets: dict[datetime.date, Sheet] = {}
        self._rows: dict[tuple[datetime.date, float], tuple[int, Formula]] = {}
        self._spots: dict[tuple[RuleAtDate, float], Formula] = {}
        self._rates: dict[tuple[str, datetime.date, int, bool], Rate] = {}
        self._nodes: dict[RuleAtDate, Nodes | None] = {}

    def lay_out(self, day: datetime.date, terms: list[float]) -> None:
        """Rows in order of term, before any is filled."""
        for term in sorted(terms):
            self._row(day, term)

    def _row(self, day: datetime.date, term: float) -> tuple[int, Formula]:
        if day not in self._sheets:
            self._sheets[day] = Sheet(self._book, f"Curves {day}", f"Annual spot rates at {day}", ["Term"])
        if (key := (day, round(term, 10))) not in self._rows:
            row = self._sheets[day].new_row()
            self._rows[key] = row, self._sheets[day].put(row, "Term", term, "term", fixed=True)
        return self._rows[key]

    def spot(self, name: str, day: datetime.date, term: float) -> Formula:
        node = RuleAtDate(name, day)
        if (key := (node, round(term, 10))) not in self._spots:
            step, (row, cell) = self._run.steps[node], self._row(day, term)
            engine, live = float(step.result.curve.spot(term)), self._formula(step, row, cell)
            # A scenario's shock, or a method with no formula here, leaves the engine's value.
            figure = live if live is not None and abs(live.value - engine) < 1e-12 else engine
            self._spots[key] = self._sheets[day].put(row, step.name, figure, "rate", fixed=True)
        return self._spots[key]

    def spots(self, name: str, day: datetime.date, engine: Curve, is_fixed: bool) -> Rate:
        """Values, where the curve that the engine used is not the one that the rules now give."""

        def spot(term: float) -> Formula:
            value = float(engine.spot(term))
            live = (
                self.spot(name, day, term)
                if RuleAtDate(name, day) in self._run.steps and not is_fixed
                else None
            )
            return live if live and abs(live.value - value) < 1e-12 else formula(value)

        # Every cell and portfolio asks for the same terms.
        return self._rates.setdefault((name, day, id(engine), is_fixed), cache(spot))

    def averaged(self, parts: list[tuple[float, Rate]]) -> Rate:
        def average(term: float) -> Formula:
            if len(parts) == 1:
                return parts[0][1](term)
            return self.added(
                f"Locked-in rate at term {term:g}", [rate(term) * weight for weight, rate in parts], "rate"
            )

        return cache(average)

    def added(self, label: str, figures: list[Formula], kind: str = "amount") -> Formula:
        """A long sum is made in parts, on a sheet of their own."""
        sums = [reduce(Formula.__add__, figures[at : at + _TERMS]) for at in range(0, len(figures), _TERMS)]
        if len(sums) < 2:
            return sums[0] if sums else NIL
        sheet = self._partial_sums
        return total(
            [sheet.put(sheet.new_row(label), "Part", as_cell(each), kind, fixed=True) for each in sums]
        )

    @cached_property
    def _partial_sums(self) -> Sheet:
        return Sheet(self._book, "Partial sums", "Sums over many issue dates", ["Sum", "Part"])

    def _formula(self, step: Step, row: int, term: Formula) -> Formula | None:
        rule: Any = step.rule
        at, period = step.inputs, float(step.result.observable_period)
        method = getattr(rule.interpolation, "method", "linear")
        if term.value > period + 1e-12 and rule.is_extended:
            last, ultimate = self.spot(*step.node, period), rule.ultimate_rate
            if method != "linear":
                return last if method == "flat_spot" else None
            parts = [
                self._assumptions.one(p, at)
                for p in (ultimate.rate, ultimate.risk_free, ultimate.liquidity_premium)
                if p
            ]
            end = self._assumptions.one(ultimate.term, at, kind="term")
            rate: Formula = sum(parts[1:], parts[0])
            graded = (term - period) / (end - period)
            return last + (rate - last) * Formula(f"MIN({graded.text},1)", min(graded.value, 1))
        if step.node not in self._nodes:
            self._nodes[step.node] = self._quoted(step)
        if nodes := self._nodes[step.node]:
            return interpolated(term, *nodes)
        return self._recipe(
            step,
            term,
            lambda heading, figure: self._sheets[at.date].put(
                row, f"{step.name}: {heading}", figure, "rate", fixed=True
            ),
        )

    def _recipe(
        self, step: Step, term: Formula, put: Callable[[str, Formula | float], Formula]
    ) -> Formula | None:
        rule: Any = step.rule
        at, method = step.inputs, step.settings["method"]

        def curve(ref: Any) -> Formula:
            return self.spot(str(ref), at.date, term.value)

        def by_term(value: Any) -> Formula:
            return self._assumptions.at_term(value, at, term)

        credit = partial(_credit, step, term, curve, by_term, put)
        if method == "bottom_up":
            return curve(rule.risk_free) + put("premium", by_term(rule.liquidity_premium))
        if method == "hybrid":
            spread = curve(rule.reference_portfolio) - curve(rule.risk_free) - credit()
            return curve(rule.risk_free) + put(
                "premium", by_term(rule.r_multiplier) * spread + by_term(rule.constant)
            )
        if method == "top_down":
            others = sum((by_term(each) for each in (rule.market_risk, rule.other_adjustment) if each), NIL)
            return curve(rule.reference_portfolio) - credit() - others
        if method == "blend":
            parts = [self._assumptions.one(weight, at) * curve(ref) for ref, weight in rule.weights.items()]
            return sum(parts[1:], parts[0])
        if method == "weighted_premium":
            weight = float(step.result.liquidity)
            return curve(rule.liquid) * (1 - weight) + curve(rule.illiquid) * weight
        if method == "market" and rule.rates:
            return (
                curve(rule.over) + by_term(rule.rates)
                if rule.over
                else _annual(by_term(rule.rates), rule.compounding)
            )
        return None

    def _quoted(self, step: Step) -> Nodes | None:
        """The block on the market sheet, for a curve that has nodes."""
        rule: Any = step.rule
        built, labels = step.result, (step.name, str(step.node.date))
        if step.settings["method"] == "blend" and rule.on == "par":
            return self._blend_on_par(step)
        if step.settings["method"] != "market" or not built.nodes:
            return None
        sheet, basis, quoted = self._market, built.facts["basis"], built.facts["quoted"]
        typed = self._assumptions.cells(rule.rates, step.inputs)[1] if rule.rates else quoted.values
        rows = [sheet.new_row(*labels, basis.quote) for _ in quoted.terms]
        terms = [
            sheet.put(row, "Term", term, "term", fixed=True)
            for row, term in zip(rows, quoted.terms, strict=True)
        ]
        quotes = [sheet.put(row, "Quote", quote, "rate") for row, quote in zip(rows, typed, strict=True)]
        if basis.quote == "par":
            return self._bootstrap(
                labels, built.nodes[-1], built.coupons_a_year, lambda term: interpolated(term, terms, quotes)
            )
        if basis.quote != "spot":
            return None
        return terms, [
            sheet.put(row, "Spot rate", _annual(q, basis.compounding), "rate")
            for row, q in zip(rows, quotes, strict=True)
        ]

    def _blend_on_par(self, step: Step) -> Nodes | None:
        rule: Any = step.rule
        sheet, day, frequency = self._market, step.node.date, step.result.coupons_a_year
        last = min(step.result.observable_period, step.result.curve.last_term, 100)
        dates, yields = coupon_dates(last, frequency).tolist(), dict[float, Formula]()
        for ref, weight in rule.weights.items():
            spots, factors = [self.spot(str(ref), day, term) for term in dates], list[Formula]()
            for term, spot in zip(dates, spots, strict=True):
                row = sheet.new_row(ref.name, str(day), f"par for {step.name}")
                factors.append(
                    sheet.put(
                        row,
                        "Discount factor",
                        (ONE + spot) ** (NIL - sheet.put(row, "Term", term, "term", True)),
                        "factor",
                    )
                )
                par = sheet.put(row, "Par yield", (ONE - factors[-1]) * frequency / total(factors), "rate")
                part = self._assumptions.one(weight, step.inputs) * par
                yields[term] = yields[term] + part if term in yields else part
        return self._bootstrap((step.name, str(day)), last, frequency, lambda term: yields[term.value])

    def _bootstrap(
        self, labels: tuple[str, str], last: float, frequency: int, par_yield: Callable[[Formula], Formula]
    ) -> Nodes | None:
        sheet, terms, factors, spots = self._market, list[Formula](), list[Formula](), list[Formula]()
        for date in coupon_dates(last, frequency).tolist():
            row = sheet.new_row(*labels, "bootstrap")
            terms.append(sheet.put(row, "Term", date, "term", fixed=True))
            coupon = sheet.put(row, "Par yield", par_yield(terms[-1]), "rate") / frequency
            factors.append(
                sheet.put(row, "Discount factor", (ONE - coupon * total(factors)) / (ONE + coupon), "factor")
            )
            spots.append(sheet.put(row, "Spot rate", (ONE / factors[-1]) ** (ONE / terms[-1]) - 1, "rate"))
        return (terms, spots) if terms else None


def rolled(spot: Rate, since: datetime.date, day: datetime.date, method: Unwinding) -> Rate:
    """A curve of one date, as expected at another."""
    years = max(years_between(since, day), 0)

    def rate(term: float) -> Formula:
        if method == "constant_curve" or not years:
            return spot(term)
        if method == "spot_rates" or term < SAME_TERM:
            return spot(term + years)
        return ((ONE + spot(term + years)) ** (term + years) / (ONE + spot(years)) ** years) ** (1 / term) - 1

    return rate


def _annual(rate: Formula, compounding: str) -> Formula:
    if compounding == "continuous":
        return exp(rate) - 1
    return rate if compounding == "annual" else (ONE + rate / 2) ** 2 - 1


def _credit(
    step: Step,
    term: Formula,
    curve: Callable[[Any], Formula],
    by_term: Callable[[Any], Formula],
    put: Callable[[str, Formula | float], Formula],
) -> Formula:
    rule: Any = step.rule
    chosen = getattr(rule.credit_method, "method", "none")
    if chosen == "share_of_spread":
        return put(
            "credit",
            by_term(rule.credit_method.share) * (curve(rule.reference_portfolio) - curve(rule.risk_free)),
        )
    if chosen == "default_study":
        return put("credit", float(step.result.steps["credit_adjustment"](np.array([term.value]))[0]))
    return put("credit", by_term(rule.credit_method.rate)) if chosen == "fixed" else NIL
