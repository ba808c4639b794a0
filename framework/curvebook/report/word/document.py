"""Markdown to Word through pandoc, with the finish that Markdown cannot express."""

import io
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import docx
import pypandoc
from docx.oxml.ns import qn
from docx.shared import Emu

from curvebook.report.language import Language
from curvebook.report.markdown import DIALECT
from curvebook.report.word.controls import add_controls, highlight_open_passages, numbered_links
from curvebook.report.word.fields import add_contents, add_page_numbers, mark_as_draft, number_caption
from curvebook.report.word.styles import apply_house_style, borrow_styles
from curvebook.report.word.tables import finish_table


def is_word(content: bytes) -> bool:
    try:
        docx.Document(io.BytesIO(content))
    except Exception:  # a file that is not Word's fails in many ways
        return False
    return True


def write_word(markdown: str, path: Path, entity: str, words: Language, reference: bytes | None) -> None:
    markdown, passages = numbered_links(markdown)
    document = _converted(markdown, path, words)
    apply_house_style(document)
    if reference is not None:
        with tempfile.TemporaryDirectory() as folder:
            _company_style(reference, house=document).save(styles := str(Path(folder, "reference.docx")))
            document = _converted(markdown, path, words, f"--reference-doc={styles}")
    section = document.sections[0]
    width = Emu(section.page_width - section.left_margin - section.right_margin)
    add_page_numbers(section, entity, width)
    for paragraph in document.paragraphs:
        _finish_paragraph(paragraph, document, words)
    if highlight_open_passages(document, words):
        mark_as_draft(section, words.draft)
    for table in document.tables:
        finish_table(table, width)
    for picture in document.inline_shapes:
        picture.width, picture.height = width, Emu(picture.height * width // picture.width)
    if path.stem == "aar":
        add_contents(document, words.contents, width)
    add_controls(document, passages, words)
    document.save(str(path))


def _converted(markdown: str, path: Path, words: Language, *options: str) -> Any:
    """In the draft's own folder, since pandoc would split a path to its charts at each : or ;."""
    arguments = ["--shift-heading-level-by=-1", f"--metadata=lang={words.tag}", "--standalone", *options]
    done = subprocess.run(
        [pypandoc.get_pandoc_path(), f"--from={DIALECT}", f"--output={path.name}", *arguments],
        input=markdown.encode(),
        cwd=path.parent,
        capture_output=True,
        check=False,
    )
    if done.returncode:  # any Markdown converts, so the fault is in writing
        raise OSError(done.stderr.decode(errors="replace").strip().partition("\n")[0])
    return docx.Document(str(path))


def _company_style(content: bytes, house: Any) -> Any:
    """The company's document seldom has pandoc's styles, so it borrows those that it lacks."""
    reference = docx.Document(io.BytesIO(content))
    borrow_styles(reference, house)
    for key in ("page_width", "page_height", "left_margin", "right_margin"):
        if getattr(reference.sections[-1], key) is None:
            setattr(reference.sections[-1], key, getattr(house.sections[0], key))
    return reference


def _finish_paragraph(paragraph: Any, document: Any, words: Language) -> None:
    caption = re.match(rf"({words.table}|Figure) (\d+)(\. .*)", paragraph.text)
    if caption and all(run.bold for run in paragraph.runs):
        paragraph.style = document.styles["Table Caption"]
        number_caption(paragraph, *caption.groups())
    following = paragraph._p.getnext()
    if following is not None and (
        following.tag == qn("w:tbl") or following.find(f".//{qn('w:drawing')}") is not None
    ):
        for lead in [paragraph._p, *paragraph._p.xpath("preceding-sibling::*[1][self::w:p]")]:
            lead.get_or_add_pPr().keepNext_val = True  # the caption, and the words that introduce it
