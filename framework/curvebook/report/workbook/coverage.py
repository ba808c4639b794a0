"""Remaining coverage in the workbook: a row for each group, and under the GMA or VFA for each period."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from curvebook.engine.run import Run, Step
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage import unearned
from curvebook.ifrs17.lines import Line, Timing
from curvebook.report.workbook import cover_flows, csm
from curvebook.report.workbook.cells import Formula, total
from curvebook.report.workbook.curves import Curves
from curvebook.report.workbook.extent import in_part, most_of_each
from curvebook.report.workbook.rows import Row, heading
from curvebook.report.workbook.sheet import Sheet
from curvebook.rules.liabilities.coverage.measured import MeasuredCoverage

MOST_GROUPS = 200  # of one portfolio under the PAA
_ROLLED = [lrc.CSM.opening, *csm.MOVEMENTS[:4], *(each.closing for each in csm.BALANCES), *csm.MOVEMENTS[4:]]


class CoverageSheets:
    """Each is added when it is first needed."""

    def __init__(self, book: list[Sheet], curves: Curves, run: Run) -> None:
        self._book, self._curves = book, curves
        self._wanted = run.book.workbook.groups if run.book.workbook else None
        steps = (step for step in run.closing("portfolios").values() if step.result.coverage)
        self._most = most_of_each(_sizes(step).sum() for step in steps if step.result.model.has_components)
        self.notes: list[str] = []

    @cached_property
    def _roll_forward(self) -> Sheet:
        title = "CSM roll-forward and remaining coverage, with the workings to the right"
        return Sheet(self._book, "CSM", title, ["Portfolio", "Group", "Period to", *map(heading, _ROLLED)])

    @cached_property
    def _flows(self) -> Sheet:
        title = "Present value of each amount of remaining coverage; outflows are positive"
        return Sheet(self._book, "Coverage flows", title, cover_flows.HEADINGS)

    @cached_property
    def _simplified(self) -> Sheet:
        return Sheet(self._book, "PAA", "Remaining coverage under the PAA", ["Portfolio", "Group"])

    def write(self, step: Step) -> dict[Line, Formula]:
        """Returns the portfolio's totals."""
        return self._by_component(step) if step.result.model.has_components else self._under_paa(step)

    def _under_paa(self, step: Step) -> dict[Line, Formula]:
        table, sheet = step.result.coverage.period, self._simplified
        is_listed = isinstance(step.result.coverage, MeasuredCoverage)
        sums = step.result.model.sums if is_listed else unearned.SUMS
        lines = [lrc.LINES[name] for name in table]
        rows = []
        for name, figures in _with_rest(table, list(table.index[:MOST_GROUPS])):
            rows.append(row := Row(sheet, (step.name, name), sums))
            for line in lines:
                if line not in sums or not set(sums[line].terms) <= set(lines):
                    row.put(line, float(figures[line.name]))
            rows[-1].update({line: row[line] for line in lines})
        measured = "Revenue, amortisation and losses" if is_listed else "Loss components"
        self.notes.append(f"{step.name}: the PAA balances are added up. {measured} are not recalculated.")
        found = _totals(sheet, step, rows, lines)
        return {line: found[line] for line in (lrc.REVENUE, lrc.LRC.closing) if line in found}

    def _by_component(self, step: Step) -> dict[Line, Formula]:
        history, table = step.result.coverage.history, step.result.coverage.period
        periods, model, sheet = history.periods(), history.model, self._roll_forward
        chosen, ledgers = self._chosen(step), [model.close(period)[0] for period in periods]
        # A period that revises earlier ones is worked out from the start of its year.
        opening = step.inputs.opening_date
        is_whole = opening and not (
            periods and periods[0].opening.date < opening and history.balances_at(opening)[lrc.LRC].any()
        )
        lines = [
            line for line in _ROLLED if line.name in table and (is_whole or line.timing is Timing.CLOSING)
        ]
        groups = []
        for name in chosen:
            group, rows = history.start.groups.get_loc(name), list[Row]()
            for period, ledger in zip(periods, ledgers, strict=True):
                flows = cover_flows.Flows(self._flows, self._curves, step, period, group)
                row = Row(sheet, flows.labels, model.sums)
                csm.RollForward(row, flows, model, ledger).write(rows[-1] if rows else None)
                for balance in (lrc.CSM, lrc.LOSS_COMPONENT, lrc.AOCI):  # those that were brought forward
                    stated = history.balances_at(period.date)[balance][group]
                    if stated != ledger[balance.closing][group]:
                        row.put(balance.closing, float(stated))
                row.update({line: row[line] for line in _ROLLED})
                rows.append(row)
            groups.append(rows)
        # Opening balances come from the first period, and closing ones from the last.
        whole = [Row(sheet, (step.name, name, "all periods"), {}) for name in chosen if len(periods) > 1]
        for row, rows in zip(whole, groups, strict=False):
            for line in lines:
                ends = {Timing.OPENING: rows[0][line], Timing.CLOSING: rows[-1][line]}
                row.put(line, ends.get(line.timing) or total([each[line] for each in rows]))
        whole = whole or [rows[0] for rows in groups]
        for name, figures in _with_rest(table.drop(chosen), []):
            whole.append(row := Row(sheet, (step.name, name), {}))
            for line in lines:
                row.put(line, float(figures[line.name]))
            self.notes.append(in_part(step.name, chosen))
        return _totals(sheet, step, whole, lines)

    def _chosen(self, step: Step) -> list[str]:
        table, by_group = step.result.coverage.period, _sizes(step)
        if by_group.sum() <= self._most:
            return list(table.index)
        if self._wanted:
            return [group for group in table.index if group in self._wanted]
        largest = table["closing_lrc"].abs().sort_values(ascending=False).index
        return list(largest[: max(int((by_group[largest].cumsum() <= self._most).sum()), 1)])


def _sizes(step: Step) -> "pd.Series[int]":
    """The rows that each group takes."""
    history, table = step.result.coverage.history, step.result.coverage.period
    estimates = [part for each in history.periods() for part in (each.closing, *each.new.values())]
    count = len(history.start.groups)
    sizes = sum((np.bincount(each.group, minlength=count) for each in estimates), np.full(count, 10))
    by_group: pd.Series[int] = pd.Series(sizes, history.start.groups)[table.index]
    return by_group


def _with_rest(table: pd.DataFrame, shown: list[str]) -> Iterator[tuple[str, Any]]:
    yield from ((name, table.loc[name]) for name in shown)
    if len(rest := table.drop(shown)):
        yield f"{len(rest):,} other groups", rest.sum()


def _totals(sheet: Sheet, step: Step, rows: list[Row], lines: list[Line]) -> dict[Line, Formula]:
    at = sheet.new_row(step.name, "Total")
    sheet.new_row()
    return {line: sheet.put(at, heading(line), total([row[line] for row in rows])) for line in lines}
