"""What the patterns drawn from a triangle share."""

import datetime
from dataclasses import replace
from typing import Literal

from curvebook.errors import some
from curvebook.inputs.triangle import Triangle, read_triangle
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.data_file import DataFile
from curvebook.rules.core.fields import Count, Words
from curvebook.rules.patterns.base import PatternWithTail


class TriangleData(DataFile):
    columns: dict[Literal["origin", "age", "paid", "ultimate"], Words] | None = None
    """Your own header for any column."""
    amounts: Literal["cumulative", "incremental"] = "cumulative"

    def read_paid(self, at: Inputs, day: datetime.date, ultimates: bool = False) -> Triangle:
        """Cumulative."""
        names = self.headers(self.columns)
        triangle = read_triangle(
            self.source_at(at, day), at.files, names, day, at.valuation.origin_shift, ultimates
        )
        at.readings.append(triangle.reading)
        paid = triangle.paid
        if missing := set(range(int(paid.columns[-1]), 0, -triangle.months)) - set(map(int, paid.columns)):
            raise self.written().error(
                f"lacks some of the ages before its last: no origin year has {some(sorted(missing))} months. "
                "Fill them in."
            )
        if self.amounts == "incremental":
            if paid.iloc[:, 0].isna().any():
                raise self.written().error("is incremental, so each origin year needs its first age.")
            paid = paid.cumsum(axis=1)
        if not (paid > 0).any(axis=None):
            raise self.written().error("has no paid claims above zero, so it gives no pattern. Select one.")
        if triangle.with_prior:
            at.find("triangle_prior_years", file=triangle.reading.table.name, label=triangle.with_prior)
        steps = paid.diff(axis=1)
        if self.amounts == "cumulative" and 2 * (steps < 0).sum().sum() > steps.count().sum():
            at.find("triangle_falls", file=triangle.reading.table.name)
        if (emptied := ((paid == 0) & (steps < 0)).any(axis=1)).any():
            at.find("triangle_zeros", file=triangle.reading.table.name, years=paid.index[emptied])
        return replace(triangle, paid=paid)


class FromTriangle(PatternWithTail):
    triangle: TriangleData
    """A file of paid claims by origin year and age. Development after the valuation date is left out."""
    average: Literal["volume", "simple"] = "volume"
    """How origin years are averaged at each age."""
    latest: Count | None = None
    """Average only this many of the latest origin years at each age."""

    def origin_years_averaged(self, at: Inputs) -> int | None:
        if self.latest and not at(self.latest):
            raise self.written("latest").error("is 0; it must be 1 or more.")
        return at(self.latest) if self.latest else None
