"""The sheets of discounting and of movements in incurred claims."""

import datetime
from collections.abc import Callable
from typing import Any, cast

import numpy as np

from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.dates import years_between
from curvebook.engine.run import Run, Step
from curvebook.ifrs17.claims import Position
from curvebook.report.workbook.assumptions import Assumptions
from curvebook.report.workbook.cells import NIL, ONE, Formula, Sheet, formula, total
from curvebook.report.workbook.curves import Curves
from curvebook.rules.core.base import RuleAtDate
from curvebook.rules.settings.policy import Policy

Rate = Callable[[float], Formula]  # the spot rate for a term
BALANCES = ["closing_undiscounted", "closing_pv", "closing_ra", "closing_lic"]
MOVEMENTS = [
    "opening_pv",
    "opening_ra",
    "payments",
    "unwinding",
    "rate_change_pl",
    "rate_change_oci",
    "service_expense",
    "closing_aoci",
]


def heading(column: str) -> str:
    words = {"pv": "PV", "ra": "RA", "lic": "LIC", "pl": "in P&L", "oci": "in OCI", "aoci": "AOCI"}
    text = " ".join(words.get(word, word) for word in column.split("_"))
    return text[0].upper() + text[1:]


class ClaimsWorking:
    """Writes one portfolio, a cell at a time. A cell is a group's claims of one origin year and segment."""

    def __init__(
        self, run: Run, step: Step, sheets: tuple[Sheet, Sheet], curves: Curves, assumptions: Assumptions
    ) -> None:
        self.run, self.step, self.curves, self.assumptions = run, step, curves, assumptions
        self.movements, self.discounting = sheets
        rule: Any = step.rule
        self.rule, self.policy = rule, cast(Policy, step.inputs(rule.policy))
        measured = step.result.claims.measured
        self.opening: Position | None = measured.opening
        self.closing: Position = measured.closing
        self.paid = measured.paid
        self.years = years_between(self.opening.date, self.closing.date) if self.opening else 0.0
        self.expected, self.later = (self.opening or self.closing).flows.after(self.years)

    def cell(self, cell: int) -> dict[str, Formula]:
        closing, keys = self.closing, self.closing.cells.iloc[cell]
        labels = (self.step.name, keys["group"], " ".join(filter(None, keys.iloc[1:])))
        row, sheet = self.movements.new_row(*labels), self.movements

        def put(column: str, figure: Formula | float, kind: str = "amount") -> Formula:
            return sheet.put(row, heading(column), figure, kind, fixed=True)

        bases = {"closing_pv": self._current(closing, closing.date)} | self._locked(
            "closing", closing, cell, closing.date
        )
        values = {
            name: put(name, f)
            for name, f in self._discounted(labels, "closing", closing.flows, cell, bases).items()
        }
        scale = self._risk("closing", closing, cell, values, put)
        values["closing_lic"] = put("closing_lic", values["closing_pv"] + values["closing_ra"])
        if self.opening:
            self._roll(self.opening, cell, labels, values, scale, put)
        return values

    def _roll(
        self,
        opening: Position,
        cell: int,
        labels: tuple[str, ...],
        v: dict[str, Formula],
        after: Formula,
        put: Callable[..., Formula],
    ) -> None:
        closing, end = self.closing, self.closing.date
        bases = {"opening_pv": self._current(opening, opening.date)} | self._locked(
            "opening", opening, cell, opening.date
        )
        v |= {
            name: put(name, f)
            for name, f in self._discounted(labels, "opening", opening.flows, cell, bases).items()
        }
        before = self._risk("opening", opening, cell, v, put)
        expected = put("expected_payments", float(self.expected[cell]))
        bases = {"rolled_pv": self._current(opening, end), "repriced_pv": self._current(closing, end)}
        bases |= self._locked("rolled", opening, cell, end) | self._locked("repriced", closing, cell, end)
        later = self._discounted(labels, "opening, at the end", self.later, cell, bases)
        v |= {name: put(name, expected + later[name]) for name in bases}

        def gap(date: str, scale: Formula) -> Formula:
            return (v[f"{date}_pv"] - v[f"{date}_locked_pv"]) * scale

        if self.policy.approach_used == 3:
            unwinding = (v["rolled_locked_pv"] - v["opening_locked_pv"]) * before
            change = (
                gap("closing", after)
                - gap("opening", before)
                + (v["repriced_locked_pv"] - v["rolled_locked_pv"]) * before
            )
        else:
            unwinding, change = (
                (v["rolled_pv"] - v["opening_pv"]) * before,
                (v["repriced_pv"] - v["rolled_pv"]) * before,
            )
        assert opening.aoci is not None
        live = self.policy.oci_option and not self.run.opened
        opening_aoci = put("opening_aoci", gap("opening", before) if live else float(opening.aoci[cell]))
        v["closing_aoci"] = put("closing_aoci", gap("closing", after) if self.policy.oci_option else NIL)
        v["payments"], v["unwinding"] = put("payments", float(self.paid[cell])), put("unwinding", unwinding)
        v["rate_change_oci"] = put("rate_change_oci", v["closing_aoci"] - opening_aoci)
        v["rate_change_pl"] = put("rate_change_pl", change - v["rate_change_oci"])
        moved = v["closing_lic"] - v["opening_pv"] - v["opening_ra"] + v["payments"]
        v["service_expense"] = put(
            "service_expense", moved - v["unwinding"] - v["rate_change_pl"] - v["rate_change_oci"]
        )

    def _risk(
        self, date: str, position: Position, cell: int, v: dict[str, Formula], put: Callable[..., Formula]
    ) -> Formula:
        """Writes the risk adjustment, and returns what the finance lines are scaled by."""
        method, value = self.rule.risk_adjustment, v[f"{date}_pv"]
        if method.method == "percent_of_pv" and not self._is_stored(position.date) and value.value:
            chosen = next(method.rate.chosen(position.cells.iloc[[cell]]))[0]
            rate = self.assumptions.one(chosen, self.step.inputs, position.date)
            v[f"{date}_ra"] = put(f"{date}_ra", value * rate)
        else:
            v[f"{date}_ra"] = put(f"{date}_ra", float(position.risk_adjustment[cell]))
            rate = v[f"{date}_ra"] / value if value.value else NIL
        return ONE + rate if self.policy.ra_disaggregation else ONE

    def _discounted(
        self, labels: tuple[str, ...], estimate: str, flows: CashFlows, cell: int, bases: dict[str, Rate]
    ) -> dict[str, Formula]:
        sheet, columns = (
            self.discounting,
            {name: list[Formula]() for name in [*bases, "closing_undiscounted"]},
        )
        entries = np.flatnonzero(flows.owner == cell)
        for entry in entries[np.argsort(flows.when[entries], kind="stable")]:
            row, years = sheet.new_row(*labels, estimate), float(flows.terms[flows.when[entry]])
            term, amount = (
                sheet.put(row, "Term", years, "term", fixed=True),
                sheet.put(row, "Payment", float(flows.amount[entry])),
            )
            columns["closing_undiscounted"].append(amount)
            for name, rate in bases.items():
                spot = sheet.put(
                    row, heading(name.removesuffix("pv") + "rate"), _as_cell(rate(years)), "rate", fixed=True
                )
                columns[name].append(sheet.put(row, heading(name), amount / (ONE + spot) ** term))
        return {
            name: total(cells) for name, cells in columns.items() if name in bases or estimate == "closing"
        }

    def _is_stored(self, day: datetime.date) -> bool:
        return bool(self.run.opened and day <= self.run.opened.date)

    def _rate(self, name: str, since: datetime.date, engine: Any, day: datetime.date) -> Rate:
        """A curve of one date, rolled forward to another."""
        years, method = max(years_between(since, day), 0), self.policy.unwinding

        def spot(term: float) -> Formula:
            value = float(engine.spot(term))
            live = self.curves.spot(name, since, term) if RuleAtDate(name, since) in self.run.steps else None
            return (
                live
                if live and not self._is_stored(since) and abs(live.value - value) < 1e-12
                else formula(value)
            )

        def rolled(term: float) -> Formula:
            if method == "constant_curve" or not years:
                return spot(term)
            if method == "spot_rates" or term < 1e-9:
                return spot(term + years)
            return ((ONE + spot(term + years)) ** (term + years) / (ONE + spot(years)) ** years) ** (
                1 / term
            ) - 1

        return rolled

    def _current(self, position: Position, day: datetime.date) -> Rate:
        return self._rate(str(self.rule.incurred_claims.curve), position.date, position.curve, day)

    def _locked(self, leg: str, position: Position, cell: int, day: datetime.date) -> dict[str, Rate]:
        if position.locks is None:
            return {}
        parts = []
        for lock in position.locks.table[position.locks.table["cell"] == cell].to_dict("records"):
            name, since = (
                f"curves.{lock['curve']}" if lock["curve"] else str(self.rule.incurred_claims.curve),
                lock["date"].date(),
            )
            parts.append(
                (lock["weight"], self._rate(name, since, position.locks.curves[lock["curve"], since], day))
            )

        def average(term: float) -> Formula:
            return (
                parts[0][1](term)
                if len(parts) == 1
                else sum((rate(term) * weight for weight, rate in parts), NIL)
            )

        return {f"{leg}_locked_pv": average}


def _as_cell(figure: Formula) -> Formula | float:
    """A formula that refers to no cell is a value, and is shaded as one."""
    return figure if "!" in figure.text else figure.value
