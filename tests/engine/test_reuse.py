"""After an edit, only what it reaches is evaluated, and the results are those of a new run."""

import gc
import shutil
import weakref

import pandas as pd
import pytest

from curvebook import InputError
from curvebook.engine.audit.explain import lines, question
from curvebook.engine.audit.since_last_close import changes_since_opening
from curvebook.job import Job
from curvebook.progress import doing
from curvebook.watching import Watch
from support import CLAIMS, CLOSE, EXAMPLES, FLOWS, HEAD, ONE_CLAIM, UNPAID

TWO = CLAIMS.replace("patterns:", "  other: {like: flat, rates: 3%}\npatterns:") + (
    "  home:\n    like: auto\n    incurred_claims: {curve: other, unpaid: home.csv}\n"
)


class Editor:
    def __init__(self, path):
        self.path, self.watch = path, Watch(path)
        self.watch.keep(run := self.watch.job().run())
        self.run = run

    def save(self, old, new, file="ruleset.yaml"):
        """Returns the rules that were evaluated again."""
        text = (self.path / file).read_text("utf-8")
        assert old in text
        (self.path / file).write_text(text.replace(old, new, 1), "utf-8")
        assert self.watch.next_save() == [self.path / file]
        job, before = self.watch.job(), self.run
        headline, self.run, fresh = job.headline(), job.run(), Job.load(self.path).run()
        self.watch.keep(self.run)

        assert self.run.tables.keys() == fresh.tables.keys()
        for name, table in fresh.tables.items():
            pd.testing.assert_frame_equal(self.run.tables[name], table, check_exact=True, obj=name)
        assert set(self.run.findings) == set(fresh.findings)
        assert self.run.steps.keys() == fresh.steps.keys()
        assert self.run.files.checksums == fresh.files.checksums
        balances = (each.closing("statements")["totals"].result.amounts for each in (headline, fresh))
        pd.testing.assert_series_equal(*(each["closing_liability"] for each in balances))
        self.fresh = fresh
        return {node.rule for node, step in self.run.steps.items() if step is not before.steps.get(node)}


@pytest.fixture
def editor(folder):
    return Editor(folder.ruleset(TWO, unpaid=UNPAID, home=UNPAID).path)


def own(rules):
    return {name for name in rules if name.split(".")[0] in ("curves", "patterns", "policies", "portfolios")}


@pytest.mark.parametrize(
    ("old", "new", "reached"),
    [
        ("rates: 3%", "rates: 4%", {"curves.other", "portfolios.home"}),
        ("[40%, 70%", "[45%, 70%", {"patterns.auto", "portfolios.auto", "portfolios.home"}),
        ("curve: other", "curve:  flat", {"portfolios.home"}),
        ("home.csv}\n", "home.csv}\n# A comment.\n", set()),
    ],
)
def test_only_what_the_edit_reaches_is_evaluated(editor, old, new, reached):
    assert own(editor.save(old, new)) == reached


@pytest.mark.parametrize(
    ("old", "new", "file"),
    [
        ("600", "700", "home.csv"),
        ("unpaid: home.csv", "unpaid: unpaid.csv", "ruleset.yaml"),
        ("entity: Test", "entity: Best", "ruleset.yaml"),
        ("  home:", "  house:", "ruleset.yaml"),
    ],
)
def test_other_data_or_another_valuation_starts_afresh(editor, old, new, file):
    assert {"curves.flat", "portfolios.auto"} <= editor.save(old, new, file)


def test_explanation_cites_the_line_that_a_rule_has_moved_to(editor):
    editor.save("curves:\n", "curves:\n\n\n")
    kept, fresh = (
        list(lines(run, question(run, "portfolios.home.lic", {"group": "total"}, "closing_pv")))
        for run in (editor.run, editor.fresh)
    )
    assert kept == fresh


def test_curves_that_are_no_longer_needed_are_dropped(folder):
    head = HEAD.replace("currency", "opening_date: 2024-12-31, currency")
    folder.ruleset(CLOSE.replace("oci_option: false", "oci_option: true "), head=head, flows=ONE_CLAIM)
    editor = Editor(folder.path)
    before = set(editor.run.steps)
    editor.save("oci_option: true ", "oci_option: false")
    assert {str(node.date) for node in before - set(editor.run.steps)} == {"2024-06-30"}


def test_example_through_a_series_of_edits(folder):
    shutil.copytree(EXAMPLES / "pc-insurer", "company", ignore=shutil.ignore_patterns("results"))
    editor = Editor(folder.path / "company")
    reached = editor.save("r_multiplier: spread_kept", "r_multiplier: 60%", "methodology.yaml")
    assert "curves.illiquid" in reached
    assert not {"curves.canada", "curves.cia_illiquid"} & reached
    # Portfolios that are kept and those that are not share the rows of one workbook.
    reached = editor.save(
        "oci_option: true\n  multi_year", "oci_option: false\n  multi_year", "methodology.yaml"
    )
    assert "portfolios.auto" in reached
    assert "portfolios.property" not in reached


def test_earlier_results_are_not_held_in_memory(editor):
    editor.save("rates: 3%", "rates: 4%")
    superseded = weakref.ref(editor.run.closing("portfolios")["auto"].result)
    for old, new in [("unpaid.csv, pattern: auto", "unpaid.csv,  pattern: auto"), ("[40%", "[41%")]:
        editor.save(old, new)
    gc.collect()
    assert superseded() is None


def test_a_save_ends_the_work_on_the_one_before(editor):
    steps = 0
    with editor.watch.until_saved_again():
        (editor.path / "home.csv").write_text(UNPAID + "\n")
        for steps in range(10_000_000):  # noqa: B007
            with doing("drafting"):
                pass
    assert steps < 9_999_999


SHARED = (
    CLAIMS.replace("unpaid.csv,", "unpaid.csv, allocation: split,")
    + """\
  home:
    policy: standard
    incurred_claims: {curve: flat, unpaid: unpaid.csv, pattern: auto, timing: mid_period, allocation: split}
    risk_adjustment: {method: percent_of_pv, rate: 10%}
allocations:
  split:
    shares: [{segment: All, portfolio: auto, share: 60%}, {segment: All, portfolio: home, share: 40%}]
"""
)


def test_a_rule_that_reads_the_portfolios_is_checked_again(folder):
    folder.ruleset(SHARED, unpaid="as_of,segment,accident_year,unpaid\n2025-12-31,All,2025,600\n")
    editor = Editor(folder.path)
    folder.ruleset(SHARED.replace("mid_period, allocation: split}", "mid_period}"))
    editor.watch.next_save()
    with pytest.raises(InputError) as refused:
        editor.watch.job().run()
    assert str(refused.value) == folder.errors()


def test_mending_a_curve_that_a_portfolio_went_without_reaches_it(folder):
    rules = FLOWS.replace("oci_option: false", "oci_option: true").replace(
        "flows.csv}", "flows.csv, locked_in: {method: supplied_curve, curve: then, date: 2024-06-30}}"
    )
    then = "  then: {like: flat, rates: old}\npatterns:"
    old = "parameters: {old: {dated: [{from: 2025-01-01, value: 3%}]}}\n"
    editor = Editor(folder.ruleset(rules.replace("patterns:", then), old, flows=ONE_CLAIM).path)
    assert [each.code for each in editor.run.findings] == ["aoci_not_measured"]
    editor.save("[40%", "[41%")
    editor.save("2025-01-01", "2020-01-01")
    assert editor.run.findings == []


ONEROUS = CLAIMS.replace("patterns:", "  claims: {method: undiscounted}\npatterns:").replace(
    "curve: flat", "curve: claims"
) + (
    "    remaining_coverage:\n"
    "      {curve: flat, acquisition: expensed, coverage_months: 12, unearned_premium: premiums.csv,\n"
    "       onerous_test: {loss_ratio: 120%}}\n"
    "scenarios:\n  up: {shock: 50bp}\n"
)


def test_starting_to_discount_claims_also_discounts_the_onerous_test(folder):
    folder.ruleset(ONEROUS, unpaid=UNPAID, premiums="as_of,unearned,written\n2025-12-31,1000,2000\n")
    editor = Editor(folder.path)
    assert editor.run.tables["portfolios.auto.lrc"].closing_loss_component[0] == pytest.approx(
        1200 * 1.1 - 1000
    )
    editor.save("{method: undiscounted}", "{like: flat}")  # which compares the headline with a new run


@pytest.mark.parametrize(
    ("own", "section", "rule"),
    [
        ("curve: flat, pattern: new", "patterns:", "new: {like: auto}"),
        ("curve: new, pattern: auto", "curves:", "new: {like: flat}"),
    ],
)
def test_undoing_a_rule_that_a_new_portfolio_needs_is_not_priced(folder, own, section, rule):
    paid = "as_of,accident_year,unpaid,paid\n2024-12-31,2024,500,0\n2025-12-31,2024,300,180\n"
    folder.ruleset(CLAIMS, unpaid=paid, home=paid.replace("500", "0")).run(date="2024-12-31").write(
        "then", report=False
    )
    home = f"  home: {{like: auto, incurred_claims: {{unpaid: home.csv, {own}}}}}\n"
    folder.ruleset(CLAIMS.replace(section, f"{section}\n  {rule}") + home)
    steps = changes_since_opening(folder.run({"valuation.opening": "then"})._run)
    assert [step.effect for step in steps] == [None]
