"""What Curvebook asks of git. It only reads."""

import re
import subprocess
from pathlib import Path

from curvebook.disk import Disk
from curvebook.errors import Place, refuse, suggest


def _git(folder: Path, *arguments: str) -> bytes | None:
    """None where git is absent, or has no answer."""
    try:
        done = subprocess.run(
            ["git", "--no-optional-locks", "-C", str(folder), *arguments], capture_output=True, check=False
        )
    except OSError:
        return None
    return None if done.returncode else done.stdout


def _text(folder: Path, *arguments: str) -> str | None:
    answer = _git(folder, *arguments)
    return None if answer is None else answer.decode("utf-8", "replace").strip()


def state(folder: Path, results: Path) -> dict[str, object] | None:
    """The commit, and whether anything but the results differs from it."""
    commit, root = _text(folder, "rev-parse", "HEAD"), _text(folder, "rev-parse", "--show-toplevel")
    if not (commit and root):
        return None
    changed = (_text(Path(root), "status", "--porcelain", "-z", "--untracked-files=all") or "").split("\0")
    paths = (Path(root) / re.sub(r"^..? +", "", line) for line in changed if line)
    own = re.compile(rf"{re.escape(results.name)}(-[\d-]{{10,}})?|\.{re.escape(results.name)}[-.].*")
    others = [
        p
        for p in paths
        if not any(up.parent == results.parent and own.fullmatch(up.name) for up in [p, *p.parents])
    ]
    return {"commit": commit, "clean": not others}


class Revision(Disk):
    """The files of a commit. Those outside the repository, or that git ignores, come from the disk."""

    def __init__(self, argument: str) -> None:
        name, _, path = argument.partition(":")
        place, root = Place(argument), _text(Path.cwd(), "rev-parse", "--show-toplevel")
        if root is None:
            raise refuse(place, "there is no such file, and the working folder is not in a git repository.")
        self.root, self.name = Path(root).resolve(), name
        commit = _text(
            self.root, "rev-parse", "--verify", "--quiet", "--end-of-options", f"{name}^{{commit}}"
        )
        if not commit:
            known = (_text(self.root, "for-each-ref", "--format=%(refname:short)") or "").split()
            raise refuse(place, f"git has no revision '{name}'. {suggest(name, ['HEAD', *known])}")
        self.commit = commit
        listed = (_text(self.root, "ls-tree", "-r", "-z", "--name-only", commit) or "").split("\0")
        self._files = {self.root / file for file in listed if file}

        path = path.replace("\\", "/")
        folders = [Path.cwd()] if path.startswith(".") else [self.root, Path.cwd()]
        tries = [(folder / path / tail).resolve() for folder in folders for tail in ("", "ruleset.yaml")]
        found = [each for each in tries if each in self._files]
        if not found:
            rulesets = sorted(file for file in listed if file.endswith((".yaml", ".yml")))
            raise refuse(place, f"revision {name} has no file '{path}'. {suggest(path, rulesets)}")
        self.ruleset, self._closes = found[0], set[Path]()

    def listed(self, folder: Path) -> list[str]:
        """A close that was booked since the commit is the opening of both sides."""
        self._closes.add(folder)
        return super().listed(folder)

    def _is_on_disk(self, path: Path) -> bool:
        if not self._closes.isdisjoint(path.parents):
            return True
        return (
            not path.is_relative_to(self.root) or _git(self.root, "check-ignore", "-q", str(path)) is not None
        )

    def is_file(self, path: Path) -> bool:
        return path in self._files or (self._is_on_disk(path) and path.is_file())

    def read(self, path: Path, named_at: Place) -> bytes:
        if path in self._files:
            content = _git(
                self.root, "cat-file", "--filters", f"{self.commit}:{path.relative_to(self.root).as_posix()}"
            )
            if content is not None:
                return content
        elif self._is_on_disk(path):
            return super().read(path, named_at)
        raise refuse(named_at, f"revision {self.name} has no file {path.relative_to(self.root).as_posix()}.")
