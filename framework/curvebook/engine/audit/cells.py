"""The cells that differ between two versions of a data file."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path

from curvebook.engine.run import Run
from curvebook.errors import InputError, Place, cell_name
from curvebook.inputs.grid import Grid
from curvebook.inputs.source import Source

_MOST_ROWS = 20_000  # beyond which a file is only said to have changed
Row = tuple[tuple[int, str], ...]  # its cells that hold something, by position


@dataclass(frozen=True)
class CellChange:
    """A row that was added has no `before`, and one that was removed no `after`."""

    file: str
    sheet: str | None
    cell: str  # such as B4; a row's line alone
    label: str  # its header, and the first cell of its row
    before: str | None
    after: str | None

    def __str__(self) -> str:
        where = " ".join(filter(None, [self.file, self.sheet and f"[{self.sheet}]", self.cell]))
        if self.before is None or self.after is None:
            return f"{where} {'added' if self.before is None else 'removed'}: {self.before or self.after}"
        return f"{where} ({self.label}): {self.before or 'blank'} -> {self.after or 'blank'}"


def changed_cells(old: Path, before: Run, new: Path, after: Run) -> list[CellChange] | None:
    """In the sheets that either side read. None where they cannot be listed."""
    header_lines = {
        reading.table.grid.sheet: reading.table.layout.header_line
        for path, run in ((old, before), (new, after))
        for step in run.steps.values()
        for reading in step.readings
        if reading.file == path
    }
    found: list[CellChange] = []
    for sheet, header_line in header_lines.items():
        try:
            then, now = (
                run.files.grid(Source(path, Place(path), sheet))
                for path, run in ((old, before), (new, after))
            )
        except InputError:
            return None
        if max(len(then.lines), len(now.lines)) > _MOST_ROWS:
            return None
        found += _differences(then, now, new.name, header_line)
    return found if header_lines else None


def _rows(grid: Grid) -> dict[int, Row]:
    columns = {at: column.as_text() for at, column in grid.columns.items()}
    rows = (
        tuple((at, text) for at, each in columns.items() if (text := each.texts[each.codes[i]]))
        for i in range(len(grid.lines))
    )
    return {line: row for line, row in zip(grid.lines.tolist(), rows, strict=True) if row}


def _differences(then: Grid, now: Grid, file: str, header_line: int) -> Iterator[CellChange]:
    """Rows are lined up first, so that an inserted one does not make all below it differ."""
    old, new = list(_rows(then).items()), list(_rows(now).items())
    matcher = SequenceMatcher(None, [row for _, row in old], [row for _, row in new], autojunk=False)
    for kind, i, j, k, m in matcher.get_opcodes():
        for was, becomes in itertools.zip_longest(old[i:j], new[k:m]) if kind != "equal" else ():
            if not (was and becomes):
                line, row = was or becomes
                text = ", ".join(cell for _, cell in row)[:80]
                yield CellChange(
                    file, now.sheet, f"line {line}", "", text if was else None, None if was else text
                )
                continue
            before, after, line = dict(was[1]), dict(becomes[1]), becomes[0]
            for at in sorted(before.keys() | after.keys()):
                if before.get(at) != after.get(at):
                    label = ", ".join(filter(None, [now.cell(header_line, at), becomes[1][0][1][:30]]))
                    yield CellChange(
                        file, now.sheet, cell_name(line, at), label, before.get(at, ""), after.get(at, "")
                    )
