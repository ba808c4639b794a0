"""Put closes into the books, all or nothing. A process may be killed between any two lines of this."""

import itertools
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from curvebook.disk import is_stray
from curvebook.engine.store.chain import RESTATING
from curvebook.engine.store.folder import alone, remedy, rename
from curvebook.errors import Place, refuse

SUPERSEDED, _STAGED = "superseded", ".staged"


@contextmanager
def writing(closes: Path) -> Iterator[Path]:
    """Yields an empty folder in which to build closes. Whatever is left there is discarded."""
    staged = closes / _STAGED
    try:
        with alone(closes / "close", otherwise=""):
            shutil.rmtree(staged, ignore_errors=True)
            try:
                staged.mkdir()
                yield staged
            finally:
                shutil.rmtree(staged, ignore_errors=True)
    except OSError as error:
        message = f"cannot write the closes: {error.strerror or error}. Nothing is lost. {remedy(error)}."
        raise refuse(Place(closes), message) from None


def restate(staged: Path) -> list[Path]:
    """One rename decides it. If a later one fails, as for a file open in Word, all are undone."""
    closes, done = staged.parent, list[tuple[Path, Path]]()
    try:
        _move(staged, closes / RESTATING, done)
        complete(closes, done)
    except OSError:
        for source, target in reversed(done):
            rename(target, source)
        raise
    return [target for _, target in done if target.parent.name == SUPERSEDED]


def complete(closes: Path, done: list[tuple[Path, Path]]) -> None:
    for new in sorted((closes / RESTATING).iterdir()):
        if is_stray(new):
            new.unlink()
            continue
        if (old := closes / new.name).exists():
            (closes / SUPERSEDED).mkdir(exist_ok=True)
            names = (closes / SUPERSEDED / f"{new.name}-{number}" for number in itertools.count(1))
            _move(old, next(name for name in names if not name.exists()), done)
        _move(new, old, done)
    (closes / RESTATING).rmdir()


def _move(source: Path, target: Path, done: list[tuple[Path, Path]]) -> None:
    rename(source, target)
    done.append((source, target))
