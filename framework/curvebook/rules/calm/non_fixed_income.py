"""The return on one class of non-fixed income assets."""

from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.message import Message
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.fields import Rate, RateByTerm, Ratios, Share
from curvebook.rules.core.working import RATES


@dataclass(frozen=True)
class AssetClass:
    returns: pd.DataFrame  # by year, to the last one in which they change
    market_shift: float

    def net(self, years: Floats) -> Floats:
        return np.asarray(np.interp(years, self.returns["year"], self.returns["net_rate"]))


class NonFixedIncome(Rule):
    """Growth less its margin, plus income, less expenses; and the fall in value at the worst time."""

    guidance = "CIA 214099 §5.1 and §5.2.3"
    units = RATES
    formulas: ClassVar = {
        "margin_rate": "growth_margin × the size of the growth rate",
        "net_rate": "{growth_rate} − {margin_rate} + {income_rate} − {expense_rate}",
    }

    method: Literal["non_fixed_income"]
    growth: RateByTerm
    """Best-estimate capital gains: one rate, or a table by projection year."""
    growth_margin: Share
    income: RateByTerm
    """Dividends or rents, after your margin on them."""
    expenses: Rate
    """Investment expenses, after your margin on them."""
    market_shift: Share
    """The assumed fall in market value."""
    shift_range: Ratios
    """The least and the most that the standards allow for this kind of portfolio."""

    def evaluate(self, at: Inputs) -> AssetClass:
        shift, limits, growth, income = (
            at(self.market_shift),
            at(self.shift_range),
            at(self.growth),
            at(self.income),
        )
        if len(limits) != 2 or limits[0] > limits[1]:
            raise self.written("shift_range").error("must be two shares, the smaller first.")
        if shift >= 1:
            raise self.written("market_shift").error("must be below 100%.")
        if not limits[0] <= shift <= limits[1]:
            low, high = (100 * limit for limit in limits)
            allowed = Message("share", low=low) if low == high else Message("shares", low=low, high=high)
            at.find("market_shift_unusual", shift=100 * shift, allowed=allowed)
        years = np.arange(np.ceil(max([0, *growth.terms, *income.terms])) + 1)
        margin = np.abs(growth(years)) * at(self.growth_margin)
        net = growth(years) - margin + income(years) - at(self.expenses)
        if (net <= -1).any():
            raise self.written("growth").error("gives a net return that is not above -100%.")
        table = {
            "year": years.astype(int),
            "growth_rate": growth(years),
            "margin_rate": margin,
            "income_rate": income(years),
            "expense_rate": at(self.expenses),
            "net_rate": net,
            "market_shift": shift,
        }
        return AssetClass(pd.DataFrame(table), shift)

    def tables(self, result: AssetClass, at: Inputs) -> dict[str, pd.DataFrame]:
        return {"": result.returns}
