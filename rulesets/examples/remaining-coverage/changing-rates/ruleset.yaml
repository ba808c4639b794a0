# The worked example under "Discount rates when market rates change" in
# "Financial accounting module 21: Discount rates", study notes that name no author, publisher or date.
# Each figure cites the paragraph of IFRS 17 that it applies.
# Rates of 4%, then 6% and 5%, with the OCI option.
format: 1

valuation:
  entity: Changing rates
  date: 2023-12-31
  opening_date: 2022-12-31
  currency: CAD

parameters:
  rate:
    dated:
      - {from: 2020-12-31, value: 4%}
      - {from: 2021-12-31, value: 6%}
      - {from: 2022-12-31, value: 5%}

curves:
  flat: {method: market, rates: rate, quote: spot, compounding: annual}

policies:
  gma: {measurement: GMA, oci_option: true, ra_disaggregation: false, unwinding: constant_curve}

portfolios:
  oci:
    policy: gma
    remaining_coverage:
      cash_flows: {file: cash_flows.csv, where: {case: oci}}
      curve: flat
      risk_adjustment: amounts
      discount_coverage_units: false

expect:
  - {of: portfolios.oci.lrc_periods, at: {date: 2021-12-31}, new_csm: 93.25, source: &text IFRS 17.44 and B131}
  - {of: portfolios.oci.lrc_periods, at: {date: 2021-12-31}, interest_csm: 3.73, csm_release: 32.33,
     interest_pv: 0.75, interest_pv_pl: 26.67, finance_oci: -25.92, source: *text}
  - {of: portfolios.oci.lrc_periods, at: {date: 2022-12-31}, interest_csm: 2.59, csm_release: 33.62,
     interest_pv: 46.79, interest_pv_pl: 27.74, finance_oci: 19.05, source: *text}
  - {of: portfolios.oci.lrc_periods, at: {date: 2023-12-31}, interest_csm: 1.34, interest_pv: 35.71,
     interest_pv_pl: 28.85, finance_oci: 6.86, source: *text}
