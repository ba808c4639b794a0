"""manifest.json: what was run, on which files, and what it wrote."""

import hashlib
import json
import os
import platform
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from curvebook import bundled
from curvebook.engine.run import Run
from curvebook.engine.store import git
from curvebook.engine.store.carrying import CONTENTS, office_digest
from curvebook.engine.store.folder import BOOKED, MANIFEST, PRODUCT, checksums
from curvebook.errors import InputError, Option, Place, refuse
from curvebook.rules.core.data_file import names_any_period
from curvebook.ruleset.document import Document
from curvebook.ruleset.nodes import scalars
from curvebook.ruleset.scalars import read_path

FORMAT = 1
_PACKAGES = ("curvebook", "numpy", "pandas", "scipy", "pyarrow", "pydantic", "networkx", "Jinja2", "PyYAML")


@cache
def versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: version(name) for name in _PACKAGES}


def _relative(path: Path, start: Path) -> str:
    try:
        return Path(os.path.relpath(path, start)).as_posix()
    except ValueError:  # another Windows drive
        return path.as_posix()


def portable(file: Path | str, run: Run) -> str:
    """A path as seen from the ruleset, so that it reads the same on any machine."""
    if not isinstance(file, Path):
        return file
    if bundled.in_library(file):
        return bundled.library_name(file)
    return run.files.disk.recorded_name(file) or _relative(file, run.book.document.path.parent)


def portable_place(place: Place, run: Run) -> str:
    return str(Place(portable(place.file, run), place.line, place.column if place.sheet else 0, place.sheet))


def write_manifest(run: Run, folder: Path, target: Path) -> list[str]:
    """`folder` is about to become `target`. Returns what to tell the user."""
    book, document = run.book, run.book.document
    inputs = {file.path: file.sha256 for file in document.files} | run.files.checksums
    contents = {file.path: file.content for file in document.files} | run.files.contents
    for path in inputs.keys() - contents.keys() if run.booking else ():  # a restatement will need them all
        contents[path] = run.files.disk.read(path, Place(path))
        if hashlib.sha256(contents[path]).hexdigest() != inputs[path]:
            raise refuse(Place(path), "this file changed while it was being closed. Close again.")
    copies = {path: f"inputs/{inputs[path][:12]}-{path.name}" for path in contents}
    (folder / "inputs").mkdir()
    for path, name in copies.items():
        (folder / name).write_bytes(contents[path])
    trees = [document.merged, *(file.tree for file in document.files)]
    written_in_full = any(Path(text.replace("\\", "/")).anchor for tree in trees for text in scalars(tree))
    try:
        state, notices = git.state(document.path.parent, target.parent if run.booking else target), []
    except git.GitError as error:
        state, notices = None, [f"The manifest records no commit, because {error}"]
    manifest = {
        "product": PRODUCT,
        "format": FORMAT,
        "packages": versions(),
        "git": state,
        "valuation": {
            "entity": book.valuation.entity,
            "date": book.valuation.date.isoformat(),
            "currency": book.valuation.currency,
        },
        "ruleset_file": _relative(document.path, target),
        "overrides": document.overrides,
        "command_folder": portable(document.command_folder, run)
        if _names_an_input(document, inputs)
        else ".",
        "scenario": run.scenario,
        **({BOOKED: asdict(run.booking)} if run.booking else {}),
        "ruleset": document.tree,
        "inputs": {portable(path, run): checksum for path, checksum in inputs.items()},
        "copies": {portable(path, run): name for path, name in copies.items()},
        "full_paths": {
            portable(path, run): str(path)
            for path in inputs
            if written_in_full and not bundled.in_library(path)
        },
        "steps": _steps(run),
        "findings": [{"rule": each.rule, "message": each.message} for each in [*run.findings, *run.accepted]],
        "outputs": checksums(folder),
        CONTENTS: {path.name: digest for path in sorted(folder.iterdir()) if (digest := office_digest(path))},
    }
    text = json.dumps(manifest, indent=1, ensure_ascii=False) + "\n"
    (folder / MANIFEST).write_text(text, encoding="utf-8", newline="\n")
    return notices


def _names_an_input(document: Document, inputs: Iterable[Path]) -> bool:
    """Whether --set does, so that the folder where it was typed matters."""
    for text in scalars(document.merged):
        if isinstance(text.place.file, Option):
            with suppress(InputError):  # not a path
                named = read_path(text)
                if any(p.is_relative_to(named) or names_any_period(named).fullmatch(str(p)) for p in inputs):
                    return True
    return False


def _steps(run: Run) -> list[dict[str, Any]]:
    return [
        {
            "rule": node.rule,
            "date": node.date.isoformat(),
            "written": portable_place(step.rule.written().place, run),
            "guidance": step.rule.guidance,
            "uses": [f"{needed.rule} at {needed.date}" for needed in run.graph.predecessors(node)],
            "read": [
                {
                    "file": portable(reading.file, run),
                    **(
                        {"sheet": sheet, "cells": reading.ranges()}
                        if (sheet := reading.table.grid.sheet)
                        else {}
                    ),
                    "columns": reading.columns,
                    "lines": [reading.first_line, reading.last_line],
                    "rows": reading.rows,
                    "not_data": list(reading.left_out),
                }
                for reading in step.readings
            ],
        }
        for node, step in run.steps.items()
    ]
