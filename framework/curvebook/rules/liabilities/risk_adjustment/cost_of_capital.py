"""A risk adjustment that pays a return on capital until the claims have run off."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import SAME_TERM, Floats, ratio
from curvebook.errors import Problem
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.fields import RateByTerm, Timing
from curvebook.rules.liabilities.risk_adjustment.base import ClaimsAtRisk, RiskAdjustmentMethod
from curvebook.ruleset.nodes import Items, Node, as_written
from curvebook.ruleset.scalars import read_figure, read_number, read_rate
from curvebook.ruleset.values import Value, figure, read_list

_NEEDS_SHARE = "must be a percentage of the present value here, as each group is measured at its own dates."


class Capital(NamedTuple):
    share: float = 0  # of the present value
    amount: float = 0
    by_year: tuple[float, ...] = ()


def _read_capital(node: Node) -> Capital:
    if isinstance(node, Items):
        if "%" in as_written(node) or min(amounts := read_list(node, read_number)) < 0:
            raise node.error("is a list, so it must hold amounts of 0 or more. A percentage is one figure.")
        return Capital(by_year=tuple(amounts))
    number, unit = read_figure(node, "a percentage such as 25%, an amount, or a list of amounts by year")
    if number <= 0 or (not unit and number < 1):
        raise node.error(f"is {node}; write a percentage above 0 such as 25%, or an amount of 1 or more.")
    return Capital(share=read_rate(node)) if unit else Capital(amount=read_number(node))


class CostOfCapital(RiskAdjustmentMethod):
    """The present value of each year's return on the capital held for non-financial risk."""

    method: Literal["cost_of_capital"]
    capital: Annotated[Value[Capital], figure(_read_capital)]
    """A percentage of the present value, or today's amount; both run off with it. Or a list by year."""
    rate: RateByTerm
    """The return required on capital, less the yield on the assets that back it, before tax."""
    timing: Timing | None = None
    """When each year's cost is charged: end_of_period unless stated."""

    @property
    def is_amount(self) -> bool:
        return not self.capital.parameters and "%" not in as_written(self.capital.written)

    def on_coverage(self) -> Iterator[Problem]:
        yield from super().on_coverage()
        if self.is_amount:
            yield self.written("capital").problem(_NEEDS_SHARE)

    def rates(self, claims: ClaimsAtRisk, at: Inputs) -> Floats:
        """Shared among the cells by the capital that each would need, at one share of its value."""
        years, flows = self.workings(claims, at), claims.flows
        per_unit = (
            years["rate"] * years["discount_factor"] / _discount(claims, years["year"] - 1)
        ).to_numpy()
        years_held = np.ceil(flows.terms - SAME_TERM).astype(np.intp)
        costs = flows.weighted(
            claims.curve.discount(flows.terms) * np.append(0, per_unit.cumsum())[years_held]
        )
        total = years["cost"].sum()
        return ratio(costs * (total / costs.sum() if costs.sum() else 0), claims.present_value, otherwise=0)

    def workings(self, claims: ClaimsAtRisk, at: Inputs) -> pd.DataFrame:
        capital, flows, day = at(self.capital, claims.date), claims.flows, claims.date
        if not (capital.share or claims.kind == "incurred"):
            raise self.written("capital").error(_NEEDS_SHARE)
        count = math.ceil(flows.last_term - SAME_TERM)
        if capital.by_year and len(capital.by_year) < count:
            raise self.written("capital").error(
                f"has {len(capital.by_year)} years, but at {day} the claims are paid over {count}. "
                "Add the rest."
            )
        starts = np.arange(max(count, len(capital.by_year)), dtype=float)
        values = flows.by_term() * claims.curve.discount(flows.terms)
        reserves = (flows.terms > starts[:, None] + SAME_TERM) @ values / _discount(claims, starts)
        share = capital.share or (capital.amount / values.sum() if values.sum() else 0)
        table = pd.DataFrame({"year": starts.astype(int) + 1, "present_value": reserves})
        table["capital"] = capital.by_year or np.abs(share * reserves)
        table["rate"] = at(self.rate, day)(starts + 1)
        table["discount_factor"] = _discount(claims, starts + (at(self.timing, day) if self.timing else 1))
        return table.assign(cost=table["capital"] * table["rate"] * table["discount_factor"])


def _discount(claims: ClaimsAtRisk, terms: "Floats | pd.Series[int]") -> Floats:
    """The last year's cost may fall just after the curve ends."""
    years = np.asarray(terms, dtype=np.float64)
    return np.asarray((1 + claims.curve.spot(np.minimum(years, claims.curve.last_term))) ** -years)
