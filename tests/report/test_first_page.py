"""The first page and the tables of the examples, against the result tables."""

import re

import pytest

import curvebook
from curvebook.report.draft import render
from curvebook.report.page import Page
from support import CLOSE, EXAMPLES, FLOWS, ONE_CLAIM, OPENED

BALANCE = ("Balance at", "Opening", "Of which")


@pytest.fixture(scope="module", params=["pc-insurer", "life-insurer"])
def example(request):
    run = curvebook.load(EXAMPLES / request.param).run()._run
    return request.param, render(run), render(run, Page.of(run, "note"), "note")


def rows_of(draft, caption):
    """Each row's label, whether it is a total, and its amounts."""
    lines = draft.partition(caption)[2].split("\n\n")[1].splitlines()[2:]
    for label, *cells in (line.strip("|").split("|") for line in lines):
        amounts = [float(re.sub(r"[^\d.]", "", each) or 0) * (-1 if "(" in each else 1) for each in cells]
        yield label.strip("* "), "**" in label, amounts


def test_the_first_page_gives_each_cause(folder):
    # Opening 1.1 × (50/1.06 + 100/1.06²) = 149.79, closing 1.1 × 120/1.05 = 125.71, and 55 was paid.
    page = folder.ruleset(CLOSE, flows=ONE_CLAIM).draft(OPENED).partition("## 2.")[0].replace("\\", "")
    assert "fell by $24.07 from 31 December 2024, to $125.71" in page
    assert "Claim payments exceeded new claims by $55.00." in page
    # 50 + 100/1.05 less the opening 136.17; the rest is 55 + 125.71 − 149.79 − 9.07.
    assert "Finance expense on claims added $9.07." in page
    assert "Earlier accident years added $21.86." in page
    assert "The opening balances are recalculated" in page


def test_a_test_that_is_met_stands_beside_the_whole_curves(folder):
    quotes = "  canada: &q {method: market, rates: {1: 2%, 30: 2%}, quote: spot, compounding: annual}\n"
    quotes += "  provincial: *q\n  corporate_a: *q\n  corporate_bbb: *q\n"
    rules = "extends: [cia/reference-curves]\n" + FLOWS.replace("curves:\n", "curves:\n" + quotes)
    flows = "as_of,date,amount\n2025-12-31,2026-12-31,1000\n2025-12-31,2125-12-31,0.001\n"
    page = folder.ruleset(rules, flows=flows).draft().partition("## 2.")[0]
    # With no spread the illiquid reference is 2% + 0.5%: 1000/1.025 − 1000/1.05.
    assert (
        "contracts issued would be \\$23.23 higher. The separate test of rates beyond 30 years is met" in page
    )


def test_each_reconciliation_foots_and_ties_to_the_balances(example):
    _, _, note = example
    balances = {label: amounts for label, _, amounts in rows_of(note, "Balances at")}
    for caption in ("Contracts issued (IFRS 17.100)", "as an asset (IFRS 17.100)", "the PAA, by component"):
        rows = list(rows_of(note, caption))
        opening, closing = (amounts for label, _, amounts in rows if label.startswith("Balance at"))
        moves = [amounts for label, is_total, amounts in rows if not (is_total or label.startswith(BALANCE))]
        assert [sum(each) for each in zip(opening, *moves, strict=True)] == pytest.approx(closing, abs=4)
        assert all(sum(amounts[:-1]) == pytest.approx(amounts[-1], abs=2) for *_, amounts in rows)
        assert [closing[-1], opening[-1]] in [amounts[-2:] for amounts in balances.values()]


def test_each_row_of_remaining_coverage_adds_across(example):
    for _, _, amounts in rows_of(example[1], "Remaining coverage at"):
        assert sum(amounts[:-2]) == pytest.approx(amounts[-2], abs=2)


def test_what_each_document_leaves_out(example):
    name, report, note = example
    assert ("OSFI 32010" in report) == (name == "life-insurer") != ("capital test\n" in report)
    assert not re.search(r"CIA|!\[|OSFI", note)
    assert report.count("Because of rounding") == note.count("Because of rounding") == 1
    prose = [
        line for line in report.partition("## Appendix")[0].splitlines() if not line.startswith(("|", "!"))
    ]
    assert not re.search(r"\.(csv|xlsx|yaml)", " ".join(prose))


def test_the_calm_rates_of_2014_are_one_finding_once_replaced(folder):
    market = "{method: market, rates: 3%, quote: par, compounding: annual}"
    folder.ruleset(f"extends: [cia/calm]\ncurves: {{canada: {market}}}")
    assert "replaced" not in folder.findings(date="2017-09-30")
    assert folder.findings(date="2017-12-31").count("was replaced on 2017-10-28") == 1
