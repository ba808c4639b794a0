"""What Curvebook asks of git. It only reads."""

import re
import subprocess
from pathlib import Path
from typing import NamedTuple

from curvebook.disk import Disk, is_stray
from curvebook.errors import Place, refuse, short_path, suggest

_LINK, _SUBMODULE = "120000", "160000"  # git's modes
_MOST_LINKS = 40


class GitError(Exception):
    """In git's own words, which hold its remedy."""


def _git(folder: Path, *arguments: str) -> bytes | None:
    """None where git's answer is no."""
    try:
        done = subprocess.run(
            ["git", "--no-optional-locks", "-C", str(folder), *arguments], capture_output=True, check=False
        )
    except OSError:
        raise GitError("git cannot be started. Install it, or put it on the path.") from None
    if done.returncode not in (0, 1):
        raise GitError(f"git says:\n{done.stderr.decode('utf-8', 'replace').strip()}")
    return None if done.returncode else done.stdout


def _text(folder: Path, *arguments: str) -> str:
    return (_git(folder, *arguments) or b"").decode("utf-8", "replace").rstrip("\r\n")


def _root(folder: Path) -> Path | None:
    """None outside a repository. Git fails alike there and in one that it will not read."""
    try:
        return Path(_text(folder, "rev-parse", "--show-toplevel")).resolve()
    except GitError:
        if any((each / ".git").exists() for each in (folder, *folder.parents)):
            raise
        return None


def _commit(root: Path, name: str) -> str:
    return _text(root, "rev-parse", "--verify", "--quiet", "--end-of-options", f"{name}^{{commit}}")


def state(folder: Path, results: Path) -> dict[str, object] | None:
    """The commit, and whether anything but the results differs from it."""
    root = _root(folder)
    if not (root and (commit := _commit(root, "HEAD"))):
        return None
    changed = _text(root, "status", "--porcelain", "-z", "--no-renames", "--untracked-files=all")
    paths = (root / line[3:] for line in changed.split("\0") if line)
    own = re.compile(rf"{re.escape(results.name)}(-[\d-]{{10,}})?|\.{re.escape(results.name)}[-.].*")
    others = [
        p
        for p in paths
        if not is_stray(p)
        and not any(up.parent == results.parent and own.fullmatch(up.name) for up in [p, *p.parents])
    ]
    return {"commit": commit, "clean": not others}


class _Stored(NamedTuple):
    repository: Path  # the whole, or a submodule
    name: str  # as git shows it: COMMIT:PATH


class Revision(Disk):
    """The files of a commit. Those outside the repository, or that git ignores, come from the disk."""

    def __init__(self, argument: str) -> None:
        self.name, _, path = argument.partition(":")
        self._place, self._closes = Place(argument), set[Path]()
        self._files: dict[Path, _Stored] = {}
        self._links: dict[Path, _Stored] = {}
        self._repositories: list[Path] = []  # each submodule after its parent
        self._unread: dict[Path, GitError] = {}  # submodules, which matter only if the ruleset uses them
        try:
            self.root = self._open()
        except GitError as error:
            raise refuse(self._place, str(error)) from None
        self._folders = {folder for file in [*self._files, *self._links] for folder in file.parents}

        path = path.replace("\\", "/")
        folders = [Path.cwd()] if path.startswith(".") else [self.root, Path.cwd()]
        tries = [self.resolve(folder / path / tail) for folder in folders for tail in ("", "ruleset.yaml")]
        found = [each for each in tries if each in self._files]
        if not found:
            self._refuse_unread(tries[0], self._place)
            names = (file.relative_to(self.root).as_posix() for file in self._files)
            rulesets = sorted(name for name in names if name.endswith((".yaml", ".yml")))
            raise refuse(self._place, f"revision {self.name} has no file '{path}'. {suggest(path, rulesets)}")
        self.ruleset = found[0]

    def _open(self) -> Path:
        root = _root(Path.cwd())
        if root is None:
            raise refuse(
                self._place, "there is no such file, and the working folder is not in a git repository."
            )
        if not (commit := _commit(root, self.name)):
            known = _text(root, "for-each-ref", "--format=%(refname:short)").split()
            raise refuse(
                self._place, f"git has no revision '{self.name}'. {suggest(self.name, ['HEAD', *known])}"
            )
        self._list(root, commit)
        return root

    def _list(self, repository: Path, commit: str) -> None:
        entries = _text(repository, "ls-tree", "-r", "-z", "--full-tree", commit)
        self._repositories.append(repository)
        for mode, identity, name in re.findall(r"(\d+) \w+ (\w+)\t([^\0]+)", entries):
            if mode == _SUBMODULE:
                try:
                    self._list(repository / name, identity)
                except GitError as error:
                    self._unread[repository / name] = error
            else:
                kind = self._links if mode == _LINK else self._files
                kind[repository / name] = _Stored(repository, f"{commit}:{name}")

    def _ask(self, repository: Path, *arguments: str) -> bytes | None:
        try:
            return _git(repository, *arguments)
        except GitError as error:
            raise refuse(self._place, str(error)) from None

    def resolve(self, path: Path, links_followed: int = 0) -> Path:
        """Through the links of the commit, wherever they lead today."""
        if links_followed > _MOST_LINKS:
            raise refuse(self._place, f"the link {short_path(path)} goes round in a circle.")
        here = Path()
        for part in path.absolute().parts:
            here = here.parent if part == ".." else here / part
            if link := self._links.get(here):
                target = self._ask(link.repository, "cat-file", "blob", link.name) or b""
                here = self.resolve(here.parent / target.decode("utf-8", "replace"), links_followed + 1)
            elif here not in self._files and here not in self._folders:
                here = here.resolve()
        return here

    def listed(self, folder: Path) -> list[str]:
        """A close that was booked since the commit is the opening of both sides."""
        self._closes.add(folder)
        return super().listed(folder)

    def _refuse_unread(self, path: Path, named_at: Place) -> None:
        for submodule, error in self._unread.items():
            if path.is_relative_to(submodule):
                raise refuse(
                    named_at,
                    f"the submodule {short_path(submodule)} cannot be read as it was in {self.name}. "
                    f"Try 'git submodule update --init', and 'git fetch' inside it; {error}",
                )

    def _is_on_disk(self, path: Path) -> bool:
        if not self._closes.isdisjoint(path.parents) or not path.is_relative_to(self.root):
            return True
        self._refuse_unread(path, self._place)
        repository = [each for each in self._repositories if path.is_relative_to(each)][-1]
        try:
            return _git(repository, "check-ignore", "-q", str(path)) is not None
        except GitError:  # it lies beyond a link or a submodule that is newer than the commit
            return False

    def is_file(self, path: Path) -> bool:
        path = self._target(path)
        return path in self._files or (self._is_on_disk(path) and path.is_file())

    def _target(self, path: Path) -> Path:
        """A file that is named by its period is not known when its path is resolved."""
        return path if self._links.keys().isdisjoint([path, *path.parents]) else self.resolve(path)

    def read(self, path: Path, named_at: Place) -> bytes:
        path = self._target(path)
        if file := self._files.get(path):
            content = self._ask(file.repository, "cat-file", "--filters", file.name)
            if content is not None:
                return content
        elif self._is_on_disk(path):
            return super().read(path, named_at)
        raise refuse(named_at, f"revision {self.name} has no file {path.relative_to(self.root).as_posix()}.")
