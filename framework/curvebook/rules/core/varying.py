"""A setting that may differ by segment and by origin year."""

import datetime
from collections.abc import Iterator
from typing import Annotated, Any, TypeVar

import numpy as np
import pandas as pd
from pydantic import PlainValidator, ValidationInfo

from curvebook.actuarial.arrays import Floats, Mask
from curvebook.errors import Problems, some
from curvebook.ifrs17.cells import origin_years, year_numbers
from curvebook.inputs.names import name_key
from curvebook.rules.core.base import Inputs
from curvebook.ruleset.nodes import Keys, Node
from curvebook.ruleset.scalars import read_rate, read_whole_number
from curvebook.ruleset.values import Reader, Value, figure

T = TypeVar("T")


class Varying(dict[tuple[str | None, int | None], T]):
    """By (segment, first origin year); None stands for any."""

    written: Node

    @property
    def is_single(self) -> bool:
        return list(self) == [(None, None)]

    def chosen(self, cells: pd.DataFrame) -> Iterator[tuple[T, Mask]]:
        """Each choice with the cells it applies to."""
        waiting = np.ones(len(cells), dtype=bool)
        if (None, None) in self and len(cells):
            yield self[None, None], waiting
            return
        segments, years = (
            cells["segment"].astype("category").map(name_key).to_numpy(object),
            year_numbers(origin_years(cells)),
        )
        for (segment, year), value in sorted(self.items(), key=lambda item: -(item[0][1] or 0)):
            applies = waiting & (segments == name_key(segment) if segment else True)
            applies &= years >= year if year else True
            waiting &= ~applies
            if applies.any():
                yield value, applies
        if waiting.any():
            missed = cells[waiting]
            names = (
                "segment " + missed["segment"].replace("", "(none)") + " in " + origin_years(missed)
            ).unique()
            raise self.written.error(
                f"has no entry for {some(name.removesuffix(' in ') for name in names)}. "
                "Add one, or check the file's segment and year columns."
            )


def by_cell(setting: Varying[Value[float]], cells: pd.DataFrame, at: Inputs, day: datetime.date) -> Floats:
    figures = np.zeros(len(cells))
    for value, applies in setting.chosen(cells):
        figures[applies] = at(value, day)
    return figures


def varying(leaf: PlainValidator) -> PlainValidator:
    """One value, `{by_segment: {name: ...}}` or `{by_origin_year: {first year: ...}}`.

    A segment's entry may itself be by origin year.
    """
    read: Any = leaf.func

    def validate(node: Node, info: ValidationInfo) -> Varying[Any]:
        setting, problems = Varying[Any](), Problems()
        setting.written = node
        for segment, inner in _branches(node, "by_segment"):
            for year, value in _branches(inner, "by_origin_year"):
                with problems.gathering():
                    if isinstance(value, Keys):
                        raise value.error(
                            "must be one value, or a mapping under by_segment or by_origin_year."
                        )
                    first = read_whole_number(year) if year else None
                    setting[str(segment) if segment else None, first] = read(value, info)
        problems.raise_any()
        return setting

    return PlainValidator(Reader(validate, f"{read.kind}, or by segment and origin year", nested=True))


def _branches(node: Node, key: str) -> list[tuple[Node | None, Node]]:
    branches = node[key] if isinstance(node, Keys) and list(node) == [key] else None
    return list(branches.pairs()) if isinstance(branches, Keys) and branches else [(None, node)]


def _read_load(node: Node) -> float:
    rate = read_rate(node)
    if not 0 <= rate < 1:
        raise node.error(f"is {node}; it must not be negative, and must be under 100%.")
    return rate


Load = Annotated[Value[float], figure(_read_load)]
VaryingLoad = Annotated[Varying[Value[float]], varying(figure(_read_load))]
