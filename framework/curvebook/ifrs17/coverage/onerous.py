"""The table of the test for onerous groups under the PAA (IFRS 17.57 and 58)."""

import numpy as np
import pandas as pd

from curvebook.ifrs17.cells import TOTAL, groups_of

FORMULAS = {
    "fulfilment_cash_flows": "{present_value} + {risk_adjustment} + {maintenance} + {future_acquisition} "
    "+ {cancellations} − {receivable}",
    "loss_component": "the excess, if any, of {fulfilment_cash_flows} over {balance}",
    "headroom": "the excess, if any, of {balance} over {fulfilment_cash_flows}",
    "balance": "the liability for remaining coverage before any loss component",
    "loss_ratio": "the expected loss ratio, weighted by unearned premium",
    "claims": "unearned premium less cancellations × the loss ratio, with claim handling",
    "present_value": "the claims, paid by their pattern from the average accident date, on the current curve",
    "break_even_loss_ratio": "the loss ratio at which {fulfilment_cash_flows} would equal {balance}",
}


def outcomes(workings: pd.DataFrame) -> pd.DataFrame:
    """`workings` are by group, with `fulfilment_cash_flows`, NaN where there is no test, and `balance`."""
    table = workings.loc[groups_of(workings.index.to_frame(name="group"))[0]]
    excess = table["fulfilment_cash_flows"] - table["balance"]
    table = table.assign(loss_component=excess.clip(lower=0).fillna(0), headroom=(-excess).clip(lower=0))
    outcome = np.select([excess.isna(), excess > 0], ["not_tested", "onerous"], "not_onerous")
    table.loc[TOTAL] = table[excess.notna()].sum(min_count=1)  # of the groups that are tested
    table.loc[TOTAL, "loss_component"] = table["loss_component"].iloc[:-1].sum()
    table.insert(0, "outcome", [*outcome, ""])
    return table.rename_axis("group")
