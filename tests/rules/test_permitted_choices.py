"""One locked-in curve for a GMA group, and the choices that IFRS 17 rules out."""

import pytest

from coverage_support import GMA, PAA, TWO_YEARS, WRITTEN, coverage, row
from support import CLOSE, ONE_CLAIM, OPENED, claims, policy

ISSUED = "as_of,group,issue_date,date,incurred,type,amount\n"
MOVING = GMA.replace(
    "value: 5%}",
    "value: 5%}, {from: 2024-03-01, value: 2%}, {from: 2024-09-01, value: 6%}, {from: 2025-01-01, value: 9%}",
).replace("oci_option: false", "oci_option: true")
WITH_CLAIMS = "    incurred_claims: {curve: flat, cash_flows: lic.csv}\n"
WITH_CLAIMS += "    risk_adjustment: {method: amounts, total: 0}\n"
LIC = "as_of,group,issue_year,date,amount\n2024-12-31,g,2024,2024-12-31,0\n2025-12-31,g,2024,2028-12-31,400\n"


def tranche(issued, premium, claim, as_of="2024-12-31"):
    return (
        f"{as_of},g,{issued},{issued},,premium,{premium}\n{as_of},g,{issued},2025-12-31,,coverage_units,1\n"
        f"{as_of},g,{issued},2028-12-31,2025-12-31,claim,{claim}\n"
    )


@pytest.fixture
def group(folder):
    """Issued at 2% and 6%, with weights of 3 to 1, so locked in at 3%. Its claims come as expected."""
    rows = tranche("2024-03-31", 600, 300) + tranche("2024-09-30", 200, 100)
    return folder.ruleset(MOVING + WITH_CLAIMS, lrc=ISSUED + rows, lic=LIC)


@pytest.mark.parametrize("lic", [LIC, LIC.replace("group,", "").replace("g,", "")], ids=["named", "unnamed"])
@pytest.mark.parametrize(("curve", "rate"), [("flat", 1.09), ("other", 1.02)])
def test_claims_take_the_curve_of_their_groups_coverage(group, lic, curve, rate):
    group.write("lic.csv", lic)
    settings = OPENED | {"portfolios.p.incurred_claims.curve": curve}
    result = group.table("portfolios.p.lic", settings).loc["total"]
    assert [result.service_expense, result.closing_aoci] == pytest.approx(
        [400 / 1.03**3, 400 / rate**3 - 400 / 1.03**3]
    )
    assert group.table("statements.components.issued", settings).total["experience"] == pytest.approx(
        0, abs=1e-9
    )
    assert "B72" not in group.findings(settings)
    assert "take the locked-in curve of its remaining coverage" in group.draft(settings)


def test_the_groups_curve_comes_from_the_stored_close(group):
    group.run(date="2024-12-31").write("2024", report=False)
    settings = {"valuation.opening": "2024", "parameters.rate": "{dated: [{from: 2025-01-01, value: 9%}]}"}
    assert group.table("portfolios.p.lic", settings).service_expense["total"] == pytest.approx(400 / 1.03**3)
    assert "B72" not in group.findings(settings)


def test_claims_that_miss_their_groups_curve_are_a_finding(group):
    stated = {"portfolios.p.incurred_claims.locked_in": "{method: stated_dates, dates: {g: 2024-03-31}}"}
    assert "group g lock in another curve than its remaining coverage" in group.findings(OPENED | stated)
    group.write("lic.csv", LIC.replace(",g,", ",h,"))
    assert "Group h has claims but no remaining coverage of that name" in group.findings(OPENED)
    group.write("lic.csv", LIC.replace(",g,2024,", ",old,2021,"))
    assert "B72" not in group.findings(OPENED)


def test_a_stored_close_with_another_curve_says_so(group):
    group.write("lic.csv", LIC.replace("2024-12-31,0", "2028-12-31,50"))
    stated = {"portfolios.p.incurred_claims.locked_in": "{method: stated_dates, dates: {g: 2023-12-31}}"}
    group.run(stated, "2024-12-31").write("2024", report=False)
    settings = {"valuation.opening": "2024"}
    assert "now take the locked-in curve of its remaining coverage" in group.findings(settings)
    assert group.table("portfolios.p.lic", settings).lock_in_change["total"] == pytest.approx(
        50 / 1.03**3 - 50 / 1.05**3
    )


@pytest.mark.parametrize(
    ("measurement", "oci", "method", "cited"),
    [
        ("GMA", True, "average_incurred_date", "B72(e)(i) "),
        ("GMA", False, "average_incurred_date", ""),
        ("GMA", True, "initial_recognition", ""),
        ("PAA", True, "initial_recognition", "B72(e)(iii)"),
        ("PAA", True, "{method: weighted_average, issues: near.csv}", "B72(e)(iii)"),
        ("GMA", True, "{method: weighted_average, issues: near.csv}", ""),
        ("GMA", True, "{method: weighted_average, issues: far.csv}", "B73"),
        ("PAA", True, "{method: stated_dates, dates: {2024: 2024-08-15}}", ""),
        ("PAA", True, "{method: stated_dates, dates: {2024: 2023-12-31}}", "B72(e) requires"),
        ("PAA", True, "{method: supplied_curve, curve: flat, date: 2021-12-31}", "B72(e) requires"),
        ("GMA", True, "{method: supplied_curve, curve: flat, date: 2021-12-31}", ""),
    ],
)
def test_lock_in_methods(folder, measurement, oci, method, cited):
    issues = "group,date,weight\n2024,2024-06-30,1\n2024,{},1\n".format
    folder.ruleset(CLOSE, flows=ONE_CLAIM, near=issues("2023-06-30"), far=issues("2023-05-31"))
    found = folder.run(
        OPENED | policy(measurement=measurement, oci_option=oci) | claims(locked_in=method)
    ).findings
    assert [cited in finding.message for finding in found] == [True] * bool(cited)


@pytest.mark.parametrize(("year", "is_found"), [(2019, False), (2023, True)])
def test_a_later_lock_in_date_is_only_for_transition(folder, year, is_found):
    folder.ruleset(CLOSE, flows=ONE_CLAIM.replace(",2024,", f",{year},"))
    method = f"{{method: stated_dates, dates: {{{year}: {max(year + 1, 2021)}-12-31}}}}"
    assert (
        "B72(e)" in folder.findings(OPENED | policy(oci_option=True) | claims(locked_in=method))
    ) == is_found


@pytest.mark.parametrize(("second", "is_found"), [("2025-02-15", False), ("2025-02-28", True)])
def test_contracts_issued_over_a_year_apart(folder, second, is_found):
    rows = "".join(f"{day},g,{day},{day},,premium,100\n" for day in ("2024-02-15", second))
    assert ("IFRS 17.22" in folder.ruleset(PAA, lrc=ISSUED + rows).findings(OPENED)) == is_found


@pytest.mark.parametrize(
    ("keys", "extra", "is_found"),
    [
        ({"coverage_months": 12}, "", False),
        ({"coverage_months": 13}, "", True),
        ({"revenue": "coverage_units", "coverage_months": "null"}, "2025-12-31", False),
        ({"revenue": "coverage_units", "coverage_months": "null"}, "2026-03-31", True),
    ],
)
def test_expensing_on_cover_over_a_year(folder, keys, extra, is_found):
    units = f"2024-12-31,g,{extra},coverage_units,1\n" if extra else ""
    units += f"2025-12-31,g,{extra},coverage_units,1\n" if extra > "2026" else ""
    findings = folder.ruleset(PAA, lrc=WRITTEN + units).findings(coverage(acquisition="expensed", **keys))
    assert findings.count("IFRS 17.59(a)") == is_found


def test_rates_that_the_paa_rules_out(folder):
    rules = PAA.replace("  other:", "  none: {method: undiscounted}\n  other:")
    folder.ruleset(rules, lrc=WRITTEN + "2025-12-31,g,2026-12-31,claim,90\n", lic=LIC)
    settings = coverage(curve="none", risk_adjustment="amounts")
    assert folder.findings(settings) == ""
    assert "IFRS 17.56 requires" in folder.findings(settings | coverage(significant_financing=True))
    assert "IFRS 17.57(b) allows" in folder.ruleset(rules + WITH_CLAIMS).findings(settings)


def test_rates_that_the_gma_rules_out(folder):
    folder.ruleset(GMA, lrc=TWO_YEARS)
    real = coverage(real=True) | {"curves.flat.real": "true"}
    assert "B72(b) requires" in folder.findings(real)
    varying = coverage(varies_with_assets="{csm_curve: other}") | policy(oci_option=True)
    assert "B132 requires" in folder.findings(varying)
    assert "B132" not in folder.findings(varying | coverage(finance_allocation="effective_yield"))


@pytest.mark.parametrize("method", ["effective_yield", "{method: crediting_rate, curve: other}"])
def test_the_risk_adjustment_takes_the_allocation_of_the_cash_flows(folder, method):
    """5% at recognition, 9% a year on; a claim incurred in the year leaves with its interest."""
    rows = "2023-12-31,g,2023-12-31,2023-12-31,,premium,1000\n" + "".join(
        f"{day},g,2023-12-31,2026-12-31,,{each}\n"
        for day in ("2023-12-31", "2024-12-31")
        for each in ("claim,500", "coverage_units,1")
    )
    rows += "2023-12-31,g,2023-12-31,2026-12-31,2024-12-31,claim,200\n"
    lic = "as_of,group,date,amount\n2023-12-31,g,2023-12-31,0\n2024-12-31,g,2026-12-31,200\n"
    folder.ruleset(MOVING + WITH_CLAIMS, lrc=ISSUED + rows, lic=lic)
    settings = coverage(finance_allocation=method, risk_adjustment="{method: percent_of_pv, rate: 10%}")
    settings |= policy(ra_disaggregation=True) | {
        "valuation.opening_date": "2023-12-31",
        "valuation.date": "2024-12-31",
    }
    result = row(folder, settings)
    assert [result.finance_pl, result.closing_aoci] == pytest.approx([50, 550 / 1.06**2 - 550 / 1.05**2])
    assert "follows the same allocation" in folder.draft(settings)


def test_listed_risk_adjustments_accrete_at_the_effective_yield(folder):
    """A financial change of 10 in the first year lifts the yield of the second from 5% to 120.25 ÷ 105."""
    rows = TWO_YEARS.replace("premium,10,", "premium,0,") + "2025-12-31,g,2026-12-31,claim,10,financial\n"
    folder.ruleset(GMA, lrc=rows + "2026-12-31,g,2026-12-31,claim,120.25,\n")
    settings = coverage(finance_allocation="effective_yield") | policy(
        oci_option=True, ra_disaggregation=True
    )
    settings |= {"valuation.opening_date": "2025-12-31", "valuation.date": "2026-12-31"}
    assert row(folder, settings).interest_ra == pytest.approx(10 * (120.25 / 105 - 1))
