"""A diff for the terminal, a program or a pull request."""

import json
from dataclasses import asdict

import click

from curvebook.engine.audit.diff import Diff
from curvebook.engine.effects import Headline
from curvebook.message import Voice
from curvebook.report.markdown import pipe_table

_HEADINGS = ["Liability", "Expense in P&L", "Expense in OCI"]


def show(diff: Diff, form: str) -> None:
    total = diff.after.less(diff.before)
    if form == "json":
        steps = [
            {
                "description": step.described(Voice()),
                "changes": [asdict(change) | {"code": change.message.code} for change in step.changes],
                **(step.effect._asdict() if step.effect else {}),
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

    rows = [
        ["Before", *figures(diff.before, "")],
        *([step.described(Voice()), *figures(step.effect)] for step in diff.steps),
        ["Total change", *figures(total)],
        ["After", *figures(diff.after, "")],
    ]
    headings = ["Change", *_HEADINGS[: len(rows[0]) - 1]]
    if form == "markdown":
        click.echo(pipe_table(headings, rows, [False, *[True] * (len(headings) - 1)]))
        return
    for label, *cells in [headings, *rows]:
        click.echo("".join(f"{cell:>18}" for cell in cells) + f"  {label}")
