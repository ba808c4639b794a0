"""The sheet of assumptions: one cell for each figure written in the ruleset, wherever it is used."""

import datetime
from typing import Any

from curvebook.actuarial.curve import ByTerm
from curvebook.engine.run import Run
from curvebook.engine.store.manifest import portable_place
from curvebook.report.workbook.cells import Formula, interpolated
from curvebook.report.workbook.sheet import Sheet
from curvebook.rules.core.base import Inputs
from curvebook.ruleset.nodes import Keys
from curvebook.ruleset.values import Value, fill


class Assumptions:
    def __init__(self, book: list[Sheet], run: Run) -> None:
        self._run = run
        self._sheet = Sheet(
            book, "Assumptions", "Assumptions", ["Assumption", "Used as", "Written at", "Term", "Value"]
        )
        self._sheet.widths = [44] * 3
        self._known: dict[Any, tuple[list[Formula], list[Formula]]] = {}

    def cells(
        self, value: Value[Any], at: Inputs, day: datetime.date | None = None, kind: str = "rate"
    ) -> tuple[list[Formula], list[Formula]]:
        """Its terms, if it has any, and its values."""
        settings = {ref.name: at(ref, day) for ref in value.parameters}
        written, figure = (
            fill(value.written, {name: each.value for name, each in settings.items()}),
            at(value, day),
        )
        derived = any(hasattr(each, "calculation") for each in settings.values())
        key = (written.place, written.path, figure)
        if key not in self._known:
            table = figure if isinstance(figure, ByTerm) else ByTerm((figure,))
            since = next((f" from {each.since}" for each in settings.values() if each.since), "")
            name = (
                next(iter(settings)) + since
                if settings and not isinstance(value.written, Keys)
                else written.path
            )
            labels = (
                name + " (derived)" * derived,
                value.written.path,
                portable_place(written.place, self._run),
            )
            rows = [self._sheet.new_row(*labels) for _ in table.values]
            self._known[key] = (
                [
                    self._sheet.put(row, "Term", term, "term", fixed=True)
                    for row, term in zip(rows, table.terms, strict=False)
                ],
                [
                    self._sheet.put(row, "Value", each, kind, derived)
                    for row, each in zip(rows, table.values, strict=True)
                ],
            )
        return self._known[key]

    def one(
        self, value: Value[Any], at: Inputs, day: datetime.date | None = None, kind: str = "rate"
    ) -> Formula:
        return self.cells(value, at, day, kind)[1][0]

    def at_term(self, value: Value[Any], at: Inputs, term: Formula) -> Formula:
        terms, values = self.cells(value, at)
        return interpolated(term, terms, values) if terms else values[0]
