"""Figures reported by an earlier system, and the tie to the general ledger."""

import pandas as pd
import pytest

from books_support import DATES, RULES, booked, books, close, codes, edit
from coverage_support import CSM, GMA, TWO_YEARS
from support import CLOSE, ONE_CLAIM, OPENED, policy

approx = pytest.approx
OWN = 50 / 1.06 + 100 / 1.06**2
ADOPTED = "books: {adoption: {date: 2024-12-31, balances: reported.csv}}\n"
REPORTED = "portfolio,present_value,risk_adjustment,aoci\nauto,130,14,-3\n"
INCOME = """\
line,amount
insurance_revenue,-100
insurance_service_expense,80
total_service,-20
insurance_finance_expense,5
total_profit_or_loss,-15
total_comprehensive,-15
"""
RECONCILED = """\
line,remaining_coverage,loss_component,claims_present_value,claims_risk_adjustment
opening,0,0,100,10
incurred_claims,0,0,80,4
payments,0,0,-50,0
closing,0,0,130,14
"""
PRIOR = "books: {adoption: {date: 2024-12-31, prior_year: {income: i.csv, reconciliation_issued: r.csv}}}\n"


def test_a_difference_on_adoption_is_in_no_movement(folder):
    settings = OPENED | policy(oci_option=True)
    plain = folder.ruleset(CLOSE, flows=ONE_CLAIM).run(settings).tables
    results = folder.ruleset(CLOSE, ADOPTED, reported=REPORTED).run(settings)
    tables = results.tables
    rows = tables["statements.lic_reconciliation.issued"].set_index("line")
    assert rows.loc["opening"].tolist() == approx([130, 14, 144])
    assert rows.loc["adoption"].tolist()[:2] == approx([OWN - 130, OWN / 10 - 14])
    assert rows.iloc[2:].equals(plain["statements.lic_reconciliation.issued"].set_index("line").iloc[1:])
    assert tables["statements.income"].equals(plain["statements.income"])
    assert tables["statements.position"].opening.sum() == approx(144)
    aoci = OWN - (50 / 1.04 + 100 / 1.04**2)
    assert tables["statements.adoption"].difference.tolist() == approx([OWN - 130, OWN / 10 - 14, aoci + 3])
    accounts = tables["statements.journal.by_account"].set_index("account")
    net = accounts.debit - accounts.credit
    assert net[["retained_earnings", "accumulated_oci"]].tolist() == approx(
        [1.1 * OWN - 144 - aoci - 3, aoci + 3], abs=0.011
    )
    assert codes(results) == []
    assert "Difference on adoption" in folder.draft(settings)


def test_the_difference_stays_in_the_year_to_date_once(folder):
    close(books(folder), DATES[0])
    own = booked(folder, DATES[0], "statements.totals")
    rows = [
        f"{name},{row.closing_pv - 7},{row.closing_ra},{row.closing_lrc - 1}"
        for name, row in own.iloc[:2].iterrows()
    ]
    folder.write(
        "reported.csv", "\n".join(["portfolio,present_value,risk_adjustment,remaining_coverage", *rows])
    )
    close(books(folder, RULES + ADOPTED), *DATES[1:3])
    year = booked(folder, DATES[2], "statements.bridge.year_to_date").total
    assert year[["opening", "adoption"]].tolist() == approx([own.closing_liability["total"] - 16, 16])
    assert "adoption" not in booked(folder, DATES[2], "statements.bridge").index
    assert "retained_earnings" not in booked(folder, DATES[2], "statements.journal.by_account").index


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("auto,", "atuo,", "Did you mean 'auto'?"),
        ("130", "", "reported.csv:2:2"),
        ("risk_adjustment", "RA?", "no column 'risk_adjustment'"),
        ("-3\n", "-3\nauto,1,1,1\n", "a second time"),
    ],
)
def test_faults_in_the_reported_balances(folder, old, new, message):
    folder.ruleset(CLOSE, ADOPTED, flows=ONE_CLAIM, reported=REPORTED.replace(old, new))
    assert message in folder.errors(OPENED)


def test_reported_balances_in_thousands(folder):
    folder.ruleset(CLOSE, ADOPTED, flows=ONE_CLAIM, reported=REPORTED.replace("130,14", "0.13,0.014"))
    assert codes(folder.run(OPENED)) == ["adoption_differs"]


def test_the_prior_year_as_it_was_reported(folder):
    tables = folder.ruleset(CLOSE, PRIOR, flows=ONE_CLAIM, i=INCOME, r=RECONCILED).run(OPENED).tables
    assert tables["statements.income"].prior_year.tolist() == [-100, 80, 0, 0, -20, 5, 0, 0, -15, 0, 0, -15]
    assert tables["statements.reconciliation.issued.prior_year"].total.tolist()[:3] == [110, 0, 84]
    assert "Contracts issued (IFRS 17.100). Year to 31 December 2024" in folder.draft(OPENED)
    arguments = ["statements.income", "--at", "line=insurance_revenue", "--column", "prior_year"]
    assert (
        "i.csv:2"
        in folder.command("explain", ".", *arguments, "--set", "valuation.opening_date=2024-12-31").output
    )
    edit(folder, "r.csv", "payments,0,0,-50,0\n", "")
    assert "closing is 130.00, but its lines add to 180.00" in folder.errors(OPENED)


ACCOUNTS = """\
accounts:
  {cash: 1000, remaining_coverage: 2100, remaining_coverage_ra: 2110, csm: 2120, insurance_revenue: 4000,
   insurance_service_expense: 5000, insurance_finance_expense: 6000}
books: {trial_balance: "tb-{year}.csv"}
"""
RELEASED = CSM * 1.05 / 2
LEDGER = {
    "2100": -105,
    "2110": -10,
    "2120": -RELEASED,
    "4000": -RELEASED - 10,
    "5000": 10,
    "6000": 8.5,
    "9999": 1,
}


def test_the_ledger_keeps_the_parts_of_a_liability_apart(folder):
    results = folder.ruleset(GMA, ACCOUNTS, lrc=TWO_YEARS).run(OPENED)
    accounts = results.tables["statements.journal.by_account"].set_index("code")
    expected = [100 - 10 / 1.05 - 105, CSM - RELEASED]
    assert (accounts.debit - accounts.credit)[["2100", "2120"]].tolist() == approx(expected, abs=0.02)
    assert codes(results) == ["trial_balance_absent"]


@pytest.mark.parametrize("two_columns", [False, True])
def test_the_trial_balance_is_tied(folder, two_columns):
    def tied(balances):
        rows = pd.Series(balances, name="balance").round(2).rename_axis("code").to_frame()
        if two_columns:
            rows = pd.DataFrame(
                {"Debit": rows.balance[rows.balance > 0], "Credit": -rows.balance[rows.balance < 0]}
            )
        folder.ruleset(GMA, ACCOUNTS, lrc=TWO_YEARS).write("tb-2025.csv", rows.to_csv())
        results = folder.run(OPENED)
        return results.tables["statements.ledger"].set_index("code").difference, codes(results)

    differences, found = tied(LEDGER)
    assert (differences.tolist(), found) == (approx([0] * 6, abs=0.011), [])
    assert tied({f"{code}.0": amount for code, amount in LEDGER.items()})[1] == []
    differences, found = tied(
        {code: amount + 3 * (code == "2100") for code, amount in LEDGER.items() if code != "6000"}
    )
    assert (differences["2100"], pd.isna(differences["6000"]), found) == (3, True, ["ledger_differs"])
    assert "Tie to the general ledger" in folder.draft(OPENED)


def test_reported_figures_that_are_unused_or_disagree(folder):
    assert codes(folder.ruleset(CLOSE, ADOPTED, flows=ONE_CLAIM, reported=REPORTED).run()) == [
        "adoption_unused"
    ]
    lines = [
        f"{kind}_contract_{side},0"
        for kind in ("insurance", "reinsurance")
        for side in ("assets", "liabilities")
    ]
    for amount, found in ((144, []), (120, ["prior_position_differs"])):
        folder.write("p.csv", "\n".join(["line,closing", *lines]).replace("ties,0", f"ties,{amount}", 1))
        assert codes(folder.run(OPENED | {"books.adoption.prior_year.position": "p.csv"})) == found
