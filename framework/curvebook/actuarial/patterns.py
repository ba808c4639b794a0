"""Payment patterns, and the spreading of unpaid amounts over them (CIA 220128 §3)."""

from dataclasses import dataclass

import numpy as np

from curvebook.actuarial.arrays import SAME_TERM, Floats, Ints, Mask

# Less than this share left unpaid is rounding, not a tail.
_NOTHING_LEFT = 1e-9


@dataclass(frozen=True)
class Pattern:
    """The share of an origin year's claims paid by the end of each development period."""

    cumulative: Floats
    months: int = 12  # in one development period
    first: int | None = None  # months in the first, where it is shorter

    @property
    def age_months(self) -> Ints:
        return (self.first or self.months) + self.months * np.arange(len(self.cumulative))

    @property
    def ages(self) -> Floats:
        return self.age_months / 12

    def paid_by(self, ages: Floats) -> Floats:
        paid: Floats = np.interp(ages, np.append(0, self.ages), np.append(0, self.cumulative))
        return paid

    def has_run_out(self, ages: Floats) -> Mask:
        return np.abs(1 - self.paid_by(ages)) < _NOTHING_LEFT

    def remaining(self, ages: Floats) -> tuple[Floats, Floats, Floats]:
        """For each age and development period: its start and end from now, and its share of the unpaid.

        Where the pattern has run out, all of it falls in one period from now.
        """
        step = self.months / 12
        ends = np.maximum(self.ages - ages[:, None], 0)
        starts = np.maximum(self.ages - step - ages[:, None], 0)
        paid = self.paid_by(ages)[:, None]
        increments = self.paid_by(ages[:, None] + ends) - self.paid_by(ages[:, None] + starts)
        run_out = self.has_run_out(ages)
        shares = np.where(ends > SAME_TERM, increments, 0) / np.where(run_out[:, None], 1, 1 - paid)
        shares[run_out] = 0
        starts[run_out, 0], ends[run_out, 0], shares[run_out, 0] = 0, step, 1
        return starts, ends, shares


def with_tail(cumulative: Floats, periods: int) -> Floats:
    """What is left after the last share is paid evenly over `periods` more."""
    if abs(1 - cumulative[-1]) < _NOTHING_LEFT:
        return np.append(cumulative[:-1], 1)
    return np.append(cumulative, np.linspace(cumulative[-1], 1, periods + 1)[1:])


def from_development_factors(factors: Floats, tail: float) -> Floats:
    """The share paid at each age is 1 ÷ the product of the later factors."""
    to_ultimate: Floats = np.cumprod(np.append(factors, tail)[::-1])[::-1]
    return 1 / to_ultimate
