"""The `risk_adjustment` key of a ruleset, and its correlation between lines."""

import datetime
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Annotated, Literal

import numpy as np

from curvebook.actuarial.arrays import NIL, Floats
from curvebook.actuarial.outcomes import Distribution, inconsistent
from curvebook.errors import Place, Problem, refuse, some
from curvebook.inputs.names import name_key
from curvebook.inputs.table import Table, read_all
from curvebook.rules.core.base import Inputs, Noted
from curvebook.rules.core.data_file import DataFile
from curvebook.rules.core.fields import Unit, Words
from curvebook.rules.liabilities.risk_adjustment.base import Level
from curvebook.ruleset.model import Model
from curvebook.ruleset.nodes import Node
from curvebook.ruleset.scalars import read_ratio
from curvebook.ruleset.values import Value, figure

Named = tuple[str, str]  # a portfolio, and one of its lines or ""
Entry = tuple[str, str, float, Place]


def _read_correlation(node: Node) -> float:
    if abs(value := read_ratio(node)) > 1:
        raise node.error(f"is {node}; a correlation is from -100% to 100%.")
    return value


Coefficient = Annotated[Value[float], figure(_read_correlation)]


class Matrix(DataFile):
    unit: Unit | None = None
    """How a cell without % writes 25%: decimal (0.25, unless stated) or percent (25)."""

    def entries(self, day: datetime.date, at: Inputs) -> Iterator[Entry]:
        """One of its triangles may be blank."""
        table = Table.open(self.source_at(at, day), at.files, [])
        first = next(column for column in table.grid.columns if any(table.texts(column)))
        columns, rows = [each for each in table.headers if each != first], table.labels(first)
        if (reading := table.reading(f"correlations at {day}", columns)) not in at.readings:
            at.readings.append(reading)
        given = [~table.is_missing(column) for column in columns]
        parts = [table.only(each) for each in given]
        values = read_all(
            *(
                partial(part.rates, each, self.unit or "decimal")
                for part, each in zip(parts, columns, strict=True)
            )
        )
        for column, part, chosen, figures in zip(columns, parts, given, values, strict=True):
            part.refuse_rows(
                np.abs(figures) > 1, column, lambda text: f"holds {text}; a correlation is from -1 to 1."
            )
            for row, value, place in zip(rows[chosen], figures, part.places(column), strict=True):
                yield row, table.headers[column], value, place


class Correlation(Noted):
    """Between lines or portfolios, by name. Lines that go by their portfolio's name move together."""

    shorthand = "otherwise"

    pairs: dict[Words, dict[Words, Coefficient]] | None = None
    """Such as {Auto: {Home: 50%, Farm: 25%}}."""
    matrix: Matrix | None = None
    """A file with the names across its first row and down its first column."""
    otherwise: Coefficient | None = None
    """For any pair that is not given."""

    def conflicts(self) -> Iterator[Problem]:
        if not self.given("pairs", "matrix", "otherwise"):
            yield self.written().problem("needs 'pairs', 'matrix' or 'otherwise'.")

    def between(self, units: Sequence[Named], day: datetime.date, at: Inputs) -> Floats:
        entries = self._entries(day, at)
        named = {name_key(name): str(name) for entry in entries for name in entry[:2]}
        labels = [self._label(unit, named, at) for unit in units]
        names = list(dict.fromkeys([*named.values(), *labels]))
        matrix, position = (
            np.full((len(names), len(names)), np.nan),
            {name_key(each): i for i, each in enumerate(names)},
        )
        np.fill_diagonal(matrix, 1)
        for one, other, value, place in entries:
            i, j = position[name_key(one)], position[name_key(other)]
            if abs(matrix[i, j] - value) > NIL:
                known = "a line with itself has 1" if i == j else f"{other} with {one} is {matrix[i, j]:g}"
                raise refuse(place, f"the correlation of {one} with {other} is {value:g}, but {known}.")
            matrix[i, j] = matrix[j, i] = value
        if self.otherwise:
            matrix[np.isnan(matrix)] = at(self.otherwise, day)
        used = [position[name_key(label)] for label in labels]
        self._check(matrix, names, used)
        return matrix[np.ix_(used, used)]

    def _entries(self, day: datetime.date, at: Inputs) -> list[Entry]:
        typed = (
            (one, other, at(value, day), value.written.place)
            for one, row in (self.pairs or {}).items()
            for other, value in row.items()
        )
        return [*typed, *(self.matrix.entries(day, at) if self.matrix else ())]

    def _label(self, unit: Named, named: dict[str, str], at: Inputs) -> str:
        portfolio, line = unit
        names = filter(None, [line, portfolio, at.rules[f"portfolios.{portfolio}"].title])
        return next((named[name_key(name)] for name in names if name_key(name) in named), line or portfolio)

    def find_unknown(self, lines: list[str], at: Inputs) -> None:
        """With `otherwise`, a misspelt name would lose its correlations in silence."""
        rules = {
            name.partition(".")[2]: rule for name, rule in at.rules.items() if name.startswith("portfolios.")
        }
        known = set(map(name_key, [*lines, *rules, *(rule.title or "" for rule in rules.values())]))
        named = dict.fromkeys(name for entry in self._entries(at.date, at) for name in entry[:2])
        if self.otherwise and (unknown := [name for name in named if name_key(name) not in known]):
            at.find("correlation_unknown", names=unknown)

    def _check(self, matrix: Floats, names: list[str], used: list[int]) -> None:
        rows = sorted(set(used)) if np.isnan(matrix).any() else list(range(len(names)))
        own = matrix[np.ix_(rows, rows)]
        if pairs := [
            f"{names[rows[i]]} with {names[rows[j]]}" for i, j in np.argwhere(np.triu(np.isnan(own)))
        ]:
            raise self.written().error(f"has no correlation of {some(pairs)}. Add it, or give 'otherwise'.")
        if wrong := inconsistent(own):
            entries = (
                f"{names[rows[i]]} with {names[rows[j]]}, {own[i, j]:g}"
                for i in wrong
                for j in wrong
                if i < j
            )
            raise self.written().error(
                f"is not positive semi-definite, as these cannot all hold: {'; '.join(list(entries)[:10])}."
            )


class StatedLevels(Model):
    gross: Level | None = None
    net: Level | None = None


class EntityRisk(Noted):
    correlation: Correlation | None = None
    """One figure, or a mapping. Without it, all lines move together."""
    allocation: Literal["proportional", "covariance", "marginal"] | None = None
    """Gives the benefit of diversification to the claims and cover measured at a confidence level."""
    distribution: Distribution | None = None
    """Of the entity's total, where the portfolios' own differ."""
    confidence_level: StatedLevels | None = None
    """The entity's, gross and net, where they were found elsewhere."""

    def conflicts(self) -> Iterator[Problem]:
        if not self.correlation:
            yield from self.unused(["allocation", "distribution"], "without a correlation")

    def distribution_of(self, own: Sequence[Distribution | None]) -> Distribution:
        found = self.distribution or (own[0] if len(set(own)) == 1 else None)
        if found is None:
            raise self.written().error("needs the key 'distribution', as the portfolios do not share one.")
        return found
