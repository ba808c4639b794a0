"""The methods of risk adjustment, for both liabilities. Each file here that defines one adds it."""

import importlib
import pkgutil
from typing import Annotated

from curvebook.rules.liabilities.risk_adjustment.base import METHODS, RiskAdjustmentMethod
from curvebook.ruleset.model import by_method, choice


def _methods() -> list[type[RiskAdjustmentMethod]]:
    modules = [importlib.import_module(f"{__name__}.{each.name}") for each in pkgutil.iter_modules(__path__)]
    classes = [each for module in modules for each in vars(module).values() if isinstance(each, type)]
    return [each for each in classes if issubclass(each, RiskAdjustmentMethod)]


RiskAdjustment = Annotated[RiskAdjustmentMethod, choice(*_methods())]
METHODS.update(by_method(*(each for each in _methods() if not each.needs_underlying)))
