"""A named overlay on the ruleset, or a shock to its closing curves or claims."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from pydantic import ConfigDict

from curvebook.actuarial.curve import between, combine
from curvebook.actuarial.ultimate import grade_spot, held_flat
from curvebook.errors import Problem, suggest
from curvebook.rules.checks import guidance
from curvebook.rules.checks.reference_rates import ILLIQUID, LIQUID
from curvebook.rules.core.base import Inputs, Need, Noted, Rule
from curvebook.rules.core.built_curve import BuiltCurve, CurveRef
from curvebook.rules.core.fields import Flag, Rate, RateByTerm, Years
from curvebook.rules.core.section_names import SECTIONS
from curvebook.rules.core.working import Ask, Working, settings, shown_rate
from curvebook.ruleset.nodes import Keys, Node, Text, is_term_table
from curvebook.ruleset.values import Ref

OVERLAID = (*(name for name in SECTIONS if name not in ("products", "scenarios")), "risk_adjustment")


class Shock(Noted):
    shorthand = "by"

    by: RateByTerm
    """Added to the spot rates: one rate, or a table by term."""
    curves: list[CurveRef] | None = None
    """The curves to move, with all that is built on them. Without it, each discount curve."""

    @classmethod
    def spelt_out(cls, node: Node) -> Node:
        return (
            Keys({Text("by").where(node): node}).where(node)
            if is_term_table(node)
            else super().spelt_out(node)
        )


class Scenario(Rule):
    """Any section of a ruleset may also stand here, and is laid over it."""

    model_config = ConfigDict(extra="allow")

    shock: Shock | None = None
    """Moves the closing curves, not the opening or locked-in ones."""
    claims: Rate | None = None
    """Moves the claims and recoveries expected at the valuation date, such as 5% or -5%."""
    discount_on: CurveRef | None = None
    """Discounts on this curve every closing balance of its currency and basis, nominal or real."""
    reference_curves: Flag = False
    """Discounts each closing balance on the CIA reference curve for its liquidity."""
    flat_after: Years | None = None
    """Holds the closing spot rates flat after this term."""
    beyond_observable: Literal["reference"] | None = None
    """Grades each closing curve to the reference ultimate rate."""

    @property
    def overlay(self) -> Keys:
        written = self.written()
        assert isinstance(written, Keys)
        return written.without(*type(self).model_fields)

    @property
    def moves_balances(self) -> bool:
        return bool(self.claims) or self.moves_discounting

    @property
    def moves_discounting(self) -> bool:
        """Beyond what it does to the curves that it names."""
        shocked = self.shock and not self.shock.curves
        return bool(
            shocked or self.discount_on or self.reference_curves or self.flat_after or self.beyond_observable
        )

    def conflicts(self) -> Iterator[Problem]:
        for key, _ in self.overlay.pairs():
            if key not in OVERLAID:
                yield key.problem(
                    f"is not a key of a scenario. {suggest(key, [*type(self).model_fields, *OVERLAID])}"
                )
        if not (self.overlay or self.shock or self.moves_balances):
            yield self.written().problem(
                "changes nothing. Give it a shock, or rules to lay over the ruleset."
            )
        if self.discount_on:
            yield from self.unused(["reference_curves"], "with discount_on")

    def needs(self, at: Inputs) -> Iterator[Need]:
        yield from super().needs(at)
        yield from guidance.needs(at)
        for name in (LIQUID, ILLIQUID) if self.reference_curves else ():
            if f"curves.{name}" not in at.rules:
                raise self.written("reference_curves").error("needs cia/reference-curves in extends.")
            yield Need(Ref("curves", name), at.date)

    def evaluate(self, at: Inputs) -> "Stress":
        if self.shock and not any(at(self.shock.by).values):
            raise self.shock.written("by").error("is nil, so the scenario changes nothing.")
        if self.claims and (not at(self.claims) or at(self.claims) <= -1):
            raise self.written("claims").error("must be a change above -100%, and not nil, such as 5%.")
        if self.beyond_observable and guidance.reference_parameters(at) is None:
            raise self.written("beyond_observable").error(f"has no reference parameters at {at.date}.")
        return Stress(self, at)


class Stress:
    """A scenario's effect on the curves and claims of the valuation date."""

    def __init__(self, rule: Scenario, at: Inputs) -> None:
        self.rule, self._at = rule, at
        self.claims = 1 + at(rule.claims) if rule.claims else 1.0
        self.named = {str(ref) for ref in (rule.shock.curves or [] if rule.shock else [])}

    def shocked(self, built: BuiltCurve) -> BuiltCurve:
        assert self.rule.shock is not None
        return replace(built, curve=built.curve.plus(self._at(self.rule.shock.by)))

    def discounting(self, built: BuiltCurve, name: str) -> BuiltCurve:
        rule, at, curve = self.rule, self._at, built.curve
        if "undiscounted" in built.facts:
            return built
        reference = guidance.reference_parameters(at)
        # The reference curves are nominal, and for Canadian dollars; other business keeps its own.
        canadian = self._basis(built) == (guidance.CURRENCY, False)
        if rule.discount_on:
            curve = curve if self.passes_over(built) else at(rule.discount_on).curve
        elif rule.reference_curves and canadian:
            weight = self._liquidity(built, name)
            liquid, illiquid = (at(Ref[BuiltCurve]("curves", each)).curve for each in (LIQUID, ILLIQUID))
            curve = between(liquid, illiquid, weight)
        if (
            rule.beyond_observable
            and reference
            and canadian
            and curve.last_term > reference.observable_period
        ):
            rate = reference.ultimate_rate(self._liquidity(built, name))
            curve = grade_spot(curve, reference.observable_period, reference.ultimate_term, rate)
        if rule.flat_after and curve.last_term >= at(rule.flat_after):
            curve = held_flat(curve, at(rule.flat_after))
        built = replace(built, curve=curve)
        return self.shocked(built) if rule.shock and not self.named else built

    def passes_over(self, built: BuiltCurve) -> bool:
        """Whether its other curve is meant for this one's cash flows, but cannot value them."""
        if self.rule.discount_on:
            other = self._at(self.rule.discount_on)
            return "undiscounted" not in built.facts and self._basis(built) != self._basis(other)
        is_reference = self.rule.reference_curves or self.rule.beyond_observable
        return bool(is_reference) and self._basis(built) == (guidance.CURRENCY, True)

    def _basis(self, built: BuiltCurve) -> tuple[str, bool]:
        return built.currency or self._at.valuation.currency, built.real

    def explained(self, ask: Ask, rate: float, before: Working | Ask) -> Working:
        """A spot rate that it has moved."""
        label, inputs = f"{ask.label}, under the scenario", [before, *settings(self.rule, ask.date)]
        return Working(label, shown_rate(rate), "the rate before it, moved as it says", inputs=inputs)

    def unshocked(self, built: BuiltCurve) -> BuiltCurve:
        assert self.rule.shock is not None
        shock = self._at(self.rule.shock.by)
        return replace(built, curve=combine(lambda t: built.curve.spot(t) - shock(t), built.curve))

    def _liquidity(self, built: BuiltCurve, name: str) -> float:
        if built.liquidity is None:
            raise self.rule.written().error(f"needs {name} to state its 'liquidity'.")
        return built.liquidity
