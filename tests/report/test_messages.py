"""Whatever the engine or the library says in English has its French."""

import ast
import datetime
import re
from string import Formatter

import pytest
import yaml

from curvebook import bundled
from curvebook.engine.audit.diff import Change
from curvebook.errors import Place
from curvebook.message import Message, catalogue
from curvebook.report.messages import DraftVoice, translated
from curvebook.ruleset.nodes import Text
from support import CLAIMS, CURVES, ROOT, UNPAID

NODES = [
    node
    for file in (ROOT / "framework/curvebook").rglob("*.py")
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
]


def french(message):
    return DraftVoice("fr", str).say(message).replace("\u00a0", "~")


def facts_of(sentence):
    return {name for _, name, _, _ in Formatter().parse(sentence) if name}


def words_in(node):
    if isinstance(node, dict):
        for key, value in node.items():
            is_words = key in ("title", "note", "source") and isinstance(value, str)
            yield from [value] if is_words else words_in(value)
    elif isinstance(node, list):
        for item in node:
            yield from words_in(item)


def untranslated(texts):
    located = [Text(text).at(Place(bundled.LIBRARY / "any.yaml"), "") for text in texts]
    return {t for t in located if translated(t, "fr") == t and not re.fullmatch(r"IFRS [\w.()]+", t)}


def test_every_code_raised_has_a_sentence_with_its_facts():
    calls = [
        n
        for n in NODES
        if isinstance(n, ast.Call) and re.search(r"\b(at\.find|Message)$", ast.unparse(n.func))
    ]
    assert len(calls) > 90
    for call in calls:
        code, given = call.args[0], {keyword.arg for keyword in call.keywords}
        assert not isinstance(code, ast.JoinedStr), ast.unparse(call)
        for each in [code.body, code.orelse] if isinstance(code, ast.IfExp) else [code]:
            if isinstance(each, ast.Constant):
                wanted = facts_of(catalogue()[each.value]["en"])
                assert None in given or given == wanted, ast.unparse(call)


def test_every_sentence_is_used_and_has_the_same_facts_in_french():
    written = {node.value for node in NODES if isinstance(node, ast.Constant)}
    for code, sentences in catalogue().items():
        assert code in written
        assert facts_of(sentences["fr"]) == facts_of(sentences["en"]), code


def test_every_text_of_the_library_has_an_entry():
    files = bundled.LIBRARY.glob("*.yaml")
    texts = {text for file in files for text in words_in(yaml.safe_load(file.read_text(encoding="utf-8")))}
    assert len(texts) > 50
    assert untranslated(texts) == set()


def test_the_guidance_of_every_rule_is_a_citation():
    assigned = [
        n.value for n in NODES if isinstance(n, ast.Assign) and ast.unparse(n.targets[0]) == "guidance"
    ]
    texts = {node.value for node in assigned if isinstance(node, ast.Constant)}
    assert len(texts) > 20
    assert untranslated(texts) == set()


@pytest.mark.parametrize(
    ("english", "expected"),
    [
        ("CIA 220128 §6 to §13; IFRS 17.32 to 70A", "ICA 220128 §6 à §13; IFRS 17.32 à 70A"),
        ("CIA 214099 appendix A", "ICA 214099, annexe A"),
        ("CIA 214099 §4.2 and appendix B", "ICA 214099 §4.2 et annexe B"),
        ("CIA 221075 and our own study", "CIA 221075 and our own study"),
        ("Base scenario", "Base scenario"),
        ("", ""),
    ],
)
def test_of_a_users_words_only_a_citation_is_translated(english, expected):
    assert translated(english, "fr") == expected
    assert translated(english, "en") == english


def test_a_users_title_is_kept_even_where_the_library_has_the_same(folder):
    folder.ruleset(CLAIMS, unpaid=UNPAID)
    draft = folder.draft({"report.language": "fr", "portfolios.auto.title": "title insurance"})
    assert "title insurance" in draft
    assert "assurance titres" not in draft


@pytest.mark.parametrize(
    ("message", "english", "expected"),
    [
        (
            Message("recoveries_exceed_gross", day=datetime.date(2025, 1, 1), ceded=1234567.2, gross=-1000.0),
            "At 2025-01-01, recoveries of 1,234,567 exceed the gross claims of -1,000.",
            "Au 1er janvier 2025, les recouvrements de 1~234~567 dépassent les sinistres bruts de -1~000.",
        ),
        (
            Message("rows_unread", file="2025-12-31 v1.5.csv", lines=range(1, 1243)),
            "In 2025-12-31 v1.5.csv, no portfolio reads line 1, 2, 3, 4, 5, 6, 7, 8 and 1,234 more. "
            "If that is meant, leave them out by name, with 'where: {COLUMN: {not: VALUE}}'.",
            "Dans 2025-12-31 v1.5.csv, aucun portefeuille ne lit la ligne 1, 2, 3, 4, 5, 6, 7, 8 "
            "et 1~234 autres. Si c'est voulu, les exclure nommément, avec "
            "«~where: {COLONNE: {not: VALEUR}}~».",
        ),
        (
            Message("forward_negative", terms=[1.5, 2.0]),
            "The one-year forward rate is negative at term 1.5, 2.",
            "Le taux à terme d'un an est négatif à l'échéance de 1,5~an; 2~ans.",
        ),
        (
            Message("no_curve_then", day=datetime.date(2020, 6, 30), groups=["{a}", "1.5", "liquid"]),
            "the curve cannot be built at 2020-06-30 for group {a}, 1.5, liquid",
            "la courbe ne peut être construite au 30 juin 2020 pour le groupe {a}, 1.5, liquid",
        ),
        (Message("A plug-in's {own} 1.5%."), "A plug-in's {own} 1.5%.", "A plug-in's {own} 1.5%."),
    ],
)
def test_figures_are_restyled_and_names_are_not(message, english, expected):
    assert message == english
    assert french(message) == expected


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("0.5%", "45bp", "curves.own.constant~: changement de 0,5~% à 45~pb"),
        ("v1.5", "{3: 0.8%, 4: 1%}", "curves.own.constant~: changement de v1.5 à 0,8~% à 3~ans; 1~% à 4~ans"),
        (None, "2025-03-31", "Ajout de curves.own.constant~: 31 mars 2025"),
        ("1%", None, "Suppression de curves.own.constant"),
    ],
)
def test_changes(before, after, expected):
    assert french(Change("curves.own.constant", before, after, ()).message) == expected


def said(folder):
    return {finding.code: french(finding.message) for finding in folder.run().findings}


def test_findings_on_real_claims(folder):
    messages = said(folder.ruleset(CLAIMS, unpaid=UNPAID + "2025-12-31,2015,1500\n"))
    start = "Au 31 décembre 2025, un montant de 1~500 reste impayé pour l'année de survenance 2015,"
    assert messages["pattern_run_out"].startswith(start)


def test_an_unused_parameter_and_a_failed_expectation(folder):
    rest = """\
    parameters: {spare: 1%}
    expect:
      - {of: curves.canada, at: {term: 10}, spot: 3.5%, source: CIA 221075}
    """
    assert said(folder.ruleset(CURVES, rest)) == {
        "parameter_unused": "Aucune règle n'utilise ce paramètre.",
        "expectation_missed": "curves.canada pour term 10~: spot vaut 3,000~%; "
        "la valeur attendue est 3,5~%, à 0,1~% près (ICA 221075).",
    }
