"""Run a ruleset again at each save, evaluating only what the edit reaches."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from curvebook import progress
from curvebook.disk import Disk
from curvebook.engine.reuse import let_go_of_earlier, reusing
from curvebook.engine.run import Run
from curvebook.errors import Place
from curvebook.job import Job

PAUSE = 0.04  # seconds between looks at the files


class SavedAgain(BaseException):
    """Ends work that is out of date. It is no error, so nothing that handles errors may catch it."""


def _stamp(path: Path) -> tuple[int, ...] | None:
    try:
        found = path.stat()
    except (OSError, ValueError):
        return None
    return found.st_mtime_ns, found.st_ctime_ns, found.st_size


class _Watched(Disk):
    """Notes each path before it is read, or looked for in vain."""

    def __init__(self) -> None:
        self.stamps: dict[Path, tuple[int, ...] | None] = {}
        self._links: dict[Path, Path] = {}

    @property
    def is_live(self) -> bool:
        return True

    def _note(self, path: Path) -> Path:
        self.stamps.setdefault(path, _stamp(path))
        return path

    def resolve(self, path: Path) -> Path:
        if (target := super().resolve(path)) != Path(os.path.normpath(path.absolute())):
            self._links.setdefault(path, target)
        return target

    def is_file(self, path: Path) -> bool:
        return super().is_file(self._note(path))

    def listed(self, folder: Path) -> list[str]:
        return super().listed(self._note(folder))

    def read(self, path: Path, named_at: Place) -> bytes:
        return super().read(self._note(path), named_at)

    def changed(self) -> dict[Path, tuple[int, ...] | None]:
        saved = {path: now for path, then in list(self.stamps.items()) if (now := _stamp(path)) != then}
        return saved | {path: None for path, then in list(self._links.items()) if path.resolve() != then}


class Watch:
    def __init__(self, ruleset: Path, **options: Any) -> None:
        self._ruleset, self._options, self._disk = ruleset, options, _Watched()
        self._reusable: Run | None = None

    def job(self) -> Job:
        """The ruleset as it now stands."""
        job = Job.load(self._ruleset, snapshot=self._disk, **self._options)
        if self._reusable is None:
            return job
        book, after = reusing(self._reusable, job.book)
        return replace(job, book=book, after=after)

    def keep(self, run: Run) -> None:
        """For the next job to start from."""
        let_go_of_earlier(run)
        self._reusable = run

    def next_save(self) -> list[Path]:
        """Waits for a file to change, and then to lie still, since an editor may save in several steps."""
        changed = self._disk.changed()
        while True:
            time.sleep(PAUSE)
            earlier, changed = changed, self._disk.changed()
            if changed and changed == earlier:
                break
        rules = {file.path for file in self._reusable.book.document.files} if self._reusable else set()
        if changed.keys() <= rules:
            self._disk.stamps.update(changed)
        else:
            self._disk, self._reusable = _Watched(), None
        return list(changed)

    @contextmanager
    def until_saved_again(self) -> Iterator[None]:
        tell, looked = progress.listener.get(), time.monotonic()

        def listen(tasks: tuple[str, ...]) -> None:
            nonlocal looked
            if tell:
                tell(tasks)
            if tasks and time.monotonic() - looked > PAUSE:
                if self._disk.changed():
                    raise SavedAgain
                looked = time.monotonic()

        earlier = progress.listener.set(listen)
        try:
            yield
        except SavedAgain:
            pass
        finally:
            progress.listener.reset(earlier)
