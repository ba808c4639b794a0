"""Complete rulesets on real data, against published or independently calculated tables."""

import pandas as pd
import pytest

import curvebook
from curvebook.report.draft import render

CASES = [
    "published-reference-curves",
    "bank-of-canada-zero-curve",
    "real-claims",
    "long-tail-reference-test",
    "unwinding",
    "real-close",
]


@pytest.mark.parametrize("case", CASES)
def test_case_holds_and_drafts(shared, case):
    results = curvebook.load(shared / "cases" / case).run()
    files = sorted((shared / "cases" / case / "expected").glob("*.csv"))
    assert files
    for file in files:
        tolerance = float(file.read_text("utf-8").split()[2].rstrip(":"))
        expected = pd.read_csv(file, skiprows=1, dtype={"group": str}, index_col=0)
        actual = (
            results.tables[file.stem].set_index(expected.index.name).loc[expected.index, expected.columns]
        )
        assert actual.to_numpy() == pytest.approx(expected.to_numpy(), abs=tolerance, rel=0), file.name
    assert "## 1. Summary" in render(results._run)


def test_real_claims_close_year_by_year_through_stored_closes(shared, tmp_path):
    ruleset, before = shared / "cases" / "real-close", None
    for year in range(2002, 2012):
        opening = {"valuation.opening": str(tmp_path / str(year - 1))} if before else {}
        settings = {"valuation.opening_date": "null", **opening}
        results = curvebook.load(ruleset, date=f"{year}-12-31", overrides=settings).run()
        results.write(tmp_path / str(year), report=False)
        tables = {
            name: table.set_index("group") for name, table in results.tables.items() if name.endswith(".lic")
        }
        if before:
            again = {"valuation.opening_date": f"{year - 1}-12-31"}
            recalculated = curvebook.load(ruleset, date=f"{year}-12-31", overrides=again).run().tables
            for name, table in tables.items():
                opened = table.loc[before[name].index, ["opening_pv", "opening_ra", "opening_aoci"]]
                closed = before[name][["closing_pv", "closing_ra", "closing_aoci"]]
                assert opened.to_numpy() == pytest.approx(closed.to_numpy(), rel=1e-13)
                expected = recalculated[name].set_index("group")
                pd.testing.assert_frame_equal(table[expected.columns], expected, rtol=0, atol=1e-6)
                assert not table.recipe_change.any()
        before = tables
    assert len(before) == 5
