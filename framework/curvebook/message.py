"""A finding or a change: a stable code and its facts. The sentences are in templates/aar/messages.yaml."""

from collections.abc import Iterable
from string import Formatter
from typing import Any, Self

from curvebook import bundled

PLUG_IN = "plug_in"  # the code of a sentence that is not in the catalogue
_MOST_LISTED = 8


def catalogue() -> dict[str, dict[str, str]]:
    """By code and language."""
    return bundled.words("aar/messages.yaml")


class Message(str):
    """As text it is plain English. A sentence given in place of a code, as by a plug-in, is kept as it is."""

    code: str
    facts: dict[str, Any]

    def __new__(cls, code: str, /, **facts: Any) -> Self:
        for name, fact in facts.items():
            if isinstance(fact, Iterable) and not isinstance(fact, str):
                facts[name] = fact.tolist() if hasattr(fact, "tolist") else list(fact)
        is_known = code in catalogue()
        message = super().__new__(cls, Voice().sentence(code, facts) if is_known else code)
        message.code, message.facts = code if is_known else PLUG_IN, facts
        return message


class Voice(Formatter):
    """How facts are put into words. This is the terminal's; the draft has its own."""

    language = "en"

    def say(self, message: str) -> str:
        if isinstance(message, Message) and message.code != PLUG_IN:
            return self.sentence(message.code, message.facts)
        return message

    def sentence(self, code: str, facts: dict[str, Any]) -> str:
        return self.vformat(catalogue()[code][self.language], (), facts)

    def format_field(self, value: Any, format_spec: str) -> str:
        if not isinstance(value, list):
            return self.say(value) if isinstance(value, Message) else self.fact(value, format_spec)
        listed = self.joined([self.format_field(each, format_spec) for each in value[:_MOST_LISTED]])
        more = len(value) - _MOST_LISTED
        if more <= 0:
            return listed
        return self.sentence("and_one_more" if more == 1 else "and_more", {"listed": listed, "count": more})

    def joined(self, items: list[str]) -> str:
        return ", ".join(items)

    def fact(self, value: Any, style: str) -> str:
        return str(value) if style in ("", "rule", "typed") else format(value, style)
