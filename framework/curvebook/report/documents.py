"""Write every document of a run."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from curvebook.engine.run import Run
from curvebook.progress import doing
from curvebook.report.draft import documents_of, render_marked
from curvebook.report.html.document import write_html
from curvebook.report.language import Language
from curvebook.report.page import Page
from curvebook.report.passages import Passages, unmarked
from curvebook.report.pdf import write_pdf
from curvebook.report.round_trip import record, unused_passages
from curvebook.report.word.document import reference_document, write_word
from curvebook.report.workbook.book import write_workbook


def write_documents(run: Run, folder: Path) -> list[str]:
    """Returns what to tell the user."""
    drafts = {}
    # Much of the time of a Word file is spent waiting for pandoc, so the rest is written meanwhile.
    with ThreadPoolExecutor(1) as worker:
        converted = []
        for document in documents_of(run):
            page = Page.of(run, document)
            drafts[document] = Passages(run, page.words)
            with doing(f"{document}.docx"):
                marked = render_marked(run, page, document, drafts[document])
                for chart in page.charts:
                    chart.draw(folder)
            converted.append(
                worker.submit(_convert, marked, folder / document, run, page.words, reference_document(run))
            )
        with doing("aar.html"):
            write_html(run, folder)
        with doing("audit.xlsx"):
            write_workbook(run, folder / "audit.xlsx")
        for each in converted:
            each.result()
    record(run, folder, drafts)
    return unused_passages(run, {name for each in drafts.values() for name in each.sources})


def _convert(marked: str, path: Path, run: Run, words: Language, reference: bytes | None) -> None:
    path.with_suffix(".md").write_text(unmarked(marked), encoding="utf-8", newline="\n")
    write_word(marked, path.with_suffix(".docx"), run, words, reference)
    if run.book.report.pdf:
        write_pdf(unmarked(marked), path.with_suffix(".pdf"), run, words, contents=path.name == "aar")
