"""Calculated risk adjustments, against scipy.stats and figures worked out independently."""

import shutil

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from books_support import DATES, RULES, books, close, codes
from coverage_support import GMA, TWO_YEARS
from support import CLOSE, EXAMPLES, FLOWS, ONE_CLAIM, OPENED

approx = pytest.approx
RISK, ONE = "portfolios.auto.risk_adjustment", "date,amount\n2026-12-31,1050\n"
LAWS = {
    "normal": stats.norm(1000, 200),
    "lognormal": stats.lognorm(np.log(1.04) ** 0.5, scale=1000 / 1.04**0.5),
    "gamma": stats.gamma(25, scale=40),
}
AT_75 = "method: confidence_level, level: 75%, distribution: lognormal, variation: 20%"
RATE = LAWS["lognormal"].ppf(0.75) / 1000 - 1


def measured(folder, keys, flows=ONE):
    results = folder.ruleset(FLOWS, flows=flows).run({RISK: f"{{{keys}}}"})
    return results.tables["risk_adjustment.confidence"].iloc[0], codes(results)


@pytest.mark.parametrize("law", LAWS)
@pytest.mark.parametrize(("measure", "level"), [("var", 0.75), ("var", 0.9), ("cte", 0.4), ("cte", 0.75)])
def test_each_measure_and_its_level(folder, law, measure, level):
    keys = (
        f"method: confidence_level, level: {level}, measure: {measure}, distribution: {law}, variation: 20%"
    )
    value = LAWS[law].ppf(level)
    value = value if measure == "var" else LAWS[law].expect(lb=value, ub=9000, conditional=True)
    row, found = measured(folder, keys)
    assert (row.risk_adjustment, row.confidence_level) == approx((value - 1000, LAWS[law].cdf(value)))
    assert found == []


@pytest.mark.parametrize(
    "keys", ["percent_of_pv, rate: 10%", "amounts, total: 100", "cost_of_capital, capital: 100%, rate: 10.5%"]
)
def test_every_method_has_a_level(folder, keys):
    row, _ = measured(folder, f"method: {keys}, distribution: gamma, variation: 20%")
    assert row.confidence_level == approx(LAWS["gamma"].cdf(1100))
    row, _ = measured(folder, f"method: {keys}, confidence_level: 80%")
    assert (row.confidence_level, row.basis) == (0.8, "stated")
    assert "a confidence level of 80.0%" in folder.draft({RISK: f"{{method: {keys}, confidence_level: 80%}}"})


def test_a_level_that_is_not_known_is_left_to_complete(folder):
    assert "To complete: the entity's confidence level" in folder.ruleset(FLOWS, flows=ONE).draft()
    assert "level of 77.0%" in folder.draft({"risk_adjustment.confidence_level.gross": "77%"})


@pytest.mark.parametrize(
    ("variation", "found"),
    [("70%", []), ("80%", ["risk_adjustment_falls"]), ("230%", ["risk_adjustment_negative"])],
)
def test_a_wide_lognormal(folder, variation, found):
    assert measured(folder, AT_75.replace("20%", variation))[1] == found


@pytest.mark.parametrize(("measure", "outcome", "level"), [("var", 150, 0.75), ("cte", 175.5, 0.875)])
def test_simulations(folder, measure, outcome, level):
    folder.write("runs.csv", "run,A,B\n" + "".join(f"{i},{i - 7},7\n" for i in range(200, 0, -1)))
    keys = f"method: confidence_level, level: 75%, measure: {measure}, simulations: runs.csv"
    row, _ = measured(folder, keys, "segment,date,amount\nA,2026-12-31,1000\nB,2026-12-31,50\n")
    assert (row.risk_adjustment, row.confidence_level) == approx((1000 * (outcome / 100.5 - 1), level))
    assert "the simulations supplied" in folder.draft({RISK: f"{{{keys}}}"})


@pytest.fixture
def example(folder):
    shutil.copytree(EXAMPLES / "risk-adjustment", folder.path, dirs_exist_ok=True)
    folder.write("ruleset.yaml", (folder.path / "ruleset.yaml").read_text("utf-8").partition("expect:")[0])
    return folder


def extending(folder, name):
    (folder.path / "ruleset.yaml").rename(folder.path / "base.yaml")
    text = (folder.path / name).read_text("utf-8").replace("./ruleset.yaml", "./base.yaml")
    folder.write("ruleset.yaml", text.partition("expect:")[0])
    return folder


def test_a_triangle_with_a_blank_latest_cell(example):
    rows = (example.path / "triangle.csv").read_text("utf-8").splitlines()
    example.write("triangle.csv", "\n".join(row for row in rows if not row.startswith("2020,6,")))
    assert "lacks some ages of 2020" in extending(example, "mack.yaml").errors()


def test_a_triangle_for_each_line(example):
    head, *rows = (example.path / "triangle.csv").read_text("utf-8").splitlines()[1:]
    example.write(
        "triangle.csv", "\n".join([f"LOB,{head}", *(f"{line},{row}" for line in "ABC" for row in rows)])
    )
    mack = "{method: mack, triangle: {file: triangle.csv, amounts: incremental}, segment_column: LOB}"
    table = extending(example, "diversified.yaml").table(
        "portfolios.personal.risk_adjustment", {"portfolios.personal.risk_adjustment.variation": mack}
    )
    assert table.variation.to_dict() == approx(dict.fromkeys("AB", 2447095 / 18680856))


@pytest.mark.parametrize(
    ("allocation", "expected"),
    [
        ("proportional", [320.14, 300.57, 77.70]),
        ("marginal", [338.37, 318.42, 41.62]),
        ("null", [385.73, 362.15, 93.61]),
    ],
)
def test_allocations(example, allocation, expected):
    tables = extending(example, "diversified.yaml").run({"risk_adjustment.allocation": allocation}).tables
    lines = pd.concat(
        tables[f"portfolios.{name}.lic_by_segment"].iloc[:-1] for name in ("personal", "commercial")
    )
    assert lines.closing_ra.tolist() == approx(expected, abs=0.005)


@pytest.mark.parametrize(("law", "level"), [("lognormal", 0.7531), ("normal", 0.7422)])
def test_the_entitys_level_from_selected_margins(example, law, level):
    margins = "method: percent_of_pv, rate: {by_segment: {A: 6%, B: 10%, C: 5%}}"
    keys = f"{{{margins}, distribution: {law}, variation: {{by_segment: {{A: 10%, B: 20%, C: 15%}}}}}}"
    settings = {"portfolios.personal.risk_adjustment": keys, "risk_adjustment.allocation": "null"}
    table = extending(example, "diversified.yaml").table("risk_adjustment.confidence", settings)
    assert table.confidence_level["total_gross"] == approx(level, abs=5e-5)


def test_lines_that_move_together_keep_their_level(example):
    table = extending(example, "diversified.yaml").table(
        "risk_adjustment.confidence",
        {"risk_adjustment.correlation": "null", "risk_adjustment.allocation": "null"},
    )
    assert table.confidence_level.tolist() == approx([0.75] * 4)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (",A,B,C\nA,1,,\nB,50%,1,\nC,0.25,0.25,1", None),
        ("Line,A,B,commercial\nA,1,0.5,0.25\nB,0.5,1,0.25\ncommercial,0.25,0.25,1", None),
        (
            ",A,B,C\nA,1,0.4,0\nB,0.5,1,0\nC,0,0,1",
            "m.csv:2:3: the correlation of A with B is 0.4, but B with A is 0.5",
        ),
        (",A,B,C\nA,0.9,,\nB,0,1,\nC,0,0,1", "a line with itself has 1"),
        (
            ",A,B,C,D\nA,1,,,\nB,0.9,1,,\nC,0.9,-0.9,1,\nD,0,0,0,1",
            "A with B, 0.9; A with C, 0.9; B with C, -0.9.",
        ),
        (",A,B\nA,1,\nB,0.5,1", "has no correlation of A with C"),
        (",A,B,C\nA,1,,\nB,50,1,\nC,25,25,1", "a correlation is from -1 to 1"),
    ],
)
def test_a_matrix_in_a_file(example, matrix, message):
    extending(example, "diversified.yaml").write("m.csv", matrix)
    settings = {"risk_adjustment.correlation": "{pairs: null, otherwise: null, matrix: m.csv}"}
    if message:
        assert message in example.errors(settings)
    else:
        assert example.table("risk_adjustment.diversification", settings).allocated["total"] == approx(
            698.41, abs=0.005
        )


def test_a_misspelt_line(example):
    assert codes(
        extending(example, "diversified.yaml").run({"risk_adjustment.correlation.pairs.A.CC": "10%"})
    ) == ["correlation_unknown"]


def test_ceded_risk_is_floored_and_the_net_level_is_that_of_the_net_claims(example):
    assert example.table("risk_adjustment.confidence").confidence_level["ceded"] == approx(0.75)
    results = example.run({"portfolios.ceded.risk_adjustment.net.variation": "40%"})
    assert (results.tables["portfolios.ceded.lic"].closing_ra.iloc[-1], codes(results)) == (
        0,
        ["ceded_risk_floored"],
    )


POOLED = (
    RULES.replace(
        "method: percent_of_pv, rate: 10%",
        AT_75.replace("20%", "{by_segment: {Auto: 10%, Home: 20%, Farm: 30%}}"),
    )
    + """\
  ceded:
    policy: standard
    reinsurance_held: {amounts: ceded, underlying: a, non_performance: 1%}
    incurred_claims: {curve: own, unpaid: ceded.csv, pattern: usual, timing: mid_period}
    risk_adjustment:
      method: gross_less_net
      net: {method: confidence_level, level: 75%, distribution: lognormal, variation: 9%}
risk_adjustment: {correlation: 25%, allocation: marginal}
"""
)


@pytest.mark.parametrize(
    "rules",
    [POOLED, RULES.replace("percent_of_pv, rate: 10%", "cost_of_capital, capital: 30%, rate: 6%")],
    ids=["pooled", "capital"],
)
def test_with_stored_closes_scenarios_and_diff(folder, rules):
    books(folder, rules + "scenarios:\n  up: {shock: 1%}\n  worse: {claims: 5%}\n")
    claims = pd.read_csv("claims.csv").query("segment != 'Farm'")
    folder.write(
        "ceded.csv", claims.assign(unpaid=claims.unpaid * 0.3, paid=claims.paid * 0.3).to_csv(index=False)
    )
    recalculated = folder.run({"valuation.opening_date": DATES[0]}, DATES[1]).tables
    close(folder, DATES[0])
    results = folder.run(date=DATES[1])
    name = "statements.reconciliation.issued"
    pd.testing.assert_frame_equal(results.tables[name], recalculated[name], atol=1e-8)
    assert codes(results) == []
    totals, changes = (
        results.tables["statements.totals"].iloc[-1],
        results.tables["sensitivities"].liability_change,
    )
    higher = folder.table("statements.totals", {"curves.own.liquidity_premium": "2%"}, DATES[1]).closing_lic[
        "total"
    ]
    assert changes.tolist() == approx([higher - totals.closing_lic, 0.05 * totals.closing_lic])
    assert totals.ra_finance != 0
    key = "risk_adjustment.correlation=50%" if rules is POOLED else "portfolios.a.risk_adjustment.rate=7%"
    assert "changed from" in folder.command("diff", ".", ".", "--date", DATES[1], "--set", key).output
    arguments = ["portfolios.a.lic", "--at", "group=total", "--column", "closing_ra", "--date", DATES[1]]
    assert "portfolios.a.risk_adjustment (2025-03-31)" in folder.command("explain", ".", *arguments).output
    folder.draft(date=DATES[1])


@pytest.mark.parametrize(
    ("keys", "rate"),
    [(AT_75, RATE), ("method: cost_of_capital, capital: 50%, rate: 6%", 0.03 / 1.05)],
    ids=["level", "capital"],
)
def test_remaining_coverage(folder, keys, rate):
    rows = "\n".join(row for row in TWO_YEARS.splitlines() if "risk_adj" not in row)
    folder.ruleset(
        GMA.replace("risk_adjustment: amounts", f"risk_adjustment: {{{keys}}}"),
        "scenarios: {worse: {claims: 200%}}",
        lrc=rows,
    )
    assert folder.table("portfolios.p.lrc", OPENED).closing_ra["total"] == approx(105 * rate)
    assert folder.table("sensitivities", OPENED).liability["worse"] == approx(315 * (1 + rate))
    folder.draft(OPENED)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("method: confidence_level, level: 75%", "or else 'simulations'"),
        (AT_75.replace("75%", "100%"), "below 100%"),
        (AT_75.replace(", variation: 20%", ""), "needs the key 'variation'"),
        ("method: cost_of_capital, capital: 0.25, rate: 6%", "such as 25%"),
        ("method: cost_of_capital, capital: [10], rate: 6%", "paid over 2"),
        ("method: gross_less_net, net: {method: amounts, total: 1}", "needs reinsurance_held"),
    ],
)
def test_faults(folder, keys, message):
    assert message in folder.ruleset(CLOSE, flows=ONE_CLAIM).errors(OPENED | {RISK: f"{{{keys}}}"})


def test_durations(example):
    settings = {"valuation.duration_shift": "125bp"}
    assert example.table("portfolios.capital.lic", settings).effective_duration["total"] == approx(
        2.3175, abs=5e-5
    )
    row = example.table("statements.duration").loc["capital"]
    assert row[["amount", "without_risk_adjustment"]].tolist() == approx([17381602 + 811153, 17381602], abs=1)
    assert row[["macaulay", "modified", "effective"]].tolist() == approx([2.3851, 2.3157, 2.3157], abs=5e-5)


def test_the_durations_of_the_example_predict_a_small_shock(folder):
    """The CSM and the rest of the PAA's balance do not move."""
    folder.ruleset(
        f"extends: '{EXAMPLES / 'pc-insurer'}'\nscenarios: {{small: {{shock: 1bp}}}}\n", head="format: 1\n"
    )
    tables = folder.run().tables
    rows = tables["statements.duration"].query("portfolio != 'total'")
    predicted = (-1e-4 * rows.sensitive * rows.effective).groupby(rows.portfolio).sum()
    actual = (
        tables["sensitivities.by_portfolio"]
        .query("scenario == 'small'")
        .set_index("portfolio")
        .liability_change
    )
    assert predicted.to_dict() == approx(actual.to_dict(), rel=5e-3)


def test_a_second_treaty_on_the_same_claims(example):
    text = (example.path / "ruleset.yaml").read_text("utf-8")
    direct = "  first: {like: ceded, risk_adjustment: {method: percent_of_pv, rate: 1%}}\n"
    example.write("ruleset.yaml", text.replace("  normal:", direct + "  normal:"))
    values = example.table("risk_adjustment.confidence").present_value
    assert values["total_gross"] - values["total_net"] == approx(600)
    example.write("ruleset.yaml", text + "  second: {like: ceded}\n")
    assert "would count twice" in example.errors()


def test_recoveries_that_vary_more_than_their_claims(example):
    keys = "{method: percent_of_pv, rate: 5%, distribution: normal, variation: 70%}"
    assert codes(example.run({"portfolios.ceded.risk_adjustment": keys})) == ["ceded_risk_exceeds"]


def test_simulations_in_one_column_or_with_a_summary(folder):
    keys = "method: confidence_level, level: 75%, simulations: runs.csv"
    folder.write("runs.csv", "amount\n" + "".join(f"{i}\n" for i in range(1, 201)))
    assert measured(folder, keys)[0].risk_adjustment == approx(1000 * (150 / 100.5 - 1))
    folder.write("runs.csv", "run,amount\n" + "".join(f"{i},{i}\n" for i in range(1, 201)) + "Max,200\n")
    assert "which is no outcome" in folder.errors({RISK: f"{{{keys}}}"})


def test_a_triangle_with_more_years_than_ages(example):
    """15.96% is by Mack's formulas, calculated independently."""
    rows = pd.read_csv("triangle.csv", skiprows=1).query("development_year <= 6")
    example.write("triangle.csv", rows.to_csv(index=False))
    assert extending(example, "mack.yaml").table("portfolios.mack.risk_adjustment").variation[
        "all"
    ] == approx(0.1596, abs=5e-5)


def test_net_recoveries_carry_a_positive_risk_adjustment(folder):
    row, found = measured(
        folder, "method: cost_of_capital, capital: 25%, rate: 6%", ONE.replace("1050", "-1050")
    )
    assert (row.present_value, row.risk_adjustment, found) == (
        approx(-1000),
        approx(15 / 1.05),
        ["signs_reversed"],
    )


def test_a_scenario_changes_the_allocation(example):
    text = (extending(example, "diversified.yaml").path / "ruleset.yaml").read_text("utf-8")
    example.write(
        "ruleset.yaml",
        text.replace("allocation: cov", "# ") + "scenarios: {s: {risk_adjustment: {allocation: marginal}}}",
    )
    assert example.table("sensitivities").liability_change["s"] == approx(698.41 - 841.49, abs=0.01)
