"""Market data in its publishers' layouts, and dates outside a date column. Figures are made up."""

import pytest

from data_support import workbook

CURVE = "curves:\n  c: {method: market, file: q.csv, quote: spot, compounding: annual, unit: percent}\n"
QUOTES = "term,rate\n2,2.6\n10,3.4\n"
LOOK_UP = """\
Daily series: 2025-12-30 - 2025-12-31
Summary,Date,V1,Date,V2
Low,2025-12-30,2.5,2025-12-30,3.3

Date,V1,V2
2025-12-31,2.6,3.4
2025-12-30,2.5,3.3
2025-12-26,Bank holiday,Bank holiday

Date,V3
2025-12-31,9
"""
BANK_OF_ENGLAND = ",Spot curve\nMaturity\nyears:,2,10\n#VALUE!\n2025-12-30,2.5,3.3\n2025-12-31,2.6,3.4\n"
EIOPA = ",Menu,Euro,Canada\n,,EUR_id,CA_id\n,Coupon_freq,1,2\n,LLP,20,30\n,VA,,\n,2,1.9,2.6\n,10,2.2,3.4\n"


def keys(**settings):
    return {f"curves.c.{key}": value for key, value in settings.items()}


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        (LOOK_UP, keys(columns="{2: V1, 10: V2}")),
        (BANK_OF_ENGLAND, {}),
        (BANK_OF_ENGLAND, keys(date_column="'years:'")),
        (EIOPA, keys(term_column="Menu", column="Canada")),
        (",Term in months\ndate,24,120\n2025-12-31,2.6,3.4\n", {}),
        (",2,10\n2025-12-30,2.6,3.4\n2025-12-31,Jour férié,Jour férié\n", {}),
        ("term,rate\n(months),(%)\n24,2.6\n120,3.4\n", {}),
        ("Échéance,Taux\n2 ans,2.6\n10 ans,3.4\n", {}),
        ("date,term,rate\n2025-12-30,2,2\n,10,3\n2025-12-31,2,2.6\n,10,3.4\n", {}),
        ("Jour,term,rate\n2025-12-30,2,2\n2025-12-30,10,3\n2025-12-31,2,2.6\n2025-12-31,10,3.4\n", {}),
        ("Effective Date,term,rate\n2025-12-30,2,2.6\n2025-12-30,10,3.4\n", {}),
        ("Yields as of 30 December 2025\nPrinted on 2026-01-09\n" + QUOTES, {}),
        ("Yields as of 30 December 2025\n" + QUOTES, keys(as_of="2025-12-31")),
        ("Source: a note of 15 March 2021\n" + QUOTES, {}),
    ],
    ids=range(14),
)
@pytest.mark.parametrize("name", ["q.csv", "q.xlsx"])
def test_layouts(folder, content, settings, name):
    folder.ruleset(CURVE).write(name, workbook(content) if name == "q.xlsx" else content)
    results = folder.run(settings | keys(file=name))
    assert results.tables["curves.c"].set_index("term").spot[[2, 10]].tolist() == pytest.approx(
        [0.026, 0.034]
    )
    assert results.findings == []


@pytest.mark.parametrize(
    "content",
    ["Yields as of 2024-12-31\n" + QUOTES, "Effective Date,term,rate\n2024-12-31,2,2.6\n2024-12-31,10,3.4\n"],
)
def test_a_stated_date_can_be_stale(folder, content):
    assert "stale" in folder.ruleset(CURVE, q=content).errors()
    assert folder.findings(keys(max_age_days="365")) == ""
    assert "2024-12-31', but its figures are used for" in folder.findings(keys(as_of="2025-12-31"))


@pytest.mark.parametrize("title", ["Canada curve 31 March 2025", "Yields as of 2026-03-31"])
def test_another_date_in_a_title_is_a_finding(folder, title):
    [finding] = folder.ruleset(CURVE, q=f"{title}\n{QUOTES}").run().findings
    assert (finding.code, title in finding.message) == ("dated_otherwise", True)


BONDS = "bonds:\n  b: {file: b.csv, prices: clean, unit: percent}\n"
LISTED = "name,rating,coupon,maturity,price\nA,BBB,4,2030-12-29,100\nB,bbb,5,2035-12-29,100\n"


def test_bonds_are_priced_on_the_day_in_their_title(folder):
    content = f'Holdings as of,"Dec 29, 2025"\nInception Date,"Mar 03, 2010"\n\n{LISTED}Average,,4.5,,100\n'
    table = folder.ruleset(BONDS, b=content).table("bonds.b")
    assert table["yield"].tolist() == pytest.approx([0.04, 0.05])  # at par on a coupon date
    assert table.rating.tolist() == ["BBB", "BBB"]
    assert "stale" in folder.errors(date="2026-03-31")
    assert "where the day matters" in folder.ruleset(BONDS, b=LISTED.replace("2030-12-29", "Dec-30")).errors()


def test_statistics_canada_resaved_by_excel(folder):
    rules = (
        "series:\n  s: {method: monthly, file: s.csv, column: VALUE, unit: percent, compounding: annual}\n"
    )
    table = folder.ruleset(rules, s="REF_DATE,VALUE\nNov-98,..\nDec-98,5.1\nJan-99,5.2\n").table("series.s")
    assert table.iloc[:, 0].to_dict() == pytest.approx({"1998-12": 0.051, "1999-01": 0.052})


@pytest.mark.parametrize("header", ["From/To,Year 1,Year 5", ",1,5", ",Horizon (months)\nCote,12,60"])
def test_default_studies(folder, header):
    folder.ruleset(
        "default_rates:\n  d: {file: d.csv, unit: percent}\n", d=f"{header}\nAA,-,0.3\nBBB,0.2,1.8\n"
    )
    table = folder.table("default_rates.d")
    assert table.term.tolist() == [1, 5, 1, 5]
    assert table.cumulative.tolist() == pytest.approx([0, 0.003, 0.002, 0.018])
