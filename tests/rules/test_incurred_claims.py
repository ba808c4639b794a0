import pytest

from support import CLAIMS, FLOWS, UNPAID

LIC, CLAIMS_KEY = "portfolios.auto.lic", "portfolios.auto.incurred_claims"


@pytest.mark.parametrize(
    ("timing", "fraction"), [("start_of_period", 0), ("mid_period", 0.5), ("end_of_period", 1), ("40%", 0.4)]
)
def test_unpaid_amounts_follow_the_remaining_increments(folder, timing, fraction):
    table = folder.ruleset(CLAIMS, unpaid=UNPAID).table(LIC, {f"{CLAIMS_KEY}.timing": timing})
    older, newer = 200 + 100 / 1.05, 300 + 200 / 1.05 + 100 / 1.05**2
    expected = [value / 1.05**fraction for value in (older, newer, older + newer)]
    assert table.closing_pv.tolist() == pytest.approx(expected)
    assert table.closing_ra.tolist() == pytest.approx([0.1 * value for value in expected])
    assert table.single_equivalent_rate.tolist() == pytest.approx([0.05] * 3)
    assert table.duration["2024"] == pytest.approx(fraction + 100 / 1.05 / older)


def test_a_part_year_age_is_interpolated(folder):
    # At 18 months 55% is paid, which leaves 15% in half a year, then 20% and 10%.
    folder.ruleset(CLAIMS, unpaid="as_of,accident_year,unpaid\n2025-06-30,2024,450\n")
    flows = folder.table("portfolios.auto.cash_flows", date="2025-06-30").amount
    assert flows.to_dict() == pytest.approx({0.25: 150, 1: 200, 2: 100})


def test_a_pattern_that_has_run_out_pays_next_period_with_a_finding(folder):
    folder.ruleset(CLAIMS, unpaid="as_of,accident_year,unpaid\n2025-12-31,2020,100\n")
    assert folder.table(LIC).closing_pv["2020"] == pytest.approx(100 / 1.05**0.5)
    assert "origin year 2020, where patterns.auto has run out" in folder.findings()


def test_cash_flows_leave_out_payments_and_other_estimates(folder):
    flows = """\
        as_of,group,date,amount
        2024-12-31,g10,2026-12-31,999
        2025-12-31,g10,2025-12-31,999
        2025-12-31,g10,2026-12-31,105
        2025-12-31,g2,2026-06-15,100
        """
    table = folder.ruleset(FLOWS, flows=flows).table(LIC)
    assert table.index.tolist() == ["g2", "g10", "total"]
    assert table.closing_pv[["g2", "g10"]].tolist() == pytest.approx([100 / 1.05 ** (5.5 / 12), 100])


def test_a_repeated_cash_flow_counts_twice_with_a_finding(folder):
    folder.ruleset(FLOWS, flows="as_of,date,amount\n" + "2025-12-31,2026-12-31,105\n" * 2)
    assert folder.table(LIC).closing_pv["total"] == pytest.approx(200)
    assert "line 3 repeats an earlier row" in folder.findings()


@pytest.mark.parametrize(
    ("first", "second", "doubted"),
    [("105,", "210,", True), ("105,indemnity", "210,expense", False), ("0,", "315,", False)],
)
def test_a_second_amount_for_one_date_is_added_with_a_finding(folder, first, second, doubted):
    rows = "".join(f"2025-12-31,2026-12-31,{row}\n" for row in (first, second))
    folder.ruleset(FLOWS, flows="as_of,date,amount,kind\n" + rows)
    assert folder.table(LIC).closing_pv["total"] == pytest.approx(300)
    assert ("line 3 differs from an earlier row only in its amount" in folder.findings()) == doubted


def test_payments_beyond_the_curve_are_refused(folder):
    short = {"curves.flat.rates": "{2: 5%}"}
    assert "has a payment at 2.5 years" in folder.ruleset(CLAIMS, unpaid=UNPAID).errors(short)
    folder.ruleset(FLOWS, flows="as_of,date,amount\n2025-12-31,2028-01-01,1\n")
    assert "flows.csv:2:2: column 'date' holds 2028-01-01, beyond the end of curves.flat" in folder.errors(
        short
    )


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("patterns.auto.cumulative", "[40%, 99%]", "reaches 99%, not 100%"),
        (f"{CLAIMS_KEY}.timing", "null", "needs the key 'timing'"),
        (f"{CLAIMS_KEY}.timing", "mid", "Write start_of_period, mid_period, end_of_period, a figure"),
        (f"{CLAIMS_KEY}.cash_flows", "x.csv", "cannot go with 'unpaid'"),
        ("portfolios.auto.risk_adjustment.rate", "-1%", "must not be negative"),
        ("policies.standard.measurement", "BBA", "not a choice"),
    ],
)
def test_bad_settings(folder, key, value, message):
    assert message in folder.ruleset(CLAIMS, unpaid=UNPAID).errors({key: value})
