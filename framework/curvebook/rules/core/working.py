"""How a figure came about: its formula with its numbers, and each of its inputs."""

import datetime
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from curvebook.errors import Place
from curvebook.ruleset.model import Model, references_in
from curvebook.ruleset.nodes import Node, as_written

_RATES = (
    *(
        "spot",
        "forward",
        "rate",
        "risk_free",
        "premium",
        "reference",
        "credit_adjustment",
        "constant",
        "quote",
    ),
    *("yield", "coupon", "expected_loss", "margin", "calculated", "selected", "effective", "spread"),
    *("market_risk", "other_adjustment", "reference_portfolio", "cumulative", "incremental", "r_multiplier"),
    *("share", "weight", "market_shift", "level"),
)
PLACEHOLDER = re.compile(r"\{(\w+)\}")


class Ask(NamedTuple):
    """A figure to explain in its turn. Without a column, the rule as a whole."""

    rule: str
    date: datetime.date
    column: str = ""
    key: tuple[tuple[str, Any], ...] = ()
    table: str = ""  # the suffix after the rule's name

    def about(self, column: str) -> "Ask":
        return self._replace(column=column)

    @property
    def label(self) -> str:
        row = ", ".join(
            f"{name} {value:g}" if isinstance(value, float) else f"{name} {value}" for name, value in self.key
        )
        figure = " at ".join(filter(None, [self.column, row]))
        return f"{self.rule}{self.table} ({self.date})" + (f": {figure}" if figure else "")


@dataclass
class Working:
    label: str
    value: str = ""
    formula: str = ""
    place: Place | None = None
    source: str = ""
    overrides: list[str] = field(default_factory=list)
    inputs: list["Working | Ask"] = field(default_factory=list)


def is_rate(column: str) -> bool:
    return column.endswith(_RATES)


def shown(column: str, value: Any, digits: int = 6) -> str:
    if not isinstance(value, float):
        return str(value)
    if math.isnan(value):
        return ""
    if is_rate(column):
        return f"{value:z.{digits}%}"
    if column.endswith("_factor"):
        return f"{value:.{digits + 4}g}"
    return f"{value:g}" if column in ("term", "band") else f"{value:z,.{digits - 2}f}"


def with_numbers(formula: str, row: Mapping[Any, Any]) -> str:
    """'{a} + {b}' becomes 'a + b = 1 + 2'."""
    if not PLACEHOLDER.search(formula):
        return formula

    def number(match: re.Match[str]) -> str:
        text = shown(match[1], row[match[1]])
        return f"({text})" if text.startswith("-") else text

    return PLACEHOLDER.sub(r"\1", formula) + " = " + PLACEHOLDER.sub(number, formula)


def worked(formula: str, row: Mapping[Any, Any], ask: Ask) -> tuple[str, list[Working | Ask]]:
    """The formula with its numbers, and a question for each column that it names."""
    names = dict.fromkeys(PLACEHOLDER.findall(formula))
    return with_numbers(formula, row), [ask.about(name) for name in names]


def overridden(node: Node) -> Iterator[str]:
    while (earlier := node.overrode) is not None:
        yield f"{as_written(earlier)[:80]} at {earlier.place}"
        node = earlier


def setting(model: Model, key: str, date: datetime.date, value: str = "", follow: bool = True) -> Working:
    """One key as written, then the parameters that it names. `follow` adds the rules it names."""
    written = model.written(key)
    name = next((name for name, info in type(model).model_fields.items() if key in (name, info.alias)), key)
    named = [ref for ref in references_in(getattr(model, name)) if follow or ref.section == "parameters"]
    text = as_written(written)
    return Working(
        written.path,
        value or (text if len(text) < 100 else text[:97] + "..."),
        formula=text if value and text != value and len(text) < 100 else "",
        place=written.place,
        overrides=list(overridden(written)),
        inputs=[Ask(str(ref), date) for ref in named],
    )


def settings(
    model: Model, date: datetime.date, follow: bool = True, but: tuple[str, ...] = ()
) -> list[Working | Ask]:
    """Every key that was written, with nested parts opened out."""
    found: list[Working | Ask] = []
    for name, info in type(model).model_fields.items():
        key, value = info.alias or name, getattr(model, name)
        if model.given(key) and name not in ("title", "note", "source", *but):
            found += (
                settings(value, date, follow)
                if isinstance(value, Model)
                else [setting(model, key, date, follow=follow)]
            )
    return found
