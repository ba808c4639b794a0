"""Write every document of a run."""

from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from importlib import import_module
from pathlib import Path

from curvebook import second_process
from curvebook.engine.run import Run
from curvebook.errors import how_to_install
from curvebook.progress import doing
from curvebook.report.draft import documents_of, render_marked
from curvebook.report.html.document import write_html
from curvebook.report.page import Page
from curvebook.report.passages import Passages
from curvebook.report.publishing import Draft, Publisher
from curvebook.report.round_trip import record, unused_passages
from curvebook.report.word.document import is_word
from curvebook.report.word.typed import Baseline
from curvebook.report.workbook.book import sheets_of
from curvebook.report.workbook.sheet import write_sheets


def write_documents(run: Run, folder: Path) -> list[str]:
    """Returns what to tell the user."""
    publisher, drafts = _publisher(run, folder), {}
    others, written = list[Future[None]](), dict[str, Future[Baseline]]()
    with ThreadPoolExecutor(1) as worker:
        for name in documents_of(run):
            page = Page.of(run, name)
            drafts[name] = passages = Passages(run, page.words)
            with doing(f"{name}.docx"):
                text = render_marked(run, page, name, passages)
            draft = Draft(name, text, [*passages.sources], [*passages.in_sentences])
            others.append(worker.submit(second_process.do, publisher.draw, page.charts))
            written[name] = worker.submit(second_process.do, publisher.write, draft)
        with doing("audit.xlsx"):
            write = partial(write_sheets, sheets_of(run), run.book.valuation.date)
            others.append(worker.submit(second_process.do, write, folder / "audit.xlsx"))
        with doing("aar.html"):
            others[0].result()  # its charts
            write_html(run, folder)
        for each in others:
            each.result()
        record(run, folder, drafts, {name: each.result() for name, each in written.items()})
    return unused_passages(run, {name for each in drafts.values() for name in each.sources})


def _publisher(run: Run, folder: Path) -> Publisher:
    options, reference = run.book.report, None
    if options.reference_document:
        written = options.written("reference_document")
        if not is_word(reference := run.files.content(options.reference_document, written.place)):
            raise written.error("is not a Word document. Save it as .docx.")
    if options.pdf:
        try:
            import_module("typst")
        except ImportError:
            raise options.written("pdf").error(
                f"needs the package typst. {how_to_install('typst')}"
            ) from None
    return Publisher(folder, str(run.book.valuation.entity), str(options.language), reference, options.pdf)
