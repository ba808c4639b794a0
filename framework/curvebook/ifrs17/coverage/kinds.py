"""The types of row."""

from enum import IntEnum


class Kind(IntEnum):
    """The `type` of a row. The cash flows come first."""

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


class Cause(IntEnum):
    """Why a row differs from the previous estimate."""

    OTHER = 0
    FINANCIAL = 1
    DISCRETIONARY = 2
