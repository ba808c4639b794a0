"""The actuary types in Word, the data changes, and the words are still there."""

import re
import shutil
import subprocess
import zipfile

import docx
import pypdf
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

from curvebook.report.draft import render
from support import CLAIMS, EXAMPLES, UNPAID

MARKUP = "a|b *c* _d_ <script> {{ e }} {% f %} ![](g.png) # h [i](j) `k` \\ $l$"
needs_writer = pytest.mark.skipif(not shutil.which("lowriter"), reason="LibreOffice Writer is absent")


@pytest.fixture
def drafted(folder):
    rerun(folder.ruleset(CLAIMS, unpaid=UNPAID))
    return folder


def rerun(folder, *more):
    result = folder.command("run", ".", "--out", "out", *more)
    assert result.exit_code == 0, result.output
    return result.output


def after_a_late_change(folder, *more):
    folder.write("unpaid.csv", UNPAID.replace("600", "777"))
    return rerun(folder, *more)


def text_of(path):
    paragraphs = docx.Document(path).element.body.iter(qn("w:p"))
    return ["".join(each.text or "" for each in paragraph.iter(qn("w:t"))) for paragraph in paragraphs]


def paragraph(content):
    return parse_xml(f"<w:p {nsdecls('w')}>{content}</w:p>")


def run_of(text, look=""):
    text = text.replace("&", "&amp;").replace("<", "&lt;")
    return f'<w:r><w:rPr>{look}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def type_over(path, name, *paragraphs):
    document = docx.Document(path)
    [control] = document.element.body.xpath(f".//w:sdt[w:sdtPr/w:tag/@w:val='{name}']")
    for placeholder in list(control.iter(qn("w:showingPlcHdr"))):
        placeholder.getparent().remove(placeholder)
    control[-1][:] = [paragraph(each if each.startswith("<w:") else run_of(each)) for each in paragraphs]
    document.save(path)


def converted(path, kind, tmp):
    profile = f"-env:UserInstallation={(tmp / 'profile').as_uri()}"
    command = ["lowriter", profile, "--headless", "--convert-to", kind, "--outdir", tmp / "saved", path]
    subprocess.run(command, check=True, capture_output=True)
    return tmp / "saved" / f"{path.stem}.{kind}"


def words(folder, name):
    return (folder.path / "passages" / f"{name}.md").read_text("utf-8").partition("\n---\n")[2].strip()


def test_typed_words_stand_beside_the_new_figures_and_in_a_file(drafted):
    report = drafted.path / "out" / "aar.docx"
    type_over(report, "opinion", run_of("In my ") + run_of("opinion", "<w:b/>"), "Signed at Québec.")
    assert "is now in passages" in after_a_late_change(drafted)
    assert words(drafted, "opinion") == "In my **opinion**\n\nSigned at Québec."
    assert {"In my opinion", "Signed at Québec.", "1,077.00"} <= set(text_of(report))
    assert not (drafted.path / "out" / "edited").exists()
    assert "is now in" not in rerun(drafted)
    assert "In my opinion" in text_of(report)


def test_a_passage_within_a_sentence(drafted):
    report, name = drafted.path / "out" / "aar.docx", "the-entity-s-confidence-level-ifrs-17-119"
    document = docx.Document(report)
    [control] = document.element.body.xpath(f".//w:sdt[w:sdtPr/w:tag/@w:val='{name}']")
    control[-1][:] = paragraph(run_of("The level is 75%."))
    document.save(report)
    after_a_late_change(drafted)
    assert words(drafted, name) == "The level is 75%."
    assert "The level is 75%." in text_of(drafted.path / "out" / "note.docx")
    assert not re.search("[\ue000-\ue002]|#passage", (drafted.path / "out" / "aar.md").read_text("utf-8"))


def test_text_that_looks_like_markup_stays_text(drafted):
    typed = [MARKUP, "# Not a heading", "---", "1. Not a list", "| a | b |"]
    type_over(drafted.path / "out" / "note.docx", "concentration", *typed)
    after_a_late_change(drafted)
    assert set(typed) <= set(text_of(drafted.path / "out" / "note.docx"))


def test_tracked_changes_are_read_as_accepted_and_the_file_is_kept(drafted):
    by = 'w:id="1" w:author="Reviewer"'
    removed = f"<w:del {by}><w:r><w:delText>one</w:delText></w:r></w:del>"
    tracked = run_of("It is ") + removed + f"<w:ins {by}>{run_of('two')}</w:ins>" + run_of(" million.")
    type_over(drafted.path / "out" / "aar.docx", "materiality", tracked)
    after_a_late_change(drafted)
    assert words(drafted, "materiality") == "It is two million."
    assert len(list((drafted.path / "out" / "edited").glob("aar-*.docx"))) == 1


@needs_writer
@pytest.mark.parametrize("language", ["en", "fr"])
def test_a_file_saved_by_libreoffice(folder, language):
    rerun(folder.ruleset(CLAIMS, f"report: {{language: {language}}}", unpaid=UNPAID))
    report = folder.path / "out" / "aar.docx"
    type_over(report, "reliance", "We relied on the auditor.", "And on the claims department.")
    shutil.copy(converted(report, "docx", folder.path), report)
    after_a_late_change(folder)
    assert {"We relied on the auditor.", "And on the claims department."} <= set(text_of(report))
    assert [path.name for path in (folder.path / "passages").rglob("*.md")] == ["reliance.md"]


def test_another_edit_is_kept_in_a_dated_copy_and_own_files_stay(drafted):
    report = drafted.path / "out" / "aar.docx"
    document = docx.Document(report)
    document.tables[0].cell(1, 0).text = "My own label"
    document.save(report)
    own = drafted.write("out/tie-out/ledger.xlsx", b"mine")
    said = after_a_late_change(drafted)
    [kept] = (drafted.path / "out" / "edited").iterdir()
    assert re.fullmatch(r"aar-\d{4}-\d\d-\d\d-\d{4}\.docx", kept.name)
    assert kept.name in said
    assert "My own label" in text_of(kept)
    assert "My own label" not in text_of(report)
    rerun(drafted)
    assert own.read_bytes() == b"mine"
    assert list(kept.parent.iterdir()) == [kept]


def test_a_file_that_sharepoint_has_stamped_is_not_edited(drafted):
    for name in ("aar.docx", "results.xlsx"):
        with zipfile.ZipFile(drafted.path / "out" / name, "a") as package:
            package.writestr("customXml/item9.xml", "<documentManagement/>")
            package.writestr("[trash]/0000.dat", b"\0")
    assert "edits" not in after_a_late_change(drafted)
    assert not (drafted.path / "out" / "edited").exists()
    assert not (drafted.path / "passages").exists()


def test_words_changed_in_both_places_are_both_kept(drafted):
    type_over(drafted.path / "out" / "aar.docx", "opinion", "From Word.")
    drafted.write("passages/opinion.md", "From a colleague.")
    assert "changed both in aar.docx and in passages" in rerun(drafted)
    assert "From a colleague." in text_of(drafted.path / "out" / "aar.docx")
    assert "From Word." in text_of(next((drafted.path / "out" / "edited").iterdir()))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", " \n"])
def test_words_for_an_earlier_date_are_marked_for_review(folder, end):
    stated = "report: {passages: {materiality: {text: One million.}}}"
    folder.write("passages/opinion.md", end.join(["---", "date: 2024-12-31", "---", "Last year's."]).encode())
    draft = render(folder.ruleset(CLAIMS, stated, unpaid=UNPAID).run()._run)
    assert "To review: written for 31 December 2024\\]**\n\nLast year's." in draft
    assert "### Materiality\n\nOne million." in draft


def test_a_misspelt_passage_is_reported(drafted):
    drafted.write("passages/opnion.md", "Lost?")
    assert "no passage named opnion" in rerun(drafted)


def test_pages_say_draft_until_every_passage_is_written(drafted):
    def header():
        return docx.Document(drafted.path / "out" / "note.docx").sections[0].header._element.xml

    assert "Draft" in header()
    for tag in docx.Document(drafted.path / "out" / "note.docx").element.body.xpath(".//w:tag/@w:val"):
        drafted.write(f"passages/{tag}.md", "Said.")
    rerun(drafted)
    assert "Draft" not in header()


@pytest.mark.parametrize("name", ["a;b", "a:b"])
def test_charts_survive_a_separator_in_the_path(folder, name):
    try:
        (folder.path / name).mkdir()
    except OSError:
        pytest.skip("Windows allows no colon in a name")
    folder.ruleset(CLAIMS, unpaid=UNPAID).run().write(folder.path / name / "out")
    assert len(docx.Document(folder.path / name / "out" / "aar.docx").inline_shapes) == 1


@needs_writer
def test_the_contents_have_page_numbers_before_any_update(folder):
    assert folder.command("run", EXAMPLES / "pc-insurer", "--out", "out").exit_code == 0
    report = folder.path / "out" / "aar.docx"
    entries = docx.Document(report).element.body.xpath("w:p[w:fldSimple[contains(@w:instr, 'PAGEREF')]]")
    listed = [[each.text for each in entry.iter(qn("w:t"))] for entry in entries]
    pages = [each.extract_text() for each in pypdf.PdfReader(converted(report, "pdf", folder.path)).pages]
    assert len(listed) == 16
    for title, page in listed:
        found = max(at for at, text in enumerate(pages, 1) if title in map(str.strip, text.splitlines()))
        assert abs(int(page) - found) <= 2, title  # the fonts of the machine move a break


@needs_writer
def test_a_french_company_document_gives_one_font(folder):
    company = docx.Document()
    for style in [each for each in company.styles if each.type == WD_STYLE_TYPE.PARAGRAPH]:
        for fonts in style.element.xpath("w:rPr/w:rFonts"):
            fonts.getparent().remove(fonts)
    company.styles["Normal"].font.name = "DejaVu Serif"
    identifiers = {"BodyText": "Corpsdetexte", "Heading1": "Titre1", "Heading2": "Titre2", "Title": "Titre"}
    for each in company.styles.element.iter():
        for key in (qn("w:styleId"), qn("w:val")):
            if each.get(key) in identifiers and each.tag != qn("w:name"):
                each.set(key, identifiers[each.get(key)])
    company.save(folder.path / "company.docx")
    rerun(folder.ruleset(CLAIMS, "report: {reference_document: company.docx}", unpaid=UNPAID))
    pages = pypdf.PdfReader(converted(folder.path / "out" / "aar.docx", "pdf", folder.path)).pages
    used = (font.get_object() for page in pages for font in page["/Resources"]["/Font"].values())
    fonts = {str(font["/BaseFont"]) for font in used}
    assert {"DejaVuSerif" in font for font in fonts} == {True}, fonts
