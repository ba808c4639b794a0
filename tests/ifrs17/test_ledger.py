"""No figure is nil in silence."""

import numpy as np
import pytest

from curvebook.ifrs17 import lrc
from curvebook.ifrs17.lines import Ledger


def test_a_line_is_measured_or_a_sum_or_declared_nil():
    ledger = Ledger(2, {lrc.PROFIT: lrc.RESULT}, nil={lrc.FINANCE_PL})
    ledger[lrc.REVENUE] = np.array([10.0, 20.0])
    with pytest.raises(KeyError, match=r"lrc\.service_expense is neither measured nor declared nil"):
        ledger[lrc.PROFIT]
    ledger[lrc.SERVICE_EXPENSE] = np.array([4.0, 25.0])
    assert ledger[lrc.PROFIT].tolist() == [6, -5]
    assert lrc.RESULT.formula == "{revenue} − {service_expense} − {finance_pl}"
