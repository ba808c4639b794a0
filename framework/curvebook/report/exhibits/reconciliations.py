"""The reconciliations of IFRS 17.100 and 101, in the shape of OSFI's returns."""

from collections.abc import Iterator

from curvebook.ifrs17 import lic, lrc
from curvebook.ifrs17.cells import TOTAL
from curvebook.ifrs17.lines import NOTHING, Sum
from curvebook.ifrs17.reconciliations import COVERAGE, with_adoption
from curvebook.report.books import Span
from curvebook.report.exhibits.parts import NIL, Exhibit, Figure, Row, summed
from curvebook.report.exhibits.results import KINDS, Results, over

Lines = dict[str, list[Figure]]
_SERVICE = ["revenue", "incurred_claims", "acquisition_expense", "losses", "past_service", "non_performance"]
_CASH = ["premiums", "payments", "acquisition_paid"]
_OF_TABLE = ["remaining_coverage", "loss_component", "claims_present_value", "claims_risk_adjustment"]
_OCI: tuple[Sum, ...] = (lrc.FINANCE_OCI, NOTHING, lic.RATE_CHANGE_OCI - lic.RA_OCI, lic.RA_OCI)
_PARTS = {
    "current_service": ["csm_release", "ra_release", "experience"],
    "future_service": [
        "new_contracts",
        "recovery_at_recognition",
        "estimates_adjusting_csm",
        "losses",
        "loss_recovery",
    ],
}


class _Layout:
    def __init__(self, r: Results, name: str, lines: Lines, sign: int) -> None:
        self.r, self.name, self.lines, self.sign = r, name, lines, sign

    def rows(self, *keys: str) -> list[Row]:
        found = ((key, self.lines[key]) for key in keys if key in self.lines)
        return [Row(self.r.say(self.name, key), [each * self.sign for each in cells]) for key, cells in found]

    def with_total(self, key: str, rows: list[Row]) -> list[Row]:
        return [*rows, summed(self.r.say(self.name, key), rows)]

    def balance(self, key: str, span: Span) -> list[Row]:
        label = self.r.say(self.name, "balance", self.r.date(span.start if key == "opening" else span.end))
        return [row._replace(label=label, kind="total") for row in self.rows(key)]


def by_liability(r: Results) -> Iterator[Exhibit]:
    """Tables C and D."""
    for kind, sign in KINDS.items():
        source, name = f"statements.reconciliation.{kind}", f"reconciliation_{kind}"
        for span in r.spans(source):
            is_measured = span in r.spans_of(*_OCI) and not _is_entered(r, span, f"reconciliation_{kind}")
            lines = _measured(r, kind, span) if is_measured else _as_listed(r, over(source, span), _OF_TABLE)
            claims = ["outside_paa", "paa_value", "paa_risk"] if is_measured else _OF_TABLE[2:]
            table = r.start(name, [*_OF_TABLE[:2], *claims, TOTAL], r.during(span))
            layout = _Layout(r, name, lines, sign)
            table.rows = [
                *layout.rows("opening_assets", "opening_liabilities"),
                *layout.balance("opening", span),
                *layout.rows("adoption"),
                *layout.with_total("service_result", layout.rows(*_SERVICE)),
                *layout.rows(
                    "finance_expense", "finance_in_profit", "finance_in_oci", "exchange_differences"
                ),
                *layout.rows("investment_components"),
                *layout.with_total("total_cash", layout.rows(*_CASH)),
                *layout.balance("closing", span),
                *layout.rows("closing_assets", "closing_liabilities"),
            ]
            yield table


def _is_entered(r: Results, span: Span, key: str) -> bool:
    adoption = r.run.book.books.adoption
    return bool(adoption and span.end == adoption.date and key in (adoption.prior_year or ()))


def _as_listed(r: Results, source: str, columns: list[str]) -> Lines:
    return {key: [r.at(source, key, each) for each in (*columns, TOTAL)] for key in r.tables[source]["line"]}


def _measured(r: Results, kind: str, span: Span) -> Lines:
    """With the claims outside the PAA apart, the finance expense split, and assets apart from liabilities."""
    every, general = r.names(kind, span), r.names(kind, span, by_component=True)

    def cells(sums: tuple[Sum, ...], names: list[str] = every) -> list[Figure]:
        simplified = [name for name in names if name not in general]
        found = [
            *(r.total(each, names, span) for each in sums[:2]),
            r.total(sums[2] + sums[3], [name for name in names if name in general], span),
            *(r.total(each, simplified, span) for each in sums[2:]),
        ]
        return [*found, sum(found, NIL)]

    layout = with_adoption(COVERAGE)
    lines = {key: cells(sums) for key, sums in layout.items()}
    for key, listed in _as_listed(r, over(f"statements.reconciliation.{kind}", span), _OF_TABLE).items():
        # The result table's own figures lead to their derivations.
        same = [*listed[:2], lines[key][2], *listed[2:]]
        lines[key] = [new if not new - old else old for old, new in zip(lines[key], same, strict=True)]
    lines["finance_in_oci"] = cells(_OCI)
    pairs = zip(lines.pop("finance_expense"), lines["finance_in_oci"], strict=True)
    lines["finance_in_profit"] = [whole - in_oci for whole, in_oci in pairs]
    for date in ("opening", "closing"):
        assets = [name for name in every if cells(layout[date], [name])[-1].value < 0]
        lines[f"{date}_assets"] = cells(layout[date], assets)
        lines[f"{date}_liabilities"] = cells(layout[date], [name for name in every if name not in assets])
    return lines


def by_component(r: Results) -> Iterator[Exhibit]:
    """Table E."""
    columns = ["present_value", "risk_adjustment", "csm"]
    for kind, sign in KINDS.items():
        source, name = f"statements.components.{kind}", f"components_{kind}"
        for span in r.spans(source):
            table = r.start(name, [*columns, TOTAL], r.during(span))
            lines = _as_listed(r, over(source, span), columns)
            if "loss_recovery" in lines and span in r.spans_of(*lrc.ONEROUS.values()):
                _set_recovery_apart(
                    lines, r.total(sum(lrc.ONEROUS.values(), NOTHING), r.names(kind, span), span)
                )
            layout = _Layout(r, name, lines, sign)
            service = [layout.with_total(key, layout.rows(*parts)) for key, parts in _PARTS.items()]
            past = layout.rows("past_service", "non_performance")
            table.rows = [
                *layout.balance("opening", span),
                *layout.rows("adoption"),
                *(row for rows in service if any(any(each.cells) for each in rows) for row in rows),
                *past,
                summed(r.say(name, "service_result"), [*(rows[-1] for rows in service), *past]),
                *layout.rows("finance_expense", "exchange_differences", "cash_flows"),
                *layout.balance("closing", span),
            ]
            yield table


def _set_recovery_apart(lines: Lines, recovered: Figure) -> None:
    """A loss recovered on the day that a treaty is recognized is within its first CSM (IFRS 17.66A)."""
    lines["recovery_at_recognition"] = [NIL, NIL, recovered, recovered]
    pairs = zip(lines["new_contracts"], lines["recovery_at_recognition"], strict=True)
    lines["new_contracts"] = [whole - part for whole, part in pairs]


def bridge(r: Results) -> Iterator[Exhibit]:
    kinds = [kind for kind in KINDS if r.of_kind(kind)]
    for span in r.spans("statements.bridge")[:1]:
        source, table = (
            over("statements.bridge", span),
            r.start("bridge", [*kinds, *["net"] * (len(kinds) > 1)], r.during(span)),
        )
        lines = {
            key: [r.at(source, key, kind) * KINDS[kind] for kind in kinds]
            + [r.at(source, key, TOTAL)] * (len(kinds) > 1)
            for key in r.tables[source]["line"]
        }
        layout = _Layout(r, "bridge", lines, 1)
        table.rows = [
            *layout.balance("opening", span),
            *layout.rows(*list(lines)[1:-1]),
            *layout.balance("closing", span),
        ]
        yield table
