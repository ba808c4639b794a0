"""The workbook as a whole, and its summary."""

from typing import Any

import numpy as np

from curvebook.actuarial.arrays import Ints
from curvebook.engine.run import Run, Step
from curvebook.ifrs17.cells import added_by
from curvebook.ifrs17.lines import Line
from curvebook.report.series import KEY_TERMS
from curvebook.report.workbook.assumptions import Assumptions
from curvebook.report.workbook.cells import ONE, Formula, total
from curvebook.report.workbook.claims import BALANCES, MOVEMENTS, ClaimsWorking
from curvebook.report.workbook.coverage import CoverageSheets
from curvebook.report.workbook.curves import Curves
from curvebook.report.workbook.extent import MOST, in_part, most_of_each
from curvebook.report.workbook.rows import heading
from curvebook.report.workbook.sheet import Sheet

_NOTES = [
    "Blue figures are inputs: change one, such as r on the Assumptions sheet, and the liabilities follow.",
    "Black figures are formulas. Shaded ones are values: terms, stored balances, fits, derived parameters.",
    "Payments are values too, after any pattern, load and allocation.",
    "In remaining coverage so are opening balances, the rates locked in by then, and acquisition amortised;",
    "and the effects of loss recovery, of the level rate of IFRS 17.B132, and of netting new contracts.",
    "Each portfolio is in its own currency.",
]


def sheets_of(run: Run) -> list[Sheet]:
    valuation, book = run.book.valuation, list[Sheet]()
    summary = Sheet(
        book,
        "Summary",
        f"{valuation.entity} at {valuation.date}" + (f", scenario {run.scenario}" if run.scenario else ""),
        ["Portfolio", "Figure", "Workbook", "Curvebook", "Difference"],
    )
    summary.widths = [28] * 2
    assumptions = Assumptions(book, run)
    keys = ["Portfolio", "Group", "Origin"]
    columns = [*(MOVEMENTS if valuation.has_opening else []), *BALANCES]
    sheets = (
        Sheet(
            book,
            "Movements",
            "Liability for incurred claims, with its workings to the right",
            [*keys, *map(heading, columns)],
        ),
        Sheet(book, "Discounting", "Present value of each payment", [*keys, "Estimate", "Term", "Payment"]),
    )
    curves, notes = Curves(book, run, assumptions), list(_NOTES)
    portfolios = run.closing("portfolios").values()
    needed = [
        term
        for step in portfolios
        if step.result.claims
        for term in step.result.claims.flows.terms[:MOST].tolist()
    ]
    curves.lay_out(valuation.date, [*needed, *np.arange(1, 61) / 2, *map(float, KEY_TERMS)])
    for step in list(run.closing("curves").values())[:50]:
        for term in KEY_TERMS:
            if term <= step.result.curve.last_term:
                curves.spot(*step.node, float(term))

    coverage = CoverageSheets(book, curves, run)
    most = most_of_each(_sizes(step).sum() for step in portfolios if step.result.claims)
    for step in portfolios:
        if step.result.claims:
            notes += _claims(ClaimsWorking(run, step, sheets, curves, assumptions), columns, summary, most)
        if step.result.coverage:
            totals = step.result.coverage.by_group.iloc[-1]
            for line, live in coverage.write(step).items():
                _compare(summary, step, f"Coverage: {heading(line)}", live, totals[line.name])
    for note in ["", *notes, *coverage.notes]:
        summary.new_row(note)
    return book


def _claims(working: ClaimsWorking, columns: list[Line], summary: Sheet, most: int) -> list[str]:
    step, sheet = working.step, working.movements
    table = step.result.claims.by_group.set_index("group")
    chosen = _chosen_groups(working, table, most)
    cells = working.closing.cells["group"].to_numpy()
    worked = (working.cell(int(cell)) for group in chosen for cell in np.flatnonzero(cells == group))
    rows = [{line: row[line] for line in columns} for row in worked]
    notes, others = [], table.iloc[:-1].drop(chosen)
    if len(others):
        row = sheet.new_row(step.name, f"{len(others):,} other groups")
        rows.append(
            {
                line: sheet.put(row, heading(line), float(others[line.name].sum()), fixed=True)
                for line in columns
            }
        )
        notes.append(in_part(step.name, chosen))
        _compare(
            summary, step, "Closing PV, all groups by term", _pooled(working), table["closing_pv"].iloc[-1]
        )
    if (revision := step.result.claims.revision) is not None:
        row, revised = (
            sheet.new_row(step.name, "Revision of earlier periods"),
            added_by(revision, "group").loc[chosen].sum(),
        )
        rows.append(
            {
                line: sheet.put(row, heading(line), float(revised.get(line.name, 0)), fixed=True)
                for line in columns
            }
        )
    row = sheet.new_row(step.name, "Total")
    for line in columns:
        whole = sheet.put(row, heading(line), total([each[line] for each in rows]))
        _compare(summary, step, heading(line), whole, table[line.name].iloc[-1])
    sheet.new_row()
    return notes


def _sizes(step: Step) -> Ints:
    """The rows that each cell takes."""
    claims = step.result.claims
    owners = np.concatenate([each.flows.owner for each in (claims.closing, claims.opening) if each])
    return 1 + np.bincount(owners, minlength=claims.closing.flows.count)


def _chosen_groups(working: ClaimsWorking, table: Any, most: int) -> list[str]:
    groups, sizes, options = table.index[:-1], _sizes(working.step), working.run.book.workbook
    if sizes.sum() <= most:
        return list(groups)
    if options and options.groups:
        return [group for group in groups if group in options.groups]
    largest = table["closing_pv"][groups].abs().sort_values(ascending=False).index
    by_group = working.closing.cells.assign(size=sizes).groupby("group")["size"].sum()[largest]
    return list(largest[by_group.cumsum() <= most])


def _pooled(working: ClaimsWorking) -> Formula:
    flows, sheet, values = working.step.result.claims.flows, working.discounting, []
    for years, payment in zip(flows.terms.tolist(), flows.amount.tolist(), strict=True):
        spot = working.curves.spot(str(working.rule.incurred_claims.curve), working.closing.date, years)
        row = sheet.new_row(working.step.name, "all groups", "", "closing")
        term, amount = sheet.put(row, "Term", years, "term", fixed=True), sheet.put(row, "Payment", payment)
        values.append(
            sheet.put(
                row, "Closing PV", amount / (ONE + sheet.put(row, "Closing rate", spot, "rate")) ** term
            )
        )
    return total(values)


def _compare(summary: Sheet, step: Step, figure: str, live: Formula, engine: float) -> None:
    row = summary.new_row(step.name, figure)
    summary.put(
        row,
        "Difference",
        summary.put(row, "Workbook", live) - summary.put(row, "Curvebook", float(engine), fixed=True),
    )
