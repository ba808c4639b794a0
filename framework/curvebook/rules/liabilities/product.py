"""The liquidity that the guidance expects of a kind of product."""

from typing import Annotated, Literal, Self

import pandas as pd

from curvebook.rules.core.base import Inputs, Rule
from curvebook.ruleset.values import Ref, reference_to

Category = Literal["liquid", "illiquid", "either"]


class Product(Rule):
    guidance = "CIA 220128 §4.6.1"

    remaining_coverage: Category
    """liquid, illiquid or either."""
    incurred_claims: Category
    """liquid, illiquid or either."""

    def evaluate(self, at: Inputs) -> Self:
        return self

    def expects(self, liability: str, liquidity: float | None) -> bool:
        category = getattr(self, liability)
        return bool(category == "either" or liquidity == (category == "illiquid"))

    def tables(self, result: Self, at: Inputs) -> dict[str, pd.DataFrame]:
        rows = {
            "liability": ["remaining_coverage", "incurred_claims"],
            "liquidity": [self.remaining_coverage, self.incurred_claims],
        }
        return {"": pd.DataFrame(rows)}


ProductRef = Annotated[Ref[Product], reference_to("products")]
