"""A ruleset, validated: its valuation, its rules and its expectations."""

import datetime
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from curvebook import bundled
from curvebook.disk import Disk
from curvebook.engine.standing import standing_rules
from curvebook.engine.store.chain import booked_dates, with_booked_opening
from curvebook.errors import Place, Problem, Problems, nearest, suggest
from curvebook.ifrs17.cells import TOTAL
from curvebook.message import PLUG_IN, catalogue
from curvebook.rules.assumptions.parameter import Parameter
from curvebook.rules.checks import guidance
from curvebook.rules.core.base import Finding, Rule
from curvebook.rules.core.section_names import SECTIONS
from curvebook.rules.core.valuation import Valuation
from curvebook.rules.named_table import NamedTable
from curvebook.rules.risk.correlation import EntityRisk
from curvebook.rules.sections import read_rule
from curvebook.rules.settings.acceptance import Acceptance
from curvebook.rules.settings.accounts import Accounts
from curvebook.rules.settings.books import Books
from curvebook.rules.settings.expectation import Expectation
from curvebook.rules.settings.presentation import ReportOptions, WorkbookOptions
from curvebook.rules.settings.review import Review
from curvebook.ruleset.document import Document, read_document
from curvebook.ruleset.model import Model
from curvebook.ruleset.nodes import Items, Keys, Node, scalars
from curvebook.ruleset.values import Scope

TOP_MODELS: dict[str, type[Model]] = {
    "valuation": Valuation,
    "accounts": Accounts,
    "risk_adjustment": EntityRisk,
    "books": Books,
    "report": ReportOptions,
    "workbook": WorkbookOptions,
}
_TOP_KEYS = ["format", "extends", "reviewed", *TOP_MODELS, *SECTIONS, "expect", "accept"]
_GUIDANCE_FILE = bundled.LIBRARY / "parameters.yaml"


@dataclass
class Book:
    document: Document
    valuation: Valuation
    rules: dict[str, Rule] = field(default_factory=dict)  # by full name, such as curves.illiquid
    expectations: list[Expectation] = field(default_factory=list)
    report: ReportOptions = field(default_factory=ReportOptions.model_construct)
    workbook: WorkbookOptions | None = None
    reviews: dict[Path, Review] = field(default_factory=dict)
    accept: dict[str, Acceptance] = field(default_factory=dict)  # by the finding's code
    books: Books = field(default_factory=Books.model_construct)
    booked: list[datetime.date] = field(default_factory=list)  # the dates in valuation.closes

    @property
    def latest_close(self) -> datetime.date | None:
        return max((day for day in self.booked if day < self.valuation.date), default=None)

    @property
    def opens_from_books(self) -> bool:
        closes, day = self.valuation.closes, self.latest_close
        return bool(closes and day and self.valuation.opening == (closes / str(day)).resolve())

    def reason_for(self, finding: Finding) -> str:
        """Empty unless the ruleset accepts it."""
        entry = self.accept.get(finding.code)
        if entry is None or (entry.until and entry.until < self.valuation.date):
            return ""
        return entry.reason if entry.rules is None or finding.rule in entry.rules else ""

    def section(self, section: str) -> dict[str, Rule]:
        prefix = f"{section}."
        return {
            name.removeprefix(prefix): rule for name, rule in self.rules.items() if name.startswith(prefix)
        }


def read_book(
    path: Path,
    overrides: Mapping[str, str],
    problems: Problems,
    disk: Disk | None = None,
    folder: Path | None = None,
) -> Book | None:
    return build_book(read_document(path, SECTIONS, overrides, problems, disk, folder), problems)


def build_book(document: Document, problems: Problems, like: Book | None = None) -> Book | None:
    """Rules with problems are left out, so that the rest can still be tried. None without a valuation.

    A rule written the same as in `like` is the same object.
    """
    tree = document.tree
    problems.extend(_unknown_sections(tree))
    scope = Scope(document.names)
    sections = {section: _rules_of(tree, section, problems) for section in SECTIONS}
    scope.stated = {name: Parameter.stated_values(node) for name, node in sections["parameters"].items()}
    scope.tables = {name: NamedTable.spelt_out(node) for name, node in sections["data"].items()}

    rules, same_tables = {}, like is not None and _is_same(like.document.tree.get("data"), tree.get("data"))
    for section, nodes in sections.items():
        for name, node in nodes.items():
            known = like.rules.get(f"{section}.{name}") if like else None
            with problems.gathering():
                same = (
                    known is not None
                    and same_tables
                    and _is_same(known.written(), type(known).spelt_out(node))
                    and all(scope.has(ref.section, ref.name) for ref in known.references())
                )
                rules[f"{section}.{name}"] = known if known and same else read_rule(section, node, scope)
    expectations = _expectations(tree.get("expect"), scope, problems)
    valuation, booked = _valuation(document, scope, problems)
    if valuation is None:
        return None

    book = Book(document, valuation, rules, expectations, booked=booked)
    if "report" in tree:
        with problems.gathering():
            book.report = ReportOptions.read(tree["report"], scope)
    if "workbook" in tree:
        with problems.gathering():
            book.workbook = WorkbookOptions.read(tree["workbook"], scope)
    if "books" in tree:
        with problems.gathering():
            book.books = Books.read(tree["books"], scope)
    risk = None
    if "risk_adjustment" in tree:
        with problems.gathering():
            risk = EntityRisk.read(tree["risk_adjustment"], scope)
    problems.extend(_reorganized_without_close(book))
    book.accept = _acceptances(tree.get("accept"), scope, problems)
    _add_guidance(book, scope, problems)
    book.rules.update(
        standing_rules(book.rules, tree, valuation, book.books, risk, book.report.data_in, scope, problems)
    )
    return book


def _reorganized_without_close(book: Book) -> Iterator[Problem]:
    """Today's ruleset cannot recalculate an opening that had other names."""
    valuation = book.valuation
    if valuation.opening or not valuation.opening_date:
        return
    first = (
        min(valuation.year_start, valuation.opening_date)
        if valuation.year_to_date
        else valuation.opening_date
    )
    for entry in (each for each in book.books.reorganized or () if first < each.since <= valuation.date):
        yield entry.written().problem(
            f"needs a stored close to open from. Close {valuation.opening_date} first."
        )


def _is_same(one: Node | None, other: Node | None) -> bool:
    """A path depends on the file that it is written in, so that must be the same too."""
    files = [[text.place.file for text in scalars(each)] if each else [] for each in (one, other)]
    return one == other and files[0] == files[1]


def _unknown_sections(tree: Keys) -> Iterator[Problem]:
    for key, _ in tree.pairs():
        if key not in _TOP_KEYS:
            yield Problem(key.place, f"a ruleset has no section '{key}'. {suggest(key, _TOP_KEYS)}")


def _rules_of(tree: Keys, section: str, problems: Problems) -> dict[str, Node]:
    rules = tree.get(section)
    if not isinstance(rules, Keys):
        if rules:
            problems.append(rules.problem("must be a mapping from names to rules."))
        return {}
    seen: dict[str, str] = {}
    for name, _ in rules.pairs():
        # Names become file names, and Windows ignores their case.
        if not re.fullmatch(r"\w[\w -]{0,79}", name):
            problems.append(name.problem("must be named with letters, digits, _ or -. Use 'title' for more."))
        elif section == "parameters" and not name[0].isidentifier():
            problems.append(name.problem("must start with a letter, so that it is not taken for a figure."))
        elif section == "portfolios" and name.lower() == TOTAL:
            problems.append(name.problem("takes the name of the total row of the tables. Rename it."))
        elif seen.setdefault(name.lower(), name) != name:
            problems.append(name.problem(f"differs from '{seen[name.lower()]}' only by case. Rename one."))
    return {str(name): node for name, node in rules.items()}


def _valuation(
    document: Document, scope: Scope, problems: Problems
) -> tuple[Valuation | None, list[datetime.date]]:
    if "valuation" in document.tree:
        with problems.gathering():
            valuation = Valuation.read(document.tree["valuation"], scope)
            booked = booked_dates(valuation, document)
            opened = with_booked_opening(valuation, booked, document)
            return Valuation.read(opened, scope) if opened else valuation, booked
    elif not nearest("valuation", document.tree):
        problems.add(
            Place(document.path, 1, 1), "the ruleset needs 'valuation', with entity, date and currency."
        )
    return None, []


def _expectations(entries: Node | None, scope: Scope, problems: Problems) -> list[Expectation]:
    if entries and not isinstance(entries, Items):
        problems.append(entries.problem("must be a list: start each entry with '- '."))
        return []
    expectations = []
    for entry in entries if isinstance(entries, Items) else []:
        with problems.gathering():
            expectations.append(Expectation.read(entry, scope))
    return expectations


def _acceptances(entries: Node | None, scope: Scope, problems: Problems) -> dict[str, Acceptance]:
    if entries and not isinstance(entries, Keys):
        problems.append(entries.problem("must be a mapping from a finding's code to the reason."))
    accepted, codes = {}, [*catalogue(), PLUG_IN] if entries else []
    for code, entry in entries.pairs() if isinstance(entries, Keys) else ():
        with problems.gathering():
            if code not in codes:
                match = nearest(code, codes)
                fix = f"Did you mean '{match}'?" if match else "'curvebook check' prints it in brackets."
                raise code.error(f"is not the code of a finding. {fix}")
            accepted[str(code)] = Acceptance.read(entry, scope)
    return accepted


@cache
def _guidance() -> tuple[Document, dict[str, Rule]]:
    library, scope = read_document(_GUIDANCE_FILE, SECTIONS, {}, Problems()), Scope({"parameters": []})
    nodes = _rules_of(library.tree, "parameters", Problems())
    return library, {
        f"{guidance.SECTION}.{name}": Parameter.read(node, scope) for name, node in nodes.items()
    }


def _add_guidance(book: Book, scope: Scope, problems: Problems) -> None:
    library, parameters = _guidance()
    book.rules.update(parameters)

    relied_on = [
        *book.document.files,
        *(library.files if book.valuation.currency == guidance.CURRENCY else []),
    ]
    for file in relied_on:
        if "reviewed" in file.tree:
            with problems.gathering():
                book.reviews[file.path] = Review.read(file.tree["reviewed"], scope)
