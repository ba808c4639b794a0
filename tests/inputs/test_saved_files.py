"""Files as people save them give the result of the clean file, or a message."""

import datetime

import openpyxl
import pytest

from support import CLAIMS, FLOWS

DATA = "portfolios.auto.incurred_claims.unpaid"
CLEAN = "as_of,accident_year,unpaid\n2025-12-31,2024,-1234.5\n2025-12-31,2025,2000\n"


def unpaid(folder, settings=None):
    return folder.table("portfolios.auto.lic", settings).closing_undiscounted.to_dict()


EXPECTED = pytest.approx({"2024": -1234.5, "2025": 2000, "total": 765.5})


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("as_of,accident_year,unpaid", " As Of , AccidentYear ,UNPAID"),
        "Réserves, auto\n\n".encode("cp1252") + CLEAN.encode() + b"\nTotal,,765.5\n\nSource: claims system\n",
        CLEAN.replace("-1234.5", '"($1,234.50)"').replace("2000", '"$2,000"'),
        CLEAN.replace(",", ";").replace("-1234.5", "-1\u00a0234,5 $").replace("2000", "2 000"),
        *(CLEAN.replace("2025-12-31", day) for day in ["31/12/2025", "12/31/2025", "46022", "31 déc. 2025"]),
        *(CLEAN.replace("2025-12-31", day) for day in ['"December 31, 2025"', "2025-12-31 00:00:00"]),
    ],
)
def test_same_result_as_the_clean_file(folder, content):
    assert unpaid(folder.ruleset(CLAIMS, unpaid=content)) == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            CLEAN.replace("-1234.5", '"1,234"'),
            "unpaid.csv:2:3: column 'unpaid' holds '1,234', which is 1234 or",
        ),
        (CLEAN.replace("2000", "2,000"), "unpaid.csv:3:4: this row has more cells"),
        (CLEAN.replace("2000", ""), "unpaid.csv:3:3: column 'unpaid' is blank"),
        ("Réserves\n".encode() + CLEAN.encode() + b"\xe9", "unpaid.csv:5: the file is UTF-8"),
        (CLEAN.replace("2000", "NaN"), "not a number"),
        (CLEAN.replace("2000", "#DIV/0!"), "spreadsheet error #DIV/0!"),
        (CLEAN.replace("2000", "5%"), "where an amount is needed"),
        (CLEAN.replace("2025-12-31", "03/04/2025"), "date_order: day_first"),
        (CLEAN.replace("2025-12-31", "31-Dec-85"), "four-digit years"),
        (CLEAN.replace("2025-12-31", "2024-12-31"), "no rows whose as_of is 2025-12-31. It has: 2024-12-31"),
        (CLEAN.replace(",unpaid", ",reserve"), "no column 'unpaid'"),
        (CLEAN.replace(",2024,", ",2025,"), "a second amount"),
        (CLEAN.replace(",2024,", ",2026,"), "has not begun"),
        (CLEAN.replace(",2024,", ',"2024,'), "quotation mark"),
    ],
)
def test_bad_or_ambiguous_files(folder, content, message):
    assert message in folder.ruleset(CLAIMS, unpaid=content).errors()


def test_options_settle_an_ambiguous_file(folder):
    folder.ruleset(FLOWS, flows='as_of,date,amount\n2025-03-04,03/04/2026,"1,050"\n')
    keys = "{file: flows.csv, decimal_mark: point, date_order: month_first}"
    table = folder.table(
        "portfolios.auto.lic", {"portfolios.auto.incurred_claims.cash_flows": keys}, "2025-03-04"
    )
    assert table.closing_pv["total"] == pytest.approx(1000)


def workbook(folder, last_amount):
    book = openpyxl.Workbook()
    book.active["A1"] = "Cover"
    sheet = book.create_sheet("Claims")
    day = datetime.datetime(2025, 12, 31)
    for row in [["Title"], ["Date", "AY", "Reserve"], [day, 2024, -1234.5], [day, 2025, last_amount]]:
        sheet.append([None, *row])
    book.save(folder.path / "u.xlsx")
    folder.ruleset(CLAIMS)
    return "{file: u.xlsx, columns: {as_of: Date, accident_year: AY, unpaid: Reserve}"


def test_workbook_with_the_users_own_columns(folder):
    keys = workbook(folder, 2000)
    assert unpaid(folder, {DATA: keys + ", sheet: claims, range: 'B2:D4'}"}) == EXPECTED
    assert "several sheets (Sheet, Claims)" in folder.errors({DATA: keys + "}"})


@pytest.mark.parametrize(("cell", "message"), [("=1+1", "no stored value"), ("#DIV/0!", "error #DIV/0!")])
def test_workbook_errors_are_not_blanks(folder, cell, message):
    assert message in folder.errors({DATA: workbook(folder, cell) + ", sheet: Claims}"})
