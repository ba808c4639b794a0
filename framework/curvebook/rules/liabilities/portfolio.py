"""A portfolio: one node that measures all its groups as arrays."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from curvebook.errors import Problem, Problems
from curvebook.ifrs17.stored import StoredPortfolio
from curvebook.rules.core.base import Inputs, Need, Rule
from curvebook.rules.core.fields import Currency, Rate, Words
from curvebook.rules.core.working import Ask, Units, Working
from curvebook.rules.liabilities import suitability
from curvebook.rules.liabilities.at_risk import CoverAtRisk, IncurredAtRisk
from curvebook.rules.liabilities.basis import basis_of, compare_basis
from curvebook.rules.liabilities.claims.measure import PreparedClaims, dates_measured
from curvebook.rules.liabilities.claims.rule import IncurredClaims
from curvebook.rules.liabilities.coverage.measure import PreparedCoverage
from curvebook.rules.liabilities.coverage.measured import MeasuredCoverage
from curvebook.rules.liabilities.coverage.permitted import screen_named_test
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.explanation import WORKINGS, explained
from curvebook.rules.liabilities.liability import Liability
from curvebook.rules.liabilities.product import ProductRef
from curvebook.rules.liabilities.reinsurance import ReinsuranceHeld
from curvebook.rules.liabilities.risk_adjustment import RiskAdjustment
from curvebook.rules.liabilities.risk_adjustment.base import AtRisk, RiskAdjustmentMethod
from curvebook.rules.liabilities.unearned.measure import MeasuredUnearned, PreparedUnearned
from curvebook.rules.liabilities.unearned.onerous_test import Tester
from curvebook.rules.settings.accounts import Accounts
from curvebook.rules.settings.policy import Policy, PolicyRef


class Portfolio(Rule):
    """The liabilities for incurred claims and remaining coverage of each group, and their movements."""

    guidance = "CIA 220128 §6 to §13; IFRS 17.32 to 70A"
    units = Units(
        rates=[
            "single_equivalent_rate",
            "locked_in_rate",
            "recovered_share",
            "spot",
            "weight",
            "loss_ratio",
            "break_even_loss_ratio",
            "variation",
            "rate",
        ]
    )

    policy: PolicyRef
    """The name of a set of accounting policies."""
    segments: list[Words] | None = None
    """Those that it takes from its tables. Reinsurance held takes its underlying's unless stated."""
    incurred_claims: IncurredClaims | None = None
    """The curve, and the unpaid amounts or cash flows."""
    risk_adjustment: RiskAdjustment | None = None
    """Of the incurred claims, such as {method: percent_of_pv, rate: 6%}."""
    remaining_coverage: RemainingCoverage | None = None
    """The curve and the projected cash flows of the cover still to be provided."""
    reinsurance_held: ReinsuranceHeld | None = None
    """Makes this a portfolio of reinsurance contracts held."""
    product: ProductRef | None = None
    """Its kind in cia/product-liquidity, against which the liquidity of its curves is checked."""
    asset_return: Rate | None = None
    """The expected return on its assets. A higher discount rate is a finding."""
    currency: Currency | None = None
    """Where it is not the reporting currency."""
    accounts: Accounts | None = None
    """Account codes that differ from the ruleset's."""

    def conflicts(self) -> Iterator[Problem]:
        claims, coverage, held = self.incurred_claims, self.remaining_coverage, self.reinsurance_held
        if not (claims or coverage):
            yield self.written().problem("needs the key 'incurred_claims', 'remaining_coverage' or both.")
        if claims and not self.risk_adjustment:
            yield self.written().problem(
                "needs the key 'risk_adjustment', such as {method: percent_of_pv, rate: 6%}."
            )
        if claims and self.risk_adjustment:
            yield from self.risk_adjustment.on_claims()
        if not claims:
            yield from self.unused(
                ["risk_adjustment"], "without incurred_claims; remaining_coverage has its own"
            )
        if claims and held:
            yield from claims.unused(["claim_handling"], "on reinsurance held")
        if coverage and coverage.loss_recovery and held and not held.underlying:
            yield held.written().problem("needs the key 'underlying', whose losses it recovers.")

    @property
    def parts(self) -> list[suitability.Part]:
        return [part for part in (self.incurred_claims, self.remaining_coverage) if part]

    @property
    def reads_other_portfolios(self) -> bool:
        return self.reinsurance_held is not None

    @property
    def claims_read(self) -> tuple[Any, ...]:
        data = self.incurred_claims and self.incurred_claims.data
        return (data.file, data.sheet, data.range, str(data.where), str(self.segments)) if data else ()

    def segments_taken(self, at: Inputs) -> list[str] | None:
        underlying = at.rules.get(str(self.reinsurance_held.underlying)) if self.reinsurance_held else None
        return self.segments or (underlying.segments if isinstance(underlying, Portfolio) else None)

    def needs(self, at: Inputs) -> Iterator[Need]:
        yield from super().needs(at)
        policy, coverage = at.rules.get(str(self.policy)), self.remaining_coverage
        if coverage and not coverage.unearned_premium:
            coverage = None  # whose own rows decide its dates
        if not (self.incurred_claims or coverage):
            return
        gross = self._gross(at)
        for day in dates_measured(policy, at) if isinstance(policy, Policy) else []:
            parts = [self.incurred_claims, self.risk_adjustment, self.reinsurance_held, gross, coverage]
            refs = [ref for part in parts if part for ref in part.references() if not ref.earlier]
            if coverage and not coverage.onerous_test:
                refs = [ref for ref in refs if ref is not coverage.curve]
            why = "" if day == at.date else f"It is needed for the balance of {at.node.rule} at {day}."
            yield from (
                Need(ref, day, why) for ref in refs if ref.section not in ("portfolios", "eligibility")
            )
            yield from self.risk_adjustment.needs(day, at) if self.risk_adjustment else ()
        if self.incurred_claims and (close := at.stored_close()):
            yield Need(self.incurred_claims.curve, close.date, optional=True)

    def risk_method(self, of_cover: bool, rules: Mapping[str, Rule]) -> RiskAdjustmentMethod | None:
        """Cover carries a risk adjustment only where the liability is its fulfilment cash flows."""
        if not of_cover:
            return self.risk_adjustment
        policy, cover = rules.get(str(self.policy)), self.remaining_coverage
        has_components = isinstance(policy, Policy) and policy.model.has_components
        return cover.risk_adjustment if cover and cover.cash_flows and has_components else None

    def at_risk(self, of_cover: bool, at: Inputs) -> AtRisk | None:
        """`at` is this portfolio's."""
        method, policy = self.risk_method(of_cover, at.rules), at.rules.get(str(self.policy))
        if method and of_cover and self.remaining_coverage and isinstance(policy, Policy):
            return CoverAtRisk(self.remaining_coverage, method, at, policy, self.reinsurance_held)
        return IncurredAtRisk(self.incurred_claims, method, at) if method and self.incurred_claims else None

    def _gross(self, at: Inputs) -> IncurredClaims | None:
        held = self.reinsurance_held
        underlying = at.rules.get(str(held.underlying)) if held else None
        if not (held and isinstance(underlying, Portfolio)):
            return None
        if underlying.reinsurance_held or underlying.currency_of(at) != self.currency_of(at):
            raise held.written("underlying").error(
                "must name a portfolio of contracts issued, in the same currency."
            )
        if held.amounts == "net" and self.incurred_claims and not underlying.incurred_claims:
            raise held.written("underlying").error("has no incurred_claims to take the net ones from.")
        return underlying.incurred_claims

    def currency_of(self, at: Inputs) -> str:
        return self.currency or at.valuation.currency

    def stored(self, at: Inputs) -> StoredPortfolio | None:
        close = at.stored_close()
        return close.portfolios.get(at.node.rule.partition(".")[2]) if close else None

    def prepare(self, at: Inputs, earlier: "PreparedPortfolio | None") -> "PreparedPortfolio":
        policy, stored = at(self.policy), self.stored(at)
        own, held = self.incurred_claims, self.reinsurance_held
        if policy.model.participates and held:
            raise self.written("policy").error(
                "is under the VFA, which reinsurance cannot use (IFRS 17.B109)."
            )
        for part in self.parts:
            suitability.check_basis(part, self.currency_of(at), policy, at)
        if stored and stored.has_claims and not own:
            raise self.written().error(
                "needs the key 'incurred_claims', because the stored close has a balance for it."
            )
        if stored and stored.has_coverage and not self.remaining_coverage:
            raise self.written().error(
                "needs the key 'remaining_coverage', because the stored close has a balance for it."
            )
        kinds = [("undiscounted" in at(part.curve).facts, at(part.curve).real) for part in self.parts]
        if earlier and earlier.curve_kinds == kinds:
            return earlier.seen_from(at)

        self._refuse_absent_segments(at)
        claims, coverage, curves = None, self._prepared_coverage(stored, at), None
        if own and self.risk_adjustment:
            if isinstance(coverage, PreparedCoverage) and policy.model.locks_in_at_recognition:
                curves = coverage.group_curves(own.curve)
            reported = stored if stored and stored.position else None
            claims = PreparedClaims(
                at, policy, own, self.risk_adjustment, held, self._gross(at), reported, curves
            )
        return PreparedPortfolio(self, stored, claims, coverage, kinds)

    def _refuse_absent_segments(self, at: Inputs) -> None:
        """A new segment need not be in the tables of earlier dates."""
        premiums = self.remaining_coverage.unearned_premium if self.remaining_coverage else None
        for part in filter(None, [self.incurred_claims, premiums] if self.segments else []):
            part.open(at, at.date).refuse_absent(self.segments or [])

    def _prepared_coverage(
        self, stored: StoredPortfolio | None, at: Inputs
    ) -> PreparedCoverage | PreparedUnearned | None:
        if (rule := self.remaining_coverage) is None:
            return None
        policy, own, held = at(self.policy), self.incurred_claims, self.reinsurance_held
        state = stored.coverage if stored else None
        discounts = not (own and "undiscounted" in at(own.curve).facts)
        Problems(rule.against(policy, bool(held))).raise_any()
        if not rule.unearned_premium:
            return PreparedCoverage(at, policy, rule, held, bool(own), discounts, state)
        test = rule.onerous_test
        tester = Tester(test, rule, own, self.risk_adjustment, discounts) if test else None
        Problems(tester.problems() if tester else ()).raise_any()
        booked = stored.written_to_date if stored else None
        return PreparedUnearned(at, rule, bool(held), tester, state, booked, dates_measured(policy, at))

    def tables(self, result: Liability, at: Inputs) -> dict[str, pd.DataFrame]:
        tables = {suffix: table for part in result.parts for suffix, table in part.tables().items()}
        for of_cover, suffix in WORKINGS.items():
            method = self.risk_method(of_cover, at.rules)
            if method and len((claims := result.at_risk(of_cover)).cells):
                workings = method.workings(claims, at.of_rule(at.node.rule))
                tables |= {} if workings is None else {suffix: workings}
        return tables

    def explain(self, result: Liability, at: Inputs, ask: Ask) -> Working:
        row = self.row(result, at, ask) if ask.column else {}
        return explained(self, result, row, at, ask) or self.working(ask, row, "", at)


@dataclass(frozen=True)
class PreparedPortfolio:
    rule: Portfolio
    stored: StoredPortfolio | None
    claims: PreparedClaims | None
    coverage: PreparedCoverage | PreparedUnearned | None
    # Whether each is undiscounted, and real: all that preparing asks of a curve.
    curve_kinds: list[tuple[bool, bool]]

    def seen_from(self, at: Inputs) -> "PreparedPortfolio":
        claims = self.claims and self.claims.seen_from(at)
        return replace(self, claims=claims, coverage=self.coverage and self.coverage.seen_from(at))

    def further_needs(self, at: Inputs) -> Iterator[Need]:
        """The data decides the reporting and lock-in dates."""
        return (need for part in (self.claims, self.coverage) if part for need in part.needs())

    def evaluate(self, at: Inputs) -> Liability:
        rule, stored, policy = self.rule, self.stored, at(self.rule.policy)
        currency, held = rule.currency_of(at), bool(rule.reinsurance_held)
        lock_method = self.claims.lock_method.method if self.claims and policy.locks_in else ""
        curve = rule.incurred_claims.curve if rule.incurred_claims else None
        basis = basis_of(currency, held, policy, lock_method, curve, rule.remaining_coverage, at)
        if stored:
            compare_basis(basis, stored, rule.written(), at)
        for part in rule.parts:
            if rule.product:
                suitability.check_liquidity(part, at(rule.product), bool(rule.note), at)

        if rule.remaining_coverage:
            screen_named_test(rule.remaining_coverage, held, at)

        claims, coverage = None, None
        if self.claims:
            claims = self.claims.measure(basis["recipe"])
            if rule.asset_return:
                suitability.check_asset_return(claims, at(rule.asset_return), at)
            if "undiscounted" in claims.curve.facts:
                suitability.check_paid_within_a_year(self.claims.claims, claims.closing, at)
        if self.coverage:
            coverage = self._measure_coverage(self.coverage, policy, at)
        return Liability(currency, held, policy.model, basis, claims, coverage)

    def _measure_coverage(
        self, coverage: PreparedCoverage | PreparedUnearned, policy: Policy, at: Inputs
    ) -> MeasuredCoverage | MeasuredUnearned:
        underlying = self._underlying(policy, at)
        if isinstance(coverage, PreparedUnearned):
            return coverage.measure(underlying, self.stored.coverage_to_date if self.stored else None)
        if isinstance(underlying, MeasuredUnearned):
            raise coverage.rule.written("loss_recovery").error(
                "recovers losses found from unearned premium, which has no issue dates. "
                "Give this portfolio 'unearned_premium' too."
            )
        return coverage.measure(underlying.history if underlying else None, self.stored)

    def _underlying(self, policy: Policy, at: Inputs) -> MeasuredCoverage | MeasuredUnearned | None:
        """The remaining coverage whose losses this portfolio recovers."""
        held, coverage = self.rule.reinsurance_held, self.rule.remaining_coverage
        if not (held and held.underlying and coverage and coverage.loss_recovery):
            return None
        issued, underlying = at.rules[str(held.underlying)], at(held.underlying).coverage
        if underlying is None:
            raise held.written("underlying").error(
                "has no remaining_coverage, so it has no losses to recover."
            )
        if isinstance(issued, Portfolio) and at(issued.policy).revises_interims != policy.revises_interims:
            raise self.rule.written("policy").error(
                f"has other interim_estimates than {held.underlying}, whose losses it recovers. "
                "IFRS 17.B137 requires one choice for all contracts."
            )
        measured: MeasuredCoverage | MeasuredUnearned = underlying
        return measured
