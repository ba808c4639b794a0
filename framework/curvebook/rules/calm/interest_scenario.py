"""A deterministic interest scenario, from its nodal points."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field

from curvebook.actuarial.arrays import NIL, Floats
from curvebook.actuarial.calm.interest import floored, within_first_cycle
from curvebook.errors import Problem
from curvebook.rules.calm.equilibrium import Basis
from curvebook.rules.calm.references import CalmRef, result_of
from curvebook.rules.core.base import Inputs, Noted, Rule
from curvebook.rules.core.fields import Count, Ratio, Ratios, Share
from curvebook.rules.core.working import RATES, Ask, Working, settings, shown_rate
from curvebook.ruleset.model import Model, plain
from curvebook.ruleset.scalars import read_whole_number

_PARTS = ["balance_sheet", "last_forward", "low", "median", "high"]
Points = dict[int, dict[str, Any]]  # by year, as resolved


class NodalPoint(Model):
    """A weighted average of rates for the same term. The weights add to 100%."""

    balance_sheet: Share | None = None
    """The weight of the rate at the balance sheet date."""
    last_forward: Share | None = None
    """The weight of the forward rate in the year `forwards_until`."""
    low: Share | None = None
    """The weight of the low ultimate reinvestment rate."""
    median: Share | None = None
    high: Share | None = None
    times: Ratio | None = None
    """Multiplies the average."""


PointsByYear = dict[Annotated[int, plain(read_whole_number)], NodalPoint]


class ShortRate(Noted):
    share_of_long: Ratios
    """One share for each year from `from_year`. The list repeats."""
    from_year: Count
    points: PointsByYear | None = None
    """Its own nodal points before then. Without them, it moves linearly from the balance sheet rate."""


@dataclass(frozen=True)
class RatePath:
    basis: Basis
    forwards_until: int
    points: Points
    cycle: int | None
    short: dict[str, Any] | None

    def rates(self, term: float, years: Floats) -> Floats:
        """Par yields for one term."""
        if self.short is None:
            rates = self._through_points(term, years)
        else:
            short, long = self._short(self.short, years), self._through_points(self.basis.long_term, years)
            weight = np.interp(term, self.basis.terms[[0, -1]], (0, 1))
            # Today's curve is not straight. Its bend fades out by the year that the shares start.
            today = [
                self.basis.par_yields(t, np.zeros(1))[0]
                for t in (self.basis.terms[0], term, self.basis.long_term)
            ]
            bend = today[1] - (today[0] + weight * (today[2] - today[0]))
            rates = (
                short + weight * (long - short) + bend * np.maximum(1 - years / self.short["from_year"], 0)
            )
        return np.maximum(rates, floored(years, self.basis.floor))

    def parts(self, term: float) -> dict[str, float]:
        today, last = self.basis.par_yields(term, np.array([0.0, self.forwards_until]))
        ultimate = {name: float(rates(np.array(term))) for name, rates in self.basis.ultimate.items()}
        return {"balance_sheet": float(today), "last_forward": float(last), **ultimate}

    def nodes(self, term: float, points: Points) -> dict[int, float]:
        parts = self.parts(term)
        return {
            year: (1 if point["times"] is None else point["times"])
            * sum((point[name] or 0) * rate for name, rate in parts.items())
            for year, point in sorted(points.items())
        }

    def _through_points(self, term: float, years: Floats) -> Floats:
        nodes = {self.forwards_until: self.parts(term)["last_forward"], **self.nodes(term, self.points)}
        years = within_first_cycle(years, max(nodes), self.cycle) if self.cycle else years
        forwards = self.basis.par_yields(term, np.minimum(years, self.forwards_until))
        return np.where(
            years <= self.forwards_until, forwards, np.interp(years, list(nodes), list(nodes.values()))
        )

    def _short(self, short: dict[str, Any], years: Floats) -> Floats:
        start, shares, term = short["from_year"], np.array(short["share_of_long"]), self.basis.terms[0]
        later = np.append(np.maximum(years, start), start)
        tied = shares[(later - start).astype(np.intp) % len(shares)] * self._through_points(
            self.basis.long_term, later
        )
        nodes = {
            0: self.parts(term)["balance_sheet"],
            **self.nodes(term, short["points"] or {}),
            start: tied[-1],
        }
        return np.asarray(
            np.where(years >= start, tied[:-1], np.interp(years, list(nodes), list(nodes.values())))
        )


class InterestScenario(Rule):
    """Risk-free par yields that move linearly between nodal points, and hold after the last."""

    guidance = "CIA 214099 §4.1 and appendix B"
    units = RATES

    method: Literal["interest_scenario"]
    basis: CalmRef
    """The name of a rule with method equilibrium."""
    forwards_until: Count | None = None
    """The last year that takes the implied forward rates. Without it, the start is the balance sheet rate."""
    points: PointsByYear = Field(min_length=1)
    """By year, such as {20: {balance_sheet: 10%, low: 90%}}."""
    repeat_every: Count | None = None
    """After the last point, the path of this many years before it repeats."""
    short_rate: ShortRate | None = None
    """Ties the short rate to the long. The points then set the long rate only."""

    def conflicts(self) -> Iterator[Problem]:
        short = self.short_rate.points if self.short_rate else None
        for point in [*self.points.values(), *(short or {}).values()] if self.forwards_until is None else ():
            yield from point.unused(["last_forward"], "without forwards_until")

    def evaluate(self, at: Inputs) -> RatePath:
        start = at(self.forwards_until) if self.forwards_until else 0
        _check_points(self, self.points, start, np.inf, at)
        cycle = at(self.repeat_every) if self.repeat_every else None
        if cycle is not None and not 0 < cycle <= max(self.points):
            raise self.written("repeat_every").error(f"must be from 1 to {max(self.points)}, the last point.")
        if short := self.short_rate:
            if at(short.from_year) < 1:
                raise short.written("from_year").error("must be 1 or more.")
            _check_points(short, short.points or {}, 0, at(short.from_year), at)
        basis = result_of(self.basis, Basis, "equilibrium", at)
        return RatePath(basis, start, at.resolved(self.points), cycle, at.resolved(short))

    def tables(self, result: RatePath, at: Inputs) -> dict[str, pd.DataFrame]:
        basis = result.basis
        rates = np.column_stack([result.rates(term, basis.years) for term in basis.terms])
        ends = {"year": basis.years.astype(int), "short_rate": rates[:, 0], "long_rate": rates[:, -1]}
        return {"": pd.DataFrame(ends), ".by_term": basis.by_year_and_term(rate=rates)}

    def explain(self, result: RatePath, at: Inputs, ask: Ask) -> Working:
        row = self.row(result, at, ask) if ask.column.endswith("rate") else {}
        if not row:
            return super().explain(result, at, ask)
        term = row.get("term", result.basis.terms[0 if ask.column == "short_rate" else -1])
        formula = _in_words(result, term, row["year"])
        return Working(
            ask.label, RATES.shown(ask.column, row[ask.column]), formula, inputs=settings(self, ask.date)
        )


def _check_points(owner: Model, points: dict[int, NodalPoint], after: int, before: float, at: Inputs) -> None:
    for year, point in points.items():
        if not after < year < before:
            limit = f"after year {after}" if year <= after else f"before from_year, {before:g}"
            raise owner.written("points").error(f"has a point at year {year}. It must come {limit}.")
        total = sum(at(getattr(point, name)) for name in _PARTS if getattr(point, name))
        if abs(total - 1) > NIL:
            raise point.written().error(
                f"has weights that add to {total:.4g}, not 100%. To scale, use 'times'."
            )


def _in_words(path: RatePath, term: float, year: float) -> str:
    if path.short and term != path.basis.long_term:
        start, shares = path.short["from_year"], path.short["share_of_long"]
        long = shown_rate(float(path.rates(path.basis.long_term, np.array([year]))[0]))
        short = (
            f"{shares[int(year - start) % len(shares)]:.4g} × the long rate of {long}"
            if year >= start
            else f"on its way from the balance sheet rate to {shares[0]:.4g} × the long rate of year {start}"
        )
        between = (
            "" if term == path.basis.terms[0] else "Interpolated by term between the short and long rates. "
        )
        return f"{between}The short rate is {short}"
    if year <= path.forwards_until:
        return f"The implied forward par yield for term {term:g} in year {year:g}"
    parts, nodes = path.parts(term), path.nodes(term, path.points)
    if path.cycle:
        year = within_first_cycle(np.array(year), max(nodes), path.cycle).item()

    def described(node: int) -> str:
        if node not in nodes:
            return f"year {node}: {shown_rate(parts['last_forward'])}"
        point = path.points[node]
        average = " + ".join(f"{point[n]:.4g} × {n} {shown_rate(parts[n])}" for n in _PARTS if point[n])
        scaled = average if point["times"] is None else f"{point['times']:.4g} × ({average})"
        return f"year {node}: {scaled} = {shown_rate(nodes[node])}"

    before = max([path.forwards_until, *(node for node in nodes if node <= year)])
    after = min((node for node in nodes if node >= year), default=before)
    if before == after:
        return f"As at {described(before)}"
    return f"Linear, at year {year:g}, between {described(before)} and {described(after)}"
