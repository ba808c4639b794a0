"""Booking, restating, and what survives a close that is killed."""

import contextlib
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from books_support import DATES, booked, books, close, codes, edit
from curvebook.engine.store.folder import checksums
from curvebook.inputs import files
from support import ROOT, Folder
from workbook_support import HEAD, RULES, company, edited

YEAR_END, Q1, Q2, Q3 = DATES[:4]
RESTATE = ["close", ".", "--date", Q1, "--no-report", "--restate", "A late claim"]


@pytest.fixture(scope="module")
def booked_once(tmp_path_factory):
    with contextlib.chdir(path := tmp_path_factory.mktemp("booked")):
        close(books(Folder(path)), YEAR_END, Q1, Q2)
    return path


@pytest.fixture
def half_year(folder, booked_once):
    shutil.copytree(booked_once, folder.path, dirs_exist_ok=True)
    return folder


def state(folder):
    return checksums(folder.path / "closes")


def with_late_claim(folder):
    edit(folder, "claims.csv", f"{Q1},Auto,2025,2330,", f"{Q1},Auto,2025,2830,")


def test_a_run_opens_from_the_latest_close_before_its_date(half_year):
    for day, before in ((Q3, Q2), (Q2, Q1)):
        results = half_year.run(date=day)
        opening = results.tables["statements.totals"].opening_liability
        assert opening.tolist() == pytest.approx(
            booked(half_year, before, "statements.totals").closing_liability.tolist()
        )
        assert codes(results) == []
    assert "in the close whose checksum starts with" in half_year.draft(date=Q3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["close", ".", "--date", Q2], "already has the close of 2025-06-30"),
        (["close", ".", "--date", "2025-04-30"], "has the later close of 2025-06-30"),
        (["close", ".", "--date", Q3, "--restate", "Why"], "no close of 2025-09-30 to restate"),
        (["close", ".", "--date", Q2, "--restate", " "], "give the reason"),
        (["close", ".", "--date", Q3, "--set", "curves.own.liquidity_premium=2%"], "No such option"),
        (["run", ".", "--date", Q2, "--out", f"closes/{Q2}"], "only 'curvebook close' writes"),
        (["run", ".", "--date", Q3, "--out", f"closes/{Q3}"], "only 'curvebook close' writes"),
        (["run", ".", "--out", f"closes/{Q1}", "--set", "valuation.closes=null"], "this is a booked close"),
    ],
)
def test_nothing_else_changes_the_books(half_year, arguments, message):
    before, done = state(half_year), half_year.command(*arguments)
    assert (done.exit_code, state(half_year)) == (2, before)
    assert message in done.output


def test_a_quarter_cannot_be_skipped(half_year):
    edit(half_year, "ruleset.yaml", "date: 2024-12-31,", "date: 2025-12-31, opening_date: previous_quarter,")
    assert "Book that date first" in half_year.command("close", ".").output
    assert codes(half_year.run()) == ["opening_not_booked"]


def test_a_later_close_is_redone_on_its_own_ruleset_and_data(half_year):
    before, income = state(half_year), {day: booked(half_year, day, "statements.income") for day in (Q1, Q2)}
    closing = booked(half_year, Q2, "statements.totals").closing_liability
    with_late_claim(half_year)
    edit(
        half_year, "claims.csv", f"{Q2},Auto,2025,", f"{Q2},Auto,2025,9"
    )  # which the restatement must not see
    output = half_year.command(*RESTATE).output

    # Three months into 2025, 90% is unpaid, in the middle of each year left, at 6%.
    shares = {0.375: 0.3, 1.25: 0.3, 2.25: 0.2, 3.25: 0.05, 4.25: 0.05}
    effect = 500 * 1.05 * 1.1 * sum(share / 0.9 / 1.06**term for term, share in shares.items())
    first, second = (booked(half_year, day, "checks.restatement").change for day in (Q1, Q2))
    assert (first["liability"], second["liability"]) == pytest.approx((effect, 0))
    assert first.iloc[1:].sum() == pytest.approx(effect)
    assert second.iloc[1:].sum() == pytest.approx(-effect)
    assert f"{effect:,.2f}" in output
    assert booked(half_year, Q2, "statements.totals").closing_liability.tolist() == closing.tolist()
    total = booked(half_year, Q2, "statements.income").year_to_date["total_comprehensive"]
    assert total == pytest.approx(income[Q2].year_to_date["total_comprehensive"])
    for name, checksum in before.items():
        day, _, rest = name.partition("/")
        assert state(half_year)[name if day == YEAR_END else f"superseded/{day}-1/{rest}"] == checksum
    assert "chain_broken" not in codes(half_year.run(date=Q3))
    for folder in (Q1, Q2, f"superseded/{Q2}-1"):
        assert half_year.command("verify", f"closes/{folder}").exit_code == 0


def test_a_file_too_large_for_a_trial_run_is_still_kept(folder, monkeypatch):
    monkeypatch.setattr(files, "LARGEST_KEPT", 500)
    close(books(folder), YEAR_END, Q1, Q2)
    with_late_claim(folder)
    assert folder.command(*RESTATE).exit_code == 0


def test_the_draft_of_a_restated_close_gives_the_reason(half_year):
    half_year.command("close", ".", "--date", Q2, "--restate", "A late *claim*")
    draft = (half_year.path / "closes" / Q2 / "aar.md").read_text("utf-8")
    assert "The reason given is: A late \\*claim\\*." in draft


def test_a_later_close_is_not_blamed_for_the_rows_that_were_restated(half_year):
    with_late_claim(half_year)
    assert "opening_rows_differ" in codes(half_year.run(date=Q2))
    assert "opening_rows_differ" not in half_year.command(*RESTATE).output
    assert half_year.command("verify", f"closes/{Q2}").exit_code == 0


def test_a_booked_close_is_explained_from_its_own_data(half_year):
    asked = ["statements.totals", "--at", "portfolio=total", "--column", "closing_liability", "--depth", 0]
    reported = booked(half_year, Q1, "statements.totals").closing_liability.iloc[-1]
    with_late_claim(half_year)
    assert f"{reported:,.4f}" in half_year.command("explain", f"closes/{Q1}", *asked).output
    assert f"{reported:,.4f}" not in half_year.command("explain", ".", "--date", Q1, *asked).output


def test_a_restatement_is_all_or_nothing(half_year):
    before = state(half_year)
    edit(half_year, "ruleset.yaml", "  b: {like", "  c: {like: a, segments: [Farm]}\n  b: {like")
    done = half_year.command(*RESTATE)
    assert (done.exit_code, state(half_year)) == (2, before)
    assert "so nothing is restated" in done.output


def test_a_file_open_in_word_undoes_the_restatement(half_year, monkeypatch):
    before, rename = state(half_year), Path.rename

    def in_use(source, target):
        if source == half_year.path.resolve() / "closes" / Q2:
            raise PermissionError(13, "The file is being used by another process")
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", in_use)
    assert "Close any of their files" in half_year.command(*RESTATE).output
    assert state(half_year) == before


KILLED = """
import os, pathlib, sys
from curvebook.cli import main
left, rename = int(sys.argv[1]), pathlib.Path.rename
def dying(source, target):
    global left
    if not left:
        os._exit(9)
    rename(source, target)
    left -= 1
pathlib.Path.rename = dying
main(sys.argv[2:])
"""


@pytest.mark.parametrize("renames", range(5))
def test_a_restatement_killed_at_any_step_loses_nothing(half_year, renames):
    before = state(half_year)
    with_late_claim(half_year)
    assert subprocess.run([sys.executable, "-c", KILLED, str(renames), *RESTATE], check=False).returncode == 9
    assert set(before.values()) <= set(state(half_year).values())
    assert ("was interrupted" in half_year.command("check", ".", "--date", Q3).output) == (renames > 0)
    assert half_year.command(*RESTATE).exit_code == 0
    folders = [
        path.relative_to(half_year.path / "closes").as_posix()
        for path in half_year.path.glob("closes/**/20*-*[0-9]")
    ]
    assert sorted(folders) == [YEAR_END, Q1, Q2, f"superseded/{Q1}-1", f"superseded/{Q2}-1"]
    assert codes(half_year.run(date=Q3)) == []


def test_a_killed_close_books_nothing(half_year):
    arguments = ["close", ".", "--date", Q3, "--no-report"]
    assert subprocess.run([sys.executable, "-c", KILLED, "0", *arguments], check=False).returncode == 9
    close(half_year, Q3)
    assert sorted(path.name for path in (half_year.path / "closes").iterdir()) == DATES[:4]


@pytest.mark.parametrize("fault", ["swapped", "removed", "first removed"])
def test_a_broken_chain_is_one_finding(half_year, fault):
    closes = half_year.path / "closes"
    if fault == "swapped":
        with_late_claim(half_year)
        half_year.run(date=Q1).write("other", report=False)
    shutil.rmtree(closes / (YEAR_END if fault == "first removed" else Q1))
    if fault == "swapped":
        shutil.copytree("other", closes / Q1)
    assert codes(half_year.run(date=Q3)) == ["chain_broken"]


def test_verify_tells_changed_sources_from_changed_figures(half_year):
    with_late_claim(half_year)
    done = half_year.command("verify", f"closes/{Q1}")
    assert (done.exit_code, "For information: claims.csv has changed" in done.output) == (0, True)
    edit(half_year, f"closes/{Q1}/tables/statements.totals.csv", "total,", "total,1")
    assert half_year.command("verify", f"closes/{Q1}").exit_code == 1


def test_a_workbook_that_changed_after_it_was_booked(folder):
    def written(change):
        company(folder, change).ruleset(RULES, head=HEAD.replace("currency", "closes: closes, currency"))

    written(lambda _, sheets: sheets)
    close(folder, "2026-03-31")
    assert codes(folder.run(date="2026-06-30")) == []
    written(edited("Unpaid", "420,230,650", "520,230,750"))
    assert codes(folder.run(date="2026-06-30")) == ["opening_rows_differ"]


@pytest.mark.parametrize("table", ["reconciliation.issued", "reconciliation.held", "components.issued"])
def test_results_of_format_1_start_the_books(folder, table):
    shutil.copytree(ROOT / "tests/format_1", folder.path, dirs_exist_ok=True)
    settings = "date: 2025-12-31, opening_date: null, opening: 2025-06, closes: closes"
    rates = "exchange_rates: {USD: {opening: null, average: 1.3, closing: 1.25}}"
    folder.write("next.yaml", f"format: 1\nextends: ./ruleset.yaml\nvaluation: {{{settings}, {rates}}}\n")
    assert folder.command("close", "next.yaml").exit_code == 0
    year, period = (
        booked(folder, "2025-12-31", f"statements.{table}{span}") for span in (".year_to_date", "")
    )
    both = period.add(booked(folder, "../2025-06", f"statements.{table}"), fill_value=0).loc[year.index]
    assert year.iloc[1:-1].to_numpy() == pytest.approx(both.iloc[1:-1].to_numpy(), abs=1e-8)


def test_a_close_keeps_only_the_one_before(folder):
    close(books(folder), *DATES)
    manifest = json.loads((folder.path / "closes" / DATES[-1] / "manifest.json").read_text("utf-8"))
    assert {name.split("/")[1] for name in manifest["inputs"] if name.startswith("closes/")} == {DATES[-2]}


def test_a_date_removed_from_within_the_period(folder):
    books(folder, change=lambda table: table[~table.as_of.isin([Q1, Q2])])
    assert codes(folder.run({"valuation.opening_date": YEAR_END}, DATES[4])) == ["payments_gap"]


def test_a_year_end_cannot_be_skipped(half_year):
    assert (
        "no close of the year-end, 2025-12-31" in half_year.command("close", ".", "--date", DATES[5]).output
    )


def test_books_whose_folder_was_renamed(half_year):
    (half_year.path / "closes").rename("books")
    edit(half_year, "ruleset.yaml", "closes: closes", "closes: books")
    assert half_year.command(*RESTATE).exit_code == 0
    assert half_year.command("verify", f"books/{Q2}").exit_code == 0
    shutil.rmtree(f"books/{YEAR_END}")
    assert "is no longer in the books" in half_year.command("verify", f"books/{Q1}").output
