"""Each target: the work, its baseline, and the most that their ratio may be."""

import importlib.util
import math
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.timing import ROOT, job, medians, process

GB = 1e9


class Row(NamedTuple):
    work: str
    ours: float
    baseline: str
    theirs: float
    most: float | None  # None for a figure that has no target
    unit: str = "s"

    @property
    def missed(self) -> bool:
        return self.most is not None and self.ours > self.most * self.theirs


def _book(scratch: Path, groups: int) -> Path:
    folder = scratch / str(groups)
    if not folder.exists():
        folder.mkdir()
        job("book", folder, groups, groups <= 10_000)()
    return folder


def discounting(scratch: Path, repeats: int) -> Iterator[Row]:
    for dates, most in ((120, 1 / 100), (10_957, None)):
        ours, theirs = medians(repeats, job("discount", dates), job("discount_in_quantlib", dates))
        if not math.isclose(ours.answer, theirs.answer, rel_tol=1e-11):
            raise SystemExit(f"The present value is {ours.answer}, but QuantLib's is {theirs.answer}.")
        work = f"Discount 1,000,000 cash flows on {dates:,} dates"
        yield Row(work, ours.seconds, "QuantLib `discount`", theirs.seconds, most)


def closes(scratch: Path, repeats: int) -> Iterator[Row]:
    book = _book(scratch, 10_000)
    rulesets = (job("close", book / f"{name}.yaml") for name in ("claims", "claims_gma", "scenarios"))
    read, claims, gma, scenarios = medians(repeats, job("read_csv", book / "claims.csv"), *rulesets)
    baseline = "`pandas.read_csv`", read.seconds
    yield Row("LIC close with OCI, 10,000 groups", claims.seconds, *baseline, 3)
    yield Row("Its peak memory", claims.peak_bytes / GB, "The limit", 1.5, 1, "GB")
    yield Row("The same claims under the GMA", gma.seconds, *baseline, 5)
    yield Row("The close with 20 rate scenarios", scenarios.seconds, "The plain close", claims.seconds, 3)


def coverage(scratch: Path, repeats: int) -> Iterator[Row]:
    book = _book(scratch, 10_000)
    for model, name in {"GMA": "coverage", "VFA": "participating"}.items():
        rulesets = (job("close", book / f"{name}{suffix}.yaml") for suffix in ("", "_parquet"))
        read, text, parquet = medians(repeats, job("read_csv", book / "coverage.csv"), *rulesets)
        work = f"{model} remaining coverage, 10,000 groups"
        yield Row(work, text.seconds, "`pandas.read_csv`", read.seconds, 6)
        yield Row("The same from Parquet", parquet.seconds, "`pandas.read_csv`", read.seconds, 3)


def controls(scratch: Path, repeats: int) -> Iterator[Row]:
    for name, work in {"claims": "the LIC close", "coverage": "GMA remaining coverage"}.items():
        timed = job("controls", _book(scratch, 10_000) / f"{name}.yaml")
        runs = sorted((timed() for _ in range(repeats)), key=lambda run: run.answer / run.seconds)
        run = runs[repeats // 2]
        yield Row(f"The data controls in {work}", run.answer, "The rest of it", run.seconds - run.answer, 0.1)


def files(scratch: Path, repeats: int) -> Iterator[Row]:
    job("awkward_files", scratch)()
    ours, theirs, plain, formatted, aliases = medians(
        repeats,
        *(job(reader, scratch / "long.xlsx") for reader in ("read_sheet", "read_in_openpyxl")),
        *(job("read_sheet", scratch / f"{name}.xlsx") for name in ("plain", "formatted")),
        job("refuse", scratch / "aliases.yaml"),
    )
    yield Row("A sheet of 200,000 rows", ours.seconds, "One openpyxl pass", theirs.seconds, 1)
    yield Row("A sheet with formats in column XFD", formatted.seconds, "Without them", plain.seconds, 1.5)
    yield Row("Refusing a billion YAML aliases", aliases.seconds, "The limit", 1, 1)


def scaling(scratch: Path, repeats: int) -> Iterator[Row]:
    small, large = medians(
        repeats, *(job("close", _book(scratch, n) / "claims.yaml") for n in (10_000, 100_000))
    )
    yield Row("LIC close, 100,000 groups", large.seconds, "10,000 groups", small.seconds, 12)
    yield Row("Its peak memory", large.peak_bytes / GB, "10,000 groups", small.peak_bytes / GB, 10, "GB")


def example(scratch: Path, repeats: int) -> Iterator[Row]:
    lifelib = importlib.util.find_spec("lifelib")
    if lifelib is None or lifelib.origin is None:
        raise SystemExit('lifelib is missing. Install it with: python -m pip install -e ".[bench]"')
    ruleset = ROOT / "rulesets" / "examples" / "pc-insurer"
    ours, imports, theirs = medians(
        repeats,
        process("-m", "curvebook", "run", ruleset, "--no-report", "--out", scratch / "example"),
        process("-c", "import pandas, pydantic, networkx, jinja2"),
        process("-W", "ignore", Path(lifelib.origin).parent / "libraries" / "ifrs17a" / "template.py"),
    )
    work = "The example, new process, tables only"
    yield Row(work, ours.seconds, "Importing pandas, pydantic, networkx and Jinja2", imports.seconds, 1.5)
    yield Row(work, ours.seconds, "lifelib's `ifrs17a` template", theirs.seconds, 1)


def books(scratch: Path, repeats: int) -> Iterator[Row]:
    fourth, eighth, fortieth = medians(
        repeats, *(job("book_next", job("booked", scratch, count)().answer) for count in (3, 7, 39))
    )
    yield Row("The fortieth close", fortieth.seconds, "The fourth", fourth.seconds, 1.2)
    yield Row(
        "The fortieth close",
        fortieth.seconds,
        "The eighth, the first year-end with a prior year",
        eighth.seconds,
        1.2,
    )


def rules(scratch: Path, repeats: int) -> Iterator[Row]:
    few, many = medians(repeats, *(job("close", job("rules", scratch, n)().answer) for n in (200, 2000)))
    yield Row("2,000 rules", many.seconds, "200 rules", few.seconds, 12)


TARGETS: dict[str, Callable[[Path, int], Iterator[Row]]] = {
    each.__name__: each
    for each in (discounting, closes, coverage, controls, files, scaling, example, books, rules)
}
