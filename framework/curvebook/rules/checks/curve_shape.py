"""Findings on the shape of the entity's curves."""

from collections.abc import Iterator

import numpy as np

from curvebook.actuarial.curve import terms_and_whole_years
from curvebook.errors import some
from curvebook.rules.checks import guidance
from curvebook.rules.core.base import Finding, Inputs, Need, Rule
from curvebook.rules.core.built_curve import LAST_TERM_SHOWN, BuiltCurve, CurveRef
from curvebook.rules.curves.base import CurveRule

# Linear grading of spot rates, as in the reference curves, itself makes steps of about 1%.
LARGEST_FORWARD_STEP = 0.02


class CurveShape(Rule):
    guidance = "CIA 220128 §5.2.1"

    curves: list[CurveRef]

    def needs(self, at: Inputs) -> Iterator[Need]:
        yield from (Need(ref, at.date, optional=True) for ref in self.curves)
        yield from guidance.needs(at)

    def evaluate(self, at: Inputs) -> None:
        reference = guidance.reference_parameters(at)
        for ref in self.curves:
            rule = at.rules[str(ref)]
            if at.has(ref, at.date) and isinstance(rule, CurveRule):
                built = at(ref)
                canadian = reference and (built.currency or at.valuation.currency) == guidance.CURRENCY
                expected = reference.observable_period if reference and canadian else None
                messages = [*_period(rule, built, expected), *_forwards(rule, built, at)]
                at.findings.extend(Finding(str(ref), message) for message in messages)


def _period(rule: CurveRule, built: BuiltCurve, expected: float | None) -> Iterator[str]:
    if expected and (rule.observable_period or rule.ultimate_rate) and built.observable_period != expected:
        yield (
            f"The observable period is {built.observable_period:.4g} years. "
            f"CIA 220128 §5.2.1 expects {expected:g} years for contracts in Canadian dollars."
        )


def _forwards(rule: CurveRule, built: BuiltCurve, at: Inputs) -> Iterator[str]:
    terms = terms_and_whole_years([], min(built.curve.last_term, LAST_TERM_SHOWN))
    forwards = built.curve.forward(terms)
    if (negative := forwards < -1e-12).any():
        yield f"The one-year forward rate is negative at term {some(f'{t:g}' for t in terms[negative])}."
    limit = at(rule.largest_forward_step) if rule.largest_forward_step else LARGEST_FORWARD_STEP
    steps = np.abs(np.diff(forwards))
    if (steps > limit + 1e-12).any():
        i = int(np.argmax(steps))
        yield (
            f"The one-year forward rate jumps from {forwards[i]:.2%} to {forwards[i + 1]:.2%} at term "
            f"{terms[i + 1]:g}, a step of more than {limit:.2%}."
        )
