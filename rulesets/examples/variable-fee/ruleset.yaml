# IASB Illustrative Examples 9 and 16 on IFRS 17: the variable fee approach, and the current period book yield.
# The IASB rounds at each step, so its figures are met within 1, and its sums within 2.
format: 1

valuation:
  entity: IASB examples 9 and 16
  date: 2023-12-31
  opening_date: 2020-12-31
  currency: CAD

parameters:
  expected_return: {dated: [{from: 2020-12-31, value: {1: 10%, 3: 10%}}]}
  market_rate:
    dated:
      - {from: 2020-12-31, value: 10%}
      - {from: 2021-12-31, value: 5%}

curves:
  fund: {method: market, rates: expected_return, quote: spot, compounding: annual}
  bond: {like: fund, rates: market_rate}

policies:
  in_profit: {measurement: VFA, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}
  with_oci: {like: in_profit, oci_option: true}

portfolios:
  # The IASB gives the present value of the outflows, but not the guarantee's time value within it.
  # The rows of type guarantee are its present values less those of the expected payments at 10%.
  example_9:
    policy: in_profit
    remaining_coverage:
      cash_flows: {file: cash_flows.csv, where: {group: funds}}
      underlying_items: {file: underlying_items.csv, where: {group: funds}}
      curve: fund
      risk_adjustment: amounts
      discount_coverage_units: false
  example_16:
    like: example_9
    policy: with_oci
    remaining_coverage:
      cash_flows: {where: {group: bond}}
      underlying_items: {where: {group: bond}}
      curve: bond
      finance_allocation: book_yield

expect:
  - {of: portfolios.example_9.lrc_periods, at: {date: 2020-12-31}, new_outflows: 14180, new_pv: -820, new_ra: 25,
     new_csm: 795, within: 1, source: &nine IASB Illustrative Example 9}
  - {of: portfolios.example_9.lrc_periods, at: {date: 2021-12-31}, revaluation: 1403, variable_fee: 97,
     csm_release: 300, closing_csm: 592, closing_pv: 15413, closing_ra: 13, revenue: 320, service_expense: 8,
     finance_pl: 1500, within: 1, source: *nine}
  - {of: portfolios.example_9.lrc_periods, at: {date: 2022-12-31}, revaluation: 1214, variable_fee: 67,
     csm_release: 331, closing_csm: 328, closing_pv: 16456, closing_ra: 5, revenue: 339, service_expense: 0,
     finance_pl: 1281, within: 1, source: *nine}
  - {of: portfolios.example_9.lrc_periods, at: {date: 2023-12-31}, revaluation: 1624, variable_fee: 53,
     csm_release: 381, closing_lrc: 0, revenue: 386, service_expense: 0, finance_pl: 1677, within: 1, source: *nine}
  - {of: portfolios.example_9.lrc, at: {group: total}, revaluation: 4241, variable_fee: 217, csm_release: 1012,
     revenue: 1045, finance_pl: 4458, within: 2, source: *nine}
  - {of: portfolios.example_16.lrc_periods, at: {date: 2020-12-31}, new_outflows: 1425, new_csm: 75, within: 1,
     source: &sixteen IASB Illustrative Example 16}
  - {of: portfolios.example_16.lrc_periods, at: {date: 2021-12-31}, revaluation: 295, closing_pv: 1720,
     variable_fee: 16, csm_release: 30, closing_csm: 61, finance_pl: 150, finance_oci: 161, within: 1, source: *sixteen}
  - {of: portfolios.example_16.lrc_periods, at: {date: 2022-12-31}, revaluation: 86, closing_pv: 1806,
     variable_fee: 5, csm_release: 33, closing_csm: 33, finance_pl: 165, finance_oci: -74, within: 1, source: *sixteen}
  - {of: portfolios.example_16.lrc_periods, at: {date: 2023-12-31}, revaluation: 90, investment_paid: 1896,
     variable_fee: 5, csm_release: 38, closing_lrc: 0, finance_pl: 182, finance_oci: -87, within: 1, source: *sixteen}
