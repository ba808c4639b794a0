"""The comparison of present values beyond the observable period."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import SAME_TERM
from curvebook.actuarial.curve import between
from curvebook.actuarial.ultimate import grade_spot
from curvebook.ifrs17.cells import TOTAL
from curvebook.rules.checks import guidance
from curvebook.rules.checks.guidance import ReferenceParameters
from curvebook.rules.core.base import Inputs, Need, Rule
from curvebook.rules.core.built_curve import CurveRef
from curvebook.rules.liabilities.liability import Measured, PortfolioRef

Verdict = Literal[
    "passed", "failed", "not_canadian", "before_guidance", "no_portfolio", "all_observable", "no_liquidity"
]


@dataclass(frozen=True)
class Comparison:
    verdict: Verdict
    guidance_from: datetime.date
    parameters: ReferenceParameters | None
    values: pd.DataFrame | None = None
    on_whole_curves: float | None = None  # the value on the reference curves at every term, less the own one
    real: bool = False  # long cash flows are in real terms, which nominal reference rates cannot value


class ReferenceTest(Rule):
    """In aggregate, own present value must not be below that with the reference ultimate rate."""

    guidance = "CIA 220128 §5.1; CIA 221075"

    formulas: ClassVar = {
        "difference": "{own_pv} − {reference_pv}",
        "own_pv": "the present value on the portfolio's own curves",
        "reference_pv": (
            "the same, with each curve graded to the reference ultimate rate beyond the observable period"
        ),
    }

    portfolios: list[PortfolioRef]
    liquid: CurveRef | None = None
    illiquid: CurveRef | None = None

    def needs(self, at: Inputs) -> Iterator[Need]:
        yield from super().needs(at)
        yield from guidance.needs(at)

    def evaluate(self, at: Inputs) -> Comparison:
        parameters = guidance.reference_parameters(at)
        verdict, values = self._compare(parameters, at)
        tested = [] if values is None else list(values["portfolio"][:-1])
        parts = [(ref.name, part) for ref in self.portfolios if ref.name in tested for part in at(ref).parts]
        real = {
            name: None
            for name, part in parts
            if parameters and part.curve.real and _is_long(part, parameters)
        }
        if real:
            at.find("real_not_tested", portfolios=list(real))
            # Templates copied from the first release know this verdict as "could not be made".
            verdict = "no_liquidity" if verdict == "all_observable" else verdict
        whole = None if values is None else self._on_whole_curves([part for _, part in parts], at)
        return Comparison(verdict, guidance.first_date(at), parameters, values, whole, bool(real))

    def _on_whole_curves(self, parts: list[Measured], at: Inputs) -> float | None:
        parts = [part for part in parts if part.flows.amount.any() and "undiscounted" not in part.curve.facts]
        is_unmatched = any(part.curve.liquidity is None or part.curve.real for part in parts)
        if not (self.liquid and self.illiquid) or is_unmatched:
            return None
        liquid, illiquid = at(self.liquid).curve, at(self.illiquid).curve
        curves = (between(liquid, illiquid, part.curve.liquidity or 0) for part in parts)
        gaps = (
            part.flows.present_value(curve) - part.flows.present_value(part.curve.curve)
            for part, curve in zip(parts, curves, strict=True)
        )
        return float(np.sum(list(gaps)))

    def _compare(
        self, reference: ReferenceParameters | None, at: Inputs
    ) -> tuple[Verdict, pd.DataFrame | None]:
        issued = {ref.name: at(ref) for ref in self.portfolios if not at(ref).held}
        liabilities = {name: each for name, each in issued.items() if each.currency == guidance.CURRENCY}
        if not liabilities and (issued or at.valuation.currency != guidance.CURRENCY):
            return "not_canadian", None
        if reference is None:
            return "before_guidance", None
        if not liabilities:
            return "no_portfolio", None

        period = reference.observable_period
        long = [
            (name, part)
            for name, each in liabilities.items()
            for part in each.parts
            if _is_graded(part, reference)
        ]
        if unclassified := [name for name, part in long if part.curve.liquidity is None]:
            at.find("liquidity_unstated", portfolios=unclassified, period=period)
            return "no_liquidity", None

        values = pd.DataFrame(
            [
                np.sum([_present_values(part, reference) for part in each.parts], axis=0)
                for each in liabilities.values()
            ],
            index=pd.Index(list(liabilities), name="portfolio"),
            columns=["own_pv", "reference_pv"],
        )
        own, benchmark = values.loc[TOTAL] = values.sum()
        values["difference"] = values["own_pv"] - values["reference_pv"]
        if not long:
            return "all_observable", values.reset_index()
        # A curve equal to the reference curve must not fail on rounding.
        if own >= benchmark - 1e-12 * abs(benchmark):
            return "passed", values.reset_index()
        at.find("below_reference", own=own, gap=benchmark - own, period=period, benchmark=benchmark)
        return "failed", values.reset_index()

    def tables(self, result: Comparison, at: Inputs) -> dict[str, pd.DataFrame]:
        return {} if result.values is None else {"": result.values}


def _is_long(part: Measured, reference: ReferenceParameters) -> bool:
    return part.flows.last_term > reference.observable_period + SAME_TERM


def _is_graded(part: Measured, reference: ReferenceParameters) -> bool:
    """The reference ultimate rate is nominal."""
    return _is_long(part, reference) and not part.curve.real


def _present_values(part: Measured, reference: ReferenceParameters) -> list[float]:
    own = benchmark = part.curve.curve
    if _is_graded(part, reference):
        assert part.curve.liquidity is not None
        ultimate_rate = reference.ultimate_rate(part.curve.liquidity)
        benchmark = grade_spot(own, reference.observable_period, reference.ultimate_term, ultimate_rate)
    return [float(part.flows.present_value(curve)[0]) for curve in (own, benchmark)]
