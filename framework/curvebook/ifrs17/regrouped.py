"""Claims and coverage under other names, with their balances and locked-in curves."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Ints, Mask, ratio, shares, sum_by
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import Curve
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.cells import united
from curvebook.ifrs17.claims import Position
from curvebook.ifrs17.coverage.earning import Earning
from curvebook.ifrs17.coverage.projection import Projection
from curvebook.ifrs17.coverage.state import CoverageState, YearSoFar
from curvebook.ifrs17.locks import KEPT, OF_PORTFOLIO, OWN_CURVE, LockKey, Locks, lock_keys

K = TypeVar("K")


class RegroupingError(Exception):
    """Says what cannot be done. The rule adds where it was asked for."""


class Claims(NamedTuple):
    position: Position
    chosen: Mask
    cells: pd.DataFrame  # what each of its cells is now called
    keeps_locks: Mask
    origin: str = ""  # its portfolio, if that is another one
    same_recipe: bool = True


class Coverage(NamedTuple):
    state: CoverageState
    names: Callable[[str], str | None]  # of each group: its new name, or None if it is not taken


def same_curve(one: Curve, other: Curve) -> bool:
    terms = np.array(one.until(other.last_term).terms)
    return bool(np.allclose(one.spot(terms), other.spot(terms), rtol=0, atol=1e-10))


def claims(parts: Sequence[Claims]) -> Position:
    """On the curve of the first."""
    cells, found = united([part.cells[part.chosen] for part in parts])
    index, count, first = np.concatenate(found), len(cells), parts[0].position
    targets = [_spread(part.chosen, own) for part, own in zip(parts, found, strict=True)]

    def added(figure: Callable[[Position], Floats | None]) -> Floats:
        values = [np.asarray(figure(part.position))[part.chosen] for part in parts if part.chosen.any()]
        return sum_by(index, np.concatenate([np.empty(0), *values]), count)

    def all_have(figure: Callable[[Position], object]) -> bool:
        return all(figure(part.position) is not None for part in parts if part.chosen.any())

    flows = CashFlows.joined(
        [
            part.position.flows.only(part.chosen).regrouped(to, count)
            for part, to in zip(parts, targets, strict=True)
        ],
        count,
    )
    value = added(lambda each: each.present_value)
    return replace(
        first,
        cells=cells,
        flows=flows,
        present_value=value,
        ra_rate=ratio(added(lambda each: each.risk_adjustment), value, otherwise=0),
        aoci=added(lambda each: each.aoci) if all_have(lambda each: each.aoci) else None,
        loading=ratio(flows.undiscounted(), added(lambda each: each.unpaid), otherwise=1)
        if all_have(lambda each: each.loading)
        else None,
        locks=_locks(parts, targets) if all_have(lambda each: each.locks) else None,
        moved=_curves(parts, targets, count),
    )


def _spread(chosen: Mask, values: Ints) -> Ints:
    whole = np.zeros(len(chosen), dtype=np.intp)
    whole[chosen] = values
    return whole


def _curves(parts: Sequence[Claims], targets: Sequence[Ints], count: int) -> tuple[tuple[Curve, Mask], ...]:
    """Each cell unwinds on the curve that valued it."""
    own = parts[0].position.curve
    taken: list[tuple[Curve, Mask]] = []
    for part, target in zip(parts, targets, strict=True):
        rest = part.chosen.copy()
        for curve, cells in [*part.position.moved, (part.position.curve, np.ones(len(rest), dtype=bool))]:
            now, rest = np.isin(np.arange(count), target[rest & cells]), rest & ~cells
            for other, earlier in taken:
                if (now & earlier).any() and not same_curve(curve, other):
                    raise RegroupingError(
                        "merges claims that were valued on different curves. Move them in one period, "
                        "and merge them in the next."
                    )
                now &= ~earlier
            taken.append((curve, now))
    return tuple((curve, cells) for curve, cells in taken if curve is not own and cells.any())


def _locks(parts: Sequence[Claims], targets: Sequence[Ints]) -> Locks | None:
    """Where cells with different curves merge, their curves are weighted by present value."""
    tables, curves = [], dict[LockKey, Curve]()
    for part, target in zip(parts, targets, strict=True):
        if (locks := part.position.locks) is None:
            continue
        table = locks.table[part.chosen[locks.table["cell"]]]
        cell, (keys, which) = table["cell"].to_numpy(), lock_keys(table)
        names = []
        for key in keys:
            clashes = key in curves and not same_curve(curves[key], locks.curves[key])
            is_foreign = part.origin and (clashes or (key[0] == OWN_CURVE and not part.same_recipe))
            names.append(f"{OF_PORTFOLIO}{part.origin} {key[0]}".strip() if is_foreign else key[0])
            curves.setdefault((names[-1], key[1]), locks.curves[key])
        renamed = np.array(names, dtype=object)[which]
        is_kept = part.keeps_locks[cell] | (renamed != table["curve"].to_numpy()) | table.get(KEPT, False)
        weight = table["weight"] * np.abs(part.position.present_value[cell])
        tables.append(table.assign(cell=target[cell], curve=renamed, weight=weight, **{KEPT: is_kept}))
    if not tables:
        return None
    rows = pd.concat(tables).astype({"curve": str})
    rows = rows.groupby(["cell", "curve", "date"]).agg({"weight": "sum", KEPT: "any"}).reset_index()
    rows["weight"] = shares(rows["cell"].to_numpy(), rows["weight"].to_numpy())
    rows[KEPT] = rows.groupby("cell")[KEPT].transform("any")
    return Locks(rows, curves)


def coverage(parts: Sequence[Coverage]) -> CoverageState:
    named = [list(map(part.names, part.state.groups)) for part in parts]
    groups = pd.Index(list(dict.fromkeys(name for own in named for name in own if name)), dtype=str)
    targets = [groups.get_indexer(pd.Index(own, dtype=object)).astype(np.intp) for own in named]
    return _joined([part.state for part in parts], targets, groups)


def _joined(states: list[CoverageState], targets: list[Ints], groups: "pd.Index[str]") -> CoverageState:
    """A target of -1 leaves a group out."""
    index = np.concatenate(targets)

    def added(figures: Sequence[dict[K, Floats]]) -> dict[K, Floats]:
        values = {key: np.concatenate([each[key] for each in figures])[index >= 0] for key in figures[0]}
        return {key: sum_by(index[index >= 0], each, len(groups)) for key, each in values.items()}

    def projected(parts: Sequence[Projection | None]) -> Projection:
        pairs = zip(parts, targets, strict=True)
        return Projection.joined(
            [each.only(to[each.group] >= 0).renumbered(to) for each, to in pairs if each]
        )

    def rows(tables: Sequence[pd.DataFrame | None]) -> pd.DataFrame:
        pairs = zip(tables, targets, strict=True)
        table = pd.concat([each.assign(group=to[each["group"]]) for each, to in pairs if each is not None])
        return table[table["group"] >= 0].reset_index(drop=True)

    balances = added([state.balances for state in states])
    for share in (lrc.DEFAULT_SHARE, lrc.RECOVERY_SHARE):  # which do not add
        balances[share], own = (
            np.zeros(len(groups)),
            np.concatenate([each.balances[share] for each in states]),
        )
        np.maximum.at(balances[share], index[index >= 0], own[index >= 0])
    locked: dict[LockKey, Curve] = {}
    for state, target in zip(states, targets, strict=True):
        used = set(state.issues["date"][target[state.issues["group"]] >= 0].dt.date)
        for key, curve in state.locked.items():
            if key[1] in used and not same_curve(locked.setdefault(key, curve), curve):
                raise RegroupingError(f"would give one portfolio two locked-in curves of {key[1]}.")
    issues = rows([state.issues for state in states]).groupby(["group", "date"], as_index=False)
    earnings, years = [each.earning for each in states], [each.so_far for each in states if each.so_far]
    return CoverageState(
        states[0].date,
        groups,
        balances,
        projected([state.projection for state in states]),
        issues.agg({"weight": "sum", "until": "max"}),
        locked,
        next((state.crediting for state in states if state.crediting), None),
        Earning(
            *(rows([each.tables[name] if each else None for each in earnings]) for name in Earning().tables)
        )
        if any(earnings)
        else None,
        YearSoFar(
            _joined([year.start for year in years], targets, groups),
            {day: projected([year.new.get(day) for year in years]) for each in years for day in each.new},
            projected([year.actual for year in years]),
            projected([year.causes for year in years]),
            added([year.movements for year in years]),
        )
        if len(years) == len(states)
        else None,
    )
