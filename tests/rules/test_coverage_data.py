"""Late, missing and brought-forward rows. Expected values are worked by hand at a flat 5%."""

import pytest

from coverage_support import GMA, PAA, TWO_YEARS, coverage, row
from support import OPENED, policy

PLAIN = "as_of,group,date,type,amount\n"
ISSUED = "as_of,group,issue_date,date,type,amount\n"
ONE_YEAR = coverage(coverage_months=12)


def cover(issued, as_of, claim):
    return "".join(
        f"{as_of},g,{issued},2026-12-31,{kind}\n" for kind in (f"claim,{claim}", "coverage_units,1")
    )


def written(issued, premium, claim):
    return f"{issued},g,{issued},{issued},premium,{premium}\n" + cover(issued, issued, claim)


@pytest.mark.parametrize("oci", [True, False])
def test_a_claim_as_expected_leaves_only_the_csm_in_the_service_result(folder, oci):
    folder.ruleset(
        GMA.replace("value: 5%}", "value: 5%}, {from: 2025-06-01, value: 1%}"),
        lrc="as_of,date,incurred,type,amount\n2024-12-31,2024-12-31,,premium,1000\n"
        "2024-12-31,2030-12-31,2025-12-31,claim,1000\n2024-12-31,2025-12-31,,coverage_units,1\n"
        "2025-12-31,2025-12-31,,coverage_units,1\n",
        claims="as_of,accident_year,date,amount\n2024-12-31,2024,2024-12-31,0\n2025-12-31,2025,2030-12-31,1000\n",
    )
    settings = (
        OPENED | policy(oci_option=oci) | {"portfolios.p.risk_adjustment": "{method: percent_of_pv, rate: 0}"}
    )
    settings["portfolios.p.incurred_claims"] = "{curve: flat, cash_flows: claims.csv}"
    income, gap = folder.table("statements.income", settings).period, 1000 / 1.01**5 - 1000 / 1.05**5
    assert income.total_service == pytest.approx(-(1000 - 1000 / 1.05**6) * 1.05)
    assert income.insurance_finance_expense == pytest.approx(50 + gap * (not oci))


def test_a_csm_brought_forward_runs_off_from_its_own_date(folder):
    rows = "2023-12-31,g,2023-12-31,csm,300\n" + "".join(
        f"{as_of}-12-31,g,{year}-12-31,{kind}\n"
        for as_of in (2023, 2024, 2025)
        for year in range(max(as_of, 2024), 2027)
        for kind in ("claim,100", "coverage_units,1")
    )
    folder.ruleset(GMA, lrc=PLAIN + rows)
    assert row(folder, {}).closing_csm == pytest.approx(100 * 1.05**2)
    assert row(folder, OPENED).opening_csm == pytest.approx(200 * 1.05)


def test_a_contract_listed_after_its_period_keeps_its_own_cover(folder):
    rows = (
        "2025-06-30,g,2024-12-31,2025-01-01,premium,1200\n2025-12-31,g,2025-06-30,2025-07-01,premium,1200\n"
    )
    folder.ruleset(PAA, lrc=ISSUED + rows)
    assert row(folder, ONE_YEAR)[["revenue", "closing_lrc"]].tolist() == pytest.approx([1800, 600])
    assert "first listed after" not in folder.findings(ONE_YEAR)
    assert "first listed after" in folder.findings(ONE_YEAR | {"valuation.opening_date": "2025-07-31"})


def test_a_stored_close_remembers_a_group_that_has_run_off(folder):
    folder.ruleset(
        PAA, lrc=PLAIN + "2023-12-31,g,2023-12-31,premium,1200\n2025-12-31,g,2025-03-01,premium,100\n"
    )
    folder.run(ONE_YEAR | {"valuation.opening_date": "2023-12-31"}, "2024-12-31").write(
        folder.path / "last", report=False
    )
    settings = {
        "portfolios.p.remaining_coverage.coverage_months": "12",
        "valuation.opening": str(folder.path / "last"),
    }
    assert row(folder, settings).revenue == pytest.approx(100)


def test_acquisition_costs_wait_for_their_own_cover(folder):
    rows = (
        "2025-12-31,g,2024-12-31,2025-01-01,premium,1200\n2025-12-31,g,2025-12-31,2025-12-31,premium,1200\n"
    )
    folder.ruleset(PAA, lrc=ISSUED + rows + "2025-12-31,g,2025-12-31,2025-12-31,acquisition,300\n")
    assert row(folder, ONE_YEAR)[["acquisition_amortised", "closing_lrc"]].tolist() == pytest.approx([0, 900])


def test_yearly_coverage_units_are_provided_through_the_year(folder):
    rows = "2025-06-30,g,2026-12-31,claim,110.25,\n2025-06-30,g,2026-12-31,risk_adjustment,10,\n"
    rows += "2025-06-30,g,2025-12-31,coverage_units,0.5,\n2025-06-30,g,2026-12-31,coverage_units,1,\n"
    folder.ruleset(GMA, lrc=TWO_YEARS + rows)
    half = folder.table("portfolios.p.lrc", OPENED, "2025-06-30").loc["total"]
    assert half.csm_release == pytest.approx(half.closing_csm / 3)


@pytest.mark.parametrize(
    ("lines", "extra", "message"),
    [
        (["risk_adjustment"], "", "has no risk adjustment for group g"),
        (
            ["coverage_units", "claim"],
            "2025-12-31,g,2026-12-31,expense,5,\n",
            "has no coverage units for group g",
        ),
    ],
)
def test_rows_left_out_of_an_estimate_are_not_zero(folder, lines, extra, message):
    gone = tuple(f"2025-12-31,g,2026-12-31,{kind}" for kind in lines)
    folder.ruleset(GMA, lrc="".join(r for r in TWO_YEARS.splitlines(True) if not r.startswith(gone)) + extra)
    assert message in folder.errors(OPENED)


def test_one_group_s_premium_does_not_hide_another_s_missing_one(folder):
    other = (
        TWO_YEARS.partition("\n")[2]
        .replace("2025-12-31,g,2025-12-31,premium,10,\n", "")
        .replace(",g,", ",h,")
    )
    findings = folder.ruleset(GMA, lrc=TWO_YEARS + other).findings(OPENED)
    assert "premium were expected by 2025-12-31 in group h," in findings


def test_an_issue_date_left_out_of_an_estimate_is_a_finding(folder):
    rows = (
        written("2025-01-31", 120, 100)
        + written("2025-06-30", 120, 100)
        + cover("2025-01-31", "2025-12-31", 100)
    )
    assert "g (2025-06-30)" in folder.ruleset(GMA, lrc=ISSUED + rows).findings(OPENED)
    ended = "2025-12-31,g,2025-06-30,2025-12-31,claim,0\n"
    assert "issue date" not in folder.ruleset(GMA, lrc=ISSUED + rows + ended).findings(OPENED)


@pytest.mark.parametrize(("bought", "late"), [("2025-01-31", False), ("2025-10-31", True)])
def test_a_recovery_on_a_later_treaty_is_a_finding(folder, bought, late):
    treaty = "{like: p, reinsurance_held: {amounts: ceded, non_performance: 0, underlying: p}, "
    treaty += "remaining_coverage: {cash_flows: re.csv, loss_recovery: {share: 50%}}}"
    folder.ruleset(
        GMA + f"  re: {treaty}\n",
        lrc=ISSUED + written("2025-01-31", 80, 100) + cover("2025-01-31", "2025-12-31", 100),
        re=ISSUED + written(bought, 50, 50) + cover(bought, "2025-12-31", 50),
    )
    assert ("B119C" in folder.findings(OPENED)) == late
