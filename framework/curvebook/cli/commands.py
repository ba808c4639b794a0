"""The commands. Exit status: 0 done; 1 a failed expectation, or a finding under --strict; 2 bad input."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from curvebook import second_process
from curvebook.cli import display, terminal
from curvebook.cli.starter import write_starter
from curvebook.errors import InputError, Problems, short_path

if TYPE_CHECKING:
    from curvebook.job import Job

F = TypeVar("F", bound=Callable[..., None])
_PATH = click.Path(path_type=Path)
OWN_PROCESS = object()  # the command was not called from a user's program


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        terminal.allow_any_encoding()
        try:
            with terminal.showing_progress(sys.stderr):
                return super().invoke(ctx)
        except InputError as error:
            display.problems(error)
            ctx.exit(2)
        except MemoryError:
            click.echo("There is not enough memory for this run. Earlier results are as they were.", err=True)
            ctx.exit(2)


def load(ruleset: Path, **options: Any) -> "Job":
    from curvebook.job import Job  # late, so that --help does not wait for pandas

    return Job.load(ruleset, **options)


def get_ready_for_documents() -> None:
    if click.get_current_context().obj is OWN_PROCESS:
        second_process.start(
            "curvebook.report.publishing",
            "curvebook.report.workbook.sheet",
            "matplotlib.figure",
            "matplotlib.backends.backend_agg",
        )


def key_values(ctx: click.Context, option: click.Parameter, values: tuple[str, ...]) -> dict[str, str]:
    settings: dict[str, str] = {}
    for setting in values:
        key, equals, value = setting.partition("=")
        if not equals:
            raise click.BadParameter(f"'{setting}' has no '='. Write it as KEY=VALUE.")
        if settings.setdefault(key.strip(), value) != value:
            raise click.BadParameter(f"{key} is given two values.")
    return settings


def evaluating(command: F) -> F:
    date = click.option("--date", metavar="YYYY-MM-DD", help="Use this valuation date.")
    settings = click.option(
        "--set",
        "overrides",
        multiple=True,
        callback=key_values,
        metavar="KEY=VALUE",
        help="Override one key, such as curves.illiquid.constant=60bp. May be repeated.",
    )
    scenario = click.option("--scenario", metavar="NAME", help="Give the results under this scenario.")
    return date(settings(scenario(command)))


@click.group(cls=_Commands)
@click.version_option(package_name="curvebook")
def main() -> None:
    """IFRS 17 discount curves, liabilities and disclosure drafts from YAML rulesets.

    RULESET is a file, or a folder holding ruleset.yaml.
    """


@main.command()
@click.argument("folder", type=_PATH)
@click.option("--minimal", is_flag=True, help="Write one curve and one portfolio, with CSV files.")
def init(folder: Path, minimal: bool) -> None:
    """Write a working company: a commented ruleset, and workbooks to overwrite."""
    written = write_starter(folder, "starter" if minimal else "company")
    click.echo(f"Wrote {', '.join(written)} in {folder.resolve()}. The data is illustrative.")
    click.echo(f'Next: curvebook run "{folder}"')


@main.command()
@click.argument("ruleset", type=_PATH)
@evaluating
def check(ruleset: Path, **options: Any) -> None:
    """Validate the rules, the references and the data files."""
    loaded = load(ruleset, **options)
    results = loaded.run()
    click.echo(f"{short_path(loaded.book.document.path)} and its data are valid.")
    display.rows_left_out(results)
    display.findings(results)


@main.command()
@click.argument("ruleset", type=_PATH)
@click.option("--out", type=_PATH, help="Where to write. By default, 'results' beside the ruleset.")
@click.option("--no-report", is_flag=True, help="Write the tables and results.xlsx, but not the draft.")
@click.option("--strict", is_flag=True, help="Exit with status 1 if there is a finding.")
@click.option("--watch", is_flag=True, help="First show the effect of each save, until Ctrl+C.")
@evaluating
def run(ruleset: Path, out: Path | None, no_report: bool, strict: bool, watch: bool, **options: Any) -> None:
    """Evaluate everything; write the tables and the AAR draft."""
    if watch:
        from curvebook.cli.watch import follow_saves

        follow_saves(ruleset, report=not no_report, **options)
    if not no_report:
        get_ready_for_documents()
    from curvebook.job import write_results

    loaded = load(ruleset, **options)
    if not no_report:
        from curvebook.report.draft import compile_ahead

        compile_ahead(str(loaded.book.report.language))
    results = loaded.run()
    out = out or loaded.book.document.path.parent / "results"
    kept, notices = write_results(results, out, report=not no_report)
    display.summary(results)
    display.rows_left_out(results)
    display.findings(results)
    draft = (
        " and results.xlsx" if no_report else ", results.xlsx, the draft (aar.docx, aar.html) and audit.xlsx"
    )
    click.echo(f"\nWrote {display.count(len(results.tables), 'table')}{draft} to {short_path(out)}")
    if kept:
        click.echo(f"The earlier results there held a stored close, which is kept in {short_path(kept)}")
    for notice in notices:
        click.echo(notice)
    if strict and results.findings:
        sys.exit(1)


@main.command()
@click.argument("ruleset", type=_PATH)
@click.argument("table")
@click.option("--format", "form", type=click.Choice(["table", "csv", "json"]), default="table")
@evaluating
def show(ruleset: Path, table: str, form: str, **options: Any) -> None:
    """Print one table, such as curves.illiquid."""
    results = load(ruleset, **options).run_for(table)
    display.table(results.tables[table], form, results.units_of(table))
    display.findings(results, err=True)


@main.command()
@click.argument("rulesets", metavar="RULESET...", type=_PATH, nargs=-1, required=True)
@evaluating
def test(rulesets: tuple[Path, ...], **options: Any) -> None:
    """Compare the results with the expect: entries."""
    problems, failed = Problems(), False
    for ruleset in rulesets:
        with problems.gathering():
            checks = load(ruleset, **options).run().checks
            for each in checks:
                click.echo(f"{'ok  ' if each.passed else 'FAIL'} {each}")
            passed = sum(each.passed for each in checks)
            none = "FAIL: there are no expect: entries to compare"
            click.echo(f"{ruleset}: {f'{passed} of {len(checks)} figures hold' if checks else none}.")
            failed |= not checks or passed < len(checks)
    problems.raise_any()
    if failed:
        sys.exit(1)
