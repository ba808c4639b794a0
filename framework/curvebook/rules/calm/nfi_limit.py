"""The limit on non-fixed income assets at every duration."""

from typing import ClassVar, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from curvebook.actuarial.arrays import NIL, Floats, ratio
from curvebook.actuarial.calm.margins import value_at_each_duration
from curvebook.inputs.calm import read_yearly_flows
from curvebook.rules.calm.non_fixed_income import AssetClass
from curvebook.rules.calm.references import CalmRef, result_of
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.data_file import DataFile
from curvebook.rules.core.fields import Count, Share, ShareByTerm, Words
from curvebook.rules.core.working import Units

Column = Literal["year", "amount", "linked", "total_assets"]


class NfiLimit(Rule, DataFile):
    """The assets needed to support a share of the early outflows and a larger share of the later ones."""

    guidance = "CIA 214099 §5.2 and §5.3"
    units = Units(rates=["blended_rate", "market_shift", "strategy_share", "held_share"])
    formulas: ClassVar = {
        "outflow": "The year's non-linked liability cash flow, or nil if it is an inflow",
        "blended_rate": "The net returns of the asset classes, at that year's weights",
        "market_shift": "The market shifts of the asset classes, at that year's weights",
        "supported_pv": "The early and later shares of the outflows from this year on, at the blended rates",
        "non_linked_limit": "{supported_pv} ÷ (1 − {market_shift})",
        "linked_assets": "All linked cash flows from this year on, at the blended rates, and not below nil",
        "limit": "{non_linked_limit} + {linked_assets}",
        "strategy": "{strategy_share} × {total_assets}",
        "held": "min({strategy}, {limit})",
        "held_share": "The amount held, as a share of total assets",
    }

    method: Literal["nfi_limit"]
    columns: dict[Column, Words] | None = None
    """Your own header for year, amount, and the optional linked and total_assets."""
    classes: dict[CalmRef, ShareByTerm] = Field(min_length=1)
    """The weight of each non_fixed_income rule: one share, or a table by year."""
    early_years: Count
    early_share: Share
    """Of the outflows within `early_years` of each duration."""
    later_share: Share
    strategy: ShareByTerm | None = None
    """The share of total_assets that the strategy would hold without the limit."""

    def evaluate(self, at: Inputs) -> pd.DataFrame:
        flows, reading = read_yearly_flows(self.source_at(at), at.files, self.headers(self.columns))
        at.readings.append(reading)
        if bool(self.strategy) != ("total_assets" in flows):
            raise self.written("strategy").error(
                "and the file's column total_assets go together. Give both or neither."
            )
        years = np.arange(len(flows["amount"]), dtype=np.float64)
        returns, shift = self._blended(years, at)
        outflows = np.maximum(flows["amount"], 0)
        shares = np.where(years <= at(self.early_years), at(self.early_share), at(self.later_share))
        supported = value_at_each_duration(outflows, returns, shares)
        # A fall in value is passed on through linked cash flows, so they need no room for it.
        linked = value_at_each_duration(flows.get("linked", 0 * years), returns, np.ones(len(years))).clip(
            min=0
        )
        limit = supported / (1 - shift) + linked
        table = {
            "year": years.astype(int),
            "outflow": outflows,
            "blended_rate": returns,
            "market_shift": shift,
            "supported_pv": supported,
            "non_linked_limit": supported / (1 - shift),
            "linked_assets": linked,
            "limit": limit,
        }
        if self.strategy:
            assets, share = flows["total_assets"], at(self.strategy)(years)
            held = np.minimum(assets * share, limit)
            table |= {"total_assets": assets, "strategy_share": share, "strategy": assets * share}
            table |= {"held": held, "held_share": ratio(held, assets)}
        return pd.DataFrame(table)

    def _blended(self, years: Floats, at: Inputs) -> tuple[Floats, Floats]:
        classes = [result_of(ref, AssetClass, "non_fixed_income", at) for ref in self.classes]
        weights = np.array([at(weight)(years) for weight in self.classes.values()])
        if (wrong := np.abs(weights.sum(axis=0) - 1) > NIL).any():
            year = int(np.argmax(wrong))
            raise self.written("classes").error(
                f"add to {weights[:, year].sum():.2%} in year {year}, not 100%."
            )
        returns = (weights * [each.net(years) for each in classes]).sum(axis=0)
        return returns, np.array([each.market_shift for each in classes]) @ weights

    def tables(self, result: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        return {"": result}
