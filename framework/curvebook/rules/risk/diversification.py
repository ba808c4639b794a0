"""The risk adjustment of several lines together, shared back among them."""

from collections.abc import Iterator, Mapping
from typing import ClassVar

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats
from curvebook.actuarial.outcomes import Fitted, total_deviation
from curvebook.errors import some
from curvebook.ifrs17.cells import TOTAL
from curvebook.rules.core.base import Inputs, Need, Rule
from curvebook.rules.core.working import Units
from curvebook.rules.liabilities.portfolio import Portfolio
from curvebook.rules.liabilities.risk_adjustment.base import AtRisk
from curvebook.rules.liabilities.risk_adjustment.confidence_level import ConfidenceLevel
from curvebook.rules.risk.correlation import EntityRisk

_COLUMNS = ["portfolio", "line", "present_value", "standard_deviation", "alone"]


class Diversification(Rule):
    """The total's standard deviation is the root of s'Rs, and its risk adjustment is shared out."""

    guidance = "IFRS 17.B88(a)"
    units = Units(rates=["benefit"])
    formulas: ClassVar = {
        "benefit": "1 − {allocated} ÷ {alone}",
        "alone": "the line's risk adjustment at the confidence level, without the others",
    }

    entity: EntityRisk

    of_cover: ClassVar[bool] = False

    @classmethod
    def members(cls, rules: Mapping[str, Rule]) -> dict[str, tuple[Portfolio, ConfidenceLevel]]:
        return {
            name: (rule, method)
            for name, rule in rules.items()
            if isinstance(rule, Portfolio) and not rule.reinsurance_held
            if isinstance(method := rule.risk_method(cls.of_cover, rules), ConfidenceLevel)
        }

    def _at_risk(self, name: str, rule: Portfolio, at: Inputs) -> AtRisk:
        found = rule.at_risk(self.of_cover, at.of_rule(name))
        assert found is not None
        return found

    def needs(self, at: Inputs) -> Iterator[Need]:
        yield from super().needs(at)
        for name, (rule, _) in self.members(at.rules).items():
            yield from self._at_risk(name, rule, at).needs(at.date)

    def evaluate(self, at: Inputs) -> pd.DataFrame:
        members, written, rows = self.members(at.rules), self.entity.written("allocation"), []
        if not members:
            raise written.error("has no effect, as no contracts issued have the method confidence_level.")
        if len({(at(own.level), own.measure, rule.currency_of(at)) for rule, own in members.values()}) > 1:
            raise written.error(f"needs one level, measure and currency in {some(members)}.")
        for name, (rule, method) in members.items():
            theirs = self._at_risk(name, rule, at)
            for risk in method.risks(theirs.claims(at.date), theirs.at) or ():
                alone = risk.mean * method.margin(risk.outcomes, at.date, at)
                rows.append(
                    (name.partition(".")[2], risk.line, risk.mean, risk.mean * risk.outcomes.variation, alone)
                )
        table = pd.DataFrame(rows, columns=_COLUMNS)
        return table.assign(allocated=self._allocated(table, [own for _, own in members.values()], at))

    def _correlation(self, table: pd.DataFrame, at: Inputs) -> Floats:
        assert self.entity.correlation is not None
        return self.entity.correlation.between(
            list(zip(table["portfolio"], table["line"], strict=True)), at.date, at
        )

    def _allocated(self, table: pd.DataFrame, methods: list[ConfidenceLevel], at: Inputs) -> Floats:
        means, deviations, alone = (table[name].to_numpy(np.float64) for name in _COLUMNS[2:])
        if len(table) < 2:
            return alone
        correlation = self._correlation(table, at)
        distribution = self.entity.distribution_of([each.distribution for each in methods])

        def together(lines: Floats) -> float:
            mean, deviation = float(means @ lines), total_deviation(deviations * lines, correlation)
            return (
                float(mean * methods[0].margin(Fitted(distribution, deviation / mean), at.date, at))
                if mean
                else 0.0
            )

        total, weights = together(np.ones(len(table))), alone
        if self.entity.allocation == "covariance":
            weights = deviations * (correlation @ deviations)
        elif self.entity.allocation == "marginal":
            weights = total - np.array([together(1 - line) for line in np.eye(len(table))])
        return np.asarray(total * weights / weights.sum() if weights.sum() else weights)

    def tables(self, result: pd.DataFrame, at: Inputs) -> dict[str, pd.DataFrame]:
        table, deviations = result.copy(), result["standard_deviation"].to_numpy(np.float64)
        table.loc[len(table)] = [TOTAL, "", *result.iloc[:, 2:].sum()]
        if len(result) > 1:
            correlation = self._correlation(result, at.of_rule(at.node.rule))
            table.loc[len(result), "standard_deviation"] = total_deviation(deviations, correlation)
        return {"": table.assign(benefit=1 - table["allocated"] / table["alone"].where(table["alone"] != 0))}


class CoverageDiversification(Diversification):
    """The same for remaining coverage under the GMA, which is taken apart from incurred claims."""

    of_cover = True
