"""Fields that point elsewhere: a figure that may name parameters, and a reference to a rule."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Generic, TypeVar

from pydantic import PlainValidator, ValidationInfo

from curvebook import bundled, limits
from curvebook.errors import Problems, nearest, suggest
from curvebook.ruleset.nodes import Items, Keys, Node, Text, scalars, with_scalars
from curvebook.ruleset.scalars import read_term, read_text

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


@dataclass
class Scope:
    """What a rule may name."""

    names: Mapping[str, Sequence[str]]
    stated: dict[str, list[Node]] = field(default_factory=dict)  # each parameter's values, at any date
    tables: Mapping[str, Node] = field(default_factory=dict)  # the keys of each named table

    def __post_init__(self) -> None:
        self._known = {(section, name) for section, names in self.names.items() for name in names}

    def has(self, section: str, name: str) -> bool:
        return (section, name) in self._known

    def readings(self, node: Node, through: tuple[str, ...] = ()) -> list[Node]:
        """`node` with its parameters filled in, often enough to use each of their values once."""
        options = {
            str(name): [
                reading
                for value in ([] if name in through else self.stated.get(name, []))
                for reading in self.readings(value, (*through, name))
            ]
            for name in scalars(node)
            if self.has("parameters", name)
        }
        if not all(options.values()):
            return []  # calculated, broken or circular: nothing to check yet
        return [
            fill(node, {name: values[min(i, len(values) - 1)] for name, values in options.items()})
            for i in range(max(map(len, options.values()), default=1))
        ]


def fill(node: Node, parameters: Mapping[str, Node]) -> Node:
    return with_scalars(node, lambda text: parameters.get(text, text))


@dataclass(frozen=True, eq=False)
class Ref(Generic[T_co]):
    """The name of a rule whose result is a `T_co`."""

    section: str
    name: str
    written: Text | None = None
    earlier: bool = False  # its user reads it at some other date than its own

    def __str__(self) -> str:
        return f"{self.section}.{self.name}"


@dataclass(frozen=True, eq=False)
class Value(Generic[T_co]):
    """A figure as written. It gets its number at a date, once its parameters are known."""

    written: Node
    read: Callable[[Node], T_co]
    parameters: tuple[Ref[Any], ...] = ()


@dataclass(frozen=True, eq=False)
class Reader:
    """A field's validator, which can say what it reads, for the schema and the reference page."""

    validate: Callable[[Node, ValidationInfo], Any]
    kind: str
    nested: bool = False  # it may be a list or a mapping
    methods: Mapping[str, Any] | None = None

    def __call__(self, node: Node, info: ValidationInfo) -> Any:
        return self.validate(node, info)


def kind_of(read: Any) -> tuple[str, bool]:
    """From the name of the function: read_rate reads a rate."""
    if isinstance(read, partial):
        inner = kind_of(read.keywords["read"])[0]
        return (f"list of: {inner}" if read.func is read_list else f"{inner}, by term"), True
    words = str(read.__name__).strip("_").removeprefix("read_").replace("_", " ")
    return {"read": "figure", "any": "figure or table"}.get(words, words), words in (
        "any",
        "choices",
        "capital",
        "service",
    )


def reference_to(section: str, earlier: bool = False) -> PlainValidator:
    def validate(node: Node, info: ValidationInfo) -> Ref[Any]:
        return replace(read_reference(node, section, _scope(info)), earlier=earlier)

    return PlainValidator(Reader(validate, f"name in `{section}`"))


def read_reference(node: Node, section: str, scope: Scope) -> Ref[Any]:
    name = read_text(node, f"the name of a rule in {section}")
    if not scope.has(section, name):
        fix = suggest(name, scope.names[section])
        if bundled.in_library(name.place.file):
            fix = f"The library needs it: define {section}.{name} in your ruleset."
        raise name.error(f"names '{name}', which is not in {section}. {fix}")
    return Ref(section, str(name), name)


def figure(read: Callable[[Node], Any], words: Sequence[str] | None = ()) -> PlainValidator:
    """A literal or a parameter's name. `words` are literals that look like names; None allows any."""
    kind, nested = kind_of(read)

    def validate(node: Node, info: ValidationInfo) -> Value[Any]:
        scope, problems = _scope(info), Problems()
        for reading in scope.readings(node):
            unknown = [] if words is None else list(_unknown_names(reading, words))
            for name in unknown:
                problems.append(name.problem(_no_parameter(name, words or (), scope)))
            if not unknown:
                with problems.gathering():
                    read(reading)
        problems.raise_any()
        named = (name for name in scalars(node) if scope.has("parameters", name))
        return Value(node, read, tuple(Ref("parameters", str(name), name) for name in named))

    return PlainValidator(Reader(validate, ", ".join([*(f"`{word}`" for word in words or ()), kind]), nested))


def _unknown_names(node: Node, words: Sequence[str]) -> Iterator[Text]:
    return (text for text in scalars(node) if text[:1].isidentifier() and text not in words)


def _no_parameter(name: str, words: Sequence[str], scope: Scope) -> str:
    if match := nearest(name, [*words, *scope.names["parameters"]]):
        fix = f"Did you mean '{match}'?"
    elif name.startswith("cia_"):
        fix = "Add cia/parameters to extends."
    else:
        fix = f"Write {''.join(f'{word}, ' for word in words)}a figure, or a name defined under parameters."
    return f"is '{name}', which is neither a figure nor a parameter. {fix}"


def _scope(info: ValidationInfo) -> Scope:
    assert isinstance(info.context, Scope)
    return info.context


def read_list(node: Node, read: Callable[[Node], T]) -> list[T]:
    if not isinstance(node, Items) or not node:
        raise node.error("must be a list with at least one entry, such as [40%, 80%, 100%].")
    problems, values = Problems(), []
    for item in node:
        with problems.gathering():
            values.append(read(item))
    problems.raise_any()
    return values


def read_term_table(node: Node, read: Callable[[Node], T]) -> dict[float, T]:
    """In order of term."""
    if not isinstance(node, Keys) or not node:
        raise node.error("must be a table by term with at least one entry, such as {1: ..., 10: ...}.")
    if len(node) > limits.TERMS:
        raise node.error(f"has {len(node):,} terms; a table by term has at most {limits.TERMS:,}.")
    problems, table = Problems(), {}
    for key, value in node.pairs():
        with problems.gathering():
            term = read_term(key)
            if term in table:
                raise key.error(f"repeats the term {term:g}. Keep only one.")
            table[term] = read(value)
    problems.raise_any()
    return {term: table[term] for term in sorted(table)}
