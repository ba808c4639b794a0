"""The table of the test for onerous groups under the PAA (IFRS 17.57 and 58)."""

import numpy as np
import pandas as pd

from curvebook.ifrs17.cells import TOTAL, as_arrays, groups_of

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
    columns = as_arrays(table)
    excess = columns["fulfilment_cash_flows"] - columns["balance"]
    columns |= {"loss_component": np.fmax(excess, 0), "headroom": np.maximum(-excess, 0)}
    is_tested = ~np.isnan(excess)
    # The total is of the groups that are tested.
    totals = {name: each[is_tested].sum() if is_tested.any() else np.nan for name, each in columns.items()}
    totals["loss_component"] = columns["loss_component"].sum()
    outcome = np.select([~is_tested, excess > 0], ["not_tested", "onerous"], "not_onerous")
    return pd.DataFrame(
        {"outcome": [*outcome.tolist(), ""]}
        | {name: np.append(each, totals[name]) for name, each in columns.items()},
        pd.Index([*table.index, TOTAL], name="group"),
    )
