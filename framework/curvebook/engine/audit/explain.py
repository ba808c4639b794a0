"""Follow a figure through each of its inputs, down to the YAML line and the data row."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from curvebook.engine.run import CONTROLS, RESTATEMENT, Run
from curvebook.engine.scenarios import TABLE as SENSITIVITIES
from curvebook.errors import Place, refuse, some, suggest
from curvebook.rules.core.base import RuleAtDate
from curvebook.rules.core.working import Ask, Working, settings, shown


def question(run: Run, table: str, row: Mapping[str, str], column: str | None) -> list[Ask]:
    """The cell that the user means. Without a column, a curve's spot rate or else the whole row."""
    frame, place = run.tables[table], Place(f"explain {table}")
    for key, value in row.items():
        if key not in frame:
            raise refuse(place, f"there is no column '{key}'. {suggest(key, frame.columns)}")
        labels = frame[key].map(lambda each: f"{each:.10g}" if isinstance(each, float) else str(each))
        wanted = (
            f"{float(value):.10g}"
            if _is_number(value) and pd.api.types.is_numeric_dtype(frame[key])
            else value
        )
        if not (labels == wanted).any():
            raise refuse(place, f"there is no row with {key} '{value}'. {suggest(value, labels.unique())}")
        frame = frame[labels == wanted]
    if len(frame) != 1:
        first = frame.columns[0]
        raise refuse(
            place, f"choose one row, as with --at {first}=VALUE, from: {some(frame[first].unique())}."
        )
    figures = [name for name in frame.columns[1:] if name not in row]
    if column is not None and column not in figures:
        raise refuse(place, f"there is no column '{column}'. {suggest(column, figures)}")
    numbers = [name for name in figures if pd.api.types.is_numeric_dtype(frame[name])] or figures
    columns = (
        [column] if column else ["spot"] if table.startswith("curves.") and "spot" in figures else numbers
    )
    return [ask_for(run, table, frame.iloc[0].to_dict(), name, list(row)) for name in columns]


def ask_for(run: Run, table: str, row: Mapping[Any, Any], column: str, keys: list[str]) -> Ask:
    rule = ".".join(table.split(".")[:2]) if not table.startswith(SENSITIVITIES) else table
    named = ["control", "file"] if table == CONTROLS else keys or [next(iter(row))]
    key = tuple((name, row[name]) for name in named)
    return Ask(rule, run.book.valuation.date, column, key, table.removeprefix(rule))


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def working_of(run: Run, ask: Ask) -> Working:
    """One level. Its inputs may be further questions."""
    if ask.rule.startswith(SENSITIVITIES):
        return _sensitivity(run, ask)
    if ask.rule == CONTROLS:
        return _control_total(run, ask)
    if ask.rule == RESTATEMENT:
        figure = run.tables[RESTATEMENT].set_index("line")[ask.column][ask.key[0][1]]
        return Working(ask.label, shown(figure), "change = restated − reported in the superseded close")
    node = RuleAtDate(ask.rule, ask.date)
    if node not in run.steps:
        return Working(ask.label, formula="not needed at this date")
    step = run.steps[node]
    working = step.rule.explain(step.result, step.inputs, ask)
    cited = "; ".join(dict.fromkeys(filter(None, [working.source, step.rule.source, step.rule.guidance])))
    return replace(working, place=working.place or step.rule.written().place, source=cited)


def _row(run: Run, table: pd.DataFrame, ask: Ask) -> dict[Any, Any]:
    rows = run.files.about(table, "records", lambda: table.to_dict("records"))
    return next(row for row in rows if all(row[name] == value for name, value in ask.key))


def _control_total(run: Run, ask: Ask) -> Working:
    row = _row(run, run.comparisons[CONTROLS], ask)
    formula = "read = used + left out; rows of other dates or portfolios, totals and notes are left out"
    place = Place(run.book.document.path.parent / row["file"].partition(" [")[0]) if row["file"] else None
    formula = formula if "_" in ask.column else ""
    return Working(ask.label, shown(row[ask.column]), formula, place=place or Place(run.book.document.path))


def _sensitivity(run: Run, ask: Ask) -> Working:
    row = _row(run, run.comparisons[ask.rule], ask)
    scenario = run.closing("scenarios")[row["scenario"]].rule
    formula = (
        "the total under the scenario, less the reported one; add --scenario "
        f"{row['scenario']} to follow any figure under it"
    )
    base = Ask(
        "statements.totals", ask.date, "closing_liability", (("portfolio", row.get("portfolio", "total")),)
    )
    return Working(
        ask.label,
        shown(row[ask.column]),
        formula,
        scenario.written().place,
        inputs=[*settings(scenario, ask.date), base],
    )


def lines(run: Run, asks: list[Ask], depth: int | None = None) -> Iterator[str]:
    """An indented tree. A figure met again is not opened again."""
    seen: set[Ask | str] = set()
    waiting: list[tuple[Working | Ask, int]] = [(ask, 0) for ask in reversed(asks)]
    while waiting:
        item, level = waiting.pop()
        working, indent = working_of(run, item) if isinstance(item, Ask) else item, "  " * level
        head = f"{indent}{working.label}" + (f" = {working.value}" if working.value else "")
        mark = item if isinstance(item, Ask) else f"{head.strip()}{working.place}"
        if mark in seen:
            if isinstance(item, Ask):
                yield f"{head}  (as above)"
            continue
        if working.place or isinstance(item, Ask):
            seen.add(mark)
        where = "; ".join(filter(None, [str(working.place or ""), working.source]))
        yield head + (f"  [{where}]" if where else "")
        if working.formula:
            yield f"{indent}  = {working.formula}"
        yield from (f"{indent}  overrides {earlier}" for earlier in working.overrides)
        if depth is None or level < depth:
            waiting.extend((each, level + 1) for each in reversed(working.inputs))
