"""Each mistake gives one finding that names its place and amount, and its advice works."""

import io

import pytest
import xlsxwriter

from data_support import (
    BOOK,
    CLAIMS,
    CLOSING,
    DATA,
    HEADER,
    OPENING,
    SUMS,
    cells,
    run,
    sums,
    with_amounts,
    with_column,
    workbook,
)
from support import FLOWS, OPENED

ROWS = OPENING + CLOSING
NET = with_amounts(ROWS, lambda n: round(0.8 * n))
COMBINED = """\
2024-12-31,Canada,2023,32980,4100
2024-12-31,Canada,2024,120660,11132
2025-12-31,Canada,2023,7205,25912
2025-12-31,Canada,2024,58548,43081
2025-12-31,Canada,2025,128011,10495
"""


def twice(name, first, second):
    return with_column(BOOK + NET, name, lambda i: first if i < 10 else second)


def hide(sheet):
    sheet.row_dimensions[8].hidden = True


def never_calculated():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for i, row in enumerate(cells(BOOK.replace("91003", "=91000+3"))):
            sheet.write_row(i, 0, row)
    return content.getvalue()


# The file, the code, words of the finding, and the file options that it advises.
MISTAKES = {
    "gross and net": (
        twice("Basis", "Gross", "Net"),
        "gross_and_net",
        "'where: {Basis: {not: [Net]}}'",
        "where: {Basis: {not: [Net]}}",
    ),
    "scenarios": (
        twice("Run", "Base", "Low"),
        "column_splits_rows",
        "column Run",
        "where: {Run: {not: Low}}",
    ),
    "versions": (twice("Type", "Actual", "Budget"), "column_splits_rows", "column Type", ""),
    "a currency in the title": ("Amounts in USD\n" + BOOK, "other_currency", "in USD", ""),
    "negative at the close": (
        HEADER + OPENING + with_amounts(CLOSING, lambda n: -n),
        "signs_differ",
        "line 6",
        "",
    ),
    "a stray month": (
        BOOK.replace("2025-12-31,East,2024", "2025-11-30,East,2024"),
        "stray_as_of",
        "40,527",
        "",
    ),
    "the new year in thousands": (
        BOOK.replace("91003,8156", "91,8").replace("37008,2339", "37,2"),
        "scale_jump",
        "138.00",
        "",
    ),
    "a parent first": (
        HEADER + COMBINED + ROWS + "2025-12-31,Nord,2025,50301,0\n",
        "group_is_total",
        "Canada",
        "",
    ),
    "currencies": (twice("Ccy", "CAD", "USD"), "other_currency", "in USD", "where: {ccy: {not: USD}}"),
    "a currency sign": (
        BOOK.replace("91003", "US$91003"),
        "other_currency",
        "line 8 is in USD, but its 91,003",
        "",
    ),
    "a row number": (
        with_column(BOOK + "2025-12-31,East,2025,91003,8156\n", "No", str),
        "row_repeated",
        "line 12 repeats an earlier row. Both are counted, which adds 91,003",
        "where: {no: {not: 10}}",
    ),
    "a sum of groups": (
        BOOK + COMBINED,
        "group_is_total",
        "Canada (line 12",
        "where: {group: {not: Canada}}",
    ),
    "payments negative": (
        HEADER + "".join(f"{a},{-int(b)}\n" for a, b in (row.rsplit(",", 1) for row in ROWS.split())),
        "signs_reversed",
        "adding to -79,488",
        "negative: [paid]",
    ),
    "all negative": (
        HEADER + with_amounts(ROWS, lambda n: -n),
        "signs_reversed",
        "[unpaid, paid]",
        "negative: [unpaid, paid]",
    ),
    "a stray date": (
        BOOK.replace("2025-12-31,East,2025", "2025-12-30,East,2025"),
        "stray_as_of",
        "line 8 has the as_of 2025-12-30, so its 91,003",
        "",
    ),
    "no new year": (
        BOOK.replace("2025-12-31,East,2025,91003,8156\n", ""),
        "new_year_missing",
        "2025 in East",
        "",
    ),
    "no opening": (BOOK + "2025-12-31,Nord,2023,9000,0\n", "year_without_opening", "line 12 has 9,000", ""),
    "a scale in the title": ("Unpaid claims ($000s)\n" + BOOK, "scale_in_title", "line 1", ""),
    "a scale in the units": (HEADER + ",,,(k$),(k$)\n" + ROWS, "scale_in_title", "line 2", ""),
    "a scale in a header": (BOOK.replace("unpaid", "unpaid ($000)"), "scale_in_title", "line 1", ""),
    "thousands at one date": (
        HEADER + with_amounts(OPENING, lambda n: 1000 * n) + CLOSING,
        "scale_jump",
        "thousands",
        "",
    ),
    "an old file": (
        HEADER + OPENING + OPENING.replace("2024-12", "2025-12"),
        "amounts_unchanged",
        "153,640",
        "",
    ),
    "a hidden row": (workbook(BOOK, hide), "hidden_rows", "line 8 is hidden", ""),
    "a formula": (never_calculated(), "formulas_not_calculated", "line 8", ""),
}


@pytest.mark.parametrize("name", MISTAKES)
def test_one_finding_whose_advice_works(folder, name):
    content, code, words, advice = MISTAKES[name]
    results = run(folder, content)
    assert [(each.code, words in each.message) for each in results.findings] == [(code, True)], (
        results.findings
    )
    assert (results.tables["checks.data"].outcome == "finding").any()
    if advice:
        results = run(folder, content, options=advice)
        assert sums(results) == SUMS
        assert [each.code for each in results.findings] == []


def test_parts_of_an_amount_are_added_quietly(folder):
    assert run(folder, twice("Province", "ON", "QC")).findings == []
    assert run(folder, twice("Broker", "A", "B"), options="added_over: [Broker]").findings == []


def test_a_title_that_agrees_with_the_ruleset_is_quiet(folder):
    assert run(folder, "En milliers de dollars\n" + BOOK, {"report.data_in": "thousands"}).findings == []


def test_a_range_that_stops_short(folder):
    [finding] = run(folder, workbook(BOOK), options="range: 'A1:E10'").findings
    assert (finding.code, "from line 11" in finding.message) == ("outside_range", True)
    assert run(folder, workbook(BOOK + "Total,,,347404,94720"), options="range: 'A1:E11'").findings == []


def test_control_totals(folder):
    results = run(folder, BOOK + "2023-12-31,East,2023,50000,0\nTotal,,,397404,\n")
    table = results.tables["checks.data"]
    assert set(table.outcome) == {"passed"}
    assert "opening_rows_differ" not in set(table.control)  # there is no stored close to differ from
    assert table.iloc[0, 3:].tolist() == [12, 10, 2, 397_404, 347_404, 50_000]
    draft = folder.draft(OPENED)
    assert (
        f"Of the {table.control.nunique()} controls on the data, {table.control.nunique()} passed." in draft
    )
    assert "| unpaid.csv | 12 | 10 | 2 | 397,404 | 347,404 | 50,000 |" in draft


CURVE = "curves:\n  c: {method: market, file: q.csv, quote: spot, compounding: annual, unit: percent}\n"


def test_a_latest_day_that_lacks_terms(folder):
    rows = "".join(f"2025-12-30,{term},3\n" for term in (1, 5, 30)) + "2025-12-31,1,3\n2025-12-31,30,3\n"
    [finding] = folder.ruleset(CURVE, q="date,term,rate\n" + rows).run().findings
    assert "2025-12-31 has 2 of the 3 rows" in finding.message


def test_quotes_without_a_header(folder):
    folder.ruleset(CURVE, q="1,2.5\n5,3\n30,4\n")
    [finding] = folder.run({"curves.c.term_column": "1"}).findings
    assert finding.code == "header_of_figures"


def test_paid_and_ultimate_on_different_scales(folder):
    rules = "patterns:\n  p: {method: paid_to_ultimate, triangle: t.csv}\n"
    folder.ruleset(rules, t="origin,12,24,ultimate\n2024,40,90,100000\n2025,45,,110000\n")
    assert "paid claims reach 0.090%" in folder.findings()


def test_an_exchange_rate_for_a_hundred_units(folder):
    folder.ruleset(CLAIMS, unpaid=BOOK)
    settings = OPENED | {"portfolios.auto.currency": "USD", "curves.flat.currency": "USD"}
    rates = "{{USD: {{closing: 1.37, average: 1.4, opening: {}}}}}"
    assert "run from 1.37 to 144" in folder.findings(
        settings | {"valuation.exchange_rates": rates.format(144)}
    )
    assert folder.findings(settings | {"valuation.exchange_rates": rates.format(1.44)}) == ""


@pytest.mark.parametrize(
    ("then", "now", "content", "codes"),
    [
        ({}, {}, BOOK, []),
        ({}, {}, HEADER + CLOSING, []),
        ({}, {}, BOOK.replace("84251", "85251"), ["opening_rows_differ"]),
        ({"curves.flat.rates": "6%"}, {}, BOOK, ["close_from_what_if"]),
        ({"report.data_in": "thousands"}, {}, BOOK, ["scale_changed"]),
        (
            {"valuation.year_end_month": "11"},
            {"valuation.year_end_month": "11", "valuation.origin_years": "fiscal"},
            BOOK,
            ["origin_years_changed"],
        ),
    ],
    ids=range(6),
)
def test_against_the_stored_close(folder, then, now, content, codes):
    folder.ruleset(CLAIMS, unpaid=HEADER + OPENING).run(then, "2024-12-31").write("2024", report=False)
    results = folder.ruleset(CLAIMS, unpaid=content).run(now | {"valuation.opening": "2024"})
    table = results.tables["checks.data"]
    assert [each for each in table.control[table.outcome == "finding"] if each != "new_year_missing"] == codes
    if codes == ["opening_rows_differ"]:
        assert "by 1,000 (line 3)" in results.findings[0].message


def test_listed_cash_flows_written_as_negatives(folder):
    folder.ruleset(FLOWS, flows="as_of,date,amount\n2025-12-31,2026-12-31,-105\n2025-12-31,2027-12-31,-441\n")
    assert [each.code for each in folder.run().findings] == ["signs_reversed"]
    settings = {DATA.replace("unpaid", "cash_flows"): "{file: flows.csv, negative: [unpaid]}"}
    assert folder.table("portfolios.auto.lic", settings).closing_pv["total"] == pytest.approx(500)


def test_notes_that_mention_amounts_are_quiet(folder):
    assert run(folder, BOOK + "Note: a retention of 2.5 M$ covers several millions\n").findings == []


QUOTES = "date,term,rate\n2025-12-31,1,3\n2025-12-31,5,3\n"
BONDS = "bonds:\n  b: {file: q.csv, prices: clean, unit: percent}\n"
PRICES = "name,ccy,coupon,maturity,price\nA,CAD,4,2030-12-31,100\n"
SERIES = "series:\n  s: {method: monthly, file: q.csv, unit: percent, compounding: annual}\n"
CHAIN = "patterns:\n  p: {method: chainladder, tail: 1, triangle: q.csv}\n"
PAA = """\
curves: {c: {method: market, rates: 5%, quote: spot, compounding: annual}}
policies: {s: {measurement: PAA, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}}
portfolios:
  a:
    policy: s
    remaining_coverage:
      {cash_flows: q.csv, curve: c, revenue: time, coverage_months: 12, acquisition: deferred}
"""
PREMIUMS = "as_of,issue_date,date,type,amount\n" + "".join(
    f"2025-12-31,2025-0{month}-01,2025-0{month}-01,premium,{1000 + month}\n" for month in range(1, 6)
)
RISK = CLAIMS.replace("percent_of_pv, rate: 10%", "amounts, amounts: q.csv")


@pytest.mark.parametrize(
    ("rules", "content", "code"),
    [
        (CURVE, QUOTES + "2025-12-30,10,3\n", "stray_quotes"),
        (CURVE, QUOTES.replace(",3", ",0") + "2025-12-30,1,3\n2025-12-30,5,3\n", "quotes_all_nil"),
        (CURVE, "Q2 2025 curve\nterm,rate\n1,3\n5,3\n", "dated_otherwise"),
        (BONDS, PRICES + "A,CAD,4,2030-12-31,101\n", "bond_listed_twice"),
        (BONDS, PRICES + "B,USD,4,2031-12-31,101\n", "bonds_in_two_currencies"),
        (SERIES, "month,rate\n2025-10,3.2\n2025-11,0.033\n", "series_jump"),
        (SERIES.replace("percent", "index"), "month,cpi\n2024-11,161\n2025-11,104\n", "index_rebased"),
        (CHAIN, "origin,12,24,36\n2023,40,80,90000\n2024,41,83000,\n2025,42000,,\n", "triangle_jump"),
        (CHAIN, "origin,12,24\n2024 & prior,40,80\n2025,41,\n", "triangle_prior_years"),
        (PAA, PREMIUMS, "no_rows_at_date"),
        (PAA, PREMIUMS.replace("issue_date", "Effective"), "dates_unread"),
        (RISK, "($000s)\nas_of,amount\n2025-12-31,12\n", "scale_in_title"),
        (
            FLOWS.replace("flows.csv", "q.csv"),
            "as_of,date,amount\n2025-12-31,1927-06-30,5\n2025-12-31,2026-06-30,5\n",
            "payment_long_past",
        ),
    ],
    ids=range(13),
)
def test_other_files(folder, rules, content, code):
    folder.ruleset(rules, q=content, unpaid=BOOK)
    found = [each.code for each in folder.run().findings]
    assert [each for each in found if each != "row_restated"] == [code]
    assert "| Finding |" in folder.draft() or code in (
        "dated_otherwise",
        "index_rebased",
        "triangle_prior_years",
    )
