"""Curves, patterns and the other assumptions; and the lists that are result tables as they stand."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from curvebook.engine.run import CONTROLS, RESTATEMENT
from curvebook.ifrs17.cells import TOTAL
from curvebook.report import series
from curvebook.report.exhibits.parts import Cell, Exhibit, Figure, Row
from curvebook.report.exhibits.results import Results, amounts
from curvebook.report.views import RuleView, by_segment, control_views

_STEPS = {"credit_adjustment": "percent", "market_risk": "percent", "other_adjustment": "percent"}
_STEPS |= {"r_multiplier": "share", "constant": "percent", "liquidity_premium": "percent", "spot": "percent"}


def _percent(*names: str) -> dict[str, str]:
    return dict.fromkeys(names, "percent")


def listed(
    r: Results, name: str, source: str, styles: Mapping[str, str], *facts: object, rows: Any = None
) -> Exhibit:
    """The first of `styles` names the rows. A portfolio is called by its title."""
    rows, (key, style), rest = r.tables[source] if rows is None else rows, *_first(styles)
    table = r.start(name, list(rest), *facts, first=key)
    for row, value in rows[key].items():
        is_total = str(value).partition("_")[0] == TOTAL
        label = r.say(name, value) if is_total or style == "label" else r.styled(value, style)
        label = r.title(value) if key == "portfolio" and not is_total else label
        cells = r.cells(source, row, {each: own for each, own in rest.items() if own != "label"})
        for at, each in enumerate(rest):
            if rest[each] == "label":
                cells.insert(
                    at,
                    r.say(name, rows.at[row, each])
                    if isinstance(rows.at[row, each], str) and rows.at[row, each]
                    else "",
                )
        table.rows.append(Row(label, cells, "total" if is_total else "kept"))
    return table


def _first(styles: Mapping[str, str]) -> tuple[tuple[str, str], dict[str, str]]:
    first, *rest = styles.items()
    return first, dict(rest)


def curve(r: Results, step: RuleView) -> Iterator[Exhibit]:
    """Its build-up, beside its reference curve."""
    source, gap = step.node.rule, f"checks.reference_rates.{step.name}"
    ultimate = step.settings["ultimate_rate"] or {}
    rows = series.key_terms(r.tables[source], step.result.observable_period, ultimate.get("term") or 0)
    columns = ["risk_free", "spread", *_STEPS, "reference", "difference"]
    table = r.start("curve", columns, r.words.title(step), first="term")
    for row, term in rows["term"].items():
        risk_free, portfolio = (
            r.cell(source, row, each, "percent") for each in ("risk_free", "reference_portfolio")
        )
        spread = (
            portfolio - risk_free if isinstance(portfolio, Figure) and isinstance(risk_free, Figure) else ""
        )
        beside = r.tables[gap].index[r.tables[gap]["term"] == term] if gap in r.tables else []
        compared = (
            r.cells(gap, beside[0], {"reference": "percent", "difference": "basis_points"})
            if len(beside)
            else ["", ""]
        )
        table.rows.append(
            Row(r.styled(term, "term"), [risk_free, spread, *r.cells(source, row, _STEPS), *compared], "kept")
        )
    table.kept = [r.say("curve", "spot")]
    yield table


def curve_and_prior(r: Results, steps: list[RuleView]) -> Iterator[Exhibit]:
    """IFRS 17.120: a row for each curve and date."""
    terms = [
        term
        for term in (1, 3, 5, 10, 20, 30, 70)
        if any(term <= each.result.curve.last_term for each in steps)
    ]
    table = r.start("rates", [])
    table.headings = table.kept = ["", *(r.styled(term, "years") for term in terms)]
    for step in steps:
        table.rows.append(Row(r.words.title(step), kind="heading"))
        used = r.run.stress.discounting(step.result, step.node.rule) if r.run.stress else step.result
        curves = {r.valuation.date: used.curve, r.opening_date: series.earlier_curve(r.run, step)}
        for day, each in curves.items():
            if day and each:
                rates: list[Cell] = [
                    Figure(float(each.spot(t)), style="percent") if t <= each.last_term else "" for t in terms
                ]
                table.rows.append(Row(r.date(day), rates, "kept"))
    yield table


def full_curve(r: Results, step: RuleView) -> Iterator[Exhibit]:
    styles = {"term": "term"} | _percent("spot", "forward") | {"discount_factor": "factor"}
    rows = series.whole_years(r.tables[step.node.rule])
    yield listed(
        r, "full_curve", step.node.rule, styles, r.words.title(step), r.date(r.valuation.date), rows=rows
    )


def reference_test(r: Results) -> Iterator[Exhibit]:
    yield listed(
        r,
        "reference_test",
        "checks.reference_curves",
        {"portfolio": "text"} | amounts("own_pv", "reference_pv", "difference"),
    )


def derived(r: Results, step: RuleView) -> Iterator[Exhibit]:
    name, title, calculation = step.node.rule, r.words.title(step), step.result.calculation
    by_term = {"term": "term"} | _percent("spread", "credit_adjustment")
    if calculation.calculated.terms:
        rows = r.tables[name] if len(r.tables[name]) < 13 else series.key_terms(r.tables[name])
        yield listed(r, "derived", name, by_term | _percent("calculated", "selected"), title, rows=rows)
    elif f"{name}.by_term" in r.tables:
        yield listed(r, "derived", f"{name}.by_term", by_term | _percent("r_multiplier", "weight"), title)
    elif len(rows := r.tables.get(f"{name}.yearly", pd.DataFrame())) > 1:
        last, styles = calculation.facts["last"], {"year": "year"} | _percent("calculated", "effective")
        kind = "projected" if calculation.facts["projected"] else "yearly"
        recent = rows[rows["year"] > last.year - 5]
        yield listed(r, kind, f"{name}.yearly", styles, title, r.styled(last, "month"), rows=recent)


def pattern(r: Results, step: RuleView) -> Iterator[Exhibit]:
    source, title = step.node.rule, r.words.title(step)
    if not step.result.by_segment:
        styles = {"age_months": "number", "development_factor": "factor"} | _percent(
            "incremental", "cumulative"
        )
        yield listed(r, "pattern", source, styles, title)
    for rows in by_segment(r.tables[source], "age_months", "cumulative") if step.result.by_segment else ():
        table = Exhibit(
            r.say("pattern", "by_segment", title), [r.say("pattern", "age_months"), *rows.columns[1:]]
        )
        for age, *shares in rows.to_numpy():
            cells: list[Cell] = ["" if np.isnan(each) else Figure(each, style="percent") for each in shares]
            table.rows.append(Row(r.styled(age, "number"), cells, "kept"))
        yield table


def allocation(r: Results, step: RuleView) -> Iterator[Exhibit]:
    styles = dict.fromkeys(
        ["portfolio", "segment", "accident_year", "issue_year", "group"], "text"
    ) | _percent("share")
    yield listed(r, "allocation", step.node.rule, styles, r.words.title(step))


def diversification(r: Results, name: str) -> Iterator[Exhibit]:
    styles = {"portfolio": "text", "line": "text"} | amounts(
        "present_value", "standard_deviation", "alone", "allocated"
    )
    yield listed(
        r,
        "diversification",
        f"risk_adjustment.{name}",
        styles | _percent("benefit"),
        r.say("diversification", name),
    )


def confidence(r: Results) -> Iterator[Exhibit]:
    styles = {"portfolio": "text"} | amounts("present_value", "risk_adjustment", "standard_deviation")
    table = listed(
        r,
        "confidence",
        "risk_adjustment.confidence",
        styles | _percent("confidence_level") | {"basis": "label"},
    )
    for at, name in enumerate(r.tables["risk_adjustment.confidence"]["portfolio"]):
        if name in r.of_kind("held"):
            table.rows[at] = table.rows[at]._replace(label=r.say("shared", "as_asset", r.title(name)))
    yield table


def eligibility(r: Results, step: RuleView) -> Iterator[Exhibit]:
    styles = (
        _percent("claims_by", "rates_by")
        | {"date": "date"}
        | amounts("difference", "threshold")
        | {"outcome": "label"}
    )
    yield listed(r, "eligibility", f"{step.node.rule}.cases", styles, r.words.title(step))


def restatement(r: Results) -> Iterator[Exhibit]:
    table = listed(
        r, "restatement", RESTATEMENT, {"line": "label"} | amounts("reported", "restated", "change")
    )
    table.rows[1:] = [
        row._replace(cells=[-each if isinstance(each, Figure) else each for each in row.cells])
        for row in table.rows[1:]
    ]
    table.kept = table.headings
    yield table


def adoption(r: Results) -> Iterator[Exhibit]:
    styles = {"portfolio": "text", "line": "label"} | amounts("reported", "recalculated", "difference")
    yield listed(r, "adoption", "statements.adoption", styles)


def ledger(r: Results) -> Iterator[Exhibit]:
    styles = {"account": "label", "code": "text"} | amounts("curvebook", "ledger", "difference")
    table = listed(r, "account", "statements.ledger", styles)
    table.kept = table.headings
    yield table


def journal(r: Results) -> Iterator[Exhibit]:
    table = listed(
        r,
        "account",
        "statements.journal.by_account",
        {"account": "label", "code": "text"} | amounts("debit", "credit"),
    )
    table.caption = r.say("account", "journal")
    yield table


def controls(r: Results, every: bool = False) -> Iterator[Exhibit]:
    """Those that did not pass, or `every` one."""
    table = r.start("controls", ["outcome", "files"], first="control")
    for each in control_views(r.run)["controls"]:
        if every or each["outcome"] != "passed":
            table.rows.append(
                Row(
                    r.say("controls", each["control"]),
                    [r.say("controls", each["outcome"]), ", ".join(each["files"])],
                )
            )
    yield table


def control_totals(r: Results) -> Iterator[Exhibit]:
    styles = {"file": "text"} | dict.fromkeys(["rows_read", "rows_used", "rows_left_out"], "number")
    styles |= amounts("amount_read", "amount_used", "amount_left_out")
    yield listed(r, "control_totals", CONTROLS, styles, rows=control_views(r.run)["control_totals"])


def records(r: Results, name: str, rows: list[dict[str, Any]], *facts: object) -> Iterator[Exhibit]:
    """Of texts, with the columns that exhibits.yaml names."""
    first, *others = r.columns_of(name)
    table = r.start(name, others, *facts, first=first)
    texts = (
        {
            key: r.styled(row[key], "date") if key == "since" and row[key] else row[key] or ""
            for key in (first, *others)
        }
        for row in rows
    )
    table.rows = [Row(row[first], [row[key] for key in others], "kept") for row in texts]
    yield table


def osfi(r: Results, steps: list[RuleView]) -> Iterator[Exhibit]:
    """Tables 32010, 32020 and 51010. Here alone, assets are negative."""
    by_currency: dict[str, list[RuleView]] = {}
    for step in sorted(steps, key=lambda each: -each.result.liquidity):
        by_currency.setdefault(step.result.currency or r.valuation.currency, []).append(step)
    for currency, own in by_currency.items():
        levels = list(dict.fromkeys(each.result.liquidity for each in own))
        named = {
            r.say("osfi", "category", levels.index(each.result.liquidity) + 1, title): each.result
            for title, each in r.words.by_title(own).items()
        }
        for key, curves in {
            "discount_rates": {title: each.curve for title, each in named.items()},
            "risk_free_rates": {title: each.risk_free for title, each in named.items() if each.risk_free},
        }.items():
            table = Exhibit(r.say("osfi", key, currency), [r.say("shared", "term"), *curves])
            for term, rates in series.rates_of(curves).iterrows() if curves else ():
                cells: list[Cell] = [
                    "" if np.isnan(each) else Figure(each, style="percent") for each in rates
                ]
                table.rows.append(Row(r.styled(term, "term"), cells, "kept"))
            yield table
    asked = [name for name in r.run.closing("scenarios") if name.startswith("osfi_")]
    if asked and "sensitivities" in r.tables:  # a scenario's own run has none
        table = r.start("osfi", ["liability", "liability_change"], first="basis")
        for name in asked:
            cells = [r.at("sensitivities", name, each) for each in ("liability", "liability_change")]
            table.rows.append(Row(r.words.in_titles(f"scenarios.{name}"), cells, "kept"))
        yield table
