"""The base of every pydantic model in a ruleset. It turns pydantic's errors into located problems."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, ClassVar, Self, TypeVar, get_args

from pydantic import (
    BaseModel,
    ConfigDict,
    ModelWrapValidatorHandler,
    PlainValidator,
    PrivateAttr,
    ValidationError,
    ValidationInfo,
    model_validator,
)
from pydantic_core import ErrorDetails

from curvebook.errors import InputError, Problem, Problems, nearest, some, suggest
from curvebook.ruleset.meanings import meaning
from curvebook.ruleset.nodes import Items, Keys, Node, Text, as_written
from curvebook.ruleset.scalars import read_text
from curvebook.ruleset.values import Reader, Ref, Scope, Value, kind_of

M = TypeVar("M", bound="Model")


class Model(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        arbitrary_types_allowed=True,
        defer_build=True,
    )

    shorthand: ClassVar[str | None] = None  # the key that a bare value stands for
    _written: Keys = PrivateAttr()

    @classmethod
    def read(cls, node: Node, scope: Scope) -> Self:
        try:
            return cls.model_validate(node, context=scope)
        except ValidationError as error:
            raise InputError(*_problems(cls, node, error.errors())) from None

    @classmethod
    def spelt_out(cls, node: Node) -> Node:
        if cls.shorthand and not isinstance(node, Keys):
            return Keys({Text(cls.shorthand).where(node): node}).where(node)
        return node

    @classmethod
    def completed_from(cls, scope: Any, node: Node) -> Node:
        """With any keys that it takes from elsewhere in the ruleset."""
        return node

    @model_validator(mode="wrap")
    @classmethod
    def _located(cls, node: Any, handler: ModelWrapValidatorHandler[Self], info: ValidationInfo) -> Self:
        node = cls.completed_from(info.context, cls.spelt_out(node))
        if not isinstance(node, Keys):
            keys = some(field.alias or name for name, field in cls.model_fields.items())
            raise node.error(f"must be a mapping with keys such as {keys}; it is '{as_written(node)}'.")
        try:
            model = handler(node)
        except ValidationError as error:
            raise InputError(*_problems(cls, node, error.errors())) from None
        model._written = node
        Problems(model.conflicts()).raise_any()
        return model

    @classmethod
    def meaning(cls, key: str) -> str:
        name = next(name for name, field in cls.model_fields.items() if key in (name, field.alias))
        return meaning(cls, name)

    def conflicts(self) -> Iterator[Problem]:
        """Keys that are each valid but do not go together."""
        return iter(())

    def written(self, key: str | None = None) -> Node:
        """The YAML of one key, or of the whole model where that key is absent."""
        keys = self._keys
        return keys.get(key or "", keys)

    @property
    def _keys(self) -> Keys:
        """pydantic's own way to a private attribute would take a fiftieth of a run."""
        assert self.__pydantic_private__ is not None
        keys: Keys = self.__pydantic_private__["_written"]
        return keys

    def given(self, *keys: str) -> list[str]:
        written = self._keys
        return [key for key in keys if key in written]

    def exactly_one_of(self, *keys: str) -> Iterator[Problem]:
        given = self.given(*keys)
        if not given:
            yield self._written.problem(f"needs one of the keys {' or '.join(keys)}.")
        elif len(given) > 1:
            yield self.written(given[1]).problem(
                f"cannot go with '{given[0]}'. Keep one; an inherited key is removed with 'KEY: null'."
            )

    def unused(self, keys: list[str], reason: str) -> Iterator[Problem]:
        for key in self.given(*keys):
            yield self.written(key).problem(f"has no effect {reason}. Remove it, or write '{key}: null'.")

    def references(self) -> Iterator[Ref[Any]]:
        """Every rule and parameter that the fields name: the edges of the graph."""
        for name in type(self).model_fields:
            yield from references_in(getattr(self, name))


def references_in(value: object) -> Iterator[Ref[Any]]:
    if isinstance(value, Ref):
        yield value
    elif isinstance(value, Value):
        yield from value.parameters
    elif isinstance(value, Model):
        yield from value.references()
    elif isinstance(value, list | dict):
        yield from getattr(value, "choices", ())
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            yield from references_in(item)


def plain(read: Callable[[Node], Any]) -> PlainValidator:
    """A field that is always a literal."""
    return PlainValidator(Reader(lambda node, _: read(node), *kind_of(read)))


def by_method(*models: type[M]) -> dict[str, type[M]]:
    return {name: model for model in models for name in get_args(model.model_fields["method"].annotation)}


def read_choice(node: Node, methods: Mapping[str, type[M]], scope: Scope) -> M:
    """A choice is a bare name, or a mapping with `method:` and its options."""
    if not isinstance(node, Keys):
        name = read_text(node, f"one of {', '.join(methods)}, or a mapping with 'method'")
        node = Keys({Text("method").where(name): name}).where(name)
    if "method" not in node:
        if misspelt := nearest("method", node):
            place = node.key(misspelt).place
            raise InputError(Problem(place, f"{node.path} has no key '{misspelt}'. Did you mean 'method'?"))
        raise node.error(f"needs the key 'method'. Choose from: {', '.join(methods)}.")
    name = read_text(node["method"], "the name of a method")
    if name not in methods:
        raise name.error(f"is '{name}', which is not a method here. {suggest(name, methods)}")
    return methods[name].read(node, scope)


def choice(*models: type[Model]) -> PlainValidator:
    return choice_among(by_method(*models))


def choice_among(methods: Mapping[str, type[Model]]) -> PlainValidator:
    def validate(node: Node, info: ValidationInfo) -> Model:
        assert isinstance(info.context, Scope)
        return read_choice(node, methods, info.context)

    return PlainValidator(Reader(validate, "choice", methods=methods))


def _problems(model: type[Model], node: Node, errors: list[ErrorDetails]) -> Iterator[Problem]:
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    unknown = [str(error["loc"][0]) for error in errors if error["type"] == "extra_forbidden"]
    meant = {nearest(key, fields) for key in unknown}
    for error in errors:
        cause = error.get("ctx", {}).get("error")
        key = str(error["loc"][0]) if error["loc"] else ""
        if isinstance(cause, InputError):
            yield from cause.problems
        elif error["type"] == "extra_forbidden" and isinstance(node, Keys):
            written = node.key(key)
            owner = written.path.removesuffix(key).rstrip(".") or "the ruleset"
            yield Problem(written.place, f"{owner} has no key '{key}'. {_key_fix(node, key, list(fields))}")
        elif error["type"] == "missing":
            if key not in meant:  # a misspelt key is one problem, not two
                yield node.problem(f"needs the key '{key}'. {model.meaning(key)}".rstrip())
        else:
            yield _wrong_shape(error, node)


def _key_fix(node: Keys, key: str, fields: list[str]) -> str:
    if node[key] == "" and not nearest(key, fields):
        return "Put a space after each colon, and quotes around text that holds a comma inside { }."
    return suggest(key, fields)


def _wrong_shape(error: ErrorDetails, parent: Node) -> Problem:
    node = error["input"] if isinstance(error["input"], Text | Items | Keys) else parent
    if error["type"] == "literal_error":
        choices = re.findall(r"'([^']*)'", error["ctx"]["expected"])
        found = as_written(node)
        return node.problem(f"is '{found}', which is not a choice here. {suggest(found, choices)}")
    wanted = {"list_type": "a list", "dict_type": "a mapping", "too_short": "given at least one entry"}
    if error["type"] in wanted:
        return node.problem(f"must be {wanted[error['type']]}; it is '{as_written(node)}'.")
    return node.problem(f"is not valid: {error['msg']}.")
