"""Expected values are worked out by hand from the formulas in docs/methods/curves.md."""

import math

import pytest

from support import CURVES

RECIPE = "risk_free: canada, reference_portfolio: corporate"
ULTIMATE = "observable_period: 30, ultimate_rate: {term: 70, risk_free: 3%, liquidity_premium: 1.5%}"


def own(folder, keys):
    return folder.ruleset(CURVES + f"  own: {{{keys}}}\n")


@pytest.mark.parametrize(
    ("keys", "spot_at_2"),
    [
        ("rates: {2: 4%}, quote: spot, compounding: semiannual", 1.02**2 - 1),
        ("rates: {2: -1%}, quote: spot, compounding: continuous", math.exp(-0.01) - 1),
        ("rates: 4%, quote: par, compounding: semiannual", 1.02**2 - 1),
        ("rates: {1: 2%, 2: 4%}, quote: par, compounding: annual", (1.04 / (1 - 0.04 / 1.02)) ** 0.5 - 1),
        ("rates: {1: 2%, 3: 6%}, quote: forward, compounding: annual", (1.02 * 1.04) ** 0.5 - 1),
        ("discount_factors: {0: 1, 1: 0.98, 2: 0.9}", 0.9**-0.5 - 1),
        ("rates: {2: 0.9}, quote: discount_factor", 0.9**-0.5 - 1),
        ("rates: {1: 10bp, 3: 30bp}, quote: spread, over: canada, compounding: annual", 0.022 + 0.01 / 9),
    ],
)
def test_market_quotes(folder, keys, spot_at_2):
    assert own(folder, f"method: market, {keys}").table("curves.own").spot[2] == pytest.approx(spot_at_2)


@pytest.mark.parametrize(
    ("keys", "spot_at_10"),
    [
        ("method: blend, on: spot, weights: {canada: 0.25, corporate: 75%}", 0.045),
        ("method: bottom_up, risk_free: canada, liquidity_premium: {5: 1%, 15: 2%}", 0.045),
        (f"method: top_down, {RECIPE}, credit_method: none", 0.05),
        (f"method: top_down, {RECIPE}, credit_method: {{method: fixed, rate: 30bp}}", 0.047),
        (f"method: top_down, {RECIPE}, credit_method: {{method: share_of_spread, share: 25%}}", 0.045),
        (f"method: hybrid, {RECIPE}, r_multiplier: {{3: 80%, 5: 70%}}, constant: 0", 0.044),
        (
            f"method: hybrid, {RECIPE}, r_multiplier: 0.5, constant: 50bp, "
            "credit_method: {method: fixed, rate: 40bp}",
            0.043,
        ),
    ],
)
def test_recipes(folder, keys, spot_at_10):
    assert own(folder, keys).table("curves.own").spot[10] == pytest.approx(spot_at_10)


def test_blend_on_par_averages_the_yields_before_the_bootstrap(folder):
    curves = """
        curves:
          a: {method: market, rates: {1: 1%, 2: 2%}, quote: par, compounding: annual}
          b: {like: a, rates: {1: 3%, 2: 10%}}
          mix: {method: blend, on: par, weights: {a: 50%, b: 50%}}
        """
    factor = folder.ruleset(curves).table("curves.mix").discount_factor[2]
    assert factor == pytest.approx((1 - 0.06 / 1.02) / 1.06)


def test_each_part_grades_to_its_ultimate_value_and_then_holds(folder):
    keys = f"method: bottom_up, risk_free: canada, liquidity_premium: 50bp, {ULTIMATE}"
    table = own(folder, keys).table("curves.own")
    assert table.index.tolist() == list(range(1, 101))
    assert table.risk_free[[30, 50, 70, 100]].tolist() == pytest.approx([0.04, 0.035, 0.03, 0.03])
    assert table.liquidity_premium[[30, 50, 100]].tolist() == pytest.approx([0.005, 0.01, 0.015])
    assert table.forward[2] == pytest.approx((1.025 + 0.01 / 9) ** 2 / 1.025 - 1)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("method: blend, on: spot, weights: {canada: 50%, corporate: 40%}", "add to 90%"),
        ("like: canada, observable_period: 40", "market data ends at 30 years"),
        (f"like: canada, {ULTIMATE.replace('70', '30')}", "must come after the observable period"),
        ("like: canada, quote: par, compounding: continuous", "cannot be continuous"),
        ("like: canada, quote: spread", "needs the key 'over'"),
        ("like: canada, unit: percent", "has no effect without a file"),
        ("like: canada, file: x.csv", "cannot go with 'file'"),
        ("method: market, rates: 3%, quote: spot", "needs the key 'compounding'"),
        ("method: market, discount_factors: {1: 0}", "discount factor of 0"),
        (
            "method: top_down, reference_portfolio: corporate, "
            "credit_method: {method: share_of_spread, share: 0}",
            "needs the key 'risk_free'",
        ),
    ],
)
def test_recipes_without_meaning(folder, keys, message):
    assert message in own(folder, keys).errors()
