import os
import subprocess
import sys
import textwrap
import time
import zipfile

import pytest

from support import CLOSE, ONE_CLAIM

pytestmark = pytest.mark.skipif((os.cpu_count() or 1) < 2, reason="one core has no second process")


def printed(folder, code):
    start = "import os\nfrom curvebook import second_process as second\nsecond.start()\n"
    command = [sys.executable, "-P", "-c", start + textwrap.dedent(code)]
    done = subprocess.run(command, cwd=folder.path, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.split()


def test_work_is_done_there_whatever_it_prints_and_no_file_of_the_user_is_run(folder):
    folder.write("pickle.py", "raise SystemExit")
    code = "second.do(os.write, 1, b'X noise'); print(second.do(os.getpid) != os.getpid())"
    assert printed(folder, code) == ["True"]


def test_work_that_fails_there_gives_its_usual_error_here(folder):
    code = """
        try:
            second.do(os.mkdir, "absent/folder")
        except FileNotFoundError:
            print("refused", second.do(os.getpid) == os.getpid())
    """
    assert printed(folder, code) == ["refused", "True"]


def test_the_work_is_still_done_if_the_process_is_killed(folder):
    code = "os.kill(second.do(os.getpid), 9); print(second.do(abs, -3), second.do(len, bytes(10**6)))"
    assert printed(folder, code) == ["3", "1000000"]


@pytest.mark.skipif(sys.platform != "linux", reason="it looks in /proc")
def test_it_does_not_outlive_the_first(folder):
    [child] = printed(folder, "print(second.do(os.getpid), flush=True); os._exit(0)")

    def is_running():
        try:
            return b"python" in (folder.path / f"/proc/{child}/cmdline").read_bytes()
        except OSError:
            return False

    deadline = time.monotonic() + 30
    while is_running() and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not is_running()


@pytest.mark.parametrize("language", ["en", "fr"])
def test_the_documents_are_the_same_and_are_written_there(folder, language):
    rules = CLOSE + f"report: {{language: {language}}}\n"
    folder.ruleset(rules, flows=ONE_CLAIM)
    run = ["run", ".", "--set", "valuation.opening_date=2024-12-31", "--out"]
    folder.command(*run, "here")
    code = "import atexit, sys; atexit.register(lambda: print('matplotlib' in sys.modules))\n"
    command = [sys.executable, "-c", code + "from curvebook.cli import start; start()", *run, "there"]
    assert subprocess.run(command, capture_output=True, check=True).stdout.split()[-1] == b"False"

    def contents(name):
        out = folder.path / name
        files = [
            *out.glob("*.md"),
            *out.glob("charts/*"),
            *(out / each for each in ("aar.html", "drafts.json")),
        ]
        with zipfile.ZipFile(out / "aar.docx") as word, zipfile.ZipFile(out / "audit.xlsx") as book:
            inside = [word.read("word/document.xml"), *map(book.read, book.namelist())]
        return {path.name: path.read_bytes() for path in files}, inside

    assert "figure-1.png" in contents("here")[0]
    assert contents("there") == contents("here")
