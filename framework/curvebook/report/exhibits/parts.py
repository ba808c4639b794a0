"""What a table is made of."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

_NIL = 1e-7


@dataclass(frozen=True)
class Figure:
    value: float
    source: tuple[str, Hashable, str] | None = None  # its result table, row and column
    style: str = "amount"

    def __bool__(self) -> bool:
        return bool(abs(self.value) > _NIL)

    def __mul__(self, factor: float) -> "Figure":
        return replace(self, value=self.value * factor)

    def __neg__(self) -> "Figure":
        return self * -1

    def __add__(self, other: "Figure") -> "Figure":
        """A sum of several figures is no longer one of the results."""
        source = None if self and other else other.source if other else self.source
        return Figure(self.value + other.value, source, self.style)

    def __sub__(self, other: "Figure") -> "Figure":
        return self + -other


NIL = Figure(0.0)
Cell = Figure | str


class Row(NamedTuple):
    label: str
    cells: Sequence[Cell] = ()
    kind: Literal["line", "kept", "total", "heading"] = "line"  # a plain line is dropped if it is empty

    @property
    def is_empty(self) -> bool:
        return self.kind == "line" and not any(self.cells)


def summed(label: str, rows: Sequence[Row]) -> Row:
    """Of their amounts."""
    columns = zip(*(row.cells for row in rows if row.cells), strict=True)
    amounts = (
        [each for each in column if isinstance(each, Figure) and each.style == "amount"] for column in columns
    )
    return Row(label, [sum(each, NIL) if each else "" for each in amounts], "total")


@dataclass
class Exhibit:
    caption: str
    headings: Sequence[str]  # of the labels, and of each cell
    rows: list[Row] = field(default_factory=list)
    kept: Sequence[str] = ()  # the headings of columns that stay when they are nil
