"""Changes in methods and assumptions since the opening date, each valued at this one (IFRS 17.117)."""

from dataclasses import replace
from pathlib import Path

import networkx as nx

from curvebook.engine.audit.changes import Edit, applied, as_edits, differences, files_named, where_written
from curvebook.engine.audit.diff import DiffStep, describe, rerun, stepwise
from curvebook.engine.evaluate import evaluate
from curvebook.engine.run import Run
from curvebook.engine.store.folder import MANIFEST
from curvebook.engine.store.snapshot import read_manifest
from curvebook.errors import InputError, Place, Problems
from curvebook.ifrs17.statements import CAUSES, ON_METHOD, column, figures
from curvebook.message import Message
from curvebook.rules.assumptions.parameter import Parameter
from curvebook.rules.core.base import Finding
from curvebook.rules.curves.market import Market
from curvebook.ruleset.nodes import Items, Keys, from_plain, scalars

_OF_CURVES = ("parameters", "series", "bonds", "default_rates", "calm")  # sections that a curve may use
_NOT_METHOD = {
    "title",
    "note",
    "source",
    "file",
    "segments",
    "sheet",
    "range",
    "as_of",
    "rates",
    "discount_factors",
    "accounts",
    "total",
}


def changes_since_opening(run: Run) -> list[DiffStep] | None:
    """None where the earlier ruleset is not known. As in the bridge, a stress is no part of them."""
    run = run.before_stress
    return run.files.about(run.graph, "changes", lambda: _changes(run))


def _changes(run: Run) -> list[DiffStep] | None:
    earlier = _earlier_tree(run)
    if earlier is None:
        return None
    tree, edits = run.book.document.tree, _method_edits(earlier, run)
    if not edits:
        return []

    def attempt(made: list[Edit]) -> Run | None:
        if not (undone := [edit for edit in edits if not any(edit is each for each in made)]):
            return run
        return rerun(
            run, applied(tree, undone, side=0), run.files.disk, {rule for e in undone for rule in e.rules}
        )

    first = attempt([])
    if first is None:
        return [DiffStep([describe(edit, None, run)], None) for edit in edits]
    return stepwise(first, run, edits, attempt)


def with_method_effects(run: Run, rules: list[str]) -> Run:
    """The statements again, once it is known what the changes to curve recipes did to each cause."""
    totals = run.closing("statements").get("totals")
    earlier = _earlier_tree(run) if totals else None
    edits = [each for each in _method_edits(earlier, run) if _is_of_curves(each, run)] if earlier else []
    if not (totals and edits):
        return run
    changed = {rule for edit in edits for rule in edit.rules}
    before = rerun(
        run, applied(run.book.document.tree, edits, side=0), run.files.disk, changed, [totals.node.rule]
    )
    if before is None:
        finding = Finding("statements.bridge", Message("methodology_not_measured", rules=sorted(changed)))
        return replace(run, findings=[*run.findings, finding])
    change = totals.result.amounts - before.closing("statements")["totals"].result.amounts
    effects = figures(change, {column(ON_METHOD[name]): each for name, each in CAUSES.items()})
    problems = Problems()
    again = evaluate(run.book, rules, problems, after=(replace(run, method_effects=effects), set()))
    problems.raise_any()
    return again


def _is_of_curves(edit: Edit, run: Run) -> bool:
    """A parameter that nothing uses now may have served the old recipe."""

    def feeds_a_curve(name: str) -> bool:
        nodes = [node for node in run.graph if node.rule == name]
        return not nodes or any(
            each.rule.startswith("curves.") for n in nodes for each in nx.descendants(run.graph, n)
        )

    return any(
        path[0] == "curves"
        or path[-1] == "curve"
        or (path[0] in _OF_CURVES and feeds_a_curve(".".join(path[:2])))
        for path in edit.keys
    )


def _earlier_tree(run: Run) -> Keys | None:
    """As it would stand today: a dated parameter keeps the value that it had at the opening date."""
    valuation, tree = run.book.valuation, run.book.document.tree
    opening = run.opened.date if run.opened else valuation.opening_date
    if opening is None:
        return None
    if valuation.opening:
        try:
            folder: Path = valuation.opening
            stored = from_plain(read_manifest(folder, run.files)["ruleset"], Place(folder / MANIFEST))
        except InputError:
            return None
        assert isinstance(stored, Keys)
        tree = stored
    parameters = tree.get("parameters")
    if not isinstance(parameters, Keys):
        return tree
    frozen = Keys(parameters).where(parameters)
    for name, rule in parameters.items():
        if isinstance(rule, Keys) and isinstance(dated := rule.get("dated"), Items):
            kept = Items(
                e for e in dated if isinstance(e, Keys) and str(e["from"]) <= opening.isoformat()
            ).where(dated)
            frozen[name] = Keys({**rule, "dated": kept}).where(rule) if kept else rule
    return Keys({**tree, "parameters": frozen}).where(tree)


def _method_edits(earlier: Keys, run: Run) -> list[Edit]:
    """Not the period's dates and data, nor new business."""
    files, rules = files_named(run.book), run.book.rules
    quotes = {
        str(ref)
        for rule in rules.values()
        if isinstance(rule, Market) and rule.rates
        for ref in rule.rates.parameters
    }
    quotes |= {str(ref) for ref in run.book.valuation.references()}
    found = []
    for path, old, new in differences(earlier, run.book.document.tree):
        rule = ".".join(path[:2])
        is_data = (
            path[0] in ("valuation", "accounts", "data", "accept", "books")
            or _NOT_METHOD & set(path[2:])
            or rule in quotes
        )
        is_file = (
            new is not None
            and not isinstance(new, Keys)
            and any(where_written(text) in files for text in scalars(new))
        )
        is_business = path[0] == "portfolios" and old is None and len(path) == 2
        if old != new and not (is_data or is_file or is_business or _same_in_force(rule, old, run)):
            found.append((path, old, new))
    return as_edits(found)


def _same_in_force(name: str, old: object, run: Run) -> bool:
    """A new edition of the guidance often repeats a value."""
    step = run.closing().get(name)
    if not (
        step
        and isinstance(step.rule, Parameter)
        and isinstance(old, Keys)
        and isinstance(old.get("dated"), Items)
    ):
        return False
    latest = max(
        (entry for entry in old["dated"] if isinstance(entry, Keys)), key=lambda entry: str(entry["from"])
    )
    return bool(latest["value"] == step.result.value)
