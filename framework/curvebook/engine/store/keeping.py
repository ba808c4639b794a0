"""Results that hold a stored close are moved aside, not replaced, unless the new ones supersede it."""

import itertools
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from curvebook.disk import FRAME
from curvebook.engine.store.close import FOLDER, INDEX
from curvebook.engine.store.folder import MANIFEST, checksums


@dataclass
class Keeper:
    target: Path
    kept: Path | None = None  # where the earlier close is, once the new results are in place

    def keep_as(self, new: Path) -> Path | None:
        """Beside the target, since a manifest's paths are relative to its folder."""
        old = _close_in(self.target)
        if old is None or _supersedes(new, self.target):
            return None
        for copy in itertools.count(1):
            self.kept = self.target.with_name(f"{self.target.name}-{old['date']}" + f"-{copy}" * (copy > 1))
            if not self.kept.exists():
                return self.kept
            if _is_same(self.kept, self.target):
                break
        return None


def _read(file: Path) -> dict[str, Any] | None:
    try:
        return dict(json.loads(file.read_text(encoding="utf-8")))
    except (OSError, ValueError, TypeError):
        return None


def _close_in(results: Path) -> dict[str, Any] | None:
    return _read(results / FOLDER / INDEX)


def _supersedes(new: Path, old: Path) -> bool:
    """A rerun of the same close does; a scenario, another date or entity, or a what-if does not."""
    now, then = _close_in(new), _close_in(old)
    if not (now and then) or any(now[key] != then[key] for key in ("date", "entity")):
        return False
    return now == then or keys_tried(_read(new / MANIFEST) or {}) <= keys_tried(_read(old / MANIFEST) or {})


def keys_tried(manifest: dict[str, Any]) -> set[str]:
    """The keys that --set changed, other than the date, the look of the documents and the API's frames."""
    overrides = manifest.get("overrides", {})
    frames = [".".join(key.split(".")[:2]) for key, text in overrides.items() if text.endswith(FRAME)]
    files = {table + key for table in frames for key in ("", ".file", ".sheet", ".range")}
    return {
        key for key in overrides if key not in {"valuation.date", *files} and not key.startswith("report.")
    }


def _is_same(kept: Path, results: Path) -> bool:
    """Then a second copy would add nothing."""
    files = checksums(kept)
    return all(
        files.get(name) == checksum for name, checksum in checksums(results).items() if name != MANIFEST
    )
