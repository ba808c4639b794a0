"""A validated ruleset and what is done with it. The API and the commands are both thin over this."""

from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from curvebook.controls.stage import controlled
from curvebook.disk import Disk
from curvebook.engine import scenarios
from curvebook.engine.audit.since_last_close import with_method_effects
from curvebook.engine.book import Book, read_book
from curvebook.engine.effects import MEASURES
from curvebook.engine.evaluate import all_rules, evaluate
from curvebook.engine.expectations import compare
from curvebook.engine.notices import notices, replaced_together, unread_claims
from curvebook.engine.run import Run
from curvebook.engine.store.carrying import carry_over, edited_drafts
from curvebook.engine.store.close import write_close
from curvebook.engine.store.folder import replacing
from curvebook.engine.store.keeping import Keeper
from curvebook.engine.store.manifest import write_manifest
from curvebook.engine.store.snapshot import Snapshot
from curvebook.engine.tables import table_files
from curvebook.errors import InputError, Place, Problems, refuse, suggest
from curvebook.message import Message
from curvebook.progress import doing
from curvebook.rules.core.base import Finding


@dataclass(frozen=True)
class Job:
    book: Book
    scenario: str | None
    after: tuple[Run, set[str]] | None = None  # an earlier run, and the rules changed since

    @classmethod
    def load(
        cls,
        path: Path,
        date: str | None = None,
        overrides: Mapping[str, str] | None = None,
        scenario: str | None = None,
        snapshot: Disk | None = None,
    ) -> "Job":
        """`snapshot` gives the files in place of the disk."""
        settings, problems = dict(overrides or {}), Problems()
        if date is not None:
            settings["valuation.date"] = date
        folder = snapshot.command_folder if isinstance(snapshot, Snapshot) else None
        book = read_book(path, settings, problems, snapshot, folder)
        if book is None or problems:
            if book is not None:
                evaluate(book, all_rules(book), problems)  # so that faults in the data join the same list
            raise InputError(*problems)
        if scenario is not None and scenario not in book.section("scenarios"):
            fix = suggest(scenario, book.section("scenarios"))
            raise refuse(Place(book.document.path), f"there is no scenario '{scenario}'. {fix}")
        return cls(book, scenario)

    def evaluate(self, rules: list[str] | None = None) -> Run:
        """These rules, or all, with only the findings of the rules themselves."""
        problems = Problems()
        run = evaluate(self.book, rules or all_rules(self.book), problems, self.after)
        problems.raise_any()
        run = with_method_effects(run, rules or all_rules(self.book))
        if self.scenario is None:
            return run
        moved = scenarios.under(run, run.closing("scenarios")[self.scenario], whole=True)
        notice = Finding(f"scenarios.{self.scenario}", Message("scenario_results"))
        return replace(moved, scenario=self.scenario, findings=[notice, *moved.findings])

    def headline(self) -> Run:
        """Only the curves and the totals, which is soon done."""
        if self.scenario:
            return self.evaluate()
        problems, rules = Problems(), all_rules(self.book)
        wanted = [name for name in rules if name in MEASURES or name.startswith("curves.")]
        run = evaluate(self.book, wanted, problems, self.after, brief=True)
        problems.raise_any()
        return run

    def run(self) -> Run:
        run, problems = self.evaluate(), Problems()
        if self.scenario is None:
            run = replace(run, comparisons=scenarios.sensitivities(run))
            run = replace(run, checks=compare(self.book.expectations, run.tables, problems))
            problems.raise_any()
        failed = [check.description for check in run.checks if not check.passed]
        missed = [Finding("expect", Message("expectation_missed", check=each)) for each in failed]
        return _reviewed(run, [*unread_claims(run), *missed])

    def run_for(self, table: str) -> Run:
        """Only what one table needs."""
        owner = ".".join(table.split(".")[:2])
        if self.scenario or owner not in all_rules(self.book):
            run = self.run()
        else:
            run = _reviewed(self.evaluate([owner]), [])
        if table not in run.tables:
            raise refuse(
                Place(self.book.document.path), f"there is no table '{table}'. {suggest(table, run.tables)}"
            )
        return run


def _reviewed(run: Run, more: list[Finding]) -> Run:
    """With the data controls, and with the findings that the ruleset accepts set apart."""
    run = controlled(run)
    found = [
        replace(each, reason=run.book.reason_for(each))
        for each in [*replaced_together(run), *notices(run), *more]
    ]
    accepted = [each for each in found if each.reason]
    return replace(run, findings=[each for each in found if not each.reason], accepted=accepted)


class Written(NamedTuple):
    kept: Path | None  # where the earlier results are, if they had to be moved aside
    notices: list[str]


def typed_words(run: Run, results: Path) -> tuple[set[str], list[str]]:
    """Collects them from any edited draft. Returns the drafts that hold nothing else, and what to tell."""
    if not (edited := edited_drafts(results)):
        return set(), []
    from curvebook.report.round_trip import collect  # heavy, and seldom needed

    return collect(run, results, edited)


def write_results(run: Run, folder: Path, report: bool) -> Written:
    target, opening, closes = folder.resolve(), run.book.valuation.opening, run.book.valuation.closes
    if closes and (target.is_relative_to(closes) or closes.is_relative_to(target)):
        message = "only 'curvebook close' writes among the booked closes. Choose another folder with --out."
        raise refuse(Place(target), message)
    if opening and opening.is_relative_to(target):
        raise refuse(
            Place(target),
            "this folder holds the opening close, which would be lost. Choose another with --out.",
        )
    keeper = Keeper(target)
    with replacing(target, keeper.keep_as) as aside:
        absorbed, told = typed_words(run, target)
        told += write_into(run, aside, target, report)
        told += carry_over(target, aside, absorbed)
    return Written(keeper.kept, told)


def write_into(run: Run, aside: Path, target: Path, report: bool) -> list[str]:
    """`aside` is an empty folder that will become `target`. Returns what to tell the user."""
    from curvebook.report.results_book import write_results_book  # which only writing needs

    close = None if run.scenario else run.to_store()  # the next period must never open from a scenario
    told: list[str] = []
    with doing("writing the results"), ThreadPoolExecutor(1) as worker:
        stored = worker.submit(write_close, close, aside) if close else None
        (aside / "tables").mkdir()
        for name, content in table_files(run.tables).items():
            (aside / name).write_bytes(content)
        write_results_book(run, aside / "results.xlsx")
        if stored:
            stored.result()
        if report:
            from curvebook.report.documents import write_documents  # heavy, and not always needed

            told = write_documents(run, aside)
        return told + write_manifest(run, aside, target)
