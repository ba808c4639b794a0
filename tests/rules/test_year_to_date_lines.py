"""Two half-years, and the year that they add to. Expected values are worked by hand."""

import pytest

from lines_support import RULES, WITH_CLAIMS, assert_row, choices

PORTFOLIO = "  p:\n    policy: paa\n" + WITH_CLAIMS
SETTINGS = choices("paa", oci=False, disaggregated=False)
# 2023 runs off in the first half, and 2025 appears in the second. Rates are 6%, 4% and 5%.
CLAIMS = """\
as_of,accident_year,date,amount
2024-12-31,2023,2025-03-31,30
2024-12-31,2024,2026-12-31,100
2025-06-30,2023,2025-03-31,33
2025-06-30,2024,2026-12-31,110
2025-12-31,2024,2026-12-31,125
2025-12-31,2025,2025-10-15,70
2025-12-31,2025,2026-12-31,210
"""
OPENING, JUNE, CLOSING = 30 / 1.06**0.25 + 100 / 1.06**2, 110 / 1.04**1.5, (125 + 210) / 1.05
# For each half:
UNWINDING = 30 + 100 / 1.06**1.5 - OPENING, 110 / 1.04 - JUNE
RATE_CHANGE = 100 / 1.04**1.5 - 100 / 1.06**1.5, 110 / 1.05 - 110 / 1.04
SERVICE = (
    (33 - 30) + (110 - 100) / 1.04**1.5 + 0.10 * (JUNE - OPENING),
    70 + (210 + 125 - 110) / 1.05 + 0.14 * CLOSING - 0.10 * JUNE,
)
YEAR = {
    "opening_pv": OPENING,
    "opening_ra": 0.10 * OPENING,
    "payments": 33 + 70,
    "expected_payments": 30,
    "unwinding": sum(UNWINDING),
    "rate_change_pl": sum(RATE_CHANGE),
    "service_expense": sum(SERVICE),
    "current_service": 70 + 1.14 * 210 / 1.05,
    "current_service_ra": 0.14 * 210 / 1.05,
    "closing_undiscounted": 125 + 210,
    "closing_pv": CLOSING,
    "closing_ra": 0.14 * CLOSING,
}


def assert_income(tables, averages=(1, 1), exchange=(0, 0)):
    income = tables["statements.income"].set_index("line")
    finance = [unwinding + change for unwinding, change in zip(UNWINDING, RATE_CHANGE, strict=True)]
    for line, (first, second) in {
        "insurance_service_expense": (SERVICE[0] * averages[0], SERVICE[1] * averages[1]),
        "insurance_finance_expense": (finance[0] * averages[0], finance[1] * averages[1]),
        "exchange_differences": exchange,
    }.items():
        assert income.loc[line].to_dict() == pytest.approx({"period": second, "year_to_date": first + second})


def test_from_the_data(folder):
    folder.ruleset(RULES + PORTFOLIO, claims=CLAIMS)
    tables = folder.run(
        SETTINGS | {"valuation.opening_date": "2025-06-30", "valuation.year_to_date": True}
    ).tables
    assert_row(tables["portfolios.p.lic_ytd"], YEAR)
    assert_income(tables)


def test_from_a_stored_close_each_half_keeps_its_own_exchange_rates(folder):
    folder.ruleset(RULES + PORTFOLIO + "    currency: USD\n", claims=CLAIMS)
    first = {
        "valuation.opening_date": "2024-12-31",
        "valuation.exchange_rates": "{USD: {opening: 1.2, average: 1.25, closing: 1.33}}",
    }
    folder.run(SETTINGS | first, "2025-06-30").write("june", report=False)
    second = {"valuation.opening": "june", "valuation.exchange_rates": "{USD: {average: 1.4, closing: 1.55}}"}
    tables = folder.run(SETTINGS | second).tables
    assert_row(tables["portfolios.p.lic_ytd"].drop(columns="recipe_change"), YEAR)
    exchange = (
        1.10 * OPENING * (1.25 - 1.2) + 1.10 * JUNE * (1.33 - 1.25),
        1.10 * JUNE * (1.4 - 1.33) + 1.14 * CLOSING * (1.55 - 1.4),
    )
    assert_income(tables, (1.25, 1.4), exchange)
