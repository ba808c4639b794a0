"""Collect what was typed in the last Word drafts into the passages' Markdown files."""

import datetime
import hashlib
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from curvebook.disk import is_stray
from curvebook.engine.run import Run
from curvebook.engine.store.carrying import DRAFTS
from curvebook.errors import short_path, some
from curvebook.report.language import LANGUAGES
from curvebook.report.passages import Passages, Written, folder_of, from_file
from curvebook.report.word.typed import Baseline, Typed, typed_in


class Collected(NamedTuple):
    absorbed: set[str]  # checksums of the drafts that hold no other edit
    notices: list[str]


def record(run: Run, folder: Path, drafts: dict[str, Passages], written: dict[str, Baseline]) -> None:
    """The drafts as they were written, against which to find what is typed."""
    valuation, language = run.book.valuation, str(run.book.report.language)
    documents = {
        f"{name}.docx": {"sources": each.sources, "draft": asdict(written[name])}
        for name, each in drafts.items()
    }
    facts = {
        "entity": valuation.entity,
        "date": str(valuation.date),
        "language": language,
        "documents": documents,
    }
    (folder / DRAFTS).write_text(json.dumps(facts, ensure_ascii=False) + "\n", encoding="utf-8", newline="\n")


def collect(run: Run, results: Path, edited: list[str]) -> Collected:
    found = Collected(set(), [])
    facts = json.loads((results / DRAFTS).read_text(encoding="utf-8"))
    folder, saved = folder_of(run, facts["language"]), []
    for name, document in facts["documents"].items() if facts["entity"] == run.book.valuation.entity else ():
        if name not in edited:
            continue
        content, then = (results / name).read_bytes(), Baseline(**document["draft"])
        try:
            changed, is_edited = typed_in(content, then, LANGUAGES[facts["language"]])
        except Exception:  # a damaged or protected file fails in many ways; it is kept as it is
            found.notices.append(f"{name} cannot be read, so nothing typed in it was collected.")
            continue
        clashes = []
        for key, typed in changed.items():
            outcome = _save(folder / f"{key}.md", typed, document["sources"][key], then.passages[key], facts)
            saved += [key] * (outcome is True)
            clashes += [key] * (outcome is False)
        if clashes:
            found.notices.append(
                f"{some(clashes)} changed both in {name} and in {short_path(folder)}. The draft has the "
                "words of the Markdown file; copy any others into it."
            )
        if changed and not (is_edited or clashes):
            found.absorbed.add(hashlib.sha256(content).hexdigest())
    if saved:
        found.notices.insert(
            0, f"What you typed in Word for {some(saved)} is now in {short_path(folder)}. Commit it."
        )
    return found


def _save(path: Path, typed: Typed, source: str, was: list[Any], facts: dict[str, Any]) -> bool | None:
    """None if the file already says this, and False if it has also changed since the draft."""
    before, day = from_file(source.encode(), path), datetime.date.fromisoformat(facts["date"])
    is_unreviewed = typed.is_marked and was[0] and before.date
    new = Written(typed.text, before.date if is_unreviewed else day).as_file
    now = from_file(path.read_bytes(), path).as_file if path.is_file() else ""
    if now != source or now == new:
        return None if now == new else False
    path.parent.mkdir(parents=True, exist_ok=True)
    (beside := path.with_suffix(".tmp")).write_text(new, encoding="utf-8", newline="\n")
    beside.replace(path)  # so that a full disk cannot empty it
    return True


def unused_passages(run: Run, used: set[str]) -> list[str]:
    """A misspelt name would otherwise leave its words out in silence."""
    folder = folder_of(run, run.book.report.language)
    files = {path.stem for path in folder.glob("*.md") if run.files.disk.is_live and not is_stray(path)}
    stated = set(run.book.report.passages or ())
    faults = {
        "These drafts have no passage named {}, so its words are not shown.": (files | stated) - used,
        "The Markdown file of {} is used in place of its words in the ruleset.": files & stated & used,
    }
    return [fault.format(some(sorted(names))) for fault, names in faults.items() if names]
