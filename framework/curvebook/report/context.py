"""What the templates see: the steps of a run, sorted by their part in the story."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from curvebook import bundled
from curvebook.engine.audit.since_last_close import changes_since_opening
from curvebook.engine.run import Run
from curvebook.engine.store.manifest import portable
from curvebook.report import series
from curvebook.report.books import book_variables
from curvebook.report.messages import translated
from curvebook.report.outline import Outline, alike
from curvebook.report.page import Page
from curvebook.report.views import RuleView, control_views, curve_used, views
from curvebook.report.wording import Wording
from curvebook.rules.core.varying import Varying
from curvebook.rules.patterns.from_table import AgeTable
from curvebook.ruleset.model import Model
from curvebook.ruleset.nodes import as_written


def template_variables(run: Run, page: Page, outline: Outline) -> dict[str, Any]:
    curves = dict(
        sorted(views(run, "curves").items(), key=lambda item: item[1].settings["method"] != "market")
    )
    portfolios = views(run, "portfolios")
    library = {name: step for name, step in curves.items() if _from_library(step)}
    discount = _discount_curves(run, {name: step for name, step in curves.items() if name not in library})
    checks = views(run, "checks")
    risk_free, words = _risk_free_curves(run, discount), Wording(run, page.language)

    def titled(table: pd.DataFrame, column: str, steps: dict[str, RuleView] = portfolios) -> pd.DataFrame:
        titles = {name: words.title(step) for name, step in steps.items()}
        return table.assign(**{column: table[column].replace(titles)})

    return {
        "valuation": run.book.valuation,
        "overrides": {
            k: v
            for k, v in run.book.document.overrides.items()
            if not (k.startswith("report.") or run.booking)
        },
        "findings": [words.finding(each) for each in [*run.findings, *run.accepted]],
        **control_views(run),
        **book_variables(run, page.language),
        "scale": str(run.book.report.shown_in),
        "data_in": str(run.book.report.data_in),
        "tables": run.tables,
        "curves": curves,
        "discount_curves": discount,
        "input_curves": {name: step for name, step in curves.items() if name not in {*library, *discount}},
        "risk_free_curves": risk_free,
        "library_curves": library,
        "patterns": _used(run, "patterns"),
        "policies": _used(run, "policies"),
        "portfolios": portfolios,
        "with_claims": {name: step for name, step in portfolios.items() if step.result.claims},
        "with_coverage": {name: step for name, step in portfolios.items() if step.result.coverage},
        "undiscounted_claims": [
            name
            for curve in curves.values()
            if "undiscounted" in curve.result.facts
            for name in _discounts(run, curve, ["incurred_claims"])
        ],
        "discounted": [name for curve in discount.values() for name in _discounts(run, curve)],
        "scenarios": views(run, "scenarios"),
        "under_scenario": run.scenario and views(run, "scenarios")[run.scenario],
        "moves_discounting": bool(run.stress and run.stress.rule.moves_discounting),
        "is_stressed": run.stress is not None,
        "changes": changes_since_opening(run),
        "selects_from_tables": _is_from_table(
            [
                run.book.rules[step.node.rule]
                for step in [*portfolios.values(), *_used(run, "patterns").values()]
            ]
        ),
        "eligibility": views(run, "eligibility"),
        "risk": views(run, "risk_adjustment"),
        "calm": views(run, "calm"),
        "products": views(run, "products"),
        "series": views(run, "series"),
        "bonds": views(run, "bonds"),
        "default_rates": views(run, "default_rates"),
        "derived": {name: step for name, step in views(run, "parameters").items() if step.settings},
        "allocations": _used(run, "allocations"),
        "statements": {name: step.result for name, step in views(run, "statements").items()},
        "opening_date": run.opened.date if run.opened else run.book.valuation.opening_date,
        "parameters": _parameters(run, words),
        "data_read": _data_read(run),
        "reference_test": checks["reference_curves"].result,
        "reference_rates": checks["reference_rates"].result if "reference_rates" in checks else {},
        "named": words.named,
        "title": words.title,
        "by_title": lambda steps: words.by_title(list(steps)),
        "users": lambda step: (
            _discounts(run, step) if step.node.rule.startswith("curves.") else _users(run, step, "portfolios")
        ),
        "change_rows": lambda steps: [
            {"change": s.described(words.voice), **(s.effect._asdict() if s.effect else {})} for s in steps
        ],
        "titled": titled,
        "key_terms": series.key_terms,
        "whole_years": series.whole_years,
        "side_by_side": series.side_by_side,
        "rates_of": series.rates_of,
        "opening_curve": lambda step: series.opening_curve(
            run, step, _discounts(run, step, ["incurred_claims"])
        ),
        "payments_by_year": series.payments_by_year,
        "steps_of": series.steps_of,
        "renamed": lambda rows, names: rows[list(names)].rename(columns=names),
        "relabelled": lambda rows, column, names: rows.assign(**{column: rows[column].replace(names)}),
        "alike": alike,
        "first": outline.first,
        "place": outline.place,
        "headings": outline.headings,
        "open_items": outline.open_items,
        "money": page.money,
        "total": page.total,
        "chart": page.chart,
        "table": page.table,
        "statement": page.statement,
        "amount": page.amount,
    }


def _from_library(step: RuleView) -> bool:
    return bundled.in_library(step.rule.written("method").place.file)


def _users(run: Run, step: RuleView, section: str) -> list[str]:
    """The rules of a section that use this step directly."""
    nodes = run.graph.successors(step.node)
    return [run.steps[node].name for node in nodes if node.rule.startswith(f"{section}.")]


def _discounts(
    run: Run, curve: RuleView, parts: Sequence[str] = ("incurred_claims", "remaining_coverage")
) -> list[str]:
    """The portfolios whose cash flows a curve discounts."""
    return [
        name
        for name, step in run.closing("portfolios").items()
        if any(curve_used(step, part) == curve.name for part in parts)
    ]


def _risk_free_curves(run: Run, discount: dict[str, RuleView]) -> dict[str, RuleView]:
    names = {step.settings.get("risk_free") for step in discount.values()}
    return {name: step for name, step in views(run, "curves").items() if name in names}


def _used(run: Run, section: str) -> dict[str, RuleView]:
    steps = views(run, section)
    return {name: step for name, step in steps.items() if _users(run, step, "portfolios")}


def _discount_curves(run: Run, own: dict[str, RuleView]) -> dict[str, RuleView]:
    """Those that discount a portfolio or state a liquidity, and recipes that nothing else builds on."""
    chosen = {
        name: step
        for name, step in own.items()
        if step.result.liquidity is not None
        or (step.result.risk_free and not _users(run, step, "curves") and not _users(run, step, "parameters"))
    }
    curves = views(run, "curves").items()
    return {
        name: step
        for name, step in curves
        if (name in chosen or _discounts(run, step)) and "undiscounted" not in step.result.facts
    }


def _parameters(run: Run, words: Wording) -> list[dict[str, Any]]:
    return [
        {
            "name": words.title(step),
            "value": words.voice.typed(as_written(step.result.value)).strip("{}[]"),
            "since": step.result.since,
            "source": step.result.source and translated(step.result.source, words.language),
            "note": step.result.note and translated(step.result.note, words.language),
            "is_own": not bundled.in_library(step.rule.written().place.file),
        }
        for name, step in views(run, "parameters").items()
        if run.graph.out_degree(step.node) and not step.settings
    ]


def _data_read(run: Run) -> list[dict[str, Any]]:
    """A workbook's sheets each have lines of their own."""
    readings = (reading for step in run.steps.values() for reading in step.readings)
    files = {(reading.file, reading.table.source.sheet): reading for reading in readings}
    return [
        {
            "file": portable(file, run) + (f" [{sheet}]" if sheet else ""),
            "checksum": run.files.checksum(file)[:12],
            "left_out": list(reading.left_out),
        }
        for (file, sheet), reading in files.items()
    ]


def _is_from_table(setting: object) -> bool:
    """Whether an assumption can change with no edit to the ruleset."""
    if isinstance(setting, Varying | AgeTable):
        return isinstance(setting, AgeTable) or setting.table is not None
    parts = (
        vars(setting).values() if isinstance(setting, Model) else setting if isinstance(setting, list) else ()
    )
    return any(map(_is_from_table, parts))
