"""The checks and statements of every run. They are rules like any other, written here, not by the user."""

from collections.abc import Iterator

from curvebook import bundled
from curvebook.errors import Problems
from curvebook.rules.checks import reference_rates
from curvebook.rules.checks.curve_shape import CurveShape
from curvebook.rules.checks.reference_test import ReferenceTest
from curvebook.rules.core.base import Rule
from curvebook.rules.core.valuation import Valuation
from curvebook.rules.curves.base import CurveRule
from curvebook.rules.curves.weighted_premium import WeightedPremium
from curvebook.rules.liabilities.statements import (
    ClaimsReconciliation,
    ComponentsReconciliation,
    ComprehensiveIncome,
    CoverageReconciliation,
    FinancialPosition,
    Journal,
)
from curvebook.rules.liabilities.totals import Totals
from curvebook.rules.settings.accounts import Accounts
from curvebook.ruleset.nodes import Items, Keys, Node, Text
from curvebook.ruleset.values import Scope

Fields = dict[str, str | list[str] | Keys]


def standing_rules(
    rules: dict[str, Rule], tree: Keys, valuation: Valuation, problems: Problems
) -> dict[str, Rule]:
    def names(section: str) -> list[str]:
        return [name.removeprefix(f"{section}.") for name in rules if name.startswith(f"{section}.")]

    def node(value: object) -> Node:
        if isinstance(value, Keys):
            return value
        if isinstance(value, dict):
            return Keys({Text(key).where(tree): node(item) for key, item in value.items()}).where(tree)
        return (Items(map(node, value)) if isinstance(value, list) else Text(value)).where(tree)

    scope = Scope({"portfolios": names("portfolios"), "curves": names("curves"), "statements": ["totals"]})
    accounts: Fields = {}
    if "accounts" in tree:
        with problems.gathering():
            written = Accounts.read(tree["accounts"], scope).written()
            accounts = {"accounts": written} if isinstance(written, Keys) else {}
    wanted = [
        *_statements(names("portfolios"), valuation, accounts),
        *_checks(rules, names("portfolios")),
    ]
    return {name: model.read(node(fields), scope) for name, model, fields in wanted}


def _statements(
    portfolios: list[str], valuation: Valuation, accounts: Fields
) -> Iterator[tuple[str, type[Rule], Fields]]:
    totals: Fields = {"totals": "totals"}
    if portfolios:
        yield "statements.totals", Totals, {"portfolios": portfolios}
        yield "statements.position", FinancialPosition, totals
    if portfolios and valuation.has_opening:
        yield "statements.income", ComprehensiveIncome, totals
        yield "statements.lic_reconciliation", ClaimsReconciliation, totals
        yield "statements.reconciliation", CoverageReconciliation, totals
        yield "statements.components", ComponentsReconciliation, totals
        yield "statements.journal", Journal, totals | accounts


def _checks(rules: dict[str, Rule], portfolios: list[str]) -> Iterator[tuple[str, type[Rule], Fields]]:
    yield "checks.reference_curves", ReferenceTest, {"portfolios": portfolios}

    yield "checks.curve_shape", CurveShape, {"curves": _own_curves(rules)}

    references = [f"curves.{reference_rates.LIQUID}", f"curves.{reference_rates.ILLIQUID}"]
    if set(references) <= set(rules):
        own = [
            name.removeprefix("curves.")
            for name, rule in rules.items()
            if isinstance(rule, CurveRule)
            and (rule.liquidity or isinstance(rule, WeightedPremium))
            and name not in references
        ]
        fields: Fields = {
            "liquid": reference_rates.LIQUID,
            "illiquid": reference_rates.ILLIQUID,
            "curves": own,
        }
        yield "checks.reference_rates", reference_rates.ReferenceRates, fields


def _own_curves(rules: dict[str, Rule]) -> list[str]:
    """Those that are ends in themselves, not the library's and not mere inputs to other curves."""
    inputs = {str(ref) for rule in rules.values() if isinstance(rule, CurveRule) for ref in rule.references()}
    inputs -= {
        str(ref)
        for name, rule in rules.items()
        if name.startswith("portfolios.")
        for ref in rule.references()
    }
    return [
        name.removeprefix("curves.")
        for name, rule in rules.items()
        if isinstance(rule, CurveRule)
        and not bundled.in_library(rule.written("method").place.file)
        and (name not in inputs or rule.liquidity or rule.ultimate_rate)
    ]
