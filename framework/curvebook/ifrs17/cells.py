"""Claims are held by cell. This is how cells are matched, shared out and added up by group."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from curvebook.actuarial.arrays import Floats, Ints, sum_by
from curvebook.actuarial.cashflows import CashFlows
from curvebook.ifrs17.lines import Line

# A cell is one group's claims of one origin year and segment.
CELL = ["group", "accident_year", "issue_year", "segment"]
ONLY_GROUP = "all"
Labels = NDArray[np.object_]


TOTAL = "total"
_DIGITS = re.compile(r"\d+")


@dataclass(frozen=True)
class Estimate:
    cells: pd.DataFrame  # the group, origin years and segment of each owner of the flows
    flows: CashFlows


@dataclass(frozen=True)
class Payments:
    cells: pd.DataFrame
    amounts: Floats

    @classmethod
    def joined(cls, parts: list["Payments"]) -> "Payments":
        if len(parts) == 1:
            return parts[0]
        cells, index = united([part.cells for part in parts])
        return cls(
            cells, sum_by(np.concatenate(index), np.concatenate([part.amounts for part in parts]), len(cells))
        )


@dataclass(frozen=True)
class Sharing:
    """Each link gives a share of an old cell to a new one."""

    cells: pd.DataFrame
    source: Ints
    target: Ints
    share: Floats

    @classmethod
    def of(cls, links: pd.DataFrame) -> "Sharing":
        """`links` has the new cell's keys, `source` and `share`."""
        cells, [target] = united([links])
        return cls(
            cells, np.asarray(links["source"], np.intp), target, np.asarray(links["share"], np.float64)
        )

    def estimate(self, flows: CashFlows) -> Estimate:
        return Estimate(self.cells, flows.shared(self.source, self.target, self.share, len(self.cells)))

    def payments(self, amounts: Floats) -> Payments:
        return Payments(self.cells, sum_by(self.target, amounts[self.source] * self.share, len(self.cells)))


def united(frames: Sequence[pd.DataFrame]) -> tuple[pd.DataFrame, list[Ints]]:
    """The distinct cells of all the frames, and where each frame's rows are among them."""
    labels = {key: np.concatenate([np.asarray(frame[key], dtype=object) for frame in frames]) for key in CELL}
    index = np.zeros(len(labels["group"]), dtype=np.intp)
    for column in labels.values():
        which, found = pd.factorize(column)
        index = pd.factorize(index * len(found) + which)[0]
    first = np.unique(index, return_index=True)[1]
    cells = pd.DataFrame({key: column[first] for key, column in labels.items()}, dtype=object)
    return cells, np.split(index, np.cumsum([len(frame) for frame in frames])[:-1])


def groups_of(cells: pd.DataFrame, key: str = "group") -> tuple[list[str], Ints]:
    """The groups in reading order (2 before 10), and the group of each cell."""
    which, names = pd.factorize(np.asarray(cells[key], dtype=object))
    ordered, place = _in_reading_order(tuple(names.tolist()))
    return list(ordered), place[which]


@lru_cache(maxsize=8)
def _in_reading_order(names: tuple[str, ...]) -> tuple[tuple[str, ...], Ints]:
    padded = [_DIGITS.sub(lambda digits: digits[0].zfill(20), name) for name in names]
    order = sorted(range(len(names)), key=padded.__getitem__)
    return tuple(names[i] for i in order), np.argsort(order)


def by_group(cells: pd.DataFrame, columns: dict[str, Floats], key: str = "group") -> pd.DataFrame:
    groups, group = groups_of(cells, key)
    sums = np.array([sum_by(group, values, len(groups)) for values in columns.values()])
    return pd.DataFrame(sums.T, pd.Index(groups, name=key, dtype=str), list(columns), copy=False)


def with_amounts(cells: pd.DataFrame, amounts: Mapping[Line, Floats]) -> pd.DataFrame:
    """In one step, since pandas is slow to add columns one by one."""
    figures = np.array(list(amounts.values()), dtype=np.float64).T
    names = [line.name for line in amounts]
    return pd.concat([cells, pd.DataFrame(figures, cells.index, names, copy=False)], axis=1)


def as_arrays(amounts: pd.DataFrame) -> dict[str, Floats]:
    """By column, in one step."""
    return dict(zip(amounts.columns.tolist(), amounts.to_numpy(np.float64).T, strict=True))


def amounts_in(figures: pd.DataFrame) -> dict[str, Floats]:
    """`figures` has the keys of each cell, and then its amounts."""
    kept = [at for at, name in enumerate(figures.columns.tolist()) if name not in CELL]
    return as_arrays(figures.take(kept, axis=1))


def added_by(figures: pd.DataFrame, key: str) -> pd.DataFrame:
    return by_group(figures, amounts_in(figures), key)


def with_total(table: pd.DataFrame) -> pd.DataFrame:
    amounts = np.ascontiguousarray(table.to_numpy(dtype=np.float64).T)
    rows = table.index.append(pd.Index([TOTAL], dtype=str)).rename(table.index.name)
    return pd.DataFrame(np.column_stack([amounts, amounts.sum(axis=1)]).T, rows, table.columns, copy=False)


def origin_years(cells: pd.DataFrame) -> Labels:
    """The accident year where there is one."""
    return first_given(cells["accident_year"], cells["issue_year"])


def first_given(labels: ArrayLike, otherwise: ArrayLike) -> Labels:
    given = np.asarray(labels, dtype=object)
    return given if given.all() else np.where(given != "", given, np.asarray(otherwise, dtype=object))


def year_numbers(years: Labels) -> Floats:
    """NaN for a blank."""
    which, found = pd.factorize(years)
    return np.array([float(year or "nan") for year in found])[which]


def origin_starts(cells: pd.DataFrame, shift: float) -> Floats:
    """As calendar years: 2024.75 for a year 2025 that ends in September."""
    return year_numbers(origin_years(cells)) + shift


def years_open(cells: pd.DataFrame) -> Ints:
    """Claims of an accident year are incurred within it; those of an issue year, within two years."""
    return np.where(np.asarray(cells["accident_year"], dtype=object) != "", 1, 2)
