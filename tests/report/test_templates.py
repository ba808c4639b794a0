"""A user's own templates."""

import pytest

import curvebook
from support import CLAIMS, UNPAID

OWN = "report: {templates: wording}\n"


@pytest.fixture
def own(folder):
    return folder.ruleset(CLAIMS, OWN, unpaid=UNPAID)


def refused(folder):
    with pytest.raises(curvebook.InputError) as raised:
        folder.draft()
    return str(raised.value)


def test_one_section_is_replaced_and_another_added(own):
    own.write(
        "wording/liquidity.md.j2", '{% include "builtin/liquidity.md.j2" %}\n\nAs agreed with the auditor.'
    )
    own.write("wording/policies.md.j2", "## Our policies\n\nSee the manual.")
    own.write("wording/after_summary.md.j2", '## Peer review\n\nBy {{ to_complete("the reviewer") }}.')
    draft = own.draft()
    marks = [
        "## 1. Summary",
        "## Peer review",
        "See the manual.",
        "## Liquidity",
        "As agreed",
        "| Peer review | the reviewer | the-reviewer |",
    ]
    assert [draft.index(mark) for mark in marks] == sorted(draft.index(mark) for mark in marks)
    assert "premium allocation approach" not in draft


def test_verify_uses_the_templates_of_the_run(own):
    file = own.write("wording/after_summary.md.j2", "## Peer review\n\nDone.")
    own.run().write(own.path / "out")
    file.unlink()
    assert own.command("verify", own.path / "out").exit_code == 0


@pytest.mark.parametrize(
    "fault",
    ["{% if %}", "{{ valuation.entty }}", "{{ 1 / 0 }}", "{{ valuation.note }}", "{{ 1 | nofilter }}"],
)
def test_an_error_gives_its_file_and_line(own, fault):
    own.write("wording/summary.md.j2", f"## Summary\nSome text\n{fault}\n")
    assert "summary.md.j2:3" in refused(own)


def test_a_misnamed_file_or_folder_is_an_error(own):
    assert "does not exist" in refused(own)
    own.write("wording/sumary.md.j2", "Text")
    assert "Did you mean 'summary.md.j2'" in refused(own)


@pytest.mark.parametrize(
    "text",
    [
        "{{ valuation.__class__ }}",
        '{{ tables["curves.flat"].to_csv("OUT") }}',
        '{{ tables["curves.flat"].spot.values.tofile("OUT") }}',
        '{{ tables["curves.flat"].eval("1") }}',
        "{{ portfolios.auto.settings.incurred_claims.unpaid.file.read_text() }}",
        "{{ portfolios.auto.rule.written() }}",
        "{{ valuation.model_dump_json() }}",
        '{% include "../ruleset.yaml" %}',
        '{% include "builtin/../../pyproject.toml" %}',
        "![](../unpaid.csv)",
    ],
)
def test_a_template_stays_in_its_sandbox(own, text):
    own.write("wording/summary.md.j2", text.replace("OUT", (own.path / "out.txt").as_posix()))
    assert any(word in refused(own) for word in ("unsafe", "no template", "picture"))
    assert not (own.path / "out.txt").exists()
