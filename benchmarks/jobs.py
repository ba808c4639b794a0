"""The work that is timed. Each job has a process of its own, and starts its clock after its imports."""

import json
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np

PAYMENTS = 1_000_000
_TERMS = np.array([0.0, 1, 2, 5, 10, 20, 30])
_CONTINUOUS_RATES = np.array([0.028, 0.028, 0.029, 0.031, 0.034, 0.037, 0.038])
Job = Callable[[], object]


def read_csv(path: str) -> Job:
    import pandas as pd

    return lambda: len(pd.read_csv(path))


def close(ruleset: str) -> Job:
    from curvebook import load

    def work() -> None:
        with tempfile.TemporaryDirectory() as scratch:
            load(ruleset).run().write(Path(scratch, "results"), report=False)

    return work


def controls(ruleset: str) -> Job:
    """Gives the seconds that they take within the close."""
    from curvebook.controls.stage import controlled

    seconds, work = [], close(ruleset)

    def timed(run: Any) -> Any:
        start = time.perf_counter()
        run = controlled(run)
        seconds.append(time.perf_counter() - start)
        return run

    def spent() -> float:
        with patch("curvebook.job.controlled", timed):
            work()
        return sum(seconds)

    return spent


def read_sheet(path: str) -> Job:
    from curvebook.errors import Place
    from curvebook.inputs.excel import Workbook
    from curvebook.inputs.source import Source

    file = Path(path)
    return lambda: len(Workbook(file.read_bytes(), file).grid(Source(file, Place(file))).lines)


def read_in_openpyxl(path: str) -> Job:
    import openpyxl

    return lambda: sum(
        1 for _ in openpyxl.load_workbook(path, read_only=True, data_only=True).worksheets[0].values
    )


def refuse(ruleset: str) -> Job:
    from curvebook import InputError, load

    def work() -> int:
        try:
            load(ruleset)
        except InputError as error:
            return len(error.problems)
        raise SystemExit(f"{ruleset} was not refused.")

    return work


def awkward_files(folder: str) -> Job:
    from benchmarks.books import write_awkward_files

    return lambda: write_awkward_files(Path(folder))


def _payments(dates: str) -> tuple[np.ndarray, np.ndarray]:
    """Terms and amounts over 30 years, on so many different dates."""
    random, count = np.random.default_rng(0), int(dates)
    return random.integers(1, count + 1, PAYMENTS) * 30 / count, random.uniform(0, 1000, PAYMENTS)


def discount(dates: str) -> Job:
    from curvebook.actuarial.cashflows import CashFlows
    from curvebook.actuarial.curve import Curve

    terms, amounts = _payments(dates)
    owner = np.zeros(PAYMENTS, dtype=np.intp)
    # QuantLib interpolates continuous rates.
    curve = Curve(lambda t: np.expm1(np.interp(t, _TERMS, _CONTINUOUS_RATES)))
    return lambda: float(CashFlows.of(terms, owner, amounts, 1).present_value(curve)[0])


def discount_in_quantlib(dates: str) -> Job:
    import QuantLib as ql

    terms, amounts = (values.tolist() for values in _payments(dates))
    days = [ql.Date(1, 1, 2026 + int(term)) for term in _TERMS]
    factor = ql.ZeroCurve(days, _CONTINUOUS_RATES.tolist(), ql.SimpleDayCounter()).discount
    return lambda: sum(amount * factor(term) for term, amount in zip(terms, amounts, strict=True))


def book(folder: str, groups: str, with_coverage: str) -> Job:
    from benchmarks.books import write_book

    return lambda: write_book(Path(folder), int(groups), with_coverage == "True")


def booked(folder: str, count: str) -> Job:
    from benchmarks.books import write_closes

    return lambda: str(write_closes(Path(folder) / f"books-{count}", int(count)))


def book_next(ruleset: str) -> Job:
    """In a copy, so that it can be timed again."""
    from curvebook.closing import close

    copy = shutil.copytree(ruleset, Path(tempfile.mkdtemp(dir=Path(ruleset).parent), "copy"))
    return lambda: len(close(copy, None, None, report=False))


def rules(folder: str, count: str) -> Job:
    from benchmarks.books import write_rules

    return lambda: str(write_rules(Path(folder), int(count)))


def portfolios(folder: str, count: str) -> Job:
    from benchmarks.books import write_portfolios

    return lambda: str(write_portfolios(Path(folder) / f"portfolios-{count}", int(count)))


def _peak_bytes() -> int:
    if sys.platform == "win32":
        import psutil

        return int(psutil.Process().memory_info().peak_wset)
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


if __name__ == "__main__":
    job = globals()[sys.argv[1]](*sys.argv[2:])
    start = time.perf_counter()
    answer = job()
    print(json.dumps([time.perf_counter() - start, _peak_bytes(), answer]))
