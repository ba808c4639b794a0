# A ruleset whose close is of format 2, with illustrative data. It and the folder 2025-06 are never edited.
format: 1
valuation:
  entity: Format Two (fictional)
  date: 2025-06-30
  opening_date: 2024-12-31
  currency: CAD
  exchange_rates: {USD: {opening: 1.3, average: 1.35, closing: 1.4}}

parameters:
  rates:
    dated:
      - {from: 2020-01-01, value: {1: 3%, 30: 4%}}
      - {from: 2025-06-30, value: 5%}
      - {from: 2025-12-31, value: {1: 4%, 30: 6%}}

curves:
  cad: {method: market, rates: rates, quote: spot, compounding: annual}
  usd: {like: cad, currency: USD}

policies:
  paa: {measurement: PAA, oci_option: true, ra_disaggregation: true, unwinding: spot_rates, interim_estimates: revised}
  gma: {like: paa, measurement: GMA}

portfolios:
  auto:
    policy: paa
    incurred_claims: {curve: cad, cash_flows: claims.csv}
    risk_adjustment: {method: percent_of_pv, rate: 5%}
    remaining_coverage: {cash_flows: premiums.csv, curve: cad, revenue: time, coverage_months: 12, acquisition: expensed}
  term:
    policy: gma
    currency: USD
    remaining_coverage:
      cash_flows: coverage.csv
      curve: usd
      risk_adjustment: {method: percent_of_pv, rate: 5%}
      discount_coverage_units: false
  ceded:
    like: term
    reinsurance_held: {amounts: ceded, underlying: term, non_performance: 1%}
    remaining_coverage: {cash_flows: ceded.csv, loss_recovery: {share: 25%}}
