"""A portfolio's totals in the reporting currency, each as a sum of the figures in its own tables."""

from curvebook.ifrs17.coverage.state import BALANCES
from curvebook.ifrs17.lines import Sum, of

# Incurred claims keep the names of their table. Remaining coverage has the prefix lrc_.
_CLAIMS = {
    "opening": ["opening_pv", "opening_ra", "opening_aoci"],
    "average": [
        *("payments", "unwinding", "rate_change_pl", "rate_change_oci", "service_expense"),
        *("current_service", "current_service_ra", "ra_finance"),
    ],
    "closing": ["closing_undiscounted", "closing_pv", "closing_ra", "closing_aoci"],
}
_COVERAGE = {
    "opening": [f"opening_{name}" for name in BALANCES],
    "average": [
        *("revenue", "service_expense", "finance_pl", "finance_oci", "acquisition_amortised"),
        *("premiums", "acquisition_paid", "investment_paid", "claims_paid"),
        *("loss", "loss_finance", "loss_release", "non_performance"),
        *("new_pv", "new_ra", "new_csm", "change_pv", "change_ra", "change_csm"),
        *("interest_pv", "interest_ra", "interest_csm", "csm_release", "ra_release"),
    ],
    "closing": [f"closing_{name}" for name in BALANCES],
}
_MORE_COVERAGE = ["expected_claims", "premium_experience", "loss_pv", "loss_ra", "recovery_csm"]
OWN_CURRENCY = {"opening": 1.0, "average": 1.0, "closing": 1.0}


def translation(rates: dict[str, float], moves: bool) -> dict[str, Sum]:
    """The terms are named lic.COLUMN and lrc.COLUMN."""
    totals = {
        prefix + name: of(f"{table}.{name}") * rates[kind]
        for prefix, table, names in (("", "lic", _CLAIMS), ("lrc_", "lrc", _COVERAGE))
        for kind in (names if moves else ["closing"])
        for name in names[kind]
    }
    for date in ("opening", "closing") if moves else ("closing",):
        totals[f"{date}_lic"] = totals[f"{date}_pv"] + totals[f"{date}_ra"]
        totals[f"{date}_lrc"] = totals.pop(f"lrc_{date}_lrc")
        totals[f"{date}_liability"] = totals[f"{date}_lic"] + totals[f"{date}_lrc"]
    if not moves:
        return totals

    def exchange(table: str, balance: str) -> Sum:
        closing, opening = (of(f"{table}.{date}_{balance}") for date in ("closing", "opening"))
        return closing * (rates["closing"] - rates["average"]) + opening * (
            rates["average"] - rates["opening"]
        )

    # Exchange differences on AOCI stay in OCI, so that it still runs off to zero (IFRS 17.92).
    claims_oci, coverage_oci = exchange("lic", "aoci"), exchange("lrc", "aoci")
    risk_service = of("lic.closing_ra") - of("lic.opening_ra", "lic.ra_finance")
    return totals | {
        "rate_change_oci": totals["rate_change_oci"] + claims_oci,
        "lrc_finance_oci": totals["lrc_finance_oci"] + coverage_oci,
        "lrc_interest_pv": totals["lrc_interest_pv"] + coverage_oci,
        "exchange_differences": exchange("lic", "pv") + exchange("lic", "ra") - claims_oci,
        "exchange_differences_ra": exchange("lic", "ra"),
        "lrc_exchange_differences": exchange("lrc", "lrc") - coverage_oci,
        "service_expense_ra": risk_service * rates["average"],
        **{f"lrc_exchange_{name}": exchange("lrc", name) for name in ("ra", "csm", "loss_component")},
        **{f"lrc_{name}": of(f"lrc.{name}") * rates["average"] for name in _MORE_COVERAGE},
    }
