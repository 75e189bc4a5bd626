"""A plugin author's slip is repaired or refused when the plugin loads, with its name."""

import re
import sys
from types import SimpleNamespace

import pytest
from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from sample_records import PLAIN_ERROR, SAFE_NOTE, book, write

from marclint import (
    WARNING,
    Finding,
    Guide,
    Hint,
    Index,
    Profile,
    RuleSet,
    Scope,
    Setting,
    Text,
    check_file,
    hookimpl,
)
from marclint.engine.check.linter import forget_linters
from marclint.engine.plugins import registry

BUNDLED = registry.entry_points("marclint")
MAPS = Guide("maps", "Maps")


@pytest.fixture
def install(monkeypatch, tmp_path):
    """Installs a plugin after the bundled ones. Each keyword is a hook, with its answer."""
    installed = dict(BUNDLED)
    monkeypatch.setattr(registry, "entry_points", lambda group: installed)

    def add(name="slips", **answers):
        hooks = {f"marclint_{hook}": answering(answer) for hook, answer in answers.items()}
        module = SimpleNamespace(__file__=str(tmp_path / name / "__init__.py"), **hooks)
        monkeypatch.setitem(sys.modules, f"plugin_{name}", module)
        installed[name] = f"plugin_{name}"
        registry.installed_plugins.cache_clear()
        write(tmp_path / "a.mrk", book())

    yield add
    registry.installed_plugins.cache_clear()
    forget_linters()


def answering(answer):
    return hookimpl(lambda: answer)


def subject_rule(**options):
    rules = RuleSet()

    @rules.field("TST001", "subject", **{"tags": "650", "level": WARNING, **options})
    def subject(field, ctx):
        """A subject is reported."""
        yield Finding("the subject is {found}", found=field["a"])

    return rules


@pytest.mark.parametrize(
    ("options", "repair"),
    [
        ({"tags": "6xx"}, "tags='6xx' is read as tags='6XX'"),
        ({"tags": "6**"}, "tags='6**' is read as tags='6XX'"),
        ({"tags": "650,655"}, "tags='650,655' is read as tags='650 655'"),
        ({"tags": ["650", "655"]}, "tags=['650', '655'] is read as tags='650 655'"),
        ({"subfields": ("ax",)}, "subfields=('ax',) is read as subfields='ax'"),
        ({"source": 5}, "source=5 is read as source='5'"),
        ({"supersedes": ("mrc",)}, "supersedes=('mrc',) is read as supersedes=('MRC',)"),
        ({"tags": 650}, "tags=650 is read as tags='650'"),
        ({"kinds": ("bib",)}, "kinds=('bib',) is read as kinds=('bibliographic',)"),
        ({"kinds": "Bibliographic"}, "kinds='Bibliographic' is read as kinds=('bibliographic',)"),
        ({"level": "warning"}, "level='warning' is read as level=WARNING"),
        ({"level": 2}, "level=2 is read as level=WARNING"),
        ({"reads": "feild"}, "reads='feild' is read as reads='record'"),
        ({"fix": True}, "fix=True is read as fix='mixed'"),
        (
            {"supersedes": "MRC1, PUN"},
            "supersedes='MRC1, PUN' is read as supersedes=('MRC1', 'PUN')",
        ),
    ],
)
def test_a_slip_with_one_meaning_is_repaired(marclint, install, options, repair):
    install(rules=[subject_rule(**options)])
    done = marclint("a.mrk")
    assert (done.status, done.err) == (
        1,
        f"marclint: warning: plugin slips, rule TST001: {repair}\n",
    )
    assert "TST001 warning: the subject is Salt industry and trade" in done.out
    assert "TST001" in marclint("rules").out


@pytest.mark.parametrize(
    "options",
    [
        {"kinds": ["bibliographic"]},
        {"kinds": "bibliographic"},
        {"kinds": {"bibliographic": 1}.keys()},
        {"subfields": ["a", "b"], "source": None},
        {"hint": Hint.subfield("a", starting=re.compile("salt", re.IGNORECASE))},
        {"hint": Hint.matching("S.lt", containing=("S",))},
        {"supersedes": ["MRC"]},
        {"tags": "650  Z30"},
    ],
)
def test_another_way_to_write_the_same_needs_no_warning(marclint, install, options):
    install(rules=subject_rule(**options))
    done = marclint("a.mrk")
    assert (done.status, done.err, "TST001" in done.out) == (1, "", True)


@pytest.mark.parametrize(
    "options",
    [
        {"tags": "65"},
        {"tags": "650$a"},
        {"tags": "600-651"},
        {"tags": "ldr"},
        {"also": True},
        {"tags": "LDR"},
        {"kinds": ("book",)},
        {"level": "fatal"},
        {"level": None},
        {"hint": "Salt"},
        {"scope": MAPS},
    ],
    ids=str,
)
def test_any_other_slip_stops_the_run(marclint, install, options):
    install(rules=[subject_rule(**options)])
    ((name, given),) = options.items()
    done = marclint("a.mrk")
    assert done.status == 2
    assert done.err.startswith(
        f"marclint: error: plugin slips, rule TST001: {name}={given!r} is not valid; expected "
    )


@pytest.mark.parametrize("options", [{"tags": ""}, {"kinds": ()}])
def test_a_rule_that_is_switched_off_by_its_author_does_not_stop_the_run(
    marclint, install, options
):
    install(rules=[subject_rule(**options)])
    done = marclint("a.mrk")
    assert (done.status, "plugin slips, rule TST001: it never runs" in done.err) == (0, True)


def test_a_function_with_the_arguments_of_another_kind_of_rule(marclint, install):
    rules = RuleSet()
    rules.field("TST001", "slip", tags="650", level=WARNING)(lambda ctx: [])
    install(rules=[rules])
    assert "plugin slips, rule TST001: its function must take (field, ctx)" in marclint("a.mrk").err


def test_held_outside_a_catalogue_rule(marclint, install):
    rules, index = RuleSet(), Index("titles", lambda ctx: [])
    rules.record("TST001", "slip", level=WARNING)(lambda ctx: ctx.held(index, "key"))
    install(rules=[rules])
    assert "plugin slips, rule TST001: it calls ctx.held" in marclint("a.mrk").err


def test_a_hook_without_its_mark_or_its_return(marclint, install):
    install("empty", rules=None)
    install("unmarked")
    sys.modules["plugin_unmarked"].marclint_rules = lambda: [subject_rule()]
    assert marclint("a.mrk").err == (
        "marclint: warning: plugin unmarked: marclint_rules is not used, "
        "because it lacks @hookimpl\n"
        "marclint: warning: plugin empty: marclint_rules returns nothing\n"
    )


def test_a_failing_scope_or_index_is_named_and_the_other_rules_run(marclint, install):
    rules = subject_rule(scope=Scope(MAPS, lambda ctx: ctx.first("999")["a"]))
    rules.catalogue("TST002", "slip", index=Index("i", lambda ctx: None), level=WARNING)(
        lambda c: []
    )
    install(rules=[rules])
    content = book(PLAIN_ERROR, SAFE_NOTE)
    done = marclint("--fix", path := write("a.mrk", content))
    assert (done.status, "MRC002" in done.out, path.read_bytes()) == (2, True, content)
    assert "the scope of TST001 failed: TypeError" in done.err
    assert "the index of TST002 failed: TypeError" in done.err


def test_slips_in_the_other_hooks_are_not_taken_for_bugs_in_marclint(marclint, install):
    install(
        profiles=[Profile(["vinyl"], "lp")],
        settings=[Setting("slips", "size", default=0, parse=lambda value, folder: {}[value])],
        version_notes=[Text("{edition}")],
    )
    assert marclint("--help").status == 0
    assert "plugin slips: a profile's name must be a string" in marclint("a.mrk").err
    assert "the plugin slips failed in marclint_version_notes" in marclint("--version").err
    write("marclint.toml", "plugins.slips.size = 1")
    assert "plugins.slips.size: the plugin failed on this value: KeyError" in marclint("a.mrk").err


@pytest.mark.parametrize("tags", ["650", "*"])
def test_a_hint_with_a_wrong_pattern_is_its_rule_s_failure(marclint, install, tags):
    install(rules=[subject_rule(tags=tags, hint=Hint.subfield("a", starting="("))])
    done = marclint("a.mrk")
    assert (done.status, "the rule TST001 failed: " in done.err) == (2, True)


def test_a_hint_with_an_anchor_is_refused():
    with pytest.raises(ValueError, match="takes no"):
        Hint.matching("^Salt", containing=("Salt",))


def test_a_misspelt_argument_names_its_rule():
    with pytest.raises(TypeError, match="rule TST001 got an unexpected keyword argument 'fixes'"):
        subject_rule(fixes="safe")


@pytest.mark.parametrize("answer", [[sys], ["TST001"], sys, {"a": RuleSet()}])
def test_a_hook_that_returns_something_else(marclint, install, answer):
    install(rules=answer)
    done = marclint("a.mrk")
    assert (done.status, done.err.startswith("marclint: error: the plugin slips ")) == (2, True)


def test_one_silenced_code_without_its_comma_silences_only_that_code(codes, install):
    install(rules=[subject_rule(scope=Scope(MAPS, lambda ctx: True, silences=("MRC301")))])
    assert codes(write("a.mrk", book(PLAIN_ERROR, SAFE_NOTE))) == ["MRC002", "TST001"]


def test_patterns_in_lower_case_work_in_needs_and_in_the_context(findings, install):
    rules = RuleSet()

    @rules.record("TST001", "subjects", needs="6xx", level=WARNING)
    def subjects(ctx):
        yield Finding("{tags}", tags=[field.tag for field in ctx.fields("1xx,6xx")])

    install(rules=[rules])
    assert [finding["message"] for finding in findings("a.mrk")] == ["100, 650"]


@pytest.mark.parametrize(
    ("finding", "cause"),
    [
        (Finding("{foudn}", found=1), "no argument for its placeholder 'foudn'"),
        (Finding("a fault", field="650"), "field='650' is not a field of this record"),
        (Finding("a fault", level="fatal"), "is not a level"),
    ],
)
def test_a_slip_in_a_finding_is_its_rule_s_failure(marclint, install, finding, cause):
    rules = RuleSet()
    rules.record("TST001", "slip", level=WARNING)(lambda ctx: [finding])
    install(rules=[rules])
    done = marclint(write("a.mrk", book(PLAIN_ERROR)))
    assert (done.status, "MRC002" in done.out) == (2, True)
    assert "record 1: the rule TST001 failed" in done.err
    assert cause in done.err


def rule_with_index(code):
    rules = RuleSet()
    index = Index("titles", lambda ctx: [("key", f"{code} {ctx.control('001')}")])

    @rules.catalogue(code, code.lower(), index=index, level=WARNING)
    def check(ctx):
        for held in ctx.held(index, "key"):
            yield Finding("{other}", other=held.value)

    return rules


def test_two_plugins_do_not_share_an_index_of_one_name(marclint, findings, install):
    install("one", rules=[rule_with_index("ONE001")])
    install("two", rules=[rule_with_index("TWO001")])
    path = write("a.mrk", book(number="a") + book(number="b"))
    messages = [
        (found["code"], found["message"]) for found in findings(path) if found["record"] == 1
    ]
    assert messages == [("ONE001", "ONE001 b"), ("TWO001", "TWO001 b")]
    assert (
        "plugin two, rule TWO001: the plugin one also has an index 'titles'" in marclint(path).err
    )


@pytest.mark.parametrize("name", ["diba", "marc21", "auto"])
def test_a_profile_cannot_replace_another(marclint, install, name):
    before = marclint("rules", "--profile", name).out
    install(profiles=[Profile(name, ("recull",))])
    done = marclint("rules", "--profile", name)
    assert done.out == before
    assert f"plugin slips: the profile '{name}' exists already" in done.err


def test_a_profile_of_one_guide_without_its_comma_and_one_of_an_unknown_guide(marclint, install):
    install(profiles=[Profile("lp", ("vinyl")), Profile("typo", ("vynil",))])
    done = marclint("rules", "--profile", "lp")
    assert ("VIN001" in done.out, "SND001" in done.out) == (True, False)
    assert done.err == (
        "marclint: warning: plugin slips: the profile 'typo' names guides that no rule has: vynil\n"
    )
    assert "auto (default), bc, diba, lp, marc21, typo" in marclint("--help").out


def test_a_setting_cannot_replace_another(marclint, install):
    install(settings=Setting("marc21", "final-stop", default="", parse=lambda value, folder: value))
    write("marclint.toml", 'plugins.marc21.final-stop = "omitted"')
    done = marclint("a.mrk")
    assert "PUN005" in done.out
    assert "plugin slips: the setting 'plugins.marc21.final-stop' exists already" in done.err


def translate(text):
    catalogue = Catalog("ca")
    catalogue.add("the subject is {found}", text)
    with write("slips/locale/ca/LC_MESSAGES/marclint.mo", b"").open("wb") as stream:
        write_mo(stream, catalogue)


@pytest.mark.parametrize("text", ["la matèria és {trobat}", "la matèria és {found", "és {} o {0}"])
def test_a_bad_translation_gives_way_to_english(marclint, install, text):
    install(rules=[subject_rule()])
    translate(text)
    done = marclint("a.mrk", "--lang", "ca")
    assert (done.status, "the subject is Salt industry" in done.out) == (1, True)
    assert done.err.count("\n") == 1
    assert all(part in done.err for part in ("slips", "TST001", text))
    assert marclint("a.mrk").err == ""


def test_a_good_translation_is_used(marclint, install):
    install(rules=[subject_rule()])
    translate("la matèria és {found!s}")
    done = marclint("a.mrk", "--lang", "ca")
    assert (done.err, "la matèria és Salt industry" in done.out) == ("", True)


@pytest.mark.parametrize(
    "content", [b"", b"msgid", b"\xde\x12\x04\x95" + b"\x00" * 4 + b"\xff" * 20]
)
def test_a_damaged_catalogue_leaves_the_others(marclint, install, content):
    install(rules=[subject_rule()])
    write("slips/locale/ca/LC_MESSAGES/marclint.mo", content)
    done = marclint("a.mrk", "--lang", "ca")
    assert (done.status, "TST001 avís: the subject is" in done.out) == (1, True)
    assert "marclint.mo" in done.err


def test_a_script_is_warned_too(install, tmp_path):
    install(rules=[subject_rule(tags="6xx")])
    with pytest.warns(UserWarning, match="plugin slips, rule TST001: tags='6xx'"):
        assert [found.code for found in check_file(tmp_path / "a.mrk")] == ["TST001"]
