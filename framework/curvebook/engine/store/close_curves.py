"""Curves as tables of spot rates, which any tool can read."""

import datetime
from collections.abc import Mapping

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.curve import Curve
from curvebook.ifrs17.locks import LockKey
from curvebook.limits import LONGEST_TERM

# Half-months: every term between month-ends, and from a mid-month lock-in date, is stored exactly.
_STEPS_A_YEAR = 24


def sampled(curve: Curve, also: Floats | None = None) -> pd.DataFrame:
    extra = np.empty(0) if also is None else also
    last = min(curve.last_term, max([LONGEST_TERM, *extra[-1:]]))
    terms = np.concatenate(
        [np.arange(int(last * _STEPS_A_YEAR) + 1) / _STEPS_A_YEAR, curve.terms, extra, [last]]
    )
    terms = np.unique(terms[terms <= last])
    return pd.DataFrame({"term": terms, "spot": curve.spot(terms)})


def curve_from(table: pd.DataFrame) -> Curve:
    return Curve.linear(np.asarray(table["term"]), np.asarray(table["spot"]))


def curves_table(curves: Mapping[LockKey, Curve]) -> pd.DataFrame:
    parts = [sampled(curve).assign(curve=name, date=day.isoformat()) for (name, day), curve in curves.items()]
    return pd.concat(parts) if parts else pd.DataFrame(columns=["curve", "date"])


def curves_from(table: pd.DataFrame) -> dict[LockKey, Curve]:
    """Each curve's rows lie together, from term 0."""
    if not len(table):
        return {}
    terms, spots = table["term"].to_numpy(), table["spot"].to_numpy()
    starts = np.flatnonzero(terms == 0)
    keys = zip(
        table["curve"].take(starts), map(datetime.date.fromisoformat, table["date"].take(starts)), strict=True
    )
    curves = map(Curve.linear, np.split(terms, starts[1:]), np.split(spots, starts[1:]))
    return dict(sorted(zip(keys, curves, strict=True), key=lambda item: item[0]))
