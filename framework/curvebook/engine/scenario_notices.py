"""Findings on scenarios that do less than they seem to."""

from collections.abc import Iterator

from curvebook.engine.run import Run
from curvebook.message import Message
from curvebook.rules.core.base import Finding
from curvebook.rules.liabilities.portfolio import Portfolio
from curvebook.ruleset.nodes import Keys, Node, Removed, scalars


def scenario_notices(run: Run) -> Iterator[Finding]:
    scenarios = run.closing("scenarios").values()
    curves = {
        str(part.curve): step.inputs(part.curve)
        for step in run.closing("portfolios").values()
        if isinstance(step.rule, Portfolio)
        for part in step.rule.parts
        if step.inputs.has(part.curve, step.node.date)
    }
    kept = [
        (step.node.rule, name)
        for step in scenarios
        for name in curves
        if step.result.passes_over(curves[name])
    ]
    if kept:
        names, own = (list(dict.fromkeys(each)) for each in zip(*kept, strict=True))
        yield Finding(names[0], Message("scenario_keeps_curve", scenarios=names, curves=own))
    for step in () if run.scenario else scenarios:  # under one, the ruleset has its overlay already
        if keys := list(_idle(step.result.rule.written(), step.result.rule.overlay, run.book.document.tree)):
            yield Finding(step.node.rule, Message("overlay_has_no_effect", keys=keys))


def _idle(scenario: Node, overlay: Keys, ruleset: Keys) -> Iterator[str]:
    """Beside a stress, a misspelling would otherwise pass in silence."""
    known, added = ruleset.get("parameters") or Keys(), overlay.get("parameters")
    for name in added if isinstance(added, Keys) else ():
        if name not in known and name not in set(scalars(scenario)):
            yield f"parameters.{name}"
    yield from _absent(overlay, ruleset, "")


def _absent(overlay: Keys, ruleset: Node | None, path: str) -> Iterator[str]:
    """The nulls that remove nothing. Those of a new rule apply to what it is `like`."""
    if not isinstance(ruleset, Keys) or "like" in overlay:
        return
    for key, value in overlay.items():
        if isinstance(value, Removed) and key not in ruleset:
            yield f"{path}{key}"
        elif isinstance(value, Keys):
            yield from _absent(value, ruleset.get(key), f"{path}{key}.")
