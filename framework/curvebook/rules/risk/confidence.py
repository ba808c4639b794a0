"""The confidence level to which the risk adjustment corresponds (IFRS 17.119)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from curvebook.actuarial.outcomes import Fitted, Outcomes, level_of, total_deviation
from curvebook.ifrs17 import lrc
from curvebook.ifrs17.cells import TOTAL
from curvebook.rules.core.base import Inputs
from curvebook.rules.core.working import Ask, Units, Working, settings
from curvebook.rules.liabilities.explanation import WORKINGS
from curvebook.rules.liabilities.liability import Liability
from curvebook.rules.liabilities.portfolio import Portfolio
from curvebook.rules.liabilities.risk_adjustment.base import ClaimsAtRisk, RiskAdjustmentMethod
from curvebook.rules.liabilities.risk_adjustment.gross_less_net import GrossLessNet
from curvebook.rules.risk.correlation import EntityRisk
from curvebook.rules.statements.totals import OfPortfolios
from curvebook.ruleset.values import Ref

GROSS, NET = "total_gross", "total_net"
_COLUMNS = [
    "portfolio",
    "present_value",
    "risk_adjustment",
    "standard_deviation",
    "confidence_level",
    "basis",
]
_MEANINGS = {
    "present_value": "of the claims and expenses that carry a risk adjustment, with recoveries positive",
    "risk_adjustment": "on incurred claims, and on remaining coverage under the GMA",
    "standard_deviation": "each line's present value × its variation, added by their correlation",
    "confidence_level": "the chance that the present value is no more than its mean plus the risk adjustment",
}


@dataclass(frozen=True)
class Exposure:
    """In the reporting currency."""

    portfolio: str
    line: str
    is_incurred: bool
    mean: float
    outcomes: Outcomes | None  # None where the ruleset gives no variation
    sign: float = 1  # -1 for a line of net recoveries, which carries risk too

    @property
    def deviation(self) -> float:
        return self.mean * self.outcomes.variation if self.outcomes else math.nan


@dataclass(frozen=True)
class Margined:
    """One portfolio."""

    rule: Portfolio
    exposures: list[Exposure]
    margin: float
    stated: float | None
    net: list[Exposure]  # the underlying portfolio's claims less these, where that was measured


class Confidence(OfPortfolios):
    """Each portfolio's, and the entity's gross and net of reinsurance."""

    guidance = "IFRS 17.119"
    units = Units(rates=["confidence_level"])

    entity: EntityRisk | None = None

    def evaluate(self, at: Inputs) -> pd.DataFrame:
        margined = {each.name: self._own(each.name, at(each), at) for each in self.portfolios}
        margined = {name: own for name, own in margined.items() if own.exposures}
        issued = [own for own in margined.values() if not own.rule.reinsurance_held]
        held = [own for own in margined.values() if own.rule.reinsurance_held]
        rows = [self._of_portfolio(name, own, margined, at) for name, own in margined.items()]
        stated = self.entity.confidence_level if self.entity else None
        gross, margin = [each for own in issued for each in own.exposures], sum(own.margin for own in issued)
        if self.entity and self.entity.correlation:
            self.entity.correlation.find_unknown([each.line for each in gross], at)
        for name, own in margined.items():
            if _exceeds_underlying(own, margined):
                at.find("ceded_risk_exceeds", portfolio=name)
        if issued:
            levels = {own.stated for own in issued}
            is_diversified = len(issued) > 1 and self.entity and self.entity.correlation
            level = levels.pop() if len(levels) == 1 and not is_diversified else None
            if stated and stated.gross:
                level = at(stated.gross)
            rows.append((GROSS, *self._row(gross, margin, level, at)))
            if held or (stated and stated.net):
                level = at(stated.net) if stated and stated.net else None
            rows.append(
                (NET, *self._row(_net(gross, held), margin - sum(own.margin for own in held), level, at))
            )
        return pd.DataFrame(rows, columns=_COLUMNS)

    def _own(self, name: str, liability: Liability, at: Inputs) -> Margined:
        rule, theirs = _portfolio(name, at), at.of_rule(f"portfolios.{name}")
        rate = self.rate(liability.currency, at)
        theirs, sign = replace(theirs, readings=at.readings), -1 if liability.held else 1

        def exposures(method: RiskAdjustmentMethod, claims: ClaimsAtRisk, of: str = name) -> list[Exposure]:
            is_incurred, risks = claims.kind == "incurred", method.risks(claims, theirs)
            if risks is not None:
                return [
                    Exposure(
                        of,
                        each.line,
                        is_incurred,
                        rate * each.mean,
                        each.outcomes,
                        np.sign(claims.present_value[each.cells].sum()),
                    )
                    for each in risks
                ]
            lines = pd.Series(claims.present_value).groupby(claims.cells["segment"].to_numpy()).sum()
            return [Exposure(of, str(line), is_incurred, rate * mean, None) for line, mean in lines.items()]

        found, net, margin, methods = list[Exposure](), list[Exposure](), 0.0, list[RiskAdjustmentMethod]()
        underlying = rule.reinsurance_held.underlying if rule.reinsurance_held else None
        for of_cover in (False, True):
            if not (method := rule.risk_method(of_cover, at.rules)):
                continue
            claims = liability.at_risk(of_cover)
            found, methods = found + exposures(method, claims), [*methods, method]
            if isinstance(method, GrossLessNet) and underlying and len(claims.cells):
                net += exposures(method.net, method.gross_and_net(claims, theirs)[1], underlying.name)
        if liability.claims:
            margin += liability.claims.closing.risk_adjustment.sum()
        if liability.coverage and liability.model.has_components:
            margin += liability.coverage.closing.balances[lrc.RA].sum()
        levels = {
            at(level)
            if (level := each.confidence_level or getattr(each, "net", each).confidence_level)
            else None
            for each in methods
        }
        return Margined(rule, found, sign * rate * margin, levels.pop() if len(levels) == 1 else None, net)

    def _of_portfolio(
        self, name: str, own: Margined, margined: dict[str, Margined], at: Inputs
    ) -> tuple[object, ...]:
        """Reinsurance found as gross less net has the level of the net claims."""
        row = self._row(own.exposures, own.margin, own.stated, at)
        if own.net and not own.stated and (gross := margined.get(own.net[0].portfolio)):
            level, basis = self._row(_net(gross.exposures, [own]), gross.margin - own.margin, None, at)[-2:]
            row = (*row[:-2], level, basis and "net")
        return name, *row

    def _row(
        self, exposures: list[Exposure], margin: float, stated: float | None, at: Inputs
    ) -> tuple[float | str, ...]:
        mean, entity = sum(each.sign * each.mean for each in exposures), self.entity
        exposures = [each for each in exposures if each.mean]
        outcomes = [each.outcomes for each in exposures if each.outcomes]
        if stated or mean <= 0 or len(outcomes) < len(exposures):
            return mean, margin, math.nan, stated or math.nan, "stated" if stated else ""
        deviations = np.array([each.deviation for each in exposures])
        if entity and entity.correlation and len(exposures) > 1:
            units = [(each.portfolio, each.line) for each in exposures]
            deviation = total_deviation(deviations, entity.correlation.between(units, at.date, at))
            distribution = entity.distribution_of([getattr(each, "distribution", None) for each in outcomes])
            level = level_of(margin, [mean], [Fitted(distribution, deviation / mean)])
        else:
            deviation, level = deviations.sum(), level_of(margin, [each.mean for each in exposures], outcomes)
        return mean, margin, deviation, round(level, 10), "calculated"

    def tables(self, result: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        return {"": result} if len(result) else {}

    def explain(self, result: pd.DataFrame, at: Inputs, ask: Ask) -> Working:
        if ask.column not in _MEANINGS:
            return super().explain(result, at, ask._replace(column=""))
        row, name = self.row(result, at, ask), dict(ask.key)["portfolio"]
        value, inputs = self.units.shown(ask.column, row[ask.column]), list[Working | Ask]()
        if ask.column == "confidence_level" and row["basis"] == "net":
            inputs += [
                Ask(f"portfolios.{name}", at.date, each, (("line", "net"),), table)
                for of_cover, table in WORKINGS.items()
                if isinstance(_portfolio(name, at).risk_method(of_cover, at.rules), GrossLessNet)
                and len(at(Ref[Liability]("portfolios", name)).at_risk(of_cover).cells)
                for each in _COLUMNS[1:3]
            ]
        elif ask.column == "confidence_level" and row["basis"] != "stated":
            inputs += [ask.about(each) for each in _COLUMNS[1:4]]
        elif name in (GROSS, NET):
            parts = (
                each
                for each in result["portfolio"][:-2]
                if name == NET or not at(Ref[Liability]("portfolios", each)).held
            )
            inputs += [ask._replace(key=(("portfolio", each),)) for each in parts]
            inputs += settings(self.entity, at.date) if self.entity and ask.column in _COLUMNS[3:] else []
        else:
            inputs += _sources(name, ask.column, at)
        return Working(
            ask.label,
            value,
            "as stated"
            if row["basis"] == "stated" and ask.column == "confidence_level"
            else _MEANINGS[ask.column],
            inputs=inputs,
        )


def _portfolio(name: str, at: Inputs) -> Portfolio:
    rule = at.rules[f"portfolios.{name}"]
    assert isinstance(rule, Portfolio)
    return rule


def _sources(name: str, column: str, at: Inputs) -> Iterator[Working | Ask]:
    rule = _portfolio(name, at)
    coverage = (
        rule.remaining_coverage if rule.remaining_coverage and rule.remaining_coverage.cash_flows else None
    )
    for table, method in ((".lic", rule.risk_adjustment), (".lrc", coverage and coverage.risk_adjustment)):
        if isinstance(method, RiskAdjustmentMethod) and column in _COLUMNS[3:]:
            yield from settings(method, at.date)
        elif method and (table == ".lic" or at(Ref[Liability]("portfolios", name)).model.has_components):
            figure = "closing_pv" if column == "present_value" else "closing_ra"
            yield Ask(f"portfolios.{name}", at.date, figure, (("group", TOTAL),), table)


def _exceeds_underlying(own: Margined, margined: dict[str, Margined]) -> bool:
    """Recoveries that are larger than the claims have a finding of their own."""
    held = own.rule.reinsurance_held
    if not (held and held.underlying and (gross := margined.get(held.underlying.name))):
        return False
    (mean, deviation), (whole, spread) = (
        np.sum([(each.mean, each.deviation) for each in part.exposures], axis=0) for part in (own, gross)
    )
    return bool(mean <= whole and (own.margin > 1.001 * gross.margin > 0 or deviation > 1.001 * spread))


def _net(gross: list[Exposure], held: list[Margined]) -> list[Exposure]:
    """Recoveries move with the claims they cover: in proportion, unless they have their own variation."""
    for own in sorted(held, key=lambda each: not each.net):  # which starts from the gross claims
        underlying = own.rule.reinsurance_held.underlying if own.rule.reinsurance_held else None
        measured = {(each.portfolio, each.is_incurred) for each in own.net}
        gross = [each for each in gross if (each.portfolio, each.is_incurred) not in measured] + own.net
        for ceded in own.exposures:
            if not (underlying and (underlying.name, ceded.is_incurred) in measured):
                gross = _less(gross, ceded, underlying.name if underlying else None)
    return gross


def _less(gross: list[Exposure], ceded: Exposure, portfolio: str | None) -> list[Exposure]:
    covered = [each for each in gross if portfolio in (None, each.portfolio)]
    for key in ("is_incurred", "line"):
        covered = [each for each in covered if getattr(each, key) == getattr(ceded, key)] or covered
    size = sum(each.mean for each in covered)

    def net(each: Exposure) -> Exposure:
        mean, outcomes = each.mean * (1 - ceded.mean / size), each.outcomes
        if isinstance(outcomes, Fitted) and ceded.outcomes and mean > 0:
            outcomes = replace(
                outcomes, variation=max(each.deviation - ceded.deviation * each.mean / size, 0) / mean
            )
        return replace(each, mean=mean, outcomes=outcomes)

    return [net(each) if size and any(each is one for one in covered) else each for each in gross]
