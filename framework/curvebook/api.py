"""The Python API: load a ruleset, run it, and read or write its results."""

import datetime
import os
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pandas as pd

from curvebook.disk import Disk
from curvebook.engine import scenarios
from curvebook.engine.book import Book, read_book
from curvebook.engine.evaluate import all_rules, evaluate
from curvebook.engine.expectations import Check, compare
from curvebook.engine.notices import notices, unread_claims
from curvebook.engine.run import Run
from curvebook.engine.store.close import write_close
from curvebook.engine.store.folder import replacing
from curvebook.engine.store.keeping import Keeper
from curvebook.engine.store.manifest import write_manifest
from curvebook.engine.tables import table_files
from curvebook.errors import InputError, Place, Problems, refuse, suggest
from curvebook.progress import doing
from curvebook.rules.core.base import Finding


def load(
    path: str | os.PathLike[str],
    *,
    date: datetime.date | str | None = None,
    overrides: Mapping[str, str] | None = None,
    scenario: str | None = None,
) -> "Ruleset":
    """Read and validate a ruleset file, or a folder holding ruleset.yaml.

    `date` replaces the valuation date. `overrides` maps keys to YAML text, as `--set` does:
    `{"curves.illiquid.constant": "60bp"}`. `scenario` gives every result under that scenario.
    Raises `InputError`, listing every problem.
    """
    settings = {key: str(value) for key, value in (overrides or {}).items()}
    if date is not None:
        settings["valuation.date"] = f"{date:%Y-%m-%d}" if isinstance(date, datetime.date) else date
    return _load(Path(path), settings, scenario)


def _load(
    path: Path,
    settings: Mapping[str, str],
    scenario: str | None,
    disk: Disk | None = None,
    folder: Path | None = None,
) -> "Ruleset":
    problems = Problems()
    book = read_book(path, settings, problems, disk, folder)
    if book is not None and not problems:
        if scenario is not None and scenario not in book.section("scenarios"):
            fix = suggest(scenario, book.section("scenarios"))
            raise refuse(Place(book.document.path), f"there is no scenario '{scenario}'. {fix}")
        return Ruleset(book, scenario)
    if book is not None:
        evaluate(book, all_rules(book), problems)  # so that faults in the data join the same list
    raise InputError(*problems)


class Ruleset:
    """A validated ruleset. Get one from `load`."""

    def __init__(self, book: Book, scenario: str | None = None) -> None:
        self._book, self._scenario = book, scenario

    @property
    def path(self) -> Path:
        return self._book.document.path

    def run(self) -> "Results":
        """Evaluate every rule. Nothing is written."""
        run = self._evaluate(all_rules(self._book))
        if self._scenario:
            return self._results(run, [])
        run, problems = replace(run, comparisons=scenarios.sensitivities(run)), Problems()
        checks = compare(self._book.expectations, run.tables, problems)
        problems.raise_any()
        return self._results(run, checks)

    def table(self, name: str) -> pd.DataFrame:
        """Evaluate only what one table needs."""
        return self._partial(name).tables[name]

    def _partial(self, table: str) -> "Results":
        rules, owner = all_rules(self._book), ".".join(table.split(".")[:2])
        whole = owner not in rules or bool(self._scenario)
        results = self.run() if whole else self._results(self._evaluate([owner]), [], whole=False)
        if table not in results.tables:
            raise refuse(Place(self.path), f"there is no table '{table}'. {suggest(table, results.tables)}")
        return results

    def _evaluate(self, rules: list[str]) -> Run:
        problems = Problems()
        run = evaluate(self._book, rules, problems)
        problems.raise_any()
        return (
            scenarios.under(run, run.closing("scenarios")[self._scenario], whole=True)
            if self._scenario
            else run
        )

    def _results(self, run: Run, checks: list[Check], whole: bool = True) -> "Results":
        missed = [Finding("expect", f"{check.description}.") for check in checks if not check.passed]
        findings = [*run.findings, *notices(run), *(unread_claims(run) if whole else ()), *missed]
        if self._scenario:
            findings.insert(
                0, Finding(f"scenarios.{self._scenario}", "These results are those of a scenario.")
            )
        return Results(replace(run, findings=findings), checks, self._scenario)


class Results:
    """What a run gives. Get one from `Ruleset.run`."""

    def __init__(self, run: Run, expectations: list[Check], scenario: str | None = None) -> None:
        self._run, self._scenario = run, scenario
        self.tables: dict[str, pd.DataFrame] = {name: table.copy() for name, table in run.tables.items()}
        """By name, with the columns of the CSV files. Changing them does not change what is written."""
        self.findings: list[Finding] = list(run.findings)
        """Each has a `rule` and a `message`."""
        self.expectations: list[Check] = expectations
        """One for each figure under `expect:`, with `description`, `expected`, `actual` and `passed`."""

    def write(self, folder: str | os.PathLike[str], *, report: bool = True) -> Path | None:
        """Write the tables, the stored close, the manifest and, unless `report` is false, the documents.

        Earlier results there whose close these do not supersede are moved aside. Returns where they are.
        """
        target, opening = Path(folder).resolve(), self._run.book.valuation.opening
        if opening and opening.is_relative_to(target):
            raise refuse(
                Place(target),
                "this folder holds the opening close, which would be lost. Choose another with --out.",
            )
        # The next period must never open from a scenario.
        close = None if self._scenario else self._run.to_store()
        keeper = Keeper(target)
        with (
            doing("writing the results"),
            replacing(target, keeper.keep_as) as aside,
            ThreadPoolExecutor(1) as worker,
        ):
            stored = worker.submit(write_close, close, aside) if close else None
            (aside / "tables").mkdir()
            for name, content in table_files(self._run.tables).items():
                (aside / name).write_bytes(content)
            if stored:
                stored.result()
            if report:
                from curvebook.report.documents import write_documents  # heavy, and not always needed

                write_documents(self._run, aside)
            write_manifest(self._run, aside, target, self._scenario)
        return keeper.kept
