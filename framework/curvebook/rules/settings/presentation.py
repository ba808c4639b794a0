"""Settings for the documents. They change no figure."""

from typing import Literal

from curvebook.rules.core.fields import Date, FilePath, Flag, Words
from curvebook.ruleset.model import Model

Scale = Literal["units", "thousands", "millions"]
SCALES = {"units": 1, "thousands": 1000, "millions": 1_000_000}


class Passage(Model):
    """Its text, or a mapping."""

    shorthand = "text"

    text: Words
    date: Date | None = None
    """The valuation that it was written for. At any other, it is marked for review."""


class ReportOptions(Model):
    language: Literal["en", "fr"] = "en"
    data_in: Scale = "units"
    """What an amount of 1 stands for in the data."""
    amounts: Scale | None = None
    """How the documents show amounts, if not as in the data. The result tables do not change."""
    insurer: Literal["life", "property_casualty"] | None = None
    """Chooses between OSFI's life tables and the capital test's inputs. By default, the balances decide."""
    passages: dict[Words, Passage] | None = None
    """Your words for the passages to complete, by name."""
    passages_folder: FilePath | None = None
    """Of the passages in Markdown files. By default, 'passages' beside the ruleset."""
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
