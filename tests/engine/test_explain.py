import math
import re

import pytest

import curvebook
from coverage_support import GMA, PAA, TWO_YEARS, WRITTEN
from curvebook.engine.audit import explain
from curvebook.rules.core.working import Ask
from curvebook.rules.liabilities.coverage.explanation import method_of
from curvebook.rules.settings.policy import MODELS
from support import CLOSE, CURVES, EXAMPLES, ONE_CLAIM, OPENED, policy

HYBRID = (
    "  own: {method: hybrid, risk_free: canada, reference_portfolio: "
    "corporate, r_multiplier: r, constant: 1%}\n"
)


def as_options(settings):
    return [part for pair in settings.items() for part in ("--set", "=".join(pair))]


def test_a_rate_is_traced_to_its_lines_and_overrides(folder):
    folder.write(
        "base.yaml",
        CURVES + HYBRID + "parameters: {r: {dated: [{from: 2020-01-01, value: 70%, source: Minute 7}]}}",
    )
    from_file = "{file: yields.csv, rates: null, unit: percent}"
    folder.ruleset(f"extends: base.yaml\ncurves:\n  own: {{constant: 50bp}}\n  corporate: {from_file}\n")
    folder.write("yields.csv", "term,rate\n1,3\n5,4\n15,6\n")
    text = folder.command("explain", ".", "curves.own", "--at", "term=10").stdout
    for expected in [
        "spot at term 10 = 4.900000%",
        "= 3.000000% + 70.000000% × (5.000000% − 3.000000%) + 0.500000%",
        "CIA 220128 §4.5",
        "curves.own.constant = 50bp  [ruleset.yaml:5:19]",
        "overrides 1% at base.yaml:4:",
        "Minute 7",
        "quote at term 15 = 6.000000%  [yields.csv:4:2]",
    ]:
        assert expected in text


def test_a_groups_oci_is_traced_to_its_locked_in_curve_and_rows(folder):
    folder.ruleset(CLOSE, flows=ONE_CLAIM)
    settings = as_options(OPENED | policy(oci_option=True))
    text = folder.command(
        "explain", ".", "portfolios.auto.lic", "--at", "group=2024", "--column", "rate_change_oci", *settings
    ).stdout
    assert "closing_pv − closing_locked_pv = 114.2857 − 115.3846" in text
    assert "curves.flat (2024-06-30): spot at term 1 = 4.000000%" in text
    assert "line 4, 5  [flows.csv:4]" in text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["curves.canda"], "Did you mean 'curves.canada'?"),
        (["curves.canada"], "choose one row, as with --at term=VALUE"),
        (["curves.canada", "--at", "term=300"], "Did you mean '30'?"),
        (["curves.canada", "--at", "trem=3"], "Did you mean 'term'?"),
        (["curves.canada", "--at", "term=3", "--column", "spt"], "Did you mean 'spot'?"),
    ],
)
def test_unknown_tables_rows_and_columns(folder, arguments, message):
    done = folder.ruleset(CURVES).command("explain", ".", *arguments)
    assert (done.exit_code, message in done.stderr) == (2, True)


def arithmetic(text):
    text = re.sub(r"([\d.]+)%", r"(\1/100)", text.replace(",", ""))
    text = text.translate(str.maketrans({"×": "*", "÷": "/", "−": "-", "^": "**"}))
    return eval(text, {"exp": math.exp}) if re.fullmatch(r"(exp|[\d.*/+() -])+", text) else None


GMA_WITH_RA = {"policies.long_tail.approach": "3", "policies.long_tail.ra_disaggregation": "true"}
CASES = [(path, {}) for path in sorted(EXAMPLES.rglob("ruleset.yaml"))] + [
    (EXAMPLES / "pc-insurer", GMA_WITH_RA)
]


@pytest.mark.parametrize(("path", "settings"), CASES, ids=lambda each: getattr(each, "parent", EXAMPLES).name)
def test_every_table_is_explained_and_every_formula_gives_its_figure(path, settings):
    run = curvebook.load(path, overrides=settings).run()._run
    waiting = [
        explain.ask_for(run, name, table.iloc[row].to_dict(), column, [])
        for name, table in run.tables.items()
        for row in {len(table) // 3, len(table) - 1} - {-1}
        for column in table.select_dtypes("number").columns.drop(table.columns[0], errors="ignore")
        if len(table)
    ]
    seen = set(waiting)
    assert seen
    while waiting:
        item = waiting.pop()
        working = explain.working_of(run, item) if isinstance(item, Ask) else item
        assert working.place or not isinstance(item, Ask), item
        if (
            " = " in working.formula
            and (result := arithmetic(working.formula.rpartition(" = ")[2])) is not None
        ):
            slack = 1e-7 if "%" in working.value else 1e-3
            assert result == pytest.approx(arithmetic(working.value), abs=slack), (
                working.label,
                working.formula,
            )
        fresh = [each for each in working.inputs if not isinstance(each, Ask) or each not in seen]
        seen.update(each for each in fresh if isinstance(each, Ask))
        waiting += fresh


def explained(folder, column, settings):
    arguments = [
        "portfolios.p.lrc",
        "--at",
        "group=g",
        "--column",
        column,
        "--depth",
        "1",
        *as_options(settings),
    ]
    return folder.command("explain", ".", *arguments).stdout


@pytest.mark.parametrize(
    ("rules", "data", "column", "rows"),
    [
        (GMA, TWO_YEARS, "premiums", ["premium, actual in the period = 10.0000  [lrc.csv:9]"]),
        (GMA, TWO_YEARS, "closing_pv", ["claim, estimated at the close = 110.2500  [lrc.csv:10]"]),
        (
            GMA,
            TWO_YEARS,
            "opening_pv",
            [
                "premium, estimated at the opening = 10.0000  [lrc.csv:4]",
                "claim, estimated at the opening = 110.2500  [lrc.csv:5]",
            ],
        ),
        (
            GMA,
            TWO_YEARS,
            "csm_release",
            [
                "coverage_units, estimated at the opening = 2.0000  [lrc.csv:7]",
                "coverage_units, estimated at the close = 1.0000  [lrc.csv:12]",
            ],
        ),
        (PAA, WRITTEN, "revenue", ["premium, actual before the period = 200.0000  [lrc.csv:2]"]),
    ],
)
def test_remaining_coverage_is_traced_to_the_groups_rows(folder, rules, data, column, rows):
    another_group = "".join(data.splitlines(keepends=True)[1:]).replace(",g,", ",h,")
    text = explained(folder.ruleset(rules, lrc=data + another_group), column, OPENED)
    assert re.findall(r"^  (\w+, .*)$", text, re.MULTILINE) == rows


def test_a_coverage_balance_without_an_opening_is_traced_to_its_first_estimate(folder):
    text = explained(folder.ruleset(GMA, lrc=TWO_YEARS), "closing_csm", {})
    assert "premium, first estimated in the period = 210.0000  [lrc.csv:2]" in text
    assert "the sum of lines 2, 4" in text


def test_claims_measured_as_incurred_are_not_listed_as_paid_from_coverage(folder):
    rules = GMA + "    incurred_claims: {curve: flat, cash_flows: flows.csv}\n"
    rules += "    risk_adjustment: {method: percent_of_pv, rate: 0}\n"
    rows = [
        "2025-06-30,premium,200",
        "2025-09-30,claim,30",
        "2025-09-30,expense,5",
        "2026-06-30,coverage_units,1",
    ]
    folder.ruleset(
        rules,
        lrc="as_of,group,issue_date,date,type,amount\n"
        + "".join(f"2025-12-31,g,2025-06-30,{r}\n" for r in rows),
        flows="as_of,accident_year,date,amount\n2024-12-31,2024,2025-12-31,0\n2025-12-31,2025,2025-09-30,30\n",
    )
    text = explained(folder, "claims_paid", OPENED)
    assert "claims_paid at group g = 5.0000" in text
    assert "expense, actual in the period = 5.0000" in text
    assert "claim, actual" not in text


def test_a_stored_coverage_balance_is_traced_to_its_close(folder):
    folder.ruleset(GMA, lrc=TWO_YEARS).command(
        "run", ".", "--date", "2024-12-31", "--out", "last", "--no-report"
    )
    text = explained(folder, "opening_pv", {"valuation.opening": "last"})
    assert "balances and estimates of the stored close" in text
    assert "estimated at the opening" not in text


@pytest.mark.parametrize(("rules", "data"), [(GMA, TWO_YEARS), (PAA, WRITTEN)])
def test_every_coverage_column_has_its_own_method(folder, rules, data):
    row = folder.ruleset(rules, lrc=data).table("portfolios.p.lrc", OPENED).loc["g"]
    assert [
        name for name in row.index if not method_of(name, row, MODELS["GMA" if rules == GMA else "PAA"])[0]
    ] == []
