import json
import shutil

import pytest

from curvebook.engine.store.folder import checksums
from support import CLOSE, ONE_CLAIM


@pytest.fixture
def results(folder):
    folder.ruleset(CLOSE, flows=ONE_CLAIM).command(
        "run", ".", "--date", "2024-12-31", "--out", "2024", "--no-report"
    )
    assert folder.command("run", ".", "--set", "valuation.opening=2024").exit_code == 0
    return folder.path / "results"


def test_results_verify_wherever_they_are_and_repeat_exactly(folder, results):
    folder.command("run", ".", "--set", "valuation.opening=2024", "--out", "again")
    first, second = checksums(results), checksums(folder.path / "again")
    assert all(first[name] == second[name] for name in first if name.endswith((".csv", ".md")))
    moved = shutil.copytree(results, folder.path / "archive" / "deep" / "copy")
    shutil.rmtree(folder.path / "2024")
    done = folder.command("verify", moved)
    assert (done.exit_code, done.stdout.count("\n")) == (0, 1), done.output


def test_an_edited_figure_is_named_even_with_a_mended_checksum(folder, results):
    table, manifest = (
        results / "tables/portfolios.auto.lic.csv",
        json.loads((results / "manifest.json").read_text("utf-8")),
    )
    table.write_text(table.read_text("utf-8").replace(",55.0,", ",56.0,"), "utf-8")
    assert "portfolios.auto.lic.csv has been edited" in folder.command("verify", results).stdout
    (results / "manifest.json").write_text(json.dumps(manifest | {"outputs": checksums(results)}), "utf-8")
    done = folder.command("verify", results)
    assert done.exit_code == 1
    assert "payments at group 2024, total is 56.0, but recalculates to 55.0" in done.stdout


def test_a_changed_source_is_named(folder, results):
    folder.write("flows.csv", ONE_CLAIM.replace("120", "121"))
    done = folder.command("verify", results)
    assert (done.exit_code, done.stdout) == (1, "DIFFERS flows.csv has changed since the run.\n")
    assert folder.command("verify", ".").exit_code == 2
