"""Each figure that a page on methods works out by hand is on that page, and is what Curvebook gives."""

import re

import pytest

import curvebook
from docs.blocks import DOCS
from support import CLAIMS, CLOSE, EXAMPLES, FLOWS, OPENED, policy

SPOT = "method: market, quote: spot, compounding: annual"
SLIPPED = """\
as_of,accident_year,date,amount
2024-12-31,2024,2025-12-31,50
2024-12-31,2024,2026-12-31,100
2025-12-31,2024,2025-11-15,55
2025-12-31,2024,2027-12-31,120
"""
PAA = f"""\
curves:
  flat: {{{SPOT}, rates: 3.5%, liquidity: illiquid}}
patterns:
  auto: {{method: selected, cumulative: [60%, 90%, 100%]}}
policies:
  standard: {{measurement: PAA, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}}
portfolios:
  auto:
    policy: standard
    remaining_coverage:
      curve: flat
      coverage_months: 12
      acquisition: deferred
"""


def shows(page, figures, actual):
    """`figures` are as the page prints them, with spaces between."""
    text = (DOCS / "methods" / f"{page}.md").read_text("utf-8")
    for figure, value in zip(figures.split(), actual, strict=True):
        digits = figure.replace(",", "").replace("−", "-").removesuffix("%")
        half = 0.5001 * 10 ** -len(digits.partition(".")[2])
        assert value * (100 if "%" in figure else 1) == pytest.approx(float(digits), abs=half)
        assert re.search(rf"(?<![\d.,]){re.escape(figure)}(?![.,]?\d)", text), figure


def total(folder, table, columns, settings=None, date=None):
    return folder.table(f"portfolios.auto.{table}", settings, date).loc["total", columns.split()]


def example(name, table, **overrides):
    frame = curvebook.load(EXAMPLES / name, overrides=overrides).table(table)
    return frame.set_index(frame.columns[0])


def test_par_yields(folder):
    folder.ruleset("curves: {par: {method: market, rates: {1: 2%, 2: 3%}, quote: par, compounding: annual}}")
    curve = folder.table("curves.par")
    shows("curves", "0.98039 0.94232", curve.discount_factor)
    shows("curves", "3.015% 4.040%", curve.loc[2, ["spot", "forward"]])


def test_a_hybrid_curve_and_its_extension(folder):
    folder.ruleset(f"""\
        curves:
          canada: {{{SPOT}, rates: 3%}}
          corporate: {{like: canada, rates: 4.5%}}
          illiquid:
            method: hybrid
            risk_free: canada
            reference_portfolio: corporate
            credit_method: {{method: share_of_spread, share: 20%}}
            r_multiplier: 90%
            constant: 50bp
            observable_period: 30
            ultimate_rate: {{term: 70, risk_free: 3.65%, liquidity_premium: 1.50%}}
        """)
    curve = folder.table("curves.illiquid")
    shows("curves", "1.58% 4.58% 4.865% 5.15%", [curve.liquidity_premium[10], *curve.spot[[30, 50, 90]]])


def test_a_band_of_bonds(folder):
    bonds = "coupon,maturity,price\n4,2027-12-31,100\n5,2029-12-31,100\n"
    folder.ruleset(
        "bonds: {corporate: {file: bonds.csv, unit: percent, prices: clean}}\n",
        "curves: {portfolio: {method: bond_yields, bonds: corporate, bands: [5], weights: equal}}",
        bonds=bonds,
    )
    shows("assumptions", "4.55%", [folder.table("curves.portfolio").spot[3]])


def test_a_default_study(folder):
    folder.ruleset(
        f"""\
        default_rates:
          study: {{file: defaults.csv, unit: percent}}
        curves:
          portfolio: {{{SPOT}, rates: {{1: 4.5%, 5: 4.5%}}}}
          adjusted:
            method: top_down
            reference_portfolio: portfolio
            credit_method:
              method: default_study
              default_rates: study
              ratings: {{A: 100%}}
              recovery_rate: 45%
              expected_loss: annualised
              unexpected_loss: {{method: multiple, times: 1}}
              downgrade_margin: 5bp
        """,
        defaults="rating,1,5\nA,0.1,1\n",
    )
    spot = folder.table("curves.adjusted").spot[5]
    shows("assumptions", "0.27% 4.23%", [0.045 - spot, spot])


def test_a_moving_average(folder):
    folder.ruleset("""\
        series:
          long: {method: monthly, compounding: annual, values: {2025-11: 3%, 2025-12: 5%}}
        parameters:
          ultimate: {method: ema, series: long, from: 2025-11, months: 3, starting_value: 4%}
        """)
    shows("assumptions", "4.50%", folder.table("parameters.ultimate").calculated)


def test_one_accident_year(folder):
    folder.ruleset(CLAIMS, unpaid="as_of,accident_year,unpaid\n2025-12-31,2025,600\n2026-06-30,2025,450\n")
    flows = folder.table("portfolios.auto.cash_flows")
    shows("incurred-claims", "300 200 100 292.77 185.89 88.52", [*flows.amount, *flows.present_value])
    columns = "closing_pv closing_ra closing_lic duration modified_duration"
    shows("incurred-claims", "567.17 56.72 623.89 1.14 1.09", total(folder, "lic", columns))
    flows = folder.table("portfolios.auto.cash_flows", date="2026-06-30")
    shows("incurred-claims", "150 200 100 0.25 1 2", [*flows.amount, *flows.index])


def test_reinsurance_from_net_amounts(folder):
    ceded = """\
        like: auto
        incurred_claims: {unpaid: net.csv}
        reinsurance_held: {amounts: net, underlying: auto, non_performance: 0.5%}
    """
    head = "as_of,accident_year,unpaid\n2025-12-31,2025,"
    folder.ruleset(CLAIMS + "  ceded:\n" + ceded, unpaid=head + "600\n", net=head + "450\n")
    shows("incurred-claims", "−141.08", [folder.table("portfolios.ceded.lic").closing_pv["total"]])


def test_the_reference_test(folder):
    folder.ruleset(FLOWS, flows="as_of,date,amount\n2025-12-31,2095-12-31,1000\n")
    own = {"curves.flat.observable_period": "30", "curves.flat.ultimate_rate": "{term: 70, rate: 5.35%}"}
    row = folder.table("checks.reference_curves", own).loc["total"]
    shows("incurred-claims", "26.04 29.74", row[["own_pv", "reference_pv"]])


def test_a_year_of_movements(folder):
    folder.ruleset(CLOSE, flows=SLIPPED)
    settings = OPENED | {"portfolios.auto.risk_adjustment.rate": "0"}
    shows("movements", "136.17 108.84", total(folder, "lic", "opening_pv closing_pv", settings))
    columns = "unwinding rate_change_pl rate_change_oci service_expense"
    for choices, figures in (
        ({}, "8.17 0.90 0 18.61"),
        ({"oci_option": "true"}, "8.17 −1.36 2.26 18.61"),
        ({"oci_option": "true", "approach": 3}, "5.62 0 2.26 19.79"),
    ):
        shows("movements", figures, total(folder, "lic", columns, settings | policy(**choices)))
    run_off = folder.table("portfolios.auto.run_off", settings).iloc[-1]
    shows("statements", "150 25", run_off[["opening_unpaid", "undiscounted_change"]])
    oci = settings | policy(oci_option="true")
    shows("movements", "−4.36 −2.10", total(folder, "lic", "opening_aoci closing_aoci", oci))
    bridge = folder.table("statements.bridge", settings).total
    shows(
        "movements", "5.00 19.05 −5.44 0.90", bridge[["experience", "estimates", "patterns", "market_rates"]]
    )


def test_interest_on_the_risk_adjustment(folder):
    folder.ruleset(CLOSE, flows=SLIPPED)
    settings = OPENED | policy(ra_disaggregation="true")
    shows("movements", "8.99", total(folder, "lic", "unwinding", settings))
    settings |= {"portfolios.auto.risk_adjustment": "{method: amounts, total: 20}"}
    shows("movements", "9.37", total(folder, "lic", "unwinding", settings))


@pytest.mark.parametrize(
    ("method", "figures"),
    [("constant_curve", "94.26 3.78"), ("spot_rates", "94.26 2.83"), ("expectations", "94.26 1.89")],
)
def test_unwinding(folder, method, figures):
    flows = "as_of,date,amount\n2024-12-31,2026-12-31,100\n2025-12-31,2026-12-31,100\n"
    folder.ruleset(FLOWS.replace("rates: 5%", "rates: {1: 2%, 2: 3%}"), flows=flows)
    shows(
        "movements", figures, total(folder, "lic", "opening_pv unwinding", OPENED | policy(unwinding=method))
    )


@pytest.mark.parametrize(("choice", "figure"), [("kept", "15"), ("revised", "10")])
def test_interim_estimates(folder, choice, figure):
    ends = ["2025-06-30", "2025-12-31", "2026-06-30", "2026-12-31"]
    rows = ["as_of,date,type,amount", "2024-12-31,2024-12-31,premium,200"]
    for i, (as_of, claim) in enumerate([("2024-12-31", 100), (ends[0], 100), (ends[1], 130)]):
        rows += [
            f"{as_of},{ends[-1]},claim,{claim}",
            *(f"{as_of},{end},coverage_units,1" for end in ends[i:]),
        ]
    folder.ruleset(
        FLOWS.replace("5%", "0").replace("PAA", "GMA").partition("    incurred_claims")[0]
        + "    remaining_coverage:\n"
        + "      {cash_flows: flows.csv, curve: flat, risk_adjustment: amounts,"
        + " discount_coverage_units: false}",
        flows="\n".join(rows),
    )
    settings = {"valuation.opening_date": ends[0]} | policy(interim_estimates=choice)
    shows("movements", figure, total(folder, "lrc", "csm_release", settings))


def test_a_foreign_currency(folder):
    flows = (
        "as_of,date,amount\n2024-12-31,2026-12-31,100\n2025-12-31,2025-06-30,40\n2025-12-31,2026-12-31,60\n"
    )
    folder.ruleset(FLOWS.replace("5%", "0").replace("10%", "0"), flows=flows)
    settings = OPENED | {
        "valuation.exchange_rates": "{USD: {opening: 1.44, average: 1.40, closing: 1.37}}",
        "portfolios.auto.currency": "USD",
        "curves.flat.currency": "USD",
    }
    bridge = folder.table("statements.bridge", settings).total
    lines = ["opening", "payments", "exchange_differences", "closing"]
    shows("statements", "144.00 −56.00 −5.80 82.20", bridge[lines])


def test_unearned_premium(folder):
    ledger = """\
        as_of,unearned,written,receivable,deferred_acquisition,acquisition_paid
        2025-09-30,2000,0,600,300,0
        2025-12-31,2100,1120,650,320,170
        """
    folder.ruleset(PAA + "      unearned_premium: ledger.csv", ledger=ledger)
    settings = {"valuation.opening_date": "2025-09-30"}
    shows(
        "paa",
        "1,130 1,020 1,070 150",
        total(folder, "lrc", "closing_lrc revenue premiums service_expense", settings),
    )


def test_the_onerous_test(folder):
    keys = """\
      unearned_premium: ledger.csv
      onerous_test:
        {loss_ratio: 80%, claim_handling: 6%, cancellations: 2%, pattern: auto, timing: mid_period,
         risk_adjustment: {method: percent_of_pv, rate: 6%},
         maintenance: 4%, future_acquisition: 100}
"""
    ledger = "unearned,written,receivable,deferred_acquisition\n10000,0,3000,1500\n"
    folder.ruleset(PAA + keys, ledger=ledger)
    columns = "claims present_value risk_adjustment maintenance fulfilment_cash_flows loss_component"
    row = folder.table("portfolios.auto.onerous_test").iloc[0]
    shows("paa", "8,310.40 8,077.68 484.66 392.00 6,254.34 754.34", row[columns.split()])
    shows("paa", "72.95%", [row.break_even_loss_ratio])


@pytest.mark.parametrize(
    ("change", "figures"),
    [
        ("2025-03-31,2025-03-31,0,", "300 300 300 300"),
        ("2025-03-31,2025-03-31,-450,", "300 150 150 150"),
        ("2025-12-31,2025-10-01,90,", "300 300 300 390"),
        ("2025-09-30,2025-08-15,90,2025-04-01", "300 300 360 330"),
        ("2025-06-30,2025-04-30,-1200,", "300 −300 0 0"),
    ],
)
def test_cancellations_and_endorsements(folder, change, figures):
    ends = ["2024-12-31", "2025-03-31", "2025-06-30", "2025-09-30", "2025-12-31"]
    rows = ["2025-01-01,2025-01-01,1200,", change, *(f"{end},{end},0," for end in ends[1:])]
    flows = "as_of,date,amount,coverage_start,issue_date,type\n"
    flows += "".join(f"{row},2025-01-01,premium\n" for row in rows)
    folder.ruleset(PAA + "      cash_flows: flows.csv\n      revenue: time", flows=flows)
    periods = folder.table("portfolios.auto.lrc_periods", OPENED)
    shows("paa", figures, periods.revenue[-4:])


def test_a_roll_forward_of_the_csm():
    columns = ["opening_csm", "interest_csm", "change_csm", "closing_csm", "revenue"]
    row = example("remaining-coverage/roll-forward", "portfolios.term.lrc").loc["total"]
    shows("gma-and-vfa", "160 8 −20 74 514", row[columns])
    steps = example("remaining-coverage/roll-forward", "portfolios.term.analysis_of_change").present_value
    shows(
        "gma-and-vfa",
        "44.04 30.29 −10.10 444.23",
        steps[["interest_and_rates", "Mortality", "Lapse", "closing"]],
    )


@pytest.mark.parametrize(
    ("distribution", "figures"),
    [
        ("normal", "134.90 254.22 69.15%"),
        ("lognormal", "120.72 267.51 71.91%"),
        ("gamma", "126.67 264.34 70.90%"),
    ],
)
def test_a_confidence_level(folder, distribution, figures):
    folder.ruleset(FLOWS, flows="as_of,date,amount\n2025-12-31,2026-12-31,1050\n")
    found = []
    for method, column in (
        ("confidence_level, level: 75%", "risk_adjustment"),
        ("confidence_level, level: 75%, measure: cte", "risk_adjustment"),
        ("percent_of_pv, rate: 10%", "confidence_level"),
    ):
        keys = f"{{method: {method}, distribution: {distribution}, variation: 20%}}"
        table = folder.table("risk_adjustment.confidence", {"portfolios.auto.risk_adjustment": keys})
        found.append(table.loc["auto", column])
    shows("risk-adjustment", figures, found)


def test_the_cost_of_capital(folder):
    folder.ruleset(FLOWS, flows="as_of,date,amount\n2025-12-31,2026-12-31,1050\n")
    settings = {"portfolios.auto.risk_adjustment": "{method: cost_of_capital, capital: 25%, rate: 6%}"}
    shows("risk-adjustment", "14.29", total(folder, "lic", "closing_ra", settings))


@pytest.mark.parametrize(
    ("allocation", "figures"),
    [
        ("proportional", "320.14 300.57 77.70 698.41"),
        ("covariance", "329.44 329.44 39.53 698.41"),
        ("marginal", "338.37 318.42 41.62 698.41"),
    ],
)
def test_diversification(allocation, figures):
    table = example(
        "risk-adjustment/diversified.yaml",
        "risk_adjustment.diversification",
        **{"risk_adjustment.allocation": allocation},
    )
    shows("risk-adjustment", figures, table.allocated)
    shows("risk-adjustment", "385.73 362.15 93.61 841.49", table.alone)


def test_a_calm_scenario(folder):
    folder.ruleset(f"""\
        extends: cia/calm
        curves:
          canada: {{{SPOT}, rates: 3%}}
        calm:
          spike:
            method: interest_scenario
            basis: equilibrium
            points:
              2: {{times: 150%, balance_sheet: 100%}}
              20: {{balance_sheet: 10%, median: 90%}}
        """)
    table = folder.table("calm.spike")
    shows("calm", "4.50% 5.07%", table.loc[[2, 20]].iloc[:, -1])
