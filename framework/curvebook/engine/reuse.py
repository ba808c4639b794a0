"""What an earlier run still has to give once its ruleset has been edited."""

from dataclasses import replace

from curvebook.engine.audit.changes import files_named
from curvebook.engine.book import Book
from curvebook.engine.run import Run
from curvebook.rules.core.section_names import SECTIONS
from curvebook.ruleset.nodes import Items, Keys, Node

_AFTER_THE_RULES = ("expect", "accept")  # read anew by each run


def reusing(earlier: Run, book: Book) -> tuple[Book, tuple[Run, set[str]] | None]:
    """The book with the earlier rules that stand, and `after` to evaluate it. The data must be the same."""
    old = earlier.book
    if (
        earlier.scenario
        or list(book.rules) != list(old.rules)
        or _settings(book) != _settings(old)
        or set(files_named(book).values()) != set(files_named(old).values())
    ):
        return book, None
    changed = {
        name
        for name, rule in book.rules.items()
        if _located(rule.written()) != _located(old.rules[name].written())
    }
    rules = {name: rule if name in changed else old.rules[name] for name, rule in book.rules.items()}
    earlier.files.forget_results()
    return replace(book, rules=rules), (replace(earlier, method_effects=None), changed)


def let_go_of_earlier(run: Run) -> None:
    """A kept step still sees the run that made it, and so would hold every earlier result in memory."""
    results = {node: step.result for node, step in run.steps.items()}
    settings, opened = {node: step.settings for node, step in run.steps.items()}, run.opened
    for at in (step.inputs for step in run.steps.values()):
        at.results, at.settings, at.rules = results, settings, run.book.rules
        at.stored_close = lambda: opened


def _settings(book: Book) -> object:
    """What a rule can read without an edge of the graph."""
    others = (name for name in SECTIONS if name != "data")
    tree = book.document.tree.without(*others, *_AFTER_THE_RULES)
    return [tree, _located(book.valuation.written())]


def _located(node: Node | None) -> object:
    """A rule that has only moved counts as changed, since its explanation cites its line."""
    if node is None:
        return None
    if isinstance(node, Keys):
        return [(_located(key), _located(value)) for key, value in node.pairs()]
    if isinstance(node, Items):
        return [node.place, *map(_located, node)]
    return str(node), node.place, _located(node.overrode)
