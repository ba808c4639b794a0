# Worked examples in "Financial accounting module 21: Discount rates",
# study notes that name no author, publisher or date. Each figure cites the paragraph of IFRS 17 that it applies.
# A long contract at three rates, a sloping curve, and a two-year contract.
format: 1

valuation:
  entity: First year of a contract
  date: 2021-12-31
  opening_date: 2020-12-31
  currency: CAD

parameters:
  sloping:
    dated:
      - {from: 2020-12-31, value: {1: 5%, 2: 5.5%, 3: 6%}}
  steeper:
    dated:
      - {from: 2020-12-31, value: sloping}
      - {from: 2021-12-31, value: {1: 5%, 2: 6.5%, 3: 6%}}
  falling:
    dated:
      - {from: 2020-12-31, value: 8%}
      - {from: 2021-12-31, value: 6%}
  rate_4:
    dated:
      - {from: 2020-12-31, value: 4%}
  rate_6:
    dated:
      - {from: 2020-12-31, value: 6%}
  rate_8:
    dated:
      - {from: 2020-12-31, value: 8%}

curves:
  sloping: {method: market, rates: sloping, quote: spot, compounding: annual}
  steeper: {like: sloping, rates: steeper}
  falling: {like: sloping, rates: falling}
  rate_4: {like: sloping, rates: rate_4}
  rate_6: {like: sloping, rates: rate_6}
  rate_8: {like: sloping, rates: rate_8}

policies:
  gma: {measurement: GMA, oci_option: true, ra_disaggregation: false, unwinding: spot_rates}

portfolios:
  long:
    policy: gma
    remaining_coverage:
      cash_flows: {file: cash_flows.csv, where: {case: long}}
      curve: rate_6
      risk_adjustment: amounts
      discount_coverage_units: false
  long_4: {like: long, remaining_coverage: {curve: rate_4}}
  long_8: {like: long, remaining_coverage: {curve: rate_8}}
  sloping: {like: long, remaining_coverage: {cash_flows: {where: {case: sloping}}, curve: sloping}}
  steeper: {like: sloping, remaining_coverage: {curve: steeper}}
  short: {like: long, remaining_coverage: {cash_flows: {where: {case: short}}, curve: falling}}

expect:
  - {of: portfolios.long.lrc_periods, at: {date: 2020-12-31}, new_csm: 22.05, source: IFRS 17.38}
  - {of: portfolios.long_4.lrc_periods, at: {date: 2020-12-31}, loss: 14.10, source: IFRS 17.47}
  - {of: portfolios.long_8.lrc_periods, at: {date: 2020-12-31}, new_csm: 46.36, source: IFRS 17.38}
  - {of: portfolios.sloping.lrc_periods, at: {date: 2021-12-31}, interest_pv: 5.88,
     interest_pv_pl: 5.04, finance_oci: 0.85, source: IFRS 17.B131}
  - {of: portfolios.steeper.lrc_periods, at: {date: 2021-12-31}, interest_pv: 4.20, source: IFRS 17.87}
  - {of: portfolios.short.lrc_periods, at: {date: 2020-12-31}, new_csm: 5.69, source: IFRS 17.38}
  - {of: portfolios.short.lrc_periods, at: {date: 2021-12-31}, interest_pv: 9.47, interest_csm: 0.46,
     csm_release: 3.074, closing_lrc: 106.85, source: IFRS 17.44}
