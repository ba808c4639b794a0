"""Rows of a coverage file that would be ignored or misread."""

import numpy as np

from curvebook.actuarial.arrays import Mask
from curvebook.errors import Problems
from curvebook.ifrs17.coverage.kinds import BROUGHT_FORWARD, OF_PARTICIPATION, Cause, Kind
from curvebook.ifrs17.coverage.model import MeasurementModel
from curvebook.rules.core.base import Inputs
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.coverage.schedule import Schedule


def screen(
    plan: Schedule, rule: RemainingCoverage, model: MeasurementModel, has_claims: bool, at: Inputs
) -> None:
    rows, valuation = plan.rows, at.valuation
    initial = np.any([period.initial for period in plan.periods], axis=0)
    used = initial | np.any([period.listed for period in plan.periods], axis=0)
    if not (used.any() or at.valuation.opening):
        raise rule.written("cash_flows").error(
            f"has no rows for {valuation.date}. If nothing is left, add a row with 0."
        )

    if rule.steps and rows.step is None:
        rows.file.need("step")

    opening = np.datetime64(at.opening_date or valuation.date)
    kind, is_claim, is_accepted = rows.kind, plan.of(Kind.CLAIM), plan.of(*model.kinds)
    is_foreign = plan.of(*OF_PARTICIPATION) & ~is_accepted
    has_cause = rows.cause is not None and rows.cause == Cause.FINANCIAL
    faults = {
        "is a claim already incurred, which 'incurred_claims' measures. Remove it.": (
            has_claims & is_claim & plan.past & ~initial
        ),
        "is a claim incurred but not paid, which needs the portfolio's 'incurred_claims'.": (
            (not has_claims) & is_claim & plan.past & (rows.dates > rows.as_of)
        ),
        "is a risk adjustment, which needs 'risk_adjustment: amounts'.": (
            (kind == Kind.RISK_ADJUSTMENT) & (not (rule.risk_adjustment and rule.risk_adjustment.reads_rows))
        ),
        "projects claims, so remaining_coverage needs 'risk_adjustment'.": (
            is_claim & ~plan.past & (rule.risk_adjustment is None)
        ),
        "has coverage units, which the PAA uses only with 'revenue: coverage_units'.": (
            (kind == Kind.COVERAGE_UNITS) & ~is_accepted & (rule.revenue != "coverage_units")
        ),
        "has a negative amount of this type.": (
            (rows.amount < 0)
            & plan.of(Kind.COVERAGE_UNITS, Kind.LOSS_COMPONENT, Kind.UNAMORTISED_ACQUISITION)
        ),
        "is of a type that only the VFA has.": is_foreign,
        "is a balance brought forward: it belongs in a GMA or VFA group's first as_of, by the opening.": (
            plan.of(*BROUGHT_FORWARD) & ~is_foreign & ~(is_accepted & initial & (rows.as_of <= opening))
        ),
        "has a cause, but the financial steps already say which changes are financial. Remove it.": (
            has_cause & ~plan.past & any(step.financial for step in rule.steps or ())
        ),
    }
    problems = Problems()
    for fault, where in faults.items():
        with problems.gathering():
            rows.file.table.refuse_rows(where & used, rows.file.need("type"), fault.format)
    problems.raise_any()
    if rule.earns_by_time and rows.issued is not None:
        _find_refunds_alone(plan, initial, at)


def _find_refunds_alone(plan: Schedule, initial: Mask, at: Inputs) -> None:
    rows = plan.rows
    premiums = initial & (rows.kind == Kind.PREMIUM)
    alone = premiums & (rows.amount < 0) & ~np.isin(plan.tranche, plan.tranche[premiums & (rows.amount > 0)])
    if rows.coverage_end is not None:
        alone &= np.isnat(rows.coverage_end)
    if alone.any():
        at.find("refund_alone", file=rows.file.table.name, lines=rows.file.table.lines[alone])
