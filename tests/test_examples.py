import pytest

import curvebook
from draft_checks import SENTENCES, checked_draft, chosen, described
from support import EXAMPLES

PATHS = sorted({*EXAMPLES.rglob("ruleset.yaml"), *EXAMPLES.glob("risk-adjustment/*.yaml")})


@pytest.mark.parametrize("path", PATHS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_example_meets_its_expectations_and_drafts(path):
    results = curvebook.load(path).run()
    assert results.expectations
    assert [str(check) for check in results.expectations if not check.passed] == []
    draft = checked_draft(results._run)
    assert described(draft) >= chosen(results._run) & set(SENTENCES) - {"percent_of_pv", "amounts"}
    assert not {"None", "nan", "inf"} & set(draft.replace(".", " ").split())


def test_main_example_has_no_finding():
    assert curvebook.load(EXAMPLES / "pc-insurer").run().findings == []
