import errno
import json
import subprocess
import sys
from pathlib import Path

import pytest

import curvebook
from curvebook.engine.store.folder import checksums, replacing
from support import CLAIMS, FLOWS, UNPAID


@pytest.fixture
def written(folder):
    results = folder.ruleset(CLAIMS, unpaid=UNPAID).run()
    results.write("out", report=False)
    return results, folder.path / "out"


def test_a_rerun_replaces_its_own_output_with_the_same_bytes(written):
    results, out = written
    before = checksums(out)
    results.tables["curves.flat"]["spot"] = 0
    results.write(out, report=False)
    assert checksums(out) == before
    assert [path.name for path in out.parent.iterdir() if path.is_dir()] == ["out"]
    assert set(json.loads((out / "manifest.json").read_text("utf-8"))["inputs"]) == {
        "ruleset.yaml",
        "unpaid.csv",
    }


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("~$aar.docx", "open in Word"),
        ("manifest.json", "not Curvebook's own output"),
    ],
)
def test_someones_work_is_never_replaced(written, name, message):
    results, out = written
    (out / name).write_text("mine")
    with pytest.raises(curvebook.InputError, match=message):
        results.write(out, report=False)
    assert (out / name).read_text() == "mine"


def test_an_edited_table_is_kept_in_a_dated_copy(written):
    results, out = written
    (out / "tables/curves.flat.csv").write_text("mine")
    results.write(out, report=False)
    assert [path.read_text() for path in (out / "edited").glob("curves.flat-*.csv")] == ["mine"]


def test_a_failed_swap_puts_the_earlier_results_back(written, monkeypatch):
    results, out = written
    before, rename = checksums(out), Path.rename

    def locked(source, target):
        if target == out and not source.name.endswith("previous"):
            raise PermissionError(13, "Access is denied")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", locked)
    with pytest.raises(curvebook.InputError, match="Access is denied"):
        results.write(out, report=False)
    assert checksums(out) == before


def test_a_label_is_never_a_formula(folder):
    folder.ruleset(FLOWS, flows="as_of,group,date,amount\n2025-12-31,=1+1,2026-12-31,-105\n")
    folder.run().write("out", report=False)
    assert "\n'=1+1,-105.0," in (folder.path / "out/tables/portfolios.auto.lic.csv").read_text("utf-8")


def everything_beside(out):
    return {path.name: checksums(path) for path in out.parent.iterdir() if "out" in path.name}


@pytest.mark.parametrize(
    ("fault", "raised", "message"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), curvebook.InputError, "Make room on the disk"),
        (KeyboardInterrupt(), KeyboardInterrupt, None),
    ],
)
@pytest.mark.parametrize("file", ["index.json", "curves.flat.csv", "manifest.json"])
def test_a_full_disk_or_ctrl_c_leaves_things_as_they_were(written, monkeypatch, file, fault, raised, message):
    results, out = written
    before, opened = everything_beside(out), Path.open

    def failing(path, mode="r", *arguments, **options):
        if path.name == file and "w" in mode:
            raise fault
        return opened(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", failing)
    monkeypatch.setattr(Path, "write_bytes", lambda path, content: failing(path, "wb").close())
    with pytest.raises(raised, match=message):
        results.write(out, report=False)
    assert everything_beside(out) == before


def test_a_file_that_windows_holds_open_stops_the_swap(written, monkeypatch):
    results, out = written
    before = everything_beside(out)

    def in_use(source, target):
        raise PermissionError(13, "The file is being used by another process")

    monkeypatch.setattr(Path, "rename", in_use)
    with pytest.raises(curvebook.InputError, match="Close any of their files open in Word"):
        results.write(out, report=False)
    assert everything_beside(out) == before


def test_a_second_run_is_refused_and_a_killed_one_holds_nothing_up(written):
    results, out = written
    before = everything_beside(out)
    writer = """
import pathlib
from curvebook.engine.store.folder import replacing
with replacing(pathlib.Path("out")) as aside:
    (aside / "half.csv").touch()
    input("writing\\n")
"""
    with subprocess.Popen(
        [sys.executable, "-c", writer], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as other:
        assert other.stdout.readline().strip() == b"writing"
        with pytest.raises(curvebook.InputError, match="another run is writing here"):
            results.write(out, report=False)
        other.kill()
        other.wait()
    assert checksums(out) == before["out"]
    results.write(out, report=False)
    assert everything_beside(out) == before


def test_results_set_aside_by_a_run_killed_in_the_swap_come_back(written):
    _, out = written
    before = everything_beside(out)
    out.rename(out.with_name(".out-0123abcd-previous"))
    with pytest.raises(KeyboardInterrupt), replacing(out):
        raise KeyboardInterrupt
    assert everything_beside(out) == before
