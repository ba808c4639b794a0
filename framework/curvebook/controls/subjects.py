"""What the controls look at."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from curvebook.actuarial.arrays import Floats, Mask
from curvebook.engine.run import Run, Step
from curvebook.engine.store.snapshot import read_manifest
from curvebook.ifrs17.cells import CELL
from curvebook.ifrs17.coverage.kinds import FULFILMENT
from curvebook.inputs.claims import ClaimsFile
from curvebook.inputs.table import Table
from curvebook.rules.core.data_file import DataFile
from curvebook.rules.liabilities.claims import rule as claims
from curvebook.rules.liabilities.coverage import rule as coverage
from curvebook.rules.liabilities.portfolio import Portfolio
from curvebook.rules.liabilities.risk_adjustment.amounts import Amounts as RiskAmounts


@dataclass(frozen=True)
class Amounts:
    """A portfolio's file of claims, coverage or risk adjustment. The arrays are of the rows used."""

    run: Run
    step: Step
    options: DataFile
    file: ClaimsFile
    read: tuple[str, ...]  # the fields that it may have
    is_used: Mask  # of each row of the file
    amount: Floats  # the unpaid amount, or the cash flow
    parts: dict[str, tuple[Mask, Floats]]  # unpaid and paid, or each type of row: its rows and their amounts

    @property
    def name(self) -> str:
        return self.file.table.name

    @property
    def is_coverage(self) -> bool:
        return isinstance(self.options, coverage.CoverageData)

    @property
    def is_claims(self) -> bool:
        return isinstance(self.options, claims.ClaimsData)

    @cached_property
    def table(self) -> Table:
        return self.file.table.only(self.is_used)

    @cached_property
    def as_of(self) -> np.ndarray:
        return _kept(self.file.as_of, self.is_used)

    @cached_property
    def fields(self) -> dict[str, int]:
        """The columns that Curvebook reads. The rest are further columns."""
        return {name: at for name in self.read if (at := self.file.find(name))}

    @property
    def figure(self) -> int:
        return self.file.need("unpaid" if self.lists_unpaid else "amount")

    @property
    def lists_unpaid(self) -> bool:
        return "unpaid" in self.read

    @property
    def date(self) -> datetime.date:
        return self.run.book.valuation.date

    @property
    def opening_date(self) -> datetime.date | None:
        return self.step.inputs.opening_date

    @cached_property
    def labels(self) -> list[tuple[int, str, list[str]]]:
        """Each column of words, with its header and the words in use."""
        table, keys = self.table, set(self.fields.values()) - set(self.named_by)
        return [
            (at, header, list(filter(None, table.texts(at))))
            for at, header in table.headers.items()
            if table.grid.columns[at].numbers is None and at not in keys
        ]

    @property
    def named_by(self) -> list[int]:
        return [self.fields[key] for key in ("group", "segment") if key in self.fields]

    def captions(self) -> list[tuple[int, str]]:
        """With their lines: its titles, headers, units and notes, and any column that only gives a unit."""
        grid, layout = self.table.grid, self.table.layout
        found = [*layout.titles, *((layout.header_line, header) for header in layout.headers.values())]
        found += [(layout.header_line + 1, unit) for unit in layout.under_headers.values()]
        found += [*layout.notes(grid), (1, grid.sheet or "")]
        units = (words for at, _, words in self.labels if len(words) == 1 and at not in self.named_by)
        return found + [(int(self.table.lines[0]), words[0]) for words in units if len(words[0]) < 20]

    def at_stake(self, rows: Mask) -> dict[str, Any]:
        """The facts that every finding on rows gives."""
        return {"file": self.name, "lines": self.table.lines[rows], "amount": self.amount[rows].sum()}


def amounts_of(run: Run, step: Step) -> Iterator[Amounts]:
    rule, at = step.rule, step.inputs
    assert isinstance(rule, Portfolio)
    if rule.incurred_claims:
        file = rule.incurred_claims.open(at)
        is_used = _used(file.table, step)
        table, parts = file.table.only(is_used), {}
        if rule.incurred_claims.unpaid:
            amount = file.amounts(table, "unpaid", "unpaid")
            parts["unpaid"] = np.ones(len(table), dtype=bool), amount
            if at.opening_date:
                is_new = file.as_of[is_used] > np.datetime64(at.opening_date)
                parts["paid"] = is_new, file.amounts(table.only(is_new), "paid", "paid")
        else:
            is_paid = table.dates(file.need("date")) <= _kept(file.as_of, is_used)
            unpaid, paid = (file.amounts(table, "amount", part) for part in ("unpaid", "paid"))
            amount = np.where(is_paid, paid, unpaid) if table.source.negative else paid
            parts = {"unpaid": (~is_paid, amount[~is_paid]), "paid": (is_paid, amount[is_paid])}
        unread = ("date", "amount") if rule.incurred_claims.unpaid else ("unpaid", "paid")
        read = tuple(name for name in get_args(claims.Column) if name not in unread)
        yield Amounts(run, step, rule.incurred_claims.data, file, read, is_used, amount, parts)
    if isinstance(rule.risk_adjustment, RiskAmounts) and (stated := rule.risk_adjustment.amounts):
        file = ClaimsFile(stated.data, at.files, stated.headers(stated.columns), ["amount"])
        is_used = _used(file.table, step)
        amount = file.table.only(is_used).amounts(file.need("amount"))
        yield Amounts(run, step, stated, file, (*CELL, "as_of", "amount"), is_used, amount, {})
    if rule.remaining_coverage:
        data = rule.remaining_coverage.cash_flows
        rows = step.result.coverage.rows
        since = step.result.coverage.history.start.date if run.opened else datetime.date.min
        is_used = (rows.as_of > np.datetime64(since)) & (rows.as_of <= np.datetime64(at.date))
        amount, kind = _kept(rows.amount, is_used), _kept(rows.kind, is_used)
        parts = {each.name.lower(): (own := kind == each, amount[own]) for each in FULFILMENT}
        yield Amounts(run, step, data, rows.file, get_args(coverage.Column), is_used, amount, parts)


def _kept(values: NDArray[Any], rows: Mask) -> NDArray[Any]:
    return values if rows.all() else values[rows]


def _used(table: Table, step: Step) -> Mask:
    is_read = np.zeros(len(table.grid.lines), dtype=bool)
    for reading in step.readings:
        if reading.table.source == table.source:
            is_read[reading.table.rows] = True
    return is_read[table.rows]


def opening_manifest(run: Run) -> dict[str, Any]:
    folder = run.book.valuation.opening
    assert folder is not None
    return run.files.once("opening manifest", lambda: read_manifest(folder, run.files))
