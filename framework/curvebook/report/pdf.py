"""Markdown to PDF, through pandoc and Typst."""

import re
from pathlib import Path

import pypandoc

from curvebook import bundled
from curvebook.report.language import Language
from curvebook.report.markdown import DIALECT


def write_pdf(markdown: str, path: Path, entity: str, words: Language, contents: bool) -> None:
    import typst  # an extra

    options = [
        "--shift-heading-level-by=-1",
        "--wrap=none",
        f"--template={bundled.TEMPLATES / 'pdf' / 'page.typ'}",
    ]
    source = pypandoc.convert_text(markdown, "typst", DIALECT, extra_args=options, verify_format=False)
    caption = rf"^#strong\[(?:{words.table}|Figure) \d+\\?\. .*\]$"
    source = re.sub(
        caption, r"#block(sticky: true, text(9.5pt, fill: ink)[\g<0>])", source, flags=re.MULTILINE
    )
    if contents and "\n= " in source:
        parts = source.split("\n= ", 2)  # after the summary
        parts[-2] += f"\n#pagebreak()\n#outline(title: [{words.contents}], depth: 1)\n"
        source = "\n= ".join(parts)
    (typeset := path.with_suffix(".typ")).write_text(source, encoding="utf-8")  # beside the charts
    inputs = {"entity": entity, "language": words.tag[:2]}
    inputs["draft"] = words.draft * any(f"**\\{each}" in markdown for each in (words.marker, words.review))
    typst.compile(str(typeset), output=str(path), sys_inputs=inputs, ignore_system_fonts=True)
    typeset.unlink()
