import json
import math
import re
import shlex
import shutil
from html import unescape
from unittest import mock

import pytest
from markdown_it import MarkdownIt
from markupsafe import Markup
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select

import curvebook
from curvebook.report.draft import render
from curvebook.report.html import derivations
from curvebook.report.html.document import write_html
from curvebook.report.html.figures import Figures
from curvebook.report.page import Page
from support import CLAIMS, EXAMPLES, FLOWS, HEAD, ROOT, UNPAID, Folder

EXAMPLE = EXAMPLES / "pc-insurer"
AWKWARD = "a|b *c* $d$ </script><script>alert(1)</script> {{ 7*7 }} ![](file) <!--"
CSS = "css selector"


def page_of(results, folder):
    with mock.patch.object(derivations, "MOST_SECONDS", math.inf):  # so that a busy machine cuts nothing
        write_html(results._run, folder)
    return folder / "aar.html"


def data_of(page):
    return json.loads(re.search(r'application/json">(.*?)</script>', page.read_text("utf-8"))[1])


@pytest.fixture(scope="module")
def results():
    return curvebook.load(EXAMPLE).run()


@pytest.fixture(scope="module")
def example(results, tmp_path_factory):
    return page_of(results, tmp_path_factory.mktemp("example"))


@pytest.fixture
def browser(chromium):
    yield chromium
    assert chromium.get_log("browser") == []  # no script failed, and nothing was asked of the network


def press(browser, *keys):
    ActionChains(browser).send_keys(*keys).perform()
    return browser.switch_to.active_element


def text(browser, selector):
    return browser.find_element(CSS, selector).get_property("textContent")


def texts(browser, selector):
    return browser.execute_script(
        "return [...document.querySelectorAll(arguments[0])].map(each => each.textContent)", selector
    )


def explained(browser, folder):
    """What the command that the panel shows prints."""
    done = folder.command(*shlex.split(text(browser, "#command"))[1:])
    assert done.exit_code == 0, done.output
    return [line.strip() for line in done.output.splitlines()]


def test_the_page_has_the_words_of_the_draft(results, example):
    def words(html):
        return unescape(re.sub("<[^>]+>", "", html)).split()

    html = example.read_text("utf-8")
    front = re.search(r'<header>(.*?)<p class="hint">', html, re.DOTALL)[1]
    sections = re.search(r"<main.*?>(.*?)<section", html, re.DOTALL)[1]
    assert words(front + sections) == words(MarkdownIt().enable("table").render(render(results._run)))


def test_the_example_is_whole_small_and_tied_to_no_other_file(example):
    html, data = example.read_text("utf-8"), data_of(example)
    assert len(data["figures"]) > 500
    assert all(data["nodes"])
    assert example.stat().st_size < 2_500_000
    assert all(link.startswith(("#", "data:")) for link in re.findall(r' (?:src|href)="([^"]*)', html))
    assert str(ROOT) not in html


def test_a_path_written_in_full_is_shown_from_the_ruleset(folder):
    file = folder.write("book/data/unpaid.csv", UNPAID)
    Folder(folder.path / "book").ruleset(CLAIMS)
    settings = {"portfolios.auto.incurred_claims.unpaid": str(file)}
    html = page_of(curvebook.load("book", overrides=settings).run(), folder.path).read_text("utf-8")
    assert "unpaid=data/unpaid.csv" in html
    assert folder.path.name not in html


def test_a_reworked_figure_is_not_linked(results):
    Page.of(results._run)
    figures, table = Figures(results._run), results._run.tables["curves.illiquid"]
    assert figures.link(Markup("x"), table.iloc[3:], 5, "spot") == "[x](#f0)"
    assert figures.link(Markup("x"), table.assign(spot=table["spot"] * 2), 5, "spot") == "x"
    assert figures.link(Markup("x"), table.iloc[3:].reset_index(drop=True), 5, "spot") == "x"


def test_a_row_keeps_its_link_under_a_title_but_not_in_another_rows_place(results):
    Page.of(results._run)
    figures, table = Figures(results._run), results._run.tables["statements.totals"]
    titled = table.assign(portfolio=table["portfolio"].str.upper())
    assert figures.link(Markup("x"), titled, 0, "closing_liability") == "[x](#f0)"
    moved = table.assign(portfolio=table["portfolio"].to_numpy()[::-1])
    assert figures.link(Markup("x"), moved, 0, "closing_liability") == "x"


def test_a_book_of_ten_thousand_groups_stays_small(folder):
    rows = (f"2025-12-31,g{n},{2026 + year}-06-30,{n + 1}\n" for n in range(10_000) for year in range(3))
    folder.ruleset(FLOWS, flows="as_of,group,date,amount\n" + "".join(rows))
    page = page_of(folder.run(), folder.path)
    data = data_of(page)
    assert page.stat().st_size < 1_000_000
    assert all(data["nodes"][node] for node, _, _ in data["figures"])


def test_a_figure_opens_what_explain_prints(browser, example, monkeypatch):
    monkeypatch.chdir(EXAMPLE)
    browser.get(example.as_uri())
    browser.find_element(CSS, "td a.f").click()
    browser.find_element(CSS, "#expand").click()
    printed = explained(browser, Folder(EXAMPLE))
    values = {line.split("  [")[0].removesuffix("  (as above)").rpartition(" = ")[2] for line in printed}
    shown = set(texts(browser, "#tree .head strong"))
    assert len(shown) > 10
    assert shown <= values
    assert text(browser, "#tree .head") == (
        "Totals by portfolio (31 December 2025): closing undiscounted, Personal automobile = "
        + printed[0].split("  [")[0].rpartition(" = ")[2]
    )
    assert any(each.startswith("reserving/2025.xlsx") for each in texts(browser, "#tree .where"))


@pytest.mark.parametrize("name", ["pc-insurer", "life-insurer"])
def test_the_derivations_of_a_french_report_are_in_french(name, tmp_path):
    data = data_of(page_of(curvebook.load(EXAMPLES / name / "french.yaml").run(), tmp_path))
    said = {data["texts"][at] for node in data["nodes"] if node for at in (*node[0], node[2])}
    assert any("ajustement au titre du risque" in each for each in said)
    assert [each for each in said if re.search(r"\b(the|of|at|closing_\w+)\b", each)] == []


@pytest.mark.parametrize("scenario", [None, "up"])
def test_where_the_page_stops_its_command_goes_on(browser, folder, monkeypatch, scenario):
    monkeypatch.setattr(derivations, "MOST_CHARACTERS", 1500)
    folder.ruleset(CLAIMS, "scenarios: {up: {shock: 1%}}\n", unpaid=UNPAID)
    results = curvebook.load(".", overrides={"curves.flat.rates": "7%"}, scenario=scenario).run()
    browser.get(page_of(results, folder.path).as_uri())
    browser.find_element(CSS, "a.f").click()
    browser.find_element(CSS, "#expand").click()
    assert text(browser, "#tree .cut code") == text(browser, "#command")
    assert f" = {text(browser, '#tree .head strong')}  [" in explained(browser, folder)[0]


def test_the_keyboard_reaches_a_figure_and_its_inputs_and_comes_back(browser, example):
    browser.get(example.as_uri())
    focused = press(browser, Keys.TAB, Keys.ENTER)  # skips the contents
    in_table = "return document.activeElement.closest('td') !== null"
    for _ in range(30):
        focused = press(browser, Keys.TAB)
        if browser.execute_script(in_table):
            break
    below = press(browser, Keys.ARROW_DOWN)
    assert below.rect["y"] > focused.rect["y"]
    assert press(browser, Keys.ENTER).get_attribute("id") == "derivation"
    exact = float(text(browser, "#tree strong").replace(",", ""))
    assert exact == pytest.approx(float(below.text.replace(",", "").replace("−", "-")), abs=0.5)
    step = press(browser, *[Keys.TAB] * 4)  # two buttons, the figure, its first input
    press(browser, Keys.ENTER)
    assert step.find_element("xpath", "..").get_property("open")
    assert press(browser, Keys.ESCAPE) == below
    assert not browser.find_element(CSS, "#derivation").is_displayed()


def test_the_graph_leads_from_a_rule_to_its_inputs_and_settings(browser, example):
    browser.get(example.as_uri())
    assert {"curves.illiquid", "patterns.by_line"} <= set(texts(browser, "#graph title"))
    Select(browser.find_element(CSS, "#rule")).select_by_visible_text("curves.illiquid")
    shown = texts(browser, "#graph title")
    assert {"curves.canada", "portfolios.auto"} <= set(shown)
    assert "patterns.by_line" not in shown
    browser.execute_script("""document.querySelector('[aria-label="curves.canada"]').focus()""")
    press(browser, Keys.ENTER, Keys.ENTER)
    assert "Government of Canada, quote = par" in texts(browser, "#tree .head")


def test_a_users_text_stays_text(browser, folder):
    head = HEAD.replace("Test", json.dumps(AWKWARD))
    rules = FLOWS.replace("method: market,", f"method: market, source: {json.dumps(AWKWARD)},")
    folder.ruleset(rules, head=head, flows=f"as_of,group,date,amount\n2025-12-31,{AWKWARD},2026-12-31,100\n")
    browser.get(page_of(folder.run(), folder.path).as_uri())
    assert AWKWARD in browser.title
    assert AWKWARD in text(browser, "header")
    assert len(texts(browser, "script")) == 2
    browser.find_element("xpath", f"//tr[td='{AWKWARD}']//a[.='95.24']").click()
    browser.find_element(CSS, "#expand").click()
    assert AWKWARD in text(browser, "#tree .head")
    assert any(AWKWARD in where for where in texts(browser, "#tree .where"))
    assert AWKWARD in explained(browser, folder)[0]


@pytest.mark.parametrize("language", ["en", "fr"])
def test_charts_show_and_tables_fit_on_screen_and_on_paper(browser, tmp_path, language):
    page = page_of(curvebook.load(EXAMPLE, overrides={"report.language": language}).run(), tmp_path)
    shutil.rmtree(tmp_path / "charts")
    browser.get(page.as_uri())
    assert browser.execute_script("return document.documentElement.lang") == f"{language}-CA"
    assert browser.execute_script("return Math.min(...[...document.images].map(i => i.naturalWidth))") > 500
    assert browser.find_element(CSS, "td:has(a.f)").value_of_css_property("text-align") == "right"
    overflowing = """return [...document.querySelectorAll('.table')]
        .filter(each => each.scrollWidth > each.clientWidth + 1)
        .map(each => each.previousElementSibling.textContent)"""
    assert browser.execute_script(overflowing) == []
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    browser.execute_script("document.body.style.width = '178mm'")  # A4 less its margins
    on_paper = browser.execute_script(overflowing)
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    assert on_paper == []
