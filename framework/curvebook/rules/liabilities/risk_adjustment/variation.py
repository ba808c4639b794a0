"""Where the variability of the claims comes from: stated, a triangle, or simulations."""

import datetime
from functools import partial
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import PlainValidator, ValidationInfo

from curvebook.actuarial.arrays import Floats
from curvebook.errors import refuse, some
from curvebook.inputs.dates import is_figure
from curvebook.inputs.table import Table, read_all
from curvebook.rules.core.base import Inputs, Noted
from curvebook.rules.core.chainladder import quiet_chainladder
from curvebook.rules.core.data_file import DataFile
from curvebook.rules.core.fields import Words
from curvebook.rules.core.varying import Varying, varying
from curvebook.rules.patterns.from_triangle import TriangleData
from curvebook.ruleset.model import by_method, read_choice
from curvebook.ruleset.nodes import Keys, Node
from curvebook.ruleset.scalars import read_rate
from curvebook.ruleset.values import Reader, Scope, Value, figure

_FEWEST_SIMULATIONS = 100


class Mack(Noted):
    """The standard error of the chain ladder's reserve, over that reserve. Needs the `reserving` extra."""

    method: Literal["mack"]
    triangle: TriangleData
    """A file of paid claims by origin year and yearly age."""
    segment_column: Words | None = None
    """Where the file has a triangle for each segment: the column that names it."""

    def variation(self, segment: str, day: datetime.date, at: Inputs) -> float:
        data = self.triangle
        if self.segment_column:
            data = data.model_copy(
                update={"where": (data.where or {}) | {self.segment_column: ((segment,), True)}}
            )
        triangle = data.read_paid(at, day)
        paid, written = triangle.paid, self.written("triangle")
        if triangle.months != 12 or min(paid.shape) < 4:
            raise written.error(f"needs four or more origin years and yearly ages at {day}.")
        # chainladder would give such a year no reserve, in silence.
        latest = paid.notna().to_numpy().cumsum(axis=1).argmax(axis=1)
        expected = np.minimum(latest[-1] + paid.index[-1] - paid.index.to_numpy(), paid.shape[1] - 1)
        if (is_short := (latest != expected) | (paid.notna().sum(axis=1).to_numpy() != latest + 1)).any():
            raise written.error(
                f"lacks some ages of {some(paid.index[is_short])}. Mack's model needs them all."
            )
        if len(paid) != paid.index[-1] - paid.index[0] + 1 or latest[-1] or (paid <= 0).any(axis=None):
            raise written.error("needs amounts above 0, for origin years without a gap up to the latest.")
        reserve, error = at.files.once(("mack", paid.to_numpy().tobytes()), partial(self._fitted, paid))
        if not (reserve > 0 and error >= 0):
            raise written.error(
                f"gives no reserve above 0 at {day}. If its amounts are not cumulative, write "
                "'amounts: incremental'; otherwise state a variation."
            )
        return error / reserve

    def _fitted(self, paid: pd.DataFrame) -> tuple[float, float]:
        # chainladder needs as many ages as origin years; nothing more is paid after the last.
        for added in range(paid.shape[1], len(paid)):
            paid = paid.assign(
                **{f"age {added}": paid.iloc[:, -1].where(np.arange(len(paid)) < len(paid) - added)}
            )
        origin, age = np.nonzero(paid.notna().to_numpy())
        cells = pd.DataFrame({"origin": 2000 + origin, "year": 2000 + origin + age}).astype(str)
        absent = "is mack, which needs chainladder."
        with quiet_chainladder(self.written("method"), absent) as chainladder:
            cells = cells.assign(paid=paid.to_numpy()[origin, age])
            data = chainladder.Triangle(
                cells, origin="origin", development="year", columns=["paid"], cumulative=True
            )
            # Mack's own rule for the last sigma, which is not chainladder's default.
            developed = chainladder.Development(sigma_interpolation="mack").fit_transform(data)
            model = chainladder.MackChainladder().fit(developed)
            return float(model.ibnr_.sum()), float(np.ravel(model.total_mack_std_err_)[0])


class Simulations(DataFile):
    """A row for each outcome, with one column of amounts, or a column for each segment."""

    column: Words | None = None
    """The column of amounts, if it is not `amount`."""

    def amounts(self, segments: list[str], day: datetime.date, at: Inputs) -> Floats:
        """Of the segments together, so that their dependence is that of the simulations."""
        table = Table.open(self.source_at(at, day), at.files, [self.column or "amount", *segments])
        if as_of := table.find("as_of"):
            days = table.dates(as_of)
            earlier = days[days <= np.datetime64(day)]
            table = table.only(days == (earlier.max() if earlier.size else np.datetime64(day)))
        if not self.column and any(map(table.find, segments)):
            columns = read_all(*(partial(table.need, name) for name in segments))
        elif not self.column and len(table.headers) == 1:
            columns = list(table.headers)
        else:
            columns = [table.need(self.column or "amount", fix="For another name, write 'column: NAME'.")]
        if (line := table.find("segment")) and len(table.texts(line)) > 1:
            message = (
                f"{table.name} has rows of several segments. Give each a column, or choose with 'where'."
            )
            raise refuse(table.source.named_at, message)
        if (label := min(table.headers)) not in columns:
            is_number = table.holds(label, is_figure)
            table.refuse_rows(
                ~is_number & (is_number.mean() > 0.5),
                label,
                lambda text: f"holds '{text}', which is no outcome. Remove its row.",
            )
        at.readings.append(table.reading(f"simulations at {day}", columns))
        amounts: Floats = np.sum(read_all(*(partial(table.amounts, each) for each in columns)), axis=0)
        if len(amounts) < _FEWEST_SIMULATIONS or amounts.mean() <= 0:
            raise self.written().error(
                f"has {len(amounts)} outcomes at {day}. "
                f"It needs {_FEWEST_SIMULATIONS} or more, with a mean above 0."
            )
        return amounts


def _read_variation(node: Node) -> float:
    if not 0 < (variation := read_rate(node)) <= 10:
        raise node.error(
            f"is {node}; the standard deviation over the mean must be above 0 and at most 1000%."
        )
    return variation


def _stated_or_fitted() -> PlainValidator:
    stated: Any = varying(figure(_read_variation)).func
    methods = by_method(Mack)

    def validate(node: Node, info: ValidationInfo) -> Any:
        assert isinstance(info.context, Scope)
        is_fitted = isinstance(node, Keys) and "method" in node
        return read_choice(node, methods, info.context) if is_fitted else stated(node, info)

    return PlainValidator(
        Reader(validate, f"{stated.kind}; or {{method: mack, triangle: FILE}}", nested=True)
    )


Variation = Annotated[Varying[Value[float]] | Mack, _stated_or_fitted()]
