"""Run every control, and list the outcomes with the control totals."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from curvebook.controls import continuity, dates, market, rows, sheets, sizes, totals
from curvebook.controls.subjects import Amounts, amounts_of
from curvebook.engine.run import CONTROLS, Run
from curvebook.engine.store.manifest import portable
from curvebook.errors import InputError
from curvebook.inputs.table import Reading, Table
from curvebook.message import Message
from curvebook.progress import doing
from curvebook.rules.core.base import Finding

Control = Callable[[Any], Iterator[Message]]

ON_WORKBOOKS: list[Control] = [sheets.hidden_rows, sheets.formulas_not_calculated]
ON_AMOUNTS: list[Control] = [
    *(rows.total_counted, rows.total_left_out, rows.group_is_total, rows.several_portfolios),
    *(rows.gross_and_net, rows.other_currency, rows.row_repeated),
    *(sizes.signs_reversed, sizes.scale_in_title, dates.stray_as_of),
]
ON_COVERAGE: list[Control] = [sizes.scale_jump, dates.no_rows_at_date, rows.dates_unread]
BY_METHOD: dict[str, list[Control]] = {
    "paid_to_ultimate": [sizes.paid_unlike_ultimate, sizes.triangle_jump],
    "chainladder": [sizes.triangle_jump],
    "bonds": [market.bond_listed_twice, market.bonds_in_two_currencies],
    "monthly": [sizes.series_jump],
}
ON_THE_OPENING: list[Control] = [continuity.close_from_what_if, continuity.scale_changed]

_REPEATS = {"row_repeated", "row_restated", "column_splits_rows", "group_is_total"}
_NEGATIVES = {"risk_adjustment_negative", "ceded_implausible", "refund_alone"}
_GAPS = {"new_year_missing", "year_without_opening", "group_gone"}
# One cause gives one finding: each of these silences the others on the same rule.
_EXPLAINS = {
    "total_counted": {*_REPEATS, "year_without_opening"},
    "group_is_total": _GAPS,
    "several_portfolios": _REPEATS,
    "gross_and_net": _REPEATS,
    "other_currency": _REPEATS,
    "hidden_rows": {*_REPEATS, *_GAPS},
    "outside_range": _GAPS,
    "signs_reversed": _NEGATIVES,
    "signs_differ": _NEGATIVES,
    "triangle_jump": {"paid_unlike_ultimate"},
    "scale_in_title": {"scale_jump"},
    "stray_as_of": {*_GAPS, "payments_gap", "payments_absent", "actuals_absent", "issue_date_absent"},
    "amounts_unchanged": {*_GAPS, "payments_absent"},
    "group_gone": {"year_without_opening", "new_year_missing"},
}
_TOTALS = [f"{what}_{how}" for what in ("rows", "amount") for how in ("read", "used", "left_out")]


def controlled(run: Run) -> Run:
    """With the controls' findings and their table."""
    readings = _by_rule_and_file(run)
    amounts = [
        data
        for step in run.closing("portfolios").values()
        for data in amounts_of(run, step)
        if len(data.table)
    ]
    results: dict[tuple[str, str], list[Finding] | None] = {}
    with doing("the data controls"):
        for controls, subject, rule, file in _subjects(run, readings, amounts):
            for control in controls:
                key = control.__name__, file
                try:
                    results[key] = [*(results.get(key) or ()), *(Finding(rule, m) for m in control(subject))]
                except InputError:  # in cells that the calculation does not need
                    results.setdefault(key, None)

    findings = _one_for_each_cause(run.findings, [each for found in results.values() for each in found or ()])
    sums = {
        name: _totals(
            [each for (_, file), own in readings.items() if file == name for each in own],
            [data for data in amounts if _name(data.table, run) == name],
        )
        for name in {file for _, file in readings}
    }
    lines = [
        (control, file, _outcome(found, run), *sums.get(file, [math.nan] * len(_TOTALS)))
        for (control, file), found in results.items()
    ]
    table = pd.DataFrame(lines, columns=["control", "file", "outcome", *_TOTALS])
    return replace(run, findings=findings, comparisons=run.comparisons | ({CONTROLS: table} if lines else {}))


def _subjects(
    run: Run, readings: dict[tuple[str, str], list[Reading]], amounts: list[Amounts]
) -> Iterator[tuple[list[Control], object, str, str]]:
    """The controls that apply, what they look at, and the rule and file that this belongs to."""
    for (rule, file), own in readings.items():
        table = own[0].table
        controls = ON_WORKBOOKS * bool(table.grid.sheet) + [sheets.outside_range] * bool(table.source.range)
        is_market = rule.startswith(("curves.", "bonds."))
        yield (
            [sheets.header_of_figures, *controls, *[market.partial_day, market.quotes_all_nil] * is_market],
            own,
            rule,
            file,
        )
    for data in amounts:
        yield _for_amounts(data), data, data.step.node.rule, _name(data.table, run)
    for section in ("patterns", "bonds", "series"):
        for step in run.closing(section).values():
            if step.readings:
                controls = BY_METHOD.get(step.settings.get("method", section), [])
                yield controls, step, step.node.rule, _name(step.readings[0].table, run)
    if (translated := run.closing("statements").get("totals")) and translated.result.rates:
        yield [sizes.exchange_rate_jump], translated, "valuation.exchange_rates", ""
    if run.opened:
        is_fiscal = run.book.valuation.year_end_month < 12
        yield ON_THE_OPENING + [continuity.origin_years_changed] * is_fiscal, run, "valuation.opening", ""


def _for_amounts(data: Amounts) -> list[Control]:
    opening, valuation, main = data.opening_date, data.run.book.valuation, data.figures[0]
    has_flows = {"paid", "written"} & set(data.parts) and getattr(
        data.options, "flows", ""
    ) == "since_previous"
    is_later_in_year = opening and opening > valuation.year_start and not data.is_listed
    is_dated = data.file.find("as_of") or (data.options.is_by_period and not data.is_coverage)
    on_the_table: list[tuple[list[Control], object]] = [
        (ON_AMOUNTS, True),
        ([totals.total_differs], data.table.as_laid_out is not None or main == "unearned"),
        ([dates.dated_otherwise], not data.file.find("as_of")),
        ([dates.payment_long_past], data.is_claims and data.is_listed),
    ]
    on_the_period: list[tuple[list[Control], object]] = [
        (ON_COVERAGE, data.is_coverage),
        ([dates.new_year_missing], data.is_claims),
        ([sizes.scale_jump], opening and not data.is_coverage and main != "paid"),
        ([dates.year_without_opening, continuity.amounts_unchanged], opening and data.is_claims),
        ([continuity.premiums_unchanged], opening and main == "unearned"),
        ([continuity.flows_look_cumulative], has_flows and is_later_in_year),
        ([continuity.opening_rows_differ], data.run.opened and is_dated and main != "paid"),
        (
            [continuity.payments_gap],
            opening and has_flows and "paid" in data.parts and data.file.find("as_of"),
        ),
    ]
    return [
        each
        for controls, applies in on_the_table + on_the_period * data.is_current
        if applies
        for each in controls
    ]


def _by_rule_and_file(run: Run) -> dict[tuple[str, str], list[Reading]]:
    found = defaultdict[tuple[str, str], list[Reading]](list)
    for step in run.steps.values():
        for reading in step.readings:
            found[step.node.rule, _name(reading.table, run)].append(reading)
    return found


def _name(table: Table, run: Run) -> str:
    source = table.source
    path = run.files.once(("portable", source.path), lambda: portable(source.path, run))
    return " ".join(filter(None, [path, source.sheet and f"[{source.sheet}]", source.range]))


def _one_for_each_cause(earlier: list[Finding], controls: list[Finding]) -> list[Finding]:
    """A file that several rules read is reported for the first."""
    needless = {(each.rule, code) for each in [*controls, *earlier] for code in _EXPLAINS.get(each.code, ())}
    if any(each.code == "scale_changed" for each in controls):
        needless |= {(each.rule, "scale_jump") for each in controls}
    first = {each.message: each for each in reversed(controls)}
    kept = [*(each for each in dict.fromkeys(controls) if first[each.message] == each), *earlier]
    return [each for each in kept if (each.rule, each.code) not in needless]


def _outcome(found: list[Finding] | None, run: Run) -> str:
    if found is None:
        return "not_run"
    if not found:
        return "passed"
    return "accepted" if all(run.book.reason_for(each) for each in found) else "finding"


def _totals(readings: list[Reading], amounts: list[Amounts]) -> list[float]:
    """Rows left out are those of other dates or portfolios, and totals and notes."""
    table = amounts[0].table if amounts else readings[0].table
    layout = table.sheet.layout
    is_used = np.zeros(len(table.grid.lines), dtype=bool)
    for used in [data.table for data in amounts] or [reading.table for reading in readings]:
        is_used[used.rows if len(used.grid.lines) == len(is_used) else []] = True
    read, used_rows = len(layout.rows) + len(layout.left_out), int(is_used.sum())
    if table.as_laid_out is not None:  # whose rows are counted as the file has them
        used_rows = len({line for line, _ in table.grid.located(np.flatnonzero(is_used), max(table.headers))})
        used_rows = len(layout.rows) if len(table.grid.origins) > 2 else used_rows
    counts = [read, used_rows, read - used_rows]
    if not amounts:
        return [*counts, math.nan, math.nan, math.nan]
    column, whole = amounts[0].figure, replace(table, rows=table.layout.rows)
    chosen = is_used[whole.rows]
    amount, left_out = _sum(whole.only(chosen), column), _sum(whole.only(~chosen), column)
    return [*counts, amount + left_out, amount, left_out]


def _sum(table: Table, column: int) -> float:
    try:
        return float(table.amounts(column).sum())
    except InputError:
        return math.nan
