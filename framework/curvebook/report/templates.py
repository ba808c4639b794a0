"""Find a template in the user's folder or among the built-in ones, and say where one fails."""

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import ClassVar

from jinja2 import BaseLoader, BytecodeCache, Environment, TemplateNotFound, TemplateSyntaxError
from jinja2.bccache import Bucket

from curvebook import bundled
from curvebook.disk import is_stray
from curvebook.encoding import decode
from curvebook.engine.run import Run
from curvebook.errors import InputError, Place, refuse, suggest

BUILT_IN, SUFFIX, ADDED = "builtin/", ".md.j2", "after_"


def built_in(language: str) -> Path:
    return bundled.TEMPLATES / "aar" / ("" if language == "en" else language)


class Compiled(BytecodeCache):
    """In memory, since a run renders several documents. Jinja notices a changed source."""

    code: ClassVar[dict[str, bytes]] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in self.code:
            bucket.bytecode_from_string(self.code[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        self.code[bucket.key] = bucket.bytecode_to_string()


class Templates(BaseLoader):
    def __init__(self, run: Run) -> None:
        self._run, self._files = run, set[str]()
        options, self._english = run.book.report, built_in("en")
        self._built_in = built_in(options.language)
        self._own = options.templates
        if self._own and options.language != "en":
            self._own /= options.language

    def get_source(
        self, environment: Environment, template: str
    ) -> tuple[str, str | None, Callable[[], bool] | None]:
        name = PurePosixPath(template.removeprefix(BUILT_IN))
        if name.is_absolute() or ".." in name.parts or set("\\:") & set(template):
            raise TemplateNotFound(template)
        files = self._run.files
        if self._own and not template.startswith(BUILT_IN):
            path = (self._own / name).resolve()
            if path.is_relative_to(self._own.resolve()) and files.disk.is_file(path):
                self._files.add(str(path))
                return decode(files.content(path, Place(path)), path), str(path), None
        if (path := self._built_in / name).is_file():
            self._files.add(str(path))
            return path.read_text(encoding="utf-8"), str(path), None
        return self._of_plug_in(template), None, None

    def is_replaced(self, section: str) -> bool:
        return bool(self._own and self._run.files.disk.is_file((self._own / (section + SUFFIX)).resolve()))

    def _of_plug_in(self, template: str) -> str:
        for node, step in self._run.steps.items():
            if template == f"methods/{node.rule.partition('.')[0]}/{step.settings.get('method')}{SUFFIX}":
                what = (
                    "a description of this method"
                    if self._built_in == self._english
                    else "une description de cette méthode"
                )
                return step.rule.sentence or f'{{{{ to_complete("{what}") }}}}'
        raise TemplateNotFound(template)

    def refuse_strays(self) -> None:
        """A misnamed file would otherwise leave the built-in text in its place."""
        options = self._run.book.report
        if not (self._own and options.templates and self._run.files.disk.is_live):
            return
        if not options.templates.is_dir():
            raise options.written("templates").error("names a folder that does not exist.")
        known = [path.name for path in self._built_in.glob(f"*{SUFFIX}")]
        for path in sorted(self._own.glob("*.j2*")):
            overrides = path.name in known or path.name.startswith("_")
            if not (overrides or is_stray(path)) and str(path.resolve()) not in self._files:
                fix = suggest(path.name, [*known, *(ADDED + name for name in known)])
                raise refuse(Place(path), f"this template replaces no section and follows none. {fix}")

    @contextmanager
    def locating_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except TemplateSyntaxError as error:
            raise refuse(
                Place(Path(error.filename or "template"), error.lineno), f"{error.message}"
            ) from None
        except Exception as error:  # a user's template can fail in any way
            frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in self._files]
            if not frames:
                raise
            own = [f for f in frames if not Path(f.filename).is_relative_to(self._english)] or frames
            cause = f"there is no template '{error}'" if isinstance(error, TemplateNotFound) else error
            raise refuse(
                Place(Path(own[-1].filename), own[-1].lineno or 0), f"{cause}".rstrip(".") + "."
            ) from None
