"""Markdown to PDF, through pandoc and Typst."""

import re
from pathlib import Path

import pypandoc

from curvebook import bundled
from curvebook.engine.run import Run
from curvebook.errors import how_to_install
from curvebook.report.language import Language
from curvebook.report.markdown import DIALECT


def write_pdf(markdown: str, path: Path, run: Run, words: Language, contents: bool) -> None:
    try:
        import typst
    except ImportError:
        raise run.book.report.written("pdf").error(
            f"needs the package typst. {how_to_install('typst')}"
        ) from None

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
    inputs = {"entity": str(run.book.valuation.entity), "language": words.tag[:2]}
    inputs["draft"] = words.draft * any(f"**\\{each}" in markdown for each in (words.marker, words.review))
    typst.compile(str(typeset), output=str(path), sys_inputs=inputs, ignore_system_fonts=True)
    typeset.unlink()
