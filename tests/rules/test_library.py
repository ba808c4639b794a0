import pytest

from support import CURVES

MARKET = CURVES + "  provincial: {like: corporate}\n  corporate_a: {like: corporate}\n"
REFERENCE = "extends: [cia/reference-curves]\n" + MARKET + "  corporate_bbb: {like: corporate}\n"


@pytest.mark.parametrize(
    ("date", "ratio_at_1", "ratio_at_10", "ultimate"),
    [
        ("2020-12-31", 0.75, 0.75, 0.04),  # CIA 220128
        ("2021-06-30", 0.70, 0.70, 0.0365),  # CIA 221075
        ("2025-10-14", 0.70, 0.70, 0.0365),  # CIA 223121
        ("2025-10-15", 0.80, 0.70, 0.0365),
    ],
)
def test_reference_curves_follow_the_guidance_in_force(folder, date, ratio_at_1, ratio_at_10, ultimate):
    folder.ruleset(REFERENCE)
    illiquid, liquid = (folder.table(f"curves.cia_{name}", date=date) for name in ("illiquid", "liquid"))
    expected = [ratio_at_1 * 0.01 + 0.005, ratio_at_10 * 0.02 + 0.005, 0.015]
    assert illiquid.liquidity_premium[[1, 10, 70]].tolist() == pytest.approx(expected)
    assert liquid.liquidity_premium[[10, 70]].tolist() == pytest.approx([0.9 * 0.02, 0.007])
    assert liquid.risk_free[70] == pytest.approx(ultimate)


def test_a_valuation_after_the_next_update_gets_a_finding(folder):
    folder.ruleset(REFERENCE)
    assert folder.findings(date="2027-10-15") == ""
    assert "reviewed to 2026-10-30" in folder.findings(date="2027-10-16")


def test_before_the_guidance_only_its_use_is_an_error(folder):
    assert folder.ruleset("extends: cia/parameters\n" + CURVES).findings(date="2019-12-31") == ""
    assert "has no value at 2019-12-31" in folder.ruleset(REFERENCE).errors(date="2019-12-31")


def test_a_missing_market_curve_is_asked_for(folder):
    assert (
        "define curves.corporate_bbb" in folder.ruleset("extends: cia/reference-curves\n" + MARKET).errors()
    )


def test_an_override_is_a_finding_and_loses_the_citation(folder):
    folder.ruleset(REFERENCE + "parameters: {cia_liquid_ratio: {value: 50%}, cia_iliquid_ratio: 60%}")
    assert "parameters.cia_liquid_ratio: The ruleset overrides" in folder.findings()
    assert "Did you mean to override 'cia_illiquid_ratio'?" in folder.findings()
    assert "| cia_liquid_ratio | 50% | | |" in folder.draft()
