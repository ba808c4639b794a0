"""Dates, periods and years as spreadsheets print them, in English or French."""

import calendar
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache, partial

from curvebook.inputs.names import plain_letters, unmarked
from curvebook.inputs.numbers import CellError, is_dash, looks_like_number, looks_like_term, not_a
from curvebook.inputs.source import DateOrder

_MONTHS = [
    "january janvier",
    "february fevrier",
    "march mars",
    "april avril",
    "may mai",
    "june juin",
    "july juillet",
    "august aout",
    "september septembre",
    "october octobre",
    "november novembre",
    "december decembre",
]
_TIME = re.compile(
    r"[t :,]+\d{1,2}(:| ?h ?)\d\d(:\d\d(\.\d+)?)? ?([ap]\.?m\.?)?"
    r" ?(z|utc|gmt|[acemnp][sd]t|[+-]\d\d(:?\d\d)?)?$"
)
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)(?!\d)")
_SERIAL = re.compile(r"([2-9]\d{4}|1[01]\d{4})([.,]\d*)?")
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_YEAR = r"(?P<year>19\d\d|2[0-2]\d\d)"
_PERIODS = [
    r"(?P<year>\d{4}|\d\d)[-/ _]?[qt](?P<quarter>[1-4])",
    r"[qt](?P<quarter>[1-4])[-/ _']*(?P<year>\d{4}|\d\d)",
    r"(?P<quarter>[1-4])[qt][-/ _']*(?P<year>\d{4}|\d\d)",
    rf"{_YEAR}[-/m]?(?P<month>0[1-9]|1[0-2])",
    rf"(?P<month>0?[1-9]|1[0-2])[-/]{_YEAR}",
    r"(?P<month>[a-z]{3,9})\.?[-/ ']*(?P<year>\d{4}|\d\d)",
    rf"{_YEAR}[-/ ]?(?P<month>[a-z]{{3,9}})\.?",
]
_YEAR_LABEL = re.compile(
    r"(?P<before>prior to|before|avant|pre-?|<(?!=))?(<=|≤)? ?"
    r"(ay|uy|uwy|py|cy|fy|as|(accident |policy )?year)?"
    rf"[ _-]?{_YEAR}(\.0*)?"
    r"( ?(&|and|et|\+|or) ?(prior|earlier|older|before|avant|moins|ant[a-z.]*|prec[a-z.]*)( years)?)?",
    re.ASCII,
)
SEVERAL_YEARS = re.compile("prior|earlier|older|before|avant|moins|anter|prec|<|≤")
# A year of two digits from here on could be of a past series or of a distant payment.
_EITHER_CENTURY = 70


def date_order_shown(texts: Iterable[str]) -> DateOrder | None:
    """The order of the first date that can be read only one way."""
    for text in texts:
        if (match := _YEAR_LAST.match(text)) and (int(match[1]) > 12) != (int(match[2]) > 12):
            if int(match[2]) > 12:
                return "month_first"
            if len(match[3]) == 4 or not _may_be_year_first(match):
                return "day_first"
    return None


def _may_be_year_first(match: re.Match[str]) -> bool:
    """As in 25-12-31, or in 26/06/30, where only that reading ends a month."""
    return "-" in match[0] or int(match[1]) < 28 <= int(match[3]) <= 31


@lru_cache(maxsize=65536)
def read_date(text: str, order: DateOrder | None, past: bool = False) -> date:
    """A month or a quarter stands for its last day. With `past`, Jan-98 is in 1998."""
    if period := _period(text):
        year, month = _full_year(period[0], text, past), period[1]
        return _day(year, month, calendar.monthrange(year, month)[1], text)
    return read_day(text, order, past)


def read_day(text: str, order: DateOrder | None, past: bool = False) -> date:
    """Where a whole month will not do, as for a maturity."""
    tidy = _TIME.sub("", plain_letters(text)).strip()
    if serial := _SERIAL.fullmatch(tidy):
        return _EXCEL_DAY_ZERO + timedelta(days=int(serial[1]))
    if _period(text):
        raise CellError(f"holds '{text}', a month or a quarter, where the day matters. Give the day.")
    year, month, day = _fields(tidy, text, order)
    return _day(_full_year(year, text, past), month, day, text)


def _day(year: int, month: int, day: int, text: str) -> date:
    try:
        if 1900 <= year < 2300:
            return date(year, month, day)
    except ValueError:
        pass
    raise CellError(f"holds '{text}', which is not a day of the calendar as the other dates are written.")


def _full_year(digits: str, text: str, past: bool) -> int:
    year = int(digits)
    if len(digits) == 4:
        return year
    if year >= _EITHER_CENTURY and not past:
        raise CellError(f"holds '{text}', whose century is not shown. Save dates with four-digit years.")
    return year + (1900 if past and year >= 50 else 2000)


def months_spanned(text: str) -> int:
    """0 for a day."""
    return 0 if not _period(text) else 3 if re.search(r"\d[-/ _]?[qt]|^[qt]\d", text.lower()) else 1


def _period(text: str) -> tuple[str, int] | None:
    """Its year and last month."""
    for form in _PERIODS:
        if match := re.fullmatch(form, plain_letters(text), re.ASCII):
            named = match.groupdict().get("month") or str(3 * int(match["quarter"]))
            if month := int(named) if named.isdecimal() else _month_named(named):
                return match["year"], month
    return None


def _fields(tidy: str, text: str, order: DateOrder | None) -> tuple[str, int, int]:
    if match := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", tidy) or re.fullmatch(
        r"(\d{4})(\d\d)(\d\d)", tidy
    ):
        return match[1], int(match[2]), int(match[3])
    if match := _YEAR_LAST.fullmatch(tidy):
        first, second, year = int(match[1]), int(match[2]), match[3]
        if order is None and len(year) == 2 and _may_be_year_first(match):
            raise CellError(f"holds '{text}', which could have its year first. Save it with four digits.")
        if order is None and first != second and max(first, second) <= 12:
            raise CellError(
                f"holds '{text}', which could have its day or its month first. "
                "Settle it with 'date_order: day_first' or 'date_order: month_first' beside 'file'."
            )
        return (year, first, second) if order == "month_first" else (year, second, first)

    words = re.findall(r"[a-z]+|\d+", re.sub(r"(?<=\d)(er|st|nd|rd|th)\b", "", tidy))
    months = [month for word in words if (month := _month_named(word))]
    numbers = sorted((word for word in words if word.isdecimal()), key=len)  # the year comes last
    if len(months) == 1 and len(numbers) == 2 and len(numbers[1]) in (2, 4):
        return numbers[1], months[0], int(numbers[0])
    raise CellError(not_a("date", text))


def _month_named(word: str) -> int | None:
    found = [i for i, names in enumerate(_MONTHS, 1) if any(n.startswith(word) for n in names.split())]
    return found[0] if len(word) >= 3 and len(found) == 1 else None


@lru_cache(maxsize=4096)
def read_year(text: str, fiscal: bool = False) -> int:
    """From 2023, AY2023 or 2019 & prior. A fiscal year, such as 2024-25, takes the name of its end."""
    tidy = re.sub(r"(?<=\d)[,\s](?=\d{3})", "", plain_letters(unmarked(text)))
    if not fiscal:  # a year stored as its first or last day
        tidy = re.sub(r"-(01-01|12-31)$", "", tidy)
    if match := _YEAR_LABEL.fullmatch(tidy):
        return int(match["year"]) - bool(match["before"])
    span = re.fullmatch(rf"([a-z]{{2}} ?)?{_YEAR} ?[-/–] ?(\d\d|\d{{4}})", tidy)
    if span and str(int(span["year"]) + 1).endswith(span[3]):
        if fiscal:
            return int(span["year"]) + 1
        raise CellError(
            f"holds '{text}', a fiscal year. "
            "Under valuation, write 'origin_years: fiscal' and 'year_end_month'."
        )
    if SEVERAL_YEARS.match(tidy):
        raise CellError(f"holds '{text}'. Name the last of those years, as in '2019 & prior'.")
    raise CellError(not_a("four-digit year", text))


def looks_like_year(text: str) -> bool:
    try:
        return bool(read_year(text, fiscal=True))
    except CellError:
        return False


@lru_cache(maxsize=4096)
def looks_like_date(text: str) -> bool:
    """A serial number with a fraction is more likely an amount."""
    if not re.search(r"\d", text) or re.fullmatch(r"\d+[.,]\d*[1-9]\d*", text):
        return False
    for order in ("day_first", "month_first"):
        try:
            return bool(read_date(text, order, past=True))
        except CellError:
            continue
    return False


@lru_cache(maxsize=4096)
def is_figure(cell: str) -> bool:
    tests = looks_like_number, is_dash, looks_like_term, looks_like_year, looks_like_date
    return any(test(cell) for test in tests)


def is_quantity(cell: str) -> bool:
    """A number that cannot be a year or a date such as 202512."""
    return is_dash(cell) or (
        looks_like_number(cell) and not re.fullmatch(r"(19|20)\d\d([01]\d([0-3]\d)?)?", cell)
    )


def meaning(cell: str) -> object:
    """The same for two ways of writing one year or date."""
    for read in (partial(read_year, fiscal=True), partial(read_date, order=None)):
        with suppress(CellError):
            return read(cell)
    return cell
