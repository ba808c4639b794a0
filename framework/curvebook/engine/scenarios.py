"""Evaluate the ruleset under each scenario, again only where the scenario reaches."""

from dataclasses import replace

import pandas as pd

from curvebook.engine.audit.since_last_close import with_method_effects
from curvebook.engine.book import Book, build_book
from curvebook.engine.effects import MEASURES, effects_by_portfolio, resolved, totals_of
from curvebook.engine.evaluate import all_rules, evaluate
from curvebook.engine.run import Run, Step
from curvebook.errors import Problems, suggest
from curvebook.progress import doing
from curvebook.rules.core.base import RuleAtDate
from curvebook.rules.core.section_names import SECTIONS
from curvebook.rules.scenario import Scenario, Stress
from curvebook.ruleset.nodes import Keys

TABLE = "sensitivities"


def under(base: Run, scenario: Step, whole: bool = False) -> Run:
    """First its overlay, as if typed in the ruleset, and then its stress on that.

    `whole` evaluates every rule; otherwise only the totals.
    """
    rule, run = scenario.result.rule, base
    if rule.overlay:
        run = _with_overlay(base, rule, whole)
    if rule.shock or rule.moves_balances:
        return replace(_stressed(run, scenario.node, whole), unstressed=run)
    if resolved(run, words=False) == resolved(base, words=False) and totals_of(run) == totals_of(base):
        raise rule.written().error(
            "changes nothing: the ruleset has these values already, or does not use them."
        )
    return run


def _with_overlay(base: Run, scenario: Scenario, whole: bool) -> Run:
    book = _overlaid(base.book, scenario)
    changed = {name for name, rule in book.rules.items() if rule is not base.book.rules.get(name)}
    changed = {name for name in changed if name.partition(".")[0] in SECTIONS}
    if "risk_adjustment" in scenario.overlay:
        changed |= _portfolios(book)
    run = _again(book, all_rules(book), replace(base, method_effects=None), changed, None, whole)
    return with_method_effects(run, all_rules(book)) if whole else run


def _stressed(run: Run, scenario: RuleAtDate, whole: bool) -> Run:
    book, stress = run.book, run.steps[scenario].result
    if stress.named and stress.rule.moves_balances:  # a curve that it discounts on may be shocked too
        stress = _again(book, [scenario.rule], run, set(), stress, False).steps[scenario].result
    targets = all_rules(book) if whole else [name for name in MEASURES if name in book.rules]
    return _again(
        book, targets, run, _portfolios(book) if stress.rule.moves_balances else set(), stress, whole
    )


def _again(
    book: Book, rules: list[str], run: Run, changed: set[str], stress: Stress | None, whole: bool
) -> Run:
    problems = Problems()
    again = evaluate(book, rules, problems, after=(run, changed), stress=stress, brief=not whole)
    problems.raise_any()
    return again


def _portfolios(book: Book) -> set[str]:
    return {name for name in book.rules if name.startswith("portfolios.")}


def _overlaid(book: Book, scenario: Scenario) -> Book:
    problems = Problems()
    for section, rules in scenario.overlay.items():
        known = book.document.names.get(section, [])
        for name, rule in rules.pairs() if isinstance(rules, Keys) and section in SECTIONS else ():
            is_whole = isinstance(rule, Keys) and bool({"method", "like"} & set(rule))
            if name not in known and section != "parameters" and not is_whole:
                problems.append(name.problem(f"is not a rule of the ruleset. {suggest(name, known)}"))
    problems.raise_any()
    overlaid = build_book(book.document.overlaid(scenario.overlay, SECTIONS, problems), problems, like=book)
    problems.raise_any()
    assert overlaid is not None
    return overlaid


def sensitivities(base: Run) -> dict[str, pd.DataFrame]:
    scenarios, problems = base.closing("scenarios"), Problems()
    rows, by_portfolio, before = [], [], totals_of(base)
    for i, (name, scenario) in enumerate(scenarios.items(), 1):
        with problems.gathering(), doing(f"scenario {i} of {len(scenarios)}"):
            run = under(base, scenario)
            totals = totals_of(run)
            rows.append((name, totals.liability, *totals.less(before)))
            effects, nil = effects_by_portfolio(base, run), totals.less(totals)
            by_portfolio += [
                (name, key, *effects.get(key, nil)) for key in base.closing("portfolios") | effects
            ]
    problems.raise_any()
    if not rows:
        return {}
    columns = ["scenario", "liability", "liability_change", "profit_or_loss_change", "oci_change"]
    return {
        TABLE: pd.DataFrame(rows, columns=columns).dropna(axis=1, how="all"),
        f"{TABLE}.by_portfolio": pd.DataFrame(
            by_portfolio, columns=["scenario", "portfolio", *columns[2:]]
        ).iloc[:, : 3 if before.oci is None else None],
    }
