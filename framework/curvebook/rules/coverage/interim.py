"""`interim_estimates: revised`: the year so far is measured as one period (IFRS 17.B137)."""

from dataclasses import replace

import numpy as np

from curvebook.actuarial.arrays import Floats, among
from curvebook.inputs.coverage import Cause, Kind
from curvebook.rules.coverage.period import Period
from curvebook.rules.coverage.projection import Projection
from curvebook.rules.coverage.state import YearSoFar


def since_year_start(period: Period, so_far: YearSoFar | None) -> Period:
    """The period, joined to the earlier ones of its year."""
    due = period.expected[0]
    listed = among(period.actual.group[period.actual.kind == Kind.COVERAGE_UNITS], period.count)
    provided = due.only((due.kind == Kind.COVERAGE_UNITS) & ~listed[due.group])
    period = replace(period, actual=Projection.joined([period.actual, provided]))
    if so_far is None:
        return period

    # New contracts are first measured with the risk of non-performance at the end of their period.
    collected = (1 - period.non_performance) / (1 - period.opening.balances["non_performance"])
    new = {
        day: replace(each, amount=each.amount * np.where(each.kind == Kind.CLAIM, collected[each.group], 1))
        for day, each in so_far.new.items()
    }
    for day, each in period.new.items():
        new[day] = Projection.joined([new[day], each]) if day in new else each
    return replace(
        period,
        opening=so_far.start,
        new=new,
        actual=Projection.joined([so_far.actual, period.actual]),
        earlier_causes=so_far.causes,
    )


def year_so_far(year: Period, movements: dict[str, Floats]) -> YearSoFar:
    causes = Projection.joined([year.earlier_causes, year.closing.only(year.closing.cause != Cause.OTHER)])
    return YearSoFar(replace(year.opening, so_far=None), year.new, year.actual, causes, movements)
