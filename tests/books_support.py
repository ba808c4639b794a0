"""Two lines in two portfolios over six quarters, on flat rates. All data here is made up."""

import pandas as pd

DATES = ["2024-12-31", "2025-03-31", "2025-06-30", "2025-09-30", "2025-12-31", "2026-03-31"]
RATES = ["4%", "5%", "4.5%", "3%", "3.5%", "4%"]
HEAD = "format: 1\nvaluation: {entity: Test, date: 2024-12-31, currency: CAD, closes: closes}\n"
RULES = (
    "parameters:\n  rate:\n    dated:\n      - {from: 2000-01-01, value: 2%}\n"
    + "".join(f"      - {{from: {day}, value: {rate}}}\n" for day, rate in zip(DATES, RATES, strict=True))
    + """\
curves:
  base: {method: market, rates: rate, quote: spot, compounding: annual}
  own: {method: bottom_up, risk_free: base, liquidity_premium: 1%}
patterns:
  usual: {method: selected, cumulative: [40%, 70%, 90%, 95%, 100%]}
policies:
  standard: {measurement: PAA, oci_option: true, ra_disaggregation: true, unwinding: constant_curve}
portfolios:
  a:
    policy: standard
    segments: [Auto, Home]
    incurred_claims: {curve: own, unpaid: claims.csv, pattern: usual, timing: mid_period, claim_handling: 5%}
    risk_adjustment: {method: percent_of_pv, rate: 10%}
    remaining_coverage: {curve: own, unearned_premium: premiums.csv, acquisition: deferred}
  b: {like: a, segments: [Farm]}
"""
)
SIZES = {"Auto": 1013, "Home": 407, "Farm": 251}
SPANS = [f"{name}.issued" for name in ("reconciliation", "lic_reconciliation")] + ["bridge"]


def claims():
    rows = []
    for line, size in SIZES.items():
        for quarter, day in enumerate(DATES):
            for year in range(2023, int(day[:4]) + 1):
                age = quarter + 4 * (2025 - year)  # in quarters
                unpaid = size * (2.3 * age if age < 5 else 10.1 * 0.83 ** (age - 4))
                rows.append(
                    (day, line, year, round(unpaid), round(size * (1.4 if age < 5 else 0.19 * unpaid / size)))
                )
    return pd.DataFrame(rows, columns=["as_of", "segment", "accident_year", "unpaid", "paid"])


def premiums():
    rows = [
        (day, line, size * (7 + i), size * 5 + i)
        for line, size in SIZES.items()
        for i, day in enumerate(DATES)
    ]
    return pd.DataFrame(rows, columns=["as_of", "segment", "unearned", "written"])


def books(folder, rules=RULES, change=lambda table: table):
    tables = {"claims": claims(), "premiums": premiums()}
    return folder.ruleset(
        rules, head=HEAD, **{name: change(each).to_csv(index=False) for name, each in tables.items()}
    )


def close(folder, *dates, more=()):
    for day in dates:
        done = folder.command("close", ".", "--date", day, "--no-report", *more)
        assert done.exit_code == 0, done.output
    return done.output


def booked(folder, day, name):
    return pd.read_csv(folder.path / "closes" / day / "tables" / f"{name}.csv", index_col=0)


def edit(folder, name, old, new):
    text = (folder.path / name).read_text("utf-8")
    assert old in text
    folder.write(name, text.replace(old, new))


def codes(results):
    return [each.code for each in results.findings]
