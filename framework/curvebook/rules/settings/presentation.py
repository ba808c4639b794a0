"""Settings for the documents. They change no figure."""

from typing import Literal

from curvebook.rules.core.fields import FilePath, Flag, Words
from curvebook.ruleset.model import Model

Scale = Literal["units", "thousands", "millions"]


class ReportOptions(Model):
    language: Literal["en", "fr"] = "en"
    data_in: Scale = "units"
    """What an amount of 1 stands for in the data."""
    amounts: Scale | None = None
    """How the documents show amounts, if not as in the data. The result tables do not change."""
    templates: FilePath | None = None
    """A folder of your own templates, which replace or follow sections."""
    reference_document: FilePath | None = None
    """A .docx file whose styles, page, header and footer the Word documents take."""
    pdf: Flag = False
    """true also writes PDF files, with the pdf extra installed."""

    @property
    def shown_in(self) -> Scale:
        return self.amounts or self.data_in


class WorkbookOptions(Model):
    groups: list[Words] | None = None
    """The groups to work out in full when the book is too large for all. By default, the largest."""
