"""The stored close: Parquet tables under a JSON index, each with its checksum."""

import datetime
import hashlib
import json
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
from pyarrow import parquet

from curvebook.engine.store import close_tables, migrations
from curvebook.engine.store.folder import PRODUCT, checksums
from curvebook.errors import InputError, some
from curvebook.ifrs17.development import Recorded
from curvebook.ifrs17.stored import StoredClose, StoredPortfolio
from curvebook.inputs.files import Files
from curvebook.rules.core.valuation import Valuation
from curvebook.ruleset.nodes import Node

FOLDER, INDEX, FORMAT = "close", "index.json", 2
_YEAR_TO_DATE, _EARLIER, _DEVELOPMENT = (
    "year_to_date.parquet",
    "earlier_closes.parquet",
    "development.parquet",
)


def write_close(close: StoredClose, results: Path) -> None:
    folder = results / FOLDER
    folder.mkdir()
    for name, portfolio in close.portfolios.items():
        for part, table in close_tables.to_tables(portfolio).items():
            _write_table(table, folder / f"portfolios.{name}.{part}.parquet")
    if close.year_to_date is not None:
        _write_table(close.year_to_date.reset_index(), folder / _YEAR_TO_DATE)
    if close.earlier:
        earlier = pd.concat({str(day): each for day, each in close.earlier.items()}, names=["date"])
        _write_table(earlier.reset_index(), folder / _EARLIER)
    if close.development:
        _write_table(pd.DataFrame(close.development), folder / _DEVELOPMENT)
    index = {
        "product": PRODUCT,
        "format": FORMAT,
        "entity": close.entity,
        "date": close.date.isoformat(),
        "year_start": close.year_start.isoformat(),
        "currency": close.currency,
        "exchange_rates": close.exchange_rates,
        "opened_from": close.opened_from,
        "reorganized": close.reorganized,
        "portfolios": {name: portfolio.basis for name, portfolio in close.portfolios.items()},
        "files": checksums(folder),
    }
    text = json.dumps({**index, "checksum": _checksum(index)}, indent=1)
    (folder / INDEX).write_text(text + "\n", encoding="utf-8", newline="\n")


def _write_table(table: pd.DataFrame, path: Path) -> None:
    """Amounts seldom repeat or compress, and trying takes most of the time."""
    columns = {str(name): pa.array(column.array) for name, column in table.items()}
    repeating = [name for name in columns if name != "amount"]
    with path.open("wb") as file:
        parquet.write_table(
            pa.table(columns),
            file,
            use_dictionary=repeating,
            compression={name: "snappy" if name in repeating else "none" for name in columns},
            write_statistics=False,
        )


def _checksum(index: dict[str, Any]) -> str:
    """Of the content, so that git changing the line endings is no edit."""
    return hashlib.sha256(json.dumps(index, sort_keys=True).encode()).hexdigest()


def read_close(valuation: Valuation, files: Files) -> StoredClose:
    assert valuation.opening is not None
    written = valuation.written("opening")
    folder = (
        valuation.opening if files.disk.is_file(valuation.opening / INDEX) else valuation.opening / FOLDER
    )
    index = _read_index(folder, written, files)

    def table(name: str) -> pd.DataFrame | None:
        if name not in index["files"]:
            return None
        path = folder / name
        content = files.content(path, written.place) if files.disk.is_file(path) else None
        if content is None or files.checksum(path) != index["files"][name]:
            raise _damaged(written, f"{name} is missing or has changed")
        # pandas' own reader takes several times as long over each small table.
        rows: pd.DataFrame = (
            parquet.ParquetFile(pa.BufferReader(content)).read(use_threads=False).to_pandas(use_threads=False)
        )
        return rows

    def portfolio(name: str) -> StoredPortfolio:
        basis = index["portfolios"][name]
        stored = close_tables.from_tables(lambda part: table(f"portfolios.{name}.{part}.parquet"), basis, day)
        return migrations.from_format_1(stored) if index["format"] == 1 else stored

    day = datetime.date.fromisoformat(index["date"])
    _check_date(day, valuation)
    year_to_date, earlier, record = map(table, (_YEAR_TO_DATE, _EARLIER, _DEVELOPMENT))
    if year_to_date is not None and index["format"] == 1:
        year_to_date = migrations.totals_from_format_1(year_to_date.set_index("portfolio")).reset_index()
    return StoredClose(
        index["entity"],
        day,
        datetime.date.fromisoformat(index["year_start"]),
        index["currency"],
        index["exchange_rates"],
        {name: portfolio(name) for name in index["portfolios"]},
        None if year_to_date is None else year_to_date.set_index("portfolio"),
        checksum=_checksum(index),
        earlier={
            datetime.date.fromisoformat(str(day)): rows.drop(columns="date").set_index("portfolio")
            for day, rows in (() if earlier is None else earlier.groupby("date"))
        },
        development=[] if record is None else list(map(Recorded._make, record.itertuples(index=False))),
        reorganized=index.get("reorganized", []),
    )


def _read_index(folder: Path, written: Node, files: Files) -> dict[str, Any]:
    if not files.disk.is_file(folder / INDEX):
        raise written.error(
            f"is '{written}', which holds no stored close. Name the results "
            "folder of an earlier run with portfolios."
        )
    try:
        index = dict(json.loads(files.content(folder / INDEX, written.place)))
        newer, stated = index["format"] > FORMAT, index.pop("checksum", None)
    except (ValueError, TypeError, KeyError):
        raise _damaged(written, f"{INDEX} cannot be read") from None
    if newer:
        raise written.error(
            f"is a close of format {index['format']}, and this version reads "
            f"up to {FORMAT}. Upgrade Curvebook."
        )
    if stated != _checksum(index):
        raise _damaged(written, f"{INDEX} has changed")
    return index


def _damaged(written: Node, cause: str) -> InputError:
    return written.error(f"is a damaged or edited close: {cause}. Restore it, or run that period again.")


def _check_date(day: datetime.date, valuation: Valuation) -> None:
    written = valuation.written("opening")
    if day >= valuation.date:
        raise written.error(
            f"is the close of {day}, which is not before the valuation date, {valuation.date}."
        )
    if valuation.opening_date not in (None, day):
        raise written.error(f"is the close of {day}, but opening_date is {valuation.opening_date}.")
    if valuation.opening_date is None and (valuation.date - day).days > 366:
        raise written.error(
            f"is the close of {day}, more than a year before {valuation.date}. "
            f"Name the latest close, or confirm this one with 'opening_date: {day}'."
        )


def check_fit(close: StoredClose, valuation: Valuation, portfolios: list[str]) -> None:
    written = valuation.written("opening")
    if close.currency != valuation.currency:
        raise written.error(f"is a close reported in {close.currency}, not {valuation.currency}.")
    lost = [name for name, each in close.portfolios.items() if name not in portfolios and each.has_balance]
    if lost:
        raise written.error(
            f"has a balance for portfolio {some(lost)}, which this ruleset lacks. "
            "Keep it until it has run off, or say where it went under books.reorganized."
        )
