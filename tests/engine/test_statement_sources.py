"""The sources that `explain` gives for a figure of a statement add to it."""

import math
import re
import shutil

import pytest

from curvebook.engine.audit import explain
from curvebook.rules.core.working import Ask
from support import EXAMPLES, ROOT

_DRAWN_FROM_TOTALS = re.compile(r"statements\.(?!maturity|development|duration)")
LATER = {"valuation.date": "2025-12-31"}
STORED = LATER | {"valuation.opening": "2025-06", "valuation.opening_date": "null"}
RATES = {"valuation.exchange_rates": "{USD: {opening: 1.4, average: 1.3, closing: 1.25}}"}
RECALCULATED = LATER | {"valuation.opening_date": "2025-06-30"}
BOOKS = {
    "example": (EXAMPLES / "pc-insurer", {}),
    "no opening": (EXAMPLES / "pc-insurer", {"valuation.opening_date": "null"}),
    "stored, foreign": (ROOT / "tests/format_1", STORED | RATES),
    "held, revised": (ROOT / "tests/format_2", STORED | RATES),
    "year to date": (
        ROOT / "tests/format_2",
        RECALCULATED | {"portfolios.term.currency": "CAD", "curves.usd.currency": "CAD"},
    ),
}


def amount(working):
    return float(working.value.replace(",", "") or "nan")


@pytest.mark.parametrize("book", BOOKS)
def test_the_sources_of_every_figure_add_to_it(folder, book):
    shutil.copytree(BOOKS[book][0], folder.path, dirs_exist_ok=True)
    run = folder.run(BOOKS[book][1])._run
    waiting = []
    for name, table in run.tables.items():
        keys = ["entry", "account"] if "entry" in table else []
        columns = table.select_dtypes(float).columns if _DRAWN_FROM_TOTALS.match(name) else []
        waiting += [
            (explain.ask_for(run, name, row.to_dict(), c, keys), row[c])
            for _, row in table.iterrows()
            for c in columns
        ]
    waiting = [(ask, figure) for ask, figure in waiting if not math.isnan(figure)]  # unknown to format 1
    assert len(waiting) > 50
    seen = set()
    while waiting:
        item, figure = waiting.pop()
        working = explain.working_of(run, item)
        parts = [explain.working_of(run, each) if isinstance(each, Ask) else each for each in working.inputs]
        assert amount(working) == pytest.approx(figure, abs=1e-3), working.label
        assert sum(map(amount, parts)) == pytest.approx(figure, abs=1e-2), working.label
        for each, part in zip(working.inputs, parts, strict=True):
            source, value = (
                (each, amount(part)) if isinstance(each, Ask) else (next(iter(each.inputs), None), None)
            )
            if source and source.rule.startswith("statements.") and source not in seen:
                seen.add(source)
                waiting.append((source, -amount(part) if value is None else value))


def test_cash_flows_are_drawn_from_what_was_paid(folder):
    arguments = [
        "statements.components.issued",
        "--at",
        "line=cash_flows",
        "--column",
        "total",
        "--depth",
        "1",
    ]
    lines = folder.command("explain", EXAMPLES / "pc-insurer", *arguments).stdout.splitlines()
    assert "= -2,038.0000" in lines[0]
    assert [line.strip() for line in lines[2:]] == [
        "less statements.totals (2025-12-31): lrc_claims_paid at portfolio warranty = -2,038.0000"
    ]
