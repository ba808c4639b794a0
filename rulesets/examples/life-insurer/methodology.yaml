# The methodology: what changes only by decision.
# Red Cedar Life is fictional, and its selections and reasons are illustrative.
format: 1
extends: [cia/reference-curves, cia/osfi-sensitivities]

parameters:
  annuity_premium:
    title: Liquidity premium added for annuities
    dated:
      - {from: 2023-01-01, value: 40bp, source: Illustrative selection}
      - {from: 2025-06-30, value: 45bp, source: Illustrative review of 2025}

curves:
  illiquid:
    title: Annuity and term curve
    note: Annuities and term policies have no cash value, so they are illiquid.
    method: hybrid
    liquidity: illiquid
    risk_free: canada
    reference_portfolio: corporate_a
    credit_method: {method: share_of_spread, share: 25%, note: The share is that of expected and unexpected defaults.}
    r_multiplier: 90%
    constant: annuity_premium
    observable_period: cia_observable_period
    ultimate_rate:
      note: The company adopts the CIA's ultimate risk-free rate and term, with a lower premium than the CIA's.
      term: cia_ultimate_term
      risk_free: cia_ultimate_risk_free_rate
      liquidity_premium: 1.40%
    interpolation: linear
  liquid:
    title: Participating curve
    note: Policyholders can surrender for their share of the fund, which is projected to earn these rates.
    method: bottom_up
    liquidity: liquid
    risk_free: canada
    liquidity_premium: {1: 15bp, 10: 45bp}

policies:
  protection:
    title: Term life and its reinsurance
    note: The assets that back these contracts are held at fair value through profit or loss.
    measurement: GMA
    oci_option: false
    ra_disaggregation: true
    unwinding: expectations
  payout:
    like: protection
    title: Annuities
    note: The assets that back the annuities are held at fair value through OCI.
    oci_option: true
  participation:
    like: payout
    title: Participating contracts
    note: Policyholders receive the return on a fund that the company holds, less a charge.
    measurement: VFA

portfolios:
  term:
    title: Term life
    policy: protection
    remaining_coverage:
      note: Coverage units are the sums insured in force.
      curve: illiquid
      risk_adjustment:
        method: percent_of_pv
        rate: 6%
        note: The rates are selected from the company's study of mortality and lapse risk.
        distribution: normal
        variation: 7%
      discount_coverage_units: true
      premium_experience: {current_service: 25%}
      steps: [Model change, Policies in force, Mortality, Lapse]
  quota_share:
    title: Term life quota share
    policy: protection
    reinsurance_held:
      amounts: ceded
      underlying: term
      non_performance: 0.2%
      note: The reinsurer is registered in Canada and takes 40% of each claim.
    remaining_coverage:
      note: Coverage units are the sums reinsured.
      curve: illiquid
      risk_adjustment: {method: percent_of_pv, rate: 6%, note: The rate is that of the claims reinsured.}
      discount_coverage_units: true
      loss_recovery: {share: 40%}
  annuities:
    title: Payout annuities
    policy: payout
    remaining_coverage:
      note: Coverage units are the annuities paid each year.
      curve: illiquid
      risk_adjustment:
        method: percent_of_pv
        rate: 2.5%
        note: The rate is selected from the company's study of longevity risk.
        distribution: normal
        variation: 3%
      discount_coverage_units: true
      steps: [Policies in force, Mortality]
  participating:
    title: Participating life
    policy: participation
    remaining_coverage:
      note: Coverage units are the fund's projected value.
      curve: liquid
      risk_adjustment:
        method: percent_of_pv
        rate: 8%
        note: Only death benefits above the fund, and expenses, bear non-financial risk.
        distribution: normal
        variation: 10%
      discount_coverage_units: true
      finance_allocation: book_yield
      risk_mitigation:
        method: amounts
        note: Half of the maturity guarantee is hedged with swaps, under the hedging policy of 2022.
      steps: [{name: Markets, financial: true}, Lapse]

risk_adjustment:
  correlation: {pairs: {term: {annuities: -25%}}, otherwise: 25%}

scenarios:
  osfi_stated_curve: null           # add OSFI's curve as curves.osfi_stated_curve to file that line
  claims_up: {title: Claims and annuities 5% higher, claims: 5%}
  claims_down: {title: Claims and annuities 5% lower, claims: -5%}
