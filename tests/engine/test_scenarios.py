import json

import pytest

import curvebook
from curvebook.engine.audit.since_last_close import changes_since_opening
from curvebook.engine.effects import totals_of
from curvebook.engine.scenarios import under
from curvebook.ifrs17.coverage.analysis import OWN_ROWS
from curvebook.report.draft import render
from curvebook.rules.curves.market import Market
from support import CLOSE, CURVES, EXAMPLES, FLOWS, ONE_CLAIM, OPENED, checked_draft, policy

BASE = 1.1 * 120 / 1.05
OWN = (
    "  own: {method: bottom_up, risk_free: flat, liquidity_premium: 0}\n  "
    "spare: {like: flat, rates: 2%}\npatterns:"
)
RULES = CLOSE.replace("patterns:", OWN).replace("curve: flat", "curve: own")
PREMIUM = ["--set", "curves.own.liquidity_premium=1%"]


def scenario(folder, keys):
    return folder.ruleset(RULES + f"scenarios: {{s: {{{keys}}}}}", flows=ONE_CLAIM)


@pytest.mark.parametrize(
    ("keys", "rate"),
    [
        ("shock: 1%", 0.06),
        ("shock: {0.5: 0, 2: -3%}", 0.04),
        ("shock: {by: 1%, curves: [flat]}", 0.06),
        ("discount_on: spare", 0.02),
    ],
)
def test_a_shock_moves_only_the_closing_curve(folder, keys, rate):
    settings = OPENED | policy(oci_option=True)
    row = scenario(folder, keys).table("sensitivities", settings).loc["s"]
    assert row.liability_change == pytest.approx(1.1 * 120 / (1 + rate) - BASE)
    assert row.oci_change == pytest.approx(
        120 / (1 + rate) - 120 / 1.05
    )  # so the locked-in value has not moved
    assert row.profit_or_loss_change + row.oci_change == pytest.approx(
        row.liability_change
    )  # nor the opening
    assert "## Sensitivities" in folder.draft(settings)


def test_an_overlay_of_recipes_and_policies(folder):
    scenario(folder, "curves: {own: {liquidity_premium: 1%}}, policies: {standard: {oci_option: true}}")
    row = folder.table("sensitivities", OPENED).loc["s"]
    assert (row.liability, row.oci_change != 0) == (pytest.approx(1.1 * 120 / 1.06), True)
    shown = folder.command("show", ".", "curves.own", "--scenario", "s", "--format", "csv").stdout
    assert "\n1,0.06" in shown
    folder.command("run", ".", "--scenario", "s", "--no-report")
    assert not (folder.path / "results/close").exists()


def test_only_what_a_scenario_reaches_is_evaluated_again(folder, monkeypatch):
    calls, observable = [], Market.observable
    monkeypatch.setattr(Market, "observable", lambda rule, at: calls.append(at.node) or observable(rule, at))
    scenario(folder, "curves: {own: {liquidity_premium: 1%}}").run(OPENED)
    assert len(calls) == len(set(calls)) == 3


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("note: Nothing", "changes nothing"),
        ("shock: 0", "changes nothing"),
        ("curves: {own: {liquidity_premium: 0bp}}", "changes nothing"),
        ("parameters: {unused: 1%}", "changes nothing"),
        ("curves: {onw: {liquidity_premium: 1%}}", "Did you mean 'own'?"),
        ("shok: 1%", "Did you mean 'shock'?"),
    ],
)
def test_bad_scenarios(folder, keys, message):
    assert message in scenario(folder, keys).errors()


def test_the_osfi_sensitivities(folder):
    others = "".join(
        f"  {name}: {{like: corporate}}\n" for name in ("provincial", "corporate_a", "corporate_bbb")
    )
    curves = CURVES + others + "  osfi_stated_curve: {like: canada}\n"
    folder.ruleset("extends: cia/osfi-sensitivities\n" + FLOWS.replace("curves:\n", curves))
    folder.write("flows.csv", "as_of,date,amount\n2025-12-31,2075-12-31,1000\n")
    reference = (0.04 + 0.7 * 0.025 + 0.005 + 0.0515) / 2
    expected = [1100 / (1 + rate) ** 50 for rate in (0.045, 0.055, 0.04, reference, 0.05075)]
    assert folder.table("sensitivities").liability.tolist() == pytest.approx(expected)


def test_sensitivities_that_reuse_the_data_equal_runs_that_read_it_again(folder):
    overlays = {
        "up": "shock: 1%",
        "source": "shock: {by: 1%, curves: [canada]}",
        "recipe": "curves: {illiquid: {constant: 1%}, liquid: {liquidity_premium: 1%}}",
        "pattern": "patterns: {by_line: {cumulative: [50%, 80%, 100%]}}",
        "gross": "portfolios: {property: {incurred_claims: {timing: end_of_period}}}",
        "policy": "policies: {standard: {unwinding: expectations}}",
        "down": "shock: -1%",
    }
    scenarios = "".join(f"  {name}: {{{keys}}}\n" for name, keys in overlays.items())
    example = EXAMPLES / "pc-insurer"
    folder.ruleset(f"extends: '{example}'\nscenarios:\n{scenarios}", head="format: 1\n")
    table = folder.table("sensitivities")
    base = totals_of(curvebook.load(example).run()._run)
    for name in overlays:
        change = totals_of(curvebook.load(folder.path, scenario=name).run()._run).less(base)
        assert change.liability != 0
        assert table.loc[name].iloc[1:].tolist() == pytest.approx(list(change), abs=1e-8)


DATED = "parameters:\n  premium: {dated: [{from: 2000-01-01, value: 0}, {from: 2025-06-30, value: 1%}]}\n"


def dated(folder, keys):
    rules = RULES.replace("parameters:\n", DATED).replace("premium: 0}", "premium: premium}")
    folder.ruleset(rules + f"scenarios: {{s: {{{keys}}}}}", flows=ONE_CLAIM)
    return curvebook.load(folder.path, overrides=OPENED, scenario="s").run()._run


@pytest.mark.parametrize("keys", ["shock: 2%", "shock: {by: 2%, curves: [own]}", "claims: 50%"])
def test_a_change_of_assumption_is_valued_before_the_stress(folder, keys):
    run = dated(folder, keys)
    [step] = changes_since_opening(run)
    assert step.effect.liability == pytest.approx(1.1 * 120 / 1.06 - BASE)
    assert "Changes of method are valued before the scenario" in checked_draft(run)


@pytest.mark.parametrize("stress", ["", ", shock: 2%"])
def test_a_change_of_assumption_is_that_of_the_overlay(folder, stress):
    premium = "{dated: [{from: 2000-01-01, value: 0}, {from: 2025-06-30, value: 3%}]}"
    run = dated(folder, f"parameters: {{premium: {premium}}}{stress}")
    [step], bridge = changes_since_opening(run), run.tables["statements.bridge"].set_index("line")
    assert [step.effect.liability, bridge.total.methodology] == pytest.approx([1.1 * 120 / 1.08 - BASE] * 2)


@pytest.mark.parametrize(
    ("keys", "liability"),
    [
        ("shock: premium, parameters: {premium: 2%}", 132 / 1.09),  # in the curve, and as the shock
        ("claims: premium, parameters: {premium: 2%}", 132 * 1.02 / 1.07),
        ("discount_on: spare, curves: {spare: {rates: 3%}}", 132 / 1.03),
        ("discount_on: spare, shock: {by: 2%, curves: [spare]}", 132 / 1.04),
        ("discount_on: spare, curves: {spare: {rates: 3%}}, shock: {by: 2%, curves: [spare]}", 132 / 1.05),
    ],
)
def test_a_stress_sees_its_own_overlay_and_shock(folder, keys, liability):
    whole = dated(folder, keys).tables["statements.totals"].closing_liability.iloc[-1]
    brief = folder.table("sensitivities", OPENED).liability.s
    assert [whole, brief] == pytest.approx([liability] * 2)


def test_null_in_an_overlay_removes_the_key_or_undoes_an_inherited_one(folder):
    rules = RULES.replace("cash_flows: flows.csv", "cash_flows: flows.csv, claim_handling: 20%")
    rules += """  second: {like: auto}
scenarios:
  key: {claims: 50%, portfolios: {second: {incurred_claims: {claim_handling: null}}}}
  rule: {portfolios: {second: null}}
  loaded: {claims: 50%, portfolios: {second: {incurred_claims: {claim_handling: 60%}}}}
  undone: {like: loaded, portfolios: {second: {incurred_claims: {claim_handling: null}}}}
"""
    found = folder.ruleset(rules, flows=ONE_CLAIM).table("sensitivities").liability / BASE
    assert found.to_dict() == pytest.approx({"key": 3.3, "rule": 1.2, "loaded": 4.2, "undone": 3.6})
    assert "## Sensitivities" in folder.draft()


@pytest.mark.parametrize("shock", ["2%", "{by: 2%, curves: [own]}"])
def test_the_rates_shown_and_explained_are_those_used(folder, shock):
    scenario(folder, f"shock: {shock}")
    asked = ["explain", ".", "portfolios.auto.lic", "--at", "group=total", "--column", "closing_pv"]
    said = folder.command(*asked, "--scenario", "s").stdout
    assert "spot at term 1, under the scenario = 7.000000%" in said
    assert "spot at term 1 = 5.000000%" in said
    note = render(curvebook.load(folder.path, scenario="s").run()._run, document="note")
    assert "| 31 December 2025 | 7.00% |" in note
    assert "the results of the scenario" in note


def test_a_stress_on_claims_falls_in_no_step_of_the_actuary(tmp_path):
    life = (EXAMPLES / "life-insurer").as_posix()
    (tmp_path / "ruleset.yaml").write_text(
        f"format: 1\nextends: '{life}'\nscenarios: {{s: {{claims: 5%}}}}\n"
    )
    run = curvebook.load(tmp_path, scenario="s").run()._run
    names = [name for name in run.tables if name.endswith(".analysis_of_change")]
    assert names
    for name in names:
        now, before = (each.tables[name].set_index("step").present_value for each in (run, run.before_stress))
        own = [step for step in before.index if step not in OWN_ROWS]
        assert now[own].tolist() == pytest.approx(before[own].tolist())
    assert "the results of the scenario" in checked_draft(run)


def test_diff_gives_a_scenario_a_step_of_its_own(folder):
    scenario(folder, "shock: 2%")
    for out, *options in (["base"], ["up", "--scenario", "s"], ["more", "--scenario", "s", *PREMIUM]):
        folder.command("run", ".", "--no-report", "--out", out, *options)

    def steps(before, after):
        found = json.loads(folder.command("diff", before, after, "--format", "json").stdout)["steps"]
        return [(each["changes"][0]["subject"], pytest.approx(each["liability"])) for each in found]

    at = {rate: 1.1 * 120 / (1 + rate / 100) for rate in (5, 6, 7, 8)}
    assert steps("up", "up") == []
    assert steps("base", "up") == [("scenario", at[7] - at[5])]
    assert steps("up", "more") == [
        ("curves.own.liquidity_premium", at[6] - at[5]),
        ("scenario", (at[8] - at[6]) - (at[7] - at[5])),
    ]


def test_a_curve_that_is_replaced_and_shocked_is_replaced_at_the_opening_too(folder):
    scenario(folder, "curves: {own: {liquidity_premium: 1%}}, shock: {by: 2%, curves: [own]}")
    tables = curvebook.load(folder.path, overrides=OPENED, scenario="s").run().tables
    total = tables["portfolios.auto.lic"].iloc[-1]
    assert total.opening_pv == pytest.approx(50 / 1.07 + 100 / 1.07**2)
    assert total.closing_pv == pytest.approx(120 / 1.08)


def test_a_rate_locked_in_at_the_valuation_date_takes_the_new_recipe_but_no_shock(folder):
    scenario(folder, "curves: {own: {liquidity_premium: 1%}}, shock: {by: 2%, curves: [flat]}")
    portfolio = curvebook.load(folder.path, scenario="s").run()._run.closing("portfolios")["auto"]
    at, curve = portfolio.inputs, portfolio.rule.incurred_claims.curve
    assert at.locked_in(curve, at.date).curve.spot(1) == pytest.approx(0.06)
    assert at.discounting(curve).curve.spot(1) == pytest.approx(0.08)


OTHER_BASES = """\
extends: [cia/osfi-sensitivities]
curves:
  canada: {method: market, rates: 3%, quote: spot, compounding: annual}
  provincial: {like: canada}
  corporate_a: {like: canada}
  corporate_bbb: {like: canada}
  osfi_stated_curve: {like: canada, rates: 4%}
  home: {like: canada, liquidity: illiquid}
  us: {like: home, rates: 6%, currency: USD}
  real: {like: home, rates: 2%, real: true}
policies:
  gma: {measurement: GMA, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}
portfolios:
  home:
    policy: gma
    incurred_claims: {curve: home, cash_flows: f.csv}
    risk_adjustment: &nil {method: percent_of_pv, rate: 0}
  us: {like: home, currency: USD, incurred_claims: {curve: us}}
  indexed:
    policy: gma
    remaining_coverage: {curve: real, real: true, cash_flows: l.csv,
      risk_adjustment: *nil, discount_coverage_units: false}
"""


def test_a_nominal_canadian_curve_values_no_real_or_foreign_cash_flow(folder):
    rows = ["2025-12-31,premium,900", "2065-12-31,claim,1000", "2065-12-31,coverage_units,1"]
    folder.ruleset(
        OTHER_BASES,
        f="as_of,date,amount\n2025-12-31,2035-12-31,1000\n",
        l="as_of,issue_date,date,type,amount\n" + "".join(f"2025-12-31,2025-12-31,{row}\n" for row in rows),
    )
    settings = {"valuation.exchange_rates": "{USD: {closing: 1.4}}"}
    results = folder.run(settings)
    run = results._run
    for name in ("osfi_stated_curve", "osfi_reference_curves", "osfi_reference_ultimate"):
        tables = under(run, run.closing("scenarios")[name], whole=True).tables
        assert tables["portfolios.indexed.lrc"].closing_pv.iloc[-1] == pytest.approx(1000 / 1.02**40)
        assert tables["portfolios.us.lic"].closing_pv.iloc[-1] == pytest.approx(1000 / 1.06**10)
    moved = results.tables["sensitivities"].set_index("scenario").liability_change
    assert moved.osfi_stated_curve == pytest.approx(1000 / 1.04**10 - 1000 / 1.03**10)
    assert not results.tables["checks.reference_curves"].difference.any()
    codes = [each.code for each in results.findings]
    assert (codes.count("scenario_keeps_curve"), codes.count("real_not_tested")) == (1, 1)
    assert "could not be made, because they are in real terms" in folder.draft(settings)
    assert "en termes réels" in folder.draft(settings | {"report.language": "fr"})


@pytest.mark.parametrize(
    "overlay", ["portfolios: {auto: {incurred_claims: {cash_flows: flows.csv}}}", "data: {paid: flows.csv}"]
)
def test_a_path_in_an_overlay_is_relative_to_its_own_file(folder, overlay):
    rules = RULES.replace("flows.csv", "{data: paid}") + "data: {paid: flows.csv}\n"
    folder.ruleset("extends: ./stress/s.yaml\n", rules if "data" in overlay else RULES, flows=ONE_CLAIM)
    folder.write("stress/s.yaml", f"format: 1\nscenarios: {{s: {{shock: 1%, {overlay}}}}}")
    folder.write("stress/flows.csv", ONE_CLAIM.replace("120", "240"))
    assert folder.table("sensitivities").liability.s == pytest.approx(1.1 * 240 / 1.06)


def test_an_overlay_can_remove_the_entitys_risk_adjustment(folder):
    example = (EXAMPLES / "risk-adjustment/diversified.yaml").as_posix()
    folder.ruleset(f"extends: '{example}'\nscenarios: {{s: {{risk_adjustment: null}}}}", head="format: 1\n")
    found = folder.table("sensitivities").liability.s
    folder.ruleset(f"extends: '{example}'\nrisk_adjustment: null\nexpect: null", head="format: 1\n")
    assert found == pytest.approx(folder.table("statements.totals").closing_liability.total)


@pytest.mark.parametrize(
    ("keys", "idle"),
    [
        ("parameters: {rat: 9%}", "parameters.rat"),
        ("portfolios: {auto: {incurred_claims: {claim_handlng: null}}}", "incurred_claims.claim_handlng"),
        ("parameters: {size: 1%}, curves: {own: {liquidity_premium: size}}", None),
    ],
)
def test_a_misspelt_overlay_beside_a_stress_is_a_finding(folder, keys, idle):
    found = scenario(folder, f"claims: 5%, {keys}").findings()
    assert f"{idle}. A new parameter" in found if idle else found == ""
