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


def follow(folder, page):
    """Do as the page says. Yields each output that it shows, with what was printed."""
    printed = ""
    for block in blocks(page):
        if block.language == "sh":
            printed = [typed(folder, line) for line in block.text.splitlines()][-1]
        elif block.language == "text":
            yield block.text, printed
        elif block.language == "diff":
            folder.write(block.file, edited((folder.path / block.file).read_text("utf-8"), block.text))
        elif block.file:
            folder.write(block.file, block.text)


def is_shown(shown, printed):
    """Spacing aside. A line of three dots stands for any lines."""
    parts = (re.escape(" ".join(part.split())) for part in re.split(r"(?m)^\.\.\.$", shown))
    return re.fullmatch(".*".join(parts), " ".join(printed.replace("\\", "/").split()))


def edited(text, difference):
    """The lines to find may have comments after them."""
    lines = difference.splitlines()
    old = "".join(re.escape(line[1:]) + r" *(?:#.*)?\n" for line in lines if line[0] in " -")
    new = "".join(line[1:] + "\n" for line in lines if line[0] in " +")
    text, count = re.subn("^" + old, lambda _: new, text, flags=re.MULTILINE)
    assert count == 1, difference
    return text
