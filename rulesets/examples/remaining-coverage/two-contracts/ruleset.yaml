# The worked example on weighted average discount rates in "Financial accounting module 21: Discount rates",
# study notes that name no author, publisher or date. Each figure cites the paragraph of IFRS 17 that it applies.
# A second contract joins the group a year after the first, at a higher rate.
# The notes release no CSM before the claims, so the coverage units stand at their dates.
format: 1

valuation:
  entity: Two contracts in one group
  date: 2022-12-31
  opening_date: 2021-12-31
  currency: CAD

parameters:
  rate:
    dated:
      - {from: 2021-06-30, value: 5%}
      - {from: 2022-06-30, value: 6%}

curves:
  flat: {method: market, rates: rate, quote: spot, compounding: annual}

policies:
  gma: {measurement: GMA, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}

portfolios:
  both:
    policy: gma
    remaining_coverage:
      cash_flows: cash_flows.csv
      curve: flat
      risk_adjustment: amounts
      discount_coverage_units: false

expect:
  - {of: portfolios.both.lrc_periods, at: {date: 2021-12-31}, new_csm: 4.98, interest_csm: 0.12,
     closing_csm: 5.10, source: &text IFRS 17.B73}
  - {of: portfolios.both.lrc_periods, at: {date: 2022-12-31}, new_csm: 7.64, source: *text}
  - {of: portfolios.both.lrc_periods, at: {date: 2022-12-31}, interest_csm: 0.485, within: 0.005, source: *text}
  - {of: portfolios.both.lrc_locked_in, locked_in_rate: 5.50%, source: *text}
