"""Small rulesets for tests. All data here is made up."""

from pathlib import Path
from textwrap import dedent

import pytest
from click.testing import CliRunner

import curvebook
from curvebook.cli import main
from curvebook.report.workbook.book import sheets_of
from curvebook.report.workbook.sheet import write_sheets
from draft_checks import checked_draft

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "rulesets" / "examples"

HEAD = """\
format: 1
valuation: {entity: Test, date: 2025-12-31, currency: CAD}
"""

CURVES = """\
curves:
  canada: {method: market, rates: {1: 2%, 10: 3%, 30: 4%}, quote: spot, compounding: annual}
  corporate: {like: canada, rates: {1: 3%, 10: 5%, 30: 6.5%}}
"""

CLAIMS = """\
curves:
  flat: {method: market, rates: 5%, quote: spot, compounding: annual, liquidity: illiquid}
patterns:
  auto: {method: selected, cumulative: [40%, 70%, 90%, 100%]}
policies:
  standard: {measurement: PAA, oci_option: false, ra_disaggregation: false, unwinding: constant_curve}
portfolios:
  auto:
    policy: standard
    incurred_claims: {curve: flat, unpaid: unpaid.csv, pattern: auto, timing: mid_period}
    risk_adjustment: {method: percent_of_pv, rate: 10%}
"""
UNPAID = "as_of,accident_year,unpaid\n2025-12-31,2024,300\n2025-12-31,2025,600\n"
FLOWS = CLAIMS.replace("unpaid: unpaid.csv, pattern: auto, timing: mid_period", "cash_flows: flows.csv")


class Folder:
    """A user's working folder. `settings` are --set overrides."""

    def __init__(self, path):
        self.path = path

    def write(self, name, content):
        file = self.path / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content if isinstance(content, bytes) else dedent(content).encode())
        return file

    def ruleset(self, *parts, head=HEAD, **csv):
        for name, content in csv.items():
            self.write(f"{name}.csv", content)
        self.write("ruleset.yaml", head + "".join(map(dedent, parts)))
        return self

    def run(self, settings=None, date=None):
        return curvebook.load(self.path, overrides=settings, date=date).run()

    def table(self, name, settings=None, date=None):
        table = self.run(settings, date).tables[name]
        return table.set_index(table.columns[0])

    def findings(self, settings=None, date=None):
        return "\n".join(map(str, self.run(settings, date).findings))

    def errors(self, settings=None, date=None):
        with pytest.raises(curvebook.InputError) as raised:
            self.run(settings, date)
        return str(raised.value)

    def draft(self, settings=None, date=None):
        return checked_draft(self.run(settings, date)._run)

    def command(self, *arguments):
        return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


# Flat rates of 3%, then 4%, 6% and 5%.
CLOSE = """\
parameters:
  rate:
    dated:
      - {from: 2000-01-01, value: 3%}
      - {from: 2024-06-30, value: 4%}
      - {from: 2024-12-31, value: 6%}
      - {from: 2025-12-31, value: 5%}
""" + FLOWS.replace("rates: 5%", "rates: rate")
ONE_CLAIM = """\
as_of,accident_year,date,amount
2024-12-31,2024,2025-12-31,50
2024-12-31,2024,2026-12-31,100
2025-12-31,2024,2025-11-15,55
2025-12-31,2024,2026-12-31,120
"""
OPENED = {"valuation.opening_date": "2024-12-31"}


def policy(**choices):
    return {f"policies.standard.{key}": str(value) for key, value in choices.items()}


def claims(**keys):
    return {f"portfolios.auto.incurred_claims.{key}": str(value) for key, value in keys.items()}


def write_workbook(run, path):
    write_sheets(sheets_of(run), run.book.valuation.date, path)
