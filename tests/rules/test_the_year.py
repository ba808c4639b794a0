"""The year to date, the prior year, the bridge, development, run-off and maturity."""

import pandas as pd
import pytest

from books_support import DATES, RULES, SPANS, booked, books, claims, close, codes, edit
from coverage_support import GMA, TWO_YEARS
from support import CLAIMS, CLOSE, FLOWS, ONE_CLAIM, OPENED, UNPAID, Folder

QUARTERS = DATES[1:5]
approx = pytest.approx


@pytest.fixture(scope="module")
def year(tmp_path_factory):
    folder = books(Folder(tmp_path_factory.mktemp("year")))
    for day in DATES:
        assert folder.command("close", folder.path, "--date", day, "--no-report").exit_code == 0
    return folder


@pytest.mark.parametrize("name", SPANS)
def test_the_year_is_the_sum_of_its_quarters(year, name):
    quarters = [booked(year, day, f"statements.{name}") for day in QUARTERS]
    expected = sum(quarters)
    expected.iloc[0], expected.iloc[-1] = quarters[0].iloc[0], quarters[-1].iloc[-1]
    for day, span in ((DATES[4], "year_to_date"), (DATES[5], "prior_year")):
        pd.testing.assert_frame_equal(booked(year, day, f"statements.{name}.{span}"), expected, atol=1e-8)
    pd.testing.assert_frame_equal(
        booked(year, DATES[5], f"statements.{name}.prior_year_to_date"), quarters[0]
    )
    assert expected.iloc[:-1].sum().tolist() == approx(expected.iloc[-1].tolist())


def test_income_and_position_have_their_comparatives(year):
    income = booked(year, DATES[5], "statements.income")
    assert income.prior_year.tolist() == approx(
        sum(booked(year, day, "statements.income").period for day in QUARTERS).tolist()
    )
    position = booked(year, DATES[3], "statements.position.year_to_date")
    assert position.opening.tolist() == approx(booked(year, DATES[0], "statements.position").closing.tolist())
    assert year.draft(date=DATES[5]).count("Contracts issued (IFRS 17.100). 3 months to") == 2


def test_the_journal_is_in_cents_and_its_quarters_add_to_the_year(year):
    def cents(day, span=""):
        journal = booked(year, day, f"statements.journal{span}")
        assert journal.debit.tolist() == journal.debit.round(2).tolist()
        amounts = ((journal.debit - journal.credit) * 100).round().astype(int)
        assert not amounts.groupby("entry").sum().any()
        return amounts.groupby([journal.portfolio, journal.movement, journal.account]).sum()

    assert (
        pd.concat(map(cents, QUARTERS))
        .groupby(level=[0, 1, 2])
        .sum()
        .equals(cents(DATES[4], ".year_to_date"))
    )


def test_the_journal_keeps_each_account_at_its_rounded_balance(year):
    posted = pd.concat(booked(year, day, "statements.journal") for day in DATES[1:]).query(
        "account == 'incurred_claims'"
    )
    first, last = (booked(year, day, "statements.totals").closing_lic.iloc[:2].round(2) for day in DATES[::5])
    assert (posted.credit - posted.debit).groupby(posted.portfolio).sum().tolist() == approx(
        (last - first).tolist(), abs=1e-8
    )


def test_the_run_off_of_the_year(year):
    rows = claims().query("segment == 'Auto' and accident_year == 2024").set_index("as_of")
    table = booked(year, DATES[4], "portfolios.a.run_off.year_to_date").query("segment == 'Auto'").loc["2024"]
    before, after, paid = rows.unpaid[DATES[0]], rows.unpaid[DATES[4]], rows.paid[QUARTERS].sum()
    expected = {
        "opening_unpaid": before,
        "paid": paid,
        "closing_unpaid": after,
        "handling": 0.05 * (after - before),
    }
    assert table[list(expected)].to_dict() == approx(expected)
    assert table.undiscounted_change == approx(after + paid - before)
    assert table[["undiscounted_change", "handling", "discount", "risk_adjustment"]].sum() == approx(
        table.past_service
    )
    past = sum(
        booked(year, DATES[4], f"portfolios.{name}.run_off.year_to_date").past_service["total"]
        for name in "ab"
    )
    assert past == approx(
        booked(year, DATES[4], "statements.reconciliation.issued.year_to_date").total["past_service"]
    )


def test_development_builds_up_from_the_closes(year):
    table, rows = (
        booked(year, DATES[5], "statements.development.gross"),
        claims().query("accident_year == 2025"),
    )
    paid, unpaid = rows.groupby("as_of").paid.sum().cumsum(), rows.groupby("as_of").unpaid.sum()
    expected = [paid[DATES[4]] + unpaid[DATES[4]], paid[DATES[5]] + unpaid[DATES[5]], paid[DATES[5]]]
    assert table["2025"][["year_1", "current_estimate", "paid"]].tolist() == approx(expected)
    assert table["2024"].notna().tolist() == [
        line == "unpaid" for line in table.index
    ]  # paid before the books
    assert table.total["liability"] == approx(
        booked(year, DATES[5], "statements.totals").closing_lic["total"]
    )


HISTORIES = {
    "{file: h.csv}": "as_of,accident_year,ultimate,paid\n2023-12-31,2023,1000,\n"
    "2024-12-31,2023,1050,700\n2024-12-31,2024,1100,\n",
    "{file: h.csv, across: age}": "accident_year,12,24\n2023,1000,1050\n2024,1100,\n",
    "{file: h.csv, across: date}": "accident_year,2023-12-31,2024-12-31\n2023,1000,1050\n2024,,1100\n",
}
DEVELOPED = """\
as_of,accident_year,unpaid,paid
2024-12-31,2010,50,0
2024-12-31,2023,350,0
2024-12-31,2024,800,0
2025-12-31,2010,40,10
2025-12-31,2023,120,200
2025-12-31,2024,430,350
2025-12-31,2025,840,360
"""


def developed(folder, entry, history):
    rules = CLOSE.partition("curves:")[0] + CLAIMS.replace("rates: 5%", "rates: rate")
    folder.ruleset(rules, f"books: {{claims_history: {{gross: {entry}}}}}\n", unpaid=DEVELOPED, h=history)
    return folder.run(
        OPENED | {"portfolios.auto.incurred_claims.claim_handling": "4%", "accept.pattern_run_out": "Old"}
    )


@pytest.mark.parametrize("entry", HISTORIES)
def test_development_with_a_history(folder, entry):
    results = developed(folder, entry, HISTORIES[entry])
    table = results.tables["statements.development.gross"].set_index("line")
    assert table["2023"].dropna().tolist() == approx([1000, 1050, 1020, 1020, 900, 120])
    assert table["2024"].dropna().tolist() == approx([1100, 1080, 1080, 650, 430])
    assert table["2025"].dropna().tolist() == approx([1200, 1200, 360, 840])
    assert table.total[["unpaid", "earlier_years", "claim_handling"]].tolist() == approx(
        [1390, 40, 0.04 * 1430]
    )
    assert table.total["unpaid":"risk_adjustment"].sum() == approx(table.total["liability"])
    assert codes(results) == []


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ("2023-12-31,2023,1000,\n", "history_short"),
        ("2024-12-31,2023,1050,500\n", "history_differs"),
        ("2024-12-31,2023,1.05,\n", "history_differs"),
    ],
)
def test_a_history_that_does_not_join_the_books(folder, rows, code):
    assert codes(developed(folder, "h.csv", "as_of,accident_year,ultimate,paid\n" + rows)) == [code]


def test_maturity(folder):
    table = folder.ruleset(CLAIMS, unpaid=UNPAID).table("statements.maturity.issued").loc["auto"]
    assert table.tolist()[:7] == approx([300 * 2 / 3 + 300, 100 + 200, 100, 0, 0, 0, 900])
    flows = (
        "as_of,date,amount\n2025-12-31,2026-12-31,1\n2025-12-31,2027-01-01,20\n2025-12-31,2031-01-01,300\n"
    )
    assert folder.ruleset(FLOWS, flows=flows).table("statements.maturity.issued").loc["auto"].tolist()[
        :7
    ] == [1, 20, 0, 0, 0, 300, 321]


def test_each_cause_by_hand(folder):
    """The last payment is raised from 100 to 120 and delayed a year, and rates fall from 6% to 5%."""
    folder.ruleset(
        CLOSE, flows=ONE_CLAIM.replace("2026-12-31,120", "2027-12-31,120") + "2025-12-31,2025,2026-12-31,21\n"
    )
    before, now = 50 / 1.06 + 100 / 1.06**2, 120 / 1.05**2
    expected = {
        "opening": 1.1 * before,
        "new_claims": 22,
        "payments": -55,
        "unwinding": 50 + 100 / 1.06 - before,
        "experience": 5,
        "estimates": 20 / 1.05,
        "patterns": now - 120 / 1.05,
        "risk_adjustment": 0.1 * (now - before),
        "market_rates": 100 / 1.05 - 100 / 1.06,
        "closing": 1.1 * now + 22,
    }
    table = folder.table("statements.bridge", OPENED).total
    assert table.to_dict() == approx(dict.fromkeys(table.index, 0) | expected)


def test_under_the_gma_interest_is_at_the_locked_in_rate(folder):
    folder.ruleset(GMA.replace("value: 5%}", "value: 5%}, {from: 2025-12-31, value: 3%}"), lrc=TWO_YEARS)
    table = folder.table("statements.bridge", OPENED).total
    assert table[["unwinding", "market_rates"]].tolist() == approx([0.05 * 170, 110.25 / 1.03 - 105])
    assert table.iloc[:-1].sum() == approx(table["closing"])


@pytest.mark.parametrize("dated", [False, True])
def test_a_new_recipe_is_methodology_and_not_market(folder, dated):
    rules = RULES.replace("value: 5%", "value: 4%").replace(
        "liquidity_premium: 1%", "liquidity_premium: extra"
    )
    close(books(folder, rules.replace("curves:", "  extra: 1%\ncurves:")), DATES[0])
    before = folder.table("statements.bridge", date=DATES[1]).total
    edit(
        folder,
        "ruleset.yaml",
        "extra: 1%",
        "extra: {dated: [{from: 2000-01-01, value: 1%}, {from: 2025-02-01, value: 2%}]}"
        if dated
        else "extra: 2%",
    )
    after = folder.table("statements.bridge", date=DATES[1]).total
    assert after["methodology"] == approx(after["closing"] - before["closing"])
    assert after["methodology"] < -100
    assert after.iloc[:-2].tolist() == approx(before.iloc[:-2].tolist(), abs=1e-8)
    close(folder, *DATES[1:3])
    assert booked(folder, DATES[2], "statements.bridge.year_to_date").total["methodology"] == approx(
        after["methodology"]
    )


def test_an_origin_year_that_ends_within_the_financial_year(folder):
    edit(books(folder), "ruleset.yaml", "closes:", "year_end_month: 6, closes:")
    close(folder, *DATES[2:])
    table = booked(folder, DATES[5], "portfolios.b.run_off.year_to_date")
    assert (table.closing_unpaid + table.paid - table.opening_unpaid).tolist() == approx(
        table.undiscounted_change.tolist()
    )
    assert table.opening_unpaid["2025"] == round(251 * 2.3 * 4)
