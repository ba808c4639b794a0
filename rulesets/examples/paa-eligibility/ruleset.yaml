# Two years of illustrative cover under both models. Each expected figure was calculated independently.
format: 1
valuation: {entity: PAA eligibility example, date: 2025-12-31, currency: CAD}

curves:
  flat: {method: market, rates: 4%, quote: spot, compounding: annual}

eligibility:
  two_years:
    title: Two-year policies
    date: 2025-12-31                  # its inception
    curve: flat
    coverage_months: 24
    reporting: half_yearly
    cash_flows: group.csv             # or premium, loss_ratio and pattern
    risk_adjustment: {method: percent_of_pv, rate: 6%}
    claim_changes: [15%, -15%, 50%]
    rate_changes: [-1%, 1%]
    threshold: {share: 3%, of: premium}    # at 2% it fails with claims 15% higher, and with rates 1% lower
  accreted:
    like: two_years
    title: Two-year policies, with interest
    significant_financing: true
    claim_changes: [15%]
    rate_changes: null

expect:
  - {of: eligibility.two_years, at: {case: expected, date: 2026-06-30}, gma: 645.55, paa: 637.50, within: 0.01}
  - {of: eligibility.two_years, at: {case: expected, date: 2026-12-31}, gma: 435.81, paa: 425.00, within: 0.01}
  - {of: eligibility.two_years, at: {case: expected, date: 2027-06-30}, gma: 220.68, paa: 212.50, within: 0.01}
  - {of: eligibility.two_years, at: {case: claims +15%, date: 2026-06-30}, gma: 662.78, paa: 637.50, within: 0.01}
  - {of: eligibility.two_years, at: {case: claims +15%, date: 2026-12-31}, gma: 447.07, paa: 425.00, within: 0.01}
  - {of: eligibility.two_years, at: {case: claims +15%, date: 2027-06-30}, gma: 226.18, paa: 212.50, within: 0.01}
  - {of: eligibility.two_years, at: {case: claims -15%, date: 2026-06-30}, gma: 628.32, paa: 637.50, within: 0.01}
  - {of: eligibility.two_years, at: {case: claims -15%, date: 2026-12-31}, gma: 424.56, paa: 425.00, within: 0.01}
  - {of: eligibility.two_years, at: {case: claims -15%, date: 2027-06-30}, gma: 215.17, paa: 212.50, within: 0.01}
  - {of: eligibility.two_years, at: {case: claims +50%, date: 2026-06-30}, gma: 702.98, paa: 689.17, within: 0.01}
  - {of: eligibility.two_years, at: {case: claims +50%, date: 2026-12-31}, gma: 473.32, paa: 463.94, within: 0.01}
  - {of: eligibility.two_years, at: {case: claims +50%, date: 2027-06-30}, gma: 239.03, paa: 234.24, within: 0.01}
  - {of: eligibility.two_years, at: {case: rates -1%, date: 2026-06-30}, gma: 659.03, paa: 637.50, within: 0.01}
  - {of: eligibility.two_years, at: {case: rates -1%, date: 2026-12-31}, gma: 444.14, paa: 425.00, within: 0.01}
  - {of: eligibility.two_years, at: {case: rates -1%, date: 2027-06-30}, gma: 224.49, paa: 212.50, within: 0.01}
  - {of: eligibility.two_years, at: {case: rates +1%, date: 2026-06-30}, gma: 632.57, paa: 637.50, within: 0.01}
  - {of: eligibility.two_years, at: {case: rates +1%, date: 2026-12-31}, gma: 427.79, paa: 425.00, within: 0.01}
  - {of: eligibility.two_years, at: {case: rates +1%, date: 2027-06-30}, gma: 216.98, paa: 212.50, within: 0.01}
  - {of: eligibility.accreted, at: {case: expected, date: 2026-06-30}, paa: 650.12, within: 0.01}
  - {of: eligibility.accreted, at: {case: expected, date: 2026-12-31}, paa: 442.00, within: 0.01}
  - {of: eligibility.accreted, at: {case: expected, date: 2027-06-30}, paa: 225.38, within: 0.01}
