"""The README, the tutorial and the how-to guides, followed as a reader would. Each prints what it shows."""

import shutil

import pandas as pd
import pytest

from docs.blocks import DOCS, PAGES, blocks, follow, is_shown
from support import EXAMPLES, ROOT

# The guides of one list continue one example.
GUIDES = [
    ["read-your-workbook"],
    ["adopt-mid-life", "close-a-quarter", "restate", "answer-the-auditor", "reorganize"],
    ["change-the-methodology"],
]


def check(folder, page):
    for shown, printed in follow(folder, page):
        assert is_shown(shown, printed), f"{page.name}\n{printed}"


def test_the_readme(folder):
    name = "pc-insurer"
    shutil.copytree(EXAMPLES / name, f"rulesets/examples/{name}", ignore=shutil.ignore_patterns("results"))
    check(folder, ROOT / "README.md")


def test_the_tutorial(folder):
    check(folder, DOCS / "tutorial.md")

    days = ("03-31", "06-30", "09-30", "12-31")
    income = [pd.read_csv(f"closes/2026-{day}/tables/statements.income.csv") for day in days]
    assert income[-1].year_to_date.tolist() == pytest.approx(sum(each.period for each in income).tolist())
    draft = (folder.path / "results" / "aar.md").read_text("utf-8")
    assert draft.index("## 1. Summary") < draft.index("## Peer review")


@pytest.mark.parametrize("names", GUIDES, ids=lambda names: names[0])
def test_the_how_to_guides(folder, names):
    for name in names:
        check(folder, DOCS / "how-to" / f"{name}.md")


def test_every_page_with_steps_is_followed():
    with_steps = {page.stem for page in PAGES if any(block.language == "sh" for block in blocks(page))}
    assert with_steps == {"README", "tutorial", *(name for names in GUIDES for name in names)}


def test_a_wrong_figure_is_noticed():
    assert is_shown("...\nclosing 1.00\n", "opening  2.00\nclosing  1.00\n")
    assert not is_shown("...\nclosing 1.00\n", "opening  2.00\nclosing  1.01\n")
    assert not is_shown("closing 1.00\n", "closing  1.00\n1 finding\n")
