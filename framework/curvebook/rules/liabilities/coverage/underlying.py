"""The underlying items of contracts with direct participation, from their table."""

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Mask, among, sum_by
from curvebook.errors import some, suggest
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage.kinds import BROUGHT_FORWARD, Kind
from curvebook.ifrs17.coverage.period import Period
from curvebook.ifrs17.coverage.vfa import OF_UNDERLYING
from curvebook.ifrs17.lines import Ledger, Line
from curvebook.inputs.claims import ClaimsFile
from curvebook.rules.core.base import Inputs
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.coverage.schedule import PeriodRows, Schedule

COLUMNS = {
    **dict(zip(OF_UNDERLYING, ("deposits", "return", "charges", "withdrawals"), strict=True)),
    lrc.RETURN_IN_PROFIT: "return_in_profit",
    lrc.RISK_MITIGATION: "mitigated",
    lrc.FAIR_VALUE.closing: "fair_value",
}
_ROLLED = lrc.FAIR_VALUE.opening + lrc.DEPOSITS + lrc.UNDERLYING_RETURN - lrc.CHARGES - lrc.WITHDRAWALS


def underlying_items(
    rule: RemainingCoverage, period: Period, plan: Schedule, rows: PeriodRows, at: Inputs
) -> dict[Line, Floats]:
    """The movements listed since the period's opening, and the fair value at its end."""
    assert rule.underlying_items is not None
    file, count, end = rule.underlying_items.open(at, period.date), period.count, np.datetime64(period.date)
    is_within = (file.as_of > np.datetime64(period.opening.date)) & (file.as_of <= end)
    table, as_of = file.table.only(is_within), file.as_of[is_within]
    if not rule.underlying_items.added_over:
        file.refuse_repeats(table, "fair_value", [key for key in ("as_of", *file.keys) if file.find(key)])
    group, first = _groups(file, is_within, plan.groups), _first_days(period, plan, rows)

    is_running = period.opening.has_cover() | period.has_new()
    if (absent := is_running & ~among(group[as_of == end], count)).any():
        raise rule.written("underlying_items").error(
            f"has no row for group {some(plan.groups[absent])} at {period.date}."
        )

    def added(line: Line, chosen: Mask) -> Floats:
        if not chosen.any():
            return np.zeros(count)
        column = COLUMNS[line]
        amounts = file.amounts(table.only(chosen), column, column)
        at.readings.append(table.only(chosen).reading(f"{line.name} to {period.date}", [file.need(column)]))
        return sum_by(group[chosen], amounts, count)

    is_needed = {
        lrc.CHARGES: bool(file.find("charges")),
        lrc.RETURN_IN_PROFIT: period.choices.oci_option,
        lrc.RISK_MITIGATION: bool(rule.risk_mitigation),
    }
    moves = is_running[group] & (as_of > first[group])
    figures = {line: added(line, moves & is_needed.get(line, True)) for line in list(COLUMNS)[:-1]}
    figures[lrc.FAIR_VALUE.closing] = added(lrc.FAIR_VALUE.closing, is_running[group] & (as_of == end))
    # What a group starts with is its first deposit.
    figures[lrc.DEPOSITS] += added(lrc.FAIR_VALUE.closing, is_running[group] & (as_of == first[group]))
    is_first = (as_of == first[group]) & ~plan.groups_with(plan.of(*BROUGHT_FORWARD))[group]
    if column := file.find("return"):
        is_first &= ~table.is_missing(column)
        if (unread := group[is_first][table.only(is_first).amounts(column) != 0]).size:
            at.find("return_before_issue", groups=plan.groups[unread])
    if not period.choices.oci_option:
        figures[lrc.RETURN_IN_PROFIT] = figures[lrc.UNDERLYING_RETURN]
    if file.find("mitigated") and not rule.risk_mitigation and period.date == at.date:
        at.find("mitigation_not_elected", file=file.table.name)
    return figures


def _groups(file: ClaimsFile, is_within: Mask, groups: "pd.Index[str]") -> np.ndarray:
    table = file.table.only(is_within)
    if len(groups) == 1 and not file.find("group"):
        return np.zeros(len(table), dtype=np.intp)
    names, which = table.coded(file.need("group"), table.read_name, object)
    group = groups.get_indexer(pd.Index(names, dtype=str))[which]
    table.refuse_rows(
        group < 0,
        file.need("group"),
        lambda text: f"holds '{text}', which has no cash flows. {suggest(text, groups)}",
    )
    return np.asarray(group)


def _first_days(period: Period, plan: Schedule, rows: PeriodRows) -> np.ndarray:
    """From which each group's underlying items move: the opening, its issue, or its first balances."""
    first = np.full(period.count, np.datetime64(period.date).astype(np.int64))
    np.minimum.at(first, plan.group[rows.initial], plan.issued[rows.initial].view(np.int64))
    stated = rows.initial & plan.of(*BROUGHT_FORWARD)
    first[plan.group[stated]] = plan.rows.as_of[stated].view(np.int64)
    first[period.opening.has_cover()] = np.datetime64(period.opening.date).astype(np.int64)
    return first.view("datetime64[D]")


def screen_underlying(period: Period, ledger: Ledger, at: Inputs) -> None:
    """Any error in the return would go straight to the CSM."""
    value, groups, day = ledger[lrc.FAIR_VALUE.closing], period.opening.groups, period.date
    released = ledger.total(lrc.EXPECTED_CLAIMS + lrc.RA_RELEASE - lrc.LOSS_RELEASE)
    if (is_negative := (released < -1e-6) & (ledger[lrc.LOSS_RELEASE] > 0) & (day == at.date)).any():
        at.find("loss_outlasts_claims", groups=groups[is_negative], amount=-released[is_negative].sum())
    gap = ledger.total(lrc.FAIR_VALUE.closing - _ROLLED)
    size = np.maximum(np.abs(value), np.abs(ledger[lrc.FAIR_VALUE.opening]))
    # Five rounded figures may miss by 2.
    if (is_apart := np.abs(gap) > np.maximum(1e-5 * size, np.minimum(2, 1e-3 * size))).any():
        at.find("underlying_does_not_roll", groups=groups[is_apart], day=day, amount=gap[is_apart].sum())
        return
    owed = period.at_current_rates(period.closing)[:, [Kind.INVESTMENT_COMPONENT, Kind.CLAIM]].sum(axis=1)
    is_unlike = (owed < value / 2) | ((ledger[lrc.PV.closing] > 20 * value) & (value != 0))
    if is_unlike.any():
        at.find("underlying_unlike_liability", groups=groups[is_unlike], day=day)
