"""Rulesets and data for tests of remaining coverage, at a flat 5%."""

from support import OPENED

RULES = """\
parameters:
  rate: {dated: [{from: 2020-01-01, value: 5%}]}
curves:
  flat: {method: market, rates: rate, quote: spot, compounding: annual}
  other: {like: flat, rates: 2%}
policies:
  standard: {measurement: MODEL, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}
portfolios:
  p:
    policy: standard
    remaining_coverage: {cash_flows: lrc.csv, curve: flat, KEYS}
"""
GMA = RULES.replace("MODEL", "GMA").replace(
    "KEYS", "risk_adjustment: amounts, discount_coverage_units: false"
)
PAA = RULES.replace("MODEL", "PAA").replace(
    "KEYS", "revenue: time, coverage_months: 24, acquisition: deferred, eligibility: {note: Tested}"
)
TWO_YEARS = """\
as_of,group,date,type,amount,cause
2024-12-31,g,2024-12-31,premium,200,
2024-12-31,g,2024-12-31,acquisition,20,
2024-12-31,g,2025-12-31,premium,10,
2024-12-31,g,2026-12-31,claim,110.25,
2024-12-31,g,2026-12-31,risk_adjustment,10,
2024-12-31,g,2025-12-31,coverage_units,1,
2024-12-31,g,2026-12-31,coverage_units,1,
2025-12-31,g,2025-12-31,premium,10,
2025-12-31,g,2026-12-31,claim,110.25,
2025-12-31,g,2026-12-31,risk_adjustment,10,
2025-12-31,g,2026-12-31,coverage_units,1,
"""
CSM = 70 + 10 / 1.05
WRITTEN = "as_of,group,date,type,amount\n2024-12-31,g,2024-12-31,premium,200\n"
WRITTEN += "2024-12-31,g,2024-12-31,acquisition,20\n"


def coverage(portfolio="p", **keys):
    return OPENED | {f"portfolios.{portfolio}.remaining_coverage.{key}": str(v) for key, v in keys.items()}


def row(folder, settings, portfolio="p"):
    return folder.table(f"portfolios.{portfolio}.lrc", settings).loc["total"]
