"""Which model reads each rule of each section. A new method is added to its list here."""

from importlib.metadata import entry_points

from curvebook.errors import Place, refuse
from curvebook.rules.assumptions.historical import Average, ExponentialAverage, Median, RealRatePlusInflation
from curvebook.rules.assumptions.parameter import Parameter
from curvebook.rules.assumptions.premiums import ImpliedRatio, MeasuredPremium, UltimatePremium
from curvebook.rules.assumptions.series import Combination, MonthlyData, ProjectedSeries
from curvebook.rules.calm.credit_spread import CreditSpread
from curvebook.rules.calm.equilibrium import Equilibrium
from curvebook.rules.calm.interest_scenario import InterestScenario
from curvebook.rules.calm.nfi_limit import NfiLimit
from curvebook.rules.calm.non_fixed_income import NonFixedIncome
from curvebook.rules.calm.stochastic_range import StochasticRange
from curvebook.rules.core.base import Rule
from curvebook.rules.credit.bonds import Bonds
from curvebook.rules.credit.default_rates import DefaultRates
from curvebook.rules.curves.base import CurveRule
from curvebook.rules.curves.blend import Blend
from curvebook.rules.curves.bond_yields import BondYields
from curvebook.rules.curves.bottom_up import BottomUp
from curvebook.rules.curves.calm_scenario import CalmScenario
from curvebook.rules.curves.fitted_to_bonds import FittedToBonds
from curvebook.rules.curves.hybrid import Hybrid
from curvebook.rules.curves.market import Market
from curvebook.rules.curves.top_down import TopDown
from curvebook.rules.curves.undiscounted import Undiscounted
from curvebook.rules.curves.weighted_premium import WeightedPremium
from curvebook.rules.eligibility.rule import Eligibility
from curvebook.rules.liabilities.allocation import Allocation
from curvebook.rules.liabilities.portfolio import Portfolio
from curvebook.rules.liabilities.product import Product
from curvebook.rules.named_table import NamedTable
from curvebook.rules.patterns.base import PatternRule
from curvebook.rules.patterns.chain_ladder import ChainLadder
from curvebook.rules.patterns.development_factors import DevelopmentFactors
from curvebook.rules.patterns.paid_to_ultimate import PaidToUltimate
from curvebook.rules.patterns.selected import Selected
from curvebook.rules.scenario import Scenario
from curvebook.rules.settings.policy import Policy
from curvebook.ruleset.model import by_method, read_choice
from curvebook.ruleset.nodes import Keys, Node
from curvebook.ruleset.values import Scope

METHODS: dict[str, dict[str, type[Rule]]] = {
    "parameters": by_method(
        Average,
        Median,
        ExponentialAverage,
        RealRatePlusInflation,
        UltimatePremium,
        MeasuredPremium,
        ImpliedRatio,
    ),
    "series": by_method(MonthlyData, Combination, ProjectedSeries),
    "curves": by_method(
        Market,
        Blend,
        BottomUp,
        TopDown,
        Hybrid,
        WeightedPremium,
        BondYields,
        FittedToBonds,
        Undiscounted,
        CalmScenario,
    ),
    "calm": by_method(Equilibrium, InterestScenario, CreditSpread, StochasticRange, NonFixedIncome, NfiLimit),
    "patterns": by_method(Selected, DevelopmentFactors, PaidToUltimate, ChainLadder),
}
WITHOUT_METHOD: dict[str, type[Rule]] = {
    "data": NamedTable,
    "parameters": Parameter,
    "bonds": Bonds,
    "default_rates": DefaultRates,
    "products": Product,
    "allocations": Allocation,
    "policies": Policy,
    "eligibility": Eligibility,
    "portfolios": Portfolio,
    "scenarios": Scenario,
}


def methods_of(section: str) -> dict[str, type[Rule]]:
    """With those that installed packages add. They cannot replace a built-in one."""
    added: dict[str, type[Rule]] = {}
    base = {"curves": CurveRule, "patterns": PatternRule}.get(section)
    for entry in entry_points(group=f"curvebook.{section}") if base else ():
        try:
            model = entry.load()
            if not (base and issubclass(model, base)):
                raise TypeError(f"it is not a {getattr(base, '__name__', '')}")
            added |= by_method(model)
        except Exception as error:  # anything may go wrong in another package
            raise refuse(
                Place(f"plug-in {entry.value}"), f"cannot be loaded: {error}. Mend or uninstall it."
            ) from None
    return added | METHODS.get(section, {})


def read_rule(section: str, node: Node, scope: Scope) -> Rule:
    names_method = isinstance(node, Keys) and "method" in node
    if section in METHODS and (names_method or section not in WITHOUT_METHOD):
        method = node.get("method") if isinstance(node, Keys) else node
        built_in = isinstance(method, str) and method in METHODS[section]
        return read_choice(node, METHODS[section] if built_in else methods_of(section), scope)
    return WITHOUT_METHOD[section].read(node, scope)
