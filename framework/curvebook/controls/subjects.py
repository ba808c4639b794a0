"""What the controls look at."""

import datetime
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from curvebook.actuarial.arrays import Floats, Mask
from curvebook.engine.run import Run, Step
from curvebook.engine.store.snapshot import read_manifest
from curvebook.errors import InputError
from curvebook.ifrs17.cells import CELL
from curvebook.ifrs17.coverage.kinds import FULFILMENT
from curvebook.inputs.claims import ClaimsFile
from curvebook.inputs.table import Table
from curvebook.rules.core.data_file import DataFile
from curvebook.rules.liabilities.claims import rule as claims
from curvebook.rules.liabilities.coverage import rule as coverage
from curvebook.rules.liabilities.portfolio import Portfolio
from curvebook.rules.liabilities.risk_adjustment.amounts import Amounts as RiskAmounts
from curvebook.rules.liabilities.unearned.rule import Figure


@dataclass(frozen=True)
class Amounts:
    """A portfolio's file of claims, coverage or risk adjustment. The arrays are of the rows used."""

    run: Run
    step: Step
    options: DataFile
    file: ClaimsFile
    figures: tuple[str, ...]  # the fields of amounts that it may have, the main one first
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
    def is_current(self) -> bool:
        """Whether it has the valuation date's rows, and is not only the file of an earlier period."""
        return self.table.source.holds_for == self.date or not self.options.is_by_period

    @property
    def is_claims(self) -> bool:
        return isinstance(self.options, claims.ClaimsData) and self.figures != ("paid",)

    @cached_property
    def table(self) -> Table:
        return self.file.table.only(self.is_used)

    @cached_property
    def as_of(self) -> np.ndarray:
        return _kept(self.file.as_of, self.is_used)

    @cached_property
    def fields(self) -> dict[str, int]:
        """The columns that Curvebook reads. The rest are further columns."""
        keys = (
            get_args(coverage.Column)
            if self.is_coverage
            else (*CELL, "as_of", *[self.file.when] * self.is_listed)
        )
        return {name: at for name in (*keys, *self.figures) if (at := self.file.find(name))}

    @property
    def figure(self) -> int:
        return self.file.need(self.figures[0])

    @property
    def is_listed(self) -> bool:
        """Whether its rows are cash flows."""
        return self.figures == ("amount",) and (self.is_claims or self.is_coverage)

    def file_at(self, day: datetime.date) -> ClaimsFile:
        """Of the claims. An opening that is stored needs no file."""
        rule = self.step.rule
        assert isinstance(rule, Portfolio)
        return (
            self.file
            if self.run.opened or not rule.incurred_claims
            else rule.incurred_claims.open(self.step.inputs, day)
        )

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
        return {
            "file": self.name,
            "lines": np.unique(self.table.lines[rows]),
            "amount": self.amount[rows].sum(),
        }


def amounts_of(run: Run, step: Step) -> Iterator[Amounts]:
    """Each table that the portfolio read, of the valuation date first."""
    rule, at = step.rule, step.inputs
    assert isinstance(rule, Portfolio)
    days = list(filter(None, [at.date, at.valuation.opening_date]))
    if own := rule.incurred_claims:
        for file in _distinct(own.open(at, day) for day in days):
            yield _claims(run, step, own, file)
        if own.paid and at.opening_date:
            yield _plain(run, step, own.paid, own.open_paid(at, at.date), "paid")
    if isinstance(rule.risk_adjustment, RiskAmounts) and (stated := rule.risk_adjustment.amounts):
        for file in _distinct(stated.open(at, day) for day in days):
            yield _plain(run, step, stated, file, "amount")
    if rule.remaining_coverage and (premiums := rule.remaining_coverage.unearned_premium):
        for file in _distinct(premiums.open(at, day) for day in days):
            yield _plain(run, step, premiums, file, *get_args(Figure))
    if rule.remaining_coverage and (data := rule.remaining_coverage.cash_flows):
        rows = step.result.coverage.rows
        since = step.result.coverage.history.start.date if run.opened else datetime.date.min
        is_used = (rows.as_of > np.datetime64(since)) & (rows.as_of <= np.datetime64(at.date))
        amount, kind = _kept(rows.amount, is_used), _kept(rows.kind, is_used)
        parts = {each.name.lower(): (chosen := kind == each, amount[chosen]) for each in FULFILMENT}
        yield Amounts(run, step, data, rows.file, ("amount",), is_used, amount, parts)


def _distinct(files: Iterable[ClaimsFile]) -> list[ClaimsFile]:
    return list({file.table.source: file for file in files}.values())


def _claims(run: Run, step: Step, rule: claims.IncurredClaims, file: ClaimsFile) -> Amounts:
    is_used, opening = _used(file.table, step), step.inputs.opening_date
    table, as_of, parts = file.table.only(is_used), _kept(file.as_of, is_used), {}
    if not rule.unpaid:
        is_paid = file.is_paid(table, as_of)
        unpaid, paid = (file.amounts(table, "amount", part) for part in ("unpaid", "paid"))
        amount = np.where(is_paid, paid, unpaid) if table.source.negative else paid
        parts = {"unpaid": (~is_paid, amount[~is_paid]), "paid": (is_paid, amount[is_paid])}
        return Amounts(run, step, rule.data, file, ("amount",), is_used, amount, parts)
    amount = file.amounts(table, "unpaid", "unpaid")
    parts["unpaid"] = np.ones(len(table), dtype=bool), amount
    if opening and not rule.paid:
        is_new = as_of > np.datetime64(opening)
        parts["paid"] = is_new, file.amounts(table.only(is_new), "paid", "paid")
    return Amounts(run, step, rule.data, file, ("unpaid", "paid"), is_used, amount, parts)


def _plain(run: Run, step: Step, options: DataFile, file: ClaimsFile, *figures: str) -> Amounts:
    """Of the further figures, those that it has and that were read."""
    is_used = _used(file.table, step)
    table, every = file.table.only(is_used), np.ones(is_used.sum(), dtype=bool)
    parts = {}
    for name in filter(file.find, figures):
        with suppress(InputError):
            parts[name] = every, file.amounts(table, name, name)
    amount = file.amounts(table, figures[0], figures[0])
    return Amounts(
        run, step, options, file, figures, is_used, amount, {} if figures == ("amount",) else parts
    )


def _kept(values: NDArray[Any], rows: Mask) -> NDArray[Any]:
    return values if rows.all() else values[rows]


def _used(table: Table, step: Step) -> Mask:
    is_read = np.zeros(len(table.grid.lines), dtype=bool)
    for reading in step.readings:
        if reading.table.grid is table.grid:
            is_read[reading.table.rows] = True
    return is_read[table.rows]


def opening_manifest(run: Run) -> dict[str, Any]:
    folder = run.book.valuation.opening
    assert folder is not None
    return run.files.once("opening manifest", lambda: read_manifest(folder, run.files))
