"""A results folder as the source of its own ruleset and data."""

import hashlib
import json
import os
from pathlib import Path
from typing import Any

from curvebook import bundled
from curvebook.disk import Disk
from curvebook.engine.store.folder import BOOKED, MANIFEST, PRODUCT
from curvebook.engine.store.manifest import FORMAT
from curvebook.errors import Place, refuse, short_path
from curvebook.inputs.files import Files


def read_manifest(folder: Path, files: Files | None = None) -> dict[str, Any]:
    place = Place(folder / MANIFEST)
    try:
        manifest = dict(
            json.loads((files.content if files else Disk().read)(folder / MANIFEST, Place(folder)))
        )
        ours, newer = manifest["product"] == PRODUCT, manifest["format"] > FORMAT
        complete = {"ruleset", "ruleset_file", "inputs", "copies", "outputs", "overrides"} <= set(manifest)
    except (json.JSONDecodeError, UnicodeDecodeError, TypeError, KeyError):
        ours = newer = complete = False
    if newer:
        raise refuse(place, "this manifest is of a newer format. Upgrade Curvebook.")
    if not (ours and complete):
        raise refuse(place, "this is not a Curvebook manifest, or it is damaged.")
    return manifest


class Snapshot(Disk):
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.manifest = read_manifest(self.folder)
        self.ruleset = Path(os.path.normpath(self.folder / self.manifest["ruleset_file"]))
        self.originals: dict[Path, str] = {self._original(name): name for name in self.manifest["inputs"]}
        self.overrides: dict[str, str] = self.manifest["overrides"]
        self.command_folder = Path(
            os.path.normpath(self.ruleset.parent / self.manifest.get("command_folder", "."))
        )
        restated_from = self.manifest.get(BOOKED, {}).get("restated_from")
        self.predates_opening = bool(restated_from) and restated_from < self.manifest["valuation"]["date"]
        self._read = [*self.originals, *map(Path, self.manifest.get("full_paths", {}).values())]
        self._new_targets: dict[Path, Path] = {}  # by link, where these results read nothing

    def _original(self, name: str) -> Path:
        library = bundled.RULESETS / f"{name}.yaml"
        return (
            library
            if bundled.in_library(library) and not Path(name).suffix
            else (self.ruleset.parent / name).resolve()
        )

    def recorded_name(self, path: Path) -> str | None:
        if path in self.originals:
            return self.originals[path]
        # A path written in full does not move with the folder.
        return next(
            (str(name) for name, full in self.manifest.get("full_paths", {}).items() if Path(full) == path),
            None,
        )

    def resolve(self, path: Path) -> Path:
        for step in (path, *path.parents):
            target = step.resolve()
            # Not is_symlink, which misses the junctions of Windows.
            is_link = step.name != ".." and target != step.parent.resolve() / step.name
            if is_link and not any(each.is_relative_to(target) for each in self._read):
                self._new_targets[step] = target
        return path.resolve()

    def is_file(self, path: Path) -> bool:
        return self.recorded_name(path) is not None

    def listed(self, folder: Path) -> list[str]:
        return sorted({path.relative_to(folder).parts[0] for path in self._read if folder in path.parents})

    def read(self, path: Path, named_at: Place) -> bytes:
        name = self.recorded_name(path)
        if name is None:
            return self._unrecorded(path, named_at)
        copy = self.manifest["copies"].get(name)
        for source in [*([self.folder / copy] if copy else []), path]:
            content = super().read(source, Place(self.folder)) if source.is_file() else b""
            if hashlib.sha256(content).hexdigest() == self.manifest["inputs"][name]:
                return content
        raise refuse(
            Place(self.folder),
            f"these results read {short_path(path)}, which has since changed or gone. Restore it.",
        )

    def _unrecorded(self, path: Path, named_at: Place) -> bytes:
        """Another date may need another file, but a link's new target must not pass for its old one."""
        content = super().read(path, named_at)
        if hashlib.sha256(content).hexdigest() not in self.manifest["inputs"].values():
            for link, target in self._new_targets.items():
                if path.is_relative_to(target):
                    raise refuse(
                        Place(self.folder),
                        f"the link {short_path(link)} now leads to {short_path(target)}, which these results "
                        f"did not read. Point it back; {MANIFEST} lists their inputs.",
                    )
        return content
