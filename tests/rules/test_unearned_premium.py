"""Remaining coverage from the ledger's balances, and the onerous test from a loss ratio."""

import pytest

from workbook_support import AUTO, company, edited

COVERAGE = "portfolios.gross.remaining_coverage"
# D&O pays 20%, 40% and 40%, a third of a year on and at each anniversary, and has a risk adjustment of 8%.
COST = 1.1 * 1.08 * (0.2 / 1.05 ** (1 / 3) + 0.4 / 1.05 ** (4 / 3) + 0.4 / 1.05 ** (7 / 3))
OPENING_LOSS, LOSS = 1000 * COST - (1000 - 150), 900 * COST - (900 - 140)


def test_each_line_ties_to_the_ledger(folder):
    table = company(folder).table("portfolios.gross.lrc")
    expected = {
        "opening_lrc": 2000 - 600 - 300,
        "revenue": 2000 + 1120 - 2100,
        "premiums": 1120 - (650 - 600),
        "acquisition_paid": 170,
        "acquisition_amortised": 300 + 170 - 320,
        "service_expense": 150,
        "closing_lrc": 2100 - 650 - 320,
    }
    assert table.loc[AUTO, list(expected)].to_dict() == expected
    released = OPENING_LOSS * (1 - 0.75**2)  # of annual contracts written evenly, in a quarter
    expected = {
        "closing_loss_component": LOSS,
        "loss_release": released,
        "loss": LOSS - OPENING_LOSS + released,
        "service_expense": 70 + LOSS - OPENING_LOSS,
        "closing_lrc": 900 - 180 - 140 + LOSS,
    }
    assert table.loc["D&O", list(expected)].to_dict() == pytest.approx(expected)


def test_reinsurance_held_takes_none_of_the_gross_columns(folder):
    tables = company(folder).run().tables
    row = tables["portfolios.ceded.lrc"].set_index("group").loc["D&O"]
    expected = {
        "premiums": -100,
        "revenue": -125,
        "closing_loss_component": -LOSS / 4,
        "closing_lrc": -225 - LOSS / 4,
    }
    assert row[list(expected)].to_dict() == pytest.approx(expected)
    income = tables["statements.income"].set_index("line").period
    assert income["reinsurance_recoveries"] == pytest.approx((OPENING_LOSS - LOSS) / 4)
    for kind in ("issued", "held"):
        lines = tables[f"statements.reconciliation.{kind}"].set_index("line")
        assert lines.iloc[:-1].sum().to_dict() == pytest.approx(lines.iloc[-1].to_dict())
    settings = {"portfolios.ceded.remaining_coverage.unearned_premium.columns": "null"}
    assert "reads the gross premiums" in folder.errors(settings)


def test_expensed_acquisition_costs_leave_the_balance(folder):
    results = company(folder).run({f"{COVERAGE}.acquisition": "expensed"})
    row = results.tables["portfolios.gross.lrc"].iloc[0]
    assert (row.acquisition_amortised, row.closing_lrc) == (170, 2100 - 650)
    assert [each.code for each in results.findings] == ["deferred_but_expensed"]


def test_a_group_that_is_not_tested_says_so(folder):
    settings = {f"{COVERAGE}.onerous_test": "null"}
    assert company(folder).table("portfolios.gross.onerous_test", settings).outcome.tolist() == [
        "not_tested"
    ] * 2 + [""]
    assert f"No test is made for {AUTO} and D&O" in folder.draft(settings).replace("\\", "")


def test_a_scenario_moves_the_loss(folder):
    table = (
        company(folder)
        .run({"parameters.rate.dated": "[{from: 2000-01-01, value: 4%}]"})
        .tables["statements.totals"]
    )
    base = folder.run().tables["statements.totals"].closing_liability.iloc[-1]
    folder.write(
        "ruleset.yaml", (folder.path / "ruleset.yaml").read_text() + "scenarios:\n  down: {shock: -100bp}\n"
    )
    assert folder.table("sensitivities").liability_change["down"] == pytest.approx(
        table.closing_liability.iloc[-1] - base
    )


@pytest.mark.parametrize(
    ("change", "settings", "message"),
    [
        (edited("Lines", "Acquisition paid", "Other"), {}, "no column 'acquisition_paid'"),
        (edited("Lines", "Deferred acquisition", "Other"), {}, "no column 'deferred_acquisition'"),
        (
            edited("Lines", "110%", "110"),
            {},
            "[Lines] D3: portfolios.gross.remaining_coverage.onerous_test.loss_ratio",
        ),
        (
            edited("Lines", "Line", "Line"),
            {f"{COVERAGE}.revenue": "time"},
            "has no effect with unearned_premium",
        ),
        (edited("Lines", "Line", "Line"), {f"{COVERAGE}.acquisition": "null"}, "needs the key 'acquisition'"),
        (edited("Lines", "Line", "Line"), {f"{COVERAGE}.coverage_months": "null"}, "needs 'accident_date'"),
        (
            edited("Lines", "Line", "Line"),
            {"policies.standard.measurement": "GMA"},
            "has no effect under the GMA",
        ),
        (
            edited("Lines", "Line", "Line"),
            {
                "portfolios.gross.segments": "[D&O]",
                "valuation.opening": "q4",
                "valuation.opening_date": "null",
            },
            f"no row at 2026-03-31 for group {AUTO}",
        ),
    ],
    ids=range(8),
)
def test_refused(folder, change, settings, message):
    company(folder).run({"valuation.opening_date": "null"}, "2025-12-31").write("q4", report=False)
    assert message in company(folder, change).errors(settings)


ALONE = """\
curves:
  flat: {{method: market, rates: {rate}, quote: spot, compounding: annual}}
patterns:
  p: {{method: selected, incremental: {paid}}}
policies:
  s: {{measurement: PAA, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}}
portfolios:
  a:
    policy: s
    remaining_coverage:
      curve: flat
      coverage_months: 12
      acquisition: deferred
      unearned_premium: upr.csv
      onerous_test: {{pattern: p, risk_adjustment: {{method: percent_of_pv, rate: {risk}}}, {test}}}
  re:
    policy: s
    reinsurance_held: {{amounts: ceded, underlying: a, non_performance: 0}}
    remaining_coverage: {{curve: flat, unearned_premium: ceded.csv, loss_recovery: {{share: 25%}}}}
"""


def alone(folder, balances, test, rate="3.5%", paid="[60%, 30%, 10%]", risk="0"):
    rules = ALONE.format(rate=rate, paid=paid, risk=risk, test=test)
    content = f"group,unearned,receivable,deferred_acquisition\ng,{balances}\n"
    return (
        folder.ruleset(rules, upr=content, ceded="group,unearned\ng,2500\n")
        .table("portfolios.a.onerous_test")
        .loc["g"]
    )


COSTS = "claim_handling: 6%, maintenance: 4%, cancellations: 2%, future_acquisition: 100, loss_ratio: "


def test_a_full_calculation(folder):
    """Worked independently, from the steps of CIA 222092."""
    row = alone(folder, "10000,3000,1500", COSTS + "80%", risk="6%")
    expected = {"claims": 8310.40, "present_value": 8077.68, "risk_adjustment": 484.66, "maintenance": 392}
    expected |= {"fulfilment_cash_flows": 6254.34, "balance": 5500, "loss_component": 754.34, "headroom": 0}
    assert row[list(expected)].to_dict() == pytest.approx(expected, abs=0.005)
    assert row.break_even_loss_ratio == pytest.approx(0.7295, abs=5e-5)
    assert folder.table("portfolios.re.loss_recovery").loss_recovery["g"] == pytest.approx(188.58, abs=0.01)
    draft = folder.draft()
    assert "Acquisition cash flows still to pay are an amount of" in draft
    assert "| g | Onerous | 80.00% | 6,254.34 | 5,500.00 | 754.34 | 72.95% |" in draft

    at_mid_year = alone(folder, "10000,3000,1500", COSTS + "80%, accident_date: 6M", risk="6%")
    assert at_mid_year.loss_component == pytest.approx(705.38, abs=0.005)
    lower = alone(folder, "10000,3000,1500", COSTS.replace("100", "1%") + "70%", risk="6%")
    assert (lower.outcome, lower.loss_component, round(lower.headroom, 2)) == ("not_onerous", 0, 315.96)


def test_cas_exam_6c_fall_2018_question_15(folder):
    test = "loss_ratio: 84%, claim_handling: 2.5%, claim_handling_on: premium, maintenance: 2125"
    test += ", future_acquisition: 2500"  # the question's cost of reinsurance
    row = alone(folder, "80000,0,0", test, "3%", "[84%, 13%, 3%]")
    assert row[["claims", "present_value", "fulfilment_cash_flows"]].tolist() == pytest.approx(
        [69_200, 68_144, 72_769], abs=1
    )
    test = test.replace("84%", f"{100 * row.break_even_loss_ratio}%")
    assert alone(folder, "80000,0,0", test, "3%", "[84%, 13%, 3%]").fulfilment_cash_flows == pytest.approx(
        80_000
    )


@pytest.mark.parametrize(("rate", "factor"), [("3.5%", 0.9720), ("2.75%", 0.9778)])
def test_cas_exam_6c_fall_2019_question_14b(folder, rate, factor):
    assert alone(folder, "101200,0,0", "loss_ratio: 100%", rate).present_value / 101_200 == pytest.approx(
        factor, abs=5e-5
    )
