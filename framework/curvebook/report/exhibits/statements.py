"""The balances, the result and their analyses."""

from collections.abc import Iterator

from curvebook.ifrs17 import lic, lrc
from curvebook.ifrs17.cells import TOTAL
from curvebook.ifrs17.lines import NOTHING, Sum
from curvebook.ifrs17.statements import LIABILITY, POSITION
from curvebook.report.books import spans
from curvebook.report.exhibits.parts import NIL, Exhibit, Figure, Row
from curvebook.report.exhibits.results import KINDS, Results, over

_BALANCES = {
    "undiscounted": lic.UNDISCOUNTED,
    "discount": lic.PV.closing - lic.UNDISCOUNTED,
    "risk_adjustment": lic.RA.closing,
    "incurred_claims": lic.LIC.closing,
    "remaining_coverage": lrc.LRC.closing,
    "of_which_loss": lrc.LOSS_COMPONENT.closing,
    "of_which_csm": lrc.CSM.closing,
    TOTAL: LIABILITY.closing,
}
# Each line with those of statements.income that it adds; a total has a = before it.
_RESULT = {
    "insurance_revenue": ["insurance_revenue"],
    "insurance_service_expense": ["insurance_service_expense"],
    "net_reinsurance": ["reinsurance_premiums", "reinsurance_recoveries"],
    "=total_service": ["total_service"],
    "finance_issued": ["insurance_finance_expense"],
    "finance_held": ["reinsurance_finance_expense"],
    "exchange_differences": ["exchange_differences"],
    "=effect_on_profit": ["total_profit_or_loss"],
    "oci": ["insurance_finance_oci", "reinsurance_finance_oci"],
    "=comprehensive": ["total_comprehensive"],
}
IN_PROFIT = lic.UNWINDING + lic.RATE_CHANGE_PL + lrc.FINANCE_PL
IN_OCI = lic.RATE_CHANGE_OCI + lrc.FINANCE_OCI
_RATES = lic.RATE_CHANGE_PL + lic.RATE_CHANGE_OCI + lrc.RATE_CHANGE
_FINANCE = {
    "accretion": IN_PROFIT + IN_OCI - _RATES - lrc.UNDERLYING_RETURN,
    "rate_changes": _RATES,
    "underlying_items": lrc.UNDERLYING_RETURN,
    "=total": IN_PROFIT + IN_OCI,
    "in_profit": IN_PROFIT,
    "in_oci": IN_OCI,
    "=accumulated": lic.AOCI.closing + lrc.AOCI.closing,
}
_BANDS = {
    "year_1": 1,
    "year_2": 2,
    "year_3": 3,
    "year_4": 4,
    "year_5": 5,
    "years_6_to_10": 10,
    "later": 10_000,
}


def line(r: Results, name: str, key: str, cells: list[Figure]) -> Row:
    return Row(r.say(name, key.lstrip("=")), cells, "total" if key.startswith("=") else "line")


def balances(r: Results) -> Iterator[Exhibit]:
    """Table A."""
    table, since = (
        r.start("balances", list(_BALANCES), r.date(r.valuation.date)),
        r.spans_of(LIABILITY.opening)[:1],
    )
    table.headings = [*table.headings, *(r.date(span.start) for span in since)]

    def cells(names: list[str], sign: int) -> list[Figure]:
        now = (r.total(each, [n for n in names if n in r.portfolios]) for each in _BALANCES.values())
        return [each * sign for each in (*now, *(r.total(LIABILITY.opening, names, span) for span in since))]

    names = {kind: r.names(kind, since[0] if since else None) for kind in KINDS}
    rows = {
        kind: [Row(r.title(name), cells([name], sign)) for name in names[kind]]
        for kind, sign in KINDS.items()
    }
    table.rows = r.by_kind("balances", rows)
    if all(names.values()) or not table.rows:
        table.rows.append(
            Row(r.say("balances", "net"), cells([*names["issued"], *names["held"]], 1), "total")
        )
    table.kept = [r.say("balances", TOTAL), *table.headings[len(_BALANCES) + 1 :]]
    yield table


def position(r: Results) -> Iterator[Exhibit]:
    """IFRS 17.78."""
    since, table = r.spans("statements.position")[:1], r.start("position", [])
    table.headings = table.kept = ["", r.date(r.valuation.date), *(r.date(span.start) for span in since)]
    for key in POSITION:
        earlier = (r.at(over("statements.position", span), key, "opening") for span in since)
        table.rows.append(line(r, "position", key, [r.at("statements.position", key, "closing"), *earlier]))
    yield table


def result(r: Results) -> Iterator[Exhibit]:
    """Table B."""
    shown, table = spans(r.run, r.tables["statements.income"].columns), r.start("result", [])
    table.headings = table.kept = ["", *map(r.during, shown)]
    for key, parts in _RESULT.items():
        cells = [-sum((r.at("statements.income", part, span.name) for part in parts), NIL) for span in shown]
        if key != "=comprehensive" or not table.rows[-1].is_empty:
            table.rows.append(line(r, "result", key, cells))
    yield table


def revenue(r: Results) -> Iterator[Exhibit]:
    """Table F."""
    shown, table = r.spans("statements.revenue"), r.start("revenue", [])
    table.headings = table.kept = ["", *map(r.during, shown)]
    for key in r.tables["statements.revenue"]["line"]:
        cells = [r.at(over("statements.revenue", span), key, "issued") for span in shown]
        table.rows.append(line(r, "revenue", "=" * (key == TOTAL) + key, cells))
    if r.names("issued", by_component=True) and any(table.rows[-1].cells):
        yield table


def new_business(r: Results) -> Iterator[Exhibit]:
    """Table G."""
    for kind, sign in KINDS.items():
        source, columns = f"statements.new_business.{kind}", ["profitable", "onerous", TOTAL]
        for span in r.spans(source):
            table = r.start(name := f"new_business_{kind}", columns, r.during(span))
            for key in r.tables[source]["line"]:
                cells = [r.at(over(source, span), key, each) * sign for each in columns]
                table.rows.append(line(r, name, "=" * (key == "loss") + key, cells))
            if any(any(row.cells) for row in table.rows):
                yield table


def csm_release(r: Results) -> Iterator[Exhibit]:
    """Table H."""
    rows: dict[str, list[Row]] = {kind: [] for kind in KINDS}
    for kind, sign in KINDS.items():
        for name, step in r.of_kind(kind).items():
            if (years := r.tables.get(source := f"portfolios.{name}.csm_release")) is None:
                continue
            rate = sign * r.totals.rates.get(step.result.currency, {}).get("closing", 1)
            cells = dict.fromkeys(_BANDS, NIL)
            for row, (year, amount) in enumerate(years.to_numpy()):
                band = next(key for key, last in _BANDS.items() if year <= last)
                cells[band] += Figure(amount, (source, row, "csm_release")) * rate
            rows[kind].append(Row(r.title(name), [*cells.values(), r.total(lrc.CSM.closing, [name]) * sign]))
    table = r.start("csm_release", [*_BANDS, TOTAL])
    table.rows = r.by_kind("csm_release", rows)
    yield table


def csm(r: Results) -> Iterator[Exhibit]:
    """Its roll-forward by portfolio."""
    lines: dict[str, Sum] = {"opening": lrc.CSM.opening, "new": lrc.NEW_CSM, "interest": lrc.INTEREST_CSM}
    lines |= {"changes": lrc.CHANGE_CSM, "released": -lrc.CSM_RELEASE}
    lines |= {"other": lrc.CSM.closing - sum(lines.values(), NOTHING), "closing": lrc.CSM.closing}
    for span in r.spans_of(*lines.values())[:1]:
        table = r.start("csm", list(lines), r.during(span))
        rows = {
            kind: [
                Row(r.title(name), [r.total(each, [name], span) * sign for each in lines.values()])
                for name in r.names(kind, span, by_component=True)
            ]
            for kind, sign in KINDS.items()
        }
        table.rows = r.by_kind("csm", rows)
        yield table


def finance(r: Results) -> Iterator[Exhibit]:
    """Table M."""
    shown, table = r.spans_of(IN_PROFIT, IN_OCI, _RATES), r.start("finance", [])
    columns = [(span, kind) for span in shown for kind in KINDS if r.names(kind, span)]
    table.headings = table.kept = ["", *(r.say("finance", kind, r.during(span)) for span, kind in columns)]
    rows = {
        key: [-r.total(each, r.names(kind, span), span) for span, kind in columns]
        for key, each in _FINANCE.items()
    }
    has_oci = any(rows["in_oci"]) or any(rows["=accumulated"])
    table.rows = [
        line(r, "finance", key, cells) for key, cells in list(rows.items())[: None if has_oci else 4]
    ]
    yield table


def maturity(r: Results) -> Iterator[Exhibit]:
    """Table J, bridged to table A."""
    bands = [*list(_BANDS)[:5], "later", TOTAL]
    table = r.start("maturity", [*bands, "discount", "rest", "carrying"])
    for kind, sign in KINDS.items():
        if (source := f"statements.maturity.{kind}") in r.tables:
            flows, value = [r.at(source, TOTAL, each) for each in bands], r.at(source, TOTAL, "present_value")
            balance = r.total(LIABILITY.closing, r.names(kind))
            cells = [*flows, value - flows[-1], balance - value, balance]
            table.rows.append(Row(r.say("maturity", kind), [each * sign for each in cells]))
    yield table


def capital(r: Results) -> Iterator[Exhibit]:
    """Table O."""
    styles = {"amount": "amount", "without_risk_adjustment": "amount", "sensitive": "amount"}
    styles |= {"modified": "decimal", "effective": "decimal"}
    table, rows = r.start("capital", list(styles)), r.tables["statements.duration"]
    for row, part in rows["part"][rows["portfolio"] == TOTAL].items():
        cells = r.cells("statements.duration", row, styles, -1 if part.endswith("_held") else 1)
        table.rows.append(Row(r.say("duration", part), cells))
    yield table
