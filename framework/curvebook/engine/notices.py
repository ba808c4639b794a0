"""Findings about the ruleset as a whole: stale or overridden guidance, and what nothing uses."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from curvebook import bundled
from curvebook.engine.book import Book
from curvebook.engine.run import Run
from curvebook.engine.scenario_notices import scenario_notices
from curvebook.engine.store.chain import broken_links
from curvebook.engine.store.snapshot import Snapshot
from curvebook.errors import nearest
from curvebook.inputs.table import Table
from curvebook.message import Message
from curvebook.rules.assumptions.parameter import Parameter
from curvebook.rules.checks import guidance
from curvebook.rules.core.base import Finding
from curvebook.rules.liabilities.portfolio import Portfolio
from curvebook.rules.settings.policy import Policy
from curvebook.ruleset.nodes import Keys, scalars


def notices(run: Run) -> Iterator[Finding]:
    book = run.book
    yield from _stale_files(book)
    yield from _overridden_library(book)
    yield from _unused_parameters(book)
    yield from scenario_notices(run)
    yield from _mixed_interim_policies(book)
    yield from (Finding("valuation.closes", message) for message in _chain(book))
    if run.opened and run.opened.entity != book.valuation.entity:
        yield Finding("valuation.opening", Message("other_entity", entity=run.opened.entity))


def replaced_together(run: Run) -> Iterator[Finding]:
    """The findings of the run. Values that were replaced on one day are one cause, so they make one."""
    replaced: dict[object, list[str]] = {}
    for each in run.findings:
        if isinstance(each.message, Message) and each.code == "value_replaced":
            replaced.setdefault(each.message.facts["day"], []).append(each.rule)
        else:
            yield each
    for day, rules in replaced.items():
        yield Finding(rules[0], Message("value_replaced", day=day, rules=rules))


def unread_claims(run: Run) -> Iterator[Finding]:
    """Rows that every portfolio passed over are in no balance; rows that two chose are in both."""
    unread: dict[object, tuple[Table, int]] = {}
    taken: dict[object, Table] = {}
    for step in run.closing("portfolios").values():
        claims, again = getattr(step.rule, "incurred_claims", None), []
        for reading in step.readings:
            if (others := reading.passed_over) is None:
                continue
            key, own = (id(others.layout.rows), reading.positions), reading.table
            earlier = unread.get(key, (others,))[0]
            unread[key] = others.only(np.isin(others.rows, earlier.rows)), reading.positions[-1]
            is_chosen = own.source.where or own.source.segments
            is_premium = reading.what.startswith("unearned")  # which no allocation shares out
            if not step.result.held and (is_premium or (is_chosen and not (claims and claims.allocation))):
                before = taken.get(key, replace(own, rows=own.rows[:0]))
                if len(before) and len(twice := own.only(np.isin(own.rows, before.rows))):
                    again.append((twice, reading.positions[-1]))
                taken[key] = replace(own, rows=np.concatenate([before.rows, own.rows]))
        yield from _rows_finding(step.node.rule, again, "rows_read_twice", "segment_taken_twice")
    yield from _rows_finding("portfolios", list(unread.values()), "rows_unread", "segment_not_taken")


def _rows_finding(
    rule: str, tables: list[tuple[Table, int]], of_rows: str, of_segments: str
) -> Iterator[Finding]:
    """Where portfolios choose segments, by the names of those that have an amount."""
    segments: dict[str, str] = {}
    for table, column in tables:
        if table.source.segments is not None and (at := table.segment_column):
            with_amounts = table.only(table.holds(column, re.compile("[1-9]").search))
            segments = dict.fromkeys(with_amounts.texts(at), table.name) | segments
        elif len(table):
            yield Finding(rule, Message(of_rows, file=table.name, lines=np.unique(table.lines)))
    if segments:
        yield Finding(rule, Message(of_segments, segments=list(segments), file=next(iter(segments.values()))))


def _chain(book: Book) -> Iterator[Message]:
    closes = book.valuation.closes
    if book.latest_close and not book.opens_from_books:
        yield Message("opening_not_booked", latest=book.latest_close)
    if closes and not isinstance(book.document.disk, Snapshot):  # which knows only its own opening
        days = [day for day in book.booked if day <= book.valuation.date]
        yield from broken_links(closes, days, book.document)


def _stale_files(book: Book) -> Iterator[Finding]:
    for path, review in book.reviews.items():
        if book.valuation.date > review.next_update:
            name = bundled.library_name(path) if bundled.in_library(path) else path.name
            yield Finding(name, Message("guidance_stale", to=review.to, update=review.next_update))


def _overridden_library(book: Book) -> Iterator[Finding]:
    for file in book.document.files:
        for section, rules in file.tree.items() if bundled.in_library(file.path) else []:
            for name in rules if isinstance(rules, Keys) else []:
                rule = book.rules.get(f"{section}.{name}")
                written = rule.written() if rule else None
                if isinstance(written, Keys) and not all(
                    bundled.in_library(text.place.file)
                    for text in scalars(written.without("title", "note", "source", "project_to"))
                ):
                    yield Finding(f"{section}.{name}", Message("library_overridden"))


def _mixed_interim_policies(book: Book) -> Iterator[Finding]:
    revised: dict[bool, list[str]] = {True: [], False: []}
    for name, rule in book.section("portfolios").items():
        if isinstance(rule, Portfolio) and isinstance(policy := book.rules[str(rule.policy)], Policy):
            revised[policy.revises_interims].append(name)
    if all(revised.values()):
        yield Finding(
            "portfolios", Message("interim_policies_mixed", revised=revised[True], kept=revised[False])
        )


def _unused_parameters(book: Book) -> Iterator[Finding]:
    """A misspelt override would otherwise change nothing, in silence."""
    used = {str(ref) for rule in [book.valuation, *book.rules.values()] for ref in rule.references()}
    overlays = book.document.tree.get("scenarios")
    used |= {f"parameters.{text}" for text in (scalars(overlays) if overlays else ())}
    library = book.section(guidance.SECTION)
    for name, rule in book.section("parameters").items():
        own = isinstance(rule, Parameter) and not bundled.in_library(rule.written().place.file)
        if own and f"parameters.{name}" not in used and name not in library:
            match = nearest(name, library)
            guess = Message("override_meant", name=match) if match else ""
            yield Finding(f"parameters.{name}", Message("parameter_unused", guess=guess))
