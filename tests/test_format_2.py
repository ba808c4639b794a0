"""A close of format 2 opens in every later version. Mend the code, never the files in format_2."""

import json
import shutil

import pandas as pd
import pytest

from support import ROOT

NEXT = {"valuation.opening": "2025-06", "valuation.opening_date": "null"}
NEXT |= {"valuation.exchange_rates.USD.opening": "null"}


@pytest.fixture
def stored(folder):
    shutil.copytree(ROOT / "tests" / "format_2", folder.path, dirs_exist_ok=True)
    assert json.loads((folder.path / "2025-06/close/index.json").read_text("utf-8"))["format"] == 2
    return folder


def test_the_ruleset_still_gives_each_table_column_and_figure(stored):
    tables = stored.run().tables
    files = list((stored.path / "2025-06/tables").iterdir())
    assert len(files) > 30
    for file in files:
        then = pd.read_csv(file, dtype={"group": str, "origin_year": str})
        figures = then.select_dtypes("number").dropna(axis=1, how="all").columns
        assert set(then) <= set(tables[file.stem])
        pd.testing.assert_frame_equal(
            tables[file.stem][figures], then[figures], check_dtype=False, atol=1e-9, rtol=1e-9
        )


def test_the_next_period_is_as_if_calculated_from_the_start(stored):
    again = stored.run({"valuation.opening_date": "2025-06-30"}, "2025-12-31").tables
    for file in stored.path.glob("*.csv"):
        head, *rows = file.read_text().splitlines()
        file.write_text("\n".join([head, *(row for row in rows if row.startswith("2025-12-31"))]))
    opened = stored.run(NEXT, "2025-12-31")
    assert opened.findings == []
    names = [name for name in again if name.endswith((".lic", ".lrc", "_ytd"))]
    assert len(names) == 8
    for name in names:
        pd.testing.assert_frame_equal(
            opened.tables[name][again[name].columns], again[name], atol=1e-7, rtol=0
        )
