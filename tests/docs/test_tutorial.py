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

    year, quarter = (
        pd.read_csv(f"closes/{name}/tables/portfolios.auto.lic.csv").iloc[-1] for name in ("2025Q4", "2026Q1")
    )
    assert quarter.opening_pv == pytest.approx(year.closing_pv, rel=1e-14)
    draft = (folder.path / "results" / "aar.md").read_text("utf-8")
    assert draft.index("## Summary") < draft.index("## Peer review")
