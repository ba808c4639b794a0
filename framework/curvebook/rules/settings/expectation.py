"""An `expect:` entry: figures that a result table must show."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from pydantic import ConfigDict

from curvebook.errors import Problem, Problems
from curvebook.rules.core.base import Noted
from curvebook.rules.core.fields import Words
from curvebook.ruleset.model import plain
from curvebook.ruleset.nodes import Node
from curvebook.ruleset.scalars import in_decimal, read_figure


@dataclass(frozen=True)
class Printed:
    """A figure with the precision it was written to."""

    number: Decimal
    unit: str

    @classmethod
    def read(cls, node: Node) -> "Printed":
        return cls(*read_figure(node, "a figure such as 5.15% or 466.84"))

    @property
    def value(self) -> float:
        return in_decimal(self.number, self.unit)

    @property
    def last_digit(self) -> "Printed":
        return Printed(Decimal(1).scaleb(int(self.number.as_tuple().exponent)), self.unit)

    def __str__(self) -> str:
        return f"{self.number:f}{self.unit}"


class Expectation(Noted):
    """Every other key is a column of the table, with its expected figure."""

    model_config = ConfigDict(extra="allow")

    of: Words
    """The table, such as curves.illiquid."""
    at: dict[Words, Words] | None = None
    """The row, such as {term: 70}, unless the table has only one."""
    within: Annotated[Printed, plain(Printed.read)] | None = None
    """The tolerance. Without it, one unit of the figure's last digit."""

    def figures(self) -> dict[str, Printed]:
        return {column: Printed.read(node) for column, node in (self.model_extra or {}).items()}

    def conflicts(self) -> Iterator[Problem]:
        if not self.model_extra:
            yield self.written().problem("names no column to compare. Add one, such as 'spot: 5.15%'.")
        problems = Problems()
        with problems.gathering():
            rates = any(figure.unit for figure in self.figures().values())
            if self.within and self.within.number < 0:
                yield self.written("within").problem("must not be negative.")
            elif self.within and self.within.number and rates and not self.within.unit:
                yield self.written("within").problem("is a tolerance on a rate, so it needs % or bp.")
        yield from problems
