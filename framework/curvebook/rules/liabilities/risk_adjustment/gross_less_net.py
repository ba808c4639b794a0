"""The risk that reinsurance transfers (IFRS 17.64), as the gross risk adjustment less the net."""

import datetime
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal, cast

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.cashflows import CashFlows
from curvebook.errors import Problem
from curvebook.ifrs17.cells import united
from curvebook.rules.core.base import Inputs, Need
from curvebook.rules.liabilities.risk_adjustment.base import (
    METHODS,
    ClaimsAtRisk,
    Insured,
    RiskAdjustmentMethod,
)
from curvebook.ruleset.model import choice_among


class GrossLessNet(RiskAdjustmentMethod):
    """For reinsurance held: the underlying portfolio's risk adjustment, less that of its net claims."""

    needs_underlying = True

    method: Literal["gross_less_net"]
    net: Annotated[RiskAdjustmentMethod, choice_among(METHODS)]
    """The method for the net claims, usually the gross one with another variation."""

    def conflicts(self) -> Iterator[Problem]:
        yield from self.unused(["distribution", "variation", "simulations"], "here; give it under 'net'")
        yield from self.net.on_claims()

    def on_coverage(self) -> Iterator[Problem]:
        yield self.written("method").problem(
            "is for incurred claims. For cover, measure the recoveries directly."
        )

    def needs(self, day: datetime.date, at: Inputs) -> Iterator[Need]:
        underlying, theirs = self._underlying(at)
        yield from underlying.needs_of_claims(day, theirs)
        assert underlying.risk_adjustment is not None
        yield from underlying.risk_adjustment.needs(day, theirs)

    def rates(self, claims: ClaimsAtRisk, at: Inputs) -> Floats:
        gross, net, ceded = self.workings(claims, at)["risk_adjustment"]
        if gross < net:
            at.find("ceded_risk_floored", day=claims.date, amount=net - gross)
        size = np.abs(claims.present_value).sum()
        return np.sign(claims.present_value) * (ceded / size if size else 0)

    def workings(self, claims: ClaimsAtRisk, at: Inputs) -> pd.DataFrame:
        underlying, theirs = self._underlying(at)
        assert underlying.risk_adjustment is not None
        gross, net = self.gross_and_net(claims, at)
        margins = [
            gross.present_value @ underlying.risk_adjustment.rates(gross, theirs),
            net.present_value
            @ self.net.rates(net, replace(theirs, readings=at.readings, findings=at.findings)),
        ]
        values = [each.present_value.sum() for each in (gross, net, claims)]
        margins.append(np.maximum(margins[0] - margins[1], 0))
        return pd.DataFrame(
            {"line": ["gross", "net", "ceded"], "present_value": values, "risk_adjustment": margins}
        )

    def gross_and_net(self, ceded: ClaimsAtRisk, at: Inputs) -> tuple[ClaimsAtRisk, ClaimsAtRisk]:
        underlying, theirs = self._underlying(at)
        gross = underlying.claims_at(ceded.date, theirs)
        cells, (in_gross, in_ceded) = united([gross.cells, ceded.cells])
        recovered = ceded.flows.scaled(np.full(len(ceded.cells), -1.0)).regrouped(in_ceded, len(cells))
        flows = CashFlows.joined([gross.flows.regrouped(in_gross, len(cells)), recovered], len(cells))
        return gross, ClaimsAtRisk(ceded.date, cells, gross.curve, lambda: flows)

    def _underlying(self, at: Inputs) -> tuple[Insured, Inputs]:
        held = getattr(at.rules[at.node.rule], "reinsurance_held", None)
        underlying = at.rules.get(str(held.underlying)) if held else None
        if not (held and getattr(underlying, "incurred_claims", None)):
            raise self.written("method").error(
                "needs reinsurance_held, with an 'underlying' that has incurred claims."
            )
        for name, rule in at.rules.items():
            other = getattr(rule, "reinsurance_held", None)
            is_alike = (
                isinstance(getattr(rule, "risk_adjustment", None), GrossLessNet) and name != at.node.rule
            )
            if other and is_alike and str(other.underlying) == str(held.underlying):
                raise self.written("method").error(
                    f"is also that of {name}, on the same claims, so the benefit would count twice. "
                    "Put both treaties in one portfolio, or measure one directly."
                )
        return cast(Insured, underlying), at.of_rule(str(held.underlying))
