"""An xlsx workbook. openpyxl reads its names, texts and styles, and `sheet_xml` its cells."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE, is_date_format
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.cell import range_boundaries
from openpyxl.utils.datetime import from_excel

from curvebook import limits
from curvebook.errors import InputError, Place, refuse, some, suggest
from curvebook.inputs.grid import Grid
from curvebook.inputs.names import by_name
from curvebook.inputs.numbers import as_cell
from curvebook.inputs.sheet_xml import read_cells
from curvebook.inputs.source import Source
from curvebook.progress import doing


class Workbook:
    def __init__(self, content: bytes, path: Path) -> None:
        self.path = path
        self._shows_scaled = False
        self.sheet, self._format = cache(self._sheet), cache(self._format_of)
        with self._reading():
            self._reader: Any = ExcelReader(io.BytesIO(content), read_only=True, keep_links=False)
            archive = self._reader.archive  # which reads no more than the sizes that it states
            if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
                most = limits.WORKBOOK_BYTES / 1e9
                raise refuse(
                    Place(path), f"this workbook unpacks to over {most:g} GB. Save the sheet as CSV."
                )
            self._reader.read_manifest()
            self._reader.read_strings()
            self._reader.read_workbook()
            apply_stylesheet(archive, self._reader.wb)
            parser = self._reader.parser
            sheets = [(sheet, part) for sheet, part in parser.find_sheets() if "chartsheet" not in part.Type]
            self.parts: dict[str, str] = {sheet.name: part.target for sheet, part in sheets}
            self.hidden = {sheet.name for sheet, _ in sheets if sheet.state != "visible"}
            # A program that cannot calculate asks Excel to, on opening.
            asks = re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(parser.workbook_part_name))
            self._awaits_calculation = bool(asks)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
                yield
        except (InputError, MemoryError):
            raise
        except Exception as error:  # a damaged workbook fails in zip, XML and openpyxl in many ways
            raise refuse(Place(self.path), f"cannot read this workbook ({error}). Save it again.") from None

    def grid(self, source: Source) -> Grid:
        bounds = _bounds(source.range, source.named_at) if source.range else None
        whole = self.sheet(self._sheet_name(source))
        return _within(whole, *bounds) if bounds else whole

    def _sheet_name(self, source: Source) -> str:
        if source.sheet is not None:
            if found := by_name({name: name for name in self.parts}, source.sheet):
                return found
            fix = suggest(source.sheet, self.parts)
            raise refuse(source.named_at, f"{self.path.name} has no sheet '{source.sheet}'. {fix}")
        for hidden in (False, True):
            used = [
                name for name in self.parts if (name in self.hidden) == hidden and self.sheet(name).columns
            ]
            if len(used) > 1:
                message = (
                    f"{self.path.name} has several sheets ({some(used)}). Name one with the key 'sheet'."
                )
                raise refuse(source.named_at, message)
            if used:
                return used[0]
        raise refuse(Place(self.path), "the file holds no table. Its sheets are empty.")

    def _sheet(self, name: str) -> Grid:
        self._format.cache_clear()
        self._shows_scaled = False
        with (
            doing(f"reading {self.path.name}"),
            self._reading(),
            self._reader.archive.open(self.parts[name]) as xml,
        ):
            grid = read_cells(xml, self._text, self.path)
        uncalculated = grid.uncalculated if self._awaits_calculation else ()
        return replace(grid, sheet=name, uncalculated=uncalculated, is_shown_scaled=self._shows_scaled)

    def _format_of(self, style: str) -> str:
        """date, percent or number."""
        book = self._reader.wb
        number = book._cell_styles[int(style)].numFmtId
        own = number - BUILTIN_FORMATS_MAX_SIZE
        form = BUILTIN_FORMATS.get(number, "") if own < 0 else book._number_formats[own]
        # A quoted % is only a label; an unquoted one shows the number × 100.
        is_percent = "%" in re.sub(r'"[^"]*"|[\\_*].', "", form)
        self._shows_scaled |= bool(re.search(r"[0#],+(?![0#,])", form))
        return "date" if is_date_format(form) else "percent" if is_percent else "number"

    def _text(self, kind: str, style: str, value: str) -> str:
        """Error cells stay errors; they never become blanks."""
        if kind == "s":
            return str(self._reader.shared_strings[int(value)])
        if kind != "n":
            return {"b": str(value == "1"), "d": value[:10]}.get(kind, value)
        form = self._format(style)
        if form == "date":
            is_day = 1 <= float(value) < 2_958_466
            return f"{from_excel(float(value), self._reader.wb.epoch):%Y-%m-%d}" if is_day else "#VALUE!"
        if form == "number" and value.isdecimal():
            return value
        return as_cell(float(value), form == "percent")


def _bounds(cells: str, named_at: Place) -> tuple[int, int, int, int]:
    if not re.fullmatch(r"\$?[A-Z]{1,3}\$?[1-9]\d*:\$?[A-Z]{1,3}\$?[1-9]\d*", cells.upper()):
        raise refuse(named_at, f"the range '{cells}' must be written like B4:F34.")
    left, top, right, bottom = (bound or 1 for bound in range_boundaries(cells.upper()))
    if right < left or bottom < top:
        raise refuse(named_at, f"the range '{cells}' must run from top left to bottom right.")
    return left, top, right, bottom


def _within(sheet: Grid, left: int, top: int, right: int, bottom: int) -> Grid:
    """With the cells that touch the range, and the titles over it."""
    rows = np.flatnonzero((sheet.lines >= top) & (sheet.lines <= bottom))
    inside = {at: column for at, column in sheet.columns.items() if left <= at <= right}
    edge = [
        (line, at) for line in (*range(max(top - 4, 1), top), *range(bottom + 1, bottom + 4)) for at in inside
    ]
    edge += [(line, right + 1) for line in sheet.lines[rows[:200]].tolist()]
    outside = [(line, at, sheet.cell(line, at)) for line, at in edge]
    return replace(
        sheet,
        lines=sheet.lines[rows],
        columns={at: column.taken(rows) for at, column in inside.items()},
        outside=tuple(cell for cell in outside if cell[2]),
    )
