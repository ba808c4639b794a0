import pandas as pd
import pytest

from docs.blocks import blocks, edited, typed
from support import ROOT


def test_each_step_works_and_prints_what_is_shown(folder):
    printed = ""
    for block in blocks(ROOT / "docs" / "tutorial.md"):
        if block.language == "sh":
            printed = "".join(typed(folder, line) for line in block.text.splitlines())
        elif block.language == "text":
            assert block.text.split() == printed.split(), printed
        elif block.language == "diff":
            folder.write(block.file, edited((folder.path / block.file).read_text("utf-8"), block.text))
        else:
            folder.write(block.file, block.text)

    days = ("03-31", "06-30", "09-30", "12-31")
    income = [pd.read_csv(f"closes/2026-{day}/tables/statements.income.csv") for day in days]
    assert income[-1].year_to_date.tolist() == pytest.approx(sum(each.period for each in income).tolist())
    draft = (folder.path / "results" / "aar.md").read_text("utf-8")
    assert draft.index("## 1. Summary") < draft.index("## Peer review")
