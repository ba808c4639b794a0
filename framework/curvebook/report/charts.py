"""Charts that stay legible in grey: lines differ by stroke and marker, and areas by hatching."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np

from curvebook.actuarial.arrays import Floats
from curvebook.report.language import LANGUAGES

Panel = Literal["lines", "layers", "bars", "waterfall", "causes"]

_STROKES = ["-", "--", "-.", ":"]
_MARKERS = ["", "o", "s", "^", "v", "D", "x"]
_COLOURS = ["#000000", "#1f4e79", "#a33b20", "#2e6b3f", "#6b4c8a"]
_FILLS = [("#8fa3bd", ""), ("#ffffff", "////"), ("#d5dce6", "...."), ("#ffffff", "xxxx"), ("#44546a", "")]
_STYLE: Any = {
    "font.size": 8,
    "text.parse_math": False,  # a user's $ is a dollar sign
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "hatch.linewidth": 0.4,
}


class Points(NamedTuple):
    """Not a frame, so that the second process need not import pandas."""

    x: list[Any]
    names: list[str]
    series: Floats  # a row for each name


@dataclass(frozen=True)
class Chart:
    file: str  # relative to the draft
    kind: Panel
    x_label: str
    panels: Mapping[str, Points]  # by axis label
    language: str
    tick: str  # the style of the figures on the vertical axis
    decimals: int  # of amounts

    def draw(self, folder: Path) -> None:
        from matplotlib import rc_context
        from matplotlib.figure import Figure
        from matplotlib.ticker import MaxNLocator

        tick = LANGUAGES[self.language].styles[self.tick]
        with rc_context(_STYLE):
            figure = Figure(
                figsize=(6.4, 0.3 + 2 * len(self.panels) - 0.4 * (self.kind == "causes")),
                layout="constrained",
            )
            all_axes = figure.subplots(len(self.panels), sharex=True, squeeze=False)[:, 0]
            for axes, (label, points) in zip(all_axes, self.panels.items(), strict=True):
                axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
                drawn = getattr(self, f"_{self.kind}")(axes, points)
                axes.set_ylabel(textwrap.fill(label, 32))
                axes.yaxis.set_major_formatter(lambda value, _: tick(value))
                axes.grid(axis="y", color="#dddddd", linewidth=0.5)
            all_axes[-1].set_xlabel(self.x_label)
            if len(drawn) > 1:
                names = [textwrap.fill(name, 42) for name in points.names]
                columns = 2 if max(map(len, names)) > 24 else 3
                figure.legend(
                    drawn, names, loc="outside lower center", ncols=columns, frameon=False, handlelength=3.5
                )
            path = folder / self.file
            path.parent.mkdir(exist_ok=True)
            figure.savefig(path, dpi=170, metadata={"Software": None})

    def _lines(self, axes: Any, points: Points) -> list[Any]:
        return [
            axes.plot(
                points.x,
                line,
                linestyle=_STROKES[i % len(_STROKES)],
                marker=_MARKERS[i % len(_MARKERS)],
                color=_COLOURS[i % len(_COLOURS)],
                linewidth=1.1 if i else 1.7,
                markersize=3.5,
                markevery=(i, max(len(line) // 7, 1)),
            )[0]
            for i, line in enumerate(points.series)
        ]

    def _layers(self, axes: Any, points: Points) -> list[Any]:
        """Each column lies on those before it."""
        tops = points.series.cumsum(axis=0)
        axes.margins(x=0)
        return [
            axes.fill_between(points.x, tops[i - 1] if i else 0, top, **_filled(i))
            for i, top in enumerate(tops)
        ]

    def _bars(self, axes: Any, points: Points) -> list[Any]:
        drawn, above, below = [], np.zeros(len(points.x)), np.zeros(len(points.x))
        for i, values in enumerate(points.series):
            drawn.append(axes.bar(points.x, values, bottom=np.where(values < 0, below, above), **_filled(i)))
            above, below = above + values.clip(min=0), below + values.clip(max=0)
        axes.margins(x=0.005)
        return drawn

    def _causes(self, axes: Any, points: Points) -> list[Any]:
        """Movements from nil, and last their sum."""
        axes.axhline(0, color="black", linewidth=0.5)
        return self._waterfall(axes, points, first=None)

    def _waterfall(self, axes: Any, points: Points, first: int | None = 0) -> list[Any]:
        """The first and last rows are balances, and the others movements."""
        values, last = points.series[0], len(points.x) - 1
        ends = np.append(np.cumsum(values[:-1]), values[-1])
        number = LANGUAGES[self.language].styles["number"]
        for i, (value, end) in enumerate(zip(values, ends, strict=True)):
            axes.bar(
                i, value, 0.65, bottom=end - value, **_filled(0 if i in (first, last) else 1 + (value < 0))
            )
            top = (i, max(end, end - value))
            axes.annotate(
                number(value, self.decimals), top, (0, 2), textcoords="offset points", ha="center", fontsize=7
            )
        axes.hlines(ends[:-1], np.arange(last) + 0.325, np.arange(last) + 0.675, color="black", linewidth=0.5)
        names = [textwrap.fill(str(name), 12, break_long_words=False) for name in points.x]
        axes.set_xticks(range(len(points.x)), names, fontsize=7)
        low, high = min(ends.min(), 0), max(ends.max(), 0)
        axes.set_ylim(1.08 * low, high + 0.12 * (high - low or 1))
        return []


def _filled(series: int) -> dict[str, Any]:
    colour, hatch = _FILLS[series % len(_FILLS)]
    return {"facecolor": colour, "hatch": hatch, "edgecolor": "black", "linewidth": 0.5}
