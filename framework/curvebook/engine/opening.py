"""The opening close, under the names that this period uses."""

from collections.abc import Iterator
from dataclasses import replace

from curvebook.engine.book import Book
from curvebook.engine.store.close import check_fit, read_close
from curvebook.errors import suggest
from curvebook.ifrs17 import reorganizing
from curvebook.ifrs17.regrouped import RegroupingError
from curvebook.ifrs17.reorganizing import Move
from curvebook.ifrs17.stored import StoredClose
from curvebook.inputs.files import Files
from curvebook.inputs.names import by_name
from curvebook.rules.settings.books import Reorganization


def opening_close(book: Book, files: Files) -> StoredClose:
    close, names, targets = read_close(book.valuation, files), book.document.names["portfolios"], {}
    for entry in reorganized_since(close, book):
        for move in list(_moves(entry, close, book)):
            if reorganizing.leaves_coverage(move, close.portfolios[move.source]) and not _moves_groups(
                entry, book
            ):
                raise entry.written().error(
                    f"moves the line's claims, but {move.source} has its remaining coverage by group. "
                    "Add an entry for each group that goes with it."
                )
            try:
                close = reorganizing.moved(close, move)
            except RegroupingError as error:
                raise entry.written().error(str(error)) from None
            targets[move.source] = move.target
    for name, target in targets.items():
        left = close.portfolios.get(name)
        if left and name not in names and target in names and not left.has_balance:
            close = reorganizing.absorbed(close, name, target)
    if targets:
        close = replace(
            close, portfolios={k: reorganizing.with_transfers(p) for k, p in close.portfolios.items()}
        )
    check_fit(close, book.valuation, names)
    return close


def reorganized_since(close: StoredClose, book: Book) -> list[Reorganization]:
    entries = sorted(book.books.reorganized or (), key=lambda entry: entry.since)
    return [
        each for each in entries if each.since <= book.valuation.date and each.key not in close.reorganized
    ]


def _moves_groups(entry: Reorganization, book: Book) -> bool:
    alike = (entry.since, entry.portfolio, entry.to.portfolio)
    return any(
        each.group and (each.since, each.portfolio, each.to.portfolio) == alike
        for each in book.books.reorganized or ()
    )


def _moves(entry: Reorganization, close: StoredClose, book: Book) -> Iterator[Move]:
    known = {name: name for name in close.names() if name}
    old, new = (
        {key: by_name(known, name) or name for key, name in each.stated().items() if key != "portfolio"}
        for each in (entry, entry.to)
    )
    is_found = False
    for name, portfolio in close.portfolios.items():
        move = Move(name, str(entry.to.portfolio or name), old, new, book.valuation.origin_shift)
        if entry.portfolio in (None, name) and reorganizing.matches(move, portfolio):
            is_found = True
            yield move
    if not is_found and entry.since > close.date:  # an earlier one is already in a close that lacks it
        wanted = entry.segment or entry.group
        is_named = wanted and (not entry.portfolio or entry.portfolio in close.portfolios)
        fix = (
            suggest(wanted, known) if wanted and is_named else suggest(str(entry.portfolio), close.portfolios)
        )
        raise entry.written().error(f"names nothing that has a balance in the close of {close.date}. {fix}")
