"""Evaluate the ruleset under each scenario, again only where the scenario reaches."""

import pandas as pd

from curvebook.engine.book import Book, build_book
from curvebook.engine.effects import MEASURES, effects_by_portfolio, resolved, totals_of
from curvebook.engine.evaluate import all_rules, evaluate
from curvebook.engine.run import Run, Step
from curvebook.errors import Problems, suggest
from curvebook.progress import doing
from curvebook.rules.core.section_names import SECTIONS
from curvebook.rules.scenario import Scenario, Stress
from curvebook.ruleset.nodes import Keys

TABLE = "sensitivities"


def under(base: Run, scenario: Step, whole: bool = False) -> Run:
    """`whole` evaluates every rule; otherwise only the totals."""
    stress: Stress = scenario.result
    book, problems = _overlaid(base.book, stress.rule), Problems()
    changed = {name for name, rule in book.rules.items() if rule is not base.book.rules.get(name)}
    changed = {name for name in changed if name.partition(".")[0] in SECTIONS}
    portfolios = {name for name in book.rules if name.startswith("portfolios.")}
    if "risk_adjustment" in stress.rule.overlay:
        changed |= portfolios
    targets = (
        all_rules(book) if whole or stress.rule.overlay else [name for name in MEASURES if name in book.rules]
    )
    earlier = base
    if stress.rule.overlay and stress.named:  # rates are locked in on the new recipes, before the shock
        earlier, changed = evaluate(book, targets, problems, after=(base, changed), brief=not whole), set()
        problems.raise_any()
    if stress.rule.moves_balances:
        changed |= portfolios
    run = evaluate(book, targets, problems, after=(earlier, changed), stress=stress, brief=not whole)
    problems.raise_any()
    only_overlay = not (stress.rule.shock or stress.rule.moves_balances)
    if (
        only_overlay
        and resolved(run, words=False) == resolved(base, words=False)
        and totals_of(run) == totals_of(base)
    ):
        raise stress.rule.written().error(
            "changes nothing: the ruleset has these values already, or does not use them."
        )
    return run


def _overlaid(book: Book, scenario: Scenario) -> Book:
    if not scenario.overlay:
        return book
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
