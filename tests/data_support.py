"""A small claims file at two dates, and workbooks made from it. All data here is made up."""

import io

import openpyxl

import support
from support import OPENED

DATED = "parameters:\n  rate: {dated: [{from: 2000-01-01, value: 5%}]}\n"
CLAIMS = DATED + support.CLAIMS.replace("rates: 5%", "rates: rate")
DATA = "portfolios.auto.incurred_claims.unpaid"
HEADER = "as_of,group,accident_year,unpaid,paid\n"
OPENING = """\
2024-12-31,East,2023,21137,4100
2024-12-31,East,2024,84251,9025
2024-12-31,Ouest,2023,11843,0
2024-12-31,Ouest,2024,36409,2107
"""
CLOSING = """\
2025-12-31,East,2023,7205,14012
2025-12-31,East,2024,40527,43204
2025-12-31,East,2025,91003,8156
2025-12-31,Ouest,2023,0,11900
2025-12-31,Ouest,2024,18021,-123
2025-12-31,Ouest,2025,37008,2339
"""
BOOK = HEADER + OPENING + CLOSING
# Added by hand: unpaid at the close, and paid in the year.
SUMS = {"East": [138_735, 65_372], "Ouest": [55_029, 14_116], "total": [193_764, 79_488]}


def run(folder, content, settings=None, options=""):
    name = "unpaid.xlsx" if content[:2] == b"PK" else "unpaid.csv"
    folder.ruleset(CLAIMS).write(name, content)
    return folder.run(OPENED | {DATA: f"{{file: {name}, {options}}}"} | (settings or {}))


def sums(results):
    table = results.tables["portfolios.auto.lic"].set_index("group")
    return {
        group: row.round(6).tolist() for group, row in table[["closing_undiscounted", "payments"]].iterrows()
    }


def cells(text):
    def typed(cell):
        return int(cell) if cell.lstrip("-").isdecimal() else cell or None

    return [[typed(cell) for cell in line.split(",")] for line in text.splitlines()]


def workbook(text, change=lambda sheet: None):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in cells(text):
        book.active.append(row)
    change(book.active)
    book.save(content)
    return content.getvalue()


def with_column(text, name, cell):
    """`cell` is given each row's number."""
    header, *rows = text.splitlines()
    return "\n".join([f"{header},{name}", *(f"{row},{cell(i)}" for i, row in enumerate(rows))]) + "\n"


def with_amounts(text, form):
    rows = [line.split(",") for line in text.splitlines()]
    return "".join(",".join([*row[:3], *(f'"{form(int(cell))}"' for cell in row[3:])]) + "\n" for row in rows)
