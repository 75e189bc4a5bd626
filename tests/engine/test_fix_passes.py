"""Which fixes are made together, which wait for another pass, and when the fixer gives up."""

import pytest
from engine.custom_rules import add, offer, offer_once, on
from formats.reading import iso, mrk

from marclint import (
    WARNING,
    Finding,
    Fix,
    RemoveField,
    SetIndicators,
    SetLeader,
    SetSubfield,
    SetTag,
)

TOO_LONG = "the field would be over ISO 2709's 9,999 bytes"


def record(**texts):
    """A record with these texts in its note, its summary and its subject."""
    tags = {"note": "500", "summary": "520", "subject": "650"}
    return iso(*((tags[name], f"  $a{text}".encode()) for name, text in texts.items()))


def count_up(rules, limit):
    """A rule whose fix adds one to the number in a 500, so that each pass gives a new finding."""

    @rules.field("TST900", "count-up", tags="500", level=WARNING, fix="safe")
    def check(field, ctx):
        if (number := int(field["a"])) < limit:
            yield Finding("too low", fix=Fix.safe(SetSubfield(0, str(number + 1))))


def test_an_unsafe_fix_is_made_only_when_asked_for(rules, fix):
    offer(rules, "doubtful", SetSubfield(0, "guessed"), safe=False)
    offer(rules, "plain", SetSubfield(0, "right"))
    content = record(note="doubtful", summary="plain")
    assert fix(content).data == record(note="doubtful", summary="right")
    assert fix(content, "--unsafe-fixes").data == record(note="guessed", summary="right")


def test_an_unsafe_fix_is_not_made_when_a_safe_one_makes_it_needless(rules, fix):
    @rules.field("TST900", "unsupported", tags="500", level=WARNING, fix="unsafe")
    def check(field, ctx):
        if ctx.value("650", "a") != field["a"]:
            yield Finding("no such subject", fix=Fix.unsafe(RemoveField()))

    offer(rules, "Slat", SetSubfield(0, "Salt"))
    fixed = fix(record(note="Salt", subject="Slat"), "--unsafe-fixes")
    assert (fixed.data, fixed.applied) == (record(note="Salt", subject="Salt"), ["TST002"])


def test_a_safe_fix_that_an_unsafe_one_calls_for_is_made(rules, fix):
    offer(rules, "first", SetSubfield(0, "second"), safe=False)
    offer(rules, "second", SetSubfield(0, "third"))
    fixed = fix(record(note="first"), "--unsafe-fixes")
    assert (fixed.data, fixed.applied) == (record(note="third"), ["TST001", "TST002"])


def test_fixes_of_different_fields_are_made_in_one_pass(rules, fix):
    offer_once(rules, "500", SetSubfield(0, "one"))
    offer_once(rules, "500", SetSubfield(0, "waits"))
    offer_once(rules, "500", SetSubfield(0, "waits too"))
    offer_once(rules, "520", SetSubfield(0, "two"))
    offer_once(rules, None, add("650", "three"))
    offer_once(rules, None, SetLeader(5, "c"))
    expected = record(note="one", summary="two", subject="three").replace(b"nam", b"cam")
    assert fix(record(note="old", summary="old")).data == expected


def test_edits_of_two_fields_with_one_tag_are_made_in_one_pass(rules, fix):
    offer_once(rules, None, lambda ctx: SetSubfield(0, "one", field=ctx.fields("500")[0]))
    offer_once(rules, None, lambda ctx: SetSubfield(0, "two", field=ctx.fields("500")[1]))
    old = ("500", b"  $aold")
    assert fix(iso(old, old)).data == iso(("500", b"  $aone"), ("500", b"  $atwo"))


def test_two_fixes_of_one_field_do_not_overwrite_each_other(rules, fix):
    offer(rules, r"\\$a", SetIndicators("1"))
    offer(rules, "old", SetSubfield(0, "new"))
    fixed = fix(record(note="old"))
    assert (fixed.data, fixed.applied) == (iso(("500", b"1 $anew")), ["TST001", "TST002"])


@pytest.mark.parametrize(
    ("first", "second"),
    [
        pytest.param(
            (None, on("520", SetSubfield(0, "new"))),
            ("650", on("520", RemoveField())),
            id="both change one field",
        ),
        pytest.param(
            (None, SetLeader(5, "c")), (None, SetLeader(6, "t")), id="both change the leader"
        ),
        pytest.param(
            ("500", SetSubfield(0, "new")), ("500", add("700")), id="a finding's field changes"
        ),
        pytest.param(("500", add("700")), ("520", add("700")), id="both add one tag"),
        pytest.param(("500", SetTag("700")), ("520", add("700")), id="a tag is raised to another"),
        pytest.param(("500", SetTag("100")), ("520", add("100")), id="a tag is lowered to another"),
        pytest.param(("500", SetTag("700")), ("520", add("500")), id="a tag is given up"),
        pytest.param(("500", RemoveField()), ("520", add("500")), id="a tag goes and comes"),
    ],
)
def test_a_fix_waits_when_an_earlier_one_may_change_its_grounds(rules, fix, first, second):
    offer_once(rules, *first)
    offer_once(rules, *second)
    assert fix(record(note="old", summary="old", subject="old")).applied == ["TST001"]


def test_two_fields_are_not_both_removed_as_copies_of_each_other(rules, fix):
    @rules.field("TST001", "copy", tags="500", level=WARNING, fix="safe")
    def check(field, ctx):
        if len(ctx.fields("500")) > 1:
            yield Finding("a copy", fix=Fix.safe(RemoveField()))

    note = ("500", b"  $aNote")
    assert fix(iso(note, note, note)).data == iso(note)


@pytest.mark.parametrize("long", ["note", "summary", "subject"])
def test_only_the_fix_that_cannot_be_written_is_refused(rules, fix, long):
    offer(rules, "grows", SetSubfield(0, "x" * 10_000))
    offer(rules, "old", SetSubfield(0, "new"))
    names = ("note", "summary", "subject")
    fixed = fix(record(**dict.fromkeys(names, "old") | {long: "grows"}))
    assert fixed.data == record(**dict.fromkeys(names, "new") | {long: "grows"})
    assert (fixed.refusals, fixed.failures) == ([TOO_LONG], [])


def test_a_refusal_does_not_spread_to_the_other_fixes_of_its_rule(rules, fix):
    offer(rules, "old", SetSubfield(0, "x" * 100))
    full = ("500", b"  $aold$b" + b"y" * 9950)
    fixed = fix(iso(full, ("500", b"  $aold")))
    assert fixed.data == iso(full, ("500", b"  $a" + b"x" * 100))
    assert fixed.refusals == [TOO_LONG]


def test_a_finding_without_a_fix_is_left_beside_a_refused_one(rules, fix):
    offer(rules, "grows", SetSubfield(0, "x" * 10_000))
    offer(rules, "stays")
    assert fix(record(note="grows", summary="stays")).refusals == [TOO_LONG, None]


def test_a_refused_safe_fix_does_not_hold_up_the_unsafe_ones(rules, fix):
    offer(rules, "grows", SetSubfield(0, "x" * 10_000))
    offer(rules, "old", SetSubfield(0, "new"), safe=False)
    fixed = fix(record(note="grows", summary="old"), "--unsafe-fixes")
    assert fixed.data == record(note="grows", summary="new")


def test_a_fix_is_made_whole_or_not_at_all(rules, fix):
    offer(rules, "old", SetSubfield(0, "new"), add("520", "x" * 10_000))
    fixed = fix(record(note="old"))
    assert (fixed.data, fixed.applied, fixed.refusals) == (record(note="old"), [], [TOO_LONG])


def test_a_long_chain_of_fixes_settles(rules, fix):
    count_up(rules, 20)
    assert fix(record(note="0")).data == record(note="20")


def test_a_record_with_many_findings_gets_more_passes(rules, fix):
    offer(rules, "old", SetTag("520"), SetSubfield(0, "half done"))
    offer(rules, "half done", SetTag("650"), SetSubfield(0, "new"))
    assert fix(mrk(*[r"=500  \\$aold"] * 40)).data == mrk(*[r"=650  \\$anew"] * 40)


def test_fixes_that_never_settle_are_named_and_all_fixes_are_undone(rules, fix):
    offer(rules, "old", SetSubfield(0, "new"))
    count_up(rules, 1000)
    content = record(note="0", summary="old")
    fixed = fix(content)
    (failure,) = fixed.failures
    assert failure.endswith("the fixes of TST900 do not settle; the record is left as it was")
    assert (fixed.data, fixed.applied) == (content, [])
    assert [finding["field"] for finding in fixed.left] == [r"=500  \\$a0", r"=520  \\$aold"]


def test_a_rule_that_fails_on_the_fixed_record_undoes_the_fixes(rules, fix):
    offer(rules, "99", SetSubfield(0, "no number"))
    count_up(rules, 0)
    fixed = fix(record(note="99"))
    (failure,) = fixed.failures
    assert "the rule TST900 failed: ValueError" in failure
    assert (fixed.data, fixed.applied) == (record(note="99"), [])
