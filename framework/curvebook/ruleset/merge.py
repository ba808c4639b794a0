"""How `extends`, `like` and `--set` lay one piece of YAML over another."""

import copy
from pathlib import Path

from curvebook.errors import Option, Place, Problems, refuse, suggest
from curvebook.ruleset.nodes import Keys, Node, Removed, Text, is_term_table
from curvebook.ruleset.parse import parse


def merge(base: Node | None, over: Node) -> Node:
    """Key by key. Lists, term tables and a mapping that changes its kind are replaced whole."""
    if not isinstance(base, Keys) or not isinstance(over, Keys) or _replaces(base, over):
        if base is None:
            return over
        replacement = copy.copy(over)  # an alias may stand in other places too
        replacement.overrode = base
        return replacement
    return key_by_key(base, over)


def merge_rulesets(base: Keys, over: Keys, sections: tuple[str, ...]) -> Keys:
    """The keys of a section are names, so `method` or `2024` there is no signal to replace it."""
    merged = key_by_key(base, over)
    for section in sections:
        under, above = base.get(section), over.get(section)
        if isinstance(under, Keys) and isinstance(above, Keys):
            merged[section] = key_by_key(under, above)
    return merged


def key_by_key(base: Keys, over: Keys) -> Keys:
    keys = {key: key for key in [*base, *over]}  # the later key's place, in the earlier key's order
    return Keys(
        {key: merge(base.get(key), over[key]) if key in over else base[key] for key in keys.values()}
    ).where(over)


def _replaces(base: Keys, over: Keys) -> bool:
    if any(
        is_term_table(keys) and not any(isinstance(v, Keys | Removed) for v in keys.values())
        for keys in (base, over)
    ):
        return True
    # A parameter given a new value must not keep the citation of the old one.
    if "value" in over or "dated" in over:
        return True
    # A setting comes from a table or is typed out, never both.
    if any(
        {"data", "file"} & set(a) and {"by_segment", "by_origin_year"} & set(b)
        for a, b in ((base, over), (over, base))
    ):
        return True
    return any(key in over and over[key] != base.get(key) for key in ("method", "like"))


def resolve_like(section: Keys, problems: Problems) -> Keys:
    """Start each rule that has `like` from its sibling. Rules that cannot be started are left out."""
    done: dict[str, Node | None] = {}
    for name in section:
        chain = [name]
        while chain[-1] not in done and (sibling := _sibling(section, chain, problems)):
            chain.append(sibling)
        for link in reversed(chain):
            if link not in done:
                done[link] = _started(section[link], done)
    return Keys({name: rule for name in section if (rule := done[name]) is not None}).where(section)


def _sibling(section: Keys, chain: list[str], problems: Problems) -> str | None:
    rule = section[chain[-1]]
    if not isinstance(rule, Keys) or "like" not in rule:
        return None
    like = rule["like"]
    if not isinstance(like, Text):
        problems.append(like.problem("must be the name of one rule in the same section."))
    elif like not in section:
        others = [name for name in section if name != chain[-1]]
        problems.append(
            like.problem(f"names '{like}', which is not in this section. {suggest(like, others)}")
        )
    elif like in chain:
        circle = " -> ".join([*chain[chain.index(like) :], like])
        problems.append(like.problem(f"goes round in a circle: {circle}. Write one of them out in full."))
    else:
        return like
    return None


def _started(rule: Node, done: dict[str, Node | None]) -> Node | None:
    if not isinstance(rule, Keys) or "like" not in rule:
        return rule
    like = rule["like"]
    sibling = done.get(like) if isinstance(like, Text) else None
    if sibling is None:
        return None
    if not isinstance(sibling, Keys) or is_term_table(sibling):
        sibling = Keys({Text("value").where(like): sibling}).where(rule)
    # A reason or citation was given for the sibling; it may be false of this rule.
    return merge(_unexplained(sibling, rule).without("title"), rule.without("like"))


def _unexplained(base: Keys, over: Keys) -> Keys:
    """Without the reasons given for each part that `over` changes."""
    parts = {
        key: _unexplained(part, change)
        if isinstance(part, Keys) and isinstance(change := over.get(key), Keys)
        else part
        for key, part in base.without("note", "source").items()
    }
    return Keys(parts).where(base)


def overlay(
    ruleset: Keys, path: str, value: str, folder: Path, sections: tuple[str, ...], problems: Problems
) -> Keys:
    """The YAML that `--set path=value` stands for."""
    place = Place(Option(f"--set {path}={value}", folder))
    steps = path.strip().split(".")
    if len(steps) < 2 or not all(steps):
        raise refuse(place, "name the section and the key, as in curves.illiquid.constant=60bp.")
    if steps[0] in sections:
        section = ruleset.get(steps[0])
        names = list(section) if isinstance(section, Keys) else []
        if steps[1] not in names:
            raise refuse(place, f"{steps[0]} has no rule '{steps[1]}'. {suggest(steps[1], names)}")
    if any(step[0].isdigit() for step in steps[2:]):
        raise refuse(place, "a term table or list is set whole, as in KEY='{1: 90bp, 10: 1.70%}'.")

    node = parse(value, place.file, problems, path)
    for depth in range(len(steps), 0, -1):
        key = Text(steps[depth - 1]).at(place, ".".join(steps[:depth]))
        node = Keys({key: node}).at(place, ".".join(steps[: depth - 1]))
    assert isinstance(node, Keys)
    return node


def drop_removed(keys: Keys, depth: float = float("inf")) -> Keys:
    """Take out the keys set to `null`. In a term table it stays, to be refused as a missing figure."""
    if depth == 0 or (is_term_table(keys) and not any(isinstance(each, Keys) for each in keys.values())):
        return keys
    kept = {key: value for key, value in keys.items() if not isinstance(value, Removed)}
    return Keys(
        {key: drop_removed(v, depth - 1) if isinstance(v, Keys) else v for key, v in kept.items()}
    ).where(keys)


def drop_inherited(overlay: Keys) -> Keys:
    """A `null` removes its key from the ruleset, unless it undoes one that the overlay inherits."""
    kept = {
        key: drop_inherited(value) if isinstance(value, Keys) else value
        for key, value in overlay.items()
        if not isinstance(value, Removed) or isinstance(value.overrode, Removed | None)
    }
    return Keys(kept).where(overlay)
