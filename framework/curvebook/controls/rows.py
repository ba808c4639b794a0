"""Rows that must not be added together."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from curvebook.actuarial.arrays import Floats, Ints, Mask
from curvebook.controls.subjects import Amounts
from curvebook.inputs.dating import date_columns
from curvebook.inputs.layout import shaped_like_data
from curvebook.inputs.names import column_key, plain_letters
from curvebook.inputs.numbers import currency_shown, looks_like_number
from curvebook.inputs.repeats import repeated
from curvebook.message import Message

_LIKE_A_TOTAL = re.compile(
    r"(?<![a-z])(sub|sous)?(totals?|totaux)(?![a-z]|[ _](loss|disab))|^(sum|somme)(?![a-z])"
    r"|^(all|tous|toutes|ensemble)(( les)? (lines|groupe?s|segments|portfolios|provinces|years|branches))?$",
    re.IGNORECASE,
)
_MAY_BE_A_TOTAL = re.compile("to|s[ou]m|all|ensemble")
_GROSS, _NOT_GROSS = (
    re.compile(rf"(?<![a-z])({words})(?![a-z])")
    for words in ("gross|direct|brute?s?", "net|nette?s?|ceded|cedee?s?")
)
_CURRENCY_HEADER = re.compile(r"currency|ccy|devise|monnaie|^curr?$")
_CURRENCIES = {"CAD", "USD", "EUR", "GBP", "CHF", "JPY", "AUD", "HKD", "CNY", "MXN", "SGD"}
_IN_A_CURRENCY = re.compile(
    rf"(\(|\b[IiEe]n (?:\w+ (?:of|de) )?)(US ?\$|\$ ?US|{'|'.join(sorted(_CURRENCIES))})(?![A-Za-z]| ?\d)"
)
# Further columns whose rows are parts of one business, and so are meant to be added.
_A_PART = re.compile(
    r"(line|ligne)(ofbusiness|daffaires)?|lob|branche?|province|region|state|territor[yi]e?|product|produit"
    r"|cover(age)?|garantie|peril|plan|treaty|traite|reinsurer|reassureur|(claim|cashflow)?type|compo\w+"
)
# Unless they name versions of one amount.
_A_VERSION = re.compile(
    r"[gnc]|actual|budget|forecast|original|revised?|prior|(un)?discounted|base|low|high|reel|actualise"
)
_A_CONTRACT = re.compile(
    r"(no|numero)?(de|du)?(policy|police|claim|sinistre|contract|contrat)(no|number|id)?"
)
_DATES_OF_COVER = {
    "issue_date": r"issu|effective|incep|written|emis|effet|souscri|start|debut",
    "coverage_end": r"end|expir|\bfin\b|echeance",
}
_ROUNDING = 1e-4


def total_counted(data: Amounts) -> Iterator[Message]:
    for at, _, words in data.labels:
        likely = (word for word in words if _MAY_BE_A_TOTAL.search(word.lower()))  # which is faster
        totals = set(filter(_LIKE_A_TOTAL.search, likely))
        if totals and len(totals) < len(words):
            yield Message("total_counted", **data.at_stake(data.table.holds(at, totals.__contains__)))
            return


def total_left_out(data: Amounts) -> Iterator[Message]:
    table, keys = data.table, [data.file.need(key) for key in data.file.keys]
    whole = shaped_like_data(table.grid, table.layout, table.layout.among, table.headers)
    if lines := [
        line for line in whole if not any(_LIKE_A_TOTAL.search(table.cell(line, at)) for at in keys)
    ]:
        yield Message("total_left_out", file=data.name, lines=lines)


def several_portfolios(data: Amounts) -> Iterator[Message]:
    chosen = {column_key(choice.column) for choice in data.table.source.where if choice.keep}
    for at, header, words in data.labels:
        is_further = at not in data.fields.values() and column_key(header) not in chosen
        if is_further and column_key(header) in ("portfolio", "portefeuille") and len(words) > 1:
            yield Message("several_portfolios", file=data.name)


def gross_and_net(data: Amounts) -> Iterator[Message]:
    for at, header, words in data.labels:
        if not _GROSS.search(plain_letters("\n".join(words))):
            continue
        others = {word for word in words if _NOT_GROSS.search(plain_letters(word))}
        if others and any(_GROSS.search(plain_letters(word)) for word in set(words) - others):
            rows = data.table.holds(at, others.__contains__)
            yield Message("gross_and_net", column=header, others=sorted(others), **data.at_stake(rows))


def other_currency(data: Amounts) -> Iterator[Message]:
    own = data.step.result.currency
    names = {own, "CAN", "CDN"} if own == "CAD" else {own}
    for at, header, words in data.labels:
        codes = {
            word: currency_shown(f"{word}1") or word.upper() for word in words[:50] if len(word) in (2, 3)
        }
        is_currency = _CURRENCY_HEADER.search(column_key(header)) or set(words) <= _CURRENCIES
        if is_currency and (others := sorted(word for word, code in codes.items() if code not in names)):
            rows = data.table.holds(at, others.__contains__)
            yield Message("other_currency", found=others, currency=own, **data.at_stake(rows))
            return
    for _, caption in data.captions():
        if (said := _IN_A_CURRENCY.search(caption)) and (
            found := [currency_shown(f"{said[2]}1") or said[2]]
        ) != [own]:
            yield Message("other_currency", found=found, currency=own, **data.at_stake(data.amount != 0))
            return
    # Or in the amounts themselves, as in US$1,200.
    column = data.table.grid.columns[data.figure]
    shown = {
        text: currency_shown(text) or own for text in column.texts if not text.replace(".", "").isdecimal()
    }
    if (rows := data.table.holds(data.figure, lambda text: shown.get(text, own) != own)).any():
        found = sorted({shown[text] for text in column.texts_in(data.table.rows[rows])})
        yield Message("other_currency", found=found, currency=own, **data.at_stake(rows))


def _meant_to_be_added(data: Amounts) -> list[int]:
    table = data.table
    named = [
        *(getattr(data.options, "added_over", None) or ()),
        *(choice.column for choice in table.source.where if choice.keep),
    ]
    found = []
    for at, header in table.headers.items():
        if at in data.fields.values():
            continue
        key = column_key(header)
        words = [plain_letters(text) for text in table.texts(at)] if _A_PART.fullmatch(key) else []
        # A column of numbers called Line may only count the rows.
        is_part = not all(map(looks_like_number, words)) and not any(map(_A_VERSION.fullmatch, words))
        if is_part or _A_CONTRACT.fullmatch(key) or key in map(column_key, named):
            found.append(at)
    return found


def row_repeated(data: Amounts) -> Iterator[Message]:
    """Two amounts can fall on one day, but so does a revised estimate pasted under the old one."""
    figures = [data.fields[name] for name in data.figures if name in data.fields]
    keys = [at for at in data.fields.values() if at not in figures] + _meant_to_be_added(data)
    counted = data.amount != 0
    if not repeated(data.table, keys).any():
        return
    table, alike, same = data.table.only(counted), counted.copy(), counted.copy()
    alike[counted] = repeated(table, keys)
    same[counted] = repeated(table, keys + figures)
    further = [at for at in table.headers if at not in keys + figures]
    splitting = [table.headers[at] for at in further if repeated(table, [*keys, at]).sum() < alike.sum()]
    if splitting and (alike & ~same).any():
        yield Message("column_splits_rows", columns=splitting, **data.at_stake(alike))
        return
    if same.any():
        yield Message("row_repeated", **data.at_stake(same))
    if (alike & ~same).any():
        yield Message("row_restated", **data.at_stake(alike & ~same))


def group_is_total(data: Amounts) -> Iterator[Message]:
    grid = data.table.grid
    details = [
        at
        for name, at in data.fields.items()
        if name in ("date", "period", "type", "accident_year", "issue_year")
    ]
    for day in filter(None, (data.date, data.opening_date)):
        chosen = data.as_of == np.datetime64(day)
        table, amount = data.table.only(chosen), data.amount[chosen]
        for at in [*data.named_by, *_meant_to_be_added(data)]:
            label, names = table.codes(at), grid.columns[at].texts  # in the file's order
            for total, parts in _sums_of_others(np.asarray(np.bincount(label, amount), np.float64)):
                sign = np.isin(label, parts) * 1.0 - (label == total)
                keys = [table.codes(each)[sign != 0] for each in details]
                if _agrees_in_detail(keys, amount[sign != 0], sign[sign != 0]):
                    name = names[total]
                    facts = data.at_stake(data.table.holds(at, name.__eq__))
                    yield Message("group_is_total", group=name, column=data.table.headers[at], **facts)
                    return


def _sums_of_others(totals: Floats) -> Iterator[tuple[int, Ints]]:
    """Each label whose total is that of all the others, or of a run of those just before or after it."""
    labels = np.flatnonzero(totals)
    sizes = totals[labels]
    if len(labels) < 3:
        return
    for i in np.flatnonzero(_nearly(2 * sizes, sizes.sum(), _ROUNDING)):
        yield labels[i], np.delete(labels, i)
    for order in (slice(None), slice(None, None, -1)):
        names, sizes = labels[order], np.abs(totals[labels][order])
        before = np.cumsum(sizes) - sizes
        start = np.searchsorted(before, before - sizes * (1 + _ROUNDING))
        is_sum = _nearly(before - before[start], sizes, _ROUNDING) & (start < np.arange(len(sizes)) - 1)
        # Round figures add to one another by chance.
        for i in np.flatnonzero(is_sum & ~_is_round(sizes))[:10]:
            yield names[i], names[start[i] : i]


def _nearly(total: Floats, parts: Floats | float, share: float) -> Mask:
    """Figures in thousands may miss their total by 1 or 2."""
    gap, size = np.abs(total - parts), np.abs(parts)
    return np.asarray(gap <= np.maximum(share * size, np.minimum(2, 20 * share * size)))


def _is_round(amounts: Floats) -> np.ndarray:
    digits = np.abs(amounts) / 10 ** (np.floor(np.log10(np.abs(amounts))) - 2)
    return np.asarray(np.abs(digits - digits.round()) <= 1e-6)


def _agrees_in_detail(keys: list[np.ndarray], amount: Floats, sign: Floats) -> bool:
    """By year, date and type. Coverage units need not add, so most of them will do."""
    sides = pd.DataFrame({"total": amount * (sign < 0), "parts": amount * (sign > 0)})
    sums = sides.groupby(keys or np.zeros(len(amount))).sum().query("total != 0 or parts != 0")
    agrees = _nearly(sums["total"].to_numpy(), sums["parts"].to_numpy(), 3 * _ROUNDING)
    is_telling = len(sums) > 1 or not _is_round(sums["total"].to_numpy()).all()
    return bool(is_telling and agrees.mean() > 0.5)


def dates_unread(data: Amounts) -> Iterator[Message]:
    """A column of dates that seems meant for a field which the file lacks."""
    for at in date_columns(data.table, ignoring=None):
        header = data.table.headers[at]
        for field, words in _DATES_OF_COVER.items():
            is_meant = re.search(words, plain_letters(header)) and at not in data.fields.values()
            if is_meant and field not in data.fields:
                yield Message("dates_unread", file=data.name, column=header, field=field)
                return
