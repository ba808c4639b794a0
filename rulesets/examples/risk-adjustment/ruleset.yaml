# Calculated risk adjustments. Each expected figure was calculated independently, unless it cites a paper.
# The payments in development.csv follow from the triangle of Taylor and Ashe (1983); the rest is illustrative.
format: 1
valuation: {entity: Risk adjustment examples, date: 2025-12-31, currency: CAD}

curves:
  nil: {method: market, rates: 0, quote: spot, compounding: annual}
  three: {like: nil, rates: 3%}

policies:
  standard: {measurement: PAA, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}

portfolios:
  lognormal:                          # a mean of 1,000 and a standard deviation of 200
    policy: standard
    incurred_claims: {curve: nil, cash_flows: gross.csv}
    risk_adjustment: {method: confidence_level, level: 75%, distribution: lognormal, variation: 20%}
  normal: {like: lognormal, risk_adjustment: {distribution: normal, level: 90%}}
  gamma: {like: lognormal, risk_adjustment: {distribution: gamma, measure: cte}}
  typed:
    like: lognormal
    risk_adjustment: {method: percent_of_pv, rate: 10%, distribution: lognormal, variation: 20%}
  ceded:                              # which leaves 700, with a variation of 15%
    policy: standard
    reinsurance_held: {amounts: ceded, underlying: lognormal, non_performance: 0}
    incurred_claims: {curve: nil, cash_flows: ceded.csv}
    risk_adjustment:
      method: gross_less_net
      net: {method: confidence_level, level: 75%, distribution: lognormal, variation: 15%}
  capital:
    policy: standard
    incurred_claims: {curve: three, cash_flows: development.csv}
    risk_adjustment: {method: cost_of_capital, capital: 4826390, rate: 6%}
  capital_by_year:
    like: capital
    risk_adjustment: {capital: [4826390, 3160478, 2358322, 1587685, 1144618, 707936, 332310, 262409, 131213]}
  capital_mid_year: {like: capital, risk_adjustment: {timing: mid_period}}
  capital_in_advance: {like: capital, risk_adjustment: {timing: start_of_period}}

expect:
  - {of: portfolios.lognormal.lic, at: {group: total}, closing_ra: 120.72, within: 0.01}
  - {of: portfolios.normal.lic, at: {group: total}, closing_ra: 256.31, within: 0.01}
  - {of: portfolios.gamma.lic, at: {group: total}, closing_ra: 264.34, within: 0.01}
  - {of: risk_adjustment.confidence, at: {portfolio: typed}, confidence_level: 71.91%, within: 0.01%}
  - {of: portfolios.ceded.risk_adjustment, at: {line: net}, risk_adjustment: 65.53, within: 0.01}
  - {of: portfolios.ceded.lic, at: {group: total}, closing_ra: -55.19, within: 0.01}
  - of: portfolios.capital.lic
    at: {group: total}
    closing_pv: 17381602
    closing_ra: 811153
    within: 1
    source: &paper England, Verrall and Wüthrich (2019)
  - {of: portfolios.capital.risk_adjustment, at: {year: 5}, present_value: 3834408, within: 1, source: *paper}
  - {of: portfolios.capital_by_year.lic, at: {group: total}, closing_ra: 803512, within: 1, source: *paper}
  - {of: portfolios.capital_mid_year.lic, at: {group: total}, closing_ra: 823230, within: 1}
  - {of: portfolios.capital_in_advance.lic, at: {group: total}, closing_ra: 835488, within: 1}
  - of: portfolios.capital.lic
    at: {group: total}
    duration: 2.3851
    modified_duration: 2.3157
    effective_duration: 2.3157
    within: 0.0001
