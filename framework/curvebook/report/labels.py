"""The names of lines and columns, which results.xlsx and the drafts share."""

from functools import cache

import yaml

from curvebook import bundled


@cache
def labels() -> dict[str, list[str]]:
    """In English and French."""
    text = (bundled.TEMPLATES / "aar" / "labels.yaml").read_text("utf-8")
    found: dict[str, list[str]] = yaml.load(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    return found


def label(key: str, language: str) -> str:
    """`table.line` falls back on `line`, and that on its own name."""
    found = labels().get(key) or labels().get(bare := key.split(".", 1)[-1]) or [bare, bare]
    return found[language == "fr"]
