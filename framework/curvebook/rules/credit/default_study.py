"""Expected and unexpected credit losses from default rates (CIA 220128 §4.4.1 and §14.3.2; CIA 221075)."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from curvebook.actuarial.arrays import NIL, SAME_TERM, Floats
from curvebook.actuarial.credit import Defaults
from curvebook.actuarial.curve import ByTerm, Curve
from curvebook.errors import InputError, Problem, suggest
from curvebook.inputs.names import by_name
from curvebook.rules.core.base import Inputs, Noted
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.core.fields import Positive, Rate, RateByTerm, Share, Words
from curvebook.rules.credit.bonds import Bands
from curvebook.rules.credit.default_rates import Study, StudyRef
from curvebook.rules.credit.selected import Adjustment, CreditMethod, FixedCredit, NoCredit, ShareOfSpread
from curvebook.ruleset.model import choice

Loss = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Exposure:
    """What a portfolio holds: a mix of ratings, or the bonds of its bands."""

    rule: "DefaultStudy"
    study: Study
    recovery_rate: float
    mix: dict[str, float] | None
    bands: Bands | None
    last_term: float

    def average(self, of_rating: Callable[[str, Floats], Floats]) -> Loss:
        """A figure that depends on rating and term, over the portfolio."""
        if (mix := self.mix) is not None:
            return lambda t: np.sum([weight * of_rating(rating, t) for rating, weight in mix.items()], axis=0)
        assert self.bands is not None
        terms = self.bands.bonds.flows.terms[:, 0]
        return self.bands.by_term(
            self._by_bond(lambda rating, rows: of_rating(rating, terms[rows]), terms.shape)
        )

    def loss(self, percentile: float | None = None) -> Loss:
        if self.rule.expected_loss == "annualised":
            return self.average(
                lambda rating, t: self._defaults(rating, percentile).annual_loss(t, self.recovery_rate)
            )
        assert self.bands is not None
        bonds = self.bands.bonds
        terms = bonds.flows.terms
        defaulted = self._by_bond(
            lambda rating, rows: self._defaults(rating, percentile).by(terms[rows]), terms.shape
        )
        expected = bonds.flows.amounts * (1 - defaulted * (1 - self.recovery_rate))
        after = bonds.flows.yields(bonds.dirty_prices, expected)
        return self.bands.by_term(bonds.flows.annual(bonds.yields) - bonds.flows.annual(after))

    def _by_bond(self, work: Callable[[str, np.ndarray], Floats], shape: tuple[int, ...]) -> Floats:
        assert self.bands is not None
        figures, ratings = np.zeros(shape), self.bands.bonds.ratings
        for rating in dict.fromkeys(ratings[self.bands.used]):
            rows = (ratings == rating) & self.bands.used
            figures[rows] = work(rating, rows)
        return figures

    def _defaults(self, rating: str, percentile: float | None) -> Defaults:
        defaults = self.study.of(rating, percentile)
        if defaults is None:
            raise self.no_data(rating, f"{self.rule.default_rates} has no default rates", self.study.ratings)
        if self.last_term > defaults.terms[-1] + SAME_TERM and not self.study.extends:
            raise self.rule.written("default_rates").error(
                f"ends at {defaults.terms[-1]:g} years for {rating}, but the portfolio runs to "
                f"{self.last_term:.4g}. Give {self.rule.default_rates} 'beyond_last_term: flat'."
            )
        return defaults

    def no_data(self, rating: str, lack: str, known: list[str]) -> InputError:
        place = self.rule.written("ratings").place
        if self.mix is None and self.bands:
            place = self.bands.bonds.place(int(np.argmax(self.bands.bonds.ratings == rating)))
        return InputError(Problem(place, f"{lack} for the rating '{rating}'. {suggest(rating, known)}"))


class UnexpectedLoss(Noted):
    def loss(self, exposure: Exposure, expected: Loss, at: Inputs) -> Loss:
        raise NotImplementedError


class NoUnexpectedLoss(UnexpectedLoss):
    method: Literal["none"]

    def loss(self, exposure: Exposure, expected: Loss, at: Inputs) -> Loss:
        at.find("no_unexpected_loss")
        return ByTerm((0.0,))


class Multiple(UnexpectedLoss):
    """A multiple of the expected loss, added to it."""

    method: Literal["multiple"]
    times: Positive
    """1 doubles the expected loss."""

    def loss(self, exposure: Exposure, expected: Loss, at: Inputs) -> Loss:
        times = at(self.times)
        return lambda t: times * expected(t)


class Percentile(UnexpectedLoss):
    """The loss at a percentile of the cohorts' default rates, less the expected loss."""

    method: Literal["percentile"]
    level: Share
    """Such as 90%."""

    def loss(self, exposure: Exposure, expected: Loss, at: Inputs) -> Loss:
        if exposure.study.cohorts < 2:
            raise self.written().error("needs default rates by cohort: a file with a 'cohort' column.")
        adverse = exposure.loss(at(self.level))
        return lambda t: np.maximum(adverse(t) - expected(t), 0)


class CostOfCapital(UnexpectedLoss):
    """The cost of capital rate × the capital factor."""

    method: Literal["cost_of_capital"]
    rate: Rate
    """The yearly cost of holding capital, such as 6%."""
    factors: dict[Words, RateByTerm] = Field(min_length=1)
    """Capital as a percentage of the holding, for each rating, by term."""

    def loss(self, exposure: Exposure, expected: Loss, at: Inputs) -> Loss:
        rate, factors = at(self.rate), {str(rating): at(table) for rating, table in self.factors.items()}

        def cost(rating: str, terms: Floats) -> Floats:
            factor = by_name(factors, rating) or by_name(
                factors, by_name(exposure.study.same_as, rating) or ""
            )
            if factor is None:
                raise exposure.no_data(rating, "there is no capital factor", list(factors))
            return rate * factor(terms)

        return exposure.average(cost)


class AverageOfMethods(UnexpectedLoss):
    method: Literal["average"]
    of: list[Annotated[UnexpectedLoss, choice(Multiple, Percentile, CostOfCapital)]] = Field(min_length=1)
    """A list of methods."""

    def loss(self, exposure: Exposure, expected: Loss, at: Inputs) -> Loss:
        losses = [method.loss(exposure, expected, at) for method in self.of]
        return lambda t: np.mean([loss(t) for loss in losses], axis=0)


class DefaultStudy(CreditMethod):
    """Expected loss + unexpected loss + a margin for downgrades."""

    method: Literal["default_study"]
    default_rates: StudyRef
    """The name of a table of default rates."""
    recovery_rate: Share
    """What a defaulted bond still pays, such as 40%."""
    expected_loss: Literal["annualised", "bond_cash_flows"]
    """annualised (CIA 221075) or bond_cash_flows (CIA 220128 §14.3.2)."""
    unexpected_loss: Annotated[
        UnexpectedLoss, choice(NoUnexpectedLoss, Multiple, Percentile, CostOfCapital, AverageOfMethods)
    ]
    """multiple, percentile, cost_of_capital, average or none."""
    ratings: dict[Words, Share] | None = None
    """The portfolio's mix, such as {A: 50%, BBB: 50%}, unless its curve comes from rated bonds."""
    downgrade_margin: RateByTerm | None = None
    """Such as 5bp."""

    def conflicts(self) -> Iterator[Problem]:
        if self.expected_loss == "bond_cash_flows":
            yield from self.unused(["ratings"], "with bond_cash_flows, which uses each bond's rating")

    def adjustment(self, portfolio: BuiltCurve, risk_free: Curve | None, at: Inputs) -> Adjustment:
        exposure = self._exposure(portfolio, at)
        expected = exposure.loss()
        parts = {
            "expected_loss": expected,
            "unexpected_loss": self.unexpected_loss.loss(exposure, expected, at),
        }
        if self.downgrade_margin:
            parts["downgrade_margin"] = at(self.downgrade_margin)
        total = Curve(lambda t: np.sum([part(t) for part in parts.values()], axis=0))
        total.spot([0.0])  # so that a rating without data is refused here
        return Adjustment(total, parts)

    def _exposure(self, portfolio: BuiltCurve, at: Inputs) -> Exposure:
        mix = {str(rating): at(share) for rating, share in self.ratings.items()} if self.ratings else None
        bands: Bands | None = portfolio.facts.get("bands")
        if mix is not None and not math.isclose(sum(mix.values()), 1, abs_tol=NIL):
            raise self.written("ratings").error(
                f"add to {100 * sum(mix.values()):.10g}%; they must add to 100%."
            )
        if mix is None and (bands is None or not bands.bonds.ratings.all()):
            fix = "the key 'ratings', or " if self.expected_loss == "annualised" else ""
            raise self.written().error(
                f"needs {fix}a reference portfolio of method bond_yields, with rated bonds."
            )
        last = (
            bands.bonds.flows.terms[bands.used].max() if bands and mix is None else portfolio.curve.last_term
        )
        return Exposure(self, at(self.default_rates), at(self.recovery_rate), mix, bands, last)


Credit = Annotated[CreditMethod, choice(NoCredit, FixedCredit, ShareOfSpread, DefaultStudy)]
