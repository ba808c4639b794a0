"""A Parquet file as a grid. Its header counts as line 1, as it would in a CSV file."""

import datetime
import math
from dataclasses import replace
from decimal import Decimal
from functools import cache
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import compute, parquet

from curvebook import limits
from curvebook.errors import Place, refuse
from curvebook.inputs.grid import A_NUMBER, Column, Grid
from curvebook.inputs.numbers import as_cell

_SAMPLE, _FEW = 1000, 50  # rows, and distinct values among them


def read_parquet(content: bytes, path: Path) -> Grid:
    try:
        file = parquet.ParquetFile(pa.BufferReader(content))
        if file.metadata.num_rows > limits.ROWS or file.metadata.num_columns > limits.COLUMNS:
            message = f"a table has at most {limits.ROWS:,} rows and {limits.COLUMNS:,} columns."
            raise refuse(Place(path), message)
        texts = [each.path for each in file.schema if each.physical_type == "BYTE_ARRAY"]
        table = parquet.ParquetFile(pa.BufferReader(content), read_dictionary=texts).read()
        columns = [
            _column(name, cells)
            for name, cells in zip(table.column_names, table.columns, strict=True)
            if not name.startswith("__index_level_")  # the row numbers of pandas
        ]
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        cause = str(error).partition("\n")[0].rstrip(".")
        raise refuse(Place(path), f"this Parquet file cannot be read as a flat table: {cause}.") from None
    return Grid(np.arange(1, table.num_rows + 2), dict(enumerate(columns, 1)))


def _column(header: str, cells: pa.ChunkedArray) -> Column:
    if not (pa.types.is_float64(cells.type) and len(compute.unique(cells[:_SAMPLE])) > _FEW):
        return _as_text(header, cells)
    numbers = np.concatenate([[np.nan], cells.to_numpy()])
    if not (np.abs(numbers[1:]) < 1e18).all():  # a blank or an absurd figure is refused with its place
        return _as_text(header, cells)
    codes = np.ones(len(numbers), dtype=np.int32)
    codes[0] = 0
    plain = Column([header.strip(), A_NUMBER], codes)
    return replace(plain, numbers=numbers, reread=cache(lambda: _as_text(header, cells)))


def _as_text(header: str, cells: pa.ChunkedArray) -> Column:
    if pa.types.is_null(cells.type):  # an empty column, which older pyarrow cannot encode
        cells = cells.cast(pa.string())
    coded = cells.dictionary_encode().unify_dictionaries().combine_chunks()
    known = Column.of([header, *map(_text, coded.dictionary.to_pylist()), *[""] * bool(coded.null_count)])
    codes = np.zeros(len(coded) + 1, dtype=np.int32)
    which = coded.indices.cast(pa.int32()).fill_null(len(coded.dictionary)).to_numpy()
    known.codes[1:].take(which, out=codes[1:], mode="clip")
    return Column(known.texts, codes)


def _text(value: object) -> str:
    if isinstance(value, datetime.date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, float | Decimal):
        return "" if math.isnan(value) else as_cell(float(value))
    return value.decode() if isinstance(value, bytes) else str(value)
