"""What the documents must hold, and whether they do. The subjects' words are in exhibits.yaml."""

from collections.abc import Iterator
from typing import NamedTuple

from curvebook.report.exhibits.changes import is_plain
from curvebook.report.exhibits.results import Results
from curvebook.report.outline import CHAPTERS, Outline
from curvebook.report.passages import Passages
from curvebook.report.series import earlier_curve
from curvebook.report.story import is_life
from curvebook.report.views import RuleView


class Item(NamedTuple):
    paragraphs: str  # of IFRS 17
    applies: str  # a fact
    section: str = ""  # of the report, where its figures are; any open passage there counts
    passage: str = ""  # of the note


ITEMS = [
    Item("97", "paa", "eligibility"),
    Item("98, 99", "always", "reconciliations"),
    Item("100", "always", "reconciliations"),
    Item("101", "components", "reconciliations"),
    Item("102, 103", "always", "reconciliations"),
    Item("104", "components", "reconciliations"),
    Item("105", "always", "reconciliations", "non-performance"),
    Item("105A, 105B, 109A", "always", passage="acquisition-assets"),
    Item("106", "components_issued", "statements"),
    Item("107", "components", "remaining_coverage"),
    Item("108", "components", passage="acquired-contracts"),
    Item("109", "components", "remaining_coverage"),
    Item("110", "always", "finance", "investment-return"),
    Item("111", "participating", "remaining_coverage"),
    Item("112", "mitigated", "remaining_coverage"),
    Item("113", "book_yield", passage="basis-of-disaggregation"),
    Item("114, 115, 116", "transition", passage="transition"),
    Item("117(a)", "always", passage="methods-and-inputs"),
    Item("117(b)", "always", "changes"),
    Item("117(c)", "always", "premiums", "investment-components"),
    Item("118", "oci", "policies"),
    Item("119", "always", "risk_adjustment"),
    Item("120", "discounted", "premiums", "prior-year-rates"),
    Item("121, 122, 123, 124, 125", "always", passage="risk-management"),
    Item("126", "always", passage="regulation"),
    Item("127", "always", passage="concentration"),
    Item("128", "always", "sensitivities", "market-risk"),
    Item("129", "never"),
    Item("130", "claims", "development"),
    Item("131", "always", passage="credit-risk"),
    Item("132", "always", "maturity", "liquidity-risk"),
]
_NEEDS_AN_OPENING = ("statements", "reconciliations", "finance")
_WITH_COMPARATIVES = (*_NEEDS_AN_OPENING, "remaining_coverage")


def facts_of(r: Results, curves: list[RuleView]) -> dict[str, bool]:
    """Which items apply, and which of the note's passages are needed."""
    steps = list(r.portfolios.values())
    models = [step.result.model for step in steps]
    policies = [r.run.closing("policies")[step.settings["policy"]].result for step in steps]
    plain = [step.settings for step in r.run.closing("scenarios").values() if is_plain(step)]
    is_year_to_date = r.opening_date == r.valuation.year_start
    facts = {
        "always": True,
        "never": False,
        "paa": not all(model.has_components for model in models),
        "components": any(model.has_components for model in models),
        "components_issued": bool(r.names("issued", by_component=True)),
        "participating": any(model.participates for model in models),
        "mitigated": any(
            (step.settings["remaining_coverage"] or {}).get("risk_mitigation") for step in steps
        ),
        "oci": any(policy.oci_option for policy in policies),
        "book_yield": any(policy.oci_option and policy.model.participates for policy in policies),
        "claims": any(step.result.claims for step in steps),
        "discounted": bool(curves),
        "life": is_life(r),
        "non-performance": any(step.result.claims for step in r.of_kind("held").values()),
        "prior-year-rates": not (is_year_to_date and all(earlier_curve(r.run, each) for each in curves)),
        "prior-year": not any(span.name.startswith("prior") for span in r.spans("statements.totals"))
        and "prior_year" not in r.tables.get("statements.income", ()),
        "sensitivities": not all(any(each[key] for each in plain) for key in ("shock", "claims")),
    }
    return facts | {
        "transition": facts["components"] or facts["oci"],
        "investment-components": facts["components"],
    }


def checklist(
    r: Results, facts: dict[str, bool], outline: Outline, passages: Passages
) -> Iterator[dict[str, str]]:
    open_sections = {str(item["key"]) for item in outline.open_items}
    for_ifrs = {str(item["key"]) for item in outline.open_items if item["name"] != "reinsurance"}

    def row(reference: str, subject: str, applies: bool, is_given: bool, where: str) -> dict[str, str]:
        status = "inapplicable" if not applies else "given" if is_given else "to_complete"
        return {
            "reference": reference,
            "subject": subject,
            "where": where * applies,
            "status": r.say("status", status),
        }

    for item in ITEMS:
        needed = [item.passage, *["prior-year"] * (item.section in _WITH_COMPARATIVES)]
        is_given = all(passages.is_complete(name) for name in needed if name and facts.get(name, True))
        if item.section:
            is_given &= item.section in outline.headings and item.section not in for_ifrs
            is_given &= bool(r.opening_date) or item.section not in _NEEDS_AN_OPENING
        places = [outline.numbers.get(item.section, ""), r.say("status", "note")]
        subject = r.say("paragraphs", item.paragraphs.partition(",")[0])
        yield row(
            f"IFRS 17.{item.paragraphs}",
            subject,
            facts[item.applies],
            is_given,
            ", ".join(filter(None, places)),
        )
    for chapter, sections in CHAPTERS.items():
        numbers = {outline.numbers[each] for each in sections if each in outline.numbers}
        applies = {"claims": facts["claims"], "capital": not facts["life"], "rates": facts["discounted"]}.get(
            chapter, True
        )
        is_given = bool(numbers) and not open_sections & set(sections)
        yield row(r.say("status", "osfi"), r.say("chapters", chapter), applies, is_given, "".join(numbers))
