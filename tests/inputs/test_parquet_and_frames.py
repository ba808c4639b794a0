import datetime
import decimal
import io

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pyarrow import parquet

import curvebook
from support import FLOWS

RULES = FLOWS.replace("cash_flows: flows.csv", "cash_flows: {data: flows}") + "data: {flows: flows.parquet}\n"
DAYS = ["2026-12-31", "2027-12-31"]
TWO = pd.DataFrame({"as_of": "2025-12-31", "accident_year": 2025, "date": DAYS, "amount": [1.125, 1e6]})
VALUE = 1.125 / 1.05 + 1e6 / 1.05**2


def value(results):
    return results.tables["portfolios.auto.lic"].closing_pv.iloc[-1]


def saved(folder, frame):
    frame.to_parquet(folder.ruleset(RULES).path / "flows.parquet")
    return folder


@pytest.mark.parametrize(
    "columns",
    [
        {},
        {"date": pd.to_datetime(DAYS)},
        {"date": pd.to_datetime(DAYS).tz_localize("Asia/Tokyo")},
        {"date": list(map(datetime.date.fromisoformat, DAYS))},
        {"date": pd.Categorical(DAYS), "accident_year": [2025.0, 2025.0]},
        {"amount": [decimal.Decimal("1.125"), decimal.Decimal(1_000_000)]},
        {"amount": np.array([1.125, 1e6], np.float32), "note": ["1,5", None]},
        {"amount": ["1.125", "1,000,000.00"]},
    ],
)
def test_every_type_of_column_reads_the_same(folder, columns):
    frame = TWO.assign(**columns).set_axis([7, 3])
    assert value(saved(folder, frame).run()) == pytest.approx(VALUE, rel=1e-14)
    assert value(curvebook.load(folder.path, data={"flows": frame}).run()) == pytest.approx(VALUE, rel=1e-14)


def long_frame():
    amounts = np.random.default_rng(0).uniform(1, 9, 3000)
    return pd.DataFrame({"as_of": "2025-12-31", "group": np.arange(3000), "date": DAYS[0], "amount": amounts})


def test_a_long_file_in_several_row_groups(folder):
    frame = long_frame()
    frame.astype({"group": str}).to_parquet(folder.ruleset(RULES).path / "flows.parquet", row_group_size=700)
    assert value(folder.run()) == pytest.approx(frame.amount.sum() / 1.05, rel=1e-13)


@pytest.mark.parametrize("missing", [np.nan, None, np.inf])
def test_a_missing_amount_is_refused_with_its_line(folder, missing):
    frame = long_frame()
    frame.loc[2500, "amount"] = missing
    assert "flows.parquet:2502:4: column 'amount'" in saved(folder, frame).errors()


def test_a_damaged_or_nested_file_is_refused(folder):
    content = (saved(folder, TWO).path / "flows.parquet").read_bytes()
    folder.write("flows.parquet", content[:200])
    assert "cannot be read as a flat table" in folder.errors()
    nested = io.BytesIO()
    parquet.write_table(pa.table({"amount": [[1.0], [2.0]]}), nested)
    folder.write("flows.parquet", nested.getvalue())
    assert "cannot be read as a flat table" in folder.errors()


def test_a_frame_needs_no_file_and_is_kept_with_the_results(folder):
    folder.ruleset(RULES.replace("flows.parquet", "{file: none.xlsx, sheet: Flows, columns: {amount: Paid}}"))
    frame = TWO.rename(columns={"amount": "Paid"}).set_index("date")
    results = curvebook.load(folder.path, data={"flows": frame}).run()
    assert (value(results), results.findings) == (pytest.approx(VALUE), [])
    results.write("first", report=False)
    assert folder.command("verify", "first").exit_code == 0
    later = pd.DataFrame({"as_of": DAYS[0], "accident_year": 2025, "date": DAYS, "Paid": [1.125, 1e6]})
    opening = {"valuation.opening": "first"}
    following = curvebook.load(folder.path, date=DAYS[0], overrides=opening, data={"flows": later}).run()
    assert value(following) == pytest.approx(1e6 / 1.05)
    assert "close_from_what_if" not in [each.code for each in following.findings]


@pytest.mark.parametrize(
    ("data", "error"),
    [
        ({"flow": TWO}, "no table 'flow' under data. Did you mean 'flows'?"),
        ({"flows": [1]}, "must be a pandas DataFrame"),
        ({"flows": TWO.assign(amount=[1, "x"])}, "holds 'x'"),
        ({"flows": TWO.iloc[:0]}, "no rows of data"),
    ],
)
def test_a_bad_frame_is_refused(folder, data, error):
    with pytest.raises(curvebook.InputError) as raised:
        curvebook.load(folder.ruleset(RULES).path, data=data).run()
    assert error in str(raised.value)


def test_a_pandas_period_is_its_last_day(folder):
    frame = TWO.assign(date=pd.PeriodIndex(DAYS, freq="Q"))
    assert value(curvebook.load(folder.ruleset(RULES).path, data={"flows": frame}).run()) == pytest.approx(
        VALUE
    )
