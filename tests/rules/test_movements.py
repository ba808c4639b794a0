"""Expected values are the formulas of CIA 220128 §12.2, worked by hand on flat curves."""

import pytest

from support import CLAIMS, CLOSE, ONE_CLAIM, OPENED, claims, policy

LIC = "portfolios.auto.lic"
LINES = ["unwinding", "rate_change_pl", "rate_change_oci", "service_expense", "closing_aoci"]
OPENING, CLOSING = 50 / 1.06 + 100 / 1.06**2, 120 / 1.05


def by_hand(approach, oci, locked, scale=1.0):
    gap_before, gap_after = OPENING - 50 / locked - 100 / locked**2, CLOSING - 120 / locked
    if approach == 3:
        unwinding, rate_change = (locked - 1) * (OPENING - gap_before), gap_after - gap_before
    else:
        unwinding, rate_change = 0.06 * OPENING, 100 / 1.05 - 100 / 1.06
    in_oci = (gap_after - gap_before) * oci
    finance = [scale * amount for amount in (unwinding, rate_change - in_oci, in_oci)]
    return [*finance, 55 + 1.1 * (CLOSING - OPENING) - sum(finance), scale * gap_after * oci]


@pytest.mark.parametrize(
    ("choices", "expected"),
    [
        ({}, by_hand(1, False, 1.04)),
        ({"oci_option": True}, by_hand(2, True, 1.04)),
        ({"oci_option": True, "ra_disaggregation": True}, by_hand(2, True, 1.04, scale=1.1)),
        ({"measurement": "GMA"}, by_hand(3, False, 1.03)),
        ({"measurement": "GMA", "oci_option": True}, by_hand(3, True, 1.03)),
        ({"approach": 3}, by_hand(3, False, 1.04)),
    ],
)
def test_approaches(folder, choices, expected):
    row = folder.ruleset(CLOSE, flows=ONE_CLAIM).table(LIC, OPENED | policy(**choices)).loc["2024"]
    assert row[LINES].tolist() == pytest.approx(expected, abs=1e-10)
    assert (row.payments, row.expected_payments) == (55, 50)


@pytest.mark.parametrize(
    ("method", "locked", "sentence"),
    [
        ("average_incurred_date", 0.04, "average date on which"),
        ("initial_recognition", 0.03, "that of initial recognition"),
        ("{method: stated_dates, dates: {2024: 2024-12-31}}", 0.06, "a date stated for the group"),
        ("{method: weighted_average, issues: issues.csv}", 0.0375, "at the group's issue dates"),
        ("{method: supplied_curve, curve: given, date: 2022-12-31}", 0.02, "is supplied"),
        (
            "{method: initial_recognition, groups: {2024: {date: 2022-12-31, curve: given}}}",
            0.02,
            "exception",
        ),
    ],
)
def test_lock_in_methods(folder, method, locked, sentence):
    given = "  given: {like: flat, rates: 2%, as_of: 2022-12-31}\npatterns:"
    issues = "group,date,weight\n2024,2024-01-01,100\n2024,2024-07-01,300\n2024,2026-01-01,999\n"
    folder.ruleset(
        CLOSE.replace("patterns:", given) if "given" in method else CLOSE, flows=ONE_CLAIM, issues=issues
    )
    settings = OPENED | policy(oci_option=True) | claims(locked_in=method)
    assert folder.table(LIC, settings).closing_aoci["total"] == pytest.approx(CLOSING - 120 / (1 + locked))
    assert sentence in folder.draft(settings)
    assert sentence not in folder.draft(OPENED | claims(locked_in=method))


def test_a_missing_lock_in_curve_names_the_group_and_date_only_when_needed(folder):
    folder.ruleset(CLOSE.replace("2000-01-01", "2024-01-01"), flows=ONE_CLAIM)
    assert "locked-in curve at 2023-12-31 of group 2024" in folder.errors(OPENED | policy(measurement="GMA"))
    assert folder.findings(OPENED) == ""
    unopened = policy(measurement="GMA", oci_option=True)
    assert "AOCI is not measured" in folder.findings(unopened)
    assert "closing_aoci" not in folder.table(LIC, unopened)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            claims(locked_in="{method: stated_dates, dates: {2023: 2023-06-30}}"),
            "no lock-in date for group 2024",
        ),
        (
            claims(locked_in="{method: stated_dates, dates: {2024: 2025-06-30}}"),
            "cash flows at 2024-12-31 already",
        ),
        (policy(approach=1), "give approach 2"),
        (
            {"curves.flat.rates": "{2: 5%}"} | policy(unwinding="spot_rates"),
            "end of its locked-in curve of 2024-06-30",
        ),
        ({"valuation.opening_date": "2025-12-31"}, "must be before the valuation date"),
    ],
)
def test_bad_closes(folder, settings, message):
    assert message in folder.ruleset(CLOSE, flows=ONE_CLAIM).errors(
        OPENED | policy(oci_option=True) | settings
    )


def test_the_open_years_lock_in_date_moves(folder):
    flows = (
        "as_of,accident_year,date,amount\n2024-06-30,2024,2025-12-31,100\n2024-12-31,2024,2025-12-31,100\n"
    )
    folder.ruleset(CLOSE, flows=flows)
    settings = {"valuation.opening_date": "2024-06-30"} | policy(oci_option=True, approach=3)
    row = folder.table(LIC, settings, "2024-12-31").loc["2024"]
    # Locked in at 31 March (3%) in June, and at 30 June (4%) in December.
    assert [row.lock_in_change, row.rate_change_pl] == pytest.approx([100 / 1.04 - 100 / 1.03] * 2)
    assert row.unwinding == pytest.approx(100 / 1.03 - 100 / 1.03**1.5)
    assert row.service_expense == pytest.approx(row.closing_ra - row.opening_ra)


@pytest.mark.parametrize(
    ("column", "date", "locked_at"),
    [
        ("accident_year", "2025-03-31", "2025-02-14"),
        ("accident_year", "2025-12-31", "2025-06-30"),
        ("issue_year", "2025-12-31", "2025-08-31"),  # two thirds of the way up a triangle
        ("issue_year", "2026-12-31", "2025-12-31"),  # CIA 220128 §14.5
    ],
)
def test_average_incurred_dates(folder, column, date, locked_at):
    folder.ruleset(CLOSE, flows=f"as_of,{column},date,amount\n{date},2025,2030-12-31,1\n")
    assert folder.table("portfolios.auto.locked_in", policy(oci_option=True), date).date["2025"] == locked_at


def test_groups_that_appear_or_run_off(folder):
    flows = ONE_CLAIM.replace("2025-12-31,2024,", "2025-12-31,2025,")
    table = folder.ruleset(CLOSE, flows=flows).table(LIC, OPENED)
    assert table.closing_pv.to_dict() == pytest.approx({"2024": 0, "2025": CLOSING, "total": CLOSING})
    assert (
        table.service_expense["2025"] == table.current_service["total"] == pytest.approx(55 + 1.1 * CLOSING)
    )
    assert "Group 2024 had 136 of present value" in folder.findings(OPENED)


def test_a_payment_from_another_period_is_refused(folder):
    folder.ruleset(CLOSE, flows=ONE_CLAIM.replace("2025-11-15", "2024-11-15"))
    assert "flows.csv:4:3: column 'date' holds 2024-11-15, a payment that belongs" in folder.errors(OPENED)


# Experience follows the pattern: 300 of the 600 is paid evenly through 2025.
QUARTERS = "as_of,accident_year,unpaid,paid\n2024-12-31,2024,600,400\n" + "".join(
    f"2025-{day},2024,{600 - 75 * i},75\n" for i, day in enumerate(["03-31", "06-30", "09-30", "12-31"], 1)
)


@pytest.mark.parametrize("timing", ["mid_period", "end_of_period"])
def test_a_quarter_has_expected_payments_and_no_surprise(folder, timing):
    folder.ruleset(CLAIMS, unpaid=QUARTERS)
    settings = {"valuation.opening_date": "2025-03-31", "portfolios.auto.risk_adjustment.rate": "0"}
    row = folder.table(LIC, settings | claims(timing=timing), "2025-06-30").loc["total"]
    assert [row.expected_payments, row.service_expense] == pytest.approx([75, 0], abs=1e-9)


def test_a_month_has_a_twelfth_of_the_years_payments(folder):
    folder.ruleset(CLAIMS, unpaid=QUARTERS + "2025-01-31,2024,575,25\n")
    row = folder.table(LIC, OPENED, "2025-01-31").loc["total"]
    assert row.expected_payments == pytest.approx(25)
    assert row.unwinding == pytest.approx(row.opening_pv * (1.05 ** (1 / 12) - 1), rel=0.03)


def test_four_quarters_add_up_to_the_year(folder):
    folder.ruleset(CLAIMS, unpaid=QUARTERS)
    quarter = {"valuation.opening_date": "2025-09-30", "valuation.year_to_date": "true"}
    to_date, year = folder.table(f"{LIC}_ytd", quarter).loc["total"], folder.table(LIC, OPENED).loc["total"]
    same = ["opening_pv", "payments", "expected_payments", "closing_pv"]
    assert to_date[same].tolist() == pytest.approx(year[same].tolist())
    income = folder.table("statements.income", quarter).year_to_date["total_comprehensive"]
    assert income == pytest.approx(year.closing_lic - year.opening_lic + 300)
    assert "Contracts issued (IFRS 17.100). Year to 31 December 2025" in folder.draft(quarter)


def test_expected_payments_with_none_listed_get_a_finding(folder):
    folder.ruleset(CLOSE, flows=ONE_CLAIM.replace("2025-12-31,2024,2025-11-15,55\n", ""))
    assert "Payments of 50 were expected by 2025-12-31, but the data lists none" in folder.findings(OPENED)


def test_lock_in_exceptions_merge_and_must_name_a_group(folder):
    base = "locked_in: {method: average_incurred_date, groups: {2024: {date: 2022-12-31}}}, curve: flat"
    folder.ruleset(CLOSE.replace("curve: flat", base), flows=ONE_CLAIM)
    settings = policy(oci_option=True) | claims(locked_in="{groups: {2042: {date: 2021-12-31}}}")
    assert folder.table("portfolios.auto.locked_in", settings).date["2024"] == "2022-12-31"
    assert "exception for group 2042, which is not in the data" in folder.findings(settings)
