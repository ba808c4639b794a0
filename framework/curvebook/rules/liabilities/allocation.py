"""How each reserving segment's claims are shared among portfolios and groups."""

from collections.abc import Iterator
from functools import partial
from typing import Annotated, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from curvebook.actuarial.arrays import NIL
from curvebook.errors import Problem, some, suggest
from curvebook.inputs.keyed import KeyedFile
from curvebook.inputs.table import read_all
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.data_file import KeyedData
from curvebook.rules.core.fields import Share, Words
from curvebook.rules.core.working import Units
from curvebook.ruleset.model import Model
from curvebook.ruleset.values import Ref, reference_to

ALLOCATION_KEYS = ["segment", "accident_year", "issue_year"]
AllocationRef = Annotated[Ref[pd.DataFrame], reference_to("allocations")]


class Part(Model):
    segment: Words
    """A segment of the claims file."""
    portfolio: Words
    """The portfolio that takes this part."""
    group: Words | None = None
    """Its group there. Without it, each origin year is a group."""
    share: Share
    """The part, such as 60%."""


class WeightsData(KeyedData):
    columns: (
        dict[
            Literal["as_of", "segment", "accident_year", "issue_year", "portfolio", "group", "weight"], Words
        ]
        | None
    ) = None
    """Your own header for any column."""


class Allocation(Rule):
    """Every segment is shared out in full, so the total is kept."""

    guidance = "CIA 220128 §13"
    units = Units(rates=["share"])

    shares: list[Part] | None = Field(default=None, min_length=1)
    """A list of {segment, portfolio, group, share}."""
    weights: WeightsData | None = None
    """A file with segment, portfolio and weight, such as earned premium; optionally group and a year."""

    @property
    def reads_other_portfolios(self) -> bool:
        return True

    def conflicts(self) -> Iterator[Problem]:
        return self.exactly_one_of("shares", "weights")

    def evaluate(self, at: Inputs) -> pd.DataFrame:
        parts = self._from_file(self.weights, at) if self.weights else self._stated(at)
        self._check_takers(parts["portfolio"].unique().tolist(), at)
        return parts[[*ALLOCATION_KEYS, "portfolio", "group", "share"]]

    def _stated(self, at: Inputs) -> pd.DataFrame:
        parts = pd.DataFrame(at.resolved(self.shares)).fillna("").assign(accident_year="", issue_year="")
        parts = parts.astype({"segment": str, "portfolio": str, "group": str})
        parts["segment"], parts["group"] = (parts[key].map(at.files.spelt) for key in ("segment", "group"))
        totals = parts.groupby("segment")["share"].sum()
        for segment, total in totals[(totals - 1).abs() > NIL].items():
            raise self.written("shares").error(
                f"add to {100 * total:.10g}% for segment {segment}; they must add to 100%."
            )
        return parts

    def _from_file(self, data: WeightsData, at: Inputs) -> pd.DataFrame:
        file = KeyedFile(
            data.source_at(at), at.files, data.headers(data.columns), ["segment", "portfolio", "weight"]
        )
        table, column = file.table, file.need("weight")
        if as_of := file.find("as_of"):
            days = table.dates(as_of)
            if not (earlier := days[days <= np.datetime64(at.date)]).size:
                raise self.written("weights").error(f"has no rows on or before {at.date}. Add them.")
            table = table.only(days == earlier.max())
        rows, portfolios, weights = read_all(
            partial(file.rows, table),
            partial(table.labels, file.need("portfolio")),
            partial(table.weights, column),
        )
        file.refuse_repeats(table, "weight", [*file.keys, "portfolio"])
        parts: pd.DataFrame = rows.cells.iloc[rows.cell].assign(portfolio=portfolios, share=weights)
        totals = parts.groupby(ALLOCATION_KEYS)["share"].transform("sum").to_numpy()
        table.refuse_rows(
            totals == 0, column, lambda _: "adds to 0 for this segment, so it cannot be shared out."
        )
        at.readings.append(table.reading("allocation weights", [column]))
        return parts.assign(share=np.divide(weights, totals)).reset_index(drop=True)

    def _check_takers(self, portfolios: list[str], at: Inputs) -> None:
        """A part given to a portfolio that does not take it, or from other data, would be lost."""
        takers = {
            name.removeprefix("portfolios."): rule
            for name, rule in at.rules.items()
            if at.node.rule in map(str, rule.references())
        }
        for name in portfolios:
            if takers and name not in takers:
                raise self.written().error(
                    f"gives a part to '{name}', which is not a portfolio with this "
                    f"allocation. {suggest(name, takers)}"
                )
        if idle := [name for name in takers if name not in portfolios]:
            raise self.written().error(f"gives nothing to {some(idle)}, which uses it. Add its part.")
        if len({getattr(rule, "claims_read", None) for rule in takers.values()}) > 1:
            raise self.written().error(
                f"is shared by {some(takers)}, so they must read the same claims data."
            )

    def tables(self, result: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        return {"": result.loc[:, (result != "").any()]}
