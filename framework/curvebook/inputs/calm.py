"""Results of the user's own CALM projections. They have no dates, and hold for the valuation date."""

import re
from collections.abc import Mapping
from functools import partial

import numpy as np

from curvebook.actuarial.arrays import Floats
from curvebook.errors import refuse, some
from curvebook.inputs.files import Files
from curvebook.inputs.keyed import KeyedFile
from curvebook.inputs.source import Source
from curvebook.inputs.table import Reading, Table, read_all
from curvebook.limits import LONGEST_TERM

_NOT_STOCHASTIC = re.compile(r"\b(base|mean|average|median|moyenne|cte|prescribed)", re.IGNORECASE)


def read_liabilities(source: Source, files: Files, names: Mapping[str, str]) -> tuple[Floats, Reading]:
    file = KeyedFile(source, files, names, ["scenario", "liability"])
    table, scenario, liability = file.table, file.need("scenario"), file.need("liability")
    labels, amounts = read_all(partial(table.labels, scenario), partial(table.amounts, liability))
    _refuse_repeats(table, scenario, labels.astype(str))
    table.refuse_rows(
        np.array([bool(_NOT_STOCHASTIC.search(label)) for label in labels]),
        scenario,
        lambda text: f"holds '{text}', which is not a stochastic scenario. Remove the row.",
    )
    return amounts, table.reading("liabilities by scenario", [scenario, liability])


def read_yearly_flows(
    source: Source, files: Files, names: Mapping[str, str]
) -> tuple[dict[str, Floats], Reading]:
    """Each column by year from 0. A file of cash flows alone may start at year 1."""
    file = KeyedFile(source, files, names, ["year", "amount"])
    table, year = file.table, file.need("year")
    columns = {name: at for name in ("amount", "linked", "total_assets") if (at := file.find(name))}
    for at, header in table.headers.items():
        if at not in (year, *columns.values()) and re.search(
            r"link|\bli[ée]s?\b|asset|actif", header, re.IGNORECASE
        ):
            raise refuse(
                table.place(table.lines[0], at),
                f"the column '{header}' would not be read. Name it in 'columns', "
                "as linked or total_assets, or remove it.",
            )
    years, *amounts = read_all(
        partial(table.amounts, year),
        *(
            partial(table.weights if name == "total_assets" else table.amounts, at)
            for name, at in columns.items()
        ),
    )
    table.refuse_rows(
        (years % 1 != 0) | (years < 0) | (years > LONGEST_TERM),
        year,
        lambda text: (
            f"holds {text}. It must be whole years after the valuation date, from 0 to {LONGEST_TERM}."
        ),
    )
    _refuse_repeats(table, year, years)
    index = years.astype(np.intp)
    missing = np.setdiff1d(np.arange(0 if "total_assets" in columns else 1, index.max()), index)
    if missing.size:
        raise refuse(
            table.place(table.lines[0], year),
            f"There is no row for year {some(missing)}. Add it, with 0 if nil.",
        )
    flows = {
        name: np.bincount(index, each).astype(np.float64) for name, each in zip(columns, amounts, strict=True)
    }
    return flows, table.reading("liability cash flows by year", [year, *columns.values()])


def _refuse_repeats(table: Table, column: int, keys: np.ndarray) -> None:
    again = np.ones(len(keys), dtype=bool)
    again[np.unique(keys, return_index=True)[1]] = False
    table.refuse_rows(
        again, column, lambda text: f"holds {text}, which has a row already. Use 'where' to choose."
    )
