"""New contracts joining a group, and the recovery of losses. Expected values are worked by hand."""

import pytest

from coverage_support import GMA, PAA, coverage, row
from support import OPENED

HEAD = "as_of,group,issue_date,date,type,amount\n"
START, MIDDLE, END = "2024-12-31", "2025-06-30", "2025-12-31"
NIL_RATE = {"parameters.rate": "0"}
TREATY = """\
  re:
    like: p
    reinsurance_held: {amounts: ceded, underlying: p, non_performance: 0}
    remaining_coverage: {cash_flows: re.csv, loss_recovery: {share: 25%}}
"""


def estimate(as_of, issued, claim, expense=0, units=True):
    """All the cover is in 2027, so that nothing is released before."""
    rows = [f"claim,{claim}", f"expense,{expense}", *["coverage_units,1"] * units]
    return "".join(f"{as_of},g,{issued},2027-12-31,{each}\n" for each in rows)


def contracts(issued, premium, claim, then=None, expense=0, units=True):
    rows = f"{issued},g,{issued},{issued},premium,{premium}\n" + estimate(issued, issued, claim, units=units)
    return rows + (estimate(END, issued, then or claim, expense, units) if issued < END else "")


def components(folder, kind, settings):
    table = folder.table(f"statements.components.{kind}", settings).drop(columns="total")
    assert table.drop("closing").sum().tolist() == pytest.approx(table.loc["closing"].tolist(), abs=1e-9)
    moved = table.drop(["opening", "closing", "cash_flows"])
    return {
        line: pytest.approx(cells.tolist(), abs=1e-9)
        for line, cells in moved.iterrows()
        if cells.abs().max() > 1e-9
    }


@pytest.mark.parametrize(
    ("first", "second", "csm", "loss", "is_mixed"),
    [(700, 130, 270, 0, True), (980, 130, 0, 10, True), (1040, 70, 0, 10, False), (1010, 70, 20, 0, False)],
)
def test_new_contracts_are_netted_within_their_group(folder, first, second, csm, loss, is_mixed):
    folder.ruleset(GMA, lrc=HEAD + contracts(START, 1000, first) + contracts(MIDDLE, 100, second))
    result = row(folder, OPENED | NIL_RATE)
    assert [result.closing_csm, result.closing_loss_component] == pytest.approx([csm, loss])
    assert components(folder, "issued", OPENED | NIL_RATE) == {
        "new_contracts": [second - 100, 0, csm - max(1000 - first, 0)]
    }
    assert ("IFRS 17.16" in folder.findings(OPENED | NIL_RATE)) == is_mixed


def test_a_loss_takes_the_csm_with_its_interest_to_that_day(folder):
    folder.ruleset(GMA, lrc=HEAD + contracts(START, 100, 0.001) + contracts(MIDDLE, 0.001, 200 * 1.05**2.5))
    result = row(folder, OPENED)
    assert result.loss == pytest.approx(200 - 100 * 1.05**0.5, abs=0.01)
    assert [result.change_csm, result.closing_csm] == pytest.approx([0, 0], abs=1e-9)


def test_a_loss_is_shared_between_present_value_and_risk_adjustment(folder):
    folder.ruleset(GMA, lrc=HEAD + contracts(START, 1133, 1000, then=1100))
    settings = NIL_RATE | coverage(risk_adjustment="{method: percent_of_pv, rate: 10%}")
    assert components(folder, "issued", settings) == {
        "estimates_adjusting_csm": [30, 3, -33],
        "losses": [70, 7, 0],
    }


@pytest.mark.parametrize(
    ("premium", "claims", "expense", "ceded", "component", "lines"),
    [
        (1000, 1200, 0, 300, 50, {"losses": [-50, 0, 0]}),
        (1080, 1200, 0, 300, 30, {"estimates_adjusting_csm": [-20, 0, 20], "losses": [-30, 0, 0]}),
        (1000, 1000, 200, 250, 0, {}),
        (1000, 1040, 160, 260, 10, {"losses": [-10, 0, 0]}),
        (800, 900, 0, 225, 25, {"losses": [25, 0, 0]}),
        (800, 1000, -120, 250, 20, {"loss_recovery": [0, 0, 30]}),
    ],
    ids=["claims", "past the csm", "expenses", "both", "claims fall", "expenses fall"],
)
def test_after_recognition_only_the_treatys_own_change_is_income(
    folder, premium, claims, expense, ceded, component, lines
):
    folder.ruleset(
        GMA + TREATY,
        lrc=HEAD + contracts(START, premium, 1000, claims, expense),
        re=HEAD + contracts(START, 270, 250, ceded),
    )
    assert row(folder, OPENED | NIL_RATE, "re").closing_loss_component == pytest.approx(-component)
    assert components(folder, "held", OPENED | NIL_RATE) == lines


def test_the_draft_gives_the_share_that_was_recovered(folder):
    folder.ruleset(
        GMA + TREATY,
        lrc=HEAD + contracts(START, 1000, 1000, 1040, 160),
        re=HEAD + contracts(START, 270, 250, 260),
    )
    table = folder.table("portfolios.re.loss_recovery", OPENED | NIL_RATE)
    assert table.loc["total"].tolist() == pytest.approx([200, 10, 0.05])
    draft = folder.draft(OPENED | NIL_RATE)
    assert "loss-recovery component is 5% of the loss components" in draft
    assert "follows 25%" not in draft


def test_a_paa_treaty_recovers_no_loss_that_expenses_caused(folder):
    treaty = TREATY + "    policy: short\n"
    treaty = treaty.replace(
        "re.csv,",
        "re.csv, discount_coverage_units: null, revenue: time, coverage_months: 36, acquisition: deferred,",
    )
    rules = GMA.replace("portfolios:", "  short: {like: standard, measurement: PAA}\nportfolios:") + treaty
    folder.ruleset(
        rules,
        lrc=HEAD + contracts(START, 1000, 1000, 1040, 160),
        re=HEAD + f"{START},g,{START},{START},premium,270\n",
    )
    assert row(folder, OPENED | NIL_RATE, "re").closing_loss_component == pytest.approx(-10)


@pytest.mark.parametrize(("bought", "line"), [(MIDDLE, "new_contracts"), (START, "loss_recovery")])
def test_a_recovery_on_recognition_is_in_the_csm_and_accretes_from_its_date(folder, bought, line):
    ceded = 250 * 1.05 ** (2.5 if bought == MIDDLE else 3)
    folder.ruleset(
        GMA + TREATY,
        lrc=HEAD + contracts(MIDDLE, 800, 1000 * 1.05**2.5),
        re=HEAD + contracts(bought, 250, ceded),
    )
    lines = components(folder, "held", OPENED)
    assert list(lines) == [line, "finance_expense"]
    assert lines[line] == [0, 0, -50]
    assert row(folder, OPENED, "re").closing_csm == pytest.approx(-50 * 1.05**0.5)
    assert ("Recoveries of underlying losses" in folder.draft(OPENED)) == (line == "loss_recovery")


@pytest.mark.parametrize("rules", [GMA, PAA.replace("24", "36")], ids=["GMA", "PAA"])
def test_a_share_added_to_an_existing_loss_catches_up(folder, rules):
    units = rules == GMA
    folder.ruleset(
        rules + TREATY,
        lrc=HEAD + contracts(START, 600, 1000, units=units),
        re=HEAD + contracts(START, 270, 250, units=units),
    )
    settings = NIL_RATE | {"portfolios.p.remaining_coverage.risk_adjustment": "amounts"}
    without = {"portfolios.re.remaining_coverage.loss_recovery": "null"}
    folder.run(settings | without, START).write("before", report=False)
    settings["valuation.opening"] = "before"
    assert row(folder, settings, "re").closing_loss_component == pytest.approx(
        -0.25 * (400 if units else 600)
    )
    assert "already recognized at 2024-12-31. The 100 is income" in folder.findings(settings)
    assert "follows 25%" in folder.draft(settings)


def test_a_treaty_bought_after_the_loss_recovers_none_of_it(folder):
    folder.ruleset(
        GMA + TREATY, lrc=HEAD + contracts(START, 600, 1000), re=HEAD + contracts(MIDDLE, 270, 250)
    )
    assert row(folder, OPENED | NIL_RATE, "re").closing_loss_component == 0
    assert "loss-recovery component is 0% of" in folder.draft(OPENED | NIL_RATE)


def test_new_contracts_take_no_part_in_a_change_of_the_reinsurers_credit(folder):
    held = "    reinsurance_held: {amounts: ceded, non_performance: default}\n"
    dated = (
        "parameters:\n  default: {dated: [{from: 2020-01-01, value: 1%}, {from: 2025-01-01, value: 3%}]}\n"
    )
    rules = GMA.replace("parameters:\n", dated) + held
    folder.ruleset(rules, lrc=HEAD + contracts(START, 100, 100) + contracts(MIDDLE, 500, 500))
    result = row(folder, OPENED | NIL_RATE)
    assert [result.non_performance, result.change_pv] == pytest.approx([2, 0], abs=1e-9)
