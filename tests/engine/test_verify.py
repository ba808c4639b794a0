import json
import shutil
from pathlib import Path

import pytest

from curvebook.engine.store.folder import checksums
from support import CLAIMS, CLOSE, HEAD, ONE_CLAIM, UNPAID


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


STRAYS = [
    "~$results.xlsx",
    "~$aar.docx",
    "~$x.md",
    ".~lock.x.md.j2#",
    "Thumbs.db",
    "desktop.ini",
    ".DS_Store",
]


def hold_open(monkeypatch, *names):
    """As Windows refuses a file that another program holds."""
    opening = Path.open

    def refusing(path, *arguments, **options):
        if path.name in names:
            raise PermissionError(13, "Permission denied", str(path))
        return opening(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", refusing)


def test_what_office_and_the_system_leave_in_folders_is_ignored(folder, monkeypatch):
    head = HEAD.replace("CAD", "CAD, closes: closes")
    folder.ruleset(CLAIMS, "report: {templates: wording}", head=head, unpaid=UNPAID)
    for name in ("passages", "wording/en"):
        (folder.path / name).mkdir(parents=True)
    assert [folder.command(each, ".").exit_code for each in ("run", "close")] == [0, 0]
    before = checksums(folder.path)
    (folder.path / "closes/.restating").mkdir()
    for inner in [path for path in folder.path.rglob("*") if path.is_dir()]:
        for name in STRAYS:
            (inner / name).write_bytes(b"\xff\x00")
    hold_open(monkeypatch, *STRAYS)
    assert checksums(folder.path) == before
    for command in (
        "close . --restate Again",
        "verify results",
        "verify closes/2025-12-31",
        "run . --out new",
    ):
        done = folder.command(*command.split())
        assert (done.exit_code, "~" in done.output) == (0, False), done.output


@pytest.mark.parametrize("name", ["results.xlsx", "portfolios.auto.lic.csv", "flows.csv"])
def test_a_file_that_excel_holds_is_named(folder, results, monkeypatch, name):
    hold_open(monkeypatch, name)
    done = folder.command("verify", results)
    assert done.exit_code == 1
    assert f"{name} cannot be read, so it was not compared. Close it" in done.stdout


@pytest.mark.parametrize("options", [[], ["--date", "2025-12-31"], ["--set", "curves.flat.rates=1%"]])
def test_a_manifest_says_nothing_of_the_machine(folder, monkeypatch, options):
    rules = "extends: cia/parameters\n" + CLAIMS
    folder.ruleset(rules, unpaid=UNPAID.replace("2024", "2015") + "2025-12-31,Total,900\n")
    monkeypatch.chdir(folder.write("desktop/note.txt", "").parent)
    assert folder.command("run", folder.path, *options).exit_code == 0
    text = (folder.path / "results/manifest.json").read_text("utf-8")
    assert [word for word in (folder.path.name, "desktop", "rulesets") if word in text] == []


@pytest.mark.parametrize("is_set", [False, True])
def test_a_path_written_in_full_is_found_from_moved_results(folder, is_set):
    data = folder.write("data.csv", UNPAID)
    folder.ruleset(CLAIMS if is_set else CLAIMS.replace("unpaid.csv", f"'{data}'"))
    options = ["--set", f"portfolios.auto.incurred_claims.unpaid={data}"] * is_set
    folder.command("run", ".", "--no-report", *options)
    moved = shutil.copytree("results", folder.path / "archive/deep/copy")
    assert folder.command("verify", moved).exit_code == 0
    data.unlink()
    assert folder.command("diff", moved, "results").exit_code == 0
