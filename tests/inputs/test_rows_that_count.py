"""No row is dropped, counted or split in silence."""

import pytest

from support import CLAIMS, FLOWS

HEADER, ROW = "as_of,group,date,amount\n", "2025-12-31,A,2026-12-31,100\n"
OTHER = "2025-12-31,B,2026-12-31,200\n"


@pytest.mark.parametrize(
    "between",
    [
        HEADER.upper(),
        ",Somme A,,100\n",
        ",Sub total A,,100\n",
        ",Totaux A,,100\n",
        "Note: in dollars, 2025\n",
    ],
)
@pytest.mark.parametrize("footer", ["", "\nSource: run of 2025-12-31\nPrepared by,Finance,2026-01-05\n"])
def test_furniture_is_skipped(folder, between, footer):
    folder.ruleset(FLOWS, flows=HEADER + ROW + between + OTHER + footer)
    assert folder.table("portfolios.auto.lic").closing_undiscounted.tolist() == [100, 200, 300]
    assert folder.findings() == ""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"Auto\n{HEADER}{ROW}\nHome\n{HEADER}{OTHER}", ":7:1: this row looks like data, but the table ends"),
        (f"{HEADER}{ROW}\nProvince,Ontario\n{OTHER}", ":5:1: this row looks like data"),
        (f"{HEADER}{ROW}\nDecember,B,2026-12-31,200\n", ":4:1: column 'as_of' holds 'December'"),
        (f"{HEADER}{ROW}\n,B,2026-12-31,200\n", ":4:1: column 'as_of' is blank"),
        (HEADER.replace("\n", ",\n") + ROW.replace("100", "1,234.50"), ":2:4: '1,234.50' may be one number"),
        (HEADER.replace("\n", ",note\n") + ROW.replace("100", "1,234.50,"), ":2:4: '1,234.50' may be one"),
    ],
)
def test_refused(folder, text, message):
    assert message in folder.ruleset(FLOWS, flows=text).errors()


@pytest.mark.parametrize("label", ["Totaux A", "Totals A", "Somme A", "Total_A", "All groups", "A total"])
def test_a_complete_row_labelled_like_a_total_is_a_finding(folder, label):
    folder.ruleset(FLOWS, flows=HEADER + ROW + OTHER.replace("B", label))
    assert "line 3 is labelled like a total, but is counted" in folder.findings()


def test_a_complete_row_taken_for_a_total_is_a_finding(folder):
    text = HEADER.replace("\n", ",loss\n") + ROW.replace("\n", ",Partial\n") + OTHER.replace("\n", ",Total\n")
    assert "line 3 is taken for a total or a note" in folder.ruleset(FLOWS, flows=text).findings()
    assert "line 3" in folder.draft()


def test_terms_follow_the_unit_in_their_header(folder):
    keys = "method: market, file: q.csv, term_column: NAME, unit: percent, quote: spot, compounding: annual"

    def quoted(header):
        return folder.ruleset(
            f"curves: {{c: {{{keys.replace('NAME', header)}}}}}", q=f"{header},r\n12,3\n60,4\n"
        )

    assert quoted("Term (months)").table("curves.c").spot[[1, 5]].tolist() == [0.03, 0.04]
    assert quoted("Échéance en mois").table("curves.c").index[-1] == 5
    assert "Give terms in years or months" in quoted("term_days").errors()


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("as_of,accident_year,Amounts,\n,,unpaid,paid", "unpaid.csv:1:1: 'accident_year' is on this line"),
        ("as_of,accident_year,Amounts,group\n,,unpaid,", "unpaid.csv:2:1: 'unpaid' is on this line"),
        ("As of,2025-12-31,,\nValued,accident_year,unpaid,paid", "has no column 'as_of'"),
    ],
)
def test_a_header_over_two_rows_is_named_as_the_cause(folder, header, message):
    assert message in folder.ruleset(CLAIMS, unpaid=header + "\n2025-12-31,2025,600,1\n").errors()
