"""The types of field that rules are made of."""

import datetime
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

from curvebook.actuarial.curve import ByTerm
from curvebook.ruleset import scalars
from curvebook.ruleset.model import plain
from curvebook.ruleset.nodes import Keys, Node
from curvebook.ruleset.values import Value, figure, read_list, read_term_table

_TIMINGS = {"start_of_period": 0.0, "mid_period": 0.5, "end_of_period": 1.0}
_LIQUIDITY = {"liquid": 0.0, "illiquid": 1.0}


def read_by_term(node: Node, read: Callable[[Node], float]) -> ByTerm:
    if not isinstance(node, Keys):
        return ByTerm((read(node),))
    table = read_term_table(node, read)
    return ByTerm(tuple(table.values()), tuple(table))


def read_years(node: Node) -> float:
    years = scalars.read_term(node)
    if not years:
        raise node.error("is 0; it must be more than 0 years.")
    return years


def _read_liquidity(node: Node) -> float:
    return _LIQUIDITY[node] if isinstance(node, str) and node in _LIQUIDITY else scalars.read_share(node)


def _read_timing(node: Node) -> float:
    return _TIMINGS[node] if isinstance(node, str) and node in _TIMINGS else scalars.read_share(node)


def read_positive(node: Node) -> float:
    number = scalars.read_number(node)
    if number <= 0:
        raise node.error(f"is {node}; it must be above 0.")
    return number


def read_currency(node: Node) -> str:
    code = scalars.read_text(node, "a currency code such as CAD")
    if not re.fullmatch("[A-Za-z]{3}", code):
        raise node.error(f"is '{code}'; it must be a three-letter currency code such as CAD.")
    return code.upper()


# Always literal
Unit = Literal["decimal", "percent", "bp"]
Words = Annotated[str, plain(scalars.read_text)]
Date = Annotated[datetime.date, plain(scalars.read_date)]
Flag = Annotated[bool, plain(scalars.read_flag)]
Currency = Annotated[str, plain(read_currency)]
FilePath = Annotated[Path, plain(scalars.read_path)]

# A literal or the name of a parameter
Rate = Annotated[Value[float], figure(scalars.read_rate)]
Share = Annotated[Value[float], figure(scalars.read_share)]
Ratio = Annotated[Value[float], figure(scalars.read_ratio)]
Number = Annotated[Value[float], figure(scalars.read_number)]
Positive = Annotated[Value[float], figure(read_positive)]
Count = Annotated[Value[int], figure(scalars.read_whole_number)]
Month = Annotated[Value[int], figure(scalars.read_month)]
Day = Annotated[Value[datetime.date], figure(scalars.read_date)]
Terms = Annotated[Value[list[float]], figure(partial(read_list, read=read_years))]
Years = Annotated[Value[float], figure(read_years)]
RateByTerm = Annotated[Value[ByTerm], figure(partial(read_by_term, read=scalars.read_rate))]
ShareByTerm = Annotated[Value[ByTerm], figure(partial(read_by_term, read=scalars.read_share))]
RatioByTerm = Annotated[Value[ByTerm], figure(partial(read_by_term, read=scalars.read_ratio))]
Ratios = Annotated[Value[list[float]], figure(partial(read_list, read=scalars.read_ratio))]
Liquidity = Annotated[Value[float], figure(_read_liquidity, words=list(_LIQUIDITY))]
Timing = Annotated[Value[float], figure(_read_timing, words=list(_TIMINGS))]
