"""The ledger's balances and flows of premium, as a table has them."""

import datetime
import math
import re
from functools import partial

import pandas as pd

from curvebook.actuarial.arrays import NIL
from curvebook.actuarial.dates import month_position
from curvebook.ifrs17.cells import ONLY_GROUP, first_given, origin_years
from curvebook.inputs.claims import ClaimsFile
from curvebook.inputs.keyed import Rows
from curvebook.inputs.table import read_all
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.flows import Period, rows_of_period
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage

BALANCES, FLOWS = ("unearned", "receivable", "deferred_acquisition"), ("written", "acquisition_paid")


def balances_at(rule: RemainingCoverage, held: bool, day: datetime.date, at: Inputs) -> pd.DataFrame:
    assert rule.unearned_premium is not None
    file = rule.unearned_premium.open(at, day)
    rows = file.estimate_at(day)
    _check_acquisition(rule, file, at)
    table = _figures(file, rows, BALANCES)
    at.readings.append(file.reading(rows, "unearned premium", day, day == at.date, "unearned"))
    at.readings.extend(
        rows.table.reading(f"{name} at {day}", [column])
        for name in BALANCES[1:]
        if (column := file.find(name))
    )
    header = file.table.headers[file.need("unearned")]
    if held and day == at.date and re.search(r"\bnet", header, re.IGNORECASE):
        at.find("ceded_premium_is_net", file=file.table.name, column=header)
    if rule.acquisition == "expensed":
        if day == at.date and (deferred := table["deferred_acquisition"].sum()):
            at.find("deferred_but_expensed", file=file.table.name, amount=deferred)
        table["deferred_acquisition"] = 0.0
    return table


def flows_by_date(
    rule: RemainingCoverage, periods: list[Period], booked: pd.DataFrame | None, at: Inputs
) -> tuple[dict[datetime.date, pd.DataFrame], pd.DataFrame | None]:
    """Those of each period; and by group those of the year, where the table has them."""
    start, year = at.valuation.year_start, None
    if periods and rule.unearned_premium and rule.unearned_premium.flows == "year_to_date":
        booked = booked if periods[0][0] > start else None
        rows = _flows(rule, (start, at.date), at.of_rule(at.node.rule) if booked is None else at)
        year = rows.groupby("group", as_index=False)[list(FLOWS)].sum()
        if booked is not None:
            return {
                at.date: pd.concat([year, booked.assign(**{name: -booked[name] for name in FLOWS})])
            }, year
    return {period[1]: _flows(rule, period, at) for period in periods}, year


def _flows(rule: RemainingCoverage, period: Period, at: Inputs) -> pd.DataFrame:
    data, parts = rule.unearned_premium, []
    assert data is not None
    for file, rows, sign in rows_of_period(
        data, data.flows == "year_to_date", period, partial(data.open, at), at
    ):
        parts.append(_figures(file, rows, FLOWS, sign))
        at.readings.extend(
            rows.table.reading(f"{name} to {period[1]}", [column])
            for name in FLOWS
            if (column := file.find(name))
        )
    return pd.concat(parts)


def of_unexpired_cover(rows: pd.DataFrame, day: datetime.date, at: Inputs) -> pd.DataFrame:
    """For settings by origin year: rows with no issue year take the year in which their next claims fall."""
    year = 1970 + math.floor(month_position(day) / 12 - at.valuation.origin_shift + NIL)
    return rows.assign(accident_year=rows["accident_year"].mask(origin_years(rows) == "", str(year)))


def _figures(file: ClaimsFile, rows: Rows, names: tuple[str, ...], sign: int = 1) -> pd.DataFrame:
    """By cell. Without `group` each segment is one, or else each issue year."""
    file.refuse_repeats(rows.table, "unearned", [*file.keys, *["as_of"] * bool(file.find("as_of"))])
    given = [name for name in names if file.find(name)]
    amounts = read_all(*(partial(file.amounts, rows.table, name, name) for name in given))
    cells = rows.cells
    group = first_given(
        first_given(first_given(cells["group"], cells["segment"]), cells["issue_year"]), ONLY_GROUP
    )
    figures = dict.fromkeys(names, 0.0) | {
        name: sign * rows.sums(each) for name, each in zip(given, amounts, strict=True)
    }
    return cells.assign(group=pd.array(group, dtype=str), **figures)


def _check_acquisition(rule: RemainingCoverage, file: ClaimsFile, at: Inputs) -> None:
    has_deferred, has_paid = map(file.find, ("deferred_acquisition", "acquisition_paid"))
    if (has_deferred or has_paid) and not rule.acquisition:
        raise rule.written().error(f"needs the key 'acquisition'. {rule.meaning('acquisition')}")
    if has_paid and rule.acquisition == "deferred":
        file.need("deferred_acquisition")
    if has_deferred and at.valuation.has_opening:
        file.need("acquisition_paid")
