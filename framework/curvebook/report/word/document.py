"""Markdown to Word through pandoc, with the finish that Markdown cannot express."""

import copy
import io
import re
import tempfile
from pathlib import Path
from typing import Any

import docx
import pypandoc
from docx.enum.text import WD_COLOR_INDEX
from docx.shared import Emu

from curvebook.engine.run import Run
from curvebook.report.language import Language
from curvebook.report.markdown import DIALECT
from curvebook.report.word.fields import add_contents, add_page_numbers, number_caption
from curvebook.report.word.styles import apply_house_style
from curvebook.report.word.tables import finish_table


def write_word(markdown: str, path: Path, run: Run, words: Language, contents: bool) -> None:
    document = _converted(markdown, path, words)
    apply_house_style(document)
    if run.book.report.reference_document:
        document = _in_company_style(markdown, path, run, words, house=document)
    section = document.sections[0]
    width = Emu(section.page_width - section.left_margin - section.right_margin)
    add_page_numbers(section, run.book.valuation.entity, width)
    for paragraph in document.paragraphs:
        _finish_paragraph(paragraph, document, words)
    for table in document.tables:
        finish_table(table, width)
    for picture in document.inline_shapes:
        picture.width, picture.height = width, Emu(picture.height * width // picture.width)
    if contents:
        add_contents(document, words.contents, width)
    document.save(str(path))


def _converted(markdown: str, path: Path, words: Language, *options: str) -> Any:
    arguments = [
        "--shift-heading-level-by=-1",
        f"--resource-path={path.parent}",
        f"--metadata=lang={words.tag}",
    ]
    try:
        pypandoc.convert_text(
            markdown,
            "docx",
            DIALECT,
            outputfile=path,
            extra_args=[*arguments, "--standalone", *options],
            verify_format=False,
        )
    except RuntimeError as error:  # any Markdown converts, so the fault is in writing
        raise OSError(str(error).partition("\n")[0].strip()) from None
    return docx.Document(str(path))


def _in_company_style(markdown: str, path: Path, run: Run, words: Language, house: Any) -> Any:
    """The company's document seldom has pandoc's styles, so it borrows those that it lacks."""
    options = run.book.report
    assert options.reference_document is not None
    written = options.written("reference_document")
    content = run.files.content(options.reference_document, written.place)
    try:
        reference = docx.Document(io.BytesIO(content))
    except Exception:  # a file that is not Word's fails in many ways
        raise written.error("is not a Word document. Save it as .docx.") from None
    has = {name for style in reference.styles for name in (style.style_id, style.name)}
    reference.styles.element.extend(
        copy.deepcopy(style.element) for style in house.styles if not {style.style_id, style.name} & has
    )
    for key in ("page_width", "page_height", "left_margin", "right_margin"):
        if getattr(reference.sections[-1], key) is None:
            setattr(reference.sections[-1], key, getattr(house.sections[0], key))
    with tempfile.TemporaryDirectory() as folder:
        reference.save(completed := str(Path(folder) / "reference.docx"))
        return _converted(markdown, path, words, f"--reference-doc={completed}")


def _finish_paragraph(paragraph: Any, document: Any, words: Language) -> None:
    caption = re.match(rf"({words.table}|Figure) (\d+)(\. .*)", paragraph.text)
    if caption and all(run.bold for run in paragraph.runs):
        paragraph.style = document.styles["Table Caption"]
        number_caption(paragraph, *caption.groups())
    in_marker = False
    for run in paragraph.runs:
        in_marker = bool(run.bold) and (in_marker or run.text.startswith(words.marker[:3]))
        if in_marker:
            run.font.highlight_color = WD_COLOR_INDEX.YELLOW
