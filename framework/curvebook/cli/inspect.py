"""`inspect`: what Curvebook sees in a data file."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

import click

from curvebook.errors import InputError, Place, some

if TYPE_CHECKING:
    from curvebook.inputs.table import Table

_SEVERAL_TABLES = "It may hold several tables. Give each an entry with its own 'range', such as B4:F34."
_PERIODS = {
    r"20\d\d-\d\d-\d\d": "{date}",
    r"20\d\d([-_ ]?[QT])[1-4]": r"{year}\1{quarter}",
    r"([QT])[1-4]([-_ ]?)20\d\d": r"\1{quarter}\2{year}",
}


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
def inspect(file: Path) -> None:
    """Show what each sheet of a data file holds, and the data: entry that reads it."""
    import yaml

    from curvebook.inputs.names import name_key, plain_letters
    from curvebook.inputs.survey import survey

    tables = _tables(file)
    segments = {name_key(name) for table in tables for name in survey(table, set()).segments}
    entries: dict[str, str] = {}
    for table in tables:
        found, sheet = survey(table, segments), table.grid.sheet
        name = re.sub(r"[\W_]+", "_", plain_letters(sheet or file.stem)).strip("_") or "table"
        name += f"_{len(entries)}" * (name in entries)
        _describe(table, found.layout, found.use.replace("NAME", name))
        entry = {
            "file": _by_period(file.as_posix()),
            **({"sheet": _by_period(sheet)} if sheet else {}),
            **found.options,
        }
        entries[name] = yaml.safe_dump(
            entry, default_flow_style=True, sort_keys=False, allow_unicode=True, width=999
        )
    if entries:
        click.echo("# For a ruleset in the folder that you are in:\ndata:")
        click.echo("".join(f"  {name}: {entry}" for name, entry in entries.items()), nl=False)


def _tables(file: Path) -> "list[Table]":
    from curvebook.disk import Disk
    from curvebook.inputs.files import Files
    from curvebook.inputs.source import Source
    from curvebook.inputs.survey import EXPECTED
    from curvebook.inputs.table import Table

    files, path, tables = Files(Disk()), file.resolve(), []
    book = files.workbook(Source(path, Place(path)))
    for sheet in book.parts if book else [None]:
        try:
            tables.append(Table.open(Source(path, Place(path), sheet), files, EXPECTED))
        except InputError as error:
            if not book:
                raise
            click.echo(f"{sheet}\n  {error.problems[0].message.capitalize()}\n")
    return tables


def _describe(table: "Table", layout: str, use: str) -> None:
    lines, left_out = table.lines, table.layout.left_out
    facts = [
        *(("Title", f"line {line}: {text[:90]}") for line, text in table.layout.titles[:3]),
        ("Header", f"line {table.layout.header_line}: {some(table.headers.values(), 14)}"),
        ("Data", f"{len(table):,} rows, from line {lines[0]} to {lines[-1]}"),
        ("Layout", layout),
        *(
            ("Left out", f"line {some(line for line in left_out if left_out[line] == kind)}: {kind}")
            for kind in dict.fromkeys(left_out.values())
        ),
        *([("Hidden", f"line {some(sorted(table.grid.hidden))}")] if table.grid.hidden else []),
        *([("Warning", _SEVERAL_TABLES)] if _has_other_tables(table) else []),
        ("Use it as", use),
    ]
    click.echo(
        "\n".join([table.grid.sheet or table.name, *(f"  {label:<10} {text}" for label, text in facts), ""])
    )


def _has_other_tables(table: "Table") -> bool:
    """Rows of figures above or below it, or an empty column between its headers."""
    from curvebook.inputs.dates import is_quantity

    grid, layout = table.grid, table.layout
    outside = [*range(int((grid.lines < layout.header_line).sum())), *layout.below.tolist()]
    gaps = set(range(min(table.headers), max(table.headers))) - set(table.headers)
    return bool(gaps) or sum(any(map(is_quantity, grid.row(row)[1:])) for row in outside) > 1


def _by_period(name: str) -> str:
    for written, placeholders in _PERIODS.items():
        name = re.sub(written, placeholders, name)
    return name
