# The figures and interest scenarios of CIA 214099 (September 2014). Later promulgations are not included.
# New ultimate reinvestment rates took effect on 28 October 2017; their values were not found.
# These figures are dated from 31 December 2013, the date to which the note itself applies them.
# The ruleset that extends this file supplies curves.canada.
format: 1

parameters:
  calm_long_urr_low:
    title: Low ultimate reinvestment rate, long term
    dated: [{from: 2013-12-31, replaced: 2017-10-28, value: 3.3%, source: &scenarios CIA 214099 appendix B}]
  calm_long_urr_median:
    title: Median ultimate reinvestment rate, long term
    dated: [{from: 2013-12-31, replaced: 2017-10-28, value: 5.3%, source: *scenarios}]
  calm_long_urr_high:
    title: High ultimate reinvestment rate, long term
    dated: [{from: 2013-12-31, replaced: 2017-10-28, value: 10.4%, source: *scenarios}]
  calm_short_urr_low:
    title: Low ultimate reinvestment rate, short term
    dated: [{from: 2013-12-31, replaced: 2017-10-28, value: 1.4%, source: "Unconfirmed: not legible in the copy of CIA 214099 used"}]
  calm_short_urr_median:
    title: Median ultimate reinvestment rate, short term
    dated: [{from: 2013-12-31, replaced: 2017-10-28, value: 4.0%, source: *scenarios}]
  calm_short_urr_high:
    title: High ultimate reinvestment rate, short term
    dated: [{from: 2013-12-31, replaced: 2017-10-28, value: 10.0%, source: *scenarios}]
  calm_short_rate_tied_from:
    title: First year in which the short rate is a share of the long
    dated: [{from: 2013-12-31, value: 10, source: "Unconfirmed: CIA 214099 does not show the earlier path"}]
  calm_rate_floor:
    title: Floor on projected risk-free rates
    dated: [{from: 2013-12-31, value: 1bp, source: CIA 214099 §4.1}]

  calm_cte_levels:
    title: Lower, middle and upper CTE levels
    dated: [{from: 2013-12-31, value: [60%, 70%, 80%], source: CIA 214099 §4.3}]

  calm_spread_grading_years:
    title: Years over which credit spreads and their margin grade
    dated: [{from: 2013-12-31, value: 5, source: &spreads CIA 214099 §4.4.5 and §4.4.6}]
  calm_spread_margin:
    title: Margin on credit spreads
    dated: [{from: 2013-12-31, value: 10%, source: *spreads}]
  calm_maximum_net_spread:
    title: Maximum net credit spread
    dated: [{from: 2013-12-31, value: 80bp, source: *spreads}]
  calm_maximum_spread_year:
    title: Year in which the maximum net credit spread is reached
    dated: [{from: 2013-12-31, value: 30, source: *spreads}]

  calm_growth_margin:
    title: Margin on non-fixed income growth
    dated: [{from: 2013-12-31, value: 20%, source: CIA 214099 §5.1}]
  calm_share_shift_range:
    title: Market shift for diversified North American common shares
    dated: [{from: 2013-12-31, value: [30%, 30%], source: CIA 214099 §5.1}]
  calm_other_shift_range:
    title: Range of the market shift for other portfolios
    dated: [{from: 2013-12-31, value: [20%, 50%], source: "Unconfirmed: only partly legible in CIA 214099 §5.1"}]
  calm_nfi_early_years:
    title: Early years of the non-fixed income limit
    dated: [{from: 2013-12-31, value: 20, source: CIA 214099 §5.2}]
  calm_nfi_early_share:
    title: Share of the early outflows
    dated: [{from: 2013-12-31, value: 20%, source: CIA 214099 §5.2}]
  calm_nfi_later_share:
    title: Share of the later outflows
    dated: [{from: 2013-12-31, value: 75%, source: CIA 214099 §5.2}]

calm:
  equilibrium:
    title: Canadian equilibrium curve
    source: CIA 214099 appendix A
    method: equilibrium
    risk_free: canada
    observed_to: 20
    graded_by: 40
    low: {1: calm_short_urr_low, 20: calm_long_urr_low}
    median: {1: calm_short_urr_median, 20: calm_long_urr_median}
    high: {1: calm_short_urr_high, 20: calm_long_urr_high}
    floor: calm_rate_floor
    short_term: 1
    long_term: 20
    terms: [1, 2, 3, 5, 7, 10, 20]
    years: 60

  base:
    title: Base scenario
    source: CIA 214099 §4.1
    method: interest_scenario
    basis: equilibrium
    forwards_until: 20
    points:
      40: {last_forward: 30%, median: 70%}
      60: {median: 100%}

  scenario_1:
    title: Scenario 1
    source: *scenarios
    method: interest_scenario
    basis: equilibrium
    points:
      1: {times: 90%, balance_sheet: 100%}
      20: {balance_sheet: 10%, low: 90%}
      40: {low: 100%}

  scenario_2:
    title: Scenario 2
    source: *scenarios
    method: interest_scenario
    basis: equilibrium
    points:
      1: {times: 110%, balance_sheet: 100%}
      20: {balance_sheet: 10%, high: 90%}
      40: {high: 100%}

  scenario_3:
    title: Scenario 3
    source: *scenarios
    method: interest_scenario
    basis: equilibrium
    points:
      5: {times: 75%, balance_sheet: 80%, low: 20%}
      10: {low: 100%}
      20: {high: 100%}
      30: {low: 100%}
    repeat_every: 20
    short_rate: {share_of_long: [60%], from_year: calm_short_rate_tied_from}

  scenario_4:
    title: Scenario 4
    source: *scenarios
    method: interest_scenario
    basis: equilibrium
    points:
      5: {times: 125%, balance_sheet: 80%, high: 20%}
      10: {high: 100%}
      20: {low: 100%}
      30: {high: 100%}
    repeat_every: 20
    short_rate: {share_of_long: [60%], from_year: calm_short_rate_tied_from}

  scenario_5:
    title: Scenario 5
    source: *scenarios
    like: scenario_3
    short_rate: {share_of_long: [40%, 60%, 80%, 100%, 120%, 100%, 80%, 60%]}

  scenario_6:
    title: Scenario 6
    source: *scenarios
    like: scenario_4
    short_rate: {share_of_long: [120%, 100%, 80%, 60%, 40%, 60%, 80%, 100%]}

  scenario_7:
    title: Scenario 7
    source: *scenarios
    method: interest_scenario
    basis: equilibrium
    points:
      1: {times: 80%, balance_sheet: 100%}
      20: {times: 80%, balance_sheet: 30%, median: 70%}
      40: {times: 80%, balance_sheet: 10%, median: 90%}
      60: {times: 80%, median: 100%}

  scenario_8:
    title: Scenario 8
    source: *scenarios
    method: interest_scenario
    basis: equilibrium
    points:
      1: {times: 120%, balance_sheet: 100%}
      20: {times: 120%, balance_sheet: 30%, median: 70%}
      40: {times: 120%, balance_sheet: 10%, median: 90%}
      60: {times: 120%, median: 100%}
