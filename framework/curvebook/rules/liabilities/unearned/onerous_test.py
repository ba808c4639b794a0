"""The fulfilment cash flows of unexpired cover, from a loss ratio (IFRS 17.57; CIA 222092)."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import SAME_TERM, Floats, Mask, among, ratio, sum_by
from curvebook.actuarial.cashflows import CashFlows
from curvebook.actuarial.curve import NO_DISCOUNT, Curve
from curvebook.errors import Problem
from curvebook.ifrs17.cells import groups_of
from curvebook.ifrs17.coverage import onerous
from curvebook.ifrs17.coverage.unearned import Expected
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.varying import Varying, by_cell
from curvebook.rules.liabilities.claims.estimates import patterns_of
from curvebook.rules.liabilities.claims.rule import IncurredClaims
from curvebook.rules.liabilities.coverage.rule import RemainingCoverage
from curvebook.rules.liabilities.risk_adjustment.base import ClaimsAtRisk, RiskAdjustmentMethod
from curvebook.rules.liabilities.unearned.rule import Cost, OnerousTest
from curvebook.ruleset.values import Value


@dataclass(frozen=True)
class Tester:
    test: OnerousTest
    coverage: RemainingCoverage
    claims: IncurredClaims | None  # of the portfolio, whose settings stand in
    claims_risk: RiskAdjustmentMethod | None
    discounts: bool

    @property
    def risk_adjustment(self) -> RiskAdjustmentMethod | None:
        return self.test.risk_adjustment or self.coverage.risk_adjustment or self.claims_risk

    def problems(self) -> Iterator[Problem]:
        written = self.test.written()
        if not (self.test.pattern or (self.claims and self.claims.pattern)):
            yield written.problem("needs the key 'pattern', since the portfolio's incurred claims have none.")
        if (
            not self.risk_adjustment
            or self.risk_adjustment.is_amount
            or self.risk_adjustment.needs_underlying
        ):
            yield written.problem(
                "needs a 'risk_adjustment' that is a rate, such as {method: percent_of_pv, rate: 6%}."
            )
        if not (self.test.accident_date or self.coverage.coverage_months):
            yield written.problem("needs 'accident_date', or 'coverage_months' beside 'unearned_premium'.")

    def workings(self, rows: pd.DataFrame, day: datetime.date, at: Inputs) -> tuple[pd.DataFrame, CashFlows]:
        """By group; and what is discounted in the losses.

        `rows` have the keys of a cell, with unearned, receivable and balance.
        """
        loss_ratio = np.full(len(rows), np.nan)
        live = (rows["unearned"] != 0).to_numpy()
        for value, applies in self.test.loss_ratio.chosen(rows[live], at, day, partly=True):
            loss_ratio[np.flatnonzero(live)[applies]] = at(value, day) * at.claims_factor(day)
        is_untested = rows["group"].isin(rows["group"][live & np.isnan(loss_ratio)]).to_numpy()
        if is_untested.any() and day == at.date:
            at.find(
                "not_tested",
                groups=rows["group"][is_untested].unique(),
                amount=rows["unearned"][is_untested].sum(),
            )
        tested = live & ~is_untested
        costs, flows = self._costs(rows[tested].reset_index(drop=True), loss_ratio[tested], day, at)
        table = _outcomes(rows, tested, costs)
        is_onerous = rows["group"][tested].isin(table.index[table["loss_component"] > 0]).to_numpy()
        return table, flows.pooled((is_onerous & self.discounts).astype(np.float64))

    def _costs(
        self, cells: pd.DataFrame, loss_ratio: Floats, day: datetime.date, at: Inputs
    ) -> tuple[dict[str, Floats], CashFlows]:
        test, unearned = self.test, cells["unearned"].to_numpy()

        def figures(setting: Varying[Value[float]] | None) -> Floats:
            return by_cell(setting, cells, at, day) if setting else np.zeros(len(cells))

        def cost(setting: Varying[Value[Cost]] | None, base: Floats) -> Floats:
            amounts = np.zeros(len(cells))
            for value, applies in setting.chosen(cells, at, day) if setting else ():
                share, amount = at(value, day)
                amounts[applies] = base[applies] * (share + amount / base[applies].sum())
            return amounts

        cancelled = figures(test.cancellations)
        handling = figures(test.claim_handling or (self.claims.claim_handling if self.claims else None))
        on_premium = test.claim_handling_on == "premium"
        expected = Expected(
            unearned, cancelled, loss_ratio, handling * (not on_premium), handling * on_premium
        )
        flows, curve = self._paid(cells, expected.claims, figures(test.accident_date), day, at)
        value = flows.present_value(curve)
        assert self.risk_adjustment is not None
        risk = value * self.risk_adjustment.rates(
            ClaimsAtRisk(day, cells, curve, lambda: flows, "unexpired"), at
        )
        columns = {
            "claims": expected.claims,
            "present_value": value,
            "risk_adjustment": risk,
            "maintenance": cost(test.maintenance, unearned * (1 - cancelled)),
            "future_acquisition": cost(test.future_acquisition, unearned),
            "cancellations": unearned * cancelled,
            "expected_losses": unearned * loss_ratio,
            "on_losses": (value + risk) * ratio(expected.losses, expected.claims, otherwise=0),
        }
        return columns, flows.scaled(1 + ratio(risk, value, otherwise=0))

    def _paid(
        self, cells: pd.DataFrame, claims: Floats, stated: Floats, day: datetime.date, at: Inputs
    ) -> tuple[CashFlows, Curve]:
        """An origin year's pattern has its claims incurred after half a year, on average."""
        test, months = self.test, self.coverage.coverage_months
        accident_date = (
            stated if test.accident_date or not months else np.full(len(cells), at(months, day) / 36)
        )
        if months and accident_date.max(initial=0) > at(months, day) / 12:
            raise test.written("accident_date").error(
                f"is {accident_date.max():g} years, after the end of {at(months, day):g} months of cover. "
                "Write it in years, such as 0.33."
            )
        patterns, timing = (
            test.pattern or (self.claims and self.claims.pattern),
            test.timing or (self.claims and self.claims.timing),
        )
        assert patterns
        parts = []
        for _, pattern, cell in patterns_of(cells, claims != 0, patterns, day, at):
            starts, ends, shares = pattern.remaining(np.zeros(len(cell)))
            terms = (
                starts
                + (at(timing, day) if timing else 0.5) * (ends - starts)
                + (accident_date[cell, None] - 0.5)
            )
            amounts, owner = claims[cell, None] * shares, np.repeat(cell, shares.shape[1])
            parts.append(CashFlows.of(np.maximum(terms, 0).ravel(), owner, amounts.ravel(), len(cells)))
        flows = CashFlows.joined(parts, len(cells))
        curve = at.discounting(self.coverage.curve, day).curve if self.discounts else NO_DISCOUNT
        if flows.last_term > curve.last_term + SAME_TERM:
            raise self.coverage.written("curve").error(
                f"ends at {curve.last_term:g} years, but at {day} the onerous test has a payment at "
                f"{flows.last_term:g} years. Extend {self.coverage.curve} with 'ultimate_rate'."
            )
        return flows, curve


def _outcomes(rows: pd.DataFrame, tested: Mask, costs: dict[str, Floats]) -> pd.DataFrame:
    """`costs` are of the tested rows. A group with nothing unearned has no cover left to be onerous."""
    groups, group = groups_of(rows)
    unearned, receivable, balance = (
        sum_by(group, rows[name].to_numpy(), len(groups)) for name in ("unearned", "receivable", "balance")
    )
    is_tested = among(group[tested], len(groups))
    sums = {
        name: np.where(is_tested, sum_by(group[tested], each, len(groups)), np.nan)
        for name, each in costs.items()
    }
    outgo = ["present_value", "risk_adjustment", "maintenance", "future_acquisition", "cancellations"]
    net = {"fulfilment_cash_flows": sum(sums[name] for name in outgo) - receivable, "balance": balance}
    workings = pd.DataFrame({"unearned": unearned, **sums, "receivable": receivable, **net}, groups)
    table = onerous.outcomes(workings[unearned != 0])

    losses, on_losses = (table.pop(name).to_numpy() for name in ("expected_losses", "on_losses"))
    loss_ratio = ratio(losses, table["unearned"].to_numpy())
    room = table["balance"].to_numpy() - table["fulfilment_cash_flows"].to_numpy()
    table.insert(2, "loss_ratio", loss_ratio)
    table["break_even_loss_ratio"] = np.append((loss_ratio * (1 + ratio(room, on_losses)))[:-1], np.nan)
    return table
