"""Signs and scale."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import NIL, Floats, Mask, ratio, sum_by
from curvebook.actuarial.dates import years_between
from curvebook.controls.subjects import Amounts
from curvebook.engine.run import Step
from curvebook.ifrs17 import lic
from curvebook.ifrs17.cells import groups_of, origin_starts
from curvebook.ifrs17.coverage.projection import outgo
from curvebook.inputs.names import plain_letters
from curvebook.message import Message

_SCALES = {
    "thousands": r"(?<![\d,.])(?<!\d )000(?!\d)|(^|\bin |\ben |[$(] ?)(thousand|millier)"
    r"|(?<![\w.])(?<!\d )(\$ ?k|k ?(\$|cad|usd))(?!\w)",
    "millions": r"(^|\bin |\ben |[$(] ?)million|(?<![\w.])(?<!\d )(\$ ?mm?|mm? ?(\$|cad|usd))(?!\w)",
    "units": r"\b(in|en) (whole )?dollars\b",
}
# No ordinary change is this large, and one of about 1,000 is well within it.
_JUMP = 200
_LARGEST_EXCHANGE_MOVE = 1.5


def signs_reversed(data: Amounts) -> Iterator[Message]:
    """In the whole file, or else at the valuation date alone or at the others alone."""
    if not (data.amount < 0).any() and not any((each < 0).any() for _, each in data.parts.values()):
        return
    at_close = data.as_of == np.datetime64(data.date)
    names, rows, amount = _negative(data, np.ones(len(at_close), dtype=bool))
    for dates in (at_close, ~at_close) if data.opening_date else ():
        some_names, some_rows, some_amount = _negative(data, dates)
        if set(some_names) - set(names) - {"paid"} and some_rows.sum() > 1:
            facts = data.at_stake(some_rows) | {"amount": some_amount}
            yield Message("signs_differ", names=some_names, **facts)
            return
    if names:
        yield Message("signs_reversed", names=names, **data.at_stake(rows) | {"amount": amount})


def _negative(data: Amounts, among: Mask) -> tuple[list[str], Mask, float]:
    names, rows, total = [], np.zeros(len(among), dtype=bool), 0.0
    for name, (own, all_amounts) in data.parts.items():
        amounts = all_amounts[among[own]]
        negative, positive = int((amounts < 0).sum()), int((amounts > 0).sum())
        # One recovery or refund is ordinary, and so is a reinsurer's commission.
        least = (
            2
            if name in ("paid", "acquisition", "written", "acquisition_paid", "receivable")
            or (name == "premium" and data.run.opened)
            else 1
        )
        least += negative == 1 and len(amounts) > 5  # among zeros
        is_commission = name == "acquisition" and data.step.result.held
        is_refunds = name in ("premium", "acquisition") and not among.all()
        if negative >= max(least, 3 * positive) and amounts.sum() < 0 and not (is_commission or is_refunds):
            names.append(name)
            rows[own & among] |= amounts < 0
            total += amounts.sum()
    return names, rows, total


def scale_in_title(data: Amounts) -> Iterator[Message]:
    stated = data.run.book.report.data_in
    for scale, pattern in _SCALES.items() if not data.table.grid.is_shown_scaled else ():
        for line, text in data.captions():
            if re.search(pattern, plain_letters(text)):
                if scale != stated:
                    facts = {"line": line, "text": text[:80], "amount": data.amount.sum()}
                    yield Message("scale_in_title", file=data.name, scale=scale, stated=stated, **facts)
                return


def scale_jump(data: Amounts) -> Iterator[Message]:
    for groups, before, after in _estimates(data):
        times = ratio(np.abs(after), np.abs(before), otherwise=1)
        larger = np.maximum(np.abs(before), np.abs(after))
        jumped = (times > NIL) & ((times > _JUMP) | (times < 1 / _JUMP)) & (larger > 0.05 * larger.sum())
        if jumped.any():
            amounts = {"found": after[jumped].sum(), "expected": before[jumped].sum()}
            yield Message("scale_jump", file=data.name, day=data.date, groups=groups[jumped], **amounts)
            return


def _estimates(data: Amounts) -> Iterator[tuple[np.ndarray, Floats, Floats]]:
    """Amounts as they were expected and as they now stand: by group, then for the whole portfolio."""
    whole = np.array([data.step.name])
    if data.is_coverage:
        period = data.step.result.coverage.history.last_period
        due, left = (outgo(each.sums(period.count)) for each in period.expected)
        now = outgo(period.closing.sums(period.count))
        yield np.asarray(period.opening.groups), left, np.where(left > 0.05 * due, now, 0)
        premiums = period.issues[period.issues["weight"] > 0]
        is_new = premiums["date"] > np.datetime64(data.opening_date or data.date)
        if is_new.any() and not is_new.all():
            old, new = (np.array([premiums["weight"][each].max()]) for each in (~is_new, is_new))
            yield whole, old, new
        by_date = premiums.groupby("date")["weight"].sum().to_numpy()
        if len(by_date) > 2:
            yield whole, by_date[:-1].min(keepdims=True), np.minimum(by_date[-1:], by_date[:-1].min())
    elif data.figures[0] == "unearned":
        table = data.step.result.coverage.period
        yield (
            table.index.to_numpy(),
            table["opening_unearned"].to_numpy(),
            table["closing_unearned"].to_numpy(),
        )
        yield whole, np.array([table["closing_unearned"].sum()]), np.array([table["written"].sum()])
    elif not data.is_claims:
        dates = (data.opening_date, data.date)
        before, now = (data.amount[data.as_of == np.datetime64(day)].sum(keepdims=True) for day in dates)
        yield whole, before, now
    elif (claims := data.step.result.claims).opening:
        before = claims.opening.flows.undiscounted()
        paid, now = (claims.ledger[line] * (before != 0) for line in (lic.PAYMENTS, lic.UNDISCOUNTED))
        expected, (names, group) = claims.ledger[lic.EXPECTED_PAYMENTS], groups_of(claims.closing.cells)
        yield np.array(names), sum_by(group, before, len(names)), sum_by(group, paid + now, len(names))
        yield whole, (before - expected).sum(keepdims=True), now.sum(keepdims=True)
        yield whole, expected.sum(keepdims=True), paid.sum(keepdims=True)
        # A new origin year, against the largest year of the opening.
        years = origin_starts(claims.closing.cells, 0)
        if (is_new := years > np.nanmax(years[before != 0], initial=0)).any() and before.any():
            largest = pd.Series(before).groupby(years).sum().max()
            incurred = (claims.ledger[lic.PAYMENTS] + claims.ledger[lic.UNDISCOUNTED])[is_new]
            share = min(years_between(claims.opening.date, data.date), 1)
            yield whole, np.array([largest * share]), incurred.sum(keepdims=True)


def paid_unlike_ultimate(pattern: Step) -> Iterator[Message]:
    triangle = pattern.result.triangle
    shares = (triangle.paid.max(axis=1) / triangle.ultimate)[triangle.ultimate > 0]
    if (share := shares.max()) > _JUMP or 0 < share < 1 / _JUMP:
        yield Message("paid_unlike_ultimate", file=triangle.reading.file.name, share=share)


def triangle_jump(pattern: Step) -> Iterator[Message]:
    """Most of the amounts of one valuation, against those of the one before."""
    triangle = pattern.result.triangle
    paid = triangle.paid.where(triangle.paid > 0)
    steps = (paid / paid.shift(axis=1)).stack().dropna()
    month = 12 * steps.index.get_level_values(0) + steps.index.get_level_values(1)
    usual = steps.groupby(month).median()[steps.groupby(month).count() > 1]
    for times in usual[(usual > _JUMP) | (usual < 1 / _JUMP)].head(1):
        yield Message("triangle_jump", file=triangle.reading.file.name, times=times)


def series_jump(series: Step) -> Iterator[Message]:
    """Rates that turn from percentages into decimals, or back."""
    values = series.result.values
    times = (values / values.shift()).abs()
    is_rescaled = (times.between(1 / 200, 1 / 50) | times.between(50, 200)) & (values.diff().abs() > 0.015)
    for month in values.index[is_rescaled][:1]:
        rates = {"before": values.shift()[month], "after": values[month]}
        yield Message(
            "series_jump",
            file=series.readings[0].file.name,
            month=str(np.datetime64(int(month), "M")),
            **rates,
        )


def exchange_rate_jump(totals: Step) -> Iterator[Message]:
    for currency, rates in totals.result.rates.items():
        if max(rates.values()) > _LARGEST_EXCHANGE_MOVE * min(rates.values()):
            yield Message(
                "exchange_rate_jump", currency=currency, low=min(rates.values()), high=max(rates.values())
            )
