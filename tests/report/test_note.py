from coverage_support import GMA, PAA, TWO_YEARS, WRITTEN, coverage
from curvebook.report.draft import render
from curvebook.report.page import Page
from support import CLOSE, ONE_CLAIM, OPENED


def note(folder, settings):
    run = folder.run(settings)._run
    return render(run, Page.of(run, "note"), "note")


def test_the_choices_under_the_paa_are_stated(folder):
    folder.ruleset(PAA, lrc=WRITTEN)
    words = "is not adjusted for the time value of money, and acquisition cash flows are deferred"
    assert words in note(folder, OPENED)
    words = "is adjusted for the time value of money, and acquisition cash flows are expensed when incurred"
    assert words in note(folder, coverage(significant_financing=True, acquisition="expensed"))
    assert "17.97" not in note(folder.ruleset(GMA, lrc=TWO_YEARS), OPENED)


def test_a_later_quarter_asks_for_the_year_to_date(folder):
    folder.ruleset(CLOSE, flows=ONE_CLAIM + "2025-09-30,2024,2026-12-31,100\n")
    assert "for the year to date" in note(folder, {"valuation.opening_date": "2025-09-30"})
    assert "for the year to date" not in note(folder, OPENED)
