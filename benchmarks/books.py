"""Made-up books and rulesets of any size. A seed fixes their figures."""

import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import xlsxwriter

QUARTERS, SCENARIOS = 120, 20
DATES = ("2024-12-31", "2025-12-31")

CURVES = """\
format: 1
extends: [cia/parameters]
valuation: {entity: Benchmark, date: 2025-12-31, opening_date: 2024-12-31, currency: CAD}
curves:
  canada: {method: market, file: yields.csv, quote: par, compounding: semiannual, unit: percent}
  illiquid:
    method: bottom_up
    liquidity: illiquid
    risk_free: canada
    liquidity_premium: {1: 1.00%, 30: 1.40%}
    observable_period: 30
    ultimate_rate: {term: 70, risk_free: 3.5%, liquidity_premium: 1.4%}
    interpolation: linear
"""
CLAIMS = """\
policies:
  standard: {measurement: PAA, oci_option: true, ra_disaggregation: true, unwinding: constant_curve}
portfolios:
  book:
    policy: standard
    incurred_claims: {curve: illiquid, cash_flows: claims.csv}
    risk_adjustment: {method: percent_of_pv, rate: 6%}
"""
COVERAGE = """\
policies:
  standard: {measurement: GMA, oci_option: true, ra_disaggregation: true, unwinding: constant_curve}
portfolios:
  book:
    policy: standard
    remaining_coverage:
      curve: illiquid
      cash_flows: coverage.csv
      risk_adjustment: {method: percent_of_pv, rate: 6%}
      discount_coverage_units: false
"""
PARTICIPATING = COVERAGE.replace("GMA, oci_option: true", "VFA, oci_option: false") + (
    "      underlying_items: funds.csv\n"
)


def write_book(folder: Path, groups: int, with_coverage: bool) -> None:
    """Each group has 120 quarterly payments at each date, and the actual payments between the two."""
    _write_yields(folder)
    shocks = "".join(f"  up_{i}: {{shock: {10 * i}bp}}\n" for i in range(1, SCENARIOS + 1))
    rulesets = {
        "claims": CLAIMS,
        "claims_gma": CLAIMS.replace("PAA", "GMA"),
        "scenarios": f"{CLAIMS}scenarios:\n{shocks}",
        "coverage": COVERAGE,
        "participating": PARTICIPATING,
        "coverage_parquet": COVERAGE.replace("coverage.csv", "coverage.parquet"),
        "participating_parquet": PARTICIPATING.replace("coverage.csv", "coverage.parquet"),
    }
    for name, rules in rulesets.items():
        (folder / f"{name}.yaml").write_text(CURVES + rules, encoding="utf-8")

    quarters = np.arange(1, QUARTERS + 1)
    claims = pd.concat([_flows(groups, 0, quarters), _flows(groups, 1, np.arange(1, QUARTERS + 5))])
    years = 2015 + claims["group"].cat.codes.astype(int) % 10
    claims.assign(accident_year=years).to_csv(folder / "claims.csv", index=False)
    if with_coverage:
        premiums = _flows(groups, 0, np.array([0]))
        parts = [claims.assign(type="claim"), premiums.assign(type="premium", amount=150_000.0)]
        for date in (0, 1):
            yearly = _flows(groups, date, 4 * date + quarters[3::4])
            parts.append(yearly.assign(type="coverage_units", amount=1.0))
        pd.concat(parts).to_csv(folder / "coverage.csv", index=False)
        pd.concat(parts).to_parquet(folder / "coverage.parquet", index=False)
        funds = pd.concat(_flows(groups, date, np.array([0])) for date in (0, 1))[["as_of", "group"]]
        figures = {"fair_value": 150_000, "deposits": 0, "return": 9_000, "withdrawals": 9_000}
        funds.assign(**figures).to_csv(folder / "funds.csv", index=False)


def _flows(groups: int, date: int, quarters: np.ndarray) -> pd.DataFrame:
    """Quarters count from the opening date."""
    ends = pd.date_range(DATES[0], periods=quarters.max() + 1, freq="QE").strftime("%Y-%m-%d")
    quarter = np.tile(quarters, groups)
    amounts = np.random.default_rng(date).uniform(1_000, 9_000, len(quarter)) * 0.97**quarter
    names = [f"G{i:06}" for i in range(groups)]
    return pd.DataFrame(
        {
            "as_of": pd.Categorical.from_codes(np.full(len(quarter), date), pd.Index(DATES)),
            "group": pd.Categorical.from_codes(np.arange(groups).repeat(len(quarters)), pd.Index(names)),
            "date": ends[quarter],
            "amount": amounts.round(2),
        }
    )


def _write_yields(folder: Path) -> None:
    days = pd.date_range("2014-12-31", DATES[1], freq="QE")
    rows = [
        f"{day:%Y-%m-%d},{term},{2 + np.sin(i / 5) + np.log(term) / 3:.2f}\n"
        for i, day in enumerate(days)
        for term in (1, 2, 5, 10, 20, 30)
    ]
    (folder / "yields.csv").write_text("date,term,yield\n" + "".join(rows), encoding="utf-8")


def write_rules(folder: Path, count: int) -> Path:
    """Half are parameters. The rest are curves, each with its own parameter, in chains of ten."""
    _write_yields(folder)
    curves, parameters = [], []
    for i in range(count // 2):
        parameters.append(f"  p{i}: {1 + i % 40}bp\n")
        base = f"c{i - 1}" if i % 10 else "canada"
        curves.append(f"  c{i}: {{method: bottom_up, risk_free: {base}, liquidity_premium: p{i}}}\n")
    path = folder / f"rules_{count}.yaml"
    path.write_text("".join([CURVES, *curves, "parameters:\n", *parameters]), encoding="utf-8")
    return path


def write_portfolios(folder: Path, count: int) -> Path:
    """Each has a file of its own, with ten accident years of 40 quarterly payments."""
    folder.mkdir()
    _write_yields(folder)
    claims = pd.concat([_flows(10, 0, np.arange(1, 41)), _flows(10, 1, np.arange(1, 45))])
    claims["accident_year"] = 2016 + claims.pop("group").cat.codes.astype(int)
    claims = claims[claims["accident_year"] <= claims["as_of"].astype(str).str[:4].astype(int)]
    head, _, rule = CLAIMS.partition("  book:\n")
    rules = [CURVES, head]
    for i in range(count):
        claims.assign(amount=(claims["amount"] * (1 + i / 100)).round(2)).to_csv(
            folder / f"{i}.csv", index=False
        )
        rules.append(f"  line_{i}:\n{rule.replace('claims.csv', f'{i}.csv')}")
    (folder / "ruleset.yaml").write_text("".join(rules), encoding="utf-8")
    return folder


def write_awkward_files(folder: Path) -> None:
    """A long sheet; a short one with and without formats in its last column; and too many aliases."""
    random = np.random.default_rng(0)
    for name, rows in {"long": 200_000, "plain": 2000, "formatted": 2000}.items():
        with xlsxwriter.Workbook(folder / f"{name}.xlsx", {"default_date_format": "yyyy-mm-dd"}) as book:
            sheet, yellow = book.add_worksheet(), book.add_format({"bg_color": "yellow"})
            sheet.write_row(0, 0, ["as_of", "group", "date", "amount"])
            for row, amount in enumerate(random.uniform(0, 1000, rows).round(2).tolist(), 1):
                paid = datetime.date(2026 + row % 100, 6, 30)
                sheet.write_row(row, 0, [datetime.date(2025, 12, 31), f"g{row // 100}", paid, amount])
                if name == "formatted":
                    sheet.write_blank(row, 16_383, None, yellow)
    levels = "".join(f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 10)}]\n" for i in range(9))
    (folder / "aliases.yaml").write_text(f"a0: &a0 x\n{levels}", encoding="utf-8")


def write_closes(folder: Path, count: int) -> Path:
    """Twelve lines with ten origin years and a file for each quarter. All but the last are booked."""
    from curvebook.closing import close

    folder.mkdir()
    days = pd.date_range("2026-03-31", periods=count + 1, freq="QE").date
    random = np.random.default_rng(0)
    for day in days:
        cells = pd.MultiIndex.from_product(
            [[f"Line {i}" for i in range(12)], range(day.year - 10, day.year + 1)]
        )
        rows = cells.to_frame(name=["segment", "accident_year"])
        unpaid = random.uniform(1e5, 1e6, len(rows)) * (rows["accident_year"] > day.year - 10)
        rows.assign(unpaid=unpaid.round(), paid=(unpaid / 8).round()).to_csv(
            folder / f"{day}.csv", index=False
        )
    pattern = [f"{share:.0%}" for share in np.linspace(0.12, 1, 12)]
    (folder / "ruleset.yaml").write_text(
        f"format: 1\nvaluation: {{entity: Benchmark, date: {days[-1]}, currency: CAD, closes: closes}}\n"
        "parameters: {rate: {dated: [{from: 2000-01-01, value: 4%}]}}\n"
        "curves: {illiquid: {method: market, rates: rate, quote: spot, compounding: annual}}\n"
        f"patterns: {{long: {{method: selected, cumulative: [{', '.join(pattern)}]}}}}\n"
        + CLAIMS.replace("cash_flows: claims.csv", 'unpaid: "{date}.csv", pattern: long, timing: mid_period'),
        encoding="utf-8",
    )
    for day in days[:-1]:
        close(folder, str(day), None, report=False)
    return folder
