# A company of twelve lines. Its workbooks and selections are illustrative: replace them with your own.
#   curvebook inspect reserving/2026Q1.xlsx    see how each sheet is read
#   curvebook check .                          validate the rules and the data
#   curvebook run .                            write results.xlsx and the draft to results/
format: 1
extends: [cia/parameters]             # the CIA's dated parameters, named cia_...

valuation:
  entity: Your Insurance Company
  date: 2026-03-31                    # each quarter has its workbook; change this to move on
  opening_date: previous_quarter      # remove this line if you have only one workbook
  closes: closes                      # "curvebook close ." books each date here
  currency: CAD

data:                                 # "across: segment" reads a column for each line
  unpaid: {file: "reserving/{year}Q{quarter}.xlsx", sheet: Unpaid gross, across: segment}
  paid: {like: unpaid, sheet: Paid gross}        # add "flows: year_to_date" if yours are
  patterns: {like: unpaid, sheet: Patterns}
  lines: {file: "reserving/{year}Q{quarter}.xlsx", sheet: By line, columns: {segment: Line}}
  yields: {file: "reserving/{year}Q{quarter}.xlsx", sheet: Yields}

curves:
  canada:
    title: Government of Canada
    source: Illustrative yields
    method: market
    data: yields                      # or "file:", with a Bank of Canada download
    quote: par                        # spot, par, forward, discount_factor or spread
    compounding: semiannual
  illiquid:
    title: Discount curve
    # note: Your reason goes here. Until then the draft shows a "to complete" marker.
    method: bottom_up                 # or top_down, or hybrid
    liquidity: illiquid
    risk_free: canada
    liquidity_premium: {1: 90bp, 10: 1.40%, 30: 1.50%}    # a rate always has % or bp
    observable_period: cia_observable_period
    ultimate_rate:
      {term: cia_ultimate_term, risk_free: cia_ultimate_risk_free_rate, liquidity_premium: cia_ultimate_illiquid_premium}

patterns:
  by_line: {title: Payment patterns, method: selected, cumulative: {data: patterns}}

policies:                             # each is the entity's choice; none has a default
  standard: {measurement: PAA, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}

portfolios:
  auto:
    title: Automobile
    segments: [Auto liability, Accident benefits, Auto damage]    # a new line goes in one such list
    policy: standard
    incurred_claims:
      curve: illiquid
      unpaid: {data: unpaid}
      paid: {data: paid}
      pattern: by_line
      timing: mid_period
      claim_handling: {data: lines, column: ULAE}
    risk_adjustment: {method: percent_of_pv, rate: {data: lines, column: RA}, distribution: lognormal, variation: 11%}
    remaining_coverage:
      curve: illiquid
      coverage_months: 12
      acquisition: deferred
      unearned_premium:
        data: lines
        columns:
          {unearned: UPR, written: Written, receivable: Receivable, deferred_acquisition: DAC, acquisition_paid: Commissions}
      onerous_test: {loss_ratio: {data: lines, column: ELR}, maintenance: 3%}
  personal: {like: auto, title: Personal property, segments: [Homeowners, Condo & tenant, Farm]}
  commercial: {like: auto, title: Commercial property, segments: [Commercial property, Equipment breakdown, Marine]}
  liability: {like: auto, title: Liability, segments: [General liability, D&O, Errors & omissions]}

  auto_ceded:                         # it takes the segments of its underlying portfolio
    title: Automobile reinsurance
    policy: standard
    reinsurance_held: {amounts: ceded, underlying: auto, non_performance: 0.2%}
    incurred_claims:
      curve: illiquid
      unpaid: {data: unpaid, sheet: Unpaid ceded}
      paid: {data: paid, sheet: Paid ceded}
      pattern: by_line
      timing: mid_period
    risk_adjustment: {method: percent_of_pv, rate: {data: lines, column: RA}}
    remaining_coverage:
      curve: illiquid
      coverage_months: 12
      unearned_premium: {data: lines, columns: {unearned: Ceded UPR, written: Ceded written}}
      loss_recovery: {share: {data: lines, column: Ceded share}}
  personal_ceded: {like: auto_ceded, title: Personal reinsurance, reinsurance_held: {underlying: personal}}
  commercial_ceded: {like: auto_ceded, title: Commercial reinsurance, reinsurance_held: {underlying: commercial}}
  liability_ceded: {like: auto_ceded, title: Liability reinsurance, reinsurance_held: {underlying: liability}}

books:                                # earlier estimates, for the table of claims development
  claims_history:
    gross: {file: history.csv, columns: {ultimate: Gross}}
    net: {file: history.csv, columns: {ultimate: Net}}

expect:                               # "curvebook test ." compares these with the results
  - {of: curves.illiquid, at: {term: 70}, spot: 5.15%, within: 0.5bp, source: CIA 221075}
