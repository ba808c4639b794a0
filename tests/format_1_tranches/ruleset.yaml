# Two tranches of one PAA group, one paid by instalments, with illustrative data.
# The folder close was stored in format 1, and is never written again.
format: 1
valuation: {entity: Format One (fictional), date: 2025-06-30, opening_date: 2024-12-31, currency: CAD}
curves:
  none: {method: undiscounted}
policies:
  paa: {measurement: PAA, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}
portfolios:
  auto:
    policy: paa
    remaining_coverage: {cash_flows: premiums.csv, curve: none, revenue: time, coverage_months: 12, acquisition: deferred}
