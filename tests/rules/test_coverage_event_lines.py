"""The lines that one event or choice moves in remaining coverage. Expected values are worked by hand."""

import pytest

from coverage_support import coverage, row
from lines_support import RULES

GMA = """\
  p:
    policy: gma
    remaining_coverage:
      {cash_flows: lrc.csv, curve: flat, risk_adjustment: {method: percent_of_pv, rate: risk},
       discount_coverage_units: false}
"""
PAA = """\
  p:
    policy: paa
    remaining_coverage:
      {cash_flows: lrc.csv, curve: flat, risk_adjustment: {method: percent_of_pv, rate: risk},
       revenue: time, coverage_months: 36, acquisition: deferred}
"""
TREATY = """\
  re:
    reinsurance_held: {amounts: ceded, underlying: p, non_performance: 0}
"""
GMA_TREATY, PAA_TREATY = (
    rules.replace("  p:\n", TREATY).replace("lrc.csv", "re.csv, loss_recovery: {share: 25%}")
    for rules in (GMA, PAA)
)
Y23, Y24, Y25, Y26, Y27 = (f"{year}-12-31" for year in range(2023, 2028))
JUNE_24, MARCH, JUNE = "2024-06-30", "2025-03-31", "2025-06-30"  # at 3%, 4.5% and 4%
TEN_PERCENT_RISK = {"parameters.risk": "10%"}
FLAT = {"parameters.rate": "5%", "parameters.risk": "0"}
NIL = {"parameters.rate": "0", "parameters.risk": "0"}


def listed(as_of, issued, *rows):
    """Each row is a date, a type and an amount, and may go on to a cause and the date incurred."""
    return "".join(",".join(map(str, [as_of, "g", issued, *each, "", ""][:8])) + "\n" for each in rows)


def write(folder, portfolios, **files):
    head = "as_of,group,issue_date,date,type,amount,cause,incurred\n"
    folder.ruleset(RULES + portfolios, **{name: head + rows for name, rows in files.items()})


def assert_lines(folder, settings, portfolio="p", **expected):
    actual = row(folder, coverage() | settings, portfolio)[list(expected)]
    assert actual.to_dict() == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("interims", ["kept", "revised"])
def test_financial_changes_are_finance_and_discretionary_ones_adjust_the_csm(folder, interims):
    cover = (Y27, "coverage_units", 1)
    rows = listed(Y24, JUNE_24, (JUNE_24, "premium", 1000), (Y25, "claim", 300), (Y27, "claim", 420), cover)
    rows += listed(Y25, JUNE_24, (Y25, "claim", 310), (Y27, "claim", 450), cover)
    rows += listed(
        Y25, JUNE_24, (Y25, "claim", 8, "financial"), (Y25, "investment_component", 5, "financial")
    )
    rows += listed(Y25, JUNE_24, (Y27, "claim", 21, "financial"), (Y27, "claim", 13, "discretionary"))
    write(folder, GMA, lrc=rows)
    opening, closing, change = 300 / 1.06 + 420 / 1.06**3, (450 + 21 + 13) / 1.05**2, (30 + 13) / 1.03**2
    assert_lines(
        folder,
        TEN_PERCENT_RISK | {"policies.paa.interim_estimates": interims},
        change_pv=change,
        change_ra=0.1 * change,
        change_csm=-1.1 * change,
        discretionary=13 / 1.03**2,
        expected_claims=300 + 8,
        claims_paid=310 + 8,
        interest_pv=closing + 300 + 8 + 5 - opening - change,
        interest_ra=0.1 * (closing + 300 - opening - change),
    )


def test_risk_adjustment_amounts_accrete_at_the_weighted_locked_in_rate(folder):
    cover = (Y27, "claim", 100), (Y27, "coverage_units", 1)
    rows = listed(Y24, JUNE_24, (JUNE_24, "premium", 1000), *cover)
    rows += listed(Y24, JUNE_24, (Y25, "risk_adjustment", 9), (Y27, "risk_adjustment", 16))
    rows += listed(Y25, JUNE_24, (Y27, "risk_adjustment", 19), *cover)
    rows += listed(Y25, MARCH, (MARCH, "premium", 250), (Y27, "risk_adjustment", 7), *cover)
    write(folder, GMA.replace("{method: percent_of_pv, rate: risk}", "amounts"), lrc=rows)
    rate = (1000 * 0.03 + 250 * 0.045) / 1250
    interest = (9 + 16) * rate + 7 * ((1 + rate) ** 0.75 - 1)
    assert_lines(folder, {}, new_ra=7, change_ra=3, interest_ra=interest, ra_release=9 + interest)
    assert folder.table("portfolios.p.lrc_locked_in", coverage()).locked_in_rate["g"] == pytest.approx(rate)


@pytest.mark.parametrize("allocation", ["effective_yield", "{method: crediting_rate, curve: flat}"])
def test_a_level_rate_spreads_a_financial_change(folder, allocation):
    """Locked in at 2%, until indexation in 2024 raises the level rate to 4%."""
    carried = 100 / 1.02 + 400 / 1.02**3
    indexed = (carried - 100 / 1.04) * 1.04**3
    cover = (Y27, "coverage_units", 1)
    claims = (Y25, "claim", 100), (Y27, "claim", 400), cover
    rows = listed(Y23, Y23, (Y23, "premium", 1000), *claims)
    rows += listed(Y24, Y23, *claims, (Y27, "claim", indexed - 400, "financial"))
    rows += listed(Y25, Y23, (Y25, "claim", 100), (Y27, "claim", indexed + 30), cover)
    rows += listed(Y25, Y23, (Y27, "claim", 11, "financial"))
    write(folder, GMA, lrc=rows)
    settings = coverage(finance_allocation=allocation)
    assert_lines(
        folder,
        settings | TEN_PERCENT_RISK,
        opening_aoci=1.1 * (100 / 1.06 + indexed / 1.06**3 - carried),
        closing_aoci=1.1 * ((indexed + 30 + 11) / 1.05**2 - indexed / 1.04**2 - 30 / 1.02**2),
        interest_pv_pl=0.04 * carried,
    )

    rows += "".join(listed(day, Y23, (Y27, "risk_adjustment", 25)) for day in (Y23, Y24, Y25))
    write(folder, GMA.replace("{method: percent_of_pv, rate: risk}", "amounts"), lrc=rows)
    assert_lines(folder, settings, interest_ra=0.04 * 25, interest_pv_pl=0.04 * carried)


CSM_IN_JUNE = 100 * 1.05**0.5 + 40 * 1.05**0.25


@pytest.mark.parametrize(
    ("margins", "new_csm", "loss", "closing_csm"),
    [
        ((100, 40, -60), 40 - 60, 0, (CSM_IN_JUNE - 60) * 1.05**0.5),
        ((100, 40, -200), 40 - CSM_IN_JUNE, 200 - CSM_IN_JUNE, 0),
        ((-30, 100, -20), 100 - 30 - 20, -30, 50 * 1.05**0.75),
        ((-30, 40, -20), 0, 20 - 40, 0),
    ],
)
def test_gains_and_losses_on_new_contracts_are_netted(folder, margins, new_csm, loss, closing_csm):
    rows = ""
    for issued, years, margin in zip((Y24, MARCH, JUNE), (3, 2.75, 2.5), margins, strict=True):
        cover = (Y27, "claim", (500 - margin) * 1.05**years), (Y27, "coverage_units", 1)
        rows += listed(Y24 if issued == Y24 else Y25, issued, (issued, "premium", 500), *cover)
        rows += listed(Y25, issued, *cover) * (issued == Y24)
    write(folder, GMA, lrc=rows)
    assert_lines(folder, FLAT, new_csm=new_csm, loss=loss, change_csm=0, closing_csm=closing_csm)


def test_a_loss_in_the_last_period_of_cover_is_released_with_the_rest(folder):
    rows = listed(Y24, Y24, (Y24, "premium", 100), (Y25, "premium", 50), (Y25, "claim", 300))
    rows += listed(Y24, Y24, (Y25, "coverage_units", 1))
    write(folder, GMA, lrc=rows + listed(Y25, Y24, (Y25, "premium", 40), (Y25, "claim", 300)))
    opening = (300 - 50) / 1.05 - 100
    assert_lines(
        folder,
        FLAT,
        loss=10,
        loss_finance=0.05 * opening,
        loss_release=1.05 * opening + 10,
        revenue=100 * 1.05 + 40,
        closing_loss_component=0,
    )


def test_the_gma_recovers_acquisition_costs_once(folder):
    units = (Y24, "coverage_units", 1), (Y25, "coverage_units", 2), (Y26, "coverage_units", 4)
    rows = listed(Y23, Y23, (Y23, "premium", 1000), (Y23, "acquisition", 70), *units)
    write(folder, GMA, lrc=rows + listed(Y24, Y23, *units) + listed(Y25, Y23, *units[1:]))
    assert_lines(folder, {}, acquisition_amortised=70 * 2 / 7)


def test_the_paa_by_coverage_units(folder):
    """Premiums are pooled, but each issue date's acquisition costs follow its own units."""
    first = (Y25, "coverage_units", 3), (Y26, "coverage_units", 2)
    rows = listed(Y24, Y24, (Y24, "premium", 1000), (Y24, "acquisition", 60), *first)
    rows += listed(Y25, Y24, *first)
    second = listed(Y25, JUNE, (JUNE, "premium", 400), (JUNE, "acquisition", 18))
    second += listed(Y25, JUNE, (Y25, "coverage_units", 1), (Y26, "coverage_units", 4))
    rules = PAA.replace("time, coverage_months: 36", "coverage_units, significant_financing: true")
    write(folder, rules, lrc=rows)
    assert_lines(folder, FLAT, finance_pl=47, revenue=1047 * 3 / 5, acquisition_amortised=60 * 3 / 5)
    write(folder, rules, lrc=rows + second)
    interest = 940 * 0.05 + 382 * (1.05**0.5 - 1)
    assert_lines(
        folder,
        FLAT,
        finance_pl=interest,
        revenue=(1400 + interest) * (3 + 1) / (3 + 1 + 2 + 4),
        acquisition_amortised=60 * 3 / 5 + 18 * 1 / 5,
    )


def test_an_expensed_cost_is_charged_when_incurred_and_earns_no_interest(folder):
    rows = listed(Y24, Y24, (Y24, "premium", 900), (JUNE, "acquisition", 60, "", Y24))
    rows += listed(Y25, Y24, (JUNE, "acquisition", 60, "", Y24), (Y26, "acquisition", 17, "", Y25))
    write(folder, PAA, lrc=rows)
    assert_lines(
        folder,
        FLAT | coverage(acquisition="expensed", significant_financing=True),
        opening_lrc=900 + 60,
        acquisition_paid=60,
        acquisition_amortised=17,
        finance_pl=45,
        closing_lrc=945 * 2 / 3 + 17,
    )


@pytest.mark.parametrize(
    ("kind", "amount", "closing"), [("claim", 700, 100), ("claim", 550, 0), ("expense", 700, 0)]
)
def test_a_paa_loss_is_released_then_tested_again_where_claims_are_projected(folder, kind, amount, closing):
    rows = listed(Y24, Y24, (Y24, "premium", 900), (Y27, "claim", 1200)) + listed(
        Y25, Y24, (Y27, kind, amount)
    )
    write(folder, PAA + PAA_TREATY, lrc=rows, re=listed(Y24, Y24, (Y24, "premium", 240)))
    assert_lines(folder, NIL, loss_release=100, loss=closing - 200, closing_loss_component=closing)
    assert_lines(folder, NIL, "re", loss_release=-25, loss=(200 - closing) / 4, revenue=-80)


def test_a_paa_treaty_recovers_a_gma_loss_as_far_as_claims_caused_it(folder):
    cover = (Y27, "coverage_units", 1)
    rows = listed(Y24, JUNE_24, (JUNE_24, "premium", 100), (Y27, "claim", 420), cover)
    rows += listed(Y25, JUNE_24, (Y27, "claim", 470), (Y27, "claim", 21, "financial"), cover)
    rows += listed(Y25, JUNE_24, (Y27, "expense", 300))
    write(folder, GMA + PAA_TREATY, lrc=rows, re=listed(Y24, JUNE_24, (JUNE_24, "premium", 240)))
    assert_lines(folder, TEN_PERCENT_RISK, "re", loss=-0.25 * 1.1 * (470 - 420) / 1.03**2)


@pytest.mark.parametrize("treaty", [GMA_TREATY, PAA_TREATY], ids=["gma", "paa"])
@pytest.mark.parametrize("share_before", [0.25, 0.10])
def test_a_recovery_falls_with_its_loss(folder, treaty, share_before):
    """A loss of 200 falls by 40 of claims, of which the treaty has 10, and by 80 of expenses."""
    cover = (Y27, "coverage_units", 1)
    rows = listed(Y24, Y24, (Y24, "premium", 900), (Y27, "claim", 1000), (Y27, "expense", 100), cover)
    rows += listed(Y25, Y24, (Y27, "claim", 960), (Y27, "expense", 20), cover)
    ceded = listed(Y24, Y24, (Y24, "premium", 240))
    if treaty == GMA_TREATY:
        ceded += listed(Y24, Y24, (Y27, "claim", 250), cover) + listed(Y25, Y24, (Y27, "claim", 240), cover)
    write(folder, GMA + treaty, lrc=rows, re=ceded)
    shares = f"{{dated: [{{from: {Y23}, value: {share_before}}}, {{from: {Y25}, value: 0.25}}]}}"
    rules = (folder.path / "ruleset.yaml").read_text().replace("share: 25%", "share: ceded")
    folder.write("ruleset.yaml", rules.replace("parameters:\n", f"parameters:\n  ceded: {shares}\n"))
    settings, catch_up = NIL, (0.25 - share_before) * 200
    expected = {"loss": 10 + 20 - catch_up, "loss_release": 0, "closing_loss_component": -0.25 * 80}
    if treaty == GMA_TREATY:
        expected |= {"loss_pv": 10, "recovery_csm": 20 - catch_up, "change_csm": 20 - catch_up}
    assert_lines(folder, settings, "re", opening_loss_component=-share_before * 200, **expected)


def test_a_recovery_ends_with_the_treatys_cover(folder):
    cover = (Y27, "coverage_units", 1)
    rows = listed(Y24, Y24, (Y24, "premium", 900), (Y27, "claim", 1100), cover)
    rows += listed(Y25, Y24, (Y27, "claim", 1060), cover)
    treaty = PAA_TREATY.replace("coverage_months: 36", "coverage_months: 12")
    write(folder, GMA + treaty, lrc=rows, re=listed(Y24, Y24, (Y24, "premium", 240)))
    assert_lines(folder, NIL, "re", loss=0, loss_release=-50, closing_loss_component=0, closing_lrc=0)


@pytest.mark.parametrize("treaty", [GMA_TREATY, PAA_TREATY], ids=["gma", "paa"])
@pytest.mark.parametrize(
    ("premium_of_b", "claims", "expenses", "income"),
    [(2000, (100, -100), 0, 25), (2000, (0, 100), 100, 0), (800, (0, -100), 100, -25)],
    ids=["claims move from a profitable group", "own expenses", "one loss rises as another falls"],
)
def test_one_underlying_group_does_not_offset_another(folder, treaty, premium_of_b, claims, expenses, income):
    def group(name, premium, before, after, *more):
        cover = (Y27, "coverage_units", 1)
        rows = listed(Y24, Y24, (Y24, "premium", premium), (Y27, "claim", before), cover)
        return (rows + listed(Y25, Y24, (Y27, "claim", after), cover, *more)).replace(",g,", f",{name},")

    rows = group("a", 900, 1000, 1000 + claims[0], (Y27, "expense", expenses))
    rows += group("b", premium_of_b, 1000, 1000 + claims[1])
    ceded = listed(Y24, Y24, (Y24, "premium", 600))
    if treaty == GMA_TREATY:
        ceded = group("g", 600, 500, 500 + sum(claims) / 4)
    write(folder, GMA + treaty.replace("25%", "25%, covers: {g: [a, b]}"), lrc=rows, re=ceded)
    opening = (100 + max(1000 - premium_of_b, 0)) / 4
    assert_lines(folder, NIL, "re", loss=-income, closing_loss_component=-opening - income)
