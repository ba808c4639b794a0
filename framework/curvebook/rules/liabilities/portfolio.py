"""A portfolio: one node that measures all its groups as arrays."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from curvebook.actuarial.dates import month_position
from curvebook.errors import Problem
from curvebook.ifrs17.cells import with_total
from curvebook.ifrs17.coverage.kinds import Kind
from curvebook.ifrs17.stored import StoredPortfolio
from curvebook.rules.core.base import Inputs, Need, Rule
from curvebook.rules.core.fields import Currency, Rate
from curvebook.rules.core.working import Ask, Working, settings, shown
from curvebook.rules.liabilities import suitability
from curvebook.rules.liabilities.basis import basis_of, compare_basis, settle_recipe_change
from curvebook.rules.liabilities.claims import explanation, tables
from curvebook.rules.liabilities.claims.measure import ClaimsClose, dates_measured
from curvebook.rules.liabilities.claims.rule import IncurredClaims
from curvebook.rules.liabilities.coverage.explanation import data_rows, step_of
from curvebook.rules.liabilities.coverage.measure import CoverageClose
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.liability import Claims, Coverage, Liability
from curvebook.rules.liabilities.product import ProductRef
from curvebook.rules.liabilities.reinsurance import ReinsuranceHeld
from curvebook.rules.liabilities.risk_adjustment.base import RiskAdjustment
from curvebook.rules.liabilities.year_to_date import year_to_date
from curvebook.rules.settings.accounts import Accounts
from curvebook.rules.settings.policy import Policy, PolicyRef


class Portfolio(Rule):
    """The liabilities for incurred claims and remaining coverage of each group, and their movements."""

    guidance = "CIA 220128 §6 to §13; IFRS 17.32 to 70A"

    policy: PolicyRef
    """The name of a set of accounting policies."""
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
        if not claims:
            yield from self.unused(
                ["risk_adjustment"], "without incurred_claims; remaining_coverage has its own"
            )
        if claims and held:
            yield from claims.unused(["claim_handling"], "on reinsurance held")
        if coverage and coverage.loss_recovery and held and not held.underlying:
            yield held.written().problem("needs the key 'underlying', whose losses it recovers.")

    @property
    def _parts(self) -> list[suitability.Part]:
        return [part for part in (self.incurred_claims, self.remaining_coverage) if part]

    @property
    def claims_read(self) -> tuple[Any, ...]:
        source = self.incurred_claims.data.data if self.incurred_claims else None
        return (source.path, source.sheet, source.range, source.where) if source else ()

    def needs(self, at: Inputs) -> Iterator[Need]:
        yield from super().needs(at)
        if self.incurred_claims is None:
            return
        gross = self._gross(at)
        policy = at.rules.get(str(self.policy))
        for day in dates_measured(policy, at) if isinstance(policy, Policy) else []:
            parts = [self.incurred_claims, self.risk_adjustment, self.reinsurance_held, gross]
            refs = [ref for part in parts if part for ref in part.references() if not ref.earlier]
            why = "" if day == at.date else f"It is needed for the balance of {at.node.rule} at {day}."
            yield from (Need(ref, day, why) for ref in refs if ref.section != "portfolios")
        if close := at.stored_close():
            yield Need(self.incurred_claims.curve, close.date, optional=True)

    def _gross(self, at: Inputs) -> IncurredClaims | None:
        held = self.reinsurance_held
        underlying = at.rules.get(str(held.underlying)) if held else None
        if not (held and isinstance(underlying, Portfolio)):
            return None
        if underlying.reinsurance_held or underlying._currency(at) != self._currency(at):
            raise held.written("underlying").error(
                "must name a portfolio of contracts issued, in the same currency."
            )
        if held.amounts == "net" and not underlying.incurred_claims:
            raise held.written("underlying").error("has no incurred_claims to take the net ones from.")
        return underlying.incurred_claims

    def _currency(self, at: Inputs) -> str:
        return self.currency or at.valuation.currency

    def _stored(self, at: Inputs) -> StoredPortfolio | None:
        close = at.stored_close()
        return close.portfolios.get(at.node.rule.partition(".")[2]) if close else None

    def further_needs(self, at: Inputs) -> Iterator[Need]:
        """The data decides the reporting and lock-in dates."""
        policy, held, stored, gross = (
            at(self.policy),
            self.reinsurance_held,
            self._stored(at),
            self._gross(at),
        )
        for part in self._parts:
            suitability.check_basis(part, self._currency(at), policy, at)
        if stored:
            stored.check_parts(bool(self.incurred_claims), bool(self.remaining_coverage), self.written())
        claims, coverage = (close and close.seen_from(at) for close in at.prepared or (None, None))
        if self.remaining_coverage and not coverage:
            state, own = stored.coverage if stored else None, self.incurred_claims
            discounts = not (own and "undiscounted" in at(own.curve).facts)
            coverage = CoverageClose(at, policy, self.remaining_coverage, held, bool(own), discounts, state)
        if self.incurred_claims and self.risk_adjustment and not claims:
            reported = stored if stored and stored.position else None
            curves = (
                coverage.group_curves(self.incurred_claims.curve) if coverage and coverage.is_gma else None
            )
            claims = ClaimsClose(
                at, policy, self.incurred_claims, self.risk_adjustment, held, gross, reported, curves
            )
        at.prepared = claims, coverage
        return (need for close in (claims, coverage) if close for need in close.needs())

    def evaluate(self, at: Inputs) -> Liability:
        claims, coverage = at.prepared
        if not any(name.startswith("scenarios.") for name in at.rules):
            at.prepared = None  # it holds much of the memory of a large close
        currency, held, policy, stored = (
            self._currency(at),
            bool(self.reinsurance_held),
            at(self.policy),
            self._stored(at),
        )
        lock_method = str(claims.lock_method.method) if claims and policy.locks_in else ""
        curve = self.incurred_claims.curve if self.incurred_claims else None
        basis = basis_of(currency, held, policy, lock_method, curve, self.remaining_coverage, at)
        if stored:
            compare_basis(basis, stored, self.written(), at)
        for part in self._parts:
            if self.product:
                suitability.check_liquidity(part, at(self.product), bool(self.note), at)
        return Liability(
            currency,
            held,
            policy.measurement == "GMA",
            basis,
            self._claims(claims, basis, at) if claims else None,
            self._coverage(coverage, stored, at) if coverage else None,
        )

    def _claims(self, close: ClaimsClose, basis: dict[str, Any], at: Inputs) -> Claims:
        measured, curve = close.measure(), at.discounting(close.claims.curve)
        if close.stored:
            movements = [table for table in (measured.period, measured.year_to_date) if table is not None]
            settle_recipe_change(movements, basis["recipe"] != close.stored.basis["recipe"], at)
        by_group = tables.lic(measured, self.reinsurance_held, at)
        if self.asset_return and not at.brief:
            suitability.check_asset_return(
                by_group["single_equivalent_rate"].iloc[-1], at(self.asset_return), at
            )
        if "undiscounted" in curve.facts:
            suitability.check_paid_within_a_year(close.claims, measured.closing, at)
        return Claims(by_group, measured.year_to_date, measured.closing.flows.pooled(), curve, measured)

    def _coverage(self, close: CoverageClose, stored: StoredPortfolio | None, at: Inputs) -> Coverage:
        held, underlying = self.reinsurance_held, None
        if held and held.underlying and close.rule.loss_recovery:
            underlying = at(held.underlying).coverage
            if underlying is None:
                raise held.written("underlying").error(
                    "has no remaining_coverage, so it has no losses to recover."
                )
            issued = at.rules[str(held.underlying)]
            if (
                isinstance(issued, Portfolio)
                and at(issued.policy).revises_interims != close.policy.revises_interims
            ):
                raise self.written("policy").error(
                    f"has other interim_estimates than {held.underlying}, whose losses it recovers. "
                    "IFRS 17.B137 requires one choice for all contracts."
                )
        history, opening = close.measure(underlying.history if underlying else None), at.opening_date
        period, to_date = history.by_group(opening), None
        is_revised = close.policy.revises_interims and opening and opening > at.valuation.year_start
        if opening and not at.valuation.opening and (at.valuation.year_to_date or is_revised):
            to_date = history.by_group(at.valuation.year_start)
        elif opening:
            reported = stored if stored and stored.coverage else None
            to_date = year_to_date(
                opening, [period], reported.coverage_to_date if reported else None, bool(reported), at
            )
        projection = history.closing.projection
        cash = projection.only((projection.kind < Kind.RISK_ADJUSTMENT) & close.is_gma)
        flows = cash.as_flows(month_position(at.date), len(history.closing.groups)).pooled()
        return Coverage(
            with_total(period).reset_index(), to_date, flows, at.discounting(close.rule.curve), history
        )

    def tables(self, result: Liability, at: Inputs) -> dict[str, pd.DataFrame]:
        return {
            **(tables.of_claims(result.claims) if result.claims else {}),
            **(tables.of_coverage(result.coverage) if result.coverage else {}),
        }

    def explain(self, result: Liability, at: Inputs, ask: Ask) -> Working:
        row, policy = self.row(result, at, ask) if ask.column else {}, at(self.policy)
        if ask.table.startswith(".lrc"):
            return self._explain_coverage(row, result.is_gma, at, ask)
        if ask.table != ".lic" or not (result.claims and self.incurred_claims and self.risk_adjustment):
            return self.working(ask, row, "", at)
        row = {**explanation.workings_row(result.claims, dict(ask.key)["group"]), **row}
        if found := explanation.claims_inputs(self.incurred_claims, result.claims, policy, at, ask):
            return Working(ask.label, shown(ask.column, row[ask.column]), found[0], inputs=found[1])
        formula = explanation.claims_formulas(policy, result.claims.measured.revision is not None).get(
            ask.column, ""
        )
        working = self.working(
            ask, row, "" if at.valuation.opening and ask.column == "opening_aoci" else formula, at
        )
        if ask.column.endswith("_ra"):
            working.inputs += settings(
                self.risk_adjustment, at.date if "closing" in ask.column else at.opening_date or at.date
            )
        elif ask.column in ("unwinding", "rate_change_pl", "rate_change_oci"):
            working.inputs.append(Ask(str(self.policy), at.date))
        return working

    def _explain_coverage(self, row: dict[Any, Any], is_gma: bool, at: Inputs, ask: Ask) -> Working:
        step, stored = step_of(ask.column, row, is_gma), self._stored(at)
        if not (ask.table == ".lrc" and step.kinds and self.remaining_coverage):
            return self.working(ask, row, step.formula, at)
        state = stored.coverage if stored else None
        inputs = [
            *data_rows(
                step, self.remaining_coverage, at(self.policy), state, bool(self.incurred_claims), at, ask
            ),
            *settings(self, ask.date, but=("incurred_claims", "risk_adjustment")),
        ]
        return Working(ask.label, shown(ask.column, row[ask.column]), step.formula, inputs=inputs)
