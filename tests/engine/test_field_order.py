"""Where a new or retagged field goes. The other fields keep their order."""

import pytest
from engine.custom_rules import add, offer_once, on
from formats.reading import mrk

from marclint import RemoveField, SetSubfield, SetTag


def record(fields):
    """A record from tags. A tag with a star has the text "new", and the others have "old"."""
    return mrk(*(rf"={tag[:3]}  \\$a{'new' if '*' in tag else 'old'}" for tag in fields.split()))


@pytest.mark.parametrize(
    "expected",
    [
        "100* 245 500",
        "245 300* 500",
        "245 500 650*",
        "245 500 500 500* 650",
        "907 245 500* 650",
        "245 650 500 520* 700",
        "245 700 710* 650 035",
        "245 500* 24A 650",
        "245 500* CAT",
    ],
)
def test_a_new_field_follows_the_nearest_tag_that_is_not_higher(rules, fix, expected):
    (new,) = (tag for tag in expected.split() if "*" in tag)
    offer_once(rules, None, add(new[:3]))
    assert fix(record(expected.replace(new, ""))).data == record(expected)


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ([add("700", after="100")], "100 700* 245 500"),
        ([add("246", after="245")], "100 245 246* 500"),
        ([add("246", after="500")], "100 245 500 246*"),
        ([add("600", after="100"), add("700", after="100")], "100 600* 700* 245 500"),
        ([add("700", after="100"), add("600", after="100")], "100 600* 700* 245 500"),
        ([add(tag, after="500") for tag in ("600", "700", "650")], "100 245 500 600* 650* 700*"),
        ([add(tag, after="500") for tag in ("600", "650", "700")], "100 245 500 600* 650* 700*"),
        ([add("700", after="100"), on("100", RemoveField())], "245 500 700*"),
        ([add("246", after="100"), on("100", SetTag("700"))], "245 500 700 246*"),
    ],
)
def test_a_new_field_follows_the_field_that_its_edit_names(rules, fix, edits, expected):
    offer_once(rules, None, *edits)
    assert fix(record("100 245 500")).data == record(expected)


@pytest.mark.parametrize("after", [None, "245"])
def test_new_fields_with_one_tag_keep_the_order_of_their_edits(rules, fix, after):
    offer_once(rules, None, add("246", "old", after=after), add("246", "new", after=after))
    assert fix(record("245 500")).data == record("245 246 246* 500")


@pytest.mark.parametrize(
    ("tag", "expected"), [("100", "100 245 700"), ("710", "245 700 710"), ("700", "245 700 700")]
)
def test_a_retagged_field_moves(rules, fix, tag, expected):
    offer_once(rules, "500", SetTag(tag))
    assert fix(record("245 500 700")).data == record(expected)


def test_an_edited_field_stays_where_it_is_although_out_of_order(rules, fix):
    offer_once(rules, "650", SetSubfield(0, "new"), SetTag("650"))
    assert fix(record("245 650 500")).data == record("245 650* 500")


def test_a_record_with_hundreds_of_fields(rules, fix):
    offer_once(rules, None, add("700", after="999"), add("710", after="999"))
    many = "500 " * 300 + "999"
    assert fix(record(many)).data == record(f"{many} 700* 710*")
