"""A ruleset file, everything it extends and the command line's overrides, as one tree."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, cast

from curvebook import bundled, limits
from curvebook.disk import Disk
from curvebook.encoding import decode
from curvebook.errors import InputError, Place, Problems, nearest, refuse
from curvebook.ruleset.merge import drop_inherited, drop_removed, merge_rulesets, overlay, resolve_like
from curvebook.ruleset.nodes import Items, Keys, Node, Text, as_written, scalars
from curvebook.ruleset.parse import parse
from curvebook.ruleset.scalars import read_path

FORMAT = "1"


@dataclass(frozen=True)
class RulesetFile:
    path: Path
    content: bytes
    tree: Keys

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


@dataclass(frozen=True)
class Document:
    files: list[RulesetFile]  # parents first
    disk: Disk
    overrides: dict[str, str]
    command_folder: Path
    merged: Keys  # before `like`
    tree: Keys
    names: dict[str, list[str]]  # by section, with the rules whose `like` failed

    @property
    def path(self) -> Path:
        return self.files[-1].path

    def overlaid(self, over: Keys, sections: tuple[str, ...], problems: Problems) -> "Document":
        merged = drop_removed(merge_rulesets(self.merged, over, sections).where(self.files[-1].tree), depth=2)
        tree, names = Keys(merged).where(merged), dict[str, list[str]]()
        for section in sections:
            rules = tree.get(section)
            names[section] = list(rules) if isinstance(rules, Keys) else []
            if isinstance(rules, Keys):
                tree[section] = resolve_like(rules, problems)
        return replace(self, merged=merged, tree=_without_nulls(tree, sections), names=names)


def _without_nulls(tree: Keys, sections: tuple[str, ...]) -> Keys:
    """Those in a scenario's overlay stay until it is laid over the ruleset."""
    cleaned: Any = drop_removed(tree)
    if isinstance(scenarios := tree.get("scenarios"), Keys):
        for name, scenario in scenarios.items():
            for key, part in drop_inherited(scenario).items() if isinstance(scenario, Keys) else ():
                if key == "risk_adjustment" or (key in sections and isinstance(part, Keys)):
                    cleaned["scenarios"][name][key] = part
    return cast(Keys, cleaned)


def read_document(
    path: Path,
    sections: tuple[str, ...],
    overrides: Mapping[str, str],
    problems: Problems,
    disk: Disk | None = None,
    command_folder: Path | None = None,
) -> Document:
    disk, folder = disk or Disk(), command_folder or Path.cwd()
    files = _read_files(_ruleset_file(path, disk), disk, problems)
    tree = Keys().where(files[-1].tree)
    for file in files:
        tree = merge_rulesets(tree, file.tree.without("format", "extends", "reviewed"), sections)
    for key, value in overrides.items():
        with problems.gathering():
            over = overlay(tree, key, value, folder, sections, problems)
            tree = merge_rulesets(tree, _on(disk, over), sections)
    document = Document(files, disk, dict(overrides), folder, tree, tree, {})
    return document.overlaid(Keys().where(tree), sections, problems)


def _ruleset_file(path: Path, disk: Disk) -> Path:
    inside = disk.resolve(path / "ruleset.yaml")
    return inside if path.is_dir() or disk.is_file(inside) else disk.resolve(path)


def _on(disk: Disk, tree: Keys) -> Keys:
    """Each value keeps its own disk, since `diff` mixes those of two rulesets."""
    for text in () if type(disk) is Disk else scalars(tree):
        text.place = replace(text.place, resolve=disk.resolve)
    return tree


def _read_files(root: Path, disk: Disk, problems: Problems) -> list[RulesetFile]:
    """Each file once, so that a shared parent cannot undo what one of its children changed."""
    files: dict[Path, RulesetFile] = {}
    unread = Problems()

    def visit(path: Path, named_at: Place, children: list[Path]) -> None:
        if path in children:
            circle = " -> ".join(file.name for file in [*children[children.index(path) :], path])
            raise refuse(named_at, f"extends goes round in a circle: {circle}. Remove one link.")
        if len(children) > limits.EXTENDS_DEPTH:
            raise refuse(named_at, f"extends goes more than {limits.EXTENDS_DEPTH} files deep.")
        if path not in files:
            file = _read_file(path, named_at, disk, problems)
            parents = file.tree.get("extends", Items())
            for parent in parents if isinstance(parents, Items) else [parents]:
                with unread.gathering():
                    visit(_parent_path(parent, disk), parent.place, [*children, path])
            files[path] = file

    with unread.gathering():
        visit(root, Place(root), [])
    if unread:  # without a parent, every rule it defines would be reported as missing
        raise InputError(*problems, *unread)
    if "format" not in files[root].tree:
        problems.add(Place(root, 1, 1), f"the ruleset does not state its format. Add 'format: {FORMAT}'.")
    return list(files.values())


def _read_file(path: Path, named_at: Place, disk: Disk, problems: Problems) -> RulesetFile:
    content = disk.read(path, named_at)
    if len(content) > limits.RULESET_BYTES:
        message = f"a ruleset file is at most {limits.RULESET_BYTES / 1e6:g} MB. Keep data in CSV files."
        raise refuse(Place(path), message)
    tree = parse(decode(content, path), path, problems)
    if not isinstance(tree, Keys):
        raise refuse(Place(path, 1, 1), "a ruleset is a mapping that starts with 'format: 1'; this is not.")
    stated = tree.get("format")
    if stated is not None and stated != FORMAT:
        raise stated.error(
            f"is '{as_written(stated)}', but this version of Curvebook reads format {FORMAT}. "
            "Correct it, or upgrade Curvebook."
        )
    return RulesetFile(path, content, _on(disk, tree))


def _parent_path(name: Node, disk: Disk) -> Path:
    library = {bundled.library_name(file): file for file in sorted(bundled.LIBRARY.rglob("*.yaml"))}
    if isinstance(name, Text) and name in library:
        return library[name]
    path = _ruleset_file(read_path(name), disk)
    if isinstance(name, Text) and name.startswith("cia") and not path.exists():
        match = nearest(name, library)
        fix = f"Did you mean '{match}'?" if match else f"It holds {', '.join(library)}."
        raise name.error(f"names '{name}', which is not in the library. {fix}")
    return path
