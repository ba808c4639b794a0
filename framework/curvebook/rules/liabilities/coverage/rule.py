"""The `remaining_coverage` key of a portfolio."""

import datetime
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Any, Literal

import numpy as np

from curvebook.errors import Problem
from curvebook.ifrs17.choices import CoverageChoices
from curvebook.ifrs17.coverage import analysis
from curvebook.inputs.claims import ClaimsFile
from curvebook.inputs.coverage import CoverageRows, read_coverage
from curvebook.inputs.names import column_key
from curvebook.inputs.source import Source
from curvebook.rules.core.base import Inputs, Noted
from curvebook.rules.core.built_curve import CurveRef
from curvebook.rules.core.data_file import AmountsFile, Periods
from curvebook.rules.core.fields import Flag, Positive, RateByTerm, Ratios, Words
from curvebook.rules.core.flows import dates_between
from curvebook.rules.core.varying import Varying, varying
from curvebook.rules.liabilities.risk_adjustment import RiskAdjustment
from curvebook.rules.liabilities.unearned.rule import OnerousTest, UnearnedData
from curvebook.rules.settings.policy import MODELS, Policy
from curvebook.ruleset.model import Model, choice
from curvebook.ruleset.nodes import Keys, Node
from curvebook.ruleset.scalars import read_share
from curvebook.ruleset.values import Ref, Value, figure, reference_to

Column = Literal[
    "as_of",
    "group",
    "segment",
    "date",
    "period",
    "type",
    "amount",
    "issue_date",
    "incurred",
    "cause",
    "coverage_start",
    "coverage_end",
    "step",
]
Cash = Literal["premium", "acquisition", "investment_component", "claim", "expense"]
Signed = Literal[Cash, "risk_adjustment", "guarantee"]
FundFigure = Literal[
    "fair_value", "deposits", "return", "charges", "withdrawals", "return_in_profit", "mitigated"
]
_OF_CASH_FLOWS = ["revenue", "earning_pattern", "significant_financing", "real", "inflation"]


class CoverageData(AmountsFile, Periods):
    columns: dict[Column, Words] | None = None
    """Your own header for any column."""
    negative: list[Signed] | None = None
    """The types that your system writes as negatives, such as [claim, expense]."""
    at_start: list[Cash] | None = None
    """The types that fall at the very start of their date or numbered period, such as [premium, expense]."""

    def source_at(self, at: Inputs, day: datetime.date | None = None) -> Source:
        return replace(super().source_at(at, day), at_start=tuple(self.at_start or ()))


class UnderlyingData(AmountsFile, Noted):
    """Its `note` describes what they consist of (IFRS 17.111)."""

    columns: dict[Literal["as_of", "group", FundFigure], Words] | None = None
    """Your own header for any column."""
    negative: list[FundFigure] | None = None
    """The columns that your ledger writes with the other sign, such as [charges, withdrawals]."""

    def open(self, at: Inputs, day: datetime.date) -> ClaimsFile:
        return ClaimsFile(self.source_at(at, day), at.files, self.headers(self.columns), ["fair_value"])


class RiskMitigation(Noted):
    """The hedged amounts are the column `mitigated` of the underlying items."""

    method: Literal["amounts"]


class ChangeStep(Model):
    """A name, or a mapping."""

    shorthand = "name"

    name: Words
    """As in the file's column `step`."""
    financial: Flag = False
    """true if it changes financial assumptions, which under the GMA do not adjust the CSM (B97(a))."""


_SERVICES = {"future_service": 0.0, "current_service": 1.0}


def _read_service(node: Node) -> str | float:
    if isinstance(node, Keys) and len(node) == 1 and (name := next(iter(node))) in _SERVICES:
        return abs(1 - _SERVICES[name] - read_share(node[name]))
    if not isinstance(node, str) or node not in _SERVICES:
        raise node.error("must be future_service, current_service, or a share as in {current_service: 30%}.")
    return str(node)


class AssetReturns(Noted):
    """The portfolio's `curve` then holds the asset returns (IFRS 17.B74(b))."""

    csm_curve: CurveRef
    """The curve for cash flows that do not vary, at which the CSM accretes (B72(b))."""


class LossRecovery(Noted):
    share: Annotated[Varying[Value[float]], varying(figure(read_share))]
    """The share of the underlying claims that is recovered (IFRS 17.B119D)."""
    covers: dict[Words, list[Words]] | None = None
    """The underlying groups of each group. Without it, the one of the same name."""


class Eligible(Noted):
    """The name of a test, or a mapping whose `note` gives the reason."""

    shorthand = "test"

    test: Annotated[Ref[Any], reference_to("eligibility")] | None = None

    def conflicts(self) -> Iterator[Problem]:
        if not (self.test or self.note):
            yield self.written().problem("needs the key 'test', or a 'note' with the reason.")


class LockedInRates(Noted):
    method: Literal["locked_in"]


class EffectiveYield(Noted):
    method: Literal["effective_yield"]


class CreditingRate(Noted):
    method: Literal["crediting_rate"]
    curve: CurveRef
    """The crediting rates projected at each date, usually as forward quotes."""


class BookYield(Noted):
    method: Literal["book_yield"]


class RemainingCoverage(Noted):
    cash_flows: CoverageData | None = None
    """A file with as_of, date, type and amount."""
    unearned_premium: UnearnedData | None = None
    """PAA, in place of cash_flows: a table with unearned and written."""
    onerous_test: OnerousTest | None = None
    """With unearned_premium, such as {loss_ratio: 72%, maintenance: 3%}."""
    curve: CurveRef
    """The name of the discount curve."""
    risk_adjustment: RiskAdjustment | None = None
    """Needed wherever the file projects claims."""
    real: Flag = False
    """true if projected amounts leave out inflation after their as_of."""
    inflation: RateByTerm | None = None
    """Makes real amounts nominal, for a nominal curve."""
    loss_recovery: LossRecovery | None = None
    """For reinsurance held of onerous contracts."""

    discount_coverage_units: Flag | None = None
    """GMA and VFA: true to discount them, at the locked-in or the current rates respectively; or false."""
    premium_experience: Annotated[Value[str | float] | str, figure(_read_service, list(_SERVICES))] = (
        "future_service"
    )
    """future_service adjusts the CSM, and current_service revenue; {current_service: 30%} splits (B96(a))."""
    steps: list[ChangeStep] | None = None
    """GMA and VFA: the steps of the analysis of change, in order."""
    varies_with_assets: AssetReturns | None = None
    finance_allocation: (
        Annotated[
            LockedInRates | EffectiveYield | CreditingRate | BookYield,
            choice(LockedInRates, EffectiveYield, CreditingRate, BookYield),
        ]
        | None
    ) = None
    """With OCI. GMA: locked_in (B131, default), effective_yield or crediting_rate (B132). VFA: book_yield."""

    underlying_items: UnderlyingData | None = None
    """VFA: a table with as_of, group, fair_value, deposits, return, charges and withdrawals."""
    risk_mitigation: Annotated[RiskMitigation, choice(RiskMitigation)] | None = None
    """VFA: 'amounts' keeps hedged changes out of the CSM (IFRS 17.B115)."""

    revenue: Literal["time", "pattern", "coverage_units"] | None = None
    """PAA: time, pattern or coverage_units (B126)."""
    coverage_months: Positive | None = None
    """PAA: the length of cover from its start, where the file has no coverage_end."""
    earning_pattern: Ratios | None = None
    """PAA: the share earned in each of as many equal parts of the cover."""
    acquisition: Literal["deferred", "expensed"] | None = None
    """PAA: deferred or expensed (IFRS 17.59(a))."""
    eligibility: Eligible | None = None
    """PAA: why cover of over a year may use it (IFRS 17.53(a) and 69(a))."""
    significant_financing: Flag = False
    """PAA: true accretes the liability at the locked-in rates (IFRS 17.56)."""

    def conflicts(self) -> Iterator[Problem]:
        yield from self.exactly_one_of("cash_flows", "unearned_premium")
        if self.unearned_premium:
            yield from self.unused(_OF_CASH_FLOWS, "with unearned_premium, which the ledger has earned")
            return
        yield from self.unused(["onerous_test"], "with cash_flows, whose projected claims are tested")
        if self.risk_adjustment:
            yield from self.risk_adjustment.on_coverage()
        if self.loss_recovery and not self.loss_recovery.share.is_single:
            yield self.loss_recovery.written("share").problem("must be one share with cash_flows.")
        yield from self._faults_of_steps()
        if not self.real:
            yield from self.unused(["inflation"], "unless the cash flows are 'real: true'")
        if self.revenue == "pattern" and not self.earning_pattern:
            yield self.written().problem("needs the key 'earning_pattern', such as [10%, 20%, 40%, 30%].")
        if self.revenue != "pattern":
            yield from self.unused(["earning_pattern"], "unless revenue is pattern")

    def _faults_of_steps(self) -> Iterator[Problem]:
        taken = list(map(column_key, analysis.OWN_ROWS))
        for step in self.steps or ():
            if column_key(step.name) in taken:
                yield step.written("name").problem(f"is '{step.name}', which the analysis already has.")
            taken.append(column_key(step.name))

    def against(self, policy: Policy, held: bool) -> Iterator[Problem]:
        """What the measurement model needs, and what it has no use for."""
        model = policy.model
        of_others = [key for other in MODELS.values() for key in other.keys if key not in model.keys]
        yield from self.unused(list(dict.fromkeys(of_others)), f"under the {model.name}")
        for key in ["acquisition"] * (not held) if self.unearned_premium else model.required_keys:
            if not self.given(key):
                yield self.written().problem(f"needs the key '{key}'. {self.meaning(key)}")
        is_book_yield = isinstance(self.finance_allocation, BookYield)
        if is_book_yield and not model.participates:
            yield self.written("finance_allocation").problem(
                "is book_yield, which needs the VFA (IFRS 17.89)."
            )
        if model.participates and policy.oci_option and not is_book_yield:
            yield self.written("finance_allocation").problem(
                "needs 'finance_allocation: book_yield' for the OCI option under the VFA. It applies "
                "where the entity holds the underlying items (IFRS 17.89(b))."
            )
        yield from (
            self.unused(["onerous_test"], "on reinsurance held")
            if held
            else self.unused(["loss_recovery"], "on contracts issued")
        )

    def rows(self, at: Inputs) -> CoverageRows:
        """A table of one period's rows can only follow a stored close."""
        data, opening = self.cash_flows, at.opening_date
        assert data is not None
        source, steps = data.numbered(data.source_at(at), at), [step.name for step in self.steps or ()]
        rows = read_coverage(source, at.files, data.headers(data.columns), steps)
        is_alone = not rows.file.find("as_of") or (
            data.is_by_period and rows.as_of.min() == np.datetime64(at.date)
        )
        if (
            opening
            and is_alone
            and not (at.valuation.opening and not dates_between(data, (opening, at.date), at))
        ):
            raise self.written("cash_flows").error(
                f"has rows for {at.date} only, so it must open from the stored close of the period before. "
                "Use 'opening' under valuation, or one table with the as_of of every date."
            )
        return rows

    @property
    def earns_by_time(self) -> bool:
        return self.revenue in ("time", "pattern")

    def choices(
        self, policy: Policy, held: bool, discounts_claims: bool, day: datetime.date, at: Inputs
    ) -> CoverageChoices:
        written = self.premium_experience
        service = written if isinstance(written, str) else at(written, day)
        return CoverageChoices(
            **vars(policy.choices),
            held=held,
            participates=policy.model.participates,
            discounts_risk_adjustment=not self.risk_adjustment or self.risk_adjustment.is_discounted,
            discounts_claims=discounts_claims,
            discounts_coverage_units=bool(self.discount_coverage_units),
            current_share=_SERVICES[service] if isinstance(service, str) else service,
            varies_with_assets=bool(self.varies_with_assets),
            spreads_finance=policy.oci_option
            and isinstance(self.finance_allocation, EffectiveYield | CreditingRate),
            expenses_acquisition=self.acquisition == "expensed",
            significant_financing=self.significant_financing,
        )
