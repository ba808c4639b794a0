"""What was typed in a draft's passages, and whether anything else was edited."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from typing import Any

from curvebook.report.language import Language
from curvebook.report.markdown import Span
from curvebook.report.word.reading import SLOT, Block, read_word


@dataclass(frozen=True)
class Typed:
    text: str  # in Markdown, without its marker
    is_marked: bool  # it is still to complete or to review


@dataclass(frozen=True)
class Baseline:
    """A draft as it was written."""

    outline: list[str]  # the name of each passage, and a digest of each other block
    sentences: dict[str, list[str]]  # each block with passages within it, and their names
    passages: dict[str, list[Any]]  # the fields of Typed
    features: dict[str, Any]
    look: list[str]  # a digest of each other block with its emphasis


def baseline(content: bytes, names: Collection[str], inline: Collection[str], words: Language) -> Baseline:
    reading = read_word(content, names, inline)
    outline: list[str] = []
    for block in reading.blocks:
        if not (block.name and outline[-1:] == [block.name]):
            outline.append(block.name or _digest(block.text))
    sentences = {block.text: list(block.within) for block in reading.blocks if block.within}
    passages = {name: [each.text, each.is_marked] for name, each in _passages(reading.blocks, words).items()}
    return Baseline(outline, sentences, passages, reading.features, _look(reading.blocks))


def typed_in(content: bytes, then: Baseline, words: Language) -> tuple[dict[str, Typed], bool]:
    """The passages that changed, and whether there is any other edit."""
    inline = [name for names in then.sentences.values() for name in names]
    reading = read_word(content, then.passages, inline)
    blocks = [_with_slots(block, then) for block in reading.blocks]
    _name_strays(blocks, then)
    now = _passages(blocks, words)
    changed = {name: each for name, each in now.items() if each != Typed(*then.passages[name]) and each.text}
    is_emptied = any(was[0] and not (name in now and now[name].text) for name, was in then.passages.items())
    is_edited = is_emptied or _look(blocks) != then.look or reading.features != then.features
    return changed, is_edited


def _digest(text: str) -> str:
    return "#" + hashlib.sha256(text.encode()).hexdigest()[:8]


def _look(blocks: list[Block]) -> list[str]:
    return [_digest(" ".join(block.markdown.split())) for block in blocks if not block.name]


def _with_slots(block: Block, then: Baseline) -> Block:
    """A passage within a sentence that has lost its control is found by the words around it."""
    for sentence, names in then.sentences.items() if not (block.within or block.name) else ():
        around = sentence.split(SLOT)
        if any(around) and (match := re.fullmatch("(.*)".join(map(re.escape, around)), block.text)):
            within = {name: [Span(text)] for name, text in zip(names, match.groups(), strict=False)}
            return replace(block, spans=[Span(sentence)], within=within)
    return block


def _name_strays(blocks: list[Block], then: Baseline) -> None:
    """New paragraphs belong to the passage that they follow, or to one whose control was removed there."""
    keys = [block.name or _digest(block.text) for block in blocks]
    named = {block.name for block in blocks}
    for kind, start, end, first, last in SequenceMatcher(
        None, then.outline, keys, autojunk=False
    ).get_opcodes():
        lost = then.outline[start:end]
        if kind == "replace" and len(lost) == 1 and lost[0] in then.passages and lost[0] not in named:
            blocks[first].name = blocks[first].name or lost.pop()
        # As many paragraphs as went missing here are taken to be those ones, edited.
        for at in range(max(first, 1), last - len(lost)) if kind != "equal" else ():
            blocks[at].name = blocks[at].name or blocks[at - 1].name


def _passages(blocks: list[Block], words: Language) -> dict[str, Typed]:
    found = defaultdict[str, list[Block]](list)
    for block in blocks:
        for name, part in [
            (block.name, block),
            *((key, Block(key, each)) for key, each in block.within.items()),
        ]:
            found[name] += [part] * bool(name)
    found.pop("", None)
    starts = "|".join(
        " ".join(map(re.escape, each.split())).replace(" ", r"\s") for each in (words.marker, words.review)
    )
    marker = re.compile(rf"\**\\(?:{starts}).*?\\\]\**")
    return {
        name: Typed(
            "\n\n".join(filter(None, (marker.sub("", part.markdown).strip() for part in parts))),
            any(marker.search(part.markdown) for part in parts),
        )
        for name, parts in found.items()
    }
