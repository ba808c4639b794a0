# Three illustrative lines in two portfolios. Each expected figure was calculated independently.
format: 1
valuation: {entity: Diversification example, date: 2025-12-31, currency: CAD}

curves:
  nil: {method: market, rates: 0, quote: spot, compounding: annual}

policies:
  standard: {measurement: PAA, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}

portfolios:
  personal:
    policy: standard
    segments: [A, B]
    incurred_claims: {curve: nil, cash_flows: lines.csv}
    risk_adjustment:
      method: confidence_level
      level: 75%
      distribution: lognormal
      variation: {by_segment: {A: 10%, B: 20%, C: 15%}}
  commercial: {like: personal, segments: [C]}

risk_adjustment:
  correlation: {pairs: {A: {B: 50%}}, otherwise: 25%}
  allocation: covariance              # or proportional, or marginal

expect:
  - {of: risk_adjustment.diversification, at: {line: A}, alone: 385.73, allocated: 329.44, within: 0.01}
  - {of: risk_adjustment.diversification, at: {line: B}, alone: 362.15, allocated: 329.44, within: 0.01}
  - {of: portfolios.commercial.lic, at: {group: total}, closing_ra: 39.53, within: 0.01}
  - {of: risk_adjustment.confidence, at: {portfolio: total_gross}, standard_deviation: 1092.02, risk_adjustment: 698.41, within: 0.01}
  - {of: risk_adjustment.confidence, at: {portfolio: total_gross}, confidence_level: 75%, within: 0.001%}
