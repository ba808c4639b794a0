"""Bad input: where it is, what is wrong, and the likely fix."""

import difflib
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path


class Option(str):
    """A command-line option, with the folder that its paths are relative to."""

    folder: Path

    def __new__(cls, text: str, folder: Path | None = None) -> "Option":
        option = super().__new__(cls, text)
        option.folder = folder or Path.cwd()
        return option


@dataclass(frozen=True)
class Place:
    """A position in a file, or a command-line option when `file` is text."""

    file: Path | str
    line: int = 0
    column: int = 0
    sheet: str | None = None
    # For a path that is written here. In a git revision, links lead where they led then.
    resolve: Callable[[Path], Path] = field(default=Path.resolve, compare=False, repr=False)

    def __str__(self) -> str:
        name = short_path(self.file) if isinstance(self.file, Path) else self.file
        if self.sheet:
            return f"{name} [{self.sheet}] {cell_name(self.line, self.column) if self.line else ''}".rstrip()
        return ":".join([name, *(str(number) for number in (self.line, self.column) if number)])


def cell_name(line: int, column: int) -> str:
    """Such as B4."""
    letters, column = "", max(column, 1)
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{line}"


@dataclass(frozen=True)
class Problem:
    """One thing to mend."""

    place: Place
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


class InputError(ValueError):
    """A ruleset or its data cannot be used. `problems` lists everything found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = tuple(dict.fromkeys(problems))

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def refuse(place: Place, message: str) -> InputError:
    return InputError(Problem(place, message))


class Problems(list[Problem]):
    """Gathers problems, so that the user sees them all in one go."""

    def add(self, place: Place, message: str) -> None:
        self.append(Problem(place, message))

    @contextmanager
    def gathering(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.extend(error.problems)

    def raise_any(self) -> None:
        if self:
            raise InputError(*self)


def nearest(word: str, choices: Iterable[str]) -> str | None:
    by_lower = {choice.lower(): choice for choice in choices}
    found = difflib.get_close_matches(word.lower(), by_lower, n=1, cutoff=0.65)
    return by_lower[found[0]] if found else None


def suggest(word: str, choices: Iterable[str]) -> str:
    """The likely fix for an unknown name: its nearest match, or else the choices."""
    choices = list(choices)
    if match := nearest(word, choices):
        return f"Did you mean '{match}'?"
    return f"Choose from: {some(choices, 25)}." if choices else "None is defined."


def some(items: Iterable[object], most: int = 8) -> str:
    """A list short enough for a message."""
    words = [str(item) for item in items]
    rest = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest


def how_to_install(package: str) -> str:
    """By the package's own name, as Curvebook is not on PyPI, and with the Python that is running."""
    python = short_path(Path(sys.executable))
    if " " in python:
        python = f'& "{python}"' if os.name == "nt" else f'"{python}"'  # PowerShell needs the &
    return f"Install it with: {python} -m pip install {package}"


def short_path(path: Path) -> str:
    """Relative to the working folder when it lies inside it."""
    whole, here = Path(os.path.normpath(path.absolute())), Path.cwd()
    return str(whole.relative_to(here) if whole.is_relative_to(here) else whole)
