"""Segments, loads, allocations, risk adjustment amounts and reinsurance held."""

import pytest

from support import CLAIMS, OPENED, UNPAID, claims

LIC = "portfolios.auto.lic"
SEGMENTS = """\
as_of,segment,accident_year,unpaid,paid
2024-12-31,injury,2024,500,0
2024-12-31,damage,2024,200,0
2025-12-31,injury,2024,300,180
2025-12-31,injury,2025,600,400
2025-12-31,damage,2024,0,210
2025-12-31,damage,2025,100,900
"""
TWO = CLAIMS + "  home: {like: auto}\n"
SHARES = """\
allocations:
  split:
    shares:
      - {segment: injury, portfolio: auto, share: 75%}
      - {segment: injury, portfolio: home, group: liability, share: 25%}
      - {segment: damage, portfolio: home, group: house, share: 100%}
"""
WEIGHTS = (
    "segment,portfolio,group,weight\ninjury,auto,all,3000\ninjury,home,liability,1000\ndamage,home,house,7\n"
)
ALLOCATED = OPENED | claims(allocation="split")


def test_patterns_loads_and_rates_by_segment_and_year(folder):
    folder.ruleset(
        CLAIMS.replace("policies:", "  fast: {like: auto, cumulative: [0.5, 0.8, 1]}\npolicies:"),
        unpaid=SEGMENTS,
    )
    settings = claims(
        pattern="{by_segment: {damage: fast, injury: {by_origin_year: {2000: fast, 2025: auto}}}}",
        claim_handling="{by_segment: {injury: 10%, damage: 0}}",
        timing="start_of_period",
    ) | {"portfolios.auto.risk_adjustment.rate": "{by_segment: {injury: 8%, damage: 2%}}"}
    table = folder.table(LIC, settings)
    injury, damage = 1.1 * (300 + 200 / 1.05 + 100 / 1.05**2), 60 + 40 / 1.05
    assert table.closing_pv[["2024", "2025"]].tolist() == pytest.approx([330, injury + damage])
    assert table.closing_ra["2025"] == pytest.approx(0.08 * injury + 0.02 * damage)
    assert "claim handling expenses of 10% for the segment injury" in folder.draft(settings)
    assert "no entry for segment damage in 2024" in folder.errors(
        claims(pattern="{by_segment: {injury: auto}}")
    )


def test_one_file_for_two_portfolios_leaves_no_row_unread(folder):
    folder.ruleset(TWO, unpaid=SEGMENTS)
    injury = claims(unpaid="{file: unpaid.csv, where: {segment: injury}}")
    assert "no portfolio reads line 6, 7" in folder.findings(injury)
    both = injury | {"portfolios.home.incurred_claims.unpaid.where.segment": "damage"}
    assert folder.table("statements.totals", both).closing_undiscounted.tolist() == pytest.approx(
        [900, 100, 1000]
    )
    assert folder.findings(both) == ""


def test_accident_years_go_to_issue_years(folder):
    settings = OPENED | claims(issue_year_shares="[60%, 40%]")
    table = folder.ruleset(CLAIMS, unpaid=SEGMENTS).table(LIC, settings)
    assert table.closing_undiscounted.to_dict() == pytest.approx(
        {"2023": 120, "2024": 460, "2025": 420, "total": 1000}
    )
    assert table.loc["total"].tolist() == pytest.approx(folder.table(LIC, OPENED).loc["total"].tolist())
    assert "in the shares 60% and 40%" in folder.draft(settings)


@pytest.mark.parametrize("allocation", [SHARES, "allocations: {split: {weights: weights.csv}}"])
def test_an_allocation_keeps_the_total(folder, allocation):
    whole = folder.ruleset(CLAIMS, unpaid=SEGMENTS).table("statements.totals", OPENED).loc["total"]
    folder.ruleset(TWO + allocation, weights=WEIGHTS)
    assert folder.table("statements.totals", ALLOCATED).loc["total"].tolist() == pytest.approx(whole.tolist())
    home = folder.table("portfolios.home.lic", ALLOCATED).closing_undiscounted
    assert home.to_dict() == pytest.approx({"house": 100, "liability": 225, "total": 325})
    assert "Each segment is allocated in full" in folder.draft(ALLOCATED)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("75%", "70%", "add to 95% for segment injury"),
        ("segment: damage", "segment: glass", "no shares for segment damage"),
        ("portfolio: home, group: house", "portfolio: hom, group: house", "Did you mean 'home'?"),
        (
            "{like: auto}",
            "{like: auto, incurred_claims: {unpaid: other.csv}}",
            "must read the same claims data",
        ),
    ],
)
def test_an_allocation_that_would_lose_claims(folder, old, new, message):
    assert message in folder.ruleset((TWO + SHARES).replace(old, new), unpaid=SEGMENTS).errors(ALLOCATED)


def test_risk_adjustment_as_amounts(folder):
    key = "portfolios.auto.risk_adjustment"
    amounts = "as_of,accident_year,amount\n2025-12-31,2024,11\n2025-12-31,2025,22\n"
    folder.ruleset(CLAIMS, unpaid=SEGMENTS, ra=amounts)
    from_file = {key: "{method: amounts, amounts: ra.csv}"}
    assert folder.table(LIC, from_file).closing_ra.tolist() == pytest.approx([11, 22, 33])
    assert "supplied as amounts" in folder.draft(from_file)
    table = folder.table(LIC, {key: "{method: amounts, total: 50}"})
    assert table.closing_ra.tolist() == pytest.approx(
        (50 * table.closing_pv / table.closing_pv["total"]).tolist()
    )
    folder.write("ra.csv", amounts.replace(",2024,", ",2023,"))
    assert "has no amount for 2024 at 2025-12-31" in folder.errors(from_file)


HELD = "  ceded: {like: auto, incurred_claims: {unpaid: other.csv}, "
HELD += "reinsurance_held: {%s, non_performance: 2%%}}\n"


@pytest.mark.parametrize(
    ("keys", "part"), [("amounts: ceded", 0.25), ("amounts: net, underlying: auto", 0.75)]
)
def test_a_quota_share_entered_either_way(folder, keys, part):
    rows = [line.split(",") for line in SEGMENTS.splitlines()]
    other = "\n".join(",".join([*row[:3], *(str(part * float(x)) for x in row[3:])]) for row in rows[1:])
    folder.ruleset(CLAIMS + HELD % keys, unpaid=SEGMENTS, other=",".join(rows[0]) + "\n" + other)
    gross, ceded = (folder.table(f"portfolios.{name}.lic", OPENED).loc["total"] for name in ("auto", "ceded"))
    scaled = ["opening_pv", "unwinding", "closing_pv", "closing_ra"]
    assert ceded[scaled].tolist() == pytest.approx((-0.25 * 0.98 * gross[scaled]).tolist())
    assert ceded.payments == pytest.approx(-0.25 * gross.payments)
    assert ceded.closing_non_performance == pytest.approx(0.25 * 0.02 * gross.closing_pv)
    assert "portfolios.ceded" not in folder.findings(OPENED)
    assert ("less the net ones" in folder.draft()) == ("net" in keys)


def test_implied_ceded_amounts_are_checked(folder):
    folder.ruleset(
        CLAIMS + HELD % "amounts: net, underlying: auto", unpaid=UNPAID, other=UNPAID.replace("300", "320")
    )
    assert "in group 2024 (-20 of 300)" in folder.findings()
    folder.write("other.csv", UNPAID.replace("2025-12-31,2024,300\n", ""))
    assert "no net amount at 2025-12-31 for group 2024" in folder.errors()


def test_a_missing_or_excessive_net_payment(folder):
    net = HELD % "amounts: net, underlying: auto"
    folder.ruleset(
        CLAIMS + net, unpaid=SEGMENTS, other=SEGMENTS.replace("2025-12-31,damage,2024,0,210\n", "")
    )
    assert "no net payment in the period to 2025-12-31 for group 2024" in folder.errors(OPENED)
    folder.write("other.csv", SEGMENTS.replace(",900", ",950"))
    assert "in group 2025 (-50 of 1,300)" in folder.findings(OPENED)


def test_nothing_ceded_has_no_cash_flows_to_carry_a_risk_adjustment(folder):
    folder.ruleset(CLAIMS + HELD % "amounts: net, underlying: auto", unpaid=SEGMENTS, other=SEGMENTS)
    assert folder.table("portfolios.ceded.cash_flows").empty
    assert "no claims to share it among" in folder.errors(
        {"portfolios.ceded.risk_adjustment": "{method: amounts, total: 1}"}
    )


def test_dated_allocation_weights_are_not_pooled(folder):
    rows = WEIGHTS.splitlines()
    old = [f"2024-12-31,{row.replace('3000', '9')}" for row in rows[1:]]
    weights = "\n".join([f"as_of,{rows[0]}", *old, *(f"2025-12-31,{row}" for row in rows[1:])])
    folder.ruleset(TWO + "allocations: {split: {weights: weights.csv}}", unpaid=SEGMENTS, weights=weights)
    assert folder.table(LIC, ALLOCATED).closing_undiscounted["total"] == pytest.approx(675)


@pytest.mark.parametrize(
    ("data", "settings", "finding"),
    [
        (SEGMENTS + "2025-12-31,Total all lines,2025,700,1300\n", {}, "line 8 is labelled like a total"),
        (SEGMENTS.replace("segment", "portfolio"), {}, "holds several portfolios"),
        (
            SEGMENTS,
            claims(unpaid="{file: unpaid.csv, where: {segment: [injury, damage]}}"),
            "also reads line 4, 5",
        ),
    ],
)
def test_rows_that_may_count_twice(folder, data, settings, finding):
    assert finding in folder.ruleset(TWO, unpaid=data).findings(settings)


def test_like_drops_the_reason_for_a_part_it_changes(folder):
    folder.ruleset(
        CLAIMS.replace("10%}", "10%, note: Ten is right}") + "  b: {like: auto, risk_adjustment: {rate: 2%}}"
    )
    folder.write("unpaid.csv", UNPAID)
    assert folder.draft().count("Ten is right") == 1
