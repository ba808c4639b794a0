"""A diff for the terminal, a program or a pull request."""

import json
from collections.abc import Iterator
from dataclasses import asdict

import click

from curvebook.engine.audit.diff import Diff, DiffStep
from curvebook.engine.effects import Headline
from curvebook.message import Voice
from curvebook.report.markdown import pipe_table

_MOST_CELLS = 12
HEADINGS = ["Liability", "Expense in P&L", "Expense in OCI"]


def show(diff: Diff, form: str) -> None:
    total = diff.after.less(diff.before)
    if form == "json":
        steps = [
            {
                "description": step.described(Voice()),
                "changes": [asdict(change) | {"code": change.message.code} for change in step.changes],
                **(step.effect._asdict() if step.effect else {}),
                "by_portfolio": {name: each._asdict() for name, each in step.by_portfolio.items()},
            }
            for step in diff.steps
        ]
        sides = {"before": diff.before, "after": diff.after, "total": total}
        click.echo(
            json.dumps({"steps": steps, **{name: each._asdict() for name, each in sides.items()}}, indent=1)
        )
        return
    if not diff.steps:
        click.echo("No change.")
        return

    def figures(totals: Headline | None, sign: str = "+") -> list[str]:
        return [
            f"{amount or 0:{sign}z,.2f}"
            for amount, shown in zip(totals or (), total, strict=False)
            if shown is not None
        ]

    def rows_of(step: DiffStep) -> Iterator[list[str]]:
        indent, blank = "&emsp;" if form == "markdown" else "    ", [""] * len(figures(total))
        yield [step.described(Voice()), *(figures(step.effect) or blank)]
        cells = [cell for change in step.changes for cell in change.cells]
        yield from ([f"{indent}{cell}", *blank] for cell in cells[:_MOST_CELLS])
        if more := len(cells[_MOST_CELLS:]):
            yield [f"{indent}and {more:,} more, which --format json lists", *blank]
        for name, effect in step.by_portfolio.items():
            yield [f"{indent}of which {name}", *figures(effect)]

    rows = [
        ["Before", *figures(diff.before, "")],
        *(row for step in diff.steps for row in rows_of(step)),
        ["Total change", *figures(total)],
        ["After", *figures(diff.after, "")],
    ]
    headings = ["Change", *HEADINGS[: len(rows[0]) - 1]]
    if form == "markdown":
        click.echo(pipe_table(headings, rows, [False, *[True] * (len(headings) - 1)]))
        return
    for label, *cells in [headings, *rows]:
        click.echo("".join(f"{cell:>18}" for cell in cells) + f"  {label}")
