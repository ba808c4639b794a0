"""One YAML text to located nodes."""

import re
import unicodedata
from pathlib import Path

import yaml

from curvebook import limits
from curvebook.errors import InputError, Place, Problems, refuse
from curvebook.ruleset import pasted
from curvebook.ruleset.nodes import Items, Keys, Node, Removed, Text

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def parse(text: str, file: Path | str, problems: Problems, path: str = "") -> Node:
    """Faults that leave the rest readable, such as a repeated key, are added to `problems`."""
    text = unicodedata.normalize("NFC", text).translate(pasted.LOOK_ALIKES)
    try:
        _check_nesting(text, file)
        root = yaml.compose(text, Loader=_LOADER)
    except yaml.YAMLError as error:
        raise _syntax_error(error, text, file) from None
    if root is None:
        return Text("").at(Place(file), path)
    _size(root, {}, file)
    builder = _Builder(file, problems)
    tree = builder.build(root, path, 0)
    if builder.misread:  # whatever else were said of these values would mislead
        raise InputError(*problems, *builder.misread)
    return tree


def _place(file: Path | str, line: int, column: int) -> Place:
    return Place(file, line + 1, column + 1) if isinstance(file, Path) else Place(file)


def _check_nesting(text: str, file: Path | str) -> None:
    """Before composing, because the C composer recurses without a limit."""
    depth = 0
    for event in yaml.parse(text, Loader=_LOADER):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > limits.NESTING and event.start_mark:
            place = _place(file, event.start_mark.line, event.start_mark.column)
            raise refuse(place, f"this is nested more than {limits.NESTING} levels deep.")


def _size(node: yaml.Node, known: dict[int, int], file: Path | str) -> int:
    """Counted before the aliases are expanded, which is slow."""
    if id(node) not in known and isinstance(node, yaml.CollectionNode):
        known[id(node)] = 1  # in case it contains itself
        children = (
            [each for pair in node.value for each in pair]
            if isinstance(node, yaml.MappingNode)
            else node.value
        )
        known[id(node)] += sum(_size(child, known, file) for child in children)
        if known[id(node)] > limits.RULESET_VALUES:
            place, most = _place(file, node.start_mark.line, node.start_mark.column), limits.RULESET_VALUES
            raise refuse(place, f"the file holds over {most:,} values once its aliases are expanded.")
    return known.get(id(node), 1)


def _syntax_error(error: yaml.YAMLError, text: str, file: Path | str) -> InputError:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        odd = re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]", text)
        line = text.count("\n", 0, odd.start()) if odd else 0
        return refuse(_place(file, line, 0), "this line holds a control character. Type it again.")
    mark, cause = error.problem_mark, error.problem or ""
    line_text = "".join(text.splitlines()[mark.line : mark.line + 1])
    if from_word := pasted.syntax_fix(line_text):
        fix = from_word
    elif "\t" in line_text:
        fix = "Indent with spaces, not tabs."
    elif "mapping values" in cause:
        fix = "Check the indentation, and put quotes around text that holds ': '."
    elif "escape" in cause or "hexdecimal" in cause:
        fix = "Inside double quotes a backslash is special; use single quotes or forward slashes."
    elif error.context_mark and error.context_mark.line != mark.line:
        fix = f"Check the indentation, brackets and quotes from line {error.context_mark.line + 1} on."
    else:
        fix = "Check the indentation, brackets and quotes."
    return refuse(_place(file, mark.line, mark.column), f"this is not valid YAML ({cause}). {fix}")


class _Builder:
    def __init__(self, file: Path | str, problems: Problems) -> None:
        self.file, self.problems = file, problems
        self.misread = Problems()

    def build(self, node: yaml.Node, path: str, depth: int) -> Node:
        place = _place(self.file, node.start_mark.line, node.start_mark.column)
        if depth > limits.NESTING:
            raise refuse(place, f"this alias contains itself, or nests over {limits.NESTING} levels deep.")
        if not node.tag.startswith("tag:yaml.org,2002:") or "python/" in node.tag:
            self.problems.add(place, f"a ruleset takes no YAML tags ({node.tag}). Remove it, or add quotes.")
        for left, right in pasted.split_numbers(node) if isinstance(node, yaml.CollectionNode) else ():
            self.misread.add(
                _place(self.file, left.start_mark.line, left.start_mark.column),
                f"{path} has '{left.value},{right.value}', which YAML reads as two entries. If it is one "
                "number, use a point for decimals and no thousands separator. If it is two, add a space.",
            )
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, path, depth).at(place, path)
        if isinstance(node, yaml.SequenceNode):
            items = (self.build(item, f"{path}[{i}]", depth + 1) for i, item in enumerate(node.value, 1))
            return Items(items).at(place, path)
        text = node.value.strip()
        if getattr(node, "style", None):
            return Text(text).at(place, path)
        if pasted.is_cut_short(text):
            self.misread.add(place, f"{path} has a quote that does not close. {pasted.STRAIGHTEN}")
        return (Removed if text == "null" else Text)(pasted.without_curly_quotes(text, path)).at(place, path)

    def _mapping(self, node: yaml.MappingNode, path: str, depth: int) -> Keys:
        own, merged = Keys(), Keys()
        for key_node, value_node in node.value:
            key = self.build(key_node, path, depth + 1)
            if not isinstance(key, Text):
                self.problems.append(key.problem("has a key that is not plain text. Put quotes around it."))
            elif key == "<<":
                merged = Keys({**self._merged(self.build(value_node, path, depth + 1)), **merged})
            elif key in own:
                first = own.key(key).place.line
                self.problems.append(key.problem(f"repeats the key '{key}' of line {first}. Keep only one."))
            else:
                inner = f"{path}.{key}" if path else str(key)
                own[key.at(key.place, inner)] = self.build(value_node, inner, depth + 1)
        return Keys({**{key: value for key, value in merged.items() if key not in own}, **own})

    def _merged(self, source: Node) -> Keys:
        merged = Keys()
        for part in reversed(source) if isinstance(source, Items) else [source]:
            if isinstance(part, Keys):
                merged.update(part)
            else:
                self.problems.append(part.problem("has a '<<' that is not the alias of a mapping."))
        return merged
