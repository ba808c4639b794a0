"""A figure as a signed sum of others, so that one declaration gives both its value and its sources."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from curvebook.rules.core.working import Ask, Working, shown


@dataclass(frozen=True)
class Sum:
    terms: dict[str, float] = field(default_factory=dict)  # each figure's multiplier

    def __add__(self, other: "Sum") -> "Sum":
        both = {name: self.terms.get(name, 0) + other.terms.get(name, 0) for name in self.terms | other.terms}
        return Sum({name: times for name, times in both.items() if times})

    def __mul__(self, factor: float) -> "Sum":
        return Sum({name: times * factor for name, times in self.terms.items() if factor})

    def __neg__(self) -> "Sum":
        return self * -1

    def __sub__(self, other: "Sum") -> "Sum":
        return self + -other

    def value(self, figure: Callable[[str], float]) -> float:
        return sum((times * figure(name) for name, times in self.terms.items()), 0.0)


NOTHING = Sum()


def of(*names: str) -> Sum:
    return Sum(dict.fromkeys(names, 1.0))


def sources(terms: Iterable[tuple[Ask, float, float]]) -> list[Working | Ask]:
    """Each figure with its amount and multiplier, shown so that they add. Nil ones are left out."""
    return [
        ask
        if times == 1
        else Working(
            f"less {ask.label}" if times == -1 else f"{times:.10g} × {ask.label}",
            shown("", float(times * amount)),
            inputs=[ask],
        )
        for ask, amount, times in terms
        if amount
    ]
