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
from curvebook.rules.risk.confidence import Confidence
from curvebook.rules.risk.correlation import EntityRisk
from curvebook.rules.risk.diversification import CoverageDiversification, Diversification
from curvebook.rules.settings.accounts import Accounts
from curvebook.rules.settings.books import Books
from curvebook.rules.statements.development import ClaimsDevelopment
from curvebook.rules.statements.duration import Duration
from curvebook.rules.statements.financial import (
    Bridge,
    ClaimsReconciliation,
    ComponentsReconciliation,
    ComprehensiveIncome,
    CoverageReconciliation,
    FinancialPosition,
    NewBusiness,
    OpeningAsReported,
    RevenueAnalysis,
)
from curvebook.rules.statements.journal import Journal, LedgerTie
from curvebook.rules.statements.maturity import Maturity
from curvebook.rules.statements.totals import Totals
from curvebook.ruleset.nodes import Items, Keys, Node, Text
from curvebook.ruleset.values import Scope

Fields = dict[str, str | list[str] | Node]


def standing_rules(
    rules: dict[str, Rule],
    tree: Keys,
    valuation: Valuation,
    books: Books,
    risk: EntityRisk | None,
    data_in: str,
    scope: Scope,
    problems: Problems,
) -> dict[str, Rule]:
    def names(section: str) -> list[str]:
        return [name.removeprefix(f"{section}.") for name in rules if name.startswith(f"{section}.")]

    def node(value: object) -> Node:
        if isinstance(value, Keys | Text):
            return value
        if isinstance(value, dict):
            return Keys({Text(key).where(tree): node(item) for key, item in value.items()}).where(tree)
        return (Items(map(node, value)) if isinstance(value, list) else Text(value)).where(tree)

    own = {"portfolios": names("portfolios"), "curves": names("curves"), "statements": ["totals"]}
    scope = Scope({**scope.names, **own}, scope.stated, scope.tables)
    accounts: Fields = {}
    if "accounts" in tree:
        with problems.gathering():
            written = Accounts.read(tree["accounts"], scope).written()
            accounts = {"accounts": written} if isinstance(written, Keys) else {}
    wanted = [
        *_statements(names("portfolios"), valuation, books, accounts | {"data_in": data_in}),
        *_risk(rules, names("portfolios"), risk),
        *_checks(rules, names("portfolios")),
    ]
    return {name: model.read(node(fields), scope) for name, model, fields in wanted}


def _statements(
    portfolios: list[str], valuation: Valuation, books: Books, accounts: Fields
) -> Iterator[tuple[str, type[Rule], Fields]]:
    def of_books(key: str) -> Fields:
        return {key: books.written(key)} if getattr(books, key) else {}

    if not portfolios:
        return
    totals: Fields = {"totals": "totals"}
    every: Fields = {"portfolios": portfolios}
    compared = totals | of_books("adoption")
    yield "statements.totals", Totals, every | of_books("adoption")
    yield "statements.position", FinancialPosition, compared
    if valuation.has_opening:
        yield "statements.income", ComprehensiveIncome, compared
        yield "statements.lic_reconciliation", ClaimsReconciliation, totals
        yield "statements.reconciliation", CoverageReconciliation, compared
        yield "statements.components", ComponentsReconciliation, compared
        yield "statements.revenue", RevenueAnalysis, totals
        yield "statements.new_business", NewBusiness, totals
        yield "statements.journal", Journal, totals | accounts
        yield "statements.bridge", Bridge, totals
    yield "statements.development", ClaimsDevelopment, totals | every | of_books("claims_history")
    yield "statements.maturity", Maturity, totals | every
    yield "statements.duration", Duration, totals | every
    if books.adoption:
        yield "statements.adoption", OpeningAsReported, totals
    if books.trial_balance:
        yield "statements.ledger", LedgerTie, totals | accounts | of_books("trial_balance")


def _risk(
    rules: dict[str, Rule], portfolios: list[str], risk: EntityRisk | None
) -> Iterator[tuple[str, type[Rule], Fields]]:
    entity: Fields = {"entity": risk.written()} if risk else {}
    if risk and risk.allocation:
        if has_cover := bool(CoverageDiversification.members(rules)):
            yield "risk_adjustment.coverage_diversification", CoverageDiversification, entity
        if Diversification.members(rules) or not has_cover:
            yield "risk_adjustment.diversification", Diversification, entity
    if portfolios:
        yield (
            "risk_adjustment.confidence",
            Confidence,
            {"totals": "totals", "portfolios": portfolios, **entity},
        )


def _checks(rules: dict[str, Rule], portfolios: list[str]) -> Iterator[tuple[str, type[Rule], Fields]]:
    references = [f"curves.{reference_rates.LIQUID}", f"curves.{reference_rates.ILLIQUID}"]
    both: Fields = {"liquid": reference_rates.LIQUID, "illiquid": reference_rates.ILLIQUID}
    both = both if set(references) <= set(rules) else {}
    yield "checks.reference_curves", ReferenceTest, {"portfolios": portfolios, **both}

    yield "checks.curve_shape", CurveShape, {"curves": _own_curves(rules)}

    if both:
        own = [
            name.removeprefix("curves.")
            for name, rule in rules.items()
            if isinstance(rule, CurveRule)
            and (rule.liquidity or isinstance(rule, WeightedPremium))
            and name not in references
        ]
        yield "checks.reference_rates", reference_rates.ReferenceRates, {"curves": own, **both}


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
