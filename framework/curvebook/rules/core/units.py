"""Rates that are too small for their declared unit."""

import numpy as np

from curvebook.actuarial.arrays import Floats
from curvebook.rules.core.base import Inputs

# A decimal read as a percentage stays below these; real rates seldom all do.
SMALLEST_RATE, SMALLEST_SPREAD = 0.002, 0.0005


def find_decimals(
    values: Floats, unit: str | None, file: str, at: Inputs, smallest: float = SMALLEST_RATE
) -> None:
    largest = float(np.abs(values).max(initial=0))
    if unit in ("percent", "bp") and 0 < largest < smallest:
        at.find(
            f"Read with unit {unit}, no rate in {file} is above {largest:.4%}. "
            "Check that the file does not hold decimals."
        )
