"""What people leave among results: their own files stay, and edited results are kept in dated copies."""

import datetime
import hashlib
import itertools
import shutil
import zipfile
import zlib
from collections.abc import Collection
from pathlib import Path
from typing import Any

from curvebook.disk import is_stray
from curvebook.engine.store.folder import MANIFEST, checksum, own_manifest
from curvebook.errors import short_path

DRAFTS, EDITED, CONTENTS = "drafts.json", "edited", "contents"


def office_digest(path: Path) -> str | None:
    """Of a document or workbook without its properties, which SharePoint rewrites when it stores one."""
    if path.suffix not in (".docx", ".xlsx") or is_stray(path):
        return None
    digest = hashlib.sha256()
    try:
        with zipfile.ZipFile(path) as package:
            for name in sorted(package.namelist()):
                if name.startswith(("word/", "xl/")) and "/_rels/" not in name and name[-1] != "/":
                    digest.update(name.encode() + package.read(name))
    except (zipfile.BadZipFile, zlib.error, RuntimeError):
        return None
    return digest.hexdigest()


def is_as_written(path: Path, name: str, manifest: dict[str, Any]) -> bool:
    if not path.is_file():
        return False
    content = manifest.get(CONTENTS, {}).get(name)
    return checksum(path) == manifest["outputs"].get(name) or bool(content and content == office_digest(path))


def edited_drafts(results: Path) -> list[str]:
    """Those in which typed words can be found, which takes the record of how they were written."""
    manifest = own_manifest(results)
    if not (manifest and is_as_written(results / DRAFTS, DRAFTS, manifest)):
        return []
    drafts = (name for name in manifest["outputs"] if name.endswith(".docx") and (results / name).is_file())
    return [name for name in drafts if not is_as_written(results / name, name, manifest)]


def carry_over(old: Path, new: Path, absorbed: Collection[str]) -> list[str]:
    """Returns a message for each dated copy. `absorbed` are the checksums of files that need none."""
    manifest, notices = own_manifest(old), []
    for path in sorted(old.rglob("*")) if manifest else ():
        name = path.relative_to(old).as_posix()
        if not manifest or name == MANIFEST or is_stray(path):
            continue
        if path.is_dir() and not path.is_symlink():
            if not any(path.iterdir()):
                (new / name).mkdir(parents=True, exist_ok=True)
        elif name not in manifest["outputs"] and not (new / name).exists():
            _copy(path, new / name)
        elif not is_as_written(path, name, manifest) and checksum(path) not in absorbed:
            copy = _dated(path, old, new)
            _copy(path, new / copy)
            notices.append(
                f"{name} had edits that a rerun cannot carry over. It is kept as {short_path(old / copy)}"
            )
    return notices


def _dated(path: Path, old: Path, new: Path) -> Path:
    stamp = f"{datetime.datetime.fromtimestamp(path.stat().st_mtime):%Y-%m-%d-%H%M}"
    names = (Path(EDITED, f"{path.stem}-{stamp}{f'-{n}' * (n > 1)}{path.suffix}") for n in itertools.count(1))
    return next(name for name in names if not ((old / name).exists() or (new / name).exists()))


def _copy(path: Path, to: Path) -> None:
    to.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy2(path, to, follow_symlinks=False)
