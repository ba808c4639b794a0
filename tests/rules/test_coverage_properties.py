"""Seeded random books of contracts, from first recognition to the end of their cover."""

import itertools

import numpy as np
import openpyxl
import pandas as pd
import pytest

from support import Folder, write_workbook

YEARS = range(2020, 2026)
GMA = "risk_adjustment: {method: percent_of_pv, rate: 7%}, discount_coverage_units: true"
PAA = "risk_adjustment: {method: percent_of_pv, rate: 7%}, revenue: coverage_units, acquisition: deferred"
VFA = GMA + ", underlying_items: fund.csv, risk_mitigation: amounts"
HELD = ", reinsurance_held: {amounts: ceded, underlying: plain, non_performance: 1%}"
BOOKS = {  # measurement, OCI, RA disaggregation, unwinding; coverage keys; portfolio keys
    "plain": ("GMA false false constant_curve", GMA, ""),
    "oci": ("GMA true true spot_rates", GMA, ""),
    "forwards": ("GMA true false expectations", GMA + ", premium_experience: current_service", ""),
    "level": ("GMA true true constant_curve", GMA + ", finance_allocation: effective_yield", ""),
    "credited": (
        "GMA true false spot_rates",
        GMA + ", finance_allocation: {method: crediting_rate, curve: c}",
        "",
    ),
    "paa": ("PAA true false constant_curve", PAA + ", significant_financing: true", ""),
    "participating": ("VFA false true spot_rates", VFA + ", premium_experience: {current_service: 30%}", ""),
    "book_yield": ("VFA true false constant_curve", VFA + ", finance_allocation: book_yield", ""),
    "held": ("GMA true true expectations", GMA + ", loss_recovery: {share: 40%}", HELD),
    "held_paa": ("PAA false false constant_curve", PAA + ", loss_recovery: {share: 40%}", HELD),
}


def write_book(folder, seed, surprises):
    random = np.random.default_rng(seed)
    rows = ["as_of,group,issue_date,date,type,amount"]
    for group, issued in itertools.product(range(12), ["2021-03-31", "2022-01-31"]):
        if issued > "2022" and not surprises:
            continue
        premium, claim = random.uniform(150, 450), random.uniform(40, 80)
        rows += [
            f"{issued},{group},{issued},{issued},{kind}" for kind in (f"premium,{premium}", "acquisition,15")
        ]
        for as_of in [issued, *(f"{year}-12-31" for year in YEARS if f"{year}-12" > issued)]:
            for year in range(int(as_of[:4]), YEARS[-1] + 1):
                amounts = {
                    "claim": claim,
                    "expense": 5,
                    "investment_component": 9,
                    "premium": 4,
                    "coverage_units": 1,
                }
                for kind, amount in amounts.items():
                    shock = random.uniform(0.5, 1.6) if surprises else 1
                    rows.append(f"{as_of},{group},{issued},{year}-12-31,{kind},{amount * shock}")
    days = ["2021-03-31", "2022-01-31", *(f"{year}-12-31" for year in YEARS)]
    rates = ["date,1Y,10Y", *(f"{day},{random.uniform(0, 6)},{random.uniform(1, 7)}" for day in days)]
    text = "curves: {c: {method: market, file: rates.csv, quote: spot, compounding: annual, unit: percent}}\n"
    choices = "{{measurement: {}, oci_option: {}, ra_disaggregation: {}, unwinding: {}}}"
    text += "policies:\n" + "".join(
        f"  {name}: {choices.format(*book[0].split())}\n" for name, book in BOOKS.items()
    )
    text += "portfolios:\n"
    for name, (_, keys, more) in BOOKS.items():
        coverage = f"{{curve: c, cash_flows: lrc.csv, {keys}}}"
        text += f"  {name}: {{policy: {name}, remaining_coverage: {coverage}{more}}}\n"
    folder.ruleset(text, lrc="\n".join(rows), rates="\n".join(rates), fund=fund(random))


def fund(random):
    """Each year's return is paid out, and over its life all of it reaches profit or loss."""
    rows = ["as_of,group,fair_value,deposits,return,withdrawals,return_in_profit,mitigated"]
    for group in range(12):
        earned = random.normal(10, 40, len(YEARS) - 1)
        for year, each in zip(YEARS[1:], earned, strict=True):
            rows.append(f"{year}-12-31,{group},0,0,{each},{each},{earned.mean()},{random.normal(0, 5)}")
    return "\n".join(rows)


def closes(folder):
    """Each year through the stored close of the one before."""
    for year in YEARS[1:]:
        opening = {"valuation.opening": str(folder.path / str(year - 1))} if year > 2021 else {}
        results = folder.run(opening or {"valuation.opening_date": "2020-12-31"}, f"{year}-12-31")
        results.write(folder.path / str(year), report=False)
        yield year, results.tables


def by_group(years):
    tables = {
        (name, y): t[f"portfolios.{name}.lrc"].set_index("group") for y, t in years.items() for name in BOOKS
    }
    return pd.concat(tables, names=["book", "year"]).fillna(0)


@pytest.fixture(scope="module", params=[1, 2])
def run_off(request, tmp_path_factory):
    folder = Folder(tmp_path_factory.mktemp("book"))
    write_book(folder, request.param, surprises=True)
    return folder, dict(closes(folder))


def test_lifetime_profit_is_net_cash_flow_and_oci_is_nil(run_off):
    rows = by_group(run_off[1])
    lifetime = rows.groupby(["book", "group"]).sum()
    cash = lifetime.premiums - lifetime[["acquisition_paid", "investment_paid", "claims_paid"]].sum(axis=1)
    assert lifetime.profit.to_numpy() == pytest.approx(cash.to_numpy(), abs=1e-8)
    assert rows.finance_oci.abs().max() > 1
    assert lifetime.finance_oci.abs().max() < 1e-8
    assert rows.xs(YEARS[-1], level="year").filter(like="closing_").abs().max().max() < 1e-8


def test_a_group_issued_has_a_csm_or_a_loss_but_not_both(run_off):
    rows = by_group(run_off[1]).drop(["held", "held_paa"], level="book").drop("total", level="group")
    csm, loss = rows.closing_csm, rows.closing_loss_component
    assert (csm > 0).any()
    assert (loss > 0).any()
    assert (csm.min(), loss.min(), (csm * loss).max()) == (0, 0, 0)


def test_both_reconciliations_add_down_to_the_same_balance(run_off):
    for tables in run_off[1].values():
        totals = tables["statements.totals"].set_index("portfolio").closing_liability
        for kind, paa in [("issued", "paa"), ("held", "held_paa")]:
            first, second = (
                tables[f"statements.{n}.{kind}"].set_index("line") for n in ("reconciliation", "components")
            )
            for table in (first, second):
                assert table.drop("closing").sum().tolist() == pytest.approx(
                    table.loc["closing"].tolist(), abs=1e-8
                )
            assert first.total["closing"] - totals[paa] == pytest.approx(second.total["closing"], abs=1e-8)
        journal = tables["statements.journal"].query("account.str.endswith('remaining_coverage')")
        moved = totals["total"] - tables["statements.totals"].opening_liability.iloc[-1]
        assert (journal.credit - journal.debit).sum() == pytest.approx(moved, abs=0.03)


def test_stored_closes_agree_with_the_whole_history(run_off):
    folder, years = run_off
    recalculated = folder.run({"valuation.opening_date": "2023-12-31"}, "2024-12-31").tables
    pd.testing.assert_frame_equal(by_group({0: years[2024]}), by_group({0: recalculated}), atol=1e-7)


def test_plain_run_off_never_switches(folder):
    write_book(folder, 3, surprises=False)
    rows = (
        by_group(dict(closes(folder))).drop("total", level="group").loc[["plain", "oci", "forwards", "level"]]
    )
    ever = (rows[["closing_csm", "closing_loss_component"]] > 0).groupby(["book", "group"]).any()
    assert ever.any().all()
    assert not ever.all(axis=1).any()
    assert rows.drop(2021, level="year").loss.abs().max() < 1e-9


def test_lifetime_revenue_is_premiums_and_finance_less_investment_components(run_off):
    """IFRS 17.B120. What was expensed as finance on a loss component never becomes revenue."""
    lifetime = by_group(run_off[1]).groupby(["book", "group"]).sum().drop(["held", "held_paa"], level="book")
    finance = lifetime.finance_pl + lifetime.finance_oci - lifetime.loss_finance
    expected = lifetime.premiums - lifetime.investment_paid + finance
    assert lifetime.revenue.to_numpy() == pytest.approx(expected.to_numpy(), abs=1e-8)


def test_the_analyses_add_to_revenue_and_to_new_contracts(run_off):
    for tables in run_off[1].values():
        revenue = tables["statements.revenue"].set_index("line")
        assert revenue.iloc[:-1].sum().tolist() == pytest.approx(revenue.loc["total"].tolist(), abs=1e-8)
        for kind in ("issued", "held"):
            new = tables[f"statements.new_business.{kind}"].set_index("line")
            line = tables[f"statements.components.{kind}"].set_index("line").loc["new_contracts"]
            assert new.iloc[:-1].sum().tolist() == pytest.approx(new.loc["loss"].tolist(), abs=1e-8)
            parts = [new.total.iloc[:3].sum(), *new.total.iloc[3:]]
            assert parts == pytest.approx(line.tolist(), abs=1e-8)


@pytest.mark.parametrize(("opening", "day"), [("2020-12-31", "2022-12-31"), ("2023-12-31", "2025-12-31")])
def test_the_workbooks_formulas_give_the_same_figures(run_off, opening, day):
    folder = run_off[0]
    write_workbook(folder.run({"valuation.opening_date": opening}, day)._run, folder.path / "audit.xlsx")
    sheet = openpyxl.load_workbook(folder.path / "audit.xlsx", data_only=True, read_only=True)["Summary"]
    differences = {row[:2]: row[4] for row in sheet.iter_rows(min_row=4, values_only=True) if row[1]}
    assert {name for name, _ in differences} == set(BOOKS)
    assert differences == pytest.approx(dict.fromkeys(differences, 0), abs=1e-7)
