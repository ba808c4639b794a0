"""The data files of one run. Each is read once, and its checksum kept."""

import hashlib
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import pandas as pd

from curvebook.disk import Disk
from curvebook.encoding import decode
from curvebook.errors import Place, refuse
from curvebook.inputs import valet
from curvebook.inputs.delimited import read_delimited
from curvebook.inputs.grid import Grid
from curvebook.inputs.names import Spellings
from curvebook.inputs.parquet import read_parquet
from curvebook.inputs.source import Source
from curvebook.progress import doing

if TYPE_CHECKING:
    from curvebook.inputs.excel import Workbook

T = TypeVar("T")
LARGEST_KEPT = 20_000_000  # bytes
_ZIP, _PARQUET, _OLD_EXCEL = b"PK\x03\x04", b"PAR1", b"\xd0\xcf\x11\xe0"


class Files:
    def __init__(self, disk: Disk, fiscal_years: bool = False) -> None:
        self.disk = disk
        self.fiscal_years = fiscal_years  # whether an origin year may be written like 2024-25
        self.contents: dict[Path, bytes] = {}  # of the files small enough to keep with the results
        self._checksums: dict[Path, Callable[[], str]] = {}
        self.spelt = Spellings()  # of groups and segments
        self._worked_out: dict[Hashable, Any] = {}
        self._about: dict[Hashable, tuple[object, Any]] = {}

    def forget_results(self) -> None:
        self._about.clear()

    def about(self, owner: object, key: Hashable, work: Callable[[], T]) -> T:
        """Once for this very rule or result. Holding it keeps its id unique."""
        if (id(owner), key) not in self._about:
            self._about[id(owner), key] = owner, work()
        result: T = self._about[id(owner), key][1]
        return result

    def by_column(self, table: pd.DataFrame) -> dict[Any, dict[Any, Any]]:
        """By column and row. A draft reads thousands of cells, and pandas is slow to give one."""

        def cells() -> dict[Any, dict[Any, Any]]:
            rows, columns = table.index.tolist(), table.to_numpy(object).T.tolist()
            return {
                name: dict(zip(rows, each, strict=True))
                for name, each in zip(table.columns.tolist(), columns, strict=True)
            }

        return self.about(table, "cells", cells)

    def once(self, key: Hashable, work: Callable[[], T]) -> T:
        """Many rules, at many dates, ask the same of a file."""
        if key not in self._worked_out:
            self._worked_out[key] = work()
        result: T = self._worked_out[key]
        return result

    def content(self, path: Path, named_at: Place) -> bytes:
        content = self.disk.read(path, named_at)
        if len(content) <= LARGEST_KEPT:
            self.contents[path] = content
            self._checksums[path] = cache(lambda: hashlib.sha256(content).hexdigest())
        else:  # it is hashed while it is parsed
            worker = ThreadPoolExecutor(1)
            self._checksums[path] = worker.submit(lambda: hashlib.sha256(content).hexdigest()).result
            worker.shutdown(wait=False)
        return content

    def has_read(self, path: Path) -> bool:
        return path in self._checksums

    def checksum(self, path: Path) -> str:
        return self._checksums[path]()

    @property
    def checksums(self) -> dict[Path, str]:
        return {path: self.checksum(path) for path in self._checksums}

    def grid(self, source: Source) -> Grid:
        return self.once((source.path, source.sheet, source.range), lambda: self._read(source))

    def workbook(self, source: Source) -> "Workbook | None":
        """Opened once, however many tables come from it. None for any other kind of file."""
        with doing(f"reading {source.path.name}"):
            opened = self.once(source.path, lambda: self._open(source))
        return None if isinstance(opened, Grid) else opened

    def _read(self, source: Source) -> Grid:
        if book := self.workbook(source):
            return book.grid(source)
        if source.sheet or source.range:
            message = f"'sheet' and 'range' apply to xlsx workbooks, and {source.path.name} is not one."
            raise refuse(source.named_at, message)
        grid: Grid = self._worked_out[source.path]
        return grid

    def _open(self, source: Source) -> "Workbook | Grid":
        content = self.content(source.path, source.named_at)
        if content.startswith(_ZIP):
            from curvebook.inputs.excel import Workbook  # openpyxl is slow to import

            return Workbook(content, source.path)
        if content.startswith(_PARQUET) and (content.endswith(_PARQUET) or source.path.suffix == ".parquet"):
            return read_parquet(content, source.path)
        if content.startswith(_OLD_EXCEL):
            raise refuse(Place(source.path), "this is an .xls or protected workbook. Save it as plain .xlsx.")
        if content[:100].lstrip().startswith(b"{") or source.path.suffix.lower() == ".json":
            return valet.read_json(decode(content, source.path), source.path)
        return read_delimited(content, source.path)
