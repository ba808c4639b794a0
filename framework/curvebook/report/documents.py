"""Write every document of a run."""

from pathlib import Path

from curvebook.engine.run import Run
from curvebook.progress import doing
from curvebook.report.draft import documents_of, render_marked
from curvebook.report.html.document import write_html
from curvebook.report.page import Page
from curvebook.report.passages import Passages, unmarked
from curvebook.report.pdf import write_pdf
from curvebook.report.round_trip import record, unused_passages
from curvebook.report.word.document import write_word
from curvebook.report.workbook.book import write_workbook


def write_documents(run: Run, folder: Path) -> list[str]:
    """Returns what to tell the user."""
    drafts = {}
    for document in documents_of(run):
        with doing(f"{document}.docx"):
            drafts[document] = _write_draft(run, document, folder)
    record(run, folder, drafts)
    with doing("aar.html"):
        write_html(run, folder)
    with doing("audit.xlsx"):
        write_workbook(run, folder / "audit.xlsx")
    return unused_passages(run, {name for each in drafts.values() for name in each.sources})


def _write_draft(run: Run, document: str, folder: Path) -> Passages:
    page = Page.of(run, document)
    passages = Passages(run, page.words)
    marked = render_marked(run, page, document, passages)
    for chart in page.charts:
        chart.draw(folder)
    (folder / f"{document}.md").write_text(unmarked(marked), encoding="utf-8", newline="\n")
    write_word(marked, folder / f"{document}.docx", run, page.words, contents=document == "aar")
    if run.book.report.pdf:
        write_pdf(unmarked(marked), folder / f"{document}.pdf", run, page.words, contents=document == "aar")
    return passages
