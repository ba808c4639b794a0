"""The durations that a capital test needs."""

from collections.abc import Iterator
from typing import Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import ratio
from curvebook.actuarial.cashflows import CashFlows, duration, effective_duration, single_equivalent_rate
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.cells import TOTAL
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.core.working import Ask, Units, Working
from curvebook.rules.liabilities.liability import Liability
from curvebook.rules.statements.totals import OfPortfolios

_DURATIONS = ["macaulay", "modified", "effective"]
_AMOUNTS = ["amount", "without_risk_adjustment", "sensitive"]


class _Part(NamedTuple):
    name: str
    amount: float
    risk_adjustment: float
    flows: CashFlows  # whose present value is in the amount, with any risk adjustment that follows it
    curve: BuiltCurve


class Duration(OfPortfolios):
    """Of the part of each liability that responds to interest rates."""

    units = Units(factors=_DURATIONS)
    formulas: ClassVar = {
        "sensitive": "discounted claims, fulfilment cash flows or onerous groups, with their risk adjustment",
        "macaulay": "the mean term of the sensitive cash flows, weighted by present value",
        "modified": "the Macaulay duration ÷ (1 + the single equivalent rate)",
        "effective": "the value at lower rates less that at higher rates, ÷ (2 × the value × the shift)",
    }

    def evaluate(self, at: Inputs) -> None:
        """Only its tables are used."""

    def tables(self, result: None, at: Inputs) -> dict[str, pd.DataFrame]:
        rows = []
        for ref in self.portfolios:
            liability, rate = (
                at(ref),
                self.rate(at(ref).currency, at),
            )
            for part in self._parts(ref.name, liability, at):
                sensitive, *durations = _measured(part, at.valuation.duration_shift)
                amounts = rate * np.array([part.amount, part.amount - part.risk_adjustment, sensitive])
                rows.append((ref.name, part.name + "_held" * liability.held, *amounts, *durations))
        for kind in sorted({row[1] for row in rows}):
            own = np.array([row[2:] for row in rows if row[1] == kind])
            sums, weighted = own[:, :3].sum(axis=0), np.nansum(own[:, 3:] * own[:, 2:3], axis=0)
            rows.append((TOTAL, kind, *sums, *ratio(weighted, np.full(len(weighted), sums[2]))))
        return {"": pd.DataFrame(rows, columns=["portfolio", "part", *_AMOUNTS, *_DURATIONS])}

    def _parts(self, name: str, liability: Liability, at: Inputs) -> Iterator[_Part]:
        if claims := liability.claims:
            closing, risk = claims.closing, claims.closing.risk_adjustment.sum()
            flows = closing.flows.pooled(1 + closing.ra_rate)
            yield _Part("claims", closing.present_value.sum() + risk, risk, flows, claims.curve)
        if coverage := liability.coverage:
            balances = {each: amounts.sum() for each, amounts in coverage.closing.balances.items()}
            flows, curve, recovered = coverage.sensitive, coverage.curve, balances[lrc.LOSS_COMPONENT]
            if liability.held and recovered and not liability.model.has_components:
                rule: Any = at.rules[f"portfolios.{name}"]
                underlying = at(rule.reinsurance_held.underlying).coverage
                loss = underlying.closing.balances[lrc.LOSS_COMPONENT].sum()
                flows, curve = (
                    underlying.sensitive.scaled(np.array([recovered / loss if loss else 0])),
                    underlying.curve,
                )
            yield _Part("coverage", balances[lrc.LRC], balances[lrc.RA], flows, curve)

    def explain(self, result: None, at: Inputs, ask: Ask) -> Working:
        working, key = super().explain(result, at, ask), dict(ask.key)
        names = [str(ref) for ref in self.portfolios if key.get("portfolio") in (ref.name, TOTAL)]
        working.inputs = [Ask(name, at.date) for name in names] or working.inputs
        return working


def _measured(part: _Part, shift: float) -> list[float]:
    flows, curve = part.flows, part.curve.curve
    if "undiscounted" in part.curve.facts or not flows.amount.any():
        return [0.0, *[np.nan] * len(_DURATIONS)]
    macaulay = duration(flows, curve)
    figures = [flows.present_value(curve), macaulay, macaulay / (1 + single_equivalent_rate(flows, curve))]
    return [float(each[0]) for each in (*figures, effective_duration(flows, curve, shift))]
