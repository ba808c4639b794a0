import json
import os
import subprocess
import sys

import pytest

from curvebook.engine.store.folder import checksums
from support import CLAIMS, CURVES, UNPAID


def test_a_new_user_from_init_to_draft(folder):
    for command in ("init", "check", "test", "run"):
        assert folder.command(command, "mine").exit_code == 0, command
    assert {"aar.md", "aar.docx", "manifest.json", "tables/curves.illiquid.csv"} <= set(
        checksums(folder.path / "mine/results")
    )
    again = folder.command("init", "mine")
    assert (again.exit_code, "already holds" in again.stderr) == (2, True)


def test_bad_input_exits_2_and_leaves_earlier_results(folder):
    folder.ruleset(CLAIMS, unpaid=UNPAID).command("run", ".", "--no-report")
    before = checksums(folder.path / "results")
    done = folder.command("run", ".", "--set", "curves.flat.rates=5")
    assert (done.exit_code, "a rate without a unit" in done.stderr) == (2, True)
    assert before
    assert checksums(folder.path / "results") == before


def test_strict_turns_a_finding_into_status_1(folder):
    folder.ruleset(CLAIMS, unpaid=UNPAID.replace("2024", "2015"))
    assert folder.command("run", ".", "--no-report").exit_code == 0
    done = folder.command("run", ".", "--no-report", "--strict")
    assert (done.exit_code, "has run out" in done.stdout) == (1, True)


def test_show_formats(folder):
    folder.ruleset(CURVES)
    show = ["show", ".", "curves.canada", "--date", "2024-12-31", "--set", "curves.canada.rates={1: 25%}"]
    assert "25.0000%" in folder.command(*show).stdout
    assert "\n1,0.25,0.25,0.8" in folder.command(*show, "--format", "csv").stdout
    assert json.loads(folder.command(*show, "--format", "json").stdout)[0]["discount_factor"] == 0.8
    assert "Did you mean 'curves.canada'?" in folder.command("show", ".", "curves.canda").stderr


@pytest.mark.parametrize(
    ("entry", "status", "message"),
    [
        ("{of: curves.canada, at: {term: 10}, spot: 3.01%}", 0, "1 of 1 figures hold"),
        ("{of: curves.canada, at: {term: 10}, spot: 3.01%, within: 0.5bp}", 1, "spot is 3.0000%"),
        ("{of: curves.canada, at: {term: 99}, spot: 3%}", 1, "has no value"),
        ("", 1, "no expect: entries"),
        ("{of: curves.canada, at: {term: 10}, spott: 3%}", 2, "Did you mean 'spot'?"),
        ("{of: curves.canada, at: {term: 10}, spot: 3%, within: 0.5}", 2, "needs % or bp"),
        ("{of: curves.canada, at: {term: 10}}", 2, "names no column"),
    ],
)
def test_expectations(folder, entry, status, message):
    done = folder.ruleset(CURVES + f"expect: [{entry}]").command("test", ".")
    assert done.exit_code == status
    assert message in done.output


def test_a_console_that_is_not_utf8(folder):
    folder.ruleset(CURVES)
    command = [
        sys.executable,
        "-m",
        "curvebook",
        "run",
        ".",
        "--no-report",
        "--set",
        "valuation.entity=Ōtaki",
    ]
    done = subprocess.run(command, capture_output=True, env={**os.environ, "PYTHONIOENCODING": "cp1252"})
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"taki at 2025-12-31" in done.stdout


def test_init_keeps_the_users_own_git_settings(folder):
    folder.write("mine/.gitignore", "private/")
    assert folder.command("init", "mine").exit_code == 0
    assert (folder.path / "mine/.gitignore").read_text("utf-8") == "private/"
    assert "* -text" in (folder.path / "mine/.gitattributes").read_text("utf-8")
