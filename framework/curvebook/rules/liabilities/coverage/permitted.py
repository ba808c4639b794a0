"""Choices and groupings of remaining coverage that IFRS 17 does not allow."""

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Mask, among
from curvebook.actuarial.dates import month_position, month_positions, over_a_year
from curvebook.ifrs17.choices import CoverageChoices
from curvebook.ifrs17.coverage.earning import TRANCHE, UNSTATED
from curvebook.ifrs17.coverage.kinds import BROUGHT_FORWARD, Kind
from curvebook.ifrs17.coverage.model import MeasurementModel
from curvebook.ifrs17.coverage.period import Period
from curvebook.rules.core.base import Inputs, RuleAtDate
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.coverage.schedule import Schedule
from curvebook.rules.settings.policy import LATEST_TRANSITION


def screen_rates(
    plan: Schedule,
    rule: RemainingCoverage,
    model: MeasurementModel,
    choices: CoverageChoices,
    has_claims: bool,
    at: Inputs,
) -> None:
    if model.locks_in_at_recognition:
        _screen_locked_rates(rule, choices, at)
    elif "undiscounted" not in at(rule.curve).facts:
        return
    elif rule.significant_financing:
        at.find("financing_undiscounted", curve=rule.curve)
    elif has_claims and choices.discounts_claims and ((plan.rows.kind == Kind.CLAIM) & ~plan.past).any():
        at.find("onerous_test_undiscounted", curve=rule.curve)


def _screen_locked_rates(rule: RemainingCoverage, choices: CoverageChoices, at: Inputs) -> None:
    assets = rule.varies_with_assets
    curve = assets.csm_curve if assets else rule.curve
    if at(curve).real or "undiscounted" in at(curve).facts:
        at.find("csm_rates_not_nominal", curve=curve)
    if assets and choices.oci_option and not choices.spreads_finance:
        at.find("finance_not_spread")


class Groupings:
    """Gathered over the periods reported, so that each fault is one finding."""

    def __init__(self, plan: Schedule, stored: Mask, model: MeasurementModel) -> None:
        self._is_simplified = not model.has_components
        self._groups = plan.groups
        self._was_in_force = stored | plan.groups_with(plan.of(*BROUGHT_FORWARD))
        self._mixed, self._spread, self.long = np.zeros((3, len(plan.groups)), dtype=bool)

    def add(self, period: Period, is_mixed: Mask, is_active: Mask) -> None:
        self._mixed |= is_mixed
        self._spread |= is_active & self._issued_over_a_year_apart(period)
        if self._is_simplified:
            self.long |= _cover_exceeds_a_year(period)

    def _issued_over_a_year_apart(self, period: Period) -> Mask:
        """Groups from before transition may be (IFRS 17.C10)."""
        group, issued = period.issues["group"].to_numpy(), month_positions(_days(period))
        first, last = np.full(period.count, np.inf), np.full(period.count, -np.inf)
        np.minimum.at(first, group, issued)
        np.maximum.at(last, group, issued)
        return over_a_year(last - first) & ~(self._was_in_force & (last <= month_position(LATEST_TRANSITION)))

    def report(self, rule: RemainingCoverage, at: Inputs) -> None:
        if self._mixed.any():
            at.find("onerous_contracts_netted", groups=self._groups[self._mixed])
        if self._spread.any():
            at.find("issues_over_a_year", groups=self._groups[self._spread])
        screen_long_cover(self._groups[self.long], rule, at)


def screen_long_cover(groups: "pd.Index[str]", rule: RemainingCoverage, at: Inputs) -> None:
    if len(groups) and rule.acquisition == "expensed":
        at.find("expensed_over_a_year", groups=groups)
    if len(groups) and not rule.eligibility:
        at.find("paa_untested", groups=groups)


def screen_named_test(rule: RemainingCoverage, held: bool, at: Inputs) -> None:
    if rule.eligibility and (test := rule.eligibility.test):
        tested = at.settings[RuleAtDate(str(test), at.date)]
        is_longer = rule.coverage_months and at(rule.coverage_months) > tested["coverage_months"]
        if is_longer or tested["reinsurance_held"] != held:
            at.find("paa_test_unlike", test=str(test))


def _days(period: Period) -> np.ndarray:
    return period.issues["date"].to_numpy().astype("datetime64[D]")


def _cover_exceeds_a_year(period: Period) -> Mask:
    if period.earning:
        covers = [each.cover for each in (period.opening.earning, period.earning) if each]
        group, issued, start, end = (
            np.concatenate([each[name].to_numpy() for each in covers]) for name in (*TRANCHE, "start", "end")
        )
        return among(group[over_a_year(end - start) & (issued != UNSTATED)], period.count)
    last_issue = np.zeros(period.count)
    np.maximum.at(last_issue, period.issues["group"].to_numpy(), month_positions(_days(period)))
    units = period.closing.of(Kind.COVERAGE_UNITS)
    found = among(units.group[over_a_year(units.paid - last_issue[units.group])], period.count)
    for day, new in period.new.items():
        is_late = (new.kind == Kind.COVERAGE_UNITS) & over_a_year(new.paid - month_position(day))
        found |= among(new.group[is_late], period.count)
    return found
