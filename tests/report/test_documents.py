"""Word, PDF, the note, the checklist and the scale of amounts."""

import re

import docx
import numpy as np
import pypdf
import pytest
from docx.shared import Inches

from coverage_support import GMA, PAA, TWO_YEARS, WRITTEN
from curvebook.report.rounding import hides_a_sum
from support import CLAIMS, CLOSE, FLOWS, ONE_CLAIM, OPENED, UNPAID, policy

AWKWARD = "a|b *c* $d$ <script> {{ e }} ![](f.png) #g @h =i"


def written(folder, settings=None):
    folder.run(settings).write(folder.path / "out")
    return folder.path / "out"


def test_word_has_contents_numbered_captions_and_repeating_headers(folder):
    document = docx.Document(written(folder.ruleset(CLAIMS, unpaid=UNPAID)) / "aar.docx")
    by_style = lambda name: [each for each in document.paragraphs if each.style.name == name]  # noqa: E731
    assert [each.text.strip() for each in by_style("toc 1")] == [each.text for each in by_style("Heading 1")]
    assert len(by_style("Table Caption")) == len(document.tables) + len(document.inline_shapes)
    assert all("SEQ" in each._p.xml for each in by_style("Table Caption"))
    assert all("tblHeader" in table.rows[0]._tr.xml for table in document.tables)
    assert document.tables[0].cell(2, 1).paragraphs[0].alignment.name == "RIGHT"
    assert "PAGE" in document.sections[0].footer._element.xml


def test_word_takes_the_company_s_document(folder):
    company = docx.Document()
    company.styles["Heading 1"].font.name = "Georgia"
    company.sections[0].header.paragraphs[0].text = "Maple Mutual"
    company.sections[0].left_margin = Inches(2)
    company.save(folder.path / "company.docx")
    folder.ruleset(CLAIMS, "report: {reference_document: company.docx}", unpaid=UNPAID)
    document = docx.Document(written(folder) / "aar.docx")
    section = document.sections[0]
    assert (document.styles["Heading 1"].font.name, section.header.paragraphs[0].text) == (
        "Georgia",
        "Maple Mutual",
    )
    assert sum(column.width for column in document.tables[0].columns) < section.page_width - Inches(3)
    assert document.tables[0].style.name == "Table"


def test_users_text_stays_text_in_word_and_pdf(folder):
    folder.ruleset(CLAIMS, "report: {pdf: true}", unpaid=UNPAID)
    out = written(folder, {"portfolios.auto.title": f'"{AWKWARD}"', "valuation.note": f'"= {AWKWARD}"'})
    document = docx.Document(out / "aar.docx")
    assert f"= {AWKWARD}." in [each.text for each in document.paragraphs]
    assert document.tables[0].cell(2, 0).text == AWKWARD
    text = " ".join(page.extract_text() for page in pypdf.PdfReader(out / "aar.pdf").pages)
    assert f"= {AWKWARD}".replace(" ", "") in re.sub(r"\s", "", text)
    assert (out / "note.pdf").is_file()


def test_the_note_shows_both_years_rates(folder):
    note = (written(folder.ruleset(CLOSE, flows=ONE_CLAIM), OPENED) / "note.md").read_text(encoding="utf-8")
    assert "| 31 December 2025 | 5.00% |" in note
    assert "| 31 December 2024 | 6.00% |" in note
    assert "## Reconciliations" in note


def test_the_checklist_lists_every_marker_and_what_is_missing(folder):
    folder.ruleset(CLOSE, flows=ONE_CLAIM)
    body, checklist = folder.draft().split(". Closing checklist")
    markers = re.findall(r"To complete: (.+?)\\\]", body)
    listed = re.findall(r"\| ([^|]+) \| [^|]+ \|$", checklist.split("still to complete")[1], re.MULTILINE)
    assert listed[2:] == markers
    assert f"{len(markers)} passages of this report remain" in body
    paragraphs = re.findall(
        r"\b1\d\d\b|\b9\d\b", " ".join(re.findall(r"^\| IFRS 17\.([^|]+)", checklist, re.M))
    )
    assert set(map(int, paragraphs)) == set(range(97, 133))
    assert re.search(r"17\.100 .*\| To complete", checklist)
    assert re.search(r"17\.118 .*\| Does not apply", checklist)
    settings = OPENED | policy(oci_option=True, note="Our choice")
    assert re.search(r"17\.118 .*\| 3, note \| Given", folder.draft(settings))


def test_portfolios_with_one_method_are_described_once(folder):
    draft = folder.ruleset(CLAIMS + "  home: {like: auto}\n", unpaid=UNPAID).draft()
    assert draft.count("The risk adjustment for incurred claims is") == 1
    draft = folder.ruleset(
        CLAIMS + "  home: {like: auto}\n  farm: {like: auto, risk_adjustment: {rate: 5%}}\n"
    ).draft()
    assert "**auto; home.** The risk adjustment" in draft


@pytest.mark.parametrize(
    ("amounts", "language", "expected"),
    [
        ("units", "en", ["$13.6 million", "| 13,580,237 |"]),
        ("thousands", "en", ["$13.6 million", "| 13,580 |", "in thousands of Canadian dollars"]),
        ("millions", "en", ["| 13.58 |"]),
        ("units", "fr", ["13,6\u00a0M$", "| 13\u00a0580\u00a0237 |"]),
        ("millions", "fr", ["| 13,58 |", "en millions de dollars canadiens"]),
    ],
)
def test_scale(folder, amounts, language, expected):
    folder.ruleset(FLOWS.replace("5%", "0"), flows="as_of,date,amount\n2025-12-31,2026-12-31,12345670\n")
    draft = folder.draft({"report.amounts": amounts, "report.language": language}).replace("\\", "")
    assert [each for each in expected if each not in draft] == []


@pytest.mark.parametrize(
    ("column", "noted"), [([1.4, 1.4, 2.8], True), ([1.2, 1.2, 2.4], False), ([1.4, 1.4, 9], False)]
)
def test_the_rounding_note_appears_only_where_needed(column, noted):
    exact = np.array([column])
    assert hides_a_sum(exact, exact.round()) == hides_a_sum(exact.T, exact.T.round()) == noted


def rows_under(draft, caption):
    table = draft.partition(caption)[2].split("\n\n")[1]
    cells = (
        table.replace("*", "")
        .replace("(", "-")
        .replace(")", "")
        .replace("–", "0")
        .replace(",", "")
        .splitlines()
    )
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in cells if "--" not in line]


@pytest.mark.parametrize(("rules", "data"), [(GMA, TWO_YEARS), (PAA, WRITTEN)])
def test_the_movements_of_remaining_coverage_add_across(folder, rules, data):
    paid = [
        f"2025-12-31,g,2025-06-30,{row}" for row in ("claim,30", "acquisition,7", "investment_component,11")
    ]
    data += "".join(row + "," * (rules == GMA) + "\n" for row in paid)
    draft = folder.ruleset(rules, lrc=data).draft(OPENED)
    *_, last = rows_under(draft, "Movements in remaining coverage")
    *moves, closing = map(float, last[1:])
    assert {-30, -7, -11} <= set(moves)
    assert sum(moves) == pytest.approx(closing, abs=2)


def test_the_rounding_note_follows_a_subtracted_column():
    exact = np.array([[10.4, 3.6, 6.8]])
    assert hides_a_sum(exact, exact.round(), [False, True, False])
    assert not hides_a_sum(exact, exact.round())


def test_data_in_thousands(folder):
    folder.ruleset(
        FLOWS.replace("5%", "0"),
        "report: {data_in: thousands}",
        flows="as_of,date,amount\n2025-12-31,2026-12-31,20000\n",
    )
    assert "22.0 million" in folder.draft()
    assert "| 22,000 |" in folder.draft()
    assert "| 22.00 |" in folder.draft({"report.amounts": "millions"})
