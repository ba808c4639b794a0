"""Each change between two rulesets, with its effect, applied one at a time in graph order."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from curvebook.disk import Disk
from curvebook.engine.audit.cells import CellChange
from curvebook.engine.audit.changes import Between, Edit, applied, edits_between
from curvebook.engine.book import build_book
from curvebook.engine.effects import Headline, changes_in, effects_by_portfolio, resolved, totals_of
from curvebook.engine.evaluate import all_rules, evaluate
from curvebook.engine.run import Run
from curvebook.errors import Problems
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.lines import Line
from curvebook.ifrs17.statements import LIABILITY, column
from curvebook.message import Message, Voice
from curvebook.rules.core.base import RuleAtDate
from curvebook.rules.core.section_names import SECTIONS
from curvebook.ruleset.nodes import Keys, Node, as_written

_MOST_TRIED_TOGETHER = 3


@dataclass(frozen=True)
class Change:
    """`before` or `after` is None for something added or removed; both are for a data file."""

    subject: str  # a key, or a file
    before: str | None
    after: str | None
    rules: tuple[str, ...]
    is_data: bool = False
    cells: tuple[CellChange, ...] = ()

    @property
    def message(self) -> Message:
        if self.is_data:
            return Message("data_changed", file=self.subject)
        if self.after is None:
            return Message("setting_removed", subject=self.subject)
        if self.before is None:
            return Message("setting_added", subject=self.subject, after=self.after)
        return Message("setting_changed", subject=self.subject, before=self.before, after=self.after)


@dataclass(frozen=True)
class DiffStep:
    changes: list[Change]
    effect: Headline | None  # None where the earlier method cannot be run on this period's data
    by_portfolio: dict[str, Headline] = field(default_factory=dict)  # those that it moves
    csm: float = 0  # its effect on the closing CSM
    opening: float = 0  # and on the opening liability

    def described(self, voice: Voice) -> str:
        return "; ".join(voice.say(change.message) for change in self.changes)


@dataclass(frozen=True)
class Diff:
    before: Headline
    after: Headline
    steps: list[DiffStep]


def diff(before: Run, after: Run) -> Diff:
    """The edits are valued before any scenario's stress, which is then a step of its own."""
    first, last = before.before_stress, after.before_stress

    def attempt(edits: list[Edit]) -> Run | None:
        return rerun(first, applied(first.book.document.tree, edits), Between(first, last, edits), None)

    steps = stepwise(first, last, edits_between(first, last), attempt)
    return Diff(totals_of(before), totals_of(after), [*steps, *_scenario_step(before, after)])


def _scenario_step(before: Run, after: Run) -> list[DiffStep]:
    then, now = (totals_of(run).less(totals_of(run.before_stress)) for run in (before, after))
    if not any(now.less(then)):
        return []
    said = [
        run.scenario and f"{run.scenario} ({each.liability:+z,.2f})"
        for run, each in ((before, then), (after, now))
    ]
    parts = changes_in(*(effects_by_portfolio(run.before_stress, run) for run in (before, after)))
    return [DiffStep([Change("scenario", said[0], said[1], ())], now.less(then), parts)]


def rerun(
    like: Run, tree: Keys, disk: Disk, changed: set[str] | None, only: list[str] | None = None
) -> Run | None:
    """None if this mixture of two rulesets is not valid. With `changed`, the rest of `like` is kept."""
    problems, document = Problems(), like.book.document
    names = {s: list(rules) if isinstance(rules := tree.get(s), Keys) else [] for s in SECTIONS}
    book = build_book(
        replace(document, tree=tree.without("scenarios", "expect"), names=names, disk=disk),
        problems,
        None if changed is None else like.book,
    )
    if book is None or problems:
        return None
    run = evaluate(
        book,
        only or all_rules(book),
        problems,
        after=None if changed is None else (like, changed),
        brief=True,
    )
    return None if problems else run


def stepwise(
    first: Run, last: Run, edits: list[Edit], attempt: Callable[[list[Edit]], Run | None]
) -> list[DiffStep]:
    order = {node.rule: i for run in (first, last) for i, node in enumerate(run.in_graph_order())}
    waiting = sorted(
        edits, key=lambda edit: min(-1 if "valuation" in r else order.get(r, len(order)) for r in edit.rules)
    )
    done: list[Edit] = []
    steps, current = [], first
    while waiting:
        together, run = _next_step(waiting, lambda chosen: attempt([*done, *chosen]), last)
        effect = totals_of(run).less(totals_of(current))
        if any(edit.file for edit in together) or any(effect) or _settings(run) != _settings(current):
            changes = [describe(edit, current, run) for edit in together]
            csm, opening = (
                _total(run, each) - _total(current, each) for each in (lrc.CSM.closing, LIABILITY.opening)
            )
            steps.append(DiffStep(changes, effect, effects_by_portfolio(current, run), csm, opening))
        done.extend(together)
        waiting, current = [edit for edit in waiting if not any(edit is each for each in together)], run
    return steps


def _total(run: Run, line: Line) -> float:
    totals = run.closing("statements").get("totals")
    return (
        float(totals.result.amounts[column(line)].sum())
        if totals and column(line) in totals.result.amounts
        else 0.0
    )


def _next_step(
    waiting: list[Edit], attempt: Callable[[list[Edit]], Run | None], last: Run
) -> tuple[list[Edit], Run]:
    """The first edit alone; or with the fewest others that make it valid."""
    head, rest = waiting[0], waiting[1:]
    near = sorted(rest, key=lambda edit: not edit.rules & head.rules)[:8]
    for count in range(min(_MOST_TRIED_TOGETHER, len(rest))):
        for others in itertools.combinations(near, count):
            if run := attempt([head, *others]):
                return [head, *others], run
    together, run = list(waiting), last
    for edit in rest if len(rest) >= _MOST_TRIED_TOGETHER else []:
        fewer = [each for each in together if each is not edit]
        if smaller := attempt(fewer):
            together, run = fewer, smaller
    return together, run


def _settings(run: Run) -> dict[Any, Any]:
    def without_paths(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: without_paths(item) for key, item in value.items() if key not in ("file", "opening")}
        return value

    shown = {
        node: s for node, s in resolved(run).items() if not str(node[0]).startswith(("scenarios.", "checks."))
    }
    settings: dict[Any, Any] = without_paths(shown)
    return settings


def describe(edit: Edit, before: Run | None, after: Run) -> Change:
    path, (old, new) = next(iter(edit.keys.items()))
    rules = tuple(sorted(edit.rules))
    if edit.file:
        name = str(new) if old == new else f"{new} (was {old})"
        if "{" in name and edit.cells:
            name = ", ".join(dict.fromkeys(cell.file for cell in edit.cells))
        return Change(name, None, None, rules, is_data=True, cells=tuple(edit.cells))
    written = new if new is not None else old
    subject = written.path if written is not None and len(edit.keys) > 1 else ".".join(path)
    values = [_in_force(node, path, run) for node, run in ((old, before), (new, after))]
    if values[0] == values[1]:
        values = [None if node is None else _short(as_written(node)) for node in (old, new)]
    return Change(subject, values[0], values[1], rules)


def _in_force(node: Node | None, path: tuple[str, ...], run: Run | None) -> str | None:
    """A parameter, or a key that names one, is shown by its value at the valuation date."""
    if node is None:
        return None
    name = path[1] if path[0] == "parameters" and len(path) == 2 else as_written(node)
    step = run.steps.get(RuleAtDate(f"parameters.{name}", run.book.valuation.date)) if run else None
    return _short(as_written(step.result.value if step else node))


def _short(text: str) -> str:
    return text if len(text) <= 160 else text[:157] + "..."
