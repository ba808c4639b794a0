"""Whatever the engine or the library says in English has its French."""

import ast
import re

import pytest
import yaml

from curvebook import bundled
from curvebook.engine.audit.diff import Change
from curvebook.errors import some
from curvebook.report.messages import translated
from support import CLAIMS, CURVES, ROOT, UNPAID

CATALOGUE = yaml.safe_load((bundled.TEMPLATES / "aar/fr/messages.yaml").read_text(encoding="utf-8"))
SOURCE = {
    file.relative_to(ROOT / "framework/curvebook").as_posix(): ast.parse(file.read_text(encoding="utf-8"))
    for file in (ROOT / "framework/curvebook").rglob("*.py")
}
PLACEHOLDER = re.compile(r"\{(\w+)[^}]*\}")
# Calls that pass on a message written elsewhere, which `findings` reads there.
RELAYS = {
    ("api.py", "f'{check.description}.'"),
    ("rules/core/base.py", "message"),
    ("rules/checks/curve_shape.py", "message"),
    ("rules/liabilities/coverage/screening.py", "doubt"),
    ("rules/liabilities/claims/estimates.py", "doubt"),
}


def french(text):
    return translated(text, "fr").replace("\u00a0", "~")


def skeleton(node):
    parts = node.values if isinstance(node, ast.JoinedStr) else [node]
    return "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in parts)


def assigned(tree, name):
    for node in ast.walk(tree):
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == name:
            yield node.value


def findings():
    yielding = [SOURCE["rules/checks/curve_shape.py"]]
    for file, tree in SOURCE.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef) and node.name == "doubts":
                yielding.append(node)
            if isinstance(node, ast.Call) and re.search(r"\b(at\.find|Finding)$", ast.unparse(node.func)):
                message = [*node.args, *(keyword.value for keyword in node.keywords)][-1]
                if (file, ast.unparse(message)) not in RELAYS:
                    yield file, skeleton(message)
    for tree in yielding:
        yield from (("yielded", skeleton(n.value)) for n in ast.walk(tree) if isinstance(n, ast.Yield))
    for node in assigned(SOURCE["engine/expectations.py"], "description"):
        yield "engine/expectations.py", skeleton(node) + "."


def words_in(node):
    if isinstance(node, dict):
        for key, value in node.items():
            is_words = key in ("title", "note", "source") and isinstance(value, str)
            yield from [value] if is_words else words_in(value)
    elif isinstance(node, list):
        for item in node:
            yield from words_in(item)


def untranslated(texts):
    return {t for t in texts if translated(t, "fr") == t and not re.fullmatch(r"IFRS [\w.()]+", t)}


def test_every_finding_has_an_entry():
    known = {PLACEHOLDER.sub("{}", english) for english in CATALOGUE["messages"]}
    found = list(findings())
    assert len(found) > 50
    assert [each for each in found if each[1] not in known] == []


def test_every_text_of_the_library_has_an_entry():
    files = bundled.LIBRARY.glob("*.yaml")
    texts = {text for file in files for text in words_in(yaml.safe_load(file.read_text(encoding="utf-8")))}
    assert len(texts) > 50
    assert untranslated(texts) == set()


def test_the_guidance_of_every_rule_has_an_entry():
    nodes = [node for tree in SOURCE.values() for node in assigned(tree, "guidance")]
    texts = {node.value for node in nodes if isinstance(node, ast.Constant)}
    assert len(texts) > 20
    assert untranslated(texts) == set()


def test_a_translation_keeps_every_placeholder():
    for table in CATALOGUE.values():
        for english, translation in table.items():
            assert set(PLACEHOLDER.findall(english)) == set(PLACEHOLDER.findall(translation)), english


@pytest.mark.parametrize(
    "text", ["", "Our own 1,234.5% note", "The margin was removed", "The data in our system changed", "No"]
)
def test_a_users_words_are_left_alone(text):
    assert translated(text, "fr") == text


def test_english_is_left_alone():
    assert translated("Base scenario", "en") == "Base scenario"


@pytest.mark.parametrize(
    ("english", "expected"),
    [
        (
            "At 2025-01-01, recoveries of 1,234,567 exceed the gross claims of -1,000.",
            "Au 1er janvier 2025, les recouvrements de 1~234~567 dépassent les sinistres bruts de -1~000.",
        ),
        (
            f"In 2025-12-31 v1.5.csv, no portfolio reads line {some(range(1000, 2236), 2)}.",
            "Dans 2025-12-31 v1.5.csv, aucun portefeuille ne lit la ligne 1000, 1001 et 1~234 autres.",
        ),
        (
            "The one-year forward rate is negative at term 1.5, 2 and 1 more.",
            "Le taux à terme d'un an est négatif à l'échéance de 1,5~an; 2~ans et 1 autre.",
        ),
        (
            "The market shift is 12.5%, where CIA 214099 §5.1 expects 20% to 50%.",
            "La variation du marché est de 12,5~%, alors que le document ICA 214099 §5.1 "
            "prévoit de 20~% à 50~%.",
        ),
        (
            "No locked-in curves are stored, because the curve cannot be built at 2020-06-30 for group "
            "{a}, 1.5. A close with an opening will need them.",
            "Aucune courbe bloquée n'est enregistrée, car la courbe ne peut être construite au 30 juin 2020 "
            "pour le groupe {a}, 1.5. Une clôture avec soldes d'ouverture aura besoin de ces courbes.",
        ),
    ],
)
def test_figures_are_restyled_and_names_are_not(english, expected):
    assert french(english) == expected


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ("0.5%", "45bp", "curves.own.constant passe de 0,5~% à 45~pb"),
        ("v1.5", "{3: 0.8%, 4: 1%}", "curves.own.constant passe de v1.5 à {3~: 0,8~%; 4~: 1~%}"),
        (None, "2025", "Ajout de curves.own.constant~: 2025"),
        ("1%", None, "Suppression de curves.own.constant"),
    ],
)
def test_changes(before, after, expected):
    assert french(str(Change("curves.own.constant", before, after, ()))) == expected


def test_a_change_of_data():
    change = Change("b.csv (was a.csv)", None, None, (), is_data=True)
    assert french(str(change)) == "Les données de b.csv (auparavant a.csv) ont changé"


def said(folder):
    return [french(finding.message) for finding in folder.run().findings]


def test_findings_on_real_claims(folder):
    messages = said(folder.ruleset(CLAIMS, unpaid=UNPAID + "2025-12-31,2015,1500\n"))
    start = "Au 31 décembre 2025, un montant de 1~500 reste impayé pour l'année d'origine 2015,"
    assert any(message.startswith(start) for message in messages)
    assert untranslated(finding.message for finding in folder.run().findings) == set()


def test_an_unused_parameter_and_a_failed_expectation(folder):
    rest = """\
    parameters: {spare: 1%}
    expect:
      - {of: curves.canada, at: {term: 10}, spot: 3.5%, source: CIA 221075}
    """
    messages = said(folder.ruleset(CURVES, rest))
    assert "Aucune règle n'utilise ce paramètre." in messages
    assert (
        "curves.canada pour term 10~: spot vaut 3,000~%; la valeur attendue est 3,5~%, "
        "à 0,1~% près (ICA 221075)."
    ) in messages
