"""Reinsurance held: recoveries entered directly, or found as gross less net (CIA 220128 §3)."""

import datetime
from collections.abc import Iterator
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats, Ints, among, sum_by
from curvebook.actuarial.cashflows import CashFlows
from curvebook.errors import Problem, some
from curvebook.ifrs17.cells import Estimate, Payments, by_group, united
from curvebook.message import Message
from curvebook.rules.core.base import Inputs, Noted
from curvebook.rules.core.varying import VaryingLoad
from curvebook.ruleset.values import Ref, reference_to


class ReinsuranceHeld(Noted):
    amounts: Literal["ceded", "net"]
    """ceded if this portfolio's claims data holds the recoveries; net if it holds claims net of them."""
    underlying: Annotated[Ref[Any], reference_to("portfolios")] | None = None
    """The portfolio that holds the gross claims."""
    non_performance: VaryingLoad
    """The share of recoveries not expected to be collected (IFRS 17.63), or 0."""

    def conflicts(self) -> Iterator[Problem]:
        if self.amounts == "net" and not self.underlying:
            yield self.written().problem("needs the key 'underlying': the portfolio with the gross claims.")

    def ceded(self, own: Estimate, gross: Estimate | None, day: datetime.date, at: Inputs) -> Estimate:
        if gross is None:
            return own
        if self.amounts == "ceded":
            ceded, whole = own.flows.amount.sum(), gross.flows.amount.sum()
            if ceded > whole:
                at.find("recoveries_exceed_gross", day=day, ceded=ceded, gross=whole)
            return own

        cells, (in_gross, in_net) = united([gross.cells, own.cells])
        count = len(cells)
        whole_flows, net = gross.flows.regrouped(in_gross, count), own.flows.regrouped(in_net, count)
        self._check(
            cells,
            whole_flows.undiscounted(),
            net.undiscounted(),
            in_net,
            Message("ceded_amount", day=day),
            at,
        )
        return Estimate(
            cells, CashFlows.joined([whole_flows, net.scaled(np.full(count, -1.0))], count).netted()
        )

    def recovered(self, own: Payments, gross: Payments, day: datetime.date, at: Inputs) -> Payments:
        cells, (in_gross, in_net) = united([gross.cells, own.cells])
        whole, net = sum_by(in_gross, gross.amounts, len(cells)), sum_by(in_net, own.amounts, len(cells))
        self._check(cells, whole, net, in_net, Message("ceded_payment", day=day), at)
        return Payments(cells, whole - net)

    def _check(
        self, cells: pd.DataFrame, gross: Floats, net: Floats, listed: Ints, what: Message, at: Inputs
    ) -> None:
        if (missing := (gross != 0) & ~among(listed, len(cells))).any():
            raise self.written().error(
                f"has no net {what} for group {some(cells['group'][missing].unique())}. "
                "A missing figure is not taken as fully ceded; add its row."
            )
        sums = by_group(cells, {"gross": gross, "net": net})
        margin = NIL * sums["gross"].abs()
        odd = ~sums["net"].between(sums["gross"].clip(upper=0) - margin, sums["gross"].clip(lower=0) + margin)
        if odd.any():
            implied = (
                Message("ceded_part", group=group, ceded=whole - kept, gross=whole)
                for group, whole, kept in sums[odd].itertuples()
            )
            at.find("ceded_implausible", what=what, groups=implied)
