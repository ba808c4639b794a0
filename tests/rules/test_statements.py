import pytest

from support import CLOSE, ONE_CLAIM, OPENED, policy

OPENING, CLOSING = 1.1 * (50 / 1.06 + 100 / 1.06**2), 1.1 * 120 / 1.05
OTHERS = """\
  salvage: {like: auto, incurred_claims: {cash_flows: salvage.csv}}
  ceded: {like: auto, reinsurance_held: {amounts: ceded, non_performance: 50%}}
  foreign: {like: auto, currency: USD}
"""
RATES = {"valuation.exchange_rates": "{USD: {opening: 1.2, average: 1.3, closing: 1.5}}"}
SETTINGS = OPENED | RATES | policy(oci_option=True, ra_disaggregation=True)


@pytest.fixture
def book(folder):
    return folder.ruleset(CLOSE + OTHERS, flows=ONE_CLAIM, salvage=ONE_CLAIM.replace(",120", ",-12"))


def test_four_lines_are_not_netted(book):
    position = book.table("statements.position", SETTINGS)
    assert position.closing.tolist() == pytest.approx([CLOSING / 10, 2.5 * CLOSING, CLOSING / 2, 0])
    assert position.opening.tolist() == pytest.approx([0, 3.2 * OPENING, OPENING / 2, 0])


def test_income_and_reconciliations_explain_the_balances(book):
    income = book.table("statements.income", SETTINGS).period
    assert income["total_comprehensive"] == pytest.approx(1.9 * CLOSING - 2.7 * OPENING + 55 * 2.3)
    for kind, closing in [("issued", 2.4 * CLOSING), ("held", -CLOSING / 2)]:
        table = book.table(f"statements.lic_reconciliation.{kind}", SETTINGS)
        assert table.drop("closing").sum().tolist() == pytest.approx([closing / 1.1, closing / 11, closing])
        assert table.total["incurred_claims"] == 0


def test_exchange_differences(book):
    settings = OPENED | RATES
    exchange = book.table("statements.income", settings).period["exchange_differences"]
    assert exchange == pytest.approx(OPENING * (1.3 - 1.2) + CLOSING * (1.5 - 1.3))
    assert "Balances in USD are translated at 1.5000 CAD" in book.draft(settings)


def test_currencies_are_never_added_without_a_rate(book):
    assert "cannot be added to CAD without an exchange rate" in book.errors()
    assert "needs the key 'opening'" in book.errors(
        OPENED | {"valuation.exchange_rates": "{USD: {closing: 1.5}}"}
    )
    assert "is in CAD, but the portfolio is in USD" in book.errors(RATES | {"curves.flat.currency": "CAD"})


def test_the_journal_balances_and_moves_each_liability(book):
    journal = book.table("statements.journal", SETTINGS)
    journal["net"] = journal.credit - journal.debit
    assert not journal.groupby("entry").net.sum().any()
    moved = journal[journal.account.str.endswith("incurred_claims")].groupby("portfolio").net.sum()
    expected = [
        CLOSING - OPENING,
        (OPENING - CLOSING) / 2,
        1.5 * CLOSING - 1.2 * OPENING,
        -CLOSING / 10 - OPENING,
    ]
    assert moved.tolist() == pytest.approx(expected, abs=0.01)


def test_account_codes(folder):
    codes = "accounts: {cash: 0100, incurred_claims: 2100, insurance_service_expense: 5100%s}"
    folder.ruleset(CLOSE + codes % "", flows=ONE_CLAIM)
    assert "needs a code for insurance_finance_expense" in folder.errors(OPENED)
    folder.ruleset(CLOSE + codes % ", insurance_finance_expense: 6100")
    journal = folder.table(
        "statements.journal", OPENED | {"portfolios.auto.accounts.incurred_claims": "2110"}
    )
    assert set(journal.code) == {"0100", "2110", "5100", "6100"}
