"""The YAML, commands, Python and links of the manual. The guides and the plug-in have their own tests."""

import re
import shutil
from textwrap import indent

import docx
import pytest

from docs import published
from docs.blocks import DOCS, PAGES, blocks, typed
from support import EXAMPLES, ROOT

BLOCKS = [block for page in PAGES if page.name != "tutorial.md" for block in blocks(page)]
YAML = {
    f"{page.stem} {i}": block.text
    for page in PAGES
    for i, block in enumerate(
        (block for block in blocks(page) if block.language == "yaml" and not block.file), 1
    )
}


def like(sibling, *names):
    return "curves:\n" + "".join(f"  {name}: {{like: {sibling}}}\n" for name in names)


SEGMENTS = "as_of,accident_year,segment,unpaid\n2025-12-31,2025,injury,100\n"
SPLIT = "incurred_claims: {allocation: split, unpaid: segments.csv}"
REFORM = "patterns: {short: {like: auto}, before_reform: {like: auto}, after_reform: {like: auto}}\n"
# For each piece of YAML: the example it is laid over, the keys it stands under, and what else it needs.
CONTEXTS = {
    "README 1": ("starter", "", like("canada", "corporate")),
    "assumptions 1": ("starter", "", ""),
    "assumptions 2": ("starter", "", YAML["assumptions 1"]),
    "assumptions 3": ("starter", "", ""),
    "adopt-mid-life 1": ("company", "", ""),
    "change-the-methodology 1": ("pc-insurer", "", ""),
    "reorganize 1": ("company", "", ""),
    "calm 1": ("calm", "", like("canada", "treasuries")),
    "statements 1": (
        "pc-insurer",
        "",
        "portfolios: {accident_benefits: {currency: USD}}\n" + YAML["statements 2"],
    ),
    "statements 2": ("starter", "", ""),
    "controls 1": ("starter", "", ""),
    "curves 1": ("starter", "curves", ""),
    "incurred-claims 1": ("starter", "", ""),
    "incurred-claims 2": (
        "starter",
        "portfolios auto incurred_claims",
        REFORM + "portfolios: {auto: {incurred_claims: {unpaid: segments.csv}}}",
    ),
    "incurred-claims 3": ("starter", "", f"portfolios: {{auto: {{{SPLIT}}}, home: {{like: auto}}}}"),
    "incurred-claims 4": ("starter", "portfolios", ""),
    "gma-and-vfa 1": ("remaining-coverage/roll-forward", "portfolios term remaining_coverage", ""),
    "gma-and-vfa 2": ("life-insurer", "portfolios participating remaining_coverage", ""),
    "remaining-coverage 1": ("pc-insurer", "", ""),
    "finish-the-report 1": ("starter", "", ""),
    **{f"risk-adjustment {i}": ("starter", "portfolios auto", "") for i in (1, 2)},
    "risk-adjustment 3": ("starter", "", f"portfolios: {{auto: {{{YAML['risk-adjustment 1']}}}}}"),
    "risk-adjustment 4": ("risk-adjustment", "portfolios ceded", ""),
    "paa 2": ("starter", "", like("canada", "flat") + "patterns: {usual: {like: auto}}"),
    "rulesets 1": ("pc-insurer", "", ""),
    "rulesets 2": ("starter", "", ""),
    "rulesets 3": ("pc-insurer", "", ""),
    "rulesets 4": ("starter", "", ""),
    "rulesets 5": ("starter", "", ""),
    "read-your-workbook 1": ("company", "", ""),
    "paa 1": ("company", "portfolios auto remaining_coverage", ""),
}


def write_the_files_that_the_manual_names(folder):
    for name, source in {
        "bonds.csv": "reference-portfolio/bonds.csv",
        "defaults.csv": "reference-portfolio/default_rates.csv",
        "net_unpaid.csv": "starter/unpaid.csv",
        "warranty.csv": "pc-insurer/data/warranty.csv",
    }.items():
        shutil.copy(EXAMPLES / source, name)
    rows = (
        f"{name}{kind},1,1,1\n"
        for name in ("auto", "personal", "commercial", "liability")
        for kind in ("", "_ceded")
    )
    folder.write(
        "reported.csv", "portfolio,present_value,risk_adjustment,remaining_coverage\n" + "".join(rows)
    )
    folder.write(
        "income-2025.csv", "line,amount\ntotal_service,0\ntotal_profit_or_loss,0\ntotal_comprehensive,0\n"
    )
    folder.write("segments.csv", SEGMENTS)
    [section] = [block.text for block in BLOCKS if block.language == "jinja"]
    folder.write("wording/fr/after_summary.md.j2", section)
    docx.Document().save("letterhead.docx")


@pytest.mark.parametrize("name", YAML)
def test_yaml_runs(folder, name):
    example, keys, needed = CONTEXTS[name]
    shutil.copytree(
        EXAMPLES / example, folder.path, dirs_exist_ok=True, ignore=shutil.ignore_patterns("results")
    )
    write_the_files_that_the_manual_names(folder)
    text = YAML[name]
    for key in reversed(keys.split()):
        text = f"{key}:\n" + indent(text, "  ")
    folder.write("shown.yaml", text)
    folder.write("needed.yaml", needed or "{}")
    folder.write("all.yaml", "format: 1\nextends: [ruleset.yaml, needed.yaml, shown.yaml]")
    assert "Wrote" in typed(
        folder, "curvebook run all.yaml" + " --no-report" * (name != "finish-the-report 1")
    )
    if "expect:" in text:
        assert "1 of 1 figures hold" in typed(folder, "curvebook test all.yaml")


@pytest.fixture
def clone(folder):
    for name in ("pc-insurer", "life-insurer", "remaining-coverage/roll-forward"):
        ignored = shutil.ignore_patterns("results", "closes")
        shutil.copytree(EXAMPLES / name, f"rulesets/examples/{name}", ignore=ignored)
    return folder


COMMANDS = [
    line
    for block in BLOCKS
    if not block.language
    for line in re.findall(r"(?:^|&& )(curvebook .*)", block.text, re.MULTILINE)
]


@pytest.mark.parametrize("line", COMMANDS)
def test_command_runs(clone, line):
    assert typed(clone, line)


def test_python_runs(clone, capsys):
    [code] = [block.text for block in BLOCKS if (block.page, block.language) == ("commands.md", "python")]
    exec(code, {})
    assert "total" in capsys.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page for page in PAGES[1:] if f"(docs/{page.relative_to(DOCS).as_posix()})" not in readme] == []


def test_the_pages_that_the_source_names_exist():
    folders = (ROOT / name for name in ("framework", "rulesets", "tests", "docs"))
    for file in (
        file for each in folders for file in each.rglob("*") if file.suffix in (".py", ".yaml", ".md")
    ):
        for page in re.findall(r"\bdocs/[\w/-]+\.md", file.read_text("utf-8", "replace")):
            assert (ROOT / page).exists(), file


def test_the_published_figures_are_current():
    assert published.PAGE.read_text("utf-8") == published.page()
