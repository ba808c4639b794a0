"""How the claims of ended origin years ran off, undiscounted, and how that leads to past service."""

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Mask, ratio, sum_by
from curvebook.ifrs17 import lic
from curvebook.ifrs17.cells import CELL, TOTAL, amounts_in, origin_years, with_amounts
from curvebook.ifrs17.claims import Position
from curvebook.ifrs17.lines import Line, Lines, Sum

LINES = Lines("run_off")
UNPAID = LINES.balance("unpaid", "the undiscounted claims, before claim handling or non-performance")
EXPECTED = LINES.add("expected_paid", "the part of the opening estimate that was expected to be paid")
PAID = LINES.add("paid", "the actual payments")
CHANGE = LINES.add("undiscounted_change", "{closing_unpaid} + {paid} − {opening_unpaid}")
HANDLING = LINES.add("handling", "the change in claim handling, or in the allowance for non-performance")
DISCOUNT = LINES.add("discount", "the change in the discount, other than finance expense")
RISK = LINES.add("risk_adjustment", "the change in the risk adjustment, other than finance expense")
PAST = LINES.add("past_service", "{undiscounted_change} + {handling} + {discount} + {risk_adjustment}")


def by_cell(period: pd.DataFrame, opening: Position, closing: Position, is_past: Mask) -> pd.DataFrame:
    """`period` has the movements of some of the positions' cells."""
    kept = is_past[period.index]
    rows = period.index.to_numpy()[kept]
    amounts = {name: each[kept] for name, each in amounts_in(period).items()}

    def figure(lines: Sum) -> Floats:
        return sum((times * amounts[line.name] for line, times in lines.terms.items()), np.zeros(len(rows)))

    assert opening.loading is not None
    before, now = opening.unpaid[rows], closing.unpaid[rows]
    loaded = figure(lic.UNDISCOUNTED) - opening.flows.undiscounted()[rows]
    columns: dict[Line, Floats] = {
        UNPAID.opening: before,
        EXPECTED: ratio(figure(lic.EXPECTED_PAYMENTS), opening.loading[rows], otherwise=0),
        PAID: figure(lic.PAYMENTS),
        UNPAID.closing: now,
        CHANGE: now + figure(lic.PAYMENTS) - before,
        HANDLING: loaded - (now - before),
        DISCOUNT: figure(lic.PV.closing - lic.PV.opening - lic.FINANCE + lic.RA_FINANCE) - loaded,
        RISK: figure(lic.RA.closing - lic.RA.opening - lic.RA_FINANCE),
        PAST: figure(lic.SERVICE_EXPENSE),
    }
    return with_amounts(closing.cells.take(rows), columns)


def in_all(periods: list[pd.DataFrame]) -> pd.DataFrame:
    """An origin year that ends within the financial year joins with the balance that it then had."""
    table = pd.concat(periods).groupby(CELL, sort=False)
    sums = table.sum()
    sums[UNPAID.opening.name], sums[UNPAID.closing.name] = (
        table[UNPAID.opening.name].first(),
        table[UNPAID.closing.name].last(),
    )
    return sums.reset_index()


def by_line_and_year(cells: pd.DataFrame) -> pd.DataFrame:
    figures = cells.drop(columns=CELL)
    (line, lines), (year, years) = (
        pd.factorize(each, sort=True) for each in (cells["segment"].to_numpy(object), origin_years(cells))
    )
    pairs, which = np.unique(line * len(years) + year, return_inverse=True)
    sums = np.array([sum_by(which, each, len(pairs)) for each in figures.to_numpy(np.float64).T]).T
    pairs, sums = pairs[sums.any(axis=1)], sums[sums.any(axis=1)]
    keys = {"origin_year": [*years[pairs % max(len(years), 1)], TOTAL]}
    if any(lines):
        keys["segment"] = [*lines[pairs // len(years)], ""]
    return pd.DataFrame(keys | dict(zip(figures.columns, np.vstack([sums, sums.sum(axis=0)]).T, strict=True)))
