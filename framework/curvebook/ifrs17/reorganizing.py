"""A stored close with some lines, groups or portfolios renamed, merged or moved. No total changes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Mask
from curvebook.ifrs17 import lic, lrc, regrouped
from curvebook.ifrs17.cells import CELL, Payments, by_group
from curvebook.ifrs17.claims import Position, incurred_in_period
from curvebook.ifrs17.coverage.state import CoverageState
from curvebook.ifrs17.lines import Balance
from curvebook.ifrs17.regrouped import RegroupingError
from curvebook.ifrs17.statements import CARRIED
from curvebook.ifrs17.stored import ClaimsSoFar, StoredClose, StoredPortfolio

TRANSFERRED = "transferred"  # a column of a year to date by group, once a balance has moved


@dataclass(frozen=True)
class Move:
    """Of what one portfolio holds under these names."""

    source: str
    target: str
    old: dict[str, str]  # group, segment, both or neither
    new: dict[str, str]
    origin_shift: float

    def chosen(self, cells: pd.DataFrame) -> Mask:
        chosen = np.ones(len(cells), dtype=bool)
        for key, name in self.old.items():
            chosen &= (cells[key] == name).to_numpy()
        return chosen

    def group_name(self, group: str, by_line: bool) -> str | None:
        """Of remaining coverage, where a line may be its own group. None if the move leaves it alone."""
        key = "segment" if by_line and "group" not in self.old else "group"
        return self.new.get(key, group) if self.old.get(key, None if self.old else group) == group else None


def matches(move: Move, portfolio: StoredPortfolio) -> bool:
    has_claims = portfolio.position and move.chosen(portfolio.position.cells).any()
    return bool(has_claims or _groups_taken(move, portfolio) or not move.old)


def leaves_coverage(move: Move, portfolio: StoredPortfolio) -> bool:
    """A line's claims go to another portfolio, but its coverage lies within groups that stay."""
    is_line = move.source != move.target and "group" not in move.old
    return is_line and portfolio.has_coverage and not _groups_taken(move, portfolio)


def _is_by_line(portfolio: StoredPortfolio) -> bool:
    return bool(portfolio.basis["coverage"].get("source") == "unearned_premium")


def _groups_taken(move: Move, portfolio: StoredPortfolio) -> bool:
    groups = portfolio.coverage.groups if portfolio.coverage else ()
    return any(move.group_name(group, _is_by_line(portfolio)) for group in groups)


def moved(close: StoredClose, move: Move) -> StoredClose:
    source = close.portfolios[move.source]
    if move.source == move.target:
        target = _taking(move, source, stays=_left_by(move, source))
        return replace(close, portfolios=close.portfolios | {move.target: target})
    stays = close.portfolios.get(move.target)
    if stays:
        _check_alike(source, stays)
    target, left = _taking(move, source, stays), _left_by(move, source)
    portfolios = close.portfolios | {move.source: left, move.target: target}
    transfers = dict(close.transfers)
    before, after = _balances(source), _balances(left)
    for name, sign in ((move.source, -1), (move.target, 1)):
        own = transfers.get(name, {})
        transfers[name] = {each: own.get(each, 0) + sign * (before[each] - after[each]) for each in CARRIED}
    close = replace(close, portfolios=portfolios, transfers=transfers)
    return close if move.old else absorbed(close, move.source, move.target)


def absorbed(close: StoredClose, name: str, into: str) -> StoredClose:
    """An emptied portfolio goes, and another takes its history."""

    def totals(table: pd.DataFrame) -> pd.DataFrame:
        return table.rename(index={name: into}).groupby(level=0, sort=False).sum(min_count=1)

    source, target = close.portfolios[name], close.portfolios[into]
    target = replace(
        target,
        year_to_date=_added(target.year_to_date, source.year_to_date),
        coverage_to_date=_added(target.coverage_to_date, source.coverage_to_date),
    )
    transfers = dict(close.transfers)
    given = transfers.pop(name)
    transfers[into] = {each: transfers[into][each] + given[each] for each in CARRIED}
    return replace(
        close,
        portfolios={key: each for key, each in (close.portfolios | {into: target}).items() if key != name},
        year_to_date=None if close.year_to_date is None else totals(close.year_to_date),
        earlier={day: totals(table) for day, table in close.earlier.items()},
        transfers=transfers,
    )


def with_transfers(portfolio: StoredPortfolio) -> StoredPortfolio:
    """So that each group's year to date still adds from its opening to its closing balance."""

    def noted(table: pd.DataFrame | None, now: "pd.Series[float]", *closing: Balance) -> pd.DataFrame | None:
        if table is None:
            return None
        gap = now.sub(table[[each.closing.name for each in closing]].sum(axis=1), fill_value=0)
        if (gap.abs() <= 1e-9 * now.abs().sum()).all():
            return table
        table = table.reindex(gap.index.rename("group"), fill_value=0.0)
        return table.assign(**{TRANSFERRED: table.get(TRANSFERRED, 0.0) + gap})

    if position := portfolio.position:
        now = by_group(position.cells, {"lic": position.present_value + position.risk_adjustment})["lic"]
        portfolio = replace(portfolio, year_to_date=noted(portfolio.year_to_date, now, lic.PV, lic.RA))
    if state := portfolio.coverage:
        now = pd.Series(state.balances[lrc.LRC], state.groups)
        portfolio = replace(portfolio, coverage_to_date=noted(portfolio.coverage_to_date, now, lrc.LRC))
    return portfolio


def _check_alike(source: StoredPortfolio, target: StoredPortfolio) -> None:
    one, other = source.basis, target.basis
    differing = [key for key in ("currency", "reinsurance_held") if one[key] != other[key]]
    differing += [key for key in ("measurement", "oci_option") if one["policy"][key] != other["policy"][key]]
    if one["coverage"] and other["coverage"] and one["coverage"] != other["coverage"]:
        differing.append("remaining_coverage")
    if source.claims_so_far and one["recipe"] != other["recipe"]:
        raise RegroupingError("moves revised interim estimates to another curve. Move them at a year-end.")
    if differing:
        raise RegroupingError(
            f"moves a balance to a portfolio with another {differing[0]}, which would change it."
        )


def _balances(portfolio: StoredPortfolio) -> dict[Balance, float]:
    found, position = dict.fromkeys(CARRIED, 0.0), portfolio.position
    if position:
        found |= {lic.PV: position.present_value.sum(), lic.RA: position.risk_adjustment.sum()}
        found[lic.AOCI] = 0.0 if position.aoci is None else position.aoci.sum()
    if portfolio.coverage:
        found |= {
            each: amounts.sum() for each, amounts in portfolio.coverage.balances.items() if each in found
        }
    return found


def _whole(position: Position, chosen: Mask | None = None) -> regrouped.Claims:
    every = np.ones(len(position.cells), dtype=bool)
    return regrouped.Claims(position, every if chosen is None else chosen, position.cells, ~every)


def _left_by(move: Move, source: StoredPortfolio) -> StoredPortfolio:
    def rest(table: pd.DataFrame) -> pd.DataFrame:
        return table[~move.chosen(table)]

    def claims(position: Position) -> Position:
        return regrouped.claims([_whole(position, ~move.chosen(position.cells))])

    def name(group: str) -> str | None:
        return None if move.group_name(group, _is_by_line(source)) else group

    year = source.claims_so_far
    return replace(
        source,
        position=claims(source.position) if source.position else None,
        coverage=regrouped.coverage([regrouped.Coverage(source.coverage, name)]) if source.coverage else None,
        claims_so_far=ClaimsSoFar(claims(year.start), _paid(rest(_paid_rows(year))), rest(year.movements))
        if year
        else None,
        run_off=None if source.run_off is None else rest(source.run_off),
        paid_to_date=None if source.paid_to_date is None else rest(source.paid_to_date),
        written_to_date=_of_groups(None, source.written_to_date, name),
    )


def _taking(move: Move, source: StoredPortfolio, stays: StoredPortfolio | None) -> StoredPortfolio:
    """The target: what `stays` in it, with what the move takes from `source`."""
    is_across, by_line = move.source != move.target, _is_by_line(source)
    same_recipe = not stays or stays.basis["recipe"] == source.basis["recipe"]
    follows_coverage = source.has_coverage and source.basis["policy"]["measurement"] != "PAA"

    def rows(own: pd.DataFrame | None, table: pd.DataFrame) -> pd.DataFrame:
        both = pd.concat([own, table[move.chosen(table)].assign(**move.new)])
        return both.groupby(CELL, as_index=False, sort=False).sum(min_count=1)

    def claims(own: Position | None, position: Position) -> Position:
        is_ended = ~incurred_in_period(position, move.origin_shift)  # until then its lock-in date moves on
        keeps = is_ended & ((is_across or "group" in move.new) and not follows_coverage)
        cells, origin = position.cells.assign(**move.new), move.source * is_across
        taken = regrouped.Claims(position, move.chosen(position.cells), cells, keeps, origin, same_recipe)
        return regrouped.claims([*([_whole(own)] if own else []), taken])

    target = stays or StoredPortfolio(source.basis, None, None, None, None, None)
    if source.position:
        target = replace(target, position=claims(target.position, source.position))
    if source.run_off is not None:
        target = replace(target, run_off=rows(target.run_off, source.run_off))
    if source.paid_to_date is not None:
        target = replace(target, paid_to_date=rows(target.paid_to_date, source.paid_to_date))
    written = _of_groups(
        target.written_to_date, source.written_to_date, partial(move.group_name, by_line=by_line)
    )
    target = replace(target, written_to_date=written)
    if year := source.claims_so_far:
        own = target.claims_so_far
        paid = _paid(rows(_paid_rows(own) if own else None, _paid_rows(year)))
        start, movements = claims(own.start if own else None, year.start), own.movements if own else None
        target = replace(target, claims_so_far=ClaimsSoFar(start, paid, rows(movements, year.movements)))
    if source.coverage and _groups_taken(move, source):
        target = replace(
            target, coverage=_coverage(target, source.coverage, partial(move.group_name, by_line=by_line))
        )
    if is_across:
        return replace(
            target,
            year_to_date=_or_empty(target.year_to_date, source.year_to_date),
            coverage_to_date=_or_empty(target.coverage_to_date, source.coverage_to_date),
        )
    return replace(
        target,
        year_to_date=_renamed(
            target.year_to_date, partial(move.group_name, by_line=False), "segment" in move.old
        ),
        coverage_to_date=_renamed(target.coverage_to_date, partial(move.group_name, by_line=by_line), False),
    )


def _coverage(
    target: StoredPortfolio, taken: CoverageState, names: Callable[[str], str | None]
) -> CoverageState:
    own = [regrouped.Coverage(target.coverage, str)] if target.coverage else []
    state = regrouped.coverage([*own, regrouped.Coverage(taken, names)])
    is_mixed = (state.balances[lrc.CSM] != 0) & (state.balances[lrc.LOSS_COMPONENT] != 0)
    if is_mixed.any() and not target.basis["reinsurance_held"]:
        raise RegroupingError(
            "merges a group that has a CSM with one that has a loss, which would offset it."
        )
    return state


def _of_groups(
    own: pd.DataFrame | None, table: pd.DataFrame | None, names: Callable[[str], str | None]
) -> pd.DataFrame | None:
    if table is None:
        return own
    taken = table.assign(group=table["group"].map(names)).dropna(subset="group").astype({"group": str})
    return pd.concat([own, taken]).groupby("group", as_index=False).sum()


def _paid_rows(year: ClaimsSoFar) -> pd.DataFrame:
    return year.paid.cells.assign(amount=year.paid.amounts)


def _paid(rows: pd.DataFrame) -> Payments:
    return Payments(rows[CELL].reset_index(drop=True), rows["amount"].to_numpy())


def _or_empty(own: pd.DataFrame | None, like: pd.DataFrame | None) -> pd.DataFrame | None:
    return like.iloc[:0] if own is None and like is not None else own


def _added(own: pd.DataFrame | None, other: pd.DataFrame | None) -> pd.DataFrame | None:
    return own if other is None else pd.concat([own, other]).groupby(level=0, sort=False).sum(min_count=1)


def _renamed(
    table: pd.DataFrame | None, names: Callable[[str], str | None], is_part: bool
) -> pd.DataFrame | None:
    """A whole group takes its year to date with it."""
    if table is None or is_part:
        return table
    return _added(None, table.rename(index=lambda group: names(group) or group))
