"""Figures as Canadian French writes them."""

import datetime
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from markupsafe import Markup

from curvebook.actuarial.curve import ByTerm
from curvebook.report import formats

_MONTHS = "janvier février mars avril mai juin juillet août septembre octobre novembre décembre"
_MARKS = str.maketrans({",": "\u00a0", ".": ",", "%": "\u00a0%"})


def _marked(style: Callable[..., str]) -> Callable[..., str]:
    def show(*arguments: Any) -> str:
        return digits(style(*arguments))

    return show


def digits(figure: str) -> str:
    return figure.translate(_MARKS).replace("bp", "pb")


def typed(setting: str) -> str:
    """Only a date, or a setting made of figures, is restyled: any other may hold names."""
    with suppress(ValueError):
        return date(datetime.datetime.strptime(setting, "%Y-%m-%d").date())
    if setting.replace("bp", "").strip("0123456789+-.,:%[]{} "):
        return setting
    setting = setting.replace(", ", "; ").replace(" %", "%").replace(" bp", "bp")
    return digits(setting.replace(": ", "\u00a0: ").replace("bp", "\u00a0bp"))


def spaced(sentence: str) -> str:
    """The catalogues are typed with ordinary spaces."""
    return re.sub(r" (?=[:»%]|pb\b)|(?<=«) ", "\u00a0", sentence)


def citation(text: str) -> str:
    text = text.replace("CIA", "ICA").replace(" and ", " et ").replace(" to ", " à ")
    return re.sub(r"(?<=\d) appendix", ", appendix", text).replace("appendix", "annexe")


def years(value: float) -> str:
    return f"{STYLES['term'](value)}\u00a0{'an' if value < 2 else 'ans'}"


def date(day: datetime.date | str) -> str:
    day = datetime.date.fromisoformat(day) if isinstance(day, str) else day
    return f"{'1er' if day.day == 1 else day.day} {month(day)}"


def month(day: datetime.date) -> str:
    return f"{_MONTHS.split()[day.month - 1]} {day.year}"


def listing(items: Iterable[object]) -> Markup:
    return formats.listing(items, "et")


def by_term(table: ByTerm, style: str = "rate") -> Markup:
    return formats.term_table(
        table,
        STYLES[style],
        lambda term: f"à {years(term)}",
        listing,
        long="{}, variant selon l'échéance jusqu'à {}",
        short="{} (valeurs linéaires entre ces échéances et constantes en dehors)",
    )


def money(figure: str, currency: str, scale: int) -> str:
    prefix = {1: "", 1000: "k", 1_000_000: "M"}[scale]
    return f"{figure}\u00a0{prefix}{'$' if currency == 'CAD' else currency}"


STYLES: dict[str, Callable[..., str]] = {name: _marked(style) for name, style in formats.STYLES.items()}
STYLES |= {"years": years, "date": date, "month": month}
