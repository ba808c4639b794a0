"""Compare a results folder with its manifest, its sources and a fresh calculation."""

import io
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from curvebook.disk import Disk, is_stray
from curvebook.engine.store.carrying import is_as_written
from curvebook.engine.store.close import FOLDER, INDEX
from curvebook.engine.store.folder import checksum
from curvebook.engine.store.manifest import versions
from curvebook.engine.store.snapshot import Snapshot
from curvebook.errors import Place, short_path, some

# Another machine or numpy may differ in the last digits.
_RELATIVE = 1e-10
_UNREAD = "cannot be read, so it was not compared. Close it if it is open in Word or Excel."


def against_manifest(snapshot: Snapshot) -> Iterator[str]:
    for name in snapshot.manifest["outputs"]:
        path = snapshot.folder / name
        try:
            if not (is_stray(path) or is_as_written(path, name, snapshot.manifest)):
                yield f"{name} {'has been edited' if path.is_file() else 'is missing'}."
        except OSError:
            yield f"{name} {_UNREAD}"


def changed_sources(snapshot: Snapshot) -> Iterator[str]:
    for path, name in snapshot.originals.items():
        then = snapshot.manifest["inputs"][name]
        try:
            if path.is_file() and checksum(path) != then:
                yield f"{short_path(path)} has changed since the run."
        except OSError:
            yield f"{short_path(path)} {_UNREAD}"


def changed_opening(snapshot: Snapshot) -> Iterator[str]:
    """Of a booked close. One that was replaced is among the changed sources."""
    for path in snapshot.originals:
        if (
            path.match(f"{FOLDER}/{INDEX}")
            and path.parents[2] == snapshot.folder.parent
            and not path.is_file()
        ):
            yield f"the close that it opened from, {path.parents[1].name}, is no longer in the books."


def changed_versions(snapshot: Snapshot) -> list[str]:
    then = snapshot.manifest.get("packages", {})
    return [
        f"{name} {then[name]}, now {now}" for name, now in versions().items() if then.get(name, now) != now
    ]


def against_recalculation(folder: Path, fresh: dict[str, bytes]) -> Iterator[str]:
    for name, content in fresh.items():
        if not (folder / name).is_file():
            continue  # a table of a later release, or one that the manifest shows to be missing
        stored = Disk().read(folder / name, Place(folder))
        if stored != content and name.endswith(".csv"):
            yield from _table_difference(name, stored, content)
        elif stored != content:
            pairs = zip(stored.splitlines(), content.splitlines(), strict=False)
            line = next((i for i, (a, b) in enumerate(pairs, 1) if a != b), "the end")
            yield f"{name} differs from the recalculation, first at line {line}."


def _table_difference(name: str, stored: bytes, fresh: bytes) -> Iterator[str]:
    try:
        then, now = (pd.read_csv(io.BytesIO(each)) for each in (stored, fresh))
    except ValueError:
        yield f"{name} cannot be read."
        return
    if len(then) != len(now) or not set(then.columns) <= set(now.columns):
        yield f"{name} has other rows or columns than the recalculation."
        return
    for column in then.columns:
        if pd.api.types.is_numeric_dtype(then[column]) and pd.api.types.is_numeric_dtype(now[column]):
            scale = now.select_dtypes("number").abs().max().max()
            same = np.isclose(then[column], now[column], rtol=_RELATIVE, atol=1e-15 * scale, equal_nan=True)
        else:
            same = (then[column].fillna("").astype(str) == now[column].fillna("").astype(str)).to_numpy()
        if not same.all():
            rows, first = some(now.iloc[~same, 0]), int(np.argmin(same))
            yield (
                f"{name}: {column} at {now.columns[0]} {rows} is {then[column][first]}, but "
                f"recalculates to {now[column][first]}."
            )
