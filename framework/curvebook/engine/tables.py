"""Result tables as text: full precision, rates as decimals."""

import json
import math
import re
from collections.abc import Mapping

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import compute

_FORMULA, _NEEDS_QUOTES = re.compile(r"[=+\-@\t\r]"), re.compile(r'[,"\r\n]')


def as_csv(table: pd.DataFrame) -> str:
    """pandas' own writer would take longer than the rest of a large close."""
    names, count = table.columns.tolist(), len(table)
    is_figure = np.array([each == np.float64 for each in table.dtypes.tolist()], dtype=bool)
    values = table.take(np.flatnonzero(is_figure), axis=1).to_numpy(np.float64).T
    is_term = np.repeat(np.array([name == "term" for name in names], dtype=bool)[is_figure], count)
    figures, columns = _figures(values.ravel(), is_term), []
    for at, before in enumerate(np.cumsum(is_figure) - 1):
        if is_figure[at]:
            columns.append(figures.slice(before * count, count))
        else:
            which, labels = table.iloc[:, at].array.factorize()
            texts = [*map(_label, np.asarray(labels, dtype=object).tolist()), ""]
            columns.append(pa.array(texts).take(which % len(texts)))
    rows = compute.binary_join_element_wise(*columns, ",").to_pylist() if columns else []
    return "\n".join([",".join(_quoted(str(name)) for name in names), *rows]) + "\n"


def _figures(values: NDArray[np.float64], is_term: NDArray[np.bool_]) -> pa.Array:
    """As Python prints them, but no -0.0. Arrow gives the same text sooner at middling sizes."""
    size, texts = np.abs(values), pa.array(values + 0.0).cast(pa.string())
    is_middling = ((size > 1e-3) & (size < 1e9)) | (size == 0)
    if (is_whole := is_middling & ~is_term & (values == np.floor(values))).any():
        texts = compute.if_else(is_whole, compute.binary_join_element_wise(texts, ".0", ""), texts)
    if is_middling.all():
        return texts
    others = ["" if math.isnan(each) else repr(each) for each in values[~is_middling].tolist()]
    return compute.replace_with_mask(texts, ~is_middling, pa.array(others))


def _label(value: object) -> str:
    if not isinstance(value, str):
        return str(value)
    return _quoted(f"'{value}" if _FORMULA.match(value) else value)  # Excel would run =A1 as a formula


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def as_json(table: pd.DataFrame) -> str:
    """pandas' own writer stops at 15 digits."""
    rows = table.astype(object).where(table.notna(), None).to_dict("records")
    return json.dumps(rows, indent=1) + "\n"


def table_files(tables: Mapping[str, pd.DataFrame]) -> dict[str, bytes]:
    files = {}
    for name, table in tables.items():
        text = as_csv(table)
        # Without a byte-order mark, Excel garbles accents.
        files[f"tables/{name}.csv"] = text.encode("utf-8" if text.isascii() else "utf-8-sig")
    return files
