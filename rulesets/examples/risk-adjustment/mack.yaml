# The variation from a triangle. It needs the reserving extra.
format: 1
extends: [./ruleset.yaml]

portfolios:
  mack:
    like: capital
    risk_adjustment:
      method: confidence_level
      level: 75%
      distribution: lognormal
      variation: {method: mack, triangle: {file: triangle.csv, amounts: incremental}}

expect:
  # An error of 2,447,095 on a reserve of 18,680,856
  - {of: portfolios.mack.risk_adjustment, at: {line: all}, variation: 13.09948%, within: 0.001bp, source: "England, Verrall and Wüthrich (2019)"}
  - {of: portfolios.mack.lic, at: {group: total}, closing_ra: 1437725, within: 1}
