"""The types of amount in remaining coverage. Stored closes hold their numbers, so these never change."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from curvebook.actuarial.arrays import Mask


class Kind(IntEnum):
    """The `type` of a row."""

    PREMIUM = 0
    ACQUISITION = 1
    INVESTMENT_COMPONENT = 2
    CLAIM = 3
    EXPENSE = 4
    RISK_ADJUSTMENT = 5
    COVERAGE_UNITS = 6
    CSM = 7
    LOSS_COMPONENT = 8
    UNAMORTISED_ACQUISITION = 9
    GUARANTEE = 10  # the time value of options and guarantees, which is a value and no cash flow
    ACCUMULATED_OCI = 11


class Cause(IntEnum):
    """Why a row differs from the previous estimate."""

    OTHER = 0
    FINANCIAL = 1
    DISCRETIONARY = 2


Kinds = tuple[Kind, ...]
EARNED: Kinds = (Kind.PREMIUM, Kind.ACQUISITION, Kind.INVESTMENT_COMPONENT)  # spread over the cover
OUTGO: Kinds = (Kind.CLAIM, Kind.EXPENSE)
CASH: Kinds = (*EARNED, *OUTGO)
FULFILMENT: Kinds = (*CASH, Kind.RISK_ADJUSTMENT)
PROJECTED: Kinds = (*FULFILMENT, Kind.COVERAGE_UNITS, Kind.GUARANTEE)
BROUGHT_FORWARD: Kinds = (Kind.CSM, Kind.LOSS_COMPONENT, Kind.UNAMORTISED_ACQUISITION, Kind.ACCUMULATED_OCI)
OF_PARTICIPATION: Kinds = (Kind.GUARANTEE, Kind.ACCUMULATED_OCI)  # only under the VFA


def is_of(kind: NDArray[np.int8], kinds: Kinds) -> Mask:
    """As np.isin, which is slower."""
    found = np.zeros(len(kind), dtype=bool)
    for each in kinds:
        found |= kind == int(each)
    return found
