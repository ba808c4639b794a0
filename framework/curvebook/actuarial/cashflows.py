"""Expected cash flows of many groups at once, and their present values."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from curvebook.actuarial.arrays import SAME_TERM, Floats, Ints, Mask, Runs, among, distinct, ratio, sum_by
from curvebook.actuarial.curve import Curve


@dataclass(frozen=True)
class CashFlows:
    """One entry for each payment. Entries share their terms, so a curve is read once for each term."""

    terms: Floats  # distinct, ascending, in years from the measurement date
    when: Ints  # index into `terms`
    owner: Ints  # which of the `count` groups pays it
    amount: Floats
    count: int
    window: Floats | None = None  # start and end, for an entry that stands for a period's payments

    @classmethod
    def of(
        cls, terms: Floats, owner: Ints, amount: Floats, count: int, window: Floats | None = None
    ) -> "CashFlows":
        due = slice(None) if amount.all() else amount != 0  # a nil payment needs no discount rate
        unique, when = distinct(np.round(terms[due], 12))
        return cls(unique, when, owner[due], amount[due], count, None if window is None else window[due])

    @classmethod
    def joined(cls, parts: "list[CashFlows]", count: int) -> "CashFlows":
        windowed = any(part.window is not None for part in parts)
        return cls.of(
            np.concatenate([np.empty(0), *(part.terms[part.when] for part in parts)]),
            np.concatenate([np.empty(0, np.intp), *(part.owner for part in parts)]),
            np.concatenate([np.empty(0), *(part.amount for part in parts)]),
            count,
            np.concatenate([part.windows() for part in parts]) if windowed else None,
        )

    def windows(self) -> Floats:
        return np.column_stack([self.terms[self.when]] * 2) if self.window is None else self.window

    @property
    def last_term(self) -> float:
        return float(self.terms[-1]) if self.terms.size else 0.0

    @cached_property
    def _runs(self) -> Runs:
        return Runs(self.owner)

    def by_group(self, values: Floats) -> Floats:
        return self._runs.sums(values, self.count)

    def undiscounted(self) -> Floats:
        return self.by_group(self.amount)

    def weighted(self, factors: Floats) -> Floats:
        """Each group's sum of payments × the factor for their term."""
        values = factors.take(self.when)
        values *= self.amount
        return self.by_group(values)

    def present_value(self, curve: Curve) -> Floats:
        return self.weighted(curve.discount(self.terms))

    def by_term(self) -> Floats:
        return sum_by(self.when, self.amount, len(self.terms))

    def regrouped(self, new_owner: Ints, count: int) -> "CashFlows":
        if count == self.count and np.array_equal(new_owner, np.arange(count)):
            return self
        return replace(self, owner=new_owner[self.owner], count=count)

    def netted(self) -> "CashFlows":
        """Entries that differ only in amount become one, and those that cancel go."""
        keys = np.column_stack([self.owner, self.when, np.round(self.windows(), 9)])
        _, first, same = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        net, gross = (
            sum_by(same.ravel(), amounts, len(first)) for amounts in (self.amount, np.abs(self.amount))
        )
        net[np.abs(net) <= 1e-12 * gross] = 0
        window = None if self.window is None else self.window[first]
        return CashFlows.of(self.terms[self.when[first]], self.owner[first], net, self.count, window)

    def only(self, groups: Mask) -> "CashFlows":
        if groups.all():
            return self
        return CashFlows.of(
            self.terms[self.when], self.owner, self.amount * groups[self.owner], self.count, self.window
        )

    def paid_by(self, years: float) -> float:
        """Of all groups together."""
        if self.window is None:
            return float(self.by_term()[self.terms <= years + SAME_TERM].sum())
        return float(self.amount @ self._share_paid(years))

    def _share_paid(self, years: float) -> Floats:
        start, end = self.windows().T
        evenly = np.clip((years - start) / np.maximum(end - start, SAME_TERM), 0, 1)
        return np.where(end <= years + SAME_TERM, 1, evenly)

    def scaled(self, by_owner: Floats) -> "CashFlows":
        return self if (by_owner == 1).all() else replace(self, amount=self.amount * by_owner[self.owner])

    def shared(self, source: Ints, target: Ints, share: Floats, count: int) -> "CashFlows":
        """Each `target` group gets its `share` of a `source` group's payments."""
        order = np.argsort(self.owner, kind="stable")
        sizes = np.bincount(self.owner, minlength=self.count)
        link = np.repeat(np.arange(len(source)), sizes[source])
        within = np.arange(len(link)) - (np.cumsum(sizes[source]) - sizes[source])[link]
        entry = order[(np.cumsum(sizes) - sizes)[source][link] + within]
        window = None if self.window is None else self.window[entry]
        return CashFlows.of(
            self.terms[self.when[entry]], target[link], self.amount[entry] * share[link], count, window
        )

    def after(self, years: float) -> "tuple[Floats, CashFlows]":
        """Each group's payments expected within `years`, and the rest as seen from then.

        A window that is cut in two is paid evenly, so that a quarter has its part of a year's payments.
        """
        if years not in self._after:  # each scenario asks again
            self._after[years] = self._split(years)
        return self._after[years]

    @cached_property
    def _after(self) -> "dict[float, tuple[Floats, CashFlows]]":
        return {}

    def _split(self, years: float) -> "tuple[Floats, CashFlows]":
        if self.window is None:
            gone = int(np.searchsorted(self.terms, years + SAME_TERM))
            later = self.when >= gone
            rest = CashFlows(
                self.terms[gone:] - years,
                self.when[later] - gone,
                self.owner[later],
                self.amount[later],
                self.count,
            )
            return self.by_group(self.amount * ~later), rest
        start, end = self.window.T
        length = np.maximum(end - start, SAME_TERM)
        paid = self._share_paid(years)
        window = np.maximum(self.window - years, 0)
        terms = window[:, 0] + (self.terms[self.when] - start) / length * (window[:, 1] - window[:, 0])
        rest = CashFlows.of(terms, self.owner, self.amount * (1 - paid), self.count, window)
        return self.by_group(self.amount * paid), rest

    def has_payments(self) -> Mask:
        return among(self._runs.index, self.count)

    def pooled(self, times: Floats | None = None) -> "CashFlows":
        """All groups as one, each multiplied by any figure in `times`."""
        each, flows = np.arange(len(self.terms)), self if times is None else self.scaled(times)
        return CashFlows(self.terms, each, np.zeros_like(each), flows.by_term(), 1)


def duration(flows: CashFlows, curve: Curve) -> Floats:
    """The mean term weighted by present value (Macaulay). NaN where the present value is nil."""
    factors = curve.discount(flows.terms)
    return ratio(flows.weighted(factors * flows.terms), flows.weighted(factors))


def effective_duration(flows: CashFlows, curve: Curve, shift: float) -> Floats:
    """From the values with every spot rate lower and higher by `shift`."""
    spot, terms = curve.spot(flows.terms), flows.terms
    change = flows.weighted((1 + spot - shift) ** -terms - (1 + spot + shift) ** -terms)
    return ratio(change / (2 * shift), flows.present_value(curve))


def single_equivalent_rate(flows: CashFlows, curve: Curve) -> Floats:
    """The flat annual rate that gives each group the same present value. NaN where there is none."""
    factors = curve.discount(flows.terms)
    weights = factors * flows.terms
    # The duration-weighted spot rate is a close start.
    start = ratio(flows.weighted(weights * np.log1p(curve.spot(flows.terms))), flows.weighted(weights))
    return np.expm1(level_force(flows, flows.weighted(factors), start))


def level_force(flows: CashFlows, target: Floats, start: Floats) -> Floats:
    """The force of interest that gives each group its target value, by Newton's method. NaN if none does."""
    terms, force = flows.terms[flows.when], start.copy()
    tolerance = 1e-13 * flows.by_group(np.abs(flows.amount))
    with np.errstate(all="ignore"):
        for _ in range(50):
            values = (-force).take(flows.owner)
            values *= terms
            np.exp(values, out=values)
            values *= flows.amount
            gap = flows.by_group(values) - target
            unsolved = (np.abs(gap) > tolerance) & (tolerance > 0)
            if not unsolved.any():
                break
            force += np.where(unsolved, gap / flows.by_group(values * terms), 0)
        return np.where(np.abs(gap) <= tolerance, force, np.nan)
