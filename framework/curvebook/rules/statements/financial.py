"""The statements as rules of the graph. `ifrs17` declares their lines."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.ifrs17 import lrc, reconciliations
from curvebook.ifrs17.cells import TOTAL, with_total
from curvebook.ifrs17.lines import NOTHING, Sum
from curvebook.ifrs17.statements import INCOME, LIABILITY, POSITION, column, figures
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.tracing import traced
from curvebook.rules.core.working import Ask, Working, shown, sources
from curvebook.rules.settings.books import Adoption, Figures
from curvebook.rules.statements.adoption import entered
from curvebook.rules.statements.totals import PRIOR_YEAR, YEAR_TO_DATE, TotalsRef, Translated

KINDS = ("issued", "held")
_IF_ANY = ("adoption", "transfers", "underlying_items")  # lines that most periods lack


class Statement(Rule):
    """Drawn from the totals: for the period, and then for each longer or earlier span."""

    totals: TotalsRef
    adoption: Adoption | None = None

    def drawn(self, amounts: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        """Its tables for one span, by suffix."""
        raise NotImplementedError

    def drawn_from(self, ask: Ask, amounts: pd.DataFrame) -> dict[str, Sum]:
        """By portfolio: the lines of its totals that add to a figure."""
        raise NotImplementedError

    def reported(self, at: Inputs) -> dict[str, pd.DataFrame]:
        """Its tables for the prior year, where the user enters them."""
        return {}

    def entered_as(self, name: str, at: Inputs) -> Figures | None:
        if not (self.adoption and self.adoption.date == at.valuation.year_start):
            return None
        return next((data for key, data in (self.adoption.prior_year or {}).items() if key == name), None)

    def evaluate(self, at: Inputs) -> Any:
        return self.drawn_once(at(self.totals).amounts, at)[""]

    def drawn_once(self, amounts: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        """In a year's first period the year to date is the period."""
        return at.files.about(amounts, at.node, lambda: self.drawn(amounts, at))

    def tables(self, result: Any, at: Inputs) -> dict[str, pd.DataFrame]:
        totals = at(self.totals)
        tables = dict(self.drawn_once(totals.amounts, at))
        for span, amounts in totals.spans.items():
            # An older close did not measure every line.
            for suffix, table in self.drawn_once(amounts, at).items():
                if amounts is totals.amounts or table.notna().all(axis=None):
                    tables[f"{suffix}.{span}"] = table.copy(deep=False)
        return tables | {f"{suffix}.{PRIOR_YEAR}": table for suffix, table in self.reported(at).items()}

    def span_of(self, ask: Ask, totals: Translated) -> str:
        return next((span for span in [*totals.spans, PRIOR_YEAR] if ask.table.endswith(f".{span}")), "")

    def explain(self, result: Any, at: Inputs, ask: Ask) -> Working:
        row, totals = self.row(result, at, ask) if ask.column else {}, at(self.totals)
        if not isinstance(row.get(ask.column), float):
            return super().explain(result, at, ask)
        span, value = self.span_of(ask, totals), shown(row[ask.column])
        suffix, looked = ask.table.removesuffix(f".{span}"), replace(at, readings=[])
        if span == PRIOR_YEAR and suffix in (reported := list(self.reported(looked))):
            read = traced(looked.readings[reported.index(suffix)], [dict(ask.key)["line"]])
            return Working(ask.label, value, inputs=[Working("as reported", value, inputs=[read])])
        amounts, terms = totals.over(span), []
        source = Ask(str(self.totals), at.date, table=span and f".{span}")
        for name, total in self.drawn_from(ask, amounts).items():
            terms += terms_of(total, name, at.files.by_column(amounts), source)
        return Working(ask.label, value, "the sum of these totals", inputs=sources(terms))


def terms_of(
    total: Sum, portfolio: str, amounts: dict[str, dict[str, float]], totals: Ask
) -> list[tuple[Ask, float, float]]:
    return [
        (
            totals._replace(column=column(line), key=(("portfolio", portfolio),)),
            amounts[column(line)][portfolio],
            times,
        )
        for line, times in total.terms.items()
    ]


def _added(amounts: pd.DataFrame, rows: dict[str, tuple[Sum, ...]]) -> dict[str, list[float]]:
    """Each figure over all these portfolios."""
    sums = dict(zip(amounts.columns.tolist(), amounts.to_numpy(np.float64).sum(axis=0).tolist(), strict=True))
    return {line: [each.value(lambda part: sums[column(part)]) for each in row] for line, row in rows.items()}


def _of_kind(amounts: pd.DataFrame, kind: str) -> pd.DataFrame:
    return amounts.take(np.flatnonzero((amounts["held"].to_numpy() > 0) == (kind == "held")))


class FinancialPosition(Statement):
    """Each portfolio is an asset or a liability as a whole, and the four lines are not netted."""

    guidance = "IFRS 17.78; CIA 220128 §12.1"

    def drawn(self, amounts: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        dates = ("closing", "opening") if at.valuation.has_opening else ("closing",)
        columns = {date: [self._balances(amounts, line, date).sum() for line in POSITION] for date in dates}
        return {"": pd.DataFrame({"line": list(POSITION), **columns})}

    def reported(self, at: Inputs) -> dict[str, pd.DataFrame]:
        data = self.entered_as("position", at)
        return {"": entered(data, list(POSITION), ["closing"], {}, at).reset_index()} if data else {}

    def tables(self, result: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        tables = super().tables(result, at)
        if (
            self.entered_as("position", at)
            and self.adoption
            and self.adoption.balances
            and f".{YEAR_TO_DATE}" in tables
        ):
            entered, adopted = tables[f".{PRIOR_YEAR}"]["closing"], tables[f".{YEAR_TO_DATE}"]["opening"]
            if (gap := (entered - adopted).abs().sum()) > 1e-3 * adopted.sum():
                at.find("prior_position_differs", amount=gap)
        return tables

    def _balances(self, amounts: pd.DataFrame, line: str, date: str) -> Floats:
        """By portfolio; nil for those on another line."""
        held, sign = POSITION[line]
        balances = sign * amounts[column(getattr(LIABILITY, date))].to_numpy()
        return np.where((amounts["held"].to_numpy() > 0) == held, np.maximum(balances, 0), 0)

    def drawn_from(self, ask: Ask, amounts: pd.DataFrame) -> dict[str, Sum]:
        line = dict(ask.key)["line"]
        balance = getattr(LIABILITY, ask.column) * POSITION[line][1]
        return dict.fromkeys(amounts.index[self._balances(amounts, line, ask.column) > 0], balance)


class ComprehensiveIncome(Statement):
    """One table, with a column for each span."""

    guidance = "IFRS 17.80 and 82; CIA 220128 §12.2"

    def evaluate(self, at: Inputs) -> pd.DataFrame:
        totals, table = at(self.totals), pd.DataFrame({"line": list(INCOME)})
        for span, amounts in {"period": totals.amounts, **totals.spans}.items():
            issued, held = (_added(_of_kind(amounts, kind), dict(INCOME)) for kind in KINDS)
            table[span] = [issued[line][0] + held[line][1] for line in INCOME]
        for reported in self.reported(at).values():
            table[PRIOR_YEAR] = reported["amount"].to_numpy()
        return table

    def reported(self, at: Inputs) -> dict[str, pd.DataFrame]:
        lines = list(INCOME)
        sums = {
            total: [line for line in lines[:i] if not line.startswith("total_")]
            for i, total in enumerate(lines)
            if total.startswith("total_")
        }
        data = self.entered_as("income", at)
        return {"": entered(data, lines, ["amount"], sums, at)} if data else {}

    def tables(self, result: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        return {"": result}

    def span_of(self, ask: Ask, totals: Translated) -> str:
        return ask.column.replace("period", "")

    def drawn_from(self, ask: Ask, amounts: pd.DataFrame) -> dict[str, Sum]:
        issued, held = INCOME[dict(ask.key)["line"]]
        return {str(name): held if flag else issued for name, flag in amounts["held"].items()}


class Reconciliation(Statement):
    """From opening to closing. Contracts issued and reinsurance held are kept apart."""

    name: ClassVar[str] = ""  # under books.adoption.prior_year
    columns: ClassVar[tuple[str, ...]]
    layout: ClassVar[reconciliations.Layout]

    def _portfolios(self, amounts: pd.DataFrame, kind: str) -> pd.DataFrame:
        return _of_kind(amounts, kind)

    def _lines(self, kind: str) -> list[str]:
        return [line for line in self.layout if kind == "held" or line != "loss_recovery"]

    def evaluate(self, at: Inputs) -> dict[str, pd.DataFrame]:
        return {suffix[1:]: table for suffix, table in self.drawn_once(at(self.totals).amounts, at).items()}

    def drawn(self, amounts: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        tables = {}
        for kind in KINDS:
            if len(portfolios := self._portfolios(amounts, kind)):
                rows = _added(portfolios, {line: self.layout[line] for line in self._lines(kind)})
                tables[f".{kind}"] = _with_total(rows, self.columns)
        return tables

    def reported(self, at: Inputs) -> dict[str, pd.DataFrame]:
        tables = {}
        for kind in KINDS:
            if data := self.entered_as(f"{self.name}_{kind}", at):
                lines = self._lines(kind)
                table = entered(data, lines, self.columns, {"closing": lines[:-1]}, at)
                tables[f".{kind}"] = _with_total(
                    dict(zip(lines, table.to_numpy().tolist(), strict=True)), self.columns
                )
        return tables

    def drawn_from(self, ask: Ask, amounts: pd.DataFrame) -> dict[str, Sum]:
        sums = self.layout[dict(ask.key)["line"]]
        figure = sum(sums, NOTHING) if ask.column == "total" else sums[self.columns.index(ask.column)]
        return dict.fromkeys(self._portfolios(amounts, ask.table.split(".")[1]).index, figure)


def _with_total(rows: dict[str, list[float]], columns: tuple[str, ...]) -> pd.DataFrame:
    rows = {
        line: row
        for line, row in rows.items()
        if line not in _IF_ANY or any(abs(each) > 1e-6 for each in row)
    }
    return pd.DataFrame(
        [[line, *row, sum(row)] for line, row in rows.items()], columns=["line", *columns, "total"]
    )


class ClaimsReconciliation(Reconciliation):
    guidance = "IFRS 17.100(c)"
    columns = ("present_value", "risk_adjustment")
    layout = reconciliations.with_adoption(reconciliations.CLAIMS)


class CoverageReconciliation(Reconciliation):
    guidance = "IFRS 17.100, 103 and 105"
    name = "reconciliation"
    columns = ("remaining_coverage", "loss_component", "claims_present_value", "claims_risk_adjustment")
    layout = reconciliations.with_adoption(reconciliations.COVERAGE)


class ComponentsReconciliation(Reconciliation):
    """For portfolios under the GMA or the VFA, with their incurred claims."""

    guidance = "IFRS 17.101, 104 and 105"
    name = "components"
    columns: ClassVar[tuple[str, ...]] = ("present_value", "risk_adjustment", "csm")
    layout = reconciliations.with_adoption(reconciliations.BY_COMPONENT)

    def _portfolios(self, amounts: pd.DataFrame, kind: str) -> pd.DataFrame:
        return _of_kind(amounts[amounts["gma"] > 0], kind)


class NewBusiness(ComponentsReconciliation):
    """Contracts first recognized in the period. Reinsurance is onerous where it recovers a loss."""

    guidance = "IFRS 17.107 and 108(b)"
    name = ""
    columns = ("profitable", "onerous")
    layout = reconciliations.NEW_BUSINESS


class RevenueAnalysis(Statement):
    """Revenue is positive, and the premiums allocated on reinsurance held are negative."""

    guidance = "IFRS 17.106"
    lines: ClassVar = [*reconciliations.REVENUE, "paa_revenue", TOTAL]

    def drawn(self, amounts: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        table: dict[str, list[Any]] = {"line": self.lines}
        for kind in KINDS:
            own = _of_kind(amounts, kind)
            by_component = _added(own[own["gma"] > 0], {k: (v,) for k, v in reconciliations.REVENUE.items()})
            others = (_added(self._of(line, own)[0], {"": (lrc.REVENUE,)})[""] for line in self.lines[-2:])
            table[kind] = [figure for [figure] in (*by_component.values(), *others)]
        return {"": pd.DataFrame(table)}

    def _of(self, line: str, amounts: pd.DataFrame) -> tuple[pd.DataFrame, Sum]:
        if line in reconciliations.REVENUE:
            return amounts[amounts["gma"] > 0], reconciliations.REVENUE[line]
        return amounts if line == TOTAL else amounts[amounts["gma"] == 0], lrc.REVENUE

    def drawn_from(self, ask: Ask, amounts: pd.DataFrame) -> dict[str, Sum]:
        portfolios, figure = self._of(dict(ask.key)["line"], _of_kind(amounts, ask.column))
        return dict.fromkeys(portfolios.index, figure)


class Bridge(Statement):
    """Why the liability moved."""

    def drawn(self, amounts: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        causes, is_held = figures(amounts, reconciliations.BRIDGE), amounts["held"].to_numpy() > 0
        rows = {
            line: [each[~is_held].sum(), each[is_held].sum()]
            for line, each in zip(reconciliations.BRIDGE, causes.to_numpy().T, strict=True)
        }
        causes = causes.drop(columns=[line for line in _IF_ANY if not causes[line].any()])
        return {"": _with_total(rows, KINDS), ".by_portfolio": with_total(causes).reset_index()}

    def drawn_from(self, ask: Ask, amounts: pd.DataFrame) -> dict[str, Sum]:
        [(key, name)] = ask.key
        if key == "portfolio":
            return dict.fromkeys(
                amounts.index if name == TOTAL else [name], reconciliations.BRIDGE[ask.column]
            )
        portfolios = amounts if ask.column == TOTAL else _of_kind(amounts, ask.column)
        return dict.fromkeys(portfolios.index, reconciliations.BRIDGE[name])


class OpeningAsReported(Rule):
    """The balances that were reported before, beside Curvebook's own."""

    formulas: ClassVar = {"difference": "{recalculated} − {reported}"}

    totals: TotalsRef

    def evaluate(self, at: Inputs) -> pd.DataFrame | None:
        return at(self.totals).adoption

    def tables(self, result: pd.DataFrame | None, at: Inputs) -> dict[str, pd.DataFrame]:
        return {} if result is None else {"": result}
