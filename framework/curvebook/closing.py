"""Book a period, or restate one and every later one."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pandas as pd

from curvebook.disk import Disk
from curvebook.engine.book import Book, read_book
from curvebook.engine.effects import Headline, totals_of
from curvebook.engine.run import RESTATEMENT, Booking, Run
from curvebook.engine.store import booking
from curvebook.engine.store.chain import RESTATING, booked_dates
from curvebook.engine.store.folder import BOOKED, rename
from curvebook.engine.store.snapshot import Snapshot, read_manifest
from curvebook.errors import InputError, Place, Problem, Problems, refuse, some
from curvebook.job import Job, typed_words, write_into


@dataclass(frozen=True)
class Closed:
    run: Run
    folder: Path
    superseded: Path | None = None
    notices: Sequence[str] = ()


class _Books(Disk):
    """The files of `rest`, with the books as they will stand once the closes in `staged` are in them."""

    def __init__(self, rest: Disk, closes: Path, before: datetime.date, staged: Path | None = None) -> None:
        self.rest, self.closes, self.before, self.staged = rest, closes, before, staged
        self.predates_opening = staged is not None
        self.named = closes  # by the ruleset, which may be from before the folder was renamed

    def _located(self, path: Path) -> tuple[Disk, Path]:
        if self.named not in path.parents:
            return self.rest, path
        inner = path.relative_to(self.named)
        is_staged = self.staged and (self.staged / inner.parts[0]).is_dir()
        return Disk(), (self.staged if self.staged and is_staged else self.closes) / inner

    def resolve(self, path: Path) -> Path:
        return self.rest.resolve(path)

    def listed(self, folder: Path) -> list[str]:
        self.named = folder
        return [name for name in super().listed(self.closes) if "0" <= name < str(self.before)]

    def is_file(self, path: Path) -> bool:
        disk, located = self._located(path)
        return disk.is_file(located)

    def read(self, path: Path, named_at: Place) -> bytes:
        disk, located = self._located(path)
        return disk.read(located, named_at)


class _NoBooks(Disk):
    def listed(self, folder: Path) -> list[str]:
        return []


def complete_restatement(ruleset: Path, date: str | None) -> Booking | None:
    """Finishes one that was interrupted, and returns it."""
    book = read_book(ruleset, {"valuation.date": date} if date else {}, Problems(), _NoBooks())
    if not (book and (closes := book.valuation.closes) and (closes / RESTATING).is_dir()):
        return None
    with booking.writing(closes):
        booking.complete(closes, [])
    return Booking(**read_manifest(max(closes.glob("????-??-??")))[BOOKED])


def close(ruleset: Path, date: str | None, reason: str | None, report: bool) -> list[Closed]:
    job = Job.load(ruleset, date)
    book, day = job.book, job.book.valuation.date
    closes = _check_bookable(book, reason)
    if reason:
        job = Job.load(ruleset, date, snapshot=_Books(Disk(), closes, day))
    runs = [job.run()]
    with booking.writing(closes) as staged:
        if booked_dates(book.valuation, book.document) != book.booked or _opening_changed(runs[0]):
            raise refuse(Place(closes), "the books changed while this close was calculated. Close again.")
        drafts = [book.document.path.parent / "results", closes / str(day)]
        notices = [notice for folder in drafts for notice in typed_words(runs[0], folder)[1]]
        if not reason:
            notices += _stage(replace(runs[0], booking=Booking()), staged, report)
            rename(staged / str(day), closes / str(day))
            return [Closed(runs[0], closes / str(day), notices=notices)]
        restated = Booking(reason, str(day))
        runs = [_with_effect(runs[0], closes, restated)]
        notices += _stage(runs[0], staged, report)
        for later in (each for each in book.booked if each > day):
            runs.append(_with_effect(_again(later, closes, staged), closes, restated))
            notices += [each for each in _stage(runs[-1], staged, report) if each not in notices]
        superseded = booking.restate(staged)
    return [
        Closed(run, closes / str(run.book.valuation.date), old, notices if run is runs[0] else [])
        for run, old in zip(runs, superseded, strict=True)
    ]


def _check_bookable(book: Book, reason: str | None) -> Path:
    valuation, day = book.valuation, book.valuation.date
    written = valuation.written("closes")
    if not valuation.closes:
        raise written.error("needs the key 'closes': the folder of booked closes, such as 'closes: closes'.")
    if valuation.closes in book.document.path.parents:
        raise written.error("must be a folder of its own, such as 'closes: closes'.")
    if not book.section("portfolios"):
        raise written.error("has nothing to book, as the ruleset has no portfolio.")
    if reason and day not in book.booked:
        raise written.error(f"has no close of {day} to restate. It has: {some(book.booked[::-1]) or 'none'}.")
    if not reason and day in book.booked:
        raise written.error(
            f'already has the close of {day}. Change the date, or replace it with --restate "REASON".'
        )
    if not reason and book.booked and day < book.booked[-1]:
        raise written.error(f"has the later close of {book.booked[-1]}, whose movements cover {day}.")
    if book.latest_close and not book.opens_from_books:
        key = "opening" if valuation.opening else "opening_date"
        raise valuation.written(key).error(
            f"is later than the last booked close, of {book.latest_close}. "
            "Book that date first, or remove this key."
        )
    if book.opens_from_books and book.latest_close and book.latest_close < valuation.year_start:
        raise written.error(
            f"has no close of the year-end, {valuation.year_start}. Book it first, or state 'year_end_month'."
        )
    if reason:
        _refuse_later_names(book, read_manifest(valuation.closes / str(day))["ruleset"])
    return valuation.closes


def _refuse_later_names(book: Book, then: dict[str, Any]) -> None:
    def lines(tree: Any) -> dict[str, set[str]]:
        return {name: set(rule.get("segments", ())) for name, rule in tree["portfolios"].items()}

    later = [each for each in book.books.reorganized or () if each.since > book.valuation.date]
    if later and lines(book.document.tree) != lines(then):
        raise (
            later[0]
            .written()
            .error(
                f"comes after {book.valuation.date}, so that date needs the portfolios and segments "
                "that it had. "
                "Put them back, restate, and then change them again. Later closes keep their own."
            )
        )


def _opening_changed(run: Run) -> bool:
    closes = run.book.valuation.closes
    read = (path for path in run.files.contents if closes in path.parents)
    return any(Disk().read(path, Place(path)) != run.files.contents[path] for path in read)


def _stage(run: Run, staged: Path, report: bool) -> list[str]:
    """Returns what to tell the user."""
    name = str(run.book.valuation.date)
    (staged / name).mkdir()
    return write_into(run, staged / name, staged.parent / name, report)


def _again(day: datetime.date, closes: Path, staged: Path) -> Run:
    """A later close, on its own ruleset and data, from its new opening."""
    folder = closes / str(day)
    try:
        snapshot = Snapshot(folder)
        if BOOKED not in snapshot.manifest:
            raise refuse(Place(folder), "it was not written by 'curvebook close'.")
        job = Job.load(
            snapshot.ruleset, overrides=snapshot.overrides, snapshot=_Books(snapshot, closes, day, staged)
        )
        return job.run()
    except InputError as error:
        message = "this close cannot be redone on its own ruleset and data, so nothing is restated:"
        raise InputError(Problem(Place(folder), message), *error.problems) from None


def _with_effect(run: Run, closes: Path, restated: Booking) -> Run:
    figures = {"reported": _reported(closes / str(run.book.valuation.date)), "restated": totals_of(run)}
    table = pd.DataFrame(figures, pd.Index(Headline._fields, name="line"), dtype=float).dropna(how="all")
    table["change"] = table["restated"].sub(table["reported"], fill_value=0)
    return replace(run, booking=restated, comparisons=run.comparisons | {RESTATEMENT: table.reset_index()})


def _reported(folder: Path) -> Headline:
    def table(name: str, column: str) -> "pd.Series[float]":
        texts = pd.read_csv(folder / f"tables/statements.{name}.csv", index_col=0, dtype=str)
        return texts[column].astype(float)  # to the last digit, so that an unchanged figure differs by nil

    try:
        liability = table("totals", "closing_liability")["total"]
        if not (folder / "tables/statements.income.csv").exists():
            return Headline(liability, None, None)
        result, whole = table("income", "period")[["total_profit_or_loss", "total_comprehensive"]]
    except (OSError, ValueError, KeyError):
        raise refuse(
            Place(folder), "its tables are missing or damaged. Restore them to restate it."
        ) from None
    return Headline(liability, result, whole - result)
