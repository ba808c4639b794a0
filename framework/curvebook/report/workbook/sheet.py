"""A sheet of audit.xlsx: first its cells, and then the file, which a second process can write."""

import datetime
import io
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from curvebook.report.workbook.cells import Figure, Formula

LONGEST_FORMULA = 8192  # characters, in Excel
_letters = cache(xl_col_to_name)
_NUMBER_FORMATS = {"rate": "0.0000%", "amount": "#,##0.00", "factor": "0.000000", "term": "0.####"}
_LOOKS = {"input": {"font_color": "#0000FF"}, "fixed": {"bg_color": "#FFF2CC"}, "formula": {}}


class Sheet:
    """Blue figures are inputs, black ones formulas, and shaded ones values that Excel cannot work out."""

    def __init__(self, book: list["Sheet"], name: str, title: str, headings: Sequence[str] = ()) -> None:
        book.append(self)
        self.name, self.title, self._prefix = name, title, f"'{name}'!"
        self.next_row, self.columns = 3, {heading: at for at, heading in enumerate(dict.fromkeys(headings))}
        self.widths: list[int] = []  # of the first columns
        self.labels: dict[int, tuple[str, ...]] = {}  # by row
        self.figures: list[tuple[int, int, str, str, str, float]] = []

    def new_row(self, *labels: str) -> int:
        self.labels[self.next_row] = labels
        self.next_row += 1
        return self.next_row - 1

    def put(
        self, row: int, heading: str, figure: Figure, kind: str = "amount", fixed: bool = False
    ) -> Formula:
        """Returns a reference to the cell."""
        column = self.columns.setdefault(heading, len(self.columns))
        if not isinstance(figure, Formula):
            role, text, value = "fixed" if fixed else "input", "", float(figure)
        elif len(figure.text) >= LONGEST_FORMULA:  # or Excel refuses the file
            role, text, value = "fixed", "", figure.value
        else:
            role, text, value = "formula", figure.text.replace(self._prefix, ""), figure.value
        self.figures.append((row, column, kind, role, text, value))
        return Formula(f"{self._prefix}{_letters(column)}{row + 1}", value)


def write_sheets(sheets: list[Sheet], day: datetime.date, path: Path) -> None:
    content = io.BytesIO()  # XlsxWriter would disguise a full disk as an error of its own
    book = xlsxwriter.Workbook(content, {"in_memory": True})
    book.set_properties({"created": datetime.datetime.combine(day, datetime.time())})
    title = book.add_format({"bold": True, "font_size": 12})
    head = book.add_format({"bold": True, "bg_color": "#E8ECF2", "text_wrap": True, "valign": "top"})
    style = cache(lambda kind, role: book.add_format({"num_format": _NUMBER_FORMATS[kind], **_LOOKS[role]}))
    for sheet in sheets:
        page = book.add_worksheet(sheet.name)
        page.set_column(0, 60, 15)
        for column, width in enumerate(sheet.widths):
            page.set_column(column, column, width)
        page.freeze_panes(3, 0)
        page.write_string(0, 0, sheet.title, title)
        for heading, column in sheet.columns.items():
            page.write_string(2, column, heading, head)
        for row, labels in sheet.labels.items():
            for column, label in enumerate(labels):
                page.write_string(row, column, str(label))
        for row, column, kind, role, text, value in sheet.figures:
            if text:
                page.write_formula(row, column, f"={text}", style(kind, role), value)
            else:
                page.write_number(row, column, value, style(kind, role))
    book.close()
    path.write_bytes(content.getvalue())
