"""What a draft holds so far, for its checklist and to avoid saying a thing twice."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from markupsafe import Markup

from curvebook.report.language import Language
from curvebook.report.markdown import escape
from curvebook.report.passages import END, LINK, START

# The templates of each chapter and appendix. Those of a release keep their names, as users replace them.
CHAPTERS = {
    "summary": ["summary"],
    "opinion": ["opinion"],
    "portfolios": ["policies", "liquidity", "eligibility"],
    "data": ["data", "controls", "books"],
    "changes": ["changes", "bridge", "experience"],
    "rates": [
        "risk_free",
        "assumptions",
        "premiums",
        "beyond_observable",
        "reference_curves",
        "locked_in",
        "calm",
    ],
    "risk": ["risk_adjustment"],
    "claims": ["incurred_claims", "cash_flows", "development"],
    "coverage": ["remaining_coverage"],
    "results": ["statements", "finance", "reconciliations", "maturity", "sensitivities"],
    "capital": ["capital"],
}
APPENDICES = {name: [name] for name in ("groups", "appendices", "journal", "references", "osfi", "checklist")}
REMAINING = "\ue002"  # stands for the sentence that counts the open passages, until they are known
_SUBJECT = re.compile(r"###+ (.+)|\*\*(?!\\\[)(.+?)\.\*\* ")  # a subheading, or the bold start of a paragraph


@dataclass
class Outline:
    words: Language
    headings: dict[str, Markup] = field(default_factory=dict)  # by section
    numbers: dict[str, str] = field(default_factory=dict)  # of each section's chapter
    open_items: list[dict[str, Markup]] = field(default_factory=list)
    _said: set[str] = field(default_factory=set)

    def chapter(self, title: str, sections: Mapping[str, Markup], appendix: str = "") -> Markup:
        """Numbered, with its sections' headings one level down. `appendix` is the word for one."""
        texts = {name: text for name, text in sections.items() if text.strip()}
        if not texts:
            return Markup()
        earlier = sum(each.isdecimal() != bool(appendix) for each in set(self.numbers.values()))
        number = chr(ord("A") + earlier) if appendix else str(earlier + 1)
        parts = [f"## {appendix} {number}. {title}".replace("  ", " ")]
        for name, text in texts.items():
            self.numbers[name] = number
            self.headings[name] = escape(title)
            body = re.sub(
                rf"^ *## {re.escape(title)} *$", "", self.place(name, text), count=1, flags=re.MULTILINE
            )
            parts.append(re.sub(r"^ *(?=##+ )", "#", body, flags=re.MULTILINE))
        return Markup("\n\n".join(["", *parts, ""]))

    def place(self, section: str, text: Markup) -> Markup:
        heading = subject = name = ""
        markers = "|".join(map(re.escape, (self.words.marker, self.words.review)))
        for line in map(str.strip, str(text).splitlines()):
            if line.startswith("## "):
                heading, subject = line[3:].strip(), ""
                self.headings.setdefault(section, Markup(heading))
            elif lead := _SUBJECT.match(line):
                subject = lead[1] or lead[2]
            elif line.startswith((START, END)):
                name, subject = line[1:], ""
            for item, inline in re.findall(
                rf"\*\*\\(?:{markers}) (.+?)\\\]\*\*(?:.*?\]\(#{LINK}([\w-]+)\))?", line
            ):
                where = " – ".join(filter(None, [heading, subject]))
                found = {"key": section, "section": where, "item": item, "name": inline or name}
                self.open_items.append({key: Markup(each) for key, each in found.items()})
        return Markup(f"\n\n{text}\n\n")

    @property
    def remaining(self) -> str:
        count = len(self.open_items)
        return self.words.remaining[min(count, 2)].format(count)

    def first(self, subject: str) -> bool:
        """True only the first time that it is asked."""
        is_new = subject not in self._said
        self._said.add(subject)
        return is_new


def alike(steps: Mapping[str, Any], describe: Callable[[Any], str]) -> list[tuple[list[str], Markup]]:
    """Each distinct description, with the names that it fits."""
    found: dict[str, list[str]] = {}
    for name, step in steps.items():
        found.setdefault(re.sub(" +", " ", str(describe(step))).strip(), []).append(name)
    return [(names, Markup(text)) for text, names in found.items() if text]


def once(steps: Mapping[str, Any], describe: Callable[[Any], str], title: Callable[[Any], str]) -> Markup:
    """Each description once: plain if it fits them all, and otherwise after the titles that it fits."""
    paragraphs = (
        text
        if len(names) == len(steps)
        else Markup("**{}.** {}").format(escape("; ".join(title(steps[name]) for name in names)), text)
        for names, text in alike(steps, describe)
    )
    return Markup("\n\n".join(["", *paragraphs, ""]))
