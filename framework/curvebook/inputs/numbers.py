"""Numbers, terms and names as spreadsheets print them."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from curvebook.inputs.source import DecimalMark

PLAIN_NUMBER = r"-?[0-9]{1,18}(?:\.[0-9]+)?"
UNIT_PLACES = {"decimal": 0, "percent": 2, "bp": 4}

_PLAIN = re.compile(PLAIN_NUMBER)
_PARTS = re.compile(r"([+-]?)\$?([+-]?)([\d.,' ]*\d\.?)(e[+-]?\d{1,3})? ?(%|bps?|pb|\$|) ?(-?)", re.ASCII)
_CURRENCIES = {
    "CAD": r"(?:can?|cdn|c) ?\$|\$ ?(?:can?d?|cdn)|cad ?\$?",
    "USD": r"us ?\$|\$ ?usd?|usd ?\$?",
    "EUR": "€|eur",
    "GBP": "£|gbp",
}
_CURRENCY = re.compile("|".join(f"(?P<{code}>{forms})" for code, forms in _CURRENCIES.items()))
_DASH = re.compile(r"\$? *[-—] *\$?")
_UNITS = {"%": "percent", "bp": "bp", "bps": "bp", "pb": "bp"}
_TIDY = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2009": " ", "−": "-", "–": "-", "’": "'"})
_TERM = re.compile(r"([\d.,]+)[ -]?(y|yrs?|years?|a|ans?|années?|m|mos?|months?|mois)")


class CellError(ValueError):
    """What is wrong with a cell, worded to follow "column 'x'"."""


def _tidy(text: str) -> str:
    """With $ for any currency."""
    tidy = _CURRENCY.sub("$", text.translate(_TIDY).lower().removeprefix("'"))
    return re.sub(r"\$ +", "$", tidy).strip()


def currency_shown(text: str) -> str | None:
    found = _CURRENCY.search(text.translate(_TIDY).lower())
    return found.lastgroup if found and looks_like_number(text) else None


def is_dash(text: str) -> bool:
    """Excel's accounting format prints a zero so."""
    return len(text) < 12 and bool(_DASH.fullmatch(_tidy(text)))


@lru_cache(maxsize=16384)
def _parts(text: str) -> tuple[bool, str, str, str | None] | None:
    """Whether it is negative, then its digits, exponent and unit."""
    tidy = _tidy(text)
    bracketed = re.fullmatch(r"\$?\((.*)\) ?([%$]?)", tidy)
    match = _PARTS.fullmatch(bracketed[1].strip() + bracketed[2] if bracketed else tidy)
    if not match:
        return None
    signs = match[1] + match[2] + match[6] + "-" * bool(bracketed)
    return None if len(signs) > 1 else (signs == "-", match[3].strip(), match[4] or "", _UNITS.get(match[5]))


def looks_like_number(text: str) -> bool:
    return _parts(text) is not None


def _plain(digits: str, mark: DecimalMark) -> str | None:
    point, thousands = (".", ", '") if mark == "point" else (",", ". '")
    whole, _, fraction = digits.partition(point)
    grouped = re.fullmatch(rf"\d*|[1-9]\d{{0,2}}([{thousands}])\d{{3}}(?:\1\d{{3}})*", whole)
    return re.sub(r"\D", "", whole) + "." + fraction if grouped and re.fullmatch(r"\d*", fraction) else None


def decimal_mark_shown(texts: Iterable[str]) -> DecimalMark | None:
    """The mark of the first number that can be read only one way. Failing that, $1,234 is English."""
    english = False
    for text in texts:
        if ("," in text or "." in text) and (parts := _parts(text)):
            point, comma = _plain(parts[1], "point"), _plain(parts[1], "comma")
            if (point is None) != (comma is None):
                return "comma" if point is None else "point"
            english = english or bool("," in text and re.match(r"[-(]?\$", _tidy(text)))
    return "point" if english else None


def as_cell(number: float, is_percent: bool = False) -> str:
    """A stored number as text that can be read only one way."""
    text = repr(number).removesuffix(".0")
    if is_percent or "e" in text:
        text = f"{Decimal(text).scaleb(2 if is_percent else 0).normalize():f}"
    if text[-4:-3] == ".":
        text += "0"  # so that the point cannot be taken for a thousands separator
    return text + "%" * is_percent


def read_cell(text: str, mark: DecimalMark | None) -> tuple[Decimal, str | None]:
    """The number as printed, and its unit if it shows one."""
    parts = _parts(text)
    if parts is None:
        raise CellError(not_a("number", text))
    negative, digits, exponent, unit = parts
    if mark is None and (point := _plain(digits, "point")) != (comma := _plain(digits, "comma")):
        raise CellError(
            f"holds '{text}', which is {(point or '').rstrip('.')} or {(comma or '').rstrip('.')}. "
            "Settle it with 'decimal_mark: point' or 'decimal_mark: comma' beside 'file'."
        )
    plain = _plain(digits, mark or "point")
    if plain is None:
        raise CellError(f"holds '{text}', which is not a number with a decimal {mark or 'mark'}.")
    number = Decimal("-" * negative + plain + exponent)
    if not math.isfinite(float(number)) or abs(number) > 10**18:
        raise CellError(f"holds '{text}', which is too large to be a real figure.")
    return number, unit


def read_amount(text: str, mark: DecimalMark | None) -> float:
    if mark == "point" and _PLAIN.fullmatch(text):
        return float(text)
    if is_dash(text):
        return 0.0
    number, unit = read_cell(text, mark)
    if unit:
        raise CellError(f"holds '{text}', a rate, where an amount is needed.")
    return float(number)


def read_rate(text: str, mark: DecimalMark | None, declared: str | None) -> float:
    """A unit shown in the cell comes before the declared one."""
    number, shown = read_cell(text, mark)
    unit = shown or declared
    if unit is None:
        raise CellError(f"holds '{text}' with no unit. Add 'unit: percent', 'unit: decimal' or 'unit: bp'.")
    return float(number.scaleb(-UNIT_PLACES[unit]))


def read_term(text: str, mark: DecimalMark | None, header: str = "") -> float:
    """In years, from 10, 10Y, 6M or 10 ans. The header may say that a bare number is in months."""
    if match := _TERM.fullmatch(re.sub(r"^(year|année|an) (\d+)$", r"\2y", text.translate(_TIDY).lower())):
        return read_amount(match[1], mark) / (12 if match[2][0] == "m" else 1)
    if not looks_like_number(text):
        raise CellError(not_a("term such as 10, 10Y or 6M", text))
    if unit := re.search(r"days?(?![a-z])|jours?(?![a-z])|week|semaine|quarter|trimestre", header):
        raise CellError(f"holds {text} under a header that says '{unit[0]}'. Give terms in years or months.")
    return read_amount(text, mark) / (12 if re.search(r"month|mois|mth|\(mo?\)", header) else 1)


def read_label(text: str) -> str:
    if not text or text.startswith(("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#FORMULA")):
        raise CellError(not_a("name", text))
    return " ".join(text.split())


def looks_like_term(text: str) -> bool:
    return bool(re.fullmatch(r"\d{1,3}([.,]\d+)?", text) or _TERM.fullmatch(text.translate(_TIDY).lower()))


def not_a(kind: str, text: str) -> str:
    if not text:
        return f"is blank where a {kind} is needed. A missing value is never taken as zero; fill it in."
    if text.startswith("#FORMULA"):
        return "holds a formula with no stored value. Open the workbook in Excel and save it."
    if text.startswith("#"):
        return f"holds the spreadsheet error {text}. Mend it in the workbook."
    return f"holds '{text[:60]}', which is not a {kind}. Correct the cell."
