"""A row of lines on a sheet of movements."""

from collections.abc import Mapping
from functools import cache

from curvebook.ifrs17.lines import Line, Sum
from curvebook.report.workbook.cells import NIL, Formula
from curvebook.report.workbook.sheet import Sheet


@cache
def heading(line: Line) -> str:
    words = {"pv": "PV", "ra": "RA", "lic": "LIC", "pl": "in P&L", "oci": "in OCI", "aoci": "AOCI"}
    words |= {"lrc": "LRC", "csm": "CSM"}
    text = " ".join(words.get(word, word) for word in line.name.split("_"))
    return text[0].upper() + text[1:]


class Row(dict[Line, Formula]):
    """The figures of one cell or group. A line not yet written is its sum, as a formula."""

    def __init__(self, sheet: Sheet, labels: tuple[str, ...], sums: Mapping[Line, Sum]) -> None:
        self.sheet, self.labels, self.sums, self.number = sheet, labels, sums, sheet.new_row(*labels)

    def put(self, line: Line, figure: Formula | float) -> None:
        self[line] = self.sheet.put(self.number, heading(line), figure, fixed=True)

    def __missing__(self, line: Line) -> Formula:
        self.put(line, self.total(self.sums[line]))
        return self[line]

    def total(self, lines: Sum) -> Formula:
        figure = NIL
        for line, sign in lines.terms.items():
            if sign < 0:
                figure -= self[line]
            else:
                figure = self[line] if figure is NIL else figure + self[line]
        return figure
