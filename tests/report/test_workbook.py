import shutil
import subprocess

import openpyxl
import pytest

import curvebook
from curvebook.report.workbook.book import write_workbook
from curvebook.report.workbook.claims import BALANCES, MOVEMENTS
from curvebook.report.workbook.rows import heading
from support import CLOSE, EXAMPLES, FLOWS, ONE_CLAIM

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


def recalculated(file, changes=None):
    """Saving through openpyxl drops the stored values, so LibreOffice must work out every formula."""
    book = openpyxl.load_workbook(file)
    for row in book["Assumptions"].iter_rows(min_row=4):
        row[4].value = (changes or {}).get(row[0].value, row[4].value)
    book.save(file.with_name("edited.xlsx"))
    profile = f"-env:UserInstallation={(file.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "done", "edited.xlsx"]
    subprocess.run(command, cwd=file.parent, check=True, capture_output=True)
    return summary(file.parent / "done/edited.xlsx")


def summary(file):
    rows = openpyxl.load_workbook(file, data_only=True)["Summary"].iter_rows(min_row=4, values_only=True)
    return {(row[0], row[1]): row[2] for row in rows if row[2] is not None}


def engine(results):
    tables = {
        name.split(".")[1]: table.iloc[-1] for name, table in results.tables.items() if name.endswith(".lic")
    }
    figures = {
        (name, heading(line)): row[line.name] for name, row in tables.items() for line in MOVEMENTS + BALANCES
    }
    return pytest.approx(figures, rel=1e-9, abs=1e-9)


@needs_libreoffice
@pytest.mark.parametrize(
    "policy",
    [
        {},
        {"approach": "3", "unwinding": "expectations", "ra_disaggregation": "true"},
        {"unwinding": "spot_rates"},
    ],
)
def test_the_workbook_recalculates_to_the_engine_before_and_after_r_changes(tmp_path, policy):
    settings = {f"policies.long_tail.{key}": value for key, value in policy.items()}
    before = curvebook.load(EXAMPLES / "pc-insurer", overrides=settings).run()
    write_workbook(before._run, tmp_path / "audit.xlsx")
    assert summary(tmp_path / "audit.xlsx") == engine(before)
    assert recalculated(tmp_path / "audit.xlsx") == engine(before)

    dated = "[{from: 2019-01-01, value: 40%}, {from: 2025-01-01, value: 60%}]"
    after = curvebook.load(
        EXAMPLES / "pc-insurer", overrides=settings | {"parameters.spread_kept.dated": dated}
    ).run()
    changed = recalculated(
        tmp_path / "audit.xlsx", {"spread_kept from 2019-01-01": 0.4, "spread_kept from 2025-01-01": 0.6}
    )
    assert changed == engine(after)
    assert changed != engine(before)


def test_a_stored_opening_and_a_name_like_a_formula(folder):
    folder.ruleset(CLOSE, flows=ONE_CLAIM).run(date="2024-12-31").write("2024", report=False)
    results = folder.run(
        {"valuation.opening": "2024", "valuation.entity": "=1+1", "policies.standard.oci_option": "true"}
    )
    write_workbook(results._run, folder.path / "audit.xlsx")
    assert summary(folder.path / "audit.xlsx") == engine(results)
    assert openpyxl.load_workbook(folder.path / "audit.xlsx")["Summary"]["A1"].data_type == "s"


def test_a_large_book_gets_totals_and_chosen_groups(folder):
    rows = "".join(f"2025-12-31,g{i},{2026 + n}-12-31,{i + n}\n" for i in range(1, 400) for n in range(10))
    results = folder.ruleset(
        FLOWS + "workbook: {groups: [g7]}", flows="as_of,group,date,amount\n" + rows
    ).run()
    write_workbook(results._run, folder.path / "audit.xlsx")
    book, figures = openpyxl.load_workbook(folder.path / "audit.xlsx"), summary(folder.path / "audit.xlsx")
    assert [row[1] for row in book["Movements"].iter_rows(min_row=4, values_only=True)] == [
        "g7",
        "398 other groups",
        "Total",
    ]
    assert "too large to show in full" in book["Summary"].cell(book["Summary"].max_row, 1).value
    total = results.tables["portfolios.auto.lic"].closing_pv.iloc[-1]
    assert [
        figures["auto", "Closing PV"],
        figures["auto", "Closing PV, all groups by term"],
    ] == pytest.approx([total] * 2)
