"""The derivations of a page: each step stored once, up to a limit on size and on time."""

import time
from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from curvebook.engine.audit.explain import working_of
from curvebook.engine.run import Run
from curvebook.progress import doing
from curvebook.report.html.paths import Paths
from curvebook.report.html.reader import Reader
from curvebook.rules.core.working import Ask, Working

MOST_CHARACTERS, MOST_SECONDS, MOST_INPUTS = 1_000_000, 10.0, 60
_PER_NODE = 40  # the characters that a node's own numbers take, about


class Node(NamedTuple):
    """Its words are positions in `texts`, and its inputs positions in `nodes`."""

    label: tuple[int, ...]
    value: int
    formula: int
    where: int
    overrides: tuple[int, ...]
    inputs: tuple[int, ...]
    is_cut: int


class Derivations:
    def __init__(self, run: Run, paths: Paths) -> None:
        self._run, self._paths, self._reader = run, paths, Reader(run, str(run.book.report.language))
        self._ids: dict[Ask | Node, int] = {}
        self._texts: dict[str, int] = {}
        self._needs: dict[Ask, list[Ask]] = {}
        self._size, self._seconds = 0, 0.0
        self.nodes: list[Node | int] = []  # 0 where a question was not reached

    @property
    def texts(self) -> list[str]:
        return list(self._texts)

    def text(self, text: str) -> int:
        if text not in self._texts:
            self._size += len(text)
        return self._texts.setdefault(text, len(self._texts))

    def id_of(self, item: Ask | Node) -> int:
        if item not in self._ids:
            self._ids[item] = len(self.nodes)
            self.nodes.append(0 if isinstance(item, Ask) else item)
            self._size += _PER_NODE
        return self._ids[item]

    def follow(self, asks: Iterable[Ask], share: float = 1.0) -> None:
        """Level by level, so that a cut takes depth from every figure before it takes any figure whole."""
        waiting, seen = deque(asks), set[Ask]()
        while waiting and self._size < share * MOST_CHARACTERS and self._seconds < share * MOST_SECONDS:
            ask = waiting.popleft()
            if ask in seen:
                continue
            seen.add(ask)
            if ask not in self._needs:
                started = time.thread_time()
                position, needs = self.id_of(ask), self._needs.setdefault(ask, [])
                with doing("derivations"):
                    self.nodes[position] = self._node(working_of(self._run, ask), needs)
                self._seconds += time.thread_time() - started
            waiting.extend(self._needs[ask])

    def _node(self, working: Working, needs: list[Ask]) -> Node:
        inputs = []
        for item in working.inputs[:MOST_INPUTS]:
            if isinstance(item, Ask):
                needs.append(item)
            inputs.append(self.id_of(item if isinstance(item, Ask) else self._node(item, needs)))
        self._size += 5 * len(inputs)
        paths = self._paths
        where = "; ".join(filter(None, [paths.place(working.place), working.source]))
        said = (self._reader.figure(working.value), self._reader.said(working.formula), where)
        value, formula, place = (self.text(paths.cleaned(each)) for each in said)
        return Node(
            tuple(map(self.text, self._reader.label(paths.cleaned(working.label)))),
            value,
            formula,
            place,
            tuple(self.text(paths.cleaned(earlier)) for earlier in working.overrides),
            tuple(inputs),
            int(len(working.inputs) > MOST_INPUTS),
        )
