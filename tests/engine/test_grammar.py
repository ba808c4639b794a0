import json

import jsonschema
import pytest
import yaml

from curvebook.engine.schema import json_schema, reference_page
from support import CURVES, ROOT

VALIDATOR = jsonschema.Draft7Validator(json_schema())


class EditorLoader(yaml.SafeLoader):
    """As editors read YAML 1.2: `on` and dates are text."""


for tag in ("bool", "timestamp"):
    EditorLoader.add_constructor(
        f"tag:yaml.org,2002:{tag}", lambda _, node: {"true": True, "false": False}.get(node.value, node.value)
    )


def as_an_editor_reads(text):
    return json.loads(json.dumps(yaml.load(text, EditorLoader)))


@pytest.mark.parametrize(
    "file", sorted((ROOT / "rulesets").rglob("*.yaml")), ids=lambda file: file.parent.name
)
def test_the_schema_accepts_every_bundled_ruleset(file):
    VALIDATOR.validate(as_an_editor_reads(file.read_text("utf-8")))


@pytest.mark.parametrize(("old", "new"), [("quote:", "qoute:"), ("annual", "yearly"), ("market", "markt")])
def test_the_schema_catches_slips(old, new):
    assert not VALIDATOR.is_valid(as_an_editor_reads(CURVES.replace(old, new)))


def test_init_wires_the_schema_up(folder):
    folder.command("init", ".")
    assert (
        (folder.path / "ruleset.yaml")
        .read_text("utf-8")
        .startswith("# yaml-language-server: $schema=ruleset.schema.json")
    )
    assert json.loads((folder.path / "ruleset.schema.json").read_text("utf-8")) == json_schema()


def test_the_reference_page_is_current():
    fix = "run: curvebook schema --format markdown > docs/reference/keys.md"
    assert (ROOT / "docs/reference/keys.md").read_text("utf-8") == reference_page(), fix


def test_graph(folder):
    folder.ruleset(
        CURVES + "  own: {method: bottom_up, risk_free: canada, liquidity_premium: p}\nparameters: {p: 1%}"
    )
    upstream = folder.command("graph", ".", "--upstream", "curves.own").stdout.splitlines()
    assert upstream == ["curves.canada", "parameters.p", "curves.own <- curves.canada, parameters.p"]
    assert '"parameters.p" -> "curves.own";' in folder.command("graph", ".", "--format", "dot").stdout
    assert (
        "n0 --> n1"
        in folder.command("graph", ".", "--format", "mermaid", "--downstream", "parameters.p").stdout
    )
    assert "Did you mean 'curves.own'?" in folder.command("graph", ".", "--upstream", "curves.won").stderr
