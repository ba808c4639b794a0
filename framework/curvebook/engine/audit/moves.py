"""What moved between two runs of a ruleset, in brief. `diff` takes the changes one by one."""

from typing import NamedTuple

import numpy as np

from curvebook.engine.audit.changes import as_edits, differences
from curvebook.engine.audit.diff import Change, describe
from curvebook.engine.effects import Headline, by_portfolio, changes_in, totals_of
from curvebook.engine.run import Run
from curvebook.ifrs17.cells import TOTAL
from curvebook.rules.settings.presentation import SCALES

_LAST_TERM = 100


class Shift(NamedTuple):
    """A curve's largest move."""

    term: float
    change: float


class Moves(NamedTuple):
    changes: list[Change]
    curves: dict[str, Shift]
    amounts: dict[str, Headline]  # of the portfolios that moved, and then their total


def moves(before: Run, after: Run) -> Moves:
    edits = as_edits(differences(before.book.document.tree, after.book.document.tree))
    then, now = _in_currency(before), _in_currency(after)
    effects = changes_in(then, now)
    moved = {
        name: each for name, each in effects.items() if any(abs(amount or 0) >= 0.005 for amount in each)
    }
    moved.pop(TOTAL, None)
    amounts = moved | {TOTAL: now[TOTAL].less(then[TOTAL])} if moved else {}
    return Moves([describe(edit, before, after) for edit in edits], _shifts(before, after), amounts)


def _in_currency(run: Run) -> dict[str, Headline]:
    """Whatever an amount of 1 stands for in the data."""
    scale = SCALES[run.book.report.data_in]
    return {
        name: Headline(each.liability * scale, *(None if a is None else a * scale for a in each[1:]))
        for name, each in (by_portfolio(run) | {TOTAL: totals_of(run)}).items()
    }


def _shifts(before: Run, after: Run) -> dict[str, Shift]:
    found, earlier = {}, before.closing("curves")
    for name, step in after.closing("curves").items():
        if name in earlier:
            old, new = earlier[name].result.curve, step.result.curve
            last = min(old.last_term, new.last_term, _LAST_TERM)
            terms = np.union1d(np.arange(1, last), [last, *(t for t in old.terms + new.terms if t < last)])
            change = new.spot(terms) - old.spot(terms)
            if abs(change[at := np.abs(change).round(12).argmax()]) > 1e-12:
                found[name] = Shift(float(terms[at]), float(change[at]))
    return found
