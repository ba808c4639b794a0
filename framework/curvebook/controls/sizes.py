"""Signs and scale."""

import re
from collections.abc import Iterator

import numpy as np

from curvebook.actuarial.arrays import NIL, Floats, ratio, sum_by
from curvebook.controls.subjects import Amounts
from curvebook.engine.run import Step
from curvebook.ifrs17 import lic
from curvebook.ifrs17.cells import groups_of
from curvebook.ifrs17.coverage.projection import outgo
from curvebook.inputs.dates import is_figure
from curvebook.inputs.names import plain_letters
from curvebook.message import Message

_SCALES = {
    "thousands": r"(?<![\d,.])(?<!\d )000(?!\d)|thousands|milliers|(?<![\w.])(\$ ?k|k ?(\$|cad|usd))(?!\w)",
    "millions": r"(?<!\d )millions|(?<![\w.])(?<!\d )(\$ ?mm?|mm? ?(\$|cad|usd))(?!\w)",
    "units": r"\b(in|en) (whole )?dollars\b",
}
# No ordinary change is this large, and one of about 1,000 is well within it.
_JUMP = 300
_LARGEST_EXCHANGE_MOVE = 1.5


def signs_reversed(data: Amounts) -> Iterator[Message]:
    names, rows = [], np.zeros(len(data.amount), dtype=bool)
    for name, (own, amounts) in data.parts.items():
        negative, positive = int((amounts < 0).sum()), int((amounts > 0).sum())
        # One recovery or refund is ordinary, and so is a reinsurer's commission.
        least = 2 if name in ("paid", "acquisition") or (name == "premium" and data.run.opened) else 1
        least += negative == 1 and len(amounts) > 5  # among zeros
        is_commission = name == "acquisition" and data.step.result.held
        if negative >= max(least, 3 * positive) and amounts.sum() < 0 and not is_commission:
            names.append(name)
            rows[own] |= amounts < 0
    if names:
        amount = sum(data.parts[name][1].sum() for name in names)
        yield Message("signs_reversed", names=names, **data.at_stake(rows) | {"amount": amount})


def scale_in_title(data: Amounts) -> Iterator[Message]:
    table, stated = data.table, data.run.book.report.data_in
    grid, layout = table.grid, table.layout
    texts = [*layout.titles, *((layout.header_line, header) for header in table.headers.values())]
    texts += [(layout.header_line + 1, unit) for unit in layout.under_headers.values()]
    notes = [*layout.among[:25], *layout.below[:25]]
    texts += [(int(grid.lines[row]), cell) for row in notes for cell in grid.row(row) if not is_figure(cell)]
    for scale, pattern in _SCALES.items():
        for line, text in [*texts, (1, grid.sheet or "")]:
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
    elif (claims := data.step.result.claims).opening:
        before = claims.opening.flows.undiscounted()
        paid, now = (claims.ledger[line] * (before != 0) for line in (lic.PAYMENTS, lic.UNDISCOUNTED))
        expected, (names, group) = claims.ledger[lic.EXPECTED_PAYMENTS], groups_of(claims.closing.cells)
        yield np.array(names), sum_by(group, before, len(names)), sum_by(group, paid + now, len(names))
        yield whole, (before - expected).sum(keepdims=True), now.sum(keepdims=True)
        yield whole, expected.sum(keepdims=True), paid.sum(keepdims=True)


def paid_unlike_ultimate(pattern: Step) -> Iterator[Message]:
    table = pattern.tables[pattern.node.rule]
    share = table["cumulative"][table["origin_years"] > 0].abs().max()
    if share > _JUMP or 0 < share < 1 / _JUMP:
        yield Message("paid_unlike_ultimate", file=pattern.readings[0].file.name, share=share)


def exchange_rate_jump(totals: Step) -> Iterator[Message]:
    for currency, rates in totals.result.rates.items():
        if max(rates.values()) > _LARGEST_EXCHANGE_MOVE * min(rates.values()):
            yield Message(
                "exchange_rate_jump", currency=currency, low=min(rates.values()), high=max(rates.values())
            )
