"""A finished evaluation: each step with its own account."""

from dataclasses import dataclass, field
from typing import Any

import networkx as nx
import pandas as pd

from curvebook.engine.book import Book
from curvebook.engine.expectations import Check
from curvebook.ifrs17.stored import StoredClose
from curvebook.inputs.files import Files
from curvebook.inputs.table import Reading
from curvebook.rules.core.base import Finding, Inputs, Prepared, Rule, RuleAtDate
from curvebook.rules.core.working import Units
from curvebook.rules.scenario import Stress

CONTROLS, RESTATEMENT = "checks.data", "checks.restatement"


@dataclass(frozen=True)
class Step:
    """One node, evaluated."""

    node: RuleAtDate
    rule: Rule
    settings: dict[str, Any]  # the rule's keys, with parameters resolved at the date
    result: Any
    tables: dict[str, pd.DataFrame]
    readings: list[Reading]
    findings: list[Finding]
    inputs: Inputs
    prepared: Prepared | None  # kept for scenarios

    @property
    def name(self) -> str:
        return self.node.rule.partition(".")[2]


@dataclass(frozen=True)
class Booking:
    reason: str = ""  # of a restatement
    restated_from: str = ""  # the first date that it closed again


@dataclass(frozen=True)
class Run:
    book: Book
    graph: "nx.DiGraph[RuleAtDate]"
    steps: dict[RuleAtDate, Step]  # in the order in which they were first evaluated
    files: Files
    findings: list[Finding]
    opened: StoredClose | None
    comparisons: dict[str, pd.DataFrame] = field(default_factory=dict)  # tables that no one rule gives
    checks: list[Check] = field(default_factory=list)
    scenario: str | None = None
    accepted: list[Finding] = field(default_factory=list)  # each with its reason
    method_effects: pd.DataFrame | None = None  # of changes to curve recipes since the opening, by portfolio
    booking: Booking | None = None  # where `close` is writing it
    stress: Stress | None = None  # what a scenario does to the closing curves and claims
    unstressed: "Run | None" = None  # the run before that

    @property
    def before_stress(self) -> "Run":
        return self.unstressed or self

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {
            name: table for step in self.closing().values() for name, table in step.tables.items()
        } | self.comparisons

    @property
    def valuation_settings(self) -> dict[str, Any]:
        totals = self.closing("statements").get("totals")
        valuation = self.book.valuation
        settings = {name: getattr(valuation, name) for name in type(valuation).model_fields}
        return settings | {"exchange_rates": totals.result.rates if totals else None}

    def units_of(self, table: str) -> Units:
        rule = self.book.rules.get(".".join(table.split(".")[:2]))
        return rule.units if rule else Units()

    def in_graph_order(self) -> list[RuleAtDate]:
        """Rule by rule, inputs first and otherwise as the ruleset lists them."""
        position = {name: i for i, name in enumerate(self.book.rules)}
        order = nx.lexicographical_topological_sort(self.graph, key=lambda node: position.get(node.rule, 0))
        return [node for node in order if node.date == self.book.valuation.date]

    def closing(self, section: str | None = None) -> dict[str, Step]:
        """The steps at the valuation date, in the order of the ruleset."""
        prefix = f"{section}." if section else ""
        nodes = (
            RuleAtDate(name, self.book.valuation.date) for name in self.book.rules if name.startswith(prefix)
        )
        return {node.rule.removeprefix(prefix): self.steps[node] for node in nodes if node in self.steps}

    def to_store(self) -> StoredClose | None:
        portfolios, valuation = self.closing("portfolios"), self.book.valuation
        if not portfolios:
            return None
        totals = self.closing("statements")["totals"].result
        opened, is_booked = self.opened, self.book.opens_from_books
        return StoredClose(
            str(valuation.entity),
            valuation.date,
            valuation.year_start,
            valuation.currency,
            {currency: rates["closing"] for currency, rates in totals.rates.items()},
            {
                name: step.result.to_store(valuation.is_interim(valuation.date))
                for name, step in portfolios.items()
            },
            totals.year_to_date,
            {"date": str(opened.date), "checksum": opened.checksum, "booked": is_booked} if opened else None,
            earlier=totals.earlier,
            development=self.closing("statements")["development"].result,
            reorganized=[
                each.key for each in self.book.books.reorganized or () if each.since <= valuation.date
            ],
        )
