"""Triangles as reserving software saves them. Figures are made up."""

import pytest

from support import CLAIMS

RULES = "patterns:\n  p: {method: paid_to_ultimate, triangle: t.csv}\n"
ROWS = "2023,40,80,100,100\n2024,40,80,,100\n2025,40,,,100\n"
CHAIN = RULES.replace("paid_to_ultimate", "chainladder, tail: 1")
YEARLY = {12: 0.4, 24: 0.8, 36: 1}


def long(age, cells):
    return f"origin,{age},paid,ultimate\n" + "".join(f"{cell},100\n" for cell in cells.split())


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Accident Year,12 Months,24 Months,36 Months,Ultimate\n" + ROWS, YEARLY),
        ("Année de survenance,12 mois,24 mois,36 mois,Ultime\n" + ROWS, YEARLY),
        ("AY,Dev 0,Dev 1,Dev 2,ultimate\n" + ROWS.replace("202", "AY202"), YEARLY),
        (",1,2,3,ultimate\n" + ROWS + ",120,160,100,300\n", YEARLY),
        ("origin,12,24,36,ultimate\n" + ROWS + "Average,40,80,100,100\n", YEARLY),
        ("origin,12,24,36,ultimate\n" + ROWS.replace("2023,40,80", "2023,,"), YEARLY),
        ("origin,12,24,36,ultimate\n" + ROWS.replace("2023", "2021"), YEARLY),
        ("origin,2023,2024,2025,ultimate\n2023,40,80,100,100\n2024,-,40,80,100\n", YEARLY),
        ("origin,2023-12-31,2024-12-31,2025-12-31,ultimate\n2023,40,80,100,100\n2024,,40,80,100\n", YEARLY),
        ("origin,9,21,33,ultimate\n" + ROWS, {9: 0.4, 21: 0.8, 33: 1}),
        ("origin,6,18,30,ultimate\n" + ROWS, {6: 0.4, 18: 0.8, 30: 1}),
        ("origin,Q1,Q2,Q3,ultimate\n" + ROWS, {3: 0.4, 6: 0.8, 9: 1}),
        (long("development_quarter", "2025,1,40 2025,2,100"), {3: 0.4, 6: 1}),
        (long("development", "2024-01,2024-06,40 2024-01,2025-06,100"), {6: 0.4, 18: 1}),
        (long("as_of", "2024,2024Q4,40 2024,2025Q4,100"), {12: 0.4, 24: 1}),
    ],
    ids=range(15),
)
def test_layouts(folder, content, expected):
    assert folder.ruleset(RULES, t=content).table("patterns.p").cumulative.to_dict() == pytest.approx(
        expected
    )
    assert folder.findings() == ""


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("origin,15,27,39,ultimate\n" + ROWS, "no origin year has 3 months"),
        ("origin,12,24,33,ultimate\n" + ROWS, "which come to 12, 24, 33 months"),
        (long("age", "2024-04,12,40"), "origins must be whole years"),
    ],
)
def test_refused(folder, content, message):
    assert message in folder.ruleset(RULES, t=content).errors()


def test_unpaid_amounts_follow_an_off_cycle_pattern(folder):
    rules = CLAIMS.replace("selected, cumulative: [40%, 70%, 90%, 100%]", "paid_to_ultimate, triangle: t.csv")
    unpaid = "as_of,accident_year,unpaid\n2025-09-30,2025,600\n"
    folder.ruleset(rules, t="origin,9,21,33,ultimate\n" + ROWS, unpaid=unpaid)
    value = folder.table("portfolios.auto.lic", date="2025-09-30").closing_pv["total"]
    assert value == pytest.approx(400 / 1.05**0.5 + 200 / 1.05**1.5)


def test_fiscal_years_are_cut_off_at_their_own_ages(folder):
    folder.ruleset(RULES, t="origin,12,24,ultimate\n2024,40,100,100\n2025,60,100,100\n")
    settings = {"valuation.year_end_month": "10", "valuation.origin_years": "fiscal"}
    assert folder.table("patterns.p", settings, "2025-10-31").cumulative.tolist() == pytest.approx([0.5, 1])


GAPS = "origin,9,21,33,45\n2019,,50,60,66\n2020,40,80,100,105\n2022,50,120,130,\n2024,10,30,,\n2025,40,,,\n"


@pytest.mark.parametrize(
    ("settings", "factors"),
    [
        ({}, [230 / 100, 290 / 250, 171 / 160]),
        ({"patterns.p.latest": "2"}, [150 / 60, 230 / 200, 171 / 160]),
        ({"patterns.p.average": "simple"}, [(2 + 2.4 + 3) / 3, (1.2 + 1.25 + 13 / 12) / 3, (1.1 + 1.05) / 2]),
    ],
)
def test_chain_ladder_with_missing_years_and_blank_early_ages(folder, settings, factors):
    table = folder.ruleset(CHAIN, t=GAPS).table("patterns.p", settings)
    assert table.development_factor.to_dict() == pytest.approx(
        dict(zip([9, 21, 33, 45], [*factors, 1], strict=True))
    )
