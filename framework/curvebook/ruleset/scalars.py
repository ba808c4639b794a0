"""Text to figures: rates, shares, terms, amounts, dates, flags and paths."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from pathlib import Path

from curvebook.limits import LONGEST_TERM, WHOLE_NUMBER
from curvebook.ruleset.nodes import Keys, Node, Text

_FIGURE = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?) ?(%|bps?)?", re.IGNORECASE | re.ASCII)
_PLACES = {"": 0, "%": 2, "bp": 4, "bps": 4}
_DASHES = str.maketrans("−–", "--")
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


def read_text(node: Node, wanted: str = "text") -> Text:
    if not isinstance(node, Text):
        found = "a mapping" if isinstance(node, Keys) else "a list"
        raise node.error(f"must be {wanted}, not {found}.")
    if not node:
        raise node.error(f"is blank; it must be {wanted}.")
    return node


def read_figure(node: Node, wanted: str) -> tuple[Decimal, str]:
    """The number as printed, and its unit."""
    text = read_text(node, wanted)
    match = _FIGURE.fullmatch(text.translate(_DASHES))
    if not match:
        comma = re.fullmatch(r"-?\$?\d[\d ,.]*(%|bp|\$)?", text)
        fix = " Use a point for decimals, and no thousands separator or $." if comma else ""
        raise node.error(f"is '{text}'; it must be {wanted}.{fix}")
    return Decimal(match[1]), (match[2] or "").lower()


def in_decimal(number: Decimal, unit: str) -> float:
    """Scaled in base ten, so that 3.65% is the nearest float to 0.0365."""
    return float(number.scaleb(-_PLACES[unit]))


def read_rate(node: Node) -> float:
    number, unit = read_figure(node, "a rate such as 3.65% or 50bp")
    if not unit and number:
        raise node.error(
            f"is {node}, a rate without a unit. "
            f"Write {number:f}% or {number.scaleb(2):f}%, whichever you mean, or use bp."
        )
    rate = in_decimal(number, unit)
    if rate <= -1:
        raise node.error(f"is {node}; a rate must be above -100%.")
    return rate


def read_ratio(node: Node) -> float:
    """A share with no upper bound. A bare 70 is far more likely to mean 70% than 7,000%."""
    number, unit = read_figure(node, "a share such as 70% or 0.7")
    if not unit and abs(number) > Decimal("1.5"):
        raise node.error(f"is {node}, which as a share is {number.scaleb(2):f}%. Did you mean {number:f}%?")
    return in_decimal(number, unit)


def read_share(node: Node) -> float:
    share = read_ratio(node)
    if not 0 <= share <= 1:
        raise node.error(f"is {node}; it must be from 0% to 100%.")
    return share


def read_number(node: Node) -> float:
    number, unit = read_figure(node, "a number")
    if unit:
        raise node.error(f"is {node}; it must be a plain number. Remove the '{unit}'.")
    return float(number)


def read_whole_number(node: Node) -> int:
    number = read_number(node)
    if number < 0 or not number.is_integer():
        raise node.error(f"is {node}; it must be a whole number, 0 or more.")
    if number > WHOLE_NUMBER:
        raise node.error(f"is {node}; it must be at most {WHOLE_NUMBER:,}.")
    return int(number)


def read_term(node: Node) -> float:
    """In years: 10, 10Y or 6M."""
    match = re.fullmatch(r"(\d+\.?\d*|\.\d+) ?([ym]?)", read_text(node, "a term in years"), re.IGNORECASE)
    if not match:
        raise node.error(f"is '{node}'; it must be a term in years, such as 10, 0.5 or 6M.")
    years = float(match[1]) / (12 if match[2].lower() == "m" else 1)
    if years > LONGEST_TERM:
        raise node.error(f"is {node}; a term is at most {LONGEST_TERM} years.")
    return years


def read_date(node: Node) -> date:
    text = read_text(node, "a date such as 2025-12-31").translate(_DASHES)
    try:
        if re.fullmatch(r"(19|2\d)\d\d-\d\d-\d\d", text):
            return date.fromisoformat(text)
    except ValueError:
        raise node.error(f"is {text}, which is not a day of the calendar. Check its month and day.") from None
    raise node.error(f"is '{text}'; write a date as year-month-day, such as 2025-12-31.")


def read_month(node: Node) -> int:
    """Counted from January 1970."""
    text = read_text(node, "a month such as 1998-01")
    if not re.fullmatch(r"(19|2\d)\d\d-(0[1-9]|1[0-2])", text):
        raise node.error(f"is '{text}'; write a month as year-month, such as 1998-01.")
    return 12 * (int(text[:4]) - 1970) + int(text[5:]) - 1


def read_flag(node: Node) -> bool:
    text = read_text(node, "true or false")
    if text.lower() not in _FLAGS:
        raise node.error(f"is '{text}'; it must be true or false.")
    return _FLAGS[text.lower()]


def read_path(node: Node) -> Path:
    """Relative to the file it is written in, or to the working folder on the command line."""
    text = read_text(node, "the path of a file")
    if not text.isprintable():
        raise node.error(
            "has a backslash inside double quotes, where it is special. Use single quotes or forward slashes."
        )
    folder = file.parent if isinstance(file := text.place.file, Path) else getattr(file, "folder", Path.cwd())
    try:
        path = text.place.resolve(folder / text.replace("\\", "/"))
        with suppress(PermissionError):  # reported when the file is read
            path.exists()  # fails for a name that the system cannot hold
        return path
    except (OSError, ValueError, RuntimeError):
        raise node.error(f"is '{text}', which is not a usable path.") from None
