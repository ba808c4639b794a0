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
        at.find("rates_too_small", unit=unit, file=file, largest=largest)
