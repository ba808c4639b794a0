"""The Python API: load a ruleset, run it, and read or write its results."""

import datetime
import os
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from curvebook.engine.expectations import Check
from curvebook.engine.run import Run
from curvebook.frames import WithFrames
from curvebook.job import Job, write_results
from curvebook.rules.core.base import Finding


def load(
    path: str | os.PathLike[str],
    *,
    date: datetime.date | str | None = None,
    overrides: Mapping[str, str] | None = None,
    scenario: str | None = None,
    data: Mapping[str, pd.DataFrame] | None = None,
) -> "Ruleset":
    """Read and validate a ruleset file, or a folder holding ruleset.yaml.

    `date` replaces the valuation date. `overrides` maps keys to YAML text, as `--set` does:
    `{"curves.illiquid.constant": "60bp"}`. `scenario` gives every result under that scenario.
    `data` gives frames in place of the files of named tables.
    Raises `InputError`, listing every problem.
    """
    settings = {key: str(value) for key, value in (overrides or {}).items()}
    day = f"{date:%Y-%m-%d}" if isinstance(date, datetime.date) else date
    frames = WithFrames(data) if data else None
    settings |= frames.overrides(Path(path), settings) if frames else {}
    return Ruleset(Job.load(Path(path), day, settings, scenario, frames))


class Ruleset:
    """A validated ruleset. Get one from `load`."""

    def __init__(self, job: Job) -> None:
        self._job = job

    @property
    def path(self) -> Path:
        return self._job.book.document.path

    def run(self) -> "Results":
        """Evaluate every rule. Nothing is written."""
        return Results(self._job.run())

    def table(self, name: str) -> pd.DataFrame:
        """Evaluate only what one table needs."""
        return self._job.run_for(name).tables[name].copy()


class Results:
    """What a run gives. Get one from `Ruleset.run`."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self.tables: dict[str, pd.DataFrame] = {name: table.copy() for name, table in run.tables.items()}
        """By name, with the columns of the CSV files. Changing them does not change what is written."""
        self.findings: list[Finding] = list(run.findings)
        """Each has a `rule`, a `message` and a stable `code`."""
        self.accepted: list[Finding] = list(run.accepted)
        """The findings that the ruleset accepts, which also have a `reason`."""
        self.expectations: list[Check] = list(run.checks)
        """One for each figure under `expect:`, with `description`, `expected`, `actual` and `passed`."""
        self.notices: list[str] = []
        """After `write`: the passages that it collected from Word, and the edited files that it kept."""

    def write(self, folder: str | os.PathLike[str], *, report: bool = True) -> Path | None:
        """Write the tables, the stored close, the manifest and, unless `report` is false, the documents.

        Earlier results there whose close these do not supersede are moved aside. Returns where they are.
        """
        kept, self.notices = write_results(self._run, Path(folder), report)
        return kept
