"""The edits that turn one ruleset into another, and the ruleset part of the way between."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from curvebook.disk import Disk
from curvebook.engine.audit.cells import CellChange, changed_cells
from curvebook.engine.book import Book
from curvebook.engine.run import Run
from curvebook.engine.store.close import FOLDER, INDEX
from curvebook.errors import InputError, Place
from curvebook.inputs.files import Files
from curvebook.inputs.source import Source
from curvebook.rules.core.data_file import names_any_period
from curvebook.ruleset.model import Model
from curvebook.ruleset.nodes import Keys, Node, Text, is_term_table, scalars

KeyPath = tuple[str, ...]
_NOT_METHOD = ("expect", "scenarios", "report", "workbook", "accept")


@dataclass
class Edit:
    """One thing that someone changed. Through `like`, or as a data file, it may reach several keys."""

    keys: dict[KeyPath, tuple[Node | None, Node | None]] = field(default_factory=dict)  # before and after
    file: Path | None = None  # as the later side names it, when only its content changed
    cells: list[CellChange] = field(default_factory=list)

    @property
    def rules(self) -> set[str]:
        return {".".join(path[:2]) for path in self.keys}


def where_written(text: Node) -> tuple[Place, str]:
    return text.place, text.path


def files_named(book: Book) -> dict[tuple[Place, str], Path]:
    """By where each is named. One that is named by its period stands for all its files."""
    found = {}

    def visit(value: object) -> None:
        if isinstance(value, Model):
            for name in type(value).model_fields:
                if isinstance(inner := getattr(value, name), Path):
                    found[where_written(value.written(name))] = inner
                visit(inner)
        elif isinstance(value, list | dict):
            for item in value.values() if isinstance(value, dict) else value:
                visit(item)

    visit([book.valuation, *book.rules.values()])
    return found


def differences(
    before: Node | None, after: Node | None, path: KeyPath = ()
) -> Iterator[tuple[KeyPath, Node | None, Node | None]]:
    """Every leaf, changed or not. A mapping that changes its kind, and a parameter, is one leaf."""
    if isinstance(before, Keys) and isinstance(after, Keys) and not _is_whole(before, after, path):
        for key in dict.fromkeys([*after, *before]):
            if path or key not in _NOT_METHOD:
                yield from differences(before.get(key), after.get(key), (*path, str(key)))
    elif len(path) == 1 and isinstance(before or after, Keys) and None in (before, after):
        empty = Keys()
        yield from differences(before or empty, after or empty, path)
    else:
        yield path, before, after


def _is_whole(before: Keys, after: Keys, path: KeyPath) -> bool:
    if len(path) < 2:
        return False
    typed_parameter = path[0] == "parameters" and "method" not in after
    return (
        typed_parameter
        or is_term_table(before)
        or is_term_table(after)
        or before.get("method") != after.get("method")
    )


def as_edits(leaves: Iterable[tuple[KeyPath, Node | None, Node | None]]) -> list[Edit]:
    """Those that changed, each with the others that were written in the same place."""
    edits: dict[object, Edit] = {}
    for path, old, new in leaves:
        if old != new and (written := old if new is None else new) is not None:
            edits.setdefault(where_written(written), Edit()).keys[path] = (old, new)
    return list(edits.values())


def edits_between(before: Run, after: Run) -> list[Edit]:
    files = files_named(before.book), files_named(after.book)
    edits: dict[object, Edit] = {}
    for path, old, new in differences(before.book.document.tree, after.book.document.tree):
        named = [
            [side[where_written(text)] for text in scalars(node) if where_written(text) in side]
            if node is not None
            else []
            for side, node in zip(files, (old, new), strict=True)
        ]
        changed = [
            (a, b)
            for paths in zip(*named, strict=False)
            for a, b in _of_same_periods(paths, before, after)
            if not _same_data(a, before, b, after)
        ]
        same_data = len(named[0]) == len(named[1]) and not changed
        is_file = isinstance(old, Text) and isinstance(new, Text) and all(named)
        if same_data and (is_file or old == new):
            continue
        written = new if new is not None else old
        assert written is not None
        origin = (named[0][0], named[1][0]) if is_file else (written.place, written.path, str(old))
        if origin not in edits:
            cells = [cell for a, b in changed for cell in changed_cells(a, before, b, after) or ()]
            edits[origin] = Edit(file=named[1][0] if is_file else None, cells=cells)
        edits[origin].keys[path] = (old, new)
    return list(edits.values())


def _of_same_periods(paths: tuple[Path, ...], before: Run, after: Run) -> list[tuple[Path, Path]]:
    """A file that only one side read belongs to a change of date."""
    old, new = (
        {
            match.groups(): path
            for path in run.files.checksums
            if (match := names_any_period(named).fullmatch(str(path)))
        }
        for named, run in zip(paths, (before, after), strict=True)
    )
    if not any(names_any_period(path).groups for path in paths):
        return [(paths[0], paths[1])]
    return [(old[period], new[period]) for period in old if period in new]


def _same_data(old: Path, before: Run, new: Path, after: Run) -> bool:
    """Saving a file again with other line endings or quotes is no change."""
    sides = [(old, before.files), (new, after.files)]
    sums = [
        next((f.checksum(p) for p in (path, path / INDEX, path / FOLDER / INDEX) if f.has_read(p)), None)
        for path, f in sides
    ]
    if sums[0] == sums[1]:
        return True
    if all(files.has_read(path) and files.workbook(Source(path, Place(path))) for path, files in sides):
        return changed_cells(old, before, new, after) == []
    try:
        return len({_digest(path, files) for path, files in sides}) == 1
    except InputError:
        return False


def _digest(path: Path, files: Files) -> str:
    grid, digest = files.grid(Source(path, Place(path))), hashlib.sha256()
    for column in grid.columns.values():
        cells = column.as_text()
        digest.update(
            "\0".join(filter(None, (cells.texts[code] for code in cells.codes.tolist()))).encode() + b"\1"
        )
    return digest.hexdigest()


def applied(tree: Keys, edits: list[Edit], side: int = 1) -> Keys:
    """With each edit made, or with `side` 0, undone."""
    for edit in edits:
        for path, nodes in edit.keys.items():
            tree = _with(tree, path, nodes[side])
    return tree


def _with(keys: Keys, path: KeyPath, node: Node | None) -> Keys:
    head, changed = path[0], Keys(keys).where(keys)
    inner = keys.get(head)
    if len(path) > 1:
        node = _with(inner if isinstance(inner, Keys) else Keys().where(keys), path[1:], node)
    if node is None:
        changed.pop(head, None)
    else:
        changed[Text(head).where(node)] = node
    return changed


class Between(Disk):
    """Each file as the earlier side has it, until an edit brings in the later side's."""

    def __init__(self, before: Run, after: Run, edits: list[Edit]) -> None:
        self._before, self._after = before.files, after.files
        named = files_named(after.book)
        nodes = (new for edit in edits for _, new in edit.keys.values() if new is not None)
        self._later = {
            named[where_written(text)]
            for node in nodes
            for text in scalars(node)
            if where_written(text) in named
        }

    def _disk(self, path: Path) -> Disk:
        later = any(
            path.is_relative_to(each) or names_any_period(each).fullmatch(str(path)) for each in self._later
        ) or not self._before.has_read(path)
        return (self._after if later else self._before).disk

    def is_file(self, path: Path) -> bool:
        return self._disk(path).is_file(path)

    def listed(self, folder: Path) -> list[str]:
        return sorted({*self._before.disk.listed(folder), *self._after.disk.listed(folder)})

    def read(self, path: Path, named_at: Place) -> bytes:
        return self._disk(path).read(path, named_at)
