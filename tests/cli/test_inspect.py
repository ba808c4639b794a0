import pytest
import yaml

from data_support import BOOK
from workbook_support import company


def entries(output):
    return yaml.safe_load(output[output.index("# For a ruleset") :])["data"]


def test_its_entries_are_those_that_read_the_workbook(folder):
    output = company(folder).command("inspect", "2026Q1.xlsx").output
    assert "Left out   line 4: a total" in output
    file = {"file": "{year}Q{quarter}.xlsx"}
    assert entries(output) == {
        **{
            name.lower(): file | {"sheet": name, "across": "segment"}
            for name in ("Unpaid", "Paid", "Patterns")
        },
        "lines": file | {"sheet": "Lines", "columns": {"segment": "Line"}},
    }


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (BOOK, {}),
        ("LOB,2024,2025\nAuto,5,6\n", {"across": "accident_year", "columns": {"segment": "LOB"}}),
        ("AY,Auto,Home\n2025,5,6\n", {"across": "segment", "columns": {"accident_year": "AY"}}),
        ("segment,12,24\nAuto,0.5,1\n", {"across": "age"}),
        ("segment,12-24,24-36\nAuto,1.5,1.1\n", {"across": "age"}),
        ("Division,LOB,2024,2025\nP,Auto,5,6\n", {"across": "accident_year", "columns": {"segment": "LOB"}}),
        ("group,1,2\nAuto,5000,6000\n", {"across": "period"}),
        ("term,rate\n1,3\n5,4\n", {}),
    ],
)
def test_layouts(folder, content, options):
    folder.write("t.csv", content)
    assert entries(folder.command("inspect", "t.csv").output) == {"t": {"file": "t.csv"} | options}


def test_a_missing_file(folder):
    result = folder.command("inspect", "none.xlsx")
    assert (result.exit_code, "there is no file" in result.output) == (2, True)


def test_tables_side_by_side(folder):
    folder.write("t.csv", "AY,Auto,,Age,Share\n2025,5,,12,1\n")
    assert "its own 'range'" in folder.command("inspect", "t.csv").output
