"""The names of lines and columns, which results.xlsx and the drafts share."""

from curvebook import bundled


def labels() -> dict[str, list[str]]:
    """In English and French."""
    return bundled.words("aar/labels.yaml")


def label(key: str, language: str) -> str:
    """`table.line` falls back on `line`, and that on its own name."""
    found = labels().get(key) or labels().get(bare := key.split(".", 1)[-1]) or [bare, bare]
    return found[language == "fr"]
