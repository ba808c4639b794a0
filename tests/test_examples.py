import shutil

import pandas as pd
import pytest

import curvebook
from draft_checks import SENTENCES, checked_draft, chosen, described
from support import EXAMPLES

PATHS = sorted({*EXAMPLES.rglob("ruleset.yaml"), *EXAMPLES.glob("risk-adjustment/*.yaml")})


@pytest.mark.parametrize("path", PATHS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_example_meets_its_expectations_and_drafts(path):
    results = curvebook.load(path).run()
    assert results.expectations
    assert [str(check) for check in results.expectations if not check.passed] == []
    draft = checked_draft(results._run)
    assert described(draft) >= chosen(results._run) & set(SENTENCES) - {"percent_of_pv", "amounts"}
    assert not {"None", "nan", "inf"} & set(draft.replace(".", " ").split())


def test_main_example_has_no_finding():
    assert curvebook.load(EXAMPLES / "pc-insurer").run().findings == []


def test_life_example_books_two_years_with_no_finding(folder):
    shutil.copytree(EXAMPLES / "life-insurer", "life", ignore=shutil.ignore_patterns("results", "closes"))
    whole = curvebook.load("life").run()
    assert folder.command("close", "life", "--date", "2024-12-31", "--no-report").exit_code == 0
    booked = curvebook.load("life").run()
    assert whole.findings == booked.findings == []
    for name in ("statements.components.issued", "statements.revenue", "portfolios.term.analysis_of_change"):
        pd.testing.assert_frame_equal(booked.tables[name], whole.tables[name], atol=1e-4)
    assert "statements.new_business.issued.prior_year" in booked.tables
