"""`init`: copy the starter ruleset into a folder."""

import json
import re
from pathlib import Path

from curvebook import bundled
from curvebook.disk import is_stray
from curvebook.errors import Place, refuse, some

SCHEMA = "ruleset.schema.json"
_IGNORED = b"# Trial runs, and the lock files of Word and Excel.\nresults/\nresults-*/\n~$*\n"
_ATTRIBUTES = ".gitattributes"


def _protect_line_endings(folder: Path, names: list[str]) -> None:
    """Where git has other files or rules already, only Curvebook's own are added to them."""
    file, patterns = folder / _ATTRIBUTES, ["*"]
    if file.exists() or (folder / ".git").exists():
        own = [*names, "closes/", "passages/", "results*/"]
        patterns = sorted({"/" + re.sub("/.*", "/**", name) for name in own})
    lines = ["# Changing line endings would break the checksums of a kept run."]
    lines += [f"{pattern} -text" for pattern in patterns]
    with file.open("a", encoding="utf-8", newline="\n") as end:
        end.write("\n" * bool(end.tell()) + "\n".join(lines) + "\n")


def write_starter(folder: Path, example: str) -> list[str]:
    from curvebook.engine.schema import json_schema

    source = bundled.RULESETS / "examples" / example
    files = sorted(path for pattern in ("*.*", "reserving/*") for path in source.glob(pattern))
    contents = {
        file.relative_to(source).as_posix(): file.read_bytes() for file in files if not is_stray(file)
    }
    contents["ruleset.yaml"] = (
        f"# yaml-language-server: $schema={SCHEMA}\n".encode() + contents["ruleset.yaml"]
    )
    contents[SCHEMA] = json.dumps(json_schema(), indent=1).encode()
    if taken := [name for name in contents if (folder / name).exists()]:
        raise refuse(Place(folder), f"this folder already holds {some(taken)}. Choose another folder.")
    own = list(contents)
    if not any((folder / name).exists() for name in (".git", ".gitignore")):  # or it has made its own choices
        contents[".gitignore"] = _IGNORED
    try:
        for name, content in contents.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        _protect_line_endings(folder, own)
    except OSError as error:
        raise refuse(Place(folder), f"cannot write here: {error.strerror}. Choose another folder.") from None
    return [*contents, _ATTRIBUTES]
