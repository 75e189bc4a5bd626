import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from marclint.formats.shared.splice import replacements


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("10$aSame", "10$aSame", []),
        ("10$aTitle", "14$aTitle.", [(1, 2, "4"), (9, 9, ".")]),
        ("10$aOne$bTwo", "10$aOne :$cTwo", [(7, 7, " :"), (8, 9, "c")]),
        ("10$aOne$hx$bTwo", "10$aOne$bTwo", [(7, 10, "")]),
        ("10$aOne$cby", "10$aOne :$bTwo$cby", [(7, 7, " :"), (7, 7, "$bTwo")]),
        ("10$aa  b c  d", "10$aa b c d", [(6, 7, ""), (10, 11, "")]),
    ],
)
def test_replacements_are_small(old, new, expected):
    found = replacements(old.replace("$", "\x1f"), new.replace("$", "\x1f"))
    assert [(start, end, text.replace("\x1f", "$")) for start, end, text in found] == expected


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text("ab .\x1f"), st.text("ab .\x1f"))
def test_replacements_give_the_new_body(old, new):
    edited = old
    for start, end, text in reversed(replacements(old, new)):
        edited = edited[:start] + text + edited[end:]
    assert edited == new
