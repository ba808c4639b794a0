# The CSM roll-forward that docs/methods/gma-and-vfa.md works through. The data is illustrative.
format: 1
valuation: {entity: One group, date: 2025-12-31, opening_date: 2024-12-31, currency: CAD}

parameters:
  rate: {dated: [{from: 2024-12-31, value: 5%}, {from: 2025-12-31, value: 4%}]}

curves:
  flat: {method: market, rates: rate, quote: spot, compounding: annual}

policies:
  life: {measurement: GMA, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}

portfolios:
  term:
    policy: life
    remaining_coverage:
      cash_flows: cash_flows.csv
      curve: flat
      risk_adjustment: amounts
      discount_coverage_units: false
      steps: [Mortality, Lapse]

expect:
  - {of: portfolios.term.lrc, at: {group: total}, opening_csm: 160, interest_csm: 8, change_csm: -20,
     csm_release: 74, closing_csm: 74, revenue: 514, finance_pl: 52.23, within: 0.005, source: &worked docs/methods/gma-and-vfa.md}
  - {of: portfolios.term.analysis_of_change, at: {step: Mortality}, present_value: 30.29, csm: -30, profit: -0.29,
     within: 0.005, source: *worked}
  - {of: portfolios.term.analysis_of_change, at: {step: Lapse}, present_value: -10.10, csm: 10, profit: 0.10,
     within: 0.005, source: *worked}
