"""This period's data against the last one's."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePosixPath
from typing import Any

import numpy as np
import pandas as pd

from curvebook.actuarial.dates import month_positions, years_between
from curvebook.controls.subjects import Amounts, opening_manifest
from curvebook.engine.run import Run
from curvebook.engine.store.keeping import keys_tried
from curvebook.ifrs17 import lic
from curvebook.ifrs17.cells import united
from curvebook.inputs.claims import ClaimsFile
from curvebook.inputs.names import column_key, plain_letters
from curvebook.inputs.source import Source
from curvebook.message import Message

_TO_DATE = re.compile(r"year.to.date|\bytd\b|cumul|depuis le debut|(six|nine|twelve|6|9|12) months end")


def amounts_unchanged(data: Amounts) -> Iterator[Message]:
    claims = data.step.result.claims
    if claims.opening is None or not claims.ledger[lic.EXPECTED_PAYMENTS].any():
        return
    before, now = claims.opening.flows.undiscounted(), claims.ledger[lic.UNDISCOUNTED]
    now = np.where(before != 0, now, 0)  # a new origin year may have been added
    if np.count_nonzero(before) > 1 and before.sum() > 0 and np.allclose(before, now, rtol=1e-9, atol=0):
        rows = data.parts["unpaid"][0] & (data.as_of == np.datetime64(data.date))
        yield Message("amounts_unchanged", opening=data.opening_date, **data.at_stake(rows))


def premiums_unchanged(data: Amounts) -> Iterator[Message]:
    table = data.step.result.coverage.period
    if (
        table["opening_unearned"].any()
        and table["opening_unearned"].equals(table["closing_unearned"])
        and len(table) > 1
    ):
        rows = data.as_of == np.datetime64(data.date)
        yield Message("amounts_unchanged", opening=data.opening_date, **data.at_stake(rows))


def flows_look_cumulative(data: Amounts) -> Iterator[Message]:
    """Later in a year, flows from its start are all larger than those reported a period before."""
    valuation, opening, at = data.run.book.valuation, data.opening_date, data.step.inputs
    assert opening is not None
    field = "written" if data.figures[0] == "unearned" else "paid"
    layout = data.table.sheet.layout
    own = (layout.header_line, data.table.headers[data.file.need(field)])
    for line, text in [*layout.titles, own, (1, data.table.grid.sheet or "")]:
        if _TO_DATE.search(plain_letters(text)):
            yield Message("flows_titled_cumulative", file=data.name, column=field, line=line, text=text)
            return
    earlier = _opened_like(data, data.options.source_at(at, opening))
    rows = [file.estimate_at(day) for file, day in ((data.file, data.date), (earlier, opening))]
    now, then = (
        each.sums(file.amounts(each.table, field, field))
        for each, file in zip(rows, (data.file, earlier), strict=True)
    )
    _, cells = united([each.cells for each in rows])
    _, in_now, in_then = np.intersect1d(cells[0], cells[1][then > 0], return_indices=True)
    now, then = now[in_now], then[then > 0][in_then]
    grown = years_between(valuation.year_start, data.date) / years_between(valuation.year_start, opening)
    if (
        len(now) > 2
        and (now >= then).mean() >= 0.9
        and (times := now.sum() / then.sum()) > 1 + 0.7 * (grown - 1)
    ):
        yield Message("flows_look_cumulative", file=data.name, column=field, times=times)


def payments_gap(data: Amounts) -> Iterator[Message]:
    """Rows of a date that was removed take their payments with them."""
    assert data.opening_date is not None
    rows, paid = data.parts["paid"]
    is_new = data.as_of[rows] > np.datetime64(data.opening_date)
    days, which = np.unique(data.as_of[rows][is_new], return_inverse=True)
    if len(days) < 2:
        return
    ends = np.append(np.datetime64(data.opening_date), days)
    months, sums = np.diff(month_positions(ends)), np.bincount(which, paid[is_new])
    longest, shortest = months.argmax(), months.argmin()
    pace = sums / months
    if months[longest] > 1.9 * months[shortest] and 0 < pace[longest] < 0.6 * pace[shortest]:
        yield Message("payments_gap", file=data.name, start=ends[longest].item(), end=days[longest].item())


def opening_rows_differ(data: Amounts) -> Iterator[Message]:
    """Against the copy of the file that the stored close keeps. Rows up to its date are not read again."""
    close, file = data.run.opened, data.file
    if close is None or data.run.files.disk.predates_opening:
        return
    if not file.find("as_of"):  # the opening date has a file of its own, which may be gone
        source = data.options.source_at(data.step.inputs, close.date)
        if not data.run.files.disk.is_file(source.path):
            return
        file = _opened_like(data, source)
    day = np.datetime64(close.date)
    if not (closed := file.as_of <= day if data.is_coverage else file.as_of == day).any():
        return
    if (stored := _as_closed(data, file)) is None:
        return
    closed &= file.as_of >= stored.as_of.min()
    if data.run.files.checksum(stored.table.source.path) == data.run.files.checksum(file.table.source.path):
        return
    now = _by_key(data, file, closed)
    then = _by_key(data, stored, np.isin(stored.as_of, np.unique(file.as_of[closed])))
    gap = now["amount"].sub(then["amount"], fill_value=0)
    if (gap := gap[gap.abs() > 1e-9 * then["amount"].abs().sum()]).size:
        lines = now["line"].reindex(gap.index).fillna(now["line"].min()).astype(int).drop_duplicates()
        yield Message(
            "opening_rows_differ", file=file.table.name, lines=sorted(lines), day=close.date, amount=gap.sum()
        )


def _as_closed(data: Amounts, file: ClaimsFile) -> ClaimsFile | None:
    manifest, folder, table = opening_manifest(data.run), data.run.book.valuation.opening, file.table
    rule = manifest["ruleset"].get("portfolios", {}).get(data.step.name, {})
    figure = table.headers[file.need(data.figures[0])]
    reads = [
        each
        for step in manifest.get("steps", [])
        if step["rule"] == data.step.node.rule
        for each in step["read"]
    ]
    if rule.get("remaining_coverage", {}).get("cash_flows"):  # which a portfolio reads first
        reads = reads[:1] if data.is_coverage else reads[1:]
    names = [each["file"] for each in reads if column_key(figure) in map(column_key, each["columns"])]
    own = [name for name in names if PurePosixPath(name).name == table.source.path.name] or names
    if not (folder and own and own[0] in manifest["copies"]):
        return None
    return _opened_like(data, replace(table.source, path=folder / manifest["copies"][own[0]]))


def _opened_like(data: Amounts, source: Source) -> ClaimsFile:
    names = data.options.headers(getattr(data.options, "columns", None))
    return ClaimsFile(source, data.run.files, names, data.file.needs)


def _by_key(data: Amounts, file: ClaimsFile, chosen: np.ndarray) -> pd.DataFrame:
    table = file.table.only(chosen)
    rows = file.rows(table)
    keys = [file.as_of[chosen], *(rows.cells[key].to_numpy()[rows.cell] for key in rows.cells)]
    if data.is_listed:
        keys.append(file.dates(table))
    amounts = table.amounts(file.need(data.figures[0]))
    by_key = pd.DataFrame({"amount": amounts, "line": table.lines}).groupby(keys)
    return pd.DataFrame({"amount": by_key["amount"].sum(), "line": by_key["line"].min()})


def close_from_what_if(run: Run) -> Iterator[Message]:
    """A setting that the ruleset has since adopted was no what-if."""
    manifest = opening_manifest(run)
    periods = ("valuation.opening", "valuation.year_to_date", "accept")
    keys = [
        key
        for key in sorted(keys_tried(manifest))
        if not key.startswith(periods) and _at(manifest["ruleset"], key) != _at(run.book.document.tree, key)
    ]
    if keys:
        yield Message("close_from_what_if", keys=keys)


def scale_changed(run: Run) -> Iterator[Message]:
    then = _at(opening_manifest(run)["ruleset"], "report.data_in") or "units"
    if then != run.book.report.data_in:
        yield Message("scale_changed", then=then, now=run.book.report.data_in)


def origin_years_changed(run: Run) -> Iterator[Message]:
    then = _at(opening_manifest(run)["ruleset"], "valuation.origin_years") or "calendar"
    if then != run.book.valuation.origin_years:
        yield Message("origin_years_changed", then=then, now=run.book.valuation.origin_years)


def _at(tree: Any, key: str) -> Any:
    for name in key.split("."):
        tree = tree.get(name) if isinstance(tree, dict) else None
    return tree
