"""The ruleset grammar, read from the models: as JSON Schema for editors, and as the reference page."""

import inspect
import types
import typing
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args, get_origin

from curvebook.engine.book import TOP_MODELS
from curvebook.rules.core.section_names import SECTIONS
from curvebook.rules.sections import WITHOUT_METHOD, methods_of
from curvebook.rules.settings.acceptance import Acceptance
from curvebook.rules.settings.expectation import Expectation
from curvebook.rules.settings.review import Review
from curvebook.ruleset.model import Model
from curvebook.ruleset.values import Reader

_SCALAR = ["string", "number", "boolean", "null"]
_COMMON = ("title", "note", "source", "method")


@dataclass(frozen=True)
class Shape:
    words: str
    schema: dict[str, Any]


class Grammar:
    """Nothing is required in the schema, since a file may be completed by `extends` or `like`."""

    def __init__(self) -> None:
        self.models: dict[str, type[Model]] = {}
        self.definitions: dict[str, Any] = {}

    def fields(self, model: type[Model]) -> Iterator[tuple[str, Any, Shape]]:
        for name, field in model.model_fields.items():
            yield field.alias or name, field, self.shape(field.annotation, field.metadata)

    def shape(self, annotation: Any, metadata: typing.Sequence[Any] = ()) -> Shape:
        readers = [item.func for item in metadata if isinstance(getattr(item, "func", None), Reader)]
        origin, arguments = get_origin(annotation), [a for a in get_args(annotation) if a is not type(None)]
        if readers and readers[0].methods:
            return self.choice(readers[0].methods)
        if readers:
            return Shape(
                readers[0].kind, {"type": [*_SCALAR, "object", "array"] if readers[0].nested else _SCALAR}
            )
        if origin is Annotated:
            return self.shape(arguments[0], arguments[1:])
        if origin in (typing.Union, types.UnionType):
            parts = [self.shape(argument) for argument in arguments]
            return Shape(", ".join(part.words for part in parts), {"anyOf": [part.schema for part in parts]})
        if origin is Literal:
            numbers = [int(word) for word in arguments if word.isdecimal()]
            return Shape(", ".join(f"`{word}`" for word in arguments), {"enum": [*arguments, *numbers, None]})
        if origin in (list, dict):
            inner = self.shape(arguments[-1])
            kind, key = ("array", "items") if origin is list else ("object", "additionalProperties")
            return Shape(
                f"{'list' if origin is list else 'mapping'} of: {inner.words}",
                {"type": [kind, "null"], key: inner.schema},
            )
        return self.model(annotation)

    def model(self, model: type[Model]) -> Shape:
        name = next((known for known, each in self.models.items() if each is model), None)
        if name is None:
            name = model.__name__ + "2" * (model.__name__ in self.models)
            self.models[name] = model
            keys = {
                key: {"description": model.meaning(key) or shape.words, **shape.schema}
                for key, _, shape in self.fields(model)
            }
            if issubclass(model, WITHOUT_METHOD["parameters"]):
                extra: dict[str, Any] = {
                    "patternProperties": {r"^\.?\d": {}},
                    "type": [*_SCALAR, "object", "array"],
                }
            else:
                extra = {"type": [*_SCALAR, "object"] if model.shorthand else ["object", "null"]}
            self.definitions[name] = {
                "description": summary(model) or name,
                "properties": keys
                | {"like": {"description": "A sibling rule to start from.", "type": _SCALAR}},
                "additionalProperties": model.model_config.get("extra") == "allow"
                or bool(model.shorthand == "by"),
                **extra,
            }
        return Shape(f"[{name}](#{name.lower()})", {"$ref": f"#/definitions/{name}"})

    def choice(
        self, methods: typing.Mapping[str, type[Model]], otherwise: type[Model] | None = None
    ) -> Shape:
        shapes = {name: self.model(model) for name, model in methods.items()}
        options = [shape.schema for shape in shapes.values()] + (
            [self.model(otherwise).schema] if otherwise else []
        )
        words = ", ".join(f"[`{name}`]{shape.words.partition(']')[2]}" for name, shape in shapes.items())
        return Shape(words, {"anyOf": [*options, {"enum": [*methods, None]}]})

    def section(self, name: str) -> Shape:
        methods, plain = methods_of(name), WITHOUT_METHOD.get(name)
        if not methods and plain:
            return self.model(plain)
        shape = self.choice(methods, plain)
        return Shape(", ".join([*([self.model(plain).words] if plain else []), shape.words]), shape.schema)

    def top(self) -> dict[str, Shape]:
        shapes = {
            "format": Shape("`1`", {"enum": [1, "1"]}),
            "extends": Shape(
                "list of library names or paths", {"type": ["array", "string"], "items": {"type": "string"}}
            ),
            **{key: self.model(model) for key, model in (TOP_MODELS | {"reviewed": Review}).items()},
            "expect": self.shape(list[Expectation]),
            "accept": self.shape(dict[str, Acceptance]),
        }
        for name in SECTIONS:
            rules = self.section(name)
            shapes[name] = Shape(
                f"named rules: {rules.words}",
                {"type": ["object", "null"], "additionalProperties": rules.schema},
            )
        return shapes


def summary(model: type[Model]) -> str:
    return " ".join(inspect.cleandoc(vars(model).get("__doc__") or "").split())


def json_schema() -> dict[str, Any]:
    grammar = Grammar()
    keys = {key: shape.schema for key, shape in grammar.top().items()}
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "Curvebook ruleset",
        "type": "object",
        "properties": keys,
        "additionalProperties": False,
        "definitions": grammar.definitions,
    }


def reference_page() -> str:
    grammar = Grammar()
    lines = [
        "# Ruleset reference",
        "",
        "Generated by `curvebook schema --format markdown`. [The ruleset "
        "language](rulesets.md) explains the kinds of",
        "value. Required keys are in bold. Any rule may also have `title`, `note`, `source` and `like`.",
        "",
        "| Top-level key | Value |",
        "|---|---|",
        *(f"| `{key}` | {shape.words} |" for key, shape in grammar.top().items()),
    ]
    listed: dict[tuple[str, str], str] = {}
    for name, model in sorted(grammar.models.items()):
        rows, shared = [], dict[str, list[str]]()
        for key, field, shape in grammar.fields(model):
            owner = next(
                base
                for base in reversed(model.__mro__)
                if key in getattr(base, "model_fields", {}) or base is model
            )
            first = listed.setdefault((owner.__qualname__ + owner.__module__ + shape.words, key), name)
            if key not in _COMMON and first != name:
                shared.setdefault(first, []).append(f"`{key}`")
            elif key not in _COMMON:
                label = f"**`{key}`**" if field.is_required() else f"`{key}`"
                rows.append(f"| {label} | {shape.words} | {model.meaning(key)} |")
        text = " ".join(
            filter(None, [summary(model), f"({cited})" if (cited := getattr(model, "guidance", "")) else ""])
        )
        lines += ["", f"## {name}", *(["", text] if text else [])]
        lines += ["", "| Key | Value | Meaning |", "|---|---|---|", *rows] if rows else []
        lines += [
            f"\nAs in [{other}](#{other.lower()}): {', '.join(keys)}." for other, keys in shared.items()
        ]
    return "\n".join(lines) + "\n"
