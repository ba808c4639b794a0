"""Files as Excel, reserving systems and publishers save them give the clean file's result, quietly."""

import datetime
import unicodedata

import pytest
from openpyxl.styles import PatternFill

import curvebook
from data_support import (
    BOOK,
    CLAIMS,
    CLOSING,
    DATA,
    HEADER,
    OPENING,
    SUMS,
    run,
    sums,
    with_amounts,
    with_column,
    workbook,
)
from support import FLOWS, claims

ROWS = OPENING + CLOSING
PIVOT = """\
as_of,group,accident_year,unpaid,paid
2024-12-31,East,2023,21137,4100
,,2024,84251,9025
,Ouest,2023,11843,0
,,2024,36409,2107
2025-12-31,East,2023,7205,14012
,,2024,40527,43204
,,2025,91003,8156
,Ouest,2023,0,11900
,,2024,18021,-123
,,2025,37008,2339
"""


def dated(opening, closing):
    return BOOK.replace("2024-12-31", opening).replace("2025-12-31", closing)


def merged(sheet):
    for cells in ("A2:A5", "A6:A11", "B2:B3", "B4:B5", "B6:B8", "B9:B11"):
        sheet.merge_cells(cells)


def two_row_header(sheet):
    sheet.insert_rows(1)
    for column, name in zip("ABCD", ["as_of", "group", "accident_year", "Amounts"], strict=True):
        sheet[f"{column}1"] = name
    for cells in ("A1:A2", "B1:B2", "C1:C2", "D1:E1"):
        sheet.merge_cells(cells)


def hidden_lookup(sheet):
    lookup = sheet.parent.create_sheet("Lists", 0)
    lookup.append(["East", "Ouest"])
    lookup.sheet_state, sheet.parent.active = "hidden", 1


def formatted_far_away(sheet):
    for row in range(1, 300):
        sheet.cell(row, 16384).fill = PatternFill("solid", "FFFF00")


def date_times(sheet):
    for (cell,) in sheet["A2:A11"]:
        cell.value = datetime.datetime.fromisoformat(f"{cell.value} 23:59:59")


SAVED = {
    "accounting": HEADER
    + with_amounts(ROWS, lambda n: f" ${n:,.2f} " if n > 0 else f" $({-n})" if n else " $-   "),
    "comptabilité": HEADER
    + with_amounts(ROWS, lambda n: f"{n:,}\u00a0$".replace(",", "\u202f") if n else "-   $"),
    "whole dollars": HEADER + with_amounts(ROWS, lambda n: f"${n:,}" if n >= 0 else f"-${-n:,}"),
    "CA$": HEADER + with_amounts(ROWS, "CA${:,}".format),
    "$ CA": HEADER + with_amounts(ROWS, "{},00 $ CA".format),
    "CAD": HEADER + with_amounts(ROWS, "CAD {:,.2f}".format),
    **{
        closing: dated(closing.replace("25", "24"), closing)
        for closing in [
            *("2025Q4", "Q4 2025", "4Q25", "2025-T4", "202512", "2025-12", "12/2025", "Dec-25", "déc. 2025"),
            *("31-Dec-25", "31/12/25", "12/31/25", "31DEC2025:00:00:00", "2025-12-31T23:59:59-05:00"),
            "2025-12-31 00:00:00 UTC",
        ]
    },
    "serial with a time": dated("45657.75", "46022.5"),
    "AY": BOOK.replace(",202", ",AY202"),
    "and prior": BOOK.replace(",2023,", ",2023 & prior,"),
    "et antérieures": BOOK.replace(",2023,", ",2023 et antérieures,"),
    "prior to": BOOK.replace(",2023,", ",Prior to 2024,"),
    "pivot": PIVOT,
    "pivot with totals": PIVOT.replace("\n,Ouest,2023,0", "\n,East Total,,138735,65372\n,Ouest,2023,0"),
    "units": HEADER + ",,,($),($)\n" + ROWS,
    "column numbers": HEADER + "(1),(2),(3),(4),(5)\n(yyyy-mm-dd),,,$,$\n" + ROWS,
    "bare column numbers": HEADER + "1,2,3,4,5\n" + ROWS,
    "marked headers": BOOK.replace("unpaid,paid", "Unpaid ($),Paid (1)"),
    "unlabelled total": BOOK + "\n,,,347404,94720\n",
    "unlabelled subtotals": HEADER + OPENING + ",,,153640,15232\n" + CLOSING + ",,,193764,79488\n",
    "tie-outs": BOOK + "2025-12-31,East,All years,138735,65372\n(blank),(blank),(blank),,\n,,Check,0,0\n",
    "footnotes": BOOK + "(1),Gross of reinsurance\n2,Without claim handling\n*,As at the close\n",
    "french": "Date d'évaluation,Groupe,Année de survenance,Impayés,Payés\n" + ROWS,
    "capitals": HEADER + OPENING + CLOSING.upper(),
    "spacing": HEADER + OPENING + CLOSING.replace("Ouest", "Ou est "),
    "merged": workbook(BOOK, merged),
    "header on two rows": workbook(BOOK, two_row_header),
    "hidden sheet": workbook(BOOK, hidden_lookup),
    "far formats": workbook(BOOK, formatted_far_away),
    "date-times": workbook(BOOK, date_times),
}


@pytest.mark.parametrize("name", SAVED)
def test_the_clean_files_result(folder, name):
    results = run(folder, SAVED[name])
    assert sums(results) == SUMS
    assert results.findings == []


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (BOOK.replace("\n2025-12-31,East,2024", "\n,East,2024"), "7:1: column 'as_of' is blank"),
        (BOOK.replace("East,2024,40527", ",2024,40527"), "7:2: column 'group' is blank"),
        (PIVOT.replace("40527", ""), "7:4: column 'unpaid' is blank"),
        (PIVOT.replace(",,2025,91003", ",,,91003"), "8:3: column 'accident_year' is blank"),
        (BOOK + ",,,5000,100\n", "12:1: column 'as_of' is blank"),
        (HEADER + "#N/A,#N/A,#N/A,#N/A,#N/A\n" + ROWS, "2:1: column 'as_of' holds the spreadsheet error"),
        (workbook(BOOK, lambda sheet: sheet.merge_cells("D6:D7")), "[Sheet] D7: column 'unpaid' is blank"),
        (dated("24-12-31", "25-12-31"), "could have its year first"),
        (BOOK.replace(",2023,", ",2022-23,"), "write 'origin_years: fiscal'"),
        (BOOK + "2025-12-31,EAST,2025,91003,8156\n", "same date, year and group (EAST)"),
        (BOOK + "31-Dec-25,East,AY2025,91003,8156\n", "a second amount"),
    ],
    ids=range(11),
)
def test_what_could_be_a_slip_is_refused(folder, content, message):
    with pytest.raises(curvebook.InputError) as raised:
        run(folder, content)
    assert message in str(raised.value)


def test_a_name_has_one_spelling_in_every_file_and_after_a_close(folder):
    accented = BOOK.replace("Ouest", "Québec")
    earlier = folder.ruleset(CLAIMS, unpaid=accented).run(date="2024-12-31")
    earlier.write("2024", report=False)
    later = HEADER + unicodedata.normalize("NFD", CLOSING.replace("Ouest", "QUÉBEC"))
    folder.write("unpaid.xlsx", workbook(later))
    folder.write("ra.csv", "as_of,group,amount\n2025-12-31,east,900\n2025-12-31,québec,400\n")
    settings = {DATA: "unpaid.xlsx", "valuation.opening": "2024"}
    results = folder.run(settings | {"portfolios.auto.risk_adjustment": "{method: amounts, amounts: ra.csv}"})
    table = results.tables["portfolios.auto.lic"].set_index("group")
    assert table.closing_ra.to_dict() == pytest.approx({"East": 900, "Québec": 400, "total": 1300})
    assert table.payments["Québec"] == 14_116


def test_where_leaves_rows_out(folder):
    content = with_column(BOOK + "2025-12-31,East,2025,500,0\n", "Status", lambda i: "void" * (i == 10))
    results = run(folder, content, options="where: {status: {not: [Void, Closed]}}")
    assert sums(results) == SUMS
    assert results.findings == []
    with pytest.raises(curvebook.InputError, match="Did you mean 'void'"):
        run(folder, content, options="where: {status: {not: viod}}")


WIDE = "as_of,group,2025-12-31,2026-12-31,2027-12-31\n2024-12-31,a,100,105,\n2025-12-31,a,90,105,220.5\n"


def test_a_column_of_later_payments_needs_a_date(folder):
    folder.ruleset(FLOWS, flows=WIDE.replace("2027-12-31", "Thereafter"))
    assert "1:5: the column 'Thereafter' needs the date" in folder.errors()


def test_cash_flows_with_a_column_for_each_date(folder):
    table = folder.ruleset(FLOWS, flows=WIDE).table(
        "portfolios.auto.lic", {"valuation.opening_date": "2024-12-31"}
    )
    found = table.loc["a", ["opening_pv", "payments", "closing_pv"]].tolist()
    assert found == pytest.approx([100 / 1.05 + 105 / 1.05**2, 90, 100 + 200])
    errors = folder.ruleset(FLOWS, flows=WIDE.replace("90,105", "90,")).errors()
    assert "flows.csv:3:4: column '2026-12-31' is blank" in errors
    assert (
        "the header '2027-13-31' is not a date"
        in folder.ruleset(FLOWS, flows=WIDE.replace("2027-12", "2027-13")).errors()
    )


FISCAL = {"valuation.year_end_month": "10", "valuation.origin_years": "fiscal"}


@pytest.mark.parametrize("years", [("2025", "2026"), ("2024-25", "FY2025/2026")])
def test_fiscal_origin_years_are_calendar_years_moved_on(folder, years):
    """At 31 December, the year that ends next October is two months old."""
    rows = "as_of,accident_year,unpaid,paid\n{0},{2},600,0\n{1},{2},520,70\n{1},{3},90,10\n"
    settings = {"policies.standard.oci_option": "true"}
    folder.ruleset(CLAIMS, unpaid=rows.format("2025-12-31", "2026-02-28", 2025, 2026))
    calendar = folder.table(
        "portfolios.auto.lic", settings | {"valuation.opening_date": "2025-12-31"}, "2026-02-28"
    )
    folder.ruleset(CLAIMS, unpaid=rows.format("2025-10-31", "2025-12-31", *years))
    settings |= FISCAL | {"valuation.opening_date": "2025-10-31"}
    fiscal = folder.table("portfolios.auto.lic", settings)
    assert fiscal.to_numpy() == pytest.approx(calendar.to_numpy())
    assert fiscal.opening_pv["2025"] == pytest.approx(300 / 1.05**0.5 + 200 / 1.05**1.5 + 100 / 1.05**2.5)
    assert folder.findings(settings) == ""
    assert "Origin years end with the financial year" in folder.draft(settings)


def test_a_year_that_has_not_begun_suggests_fiscal_years(folder):
    folder.ruleset(CLAIMS, unpaid="as_of,accident_year,unpaid\n2025-12-31,2026,90\n")
    assert "write 'origin_years: fiscal'" in folder.errors({"valuation.year_end_month": "10"})
    assert folder.run(FISCAL | claims(timing="end_of_period")).findings == []
