"""References within the `calm` section, whose rules are of several kinds."""

from typing import Annotated, Any, TypeVar

from curvebook.rules.core.base import Inputs
from curvebook.ruleset.values import Ref, reference_to

T = TypeVar("T")
CalmRef = Annotated[Ref[Any], reference_to("calm")]


def result_of(ref: Ref[Any], kind: type[T], method: str, at: Inputs) -> T:
    result = at(ref)
    if not isinstance(result, kind):
        assert ref.written is not None
        raise ref.written.error(f"names {ref}, but needs a rule with 'method: {method}'.")
    return result
