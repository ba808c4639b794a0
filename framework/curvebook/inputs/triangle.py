"""Paid claims by origin year and age, from a long or a wide table."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.dates import age_of_years, month_position
from curvebook.errors import refuse, some
from curvebook.inputs import ages
from curvebook.inputs.dates import SEVERAL_YEARS, looks_like_date, looks_like_year, read_date
from curvebook.inputs.files import Files
from curvebook.inputs.names import plain_letters
from curvebook.inputs.numbers import CellError
from curvebook.inputs.source import Source
from curvebook.inputs.table import Reading, Table, read_all
from curvebook.inputs.wide import refuse_skipped

_HEADERS = {
    "origin": ("accident_year", "origin", "origin_year", "issue_year", "ay", "année d'origine"),
    "age": (
        *("age", "age_months", "development_lag", "lag", "development", "development_year"),
        *("development_month", "development_quarter", "développement", "as_of"),
    ),
    "paid": ("paid",),
    "ultimate": ("ultimate",),
}


@dataclass(frozen=True)
class Triangle:
    paid: pd.DataFrame  # origin years down, ages in months across; NaN is not observed
    ultimate: "pd.Series[float] | None"
    months: int  # between ages
    reading: Reading
    with_prior: str  # the label of a row such as '2019 & prior'


def read_triangle(
    source: Source, files: Files, names: Mapping[str, str], until: date, shift: float, ultimates: bool
) -> Triangle:
    """Development after `until` is left out. Origin years start `shift` years after 1 January."""
    headers = {field: (names[field],) if field in names else usual for field, usual in _HEADERS.items()}
    table = Table.open(source, files, [name for usual in headers.values() for name in usual])
    if "origin" not in names and not table.find(*headers["origin"]):
        table = table.with_corner("origin", lambda text: looks_like_year(text) or looks_like_date(text))

    def need(field: str) -> int:
        return table.need(*headers[field], fix=f"For another name, write 'columns: {{{field}: NAME}}'.")

    origins = table.values(need("origin"), partial(_origin, table=table, shift=shift), np.float64)
    wide = [
        at for at, h in table.headers.items() if ages.age_written(h) is not None or ages.is_valuation_date(h)
    ]
    if wide and "age" not in names and not (table.find(*headers["age"]) and table.find(*headers["paid"])):
        refuse_skipped(table, wide, [table.find(*usual) for usual in headers.values()], "an age such as 12")
        cells = _wide_cells(table, wide, origins, shift)
    else:
        age, paid = read_all(partial(need, "age"), partial(need, "paid"))
        cells = _long_cells(table, age, paid, origins, shift)
    months = _months_apart(cells, source)
    cells = cells[cells["age"] <= 12 * age_of_years(cells["origin"].to_numpy() + shift, until) + 1e-9]
    if cells.empty:
        raise refuse(source.named_at, f"{table.name} has no development up to the valuation date.")
    cells = cells.astype({"origin": int, "age": int}).sort_values(["origin", "age"])
    _refuse_repeats_and_gaps(cells, months, table)

    cells["paid"] = np.nan
    for column in map(int, cells["column"].unique()):
        chosen = (cells["column"] == column).to_numpy()
        cells.loc[chosen, "paid"] = _amounts_at(table, cells["line"][chosen].to_numpy(), column)
    latest = cells.drop_duplicates("origin", keep="last")
    ultimate = None
    if ultimates:
        ultimate = pd.Series(
            _amounts_at(table, latest["line"].to_numpy(), need("ultimate")), index=latest["origin"]
        )
    reading = table.only(np.isin(table.lines, cells["line"])).reading("paid claims", cells["column"].unique())
    prior = "".join(
        [text for text in reading.table.texts(need("origin")) if SEVERAL_YEARS.search(plain_letters(text))][
            :1
        ]
    )
    return Triangle(
        cells.pivot(index="origin", columns="age", values="paid"), ultimate, months, reading, prior
    )


def _origin(text: str, table: Table, shift: float) -> int:
    """A year, or its first or last month."""
    if looks_like_date(text) and not (shift and looks_like_year(text)):
        month = np.ceil(month_position(read_date(text, table.source.date_order or "day_first", past=True)))
        year, month_of_year = divmod(round(month - 12 * shift) - 1, 12)
        if month_of_year not in (0, 11):
            raise CellError(f"holds '{text}', but origins must be whole years. Add the rows up by year.")
        return 1970 + int(year)
    return table.read_year(text)


def _wide_cells(table: Table, wide: list[int], origins: Floats, shift: float) -> pd.DataFrame:
    """Dated columns have blanks or zeros before an origin year begins."""
    row, which = np.nonzero(np.column_stack([~table.is_missing(at) for at in wide]))
    if any(ages.is_valuation_date(table.headers[at]) for at in wide):
        months = ages.months_at(table.header_dates(wide)[which], origins[row] + shift)
    else:
        stated = np.array([ages.age_written(table.headers[at]) for at in wide])
        # Such as 'Development quarter', over the ages.
        over = re.findall(
            r"(?:dev\w*|lag|age) \(?(?:in |en )?\w+|\w+ (?:of|de) dev",
            plain_letters(table.layout.over_headers),
        )
        wording = " ".join([*map(table.heading, wide), *over])
        months = ages.in_months(stated[which], stated, origins[row], wording)
    cells = pd.DataFrame(
        {"origin": origins[row], "age": months, "line": table.lines[row], "column": np.array(wide)[which]}
    )
    early = cells[cells["age"] <= 0]
    is_nil = [
        not re.search("[1-9]", table.cell(*cell)) for cell in zip(early["line"], early["column"], strict=True)
    ]
    return cells.drop(early.index[np.array(is_nil, dtype=bool)])


def _long_cells(table: Table, age: int, paid: int, origins: Floats, shift: float) -> pd.DataFrame:
    sample = table.cell(table.lines[0], age)
    if ages.is_valuation_date(sample):
        months = ages.months_at(table.dates(age, past=True), origins + shift)
    else:
        stated = table.values(age, ages.read_age, np.float64)
        months = ages.in_months(stated, stated, origins, f"{table.heading(age)} {plain_letters(sample)}")
    return pd.DataFrame({"origin": origins, "age": months, "line": table.lines, "column": paid})


def _amounts_at(table: Table, lines: NDArray[np.int64], column: int) -> NDArray[np.float64]:
    rows = table.only(np.isin(table.lines, lines))
    return rows.amounts(column)[np.searchsorted(rows.lines, lines)]


def _months_apart(cells: pd.DataFrame, source: Source) -> int:
    """The first age may be shorter, as in 9, 21, 33 at 30 September."""
    found = np.unique(cells["age"]).astype(int)
    steps = cells.sort_values("age").groupby("origin")["age"].diff()
    steps = steps[steps > 0]
    months = int(steps.mode().min()) if len(steps) else int(np.diff(found).min(initial=12))
    if found.size and (months not in (3, 6, 12) or found[0] <= 0 or ((found - found[0]) % months).any()):
        raise refuse(
            source.named_at,
            f"cannot use the ages in {source.path.name}, which come to {some(found)} months. They must be 3, "
            "6 or 12 months apart, from above 0. Count them in years (1, 2, ...) or months, or give dates.",
        )
    return months


def _refuse_repeats_and_gaps(cells: pd.DataFrame, months: int, table: Table) -> None:
    step = cells.groupby("origin")["age"].diff()
    for cell in cells[step.notna() & (step != months)].head(1).to_dict("records"):
        repeated = cells.duplicated(["origin", "age"]).any()
        fault = (
            "more than once. Choose rows with 'where'" if repeated else "after a gap. Fill in the ages before"
        )
        raise refuse(
            table.place(cell["line"], cell["column"]),
            f"origin year {cell['origin']} has an amount at {cell['age']} months {fault}.",
        )
