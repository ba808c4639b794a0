"""The entity's spot rates beside those of the reference curves, where the ruleset builds them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from curvebook.actuarial.curve import Curve, between, terms_and_whole_years
from curvebook.rules.checks.guidance import CURRENCY
from curvebook.rules.core.base import Inputs, Need, Rule
from curvebook.rules.core.built_curve import LAST_TERM_SHOWN, CurveRef
from curvebook.rules.core.working import RATES

LIQUID, ILLIQUID = "cia_liquid", "cia_illiquid"


@dataclass(frozen=True)
class Gap:
    """Own less reference spot rates."""

    by_term: pd.DataFrame
    observed_to: float
    lowest: float  # in the observable period
    highest: float
    reference: Curve


class ReferenceRates(Rule):
    """A curve between the two categories is compared with their weighted average."""

    guidance = "CIA 220128 §5.4.1"
    units = RATES

    liquid: CurveRef
    illiquid: CurveRef
    curves: list[CurveRef]

    def needs(self, at: Inputs) -> Iterator[Need]:
        yield from (Need(ref, at.date) for ref in (self.liquid, self.illiquid))
        yield from (Need(ref, at.date, optional=True) for ref in self.curves)

    def evaluate(self, at: Inputs) -> dict[str, Gap]:
        liquid, illiquid = at(self.liquid), at(self.illiquid)
        gaps = {}
        for ref in self.curves:
            if not at.has(ref, at.date) or (at(ref).currency or at.valuation.currency) != CURRENCY:
                continue
            own = at(ref)
            assert own.liquidity is not None
            last = min(own.curve.last_term, liquid.curve.last_term, illiquid.curve.last_term, LAST_TERM_SHOWN)
            terms = terms_and_whole_years([], last)
            curve = between(liquid.curve, illiquid.curve, own.liquidity)
            reference = curve.spot(terms)
            gap = own.curve.spot(terms) - reference
            observed_to = min(illiquid.observable_period, last)
            observed = gap[terms <= max(observed_to, terms[0])]
            table = {"term": terms, "spot": own.curve.spot(terms), "reference": reference, "difference": gap}
            gaps[ref.name] = Gap(pd.DataFrame(table), observed_to, np.min(observed), np.max(observed), curve)
        return gaps

    def tables(self, result: dict[str, Gap], at: Inputs) -> dict[str, pd.DataFrame]:
        return {f".{name}": gap.by_term for name, gap in result.items()}
