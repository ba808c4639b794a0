"""The commands for reviewers and auditors."""

import json
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from curvebook.cli.commands import evaluating, key_values, load
from curvebook.errors import InputError, Place, refuse

if TYPE_CHECKING:
    from curvebook.engine.store.snapshot import Snapshot
    from curvebook.job import Job

_PATH = click.Path(path_type=Path)


@click.command()
@click.argument("ruleset", type=_PATH)
@click.argument("table")
@click.option(
    "--at", "row", multiple=True, callback=key_values, metavar="KEY=VALUE", help="The row, such as term=10."
)
@click.option("--column", help="By default a curve's spot rate, or else every figure of the row.")
@click.option("--depth", type=click.IntRange(min=0), help="Stop after this many levels of inputs.")
@evaluating
def explain(
    ruleset: Path, table: str, row: dict[str, str], column: str | None, depth: int | None, **options: Any
) -> None:
    """Show how one figure comes about. RULESET may also be a results folder or a booked close."""
    from curvebook.engine.audit import explain as engine

    run = _live_or_stored(ruleset, **options).run_for(table)
    for line in engine.lines(run, engine.question(run, table, row, column), depth):
        click.echo(line)


def _from_results(
    snapshot: "Snapshot", overrides: dict[str, str], scenario: str | None = None, date: str | None = None
) -> "Job":
    return load(
        snapshot.ruleset,
        date=date,
        overrides=snapshot.overrides | overrides,
        scenario=scenario or snapshot.manifest.get("scenario"),
        snapshot=snapshot,
    )


def _live_or_stored(path: Path, **options: Any) -> "Job":
    from curvebook.engine.store.folder import MANIFEST
    from curvebook.engine.store.snapshot import Snapshot

    return _from_results(Snapshot(path), **options) if (path / MANIFEST).is_file() else load(path, **options)


def _side(argument: str, settings: dict[str, str]) -> "Job":
    from curvebook.engine.store.git import Revision

    path = Path(argument)
    if ":" in argument and not path.drive and not path.exists():
        revision = Revision(argument)
        return load(revision.ruleset, overrides=settings, snapshot=revision)
    if re.fullmatch(r"HEAD([~^]\d*)*|[0-9a-f]{7,40}", argument) and not path.exists():
        raise refuse(Place(argument), f"name the ruleset in that commit too, as in {argument}:ruleset.yaml.")
    return _live_or_stored(path, overrides=settings)


@click.command()
@click.argument("before")
@click.argument("after")
@click.option("--format", "form", type=click.Choice(["table", "json", "markdown"]), default="table")
@click.option("--date", metavar="YYYY-MM-DD", help="Use this valuation date on both sides.")
@click.option(
    "--set",
    "overrides",
    multiple=True,
    callback=key_values,
    metavar="KEY=VALUE",
    help="Override a key of AFTER.",
)
def diff(before: str, after: str, form: str, date: str | None, overrides: dict[str, str]) -> None:
    """List each change between two rulesets, with its effect.

    Each side is a ruleset, a results folder, or a git revision such as HEAD~1:path/ruleset.yaml.
    """
    from curvebook.cli import diff_display
    from curvebook.engine.audit import diff as engine

    both = {"valuation.date": date} if date else {}
    sides = [_side(before, both), _side(after, both | overrides)]
    diff_display.show(engine.diff(*(side.evaluate() for side in sides)), form)


@click.command()
@click.argument("results", type=_PATH)
def verify(results: Path) -> None:
    """Recalculate a results folder, and name whatever differs."""
    from curvebook.engine.audit import verify as engine
    from curvebook.engine.store.folder import BOOKED
    from curvebook.engine.store.manifest import versions
    from curvebook.engine.store.snapshot import Snapshot
    from curvebook.engine.tables import table_files

    snapshot = Snapshot(results)
    found, sources = list(engine.against_manifest(snapshot)), list(engine.changed_sources(snapshot))
    is_booked = BOOKED in snapshot.manifest  # its sources move on, and its draft speaks of other closes
    found += [] if is_booked else sources
    try:
        run = _from_results(snapshot, {}).run()
        fresh = table_files(run.tables)
        if snapshot.manifest.get("packages", {}).get("curvebook") != versions()["curvebook"]:
            # A later release may give more tables.
            fresh = {name: table for name, table in fresh.items() if name in snapshot.manifest["outputs"]}
        if "aar.md" in snapshot.manifest["outputs"] and not is_booked:
            from curvebook.report.draft import documents_of, render
            from curvebook.report.page import Page

            for name in documents_of(run):
                fresh[f"{name}.md"] = render(run, Page.of(run, name), name).encode()
        found += engine.against_recalculation(snapshot.folder, fresh)
    except InputError as error:
        found.append(f"It cannot be recalculated: {error}")
    for line in found:
        click.echo(f"DIFFERS {line}")
    for line in [*sources, *engine.changed_opening(snapshot)] if is_booked else ():
        click.echo(f"For information: {line}")
    if changed := engine.changed_versions(snapshot):
        click.echo(f"It was run with {'; '.join(changed)}.")
    if found:
        sys.exit(1)
    click.echo(f"{results} is unchanged, and its {len(fresh)} tables and texts recalculate.")


@click.command()
@click.argument("ruleset", type=_PATH)
@click.option("--format", "form", type=click.Choice(["text", "mermaid", "dot"]), default="text")
@click.option("--upstream", metavar="RULE", help="Only what this rule rests on.")
@click.option("--downstream", metavar="RULE", help="Only what rests on this rule.")
@evaluating
def graph(ruleset: Path, form: str, upstream: str | None, downstream: str | None, **options: Any) -> None:
    """Show which rules use which."""
    from curvebook.engine.audit.picture import drawn, rule_graph

    click.echo(drawn(rule_graph(load(ruleset, **options).book, upstream, downstream), form), nl=False)


@click.command()
@click.option("--format", "form", type=click.Choice(["json", "markdown"]), default="json")
def schema(form: str) -> None:
    """Print the ruleset grammar, as JSON Schema or as the reference page."""
    from curvebook.engine.schema import json_schema, reference_page

    text = json.dumps(json_schema(), indent=1) + "\n" if form == "json" else reference_page()
    click.echo(text.encode(), nl=False)  # UTF-8 when redirected, on Windows too
