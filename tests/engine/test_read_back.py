"""A changed record is kept only if it reads back as its fixes intended."""

from unicodedata import normalize

import pytest
from engine.custom_rules import offer, offer_once
from formats.reading import File, iso, mrk

from marclint import ProblemKind, Repair, SetIndicators, SetLeader, SetSubfield

REFUSAL = "the record would not read back as intended"
OLD = mrk("=245  10$aCafé", r"=500  \\$aold", r"=650  \0$aSalt")
NEW = OLD.replace(b"old", b"new")


@pytest.fixture
def make_writer_replace(monkeypatch):
    """Gives the MARCMaker writer a bug: it also replaces some text."""
    format = type(File(OLD).format)
    rewrite = format.rewrite

    def install(right, wrong):
        def faulty(*arguments):
            return rewrite(*arguments).replace(right.encode(), wrong.encode())

        monkeypatch.setattr(format, "rewrite", faulty)

    return install


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        pytest.param("new", "old", id="nothing changes"),
        pytest.param("=650", "=651", id="a higher tag"),
        pytest.param("=650", "=600", id="a lower tag"),
        pytest.param("=650  \\0$aSalt\n", "", id="a lost field"),
        pytest.param("Salt\n", "Salt\n=700  1\\$aOrwin\n", id="an extra field"),
        pytest.param("new", "newer", id="more text in the fixed field"),
        pytest.param("new", "ne", id="less text in the fixed field"),
        pytest.param("Café", "Cafe", id="a lost accent in an earlier field"),
        pytest.param(r"\0$a", r"\4$a", id="an indicator of a later field"),
        pytest.param("nam", "cam", id="a lower code in the leader"),
        pytest.param("nam", "ntm", id="a higher code in the leader"),
        pytest.param("Salt", "Salt$", id="a subfield without a code"),
    ],
)
def test_a_writer_that_damages_the_record_is_caught(rules, fix, make_writer_replace, right, wrong):
    offer(rules, "old", SetSubfield(0, "new"))
    make_writer_replace(right, wrong)
    fixed = fix(OLD)
    assert (fixed.data, fixed.applied, fixed.refusals) == (OLD, [], [REFUSAL])


@pytest.mark.parametrize(
    ("right", "other"),
    [
        pytest.param("é", normalize("NFD", "é"), id="the Unicode form"),
        pytest.param("00000nam", "00123nam", id="the length in the leader"),
    ],
)
def test_a_writer_may_change_what_has_no_meaning(rules, fix, make_writer_replace, right, other):
    offer(rules, "old", SetSubfield(0, "new"))
    make_writer_replace(right, other)
    assert fix(OLD).data == NEW.replace(right.encode(), other.encode())


def test_a_problem_that_the_record_had_does_not_stop_a_fix(rules, fix):
    offer(rules, "old", SetSubfield(0, "new"))
    assert fix(OLD.replace(b"Salt", b"Salt$")).data == NEW.replace(b"Salt", b"Salt$")


def test_a_second_problem_of_the_same_kind_stops_a_fix(rules, fix, make_writer_replace):
    offer(rules, "old", SetSubfield(0, "new"))
    make_writer_replace("Café", "Café$")
    content = OLD.replace(b"Salt", b"Salt$")
    fixed = fix(content)
    assert (fixed.data, fixed.refusals) == (content, [REFUSAL])


@pytest.mark.parametrize(
    "edit",
    [
        pytest.param(SetIndicators("10", "0"), id="an indicator over the delimiter"),
        pytest.param(SetSubfield(0, "new\x1f"), id="a delimiter without a code"),
        pytest.param(SetLeader(9, " "), id="a false encoding"),
    ],
)
def test_an_impossible_edit_is_refused(rules, fix, edit):
    offer_once(rules, "245", edit)
    content = iso(("245", "10$aCafé".encode()))
    fixed = fix(content)
    assert (fixed.data, fixed.refusals, fixed.failures) == (content, [REFUSAL], [])


@pytest.mark.parametrize("content", [OLD, iso(("245", b"10$aSalt"))], ids=["mrk", "iso2709"])
def test_a_repair_that_changes_nothing_is_refused(rules, fix, content):
    offer_once(rules, None, Repair(ProblemKind.STRUCTURE))
    fixed = fix(content)
    assert (fixed.data, fixed.refusals, fixed.failures) == (content, [REFUSAL], [])


def test_a_repair_may_change_the_leader(fix):
    title = ("245", "10$aCafé".encode())
    assert fix(iso(title, label=" "), select="FMT").data == iso(title)


def test_two_fixes_make_one_repair_once(rules, fix):
    offer_once(rules, None, Repair(ProblemKind.STRUCTURE))
    offer_once(rules, None, Repair(ProblemKind.STRUCTURE))
    content = iso(("245", b"10$aSalt"))
    fixed = fix(b"00099" + content[5:])
    assert (fixed.data, fixed.applied) == (content, ["TST001"])
