"""`close`: the one command that writes to the books."""

from pathlib import Path

import click

from curvebook.cli import display
from curvebook.cli.commands import get_ready_for_documents
from curvebook.errors import short_path


@click.command()
@click.argument("ruleset", type=click.Path(path_type=Path))
@click.option("--date", metavar="YYYY-MM-DD", help="Close this date.")
@click.option("--no-report", is_flag=True, help="Write the tables and results.xlsx, but not the draft.")
@click.option("--restate", "reason", metavar="REASON", help="Close a booked date again, and every later one.")
def close(ruleset: Path, date: str | None, no_report: bool, reason: str | None) -> None:
    """Book the period in valuation.closes."""
    if not no_report:
        get_ready_for_documents()
    from curvebook import closing
    from curvebook.engine.run import RESTATEMENT

    if reason is not None and not reason.strip():
        raise click.BadParameter("give the reason, which is kept with the close.", param_hint="--restate")
    if completed := closing.complete_restatement(ruleset, date):
        click.echo(
            f"Completed the interrupted restatement from {completed.restated_from}: {completed.reason}"
        )
        if completed.reason == reason:
            return
    for each in closing.close(ruleset, date, reason, report=not no_report):
        if each.superseded:
            click.echo(
                f"Restated {short_path(each.folder)}; the earlier one is {short_path(each.superseded)}\n"
            )
            display.table(each.run.tables[RESTATEMENT], "table", each.run.units_of(RESTATEMENT))
            display.findings(each.run)
            click.echo()
        else:
            display.summary(each.run)
            display.rows_left_out(each.run)
            display.findings(each.run)
            click.echo(f"\nBooked {short_path(each.folder)}")
        for notice in each.notices:
            click.echo(notice)
