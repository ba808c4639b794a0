"""Beyond the published examples. Expected values are worked by hand at a flat 5%."""

import pytest

from coverage_support import CSM, GMA, PAA, TWO_YEARS, WRITTEN, coverage, row
from support import OPENED, policy


@pytest.mark.parametrize(
    ("extra", "settings", "expected", "sentence"),
    [
        ("", coverage(), {"csm_release": CSM * 1.05 / 2, "revenue": CSM * 1.05 / 2 + 10}, "not discounted"),
        (
            "",
            coverage(discount_coverage_units=True),
            {"csm_release": CSM * 1.05 / (1 + 1 / 1.05)},
            "discounted at the",
        ),
        (
            "",
            coverage(varies_with_assets="{csm_curve: other}"),
            {"interest_csm": CSM * 0.02},
            "asset returns",
        ),
        (
            "",
            OPENED | policy(ra_disaggregation=True),
            {"interest_ra": 0.5, "ra_release": 0.5},
            "is split between",
        ),
        ("2025-12-31,premium,4,", coverage(), {"change_csm": 4}, "expected adjust the CSM"),
        (
            "2025-12-31,premium,4,",
            coverage(premium_experience="current_service"),
            {"change_csm": 0, "premium_experience": 4},
            "recognized at once",
        ),
        ("2026-12-31,claim,21,discretionary", coverage(), {"change_csm": -20, "discretionary": 20}, "B99"),
        (
            "2026-12-31,claim,21,financial",
            coverage(),
            {"change_csm": 0, "interest_pv": 25 - 0.5 / 1.05},
            "B99",
        ),
        (
            "2026-12-31,claim,105,",
            coverage(),
            {"closing_loss_component": 100 - CSM * 1.05, "closing_csm": 0},
            "B96",
        ),
    ],
)
def test_gma(folder, extra, settings, expected, sentence):
    folder.ruleset(GMA, lrc=TWO_YEARS + (f"2025-12-31,g,{extra}\n" if extra else ""))
    assert row(folder, settings)[list(expected)].to_dict() == pytest.approx(expected, abs=1e-9)
    assert sentence in folder.draft(settings)


def test_a_loss_is_reversed_before_a_csm_returns(folder):
    folder.ruleset(GMA, lrc=TWO_YEARS + "2024-12-31,g,2026-12-31,claim,110.25,discretionary\n")
    result = row(folder, OPENED)
    loss = 100 - CSM
    assert [result.opening_loss_component, result.loss] == pytest.approx([loss, -loss * 220 / 210])
    assert result.closing_csm == pytest.approx((105 - loss * 220 / 210) / 2)


def test_the_csm_release_by_year_and_balances_brought_forward(folder):
    folder.ruleset(GMA, lrc=TWO_YEARS + "2024-12-31,g,2024-12-31,csm,30,\n")
    assert folder.table("portfolios.p.csm_release", date="2024-12-31").csm_release.to_dict() == {1: 15, 2: 15}
    assert row(folder, OPENED).closing_csm == pytest.approx(15.75)


def test_a_claim_leaves_coverage_when_incurred_at_its_present_value(folder):
    claims = "    incurred_claims: {curve: flat, cash_flows: lic.csv}\n"
    claims += "    risk_adjustment: {method: amounts, total: 0}\n"
    lrc = "as_of,date,type,amount,incurred\n2024-12-31,2024-12-31,premium,150,\n"
    lrc += "2024-12-31,2026-12-31,claim,110.25,2025-06-30\n2024-12-31,2025-12-31,coverage_units,1,\n"
    lic = "as_of,issue_year,date,amount\n2024-12-31,2025,2024-12-31,0\n2025-12-31,2025,2026-12-31,110.25\n"
    folder.ruleset(GMA + claims, lrc=lrc + "2025-12-31,2025-12-31,premium,0,\n", lic=lic)
    assert folder.table("statements.income", OPENED).period.iloc[:2].tolist() == pytest.approx([-157.5, 105])
    assert folder.table("statements.components.issued", OPENED).total["experience"] == pytest.approx(
        0, abs=1e-9
    )


def test_real_cash_flows_need_a_real_curve_or_inflation(folder):
    folder.ruleset(GMA, lrc=TWO_YEARS)
    assert "is nominal, but the cash flows are real" in folder.errors(coverage(real=True))
    assert "is a real curve, but" in folder.errors({"curves.flat.real": "true"})
    assert row(folder, coverage(real=True, inflation="2%")).closing_pv == pytest.approx(105 * 1.02)
    assert row(folder, coverage(real=True) | {"curves.flat.real": "true"}).closing_pv == pytest.approx(105)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("coverage_units,1", "coverage_units,0", "has no coverage units for group g at 2024-12-31"),
        (
            "2025-12-31,g,2026-12-31,coverage_units,1,\n",
            "",
            "has no coverage units for group g at 2025-12-31",
        ),
        ("2025-12-31,g,", "2025-12-31,h,", "has no rows for group g at 2025-12-31"),
        ("g,2024-12-31,acquisition", "g,2024-12-31,aquisition", "Did you mean 'acquisition'?"),
        (
            "2025-12-31,g,2025-12-31,premium",
            "2025-12-31,g,2024-12-31,premium",
            "List each actual amount once",
        ),
    ],
)
def test_bad_coverage_data(folder, old, new, message):
    assert message in folder.ruleset(GMA, lrc=TWO_YEARS.replace(old, new)).errors(OPENED)


def test_keys_of_the_other_model_are_refused(folder):
    errors = folder.ruleset(GMA, lrc=TWO_YEARS).errors(policy(measurement="PAA"))
    assert "discount_coverage_units has no effect under the PAA" in errors
    assert "needs the key 'revenue'" in errors


@pytest.mark.parametrize(
    ("extra", "keys", "expected", "sentence"),
    [
        ("", {}, {"revenue": 100, "service_expense": 10, "closing_lrc": 90}, "evenly over the period"),
        (
            "",
            {"acquisition": "expensed"},
            {"service_expense": 0, "closing_lrc": 100},
            "expensed when incurred",
        ),
        (
            "",
            {"revenue": "pattern", "earning_pattern": "[0.1, 0.3, 0.6]"},
            {"revenue": 50},
            "in the shares 10%",
        ),
        (
            "",
            {"significant_financing": True},
            {"finance_pl": 9, "revenue": 104.5},
            "financing component is significant",
        ),
        (
            "2025-12-31,g,2026-12-31,claim,105\n",
            {"risk_adjustment": "{method: percent_of_pv, rate: 10%}"},
            {"closing_loss_component": 20, "closing_lrc": 110, "service_expense": 30},
            "is tested against",
        ),
    ],
)
def test_paa(folder, extra, keys, expected, sentence):
    folder.ruleset(PAA, lrc=WRITTEN + extra)
    assert row(folder, coverage(**keys))[list(expected)].to_dict() == pytest.approx(expected)
    assert sentence in folder.draft(coverage(**keys))


@pytest.mark.parametrize("rules", [GMA, PAA])
def test_loss_recovery_follows_the_onerous_group_alone(folder, rules):
    def group(name, premium, claim):
        rows = [f"2025-12-31,premium,{premium}", f"2026-12-31,claim,{claim}"]
        return "".join(
            f"2025-12-31,{name},{each}\n" for each in rows + ["2026-12-31,coverage_units,1"] * (rules == GMA)
        )

    held = """\
  r:
    like: p
    reinsurance_held: {amounts: ceded, underlying: p, non_performance: 0}
    remaining_coverage: {cash_flows: ceded.csv, loss_recovery: {share: 30%, covers: {treaty: [good, bad]}}}
"""
    head = "as_of,group,date,type,amount\n"
    folder.ruleset(
        rules + held,
        lrc=head + group("good", 500, 105) + group("bad", 60, 105),
        ceded=head + group("treaty", 70, 63),
    )
    settings = coverage(risk_adjustment="amounts")
    ceded = row(folder, settings, "r")
    assert [ceded.closing_loss_component, ceded.profit, ceded.closing_lrc] == pytest.approx([-12, 12, -82])
    assert "loss-recovery component follows 30%" in folder.draft(settings)


def test_undiscounted_claims_are_for_the_paa_and_for_a_year(folder):
    claims = "    incurred_claims: {curve: none, cash_flows: lic.csv}\n"
    claims += "    risk_adjustment: {method: amounts, total: 0}\n"
    rules = PAA.replace("  other:", "  none: {method: undiscounted}\n  other:") + claims
    folder.ruleset(rules, lrc=WRITTEN, lic="as_of,accident_year,date,amount\n2025-12-31,2024,2026-06-30,7\n")
    assert folder.table("portfolios.p.lic").closing_pv["total"] == 7
    assert "7 of group 2024 is paid over a year after" in folder.findings()
    assert "only the PAA allows" in folder.errors(policy(measurement="GMA"))
