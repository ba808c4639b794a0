"""The cases that are tested, and the threshold that each must meet."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Annotated, ClassVar, Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL
from curvebook.actuarial.curve import Curve
from curvebook.actuarial.dates import cover_start, month_end
from curvebook.actuarial.unwinding import Unwinding
from curvebook.errors import Problem
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.choices import CoverageChoices
from curvebook.ifrs17.coverage.gma import GMA
from curvebook.ifrs17.coverage.kinds import Kind
from curvebook.ifrs17.coverage.paa import PAA
from curvebook.ifrs17.coverage.period import MeasurementError
from curvebook.ifrs17.coverage.projection import Projection
from curvebook.ifrs17.eligibility import GROUP, NewGroup
from curvebook.rules.core.base import Inputs, Need
from curvebook.rules.core.built_curve import CurveRef
from curvebook.rules.core.data_file import MONTHS
from curvebook.rules.core.fields import Date, Flag, Positive, Share
from curvebook.rules.core.working import Units
from curvebook.rules.eligibility.business import Business
from curvebook.rules.liabilities.coverage.estimates import claims_at_risk, with_margins
from curvebook.rules.liabilities.risk_adjustment import RiskAdjustment
from curvebook.ruleset.model import Model
from curvebook.ruleset.scalars import read_rate
from curvebook.ruleset.values import Value, figure, read_list

Changes = Annotated[Value[list[float]], figure(partial(read_list, read=read_rate))]


class Threshold(Model):
    """A difference is material if it is above each of those given."""

    share: Share | None = None
    """Such as 2%."""
    of: Literal["premium", "revenue", "balance"] = "premium"
    """What that is a share of: the whole premium, a year's revenue, or the GMA's balance at each date."""
    amount: Positive | None = None

    def conflicts(self) -> Iterator[Problem]:
        if not (self.share or self.amount):
            yield self.written().problem("needs the key 'share', 'amount' or both.")


@dataclass(frozen=True)
class Tested:
    by_date: pd.DataFrame
    cases: pd.DataFrame
    outcome: str  # passed, failed or onerous
    inception: datetime.date
    margin: float  # the CSM at inception, or less the loss


class Eligibility(Business):
    """A typical group is projected under both models to each reporting date, from its inception."""

    guidance = "IFRS 17.53, 54 and 69"
    units = Units(rates=["claims_by", "rates_by"])
    formulas: ClassVar = {"difference": "{paa} − {gma}"}

    date: Date | None = None
    """The inception, whose curve is used: the valuation date unless stated."""
    curve: CurveRef
    """The name of the discount curve."""
    reporting: Literal["yearly", "half_yearly", "quarterly", "monthly"] = "quarterly"
    risk_adjustment: RiskAdjustment
    """Such as {method: percent_of_pv, rate: 6%}."""
    significant_financing: Flag = False
    """true if the PAA's balance would accrete (IFRS 17.56)."""
    discount_coverage_units: Flag = False
    unwinding: Unwinding = "constant_curve"
    """How the curve is expected to move."""
    claim_changes: Changes | None = None
    """Those reasonably expected, such as [15%, -15%]. Each comes at the first reporting date."""
    rate_changes: Changes | None = None
    """The same for the discount rates, such as [1%, -1%]."""
    threshold: Threshold
    """Your own measure of a material difference, such as {share: 2%, of: premium}."""

    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        yield from self.risk_adjustment.on_coverage()
        if self.risk_adjustment.reads_rows:
            yield self.written("risk_adjustment").problem(
                "must be a rate, so that it follows a change in claims."
            )

    def needs(self, at: Inputs) -> Iterator[Need]:
        why = f"It is needed at the inception of {at.node.rule}."
        return (Need(ref, self.date or at.valuation.date, why) for ref in self.references())

    def evaluate(self, at: Inputs) -> Tested:
        day = self.date or at.valuation.date
        start, months, step = cover_start(day), at(self.coverage_months, day), MONTHS[self.reporting]
        dates = [month_end(start + each) for each in np.arange(step, months - NIL, step)]
        if not dates:
            raise self.written("coverage_months").error(
                "ends before its first reporting date, so it needs no test."
            )
        group = NewGroup(
            month_end(start),
            self.expected(start, months, day, at),
            at(self.curve, day).curve,
            self._choices(),
            partial(self._with_risk, day=day, at=at),
        )
        try:
            by_date = pd.concat(
                [self._compared(group, dates, day, at, *case) for case in self._cases(day, at)]
            )
            first = next(group.projected(GMA, dates))
        except MeasurementError as error:
            raise self.written().error(
                f"cannot be projected: it {str(error).replace(' for group group', '')}"
            ) from None
        margin = -float((first[lrc.NEW_PV] + first[lrc.NEW_RA])[0])
        by_date = by_date.reset_index(drop=True)
        excess = by_date["difference"].abs() - by_date["threshold"]
        cases = by_date.loc[excess.groupby(by_date["case"], sort=False).idxmax()].drop(columns=["gma", "paa"])
        cases["outcome"] = np.where(excess[cases.index] > NIL, "failed", "passed")
        failed = cases["case"][cases["outcome"] == "failed"]
        # Both models measure a group that is onerous from the start at its fulfilment cash flows.
        outcome = (
            "onerous" if margin < 0 and not self.reinsurance_held else "failed" if len(failed) else "passed"
        )
        if outcome == "onerous":
            cases["outcome"] = "passed"
        if outcome == "failed":
            at.find("paa_not_eligible", count=len(failed), amount=cases["difference"].abs().max())
        return Tested(by_date, cases.reset_index(drop=True), outcome, day, margin)

    def _cases(self, day: datetime.date, at: Inputs) -> Iterator[tuple[str, float, float]]:
        yield "expected", 0, 0
        for change in dict.fromkeys(at(self.claim_changes, day) if self.claim_changes else ()):
            yield f"claims {100 * change:+g}%", change, 0
        for change in dict.fromkeys(at(self.rate_changes, day) if self.rate_changes else ()):
            yield f"rates {100 * change:+g}%", 0, change

    def _compared(
        self,
        group: NewGroup,
        dates: list[datetime.date],
        day: datetime.date,
        at: Inputs,
        case: str,
        claims: float,
        rates: float,
    ) -> pd.DataFrame:
        gma, paa = (
            np.array([each[lrc.LRC.closing][0] for each in group.projected(model, dates, claims, rates)])
            for model in (GMA, PAA)
        )
        premium, limit = abs(group.expected.of(Kind.PREMIUM).amount.sum()), self.threshold
        bases = {
            "premium": premium,
            "revenue": premium * min(12 / at(self.coverage_months, day), 1),
            "balance": np.abs(gma),
        }
        share, amount = (at(each, day) if each else 0.0 for each in (limit.share, limit.amount))
        columns = {"case": case, "date": list(map(str, dates)), "claims_by": claims, "rates_by": rates}
        figures = {
            "gma": gma,
            "paa": paa,
            "difference": paa - gma,
            "threshold": np.maximum(share * bases[limit.of], amount),
        }
        return pd.DataFrame(columns | figures).astype({"claims_by": float, "rates_by": float})

    def _choices(self) -> CoverageChoices:
        return CoverageChoices(
            oci_option=False,
            ra_disaggregation=False,
            unwinding=self.unwinding,
            approach=1,
            held=self.reinsurance_held,
            participates=False,
            discounts_risk_adjustment=True,
            discounts_claims=True,
            discounts_coverage_units=self.discount_coverage_units,
            current_share=0,
            varies_with_assets=False,
            spreads_finance=False,
            expenses_acquisition=False,
            significant_financing=self.significant_financing,
        )

    def _with_risk(
        self, listed: Projection, since: datetime.date, curve: Curve, day: datetime.date, at: Inputs
    ) -> Projection:
        claims = claims_at_risk(listed, GROUP, self.reinsurance_held, day, since, curve)
        return with_margins(listed, self.risk_adjustment.rates(claims, at)) if len(claims.cells) else listed

    def tables(self, result: Tested, at: Inputs) -> dict[str, pd.DataFrame]:
        return {"": result.by_date, ".cases": result.cases}
