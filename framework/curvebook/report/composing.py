"""The variables by which templates compose a document: its chapters, tables, passages and first page."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import pandas as pd
from markupsafe import Markup

from curvebook.engine.run import Run
from curvebook.report import series
from curvebook.report.checklist import checklist, facts_of
from curvebook.report.exhibits.catalogue import EXHIBITS
from curvebook.report.exhibits.changes import own_changes
from curvebook.report.exhibits.parts import NIL, Figure
from curvebook.report.exhibits.results import Results
from curvebook.report.outline import APPENDICES, CHAPTERS, REMAINING, Outline, once
from curvebook.report.page import Page
from curvebook.report.passages import Passages
from curvebook.report.story import story_of
from curvebook.report.views import PARTS, RuleView, curve_used

_GUIDANCE = ("220128", "221075", "223121", "214099")


def composing_variables(
    run: Run, page: Page, outline: Outline, passages: Passages, seen: dict[str, Any]
) -> dict[str, Any]:
    """`seen` are the templates' other variables."""
    r = Results(run, page.language)
    used = [step for step in seen["discount_curves"].values() if seen["users"](step)]
    facts = facts_of(r, used) if r.portfolios else {}

    def chapter(key: str, sections: dict[str, Markup]) -> Markup:
        return outline.chapter(
            r.say("chapters", key), sections, r.say("chapters", "appendix") * (key in APPENDICES)
        )

    return {
        "chapters": CHAPTERS | APPENDICES,
        "chapter": chapter,
        "exhibit": lambda name, *facts, **keys: Markup().join(
            map(page.exhibit, EXHIBITS[name](r, *facts, **keys))
        ),
        "passage": passages.block,
        "to_complete": passages.inline,
        "remaining": Markup(REMAINING),
        "rounding": page.rounding,
        "about": page.about,
        "figure": r.at,
        "once": partial(once, title=r.words.title),
        "story": story_of(r) if r.portfolios else None,
        "facts": facts,
        "own_changes": own_changes(r),
        "used_curves": used,
        "checklist": lambda: list(checklist(r, facts, outline, passages)),
        "references": partial(_references, r, facts),
        "causes_chart": partial(_causes_chart, r, page),
        "curve_chart": partial(_curve_chart, r, page, seen["reference_rates"]),
        "payments_chart": partial(_payments_chart, r, page),
    }


def _references(r: Results, facts: dict[str, bool]) -> list[dict[str, str]]:
    keys = [
        "IFRS 17",
        *["225109"] * (not facts.get("life")),
        *_GUIDANCE[: None if r.run.closing("calm") else -1],
    ]
    return [
        dict(zip(r.columns_of("references"), r.say("guidance", key).split(" | "), strict=True))
        for key in keys
    ]


def _causes_chart(r: Results, page: Page, causes: dict[str, Figure]) -> Markup:
    if len(causes) < 2:
        return Markup()
    steps = {
        r.say("causes", key): each.value
        for key, each in (causes | {"change": sum(causes.values(), NIL)}).items()
    }
    return page.chart(
        r.say("causes", "caption"), "", {r.say("causes", "axis"): pd.Series(steps).to_frame()}, "causes"
    )


def _flows(r: Results, curve: str) -> Iterable[Any]:
    for step in r.portfolios.values():
        for key, part in zip(PARTS, (step.result.claims, step.result.coverage), strict=True):
            if part and curve_used(step, key) == curve:
                yield part.flows if key == PARTS[0] else part.sensitive


def _curve_chart(r: Results, page: Page, gaps: dict[str, Any], step: RuleView) -> Markup:
    """As far as the material cash flows go."""
    built = step.result
    curves = {
        "spot": built.curve,
        "reference": step.name in gaps and not built.real and gaps[step.name].reference,
        "risk_free": built.risk_free,
    }
    curves = {r.say("curve", key): each for key, each in curves.items() if each}
    if len(curves) < 2:
        return Markup()
    rates = series.rates_of(curves, every_year=True).loc[
        : min(series.horizon(_flows(r, step.name)), built.curve.last_term)
    ]
    return page.chart(
        r.say("curve", "chart", r.words.title(step)), r.say("shared", "term"), {r.say("curve", "axis"): rates}
    )


def _payments_chart(r: Results, page: Page, steps: dict[str, RuleView]) -> Markup:
    own = [
        each
        for each in steps.values()
        if each.result.currency == r.valuation.currency and not each.result.held
    ]
    payments = series.payments_by_year(r.words.by_title(own), r.say("payments", "others"))
    if payments.empty:
        return Markup()
    payments = payments.loc[: series.horizon(each.result.claims.flows for each in own)]
    return page.chart(
        r.say("payments", "caption"), r.say("payments", "year"), {r.say("payments", "axis"): payments}, "bars"
    )
