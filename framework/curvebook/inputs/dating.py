"""The date of a file that has no column by the usual name: in a title, or under another header."""

import re
from collections.abc import Collection
from contextlib import suppress
from datetime import date
from typing import NamedTuple

from curvebook.inputs.dates import date_order_shown, is_quantity, looks_like_date, read_day
from curvebook.inputs.names import plain_letters
from curvebook.inputs.numbers import CellError
from curvebook.inputs.table import Table

_A_DAY = re.compile(
    r"(?<![\w.])(\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|\d\d?(er|st|nd|rd|th)?[- ][a-z]{3,9}\.?,?[- ]\d{2,4}"
    r"|[a-z]{3,9}\.? \d\d?(st|nd|rd|th)?,? \d{4})(?!\d)"
)
_HOLDS_AT = re.compile(
    r"\b(as[ _]?(of|at)|at|au|en date du|effective|valuation|evaluation|pric\w+|quot\w+|^date)\b"
)
_ANOTHER_EVENT = re.compile(
    r"incep|launch|print|prepar|\brun\b|download|creat|updat|publi|review|approv|sav|extract|export|source"
    r"|matur|issu|call|purchas|acqui|settle|coupon|accru|next|imprim|produit|jour le|echean|emission|achat"
)


class Shown(NamedTuple):
    day: date
    line: int
    text: str
    is_certain: bool  # it says that the figures are of that day


def date_shown(table: Table) -> Shown | None:
    """The one date that a column or the titles give."""
    for at in date_columns(table):
        if len(texts := table.grid.columns[at].texts_in(table.rows)) == 1:
            header, day = table.headers[at], table.dates(at)[0].item()
            return Shown(
                day,
                int(table.lines[0]),
                f"{header} {texts[0]}",
                bool(_HOLDS_AT.search(plain_letters(header))),
            )
    found = []
    for line, title in table.layout.titles:
        text, start = plain_letters(title), 0
        for match in _A_DAY.finditer(text):
            before, start = text[start : match.start()], match.end()
            with suppress(CellError):
                day = read_day(match[0], table.source.date_order or date_order_shown([match[0]]))
                if not _ANOTHER_EVENT.search(before):
                    found.append(Shown(day, line, title[:80], bool(_HOLDS_AT.search(before))))
    found = [each for each in found if each.is_certain] or found
    return found[0] if len({each.day for each in found}) == 1 else None


def unnamed_date_column(table: Table, besides: Collection[int | None], keys: list[int]) -> int | None:
    """The one column of dates that tells apart the rows with the same `keys`."""
    repeats = table.repeated(keys).sum()
    found = [
        at for at in date_columns(table) if at not in besides and table.repeated([*keys, at]).sum() < repeats
    ]
    return found[0] if len(found) == 1 else None


def date_columns(table: Table) -> list[int]:
    def holds_dates(at: int, header: str) -> bool:
        texts = table.grid.columns[at].texts_in(table.rows[:50])
        may_be_amounts = "date" not in header and any(map(is_quantity, texts))
        return all(map(looks_like_date, texts)) and not may_be_amounts and not _ANOTHER_EVENT.search(header)

    return [at for at, header in table.headers.items() if holds_dates(at, plain_letters(header))]
