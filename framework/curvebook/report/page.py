"""The tables and charts of one document: numbered in order, with amounts to a common precision."""

import itertools
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from jinja2 import TemplateRuntimeError
from markupsafe import Markup

from curvebook.actuarial.arrays import NIL
from curvebook.engine.run import Run
from curvebook.report import formats
from curvebook.report.charts import Chart, Panel, Points
from curvebook.report.exhibits.parts import Cell, Exhibit, Figure, Row
from curvebook.report.language import LANGUAGES, Language
from curvebook.report.markdown import escape, pipe_table
from curvebook.report.rounding import hides_a_sum
from curvebook.rules.settings.presentation import SCALES

MOST_ROWS = 120
MOST_CHARTS = 12  # of one kind
_WITHIN = {"loss_recovery": "losses", "adoption": "opening"}
Link = Callable[[Markup, pd.DataFrame, Hashable, Hashable], Markup]


@dataclass
class Page:
    decimals: int  # of amounts
    scale: int = 1  # what 1 stands for on the page
    divisor: float = 1  # from the data to the page
    language: str = "en"
    currency: str = "CAD"
    chart_name: str = "figure"
    link: Link = lambda text, rows, label, column: text  # lets a figure lead to its derivation
    tables: int = 0
    charts: list[Chart] = field(default_factory=list)
    results: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    has_said_rounding: bool = False

    @classmethod
    def of(cls, run: Run, document: str = "aar") -> "Page":
        options, tables = run.book.report, run.tables
        for name, table in tables.items():
            table.attrs["table"] = name  # stays with any slice of it
        totals, scale = tables.get("statements.totals"), SCALES[options.shown_in]
        divisor = scale / SCALES[options.data_in]
        largest = 0 if totals is None else totals.drop(columns="portfolio").abs().max().max() / divisor
        decimals = 0 if largest >= 10_000 else 1 if scale > 1 and largest >= 100 else 2
        return cls(
            decimals,
            scale,
            divisor,
            str(options.language),
            run.book.valuation.currency,
            "figure" if document == "aar" else document,
            results=tables,
        )

    @property
    def words(self) -> Language:
        return LANGUAGES[self.language]

    def amount(self, value: float) -> str:
        return self.words.styles["number"](value / self.divisor, self.decimals)

    def money(self, value: float, currency: str | None = None) -> str:
        """For a sentence, so with its currency and scale; in units where the scale would show it as nil."""
        units = value / self.divisor * self.scale
        if abs(units) >= 0.5 and self.amount(value) == self.amount(0):
            return self.words.money(self.words.styles["number"](units), currency or self.currency, 1)
        return self.words.money(self.amount(value), currency or self.currency, self.scale)

    def total(self, rows: pd.DataFrame, column: str, currency: str | None = None) -> Markup:
        """The last row's amount, for a sentence."""
        return self.link(escape(self.money(rows[column].iloc[-1], currency)), rows, rows.index[-1], column)

    def rounding(self) -> str:
        """The sentence on rounding, the first time only."""
        text, self.has_said_rounding = "" if self.has_said_rounding else self.words.rounding, True
        return text

    def about(self, figure: Figure | float, currency: str | None = None) -> Markup:
        """Its size, for a sentence: in millions, unless that would hide it."""
        figure = figure if isinstance(figure, Figure) else Figure(float(figure))
        units, number = abs(figure.value) / self.divisor * self.scale, self.words.styles["number"]
        digits, scale = (
            (number(units / 1e6, 1), 1_000_000) if units >= 1e5 else (number(units, 2 * (units < 1000)), 1)
        )
        return self._linked(escape(self.words.money(digits, currency or self.currency, scale)), figure)

    def _linked(self, text: Markup, figure: Figure) -> Markup:
        if figure.source is None:
            return text
        table, row, column = figure.source
        return self.link(text, self.results[table], row, column)

    def exhibit(self, table: Exhibit) -> Markup:
        """Without its empty rows and columns, and nothing if that is all of it."""
        rows = [row for row in table.rows if row.kind != "line" or any(map(self._shows, row.cells))]
        rows = [
            row
            for row, following in itertools.pairwise([*rows, Row("", kind="heading")])
            if row.cells or following.cells
        ]
        if not rows:
            return Markup()
        hidden, rows = len(rows) - MOST_ROWS, rows[:MOST_ROWS]
        columns = zip(
            table.headings[1:], zip(*(row.cells for row in rows if row.cells), strict=True), strict=True
        )
        shown = {
            at: cells
            for at, (heading, cells) in enumerate(columns)
            if any(map(self._shows, cells)) or heading in table.kept
        }
        lines = []
        for row in rows:
            cells = [escape(row.label), *(self._figure(row.cells[at] if row.cells else "") for at in shown)]
            lines.append(_bold(cells) if row.kind in ("total", "heading") else cells)
        is_figures = [any(isinstance(each, Figure) for each in cells) for cells in shown.values()]
        body = pipe_table(
            [table.headings[0], *(table.headings[at + 1] for at in shown)], lines, [False, *is_figures]
        )
        has_amounts = any(
            isinstance(each, Figure) and each.style == "amount" for cells in shown.values() for each in cells
        )
        more = self.words.more_rows.format(self.words.styles["number"](hidden)) if hidden > 0 else ""
        return self._captioned(
            self._scaled(table.caption) if has_amounts else table.caption, body, pd.DataFrame(), more
        )

    def _shows(self, cell: Cell) -> bool:
        is_amount = isinstance(cell, Figure) and cell.style == "amount"
        return bool(cell) and not (is_amount and self._figure(cell) == "–")

    def _figure(self, cell: Cell) -> Markup:
        """Nil is a dash, and a negative amount is in parentheses."""
        if isinstance(cell, str):
            return escape(cell)
        if cell.style != "amount":
            return self._linked(escape(self.words.styles[cell.style](cell.value)), cell)
        if (text := self.amount(abs(cell.value))) == self.amount(0):
            return Markup("–")
        return self._linked(escape(f"({text})" if cell.value < 0 else text), cell)

    def table(
        self,
        caption: str,
        rows: pd.DataFrame | Iterable[Mapping[str, Any]],
        columns: Sequence[tuple[Hashable, str, str]],
        total: bool = False,
    ) -> Markup:
        """`columns` are (key, heading, style); one the rows lack is left out. `total` marks the last row."""
        frame = rows if isinstance(rows, pd.DataFrame) else pd.DataFrame(list(rows), dtype=object)
        columns = [column for column in columns if column[0] in frame]
        if not columns:
            raise TemplateRuntimeError(f"the table '{caption}' has none of the columns asked for")
        hidden = len(frame) - MOST_ROWS
        if hidden > 0:
            frame = frame.iloc[[*range(MOST_ROWS - total), *[-1] * total]]
        cells = [
            [self._cell(frame, label, key, row[key], style) for key, _, style in columns]
            for label, row in zip(frame.index, frame.to_dict("records"), strict=True)
        ]
        if total:
            cells[-1] = _bold([Markup("Total"), *cells[-1][1:]])
        body = pipe_table([c[1] for c in columns], cells, [c[2] not in ("text", "date") for c in columns])
        more = self.words.more_rows.format(self.words.styles["number"](hidden)) if hidden > 0 else ""
        amounts = [column for column in columns if column[2] == "amount"]
        subtracted = [str(column[1]).startswith(self.words.less) for column in amounts]
        return self._captioned(caption, body, frame[[column[0] for column in amounts]], more, subtracted)

    def statement(
        self, caption: str, table: pd.DataFrame, lines: Mapping[str, str], columns: Mapping[str, str]
    ) -> Markup:
        """The `lines` that the table has. A label starts with = for a total, or ? to be hidden when nil."""
        table = _with_older_lines(table, lines)
        labels = dict(zip(table.iloc[:, 0], table.index, strict=True))
        shown, rows, kept = [column for column in columns if column in table], [], []
        for line, text in lines.items():
            if line not in labels or (
                text.startswith("?") and table.loc[labels[line], shown].abs().max() < NIL
            ):
                continue
            kept.append(labels[line])
            cells = [escape(text.lstrip("=?"))]
            cells += [self._cell(table, kept[-1], c, table.at[kept[-1], c], "amount") for c in shown]
            rows.append(_bold(cells) if text.startswith("=") else cells)
        body = pipe_table(["", *(columns[c] for c in shown)], rows, [False, *[True] * len(shown)])
        return self._captioned(caption, body, table.loc[kept, shown])

    def chart(
        self, caption: str, x_label: str, panels: Mapping[str, pd.DataFrame], kind: Panel = "lines"
    ) -> Markup:
        if sum(chart.kind == kind for chart in self.charts) >= MOST_CHARTS:
            return Markup()
        number, rates = len(self.charts) + 1, kind in ("lines", "layers")
        if not rates:
            panels = {self._scaled(label): frame / self.divisor for label, frame in panels.items()}
        file, tick = f"charts/{self.chart_name}-{number}.png", "share" if rates else "term"
        points = {
            label: Points(frame.index.tolist(), list(map(str, frame)), frame.to_numpy(np.float64).T)
            for label, frame in panels.items()
        }
        self.charts.append(Chart(file, kind, x_label, points, self.language, tick, self.decimals))
        text = escape(caption)
        return Markup(f"\n\n**Figure {number}. {text}**\n\n![{text}]({self.charts[-1].file})\n\n")

    def _scaled(self, caption: str) -> str:
        return f"{caption}, {self.words.scales[self.scale]}" if self.scale > 1 else caption

    def _captioned(
        self, caption: str, body: str, amounts: pd.DataFrame, note: str = "", subtracted: Sequence[bool] = ()
    ) -> Markup:
        self.tables += 1
        if not amounts.empty:
            caption, exact = (
                self._scaled(caption),
                amounts.to_numpy(dtype=np.float64, na_value=np.nan) / self.divisor,
            )
            printed = np.sign(exact) * np.floor(np.abs(exact) * 10**self.decimals + 0.5) / 10**self.decimals
            note += f" {self.rounding()}" if hides_a_sum(exact, printed, subtracted) else ""
        note = f"*{note.strip()}*\n\n" if note else ""
        return Markup(f"\n\n**{self.words.table} {self.tables}. {escape(caption)}**\n\n{body}\n\n{note}")

    def _cell(self, rows: pd.DataFrame, label: Hashable, column: Hashable, value: Any, style: str) -> Markup:
        if pd.isna(value):
            return Markup("–")
        if style == "text":
            return escape(value)
        if style != "amount" and style not in formats.STYLES:
            raise TemplateRuntimeError(f"there is no style '{style}'")
        text = escape(self.amount(value) if style == "amount" else self.words.styles[style](value))
        return text if style in ("date", "term", "year") else self.link(text, rows, label, column)


def _with_older_lines(table: pd.DataFrame, lines: Mapping[str, str]) -> pd.DataFrame:
    """A template from before a line existed shows it where it used to be, and still adds down."""
    for newer, older in _WITHIN.items():
        is_newer, is_older = (table.iloc[:, 0] == line for line in (newer, older))
        if newer not in lines and is_newer.any() and is_older.any():
            table, figures = table.copy(), table.columns[1:]
            table.loc[is_older, figures] += table.loc[is_newer, figures].to_numpy()
    return table


def _bold(cells: list[Markup]) -> list[Markup]:
    return [Markup(f"**{cell}**") if cell else cell for cell in cells]
