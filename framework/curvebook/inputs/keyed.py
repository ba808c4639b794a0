"""A table whose rows are told apart by group, origin year or segment, in a long or a wide layout."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from curvebook.errors import refuse, some, suggest
from curvebook.ifrs17.cells import CELL
from curvebook.inputs.dates import is_figure, looks_like_date, looks_like_year
from curvebook.inputs.files import Files
from curvebook.inputs.names import column_key, name_key, plain_letters, unmarked
from curvebook.inputs.repeats import repeated
from curvebook.inputs.source import Choice, Source
from curvebook.inputs.table import Table, read_all
from curvebook.inputs.wide import made_long, refuse_skipped, total_columns, turned, without_subtotals

# The columns that say what a row is. Any other field is a figure.
KEYS = [*CELL, "as_of", "date", "period", "type", "age", "portfolio", "issue_date", "incurred", "cause"]
KEYS += ["coverage_start", "coverage_end", "step"]
_LATER = re.compile(r"after|later|beyond|\btail|suite|ulterieur|au.dela")
_AN_ACCIDENT_YEAR = ("", "ay", "year", "annee", "origin", "originyear")


@dataclass(frozen=True)
class Rows:
    """Rows of a file and the cells they belong to."""

    table: Table
    cells: pd.DataFrame  # distinct; a key that the file lacks is ""
    cell: NDArray[np.intp]

    def sums(self, amounts: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.bincount(self.cell, amounts, len(self.cells)).astype(np.float64)


class KeyedFile:
    not_read: Collection[str] = ()  # fields whose columns belong to another reader

    def __init__(self, source: Source, files: Files, names: Mapping[str, str], needs: list[str]) -> None:
        """`names` gives the user's own header for any field."""
        self._names, self.needs = names, needs
        figures = [] if source.across else ["unpaid", "paid", "date", "amount", *needs]  # or they head rows
        expected = [names.get(field, field) for field in [*CELL, "as_of", *set(needs) & {"age"}, *figures]]
        self.table = self.with_all_segments = Table.open(source, files, expected, self._reshaped)
        if "date" in needs and self.find("period") and not self.find("date"):
            needs = ["period" if field == "date" else field for field in needs]
        read_all(
            *(
                partial(self.need, field)
                for field in [*needs, *(each for each in names if each != source.across)]
            )
        )
        self.keys = [key for key in CELL if self.find(key)]
        self.table.refuse_more_below(map(self.need, needs))
        if source.segments is not None and (column := self.find("segment")):
            self.table = replace(self.table, segment_column=column).only(
                self.table.chosen_by(Choice(self.table.headers[column], source.segments, True))
            )

    def _reshaped(self, table: Table) -> Table:
        self.table = table
        source = table.source
        key = (id(table.layout), source.across, *self._names.items(), *self.needs)
        return replace(table.files.once(key, self._made_long), source=source)

    def _made_long(self) -> Table:
        table, across = self.table, self.table.source.across
        figures = [field for field in self.needs if field not in KEYS]
        if across and not (self.find(across) and self.find(figures[0])):
            return self._spread(across, figures)
        if not {"date", "amount"} <= set(self.needs) or self.find("date") or self.find("amount"):
            return table
        dated = [at for at, header in table.headers.items() if looks_like_date(header)]
        for at, header in table.headers.items():
            if re.fullmatch(r"20\d\d", header) or (dated and _LATER.search(plain_letters(header))):
                message = (
                    f"the column '{header}' needs the date of its payments as its header, such as 2030-06-30."
                )
                raise refuse(table.place(table.layout.header_line, at), message)
        if not dated:
            return table
        refuse_skipped(table, dated, [self.find(key) for key in CELL], "a date")
        return made_long(table, dated, self._header("date"), self._header("amount"), ragged=True)

    def _spread(self, across: str, figures: list[str]) -> Table:
        """The headers that name no known column are values of `across`."""
        table = self.table
        known = [
            *(self.find(key) for key in KEYS if key != across),
            *(table.find(choice.column) for choice in table.source.where),
            *total_columns(table),
        ]
        first = next(at for at in table.grid.columns if any(table.texts(at)))
        if self.find(across) == first:  # a corner that names the columns, not the rows
            headers = table.headers | {first: " "}
            table = self.table = replace(table, layout=replace(table.layout, headers=headers))
        labels = {column_key(unmarked(text)) for text in table.texts(first)}
        is_turned = first not in known and column_key(self._header(figures[0])) in labels
        if first not in known and not is_turned and (field := self._first_column(first, across)):
            headers = dict(sorted((table.headers | {first: self._header(field)}).items()))
            unit = {first: table.heading(first)} if first in table.headers else {}  # 'Development quarter'
            layout = replace(table.layout, headers=headers, under_headers=table.layout.under_headers | unit)
            table = self.table = replace(table, layout=layout)
        self._refuse_amounts_as_names(first)
        others = [at for at in table.headers if at not in known and at != first]
        # A column of words, such as comments, holds no amounts.
        columns = [
            at
            for at in others
            if not any(texts := table.texts(at)) or any(is_figure(t) or t[:1] == "#" for t in texts)
        ]
        if not columns:
            raise refuse(
                table.source.named_at, f"{table.name} has no columns of amounts for 'across: {across}'."
            )
        unheaded = [
            at
            for at in range(first + 1, max(columns) + 2)
            if at in table.grid.columns and at not in table.headers
        ]
        for at in (at for at in unheaded if all(map(is_figure, table.texts(at)))):
            raise refuse(
                table.place(table.layout.header_line, at),
                f"this column has amounts, but its header names no {across}.",
            )
        if is_turned:
            return turned(table, first, columns, self._header(across))
        return made_long(
            without_subtotals(table, first),
            columns,
            self._header(across),
            self._header(figures[0]),
            across in ("date", "period", "age"),
        )

    def _refuse_amounts_as_names(self, first: int) -> None:
        """A line called Group would be lost, and its amounts taken for the names of groups."""
        for key in ("group", "portfolio", "type", "cause"):
            texts = self.table.texts(at) if (at := self.find(key)) and at != first else []
            if (
                at
                and texts
                and key not in self._names
                and all(is_figure(t) and not looks_like_year(t) for t in texts)
            ):
                header = self.table.headers[at]
                raise refuse(
                    self.table.place(self.table.layout.header_line, at),
                    f"the column '{header}' holds figures. If they are amounts, give it another header; "
                    f"if they are codes, write 'columns: {{{key}: {header}}}'.",
                )

    def _first_column(self, at: int, across: str) -> str | None:
        """What a first column holds, where its header is no known name."""
        if not any(map(is_figure, self.table.texts(at))):
            return None if across == "segment" or self.find("segment") else "segment"
        if "age" in self.needs:
            return None if across == "age" else "age"
        is_year = column_key(self.table.headers.get(at, "")) in _AN_ACCIDENT_YEAR
        return "accident_year" if is_year and across != "accident_year" else None

    def _header(self, field: str) -> str:
        return self._names.get(field, field)

    def find(self, field: str) -> int | None:
        found = None if field in self.not_read else self.table.find(self._header(field))
        # A column given to one field is not also read as the field it is named after.
        taken = field not in self._names and found in map(self.table.find, self._names.values())
        is_own_name = found and column_key(self.table.headers[found]) == column_key(field)
        return (
            None if taken and (field in ("accident_year", "issue_year", "date") or not is_own_name) else found
        )

    def need(self, field: str) -> int:
        fix = "" if field in self._names else f"For another name, write 'columns: {{{field}: NAME}}'."
        if field not in KEYS and not self.table.source.across:
            fix += " If each line has a column, write 'across: segment'." * (len(self.table.headers) > 3)
        return self.table.need(self._header(field), fix=fix)

    def refuse_absent(self, segments: Iterable[str]) -> None:
        found = self.with_all_segments.texts(self.need("segment"))
        for name in segments:
            if name_key(name) not in map(name_key, found):
                message = f"{self.table.name} has no segment '{name}'. {suggest(name, found)}"
                raise refuse(getattr(name, "place", self.table.source.named_at), message)

    def rows(self, table: Table) -> Rows:
        readers = (
            partial(
                table.coded, self.need(key), table.read_year if "year" in key else table.read_name, object
            )
            for key in self.keys
        )
        names: dict[str, NDArray[np.object_]] = {}
        cell, count = np.zeros(len(table), dtype=np.intp), min(len(table), 1)
        for key, (values, which) in zip(self.keys, read_all(*readers), strict=True):
            same, distinct = pd.factorize(np.array([str(value) for value in values], dtype=object))
            own = which if len(distinct) == len(values) else same[which]
            if names:
                cell *= len(distinct)
                cell += own
                used, cell = _renumbered(cell, count * len(distinct))
            else:
                used, cell = np.arange(len(distinct)), own
            earlier, own = np.divmod(used, max(len(distinct), 1))
            names = {**{name: labels[earlier] for name, labels in names.items()}, key: distinct[own]}
            count = len(used)
        blank = np.full(count, "", dtype=object)
        return Rows(table, pd.DataFrame({key: names.get(key, blank) for key in CELL}, dtype=str), cell)

    def refuse_repeats(self, table: Table, field: str, told_apart_by: list[str] | None = None) -> None:
        """Two amounts with the same keys. By default any other column counts as a key."""
        amount = self.need(field)
        keys = [at for at in table.headers if at not in (amount, self.find("paid"))]
        read = keys if told_apart_by is None else list(map(self.need, told_apart_by))
        repeats = repeated(table, read)
        for at in keys if repeats.any() and not self.find("segment") else ():
            if not (any(map(is_figure, table.texts(at))) or repeated(table, [*read, at]).any()):
                raise refuse(
                    table.place(table.layout.header_line, at),
                    f"the rows differ by '{table.headers[at]}', which is not read. If it names lines of "
                    f"business, write 'columns: {{segment: {table.headers[at]}}}'; "
                    "if not, choose with 'where'.",
                )
        group = self.find("group") or self.find("segment")
        names = table.grid.columns[group].texts_in(table.rows[repeats]) if group and repeats.any() else []
        named = f" ({some(names)})" if names else ""
        table.refuse_rows(
            repeats,
            amount,
            lambda _: (
                f"gives a second amount for the same date, year and group{named} as an earlier "
                "row. Keep one, or choose with 'where'."
            ),
        )


def _renumbered(codes: NDArray[np.intp], size: int) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """As np.unique with its inverse, but without sorting where the codes are few enough to tick off."""
    if size > 8 * len(codes) + 1_000_000:
        return np.unique(codes, return_inverse=True)
    used = np.zeros(size, dtype=bool)
    used[codes] = True
    return np.flatnonzero(used), (np.cumsum(used) - 1).take(codes)
