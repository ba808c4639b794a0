import docx
import pytest
from jinja2 import TemplateRuntimeError

from curvebook.report import formats
from curvebook.report.markdown import escape
from support import CLAIMS, CURVES, UNPAID

RECIPE = "risk_free: canada, reference_portfolio: corporate"
CURVE_SENTENCES = {
    "bottom-up approach": "method: bottom_up, risk_free: canada, liquidity_premium: 1%",
    "top-down approach": f"method: top_down, {RECIPE}, credit_method: none",
    "(r) is 70%": f"method: hybrid, {RECIPE}, r_multiplier: 70%, constant: 0",
    "are averaged": "method: blend, on: spot, weights: {canada: 100%}",
    "Par yields are interpolated": "like: canada, quote: par",
    "forward rates are compounded": "like: canada, quote: forward",
    "spreads over the spot rates": "like: canada, quote: spread, over: canada",
    "quotes are discount factors": "method: market, discount_factors: {1: 0.9}",
    "60% of the way from liquid": "like: canada, liquidity: 60%",
    "ultimate spot rate is 4.50%": "like: canada, ultimate_rate: "
    "{term: 60, risk_free: 3%, liquidity_premium: 1.5%}",
}


@pytest.mark.parametrize("sentence", CURVE_SENTENCES)
def test_a_curve_sentence_appears_when_chosen_and_only_then(folder, sentence):
    draft = folder.ruleset(CURVES + f"  own: {{{CURVE_SENTENCES[sentence]}}}\n").draft()
    assert [each for each in CURVE_SENTENCES if each in draft] == [sentence]


@pytest.mark.parametrize(
    ("key", "value", "sentence"),
    [
        ("policies.standard.measurement", "GMA", "general measurement approach"),
        ("policies.standard.oci_option", "true", "IFRS 17.88(b)"),
        ("policies.standard.ra_disaggregation", "true", "risk adjustment is split"),
        ("policies.standard.unwinding", "spot_rates", "own spot rate"),
        ("policies.standard.unwinding", "expectations", "expectations hypothesis"),
        ("portfolios.auto.incurred_claims.timing", "end_of_period", "at the end of each period"),
    ],
)
def test_a_choice_changes_its_sentence(folder, key, value, sentence):
    folder.ruleset(CLAIMS, unpaid=UNPAID)
    assert sentence not in folder.draft()
    assert sentence in folder.draft({key: value})


def test_a_note_takes_the_place_of_the_marker(folder):
    marker = "To complete: the reasons for these policy choices"
    assert marker in folder.ruleset(CLAIMS, unpaid=UNPAID).draft()
    noted = folder.draft({"policies.standard.note": "Chosen by the board"})
    assert marker not in noted
    assert "Chosen by the board." in noted


def test_word_draft_keeps_users_text_literal(folder):
    text = "a|b *c* _d_ $M and $N <script> {{ 1 }} ![](ruleset.yaml) &amp; `e` \\ #1"
    folder.ruleset(CLAIMS, unpaid=UNPAID)
    folder.run({"portfolios.auto.title": f"'{text}'", "valuation.note": f"'1. {text}'"}).write("out")
    document = docx.Document(folder.path / "out/aar.docx")
    assert f"1. {text}." in [paragraph.text for paragraph in document.paragraphs]
    assert text in [cell.text for table in document.tables for cell in table.columns[0].cells]
    marked = "".join(document.element.body.xpath(".//w:r[w:rPr/w:highlight]/w:t/text()"))
    assert marked.startswith("[To complete")


@pytest.mark.parametrize("value", [None, float("nan")])
def test_a_missing_value_is_never_printed(value):
    with pytest.raises(TemplateRuntimeError):
        escape(value)


def test_rounding_is_excels():
    assert [formats.number(value) for value in (2.5, -0.4, -1234.5)] == ["3", "0", "−1,235"]
    assert formats.percent(0.01005) == "1.01%"
