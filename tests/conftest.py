import gc
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

from support import ROOT, Folder

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
gc.set_threshold(20_000)  # collecting at the usual pace would add a tenth


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Folder(tmp_path)


@pytest.fixture(scope="session")
def shared():
    """Real data and acceptance cases, which are not ours to distribute."""
    path = ROOT / Path(os.environ.get("CURVEBOOK_SHARED", "../shared"))
    if not (path / "data").is_dir():
        pytest.skip("the real data is absent; CURVEBOOK_SHARED names its folder")
    return path.resolve()


@pytest.fixture(scope="module")
def chromium():
    from selenium import webdriver

    binary, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (binary and driver):
        pytest.skip("chromium and chromedriver are not on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-sync"
    for flag in [*flags.split(), "disable-component-update", "window-size=1366,900"]:
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser
