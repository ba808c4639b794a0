# A life insurer whose balances are brought forward at the end of 2023. The methods are in methodology.yaml.
# Red Cedar Life is fictional, and all data here is illustrative.
#   curvebook run .                        2025, on an opening that is recalculated
#   curvebook close . --date 2024-12-31    or book each year, and 2025 has 2024 beside it
#   curvebook close .
format: 1
extends: [./methodology.yaml]

report:
  data_in: thousands

valuation:
  entity: Red Cedar Life Insurance (fictional)
  date: 2025-12-31
  opening_date: previous_year_end
  closes: closes
  currency: CAD
  note: All data in this example is illustrative.

curves:
  canada:
    title: Government of Canada
    source: &made_up Illustrative yields
    method: market
    file: data/bond_yields.csv
    column: canada
    quote: par
    compounding: semiannual
    unit: percent
  provincial: {like: canada, column: provincial, title: Provincial bonds, source: *made_up}
  corporate_a: {like: canada, column: corporate_a, title: Corporate A, source: *made_up}
  corporate_bbb: {like: canada, column: corporate_bbb, title: Corporate BBB, source: *made_up}

data:                               # the projection system's exports, and the fund's accounts
  term: {file: data/term.csv, at_start: [premium, expense]}
  quota_share: {file: data/quota_share.csv, at_start: [premium]}
  annuities: data/annuities.csv
  participating: {file: data/participating.csv, at_start: [premium]}
  fund: data/fund.csv

portfolios:
  term: {remaining_coverage: {cash_flows: {data: term}}}
  quota_share: {remaining_coverage: {cash_flows: {data: quota_share}}}
  annuities: {remaining_coverage: {cash_flows: {data: annuities}}}
  participating:
    remaining_coverage:
      cash_flows: {data: participating}
      underlying_items:
        data: fund
        note: The fund holds 70% bonds, at fair value through OCI, and 30% equities.

expect:
  - {of: curves.cia_illiquid, at: {term: 70}, spot: 5.15%, within: 0.5bp, source: CIA 221075}
