"""A splice writes only what changes, so that the rest of a field keeps its spelling."""

import re
from itertools import product

import pytest

from marclint.formats.shared.splice import Positions, same_text, splice

ACUTE = "\u0301"


def read(source):
    """The body and positions of a source in which $ is the delimiter and {...} is one unit."""
    body, positions = "", Positions()
    for unit in re.finditer(r"\{(.*?)\}|(.)", source):
        text = unit[1] or unit[2]
        body += text.replace("$", "\x1f")
        positions.add_unit(*unit.span(), len(text))
    return body, positions


def spliced(source, new):
    """The source as it is written for the body `new`, with each new piece in brackets."""
    old, positions = read(source)
    edited = splice(source, positions, old, new.replace("$", "\x1f"), lambda new: f"[{new.text}]")
    return edited.replace("\x1f", "$")


def assert_written(source, expected):
    assert spliced(source, re.sub(r"[][{}]", "", expected)) == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("10$aSame", "10$aSame"),
        ("10$aTitle", "[0][4]$aTitle"),
        ("abcdef", "a[c][d][e][f][g]"),
        ("abc def", "abc[,] def"),
        ("abc def", "[]bc de[]"),
        ("1$aTitle", "1[0]$aTitle"),
        ("10$aTitle", "10$[b]Title"),
        ("10$bTitle", "10$[a]Title[.]"),
        ("10$aone two three", "10$a[O]ne two thre[]"),
        ("10$aa colour chart", "10$aa colo[]r chart"),
        ("10$aone two", "10$a[six] two[.]"),
        ("10$aВайна", "10$aВ[о]йна"),
        ("мир", "[п]ир"),
        ("10$жOne", "10$жOne[.]"),
        ("10$aaa", "10$aaa[a]"),
        ("10$a", "10$a[Title]"),
        ("10$", "10$[a][Title]"),
        ("10$aTitle", "10$[][]"),
    ],
)
def test_only_the_characters_that_change_are_written(source, expected):
    assert_written(source, expected)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("10$aOne", "10$aOne[$bTwo]"),
        ("10$bTwo", "10[$aOne]$bTwo"),
        ("10$aOne$bTwo$cSix", "10$aOne[]"),
        ("10$aOne$bTwo$cSix", "10$aOne[ /][]$cSix"),
        ("10$aOne$bTwo$cSix", "10[]$bTwo$cSix[.][$xTen]"),
        ("10$aOne$bTwo", "10$[x]One[.]$[y]Two[.]"),
        ("10$aOne", "10$a[Six][$bTwo]"),
        ("10$bOne", "10[$aOne$cTwo]"),
        ("10$bOne", "10[$cOne$dTwo]"),
        ("10$aOne$bTwo", "10[$cSix]"),
        ("10$aOne$bTwo$cSix$dTen$eEnd", "10$aOne[.]$bTwo$cSix$dTen[.]$eEnd"),
    ],
)
def test_subfields_come_and_go_whole(source, expected):
    assert_written(source, expected)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("10$a{xyz} b {xyz}", "10$a{xyz} [c] {xyz}"),
        ("10$a{xyz}{xyz}", "10$a{xyz}[-]{xyz}"),
        ("10$aa{xyz}b", "10$aa[Xyz]b"),
        ("10$aa{xyz}b", "10$aa[xYz]b"),
        ("10$aa{xyz}b", "10$aa[xyZ]b"),
        ("10$aa{xyz}b", "10$aa[x-yz]b"),
        ("10$aa{xyz}b", "10$aa[xz]b"),
        ("10$a{x y z}", "10$a[X y Z]"),
        ("10$aa {x y z} b", "10$a[A] [X y Z] [B]"),
        ("10$a{x y}{ z w}", "10$a[X y][ z W]"),
        ("{xyz}", "[xyZ]"),
        ("{xyz}", "[XYZ]"),
        ("a{xy}", "[A][xY]"),
    ],
)
def test_a_unit_is_kept_or_written_again_whole(source, expected):
    assert_written(source, expected)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("10$acafe", f"10$acaf[e{ACUTE}]"),
        ("10$ae b", f"10$a[e{ACUTE}] b"),
        ("10$aa e", f"10$a[A] [e{ACUTE}]"),
        ("10$a{e\u0323}", f"10$a[e\u0323{ACUTE}]"),
        ("10$ae", "10$a[e\u0334]"),
        ("10$ae", f"10$ae[ a{ACUTE}]"),
        ("e", f"[e{ACUTE}]"),
        ("ex", f"[e{ACUTE}]"),
    ],
)
def test_a_new_mark_is_written_with_its_letter(source, expected):
    assert_written(source, expected)


@pytest.mark.parametrize(
    ("source", "expected"),
    [("10$ae", f"10$a[{ACUTE}]e"), ("$ae", f"$a[{ACUTE}]e"), ("e", f"[{ACUTE}]e")],
)
def test_a_new_mark_without_a_letter_takes_nothing_along(source, expected):
    assert_written(source, expected)


def test_a_field_too_long_to_compare_word_by_word_keeps_its_ends():
    middle = " ".join(f"w{number}" for number in range(400))
    assert_written(f"10$akeep a {middle} b keep", f"10$akeep [A {middle} B] keep")


def test_a_long_note_is_still_compared_word_by_word():
    middle = " ".join(f"w{number}" for number in range(150))
    assert_written(f"10$aa {middle} b", f"10$a[A] {middle} [B]")


@pytest.mark.parametrize("source", ["{ab}{a }b", "a{b$a}{ b}", f"$a{{a{ACUTE}}} ", "{a b}a"])
def test_every_splice_gives_the_new_body(source):
    for size in range(5):
        for new in map("".join, product(f"ab ${ACUTE}", repeat=size)):
            assert re.sub(r"[][{}]", "", spliced(source, new)) == new


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [("e", "e", True), ("thé", f"the{ACUTE}", True), ("e", "é", False), ("é", "e", False)],
)
def test_texts_are_the_same_if_only_their_unicode_form_differs(one, other, same):
    assert same_text(one, other) is same
