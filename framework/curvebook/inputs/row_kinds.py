"""Which of the rows under a header are data, and which are headings, totals or notes."""

import re
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from curvebook.inputs.dates import is_figure, is_quantity
from curvebook.inputs.grid import Grid
from curvebook.inputs.names import UNIT
from curvebook.inputs.pivots import unlabelled_totals


class Kind(IntEnum):
    DATA = 0
    BLANK = 1
    TOTAL = 2
    REPEATED = 3
    NOTE = 4
    BELOW = 5
    HEADING = 6


DESCRIPTIONS = {
    Kind.TOTAL: "a total",
    Kind.REPEATED: "the header again",
    Kind.NOTE: "a note",
    Kind.BELOW: "notes or another table below the data",
    Kind.HEADING: "part of the header",
}
_TOTAL = re.compile(r"(grand |sub-? ?|sous-)?(totals?|totaux)( g[ée]n[ée]ral)? ?:?|sum|somme", re.IGNORECASE)
_NAMED_TOTAL = re.compile(
    r"((sub|sous|grand)[- ]?)?(totals?|totaux|sum|somme)[\W_].*|.*[\W_](sub-?)?totals?", re.IGNORECASE
)
_SUMMARY = re.compile(
    r"((weighted|simple|wtd\.?) )?(average|avg\.?|mean|median):?|moyenne( \w+)?"
    r"|(check|diff(erence)?|contrôle|écart):?|all years|toutes les années",
    re.IGNORECASE,
)
_ALL = re.compile(r"all( lines| years| segments)?|toutes les (branches|années)|ensemble", re.IGNORECASE)
_NOTE = re.compile(r"#( |$)|(notes?|sources?|remarques?) ?:", re.IGNORECASE)
_FOOTNOTE = re.compile(r"\((\d\d?|[a-z])\)|\[\d\d?\]|\d\d?[.)]|\*+|†|[¹²³⁴-⁹]|note \d\d?", re.IGNORECASE)
_A_UNIT = re.compile(rf"[(\[]?{UNIT}[)\]]?|[-_=]{{2,}}", re.IGNORECASE)
_COLUMN_NUMBER = re.compile(
    r"[(\[](\d\d?|[a-z])[)\]]( ?=.*)?|=?([(\[]\d\d?[)\]] ?[-+x×*/] ?)+[(\[]\d\d?[)\]]", re.IGNORECASE
)
_EIOPA_PARAMETERS = ("coupon_freq", "llp", "convergence", "ufr", "alpha", "cra", "va")
Kinds = NDArray[np.int8]


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(label) or _NAMED_TOTAL.fullmatch(label) or _ALL.fullmatch(label))


def kinds_of_rows(grid: Grid, header: dict[int, str], body: slice) -> Kinds:
    columns = list(grid.columns.values())
    blanks = [column.where(("", "(blank)", "(vide)").__contains__, body) for column in columns]
    filled = np.full(len(blanks[0]), len(columns), dtype=np.int16)
    for blank in blanks:
        filled -= blank
    kinds = np.zeros(len(filled), dtype=np.int8)

    has_gaps = np.any(blanks[:3], axis=0) & (filled < sum(map(bool, header.values())))
    kinds[_labelled_totals(grid, body, has_gaps)] = Kind.TOTAL
    first = next(at for at, text in header.items() if text)
    names = [text.casefold() for text in header.values()]
    again = grid.columns[first].where(lambda text: text.casefold() == header[first].casefold(), body)
    for i in np.flatnonzero(again).tolist():
        if [text.casefold() for text in grid.row(body.start + i)] == names:
            kinds[i] = Kind.REPEATED
    kinds[columns[0].where(_NOTE.match, body)] = Kind.NOTE
    kinds[filled == 0] = Kind.BLANK

    rows = np.flatnonzero(kinds[:30] == Kind.DATA).tolist()
    while len(rows) > 1 and _is_heading(
        grid.row(body.start + rows[0]), [grid.row(body.start + i) for i in rows[1:]]
    ):
        kinds[rows.pop(0)] = Kind.HEADING
    if not (is_data := kinds == Kind.DATA.value).any():
        return kinds
    top = int(is_data.argmax())
    for column, sample in zip(columns[:3], grid.row(body.start + top), strict=False):
        if is_figure(sample):
            kinds[
                column.where(lambda text: _SUMMARY.fullmatch(text) or _NAMED_TOTAL.fullmatch(text), body)
            ] = Kind.TOTAL
        elif has_gaps.any():
            kinds[has_gaps & column.where(_SUMMARY.fullmatch, body)] = Kind.TOTAL
    end = _end_of_table(grid, body.start, top, filled, kinds)
    kinds[end:][kinds[end:] != Kind.BLANK] = Kind.BELOW
    if blanks[list(header).index(first)].any() or blanks[0].any():
        rows_of_data = np.flatnonzero(kinds == Kind.DATA.value)
        kinds[rows_of_data[unlabelled_totals(grid, body.start + rows_of_data)]] = Kind.TOTAL
    return kinds


def _labelled_totals(grid: Grid, body: slice, has_gaps: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """'Total' in any cell; or 'Auto total' in a row with gaps, as a pivot table writes it."""
    found = np.zeros(len(has_gaps), dtype=bool)
    for i, column in enumerate(grid.columns.values()):
        found |= column.where(_TOTAL.fullmatch, body)
        if i < 2 and has_gaps.any():
            found |= has_gaps & column.where(_NAMED_TOTAL.fullmatch, body)
    return found


def _is_heading(row: list[str], later: list[list[str]]) -> bool:
    """Units, column numbers or a second line of names, between the header and the data."""
    cells = [cell for cell in row if cell]
    if all(map(_A_UNIT.fullmatch, cells)) or cells[0].lower() in _EIOPA_PARAMETERS:
        return True
    if len(cells) > 1 and all(map(_COLUMN_NUMBER.fullmatch, cells)):
        return True
    data = next((each for each in later if any(map(is_figure, each))), later[0])
    over_labels = [cell for cell, under in zip(row, data, strict=True) if under and not is_quantity(under)]
    if cells == [str(number) for number in range(1, len(cells) + 1)]:
        return len(cells) > 2 and any(over_labels)
    has_errors = len(cells) > 1 and any(cell.startswith("#") for cell in cells)
    over_words = [cell for cell, under in zip(row, data, strict=True) if under and not is_figure(under)]
    lacks_key = not row[next(at for at, under in enumerate(data) if under)] or len(cells) == 1
    return lacks_key and not (has_errors or any(map(is_figure, cells)) or any(over_words))


def _is_footnote(cells: list[str], width: int) -> bool:
    """Such as '(1), Gross of reinsurance'. A bare number could be a term, so its row must be short."""
    is_marked = _FOOTNOTE.fullmatch(cells[0]) or (
        re.fullmatch(r"\d\d?", cells[0]) and len(cells) == 2 < width
    )
    return bool(is_marked and cells[1:] and " " in cells[1].strip() and not any(map(is_figure, cells[1:])))


def _end_of_table(grid: Grid, first: int, top: int, filled: NDArray[np.int16], kinds: Kinds) -> int:
    """Where a note or gap is followed by nothing but words, or by the header of another table.

    Words with more rows of data straight after them do not end it; they are refused as bad cells.
    """
    is_data = kinds == Kind.DATA.value
    may_be_note = np.append(False, ~is_data[:-1]) | (filled == 1)
    if filled[top] > 2:
        may_be_note[-20:] |= filled[-20:] == 2
    lead, leads_with_figure = next((i, is_figure(c)) for i, c in enumerate(grid.row(first + top)) if c)
    for start in np.flatnonzero(is_data & may_be_note).tolist():
        if start <= top:
            continue
        for i in range(start, len(kinds)):
            row = [cell for cell in grid.row(first + i) if cell]
            if row and _is_footnote(row, int(filled[top])):
                continue
            if i == start and len(row) == 2 and is_data[start - 1]:
                break  # a row with cells missing
            # Such as 'Prepared by, J. Doe, 2026-01-05' under a column of dates.
            label = grid.row(first + i)[lead]
            is_remark = label and len(row) < filled[top] and not re.search(r"\d|^#", label)
            if any(map(is_figure, row)) and not row[0].endswith(":"):
                if leads_with_figure and is_remark:
                    continue
                break
            if len(row) > 1 and not any(cell.startswith("#") or cell.endswith(":") for cell in row):
                return int(start)
        else:
            return int(start)
    return len(kinds)
