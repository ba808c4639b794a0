"""Repositories as companies keep them: on shared drives, with submodules and links, and cloned on Windows."""

import json
import shutil
from pathlib import Path

import pytest

from git_support import diff, edit, git
from support import CLAIMS, CLOSE, HEAD, ONE_CLAIM, UNPAID

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")

BOOKS = HEAD.replace("CAD", "CAD, closes: closes")
RATE = "curves: {flat: {rates: 5%}}"
AT_NIL = 990  # the liability, undiscounted


def commit(where="."):
    git("-C", where, "init")
    git("-C", where, "add", ".")
    git("-C", where, "commit", "-m", "Change")


def link(name, target):
    Path(name).unlink(missing_ok=True)
    try:
        Path(name).symlink_to(target)
    except OSError:
        pytest.skip("this user may not make links")


def extending(folder, method):
    folder.write("base.yaml", CLAIMS)
    return folder.ruleset(f"extends: [base.yaml, {method}]", head=BOOKS, unpaid=UNPAID)


def state(results="results"):
    return json.loads(Path(results, "manifest.json").read_text("utf-8"))["git"]


def assert_rate_fell_to_nil(found):
    assert [step["description"] for step in found["steps"]] == ["curves.flat.rates changed from 5% to 0"]
    assert found["before"]["liability"] < found["after"]["liability"] == pytest.approx(AT_NIL)


@pytest.fixture
def committed(folder):
    folder.ruleset(CLAIMS, head=BOOKS, unpaid=UNPAID)
    commit()
    return folder


def test_another_users_repository_is_reported_with_gits_remedy(committed, monkeypatch):
    monkeypatch.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(committed.path / "none"))
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    for status, *command in [
        (0, "run", ".", "--no-report"),
        (0, "close", ".", "--no-report"),
        (0, "close", ".", "--no-report", "--restate", "Again"),
        (2, "diff", "HEAD:.", "."),
    ]:
        done = committed.command(*command)
        assert (done.exit_code, done.output.count("--add safe.directory")) == (status, 1), done.output
    assert state() is None


def test_a_repository_without_git_is_reported(committed, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "git cannot be started" in committed.command("run", ".", "--no-report").stdout
    assert "git cannot be started" in committed.command("diff", "HEAD:.", ".").stderr


def test_nothing_is_said_where_there_is_no_commit(folder):
    folder.ruleset(CLAIMS, unpaid=UNPAID)
    assert "not in a git repository" in folder.command("diff", "HEAD:.", ".").stderr
    assert "commit" not in folder.command("run", ".", "--no-report").stdout
    git("init")
    assert "commit" not in folder.command("run", ".", "--no-report").stdout


def test_a_status_that_git_cannot_give_is_not_clean(committed):
    committed.write(".git/index", "damaged")
    assert "records no commit" in committed.command("run", ".", "--no-report").stdout
    assert state() is None


def test_an_open_workbook_leaves_the_tree_clean(committed):
    committed.write("~$reserving.xlsx", "lock")
    committed.command("run", ".", "--no-report")
    assert state()["clean"]


def test_diff_reads_a_submodule_at_its_commit(folder):
    folder.write("group/method.yaml", RATE)
    commit("group")
    extending(folder, "group/method.yaml")
    commit()
    edit(folder.path / "group/method.yaml", "5%", "0")
    commit("group")
    commit()
    assert_rate_fell_to_nil(diff(folder, "HEAD~1:.", "."))

    (folder.path / "group/.git").rename(folder.path / "elsewhere")
    done = folder.command("diff", "HEAD~1:.", ".")
    assert (done.exit_code, "git submodule update --init" in done.stderr) == (2, True)


@pytest.fixture(params=["file", "folder"])
def repoint(request, folder):
    folder.write("old/method.yaml", RATE)
    folder.write("new/method.yaml", RATE.replace("5%", "0"))
    name, tail = ("current.yaml", "/method.yaml") if request.param == "file" else ("current", "")
    link(name, "old" + tail)
    extending(folder, name if tail else "current/method.yaml")
    return lambda: link(name, "new" + tail)


def test_diff_follows_a_link_as_it_was_committed(folder, repoint):
    commit()
    repoint()
    assert_rate_fell_to_nil(diff(folder, "HEAD:.", "."))


@pytest.mark.parametrize(("name", "written"), [("unpaid.csv", "unpaid.csv"), ("2025.csv", "'{year}.csv'")])
def test_diff_follows_a_link_to_data(folder, name, written):
    folder.ruleset(CLAIMS.replace("unpaid.csv", written), first=UNPAID, second=UNPAID.replace("600", "700"))
    link(name, "first.csv")
    commit()
    link(name, "second.csv")
    [step] = diff(folder, "HEAD:.", ".")["steps"]
    assert step["liability"] > 100


def test_stored_results_never_take_a_repointed_links_new_target(folder, repoint):
    folder.command("close", ".", "--no-report")
    assert folder.command("verify", "closes/2025-12-31").exit_code == 0
    repoint()
    for status, *command in [(2, "diff", "closes/2025-12-31", "."), (1, "verify", "closes/2025-12-31")]:
        done = folder.command(*command)
        assert (done.exit_code, "now leads to" in done.output) == (status, True), done.output


def test_a_restatement_does_not_redo_a_later_close_on_a_links_new_target(folder):
    folder.write("old.yaml", CLOSE)
    folder.write("new.yaml", CLOSE.replace("10%", "20%"))
    link("current.yaml", "old.yaml")
    link("closes", folder.write("books/note.txt", "").parent)
    folder.ruleset("extends: current.yaml", head=BOOKS, flows=ONE_CLAIM)
    first = ["close", ".", "--no-report", "--date", "2024-12-31"]
    for command in (first, first[:3], [*first, "--restate", "Again"], ["verify", "closes/2025-12-31"]):
        assert folder.command(*command).exit_code == 0
    link("current.yaml", "new.yaml")
    assert "current.yaml now leads to new.yaml" in folder.command(*first, "--restate", "Again").stderr


@pytest.mark.parametrize("theirs", [None, "* text=auto"])
def test_a_close_survives_a_clone_that_changes_line_endings(folder, theirs):
    git("init", "mine")
    folder.write("mine/other.txt", "theirs\n")
    if theirs:
        folder.write("mine/.gitattributes", theirs)
    folder.command("init", "mine")
    assert folder.command("close", "mine", "--no-report").exit_code == 0
    commit("mine")
    git("clone", "-c", "core.autocrlf=true", "mine", "clone")
    [close] = (folder.path / "clone/closes").iterdir()
    done = folder.command("verify", close)
    assert (done.exit_code, done.stdout.count("\n")) == (0, 1), done.output
    assert (folder.path / "clone/other.txt").read_bytes() == b"theirs\r\n"


def test_a_revision_without_its_ruleset_gets_the_form_to_use(folder):
    done = folder.command("diff", "HEAD~1", ".")
    assert (done.exit_code, "as in HEAD~1:ruleset.yaml" in done.output) == (2, True)
