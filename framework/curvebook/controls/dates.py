"""Dates, and origin years that are missing at one of them."""

import datetime
from collections.abc import Iterator

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats
from curvebook.actuarial.dates import age_of_years, month_position, month_positions
from curvebook.controls.subjects import Amounts
from curvebook.ifrs17.cells import origin_years, year_numbers, years_open
from curvebook.inputs.coverage import CoverageRows
from curvebook.inputs.dating import date_shown
from curvebook.inputs.repeats import repeated
from curvebook.inputs.table import Table
from curvebook.message import Message

_NEAR, _YEAR = np.timedelta64(7, "D"), np.timedelta64(366, "D")
_MATERIAL = 0.01  # of the portfolio; a smaller balance may be a claim that was reopened


def stray_as_of(data: Amounts) -> Iterator[Message]:
    """A few rows at an odd date, which a date in use lacks."""
    file, closing = data.file, np.datetime64(data.date)
    wanted = np.array(list(filter(None, (data.date, data.opening_date))), dtype="datetime64[D]")
    elsewhere = ~np.isin(file.as_of, wanted)
    if "issue_date" in data.fields and elsewhere.any():  # new contracts may be listed on any day
        elsewhere &= file.table.dates(data.fields["issue_date"]) < file.as_of - _NEAR
    elif data.is_coverage and elsewhere.any():
        elsewhere &= ~_starts_a_group(data.step.result.coverage.rows)
    for day in np.unique(file.as_of[elsewhere]):
        nearest = wanted[np.argmin(np.abs(wanted - day))]
        is_near = abs(nearest - day) <= _NEAR
        if data.is_coverage and not (is_near or day > closing):
            continue
        is_own, meant = file.as_of == day, nearest if is_near else closing
        is_meant = file.as_of == meant
        if is_own.sum() * (1 if is_near else 2) <= is_meant.sum() and _fills_a_gap(data, is_own, is_meant):
            rows = file.table.only(is_own)
            amount = rows.amounts(data.figure).sum()
            if not is_near and day < closing and not _is_still_unpaid(data, rows):
                continue
            facts = {"day": day.item(), "meant": meant.item(), "lines": rows.lines, "amount": amount}
            yield Message("stray_as_of", file=data.name, **facts)


def _starts_a_group(rows: CoverageRows) -> np.ndarray:
    """A cohort is often issued on the day after a close."""
    first = np.full(len(rows.groups), np.iinfo(np.int64).max)
    np.minimum.at(first, rows.group, rows.as_of.view(np.int64))
    days = first.view("datetime64[D]")
    return np.asarray((days == days.astype("datetime64[M]"))[rows.group] & (rows.as_of == days[rows.group]))


def _is_still_unpaid(data: Amounts, rows: Table) -> bool:
    """An earlier date may rightly hold only payments, or the last rows of a group that ran off."""
    is_due = not data.is_listed or data.file.dates(rows) > np.datetime64(data.date)
    return bool((is_due & (rows.amounts(data.figure) != 0)).any())


def _fills_a_gap(data: Amounts, is_own: np.ndarray, is_meant: np.ndarray) -> bool:
    """They repeat no row of that date, and are not the business of a later period."""
    file = data.file
    keys = [at for name, at in data.fields.items() if name not in ("as_of", *data.figures)]
    apart = sum(repeated(file.table.only(each), keys).sum() for each in (is_own, is_meant))
    if repeated(file.table.only(is_own | is_meant), keys).sum() > apart:
        return False
    day = file.as_of[is_own][0]
    if day <= np.datetime64(data.date) + _NEAR:
        return True
    gap = day - file.as_of[file.as_of < day].max()
    is_next_close = month_position(day.item()) % 1 == 0 and gap <= _YEAR
    return bool(gap > 5 * _YEAR if data.is_coverage else not is_next_close)


def dated_otherwise(data: Amounts) -> Iterator[Message]:
    """Of a table without as_of, which may be a copy of the last period's."""
    day, shown = data.table.source.holds_for, date_shown(data.table, (), columns=False)
    if day and shown and not shown.fits(day, 0):
        yield Message("dated_otherwise", file=data.name, line=shown.line, text=shown.text, day=day)


def no_rows_at_date(data: Amounts) -> Iterator[Message]:
    """Contracts were written at some pace, and the file stops a whole step short of the valuation date."""
    issues = data.step.result.coverage.history.closing.issues
    issued = np.unique(month_positions(issues["date"].to_numpy().astype("datetime64[D]")))
    step = min(np.diff(issued).max(), 12) if len(issued) > 1 else 12
    last = data.file.as_of.max().item()
    now, is_short = month_position(data.date), False
    if last < data.date:
        is_short = now - month_position(last) >= np.floor(step + 0.1) > 0
    elif len(issued) > 3 and step < 12:  # an extract that stops part of the way through the period
        since = month_position(data.opening_date) if data.opening_date else now - 12
        last, is_short = issues["date"].max().date(), since < issued[-1] < now - 2 * max(step, 1)
    if is_short:
        latest = issues["weight"][issues["date"] > issues["date"].max() - pd.DateOffset(years=1)].sum()
        yield Message("no_rows_at_date", file=data.name, day=data.date, last=last, amount=latest)


def payment_long_past(data: Amounts) -> Iterator[Message]:
    """It counts as paid, and so leaves the liability, where its century may be wrong."""
    is_paid = data.parts["paid"][0]
    table, rows = data.table.only(is_paid), is_paid.copy()
    rows[is_paid] = data.file.dates(table) < data.as_of[is_paid] - 50 * _YEAR
    if rows.any():
        yield Message("payment_long_past", **data.at_stake(rows))


def _cells(data: Amounts, day: datetime.date) -> pd.DataFrame:
    """Those listed at a date, and any stored for it. `name` is the group and segment in the file."""
    rows, named = data.file_at(day).rows_at(day), [key for key in ("group", "segment") if key in data.fields]
    cells, stored = rows.cells, data.run.opened and data.run.opened.portfolios.get(data.step.name)
    if stored and stored.position and day == data.opening_date:  # which may have been renamed since
        cells = pd.concat([cells, stored.position.cells], ignore_index=True)
    if data.step.settings["incurred_claims"]["allocation"]:  # which gives the stored groups other names
        named = [key for key in named if key != "group"]
    group, segment = (cells[key].to_numpy(object) if key in named else "" for key in ("group", "segment"))
    names = np.full(len(cells), "", dtype=object) + group + " " + segment
    return pd.DataFrame(
        {"year": year_numbers(origin_years(cells)), "years_open": years_open(cells), "name": names}
    )


def _ages(years: Floats, day: datetime.date, data: Amounts) -> Floats:
    return age_of_years(years + data.run.book.valuation.origin_shift, day)


def _has_years(data: Amounts) -> bool:
    return bool({"accident_year", "issue_year"} & set(data.fields))


def new_year_missing(data: Amounts) -> Iterator[Message]:
    """A business that had claims for each of its last years has none for this one."""
    if not _has_years(data):
        return
    now = _cells(data, data.date)
    then = _cells(data, data.opening_date) if data.opening_date else now
    year = np.ceil(_ages(np.zeros(1), data.date, data)[0] - NIL) - 1
    # A group with a year in its name is a cohort, whose claims come to an end.
    is_cohort = "issue_year" in data.fields or now["name"].str.contains(r"\d\d").any()
    if is_cohort:
        now, then = now.assign(name=""), then.assign(name="")
    recent = [year - 1, year - 2] if data.opening_date else [year - 1, year - 2, year - 3]
    active = set.intersection(*(set(then["name"][then["year"] == each]) for each in recent))
    is_new_year = data.opening_date and _ages(np.array([year]), data.opening_date, data)[0] <= NIL
    if data.opening_date and not is_new_year:
        active = set(then["name"][then["year"] == year])
    if missing := sorted(active & set(now["name"]) - set(now["name"][now["year"] == year])):
        groups = [name.strip() or data.step.name for name in missing]
        yield Message("new_year_missing", file=data.name, day=data.date, year=int(year), groups=groups)


def year_without_opening(data: Amounts) -> Iterator[Message]:
    if not (_has_years(data) and data.opening_date):
        return
    if data.run.opened and data.step.name not in data.run.opened.portfolios:
        return
    now, then = _cells(data, data.date), _cells(data, data.opening_date)
    known = set(zip(then["name"].tolist(), then["year"].tolist(), strict=True))
    is_known = [key in known for key in zip(now["name"].tolist(), now["year"].tolist(), strict=True)]
    is_old = _ages(now["year"].to_numpy(), data.opening_date, data) >= now["years_open"].to_numpy() - NIL
    if not (is_absent := is_old & ~np.array(is_known, dtype=bool)).any():
        return
    cell, at_close = data.file.rows_at(data.date).cell, data.as_of == np.datetime64(data.date)
    size = np.bincount(cell, np.abs(data.amount[at_close]), len(now))
    if (is_absent := is_absent & (size > _MATERIAL * size.sum())).any():
        rows = at_close.copy()
        rows[at_close] = is_absent[cell]
        years = np.unique(now["year"][is_absent]).astype(int)
        yield Message("year_without_opening", years=years, opening=data.opening_date, **data.at_stake(rows))
