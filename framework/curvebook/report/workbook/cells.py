"""Formulas that carry their own values, so the workbook reads rightly before Excel recalculates it."""

import math
import operator
from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass

_OPERATORS: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "+": (1, operator.add),
    "-": (1, operator.sub),
    "*": (2, operator.mul),
    "/": (2, operator.truediv),
    "^": (3, operator.pow),
}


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
