"""results.xlsx: the main tables with titles and formats, for reading in Excel."""

import datetime
import io
import itertools
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from curvebook.engine.run import Run
from curvebook.report.labels import label
from curvebook.report.results_sheets import sheets
from curvebook.report.wording import Wording

MOST_ROWS, _SAMPLE = 2000, 100  # of one sheet, and of a longer table; the CSV files have them all
_HEADER_ROW = 3
_RATES = ["spot", "forward", "single_equivalent_rate", "loss_ratio", "break_even_loss_ratio"]
_RATES += ["confidence_level", "benefit", "claims_by", "rates_by"]
_FORMATS = dict.fromkeys(_RATES, "0.000%") | {
    "discount_factor": "0.000000",
    **dict.fromkeys(["duration", "modified_duration", "effective_duration"], "0.00"),
    **dict.fromkeys(["macaulay", "modified", "effective"], "0.00"),
    "term": "General",
}
_FORMATS |= dict.fromkeys(["entry", "rows_read", "rows_used", "rows_left_out"], "#,##0")
_CODED = (
    "line",
    "step",
    "span",
    "basis",
    "part",
    "contracts",
    "outcome",
    "account",
    "movement",
)  # columns whose cells have labels too
_RULES = {"portfolio": "portfolios", "curve": "curves", "scenario": "scenarios"}


class ResultsBook:
    def __init__(self, run: Run, content: io.BytesIO) -> None:
        self.run, self.words = run, Wording(run, run.book.report.language)
        self.book = xlsxwriter.Workbook(content, {"in_memory": True})
        self.book.set_properties(
            {"created": datetime.datetime.combine(run.book.valuation.date, datetime.time())}
        )
        self.style = cache(lambda **options: self.book.add_format(options))
        totals = run.tables.get("statements.totals")
        is_small = totals is None or totals["closing_liability"].abs().max() < 10_000
        self.amounts = "#,##0.00;(#,##0.00);–" if is_small else "#,##0;(#,##0);–"

    def label(self, key: str) -> str:
        return label(key, self.words.language)

    def page(self, key: str) -> Any:
        valuation, options = self.run.book.valuation, self.run.book.report
        page = self.book.add_worksheet(self.label(f"sheet_{key}"))
        opening = self.run.opened.date if self.run.opened else valuation.opening_date
        dates = f"{opening} – {valuation.date}" if opening else str(valuation.date)
        scenario = self.run.scenario and f"{self.label('scenario')} {self.run.scenario}"
        unit = f"{valuation.currency}, {self.label(options.data_in)}"
        page.write_string(0, 0, self.label(f"title_{key}"), self.style(bold=True, font_size=14))
        page.write_string(
            1, 0, " | ".join(filter(None, [valuation.entity, dates, unit, scenario])), self.style(italic=True)
        )
        page.hide_gridlines(2)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        return page

    def table(self, key: str, table: pd.DataFrame) -> None:
        page, shown = self.page(key), table.head(_SAMPLE) if len(table) > MOST_ROWS else table
        cells_of = dict(zip(shown.columns.tolist(), shown.to_numpy(object).T, strict=True))
        is_text = [not pd.api.types.is_numeric_dtype(each) or not len(shown) for each in shown.dtypes]
        texts = list(itertools.compress(cells_of, is_text))
        cells_of = {
            name: cells for name, cells in cells_of.items() if not (len(cells) and pd.isna(cells).all())
        }
        is_total = [
            any(_is_total(name, cells[row]) for name, cells in cells_of.items() if name in texts)
            for row in range(len(shown))
        ]
        for at, (name, column) in enumerate(cells_of.items()):
            cells = [self._text(key, str(name), cell) if name in texts else cell for cell in column]
            width = max(map(len, cells), default=0) + 2 if name in texts else 15
            page.set_column(at, at, min(max(width, 12), 100))
            heading = self.style(
                bold=True,
                bottom=1,
                text_wrap=True,
                bg_color="#E8EDF3",
                align="left" if name in texts else "right",
            )
            page.write_string(_HEADER_ROW, at, self.label(f"{key}.{name}"), heading)
            for row, (cell, bold) in enumerate(zip(cells, is_total, strict=True), _HEADER_ROW + 1):
                if name in texts:
                    page.write_string(
                        row, at, cell, self.style(bold=bold, text_wrap=name == "message", valign="top")
                    )
                elif pd.notna(cell):
                    page.write_number(
                        row, at, cell, self.style(bold=bold, num_format=_FORMATS.get(str(name), self.amounts))
                    )
        if len(table) > MOST_ROWS or not len(table):
            note = self.label("more_rows" if len(table) else "no_findings")
            page.write_string(_HEADER_ROW + len(shown) + 1, 0, note, self.style(italic=True))
        page.write_url(
            2, 0, f"internal:'{self.label('sheet_contents')}'!A1", string=self.label("sheet_contents")
        )
        page.set_row(_HEADER_ROW, 45)
        page.freeze_panes(
            _HEADER_ROW + 1, next((at for at, name in enumerate(cells_of) if name not in texts), 0)
        )
        page.repeat_rows(_HEADER_ROW)

    def _text(self, sheet: str, column: str, cell: Any) -> str:
        text = "" if pd.isna(cell) else str(cell)
        if column in _RULES and f"{_RULES[column]}.{text}" in self.run.book.rules:
            return self.words.in_titles(f"{_RULES[column]}.{text}")
        return (
            self.label(f"{column if column == 'account' else sheet}.{text.removeprefix('lrc_')}")
            if column in _CODED or text.partition("_")[0] == "total"
            else text
        )


def _is_total(column: str, cell: Any) -> bool:
    return cell in ("total", "opening", "closing") or (column == "line" and str(cell).startswith("total_"))


def write_results_book(run: Run, path: Path) -> None:
    content = io.BytesIO()  # XlsxWriter would disguise a full disk as an error of its own
    book = ResultsBook(run, content)
    contents = book.page("contents")
    contents.set_column(0, 0, 30)
    contents.set_column(1, 1, 80)
    for row, (key, table) in enumerate(sheets(run, book.words), _HEADER_ROW):
        book.table(key, table)
        name = book.label(f"sheet_{key}")
        contents.write_url(row, 0, f"internal:'{name}'!A1", string=name)
        contents.write_string(row, 1, book.label(f"title_{key}"))
    contents.write_string(row + 2, 0, book.label("signs"), book.style(italic=True))
    book.book.close()
    path.write_bytes(content.getvalue())
