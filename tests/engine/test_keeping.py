"""No run loses a stored close that it does not supersede."""

import json
from pathlib import Path

import pytest

import curvebook
from curvebook.engine.store.folder import checksums
from support import CLOSE, ONE_CLAIM

KEPT = "results-2025-12-31"


@pytest.fixture
def closed(folder):
    folder.ruleset(CLOSE + "scenarios: {up: {shock: 1%}}\n", flows=ONE_CLAIM)
    run(folder)
    return folder


def run(folder, *options):
    done = folder.command("run", ".", "--no-report", *options)
    assert done.exit_code == 0, done.output
    return done.stdout


def folders(folder):
    return sorted(path.name for path in folder.path.iterdir() if path.is_dir())


@pytest.mark.parametrize(
    "options",
    [
        ("--scenario", "up"),
        ("--date", "2024-12-31"),
        ("--set", "portfolios.auto.risk_adjustment.rate=20%"),
        ("--set", "valuation.entity=Another"),
    ],
)
def test_the_earlier_results_are_kept_whole(closed, options):
    before = checksums(closed.path / "results")
    assert f"stored close, which is kept in {KEPT}" in run(closed, *options)
    assert checksums(closed.path / KEPT) == before != checksums(closed.path / "results")
    assert closed.command("verify", KEPT).exit_code == 0


def test_a_rerun_of_the_same_close_replaces_it(closed):
    closed.write("flows.csv", ONE_CLAIM.replace("120", "130"))
    assert "kept" not in run(closed)
    assert folders(closed) == ["results"]


def test_a_what_if_replaces_only_one_that_set_the_same_keys(closed):
    opened = ("--set", "valuation.opening_date=2024-12-31")
    assert KEPT in run(closed, *opened)
    assert "kept" in run(closed, *opened, "--set", "portfolios.auto.risk_adjustment.rate=20%")
    assert "kept" not in run(closed, *opened, "--set", "portfolios.auto.risk_adjustment.rate=30%")
    assert "kept" not in run(closed)


def test_a_kept_close_is_neither_replaced_nor_repeated(closed):
    run(closed, "--scenario", "up")
    first = checksums(closed.path / KEPT)
    run(closed)
    assert KEPT in run(closed, "--scenario", "up")
    assert folders(closed) == ["results", KEPT]
    closed.write("flows.csv", ONE_CLAIM.replace("120", "130"))
    run(closed)
    assert f"{KEPT}-2" in run(closed, "--scenario", "up")
    assert checksums(closed.path / KEPT) == first


def test_a_failed_swap_puts_the_close_back(closed, monkeypatch):
    before, rename = checksums(closed.path / "results"), Path.rename

    def locked(source, target):
        if source.name.startswith(".results-"):
            raise PermissionError(13, "Access is denied")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", locked)
    with pytest.raises(curvebook.InputError, match="Access is denied"):
        closed.run(date="2024-12-31").write("results", report=False)
    assert (folders(closed), checksums(closed.path / "results")) == (["results"], before)


def test_the_api_returns_where_the_close_is(closed):
    kept = closed.run(date="2024-12-31").write("results", report=False)
    assert json.loads((kept / "close/index.json").read_text("utf-8"))["date"] == "2025-12-31"
