"""Accounting policies. The entity must choose: only interim_estimates has a default."""

import datetime
from collections.abc import Iterator
from typing import Annotated, Literal, Self

from curvebook.actuarial.unwinding import Unwinding
from curvebook.errors import Problem
from curvebook.ifrs17.choices import AccountingChoices
from curvebook.ifrs17.coverage.gma import GMA
from curvebook.ifrs17.coverage.model import MeasurementModel
from curvebook.ifrs17.coverage.paa import PAA
from curvebook.ifrs17.coverage.vfa import VFA
from curvebook.rules.core.base import Inputs, Rule
from curvebook.rules.core.fields import Flag
from curvebook.rules.core.valuation import Valuation
from curvebook.ruleset.values import Ref, reference_to

MODELS = {model.name: model for model in (PAA, GMA, VFA)}


# IFRS 17 applies to years that begin in 2023 or later, and transition is a year before (IFRS 17.C1 and C2).
LATEST_TRANSITION = datetime.date(2022, 12, 31)


class Policy(Rule):
    guidance = "CIA 220128 §7, §10 and §12"

    measurement: Literal["PAA", "GMA", "VFA"]
    """PAA, GMA or VFA."""
    oci_option: Flag
    """true puts the effect of changes in discount rates in OCI; false keeps it in profit or loss."""
    ra_disaggregation: Flag
    """true splits the change in the risk adjustment between service and finance; false does not."""
    unwinding: Unwinding
    """constant_curve, spot_rates or expectations."""
    approach: Literal["1", "2", "3"] | None = None
    """Of CIA 220128 §12.2. It follows from the other choices, but a PAA entity may choose 3."""
    interim_estimates: Literal["kept", "revised"] = "kept"
    """kept measures each period from the last; revised measures the year so far as one (IFRS 17.B137)."""

    @property
    def model(self) -> MeasurementModel:
        return MODELS[self.measurement]

    @property
    def choices(self) -> AccountingChoices:
        return AccountingChoices(self.oci_option, self.ra_disaggregation, self.unwinding, self.approach_used)

    @property
    def approach_used(self) -> int:
        if self.model.locks_in_at_recognition or self.approach == "3":
            return 3
        return 2 if self.oci_option else 1

    @property
    def locks_in(self) -> bool:
        return self.approach_used > 1

    @property
    def revises_interims(self) -> bool:
        return self.interim_estimates == "revised"

    def revises_since(self, opening: datetime.date | None, valuation: Valuation) -> bool:
        """Whether this period revises earlier ones of its year."""
        return self.revises_interims and opening is not None and opening > valuation.year_start

    def conflicts(self) -> Iterator[Problem]:
        if self.approach and int(self.approach) != self.approach_used:
            yield self.written("approach").problem(
                f"is {self.approach}, but measurement and oci_option give approach {self.approach_used}."
            )

    def evaluate(self, at: Inputs) -> Self:
        return self


PolicyRef = Annotated[Ref[Policy], reference_to("policies")]
