"""How a figure came about: its formula with its numbers, and each of its inputs."""

import datetime
import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from curvebook.errors import Place
from curvebook.ruleset.model import Model, references_in
from curvebook.ruleset.nodes import Node, as_written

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


@dataclass(frozen=True)
class Units:
    """What the columns of a rule's tables hold. The others are amounts, unless `all_rates`."""

    rates: Collection[str] = ()
    factors: Collection[str] = ("discount_factor",)
    all_rates: bool = False

    def shown(self, column: str, value: Any, digits: int = 6) -> str:
        if not isinstance(value, float) or math.isnan(value):
            return shown(value)
        if column in ("term", "band"):
            return f"{value:g}"
        if column in self.factors:
            return f"{value:.{digits + 4}g}"
        if column in self.rates or self.all_rates:
            return shown_rate(value, digits)
        return shown(value, digits - 2)


RATES = Units(all_rates=True)
CURVE_UNITS = replace(RATES, factors=("discount_factor", "earlier_factor", "annuity_factor", "quoted_factor"))


def shown(amount: Any, digits: int = 4) -> str:
    if not isinstance(amount, float):
        return str(amount)
    return "" if math.isnan(amount) else f"{amount:z,.{digits}f}"


def shown_rate(rate: float, digits: int = 6) -> str:
    return f"{rate:z.{digits}%}"


def with_numbers(formula: str, row: Mapping[Any, Any], units: Units = CURVE_UNITS) -> str:
    """'{a} + {b}' becomes 'a + b = 1 + 2'."""
    if not PLACEHOLDER.search(formula):
        return formula

    def number(match: re.Match[str]) -> str:
        text = units.shown(match[1], row[match[1]])
        return f"({text})" if text.startswith("-") else text

    return PLACEHOLDER.sub(r"\1", formula) + " = " + PLACEHOLDER.sub(number, formula)


def worked(
    formula: str, row: Mapping[Any, Any], ask: Ask, units: Units = CURVE_UNITS
) -> tuple[str, list[Working | Ask]]:
    """The formula with its numbers, and a question for each column that it names."""
    names = dict.fromkeys(PLACEHOLDER.findall(formula))
    return with_numbers(formula, row, units), [ask.about(name) for name in names]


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


def sources(terms: Iterable[tuple[Ask, float, float]]) -> list[Working | Ask]:
    """Each figure with its amount and multiplier, shown so that they add. Nil ones are left out."""
    found: list[Working | Ask] = []
    for ask, amount, times in terms:
        if amount and times == 1:
            found.append(ask)
        elif amount:
            label = f"less {ask.label}" if times == -1 else f"{times:.10g} × {ask.label}"
            found.append(Working(label, shown(float(times * amount)), inputs=[ask]))
    return found
