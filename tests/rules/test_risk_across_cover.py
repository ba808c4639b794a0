"""Diversification and gross less net on remaining coverage, against scipy.stats."""

import pytest
from scipy import stats

import curvebook
from books_support import codes
from coverage_support import GMA
from support import OPENED

approx, Z = pytest.approx, stats.norm.ppf(0.75)
AT_75 = "{method: confidence_level, level: 75%, distribution: normal, variation: 20%}"
ISSUED = GMA.replace("amounts", AT_75)
SECOND = "  q: {like: p, remaining_coverage: {cash_flows: q.csv}}\n"
TOGETHER = "risk_adjustment: {correlation: 0%, allocation: covariance}\n"
TREATY = f"""\
  q:
    like: p
    reinsurance_held: {{amounts: ceded, underlying: p, non_performance: 0}}
    remaining_coverage:
      cash_flows: q.csv
      risk_adjustment: {{method: gross_less_net, net: {AT_75.replace("20%", "15%")}}}
"""


def cover(value, revised=None, dates=("2024-12-31", "2025-12-31")):
    """One claim at the end of 2026, worth `value` a year earlier."""
    rows = ["as_of,group,date,type,amount", f"{dates[0]},g,{dates[0]},premium,{1.5 * value}"]
    for day, amount in zip(dates, [value] * (len(dates) - 1) + [revised or value], strict=True):
        rows += [f"{day},g,2026-12-31,claim,{1.05 * amount}", f"{day},g,2026-12-31,coverage_units,1"]
    return "\n".join([*rows, f"{dates[0]},g,2025-12-31,coverage_units,1\n"])


def margins(tables, name):
    return tables[f"portfolios.{name}.lrc"].iloc[-1][["opening_ra", "closing_ra"]].tolist()


def test_cover_is_diversified_at_each_date(folder):
    """Deviations of 60 and 80 give 100, shared 36 to 64; then 60 and 25 give 65, shared 144 to 25."""
    results = folder.ruleset(ISSUED + SECOND, TOGETHER, lrc=cover(300), q=cover(400, 125)).run(OPENED)
    assert margins(results.tables, "p") == approx([36 * Z / 1.05, 65 * Z * 144 / 169])
    assert margins(results.tables, "q") == approx([64 * Z / 1.05, 65 * Z * 25 / 169])
    levels = results.tables["risk_adjustment.confidence"].set_index("portfolio").confidence_level
    assert (levels["total_gross"], codes(results)) == (approx(0.75), [])
    assert "For remaining coverage, the lines and portfolios" in folder.draft(OPENED)
    assert "Pour la couverture restante, les branches" in folder.draft(OPENED | {"report.language": "fr"})


def test_the_csm_of_new_contracts_has_the_benefit(folder):
    folder.ruleset(ISSUED + SECOND, TOGETHER, lrc=cover(300), q=cover(400))
    assert folder.table("portfolios.p.lrc", OPENED).opening_csm["total"] == approx(
        450 - (300 + 36 * Z) / 1.05
    )


def test_a_stored_close_carries_diversified_cover(folder):
    folder.ruleset(ISSUED + SECOND, TOGETHER, lrc=cover(300), q=cover(400, 125))
    folder.run({"valuation.date": "2024-12-31"}).write(folder.path / "close", report=False)
    tables = folder.run({"valuation.opening": str(folder.path / "close")}).tables
    assert margins(tables, "p") == approx([36 * Z / 1.05, 65 * Z * 144 / 169])


def test_portfolios_with_other_reporting_dates(folder):
    more = cover(400, dates=("2024-12-31", "2025-06-30", "2025-12-31"))
    folder.ruleset(ISSUED + SECOND, TOGETHER, lrc=cover(300), q=more)
    assert "has cover at 2025-06-30 but no estimate of it" in folder.errors(OPENED)


def test_a_treaty_on_cover_is_gross_less_net(folder):
    """1,000 at 20% less 700 at 15% is 95 deviations; then less 600 at 15%, 110."""
    results = folder.ruleset(ISSUED + TREATY, lrc=cover(1000), q=cover(300, 400)).run(OPENED)
    assert [abs(each) for each in margins(results.tables, "q")] == approx([95 * Z / 1.05, 110 * Z])
    workings = results.tables["portfolios.q.coverage_risk_adjustment"]
    assert workings.risk_adjustment.tolist() == approx([200 * Z, 90 * Z, 110 * Z])
    net = results.tables["risk_adjustment.confidence"].iloc[-1]
    assert (net.present_value, net.standard_deviation, net.confidence_level) == approx((600, 90, 0.75))
    assert codes(results) == []
    assert "For the net claims" in folder.draft(OPENED)


def test_a_scenario_measures_the_treaty_again(folder):
    folder.ruleset(ISSUED + TREATY, "scenarios: {worse: {claims: 10%}}", lrc=cover(1000), q=cover(300))
    table = curvebook.load(folder.path, overrides=OPENED, scenario="worse").run().tables
    assert abs(margins(table, "q")[1]) == approx(1.1 * 95 * Z)


@pytest.mark.parametrize(
    ("rules", "ceded", "message"),
    [(ISSUED, 1200, "exceed the underlying claims"), (GMA, 300, "with a calculated risk adjustment")],
)
def test_treaties_that_cannot_be_gross_less_net(folder, rules, ceded, message):
    assert message in folder.ruleset(rules + TREATY, lrc=cover(1000), q=cover(ceded)).errors(OPENED)
