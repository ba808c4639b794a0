"""A finding that the ruleset accepts passes --strict, and is printed with its reason."""

import pytest

from data_support import BOOK
from support import CLAIMS

TITLED = "In thousands\n" + BOOK
REASON = "The title is out of date."


def test_an_accepted_finding(folder):
    folder.ruleset(CLAIMS, unpaid=TITLED)
    result = folder.command("run", ".", "--strict", "--no-report")
    assert (result.exit_code, "[scale_in_title]" in result.output) == (1, True)

    folder.ruleset(CLAIMS, f"accept:\n  scale_in_title: {REASON}\n")
    result = folder.command("run", ".", "--strict", "--no-report")
    assert (result.exit_code, f"Reason: {REASON}" in result.output) == (0, True)
    results = folder.run()
    assert (results.findings, [each.reason for each in results.accepted]) == ([], [REASON])
    assert results.tables["checks.data"].set_index("control").outcome["scale_in_title"] == "accepted"
    assert f"Accepted: {REASON}" in folder.draft()


@pytest.mark.parametrize(
    ("limit", "is_accepted"),
    [
        ("until: 2025-12-31", True),
        ("until: 2025-09-30", False),
        ("rules: [portfolios.auto]", True),
        ("rules: [curves.flat]", False),
    ],
)
def test_its_limits(folder, limit, is_accepted):
    folder.ruleset(CLAIMS, f"accept:\n  scale_in_title: {{reason: Known, {limit}}}\n", unpaid=TITLED)
    assert bool(folder.run().findings) != is_accepted


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("scale_in_titel: Known", "Did you mean 'scale_in_title'?"),
        ("scale_in_title: ''", "accept.scale_in_title"),
        ("scale_in_title: {until: 2026-01-01}", "needs the key 'reason'"),
    ],
)
def test_refused(folder, entry, message):
    assert message in folder.ruleset(CLAIMS, f"accept:\n  {entry}\n", unpaid=TITLED).errors()
