"""The engine's promises, shown with rules made for the purpose."""

from types import SimpleNamespace
from unicodedata import normalize

import pytest
from sample_records import PLAIN_ERROR, SAFE_WARNING, book, iso_book, write

from marclint import (
    WARNING,
    AddField,
    Finding,
    Fix,
    MarclintError,
    RemoveField,
    RuleSet,
    SetIndicators,
    SetSubfield,
    SetTag,
    data_field,
    hookimpl,
)
from marclint.engine.check.linter import forget_linters
from marclint.engine.plugins import registry as plugins
from marclint.testing import load_cases

NOTE = r"=500  \\$aold"
LINKED = [r"=500  \\$6880-01$aold", r"=880  \\$6500-01/(N$aстарый"]


def declare(rules, code, fault, *edits, **options):
    """A rule that finds a 500 whose $a holds `fault`."""

    @rules.field(code, code.lower(), tags="500", level=WARNING, fix="safe", **options)
    def check(field, ctx):
        if fault in field["a"] and field.indicator1 == " ":
            yield Finding("a fault", fix=Fix.safe(*edits) if edits else None)


def test_a_rule_that_raises_is_named_and_the_run_goes_on(marclint, rules):
    @rules.field("TST001", "fragile", tags="500", level=WARNING)
    def fragile(field, ctx):
        yield Finding(field["z"])

    content = book(NOTE, SAFE_WARNING) + book(PLAIN_ERROR, number="b")
    path = write("a.mrk", content)
    done = marclint("--fix")
    assert done.status == 2
    assert "a.mrk, record 1: the rule TST001 failed: KeyError" in done.err
    assert "MRC002" in done.out
    assert path.read_bytes() == content


def test_fixes_that_undo_each_other_leave_the_record_alone(marclint, rules):
    declare(rules, "TST001", "old", SetSubfield(0, "new"))
    declare(rules, "TST002", "new", SetSubfield(0, "old"))
    path = write("a.mrk", book(NOTE))
    done = marclint("--fix")
    assert (done.status, path.read_bytes()) == (2, book(NOTE))
    assert "the fixes of TST001, TST002 do not settle" in done.err


def test_overlapping_fixes_wait_and_are_worked_out_again(marclint, rules):
    declare(rules, "TST001", "old", SetSubfield(0, "newer"))
    declare(rules, "TST002", "old", SetSubfield(0, "stale"))
    declare(rules, "TST003", "newer", SetSubfield(0, "newest"))
    path = write("a.mrk", book(NOTE))
    assert marclint("--fix").status == 0
    assert path.read_bytes() == book(r"=500  \\$anewest")


def test_a_fix_that_the_format_cannot_hold_says_so_and_others_are_made(marclint, rules):
    declare(rules, "TST001", "old", SetSubfield(0, "x" * 10_000))
    path = write("a.mrc", iso_book(NOTE, SAFE_WARNING))
    done = marclint("--fix")
    assert (done.status, path.read_bytes()) == (1, iso_book(NOTE))
    assert "the fix cannot be applied" in done.out


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_rules_see_composed_text_and_fixes_keep_the_form(marclint, rules, form):
    declare(
        rules,
        "TST001",
        "cançó",
        SetSubfield(0, "la música"),
        AddField(data_field("586", "  ", ("a", "Èxit"))),
    )
    path = write("a.mrk", book(normalize(form, r"=500  \\$ala cançó")))
    marclint("--fix")
    fields = [normalize(form, line) for line in (r"=500  \\$ala música", r"=586  \\$aÈxit")]
    assert path.read_bytes() == book(*fields)


def test_letters_that_a_fix_does_not_touch_keep_their_bytes(marclint):
    mixed = "\u212bngstro\u0308m caf\xe9 \uf900"
    path = write("a.mrk", book(rf"=500  \\$a{mixed}  {mixed}"))
    marclint("--fix")
    assert path.read_bytes() == book(rf"=500  \\$a{mixed} {mixed}")


def test_a_retagged_field_moves_to_its_place(marclint, rules):
    declare(rules, "TST001", "old", SetTag("250"))
    path = write("a.mrk", book(NOTE))
    marclint("--fix")
    assert path.read_bytes() == book(r"=250  \\$aold")


@pytest.mark.parametrize(
    ("edit", "safe", "changes"),
    [(SetIndicators("1"), True, 2), (SetSubfield(1, "new"), False, 1)],
)
def test_a_fix_beside_an_880(findings, rules, edit, safe, changes):
    declare(rules, "TST001", "old", edit)
    write("a.mrk", book(*LINKED))
    (found,) = findings("--select", "TST")
    assert (found["fix"]["safe"], len(found["fix"]["changes"])) == (safe, changes)


@pytest.mark.parametrize("edit", [RemoveField(), SetTag("250")])
def test_no_fix_orphans_an_880(findings, rules, edit):
    declare(rules, "TST001", "old", edit)
    write("a.mrk", book(*LINKED))
    assert [found["fix"] for found in findings("--select", "TST")] == [None]


@pytest.mark.parametrize(
    ("option", "left"), [("supersedes", ["TST001", "MRC301"]), ("supersedes_in_record", ["TST001"])]
)
def test_superseding(codes, rules, option, left):
    declare(rules, "TST001", "old", **{option: ("MRC3",)})
    write("a.mrk", book(r"=500  \\$aold  note", r"=520  \\$aanother  note"))
    assert codes() == left
    assert codes("--ignore", "TST") == ["MRC301", "MRC301"]


def test_two_rules_with_one_code_stop_the_run(marclint, rules):
    declare(rules, "MRC001", "old")
    done = marclint()
    assert done.status == 2
    assert "two rules have the code MRC001" in done.err


def test_a_plugin_that_cannot_load_stops_the_run(marclint, rules, monkeypatch):
    monkeypatch.setattr(plugins, "entry_points", lambda group: {"broken": "no_such_module"})
    done = marclint()
    assert done.status == 2
    assert "the plugin broken cannot be loaded: ModuleNotFoundError" in done.err


def test_a_misspelt_hook_stops_the_run():
    with pytest.raises(MarclintError, match="marclint_rule"):
        plugins.Plugins({"typo": SimpleNamespace(marclint_rule=hookimpl(lambda: [RuleSet()]))})


@pytest.mark.parametrize(
    ("edits", "options", "lines", "complaint"),
    [
        ([SetSubfield(0, "older")], {}, ["! TST001"], "leaves its finding"),
        ([SetSubfield(0, "two  spaces")], {}, ["! TST001"], "adds MRC301"),
        ([], {"hint": lambda text: "x" * 9 in text}, ["~ MRC"], "`hint` changes"),
        ([], {}, ["~ TST"], "TST001 is reported"),
        ([], {}, ["! MRC002"], "MRC002 is not reported"),
        ([], {}, ["clean"], "TST001 is reported"),
        ([SetSubfield(0, "new")], {}, ["kept"], "does not hold"),
        ([], {}, [], "expects nothing"),
    ],
)
def test_the_test_helper_catches_a_bad_rule(tmp_path, rules, edits, options, lines, complaint):
    forget_linters()
    declare(rules, "TST001", "old", *edits, **options)
    base = book().decode()
    path = write(tmp_path / "a.cases", "\n".join(["base book", base, "case one", NOTE, *lines]))
    (case,) = load_cases(path)
    with pytest.raises(AssertionError, match=complaint):
        case.verify()
