"""No fix touches a field that was not read exactly, because writing it would lose something."""

import pytest
from engine.custom_rules import offer, offer_once, on
from formats.reading import iso, mrk

from marclint import RemoveField, SetIndicators, SetLeader, SetSubfield, SetTag

REFUSAL = "the field could not be read exactly"
TITLE = "=245  10$aCafé à Paris"
DAMAGED = {
    "a byte that is not UTF-8": mrk(TITLE, r"=500  \\$aold ?").replace(b"?", b"\xff"),
    "text before the first subfield": mrk(TITLE, r"=500  \\lost$aold"),
    "a missing indicator in ISO 2709": iso(("245", b"10$aTitle"), ("500", b" $aold")),
}


@pytest.mark.parametrize("damage", DAMAGED)
@pytest.mark.parametrize(
    "edit", [SetSubfield(0, "new"), SetIndicators("1"), SetTag("520"), RemoveField()], ids=repr
)
def test_a_fix_of_a_damaged_field_is_refused(rules, fix, damage, edit):
    offer_once(rules, "245", on("500", edit))
    fixed = fix(DAMAGED[damage])
    assert (fixed.data, fixed.refusals) == (DAMAGED[damage], [REFUSAL])


@pytest.mark.parametrize("damage", DAMAGED)
def test_the_other_fields_are_fixed_and_the_damaged_one_keeps_its_bytes(rules, fix, damage):
    offer(rules, "10$a", SetIndicators("0"))
    assert fix(DAMAGED[damage]).data == DAMAGED[damage].replace(b"10$a", b"00$a").replace(
        b"10\x1fa", b"00\x1fa"
    )


def test_a_fix_of_a_damaged_leader_is_refused(rules, fix):
    offer_once(rules, "245", SetLeader(5, "c"))
    content = mrk(TITLE).replace(b"4500", b"450\xff")
    fixed = fix(content)
    assert (fixed.data, fixed.refusals) == (content, [REFUSAL])


def test_a_check_without_fixing_tells_of_the_refusal(rules, findings, tmp_path):
    offer_once(rules, "245", on("500", RemoveField()))
    (tmp_path / "a.mrk").write_bytes(DAMAGED["text before the first subfield"])
    assert [finding["fix"]["refusal"] for finding in findings("--select", "TST")] == [REFUSAL]
