"""`init`: copy the starter ruleset into a folder."""

import json
from pathlib import Path

from curvebook import bundled
from curvebook.disk import is_stray
from curvebook.errors import Place, refuse, some

SCHEMA = "ruleset.schema.json"
_FOR_GIT = {
    ".gitignore": b"# Trial runs, and the lock files of Word and Excel.\nresults/\nresults-*/\n~$*\n",
    ".gitattributes": b"# Changing line endings would break the checksums of a kept run.\n* -text\n",
}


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
    if not (folder / ".git").exists():  # a repository has made its own choices
        contents |= {name: text for name, text in _FOR_GIT.items() if not (folder / name).exists()}
    try:
        for name, content in contents.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
    except OSError as error:
        raise refuse(Place(folder), f"cannot write here: {error.strerror}. Choose another folder.") from None
    return list(contents)
