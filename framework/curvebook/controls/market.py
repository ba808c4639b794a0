"""Quotes and bonds that are incomplete, or that do not belong together."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from curvebook.engine.run import Step
from curvebook.inputs.dates import looks_like_date
from curvebook.inputs.table import Reading, Table
from curvebook.message import Message

_DAY_BEFORE = {"quotes": np.timedelta64(35, "D"), "bonds": np.timedelta64(7, "D")}
_FEWEST_BONDS = 0.8  # of the day before's, as some mature or are sold


def partial_day(readings: list[Reading]) -> Iterator[Message]:
    for reading in readings:
        if reading.what not in ("quotes", "bonds") or (column := _dated_by(reading.table)) is None:
            continue
        table = reading.table
        whole = Table.open(table.source, table.files, table.headers.values())
        whole = whole.only(~whole.is_missing(whole.need(reading.columns[-1])))
        day, days = table.dates(column)[0], whole.dates(column)
        if (earlier := days[(days < day) & (days >= day - _DAY_BEFORE[reading.what])]).size:
            before = np.count_nonzero(earlier == earlier.max())
            facts = {"file": table.name, "day": day.item(), "earlier": earlier.max().item()}
            if len(table) < before * (_FEWEST_BONDS if reading.what == "bonds" else 1):
                yield Message("partial_day", lines=table.lines, rows=len(table), before=before, **facts)
            elif 2 * before <= len(table) and day - earlier.max() <= _DAY_BEFORE["bonds"]:
                yield Message("stray_quotes", lines=whole.lines[days == earlier.max()], **facts)


def quotes_all_nil(readings: list[Reading]) -> Iterator[Message]:
    """Some systems write zeros for a holiday."""
    for reading in readings:
        table = reading.table
        cells = [text for name in reading.columns for text in table.texts(table.need(name))]
        if reading.what == "quotes" and _dated_by(table) and not re.search("[1-9]", "".join(cells)):
            yield Message("quotes_all_nil", file=table.name, lines=table.lines)


def bond_listed_twice(bonds: Step) -> Iterator[Message]:
    """Lots of one bond have one price; a bid and an offer do not."""
    rows = bonds.result.rows
    if rows.names is not None:
        listed = pd.DataFrame({"name": rows.names, "coupon": rows.coupons, "maturity": rows.maturities})
        again = (listed.duplicated() & ~listed.assign(price=rows.prices).duplicated()).to_numpy()
        if again.any():
            yield Message("bond_listed_twice", file=rows.table.name, lines=rows.table.lines[again])


def bonds_in_two_currencies(bonds: Step) -> Iterator[Message]:
    table = bonds.result.rows.table
    if (column := table.find("currency", "ccy", "devise", "monnaie")) and len(table.texts(column)) > 1:
        yield Message("bonds_in_two_currencies", file=table.name, found=sorted(table.texts(column)))


def _dated_by(table: Table) -> int | None:
    """The column that gives all these rows one date, where there are other rows."""
    if len(table) == len(table.layout.rows):
        return None
    for at in table.headers:
        texts = table.grid.columns[at].texts_in(table.rows)
        if len(texts) == 1 and looks_like_date(texts[0]):
            return at
    return None
