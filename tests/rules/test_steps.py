"""The analysis of change, and the other keys of a life projection. Figures are worked out by hand."""

import shutil

import pandas as pd
import pytest

import curvebook
from coverage_support import CSM, GMA, TWO_YEARS, coverage, row
from support import EXAMPLES, OPENED, policy

WORKED = EXAMPLES / "remaining-coverage" / "roll-forward"
ANALYSIS = "portfolios.term.analysis_of_change"
STEPS = "portfolios.term.remaining_coverage.steps"


@pytest.fixture
def worked(folder):
    shutil.copytree(WORKED, folder.path, dirs_exist_ok=True)
    return folder


def edit(folder, old, new):
    text = (folder.path / "cash_flows.csv").read_text()
    assert old in text
    folder.write("cash_flows.csv", text.replace(old, new))


def test_each_row(worked):
    unwound = 441 / 1.04 + 420 - 800
    expected = {  # present value, risk adjustment, CSM, profit
        "opening": [800, 40, 160, 0],
        "interest_and_rates": [unwound, 0, 8, -unwound - 8],
        "cash_flows": [-430, 0, 0, 0],
        "expected_claims": [-420, 0, 0, 420],
        "claims_paid": [430, 0, 0, -430],
        "ra_release": [0, -20, 0, 20],
        "Mortality": [31.5 / 1.04, 0, -30, 30 - 31.5 / 1.04],
        "Lapse": [-10.5 / 1.04, 0, 10, 10.5 / 1.04 - 10],
        "csm_release": [0, 0, -74, 74],
        "closing": [462 / 1.04, 20, 74, 0],
    }
    found = worked.table(ANALYSIS)[["present_value", "risk_adjustment", "csm", "profit"]]
    assert list(found.index) == list(expected)
    assert found.to_numpy().ravel() == pytest.approx([each for line in expected.values() for each in line])
    assert worked.findings() == ""


def test_the_users_order_decides_the_closing_estimate(worked):
    found = worked.table(ANALYSIS, {STEPS: "[Lapse, Expenses, Mortality]"}).csm
    assert found[["Lapse", "Expenses", "Mortality", "closing"]].tolist() == pytest.approx([-20, 0, -10, 69])


def test_a_step_beyond_the_csm_is_a_loss_that_the_next_reverses(worked):
    edit(worked, "472.5", "651")  # 200 more, against a CSM of 168
    found = worked.table(ANALYSIS, {"parameters.rate.dated": "[{from: 2020-01-01, value: 5%}]"})
    assert found.loc["Mortality", ["csm", "profit"]].tolist() == pytest.approx([-168, -32])
    assert found.loc["Lapse", ["csm", "profit"]].tolist() == pytest.approx([148, 32])


def test_a_financial_step_leaves_the_csm_alone(worked):
    settings = {STEPS: "[{name: Mortality, financial: true}, Lapse]"}
    found = worked.table(ANALYSIS, settings)
    assert found.loc["Mortality", ["csm", "profit"]].tolist() == pytest.approx([0, -31.5 / 1.04])
    assert worked.table("portfolios.term.lrc", settings).closing_csm["total"] == pytest.approx(89)


def test_rows_with_no_step_are_the_last_estimate(worked):
    edit(worked, "2025-12-31,Lapse", "2025-12-31,")
    assert worked.table(ANALYSIS).csm[["Lapse", "other_estimates"]].tolist() == pytest.approx([0, 10])


def test_a_new_rate_of_risk_adjustment_is_not_blamed_on_a_step(worked):
    text = (worked.path / "cash_flows.csv").read_text()
    worked.write("cash_flows.csv", "".join(each for each in text.splitlines(True) if "risk" not in each))
    margin = "parameters:\n  margin: {dated: [{from: 2020-01-01, value: 5%}, {from: 2025-01-01, value: 6%}]}"
    text = (worked.path / "ruleset.yaml").read_text().replace("parameters:", margin)
    worked.write("ruleset.yaml", text.replace(": amounts", ": {method: percent_of_pv, rate: margin}"))
    found = worked.table(ANALYSIS).risk_adjustment
    assert found[["risk_adjustment_basis", "Mortality"]].tolist() == pytest.approx([4.41 / 1.04, 1.89 / 1.04])


@pytest.mark.parametrize(
    ("old", "new", "steps", "error"),
    [
        ("Lapse", "Lapses", "[Mortality, Lapse]", "not among the portfolio's steps. Did you mean 'Lapse'?"),
        ("Lapse", "Lapse", "null", "List them in order"),
        ("Lapse", "Lapse", "[Mortality, lapse, Lapse]", "which the analysis already has"),
        ("Lapse,2026", "Lapse,2025", "[Mortality, Lapse]", "repeats, under another step, actual amounts"),
    ],
)
def test_a_slip_is_refused(worked, old, new, steps, error):
    edit(worked, old, new)
    assert error in worked.errors({STEPS: steps})


def with_tranche(worked, more):
    rows = pd.read_csv(worked.path / "cash_flows.csv").assign(issue_date="2024-12-31")
    worked.write("cash_flows.csv", rows.to_csv(index=False) + more)


def test_contracts_that_join_at_the_close_are_new_and_then_take_the_steps(worked):
    rows = [",2025-12-31,premium,300", ",2026-12-31,claim,208", "Lapse,2026-12-31,claim,218.4"]
    with_tranche(worked, "".join(f"2025-12-31,{each},2025-12-31\n" for each in rows))
    found = worked.table(ANALYSIS).present_value
    expected = [-100, 31.5 / 1.04, -0.1 / 1.04, 680.4 / 1.04]
    assert found[["new_contracts", "Mortality", "Lapse", "closing"]].tolist() == pytest.approx(expected)


def test_a_step_that_leaves_out_an_issue_date_is_refused(worked):
    rows = ["2024-12-31,,2026-12-31,claim,50", "2025-12-31,Lapse,2026-12-31,claim,55"]
    with_tranche(worked, "".join(f"{each},2024-12-30\n" for each in rows))
    rates = {"parameters.rate.dated": "[{from: 2020-01-01, value: 5%}]"}
    assert "an earlier step of its group leaves out" in worked.errors(rates)


@pytest.mark.parametrize("interims", ["kept", "revised"])
def test_the_year_to_date_is_carried_through_a_stored_close(worked, interims):
    half = ["Mortality,2025-12-31,claim,425", "Mortality,2026-12-31,claim,451.5"]
    half += [
        f",{year}-12-31,{each}"
        for year in (2025, 2026)
        for each in ("risk_adjustment,20", "coverage_units,1")
    ]
    edit(worked, "amount\n", "amount\n" + "".join(f"2025-06-30,{each}\n" for each in half))
    settings = {"policies.life.interim_estimates": interims}
    worked.run(settings, "2025-06-30").write("june", report=False)
    stored = settings | {"valuation.opening": "june", "valuation.opening_date": "null"}
    year = worked.table(f"{ANALYSIS}.year_to_date", stored)
    pd.testing.assert_frame_equal(year, worked.table(ANALYSIS, settings))
    assert year.csm["Lapse"] == pytest.approx(10)
    assert year.iloc[:-1, :4].sum().tolist() == pytest.approx(year.iloc[-1, :4].tolist())


def test_the_steps_of_the_life_example_add_to_each_groups_movement():
    steps = {"portfolios.quota_share.remaining_coverage.cash_flows": "{data: term}"}
    steps["portfolios.quota_share.remaining_coverage.steps"] = (
        "[Model change, Policies in force, Mortality, Lapse]"
    )
    tables = curvebook.load(EXAMPLES / "life-insurer", overrides=steps).run().tables
    for name in ("term", "quota_share", "annuities", "participating"):
        rows = tables[f"portfolios.{name}.analysis_by_group"].query("step != 'closing'")
        added = rows.groupby("group", sort=False).sum(numeric_only=True)
        lines = tables[f"portfolios.{name}.lrc"].set_index("group").loc[added.index]
        lines = lines[["closing_pv", "closing_ra", "closing_csm", "closing_lrc", "profit", "finance_oci"]]
        assert added.to_numpy() == pytest.approx(lines.to_numpy() * [1, 1, 1, 1, 1, -1], abs=1e-6)


@pytest.mark.parametrize("written", ["{current_service: 25%}", "{future_service: 75%}"])
def test_premium_experience_is_split(folder, written):
    folder.ruleset(
        GMA, lrc=TWO_YEARS.replace("2025-12-31,g,2025-12-31,premium,10", "2025-12-31,g,2025-12-31,premium,18")
    )
    found = row(folder, coverage(premium_experience=written))
    assert [found.premium_experience, found.change_csm] == pytest.approx([2, 6])
    assert "25% is recognized at once" in folder.draft(coverage(premium_experience=written))


def test_listed_risk_adjustment_can_be_discounted(folder):
    folder.ruleset(GMA, lrc=TWO_YEARS)
    settings = coverage(risk_adjustment="{method: amounts, discounted: true}") | policy(
        ra_disaggregation="true"
    )
    found = row(folder, settings)
    assert [found.opening_ra, found.closing_ra] == pytest.approx([10 / 1.05**2, 10 / 1.05])
    assert [found.interest_ra, found.ra_release] == pytest.approx([10 / 1.05 - 10 / 1.05**2, 0])
    assert found.opening_csm == pytest.approx(CSM + 10 - 10 / 1.05**2)
    assert "discounted like cash flows" in folder.draft(settings)


NUMBERED = "as_of,period,type,amount\n" + "".join(
    f"2024-12-31,{n},{each}\n" for n in (1, 2) for each in ("premium,100", "claim,84", "coverage_units,1")
)
DATED = NUMBERED.replace("period", "date").replace(",1,p", ",2025-01-01,p").replace(",2,p", ",2026-01-01,p")
DATED = DATED.replace(",1,c", ",2025-12-31,c").replace(",2,c", ",2026-12-31,c")


@pytest.mark.parametrize(
    ("rows", "keys"), [(NUMBERED, ", period: yearly, timing: end_of_period"), (DATED, "")]
)
def test_premiums_at_the_start_are_still_to_come_and_not_discounted(folder, rows, keys):
    folder.ruleset(GMA, lrc=rows)
    settings = {"portfolios.p.remaining_coverage.cash_flows": f"{{file: lrc.csv, at_start: [premium]{keys}}}"}
    found = folder.table("portfolios.p.lrc", settings, "2024-12-31").loc["total"]
    assert found.closing_pv == pytest.approx(80 + 80 / 1.05 - 100 - 100 / 1.05, abs=1e-6)
    assert "start of their period: premiums" in folder.draft(settings, "2024-12-31")


def test_numbered_coverage_units_span_their_period_whatever_the_timing(folder):
    later = "".join(f"2025-06-30,{each}\n" for each in ("0,claim,0", "2,claim,84", "1,coverage_units,1.5"))
    folder.ruleset(GMA, lrc=NUMBERED + later + "2025-06-30,0,premium,100\n2025-06-30,1,premium,100\n")
    settings = coverage(cash_flows="{file: lrc.csv, period: yearly, timing: start_of_period}")
    found = folder.table("portfolios.p.lrc", settings, "2025-06-30").loc["total"]
    assert found.csm_release / (found.csm_release + found.closing_csm) == pytest.approx(0.5 / 2)


NEW = """\
as_of,group,date,type,amount
2024-12-31,good,2024-12-31,premium,200
2024-12-31,good,2024-12-31,acquisition,20
2024-12-31,bad,2024-12-31,premium,100
2024-12-31,bad,2024-12-31,acquisition,10
""" + "".join(
    f"{day}-12-31,{group},2025-12-31,{each}\n"
    for group in ("good", "bad")
    for day, each in [
        (2024, "claim,105"),
        (2024, "risk_adjustment,10"),
        (2024, "coverage_units,1"),
        (2025, "claim,90"),
    ]
)


def test_new_business_and_revenue(folder):
    folder.ruleset(GMA, lrc=NEW)
    settings = {"valuation.opening_date": "2024-06-30"}
    new = folder.table("statements.new_business.issued", settings)
    assert new.profitable.tolist() == pytest.approx([100, 20, -200, 10, 70, 0])
    assert new.onerous.tolist() == pytest.approx([100, 10, -100, 10, 0, 20])
    # The loss of 20 is 2/11 of the claims and risk adjustment, so that share of each is not revenue.
    revenue = folder.table("statements.revenue", OPENED).issued
    expected = [105 * 20 / 11, 10 * 20 / 11, 73.5, 0, 30, 0]
    assert revenue.tolist() == pytest.approx([*expected, sum(expected)])


def test_the_start_of_the_next_numbered_period_is_not_yet_due(folder):
    later = ["0,premium,110", "0,claim,84", "1,premium,100", "1,claim,84", "1,coverage_units,1"]
    folder.ruleset(GMA, lrc=NUMBERED + "".join(f"2025-12-31,{each}\n" for each in later))
    file = "{file: lrc.csv, period: yearly, timing: end_of_period, at_start: [premium]}"
    found = row(folder, coverage(cash_flows=file, premium_experience="current_service"))
    assert [found.premium_experience, found.change_pv] == pytest.approx([10, 0], abs=1e-6)


def test_a_group_whose_rows_were_still_to_come_at_a_stored_close_is_new(folder):
    rows = ["2025-12-31,premium,300", "2026-12-31,claim,105", "2026-12-31,coverage_units,1"]
    folder.ruleset(GMA, lrc=TWO_YEARS + "".join(f"2025-12-31,later,{each},\n" for each in rows))
    folder.run(date="2024-12-31").write("2024", report=False)
    found = folder.table("portfolios.p.lrc", {"valuation.opening": "2024"}).loc["later"]
    assert [found.new_csm, found.change_csm] == pytest.approx([200, 0])


def test_no_units_beside_actual_claims(folder):
    wide = ["as_of,date,premium,claim,coverage_units", "2024-12-31,2024-12-31,400,0,0"]
    wide += [f"{day}-12-31,2026-12-31,0,110.25,1" for day in (2024, 2025)]
    wide += ["2024-12-31,2025-12-31,0,105,1", "2025-12-31,2025-12-31,0,105,-"]
    folder.ruleset(GMA, lrc="\n".join(wide))
    assert row(folder, coverage(cash_flows="{file: lrc.csv, across: type}")).csm_release == pytest.approx(105)
    folder.write(
        "lrc.csv", TWO_YEARS + "2025-12-31,g,2025-12-31,claim,5,\n2025-12-31,g,2025-12-31,coverage_units,0,\n"
    )
    assert [each.code for each in folder.run(OPENED).findings] == ["no_cover_provided"]
