"""A reserving team's quarterly workbooks for two lines, on a flat 5% curve. All data here is made up."""

import openpyxl

from data_support import DATED, cells

HEAD = (
    "format: 1\nvaluation: {entity: Test, date: 2026-03-31, opening_date: previous_quarter, currency: CAD}\n"
)
RULES = (
    DATED
    + """\
data:
  unpaid: {file: "{year}Q{quarter}.xlsx", sheet: Unpaid, across: segment}
  paid: {like: unpaid, sheet: Paid}
  patterns: {like: unpaid, sheet: Patterns}
  lines: {file: "{year}Q{quarter}.xlsx", sheet: Lines, columns: {segment: Line}}
curves:
  flat: {method: market, rates: rate, quote: spot, compounding: annual}
patterns:
  by_line: {method: selected, cumulative: {data: patterns}}
policies:
  standard: {measurement: PAA, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}
portfolios:
  gross:
    policy: standard
    segments: [Auto - BI (ON), D&O]
    incurred_claims:
      curve: flat
      unpaid: {data: unpaid}
      paid: {data: paid}
      pattern: by_line
      timing: mid_period
      claim_handling: {data: lines, column: ULAE}
    risk_adjustment: {method: percent_of_pv, rate: {data: lines, column: RA}}
    remaining_coverage:
      curve: flat
      coverage_months: 12
      acquisition: deferred
      unearned_premium: {data: lines}
      onerous_test: {loss_ratio: {data: lines, column: ELR}}
  ceded:
    policy: standard
    reinsurance_held: {amounts: ceded, underlying: gross, non_performance: 0}
    remaining_coverage:
      curve: flat
      unearned_premium: {data: lines, columns: {unearned: Ceded UPR, written: Ceded written}}
      loss_recovery: {share: 25%}
"""
)
AUTO = "Auto - BI (ON)"
LINES = (
    "Line,ULAE,RA,ELR,Unearned,Written,Receivable,Deferred acquisition,Acquisition paid,"
    "Ceded UPR,Ceded written\n"
)
PATTERNS = f"Age (months),{AUTO},D&O\n12,50%,20%\n24,100%,60%\n36,,100%\n"


def quarter(unpaid, paid, lines):
    """Each of `unpaid` and `paid` has a row for each year from 2025, with the two lines' amounts."""

    def wide(rows):
        body = [f"{year},{a},{b},{a + b}" for year, (a, b) in enumerate(rows, 2025)]
        totals = ",".join(str(sum(column)) for column in zip(*rows, strict=True))
        return "\n".join([f"Accident year,{AUTO},D&O,Total", *body, f"Total,{totals},{sum(map(sum, rows))}"])

    rows = f"{AUTO},10%,5%,60%,{lines[0]}\nD&O,0,8%,110%,{lines[1]}\n"
    return {"Unpaid": wide(unpaid), "Paid": wide(paid), "Patterns": PATTERNS, "Lines": LINES + rows}


QUARTERS = {
    "2025Q4": quarter(
        [(1000, 800)], [(310, 52)], ["2000,1010,600,300,150,0,0", "1000,505,200,150,80,250,125"]
    ),
    "2026Q1": quarter(
        [(700, 750), (420, 230)],
        [(280, 70), (130, 11)],
        ["2100,1120,650,320,170,0,0", "900,400,180,140,60,225,100"],
    ),
    "2026Q2": quarter(
        [(450, 690), (810, 470)],
        [(240, 61), (175, 15)],
        ["2150,1090,640,330,160,0,0", "950,520,210,145,75,238,130"],
    ),
}


def save(folder, name, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for row in cells(text):
            sheet.append(row)
    book.save(folder.path / f"{name}.xlsx")


def company(folder, change=lambda name, sheets: sheets, rules=RULES):
    for name, sheets in QUARTERS.items():
        save(folder, name, change(name, dict(sheets)))
    return folder.ruleset(rules, head=HEAD)


def edited(sheet, old, new, quarters=("2026Q1",)):
    def change(name, sheets):
        assert name not in quarters or old in sheets[sheet]
        return sheets | ({sheet: sheets[sheet].replace(old, new)} if name in quarters else {})

    return change
