import shutil
import subprocess
from contextlib import closing

import openpyxl
import pandas as pd
import pytest

import curvebook
from coverage_support import GMA
from curvebook.ifrs17 import lrc
from curvebook.report.workbook import extent
from curvebook.report.workbook.claims import BALANCES, MOVEMENTS
from curvebook.report.workbook.rows import heading
from support import CLOSE, EXAMPLES, FLOWS, ONE_CLAIM, OPENED, write_workbook

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


def recalculated(file, changes=None, of_coverage=False):
    """Saving through openpyxl drops the stored values, so LibreOffice must work out every formula."""
    book = openpyxl.load_workbook(file)
    for row in book["Assumptions"].iter_rows(min_row=4):
        row[4].value = (changes or {}).get(row[0].value, row[4].value)
    book.save(file.with_name("edited.xlsx"))
    profile = f"-env:UserInstallation={(file.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "done", "edited.xlsx"]
    subprocess.run(command, cwd=file.parent, check=True, capture_output=True)
    return summary(file.parent / "done/edited.xlsx", of_coverage)


def summary(file, of_coverage=False):
    with closing(openpyxl.load_workbook(file, data_only=True, read_only=True)) as book:
        rows = list(book["Summary"].iter_rows(min_row=4, max_col=3, values_only=True))
    return {
        (row[0], row[1]): row[2]
        for row in rows
        if row[2] is not None and row[1].startswith("Coverage") == of_coverage
    }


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


def coverage_of(results, keys):
    lines = {f"Coverage: {heading(line)}": name for name, line in lrc.LINES.items()}
    figures = {key: results.tables[f"portfolios.{key[0]}.lrc"][lines[key[1]]].iloc[-1] for key in keys}
    return pytest.approx(figures, rel=1e-9, abs=1e-6)


@needs_libreoffice
def test_a_life_insurers_csm_follows_a_change_of_assumption(tmp_path):
    before = curvebook.load(EXAMPLES / "life-insurer").run()
    write_workbook(before._run, tmp_path / "audit.xlsx")
    figures = recalculated(tmp_path / "audit.xlsx", of_coverage=True)
    assert ("participating", "Coverage: Closing CSM") in figures
    assert figures == coverage_of(before, figures)

    dated = "[{from: 2023-01-01, value: 40bp}, {from: 2025-06-30, value: 90bp}]"
    after = curvebook.load(
        EXAMPLES / "life-insurer", overrides={"parameters.annuity_premium.dated": dated}
    ).run()
    changed = recalculated(tmp_path / "audit.xlsx", {"annuity_premium from 2025-06-30": 0.009}, True)
    issued = [key for key in figures if key[0] != "quota_share"]  # whose loss recovery is a value
    assert {key: changed[key] for key in issued} == coverage_of(after, issued)
    assert changed["annuities", "Coverage: Closing PV"] < figures["annuities", "Coverage: Closing PV"] - 1000


def test_daily_issue_dates_keep_every_formula_live_and_within_excels_limit(folder):
    days = pd.date_range("2025-01-01", "2025-12-30").strftime("%Y-%m-%d")
    rows = [f"{day},{each}" for day in days for each in (f"{day},premium,9", "2026-12-31,claim,5")]
    rows.append(f"{days[0]},2026-12-31,coverage_units,1")
    rules = GMA.replace("    remaining", FLOWS[FLOWS.index("    incurred") :] + "    remaining")
    folder.ruleset(
        rules.replace("oci_option: false", "oci_option: true"),
        lrc="as_of,issue_date,date,type,amount\n" + "".join(f"2025-12-31,{each}\n" for each in rows),
        flows="as_of,accident_year,date,amount\n2024-12-31,2024,2025-06-30,0\n2025-12-31,2025,2026-06-30,7\n",
    )
    results = folder.run(OPENED)
    write_workbook(results._run, folder.path / "audit.xlsx")
    book = openpyxl.load_workbook(folder.path / "audit.xlsx")
    formulas = [cell.value for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert max(map(len, formulas)) < 8192
    for name in ("Discounting", "Coverage flows"):
        assert any("Partial sums" in str(cell.value) for row in book[name] for cell in row)
    assert summary(folder.path / "audit.xlsx") == engine(results)
    figures = summary(folder.path / "audit.xlsx", of_coverage=True)
    assert figures == coverage_of(results, figures)


@pytest.mark.parametrize(
    ("sizes", "most"),
    [
        ([], 3000),
        ([10**6] * 10, 3000),
        ([2900, *[100] * 50], 3000),
        ([800] * 100, 300),
        ([100] * 50 + [9000] * 20, 1250),
    ],
)
def test_many_portfolios_share_the_rows_and_the_small_ones_stay_whole(sizes, most):
    assert extent.most_of_each(sizes) == most


@pytest.mark.parametrize(("in_all", "shown"), [(4, "Groups b are formulas"), (2, "It is shown as totals")])
def test_a_book_that_is_cut_still_adds_up(folder, monkeypatch, in_all, shown):
    monkeypatch.setattr(extent, "MOST_IN_ALL", in_all)
    rows = "".join(
        f"2025-12-31,{g},{year}-12-31,{a}\n" for g, a in [("a", 10), ("b", 20)] for year in (2026, 2027)
    )
    write_workbook(
        folder.ruleset(FLOWS, flows="as_of,group,date,amount\n" + rows).run()._run, folder.path / "audit.xlsx"
    )
    sheet = openpyxl.load_workbook(folder.path / "audit.xlsx")["Summary"]
    assert shown in sheet.cell(sheet.max_row, 1).value
    assert summary(folder.path / "audit.xlsx")["auto", "Closing PV"] == pytest.approx(
        30 / 1.05 + 30 / 1.05**2
    )
