"""Each kind of edit changes what it names, and nothing else."""

import pytest
from engine.custom_rules import add, offer, offer_once, on
from formats.reading import iso, mrk
from pymarc import Field

from marclint import (
    AddField,
    RemoveField,
    SetIndicators,
    SetLeader,
    SetPositions,
    SetSubfield,
    SetSubfields,
    SetTag,
)

TITLE = "=245  14$aThe roads$bsalt$cOrwin"
NOTE = r"=500  \\$aNote"


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (SetIndicators("0"), "04$aThe roads$bsalt$cOrwin"),
        (SetIndicators(second="0"), "10$aThe roads$bsalt$cOrwin"),
        (SetIndicators("0", "2"), "02$aThe roads$bsalt$cOrwin"),
        (SetSubfield(1, "sugar"), "14$aThe roads$bsugar$cOrwin"),
        (SetSubfield(1, ""), "14$aThe roads$b$cOrwin"),
        (SetSubfield(1, code="p"), "14$aThe roads$psalt$cOrwin"),
        (SetSubfield(2, "II", "n"), "14$aThe roads$bsalt$nII"),
        (SetSubfields([("a", "The roads"), ("c", "Orwin")]), "14$aThe roads$cOrwin"),
        (SetSubfields([("k", "Papers")]), "14$kPapers"),
    ],
)
def test_an_edit_of_a_data_field(rules, fix, edit, expected):
    offer_once(rules, "245", edit)
    assert fix(mrk(TITLE, NOTE)).data == mrk(f"=245  {expected}", NOTE)


@pytest.mark.parametrize(
    ("start", "text", "expected"),
    [(0, "X", "Xbcdef"), (3, "XYZ", "abcXYZ"), (1, "XYZ", "aXYZef"), (5, "XY", "abcdeXY")],
)
def test_positions_are_overwritten(rules, fix, start, text, expected):
    offer_once(rules, "007", SetPositions(start, text))
    assert fix(mrk("=007  abcdef", TITLE)).data == mrk(f"=007  {expected}", TITLE)


def test_a_short_control_field_is_padded_up_to_the_position(rules, fix):
    offer_once(rules, "007", SetPositions(4, "X"))
    assert fix(iso(("007", b"ab"))).data == iso(("007", b"ab  X"))


def test_two_edits_of_the_leader_are_both_made(rules, fix):
    offer_once(rules, None, SetLeader(5, "c"), SetLeader(17, "7a"))
    content = mrk(TITLE)
    assert fix(content).data == content.replace(b"nam", b"cam").replace(rb"0\i", b"07a")


def test_a_record_without_a_leader_gets_no_part_of_a_fix_that_needs_one(rules, fix):
    offer_once(rules, "245", SetIndicators("0"), SetLeader(5, "c"))
    content = f"=001  one\n{TITLE}\n".encode()
    fixed = fix(content)
    assert (fixed.data, [finding["fix"] for finding in fixed.left]) == (content, [None])


def test_each_edit_starts_from_the_result_of_the_one_before(rules, fix):
    edits = SetSubfields([("a", "One"), ("b", "Two")]), SetSubfield(1, code="p"), SetIndicators("0")
    offer_once(rules, "245", *edits)
    assert fix(mrk(TITLE)).data == mrk("=245  04$aOne$pTwo")


def test_an_edit_may_name_another_field(rules, fix):
    offer_once(rules, "500", on("245", SetIndicators("0")))
    assert fix(mrk(TITLE, NOTE)).data == mrk(TITLE.replace("14", "04"), NOTE)


def test_only_the_named_one_of_two_equal_fields_is_removed(rules, fix):
    offer_once(rules, None, lambda ctx: RemoveField(ctx.fields("500")[1]))
    assert fix(mrk(NOTE, TITLE, NOTE)).data == mrk(NOTE, TITLE)


def test_a_later_edit_does_not_bring_a_removed_field_back(rules, fix):
    offer_once(rules, "500", RemoveField(), SetSubfield(0, "Back"))
    assert fix(mrk(TITLE, NOTE)).data == mrk(TITLE)


def test_a_control_field_can_be_added(rules, fix):
    offer_once(rules, None, AddField(Field("007", data="ta")))
    assert fix(mrk("=001  one", TITLE)).data == mrk("=001  one", "=007  ta", TITLE)


@pytest.mark.parametrize(
    "edits",
    [
        [SetIndicators("1", "4")],
        [SetTag("245")],
        [SetLeader(5, "n")],
        [SetSubfield(1, "sugar"), SetSubfield(1, "salt")],
    ],
)
def test_a_fix_that_changes_nothing_is_not_offered(rules, fix, edits):
    offer_once(rules, "245", *edits)
    fixed = fix(mrk(TITLE))
    assert (fixed.data, [finding["fix"] for finding in fixed.left]) == (mrk(TITLE), [None])


def test_a_fix_is_described_in_the_order_of_the_record_with_new_fields_last(rules, fix):
    edits = add("246"), RemoveField(), on("245", SetSubfields([("a", "Roads")]))
    offer(rules, "Note", *edits, safe=False)
    (finding,) = fix(mrk(TITLE, NOTE)).left
    assert finding["fix"]["changes"] == [
        {"before": TITLE, "after": "=245  14$aRoads"},
        {"before": NOTE, "after": None},
        {"before": None, "after": r"=246  \\$anew"},
    ]


@pytest.mark.parametrize(
    ("tag", "edit", "cause"),
    [
        (None, SetIndicators("0"), "the edit names no field"),
        ("245", SetSubfield(3, "none"), "IndexError"),
        ("245", RemoveField(Field("001", data="of another record")), "ValueError"),
    ],
)
def test_an_edit_that_does_not_fit_fails_its_rule_and_stops_all_fixes(rules, fix, tag, edit, cause):
    offer_once(rules, tag, edit)
    offer(rules, "Note", RemoveField())
    fixed = fix(mrk(TITLE, NOTE))
    (failure,) = fixed.failures
    assert "the rule TST001 failed" in failure
    assert cause in failure
    assert fixed.data == mrk(TITLE, NOTE)
