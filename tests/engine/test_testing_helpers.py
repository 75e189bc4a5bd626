"""`marclint.testing` fails a case that proves nothing, and a rule that breaks a promise."""

import re

import pytest
from sample_records import PLAIN_ERROR, book, write

from marclint import WARNING, Finding
from marclint.testing import load_cases, verify_snapshot

SPANISH = re.compile("^ES-")


@pytest.fixture
def case(tmp_path):
    def load(*lines):
        text = "\n".join(["base book", book().decode(), "case one", *lines])
        return load_cases(write(tmp_path / "a.cases", text))[0]

    return load


@pytest.mark.parametrize("line", ["~ TEH001", "~ MRC001 MRC999", "adds TEH001"])
def test_an_unknown_code_fails_the_case(case, line):
    with pytest.raises(AssertionError, match=f"no rule's code starts with {line.split()[-1]}"):
        case("clean", line).verify()


def test_a_line_without_a_code_is_refused(case):
    with pytest.raises(ValueError, match="needs a code"):
        case("~")


@pytest.mark.parametrize(
    ("reads", "is_faulty", "part"),
    [
        ("field", lambda field, ctx: ctx.has("100"), "the record's 100"),
        ("field", lambda field, ctx: not ctx.has("043"), "the record's 043"),
        ("field", lambda field, ctx: ctx.value("040", "b") != "cat", "the record's 040"),
        ("field", lambda field, ctx: ctx.control("008")[35:38] != "cat", "the record's 008"),
        ("field", lambda field, ctx: ctx.leader[6] != "j", "Leader/06"),
        ("field", lambda field, ctx: len(ctx.fields("6XX")) == 1, "the record's 600"),
        ("field", lambda field, ctx: len(ctx.record.fields) > 3, "the record's other fields"),
        ("field", lambda field, ctx: not ctx.has("7xx"), "the record's 700"),
        ("field", lambda field, ctx: not ctx.fields(lambda tag: tag > "799"), "the record's 800"),
        ("field", lambda field, ctx: not SPANISH.search(ctx.value("040", "a")), "the record's 040"),
        ("field", lambda field, ctx: ctx.first("650") is field, "the record's other 650"),
        ("field", lambda field, ctx: len(ctx.fields("650")) < 3, "the record's other fields"),
        ("field", lambda field, ctx: field["a"] != ctx.value("245", "a"), "the record's 245"),
        (
            "field",
            lambda f, ctx: not (ctx.has("043") & ctx.has("240")),
            "the record's other fields",
        ),
        ("shape", lambda field, ctx: len(field["a"]) < 40, "the field's text"),
        ("shape", lambda field, ctx: ctx.has("100"), "the record's 100"),
        ("shape", lambda field, ctx: "Salt" in field["a"], "the field's text"),
        ("shape", lambda field, ctx: field["a"] != "Pepper", "the field's text"),
    ],
)
def test_a_false_reads_is_caught_on_one_record(case, rules, reads, is_faulty, part):
    @rules.field("TST001", "subject", tags="650", reads=reads, level=WARNING)
    def subject(field, ctx):
        if is_faulty(field, ctx):
            yield Finding("a fault")

    with pytest.raises(AssertionError, match=f"what it finds in 650 depends on {part}\n"):
        case("! TST001").verify()


def test_a_doubt_that_no_change_settles_is_a_warning(case, rules):
    @rules.field("TST001", "subject", tags="650", reads="field", level=WARNING)
    def subject(field, ctx):
        if ctx.checksum() == 1:
            yield Finding("a fault")

    with pytest.warns(UserWarning, match="TST001 .* reads the record before it finds nothing"):
        case("~ TST001 # a comment").verify()


def test_a_rule_may_read_the_record_for_its_message(case, rules):
    @rules.field("TST001", "subject", tags="650", reads="shape", level=WARNING)
    def subject(field, ctx):
        if "x" in field:
            yield Finding("{heading} in {title}", heading=field["a"], title=ctx.first("245")["a"])

    case("! TST001").verify()
    with pytest.raises(AssertionError, match="TST001 is reported"):
        case("~ TST001").verify()


@pytest.mark.parametrize(("old", "new"), [("field 248", "field 249"), ("error", "note")])
def test_a_snapshot_is_written_on_request_and_then_pins(case, tmp_path, monkeypatch, old, new):
    cases, path = [case(PLAIN_ERROR, "! MRC002")], tmp_path / "snapshots/a.txt"
    monkeypatch.delenv("MARCLINT_UPDATE_SNAPSHOTS", raising=False)
    with pytest.raises(AssertionError):
        verify_snapshot(cases, path)
    with monkeypatch.context() as updating:
        updating.setenv("MARCLINT_UPDATE_SNAPSHOTS", "1")
        verify_snapshot(cases, path)
    verify_snapshot(cases, path)
    write(path, path.read_text("utf-8").replace(old, new))
    with pytest.raises(AssertionError, match=new):
        verify_snapshot(cases, path)
