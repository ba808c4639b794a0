"""The library's own parameters, whether or not the ruleset extends or overrides them."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass

from curvebook.rules.assumptions.parameter import Parameter
from curvebook.rules.core.base import Inputs, Need
from curvebook.ruleset.scalars import read_rate, read_term
from curvebook.ruleset.values import Ref

SECTION = "guidance"
CURRENCY = "CAD"  # the reference curves are for business sold in Canadian dollars

_READERS = {
    "observable_period": read_term,
    "ultimate_term": read_term,
    "ultimate_risk_free_rate": read_rate,
    "ultimate_liquid_premium": read_rate,
    "ultimate_illiquid_premium": read_rate,
}


@dataclass(frozen=True)
class ReferenceParameters:
    observable_period: float
    ultimate_term: float
    ultimate_risk_free_rate: float
    ultimate_liquid_premium: float
    ultimate_illiquid_premium: float

    def ultimate_rate(self, liquidity: float) -> float:
        premium = (1 - liquidity) * self.ultimate_liquid_premium + liquidity * self.ultimate_illiquid_premium
        return self.ultimate_risk_free_rate + premium


def first_date(at: Inputs) -> datetime.date:
    rules = [at.rules[f"{SECTION}.cia_{name}"] for name in _READERS]
    return max(rule.first_date for rule in rules if isinstance(rule, Parameter))


def needs(at: Inputs) -> Iterator[Need]:
    if at.date >= first_date(at):
        yield from (Need(Ref(SECTION, f"cia_{name}"), at.date) for name in _READERS)


def reference_parameters(at: Inputs) -> ReferenceParameters | None:
    """None before the guidance."""
    if at.date < first_date(at):
        return None
    return ReferenceParameters(*(read(at(Ref(SECTION, f"cia_{n}")).value) for n, read in _READERS.items()))
