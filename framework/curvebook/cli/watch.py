"""`run --watch`: at each save, what moved; then the findings; then the draft."""

import datetime
import gc
import sys
import webbrowser
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Any

import click

from curvebook.cli import display
from curvebook.cli.diff_display import HEADINGS
from curvebook.cli.preview import Preview, serving
from curvebook.engine.audit.moves import Moves, moves
from curvebook.engine.run import Run
from curvebook.errors import InputError, short_path, some
from curvebook.report.html.document import html_alone
from curvebook.rules.core.base import Finding
from curvebook.watching import Watch

_MOST_CHANGES = 12


def follow_saves(ruleset: Path, report: bool, **options: Any) -> None:
    """Until Ctrl+C. It writes nothing."""
    files, preview = Watch(ruleset, **options), Preview()
    session = _Session(files, preview, report)
    with serving(preview) if report else nullcontext(), suppress(KeyboardInterrupt):
        click.echo("Watching for saves. Ctrl+C stops, and writes the results.")
        if report:
            click.echo(f"The draft is at {preview.address}")
            if sys.stdout.isatty():
                webbrowser.open(preview.address)
        saved: list[Path] = []
        while True:
            with files.until_saved_again():
                session.rerun(saved)
            gc.collect()  # earlier results, while nobody is waiting
            saved = files.next_save()
    click.echo()


class _Session:
    def __init__(self, files: Watch, preview: Preview, report: bool) -> None:
        self._files, self._preview, self._report = files, preview, report
        self._priced: Run | None = None  # the last good save
        self._findings: list[Finding] = []  # those last printed
        self._told: list[str] = []  # of this save

    def rerun(self, saved: list[Path]) -> None:
        self._told, priced = [], self._priced
        click.echo()
        if saved:
            self._say(f"{datetime.datetime.now():%H:%M:%S}  {some(map(short_path, saved))}")
        try:
            run = self._evaluated()
            draft = html_alone(run) if self._report else None
        except InputError as error:
            self._priced = priced
            self._say(str(error))
            self._say("The last good result stands." if priced else "Correct this and save.")
            self._preview.tell("invalid", "\n".join(self._told))
        else:
            self._preview.tell("current", "\n".join(self._told), draft)
            click.echo("The draft is up to date." if self._report else "Up to date.")

    def _evaluated(self) -> Run:
        self._preview.tell("working", "\n".join(self._told))
        job = self._files.job()
        if self._priced:
            now = job.headline()
            self._say(*_lines(moves(self._priced, now), now))
            self._priced = now
        run = job.run()
        self._files.keep(run)
        if self._priced is None:
            display.summary(run)
        self._priced = run

        found = {(each.rule, each.code) for each in run.findings}
        self._say(*(f"Finding: {each} [{each.code}]" for each in run.findings if each not in self._findings))
        gone = {
            (each.rule, each.code): None for each in self._findings if (each.rule, each.code) not in found
        }
        self._say(*(f"No longer found: {rule} [{code}]" for rule, code in gone))
        self._findings = run.findings
        return run

    def _say(self, *lines: str) -> None:
        for line in lines:
            click.echo(line)
        self._told += lines
        self._preview.tell("working", "\n".join(self._told))


def _lines(moved: Moves, run: Run) -> Iterator[str]:
    yield from (str(change.message) for change in moved.changes[:_MOST_CHANGES])
    if more := len(moved.changes[_MOST_CHANGES:]):
        yield f"and {display.count(more, 'more change')}"
    for name, (term, change) in moved.curves.items():
        yield f"curves.{name} moved by up to {change * 10_000:+.2f} bp, at term {term:g}"
    if not moved.amounts:
        yield "No liability or expense moved."
        return
    *_, total = moved.amounts.values()
    columns = [at for at, amount in enumerate(total) if amount is not None]
    headings = "".join(f"{HEADINGS[at]:>18}" for at in columns)
    yield f"{headings}  Change since the last good save, in {run.book.valuation.currency}"
    for name, amounts in moved.amounts.items():
        yield "".join(f"{amounts[at] or 0:>+z18,.2f}" for at in columns) + f"  {name}"
