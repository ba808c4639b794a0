"""The variable fee approach, line by line. The rate is 5%, and each figure is worked out beside its test."""

import pytest

from coverage_support import GMA, coverage, row
from support import OPENED, policy

VFA = GMA.replace("GMA", "VFA").replace("curve: flat,", "curve: flat, underlying_items: fund.csv,")
HEADER = "as_of,group,fair_value,deposits,return,charges,withdrawals,return_in_profit\n"
START = """\
as_of,group,date,type,amount
2024-12-31,g,2024-12-31,premium,1000
2024-12-31,g,2026-12-31,investment_component,992.25
2024-12-31,g,2025-12-31,claim,21
2024-12-31,g,2026-12-31,claim,22.05
2024-12-31,g,2024-12-31,guarantee,10
2024-12-31,g,2025-12-31,risk_adjustment,2
2024-12-31,g,2026-12-31,risk_adjustment,3
2024-12-31,g,2025-12-31,coverage_units,1
2024-12-31,g,2026-12-31,coverage_units,1
"""  # outflows of 900 + 40 + 10, so a CSM of 45


def year(as_of, payout, guarantee, claim=21):
    return (
        f"{as_of},g,{as_of},claim,{claim}\n{as_of},g,2026-12-31,investment_component,{payout}\n"
        f"{as_of},g,2026-12-31,claim,22.05\n{as_of},g,{as_of},guarantee,{guarantee}\n"
        f"{as_of},g,2026-12-31,risk_adjustment,3\n{as_of},g,2026-12-31,coverage_units,1\n"
    )


def book(folder, earned, payout, guarantee, more="", fund=HEADER, extra=""):
    fund += f"2025-12-31,g,{1000 + earned},0,{earned},0,0,60{extra}\n"
    return folder.ruleset(VFA, lrc=START + year("2025-12-31", payout, guarantee) + more, fund=fund)


def opened(folder):
    text = (folder.path / "fund.csv").read_text()
    blanks = "," * (text.splitlines()[0].count(",") - 2)
    folder.write("fund.csv", text + f"2024-12-31,g,1000{blanks}\n")
    return folder


def figures(found, **expected):
    assert found[list(expected)].to_dict() == pytest.approx(expected, abs=1e-9)


def test_a_good_year_adds_the_entitys_share_and_the_fall_in_the_guarantee(folder):
    # The present value goes from 950 to 990 + 21 + 4, after claims of 21.
    found = row(opened(book(folder, 100, 1039.5, 4)), OPENED)
    figures(found, opening_csm=45, revaluation=86, variable_fee=14, change_pv=-14, interest_csm=0)
    figures(found, csm_release=29.5, closing_csm=29.5, revenue=21 + 2 + 29.5, finance_pl=100, finance_oci=0)
    figures(found, opening_fair_value=1000, closing_fair_value=1100, closing_pv=1015)
    assert folder.findings(OPENED) == ""


def test_a_fall_beyond_the_csm_is_a_loss_and_not_finance(folder):
    # 720 + 21 + 80 + 21 − 950 = −108, against a return of −200.
    found = row(opened(book(folder, -200, 756, 80)), OPENED)
    figures(found, variable_fee=-92, change_csm=-45, loss=47, closing_loss_component=47, closing_csm=0)
    figures(found, finance_pl=-200, service_expense=21 + 47, revenue=23)
    lines = folder.table("statements.components.issued", OPENED)
    assert lines.loc["finance_expense"].tolist() == pytest.approx([-200, 0, 0, -200])
    assert lines.loc["estimates_adjusting_csm"].tolist() == pytest.approx([45, 0, -45, 0])
    assert lines.loc["losses"].tolist() == pytest.approx([47, 0, 0, 47])
    assert folder.table("statements.bridge", OPENED).total["underlying_items"] == pytest.approx(-200)


def test_a_recovery_reverses_the_loss_before_any_csm(folder):
    later = year("2026-06-30", 900 * 1.05**0.5, 5, claim=0)
    opened(book(folder, -200, 756, 80, later))
    folder.write("fund.csv", (folder.path / "fund.csv").read_text() + "2026-06-30,g,1000,0,200,0,0,0\n")
    found = folder.table("portfolios.p.lrc", {"valuation.opening_date": "2025-12-31"}, "2026-06-30").loc["g"]
    fee = 200 - (900 + 22.05 / 1.05**0.5 + 5 - 821)
    figures(found, variable_fee=fee, loss=-47, closing_csm=(fee - 47) / 1.5, closing_loss_component=0)


def test_hedged_losses_go_to_profit_and_not_to_the_csm_or_oci(folder):
    opened(book(folder, -200, 756, 80, fund=HEADER.replace("\n", ",mitigated\n"), extra=",70"))
    assert "risk_mitigation: amounts" in folder.findings(OPENED)
    hedged = coverage(risk_mitigation="amounts")
    figures(row(folder, hedged), loss=0, change_csm=-22, closing_csm=11.5, finance_pl=-130)
    with_oci = coverage(risk_mitigation="amounts", finance_allocation="book_yield") | policy(
        oci_option="true"
    )
    figures(row(folder, with_oci), finance_pl=60 + 70, finance_oci=-260, closing_aoci=-260)
    assert "IFRS 17.112" in folder.draft(with_oci)


def test_a_change_in_rates_adjusts_the_csm_and_units_take_current_rates(folder):
    opened(book(folder, 100, 1039.5, 4))
    rates = {"parameters.rate.dated": "[{from: 2020-01-01, value: 5%}, {from: 2025-12-31, value: 8%}]"}
    found = row(folder, coverage(discount_coverage_units="true") | rates)
    csm = 45 + 100 - ((1039.5 + 22.05) / 1.08 + 4 + 21 - 950)
    figures(found, finance_pl=100, csm_release=csm / (1 + 1 / 1.08))


def test_oci_that_outlasts_the_cover_stays_in_the_books(folder):
    last = "2026-12-31,g,2026-12-31,investment_component,1040\n2026-12-31,g,2026-12-31,claim,22\n"
    opened(book(folder, 100, 1039.5, 4, last))
    folder.write("fund.csv", (folder.path / "fund.csv").read_text() + "2026-12-31,g,0,0,50,110,1040,70\n")
    settings = coverage(finance_allocation="book_yield") | policy(oci_option="true")
    found = folder.table(
        "portfolios.p.lrc", settings | {"valuation.opening_date": "2026-12-31"}, "2027-12-31"
    )
    figures(found.loc["total"], opening_aoci=20, closing_aoci=20, finance_oci=0, closing_lrc=0)


def test_monthly_fund_rows_are_added_and_one_group_needs_no_name(folder):
    fund = "as_of,fair_value,deposits,return,withdrawals\n2024-12-31,1000,,,\n"
    fund += "2025-06-30,1030,0,30,0\n2025-12-31,1100,0,70,0\n"
    folder.ruleset(VFA, lrc=START + year("2025-12-31", 1039.5, 4), fund=fund)
    figures(row(folder, OPENED), underlying_return=100, closing_csm=29.5)


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        (",1100,0,100,", ",1100,0,-100,", "underlying_does_not_roll"),
        (",1100,0,100,", ",110000,108900,100,", "underlying_unlike_liability"),
    ],
)
def test_a_fund_that_does_not_fit_is_one_finding(folder, old, new, code):
    opened(book(folder, 100, 1039.5, 4))
    folder.write("fund.csv", (folder.path / "fund.csv").read_text().replace(old, new))
    assert [each.code for each in folder.run(OPENED).findings] == [code]


@pytest.mark.parametrize(
    ("file", "old", "new", "error"),
    [
        ("fund.csv", ",1100,0,100,", ",1100,0,,", "column 'return'"),
        ("fund.csv", "2025-12-31,g", "2025-11-30,g", "has no row for group g at 2025-12-31"),
        ("fund.csv", "2025-12-31,g", "2025-12-31,h", "'h', which has no cash flows"),
        ("fund.csv", "1000,,,,,", "1000,,,,,\n2025-12-31,g,1000,0,1,0,0,0", "gives a second amount"),
        ("lrc.csv", "2025-12-31,g,2025-12-31,guarantee,4\n", "", "has no guarantee for group g"),
        ("ruleset.yaml", "oci_option: false", "oci_option: true", "needs 'finance_allocation: book_yield'"),
        ("ruleset.yaml", " underlying_items: fund.csv,", "", "needs the key 'underlying_items'"),
        ("ruleset.yaml", "VFA", "GMA", "underlying_items has no effect under the GMA"),
        (
            "ruleset.yaml",
            "    policy:",
            "    reinsurance_held: {amounts: ceded, non_performance: 0}\n    policy:",
            "B109",
        ),
    ],
)
def test_what_is_missing_or_forbidden_is_refused(folder, file, old, new, error):
    opened(book(folder, 100, 1039.5, 4))
    folder.write(file, (folder.path / file).read_text().replace(old, new))
    assert error in folder.errors(OPENED)


def test_the_gma_has_no_guarantee_rows_or_book_yield(folder):
    folder.ruleset(GMA, lrc=START + year("2025-12-31", 1039.5, 4))
    assert "only the VFA has" in folder.errors(OPENED)
    assert "needs the VFA" in folder.errors(coverage(finance_allocation="book_yield"))


def test_a_slip_in_an_earlier_period_that_is_recalculated_is_a_finding(folder):
    opened(book(folder, 100, 1039.5, 4, year("2026-06-30", 1039.5, 4, claim=0)))
    text = (folder.path / "fund.csv").read_text().replace(",0,100,", ",0,-100,")
    folder.write("fund.csv", text + "2026-06-30,g,1100,0,0,0,0,0\n")
    assert "At 2025-12-31, the fair" in folder.findings(
        {"valuation.opening_date": "2025-12-31"}, "2026-06-30"
    )


def test_a_return_on_the_day_of_issue_and_a_loss_that_ends_in_revenue_are_findings(folder):
    last = "2026-12-31,g,2026-12-31,investment_component,1000\n2026-12-31,g,2026-12-31,claim,22\n"
    book(folder, -200, 756, 80, last)
    more = "2024-12-31,g,1000,990,10,0,0,0\n2026-12-31,g,0,0,0,0,800,0\n"
    folder.write("fund.csv", (folder.path / "fund.csv").read_text() + more)
    found = folder.run({"valuation.opening_date": "2025-12-31"}, "2026-12-31").findings
    assert [each.code for each in found] == ["return_before_issue", "loss_outlasts_claims"]
