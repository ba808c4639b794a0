"""What a change does to the results, and whether it changes anything at all."""

from typing import Any, NamedTuple

from curvebook.engine.run import Run
from curvebook.ifrs17.statements import INCOME, column

MEASURES = ["statements.totals", "statements.income"]  # the rules that give a headline
_WORDS = ("title", "note", "source")


class Headline(NamedTuple):
    """In the reporting currency, with expenses positive. Without an opening there is no result."""

    liability: float
    profit_or_loss: float | None
    oci: float | None

    def less(self, other: "Headline") -> "Headline":
        result = (
            None if a is None and b is None else (a or 0) - (b or 0)
            for a, b in zip(self[1:], other[1:], strict=True)
        )
        return Headline(self.liability - other.liability, *result)


def totals_of(run: Run) -> Headline:
    statements = run.closing("statements")
    if "totals" not in statements:
        return Headline(0.0, None, None)
    liability = float(statements["totals"].result.amounts["closing_liability"].sum())
    if "income" not in statements:
        return Headline(liability, None, None)
    lines = statements["income"].result.set_index("line")["period"]
    result = float(lines["total_profit_or_loss"])
    return Headline(liability, result, float(lines["total_comprehensive"]) - result)


def effects_by_portfolio(before: Run, after: Run) -> dict[str, Headline]:
    return changes_in(by_portfolio(before), by_portfolio(after))


def changes_in(then: dict[str, Headline], now: dict[str, Headline]) -> dict[str, Headline]:
    """Those that moved."""
    nil = Headline(0.0, None, None)
    effects = {name: now.get(name, nil).less(then.get(name, nil)) for name in now | then}
    return {name: effect for name, effect in effects.items() if any(abs(each or 0) > 1e-7 for each in effect)}


def by_portfolio(run: Run) -> dict[str, Headline]:
    totals, found = run.closing("statements").get("totals"), {}
    for name, row in totals.result.amounts.iterrows() if totals else ():
        found[str(name)] = Headline(float(row["closing_liability"]), None, None)
        if run.book.valuation.has_opening:
            result, whole = (
                float(sum(times * row[column(line)] for line, times in INCOME[total][0].terms.items()))
                for total in ("total_profit_or_loss", "total_comprehensive")
            )
            found[str(name)] = found[str(name)]._replace(profit_or_loss=result, oci=whole - result)
    return found


def resolved(run: Run, words: bool = True) -> dict[Any, Any]:
    """Every figure and choice as the rules saw it, however it was written."""

    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return {k: plain(v) for k, v in value.items() if v is not None and (words or k not in _WORDS)}
        return [plain(item) for item in value] if isinstance(value, list) else value

    found: dict[Any, Any] = {"valuation": plain(run.valuation_settings)}
    return found | {node: plain(step.settings) for node, step in run.steps.items() if step.settings}
