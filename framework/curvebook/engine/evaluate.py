"""Evaluate each node once, in graph order. A failure stops only what depends on it."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from curvebook.actuarial.curve import CurveError
from curvebook.engine.book import Book
from curvebook.engine.graph import Plan
from curvebook.engine.opening import opening_close
from curvebook.engine.run import Run, Step
from curvebook.errors import InputError, Problems
from curvebook.ifrs17.stored import StoredClose
from curvebook.inputs.files import Files
from curvebook.progress import doing
from curvebook.rules.assumptions.parameter import Parameter
from curvebook.rules.checks import guidance
from curvebook.rules.core.base import Inputs, Prepared, RuleAtDate
from curvebook.rules.scenario import Stress


def all_rules(book: Book) -> list[str]:
    """A parameter that starts after the valuation date is an error only where it is used."""
    return [
        name
        for name, rule in book.rules.items()
        if not name.startswith(guidance.SECTION)
        and not (isinstance(rule, Parameter) and rule.first_date > book.valuation.date)
    ]


def evaluate(
    book: Book,
    rules: Iterable[str],
    problems: Problems,
    after: tuple[Run, set[str]] | None = None,
    stress: Stress | None = None,
    brief: bool = False,
) -> Run:
    """`after` is an earlier run and the rules changed since; nodes that they do not reach are kept."""
    files = after[0].files if after else Files(book.document.disk, bool(book.valuation.origin_shift))
    method_effects = after[0].method_effects if after else None
    evaluation = _Evaluation(book, files, stress, brief, method_effects)
    if after:
        evaluation.keep(*after)
    targets = [RuleAtDate(rule, book.valuation.date) for rule in rules]
    evaluation.evaluate(targets)
    if after and not brief:
        evaluation.as_if_new(targets, after[0])

    # A curve supplied for an earlier date need not exist at the valuation date.
    earlier = _named_for_earlier_dates(book) if len(targets) > 1 and evaluation.plan.failed else set()
    evaluation.report_failures([target for target in targets if target.rule not in earlier], problems)
    steps = evaluation.steps
    findings = dict.fromkeys(finding for step in steps.values() for finding in step.findings)
    return Run(
        book,
        evaluation.plan.graph,
        steps,
        evaluation.files,
        list(findings),
        evaluation.opened,
        method_effects=method_effects,
        stress=stress,
    )


def _named_for_earlier_dates(book: Book) -> set[str]:
    found = set[str]()
    waiting = [str(ref) for rule in book.rules.values() for ref in rule.references() if ref.earlier]
    while waiting:
        if (name := waiting.pop()) not in found and name in book.rules:
            found.add(name)
            waiting.extend(map(str, book.rules[name].references()))
    return {name for name in found if not any(ref.earlier for ref in book.rules[name].references())}


class _Evaluation:
    def __init__(
        self,
        book: Book,
        files: Files,
        stress: Stress | None,
        brief: bool,
        method_effects: pd.DataFrame | None,
    ) -> None:
        self.book, self.files, self.stress, self.brief = book, files, stress, brief
        self._prepared: dict[RuleAtDate, Prepared] = {}
        self._has_scenarios = bool(book.section("scenarios"))
        self._unstressed: dict[RuleAtDate, Any] = {}
        self.steps: dict[RuleAtDate, Step] = {}
        self.opened: StoredClose | None = None
        self._results: dict[RuleAtDate, Any] = {}
        self._settings: dict[RuleAtDate, dict[str, Any]] = {}
        self._tried: set[RuleAtDate] = set()
        close = cache(self._open_close)
        self.plan = Plan(
            lambda node: Inputs(
                node,
                book.valuation,
                files,
                book.rules,
                self._results,
                self._settings,
                close,
                stress=stress,
                unstressed=self._unstressed,
                method_effects=method_effects,
            )
        )

    def keep(self, earlier: Run, changed: set[str]) -> None:
        shocked = self.stress.named if self.stress else set()
        closing, graph = self.book.valuation.date, earlier.graph
        standing = ("checks.", "statements.", "risk_adjustment.")
        rules, before = self.book.rules, earlier.book.rules
        portfolios = (name for name in rules | before if name.startswith("portfolios."))
        readers = set[str]()
        if any(rules.get(name) is not before.get(name) for name in portfolios):
            readers = {name for name, rule in rules.items() if rule.reads_other_portfolios}
        # A shock reaches only the valuation date, so that the opening and locked-in curves stay.
        starts = {
            node
            for node in graph
            if node.rule in changed
            or (node.rule in shocked and node.date == closing)
            or node.rule.startswith(standing)
            or node.rule in readers
            or node.rule not in rules
        }
        reached = {node for layer in nx.bfs_layers(graph, list(starts)) for node in layer}
        for node, step in earlier.steps.items():
            if node not in reached:
                self.steps[node], self._results[node], self._settings[node] = step, step.result, step.settings
                self._tried.add(node)
                self.plan.inputs[node] = step.inputs
                self.plan.graph.add_node(node)
                self.plan.graph.add_edges_from(graph.in_edges(node, data=True))
            elif shocked:
                self._unstressed[node] = step.result
            may_reuse = self.brief and node.rule not in readers
            if step.prepared and may_reuse and self._only_curves_differ(node, earlier, reached):
                self._prepared[node] = step.prepared
        self.opened = earlier.opened
        # An optional need that failed keeps its edge, so that mending it reaches the rule that went without.
        self.plan.add([node for node in self.plan.graph if node not in self.steps])

    def as_if_new(self, targets: list[RuleAtDate], earlier: Run) -> None:
        """Without kept nodes that are no longer used, and in the usual order, which tables follow."""
        self.plan.graph.remove_nodes_from(set(self.plan.graph) - set(self.plan.upstream(targets)))
        order = (node for node in earlier.steps | self.steps if node in self.plan.graph)
        self.steps = {node: self.steps[node] for node in order if node in self.steps}

    def _only_curves_differ(self, node: RuleAtDate, earlier: Run, reached: set[RuleAtDate]) -> bool:
        """Then the data that the rule has read and projected need not be read again."""
        return all(
            each.rule.startswith("curves.")
            or (
                each.rule.startswith("portfolios.")
                and self.book.rules.get(each.rule) is earlier.book.rules.get(each.rule)
            )
            for each in [node, *earlier.graph.predecessors(node)]
            if each in reached
        )

    def _open_close(self) -> StoredClose | None:
        if self.book.valuation.opening and self.opened is None:
            self.opened = opening_close(self.book, self.files)
            self.files.spelt.keep(self.opened.names())
        return self.opened

    def evaluate(self, targets: list[RuleAtDate]) -> None:
        self.plan.add(targets)
        for node in self.plan.order(targets):
            if node in self._tried or node in self.plan.failed:
                continue
            self._tried.add(node)
            rule = self.book.rules[node.rule]
            try:
                with np.errstate(over="raise", divide="raise", invalid="raise"), doing(node.rule):
                    self._step(node)
            except InputError as error:
                self.plan.failed[node] = error.problems
            except (CurveError, FloatingPointError) as error:
                message = f"cannot be calculated at {node.date}: {error}. Check its inputs."
                self.plan.failed[node] = (rule.written().problem(message),)
            except RecursionError:
                self.plan.failed[node] = (rule.written().problem("rests on too long a chain of curves."),)

    def _ready(self, node: RuleAtDate) -> bool:
        return all(needed in self.steps for needed in self.plan.required(node))

    def _step(self, node: RuleAtDate) -> None:
        rule, at = self.book.rules[node.rule], self.plan.inputs[node]
        if not self._ready(node):
            return
        prepared = rule.prepare(at, self._prepared.get(node))
        if further := [self.plan.link(need, node) for need in prepared.further_needs(at)]:
            self.plan.add(further)
            self.plan.break_cycles(self.plan.upstream([node]))
            self.evaluate(further)
            if node in self.plan.failed or not self._ready(node):
                return
        result = prepared.evaluate(at)
        if self.stress and at.is_closing and node.rule in self.stress.named:
            self._unstressed.setdefault(node, result)
            result = self.stress.shocked(result)
        self._results[node] = result
        tables = at.tables if at.is_closing and not self.brief else {}
        named = {node.rule + suffix: table for suffix, table in tables.items()}
        self._settings[node] = settings = {} if isinstance(rule, Parameter) else at.resolved(rule)
        # What was prepared holds much of the memory of a large close.
        kept = prepared if prepared is not rule and self._has_scenarios else None
        self.steps[node] = Step(node, rule, settings, result, named, at.readings, at.findings, at, kept)

    def report_failures(self, targets: list[RuleAtDate], problems: Problems) -> None:
        """A fault that shows at several dates is listed once, preferably for the valuation date."""
        seen, required, closing = set(problems), self.plan.all_required(targets), self.book.valuation.date
        for node in sorted(self.plan.failed, key=lambda node: node.date != closing):
            why = "" if node.date == closing else self.plan.reason_for(node)
            for problem in self.plan.failed[node] if node in required else ():
                if problem not in seen:
                    seen.add(problem)
                    problems.append(replace(problem, message=f"{problem.message} {why}".rstrip()))
