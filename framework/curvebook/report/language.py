"""What differs by language outside the templates."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from curvebook.report import formats, french
from curvebook.report.markdown import escape


@dataclass(frozen=True)
class Language:
    tag: str
    styles: Mapping[str, Callable[..., str]]
    phrases: Mapping[str, Callable[..., Any]]  # filters that hold words
    money: Callable[[str, str, int], str]
    table: str
    contents: str
    at: str  # before a term
    marker: str  # starts what is left for the actuary
    review: str  # starts what was written for another date
    written_for: str
    draft: str
    remaining: tuple[str, str, str]  # of passages: none, one and several
    more_rows: str
    rounding: str
    less: str  # starts the heading of a column that is subtracted
    scales: Mapping[int, str]

    def to_complete(self, what: object) -> Markup:
        return Markup(f"**\\{self.marker} {escape(what)}\\]**")

    def to_review(self, day: datetime.date) -> Markup:
        return Markup(f"**\\{self.review} {self.written_for} {self.styles['date'](day)}\\]**")


LANGUAGES = {
    "en": Language(
        "en-CA",
        formats.STYLES,
        {"listing": formats.listing, "by_term": formats.by_term},
        formats.money,
        "Table",
        "Contents",
        "at",
        "[To complete:",
        "[To review:",
        "written for",
        "Draft",
        (
            "No passage of this report remains to complete.",
            "One passage of this report remains to complete or review.",
            "{} passages of this report remain to complete or review.",
        ),
        "Another {} rows are in the result tables.",
        "Because of rounding, some figures do not add to their total.",
        "Less ",
        {1000: "in thousands", 1_000_000: "in millions"},
    ),
    "fr": Language(
        "fr-CA",
        french.STYLES,
        {"listing": french.listing, "by_term": french.by_term},
        french.money,
        "Tableau",
        "Table des matières",
        "à",
        "[À compléter\u00a0:",
        "[À revoir\u00a0:",
        "rédigé pour le",
        "Projet",
        (
            "Aucun passage de ce rapport ne reste à compléter.",
            "Un passage de ce rapport reste à compléter ou à revoir.",
            "{} passages de ce rapport restent à compléter ou à revoir.",
        ),
        "Les tableaux de résultats contiennent {} autres lignes.",
        "Les chiffres étant arrondis, leur somme peut différer du total.",
        "Moins",
        {1000: "en milliers", 1_000_000: "en millions"},
    ),
}
