"""Layouts and slips of a reserving workbook that could give a wrong figure in silence."""

import pytest

from workbook_support import AUTO, PATTERNS, QUARTERS, RULES, company, edited, save

COVERAGE = "portfolios.gross.remaining_coverage"
TEST, BY_LINE = f"{COVERAGE}.onerous_test", "portfolios.gross.lic_by_segment"
HALF_YEAR = {"valuation.opening_date": "2025-12-31", "valuation.date": "2026-06-30"}
UNLISTED = RULES.replace(f"    segments: [{AUTO}, D&O]\n", "")
EVERY = tuple(QUARTERS)


def codes(folder, settings=None):
    return [each.code for each in folder.run(settings).findings]


def paid_from(folder, name, files, settings=HALF_YEAR):
    company(
        folder, rules=RULES.replace("{like: unpaid, sheet: Paid}", f'{{file: "{name}", across: segment}}')
    )
    for file, rows in files.items():
        folder.write(file, rows)
    return folder.run(settings)


def dated(*days):
    return f"as_of,accident_year,{AUTO},D&O\n" + "".join(f"{day},2025,100,10\n" for day in days)


@pytest.mark.parametrize(
    ("name", "files"),
    [
        ("p{year}.csv", {"p2026.csv": dated("2026-03-31", "2026-06-30")}),
        ("p{year}{quarter}.csv", {"p20261.csv": dated("2026-03-31"), "p20262.csv": dated("2026-06-30")}),
        (
            "p{year}{quarter}.csv",
            {"p20261.csv": dated("2026-03-31"), "p20262.csv": dated("2026-03-31", "2026-06-30")},
        ),
    ],
)
def test_each_dates_payments_count_once(folder, name, files):
    assert paid_from(folder, name, files).tables[BY_LINE].payments.tolist() == [200, 20, 220]


@pytest.mark.parametrize(
    ("months", "found"), [((1, 3, 4, 5, 6), True), ((1, 2, 3, 4, 5, 6), False), ((3, 6), False)]
)
def test_a_gap_in_a_monthly_series(folder, months, found):
    files = {f"p2026-0{month}.csv": f"accident_year,{AUTO},D&O\n2025,100,10\n" for month in months}
    findings = paid_from(folder, "p{year}-{month}.csv", files).findings
    assert [each.code for each in findings] == ["flows_table_missing"] * found


def test_a_sheet_titled_year_to_date(folder):
    company(folder, edited("Paid", "Accident year", "Claims paid YTD\nAccident year", EVERY))
    assert (codes(folder), codes(folder, {"valuation.date": "2026-06-30"})) == (
        [],
        ["flows_titled_cumulative"],
    )


def test_ceded_premium_beside_a_gross_range(folder):
    table = company(folder).table("portfolios.ceded.lrc", {f"{COVERAGE}.unearned_premium.range": "A1:K3"})
    assert table.premiums.tolist() == [0, -100, -100]


def test_premium_read_by_two_portfolios(folder):
    company(folder, rules=UNLISTED + "  again: {like: gross}\n")
    assert codes(folder) == ["rows_read_twice"]


@pytest.mark.parametrize("sheet", ["Unpaid", "Paid"])
def test_lines_are_matched_between_tables_without_a_list(folder, sheet):
    assert "has no segment 'D&O'" in company(folder, edited(sheet, "D&O", "Total"), UNLISTED).errors()


def with_columns(folder, headers, auto, other):
    def change(_, sheets):
        rows = zip(sheets["Lines"].splitlines(), (headers, auto, other), strict=True)
        return sheets | {"Lines": "\n".join(map(",".join, rows))}

    return company(folder, change)


def test_one_group_needs_one_recovered_share(folder):
    with_columns(folder, "Group,Share", "all risks,10%", "all risks,25%")
    settings = {
        "portfolios.ceded.remaining_coverage.loss_recovery.share": "{data: lines, column: Share}",
        f"{TEST}.loss_ratio": "130%",
    }
    assert "differs within group all risks" in folder.errors(settings)


def test_an_amount_is_shared_by_unearned_premium(folder):
    table = company(folder).table("portfolios.gross.onerous_test", {f"{TEST}.maintenance": "600"})
    assert table.maintenance.tolist() == pytest.approx([420, 180, 600])


@pytest.mark.parametrize(
    ("cell", "unit", "expected"),
    [
        ("0.03", "", 63),
        ("3", ", unit: percent", 63),
        ("3", ", unit: decimal", 3),
        ("330", "", 330),
        ("3", "", "If that means 3%"),
        ("5", "", "If that means 5%"),
        ("330", ", unit: percent", "under 100%"),
    ],
)
def test_a_cost_is_a_share_or_an_amount(folder, cell, unit, expected):
    with_columns(folder, "Cost", cell, cell)
    settings = {f"{TEST}.maintenance": f"{{data: lines, column: Cost{unit}}}"}
    if isinstance(expected, str):
        assert expected in folder.errors(settings)
    else:
        assert folder.table("portfolios.gross.onerous_test", settings).maintenance[AUTO] == pytest.approx(
            expected
        )


def test_a_dash_is_no_loss_ratio(folder):
    assert (
        company(folder, edited("Lines", "110%", "-")).table("portfolios.gross.onerous_test").outcome["D&O"]
        == "not_tested"
    )


def test_an_accident_date_in_months(folder):
    assert "after the end of 12 months" in company(folder).errors({f"{TEST}.accident_date": "4"})


def test_unexpired_cover_takes_the_current_years_settings(folder):
    settings = {f"{TEST}.loss_ratio": "{by_origin_year: {2025: 50%, 2026: 70%, 2027: 90%}}"}
    assert company(folder).table(
        "portfolios.gross.onerous_test", settings
    ).loss_ratio.tolist() == pytest.approx([0.7] * 3)


def test_a_loss_ratio_by_group(folder):
    folder.write("elr.csv", "as_of,Group,ELR\n2025-12-31,new,70%\n2025-12-31,old,50%\n")
    with_columns(folder, "Group", "old", "new")
    table = folder.table(
        "portfolios.gross.onerous_test", {f"{TEST}.loss_ratio": "{file: elr.csv, column: ELR, data: null}"}
    )
    assert table.loss_ratio[["old", "new"]].tolist() == pytest.approx([0.5, 0.7])


def test_a_setting_for_a_year_and_prior(folder):
    folder.write("ra.csv", "as_of,accident_year,RA\n2025-12-31,2026 & prior,4%\n2025-12-31,2027,9%\n")
    table = company(folder).table(
        BY_LINE, {"portfolios.gross.risk_adjustment.rate": "{file: ra.csv, column: RA, data: null}"}
    )
    assert (table.closing_ra / table.closing_pv).tolist() == pytest.approx([0.04] * 3)


def test_a_column_of_lines_that_is_not_named(folder):
    settings = {"portfolios.gross.risk_adjustment.rate": "{file: ra.csv, column: RA, data: null}"}
    folder.write("ra.csv", f"as_of,LOB,RA\n2025-12-31,{AUTO},4%\n2025-12-31,D&O,9%\n")
    assert "write 'columns: {segment: LOB}'" in company(folder).errors(settings)


def test_a_line_called_group(folder):
    assert (
        "the column 'Group' holds figures"
        in company(folder, edited("Unpaid", "D&O", "Group"), UNLISTED).errors()
    )


@pytest.mark.parametrize(
    ("header", "ages", "months"),
    [
        ("Development quarter", (1, 2, 3), [3, 6, 9]),
        ("Trimestre", (1, 2, 3), [3, 6, 9]),
        ("Age", ("1-12", "13-24", "25-36"), [12, 24, 36]),
        ("Age", ("0-12", "12-24", "24-36"), [12, 24, 36]),
        ("Age", (12, 24, "Ultimate"), [12, 24, 36]),
        ("Age", (12, 24, "36+"), [12, 24, 36]),
        ("Age", ("0,0%,0%\n12", 24, 36), [12, 24, 36]),
    ],
)
def test_the_ages_of_a_pattern(folder, header, ages, months):
    sheet = f"{header},{AUTO},D&O\n{ages[0]},50%,20%\n{ages[1]},100%,60%\n{ages[2]},,100%\n"
    table = company(folder, edited("Patterns", PATTERNS, sheet, EVERY)).table("patterns.by_line").loc["D&O"]
    assert (table.age_months.tolist(), table.cumulative.tolist()) == (months, [0.2, 0.6, 1])


def test_subtotals_with_lines_down(folder):
    company(folder)
    sheet = f"LOB,2025,2026\n{AUTO},700,420\nTotal personal,700,420\n"
    sheet += "D&O,750,230\nCommercial total,750,230\nTotal,1450,650"
    folder.write("u.csv", sheet)
    settings = {
        "valuation.opening_date": "null",
        "portfolios.gross.incurred_claims.unpaid": "{data: null, file: u.csv, across: accident_year}",
    }
    assert folder.table(BY_LINE, settings).closing_undiscounted.tolist() == pytest.approx([1232, 980, 2212])
    assert codes(folder, settings) == []
    folder.write("u.csv", sheet.replace("personal,700", "personal,800"))
    assert codes(folder, settings) == ["total_differs"]


def test_a_ledger_with_items_down(folder):
    company(folder)
    for name, (unearned, written) in {"2025Q4": (2000, 1), "2026Q1": (2100, 1120)}.items():
        ledger = f"Item,{AUTO},D&O\nUPR,{unearned},9\nWritten,{written},8\nDAC,0,0\nCommissions,0,0"
        save(folder, name, QUARTERS[name] | {"Ledger": ledger})
    columns = "{unearned: UPR, deferred_acquisition: DAC, acquisition_paid: Commissions}"
    settings = {f"{COVERAGE}.unearned_premium": f"{{data: unpaid, sheet: Ledger, columns: {columns}}}"}
    settings["portfolios.ceded"] = "null"
    assert folder.table("portfolios.gross.lrc", settings).revenue.tolist() == [1020, 8, 1028]


def test_quarters_are_not_read_as_years(folder):
    folder.write("f.csv", "accident_year,Q1,Q2\n2025,5,6\n")
    claims = "{unpaid: null, paid: null, pattern: null, claim_handling: null, cash_flows: FLOWS}"
    settings = {
        "valuation.opening_date": "null",
        TEST: "null",
        "portfolios.gross.incurred_claims": claims.replace(
            "FLOWS", "{file: f.csv, across: period, period: yearly}"
        ),
    }
    assert "makes each period 12 months long" in company(folder, rules=UNLISTED).errors(settings)


def test_a_loss_recovery_is_explained_by_the_loss(folder):
    arguments = ["portfolios.ceded.loss_recovery", "--at", "group=D&O", "--column", "loss_recovery"]
    output = company(folder).command("explain", ".", *arguments).output
    assert "recovered_share × underlying_loss = 25.0" in output
    assert "portfolios.gross.lrc (2026-03-31): closing_loss_component at group D&O" in output
