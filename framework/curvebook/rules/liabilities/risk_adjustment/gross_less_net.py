"""The risk that reinsurance transfers (IFRS 17.64), as the gross risk adjustment less the net."""

import datetime
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats
from curvebook.actuarial.cashflows import CashFlows
from curvebook.errors import Problem
from curvebook.ifrs17.cells import united
from curvebook.rules.core.base import Inputs, Need
from curvebook.rules.liabilities.risk_adjustment.base import (
    METHODS,
    AtRisk,
    ClaimsAtRisk,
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

    def on_claims(self) -> Iterator[Problem]:
        return self.net.on_claims()

    def on_coverage(self) -> Iterator[Problem]:
        yield from self.net.on_coverage()
        if self.net.reads_rows:
            yield self.written("net").problem("cannot be amounts on cover. Give the ceded amounts directly.")

    def needs(self, day: datetime.date, at: Inputs, of_cover: bool = False) -> Iterator[Need]:
        underlying = self._underlying(of_cover, at)
        yield from underlying.needs(day)
        yield from underlying.method.needs(day, underlying.at, of_cover)
        if of_cover:
            yield from self._own_cover(at).needs(day)

    def rates(self, claims: ClaimsAtRisk, at: Inputs) -> Floats:
        """A new treaty takes the rate of all the portfolio's cover at the end of its period."""
        whole = self._own_cover(at).claims(claims.date) if claims.of_cover else claims
        if not (size := np.abs(whole.present_value).sum()):
            return np.zeros(len(claims.cells))
        gross, net, ceded = self.workings(whole, at)["risk_adjustment"]
        if gross < net:
            at.find("ceded_risk_floored", day=claims.date, amount=net - gross)
        return np.asarray(np.sign(claims.present_value) * ceded / size)

    def workings(self, claims: ClaimsAtRisk, at: Inputs) -> pd.DataFrame:
        underlying = self._underlying(claims.of_cover, at)
        gross, net = self.gross_and_net(claims, at)
        values = [each.present_value.sum() for each in (gross, net, claims)]
        if claims.of_cover and values[1] < -NIL * values[2]:
            raise self.written("method").error(
                f"cannot be used: at {claims.date} the recoveries exceed the underlying claims and expenses, "
                "as where a treaty covers contracts not yet issued. Measure the recoveries directly."
            )
        theirs = replace(underlying.at, readings=at.readings, findings=at.findings)
        margins = [
            gross.present_value @ underlying.method.rates(gross, underlying.at),
            net.present_value @ self.net.rates(net, theirs),
        ]
        margins.append(np.maximum(margins[0] - margins[1], 0))
        return pd.DataFrame(
            {"line": ["gross", "net", "ceded"], "present_value": values, "risk_adjustment": margins}
        )

    def gross_and_net(self, ceded: ClaimsAtRisk, at: Inputs) -> tuple[ClaimsAtRisk, ClaimsAtRisk]:
        gross = self._underlying(ceded.of_cover, at).claims(ceded.date)
        cells, (in_gross, in_ceded) = united([gross.cells, ceded.cells])
        recovered = ceded.flows.scaled(np.full(len(ceded.cells), -1.0)).regrouped(in_ceded, len(cells))
        flows = CashFlows.joined([gross.flows.regrouped(in_gross, len(cells)), recovered], len(cells))
        return gross, ClaimsAtRisk(ceded.date, cells, gross.curve, lambda: flows, gross.kind)

    def _own_cover(self, at: Inputs) -> AtRisk:
        if not (own := _at_risk(at.node.rule, True, at)):
            raise self.written("method").error("serves cover only under the GMA. Measure it directly.")
        return own

    def _underlying(self, of_cover: bool, at: Inputs) -> AtRisk:
        name = _underlying_of(at.node.rule, at)
        underlying = _at_risk(name, of_cover, at)
        if not underlying or (of_cover and underlying.method.reads_rows):
            what = "cover under the GMA with a calculated risk adjustment" if of_cover else "incurred claims"
            raise self.written("method").error(
                f"needs reinsurance_held, with an 'underlying' that has {what}."
            )
        for other in at.rules:
            is_beside = other != at.node.rule and _underlying_of(other, at) == name
            if is_beside and (own := _at_risk(other, of_cover, at)) and isinstance(own.method, GrossLessNet):
                raise self.written("method").error(
                    f"is also that of {other}, on the same claims, so the benefit would count twice. "
                    "Put both treaties in one portfolio, or measure one directly."
                )
        return underlying


def _underlying_of(name: str, at: Inputs) -> str:
    return str(getattr(getattr(at.rules[name], "reinsurance_held", None), "underlying", ""))


def _at_risk(name: str, of_cover: bool, at: Inputs) -> AtRisk | None:
    """None for a rule that is not a portfolio."""
    find = getattr(at.rules.get(name), "at_risk", None)
    return find(of_cover, at.of_rule(name)) if find else None
