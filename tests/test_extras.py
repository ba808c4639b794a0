import sys

import pytest

from curvebook.errors import how_to_install
from support import CLAIMS, EXAMPLES, UNPAID


@pytest.mark.parametrize(
    ("package", "command"),
    [("typst", ["run", "."]), ("chainladder", ["check", EXAMPLES / "risk-adjustment/mack.yaml"])],
)
def test_a_missing_package_is_named_with_the_python_that_needs_it(folder, monkeypatch, package, command):
    monkeypatch.setitem(sys.modules, package, None)
    done = folder.ruleset(CLAIMS, "report: {pdf: true}", unpaid=UNPAID).command(*command)
    assert (done.exit_code, sys.executable in done.stderr) == (2, True)
    assert f" -m pip install {package}\n" in done.stderr


def test_a_python_whose_path_has_a_space_is_quoted(monkeypatch):
    monkeypatch.setattr(sys, "executable", "/My Tools/python")
    assert 'python" -m pip install typst' in how_to_install("typst")
