"""Put the draft, its derivations and the graph of rules into one file that needs no other."""

import base64
import hashlib
import json
import tempfile
from pathlib import Path
from typing import Any

import networkx as nx
from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from curvebook import bundled
from curvebook.engine.audit.picture import rule_graph
from curvebook.engine.run import Run
from curvebook.progress import doing
from curvebook.report.draft import render
from curvebook.report.html.body import body_of
from curvebook.report.html.commands import command
from curvebook.report.html.derivations import Derivations
from curvebook.report.html.figures import Figures
from curvebook.report.html.paths import Paths
from curvebook.report.html.words import WORDS
from curvebook.report.page import Page
from curvebook.rules.core.working import Ask

_SCRIPTS = ("derivation.js", "figures.js", "graph.js")
_HEADLINES = 12  # the first figures, which are followed to the data even when the rest are cut


def write_html(run: Run, folder: Path) -> None:
    (folder / "aar.html").write_text(_html(run, folder), encoding="utf-8", newline="\n")


def html_alone(run: Run) -> str:
    """Without the other documents."""
    with tempfile.TemporaryDirectory() as folder:
        return _html(run, Path(folder))


def _html(run: Run, folder: Path) -> str:
    page, figures, paths = Page.of(run), Figures(run), Paths(run)
    page.link = figures.link
    markdown = render(run, page)
    for chart in page.charts:
        if not (folder / chart.file).exists():
            with doing(chart.file):
                chart.draw(folder)
    charts = {chart.file: folder / chart.file for chart in page.charts}
    words, script = WORDS[page.language], "\n".join(['"use strict";', *map(_asset, _SCRIPTS)])
    data = _data(run, figures, paths) | {"words": {key: words[key] for key in ("cut", "shown")}}
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(_asset("page.html.j2"))
    return template.render(
        language=page.words.tag,
        contents=page.words.contents,
        words=words,
        entity=run.book.valuation.entity,
        body=body_of(markdown, charts, page.words.marker, paths.cleaned),
        style=Markup(_asset("page.css")),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        # With no "<", a user's text cannot end the element that holds it.
        data=Markup(json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")),
    )


def _asset(name: str) -> str:
    return (bundled.TEMPLATES / "html" / name).read_text(encoding="utf-8")


def _data(run: Run, figures: Figures, paths: Paths) -> dict[str, Any]:
    graph, derivations = rule_graph(run.book), Derivations(run, paths)
    order = {name: position for position, name in enumerate(nx.lexicographical_topological_sort(graph))}
    rules = {name: Ask(name, run.book.valuation.date) for name in order}
    asks = [figure.ask for figure in figures.numbers]
    derivations.follow(asks[:_HEADLINES], share=0.4)
    derivations.follow([*rules.values(), *asks])
    ruleset = command([run.book.document.path.name])
    return {
        "figures": [
            (derivations.id_of(figure.ask), derivations.text(figure.row), derivations.text(figure.column))
            for figure in figures.numbers
        ],
        "rules": [
            (
                name,
                derivations.id_of(ask),
                [order[used] for used in graph.pred[name]],
                f"curvebook graph {ruleset} --upstream {command([name])}",
            )
            for name, ask in rules.items()
        ],
        "explain": f"curvebook explain {ruleset} ",
        "options": _options(run, paths),
        "nodes": derivations.nodes,
        "texts": derivations.texts,
    }


def _options(run: Run, paths: Paths) -> str:
    """What a command needs besides the ruleset to give this run's figures."""
    words = []
    for key, value in run.book.document.overrides.items():
        words += ["--set", f"{key}={paths.cleaned(value)}"]
    if run.scenario:
        words += ["--scenario", run.scenario]
    return "".join(f" {command([word])}" for word in words)
