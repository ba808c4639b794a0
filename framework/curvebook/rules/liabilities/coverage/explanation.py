"""The working behind the figures of remaining coverage, down to the rows of its file."""

from collections.abc import Iterator, Mapping
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np

from curvebook.actuarial.arrays import Mask
from curvebook.errors import some
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.cells import TOTAL
from curvebook.ifrs17.coverage.kinds import CASH, FULFILMENT, OUTGO, Kind, Kinds
from curvebook.ifrs17.coverage.model import MeasurementModel
from curvebook.ifrs17.coverage.state import CoverageState
from curvebook.ifrs17.lines import Line
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.working import Ask, Working, shown
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.coverage.schedule import Schedule, schedule
from curvebook.rules.settings.policy import Policy


class Role(StrEnum):
    """The part that a row plays in a period."""

    EARLIER = "actual before the period"
    OPENING = "estimated at the opening"
    NEW = "first estimated in the period"
    INTERIM = "estimated within the period"
    ACTUAL = "actual in the period"
    CLOSING = "estimated at the close"


class Reads(NamedTuple):
    """The rows of the file behind a line that is not a sum of others."""

    kinds: Kinds
    roles: tuple[Role, ...] = (Role.OPENING, Role.NEW, Role.INTERIM, Role.ACTUAL, Role.CLOSING)
    lines: tuple[Line, ...] = ()  # others that it is worked out from


_VALUED = (*CASH, Kind.GUARANTEE)
_RISK = (*OUTGO, Kind.RISK_ADJUSTMENT)
_EARNED = (Kind.PREMIUM, Kind.INVESTMENT_COMPONENT, Kind.COVERAGE_UNITS)
_NEW, _ACTUAL, _CLOSING = (Role.NEW,), (Role.ACTUAL,), (Role.CLOSING,)
_EXPECTED = (Role.OPENING, Role.NEW, Role.INTERIM)
_WHOLE_COVER = (Role.EARLIER, Role.ACTUAL, Role.CLOSING)
_READS = {
    **{
        each.opening: Reads(tuple(Kind), (Role.EARLIER, Role.OPENING)) for each in lrc.LINES.balances.values()
    },
    lrc.PV.opening: Reads(_VALUED, (Role.OPENING,)),
    lrc.RA.opening: Reads(_RISK, (Role.OPENING,)),
    lrc.PV.closing: Reads(_VALUED, _CLOSING),
    lrc.AOCI.closing: Reads(CASH, _CLOSING),
    lrc.UNEARNED.closing: Reads(_EARNED, _WHOLE_COVER),
    lrc.ACQUISITION.closing: Reads((Kind.ACQUISITION,), _WHOLE_COVER),
    lrc.ACQUISITION_PAYABLE.closing: Reads((Kind.ACQUISITION,), _CLOSING),
    lrc.PREMIUMS: Reads((Kind.PREMIUM,), _ACTUAL),
    lrc.ACQUISITION_PAID: Reads((Kind.ACQUISITION,), _ACTUAL),
    lrc.INVESTMENT_PAID: Reads((Kind.INVESTMENT_COMPONENT,), _ACTUAL),
    lrc.CLAIMS_PAID: Reads(OUTGO, _ACTUAL),
    lrc.REVENUE: Reads(_EARNED, _WHOLE_COVER),
    lrc.ACQUISITION_AMORTISED: Reads((Kind.ACQUISITION, Kind.COVERAGE_UNITS), _WHOLE_COVER),
    lrc.LOSS: Reads(FULFILMENT, _CLOSING),
    lrc.LOSS_RELEASE: Reads(_RISK),
    lrc.NEW_PV: Reads(_VALUED, _NEW),
    lrc.NEW_RA: Reads(_RISK, _NEW),
    lrc.NEW_CSM: Reads(FULFILMENT, _NEW, (lrc.NEW_PV, lrc.NEW_RA)),
    lrc.NEW_OUTFLOWS: Reads((Kind.INVESTMENT_COMPONENT, *OUTGO, Kind.GUARANTEE), _NEW),
    lrc.NEW_ACQUISITION: Reads((Kind.ACQUISITION,), _NEW),
    lrc.NEW_PREMIUMS: Reads((Kind.PREMIUM,), _NEW),
    lrc.INTEREST_CSM: Reads((), (), (lrc.CSM.opening, lrc.NEW_CSM)),
    lrc.CHANGE_PV: Reads(CASH, lines=(lrc.NON_PERFORMANCE,)),
    lrc.REVALUATION: Reads(_VALUED, lines=(lrc.PV.closing, lrc.PV.opening, lrc.NEW_PV, lrc.EXPECTED_CLAIMS)),
    lrc.CHANGE_RA: Reads(_RISK),
    lrc.DISCRETIONARY: Reads(CASH, (Role.INTERIM, Role.CLOSING)),
    lrc.EXPECTED_CLAIMS: Reads(OUTGO, _EXPECTED),
    lrc.PREMIUM_EXPERIENCE: Reads((Kind.PREMIUM,), (*_EXPECTED, Role.ACTUAL)),
    lrc.RA_RELEASE: Reads(_RISK, _EXPECTED),
    lrc.CSM_RELEASE: Reads(
        (Kind.COVERAGE_UNITS,), lines=(lrc.CSM.opening, lrc.NEW_CSM, lrc.INTEREST_CSM, lrc.CHANGE_CSM)
    ),
}


def method_of(column: str, row: Mapping[Any, Any], model: MeasurementModel) -> tuple[str, Reads | None]:
    """A formula in other columns, or a method in words with the rows that it reads."""
    if (line := lrc.LINES.get(column)) is None:
        return "", None
    if line not in model.sums:
        return line.described, _READS.get(line)
    if "group" in row and not all(term.name in row for term in model.sums[line].terms):
        words = "the balance rolled forward from first recognition; an opening date shows its movements"
        return words, Reads(tuple(Kind), (Role.NEW, Role.ACTUAL, Role.CLOSING))
    return model.sums[line].formula, None


def data_rows(
    reads: Reads,
    rule: RemainingCoverage,
    policy: Policy,
    stored: CoverageState | None,
    has_claims: bool,
    at: Inputs,
    ask: Ask,
) -> Iterator[Working]:
    """The group's rows that a line reads, with their totals as the file gives them."""
    plan, parts = at.files.about(rule, at.node, lambda: _sorted_rows(rule, policy, stored, has_claims, at))
    if stored and {Role.EARLIER, Role.OPENING} & set(reads.roles):
        yield Working(
            "balances and estimates of the stored close", place=at.valuation.written("opening").place
        )
    if policy.revises_since(at.opening_date, at.valuation) and Role.CLOSING in reads.roles:
        yield Working(
            f"the year since {at.valuation.year_start} measured as one period, less its earlier periods",
            place=policy.written("interim_estimates").place,
        )
    group, rows, table = dict(ask.key)["group"], plan.rows, plan.rows.file.table
    own = (
        np.arange(len(table)) if group == TOTAL else np.flatnonzero(plan.group == plan.groups.get_loc(group))
    )
    for part in reads.roles:
        taken = own[parts[part][own]]
        for kind in reads.kinds:
            if (chosen := taken[rows.kind[taken] == kind]).size:
                lines = table.lines[chosen]
                yield Working(
                    f"{kind.name.lower()}, {part}",
                    shown(float(rows.amount[chosen].sum())),
                    f"the sum of lines {some(lines.tolist())}" if len(lines) > 1 else "",
                    table.only(np.isin(np.arange(len(table)), chosen[:1])).places(rows.file.need("amount"))[0]
                    if table.grid.sheet
                    else table.place(lines[0], 0),
                )


def _sorted_rows(
    rule: RemainingCoverage, policy: Policy, stored: CoverageState | None, has_claims: bool, at: Inputs
) -> tuple[Schedule, dict[Role, Mask]]:
    rows, opening = rule.rows(at), at.opening_date
    plan = schedule(rows, stored, opening, at.valuation, policy)
    parts = {part: np.zeros(len(plan.past), dtype=bool) for part in Role}
    for period in plan.periods:
        estimated, actual = plan.estimated(period), plan.actual(period, has_claims)
        if opening is None or period.date > opening:
            parts[Role.NEW] |= period.initial
            parts[Role.ACTUAL] |= actual
            parts[Role.CLOSING if period.date == at.date else Role.INTERIM] |= estimated
        else:
            parts[Role.EARLIER] |= actual
            parts[Role.OPENING] = estimated
    return plan, parts
