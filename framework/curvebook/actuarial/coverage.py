"""The contractual service margin, the loss component, and the spreading of finance expense."""

import numpy as np

from curvebook.actuarial.arrays import Floats, Mask, ratio, sum_by
from curvebook.actuarial.cashflows import CashFlows, level_force


def split_margin(margin: Floats, size: Floats) -> tuple[Floats, Floats]:
    """A group issued has a CSM or a loss component, never both (IFRS 17.38, 44 and 47 to 50).

    A margin that is only rounding, beside cash flows of this `size`, is neither.
    """
    margin = np.where(np.abs(margin) <= 1e-11 * size, 0, margin)
    return np.maximum(margin, 0), np.maximum(-margin, 0)


def allocate_loss(loss: Floats, base: Floats, finance: Floats, released: Floats) -> tuple[Floats, Floats]:
    """The loss component's part of the finance expense and of the release (IFRS 17.50(a) and 51).

    It stays a fixed share of `base`, the value of claims, expenses and risk adjustment, and so ends with it.
    """
    has_base = base > 0
    share = ratio(loss, np.where(has_base, base, 0), otherwise=0)
    accreted = np.maximum(share * finance, -loss)
    return accreted, np.where(has_base, np.clip(share * released, 0, loss + accreted), loss)


def share_provided(provided: Floats, remaining: Floats) -> Floats:
    """The period's part of the coverage that was left at its start; all of it when none remains (B119)."""
    return ratio(provided, provided + remaining, otherwise=1)


def amortised(
    flows: CashFlows, balance: Floats, base_factors: Floats, years: float, later: Mask
) -> tuple[Floats, Floats]:
    """The value of the `later` flows, and of 1, after `years` at the rate that equates all to `balance`.

    With factors of 1 this is the effective yield (B132(a)(i)). With those of the projected crediting rates,
    it is those rates times a constant (B132(a)(ii)). The factors are by term, then one for `years`.
    NaN for a group that has no such rate.
    """
    terms = flows.terms[flows.when]
    based = CashFlows(
        flows.terms, flows.when, flows.owner, flows.amount * base_factors[flows.when], flows.count
    )
    force = level_force(based, balance, np.zeros(flows.count))
    values = (
        based.amount[later] / base_factors[-1] * np.exp(-force[flows.owner[later]] * (terms[later] - years))
    )
    return sum_by(flows.owner[later], values, flows.count), np.exp(force * years) / base_factors[-1]
