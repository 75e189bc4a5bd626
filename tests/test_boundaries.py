"""Rules read records through the context, and the core knows no guide."""

import ast
import pkgutil
import re

import pytest
from shared_files import ROOT

import marclint
import marclint.cataloguing
from marclint.engine.plugins.registry import installed_plugins

CORE = ROOT / "src/marclint"
PLUGIN_FILES = [
    *CORE.glob("marc21/**/*.py"),
    *ROOT.glob("plugins/*/marclint_*/**/*.py"),
    *ROOT.glob("examples/plugin/marclint_*/*.py"),
]
RAW_MEMBERS = {"bodies", "tags", "tag_set", "field_at", "index_of"}
MANUAL = (ROOT / "docs/plugins.md").read_text("utf-8")


def faults_in(source):
    tree = ast.parse(source)
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        match node:
            case ast.Attribute(value=ast.Name(id="ctx"), attr=name):
                if name in RAW_MEMBERS or not re.search(rf"`{name}\b", MANUAL):
                    yield f"ctx.{name}"
            case ast.Constant(value=str(text)) if node not in docstrings:
                if re.search(r"[\x1e\x1f]|\\x1[ef]", text):
                    yield "a delimiter"
            case ast.keyword(arg="hint", value=ast.Lambda()):
                yield "a hint that reads raw text"
            case ast.ImportFrom(module="marclint", names=names):
                yield from (each.name for each in names if each.name not in marclint.__all__)
            case ast.ImportFrom(module=str(module), names=names) if "cataloguing" in module:
                yield from (each.name for each in names if each.name.startswith("_"))


def test_bundled_rules_use_only_what_is_documented_and_no_raw_text():
    faults = {str(path): [*faults_in(path.read_bytes())] for path in PLUGIN_FILES}
    assert len(faults) > 100
    assert {path: found for path, found in faults.items() if found} == {}


@pytest.mark.parametrize(
    "source",
    [
        "ctx.bodies[0]",
        "ctx._facts",
        r"regex(r'\x1fa')",
        r"body.split('\x1f')",
        "rules.field(hint=lambda text: 1)",
        "from marclint import engine",
        "from marclint.cataloguing.isbd import _set_mark",
    ],
)
def test_each_kind_of_fault_is_seen(source):
    assert len([*faults_in(source)]) == 1


def test_every_cataloguing_module_and_hint_is_documented():
    modules = [found.name for found in pkgutil.iter_modules(marclint.cataloguing.__path__)]
    hints = [f"Hint.{name}" for name in vars(marclint.Hint) if not name.startswith("_")]
    assert [name for name in modules + hints if not re.search(rf"`{name}[`(]", MANUAL)] == []


def test_the_core_names_no_guide_and_no_profile():
    plugins = installed_plugins()
    guides = {rule.guide.name for rule in plugins.rules.values() if rule.guide}
    # "sound" is also an ordinary word.
    names = (guides | plugins.profiles.keys() | {"call number"}) - {"marc21", "sound"}
    named = re.compile(rf"\b(?:{'|'.join(names)})\b", re.IGNORECASE)
    files = [path for path in CORE.rglob("*.py") if "marc21" not in path.relative_to(CORE).parts]
    assert [path for path in files if named.search(path.read_text("utf-8"))] == []
