"""The year 2025 worked by hand, and where each amount belongs in the statements.

A test works out a portfolio's amounts from its inputs, under the names of the lic and lrc columns.
`assert_every_line` then checks every cell of those tables and of the statements. A cell that is given no
expected value must be nil. Liabilities, outflows and expenses are positive.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pytest

from support import OPENED

RULES = """\
parameters:
  rate:
    dated:
      - {from: 2023-12-31, value: 2%}
      - {from: 2024-06-30, value: 3%}
      - {from: 2024-12-31, value: 6%}
      - {from: 2025-03-31, value: 4.5%}
      - {from: 2025-06-30, value: 4%}
      - {from: 2025-12-31, value: 5%}
  risk: {dated: [{from: 2023-12-31, value: 10%}, {from: 2025-12-31, value: 14%}]}
curves:
  flat: {method: market, rates: rate, quote: spot, compounding: annual}
policies:
  paa: {measurement: PAA, oci_option: true, ra_disaggregation: true, unwinding: constant_curve}
  gma: {like: paa, measurement: GMA}
portfolios:
"""
WITH_CLAIMS = """\
    incurred_claims: {curve: flat, cash_flows: claims.csv}
    risk_adjustment: {method: percent_of_pv, rate: risk}
"""
CLAIMS = """\
as_of,accident_year,date,amount
2024-12-31,2024,2025-06-30,50
2024-12-31,2024,2026-12-31,100
2025-12-31,2024,2025-11-15,55
2025-12-31,2024,2026-12-31,120
2025-12-31,2025,2025-10-15,70
2025-12-31,2025,2027-12-31,210
"""
EXCHANGE = {"CAD": (1, 1, 1), "USD": (1.2, 1.3, 1.55)}  # opening, average and closing
YEAR = OPENED | {"valuation.exchange_rates": "{USD: {opening: 1.2, average: 1.3, closing: 1.55}}"}


class Amounts(dict):
    def __missing__(self, name):
        return 0.0

    def __getattr__(self, name):
        return self[name]

    def reversed(self):
        return Amounts({name: -amount for name, amount in self.items()})


@dataclass
class Worked:
    """One portfolio, in its own currency."""

    name: str
    lic: Amounts
    lrc: Amounts
    currency: str = "CAD"
    held: bool = False
    gma: bool = False


def choices(name, oci, disaggregated):
    return {f"policies.{name}.oci_option": oci, f"policies.{name}.ra_disaggregation": disaggregated}


def worked_claims(locked, at_locked_rates, oci=True, disaggregated=True, collected=None):
    """The amounts of CLAIMS, as current rates go from 6% to 5% and the risk adjustment from 10% to 14%.

    `locked` is 1 + the locked-in rate: of 2024 at the opening, of 2024 at the closing, and of 2025.
    `collected` is the share of the recoveries that is expected, for reinsurance held.
    """
    share = collected or 1
    first, second, revised, new = share * np.array([50, 100, 120, 210])
    was_locked, is_locked, new_locked = locked
    risk_before, risk_after = (0.10, 0.14) if disaggregated else (0, 0)

    opening = first / 1.06**0.5 + second / 1.06**2
    opening_locked = first / was_locked**0.5 + second / was_locked**2
    old_year, new_year = revised / 1.05, new / 1.05**2
    opening_gap = opening - opening_locked
    old_gap, new_gap = old_year - revised / is_locked, new_year - new / new_locked**2
    relocking = second / is_locked - second / was_locked

    # Finance on the cash flows: on those of the opening estimate, and on those of the closing one.
    if at_locked_rates:
        unwinding = first + second / was_locked - opening_locked
        on_opening, on_old, on_new = relocking - opening_gap, old_gap, new_gap
    else:
        unwinding = first + second / 1.06 - opening
        on_opening, on_old, on_new = second / 1.05 - second / 1.06, 0, 0
    rate_change = on_opening * (1 + risk_before) + (on_old + on_new) * (1 + risk_after)
    opening_aoci = opening_gap * (1 + risk_before) * oci
    closing_aoci = (old_gap + new_gap) * (1 + risk_after) * oci

    incurred_pv, incurred_ra = 70 + new_year - on_new, 0.14 * new_year - risk_after * on_new
    past_pv = (55 - first) + (revised - second) / (is_locked if at_locked_rates else 1.05)
    old_ra_finance = risk_before * (unwinding + on_opening) + risk_after * on_old
    past_ra = 0.14 * old_year - 0.10 * opening - old_ra_finance
    closing = old_year + new_year
    amounts = Amounts(
        opening_pv=opening,
        opening_ra=0.10 * opening,
        opening_lic=1.10 * opening,
        opening_aoci=opening_aoci,
        payments=55 + 70,
        expected_payments=first,
        unwinding=unwinding * (1 + risk_before),
        rate_change_pl=rate_change - (closing_aoci - opening_aoci),
        rate_change_oci=closing_aoci - opening_aoci,
        lock_in_change=relocking * (1 + risk_before),
        ra_finance=old_ra_finance + risk_after * on_new,
        current_service=incurred_pv + incurred_ra,
        current_service_ra=incurred_ra,
        service_expense=incurred_pv + incurred_ra + past_pv + past_ra,
        closing_undiscounted=revised + new,
        closing_pv=closing,
        closing_ra=0.14 * closing,
        closing_lic=1.14 * closing,
        closing_aoci=closing_aoci,
        _past_pv=past_pv,  # a name with a leading _ is not a column
        _past_ra=past_ra,
    )
    if collected:
        amounts = amounts.reversed()
        amounts["closing_non_performance"] = (1 - share) * (120 / 1.05 + 210 / 1.05**2)
    return amounts


def _exchange_on_aoci(part, currency):
    """What brings AOCI to the closing rate. It stays in OCI."""
    opening, average, closing = EXCHANGE[currency]
    moved = part.closing_aoci - part.opening_aoci
    return part.closing_aoci * closing - part.opening_aoci * opening - moved * average


def _translated(currency, opening, movements, closing, in_oci):
    """A reconciliation, whose exchange differences are what the translated lines leave unexplained."""
    rates = EXCHANGE[currency]
    lines = {line: np.array(cells) * rates[1] for line, cells in movements.items()}
    lines["finance_expense"] = lines["finance_expense"] + in_oci
    lines["opening"], end = np.array(opening) * rates[0], np.array(closing) * rates[2]
    lines |= {"exchange_differences": end - sum(lines.values()), "closing": end}
    return {line: np.append(cells, cells.sum()) for line, cells in lines.items()}


def _claims_finance(c):
    return c.unwinding + c.rate_change_pl + c.rate_change_oci - c.ra_finance


def _claims_reconciliation(p):
    c = p.lic
    movements = {
        "incurred_claims": [c.current_service - c.current_service_ra, c.current_service_ra],
        "past_service": [c._past_pv, c._past_ra],
        "finance_expense": [_claims_finance(c), c.ra_finance],
        "payments": [-c.payments, 0],
    }
    opening, closing = [c.opening_pv, c.opening_ra], [c.closing_pv, c.closing_ra]
    return _translated(p.currency, opening, movements, closing, [_exchange_on_aoci(c, p.currency), 0])


def _reconciliation(p):
    """Remaining coverage, its loss component, and the present value and risk adjustment of claims."""
    c, r = p.lic, p.lrc
    incurred = c.current_service - c.current_service_ra + r.claims_paid
    finance = r.finance_pl + r.finance_oci
    movements = {
        "revenue": [-r.revenue, 0, 0, 0],
        "incurred_claims": [0, -r.loss_release, incurred, c.current_service_ra],
        "acquisition_expense": [r.acquisition_amortised, 0, 0, 0],
        "past_service": [0, 0, c._past_pv, c._past_ra],
        "losses": [0, r.loss, 0, 0],
        "non_performance": [r.non_performance, 0, 0, 0],
        "investment_components": [-r.investment_paid, 0, r.investment_paid, 0],
        "finance_expense": [finance - r.loss_finance, r.loss_finance, _claims_finance(c), c.ra_finance],
        "premiums": [r.premiums, 0, 0, 0],
        "acquisition_paid": [-r.acquisition_paid, 0, 0, 0],
        "payments": [0, 0, -c.payments - r.claims_paid - r.investment_paid, 0],
    }
    opening = [r.opening_lrc - r.opening_loss_component, r.opening_loss_component, c.opening_pv, c.opening_ra]
    closing = [r.closing_lrc - r.closing_loss_component, r.closing_loss_component, c.closing_pv, c.closing_ra]
    in_oci = [_exchange_on_aoci(r, p.currency), 0, _exchange_on_aoci(c, p.currency), 0]
    return _translated(p.currency, opening, movements, closing, in_oci)


def _components(p):
    """Present value, risk adjustment and CSM."""
    c, r = p.lic, p.lrc
    incurred = c.current_service - c.current_service_ra + r.claims_paid
    paid = c.payments + r.claims_paid + r.investment_paid + r.acquisition_paid
    adjusting = [r.change_pv - r.loss_pv, r.change_ra - r.loss_ra]
    movements = {
        "csm_release": [0, 0, -r.csm_release],
        "ra_release": [0, c.current_service_ra - r.ra_release, 0],
        "experience": [incurred - r.expected_claims - r.premium_experience, 0, 0],
        "new_contracts": [r.new_pv, r.new_ra, r.new_csm],
        "estimates_adjusting_csm": [*adjusting, -sum(adjusting)],
        "losses": [r.loss_pv, r.loss_ra, 0],
        **({"loss_recovery": [0, 0, r.recovery_csm]} if p.held else {}),
        "past_service": [c._past_pv, c._past_ra, 0],
        "non_performance": [r.non_performance, 0, 0],
        "finance_expense": [r.interest_pv + _claims_finance(c), r.interest_ra + c.ra_finance, r.interest_csm],
        "cash_flows": [r.premiums - paid, 0, 0],
    }
    opening = [r.opening_pv + c.opening_pv, r.opening_ra + c.opening_ra, r.opening_csm]
    closing = [r.closing_pv + c.closing_pv, r.closing_ra + c.closing_ra, r.closing_csm]
    in_oci = [_exchange_on_aoci(r, p.currency) + _exchange_on_aoci(c, p.currency), 0, 0]
    return _translated(p.currency, opening, movements, closing, in_oci)


def _entries(p):
    """By movement: the account on the other side of the liability, and the debit to it."""
    c, r, average = p.lic, p.lrc, EXCHANGE[p.currency][1]
    kind = "reinsurance" if p.held else "insurance"
    revenue = "reinsurance_premiums" if p.held else "insurance_revenue"
    service = "reinsurance_recoveries" if p.held else "insurance_service_expense"
    finance, oci = f"{kind}_finance_expense", f"{kind}_finance_oci"
    exchange = _reconciliation(p)["exchange_differences"]
    return {
        "service_expense": (service, average * c.service_expense),
        "unwinding": (finance, average * c.unwinding),
        "rate_change_pl": (finance, average * c.rate_change_pl),
        "rate_change_oci": (oci, average * c.rate_change_oci + _exchange_on_aoci(c, p.currency)),
        "exchange_differences": ("exchange_differences", exchange[2] + exchange[3]),
        "payments": ("cash", -average * c.payments),
        "lrc_premiums": ("cash", average * r.premiums),
        "lrc_acquisition_paid": ("cash", -average * r.acquisition_paid),
        "lrc_investment_paid": ("cash", -average * r.investment_paid),
        "lrc_claims_paid": ("cash", -average * r.claims_paid),
        "lrc_revenue": (revenue, -average * r.revenue),
        "lrc_service_expense": (service, average * r.service_expense),
        "lrc_finance_pl": (finance, average * r.finance_pl),
        "lrc_finance_oci": (oci, average * r.finance_oci + _exchange_on_aoci(r, p.currency)),
        "lrc_exchange_differences": ("exchange_differences", exchange[0] + exchange[1]),
    }


def _journal(p):
    """The debit and credit by portfolio, movement and account."""
    lines = {}
    for movement, (account, debit) in _entries(p).items():
        liability = "remaining_coverage" if movement.startswith("lrc_") else "incurred_claims"
        if abs(debit) > 1e-9:
            sides = np.array([max(debit, 0), max(-debit, 0)])
            lines[p.name, movement, account] = sides
            lines[p.name, movement, "reinsurance_" * p.held + liability] = sides[::-1]
    return lines


def _income(p):
    lines = defaultdict(float)
    for account, debit in _entries(p).values():
        lines[account] += debit
    service = ["insurance_revenue", "insurance_service_expense"]
    service += ["reinsurance_premiums", "reinsurance_recoveries"]
    finance = ["insurance_finance_expense", "reinsurance_finance_expense", "exchange_differences"]
    oci = ["insurance_finance_oci", "reinsurance_finance_oci"]
    lines["total_service"] = sum(lines[name] for name in service)
    lines["total_profit_or_loss"] = sum(lines[name] for name in service + finance)
    lines["total_comprehensive"] = sum(lines[name] for name in service + finance + oci)
    return {line: np.array([amount, amount]) for line, amount in lines.items() if line != "cash"}


def _position(p):
    table, kind = _reconciliation(p), "reinsurance" if p.held else "insurance"
    balances = np.array([table["closing"][-1], table["opening"][-1]])
    lines = {f"{k}_contract_{side}": np.zeros(2) for k in ("insurance", "reinsurance") for side in _SIDES}
    return lines | {f"{kind}_contract_{side}": np.maximum(by * balances, 0) for side, by in _SIDES.items()}


_TESTED_ELSEWHERE = [
    "single_equivalent_rate",
    "duration",
    "modified_duration",
    "effective_duration",
    "experience",
    "pattern_change",
    "rate_change",
]
_SIDES = {"assets": -1, "liabilities": 1}


def _assert_lines(tables, name, keys, columns, parts, within=1e-8):
    expected = defaultdict(float)
    for part in parts:
        for line, cells in part.items():
            for column, amount in zip(columns, cells, strict=True):
                expected[line, column] += amount
    table = tables[f"statements.{name}"].set_index(keys)
    assert table.index.is_unique
    actual = {(line, column): amount for column in columns for line, amount in table[column].items()}
    if within > 1e-8:  # an entry may be made, or left out, by rounding alone
        actual, expected = (dict.fromkeys(actual | expected, 0) | each for each in (actual, expected))
    assert actual == pytest.approx(dict(expected), abs=within), name


DISCLOSED = (
    "new_(outflows|acquisition|premiums)|_onerous|loss_release_ra|ra_oci"  # in tests/rules/test_steps.py
)


def assert_row(table, expected, group="total"):
    row = table.set_index("group").loc[group].drop(_TESTED_ELSEWHERE, errors="ignore")
    expected = {name: amount for name, amount in expected.items() if not name.startswith("_")}
    row = row.drop(row.filter(regex=DISCLOSED).index)
    assert row.to_dict() == pytest.approx(dict.fromkeys(row.index, 0) | expected, abs=1e-8)


def assert_every_line(tables, *portfolios):
    for p in portfolios:
        for name, amounts in (("lic", p.lic), ("lrc", p.lrc)):
            if amounts:
                assert_row(tables[f"portfolios.{p.name}.{name}"], amounts)

    # These balances are on no statement.
    for p in portfolios:
        totals, (opening, _, closing) = (
            tables["statements.totals"].set_index("portfolio"),
            EXCHANGE[p.currency],
        )
        expected = {"closing_undiscounted": closing * p.lic.closing_undiscounted}
        for prefix, part in [("", p.lic), ("lrc_", p.lrc)][: 1 + bool(p.lrc)]:
            expected[f"{prefix}opening_aoci"] = opening * part.opening_aoci
            expected[f"{prefix}closing_aoci"] = closing * part.closing_aoci
        assert totals.loc[p.name, list(expected)].to_dict() == pytest.approx(expected)

    _assert_lines(tables, "position", "line", ["closing", "opening"], map(_position, portfolios))
    _assert_lines(tables, "income", "line", ["period", "year_to_date"], map(_income, portfolios))

    journal = {key: sides for p in portfolios for key, sides in _journal(p).items()}
    _assert_lines(
        tables, "journal", ["portfolio", "movement", "account"], ["debit", "credit"], [journal], 0.04
    )
    by_account = [{account: sides, "total": sides} for (_, _, account), sides in journal.items()]
    _assert_lines(tables, "journal.by_account", "account", ["debit", "credit"], by_account, 0.08)

    parts = ["present_value", "risk_adjustment"]
    whole = ["remaining_coverage", "loss_component", "claims_present_value", "claims_risk_adjustment"]
    for kind in ("issued", "held"):
        own = [p for p in portfolios if p.held == (kind == "held")]
        for name, columns, lines, included in [
            ("lic_reconciliation", parts, _claims_reconciliation, own),
            ("reconciliation", whole, _reconciliation, own),
            ("components", [*parts, "csm"], _components, [p for p in own if p.gma]),
        ]:
            if included:
                _assert_lines(tables, f"{name}.{kind}", "line", [*columns, "total"], map(lines, included))
            else:
                assert f"statements.{name}.{kind}" not in tables
