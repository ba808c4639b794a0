"""pandas frames in place of named tables. Each becomes a Parquet file that exists only in memory."""

import io
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
import pyarrow as pa

from curvebook.disk import FRAME, Disk
from curvebook.errors import Place, Problems, refuse, suggest
from curvebook.rules.core.section_names import SECTIONS
from curvebook.ruleset.document import read_document
from curvebook.ruleset.nodes import Keys


class WithFrames(Disk):
    def __init__(self, frames: Mapping[str, pd.DataFrame]) -> None:
        self._frames = frames
        self._contents = {name + FRAME: _as_parquet(name, frame) for name, frame in frames.items()}

    @property
    def is_live(self) -> bool:
        return True

    def is_file(self, path: Path) -> bool:
        return path.name in self._contents or super().is_file(path)

    def read(self, path: Path, named_at: Place) -> bytes:
        return self._contents.get(path.name) or super().read(path, named_at)

    def overrides(self, ruleset: Path, others: Mapping[str, str]) -> dict[str, str]:
        """Each table keeps its other keys, such as `columns` and `where`."""
        document = read_document(ruleset, SECTIONS, others, Problems(), None, None)
        tables, found = document.tree.get("data"), {}
        tables = tables if isinstance(tables, Keys) else Keys()
        for name in self._frames:
            if name not in tables:
                raise refuse(
                    Place(document.path), f"there is no table '{name}' under data. {suggest(name, tables)}"
                )
            if isinstance(keys := tables[name], Keys):
                found[f"data.{name}.file"] = name + FRAME
                found |= {f"data.{name}.{key}": "null" for key in ("sheet", "range") if key in keys}
            else:
                found[f"data.{name}"] = name + FRAME
        return found


def _as_parquet(name: str, frame: pd.DataFrame) -> bytes:
    place, content = Place(f"data['{name}']"), io.BytesIO()
    if not isinstance(frame, pd.DataFrame):
        raise refuse(place, f"this must be a pandas DataFrame, not {type(frame).__name__}.")
    try:
        table = frame.reset_index(drop=not any(frame.index.names)).rename(columns=str)
        # A column of periods, or of mixed types, is judged cell by cell, as in a file.
        mixed = [
            key
            for key, cells in table.items()
            if pd.api.types.infer_dtype(cells).startswith(("mixed", "period"))
        ]
        table.astype(dict.fromkeys(mixed, "string")).to_parquet(content, index=False)
    except (ValueError, TypeError, pa.ArrowException) as error:
        raise refuse(place, f"this frame cannot be read as a flat table: {error}") from None
    return content.getvalue()
