"""The steps of one group's CSM roll-forward, down to each amount and its rate."""

import datetime
from dataclasses import dataclass

import numpy as np

from curvebook.actuarial.dates import month_position, years_between
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.coverage.fulfilment import valued
from curvebook.ifrs17.coverage.kinds import CASH, EARNED, Kind
from curvebook.ifrs17.coverage.period import FOR_CASH_FLOWS, Period
from curvebook.ifrs17.coverage.projection import Projection
from curvebook.ifrs17.lines import Line
from curvebook.rules.core.base import Inputs, RuleAtDate
from curvebook.rules.core.working import Ask, Working, shown, shown_rate
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage

Parts = list[Working | Ask]
LINES = (lrc.PV.closing, lrc.NEW_PV, lrc.CHANGE_PV, lrc.INTEREST_CSM, lrc.CSM_RELEASE)
_LISTED = 6  # amounts, or issue dates


@dataclass(frozen=True)
class GroupInPeriod:
    period: Period
    group: int
    rule: RemainingCoverage
    at: Inputs

    def parts(self, line: Line) -> Parts:
        """They add to the line, or for the release give its share."""
        period = self.period
        if line is lrc.PV.closing:
            return [self._valued("the estimate", period.closing, period.date)]
        if line is lrc.NEW_PV:
            issued = [(day, new) for day, new in period.new.items() if (new.group == self.group).any()]
            return [self._valued(f"contracts issued on {day}", new, day, is_new=True) for day, new in issued]
        return {lrc.CHANGE_PV: self._change, lrc.INTEREST_CSM: self._interest, lrc.CSM_RELEASE: self._units}[
            line
        ]()

    def _change(self) -> Parts:
        period, left = self.period, self.period.expected[1]
        values = self.at.files.about(period, "values", lambda: valued(period))
        experience = (values.actual - values.released)[self.group]
        experience[Kind.PREMIUM] *= 1 - period.choices.current_share
        others = {
            "less the changes for financial risk": -values.financial[self.group, CASH].sum(),
            "premiums, acquisition and investment components, against those expected": experience[
                list(EARNED)
            ].sum(),
        }
        return [
            self._valued("the new estimate", period.closing),
            self._valued("less the old estimate", left, sign=-1),
            *(Working(label, shown(float(amount))) for label, amount in others.items() if amount),
        ]

    def _interest(self) -> Parts:
        period, opening = self.period, self.period.opening
        starts = {opening.date: "the opening CSM"} if opening.balances[lrc.CSM][self.group] else {}
        starts |= {
            day: "the CSM of new contracts"
            for day, new in period.new.items()
            if (new.group == self.group).any()
        }
        found: Parts = []
        for day, what in list(starts.items())[:_LISTED]:
            years = years_between(day, period.date)
            growth = period.growth(month_position(day), np.arange(period.count) == self.group)[self.group]
            if years > 0:
                formula = f"(1 + {shown_rate(growth ** (1 / years) - 1)})^{years:g} − 1"
                rates = self._locked_in(years, day, for_csm=True)
                found.append(
                    Working(
                        f"interest on 1 of {what}, from {day}", f"{growth - 1:.10g}", formula, inputs=rates
                    )
                )
        return found

    def _units(self) -> Parts:
        period = self.period
        provided, remaining = period.units_provided()[self.group], period.units_remaining()[self.group]
        discounted = ", discounted" * period.choices.discounts_coverage_units
        share = provided / (provided + remaining) if provided + remaining else 1.0
        units: Parts = [
            Working("coverage units provided", shown(float(provided))),
            Working(f"coverage units remaining{discounted}", shown(float(remaining))),
        ]
        label = f"the share released in the period to {period.date}"
        return [Working(label, shown_rate(share), "provided ÷ (provided + remaining)", inputs=units)]

    def _valued(
        self,
        label: str,
        amounts: Projection,
        day: datetime.date | None = None,
        is_new: bool = False,
        sign: int = 1,
    ) -> Working:
        """On the curve of `day`, or without one at the locked-in rates."""
        period = self.period
        own = amounts.only(amounts.group == self.group).of(*CASH, Kind.GUARANTEE)
        terms = np.maximum(own.paid - month_position(day or period.date), 0) / 12
        curve = period.locked[FOR_CASH_FLOWS, day] if day and is_new else period.curve
        factors = curve.discount(terms) if day else period.locked_factors(own)
        factors = np.where(own.kind == Kind.GUARANTEE, 1, factors)
        values = sign * own.amount * factors
        largest = np.argsort(-np.abs(values), kind="stable")[:_LISTED]
        inputs: Parts = [
            Working(
                f"{Kind(own.kind[i]).name.lower()} at term {terms[i]:g}",
                shown(float(values[i])),
                f"{shown(float(sign * own.amount[i]))} × {factors[i]:.10g}",
                inputs=[self._current(day, terms[i])] if day else self._locked_in(terms[i], period.date),
            )
            for i in largest
        ]
        if rest := len(values) - len(largest):
            inputs.append(
                Working(f"{rest:,} smaller amounts", shown(float(values.sum() - values[largest].sum())))
            )
        rates = f"on the curve of {day}" if day else f"at {period.date}, at the locked-in rates"
        return Working(f"{label}, {rates}", shown(float(values.sum())), inputs=inputs)

    def _locked_in(self, term: float, seen: datetime.date, for_csm: bool = False) -> Parts:
        assets, period = self.rule.varies_with_assets, self.period
        curve = str(assets.csm_curve if assets and for_csm else self.rule.curve)
        locks = sorted(period.lock_dates(self.group), key=lambda each: -each[1])
        found: Parts = []
        for day, weight in locks[:_LISTED]:
            rolled = max(years_between(day, seen), 0) * (period.choices.unwinding != "constant_curve")
            spot = self._spot(curve, day, term + rolled)
            found.append(
                spot if len(locks) == 1 else Working(f"weight of {day}", shown_rate(weight), inputs=[spot])
            )
        return found + [Working(f"{len(locks) - _LISTED:,} more issue dates")] * (len(locks) > _LISTED)

    def _current(self, day: datetime.date, term: float) -> Working | Ask:
        spot = self._spot(str(self.rule.curve), day, term)
        return self.at.discount_rate(spot) if isinstance(spot, Ask) else spot

    def _spot(self, curve: str, day: datetime.date, term: float) -> Working | Ask:
        at, node = self.at, RuleAtDate(curve, day)
        if node not in at.results or (at.valuation.opening and at.opening_date and day <= at.opening_date):
            return Working(
                f"curve of {day} from the stored close", place=at.valuation.written("opening").place
            )
        return Ask(*node, "spot", (("term", round(float(term), 10)),))
