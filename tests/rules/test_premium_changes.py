"""Cancellations, endorsements and instalments under the PAA. Expected values are worked by hand."""

import itertools

import pytest

from coverage_support import PAA, coverage, row

HEAD = "as_of,group,issue_date,date,type,amount,coverage_start,coverage_end,incurred\n"
QUARTERS = ["2024-12-31", "2025-03-31", "2025-06-30", "2025-09-30", "2025-12-31"]
MONTH_ENDS = [
    f"2025-{month:02}-{day}" for month, day in enumerate([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31], 1)
]
YEAR = PAA.replace("coverage_months: 24", "coverage_months: 12")
HELD = "    reinsurance_held: {amounts: ceded, non_performance: 0}\n"


def line(as_of, date, amount, kind="premium", issued="2024-12-31", start="", end="", incurred=""):
    return f"{as_of},g,{issued},{date},{kind},{amount},{start},{end},{incurred}\n"


def instalments(as_of, amount, after):
    return "".join(line(as_of, day, amount) for day in MONTH_ENDS if day > after)


WRITTEN = line("2024-12-31", "2024-12-31", 2400)
MONTHLY = instalments("2024-12-31", 200, "2024")


RUN_OFF = {"accept.no_rows_at_date": "Nothing more was written."}


def paid_monthly(amounts):
    """Each quarter's three receipts, and its estimate of the rest."""
    rows = ""
    for i, day in enumerate(QUARTERS[1:]):
        rows += "".join(line(day, paid, amounts[i]) for paid in MONTH_ENDS[3 * i : 3 * i + 3])
        rows += instalments(day, amounts[min(i + 1, 3)], day)
    return rows


def by_quarter(folder, column="revenue", settings=None, stored=False):
    figures = []
    for opening, closing in itertools.pairwise(QUARTERS):
        start = {"valuation.opening": opening} if stored and figures else {"valuation.opening_date": opening}
        results = folder.run((settings or {}) | start | RUN_OFF, closing)
        assert results.findings == []
        if stored:
            results.write(closing, report=False)
        figures.append(results.tables["portfolios.p.lrc"][column].iloc[-1])
    return figures


DUE = ["2025-01-01", "2025-04-01", "2025-07-01", "2025-10-01"]


def quarterly(*estimates, start=""):
    """Each as_of lists the instalments that were still to be paid at the one before."""
    return "".join(
        line(as_of, day, amount, start=start if amount != 600 else "")
        for as_of, amounts in zip(QUARTERS, estimates, strict=True)
        for day, amount in zip(DUE[-len(amounts) :], amounts, strict=True)
    )


AS_PLANNED = quarterly([600] * 4, [600] * 4, [600] * 3, [600] * 2, [600])
HALVED = [600] * 4, [600] * 4, [300] * 3, [300] * 2, [300]
CHANGES = {
    "the last three instalments halved": (quarterly(*HALVED), [600, 300, 300, 300]),
    "halved from a stated day": (quarterly(*HALVED, start="2025-04-01"), [600, 300, 300, 300]),
    "halved from a later day": (quarterly(*HALVED, start="2025-07-01"), [600, 600, 150, 150]),
    "paid late, beside an endorsement": (
        AS_PLANNED.replace("09-30,g,2024-12-31,2025-07-01", "09-30,g,2024-12-31,2025-09-20")
        + line("2025-09-30", "2025-08-01", 250),
        [600, 600, 700, 750],
    ),
    "paid late in parts, before an endorsement": (
        AS_PLANNED.replace(line("2025-09-30", DUE[2], 600), line("2025-09-30", "2025-07-05", 400))
        + line("2025-09-30", "2025-07-20", 200)
        + line("2025-09-30", "2025-09-30", 300),
        [600, 600, 600, 900],
    ),
    "an endorsement settled beside a new one": (
        WRITTEN
        + line("2025-03-31", "2025-04-15", 90)
        + line("2025-06-30", "2025-05-10", 90)
        + line("2025-06-30", "2025-06-30", 200),
        [600, 630, 730, 730],
    ),
    "halved, beside a backdated endorsement": (
        quarterly(*HALVED) + line("2025-06-30", "2025-06-15", 110, start="2025-02-01"),
        [600, 350, 330, 330],
    ),
    "cancelled at the quarter-end": (WRITTEN + line("2025-03-31", "2025-03-31", -900), [600, 300, 300, 300]),
    "cancelled in the quarter": (WRITTEN + line("2025-06-30", "2025-04-30", -800), [600, 400, 300, 300]),
    "refunded later": (
        WRITTEN + line("2025-03-31", "2025-04-30", -900) + line("2025-06-30", "2025-05-15", -900),
        [600, 300, 300, 300],
    ),
    "refunded from the start": (WRITTEN + line("2025-06-30", "2025-04-30", -2400), [600, -600, 0, 0]),
    "backdated": (WRITTEN + line("2025-09-30", "2025-08-15", 90, start="2025-04-01"), [600, 600, 660, 630]),
    "for two months": (
        WRITTEN + line("2025-06-30", "2025-06-01", 80, end="2025-07-31"),
        [600, 640, 640, 600],
    ),
    "extended": (WRITTEN + line("2025-12-31", "2025-12-01", 300, end="2026-02-28"), [600, 600, 600, 700]),
    "raised, then cut": (
        WRITTEN + line("2025-03-31", "2025-01-31", 110) + line("2025-03-31", "2025-03-31", -90),
        [620, 600, 600, 600],
    ),
    "cancelled when first listed": (
        line("2025-03-31", "2025-01-01", 2400, issued="2025-01-01")
        + line("2025-03-31", "2025-02-28", -1000, issued="2025-01-01"),
        [500, 300, 300, 300],
    ),
    "on the older of two tranches": (
        WRITTEN
        + line("2025-06-30", "2025-06-30", 1200, issued="2025-06-30")
        + line("2025-09-30", "2025-07-01", 60),
        [600, 600, 930, 930],
    ),
    "after the cover": (
        line("2024-12-31", "2024-12-31", 600, end="2025-03-31") + line("2025-09-30", "2025-08-01", 25),
        [600, 0, 25, 0],
    ),
    "instalments halved": (MONTHLY + paid_monthly([200, 100, 100, 100]), [600, 300, 300, 300]),
    "an instalment paid late": (
        MONTHLY
        + paid_monthly([200] * 4).replace("03-31,g,2024-12-31,2025-03-31", "03-31,g,2024-12-31,2025-04-20")
        + line("2025-06-30", "2025-04-20", 200),
        [600] * 4,
    ),
}


@pytest.mark.parametrize("name", CHANGES)
@pytest.mark.parametrize(("held", "stored"), [("", False), (HELD, True)], ids=["issued", "held, stored"])
def test_a_change_is_earned_over_its_own_span(folder, name, held, stored):
    rows, revenue = CHANGES[name]
    folder.ruleset(YEAR + held, lrc=HEAD + rows)
    expected = [-each if held else each for each in revenue]
    assert by_quarter(folder, stored=stored) == pytest.approx(expected, abs=1e-9)


def test_a_change_follows_what_is_left_of_the_pattern(folder):
    folder.ruleset(YEAR, lrc=HEAD + WRITTEN + line("2025-06-30", "2025-06-30", -700))
    keys = {"revenue": "pattern", "earning_pattern": "[10%, 20%, 40%, 30%]"}
    settings = {f"portfolios.p.remaining_coverage.{key}": value for key, value in keys.items()}
    assert by_quarter(folder, settings=settings) == pytest.approx([240, 480, 560, 420])


def test_cover_runs_from_its_stated_start_and_not_from_issue(folder):
    early = {"issued": "2024-10-01"}
    rows = line("2024-12-31", "2024-10-01", 1200, start="2025-01-01", **early)
    folder.ruleset(YEAR, lrc=HEAD + rows + line("2024-12-31", "2024-10-01", 120, "acquisition", **early))
    assert by_quarter(folder, stored=True) == pytest.approx([300] * 4)
    assert by_quarter(folder, "acquisition_amortised") == pytest.approx([30] * 4)
    keys = {"revenue": "pattern", "earning_pattern": "[10%, 20%, 40%, 30%]", "acquisition": "expensed"}
    settings = {f"portfolios.p.remaining_coverage.{key}": value for key, value in keys.items()}
    assert by_quarter(folder, settings=settings) == pytest.approx([120, 240, 480, 360])
    assert folder.findings(settings, "2024-12-31") == ""


def test_a_change_with_no_end_is_shared_by_unexpired_premium(folder):
    rows = line("2024-12-31", "2024-12-31", 600, end="2025-06-30") + line("2024-12-31", "2024-12-31", 1200)
    folder.ruleset(YEAR, lrc=HEAD + rows + line("2025-03-31", "2025-03-31", -600))
    assert by_quarter(folder) == pytest.approx([600, 300, 150, 150])


@pytest.mark.parametrize(
    ("extra", "amortised"),
    [
        (
            line("2025-03-31", "2025-03-31", -900) + line("2025-03-31", "2025-03-31", -90, "acquisition"),
            [60, 30, 30, 30],
        ),
        (line("2025-03-31", "2025-03-31", -1800), [240, 0, 0, 0]),
        (line("2025-06-30", "2025-06-30", 1200, issued="2025-06-30"), [60] * 4),
    ],
    ids=["commission returned", "all cancelled", "another tranche"],
)
def test_acquisition_costs_follow_their_own_contracts(folder, extra, amortised):
    folder.ruleset(YEAR, lrc=HEAD + WRITTEN + line("2024-12-31", "2024-12-31", 240, "acquisition") + extra)
    assert by_quarter(folder, "acquisition_amortised") == pytest.approx(amortised, abs=1e-9)


def test_an_expensed_commission_is_charged_once_when_incurred(folder):
    rows = line("2025-03-31", "2025-03-31", 1200, issued="2025-03-31") + "".join(
        line(as_of, "2025-04-30", 150, "acquisition", "2025-03-31", incurred="2025-03-31")
        for as_of in QUARTERS[1:3]
    )
    folder.ruleset(YEAR.replace("deferred", "expensed"), lrc=HEAD + rows)
    assert by_quarter(folder, "service_expense", stored=True) == pytest.approx([150, 0, 0, 0])
    assert by_quarter(folder, "closing_lrc") == pytest.approx([1350, 900, 600, 300])
    assert "incurred but not yet paid are carried" in folder.draft(date="2025-03-31")


def test_a_commission_not_yet_incurred_counts_in_the_onerous_test(folder):
    rows = line("2025-12-31", "2025-12-31", 100, issued="2025-12-31")
    rows += line("2025-12-31", "2026-12-31", 105, "claim", "2025-12-31")
    rows += line("2025-12-31", "2026-12-31", 21, "acquisition", "2025-12-31")
    folder.ruleset(YEAR, lrc=HEAD + rows)
    assert row(folder, coverage(acquisition="expensed", risk_adjustment="amounts")).loss == pytest.approx(20)


def test_contracts_whose_cover_has_ended_need_no_rows(folder):
    rows = (
        WRITTEN
        + line("2024-12-31", "2026-06-30", 2000, "claim")
        + line("2024-12-31", "2025-06-30", 50, "expense")
    )
    results = folder.ruleset(YEAR, lrc=HEAD + rows).run(coverage(risk_adjustment="amounts") | RUN_OFF)
    assert results.findings == []
    assert results.tables["portfolios.p.lrc"][["revenue", "closing_lrc"]].iloc[-1].tolist() == [2400, 0]
    assert "has no rows for group g" in folder.errors(coverage(risk_adjustment="amounts"), "2025-09-30")


def test_an_instalment_that_goes_unlisted_is_still_missed(folder):
    assert "has no rows for group g" in folder.ruleset(YEAR, lrc=HEAD + MONTHLY).errors(coverage())


def test_a_refund_under_an_issue_date_of_its_own_is_a_finding(folder):
    folder.ruleset(YEAR, lrc=HEAD + WRITTEN + line("2025-12-31", "2025-03-31", -900, issued="2025-03-31"))
    assert "line 3 is a refund whose issue_date has no premium" in folder.findings(coverage())


def test_the_onerous_test_is_not_discounted_where_claims_are_not(folder):
    claims = "    incurred_claims: {curve: none, cash_flows: lic.csv}\n"
    claims += "    risk_adjustment: {method: amounts, total: 0}\n"
    rows = line("2025-12-31", "2025-12-31", 100, issued="2025-12-31")
    rows += line("2025-12-31", "2026-12-31", 105, "claim", "2025-12-31")
    rules = YEAR.replace("  other:", "  none: {method: undiscounted}\n  other:") + claims
    folder.ruleset(rules, lrc=HEAD + rows, lic="as_of,date,amount\n2025-12-31,2025-12-31,0\n")
    settings = {"portfolios.p.remaining_coverage.risk_adjustment": "{method: percent_of_pv, rate: 10%}"}
    assert row(folder, settings).closing_loss_component == pytest.approx(15.5)
    assert "which like its incurred claims are not discounted" in folder.draft(settings)
    assert row(
        folder, settings | {"portfolios.p.incurred_claims.curve": "flat"}
    ).closing_loss_component == pytest.approx(10)
