"""Formulas that carry their own values, so the workbook reads rightly before Excel recalculates it."""

import math
import operator
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from xlsxwriter.utility import xl_col_to_name

_OPERATORS: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "+": (1, operator.add),
    "-": (1, operator.sub),
    "*": (2, operator.mul),
    "/": (2, operator.truediv),
    "^": (3, operator.pow),
}
LONGEST_FORMULA = 8192  # characters, in Excel
_letters = cache(xl_col_to_name)
_NUMBER_FORMATS = {"rate": "0.0000%", "amount": "#,##0.00", "factor": "0.000000", "term": "0.####"}


@dataclass(slots=True)
class Formula:
    text: str
    value: float
    binding: int = 4  # how tightly it holds together

    def _with(self, sign: str, other: "Figure") -> "Formula":
        binding, calculate = _OPERATORS[sign]
        right = formula(other)
        left_text = self.text if self.binding >= binding + (sign == "^") else f"({self.text})"
        right_text = right.text if right.binding > binding else f"({right.text})"
        return Formula(f"{left_text}{sign}{right_text}", calculate(self.value, right.value), binding)

    def __add__(self, other: "Figure") -> "Formula":
        return self._with("+", other)

    def __sub__(self, other: "Figure") -> "Formula":
        return self._with("-", other)

    def __mul__(self, other: "Figure") -> "Formula":
        return self._with("*", other)

    def __truediv__(self, other: "Figure") -> "Formula":
        return self._with("/", other)

    def __pow__(self, other: "Figure") -> "Formula":
        return self._with("^", other)


Figure = Formula | float
ONE, NIL = Formula("1", 1.0), Formula("0", 0.0)


def formula(figure: Figure) -> Formula:
    if isinstance(figure, Formula):
        return figure
    return Formula(repr(float(figure)).removesuffix(".0"), float(figure), 4 if figure >= 0 else 0)


def as_cell(figure: Formula) -> Figure:
    """A formula that refers to no cell is a value, and is shaded as one."""
    return figure if "!" in figure.text else figure.value


def greater(one: Formula, other: Formula = NIL) -> Formula:
    return Formula(f"MAX({one.text},{other.text})", max(one.value, other.value))


def lesser(one: Formula, other: Formula) -> Formula:
    return Formula(f"MIN({one.text},{other.text})", min(one.value, other.value))


def exp(power: Formula) -> Formula:
    return Formula(f"EXP({power.text})", math.exp(power.value))


def span(cells: Sequence[Formula]) -> str:
    """Of consecutive cells in one column."""
    return f"{cells[0].text}:{cells[-1].text.rpartition('!')[2]}"


def total(cells: Sequence[Formula]) -> Formula:
    return Formula(f"SUM({span(cells)})", sum(cell.value for cell in cells)) if cells else NIL


def interpolated(term: Formula, terms: Sequence[Formula], values: Sequence[Formula]) -> Formula:
    """Linear between the terms and flat outside them. Only the two points around the term are used."""
    after = bisect_left(terms, term.value - 1e-12, key=lambda each: each.value)
    if after in (0, len(terms)) or abs(terms[after].value - term.value) < 1e-12:
        return values[min(after, len(terms) - 1)]
    low, high = after - 1, after
    return values[low] + (values[high] - values[low]) * (term - terms[low]) / (terms[high] - terms[low])


class Sheet:
    """Blue figures are inputs, black ones formulas, and shaded ones values that Excel cannot work out."""

    def __init__(self, book: Any, name: str, title: str, headings: Sequence[str] = ()) -> None:
        self.book, self.name, self.page = book, name, book.add_worksheet(name)
        self._styles: dict[tuple[str, str], Any] = {}
        self._head = book.add_format(
            {"bold": True, "bg_color": "#E8ECF2", "text_wrap": True, "valign": "top"}
        )
        self.page.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 12}))
        self.page.set_column(0, 60, 15)
        self.page.freeze_panes(3, 0)
        self.next_row, self.columns = 3, dict[str, int]()
        for heading in headings:
            self.column(heading)

    def column(self, heading: str) -> int:
        if heading not in self.columns:
            self.columns[heading] = len(self.columns)
            self.page.write_string(2, self.columns[heading], heading, self._head)
        return self.columns[heading]

    def new_row(self, *labels: str) -> int:
        self.next_row += 1
        for column, label in enumerate(labels):
            self.page.write_string(self.next_row - 1, column, str(label))
        return self.next_row - 1

    def put(
        self, row: int, heading: str, figure: Figure, kind: str = "amount", fixed: bool = False
    ) -> Formula:
        """Returns a reference to the cell."""
        column = self.column(heading)
        if isinstance(figure, Formula) and len(figure.text) >= LONGEST_FORMULA:  # or Excel refuses the file
            figure, fixed = figure.value, True
        role = "formula" if isinstance(figure, Formula) else "fixed" if fixed else "input"
        if (kind, role) not in self._styles:
            look = {"input": {"font_color": "#0000FF"}, "fixed": {"bg_color": "#FFF2CC"}, "formula": {}}[role]
            self._styles[kind, role] = self.book.add_format({"num_format": _NUMBER_FORMATS[kind], **look})
        if isinstance(figure, Formula):
            text = figure.text.replace(f"'{self.name}'!", "")
            self.page.write_formula(row, column, f"={text}", self._styles[kind, role], figure.value)
        else:
            self.page.write_number(row, column, figure, self._styles[kind, role])
        value = figure.value if isinstance(figure, Formula) else float(figure)
        return Formula(f"'{self.name}'!{_letters(column)}{row + 1}", value)
