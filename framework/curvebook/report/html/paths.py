"""Name files as seen from the ruleset, so that the page shows nothing of the machine that made it."""

import re
from functools import cache, partial

from curvebook.engine.run import Run
from curvebook.engine.store.manifest import portable
from curvebook.errors import Place, short_path


class Paths:
    def __init__(self, run: Run) -> None:
        self._file = cache(partial(portable, run=run))
        self.place, self.cleaned = cache(self._place), cache(self._cleaned)
        rulesets, valuation = [file.path for file in run.book.document.files], run.book.valuation
        named = [*rulesets, *run.files.checksums, *filter(None, [valuation.opening])]
        # A path may be written in full, and an override has its place as text already.
        self._names = {f"{short_path(path)}:": f"{portable(path, run)}:" for path in rulesets}
        for folder in {path.parent for path in named if path.parent != path.parent.parent}:
            self._names[str(folder / "_")[:-1]] = f"{portable(folder, run)}/".removeprefix("./")
        longest_first = sorted(self._names, key=len, reverse=True)
        self._known = re.compile(rf"(?<![\w./\\-])(?:{'|'.join(map(re.escape, longest_first))})")

    def _place(self, place: Place | None) -> str:
        return str(Place(self._file(place.file), place.line, place.column)) if place else ""

    def _cleaned(self, text: str) -> str:
        return self._known.sub(lambda match: self._names[match[0]], text)
