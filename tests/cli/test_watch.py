"""`run --watch` as a user meets it: a process, files that are saved, and a browser."""

import os
import queue
import re
import signal
import subprocess
import sys
import threading
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import pytest
from selenium.webdriver.support.wait import WebDriverWait

from curvebook.cli.preview import Preview, serving
from docs.blocks import DOCS, blocks
from support import FLOWS, HEAD

PATIENCE = 120  # seconds, on a busy machine
# One payment of 1,050 thousand in a year, with a risk adjustment of 10%.
PAYMENT = "as_of,accident_year,date,amount\n2025-12-31,2025,2026-12-31,1050\n"
IN_THOUSANDS = "report: {data_in: thousands}\n"


class Watching:
    def __init__(self, folder, *options):
        self.folder, self._lines = folder, queue.Queue()
        # A test runner may have been started with Ctrl+C ignored.
        code = "import signal; signal.signal(2, signal.default_int_handler); import curvebook.__main__"
        self.process = subprocess.Popen(
            [sys.executable, "-c", code, "run", ".", "--watch", *options],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        threading.Thread(target=lambda: list(map(self._lines.put, self.process.stdout)), daemon=True).start()

    def until(self, words):
        said = ""
        while words not in said:
            said += self._lines.get(timeout=PATIENCE)
        return re.sub(" +", " ", said)

    def save(self, old, new, name="ruleset.yaml"):
        """As most editors do: beside the file, and then over it."""
        text = (self.folder.path / name).read_text("utf-8")
        assert old in text
        self.folder.write("saving.tmp", text.replace(old, new)).replace(self.folder.path / name)


@pytest.fixture
def start(folder):
    started = []

    def start(*options):
        started.append(Watching(folder, *options))
        return started[-1]

    yield start
    for each in started:
        each.process.kill()
        each.process.wait()


def test_each_save_is_priced_in_dollars_against_the_last_good_one(folder, start):
    folder.ruleset(FLOWS, IN_THOUSANDS, flows=PAYMENT)
    watching = start("--no-report")
    assert "1,100.00" in watching.until("Up to date.")

    watching.save("rates: 5%", "rates: 0%")  # 1,050 × 1.1, less 1,100
    said = watching.until("Up to date.")
    assert "curves.flat.rates changed from 5% to 0%" in said
    assert "curves.flat moved by up to -500.00 bp" in said
    assert "+55,000.00 auto\n +55,000.00 total" in said

    watching.save("rate: 10%", "rat: 20%")
    assert "has no key 'rat'" in watching.until("The last good result stands.")
    watching.save("rat: 20%", "rate: 20%")  # 1,050 × 10% more
    assert "+105,000.00 total" in watching.until("Up to date.")

    watching.save("1050", "1000", "flows.csv")  # 50 × 1.2 less
    assert re.search(r"flows.csv\n.*-60,000.00 total", watching.until("Up to date."), re.DOTALL)

    watching.save("patterns:", "parameters: {idle: 1%}\npatterns:")
    said = watching.until("Up to date.")
    assert "No liability or expense moved." in said
    assert "Finding: parameters.idle" in said
    watching.save("parameters: {idle: 1%}\n", "")
    assert "No longer found: parameters.idle" in watching.until("Up to date.")

    assert not (folder.path / "results").exists()
    if os.name != "nt":  # which cannot send Ctrl+C to one process
        watching.process.send_signal(signal.SIGINT)
        assert "1,200.00" in watching.until("Wrote")
        assert watching.process.wait(PATIENCE) == 0
        assert (folder.path / "results" / "results.xlsx").exists()


def test_the_manual_shows_what_is_printed(folder, start):
    [shown] = (
        each.text for each in blocks(DOCS / "how-to/change-the-methodology.md") if each.language == "console"
    )
    folder.command("init", ".", "--minimal")
    watching = start()
    watching.until("up to date")
    watching.save("rate: 5%", "rate: 6%")
    assert watching.until("up to date").endswith(re.sub(" +", " ", shown))


def test_it_waits_for_a_missing_file(folder, start):
    folder.ruleset(FLOWS, head=HEAD)
    watching = start("--no-report")
    assert "there is no file flows.csv" in watching.until("Correct this and save.")
    folder.write("flows.csv", PAYMENT)
    assert "1,100.00" in watching.until("Up to date.")


def test_browser_follows_the_saves_and_keeps_the_last_good_draft(folder, start, chromium):
    folder.ruleset(FLOWS, IN_THOUSANDS, flows=PAYMENT)
    watching = start()
    chromium.get(re.search(r"http://\S+", watching.until("/\n"))[0])

    def page(state, words=""):
        """The banner, and the draft under it."""
        banner = "return document.body.className + ' ' + document.querySelector('header').textContent"
        WebDriverWait(chromium, PATIENCE, 0.05).until(
            lambda _: (said := chromium.execute_script(banner)).startswith(state) and words in said
        )
        return chromium.execute_script("return frames[0].document.querySelector('main').textContent")

    assert "1,100" in page("current")
    chromium.execute_script("frames[0].scrollTo({top: 900, behavior: 'instant'})")

    watching.save("rates: 5%", "rates: 0%")
    draft = page("current", "+55,000.00")
    assert "1,155" in draft
    assert "1,100" not in draft
    assert chromium.execute_script("return frames[0].scrollY") == 900

    watching.save("rate: 10%", "<b>rat</b>: 10%")
    assert page("invalid", "has no key '<b>rat</b>'") == draft
    chromium.switch_to.frame(0)  # its figures still open their derivations
    chromium.execute_script("document.querySelector('a.f').click()")
    assert chromium.find_element("id", "derivation").is_displayed()
    chromium.switch_to.default_content()
    assert chromium.get_log("browser") == []

    watching.process.kill()
    assert page("stopped", "may be out of date") == draft


def test_only_the_draft_is_served_and_only_on_loopback():
    get = build_opener(ProxyHandler({})).open
    with serving(preview := Preview()):
        preview.tell("current", "", "The draft")
        assert urlsplit(preview.address).hostname == "127.0.0.1"
        assert get(f"{preview.address}aar.html").read() == b"The draft"
        root = preview.address.removesuffix(urlsplit(preview.address).path)
        for address in (f"{root}/", f"{root}/aar.html", f"{preview.address}ruleset.yaml"):
            with pytest.raises(HTTPError, match="404"):
                get(address)


@pytest.mark.skipif(sys.platform == "win32", reason="a link needs special rights")
def test_a_link_that_is_repointed_counts_as_a_save(folder, start):
    folder.ruleset(FLOWS, head=HEAD, first=PAYMENT, second=PAYMENT.replace("1050", "2100"))
    (folder.path / "flows.csv").symlink_to("first.csv")
    watching = start("--no-report")
    assert "1,100.00" in watching.until("Up to date.")
    (folder.path / "new").symlink_to("second.csv")
    (folder.path / "new").replace(folder.path / "flows.csv")
    assert "+1,100" in watching.until("Up to date.")
