"""Jobs timed in turn, so that a busy spell on the machine slows the work and its baseline alike."""

import json
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[1]


class Timing(NamedTuple):
    seconds: float
    peak_bytes: float = 0
    answer: Any = None


def _python(*arguments: object) -> bytes:
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout


def job(name: str, *arguments: object) -> Callable[[], Timing]:
    """One of `jobs`, by its own clock."""
    return lambda: Timing(*json.loads(_python("-m", "benchmarks.jobs", name, *arguments)))


def process(*arguments: object) -> Callable[[], Timing]:
    """From the start of Python to its exit."""

    def timed() -> Timing:
        start = time.perf_counter()
        _python(*arguments)
        return Timing(time.perf_counter() - start)

    return timed


def tests_in(project: Path) -> Timing:
    """With its own code. The real data is left out, as in a new clone."""
    paths = {"PYTHONPATH": str(project / "framework"), "CURVEBOOK_SHARED": "absent"}
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "pytest"], cwd=project, env=os.environ | paths, check=True, stdout=sys.stderr
    )
    return Timing(time.perf_counter() - start)


@contextmanager
def watching(ruleset: Path) -> Iterator[Callable[[str], None]]:
    """Gives a function that waits for `run --watch` to print some words."""
    command = [sys.executable, "-m", "curvebook", "run", str(ruleset), "--watch"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as running:

        def wait_for(words: str) -> None:
            if not any(words in line for line in running.stdout or ()):
                raise SystemExit(f"curvebook ended before it printed '{words}'.")

        try:
            yield wait_for
        finally:
            running.kill()


def medians(repeats: int, *works: Callable[[], Timing]) -> list[Timing]:
    rounds = [[work() for work in works] for _ in range(repeats)]
    return [
        Timing(
            statistics.median(each.seconds for each in timings),
            statistics.median(each.peak_bytes for each in timings),
            timings[0].answer,
        )
        for timings in zip(*rounds, strict=True)
    ]
