"""Results rearranged for a chart or a comparative table."""

import math
from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import Curve, terms_and_whole_years
from curvebook.engine.run import Run
from curvebook.report.views import PARTS, RuleView, curve_used
from curvebook.rules.core.base import RuleAtDate

KEY_TERMS = (1, 2, 3, 5, 7, 10, 20, 30, 40, 50, 70, 100)
_MOST_SERIES = 5


def key_terms(table: pd.DataFrame, *others: float) -> pd.DataFrame:
    """The rows a reader looks for, with the last one."""
    return table[table["term"].isin([*KEY_TERMS, *others, *table["term"].iloc[-1:]])]


def whole_years(table: pd.DataFrame) -> pd.DataFrame:
    """Each year to 30, then every fifth."""
    terms = table["term"]
    shown: pd.Series[bool] = ((terms % 1 == 0) & (terms <= 30)) | (terms % 5 == 0) | (terms == terms.iloc[-1])
    return table[shown]


def side_by_side(steps: Mapping[str, RuleView], column: str) -> pd.DataFrame:
    """One column of each step's main table, under its key in `steps`."""
    tables = {name: step.tables[step.node.rule] for name, step in steps.items()}
    lines = {name: table.set_index(table.columns[0])[column] for name, table in tables.items()}
    return pd.DataFrame(lines).sort_index()


def rates_of(curves: Mapping[str, Curve], kind: str = "spot", every_year: bool = False) -> pd.DataFrame:
    """Indexed by term, and blank beyond the end of a curve."""
    last = min(max(curve.last_term for curve in curves.values()), KEY_TERMS[-1])
    terms = terms_and_whole_years([], last)
    terms = terms if every_year else terms[np.isin(terms, [*KEY_TERMS, last])]
    columns = {}
    for name, curve in curves.items():
        within = terms[terms <= curve.last_term]
        columns[name] = pd.Series(curve.forward(within) if kind == "forward" else curve.spot(within), within)
    return pd.DataFrame(columns, index=pd.Index(terms, name="term"))


def opening_curve(run: Run, curve: RuleView, portfolios: list[str]) -> Curve | None:
    """As reported where a close was stored, and otherwise as recalculated."""
    if run.opened:
        stored = (run.opened.portfolios.get(name) for name in portfolios)
        users = [each for each in stored if each and each.position]
        return next((each.position.curve for each in users if each.position), None)
    day = run.book.valuation.opening_date
    step = run.steps.get(RuleAtDate(curve.node.rule, day)) if day else None
    return step.result.curve if step else None


def earlier_curve(run: Run, curve: RuleView) -> Curve | None:
    """At the opening: as reported where a close was stored, and otherwise as recalculated."""
    users = [
        name for name, step in run.closing("portfolios").items() if curve_used(step, PARTS[0]) == curve.name
    ]
    step = run.steps.get(RuleAtDate(curve.node.rule, run.opened.date)) if run.opened else None
    return (
        opening_curve(run, curve, users)
        or _stored_with_coverage(run, curve)
        or (step.result.curve if step else None)
    )


def _stored_with_coverage(run: Run, curve: RuleView) -> Curve | None:
    users = (
        name for name, step in run.closing("portfolios").items() if curve_used(step, PARTS[1]) == curve.name
    )
    stored = (run.opened.portfolios.get(name) for name in users) if run.opened else ()
    return next((each.coverage_curve for each in stored if each and each.coverage_curve), None)


def horizon(flows: Iterable[CashFlows]) -> float:
    """The whole years within which all but a hundredth of the amounts fall; at least five."""
    parts = [(each.terms[each.when], np.abs(each.amount)) for each in flows]
    terms, amounts = (np.concatenate([np.empty(0), *(part[i] for part in parts)]) for i in (0, 1))
    if not amounts.any():
        return math.inf
    order = np.argsort(terms)
    return max(
        math.ceil(terms[order][np.searchsorted(amounts[order].cumsum(), 0.99 * amounts.sum())] - NIL), 5
    )


def payments_by_year(portfolios: Mapping[str, RuleView], others: str) -> pd.DataFrame:
    """Undiscounted claims, with the smaller portfolios together where there are many."""
    columns = {}
    for name, step in portfolios.items():
        flows = step.result.claims.flows
        years = np.maximum(np.ceil(flows.terms[flows.when] - NIL), 1).astype(int)
        columns[name] = pd.Series(flows.amount).groupby(years).sum()
    frame = pd.DataFrame(columns).sort_index().fillna(0)  # a year with no payment
    if len(columns) <= _MOST_SERIES:
        return frame
    largest = frame.abs().sum().nlargest(_MOST_SERIES - 1).index
    return frame[largest].assign(**{others: frame.drop(columns=largest).sum(axis=1)})


def steps_of(movements: Mapping[str, float]) -> pd.DataFrame:
    """For a waterfall: its two balances, and the movements that are not nil."""
    amounts = pd.Series(movements, dtype=float)
    keep = amounts.abs().to_numpy() > NIL
    return amounts[keep | np.isin(np.arange(len(keep)), [0, len(keep) - 1])].to_frame()
