"""A list of bonds with their prices at one date."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial

import numpy as np
from numpy.typing import NDArray

from curvebook.inputs.dates import looks_like_date
from curvebook.inputs.dating import unnamed_date_column
from curvebook.inputs.defaults import read_ratings
from curvebook.inputs.files import Files
from curvebook.inputs.keyed import KeyedFile
from curvebook.inputs.market import latest_day
from curvebook.inputs.repeats import repeated
from curvebook.inputs.source import Source
from curvebook.inputs.table import Table, read_all


@dataclass(frozen=True)
class BondRows:
    table: Table
    observed: date | None  # None when the file has no date for its prices
    price_column: int
    maturity_column: int
    coupons: NDArray[np.float64]
    maturities: NDArray[np.datetime64]
    prices: NDArray[np.float64]
    issued: NDArray[np.datetime64] | None
    ratings: NDArray[np.object_] | None
    names: NDArray[np.object_] | None
    par_values: NDArray[np.float64] | None
    market_values: NDArray[np.float64] | None


def read_bonds(
    source: Source, files: Files, names: Mapping[str, str], unit: str | None, day: date, max_age_days: int
) -> BondRows:
    """Prices are dated by an as_of column, or by the headers of their own columns."""
    file = KeyedFile(source, files, names, ["coupon", "maturity"])
    table, observed = file.table, None
    dated = [at for at, header in table.headers.items() if looks_like_date(header)]
    if dated and file.find("price") in (None, *dated):
        days = table.header_dates(dated)
        chosen = np.array([file.find("price") in (None, at) for at in dated])
        observed = latest_day(days[chosen], day, max_age_days, table)
        price = dated[int(np.argmax(chosen & (days == np.datetime64(observed))))]
    else:
        price = file.need("price")
        if as_of := file.find("as_of") or file.find("date") or _dates_of_prices(file):
            days = table.dates(as_of)
            observed = latest_day(days, day, max_age_days, table)
            table = table.only(days == np.datetime64(observed))

    optional: dict[str, Callable[[int], object]] = {
        "issue_date": table.days,
        "rating": partial(read_ratings, table),
        "name": table.labels,
        "par_value": table.weights,
        "market_value": table.weights,
    }
    columns = read_all(
        partial(table.rates, file.need("coupon"), unit),
        partial(table.days, file.need("maturity")),
        partial(table.amounts, price),
        *(
            partial(read, at) if (at := file.find(field)) else lambda: None
            for field, read in optional.items()
        ),
    )
    return BondRows(table, observed, price, file.need("maturity"), *columns)


def _dates_of_prices(file: KeyedFile) -> int | None:
    """Under any header, where bonds are listed at several dates."""
    table, terms = file.table, [file.need("coupon"), file.need("maturity")]
    is_listed_again = 2 * repeated(table, terms).sum() >= len(table) - repeated(table, terms).sum()
    return unnamed_date_column(table, [*terms, file.find("issue_date")], terms) if is_listed_again else None
