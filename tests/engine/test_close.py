import json

import pandas as pd
import pytest

import curvebook
from support import CLAIMS, CLOSE, ONE_CLAIM, OPENED, claims, policy

LIC, STORED = "portfolios.auto.lic", {"valuation.opening": "2024"}
OCI = policy(oci_option=True)


@pytest.fixture
def closed(folder):
    folder.ruleset(CLOSE, flows=ONE_CLAIM).run(OCI, "2024-12-31").write("2024", report=False)
    return folder


def test_a_stored_close_needs_no_old_data(closed):
    expected = closed.table(LIC, OPENED | OCI)
    closed.ruleset(CLOSE.replace("from: 20", "from: 21").replace("2125", "2025"))
    closed.write(
        "flows.csv", "\n".join(line for line in ONE_CLAIM.split("\n") if not line.startswith("2024"))
    )
    table = closed.table(LIC, STORED | OCI)
    pd.testing.assert_frame_equal(table[expected.columns], expected, rtol=1e-12)
    assert "cannot be shown on its own" not in closed.findings(STORED | OCI)
    assert table.recipe_change["total"] == 0


def test_a_changed_recipe_leaves_the_opening_and_is_shown_on_its_own(closed):
    own = "  own: {method: bottom_up, risk_free: flat, liquidity_premium: 1%}\npatterns:"
    closed.ruleset(CLOSE.replace("patterns:", own).replace("curve: flat", "curve: own"))
    row = closed.table(LIC, STORED | OCI).loc["total"]
    reported = 50 / 1.06 + 100 / 1.06**2
    assert [row.opening_pv, row.recipe_change] == pytest.approx(
        [reported, 50 / 1.07 + 100 / 1.07**2 - reported]
    )
    assert row.closing_aoci == pytest.approx(120 / 1.06 - 120 / 1.04)  # still locked in on the old recipe
    assert "the opening balance would differ by −\\$2.10" in closed.draft(STORED | OCI)


def test_a_changed_policy_is_a_finding_and_releases_aoci(closed):
    row = closed.table(LIC, STORED).loc["total"]
    assert row.rate_change_oci == -row.opening_aoci != 0
    assert "policy differs from that of the stored close in oci_option" in closed.findings(STORED)


def test_a_new_portfolio_opens_empty(closed):
    closed.ruleset(CLOSE + "  new: {like: auto}\n")
    row = closed.table("portfolios.new.lic", STORED | OCI).loc["total"]
    assert [row.opening_pv, row.service_expense] == pytest.approx([0, 55 + 1.1 * 120 / 1.05])
    assert "opens with no balance" in closed.findings(STORED | OCI)


def edit_index(folder, **changes):
    index = json.loads((folder / "index.json").read_text())
    (folder / "index.json").write_text(json.dumps(index | changes))


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda f: (f / "portfolios.auto.balances.parquet").write_bytes(b"x"), "is missing or has changed"),
        (lambda f: (f / "portfolios.auto.curve.parquet").unlink(), "is missing or has changed"),
        (lambda f: (f / "index.json").write_text("{"), "cannot be read"),
        (lambda f: (f / "index.json").unlink(), "holds no stored close"),
        (lambda f: edit_index(f, date="2024-09-30"), "index.json has changed"),
        (lambda f: edit_index(f, format=3), "Upgrade Curvebook"),
    ],
)
def test_a_damaged_close_is_refused(closed, damage, message):
    damage(closed.path / "2024" / "close")
    assert message in closed.errors(STORED)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"valuation.date": "2024-12-31"}, "not before the valuation date"),
        ({"valuation.date": "2026-12-31"}, "more than a year before"),
        ({"valuation.opening_date": "2025-09-30"}, "but opening_date is 2025-09-30"),
        ({"valuation.currency": "USD"}, "reported in CAD"),
        (
            {"portfolios.auto.reinsurance_held": "{amounts: ceded, non_performance: 0}"},
            "another reinsurance_held",
        ),
    ],
)
def test_the_wrong_close_is_refused(closed, settings, message):
    assert message in closed.errors(STORED | settings)


def test_a_balance_cannot_vanish_with_its_portfolio(closed):
    closed.ruleset(CLOSE.replace("  auto:\n", "  renamed:\n"))
    assert "has a balance for portfolio auto" in closed.errors(STORED)


def test_a_run_does_not_replace_its_own_opening(closed):
    with pytest.raises(curvebook.InputError, match="holds the opening close"):
        closed.run(STORED).write("2024")


def test_quarters_carry_the_year_to_date(folder):
    days = ["2024-12-31", "2025-03-31", "2025-06-30", "2025-09-30"]
    rows = [
        f"{day},{year},{600 - 70 * i},{80 + i}\n"
        for i, day in enumerate(days)
        for year in {2024, int(day[:4])}
    ]
    folder.ruleset(CLAIMS, unpaid="as_of,accident_year,unpaid,paid\n" + "".join(rows))
    for before, day in zip([None, *days], days, strict=False):
        stored = folder.run(OCI | ({"valuation.opening": before} if before else {}), day)
        stored.write(day, report=False)
    direct = folder.run(OCI | {"valuation.opening_date": days[2], "valuation.year_to_date": "true"}, days[3])
    for name in (LIC, f"{LIC}_ytd", "statements.income"):
        expected = direct.tables[name]
        pd.testing.assert_frame_equal(stored.tables[name][expected.columns], expected, atol=1e-9)
    assert stored.tables[f"{LIC}_ytd"].payments.iloc[-1] == 2 * (81 + 82 + 83)


def test_payments_must_start_at_the_stored_date(folder):
    head = "as_of,accident_year,unpaid,paid\n"
    folder.ruleset(CLAIMS, unpaid=head + "2025-03-31,2024,500,80\n").run(date="2025-03-31").write(
        "q1", report=False
    )
    folder.write("unpaid.csv", head + "2024-12-31,2024,600,0\n2025-06-30,2024,450,150\n")
    assert "amounts run from the as_of of 2024-12-31" in folder.errors(
        {"valuation.opening": "q1"}, "2025-06-30"
    )


def test_changes_of_source_and_of_lock_in_are_noticed(folder):
    market = "file: rates.csv, column: a, unit: percent"
    given = "  given: {method: market, rates: 1%, quote: spot, compounding: annual}\npatterns:"
    rules = CLOSE.replace("rates: rate", market).replace("patterns:", given)
    folder.ruleset(rules, flows=ONE_CLAIM, rates="term,a,b\n9,3,5\n")
    supplied = OCI | claims(locked_in="{method: supplied_curve, curve: given, date: 2021-12-31}")
    folder.run(supplied, "2024-12-31").write("2024", report=False)
    assert "cannot be shown on its own" in folder.findings(STORED | supplied | {"curves.flat.column": "b"})
    assert "curves.given differs from the locked-in" in folder.findings(
        STORED | supplied | {"curves.given.rates": "3%"}
    )
    stated = claims(locked_in="{method: stated_dates, dates: {2024: 2024-12-31}}")
    assert "stored close in locked_in" in folder.findings(STORED | OCI | stated)
