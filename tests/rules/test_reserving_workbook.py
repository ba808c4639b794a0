"""A reserving team's own workbook: its layouts, its periods and its faults."""

import json

import pandas as pd
import pytest

from curvebook.inputs import excel
from support import FLOWS
from workbook_support import AUTO, QUARTERS, RULES, company, edited, save

BY_LINE = "portfolios.gross.lic_by_segment"


def test_each_line_by_hand(folder):
    results = company(folder).run()
    table = results.tables[BY_LINE].set_index("segment")
    # At 31 March, 2025 is 15 months old and 2026 is 3. Auto pays half in each of two years.
    auto = 1.1 * (700 / 1.05**0.375 + 420 * (0.375 / 1.05**0.375 + 0.5 / 1.05**1.25) / 0.875)
    opening = 800 * (0.4 / 1.05**0.5 + 0.4 / 1.05**1.5) / 0.8
    assert table.loc[AUTO, ["closing_pv", "closing_ra", "payments"]].tolist() == pytest.approx(
        [auto, 0.05 * auto, 410]
    )
    assert table.loc["D&O", ["opening_pv", "opening_ra"]].tolist() == pytest.approx([opening, 0.08 * opening])
    assert table.single_equivalent_rate.tolist() == pytest.approx([0.05] * 3)
    by_group = results.tables["portfolios.gross.lic"].set_index("group")
    assert table.loc["total"].to_dict() == pytest.approx(by_group.loc["total"].to_dict())
    assert results.findings == []
    assert "| 2026Q1.xlsx \\[Unpaid\\] |" in folder.draft()


def turned(text):
    rows = [line.split(",") for line in text.splitlines()]
    return "\n".join(map(",".join, zip(*rows, strict=True)))


def long(text, figure):
    (_, *segments), *rows = (line.split(",") for line in text.splitlines())
    body = [
        f"{row[0]},{name},{cell}"
        for row in rows
        for name, cell in zip(segments, row[1:], strict=True)
        if cell and "Total" not in (row[0], name)
    ]
    return "\n".join([f"{'age' if figure == 'cumulative' else 'accident_year'},segment,{figure}", *body])


LAYOUTS = {
    "lines down": (
        lambda _, sheets: {
            name: turned(text).replace("Accident year", "LOB") for name, text in sheets.items()
        },
        {
            "data.unpaid.across": "accident_year",
            "data.patterns.across": "age",
            "data.lines.across": "segment",
        },
    ),
    "long": (
        lambda _, s: (
            s
            | {
                name: long(s[name], {"Patterns": "cumulative"}.get(name, name))
                for name in s
                if name != "Lines"
            }
        ),
        {"data.unpaid.across": "null"},
    ),
    "AY and comments": (
        lambda _, s: (
            s
            | {
                "Unpaid": s["Unpaid"]
                .replace("Accident year", "AY")
                .replace("Total\n2025", "Total,Note\n2025")
                .replace("\nTotal", ",reviewed\nTotal")
            }
        ),
        {},
    ),
    "bare percentages": (
        lambda _, s: s | {name: s[name].replace("%", "") for name in ("Patterns", "Lines")},
        {"data.patterns.unit": "percent", "data.lines.unit": "percent"},
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_other_layouts_give_the_same(folder, name):
    expected = company(folder).run().tables
    change, settings = LAYOUTS[name]
    results = company(folder, change).run(settings)
    for table in (BY_LINE, "portfolios.gross.lrc", "portfolios.ceded.lrc"):
        pd.testing.assert_frame_equal(results.tables[table], expected[table])
    assert results.findings == []


def test_sheets_named_by_their_period_in_one_workbook_opened_once(folder, monkeypatch):
    expected, opened, original = company(folder).table(BY_LINE), [], excel.Workbook.__init__
    save(
        folder,
        "all",
        {f"{name} {when}": text for when, sheets in QUARTERS.items() for name, text in sheets.items()},
    )
    rules = RULES.replace('"{year}Q{quarter}.xlsx"', "all.xlsx")
    for name in QUARTERS["2026Q1"]:
        rules = rules.replace(f"sheet: {name}", f'sheet: "{name} {{year}}Q{{quarter}}"')
    monkeypatch.setattr(excel.Workbook, "__init__", lambda *given: opened.append(1) or original(*given))
    pd.testing.assert_frame_equal(company(folder, rules=rules).table(BY_LINE), expected)
    assert opened == [1]


HALF_YEAR = {"valuation.opening_date": "2025-12-31"}


def test_a_longer_period_adds_the_flows_of_each_quarter(folder):
    tables = company(folder).run(HALF_YEAR, "2026-06-30").tables
    assert tables[BY_LINE].payments.tolist() == [410 + 415, 81 + 76, 982]
    assert tables["portfolios.gross.lrc"].written.tolist() == [1120 + 1090, 400 + 520, 3130]
    (folder.path / "2026Q1.xlsx").unlink()
    assert "has no table for 2026-03-31" in folder.errors(HALF_YEAR, "2026-06-30")


def to_date(name, sheets):
    paid = f"Accident year,{AUTO},D&O\n2025,520,131\n2026,305,26"
    return sheets | ({"Paid": paid} if name == "2026Q2" else {})


def test_flows_for_the_year_to_date(folder):
    [finding] = company(folder, to_date).run(date="2026-06-30").findings
    assert "write 'flows: year_to_date'" in finding.message
    stated = {"data.paid.flows": "year_to_date"}
    assert folder.table(BY_LINE, stated, "2026-06-30").payments.tolist() == [415, 76, 491]
    assert folder.table(BY_LINE, stated | HALF_YEAR, "2026-06-30").payments.tolist() == [825, 157, 982]
    assert folder.table(BY_LINE, stated).payments.tolist() == [410, 81, 491]


@pytest.mark.parametrize("interims", ["kept", "revised"])
def test_a_stored_close_gives_what_the_workbooks_do(folder, interims):
    policy = {"policies.standard.interim_estimates": interims, "policies.standard.oci_option": "true"}
    company(folder).run(policy).write("q1", report=False)
    again = folder.run(policy | {"valuation.year_to_date": "true"}, "2026-06-30")
    opened = folder.run(policy | {"valuation.opening": "q1", "valuation.opening_date": "null"}, "2026-06-30")
    for name in (BY_LINE, "portfolios.gross.lrc", "portfolios.ceded.lrc_ytd", "statements.income"):
        pd.testing.assert_frame_equal(
            opened.tables[name][again.tables[name].columns], again.tables[name], atol=1e-8
        )
    assert opened.findings == []


def with_marine(name, sheets):
    if name != "2026Q1":
        return sheets
    for sheet, amounts in {
        "Unpaid": "2025,700,750,0\n2026,420,230,90",
        "Paid": "2025,280,70,0\n2026,130,11,5",
    }.items():
        sheets[sheet] = f"Accident year,{AUTO},D&O,Marine\n{amounts}"
    sheets["Patterns"] = f"Age (months),{AUTO},D&O,Marine\n12,50%,20%,100%\n24,100%,60%,\n36,,100%,\n"
    return sheets | {"Lines": sheets["Lines"] + "Marine,0,5%,50%,300,400,0,0,0,30,40\n"}


def test_a_new_line_is_a_finding_until_one_edit_takes_it(folder):
    [finding] = company(folder, with_marine).run().findings
    assert "No portfolio takes segment Marine" in finding.message
    results = folder.run({"portfolios.gross.segments": f"[{AUTO}, D&O, Marine]"})
    assert results.findings == []
    assert results.tables[BY_LINE].set_index("segment").closing_undiscounted["Marine"] == 90
    assert results.tables["portfolios.ceded.lrc"].set_index("group").revenue["Marine"] == -10


def test_a_line_in_two_portfolios(folder):
    company(folder, rules=RULES + "  again: {like: gross, segments: [D&O]}\n")
    assert [(each.rule, each.code) for each in folder.run().findings] == [
        ("portfolios.again", "segment_taken_twice")
    ]


@pytest.mark.parametrize(
    ("change", "settings", "message"),
    [
        (edited("Unpaid", "420,230", "420,"), {}, "2026Q1.xlsx [Unpaid] C3: column 'D&O' is blank"),
        (edited("Paid", "280,", "#REF!,"), {}, f"[Paid] B2: column '{AUTO}' holds the spreadsheet error"),
        (edited("Lines", "10%,5%", ",5%"), {}, "[Lines] B2: column 'ULAE' is blank"),
        (
            edited("Lines", "10%,5%", "10,5%"),
            {},
            "[Lines] B2: portfolios.gross.incurred_claims.claim_handling is 10",
        ),
        (edited("Patterns", "36,,100%", "36,,95%"), {}, "[Patterns] C4: the pattern of D&O reaches 95%"),
        (edited("Patterns", "100%,60%", "100%,"), {}, "[Patterns] C3: column 'D&O' is blank"),
        (edited("Patterns", "D&O", "DO"), {}, "no pattern for segment 'D&O'. Did you mean 'DO'?"),
        (edited("Unpaid", "D&O", "DO"), {}, "[Unpaid] has no segment 'D&O'"),
        (edited("Paid", "D&O", "DO"), {}, "[Paid] has no segment 'D&O'"),
        (edited("Unpaid", "D&O", AUTO), {"portfolios.gross.segments": f"[{AUTO}]"}, "[Unpaid] C2: column"),
        (edited("Lines", "Line", "Line"), {"data.unpaid.file": "2026Q1.xlsx"}, "holds for 2026-03-31 only"),
        (
            edited("Lines", "Line", "Line"),
            {"portfolios.gross.incurred_claims.paid": "null"},
            "needs the key 'paid'",
        ),
        (
            edited("Lines", "Line", "Line"),
            {"portfolios.gross.incurred_claims.paid.data": "payd"},
            "Did you mean 'paid'?",
        ),
    ],
    ids=range(13),
)
def test_bad_input_names_its_cell(folder, change, settings, message):
    assert message in company(folder, change).errors(settings)


@pytest.mark.parametrize(
    ("change", "code", "words"),
    [
        (
            edited("Unpaid", "2026,420", "2026,430"),
            "total_differs",
            "B4 has 1,120.00, and they add to 1,130.00",
        ),
        (
            edited("Unpaid", "Accident year", "As at 31 December 2025\nAccident year"),
            "dated_otherwise",
            "line 1",
        ),
        (edited("Lines", "2100,1120", "3500,1120"), "revenue_negative", "380"),
        (edited("Lines", "8%,110%", "8%,"), "not_tested", "D&O"),
        (edited("Lines", ",225,100", ",0,100"), "recovery_without_cover", "D&O"),
    ],
    ids=range(5),
)
def test_one_finding(folder, change, code, words):
    assert [(each.code, words in each.message) for each in company(folder, change).run().findings] == [
        (code, True)
    ]


def test_a_pattern_for_each_line_may_be_named_in_a_table(folder):
    rules = RULES.replace("policies:", "  at_once: {method: selected, cumulative: [50%, 100%]}\npolicies:")
    named = "Line,Pattern\n" + f"{AUTO},by_line\nD&O,at_once\n"
    company(folder, lambda _, sheets: sheets | {"Named": named}, rules)
    setting = {"portfolios.gross.incurred_claims.pattern": "{data: lines, sheet: Named, column: Pattern}"}
    assert folder.table(BY_LINE, setting).opening_pv["D&O"] == pytest.approx(800 / 1.05**0.5)


def test_development_factors_from_a_table(folder):
    rules = "patterns:\n  p: {method: development_factors, tail: 1, factors: {file: f.csv, across: age}}\n"
    table = folder.ruleset(rules, f="Line,12,24\nAuto,2,1.25\nHome,1.25,\n").table("patterns.p")
    assert table.cumulative.tolist() == pytest.approx([0.4, 0.8, 1, 0.8, 1])


def test_lock_in_exceptions_by_origin_year(folder):
    locked = "{method: average_incurred_date, origin_years: {2025: {date: 2025-03-31}}}"
    settings = {"policies.standard.oci_option": "true", "portfolios.gross.incurred_claims.locked_in": locked}
    table = company(folder).table("portfolios.gross.locked_in", settings)
    assert table.date.to_dict() == {"2025": "2025-03-31", "2026": "2026-02-14"}


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("period,amount\n1,100\n2,200\n", ""),
        ("group,Q1,Q2\nall,100,200\n", ", across: period"),
    ],
)
def test_numbered_periods(folder, content, options):
    data = f"{{file: flows.csv, period: quarterly, timing: mid_period{options}}}"
    table = folder.ruleset(FLOWS, flows=content).table(
        "portfolios.auto.lic", {"portfolios.auto.incurred_claims.cash_flows": data}
    )
    assert table.closing_pv["total"] == pytest.approx(100 / 1.05**0.125 + 200 / 1.05**0.375)


def test_numbered_periods_need_their_length(folder):
    assert "as in 'period: quarterly" in folder.ruleset(FLOWS, flows="period,amount\n1,100\n").errors()


def test_explain_diff_and_the_manifest_name_cells(folder):
    company(folder).command("run", ".", "--no-report")
    arguments = ["explain", ".", BY_LINE, "--at", "segment=D&O", "--column", "closing_lic"]
    explained = folder.command(*arguments).output
    assert "D&O, 2026 = 230  [2026Q1.xlsx [Unpaid] C3]" in explained
    assert "= 8%  [2026Q1.xlsx [Lines] C3]" in explained
    manifest = json.loads((folder.path / "results" / "manifest.json").read_text("utf-8"))
    reads = [
        (each["file"], each["sheet"], each["cells"]) for step in manifest["steps"] for each in step["read"]
    ]
    assert ("2026Q1.xlsx", "Paid", ["B2:B3", "C2:C3"]) in reads
    assert folder.command("verify", "results").exit_code == 0

    company(folder)  # saved again
    assert folder.command("diff", "results", ".").output == "No change.\n"
    company(folder, edited("Lines", "2100,1120,650", "2100,1120,700"))
    [step] = json.loads(folder.command("diff", "results", ".", "--format", "json").output)["steps"]
    [cell] = step["changes"][0]["cells"]
    assert [cell[key] for key in ("sheet", "cell", "before", "after")] == ["Lines", "G2", "650", "700"]
    assert step["by_portfolio"] == {"gross": pytest.approx({"liability": -50, "profit_or_loss": 0, "oci": 0})}


def test_the_draft_does_not_vouch_for_selections_in_the_workbook(folder):
    assert "read from the period's tables are not compared" in company(folder).draft()
