"""What users stored in format 1 opens in every later version. Mend the code, never the files in format_1."""

import shutil

import pandas as pd
import pytest

from draft_checks import figures
from lines_support import DISCLOSED
from support import ROOT

STORED = "2025-06"
NEXT = {"valuation.opening": STORED, "valuation.opening_date": "null"}
# Wrong as stored. The risk adjustment of savings missed its allocation (IFRS 17.B132(b)), and the
# reconciliation by component put all of a loss under present value.
_ALLOCATED = ["finance_oci", "finance_pl", "profit", "closing_aoci"]
CORRECTED = {
    **{f"portfolios.savings.{name}": _ALLOCATED for name in ("lrc", "lrc_periods", "lrc_ytd")},
    **dict.fromkeys(["statements.journal", "statements.journal.by_account"], ("debit", "credit")),
    "sensitivities": ["profit_or_loss_change", "oci_change"],
    "statements.components.issued": ["present_value", "risk_adjustment"],
    "statements.income": ["period", "year_to_date"],
    "statements.totals": ["lrc_finance_pl", "lrc_finance_oci", "lrc_closing_aoci"],
}


@pytest.fixture
def stored(folder):
    shutil.copytree(ROOT / "tests" / "format_1", folder.path, dirs_exist_ok=True)
    return folder


def stored_table(name):
    return pd.read_csv(f"{STORED}/tables/{name}.csv", dtype={"group": str, "origin_year": str})


def test_the_ruleset_still_gives_each_table_column_and_figure(stored):
    results = stored.run()
    assert [check.passed for check in results.expectations] == [True]
    names = [file.stem for file in (stored.path / STORED / "tables").iterdir()]
    assert len(names) > 30
    for name in names:
        then, now = stored_table(name), results.tables[name]
        assert set(then) <= set(now), name
        figures = (
            then.select_dtypes("number").dropna(axis=1, how="all").columns.drop(list(CORRECTED.get(name, [])))
        )
        pd.testing.assert_frame_equal(now[figures], then[figures], check_dtype=False, atol=1e-9, rtol=1e-9)


def test_the_corrections_move_only_the_risk_adjustment(stored):
    tables = stored.run().tables
    on_risk = 0.05 * stored_table("portfolios.savings.lrc").closing_aoci.iloc[-1]
    moved = tables["statements.income"].set_index("line") - stored_table("statements.income").set_index(
        "line"
    )
    assert moved.period[moved.period.abs() > 1e-9].to_dict() == pytest.approx(
        {
            "insurance_finance_expense": -on_risk,
            "total_profit_or_loss": -on_risk,
            "insurance_finance_oci": on_risk,
        }
    )
    name = "statements.components.issued"
    moved = (tables[name].set_index("line") - stored_table(name).set_index("line")).risk_adjustment
    loss = 2 * 0.05 * 10 * (1.05**-0.5 + 1.05**-1.5)
    assert moved[moved.abs() > 1e-9].to_dict() == pytest.approx(
        {"estimates_adjusting_csm": -loss, "losses": loss}
    )


def test_the_close_opens_with_the_balances_that_were_reported(stored):
    opened = stored.run(NEXT, "2025-12-31").tables
    names = [name for name in opened if name.endswith((".lic", ".lrc"))]
    assert len(names) == 6
    for name in names:
        then, now = stored_table(name).set_index("group"), opened[name].set_index("group")
        for column in now.filter(regex="^opening_"):
            reported = then[column.replace("opening", "closing")]
            assert now[column][then.index].tolist() == pytest.approx(reported.tolist(), abs=1e-9)


def test_the_next_period_is_as_if_calculated_from_the_start(stored):
    opened = stored.run(NEXT, "2025-12-31").tables
    again = stored.run(
        {"valuation.opening_date": "2025-06-30"} | {"valuation.year_to_date": "true"}, "2025-12-31"
    ).tables
    names = [name for name in again if name.endswith((".lic", ".lrc", "_ytd"))]
    assert len(names) == 12
    for name in names:
        as_reported = [*CORRECTED.get(name, []), "opening_aoci"] if "savings" in name else []
        as_reported += (
            [
                "loss_pv",
                "loss_ra",
                "experience",
                "pattern_change",
                "rate_change",
                *again[name].filter(regex=DISCLOSED),
            ]
            if name.endswith("_ytd")
            else []
        )
        same = again[name].columns.drop(as_reported, errors="ignore")
        pd.testing.assert_frame_equal(opened[name][same], again[name][same], atol=1e-7, rtol=0)
    draft = stored.draft(NEXT | {"portfolios.auto.risk_adjustment.rate": "6%"}, "2025-12-31")
    assert "changed from 5% to 6%" in draft


def test_a_change_after_the_close_is_earned_on_its_own_contracts(folder):
    shutil.copytree(ROOT / "tests" / "format_1_tranches", folder.path, dirs_exist_ok=True)
    results = folder.run(NEXT | {"valuation.opening": "close"}, "2025-09-30")
    row = results.tables["portfolios.auto.lrc"].iloc[-1]
    assert results.findings == []
    assert [row.revenue, row.closing_unearned] == pytest.approx([300 + 600 - 2 * 50, 150 + 1800])
    assert row.acquisition_amortised == pytest.approx(300 * 900 / 3000)


def test_the_manifest_gives_back_its_ruleset_and_data(stored):
    for file in stored.path.glob("*.*"):
        file.unlink()
    assert (
        "changed from 100bp to 2%"
        in stored.command("diff", STORED, STORED, "--set", "curves.illiquid.liquidity_premium=2%").stdout
    )
    assert "edited" not in stored.command("verify", STORED).stdout


@pytest.mark.parametrize("language", ["en", "fr"])
def test_copies_of_the_templates_still_give_the_same_tables(stored, language):
    draft = stored.draft({"report.language": language, "report.templates": "templates"})
    assert sum(line.startswith("|") for line in draft.splitlines()) > 100
    printed = figures(draft, language)
    for name in ("closing_pv", "closing_ra", "closing_lrc", "closing_liability"):
        for amount in filter(None, stored_table("statements.totals")[name]):
            assert f"{abs(amount):.2f}" in printed, (name, amount)


def test_a_copied_template_works_among_the_built_in_ones(stored):
    for file in (stored.path / "templates" / name for name in ("phrases.md.j2", "aar.md.j2")):
        stored.write(f"only-{file.stem}/{file.name}", file.read_bytes())
        assert "Summary" in stored.draft({"report.templates": f"only-{file.stem}"})
