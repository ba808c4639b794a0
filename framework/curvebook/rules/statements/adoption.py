"""The figures that were reported before Curvebook kept the books."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import pandas as pd

from curvebook.errors import refuse, some, suggest
from curvebook.ifrs17 import lic, lrc
from curvebook.ifrs17.lines import Balance, Line
from curvebook.ifrs17.statements import ADOPTION, CARRIED, PARTS_OF_OPENING, column
from curvebook.inputs.names import column_key
from curvebook.inputs.table import Table, read_all
from curvebook.rules.core.base import Inputs
from curvebook.rules.settings.books import Figures

REPORTED = {
    "present_value": lic.PV,
    "risk_adjustment": lic.RA,
    "remaining_coverage": lrc.LRC,
    "loss_component": lrc.LOSS_COMPONENT,
    "coverage_risk_adjustment": lrc.RA,
    "csm": lrc.CSM,
    "aoci": lic.AOCI,
    "coverage_aoci": lrc.AOCI,
}
_NEEDED = [lic.PV, lic.RA, lrc.LRC]
_AS_ASSETS = [*_NEEDED, lrc.LOSS_COMPONENT, lrc.RA]  # which are positive for reinsurance held


def set_apart(totals: pd.DataFrame, changes: dict[Balance, Line], amounts: pd.DataFrame) -> pd.DataFrame:
    """Takes `amounts`, by portfolio and balance, out of the opening balances and into lines of their own."""
    amounts = amounts.reindex(totals.index, fill_value=0.0)
    openings = {
        column(line): totals[column(line)] - amounts[parts].sum(axis=1)
        for line, parts in PARTS_OF_OPENING.items()
    }
    return totals.assign(**openings, **{column(changes[each]): amounts[each] for each in CARRIED})


def compared(data: Figures, totals: pd.DataFrame, at_closing: bool, at: Inputs) -> pd.DataFrame:
    """A row for each balance that was reported, beside Curvebook's own."""
    own = pd.DataFrame(
        {
            name: totals[column(each.closing if at_closing else each.opening)]
            for name, each in REPORTED.items()
        }
    )
    table, header, names = _keyed(data, "portfolio", _portfolio_names(totals, at), at)
    needed = own[[name for name, each in REPORTED.items() if each in _NEEDED]] != 0
    if absent := [name for name in own.index[needed.any(axis=1)] if name not in names]:
        raise refuse(table.source.named_at, f"{table.name} has no row for portfolio {some(absent)}.")
    parts = {}
    for name, balance in REPORTED.items():
        is_needed = needed[name][names].to_numpy() if name in needed else np.zeros(len(names), dtype=bool)
        position = table.need(header(name)) if is_needed.any() else table.find(header(name))
        if position:
            is_given = is_needed | ~table.is_missing(position)
            rows, given = table.only(is_given), np.array(names, dtype=object)[is_given]
            at.readings.append(rows.reading(f"reported {name}", [position]))
            sign = np.where((totals["held"][given] > 0) & (balance in _AS_ASSETS), -1, 1)
            parts[name] = pd.DataFrame(
                {"reported": sign * rows.amounts(position), "recalculated": own[name][given]}
            )
    found = pd.concat(parts, names=["line", "portfolio"]).reset_index()
    found = found.iloc[np.argsort(totals.index.get_indexer(pd.Index(found["portfolio"])), kind="stable")]
    found = found[["portfolio", "line", "reported", "recalculated"]].reset_index(drop=True)
    return found.assign(difference=found["recalculated"] - found["reported"])


def adopted(totals: pd.DataFrame, comparison: pd.DataFrame) -> pd.DataFrame:
    """With the opening balances as reported, and the differences apart."""
    gaps = comparison.pivot(index="portfolio", columns="line", values="difference").rename(columns=REPORTED)
    gaps = gaps.reindex(totals.index, columns=CARRIED).fillna(0.0)  # what was not reported is not adjusted
    gaps[lrc.PV] = (gaps[lrc.LRC] - gaps[lrc.RA] - gaps[lrc.CSM]) * (totals["gma"] > 0)
    return set_apart(totals, ADOPTION, gaps)


def find_large_differences(comparison: pd.DataFrame, at: Inputs) -> None:
    """Two systems never agree exactly; a tenth suggests a sign, a scale or other data."""
    rows = comparison[comparison["line"].map(REPORTED).isin(_NEEDED)]
    sums = rows.assign(size=rows["reported"].abs()).groupby("portfolio")[["difference", "size"]].sum()
    if len(large := sums[sums["difference"].abs() > 0.1 * sums["size"]]):
        at.find("adoption_differs", portfolios=large.index, amount=large["difference"].sum())


def entered(
    data: Figures, lines: Sequence[str], columns: Sequence[str], sums: dict[str, list[str]], at: Inputs
) -> pd.DataFrame:
    """A statement in the shape of its result table. A line may be left out only as its totals still add."""
    table, header, names = _keyed(data, "line", {line: line for line in lines}, at)
    positions = read_all(*(partial(table.need, header(name)) for name in columns))
    amounts = read_all(*(partial(table.amounts, position) for position in positions))
    at.readings.append(table.reading("reported for the prior year", positions))
    figures = pd.DataFrame(dict(zip(columns, amounts, strict=True)), names)
    if absent := [line for line in sums or lines if line not in names]:
        raise refuse(table.source.named_at, f"{table.name} has no row for the line {some(absent)}.")
    figures = figures.reindex(pd.Index(lines, name="line"), fill_value=0.0)
    for total, parts in sums.items():
        for name, position in zip(columns, positions, strict=True):
            added = figures[name][parts].sum()
            if abs(added - figures[name][total]) > _rounding(figures[name][parts]):
                place = table.places(position)[names.index(total)]
                raise refuse(
                    place, f"{total} is {figures[name][total]:,.2f}, but its lines add to {added:,.2f}."
                )
    return figures


def _rounding(amounts: "pd.Series[float]") -> float:
    """Half of the last digit shown, for each amount and for their total."""
    unit = next((each for each in (1000, 1) if not (amounts % each).any()), 0.01)
    return float(0.5 * unit * (np.count_nonzero(amounts) + 1))


def _portfolio_names(totals: pd.DataFrame, at: Inputs) -> dict[str, str]:
    rules = {name: at.rules.get(f"portfolios.{name}") for name in totals.index}
    return {str(rule.title): name for name, rule in rules.items() if rule and rule.title} | {
        name: name for name in rules
    }


def _keyed(
    data: Figures, key: str, known: dict[str, str], at: Inputs
) -> tuple[Table, Callable[[str], str], list[str]]:
    """The table, the header of each column, and what each row is."""
    headers = data.headers(data.columns)

    def header(name: str) -> str:
        return headers.get(name, name)

    table = Table.open(data.source_at(at), at.files, [header(key)])
    position, names = table.need(header(key)), {column_key(label): name for label, name in known.items()}
    table.refuse_rows(
        table.holds(position, lambda text: column_key(text) not in names),
        position,
        lambda text: f"holds '{text}', which is no {key} here. {suggest(text, known)}",
    )
    rows = [names[column_key(text)] for text in table.labels(position)]
    table.refuse_rows(pd.Index(rows).duplicated(), position, lambda text: f"holds '{text}' a second time.")
    return table, header, rows
