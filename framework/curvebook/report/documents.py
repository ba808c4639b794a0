"""Write every document of a run."""

from pathlib import Path

from curvebook.engine.run import Run
from curvebook.progress import doing
from curvebook.report.draft import documents_of, render
from curvebook.report.html.document import write_html
from curvebook.report.page import Page
from curvebook.report.pdf import write_pdf
from curvebook.report.word.document import write_word
from curvebook.report.workbook.book import write_workbook


def write_documents(run: Run, folder: Path) -> None:
    for document in documents_of(run):
        with doing(f"{document}.docx"):
            _write_draft(run, document, folder)
    with doing("aar.html"):
        write_html(run, folder)
    with doing("audit.xlsx"):
        write_workbook(run, folder / "audit.xlsx")


def _write_draft(run: Run, document: str, folder: Path) -> None:
    page = Page.of(run, document)
    markdown = render(run, page, document)
    for chart in page.charts:
        chart.draw(folder)
    (folder / f"{document}.md").write_text(markdown, encoding="utf-8", newline="\n")
    write_word(markdown, folder / f"{document}.docx", run, page.words, contents=document == "aar")
    if run.book.report.pdf:
        write_pdf(markdown, folder / f"{document}.pdf", run, page.words, contents=document == "aar")
