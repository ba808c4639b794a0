"""Every line of a portfolio under the GMA. Expected values are worked by hand."""

import pytest

from lines_support import (
    CLAIMS,
    RULES,
    WITH_CLAIMS,
    YEAR,
    Amounts,
    Worked,
    assert_every_line,
    choices,
    worked_claims,
)

ISSUED = """\
  p:
    policy: gma
    currency: USD
    remaining_coverage:
      cash_flows: lrc.csv
      curve: flat
      discount_coverage_units: false
      risk_adjustment: {method: percent_of_pv, rate: risk}
"""
# Contracts issued at 3% are joined by others at 4.5%. Cover starts in 2025.
CONTRACTS = """\
as_of,group,issue_date,date,type,amount,incurred
2024-12-31,g,2024-06-30,2024-06-30,premium,{first},
2024-12-31,g,2024-06-30,2024-06-30,acquisition,60,
2024-12-31,g,2024-06-30,2025-12-31,premium,200,
2024-12-31,g,2024-06-30,2025-12-31,acquisition,12,
2024-12-31,g,2024-06-30,2025-12-31,investment_component,40,
2024-12-31,g,2024-06-30,2025-12-31,expense,20,
2024-12-31,g,2024-06-30,2026-12-31,claim,300,2025-12-31
2024-12-31,g,2024-06-30,2025-12-31,coverage_units,3,
2024-12-31,g,2024-06-30,2026-12-31,premium,90,
2024-12-31,g,2024-06-30,2026-12-31,acquisition,7,
2024-12-31,g,2024-06-30,2026-12-31,claim,420,
2024-12-31,g,2024-06-30,2026-12-31,coverage_units,4,
2025-12-31,g,2024-06-30,2025-12-31,premium,191,
2025-12-31,g,2024-06-30,2025-12-31,acquisition,14,
2025-12-31,g,2024-06-30,2025-12-31,investment_component,45,
2025-12-31,g,2024-06-30,2025-12-31,expense,23,
2025-12-31,g,2024-06-30,2025-12-31,coverage_units,2,
2025-12-31,g,2024-06-30,2026-12-31,premium,84,
2025-12-31,g,2024-06-30,2026-12-31,acquisition,8,
2025-12-31,g,2024-06-30,2026-12-31,claim,{revised},
2025-12-31,g,2024-06-30,2026-12-31,coverage_units,4,
2025-12-31,g,2025-03-31,2025-03-31,premium,{second},
2025-12-31,g,2025-03-31,2025-03-31,acquisition,18,
2025-12-31,g,2025-03-31,2025-12-31,coverage_units,1,
2025-12-31,g,2025-03-31,2027-12-31,claim,260,2026-12-31
2025-12-31,g,2025-03-31,2026-12-31,coverage_units,3,
"""
CASES = {
    "profitable": {"first": 1000, "second": 400, "revised": 470},
    "turns_onerous": {"first": 600, "second": 330, "revised": 700},
    "onerous": {"first": 350, "second": 210, "revised": 470},
    "turns_profitable": {"first": 500, "second": 260, "revised": 250},
}
PROVIDED = (2 + 1) / (2 + 1 + 4 + 3)


def locked_in(first, second, **_):
    """1 + the rates of the two issue dates, averaged by their premiums."""
    weight = first + 200 + 90
    return 1 + (weight * 0.03 + second * 0.045) / (weight + second)


def worked_cash_flows(first, second, revised, oci, disaggregated, collected=(1, 1), to_revenue=False):
    """The fulfilment cash flows. Outgo is claims and expenses, on which the risk adjustment is taken."""
    locked, (before, after) = locked_in(first, second), collected

    def outgo(rate):  # of the first contracts, at the opening
        return 20 / rate + before * (300 + 420) / rate**2

    def other(rate):
        return (12 + 40 - 200) / rate + (7 - 90) / rate**2

    def closing_outgo(rate):
        return after * (revised / rate + 260 / rate**2)

    def new_outgo(rate):  # of the second contracts, at the closing
        return after * 260 / rate**2

    at_issue = after * 260 / 1.045**2.75
    due = 20 + before * 300 / locked
    left, left_locked = (before * 420 / rate for rate in (1.05, locked))
    opening_gap, closing_gap = outgo(1.06) - outgo(1.03), closing_outgo(1.05) - closing_outgo(locked)
    other_gap = (8 - 84) / 1.05 - (8 - 84) / locked

    # Finance brings each estimate to its locked-in value at the closing, and the last one to 5%.
    on_first, on_second = due + left_locked - outgo(1.06), new_outgo(locked) - at_issue
    on_other = other(locked) * locked - other(1.06) + other_gap
    experience = (200 - 191) * (not to_revenue) + (14 - 12) + (45 - 40)
    m = Amounts(
        opening_pv=outgo(1.06) + other(1.06),
        opening_ra=0.10 * outgo(1.06),
        new_pv=at_issue + 18 - second,
        new_ra=0.14 * at_issue,
        premiums=191 + second,
        acquisition_paid=14 + 18,
        investment_paid=45,
        claims_paid=23,
        expected_claims=due,
        premium_experience=(191 - 200) * to_revenue,
        acquisition_amortised=(60 + 14 + 8 + 18) * PROVIDED,
        change_pv=experience + (before * (revised - 420) + (90 - 84) + (8 - 7)) / locked,
        non_performance=(after - before) * revised / locked,
        interest_pv=on_first + on_second + closing_gap + on_other,
        closing_pv=closing_outgo(1.05) + (8 - 84) / 1.05,
        closing_ra=0.14 * closing_outgo(1.05),
        _first_margin=first - 60 - (1.10 * outgo(1.03) + other(1.03)) / 1.03**0.5,
        _first_base=1.10 * outgo(1.03) / 1.03**0.5,
        _opening_base=1.10 * outgo(1.06),
        _new_base=1.14 * at_issue,
    )
    to_current = [due + left - outgo(1.06), new_outgo(1.05) - at_issue]
    if disaggregated:
        m["ra_release"] = 0.10 * due
        m["change_ra"] = 0.14 * after * revised / locked - 0.10 * left_locked
        m["interest_ra"] = 0.10 * on_first + 0.14 * (on_second + closing_gap)
        m["_base_finance"] = 1.10 * to_current[0] + 1.14 * to_current[1]
    else:
        m["ra_release"] = 0.10 * (outgo(1.06) - left) + 0.14 * (at_issue - new_outgo(1.05))
        m["change_ra"] = 0.14 * after * revised / 1.05 - 0.10 * left
        m["_base_finance"] = sum(to_current)
    if oci:
        on_cash = [opening_gap + other(1.06) - other(1.03), closing_gap + other_gap]
        m["opening_aoci"] = on_cash[0] + 0.10 * opening_gap * disaggregated
        m["closing_aoci"] = on_cash[1] + 0.14 * closing_gap * disaggregated
        m["_oci_on_cash"] = on_cash[1] - on_cash[0]
    return m


def with_margin(m, locked, held=False):
    """The CSM and loss component. Both issue dates are profitable, or both onerous."""
    first, second, change = m._first_margin, -m.new_pv - m.new_ra, m.change_pv + m.change_ra
    if held or first > 0:
        m["opening_csm"], m["new_csm"] = first * 1.03**0.5, second
        m["interest_csm"] = m.opening_csm * (locked - 1) + second * (locked**0.75 - 1)
        csm = m.opening_csm + m.new_csm + m.interest_csm
        absorbed, loss_left = change if held else min(change, csm), 0
    else:
        m["opening_loss_component"] = -first * m._opening_base / m._first_base
        share = (m.opening_loss_component - second) / (m._opening_base + m._new_base)
        m["loss"], m["loss_finance"] = -second, share * m._base_finance
        m["loss_release"] = share * (m.expected_claims + m.ra_release)
        csm, loss_left = 0, m.opening_loss_component + m.loss + m.loss_finance - m.loss_release
        absorbed = min(change + loss_left, 0)
    m["loss_pv"], m["loss_ra"] = (part * (1 - absorbed / change) for part in (m.change_pv, m.change_ra))
    m["_new_loss"], m["loss"] = m.loss, m.loss + change - absorbed
    m["closing_loss_component"], m["change_csm"] = loss_left + change - absorbed, -absorbed
    m["csm_release"], m["closing_csm"] = (csm - absorbed) * PROVIDED, (csm - absorbed) * (1 - PROVIDED)
    return with_totals(m)


def with_totals(m):
    for date in ("opening", "closing"):
        m[f"{date}_lrc"] = m[f"{date}_pv"] + m[f"{date}_ra"] + m[f"{date}_csm"]
    m["finance_oci"] = m.closing_aoci - m.opening_aoci
    m["finance_pl"] = m.interest_pv + m.interest_ra + m.interest_csm - m.finance_oci
    m["interest_pv_pl"] = m.interest_pv - m._oci_on_cash
    both = m.acquisition_amortised - m.loss_release
    m["revenue"] = m.expected_claims + m.ra_release + m.csm_release + m.premium_experience + both
    m["service_expense"] = m.claims_paid + m.loss + m.non_performance + both
    m["profit"] = m.revenue - m.service_expense - m.finance_pl
    return m


def worked_issued(case, oci=True, disaggregated=True, to_revenue=False):
    locked = locked_in(**case)
    flows = worked_cash_flows(**case, oci=oci, disaggregated=disaggregated, to_revenue=to_revenue)
    lic = worked_claims((1.03, locked, locked), True, oci, disaggregated)
    return Worked("p", lic, with_margin(flows, locked), "USD", gma=True)


@pytest.mark.parametrize(("oci", "disaggregated"), [(True, True), (True, False), (False, True)])
@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_contracts_issued(folder, case, oci, disaggregated):
    folder.ruleset(RULES + ISSUED + WITH_CLAIMS, claims=CLAIMS, lrc=CONTRACTS.format(**case))
    tables = folder.run(YEAR | choices("gma", oci, disaggregated)).tables
    assert_every_line(tables, worked_issued(case, oci, disaggregated))


def test_premium_experience_in_revenue_beside_a_paa_portfolio(folder):
    case, other = CASES["profitable"], "  other:\n    policy: paa\n" + WITH_CLAIMS
    folder.ruleset(RULES + ISSUED + WITH_CLAIMS + other, claims=CLAIMS, lrc=CONTRACTS.format(**case))
    settings = YEAR | {"portfolios.p.remaining_coverage.premium_experience": "current_service"}
    assert_every_line(
        folder.run(settings).tables,
        worked_issued(case, to_revenue=True),
        Worked("other", worked_claims((1.03, 1.03, 1.04), False), Amounts()),
    )


@pytest.mark.parametrize("name", ["profitable", "onerous"], ids=["net_cost", "net_gain"])
def test_reinsurance_held_whose_credit_worsens(folder, name):
    held = "    reinsurance_held: {amounts: ceded, non_performance: credit}\n"
    credit = "  credit: {dated: [{from: 2023-12-31, value: 2%}, {from: 2025-12-31, value: 7%}]}\ncurves:"
    case = CASES[name]
    folder.ruleset(RULES.replace("curves:", credit) + ISSUED + held, lrc=CONTRACTS.format(**case))
    flows = worked_cash_flows(**case, oci=True, disaggregated=True, collected=(0.98, 0.93))
    lrc = with_margin(flows, locked_in(**case), held=True).reversed()
    assert_every_line(folder.run(YEAR).tables, Worked("p", Amounts(), lrc, "USD", held=True, gma=True))


TREATY = """\
  re:
    like: p
    reinsurance_held: {amounts: ceded, underlying: p, non_performance: 0}
    remaining_coverage: {cash_flows: re.csv, loss_recovery: {share: 25%}}
"""
CEDED = """\
as_of,group,issue_date,date,type,amount
2024-12-31,g,2024-06-30,2024-06-30,premium,270
2024-12-31,g,2024-06-30,2025-12-31,claim,75
2024-12-31,g,2024-06-30,2026-12-31,claim,170
2024-12-31,g,2024-06-30,2025-12-31,coverage_units,2
2024-12-31,g,2024-06-30,2026-12-31,coverage_units,3
2025-12-31,g,2024-06-30,2026-12-31,claim,205
2025-12-31,g,2024-06-30,2026-12-31,coverage_units,3
"""


def test_reinsurance_held_of_onerous_contracts(folder):
    case = CASES["onerous"]
    folder.ruleset(
        RULES + ISSUED + WITH_CLAIMS + TREATY, claims=CLAIMS, lrc=CONTRACTS.format(**case), re=CEDED
    )
    issued = worked_issued(case)
    under = issued.lrc

    # Assets and income are positive here, and reversed at the end. The treaty is locked in at 3%.
    opening, opening_locked = (75 / rate + 170 / rate**2 for rate in (1.06, 1.03))
    closing, closing_locked = 205 / 1.05, 205 / 1.03
    on_first, on_second = -0.25 * under._first_margin, 0.25 * under._new_loss
    on_change = 0.25 * (under.loss - under._new_loss)
    opening_csm = (270 - 1.10 * opening_locked / 1.03**0.5 + on_first) * 1.03**0.5
    interest_csm = opening_csm * 0.03 + on_second * (1.03**0.75 - 1)
    change_pv, change_ra = (205 - 170) / 1.03, (0.14 * 205 - 0.10 * 170) / 1.03
    change_csm = on_second + on_change - change_pv - change_ra
    csm = opening_csm + interest_csm + change_csm
    m = Amounts(
        opening_pv=opening,
        opening_ra=0.10 * opening,
        opening_csm=opening_csm,
        opening_loss_component=0.25 * under.opening_loss_component,
        opening_aoci=1.10 * (opening - opening_locked),
        expected_claims=75,
        ra_release=7.5,
        csm_release=csm * 2 / 5,
        change_pv=change_pv,
        change_ra=change_ra,
        change_csm=change_csm,
        recovery_csm=on_second,
        loss=on_second + on_change,
        loss_pv=on_change * change_pv / (change_pv + change_ra),
        loss_ra=on_change * change_ra / (change_pv + change_ra),
        loss_release=0.25 * (under.loss_release - under.loss_finance),
        interest_pv=1.03 * opening_locked - opening + closing - closing_locked,
        interest_ra=0.10 * (1.03 * opening_locked - opening) + 0.14 * (closing - closing_locked),
        interest_csm=interest_csm,
        closing_pv=closing,
        closing_ra=0.14 * closing,
        closing_csm=csm * 3 / 5,
        closing_loss_component=0.25 * under.closing_loss_component,
        closing_aoci=1.14 * (closing - closing_locked),
        _oci_on_cash=(closing - closing_locked) - (opening - opening_locked),
    )
    lic = worked_claims((1.03, 1.03, 1.03), True, collected=1)
    held = Worked("re", lic, with_totals(m).reversed(), "USD", held=True, gma=True)
    assert_every_line(folder.run(YEAR).tables, issued, held)
