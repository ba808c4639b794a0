"""The working behind remaining coverage from unearned premium, down to its cells."""

from collections.abc import Mapping
from typing import Any

from curvebook.ifrs17 import lrc
from curvebook.ifrs17.cells import TOTAL
from curvebook.ifrs17.coverage import unearned
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.tracing import traced
from curvebook.rules.core.working import Ask, Working, settings, shown, worked
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.unearned.measure import MeasuredUnearned

_READ_AS = {
    lrc.UNEARNED: "unearned premium",
    lrc.RECEIVABLE: "receivable",
    lrc.ACQUISITION: "deferred_acquisition",
}
_RELEASE = "the opening component × the share of the opening cover that has expired, for even writings"


def explain_line(
    rule: RemainingCoverage, result: MeasuredUnearned, row: Mapping[Any, Any], at: Inputs, ask: Ask
) -> Working:
    line, value = lrc.LINES[ask.column], shown(row[ask.column])
    if line in unearned.SUMS:
        formula, inputs = worked(unearned.SUMS[line].formula, row, ask, at.rules[at.node.rule].units)
        return Working(ask.label, value, formula, inputs=inputs)
    if line is lrc.LOSS_COMPONENT.closing:
        tables = {".onerous_test": "loss_component", ".loss_recovery": "loss_recovery"}
        asks = [
            ask._replace(table=name, column=tables[name])
            for name, table in result.more.items()
            if ask.key[0][1] in set(table["group"])
        ]
        return Working(
            ask.label,
            value,
            "the loss, or less the loss recovery, found at this date (IFRS 17.57, 58 and 70A)",
            inputs=[*asks],
        )
    if line in [each.opening for each in unearned.BALANCES] and at.valuation.opening:
        return Working(
            ask.label,
            value,
            inputs=[Working("from the stored close", place=at.valuation.written("opening").place)],
        )
    wanted = {f"{line.name} to {at.date}"}
    for balance, name in _READ_AS.items():
        wanted |= {f"{name} at {at.date}"} if line is balance.closing else set()
        wanted |= {f"{name} at {at.opening_date}"} if line in (balance.opening, lrc.LRC.opening) else set()
    formula = (
        _RELEASE
        if line is lrc.LOSS_RELEASE
        else "as the table has it"
        if line.name.startswith("closing")
        else line.described
    )
    return Working(
        ask.label,
        value,
        formula,
        inputs=[
            *cells_behind(wanted, result, at, ask),
            *settings(rule, ask.date, but=("onerous_test", "unearned_premium", "curve")),
        ],
    )


def cells_behind(wanted: set[str], result: MeasuredUnearned, at: Inputs, ask: Ask) -> list[Working | Ask]:
    group = ask.key[0][1]
    rows = result.rows[(result.rows["group"] == group) | (group == TOTAL)]
    names = set(rows["group"]), set(rows["segment"])
    return [traced(reading, *names) for reading in at.readings if reading.what in wanted]
