"""Findings on the shape of the entity's curves."""

from collections.abc import Iterator

import numpy as np

from curvebook.actuarial.curve import terms_and_whole_years
from curvebook.message import Message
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


def _period(rule: CurveRule, built: BuiltCurve, expected: float | None) -> Iterator[Message]:
    if expected and (rule.observable_period or rule.ultimate_rate) and built.observable_period != expected:
        yield Message("observable_period", period=built.observable_period, expected=expected)


def _forwards(rule: CurveRule, built: BuiltCurve, at: Inputs) -> Iterator[Message]:
    terms = terms_and_whole_years([], min(built.curve.last_term, LAST_TERM_SHOWN))
    forwards = built.curve.forward(terms)
    if (negative := forwards < -1e-12).any():
        yield Message("forward_negative", terms=terms[negative])
    limit = at(rule.largest_forward_step) if rule.largest_forward_step else LARGEST_FORWARD_STEP
    steps = np.abs(np.diff(forwards))
    if (steps > limit + 1e-12).any():
        i = int(np.argmax(steps))
        yield Message(
            "forward_jumps", before=forwards[i], after=forwards[i + 1], term=terms[i + 1], limit=limit
        )
