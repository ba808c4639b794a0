"""A portfolio's incurred claims as measured, and their tables."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, sum_by
from curvebook.actuarial.cashflows import CashFlows, duration, effective_duration, single_equivalent_rate
from curvebook.ifrs17 import lic
from curvebook.ifrs17.cells import TOTAL, added_by, as_arrays, by_group, groups_of, origin_years, with_total
from curvebook.ifrs17.claims import Position
from curvebook.ifrs17.lines import Ledger
from curvebook.ifrs17.run_off import by_line_and_year
from curvebook.ifrs17.stored import ClaimsSoFar
from curvebook.rules.core.built_curve import BuiltCurve
from curvebook.rules.liabilities.claims.locked_in import LockMethod


@dataclass(frozen=True)
class MeasuredClaims:
    closing: Position
    curve: BuiltCurve
    lock_method: LockMethod | None
    default_share: Floats | None  # by cell, for reinsurance held
    duration_shift: float
    by_cell: pd.DataFrame  # the movements, or only the balances where there is no opening
    year_to_date: pd.DataFrame | None = None
    opening: Position | None = None
    ledger: Ledger | None = None  # the period by cell, with its workings
    revision: pd.DataFrame | None = None  # by cell: what revising the year's earlier periods adds
    so_far: ClaimsSoFar | None = None
    run_off: pd.DataFrame | None = None  # by cell
    run_off_to_date: pd.DataFrame | None = None
    paid_to_date: pd.DataFrame | None = None  # by cell, where the table is of the year to date

    @cached_property
    def flows(self) -> CashFlows:
        """Of all groups as one."""
        return self.closing.flows.pooled()

    @cached_property
    def period(self) -> pd.DataFrame:
        return added_by(self.by_cell, "group")

    @cached_property
    def by_group(self) -> pd.DataFrame:
        return self._table(self.period, "group")

    def _table(self, amounts: pd.DataFrame, key: str) -> pd.DataFrame:
        closing, rows = self.closing, amounts.index
        columns = as_arrays(amounts)
        for end in ("closing", "opening") if self.opening else ("closing",):
            columns[f"{end}_lic"] = columns[f"{end}_pv"] + columns[f"{end}_ra"]
        groups, group = groups_of(closing.cells, key)
        shown = pd.Index(groups).get_indexer(rows)
        if (share := self.default_share) is not None:
            allowance = sum_by(group, -closing.present_value * share / (1 - share), len(groups))
            columns["closing_non_performance"] = allowance[shown]
        columns = {name: np.append(each, each.sum()) for name, each in columns.items()}

        flows = closing.flows.regrouped(group, len(groups))
        effective = partial(effective_duration, shift=self.duration_shift)
        rate, macaulay, effective_term = (
            np.append(measure(flows, closing.curve)[shown], measure(self.flows, closing.curve))
            for measure in (single_equivalent_rate, duration, effective)
        )
        is_discounted = "undiscounted" not in self.curve.facts  # otherwise no rate moves them
        columns |= {
            "single_equivalent_rate": rate,
            "duration": macaulay,
            "modified_duration": macaulay / (1 + rate) * is_discounted,
            "effective_duration": effective_term * is_discounted,
        }
        return pd.DataFrame(
            {key: [*rows.tolist(), TOTAL]} | {name: columns[name] for name in _causes_last(columns)}
        )

    def workings(self, key: str) -> pd.DataFrame:
        """The present values behind the movements, by group or by segment."""
        if self.ledger is None:
            return pd.DataFrame()
        table = by_group(
            self.closing.cells, {line.name: amounts for line, amounts in self.ledger.items()}, key
        )
        if self.revision is not None:
            revised = added_by(self.revision, key).reindex(table.index, fill_value=0)
            table = table.assign(
                **{revision.name: revised[line.name] for line, revision in lic.REVISIONS.items()}
            )
        return with_total(table)

    def tables(self) -> dict[str, pd.DataFrame]:
        flows, curve = self.flows, self.closing.curve
        payments = {
            "term": flows.terms,
            "amount": flows.amount,
            "spot": curve.spot(flows.terms),
            "discount_factor": curve.discount(flows.terms),
            "present_value": flows.amount * curve.discount(flows.terms),
        }
        tables = {".lic": self.by_group, ".cash_flows": pd.DataFrame(payments)}
        if (self.by_cell["segment"] != "").any():
            tables[".lic_by_segment"] = self._table(added_by(self.by_cell, "segment"), "segment")
        if self.year_to_date is not None:
            tables[".lic_ytd"] = with_total(
                self.year_to_date[_causes_last(self.year_to_date.columns)]
            ).reset_index()
        for name, cells in {".run_off": self.run_off, ".run_off.year_to_date": self.run_off_to_date}.items():
            if cells is not None:
                tables[name] = by_line_and_year(cells)
        if self.closing.locks:
            tables[".locked_in"] = _locked_in(self.closing)
        return tables


def _causes_last(columns: Iterable[str]) -> list[str]:
    """So that no earlier column moves."""
    return sorted(columns, key=[line.name for line in lic.CAUSES].__contains__)


def _locked_in(closing: Position) -> pd.DataFrame:
    assert closing.locks is not None
    locks = closing.locks.table[closing.flows.has_payments()[closing.locks.table["cell"]]]
    cells = closing.cells.iloc[locks["cell"].to_numpy()]
    table = pd.DataFrame(
        {
            "group": cells["group"].to_numpy(),
            "origin_year": origin_years(cells),
            "date": locks["date"].to_numpy().astype("datetime64[D]").astype(str),
            "weight": locks["weight"].to_numpy(),
            "supplied_curve": locks["curve"].to_numpy(),
        }
    )
    return table.iloc[np.argsort(groups_of(cells)[1], kind="stable")].drop_duplicates(ignore_index=True)
