"""Each limit is refused with its place. Where the real one would take long to reach, it is lowered."""

import zipfile

import openpyxl
import pytest

import curvebook
from curvebook import limits
from support import CLAIMS, CURVES, HEAD, ROOT, UNPAID

DATA = "portfolios.auto.incurred_claims.unpaid"


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("#" * 5_000_000, "ruleset.yaml: a ruleset file is at most 5 MB"),
        ("a: " + "[" * 41 + "]" * 41, "nested more than 40 levels"),
        (CURVES.replace("30: 4%", "201: 4%"), "a term is at most 200 years"),
        (CURVES.replace("30: 4%", ", ".join(f"{11 + i / 100}: 4%" for i in range(5000))), "at most 5,000"),
        (CURVES.replace("quote:", "max_age_days: 1e9, quote:"), "at most 100,000"),
        ("extends: " + "x" * 5000, "ruleset.yaml:3:10"),
    ],
    ids=["size", "nesting", "term", "terms", "whole number", "path"],
)
def test_ruleset(folder, rules, message):
    assert message in folder.ruleset(rules).errors()


def test_extends_depth(folder):
    for i in range(31):
        folder.write(f"{i}.yaml", f"extends: {i + 1}.yaml" if i < 30 else CURVES)
    assert "curves.canada" in folder.ruleset("extends: 1.yaml").run().tables
    assert "29.yaml:1:10: extends goes more than 30 files deep" in folder.ruleset("extends: 0.yaml").errors()


@pytest.mark.parametrize(
    ("limit", "message"),
    [("FILE_BYTES", "a file is at most"), ("ROWS", "at most 1,000 rows"), ("CELLS", ":334: by this row")],
)
def test_data_size(folder, monkeypatch, limit, message):
    assert folder.ruleset(CLAIMS, unpaid=UNPAID + "\n" * 2000).run().tables
    monkeypatch.setattr(limits, limit, 1000)
    assert message in folder.errors()


def test_columns(folder):
    errors = folder.ruleset(CLAIMS, unpaid=UNPAID + "," * 20_000).errors()
    assert "unpaid.csv:4: a table has at most 16,384 columns" in errors


def test_quoted_terms(folder):
    rules = "curves: {c: {method: market, file: q.csv, unit: percent, quote: spot, compounding: annual}}"
    quotes = "term,rate\n" + "".join(f"{i / 100},3\n" for i in range(1, 5002))
    assert "quoted at 5,001 terms" in folder.ruleset(rules, q=quotes).errors()


def test_workbook(folder, monkeypatch):
    book = openpyxl.Workbook()
    for line in UNPAID.splitlines():
        book.active.append(line.split(","))
    book.save("u.xlsx")
    folder.ruleset(CLAIMS)
    assert folder.run({DATA: "{file: u.xlsx, range: 'A1:XFD1048576'}"}).tables
    with monkeypatch.context() as patch:
        patch.setattr(limits, "CELLS", 8)
        assert "spans over 8 cells" in folder.errors({DATA: "u.xlsx"})
    assert "top left to bottom right" in folder.errors({DATA: "{file: u.xlsx, range: 'C3:A1'}"})

    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 1_000_000)
    assert folder.run({DATA: "u.xlsx"}).tables
    with zipfile.ZipFile("u.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/large.xml", " " * 1_000_000)
    assert "u.xlsx: this workbook unpacks to over" in folder.errors({DATA: "u.xlsx"})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{% for i in range(9999) %}{% for j in range(9999) %}WORDS{% endfor %}{% endfor %}", "20,000,000"),
        ("{% set x %}{% for i in range(99999) %}WORDS{% endfor %}{% endset %}", "20,000,000"),
        ("{% for i in range(99999) %}{% for j in range(99999) %}{% endfor %}{% endfor %}", "20,000,000"),
        ("{{ 'x' * 10 ** 12 }}", "20,000,000"),
        ("{{ 9 ** (9 ** 9) }}", "a power is at most"),
    ],
)
def test_template_output(folder, text, message):
    folder.ruleset(CURVES, "report: {templates: wording}", head=HEAD)
    folder.write("wording/summary.md.j2", "## Summary\n" + text.replace("WORDS", "word " * 200))
    with pytest.raises(curvebook.InputError, match=rf"summary.md.j2:2: .*{message}"):
        folder.draft()


def test_the_docs_state_every_limit():
    page = (ROOT / "docs" / "reference" / "limits.md").read_text("utf-8")
    for name, most in vars(limits).items():
        if name.endswith("_BYTES"):
            assert (f"| {most / 1e9:g} GB" if most >= 1e9 else f"| {most / 1e6:g} MB") in page, name
        elif name.isupper():
            assert f"| {most:,}" in page, name
