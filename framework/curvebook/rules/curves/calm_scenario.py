"""A CALM interest scenario as a discount curve."""

from collections.abc import Iterator
from typing import ClassVar, Literal

from curvebook.actuarial.calm.interest import reinvested
from curvebook.errors import Problem
from curvebook.rules.calm.credit_spread import Spreads
from curvebook.rules.calm.interest_scenario import RatePath
from curvebook.rules.calm.references import CalmRef, result_of
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.core.fields import Count, Flag
from curvebook.rules.curves.base import CurveRule


class CalmScenario(CurveRule):
    """Each future year earns the scenario's rate at its start, with any net credit spread."""

    guidance = "CIA 214099 §4.1"
    formulas: ClassVar = {"spot": "The geometric mean of the scenario's rates in the years up to this term"}

    method: Literal["calm_scenario"]
    scenario: CalmRef
    """The name of a rule with method interest_scenario."""
    term: Count
    """Which of its rates is earned: 1 for the short rate, 20 for the long, or a term between."""
    credit_spread: CalmRef | None = None
    """A credit_spread rule, whose net spread on reinvestments is added."""
    margins: Flag | None = None
    """With credit_spread: false in the base scenario, which has none, and true in the others."""

    def conflicts(self) -> Iterator[Problem]:
        yield from self.unused(["observable_period", "ultimate_rate", "interpolation"], "on a CALM scenario")
        if not self.credit_spread:
            yield from self.unused(["margins"], "without credit_spread")
        elif self.margins is None:
            yield self.written().problem(
                "needs the key 'margins': false in the base scenario, true in the others."
            )

    def observable(self, at: Inputs) -> BuiltCurve:
        path, term = result_of(self.scenario, RatePath, "interest_scenario", at), at(self.term)
        if not path.basis.terms[0] <= term <= path.basis.long_term:
            raise self.written("term").error(
                f"is {term}; the scenario has terms from {path.basis.terms[0]:g} to {path.basis.long_term:g}."
            )
        curve = reinvested(lambda years: path.rates(term, years))
        if self.credit_spread:
            spreads = result_of(self.credit_spread, Spreads, "credit_spread", at)
            spread = spreads.net if self.margins else spreads.best_estimate
            curve = reinvested(lambda years: path.rates(term, years) + spread(years))
        return BuiltCurve(curve)

    def _inputs(self, at: Inputs) -> list[BuiltCurve]:
        return [result_of(self.scenario, RatePath, "interest_scenario", at).basis.market]

    def _observable_period(self, built: BuiltCurve, at: Inputs) -> float:
        return built.curve.last_term
