"""Render the templates to Markdown."""

import math
from functools import partial

from jinja2 import BaseLoader, FileSystemLoader, StrictUndefined
from markdown_it import MarkdownIt

from curvebook import second_process
from curvebook.engine.run import Run
from curvebook.report import formats
from curvebook.report.composing import composing_variables
from curvebook.report.context import template_variables
from curvebook.report.language import LANGUAGES
from curvebook.report.markdown import Paragraphs, escape, tidy
from curvebook.report.messages import translated
from curvebook.report.outline import REMAINING, Outline
from curvebook.report.page import Page
from curvebook.report.passages import Passages, unmarked
from curvebook.report.sandbox import Sandbox
from curvebook.report.templates import SUFFIX, Compiled, Templates, built_in


def documents_of(run: Run) -> list[str]:
    """The note is about liabilities, so it needs a portfolio."""
    return ["aar", "note"] if run.closing("portfolios") else ["aar"]


def render(run: Run, page: Page | None = None, document: str = "aar") -> str:
    page = page or Page.of(run)
    return unmarked(render_marked(run, page, document, Passages(run, page.words)))


def render_marked(run: Run, page: Page, document: str, passages: Passages) -> str:
    """With the marks of its passages."""
    templates, outline = Templates(run), Outline(page.words)
    environment = _environment(templates, page.language)
    variables = template_variables(run, page, outline)
    environment.globals.update(variables, **composing_variables(run, page, outline, passages, variables))
    environment.globals.update(in_note=document == "note", is_replaced=templates.is_replaced)
    with templates.locating_errors():
        markdown = environment.get_template(document + SUFFIX).render()
    markdown = tidy(markdown.replace(REMAINING, outline.remaining))
    if document == "aar":
        templates.refuse_strays()
    if run.book.report.templates:
        _refuse_pictures(markdown, page, run)
    return markdown


def _environment(templates: BaseLoader, language: str) -> Sandbox:
    words = LANGUAGES[language]
    environment = Sandbox(
        loader=templates,
        bytecode_cache=Compiled(),
        optimized=False,  # so that no filter's result, which depends on the language, is compiled in
        undefined=StrictUndefined,
        autoescape=True,  # so that macros return text marked as done; `escape` does the escaping
        finalize=escape,
        extensions=[Paragraphs],
    )
    environment.filters.update(
        words.styles,
        **words.phrases,
        sentence=formats.sentence,
        translated=partial(translated, language=language),
    )
    environment.tests["finite"] = math.isfinite
    return environment


def compile_ahead(language: str) -> None:
    """The built-in templates, while the figures are worked out."""
    second_process.meanwhile(Compiled.code.update, _compiled, language)


def _compiled(language: str) -> dict[str, bytes]:
    environment = _environment(FileSystemLoader(built_in(language)), language)
    for name in environment.list_templates(["j2"]):
        if name.partition("/")[0] not in LANGUAGES:
            environment.get_template(name)
    return Compiled.code


def _refuse_pictures(markdown: str, page: Page, run: Run) -> None:
    """A picture would make the converters read any file or address."""
    inline = (
        token for block in MarkdownIt().enable("table").parse(markdown) for token in block.children or ()
    )
    for token in inline:
        if token.type == "image" and token.attrs["src"] not in [chart.file for chart in page.charts]:
            raise run.book.report.written("templates").error(
                f"has a template that shows the picture {token.attrs['src']}. Only chart() can add one."
            )
