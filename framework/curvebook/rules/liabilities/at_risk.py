"""A portfolio's claims at any date, for a risk adjustment that looks beyond one portfolio."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from curvebook.ifrs17.coverage.kinds import OUTGO
from curvebook.rules.core.base import Inputs, Need
from curvebook.rules.liabilities.claims.rule import IncurredClaims
from curvebook.rules.liabilities.coverage.estimates import Projector, claims_at_risk
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.coverage.schedule import schedule
from curvebook.rules.liabilities.reinsurance import ReinsuranceHeld
from curvebook.rules.liabilities.risk_adjustment.base import ClaimsAtRisk, RiskAdjustmentMethod
from curvebook.rules.settings.policy import Policy
from curvebook.ruleset.model import references_in


@dataclass(frozen=True)
class IncurredAtRisk:
    """Of contracts issued."""

    rule: IncurredClaims
    method: RiskAdjustmentMethod
    at: Inputs

    def needs(self, day: datetime.date) -> Iterator[Need]:
        return (Need(ref, day) for ref in references_in([self.rule, self.method]) if not ref.earlier)

    def claims(self, day: datetime.date) -> ClaimsAtRisk:
        rule, at = self.rule, self.at
        estimate = rule.estimate(day, at.node.rule.partition(".")[2], at)
        flows = estimate.flows.scaled(rule.loading(estimate.cells, day, at) * at.claims_factor(day))
        return ClaimsAtRisk.of(day, estimate.cells, flows, at.discounting(rule.curve, day).curve)


@dataclass(frozen=True)
class CoverAtRisk:
    rule: RemainingCoverage
    method: RiskAdjustmentMethod
    at: Inputs
    policy: Policy
    held: ReinsuranceHeld | None

    def needs(self, day: datetime.date) -> Iterator[Need]:
        figures = [ref for ref in references_in([self.rule, self.held]) if ref.section == "parameters"]
        why = f"It is needed for the risk adjustment on the cover of {self.at.node.rule} at {day}."
        return (Need(ref, day, why) for ref in [self.rule.curve, *figures])

    def claims(self, day: datetime.date) -> ClaimsAtRisk:
        rule, at, held = self.rule, self.at, self.held
        plan = schedule(rule.rows(at), None, None, at.valuation, self.policy)
        as_of, today = plan.rows.as_of, np.datetime64(day)
        is_latest = as_of == np.where(as_of <= today, as_of, np.datetime64(datetime.date.min)).max()
        if (is_latest & (as_of < today) & (plan.due > today) & plan.of(*OUTGO)).any():
            raise rule.written("cash_flows").error(
                f"has cover at {day} but no estimate of it, which another portfolio's risk adjustment needs. "
                "Give both the same reporting dates."
            )
        credit = at(held.non_performance[None, None], day) if held else 0.0
        chosen = (as_of == today) & ~plan.past & (plan.steps.is_last if plan.steps else True)
        listed = Projector(at, rule, plan, bool(held)).projected(chosen, day, credit)
        return claims_at_risk(
            listed, plan.groups, bool(held), day, day, at.discounting(rule.curve, day).curve
        )
