"""The test of eligibility for the PAA. Its figures by date are in the example's expectations."""

import shutil

import numpy as np
import pytest

from books_support import codes
from coverage_support import PAA, WRITTEN
from support import EXAMPLES, OPENED
from workbook_support import company

approx = pytest.approx
TEST = "eligibility.two_years"


@pytest.fixture
def example(folder):
    shutil.copytree(EXAMPLES / "paa-eligibility", folder.path, dirs_exist_ok=True)
    text = (folder.path / "ruleset.yaml").read_text("utf-8").partition("  accreted:")[0]
    folder.write("ruleset.yaml", text + "patterns: {slow: {method: selected, cumulative: [60%, 100%]}}\n")
    return folder


@pytest.mark.parametrize(
    ("threshold", "failed"),
    [
        ("{share: 2%}", ["claims +15%", "rates -1%"]),
        ("{share: 2%, amount: 22}", ["claims +15%"]),
        ("{share: 4.4%, of: revenue}", ["claims +15%"]),
        ("{share: 5.5%, of: balance}", ["claims +15%"]),
        ("{share: 3%}", []),
    ],
)
def test_thresholds(example, threshold, failed):
    settings = {f"{TEST}.threshold": threshold}
    results = example.run(settings)
    assert results.tables[f"{TEST}.cases"].query("outcome == 'failed'").case.tolist() == failed
    assert codes(results) == ["paa_not_eligible"] * bool(failed)
    assert ("does not pass" in example.draft(settings)) == bool(failed)


FROM_PREMIUM = (
    "{cash_flows: null, premium: 1000, loss_ratio: 60%, pattern: slow, acquisition: 15%, expenses: 2.4%}"
)


def test_from_a_premium_and_a_loss_ratio(example):
    def cost(at, months):
        """At month `at`, of the claims and expenses of these months, with the risk adjustment."""
        years = (np.array(months) + 0.5 - at) / 12
        return 1.06 * (25 * (0.6 + 0.4 / 1.04) + 1) * (1.04**-years).sum()

    row = example.table(TEST, {TEST: FROM_PREMIUM}).loc["expected"].iloc[1]
    csm = (850 - cost(0, range(24))) * 1.04 / 2
    assert (row.gma, row.paa) == approx((cost(12, range(12, 24)) + csm, 425))


def test_a_group_that_is_onerous_from_the_start_passes(example):
    settings = {TEST: FROM_PREMIUM.replace("60%", "95%"), f"{TEST}.threshold.share": "0.01%"}
    assert codes(example.run(settings)) == []
    assert "onerous at inception" in example.draft(settings)


def test_reinsurance_held_has_no_loss_component(example):
    table = example.table(TEST, {f"{TEST}.reinsurance_held": "true"})
    assert table.loc["expected"].gma.tolist() == approx([-645.55, -435.81, -220.68], abs=0.005)
    assert table.loc["claims +50%"].paa.tolist() == approx([-637.5, -425, -212.5])


def test_long_cover_needs_a_test_or_a_reason(folder):
    key = "portfolios.p.remaining_coverage"
    folder.ruleset(PAA, lrc=WRITTEN + "2025-12-31,g,2025-12-31,premium,0\n")
    assert codes(folder.run(OPENED)) == []
    assert codes(folder.run(OPENED | {f"{key}.eligibility": "null"})) == ["paa_untested"]
    short = OPENED | {f"{key}.eligibility": "null", f"{key}.coverage_months": "12"}
    assert "The cover is of a year or less, so the PAA may be used (IFRS 17.53(b))" in folder.draft(short)


def test_a_portfolio_names_its_test(folder):
    key = "portfolios.gross.remaining_coverage"
    settings = {f"{key}.coverage_months": "24"}
    assert codes(company(folder).run(settings)) == ["paa_untested"]
    keys = "curve: flat, coverage_months: 24, premium: 100, loss_ratio: 60%, pattern: by_line, "
    keys += "segment: D&O, date: 2025-12-31"
    test = f"{{{keys}, risk_adjustment: {{method: percent_of_pv, rate: 5%}}, threshold: {{share: 5%}}}}"
    folder.write(
        "ruleset.yaml", (folder.path / "ruleset.yaml").read_text("utf-8") + f"eligibility: {{long: {test}}}\n"
    )
    settings[f"{key}.eligibility"] = "long"
    assert codes(folder.run(settings)) == []
    assert "compared with the GMA in the test" in folder.draft(settings)
    assert codes(folder.run(settings | {f"{key}.coverage_months": "120"})) == ["paa_test_unlike"]


@pytest.mark.parametrize(
    "setting",
    [{f"{TEST}.coverage_months": "18"}, {f"{TEST}.date": "2026-12-31", "valuation.date": "2026-12-31"}],
)
def test_cash_flows_outside_the_cover(example, setting):
    assert "months of cover from" in example.errors(setting)
