"""The fenced blocks of the manual, and how a reader would act on them."""

import re
import shlex
import subprocess
from typing import NamedTuple

from support import ROOT

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]


class Block(NamedTuple):
    page: str
    language: str
    file: str
    text: str


def blocks(page):
    found = re.findall(
        r"^```(\w*)(?: file=(\S+))?\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL
    )
    return [Block(page.name, *parts) for parts in found]


def typed(folder, line):
    """What the command prints."""
    program, *arguments = shlex.split(line)
    if program == "git":
        identity = [
            "-c",
            "user.name=Test",
            "-c",
            "user.email=test@example.invalid",
            "-c",
            "commit.gpgsign=false",
        ]
        return subprocess.run(["git", *identity, *arguments], check=True, capture_output=True).stdout.decode()
    assert program == "curvebook"
    done = folder.command(*arguments)
    assert done.exit_code == 0, f"{line}\n{done.output}"
    return done.output


def edited(text, difference):
    """The lines to find may have comments after them."""
    lines = difference.splitlines()
    old = "".join(re.escape(line[1:]) + r" *(?:#.*)?\n" for line in lines if line[0] in " -")
    new = "".join(line[1:] + "\n" for line in lines if line[0] in " +")
    text, count = re.subn("^" + old, lambda _: new, text, flags=re.MULTILINE)
    assert count == 1, difference
    return text
