"""From the text of a draft to its files. Nothing here sees the run, so a second process can do it."""

from dataclasses import dataclass
from pathlib import Path

from curvebook.report.charts import Chart
from curvebook.report.language import LANGUAGES
from curvebook.report.passages import unmarked
from curvebook.report.pdf import write_pdf
from curvebook.report.word.document import write_word
from curvebook.report.word.typed import Baseline, baseline


@dataclass(frozen=True)
class Draft:
    name: str
    marked: str  # Markdown, with the marks of its passages
    passages: list[str]
    in_sentences: list[str]  # those of them that stand within a sentence


@dataclass(frozen=True)
class Publisher:
    folder: Path
    entity: str
    language: str
    reference: bytes | None  # the company's Word document
    pdf: bool

    def draw(self, charts: list[Chart]) -> None:
        for chart in charts:
            chart.draw(self.folder)

    def write(self, draft: Draft) -> Baseline:
        """Returns the Word file as written, against which to find what is typed."""
        path, words = self.folder / f"{draft.name}.docx", LANGUAGES[self.language]
        text = unmarked(draft.marked)
        path.with_suffix(".md").write_text(text, encoding="utf-8", newline="\n")
        write_word(draft.marked, path, self.entity, words, self.reference)
        if self.pdf:
            write_pdf(text, path.with_suffix(".pdf"), self.entity, words, contents=draft.name == "aar")
        return baseline(path.read_bytes(), draft.passages, draft.in_sentences, words)
