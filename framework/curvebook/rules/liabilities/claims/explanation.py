"""The working behind the figures of incurred claims."""

import datetime
from collections.abc import Mapping
from typing import Any

import numpy as np

from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.dates import years_between
from curvebook.errors import Place, some
from curvebook.ifrs17.cells import TOTAL
from curvebook.ifrs17.claims import Position
from curvebook.ifrs17.locks import lock_keys
from curvebook.rules.core.base import Inputs, RuleAtDate
from curvebook.rules.core.working import Ask, Working, settings, shown
from curvebook.rules.liabilities.claims.rule import IncurredClaims
from curvebook.rules.liabilities.liability import Claims
from curvebook.rules.settings.policy import Policy

_LISTED = 3  # payments shown one by one


def claims_formulas(policy: Policy, is_revised: bool) -> dict[str, str]:
    revised = " + {{{}_revision}}".format if is_revised else lambda _: ""
    basis = "locked_" if policy.approach_used == 3 else ""
    scaled = " + {{{}_on_ra}}".format if policy.ra_disaggregation else lambda _: ""
    gaps = (
        "({closing_pv} − {closing_locked_pv}) − ({opening_pv} − {opening_locked_pv}) + "
        "{repriced_locked_pv} − {rolled_locked_pv}"
    )
    rate_change = gaps if basis else "{repriced_pv} − {rolled_pv}"
    aoci = {
        f"{d}_aoci": f"{{{d}_pv}} − {{{d}_locked_pv}}" + scaled(f"{d}_aoci") for d in ("opening", "closing")
    }
    return {
        "closing_lic": "{closing_pv} + {closing_ra}",
        "opening_lic": "{opening_pv} + {opening_ra}",
        "unwinding": f"{{rolled_{basis}pv}} − {{opening_{basis}pv}}"
        + scaled("unwinding")
        + revised("unwinding"),
        "rate_change_pl": rate_change
        + scaled("rate_change")
        + " − {rate_change_oci}"
        + revised("rate_change_pl"),
        "rate_change_oci": "{closing_aoci} − {opening_aoci}",
        "service_expense": (
            "{closing_lic} − {opening_lic} + {payments} − {unwinding} − {rate_change_pl} − {rate_change_oci}"
        ),
        **dict.fromkeys(
            ["unwinding_revision", "rate_change_pl_revision"],
            "the effect of measuring the year so far as one period (IFRS 17.B137)",
        ),
        "closing_ra": "the risk adjustment on {closing_pv}",
        "opening_ra": "the risk adjustment on {opening_pv}",
        "single_equivalent_rate": "the level rate that gives {closing_pv}",
        "duration": "the mean term of the payments, weighted by their part of {closing_pv}",
        "payments": "the actual payments of the period in the data",
        "expected_payments": "the opening cash flows that fell due in the period",
        "current_service": "the part of {service_expense} for origin years open in the period",
        "lock_in_change": (
            "the opening flows on the closing locked-in curve, less the same on the opening one"
        ),
        "recipe_change": (
            "the stored flows on the opening curve as the ruleset now builds it, less {opening_pv}"
        ),
        **(aoci if policy.oci_option else {}),
    }


def claims_inputs(
    claims: IncurredClaims, result: Claims, policy: Policy, at: Inputs, ask: Ask
) -> tuple[str, list[Working | Ask]] | None:
    """For a sum of discounted payments: the largest of them, their curves, and their rows of data."""
    leg, _, basis = ask.column.removesuffix("_pv").partition("_")
    if not ask.column.endswith(("_pv", "_undiscounted")) or leg not in (
        "opening",
        "rolled",
        "repriced",
        "closing",
    ):
        return None
    opening, closing = result.measured.opening or result.measured.closing, result.measured.closing
    estimate, rates = (
        (closing if leg == "closing" else opening),
        (opening if leg in ("opening", "rolled") else closing),
    )
    day = opening.date if leg == "opening" else closing.date
    expected, flows = (
        estimate.flows.after(years_between(estimate.date, day))
        if day > estimate.date
        else (None, estimate.flows)
    )
    group = dict(ask.key)["group"]
    cells = np.asarray((estimate.cells["group"] == group) | (group == TOTAL))
    inputs = _payments(flows, cells, rates, day, basis, policy, claims, at)
    if expected is not None:
        inputs.insert(
            0,
            Working(
                "payments expected in the period, at face value", shown("", float(expected[cells].sum()))
            ),
        )
    if at.valuation.opening and estimate is not closing:
        inputs.append(
            Working("cash flows from the stored close", place=at.valuation.written("opening").place)
        )
    else:
        inputs += [
            _data_rows(claims, group, estimate.date, at),
            *settings(claims, estimate.date, but=("curve", "locked_in")),
        ]
    curve = (
        ""
        if basis == "undiscounted"
        else f" × its factor on the {'locked-in ' * (basis == 'locked')}curve of {rates.date}"
    )
    return f"the sum of each payment estimated at {estimate.date}{curve}, as seen at {day}", inputs


def _payments(
    flows: CashFlows,
    cells: np.ndarray,
    rates: Position,
    day: datetime.date,
    basis: str,
    policy: Policy,
    claims: IncurredClaims,
    at: Inputs,
) -> list[Working | Ask]:
    own = np.flatnonzero(cells[flows.owner])
    largest = own[np.argsort(-np.abs(flows.amount[own]), kind="stable")[:_LISTED]]
    inputs: list[Working | Ask] = []
    for entry in largest:
        term = float(flows.terms[flows.when[entry]])
        payment = Working(f"payment at term {term:g}", shown("", float(flows.amount[entry])))
        curves = [("", rates.date)] * (basis == "")
        if basis == "locked" and rates.locks:
            curves = lock_keys(rates.locks.table[rates.locks.table["cell"] == flows.owner[entry]])[0]
        for name, date in curves:
            rolled = years_between(date, day) * (policy.unwinding != "constant_curve")
            node = RuleAtDate(f"curves.{name}" if name else str(claims.curve), date)
            kept = node not in at.results or (
                at.valuation.opening and at.opening_date and date <= at.opening_date
            )
            payment.inputs.append(
                Working(f"curve of {date} from the stored close")
                if kept
                else Ask(*node, "spot", (("term", round(term + rolled, 10)),))
            )
        inputs.append(payment)
    if len(own) > len(largest):
        rest = flows.amount[own].sum() - flows.amount[largest].sum()
        inputs.append(Working(f"{len(own) - len(largest):,} smaller payments", shown("", float(rest))))
    return inputs


def _data_rows(claims: IncurredClaims, group: str, day: datetime.date, at: Inputs) -> Working:
    file = at.files.once((at.node, "claims"), lambda: claims.open(at))
    rows = at.files.once((at.node, day), lambda: file.estimate_at(day))
    named = (rows.cells[["group", "issue_year", "accident_year"]] == group).any(axis=1).to_numpy()
    lines = (
        rows.table.lines[named[rows.cell]]
        if named.any() and not claims.issue_year_shares
        else rows.table.lines
    )
    return Working(
        f"rows of {day}", f"line {some(lines.tolist())}", place=Place(file.table.source.path, int(lines[0]))
    )


def workings_row(result: Claims, group: str) -> Mapping[Any, Any]:
    table = result.measured.workings
    if table is None or (group != TOTAL and group not in table.index):
        return {}
    return (table.sum() if group == TOTAL else table.loc[group]).to_dict()
