"""A change of names gives no gain or loss: each result is that of the books left as they were."""

import contextlib
import shutil

import pandas as pd
import pytest

from books_support import DATES, RULES, booked, books, close, codes, edit
from coverage_support import GMA, PAA, TWO_YEARS, WRITTEN
from support import ROOT, Folder

approx = pytest.approx
Q1, Q2, Q3 = DATES[1:4]
MERGED = RULES.replace("[Auto, Home]", "[Auto]")
MOVED = RULES.replace("[Farm]", "[Farm, Home]").replace("[Auto, Home]", "[Auto]")
ONE = RULES.replace("[Auto, Home]", "[Auto, Home, Farm]").replace("  b: {like: a, segments: [Farm]}\n", "")
CHANGES = {
    "renamed": (RULES.replace("Home]", "House]"), {"Home": "House"}, "segment: Home, to: {segment: House}"),
    "merged": (MERGED, {"Home": "Auto"}, "segment: home, to: {segment: Auto}"),
    "moved": (MOVED, {}, "portfolio: a, segment: Home, to: {portfolio: b}"),
    "moved and merged": (
        MERGED,
        {"Home": "Farm"},
        "portfolio: a, segment: Home, to: {portfolio: b, segment: Farm}",
    ),
    "to a new one": (
        MERGED + "  c: {like: a, segments: [Home]}\n",
        {},
        "portfolio: a, segment: Home, to: {portfolio: c}",
    ),
    "portfolio renamed": (RULES.replace("  b:", "  c:"), {}, "portfolio: b, to: {portfolio: c}"),
    "portfolios merged": (ONE, {}, "portfolio: b, to: {portfolio: a}"),
    "emptied": (ONE, {}, "portfolio: b, segment: Farm, to: {portfolio: a}"),
}
STATEMENTS = [
    "income",
    "reconciliation.issued",
    "reconciliation.issued.year_to_date",
    "bridge.year_to_date",
    "development.gross",
]


def reorganized(*entries, since="2025-04-01"):
    return "books:\n  reorganized:\n" + "".join(f"    - {{from: {since}, {entry}}}\n" for entry in entries)


def renaming(names):
    def change(table):
        table = table[table.as_of > Q1].replace({"segment": names})
        return table.groupby(
            [key for key in ("as_of", "segment", "accident_year") if key in table], as_index=False
        ).sum()

    return change


def assert_same(tables, expected, names=STATEMENTS):
    for name in names:
        pd.testing.assert_frame_equal(tables[f"statements.{name}"], expected[f"statements.{name}"], atol=1e-7)


@pytest.fixture(scope="module", params=["kept", "revised"])
def unchanged(request, tmp_path_factory):
    """The books up to the reorganization, and the next two quarters as they would be without it."""

    def with_policy(rules):
        return rules.replace("unwinding:", f"interim_estimates: {request.param}, unwinding:")

    folder = Folder(tmp_path_factory.mktemp("unchanged"))
    with contextlib.chdir(folder.path):
        close(books(folder, with_policy(RULES)), *DATES[:3])
    expected = {day: folder.run(date=day).tables for day in (Q2, Q3)}
    shutil.rmtree(folder.path / "closes" / Q2)
    return folder.path, with_policy, expected


@pytest.mark.parametrize("change", CHANGES)
def test_no_gain_or_loss(folder, change, unchanged):
    (rules, names, entry), (earlier, with_policy, expected) = CHANGES[change], unchanged
    shutil.copytree(earlier, folder.path, dirs_exist_ok=True)
    books(folder, with_policy(rules) + reorganized(entry), renaming(names))
    for day in (Q2, Q3):
        results = folder.run(date=day)
        assert_same(results.tables, expected[day])
        assert codes(results) == []
        causes = results.tables["statements.bridge.by_portfolio.year_to_date"].set_index("portfolio")
        assert causes.iloc[:, :-1].sum(axis=1).tolist() == approx(causes.closing.tolist())
        for name in causes.index[:-1]:
            year = results.tables[f"portfolios.{name}.lic_ytd"]
            movements = year.filter(
                regex="^(opening_(pv|ra)|unwinding|rate_change_.*|service_expense|transferred)$"
            )
            assert (movements.sum(axis=1) - year.payments).tolist() == approx(
                (year.closing_pv + year.closing_ra).tolist()
            )
        close(folder, day)
    assert "with its balances and locked-in curves" in folder.draft(date=Q3)


def test_a_moved_line_takes_its_balance_and_its_result(folder):
    close(books(folder), *DATES[:2])
    line = folder.table("portfolios.a.lic_by_segment", date=Q2).loc["Home"]
    close(books(folder, MOVED + reorganized(CHANGES["moved"][2])), Q2)
    assert booked(folder, Q2, "portfolios.b.lic_by_segment").loc["Home"].to_dict() == approx(line.to_dict())
    moved = line.opening_lic + 407 * 8
    assert booked(folder, Q2, "statements.bridge.by_portfolio").transfers.tolist() == approx(
        [-moved, moved, 0], abs=1e-8
    )
    accounts = booked(folder, Q2, "statements.journal.by_account")
    assert accounts.loc["transfers", ["debit", "credit"]].tolist() == approx([moved, moved], abs=0.02)


def test_a_line_keeps_its_locked_in_curves_in_a_portfolio_with_another_curve(folder):
    def on_base(rules):
        return rules.replace("  b: {like: a,", "  b: {like: a, incurred_claims: {curve: base},")

    close(books(folder, on_base(RULES)), *DATES[:3])
    before = {day: folder.table("portfolios.a.lic_by_segment", date=day).loc["Home"] for day in (Q2, Q3)}
    shutil.rmtree(folder.path / "closes" / Q2)
    close(books(folder, on_base(MOVED) + reorganized(CHANGES["moved"][2])), Q2, Q3)
    line = booked(folder, Q2, "portfolios.b.lic_by_segment").loc["Home"]
    assert line[["opening_lic", "opening_aoci", "unwinding"]].tolist() == approx(
        before[Q2][["opening_lic", "opening_aoci", "unwinding"]].tolist()
    )
    assert (
        booked(folder, Q3, "portfolios.b.locked_in").supplied_curve.dropna().tolist() == ["portfolios.a"] * 3
    )


@pytest.mark.parametrize("rules", [GMA, PAA], ids=["GMA", "PAA"])
@pytest.mark.parametrize("entry", ["group: h, to: {group: g}", "portfolio: p, group: h, to: {portfolio: q}"])
def test_groups_of_projected_cover(folder, rules, entry):
    head, *rows = (
        TWO_YEARS if rules is GMA else WRITTEN + "2025-12-31,g,2025-12-31,premium,0\n"
    ).splitlines()
    data = "\n".join([head, *rows, *(row.replace(",g,", ",h,") for row in rows)])
    folder.ruleset(rules, lrc=data).run(date="2024-12-31").write("last", report=False)
    expected = folder.run({"valuation.opening": "last"}).tables
    later = [row for row in rows if row.startswith("2025")]
    if "portfolio" in entry:
        rules += "  q: {like: p, remaining_coverage: {cash_flows: q.csv}}\n"
        folder.write("q.csv", "\n".join([head, *later]).replace(",g,", ",h,"))
    else:
        later = [
            ",".join([*cells[:4], str(2 * float(cells[4])), *cells[5:]])
            for cells in (row.split(",") for row in later)
        ]
    folder.ruleset(rules, reorganized(entry), lrc="\n".join([head, *later]))
    results = folder.run({"valuation.opening": "last"})
    assert_same(results.tables, expected, STATEMENTS[:-1])
    assert codes(results) == []


@pytest.mark.parametrize(
    ("fixture", "name"), [("format_1", "auto"), ("format_2", "auto"), ("format_2", "ceded")]
)
def test_a_portfolio_of_an_older_close_is_renamed(folder, fixture, name):
    shutil.copytree(ROOT / "tests" / fixture, folder.path, dirs_exist_ok=True)
    settings = {
        "valuation.opening": "2025-06",
        "valuation.opening_date": "null",
        "valuation.exchange_rates.USD.opening": "null",
    }
    expected = folder.run(settings, "2025-12-31").tables
    edit(
        folder,
        "ruleset.yaml",
        "portfolios:\n",
        reorganized(f"portfolio: {name}, to: {{portfolio: new}}", since="2025-07-01") + "portfolios:\n",
    )
    head, _, rest = (folder.path / "ruleset.yaml").read_text("utf-8").rpartition("portfolios:\n")
    folder.write(
        "ruleset.yaml",
        head
        + "portfolios:\n"
        + rest.replace(f"  {name}:", "  new:")
        .replace(f"underlying: {name}", "underlying: new")
        .replace(f"like: {name}", "like: new"),
    )
    assert_same(folder.run(settings, "2025-12-31").tables, expected, STATEMENTS[:3])


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("segment: Hone, to: {segment: Auto}", "Did you mean 'Home'?"),
        ("segment: Home, to: {portfolio: b}", "needs the key 'portfolio'"),
        ("segment: Home, to: {segment: Home}", "and another under 'to'"),
        ("portfolio: b, to: {portfolio: z}", "which this ruleset lacks"),
    ],
)
def test_faults(folder, entry, message):
    close(books(folder), *DATES[:2])
    assert message in books(folder, RULES + reorganized(entry)).errors(date=Q2)


def test_a_recalculated_opening_cannot_be_reorganized(folder):
    books(folder, MOVED + reorganized(CHANGES["moved"][2]))
    assert f"Close {Q1} first" in folder.errors({"valuation.opening_date": Q1}, Q2)


def to_date(table):
    flow = "paid" if "paid" in table else "written"
    keys = [table.as_of.str[:4], *(table[key] for key in ("segment", "accident_year") if key in table)]
    return table.assign(**{flow: table.groupby(keys)[flow].cumsum()})


def in_year_to_date(rules):
    for file in ("claims.csv", "premiums.csv"):
        rules = rules.replace(file, f"{{file: {file}, flows: year_to_date}}")
    return rules


@pytest.mark.parametrize("change", ["renamed", "merged", "moved and merged"])
def test_flows_of_the_year_to_date_are_not_counted_again(folder, change):
    rules, names, entry = CHANGES[change]
    close(books(folder), *DATES[:2])
    expected = folder.run(date=Q2).tables
    shutil.rmtree(folder.path / "closes")
    close(books(folder, in_year_to_date(RULES), to_date), *DATES[:2])
    books(folder, in_year_to_date(rules) + reorganized(entry), lambda table: renaming(names)(to_date(table)))
    assert_same(folder.run(date=Q2).tables, expected)


def test_a_correction_to_an_earlier_quarters_flows_is_caught_up(folder):
    close(books(folder, in_year_to_date(RULES), to_date), *DATES[:2])
    paid = folder.table("portfolios.b.lic_ytd", date=Q2).payments["total"]
    rows = pd.read_csv("claims.csv")
    rows.loc[(rows.segment == "Farm") & (rows.accident_year == 2025), "paid"] += 50
    folder.write("claims.csv", rows.to_csv(index=False))
    assert folder.table("portfolios.b.lic_ytd", date=Q2).payments["total"] == paid + 50


def test_the_earlier_rows_may_stay_under_their_old_names(folder):
    rules, _, entry = CHANGES["renamed"]
    close(books(folder), *DATES[:2])
    books(
        folder,
        rules + reorganized(entry),
        lambda t: t.assign(segment=t.segment.mask((t.segment == "Home") & (t.as_of > Q1), "House")),
    )
    assert codes(folder.run(date=Q2)) == []


def test_an_earlier_date_is_restated_on_its_own_portfolios(folder):
    close(books(folder), *DATES[:2])
    done = books(folder, MOVED + reorganized(CHANGES["moved"][2])).command(
        "close", ".", "--date", Q1, "--restate", "Why"
    )
    assert "needs the portfolios and segments that it had" in done.output


def test_a_portfolio_that_has_run_off_may_go(folder):
    def ended(table):
        column = "unpaid" if "unpaid" in table else "unearned"
        return table.assign(
            **{column: table[column].mask((table.segment == "Farm") & (table.as_of >= Q1), 0)}
        )

    rules = RULES.replace(
        "  b: {like: a,",
        "  b: {like: a, currency: USD, incurred_claims: {curve: usd}, remaining_coverage: {curve: usd},",
    )
    rules = rules.replace("patterns:", "  usd: {like: base, currency: USD}\npatterns:")
    rates = "exchange_rates: {USD: {average: 2, closing: 2}}, closes:"
    edit(books(folder, rules, ended), "ruleset.yaml", "closes:", rates)
    close(folder, *DATES[:2])
    paid = (
        folder.table("portfolios.a.lic_ytd", date=Q2).payments["2025"]
        + 2 * booked(folder, Q1, "portfolios.b.lic").payments["2025"]
    )
    assert folder.table("statements.development.gross", {"portfolios.b": "null"}, Q2)["2025"]["paid"] == paid
