"""Fixed-coupon bonds: cash flows, accrued interest and yields, per 100 of par."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.dates import MONTH, last_days, month_positions

DayCount = Literal["canadian", "actual_actual"]
Days = NDArray[np.datetime64]


@dataclass(frozen=True)
class BondFlows:
    """A row for each bond and a column for each coupon date, back from maturity."""

    amounts: Floats  # nil for dates that have passed
    periods: Floats  # coupon periods from settlement, by actual days
    terms: Floats  # years from settlement, as curves count them
    accrued: Floats
    frequency: int

    def yields(self, dirty_prices: Floats, amounts: Floats | None = None) -> Floats:
        """Compounded at the coupon frequency. NaN where no rate gives the price."""
        amounts = self.amounts if amounts is None else amounts
        force = np.zeros(len(dirty_prices))
        with np.errstate(all="ignore"):
            for _ in range(100):  # Newton's method on the log price, which is convex and nearly straight
                values = amounts * np.exp(-force[:, None] * self.periods)
                gap = np.log(values.sum(axis=1) / dirty_prices)
                force += gap * values.sum(axis=1) / (values * self.periods).sum(axis=1)
                if not (np.abs(gap) > 1e-14).any():
                    break
            return np.where(np.abs(gap) < 1e-11, self.frequency * np.expm1(force), np.nan)

    def durations(self, yields: Floats) -> Floats:
        """Macaulay, in years."""
        values = self.amounts * (1 + yields[:, None] / self.frequency) ** -self.periods
        durations: Floats = (values * self.terms).sum(axis=1) / values.sum(axis=1)
        return durations

    def annual(self, yields: Floats) -> Floats:
        return (1 + yields / self.frequency) ** self.frequency - 1


def bond_flows(
    coupons: Floats,
    maturities: Days,
    issued: Days | None,
    settlement: np.datetime64,
    frequency: int,
    day_count: DayCount,
) -> BondFlows:
    """A bond issued since its last regular coupon date has a short first coupon."""
    dates = _coupon_dates(maturities, settlement, 12 // frequency)
    due, bond = dates > settlement, np.arange(len(coupons))
    count = due.sum(axis=1)
    following, previous = dates[bond, count - 1], dates[bond, count]
    start = previous if issued is None else np.clip(issued, previous, settlement)

    def days(later: Days | np.datetime64, earlier: Days | np.datetime64) -> Floats:
        return np.asarray(later - earlier).astype(np.float64)

    def interest(until: Days | np.datetime64) -> Floats:
        elapsed = days(until, start)
        if day_count == "actual_actual":
            return 100 * coupons / frequency * elapsed / days(following, previous)
        # Actual/365, but never more than the coupon itself.
        late = 1 / frequency - (days(following, previous) - elapsed) / 365
        return 100 * coupons * np.where(elapsed < 365 / frequency, elapsed / 365, late)

    amounts = due * 100 * coupons[:, None] / frequency
    amounts[bond, count - 1] = np.where(start > previous, interest(following), 100 * coupons / frequency)
    amounts[:, 0] += 100
    first = days(following, settlement) / days(following, previous)
    periods = due * (first[:, None] + count[:, None] - 1 - np.arange(dates.shape[1]))
    terms = due * (month_positions(dates) - month_positions(np.array([settlement]))) / 12
    return BondFlows(amounts, periods, terms, interest(settlement), frequency)


def _coupon_dates(maturities: Days, settlement: np.datetime64, months: int) -> Days:
    """Back from maturity to before settlement. A month-end maturity pays at month-ends."""
    last_month = maturities.astype("datetime64[M]")
    span = int((last_month.max() - settlement.astype("datetime64[M]")).astype(np.int64))
    month = last_month[:, None] - months * np.arange(span // months + 2) * MONTH
    month_ends = last_days(month)
    same_day = month.astype("datetime64[D]") + (maturities - last_month.astype("datetime64[D]"))[:, None]
    at_month_end = (maturities == month_ends[:, 0])[:, None]
    dates: Days = np.where(at_month_end, month_ends, np.minimum(same_day, month_ends))
    return dates
