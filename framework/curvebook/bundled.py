"""Where the guidance library, the examples and the templates are."""

from functools import cache
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries them inside the package; a checkout keeps them at its root.
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parents[1]

RULESETS = _ROOT / "rulesets"
LIBRARY = RULESETS / "cia"
TEMPLATES = _ROOT / "templates"


@cache
def in_library(file: Path | str) -> bool:
    return isinstance(file, Path) and file.is_relative_to(LIBRARY)


def library_name(file: Path) -> str:
    return file.relative_to(RULESETS).with_suffix("").as_posix()


@cache
def words(file: str) -> dict[str, Any]:
    """A catalogue of wording among the templates."""
    import yaml  # late, so that --help does not wait for it

    text = (TEMPLATES / file).read_text(encoding="utf-8")
    return dict(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
