"""The most that Curvebook reads or writes. Each is far above real use; see docs/reference/limits.md."""

RULESET_BYTES = 5_000_000  # in one file
RULESET_VALUES = 500_000  # in one file, once its aliases are expanded
NESTING = 40
EXTENDS_DEPTH = 30

FILE_BYTES = 4_000_000_000
ROWS = 100_000_000
COLUMNS = 16_384  # as in Excel
CELLS = 100_000_000  # where a file is read cell by cell: a workbook, or text with uneven rows
WORKBOOK_BYTES = 1_000_000_000  # unpacked

LONGEST_TERM = 200  # years
TERMS = 5_000  # quoted for one curve, or in one table by term
WHOLE_NUMBER = 100_000  # of days, months, years or periods

TEMPLATE_OUTPUT = 20_000_000  # characters in one document
