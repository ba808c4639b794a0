"""The sheets of discounting and of movements in incurred claims."""

import datetime
from collections import defaultdict
from functools import cache, reduce
from typing import Any, cast

import numpy as np

from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import Curve
from curvebook.actuarial.dates import years_between
from curvebook.engine.run import Run, Step
from curvebook.ifrs17 import lic
from curvebook.ifrs17.claims import Position
from curvebook.ifrs17.lines import Line
from curvebook.report.workbook.assumptions import Assumptions
from curvebook.report.workbook.cells import NIL, ONE, Formula, as_cell, total
from curvebook.report.workbook.curves import Curves, Rate, rolled
from curvebook.report.workbook.rows import Row, heading
from curvebook.report.workbook.sheet import Sheet
from curvebook.rules.settings.policy import Policy

BALANCES = [lic.UNDISCOUNTED, lic.PV.closing, lic.RA.closing, lic.LIC.closing]
MOVEMENTS = [line for line in lic.ROLL_FORWARD if line not in BALANCES]


class ClaimsWorking:
    """Writes one portfolio, a cell at a time. A cell is a group's claims of one origin year and segment."""

    def __init__(
        self, run: Run, step: Step, sheets: tuple[Sheet, Sheet], curves: Curves, assumptions: Assumptions
    ) -> None:
        self.run, self.step, self.curves, self.assumptions = run, step, curves, assumptions
        self.movements, self.discounting = sheets
        rule: Any = step.rule
        self.rule, self.policy = rule, cast(Policy, step.inputs(rule.policy))
        measured = step.result.claims
        self.opening: Position | None = measured.opening
        self.closing: Position = measured.closing
        self.paid = measured.ledger[lic.PAYMENTS] if measured.ledger else np.empty(0)
        self.years = years_between(self.opening.date, self.closing.date) if self.opening else 0.0
        self.expected, self.later = (self.opening or self.closing).flows.after(self.years)
        self._keys = self.closing.cells.to_numpy()
        self._locks = cache(self._locks_by_cell)

    def _locks_by_cell(self, day: datetime.date) -> dict[int, list[dict[Any, Any]]]:
        locks = (self.opening if self.opening and day < self.closing.date else self.closing).locks
        found = defaultdict(list)
        for lock in locks.table.to_dict("records") if locks else ():
            found[lock["cell"]].append(lock)
        return found

    def cell(self, cell: int) -> Row:
        closing, (group, *origin) = self.closing, self._keys[cell]
        labels = (self.step.name, group, " ".join(filter(None, origin)))
        row = Row(self.movements, labels, lic.sums(self.policy.choices))
        bases = self._bases(lic.PV.closing, lic.LOCKED.closing, closing, cell, closing.date)
        for line, value in self._discounted(labels, "closing", closing.flows, cell, bases).items():
            row.put(line, value)
        closing_rate = self._risk(row, lic.RA.closing, row[lic.PV.closing], closing, cell)
        if self.opening:
            self._roll(row, self.opening, cell, closing_rate)
        return row

    def _roll(self, row: Row, opening: Position, cell: int, closing_rate: Formula) -> None:
        closing, end = self.closing, self.closing.date
        bases = self._bases(lic.PV.opening, lic.LOCKED.opening, opening, cell, opening.date)
        for line, value in self._discounted(row.labels, "opening", opening.flows, cell, bases).items():
            row.put(line, value)
        opening_rate = self._risk(row, lic.RA.opening, row[lic.PV.opening], opening, cell)

        row.put(lic.PAYMENTS, float(self.paid[cell]))
        row.put(lic.EXPECTED_PAYMENTS, float(self.expected[cell]))
        bases = self._bases(lic.ROLLED, lic.ROLLED_LOCKED, opening, cell, end)
        bases |= self._bases(lic.REPRICED, lic.REPRICED_LOCKED, closing, cell, end)
        for line, value in self._discounted(
            row.labels, "opening, at the end", self.later, cell, bases
        ).items():
            row.put(line, row[lic.EXPECTED_PAYMENTS] + value)

        for line, parts in lic.on_risk_adjustment(self.policy.choices).items():
            pairs = zip(parts, (opening_rate, closing_rate), strict=True)
            row.put(
                line, reduce(Formula.__add__, [row.total(part) * rate for part, rate in pairs if part.terms])
            )
        assert opening.aoci is not None
        if self.run.opened or not self.policy.oci_option:
            row.put(lic.AOCI.opening, float(opening.aoci[cell]))
        if not self.policy.oci_option:
            row.put(lic.AOCI.closing, NIL)

    def _risk(self, row: Row, line: Line, value: Formula, position: Position, cell: int) -> Formula:
        """Writes the risk adjustment, and returns its rate."""
        method = self.rule.risk_adjustment
        if method.method == "percent_of_pv" and not self._is_stored(position.date) and value.value:
            chosen = next(method.rate.chosen(position.cells.iloc[[cell]], self.step.inputs, position.date))[0]
            rate = self.assumptions.one(chosen, self.step.inputs, position.date)
            row.put(line, value * rate)
            return rate
        row.put(line, float(position.risk_adjustment[cell]))
        return row[line] / value if value.value else NIL

    def _discounted(
        self, labels: tuple[str, ...], estimate: str, flows: CashFlows, cell: int, bases: dict[Line, Rate]
    ) -> dict[Line, Formula]:
        sheet, columns = self.discounting, {line: list[Formula]() for line in [*bases, lic.UNDISCOUNTED]}
        entries = np.flatnonzero(flows.owner == cell)
        for entry in entries[np.argsort(flows.when[entries], kind="stable")]:
            row, years = sheet.new_row(*labels, estimate), float(flows.terms[flows.when[entry]])
            term, amount = (
                sheet.put(row, "Term", years, "term", fixed=True),
                sheet.put(row, "Payment", float(flows.amount[entry])),
            )
            columns[lic.UNDISCOUNTED].append(amount)
            for line, rate in bases.items():
                spot = sheet.put(
                    row, heading(line).removesuffix("PV") + "rate", as_cell(rate(years)), "rate", fixed=True
                )
                columns[line].append(sheet.put(row, heading(line), amount / (ONE + spot) ** term))
        return {
            line: total(cells) for line, cells in columns.items() if line in bases or estimate == "closing"
        }

    def _is_stored(self, day: datetime.date) -> bool:
        return bool(self.run.opened and day <= self.run.opened.date)

    def _rate(self, name: str, since: datetime.date, engine: Curve, day: datetime.date) -> Rate:
        return rolled(
            self.curves.spots(name, since, engine, self._is_stored(since)), since, day, self.policy.unwinding
        )

    def _bases(
        self, current: Line, locked: Line, position: Position, cell: int, day: datetime.date
    ) -> dict[Line, Rate]:
        """The position's own curve, and its locked-in one, each as seen at `day`."""
        bases = {
            current: self._rate(str(self.rule.incurred_claims.curve), position.date, position.curve, day)
        }
        if position.locks is None:
            return bases
        parts = []
        for lock in self._locks(position.date)[cell]:
            name, since = (
                f"curves.{lock['curve']}" if lock["curve"] else str(self.rule.incurred_claims.curve),
                lock["date"].date(),
            )
            parts.append(
                (lock["weight"], self._rate(name, since, position.locks.curves[lock["curve"], since], day))
            )

        return bases | {locked: self.curves.averaged(parts)}
