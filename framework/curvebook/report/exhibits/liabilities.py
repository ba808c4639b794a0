"""Incurred claims and remaining coverage, by portfolio and by group."""

from collections.abc import Iterator

from curvebook.ifrs17 import lic, lrc
from curvebook.ifrs17.cells import TOTAL, origin_years
from curvebook.ifrs17.coverage.analysis import OWN_ROWS
from curvebook.report.books import has_run_off_to_date, run_off_by_year
from curvebook.report.exhibits.parts import Exhibit, Figure, Row, summed
from curvebook.report.exhibits.results import KINDS, Results, amounts, less, over
from curvebook.report.views import curve_used

_CLAIMS = amounts("closing_undiscounted", "closing_pv", "closing_ra", "closing_lic")
_CLAIMS |= {"single_equivalent_rate": "percent", "duration": "decimal"}
_COVERAGE = amounts("closing_pv", "closing_ra", "closing_csm", "closing_unearned")
_COVERAGE |= less("closing_receivable", "closing_acquisition")
_COVERAGE |= amounts("closing_acquisition_payable", "paa_loss", "closing_lrc", "closing_loss_component")
_RUN_OFF = ["undiscounted_change", "handling", "discount", "risk_adjustment", "past_service"]
_WIDEST = 11  # columns of figures


def portfolios(r: Results) -> Iterator[Exhibit]:
    table = r.start(
        "portfolios",
        ["model", "oci", "ra_split", "claims_curve", "coverage_curve", "segments"],
        first="portfolio",
    )
    for kind in KINDS:
        table.rows.append(Row(r.say("shared", kind), kind="heading"))
        for name, step in r.of_kind(kind).items():
            policy = r.run.closing("policies")[step.settings["policy"]].result
            cells = [
                r.say("portfolios", key)
                for key in (
                    policy.measurement,
                    *("yes" if each else "no" for each in (policy.oci_option, policy.ra_disaggregation)),
                )
            ]
            for part in ("incurred_claims", "remaining_coverage"):
                curve = curve_used(step, part)
                cells.append(r.words.in_titles(f"curves.{curve}") if curve else "")
            table.rows.append(Row(r.title(name, True), [*cells, ", ".join(step.settings["segments"] or ())]))
    yield table


def _totals(r: Results, name: str, suffix: str, styles: dict[str, str], parts: str = "") -> Exhibit:
    """A row for each portfolio, or for each of its `parts`."""
    table = r.start(name, list(styles), r.date(r.valuation.date))
    for kind, sign in KINDS.items():
        rows, own = [], []
        for each in r.of_kind(kind):
            if (source := f"portfolios.{each}.{suffix}") not in r.tables:
                continue
            title, split = r.title(each, True), r.tables.get(within := f"portfolios.{each}.{parts}")
            own.append(Row(title, r.cells(source, r.tables[source].index[-1], styles, sign)))
            if split is None or len(split) < 3:
                rows.append(own[-1])
            else:
                labels = enumerate(split.iloc[:-1, 0])
                rows += [
                    Row(r.say(name, "part", title, label), r.cells(within, row, styles, sign))
                    for row, label in labels
                ]
        table.rows += [Row(r.say(name, kind), kind="heading"), *rows]
        if len(rows) > 1 and not r.totals.rates:
            table.rows.append(summed(r.say(name, f"total_{kind}"), own))
    return table


def claims(r: Results) -> Iterator[Exhibit]:
    yield _totals(r, "claims", "lic", _CLAIMS, "lic_by_segment")


def coverage(r: Results) -> Iterator[Exhibit]:
    yield _totals(r, "coverage", "lrc", _COVERAGE)


def _key_of_claims(r: Results) -> str:
    """A group of contracts is not an accident year, though a file without groups gives a row to each year."""
    cells = [step.result.claims.closing.cells for step in r.portfolios.values() if step.result.claims]
    is_year = {bool(each) for own in cells for each in own["group"] == origin_years(own)}
    return "group_or_year" if len(is_year) > 1 else "origin_year" if True in is_year else "group"


def _listed(r: Results, name: str, suffix: str, styles: dict[str, str], first: str = "group") -> Exhibit:
    table = r.start(
        name, list(styles), r.date(r.valuation.date), r.date(r.opening_date or r.valuation.date), first=first
    )
    table.rows = list(r.by_portfolio(suffix, styles))
    return table


def groups(r: Results) -> Iterator[Exhibit]:
    key = _key_of_claims(r)
    yield _listed(r, "claims_by_group", "lic", _CLAIMS, key)
    if r.opening_date:
        moves = amounts("opening_lic") | less("payments") | amounts("unwinding", "rate_change_pl")
        moves |= amounts("rate_change_oci", "service_expense", "closing_lic")
        yield _listed(r, "claim_movements", "lic", moves, key)
    yield _listed(r, "coverage_by_group", "lrc", _COVERAGE)
    if r.opening_date:
        moves = amounts("opening_lrc", "premiums")
        moves |= less("acquisition_paid", "investment_paid", "claims_paid", "revenue")
        moves |= amounts("service_expense", "finance_pl", "finance_oci", "closing_lrc")
        yield _listed(r, "coverage_movements", "lrc", moves)
    locks = {"origin_year": "text"} if key != "origin_year" else {}
    locks |= {"date": "date", "weight": "percent", "supplied_curve": "text"}
    yield _listed(r, "lock_in_dates", "locked_in", locks, key)
    yield _listed(
        r,
        "locked_in_rates",
        "lrc_locked_in",
        {"first_issue": "date", "last_issue": "date", "locked_in_rate": "percent"},
    )


def onerous_test(r: Results) -> Iterator[Exhibit]:
    styles = {"outcome": "label", "loss_ratio": "percent"} | amounts(
        "fulfilment_cash_flows", "balance", "loss_component", "headroom"
    )
    table = _listed(r, "onerous_test", "onerous_test", styles | {"break_even_loss_ratio": "percent"})
    if any(row.cells and row.cells[2] != "" for row in table.rows):
        yield table


def underlying_items(r: Results) -> Iterator[Exhibit]:
    styles = amounts("opening_fair_value", "deposits", "underlying_return")
    styles |= less("charges", "withdrawals") | amounts("closing_fair_value")
    table = r.start("underlying_items", list(styles))
    for name, step in r.portfolios.items():
        if step.result.model.participates:
            source = next(
                each for each in (f"portfolios.{name}.lrc_ytd", f"portfolios.{name}.lrc") if each in r.tables
            )
            table.rows.append(Row(r.title(name, True), r.cells(source, r.tables[source].index[-1], styles)))
    yield table


def development(r: Results) -> Iterator[Exhibit]:
    """Table I."""
    for basis in ("gross", "net"):
        if (rows := r.tables.get(source := f"statements.development.{basis}")) is None:
            continue
        years = list(rows.columns[1:])
        for start in range(0, len(years), _WIDEST):
            shown = years[start : start + _WIDEST]
            table = r.start("development", shown, r.say("development", basis))
            for row, key in enumerate(rows["line"]):
                cells = r.cells(source, row, amounts(*shown))
                table.rows.append(
                    Row(r.say("development", key), cells, "total" if key == "liability" else "line")
                )
            yield table


def run_off(r: Results) -> Iterator[Exhibit]:
    """Table L. A release is income."""
    by_year = run_off_by_year(r.run)
    since = r.valuation.year_start if has_run_off_to_date(r.run) else r.opening_date
    table = r.start(
        "run_off",
        ["opening_unpaid", "paid", "closing_unpaid", *_RUN_OFF],
        r.date(since or r.valuation.date),
        first="origin_year",
    )
    for kind, sign in KINDS.items():
        for name in filter(by_year.__contains__, r.of_kind(kind)):
            title = r.title(name, True)
            table.rows.append(Row(title if sign > 0 else r.say("shared", "as_asset", title), kind="heading"))
            for row in by_year[name].to_dict("records"):
                cells = [Figure(row[key] * sign) for key in ("opening_unpaid", "paid", "closing_unpaid")]
                cells += [Figure(-row[key]) for key in _RUN_OFF]
                is_total = row["origin_year"] == TOTAL
                table.rows.append(
                    Row(
                        r.say("shared", TOTAL) if is_total else row["origin_year"] or "–",
                        cells,
                        "total" if is_total else "line",
                    )
                )
    yield table


def actual_to_expected(r: Results) -> Iterator[Exhibit]:
    by_year, table = run_off_by_year(r.run), r.start("experience", ["expected", "actual", "gain", "ratio"])
    for kind, sign in KINDS.items():
        table.rows.append(Row(r.say("shared", kind), kind="heading"))
        for name, step in r.of_kind(kind).items():
            found = {}
            if name in by_year:
                last = by_year[name].iloc[-1]
                found["earlier", r.title(name, True)] = Figure(last["expected_paid"]), Figure(last["paid"])
            if step.result.coverage and step.result.model.has_components:
                incurred = lrc.CLAIMS_PAID + lic.CURRENT_SERVICE - lic.CURRENT_SERVICE_RA
                span = r.spans_of(lrc.EXPECTED_CLAIMS, incurred)[0]
                found["cover", r.title(name)] = (
                    r.total(lrc.EXPECTED_CLAIMS, [name], span),
                    r.total(incurred, [name], span),
                )
            for (key, title), (expected, actual) in found.items():
                ratio = Figure(actual.value / expected.value, style="percent") if expected else ""
                table.rows.append(
                    Row(
                        r.say("experience", key, title),
                        [expected * sign, actual * sign, expected - actual, ratio],
                    )
                )
    yield table


def analysis_of_change(r: Results) -> Iterator[Exhibit]:
    balances, results = amounts("present_value", "risk_adjustment", "csm", TOTAL), amounts("profit", "oci")
    for name, step in r.portfolios.items():
        source = f"portfolios.{name}.analysis_of_change"
        for span in r.spans(source)[:1]:
            source, sign = over(source, span), -1 if step.result.held else 1
            title = r.title(name, True) if sign > 0 else r.say("shared", "as_asset", r.title(name, True))
            table = r.start("analysis", [*balances, *results], title, r.during(span))
            for row, key in enumerate(r.tables[source]["step"]):
                cells = [*r.cells(source, row, balances, sign), *r.cells(source, row, results)]
                label = r.say("analysis", key) if key in OWN_ROWS else key
                table.rows.append(Row(label, cells, "total" if key in ("opening", "closing") else "line"))
            yield table
