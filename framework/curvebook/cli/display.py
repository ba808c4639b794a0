"""What the commands print."""

from collections import defaultdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from curvebook.errors import InputError, short_path, some

if TYPE_CHECKING:
    import pandas as pd

    from curvebook.engine.run import Run
    from curvebook.rules.core.working import Units

_SUMMARY = {
    "portfolio": "portfolio",
    "opening_liability": "opening",
    "closing_pv": "claims PV",
    "closing_ra": "claims RA",
    "closing_lrc": "LRC",
    "closing_liability": "closing",
}


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def problems(error: InputError) -> None:
    click.echo(str(error), err=True)


def findings(run: "Run", err: bool = False) -> None:
    if run.findings:
        click.echo(f"\n{count(len(run.findings), 'finding')}:", err=err)
    for finding in run.findings:
        click.echo(f"  - {finding} [{finding.code}]", err=err)
    if run.accepted:
        click.echo(f"\n{count(len(run.accepted), 'finding')} accepted:", err=err)
    for finding in run.accepted:
        click.echo(f"  - {finding} Reason: {finding.reason}", err=err)


def rows_left_out(run: "Run") -> None:
    readings = (reading for step in run.steps.values() for reading in step.readings)
    lines_by_kind = defaultdict[tuple[Path, str], list[str]](list)
    for (file, sheet), left_out in {
        (each.file, each.table.grid.sheet): each.left_out for each in readings
    }.items():
        for kind in dict.fromkeys(left_out.values()):
            lines = some(line for line, what in left_out.items() if what == kind)
            lines_by_kind[file, kind].append(f"line {lines}" + (f" of {sheet}" if sheet else ""))
    for (file, kind), places in lines_by_kind.items():
        click.echo(f"Not read as data: {short_path(file)}, {'; '.join(places)} ({kind}).")


def summary(run: "Run") -> None:
    valuation = run.book.valuation
    click.echo(f"{valuation.entity} at {valuation.date}, in {valuation.currency}\n")
    if "statements.totals" in run.tables:
        totals = run.tables["statements.totals"]
        columns = [name for name in _SUMMARY if name in totals]
        table(totals[columns].rename(columns=_SUMMARY), "table", run.units_of("statements.totals"))
    elif curves := run.closing("curves"):
        click.echo(f"Curves: {some(curves, 20)}")


def table(frame: "pd.DataFrame", form: str, units: "Units") -> None:
    from curvebook.engine.tables import as_csv, as_json

    if form == "table":
        _print(frame.apply(lambda column: column.map(lambda value: units.shown(str(column.name), value, 4))))
    else:
        click.echo(as_csv(frame) if form == "csv" else as_json(frame), nl=False)


def _print(frame: "pd.DataFrame") -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    shown = Table(box=None, pad_edge=False)
    for i, name in enumerate(frame.columns):
        shown.add_column(Text(name), justify="right" if i else "left", no_wrap=True)
    for row in frame.itertuples(index=False):
        shown.add_row(*map(Text, row))
    # Wide enough that no figure is ever cut short.
    Console(width=10_000, highlight=False).print(shown)
