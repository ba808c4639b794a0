import json
import shutil

import pytest

import curvebook
from git_support import diff, edit, git
from support import CLAIMS, CLOSE, EXAMPLES, ONE_CLAIM, UNPAID

MEASURES = ["liability", "profit_or_loss", "oci"]


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_three_commits_are_three_steps_that_add_up(folder):
    book = shutil.copytree(
        EXAMPLES / "pc-insurer", folder.path / "book", ignore=shutil.ignore_patterns("results")
    )
    before = curvebook.load(book).table("statements.totals").closing_liability.iloc[-1]
    git("init")
    git("add", ".")
    git("commit", "-m", "Start")
    for name, old, new in [
        ("methodology.yaml", "value: 95%", "value: 80%"),
        ("data/bond_yields.csv", "2025-12-31,2,2.", "2025-12-31,2,3."),
        ("methodology.yaml", "oci_option: true", "oci_option: false"),
    ]:
        edit(book / name, old, new)
        git("commit", "-am", "Edit")
    after = curvebook.load(book).table("statements.totals").closing_liability.iloc[-1]
    edit(book / "methodology.yaml", "constant: 40bp", "constant: 9%")  # the work tree is not what is compared

    found = diff(folder, "HEAD~3:book/ruleset.yaml", "HEAD:book")
    assert sorted(step["description"] for step in found["steps"]) == [
        "The data in data/bond_yields.csv changed",
        "parameters.spread_kept changed from 95% to 80%",
        "policies.long_tail.oci_option changed from true to false",
    ]
    for measure in MEASURES:
        assert sum(step[measure] for step in found["steps"]) == pytest.approx(
            found["total"][measure], abs=1e-8
        )
    assert found["total"]["liability"] == pytest.approx(after - before)
    [option] = [step for step in found["steps"] if "oci_option" in step["description"]]
    assert (option["liability"], option["profit_or_loss"]) == pytest.approx((0, -option["oci"]))
    assert git("status", "--porcelain").split() == ["M", "book/methodology.yaml"]
    assert (
        "git has no revision 'HEAT'. Did you mean 'HEAD'?"
        in folder.command("diff", "HEAT:book", "book").stderr
    )
    assert (
        "Did you mean 'book/ruleset.yaml'?" in folder.command("diff", "HEAD:book/rulset.yaml", "book").stderr
    )

    folder.command("run", "book", "--no-report")
    state = json.loads((book / "results/manifest.json").read_text("utf-8"))["git"]
    assert state == {"commit": git("rev-parse", "HEAD").strip(), "clean": False}


def other_folder(folder, rules, **files):
    other = type(folder)(folder.path / "other")
    return other.ruleset(rules, **files)


def test_reformatting_is_no_change(folder):
    folder.ruleset(CLAIMS, unpaid=UNPAID)
    rules = CLAIMS.replace("rates: 5%", "rates: r").replace("40%", "0.4").replace("mid_period", "50%")
    other_folder(folder, rules + "parameters: {r: 500bp}  # the same", unpaid=UNPAID.replace("\n", "\r\n"))
    assert folder.command("diff", ".", "other").stdout == "No change.\n"


def test_changes_that_need_each_other_are_one_step(folder):
    folder.ruleset(CLAIMS, unpaid=UNPAID)
    renamed = CLAIMS.replace("  flat:", "  low:").replace("curve: flat", "curve: low").replace("5%", "0")
    other_folder(folder, renamed, unpaid=UNPAID)
    found = diff(folder, ".", "other")
    assert found["after"]["liability"] == pytest.approx(990)
    assert sum(step["liability"] for step in found["steps"]) == pytest.approx(found["total"]["liability"])

    ultimate = (
        "{method: market, rates: {9: 5%}, quote: spot, compounding: annual, "
        "ultimate_rate: {term: 20, rate: 4%}}"
    )
    folder.ruleset(f"curves: {{c: {ultimate}}}")
    other_folder(
        folder,
        f"curves: {{c: {ultimate.replace('4%}', '4%, basis: forward}, interpolation: linear_forward')}}}",
    )
    assert [len(step["changes"]) for step in diff(folder, ".", "other")["steps"]] == [2]


def test_a_results_folder_keeps_its_side_after_the_files_change(folder):
    folder.ruleset(CLAIMS, unpaid=UNPAID).command("run", ".", "--no-report", "--set", "curves.flat.rates=0")
    folder.ruleset(CLAIMS.replace("5%", "0"), unpaid=UNPAID.replace("600", "700"))
    text = folder.command("diff", "results", ".", "--format", "markdown").stdout
    assert "| The data in unpaid.csv changed | +110.00 |" in text
    assert text.count("changed") == 1


def test_the_draft_values_the_changes_since_the_stored_close(folder):
    folder.ruleset(CLOSE, flows=ONE_CLAIM).run(date="2024-12-31").write("2024", report=False)
    stored = {"valuation.opening": "2024"}
    assert "No method or assumption changed" in folder.draft(stored)
    draft = folder.draft(stored | {"portfolios.auto.risk_adjustment.rate": "31%"})
    assert "| auto (risk adjustment, rate) | 10% | 31% | 24.00 | (24.00) |" in draft
    assert "changed from 10% to 31%. That raised the net liability by \\$24.00." in draft
