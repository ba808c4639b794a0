"""Every line of a portfolio under the PAA. Expected values are worked by hand."""

import pytest

from lines_support import CLAIMS, RULES, WITH_CLAIMS, YEAR, Amounts, Worked, assert_every_line, worked_claims

ISSUED = """\
  p:
    policy: paa
    currency: USD
    remaining_coverage:
      cash_flows: lrc.csv
      curve: flat
      revenue: time
      coverage_months: 24
      acquisition: deferred
      significant_financing: true
      risk_adjustment: {method: percent_of_pv, rate: risk}
"""
TREATY = """\
  re:
    like: p
    reinsurance_held: {amounts: ceded, underlying: p, non_performance: 20%}
    remaining_coverage: {cash_flows: re.csv, loss_recovery: {share: 25%}}
"""
# Of 24 months, the first contracts have 18 left at the opening and 6 at the closing. The second have 15.
CONTRACTS = """\
as_of,group,issue_date,date,type,amount
2024-12-31,g,2024-06-30,2024-06-30,premium,1000
2024-12-31,g,2024-06-30,2024-06-30,acquisition,60
2024-12-31,g,2024-06-30,2025-06-30,premium,200
2024-12-31,g,2024-06-30,2026-03-31,premium,90
2024-12-31,g,2024-06-30,2026-03-31,acquisition,7
2024-12-31,g,2024-06-30,2025-09-30,investment_component,40
2024-12-31,g,2024-06-30,2026-06-30,investment_component,55
2025-12-31,g,2024-06-30,2025-06-30,premium,200
2025-12-31,g,2024-06-30,2025-09-30,investment_component,40
2025-12-31,g,2024-06-30,2025-12-31,expense,23
2025-12-31,g,2024-06-30,2026-03-31,premium,90
2025-12-31,g,2024-06-30,2026-03-31,acquisition,7
2025-12-31,g,2024-06-30,2026-06-30,investment_component,55
2025-12-31,g,2025-03-31,2025-03-31,premium,400
2025-12-31,g,2025-03-31,2025-03-31,acquisition,18
"""
ONEROUS = """\
2024-12-31,g,2024-06-30,2025-12-31,claim,1100
2025-12-31,g,2025-03-31,2026-12-31,claim,730
"""
LOCKED = 1 + (1290 * 0.03 + 400 * 0.045) / (1290 + 400)  # each issue date's rate, by its premiums
CLAIMS_LOCKED = (1.03, 1.03, 1.04)


def worked_coverage(financing=True, deferred=True, onerous=False):
    first, second = 1000 + 200 + 90 - 40 - 55, 400  # to earn: premiums less investment components
    first_costs, second_costs = (60 + 7, 18) if deferred else (0, 0)

    def growth(years, locked=LOCKED):
        return locked**years - 1 if financing else 0

    opening_unearned = (first + (1000 - 60 * deferred) * growth(0.5, 1.03)) * 18 / 24
    opening_costs = first_costs * 18 / 24
    opening = opening_unearned - opening_costs - 200 - 90 + 40 + 55 + 7 * deferred

    # The loss component earns no interest. Interest is earned as the group's premiums are.
    interest = (
        opening * growth(1) + (400 - second_costs) * growth(0.75) + 200 * growth(0.5) - 40 * growth(0.25)
    )
    left = (first * 6 / 24 + second * 15 / 24) / (first * 18 / 24 + second)
    to_earn = opening_unearned + second + interest
    closing_costs = first_costs * 6 / 24 + second_costs * 15 / 24
    amortised = first_costs * 12 / 24 + second_costs * 9 / 24 if deferred else 18
    closing = to_earn * left - closing_costs - 90 + 55 + 7 * deferred

    opening_loss = closing_loss = 0
    if onerous:
        opening_loss = 1.10 * 1100 / 1.06 - 200 / 1.06**0.5 + 40 / 1.06**0.75 - opening
        opening_loss += (7 - 90) / 1.06**1.25 + 55 / 1.06**1.5
        closing_loss = 1.14 * 730 / 1.05 + (7 - 90) / 1.05**0.25 + 55 / 1.05**0.5 - closing
    return Amounts(
        opening_lrc=opening + opening_loss,
        opening_loss_component=opening_loss,
        opening_unearned=opening_unearned,
        opening_acquisition=opening_costs,
        premiums=200 + 400,
        acquisition_paid=18,
        investment_paid=40,
        claims_paid=23,
        revenue=to_earn * (1 - left),
        acquisition_amortised=amortised,
        loss=closing_loss - opening_loss * left,
        loss_release=opening_loss * (1 - left),
        service_expense=23 + amortised + closing_loss - opening_loss,
        finance_pl=interest,
        profit=to_earn * (1 - left) - (23 + amortised + closing_loss - opening_loss) - interest,
        closing_lrc=closing + closing_loss,
        closing_loss_component=closing_loss,
        closing_unearned=to_earn * left,
        closing_acquisition=closing_costs,
    )


@pytest.mark.parametrize("onerous", [True, False])
@pytest.mark.parametrize(("financing", "deferred"), [(True, True), (True, False), (False, True)])
def test_contracts_issued(folder, financing, deferred, onerous):
    folder.ruleset(RULES + ISSUED + WITH_CLAIMS, claims=CLAIMS, lrc=CONTRACTS + ONEROUS * onerous)
    settings = {
        "portfolios.p.remaining_coverage.significant_financing": financing,
        "portfolios.p.remaining_coverage.acquisition": "deferred" if deferred else "expensed",
    }
    lic, lrc = worked_claims(CLAIMS_LOCKED, False), worked_coverage(financing, deferred, onerous)
    assert_every_line(folder.run(YEAR | settings).tables, Worked("p", lic, lrc, "USD"))


def test_reinsurance_held_recovers_its_share_of_each_movement_in_the_loss(folder):
    folder.ruleset(
        RULES + ISSUED + WITH_CLAIMS + TREATY, claims=CLAIMS, lrc=CONTRACTS + ONEROUS, re=CONTRACTS
    )
    issued, held = worked_coverage(onerous=True), worked_coverage().reversed()
    for name in ("opening_loss_component", "loss", "loss_release", "closing_loss_component"):
        held[name] = -0.25 * issued[name]
    held["opening_lrc"] += held.opening_loss_component
    held["closing_lrc"] += held.closing_loss_component
    held["service_expense"] += held.loss - held.loss_release
    held["profit"] -= held.loss - held.loss_release
    assert_every_line(
        folder.run(YEAR).tables,
        Worked("p", worked_claims(CLAIMS_LOCKED, False), issued, "USD"),
        Worked("re", worked_claims(CLAIMS_LOCKED, False, collected=0.8), held, "USD", held=True),
    )
