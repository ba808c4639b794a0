"""Every line that incurred claims reach. Expected values are worked by hand."""

import pytest

from lines_support import (
    CLAIMS,
    RULES,
    WITH_CLAIMS,
    YEAR,
    Amounts,
    Worked,
    assert_every_line,
    choices,
    worked_claims,
)

HELD = "    reinsurance_held: {amounts: ceded, non_performance: 20%}\n"
# The PAA locks in the rate of 30 June, and the GMA that of the start of the year.
LOCKED = {"paa": (1.03, 1.03, 1.04), "gma": (1.02, 1.02, 1.06)}


def portfolio(name, policy, currency="CAD", held=False):
    return f"  {name}:\n    policy: {policy}\n    currency: {currency}\n" + WITH_CLAIMS + HELD * held


def run(folder, portfolios, settings, claims=CLAIMS):
    return folder.ruleset(RULES + portfolios, claims=claims).run(settings).tables


@pytest.mark.parametrize(("currency", "held"), [("USD", False), ("USD", True), ("CAD", False)])
@pytest.mark.parametrize(("oci", "disaggregated"), [(True, True), (True, False), (False, True)])
@pytest.mark.parametrize("policy", ["paa", "gma"])
def test_every_line(folder, policy, oci, disaggregated, currency, held):
    tables = run(folder, portfolio("p", policy, currency, held), YEAR | choices(policy, oci, disaggregated))
    lic = worked_claims(LOCKED[policy], policy == "gma", oci, disaggregated, 0.8 if held else None)
    assert_every_line(tables, Worked("p", lic, Amounts(), currency, held, gma=policy == "gma"))


def test_the_statements_add_portfolios_and_keep_held_apart(folder):
    book = [("a", "paa", "CAD", False), ("b", "gma", "USD", False), ("c", "paa", "USD", True)]
    tables = run(folder, "".join(portfolio(*each) for each in book), YEAR)
    worked = [
        Worked("a", worked_claims(LOCKED["paa"], False), Amounts()),
        Worked("b", worked_claims(LOCKED["gma"], True), Amounts(), "USD", gma=True),
        Worked("c", worked_claims(LOCKED["paa"], False, collected=0.8), Amounts(), "USD", held=True),
    ]
    assert_every_line(tables, *worked)


@pytest.mark.parametrize(
    ("column", "incurred", "past"),
    [("accident_year", 400, 1 + 20), ("issue_year", 20 + 400, 1), ("group", 400, 1 + 20)],
)
def test_an_accident_year_incurs_claims_for_one_year_and_an_issue_year_for_two(
    folder, column, incurred, past
):
    """Without a year, only a group that had no balance incurs them."""
    claims = f"""\
        as_of,{column},date,amount
        2024-12-31,2023,2026-12-31,100
        2024-12-31,2024,2026-12-31,200
        2025-12-31,2023,2026-12-31,101
        2025-12-31,2024,2026-12-31,220
        2025-12-31,2025,2026-12-31,400
        """
    settings = YEAR | choices("paa", False, True) | {"parameters.risk": "10%"}
    table = run(folder, portfolio("p", "paa"), settings, claims)["statements.lic_reconciliation.issued"]
    for line, amount in [("incurred_claims", incurred / 1.05), ("past_service", past / 1.05)]:
        assert table.set_index("line").loc[line].tolist() == pytest.approx(
            [amount, amount / 10, amount * 1.1]
        )


def test_a_sloping_curve_unwinds_along_its_forward_rates(folder):
    """The curve is the same at every date. The GMA locks it in a year before the opening."""
    claims = (
        "as_of,accident_year,date,amount\n2024-12-31,2024,2027-12-31,100\n2025-12-31,2024,2027-12-31,120\n"
    )
    settings = YEAR | choices("paa", False, False) | choices("gma", True, False)
    settings |= {
        "curves.flat.rates": "{1: 2%, 2: 3%, 3: 4%, 4: 5%}",
        "policies.paa.unwinding": "expectations",
    }
    tables = run(folder, portfolio("a", "paa") + portfolio("b", "gma"), settings, claims)
    v1, v2, v3, v4 = 1 / 1.02, 1 / 1.03**2, 1 / 1.04**3, 1 / 1.05**4
    risk = 0.14 * 120 * v2 - 0.10 * 100 * v3
    gap_change = 120 * (v2 - v4 / v2) - 100 * (v3 - v4 / v1)
    lines = ["unwinding", "rate_change_pl", "rate_change_oci", "service_expense"]
    for name, expected in {
        "a": [100 * (v3 / v1 - v3), 100 * (v2 - v3 / v1), 0, 20 * v2 + risk],
        "b": [100 * (v4 / v2 - v4 / v1), 0, gap_change, 20 * v4 / v2 + risk],
    }.items():
        assert tables[f"portfolios.{name}.lic"].iloc[-1][lines].tolist() == pytest.approx(expected, abs=1e-9)


def test_without_an_opening_each_portfolio_is_an_asset_or_a_liability_at_the_closing_rate(folder):
    """Salvage makes contracts issued an asset, and reinsurance held a liability."""
    folder.write("salvage.csv", "as_of,accident_year,date,amount\n2025-12-31,2025,2026-12-31,-30\n")
    book = portfolio("a", "paa", "USD") + portfolio("b", "paa", "USD", held=True)
    salvage = (portfolio("c", "paa", "USD") + portfolio("d", "paa", held=True)).replace("claims.", "salvage.")
    tables = run(folder, book + salvage, {"valuation.exchange_rates": "{USD: {closing: 1.55}}"})
    owed, due = 1.14 * (120 / 1.05 + 210 / 1.05**2), 1.14 * 30 / 1.05
    assert tables["statements.position"].set_index("line").closing.to_dict() == pytest.approx(
        {
            "insurance_contract_assets": 1.55 * due,
            "insurance_contract_liabilities": 1.55 * owed,
            "reinsurance_contract_assets": 1.55 * 0.8 * owed,
            "reinsurance_contract_liabilities": 0.8 * due,
        }
    )
