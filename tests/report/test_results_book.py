"""results.xlsx holds the figures of the tables, under words in the report's language."""

import openpyxl
import pytest

import curvebook
from curvebook.report.labels import labels
from support import EXAMPLES


@pytest.fixture(scope="module", params=["ruleset.yaml", "french.yaml"])
def written(request, tmp_path_factory):
    results, out = (
        curvebook.load(EXAMPLES / "pc-insurer" / request.param).run(),
        tmp_path_factory.mktemp("run") / "out",
    )
    results.write(out, report=False)
    return results.tables, openpyxl.load_workbook(out / "results.xlsx"), request.param == "french.yaml"


def test_the_contents_link_to_every_sheet_and_each_has_its_unit(written):
    _, book, is_french = written
    links = [row[0].hyperlink.location for row in book.worksheets[0] if row[0].hyperlink]
    assert links == [f"'{name}'!A1" for name in book.sheetnames[1:]]
    assert len(links) == 24
    for sheet in book.worksheets[1:]:
        assert sheet["A2"].value.endswith("CAD, en milliers" if is_french else "CAD, in thousands")
        assert sheet.freeze_panes.endswith("5")


def test_figures_and_formats(written):
    tables, book, is_french = written
    header, *rows = list(book[labels()["sheet_claims_by_segment"][is_french]].iter_rows(min_row=4))
    first = {name.value: cell for name, cell in zip(header, rows[0], strict=True)}
    expected = tables["portfolios.auto.lic_by_segment"].iloc[0]
    for column, form in (("closing_pv", "#,##0;(#,##0);–"), ("single_equivalent_rate", "0.000%")):
        cell = first[labels()[column][is_french]]
        assert (cell.value, cell.number_format) == (pytest.approx(expected[column], rel=1e-14), form)


def test_no_heading_or_line_is_left_as_a_code(written):
    _, book, _ = written
    sheets = book.worksheets[1:-2]  # the controls and findings keep the codes that a ruleset accepts
    texts = {cell for sheet in sheets for row in sheet.values for cell in row if isinstance(cell, str)}
    assert [text for text in texts if "_" in text or text.islower()] == []
