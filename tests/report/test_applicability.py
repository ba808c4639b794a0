"""A draft says only what is true of its own ruleset."""

import re

from curvebook.report.draft import render
from support import CLAIMS, CLOSE, CURVES, FLOWS, ONE_CLAIM, OPENED, UNPAID, claims, policy

PREMIUMS_ONLY = CLAIMS.split("    incurred_claims")[0] + (
    "    remaining_coverage: "
    "{cash_flows: premiums.csv, curve: flat, revenue: time, coverage_months: 12, acquisition: expensed}\n"
)
PREMIUM = "as_of,date,type,amount\n2025-12-31,2025-12-31,premium,1200\n"
FAILING = FLOWS.replace("rates: 5%", "rates: 7%")
LONG_TAIL = "as_of,date,amount\n2025-12-31,2026-12-31,5000000\n2025-12-31,2060-12-31,100000\n"


def line(draft, reference):
    """Where it is and its status, in the checklist."""
    return re.search(rf"\| {re.escape(reference)} \|[^|]+\| (.*?) ?\| (.+) \|", draft).groups()


def test_a_comparison_that_is_not_made_says_so(folder):
    assert "This valuation has no discount curve" in folder.ruleset(CURVES).draft()
    abroad = folder.ruleset(CLAIMS, unpaid=UNPAID).draft({"valuation.currency": "USD"})
    assert "so the comparison does not apply" in abroad


def note(folder, settings=None):
    run = folder.run(settings)._run
    return render(run, document="note")


def test_undiscounted_claims_are_not_said_to_be_discounted(folder):
    folder.ruleset(CLOSE.replace("patterns:", "  nil: {method: undiscounted}\npatterns:"), flows=ONE_CLAIM)
    draft = folder.draft(OPENED | claims(curve="nil") | {"curves.flat": "null"})
    assert "The cash flows are not discounted" in draft
    assert not re.search("are discounted on|Discount unwinds|follows approach", draft)
    assert line(draft, "IFRS 17.120") == ("", "Does not apply")


def test_the_note_names_the_claims_left_undiscounted(folder):
    ruleset = CLAIMS.replace("patterns:", "  nil: {method: undiscounted}\npatterns:")
    folder.ruleset(ruleset + "  home: {like: auto, incurred_claims: {curve: nil}}\n", unpaid=UNPAID)
    assert "Discount unwinds" in folder.draft()
    assert "The incurred claims of *home* are not adjusted for the time value" in note(folder)


def test_a_curve_that_the_paa_never_uses_discounts_nothing(folder):
    folder.ruleset(PREMIUMS_ONLY, premiums=PREMIUM)
    assert "It discounts no portfolio" in folder.draft()
    assert "No cash flow is discounted." in note(folder)
    financed = {"portfolios.auto.remaining_coverage.significant_financing": "true"}
    assert "| auto | PAA | No | No | flat |" in folder.draft(financed)


def test_gma_claims_alone_are_reconciled_by_component(folder):
    folder.ruleset(CLOSE, flows=ONE_CLAIM)
    assert "(IFRS 17.101)" not in folder.draft(OPENED)
    draft = folder.draft(OPENED | policy(measurement="GMA"))
    assert "Contracts issued outside the PAA, by component (IFRS 17.101)" in draft
    assert line(draft, "IFRS 17.101") == line(draft, "IFRS 17.104") == ("9, note", "To complete")


def test_the_reference_curves_are_for_canadian_dollars_only(folder):
    ruleset = FLOWS.replace("patterns:", "  us: {like: flat, currency: USD}\npatterns:")
    folder.ruleset(
        ruleset + "  us: {like: auto, currency: USD, incurred_claims: {curve: us, cash_flows: long.csv}}\n",
        flows="as_of,date,amount\n2025-12-31,2026-12-31,100\n",
        long="as_of,date,amount\n2025-12-31,2075-12-31,100\n",
    )
    draft = folder.draft({"valuation.exchange_rates": "{USD: {closing: 1.37}}"})
    assert "*us* is not compared, because it is not in Canadian dollars." in draft
    assert draft.count("To complete: a general comment") == 1
    assert "for contracts issued in Canadian dollars, no cash flow lies beyond" in draft


def test_a_small_shortfall_is_not_rounded_to_nil(folder):
    draft = folder.ruleset(FAILING, flows=LONG_TAIL).draft({"report.amounts": "millions"})
    assert "lower by \\$736.80, so the test is not met" in draft


def test_findings_state_their_scale_where_it_differs(folder):
    folder.ruleset(FAILING, flows=LONG_TAIL)
    assert "as in the data" not in folder.draft()
    assert "(any amounts are in units, as in the data):" in folder.draft({"report.amounts": "millions"})


def test_a_finding_of_a_standing_check_shows_no_key(folder):
    assert "CIA 221075 expects it not to be lower.\n" in folder.ruleset(FAILING, flows=LONG_TAIL).draft()


def test_a_moved_market_rate_is_said_not_to_count_as_a_change(folder):
    draft = folder.ruleset(CLOSE, flows=ONE_CLAIM).draft(OPENED)
    assert re.search("No dated assumption changed.* Market rates .* are not counted as assumptions", draft)


def test_tables_of_remaining_coverage_name_a_foreign_currency(folder):
    abroad = {
        "portfolios.auto.currency": "USD",
        "curves.flat.currency": "USD",
        "valuation.exchange_rates": "{USD: {closing: 1.37}}",
    }
    assert "| **auto (USD)** |" in folder.ruleset(PREMIUMS_ONLY, premiums=PREMIUM).draft(abroad)


def test_a_finding_about_the_stored_close_shows_no_key(folder):
    folder.ruleset(CLOSE, flows=ONE_CLAIM).run(date="2024-12-31").write("before")
    draft = folder.draft({"valuation.opening": str(folder.path / "before"), "valuation.entity": "Renamed"})
    assert "that of another entity: Test.\n" in draft


def test_the_order_of_movements_is_qualified_under_approach_3(folder):
    folder.ruleset(CLOSE, flows=ONE_CLAIM)
    assert "Under approach 3" not in folder.draft(OPENED | policy(oci_option=True))
    assert "at its end. Under approach 3" in folder.draft(OPENED | policy(measurement="GMA"))
