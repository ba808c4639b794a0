# The period: what changes at each valuation. The methods are in methodology.yaml.
# Northern Larch is fictional, and all data here is illustrative.
format: 1
extends: [./methodology.yaml]

report:
  data_in: thousands

valuation:
  entity: Northern Larch General Insurance (fictional)
  date: 2025-12-31
  opening_date: 2024-12-31          # or, to start from what was reported:  opening: ../2024/results
  currency: CAD
  note: All data in this example is illustrative.

data:                               # the reserving team's workbook of each year-end
  unpaid: {file: "reserving/{year}.xlsx", sheet: Unpaid gross, across: segment}
  paid: {like: unpaid, sheet: Paid gross}
  patterns: {like: unpaid, sheet: Patterns}
  lines: {file: "reserving/{year}.xlsx", sheet: By line, columns: {segment: Line}}

curves:
  canada:
    title: Government of Canada
    source: Illustrative yields
    method: market
    file: data/bond_yields.csv      # the latest rows on or before the date are used
    column: canada
    quote: par
    compounding: semiannual
    unit: percent
  # "like" starts from a sibling, so only the differences are written.
  provincial: {like: canada, column: provincial, title: Provincial bonds, source: Illustrative yields}
  corporate_a: {like: canada, column: corporate_a, title: Corporate A, source: Illustrative yields}
  corporate_bbb: {like: canada, column: corporate_bbb, title: Corporate BBB, source: Illustrative yields}

portfolios:
  auto:
    incurred_claims: {unpaid: {data: unpaid}, paid: {data: paid}}
    remaining_coverage:
      unearned_premium:
        data: lines
        columns:
          {unearned: UPR, written: Written, receivable: Receivable, deferred_acquisition: DAC, acquisition_paid: Commissions}
  property_ceded:
    incurred_claims: {unpaid: {data: unpaid, sheet: Unpaid ceded}, paid: {data: paid, sheet: Paid ceded}}
    remaining_coverage:
      unearned_premium: {data: lines, columns: {unearned: Ceded UPR, written: Ceded written}}
  accident_benefits:
    incurred_claims: {cash_flows: data/accident_benefits.csv}
  warranty:
    remaining_coverage: {cash_flows: data/warranty.csv}

# "curvebook test" compares these with the results.
expect:
  - {of: curves.cia_illiquid, at: {term: 70}, spot: 5.15%, within: 0.5bp, source: CIA 221075}
  - {of: curves.cia_liquid, at: {term: 70}, spot: 4.35%, within: 0.5bp, source: CIA 221075}
