"""The two new methods of docs/reference/architecture.md."""

import os
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest

from support import CURVES, FLOWS, ROOT

RISK_ADJUSTMENT, PLUG_IN = re.findall(
    r"```python\n(.*?)```", (ROOT / "docs/reference/architecture.md").read_text("utf-8"), re.DOTALL
)


def test_an_installed_package_adds_a_method(folder, monkeypatch):
    folder.write("site/floored_curves.py", PLUG_IN)
    folder.write("site/floored_curves-1.dist-info/METADATA", "Name: floored-curves\nVersion: 1\n")
    folder.write(
        "site/floored_curves-1.dist-info/entry_points.txt",
        "[curvebook.curves]\nfloored = floored_curves:Floored\n",
    )
    folder.ruleset(CURVES + "  own: {method: floored, curve: canada, floor: 2.5%, liquidity: liquid}\n")
    assert "not a method here" in folder.errors()

    monkeypatch.syspath_prepend(folder.path / "site")
    assert folder.table("curves.own").spot[[1, 10]].tolist() == [0.025, 0.03]
    assert "floored at 2.50%" in folder.draft()
    assert "curves.own.floor = 2.5%" in folder.command("explain", ".", "curves.own", "--at", "term=1").stdout
    assert "Floored" in folder.command("schema").stdout


def test_a_risk_adjustment_is_one_file_and_its_two_sentences(folder):
    for part in ("framework", "templates", "rulesets/cia"):
        shutil.copytree(ROOT / part, folder.path / "copy" / part)
    folder.write("copy/framework/curvebook/rules/liabilities/risk_adjustment/per_year.py", RISK_ADJUSTMENT)
    sentence = "methods/risk_adjustment/per_year.md.j2"
    folder.write(f"copy/templates/aar/{sentence}", "It is {{ s.rate | share }} a year.")
    folder.write(f"copy/templates/aar/fr/{sentence}", "Il est de {{ s.rate | share }} par an.")
    coverage = """\
    remaining_coverage:
      {cash_flows: cover.csv, curve: flat, discount_coverage_units: false,
       risk_adjustment: {method: per_year, rate: 1%}}
"""
    folder.write(
        "ruleset.yaml",
        "format: 1\nvaluation: {entity: Test, date: 2025-12-31, currency: CAD}\n"
        + FLOWS.replace("percent_of_pv, rate: 10%", "per_year, rate: 2%").replace("PAA", "GMA")
        + coverage,
    )
    folder.write("flows.csv", "as_of,accident_year,date,amount\n2025-12-31,2024,2027-12-31,1102.5\n")
    rows = ["2025-12-31,premium,2000", "2028-12-31,claim,1157.625", "2026-12-31,coverage_units,1"]
    folder.write("cover.csv", "as_of,date,type,amount\n" + "".join(f"2025-12-31,{row}\n" for row in rows))

    subprocess.run(
        [sys.executable, "-m", "curvebook", "run", "."],
        env=os.environ | {"PYTHONPATH": str(folder.path / "copy/framework")},
        check=True,
    )
    risk = [
        pd.read_csv(f"results/tables/portfolios.auto.{name}.csv").closing_ra[0] for name in ("lic", "lrc")
    ]
    assert risk == pytest.approx([0.02 * 2 * 1000, 0.01 * 3 * 1000])
    draft = (folder.path / "results/aar.md").read_text("utf-8")
    assert "It is 2% a year." in draft
    assert "For remaining coverage: It is 1% a year." in draft
