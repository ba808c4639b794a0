"""The results folder. It is built aside and swapped in, and never replaces anyone's work."""

import errno
import hashlib
import json
import os
import re
import shutil
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from curvebook.disk import LOCK_FILES, SYSTEM_FILES, is_stray
from curvebook.errors import Place, refuse

MANIFEST = "manifest.json"
PRODUCT = "curvebook"
BOOKED = "booked"  # a key of the manifest


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def checksums(folder: Path) -> dict[str, str]:
    files = (path for path in sorted(folder.rglob("*")) if path.is_file() and not is_stray(path))
    return {path.relative_to(folder).as_posix(): checksum(path) for path in files}


@contextmanager
def replacing(target: Path, keep_as: Callable[[Path], Path | None] = lambda _: None) -> Iterator[Path]:
    """Yields an empty folder, which takes the place of `target` if the block ends without error.

    `keep_as` is then given that folder, and may name a place for the results that it replaces.
    """
    target = target.resolve()
    if not target.name:
        raise refuse(Place(target), "the results cannot replace a whole drive. Name a folder with --out.")
    # Not mkdtemp, whose private permissions would keep colleagues out of the results.
    aside = target.with_name(f".{target.name}-{uuid.uuid4().hex[:8]}")
    try:
        with alone(target):
            _tidy_after_killed_runs(target)
            _check_replaceable(target)
            try:
                aside.mkdir()
                yield aside
                _check_replaceable(target)  # someone may have opened the draft meanwhile
                _swap(aside, target, keep_as(aside))
            finally:
                shutil.rmtree(aside, ignore_errors=True)
    except OSError as error:
        raise refuse(
            Place(target),
            f"cannot write the results: {error.strerror or error}. Earlier results are as they were. "
            f"{remedy(error)}, or choose another folder with --out.",
        ) from None


def remedy(error: OSError) -> str:
    full = error.errno == errno.ENOSPC or " space " in str(error)  # pandoc and Typst give no number
    return "Make room on the disk" if full else "Close any of their files open in Word or Excel"


@contextmanager
def alone(target: Path, otherwise: str = ", or choose another folder with --out") -> Iterator[None]:
    """The system's own lock, which ends with its process, so that a crash leaves none behind."""
    path = target.with_name(f".{target.name}.lock")
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(path, timeout=0):
            try:
                yield
            finally:
                with suppress(OSError):
                    path.unlink()
    except Timeout:
        raise refuse(Place(target), f"another run is writing here. Wait for it{otherwise}.") from None
    finally:
        if os.name == "nt":  # which removes a file only once nobody has it open
            with suppress(OSError):
                path.unlink()


def _tidy_after_killed_runs(target: Path) -> None:
    for left in sorted(target.parent.iterdir()):
        if not (match := re.fullmatch(rf"\.{re.escape(target.name)}-[0-9a-f]{{8}}(-previous)?", left.name)):
            continue
        if match[1] and not target.exists():
            rename(left, target)
        elif not match[1] or (target / MANIFEST).exists():
            shutil.rmtree(left, ignore_errors=True)


def _swap(new: Path, target: Path, keep_as: Path | None) -> None:
    old = keep_as or new.with_name(f"{new.name}-previous")
    try:
        if target.exists():
            rename(target, old)
        rename(new, target)
    except BaseException:
        if old.exists() and not target.exists():
            rename(old, target)
        raise
    if not keep_as:
        shutil.rmtree(old, ignore_errors=True)


def rename(folder: Path, to: Path) -> None:
    """On Windows a virus scanner or OneDrive holds new files for a moment."""
    for pause in (0.1, 0.3, 0.6):
        with suppress(PermissionError):
            folder.rename(to)
            return
        time.sleep(pause)
    folder.rename(to)


def _check_replaceable(target: Path) -> None:
    place, elsewhere = Place(target), "Choose another folder with --out."
    if not target.exists():
        return
    if not target.is_dir():
        raise refuse(place, f"this is a file, not a folder for results. {elsewhere}")
    if Path.cwd().resolve().is_relative_to(target):
        raise refuse(place, f"the results cannot replace the folder you are working in. {elsewhere}")
    if all(path.name.lower() in SYSTEM_FILES for path in target.iterdir()):
        return
    if (manifest := own_manifest(target)) is None:
        raise refuse(place, f"this folder is not Curvebook's own output, so it is left alone. {elsewhere}")
    if BOOKED in manifest:
        raise refuse(place, f"this is a booked close, which only 'close --restate' replaces. {elsewhere}")
    if in_use := [path.name for path in target.rglob("*") if path.name.startswith(LOCK_FILES)]:
        raise refuse(
            place, f"a file here is open in Word or Excel (see {in_use[0]}). Close it and run again."
        )


def own_manifest(folder: Path) -> dict[str, Any] | None:
    try:
        manifest = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
        return dict(manifest, outputs=dict(manifest["outputs"])) if manifest["product"] == PRODUCT else None
    except (FileNotFoundError, NotADirectoryError, ValueError, KeyError, TypeError):
        return None
