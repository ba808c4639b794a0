"""What a template may touch. Jinja's own sandbox would let it call a table's to_csv or a path's read_text."""

import datetime
import inspect
from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd
from jinja2.runtime import LoopContext, Macro
from jinja2.utils import Cycler, Namespace

from curvebook.report.metering import Metered

_PLAIN = (str, int, float, dict, list, tuple, set, datetime.date, LoopContext, Macro, Cycler, Namespace)
_ON_TABLES = {"T", "abs", "all", "any", "columns", "empty", "iloc", "index", "isin", "max", "min", "notna"}
_ON_TABLES |= {"reset_index", "set_index", "sum"}
_MACHINERY = {"files", "disk", "table", "rows"}


class Sandbox(Metered):
    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        if not super().is_safe_attribute(obj, attr, value):
            return False
        if isinstance(obj, PurePath):
            return attr in ("name", "stem", "suffix")
        if isinstance(obj, pd.DataFrame | pd.Series):
            is_data = not hasattr(type(obj), attr) and attr in obj
            return is_data or attr in _ON_TABLES
        if isinstance(obj, np.ndarray | np.generic | pd.Index):
            return attr in ("any", "all")
        if any(kind.__module__.startswith("curvebook.") for kind in type(obj).__mro__):
            is_text = isinstance(obj, str) and hasattr(str, attr)
            return is_text or attr == "ultimate_rate" or not (inspect.isroutine(value) or attr in _MACHINERY)
        return isinstance(obj, _PLAIN) or type(obj).__name__ == "TemplateModule"
