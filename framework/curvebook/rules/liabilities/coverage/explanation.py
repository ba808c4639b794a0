"""The working behind the figures of remaining coverage, down to the rows of its file."""

from collections.abc import Iterator, Mapping
from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np

from curvebook.actuarial.arrays import Mask
from curvebook.errors import Place, some
from curvebook.ifrs17.cells import TOTAL
from curvebook.ifrs17.coverage.kinds import Kind
from curvebook.ifrs17.coverage.projection import CASH, OUTGO
from curvebook.ifrs17.coverage.state import BALANCES, CoverageState
from curvebook.inputs.coverage import read_coverage
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.working import Ask, Working, shown
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.coverage.schedule import Schedule, schedule
from curvebook.rules.settings.policy import Policy


class Rows(StrEnum):
    """The part that a row plays in a period."""

    EARLIER = "actual before the period"
    OPENING = "estimated at the opening"
    NEW = "first estimated in the period"
    INTERIM = "estimated within the period"
    ACTUAL = "actual in the period"
    CLOSING = "estimated at the close"


class Step(NamedTuple):
    """A formula in other columns, or a method in words with the rows that it reads."""

    formula: str
    kinds: tuple[Kind, ...] = ()
    rows: tuple[Rows, ...] = (Rows.OPENING, Rows.NEW, Rows.INTERIM, Rows.ACTUAL, Rows.CLOSING)


_CASH, _OUTGO = tuple(Kind)[CASH], tuple(Kind)[OUTGO]
_RISK = (*_OUTGO, Kind.RISK_ADJUSTMENT)
_EARNED = (Kind.PREMIUM, Kind.INVESTMENT_COMPONENT, Kind.COVERAGE_UNITS)
_NEW, _ACTUAL, _CLOSING = (Rows.NEW,), (Rows.ACTUAL,), (Rows.CLOSING,)
_EXPECTED = (Rows.OPENING, Rows.NEW, Rows.INTERIM)
_WHOLE_COVER = (Rows.EARLIER, Rows.ACTUAL, Rows.CLOSING)
_BROUGHT_FORWARD = "the closing balance of the period before"
_WITHOUT_OPENING = Step(
    "the balance rolled forward from first recognition; an opening date shows its movements",
    tuple(Kind),
    (Rows.NEW, Rows.ACTUAL, Rows.CLOSING),
)

_BOTH = {
    **{
        f"opening_{name}": Step(_BROUGHT_FORWARD, tuple(Kind), (Rows.EARLIER, Rows.OPENING))
        for name in BALANCES
    },
    "profit": Step("{revenue} − {service_expense} − {finance_pl}"),
    "premiums": Step("the premiums received in the period", (Kind.PREMIUM,), _ACTUAL),
    "acquisition_paid": Step("the acquisition cash flows paid in the period", (Kind.ACQUISITION,), _ACTUAL),
    "investment_paid": Step(
        "the investment components paid in the period", (Kind.INVESTMENT_COMPONENT,), _ACTUAL
    ),
    "claims_paid": Step("the claims and expenses paid as incurred in the period", _OUTGO, _ACTUAL),
    "acquisition_amortised": Step(
        "the acquisition cash flows charged for the period's cover (IFRS 17.59(a) and B125)",
        (Kind.ACQUISITION, Kind.COVERAGE_UNITS),
        _WHOLE_COVER,
    ),
    "loss_release": Step("the part of the loss component run off in the period (IFRS 17.50 to 52)", _RISK),
}
_PAA = _BOTH | {
    **{
        f"opening_{name}": _BOTH["opening_lrc"] for name in ("unearned", "acquisition", "acquisition_payable")
    },
    "closing_acquisition_payable": Step(
        "the acquisition cash flows expensed as incurred but not yet paid (IFRS 17.59(a))",
        (Kind.ACQUISITION,),
        _CLOSING,
    ),
    "closing_lrc": Step(
        "{opening_lrc} + {premiums} − {acquisition_paid} − {investment_paid} − {claims_paid} − "
        "{revenue} + {service_expense} + {finance_pl}"
    ),
    "closing_unearned": Step(
        "the premiums for the whole cover, with any interest, less revenue", _EARNED, _WHOLE_COVER
    ),
    "closing_acquisition": Step(
        "the acquisition cash flows deferred, less amortisation", (Kind.ACQUISITION,), _WHOLE_COVER
    ),
    "closing_loss_component": Step("{opening_loss_component} + {loss} − {loss_release}"),
    "service_expense": Step("{claims_paid} + {acquisition_amortised} + {loss} − {loss_release}"),
    "revenue": Step(
        "each premium or change in premium × the share of its cover provided in the period (IFRS 17.B126)",
        _EARNED,
        _WHOLE_COVER,
    ),
    "finance_pl": Step(
        "interest on the balance at the locked-in rates, where financing is significant (IFRS 17.56)"
    ),
    "loss": Step(
        "the rise in the loss component other than by run-off (IFRS 17.48, 50 and 57)",
        (*_CASH, Kind.RISK_ADJUSTMENT),
        _CLOSING,
    ),
}
_GMA = _BOTH | {
    "opening_lrc": Step("{opening_pv} + {opening_ra} + {opening_csm}"),
    "opening_pv": Step(_BROUGHT_FORWARD, _CASH, (Rows.OPENING,)),
    "opening_ra": Step(_BROUGHT_FORWARD, _RISK, (Rows.OPENING,)),
    "closing_lrc": Step("{closing_pv} + {closing_ra} + {closing_csm}"),
    "closing_csm": Step("{opening_csm} + {new_csm} + {interest_csm} + {change_csm} − {csm_release}"),
    "closing_ra": Step("{opening_ra} + {new_ra} + {interest_ra} + {change_ra} − {ra_release}"),
    "closing_loss_component": Step("{opening_loss_component} + {loss} + {loss_finance} − {loss_release}"),
    "revenue": Step(
        "{expected_claims} + {ra_release} + {csm_release} + {acquisition_amortised} "
        "+ {premium_experience} − {loss_release}"
    ),
    "service_expense": Step(
        "{claims_paid} + {acquisition_amortised} + {loss} + {non_performance} − {loss_release}"
    ),
    "finance_pl": Step("{interest_pv} + {interest_ra} + {interest_csm} − {finance_oci}"),
    "finance_oci": Step("{closing_aoci} − {opening_aoci}"),
    "loss": Step("{new_pv} + {new_ra} + {new_csm} + {change_pv} + {change_ra} + {change_csm}"),
    "closing_pv": Step(
        "the projected cash flows discounted on the current curve (IFRS 17.40)", _CASH, _CLOSING
    ),
    "closing_aoci": Step(
        "the current value of the cash flows less the value allocated to profit or loss (IFRS 17.B130)",
        _CASH,
        _CLOSING,
    ),
    "new_pv": Step("the cash flows of new contracts, on the curve of their issue (IFRS 17.32)", _CASH, _NEW),
    "new_ra": Step("the risk adjustment of new contracts at their issue (IFRS 17.37)", _RISK, _NEW),
    "new_csm": Step(
        "the net inflow of new contracts less their risk adjustment, netted within the group; "
        "for reinsurance held, with the losses recovered on recognition (IFRS 17.38, 44(a) and 65)",
        (*_CASH, Kind.RISK_ADJUSTMENT),
        _NEW,
    ),
    "change_pv": Step("changes in estimates for future service, at the locked-in rates (IFRS 17.B96)", _CASH),
    "change_ra": Step("the change in the risk adjustment for future service (IFRS 17.B96(d))", _RISK),
    "change_csm": Step("{loss_pv} + {loss_ra} − {change_pv} − {change_ra} + {recovery_csm}"),
    "loss_pv": Step("the part of {change_pv} that does not adjust the CSM (IFRS 17.44(c) and 66(c))"),
    "loss_ra": Step("the part of {change_ra} that does not adjust the CSM (IFRS 17.44(c) and 66(c))"),
    "recovery_csm": Step(
        "the share of losses on contracts recognized after the treaty, and reversals that are not changes "
        "in its cash flows (IFRS 17.66(ba) and (bb))"
    ),
    "discretionary": Step(
        "the rows whose cause is discretionary, at the locked-in rates (IFRS 17.B98)",
        _CASH,
        (Rows.INTERIM, Rows.CLOSING),
    ),
    "interest_pv": Step("the effect of time and of financial assumptions on the cash flows (IFRS 17.87)"),
    "interest_pv_pl": Step("the finance expense on the cash flows that stays in profit or loss (IFRS 17.88)"),
    "interest_ra": Step("the finance expense on the risk adjustment, where disaggregated (IFRS 17.81)"),
    "interest_csm": Step("the CSM accreted at the locked-in rates (IFRS 17.44(b))"),
    "loss_finance": Step("the loss component's share of the finance expense (IFRS 17.51(c))"),
    "expected_claims": Step(
        "the claims and expenses that were expected in the period (IFRS 17.B124(a))", _OUTGO, _EXPECTED
    ),
    "premium_experience": Step(
        "premiums received less those expected, where they relate to current service (IFRS 17.B124(d))",
        (Kind.PREMIUM,),
        (*_EXPECTED, Rows.ACTUAL),
    ),
    "non_performance": Step("the effect of a change in the reinsurer's risk of default (IFRS 17.67)"),
    "ra_release": Step("the risk adjustment for the risk that expired (IFRS 17.B124(b))", _RISK, _EXPECTED),
    "csm_release": Step(
        "the CSM × coverage units provided ÷ those provided and remaining (IFRS 17.B119)",
        (Kind.COVERAGE_UNITS,),
    ),
}


def step_of(column: str, row: Mapping[Any, Any], is_gma: bool) -> Step:
    step = (_GMA if is_gma else _PAA).get(column, Step(""))
    is_balance_alone = "group" in row and "opening_lrc" not in row and "{opening_" in step.formula
    return _WITHOUT_OPENING if is_balance_alone else step


def data_rows(
    step: Step,
    rule: RemainingCoverage,
    policy: Policy,
    stored: CoverageState | None,
    has_claims: bool,
    at: Inputs,
    ask: Ask,
) -> Iterator[Working]:
    """The group's rows that a step reads, with their totals as the file gives them."""
    plan, parts = at.files.once(
        (at.node, "coverage rows", rule.cash_flows.data),
        lambda: _sorted_rows(rule, policy, stored, has_claims, at),
    )
    if stored and {Rows.EARLIER, Rows.OPENING} & set(step.rows):
        yield Working(
            "balances and estimates of the stored close", place=at.valuation.written("opening").place
        )
    opening = at.opening_date
    if (
        policy.revises_interims
        and opening
        and opening > at.valuation.year_start
        and Rows.CLOSING in step.rows
    ):
        yield Working(
            f"the year since {at.valuation.year_start} measured as one period, less its earlier periods",
            place=policy.written("interim_estimates").place,
        )
    group, rows, table = dict(ask.key)["group"], plan.rows, plan.rows.file.table
    own = (
        np.arange(len(table)) if group == TOTAL else np.flatnonzero(plan.group == plan.groups.get_loc(group))
    )
    for part in step.rows:
        taken = own[parts[part][own]]
        for kind in step.kinds:
            if (chosen := taken[rows.kind[taken] == kind]).size:
                lines = table.lines[chosen]
                yield Working(
                    f"{kind.name.lower()}, {part}",
                    shown("", float(rows.amount[chosen].sum())),
                    f"the sum of lines {some(lines.tolist())}" if len(lines) > 1 else "",
                    Place(table.source.path, int(lines[0])),
                )


def _sorted_rows(
    rule: RemainingCoverage, policy: Policy, stored: CoverageState | None, has_claims: bool, at: Inputs
) -> tuple[Schedule, dict[Rows, Mask]]:
    data, opening = rule.cash_flows, at.opening_date
    rows = read_coverage(data.data, at.files, data.headers(data.columns))
    plan = schedule(rows, stored, opening, at.valuation, policy)
    parts = {part: np.zeros(len(plan.past), dtype=bool) for part in Rows}
    for period in plan.periods:
        estimated, actual = plan.estimated(period), plan.actual(period, has_claims)
        if opening is None or period.date > opening:
            parts[Rows.NEW] |= period.initial
            parts[Rows.ACTUAL] |= actual
            parts[Rows.CLOSING if period.date == at.date else Rows.INTERIM] |= estimated
        else:
            parts[Rows.EARLIER] |= actual
            parts[Rows.OPENING] = estimated
    return plan, parts
