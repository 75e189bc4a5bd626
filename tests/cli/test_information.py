import pytest
from sample_records import write

from marclint.engine.plugins.registry import installed_plugins


@pytest.mark.parametrize(
    ("thing", "expected"),
    [
        ("VIN003", "label-number-indicators"),
        ("vin003", "Fails:"),
        ("stray-space", "MRC301"),
        ("245", "Title Statement"),
        ("D 3.BEE 19.41", "BEE"),
    ],
)
def test_explain(marclint, thing, expected):
    done = marclint("explain", thing)
    assert done.status == 0
    assert expected.lower() in done.out.lower()


def test_explain_suggests(marclint):
    done = marclint("explain", "VIM003")
    assert done.status == 2
    assert "did you mean 'VIN003'?" in done.err


def test_rules_lists_every_rule_with_its_configured_level(marclint):
    write("marclint.toml", 'levels = { MRC301 = "error" }')
    rows = {line.split()[0]: line.split() for line in marclint("rules").out.splitlines()[1:]}
    assert rows.keys() == installed_plugins().rules.keys()
    assert rows["MRC301"][1:4] == ["stray-space", "error", "safe"]


def test_version_names_the_marc_21_update(marclint):
    first, *notes = marclint("--version").out.splitlines()
    assert first.startswith("marclint 1.")
    assert any("42" in note for note in notes)


@pytest.mark.parametrize(
    ("environment", "setting", "options", "word"),
    [
        ("ca_ES.UTF-8", "", [], "Nivell"),
        ("es_ES:ca", "", [], "Nivell"),
        ("de_DE", "", [], "Level"),
        ("en_GB", 'lang = "ca"', [], "Nivell"),
        ("ca_ES", 'lang = "ca"', ["--lang", "en"], "Level"),
    ],
)
def test_the_option_then_the_setting_then_the_locale_choose_the_language(
    marclint, monkeypatch, environment, setting, options, word
):
    monkeypatch.setenv("LANGUAGE", environment)
    write("marclint.toml", setting)
    assert word in marclint("explain", "VIN003", *options).out
