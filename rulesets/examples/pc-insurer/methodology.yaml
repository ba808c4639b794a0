# The methodology: what changes only by decision. Review changes to this file as you would a model change.
# Northern Larch is fictional, and its selections and reasons are illustrative.
format: 1
extends: [cia/reference-curves, cia/product-liquidity, cia/osfi-sensitivities]

parameters:
  spread_kept:
    title: Share of the credit-adjusted spread kept
    dated:                          # a valuation uses the entry in force at its date
      - {from: 2019-01-01, value: 90%, source: Illustrative selection}
      - {from: 2025-01-01, value: 95%, source: Illustrative review of 2025}

curves:
  bond_portfolio:
    title: Corporate bond portfolio
    note: The weights follow the target mix of the investment policy.
    method: blend
    weights: {corporate_a: 65%, corporate_bbb: 35%}
    on: par

  illiquid:
    title: Claims discount curve
    note: >
      Claimants cannot draw their claims before settlement, so incurred claims are illiquid.
      The constant allows for claims being less liquid than corporate bonds.
    method: hybrid                  # premium = r × (spread − credit adjustment) + constant
    liquidity: illiquid
    risk_free: canada
    reference_portfolio: bond_portfolio
    credit_method: {method: share_of_spread, share: {5: 22%, 10: 26%, 30: 38%}, source: CIA 221075}
    r_multiplier: spread_kept
    constant: 40bp
    observable_period: cia_observable_period
    ultimate_rate:
      note: The company adopts the CIA's ultimate risk-free rate and term, with a lower premium than the CIA's.
      term: cia_ultimate_term
      risk_free: cia_ultimate_risk_free_rate
      liquidity_premium: 1.40%
    interpolation: linear

  liquid:
    title: Premium discount curve
    note: Policyholders can cancel for a refund, so remaining coverage is liquid.
    method: bottom_up
    liquidity: liquid
    risk_free: canada
    liquidity_premium: {1: 15bp, 10: 50bp}

patterns:
  by_line:
    title: Payment patterns
    note: Selected from the company's paid development over ten accident years.
    method: selected
    cumulative: {data: patterns}

policies:
  standard:
    title: Short-tail portfolios
    note: The contracts have a coverage period of one year or less.
    measurement: PAA
    oci_option: false
    ra_disaggregation: false
    unwinding: constant_curve
  long_tail:
    like: standard
    title: Long-tail portfolios
    note: The assets that back these claims are held at fair value through OCI.
    oci_option: true
  multi_year:
    like: standard
    title: Multi-year contracts
    note: Warranties run for four years, too long for the PAA.
    measurement: GMA

portfolios:
  auto:
    title: Personal automobile
    segments: [Auto liability, Auto damage]
    policy: long_tail
    incurred_claims:
      curve: illiquid
      pattern: by_line
      timing: mid_period
      claim_handling: {data: lines, column: ULAE}
      locked_in:
        method: average_incurred_date
        note: The oldest years take the curve of the transition to IFRS 17.
        origin_years: {2019: {date: 2021-12-31}, 2020: {date: 2021-12-31}}
    risk_adjustment:
      method: percent_of_pv
      rate: {data: lines, column: RA}
      note: The rates are selected from the company's reserve variability study.
      distribution: lognormal       # with the variation, this gives their confidence level
      variation: {by_segment: {Auto liability: 14%, Auto damage: 8%, Homeowners: 10%, Farm: 13%}}
    remaining_coverage:
      curve: liquid
      coverage_months: 12
      acquisition: deferred
      onerous_test: {loss_ratio: {data: lines, column: ELR}, maintenance: 3%}    # no note, so the draft asks for one
  property:
    like: auto
    title: Personal property
    segments: [Homeowners, Farm]
    product: standard
    policy: standard
    incurred_claims: {locked_in: null}
  property_ceded:
    title: Property reinsurance
    policy: standard
    reinsurance_held:
      amounts: ceded
      underlying: property
      non_performance: 0.3%
      note: All reinsurers are registered in Canada and rated A or better.
    incurred_claims: {curve: illiquid, pattern: by_line, timing: mid_period}
    risk_adjustment: {method: percent_of_pv, rate: {data: lines, column: RA}}
    remaining_coverage:
      curve: liquid
      coverage_months: 12
      loss_recovery: {share: {data: lines, column: Ceded share}}
  accident_benefits:
    title: Long-term accident benefits
    note: Lifetime care benefits are projected claim by claim.
    policy: long_tail
    incurred_claims: {curve: illiquid}
    risk_adjustment: {method: percent_of_pv, rate: 8%, distribution: lognormal, variation: 18%}
  warranty:
    title: Extended warranty
    product: warranty
    policy: multi_year
    remaining_coverage:
      note: Coverage units are the number of warranties in force.
      curve: liquid
      risk_adjustment: {method: percent_of_pv, rate: 5%, distribution: lognormal, variation: 10%}
      discount_coverage_units: false

risk_adjustment:
  correlation: {pairs: {Auto liability: {accident_benefits: 50%}, Homeowners: {Farm: 50%}}, otherwise: 25%}

scenarios:
  osfi_stated_curve: null           # a P&C insurer does not file that line
  lower_share:
    title: Share of the spread kept at 70%
    curves: {illiquid: {r_multiplier: 70%}}
  claims_up: {title: Claims 5% higher, claims: 5%}
  claims_down: {title: Claims 5% lower, claims: -5%}

accounts:                           # the general ledger, for the journal entries
  cash: 1000
  reinsurance_incurred_claims: 1410
  reinsurance_remaining_coverage: 1420
  incurred_claims: 2110
  remaining_coverage: 2120
  insurance_finance_oci: 3310
  insurance_revenue: 4100
  insurance_service_expense: 5100
  reinsurance_premiums: 5200
  reinsurance_recoveries: 5300
  insurance_finance_expense: 6100
  reinsurance_finance_expense: 6300
