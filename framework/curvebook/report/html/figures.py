"""Tie each printed figure to the cell of the result table that it came from."""

import re
from collections.abc import Hashable
from typing import NamedTuple

import pandas as pd
from markupsafe import Markup

from curvebook.engine.audit.explain import ask_for
from curvebook.engine.run import Run
from curvebook.report.html.commands import command
from curvebook.rules.core.working import Ask

LINK = re.compile(r"#f\d+")


class Figure(NamedTuple):
    ask: Ask
    row: str  # the arguments of `curvebook explain` that name the table and the row
    column: str


class Figures:
    def __init__(self, run: Run) -> None:
        self._run, self._tables = run, run.tables
        self._keys: dict[str, list[str]] = {}
        self.numbers: dict[Figure, int] = {}

    def link(self, text: Markup, rows: pd.DataFrame, label: Hashable, column: Hashable) -> Markup:
        """A template may have reworked its rows, so only a figure that is still the table's own is linked."""
        name = rows.attrs.get("table", "")
        table = self._tables.get(name)
        if table is None or not isinstance(column, str) or column not in table or label not in table.index:
            return text
        if not (rows.index.is_unique and table.index.is_unique):
            return text
        if name not in self._keys:
            self._keys[name] = _keys(table)
        keys, own, given = self._keys[name], self._run.files.by_column(table), self._run.files.by_column(rows)
        if not keys or column in keys or column not in given or given[column][label] != own[column][label]:
            return text
        for key in keys:
            # A name may have given way to its title, but another row's name means that the rows have moved.
            if (
                key in given
                and (shown := given[key][label]) != own[key][label]
                and shown in own[key].values()
            ):
                return text
        ask = ask_for(self._run, name, {key: cells[label] for key, cells in own.items()}, column, keys)
        figure = Figure(ask, _arguments(name, ask), f" --column {command([column])}")
        return Markup(f"[{text}](#f{self.numbers.setdefault(figure, len(self.numbers))})")


def _keys(table: pd.DataFrame) -> list[str]:
    """The fewest leading columns that tell the rows apart."""
    leading = (list(table.columns[:count]) for count in range(1, len(table.columns)))
    return next((keys for keys in leading if not table.duplicated(keys).any()), [])


def _arguments(table: str, ask: Ask) -> str:
    words = [table]
    for key, value in ask.key:
        words += ["--at", f"{key}={value:.10g}" if isinstance(value, float) else f"{key}={value}"]
    return command(words)
