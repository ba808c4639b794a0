"""Each target: the work, its baseline, and the most that their ratio may be."""

import importlib.util
import io
import itertools
import math
import shutil
import subprocess
import time
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.timing import ROOT, Timing, job, medians, process, tests_in, watching

GB = 1e9
RELEASED, EXAMPLE = "407da8d", "rulesets/examples/pc-insurer"
IMPORTS = process("-c", "import pandas, pydantic, networkx, jinja2")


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
    yield Row("LIC close with OCI, 10,000 groups", claims.seconds, *baseline, 4)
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


def _released(scratch: Path) -> Path:
    """The project as first released, so that a growing example does not move its target."""
    if not (folder := scratch / RELEASED).exists():
        archive = subprocess.run(
            ["git", "archive", "--format=zip", RELEASED], cwd=ROOT, check=True, stdout=subprocess.PIPE
        )
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
    return folder


def _run(ruleset: Path, scratch: Path, *options: str) -> Callable[[], Timing]:
    return process("-m", "curvebook", "run", ruleset, "--out", scratch / "results", *options)


def example(scratch: Path, repeats: int) -> Iterator[Row]:
    lifelib = importlib.util.find_spec("lifelib")
    if lifelib is None or lifelib.origin is None:
        raise SystemExit('lifelib is missing. Install it with: python -m pip install -e ".[bench]"')
    first, today = _released(scratch) / EXAMPLE, ROOT / EXAMPLE
    imports, theirs, whole, tables, whole_today, tables_today = medians(
        repeats,
        IMPORTS,
        process("-W", "ignore", Path(lifelib.origin).parent / "libraries" / "ifrs17a" / "template.py"),
        *(_run(each, scratch, *options) for each in (first, today) for options in ((), ("--no-report",))),
    )
    baseline = "The imports", imports.seconds
    yield Row("The first example, with all documents", whole.seconds, *baseline, 6)
    yield Row("The same, tables only", tables.seconds, *baseline, 2)
    yield Row("The same, tables only", tables.seconds, "lifelib's `ifrs17a` template", theirs.seconds, 1)
    yield Row("Today's example, with all documents", whole_today.seconds, *baseline, None)
    yield Row("The same, tables only", tables_today.seconds, *baseline, None)


def watch(scratch: Path, repeats: int) -> Iterator[Row]:
    folder = shutil.copytree(ROOT / EXAMPLE, scratch / "watched", ignore=shutil.ignore_patterns("results"))
    rules = folder / "methodology.yaml"
    text, shares = rules.read_text("utf-8"), itertools.count(50)
    with watching(folder) as wait_for:

        def saved() -> Timing:
            start = time.perf_counter()
            rules.write_text(
                text.replace("r_multiplier: spread_kept", f"r_multiplier: {next(shares)}%"), "utf-8"
            )
            wait_for("  total")
            priced = time.perf_counter() - start
            wait_for("up to date")
            return Timing(priced, answer=time.perf_counter() - start)

        wait_for("up to date")
        imports, ours = medians(repeats, IMPORTS, saved)
    yield Row("`--watch`: from saving a new r to its effect", ours.seconds, "The imports", imports.seconds, 1)
    yield Row("And to the new draft", ours.answer, "The imports", imports.seconds, None)


def portfolios(scratch: Path, repeats: int) -> Iterator[Row]:
    few, many = medians(repeats, *(_run(job("portfolios", scratch, n)().answer, scratch) for n in (10, 100)))
    yield Row("100 portfolios with documents", many.seconds, "10 portfolios", few.seconds, 3.5)


def suite(scratch: Path, repeats: int) -> Iterator[Row]:
    first, today = (tests_in(folder) for folder in (_released(scratch), ROOT))
    yield Row("The test suite", today.seconds, "That of the first release", first.seconds, 0.6)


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
    for each in (
        discounting,
        closes,
        coverage,
        controls,
        files,
        scaling,
        example,
        watch,
        portfolios,
        books,
        rules,
        suite,
    )
}
