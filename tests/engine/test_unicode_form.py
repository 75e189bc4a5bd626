"""Rules see composed text, and a fix keeps the Unicode form that the file has."""

from unicodedata import normalize

import pytest
from engine.custom_rules import add, offer, offer_once
from formats.reading import iso, mrk

from marclint import WARNING, AtSubfield, Finding, SetSubfield, SetTag

ACUTE = "\u0301"
COMPOSED, DECOMPOSED = "\xe9", f"e{ACUTE}"


def record(*notes):
    """In ISO 2709, whose writer takes a changed field exactly as the engine gives it."""
    return iso(*(("500", f"  $a{note}".encode()) for note in notes))


@pytest.mark.parametrize(
    ("others", "expected"),
    [
        pytest.param("plain", COMPOSED, id="no accents"),
        pytest.param(COMPOSED, COMPOSED, id="one composed"),
        pytest.param(DECOMPOSED, DECOMPOSED, id="one decomposed"),
        pytest.param(COMPOSED + DECOMPOSED, COMPOSED, id="as many of each"),
        pytest.param((COMPOSED + DECOMPOSED) * 7, COMPOSED, id="seven of each"),
        pytest.param(COMPOSED * 6 + DECOMPOSED * 7, DECOMPOSED, id="one more decomposed"),
        pytest.param(COMPOSED * 3 + DECOMPOSED * 2, COMPOSED, id="most composed"),
        pytest.param(COMPOSED * 2 + DECOMPOSED * 3, DECOMPOSED, id="most decomposed"),
        pytest.param(f"{COMPOSED} {DECOMPOSED * 2} ", DECOMPOSED, id="two against one"),
        pytest.param(f"q{ACUTE}", COMPOSED, id="a letter with no composed form"),
    ],
)
def test_new_text_takes_the_form_that_most_of_the_record_has(rules, fix, others, expected):
    offer(rules, "old", SetSubfield(0, f"caf{COMPOSED}"), add("500", f"th{DECOMPOSED}"))
    assert fix(record(others, "old")).data == record(others, f"caf{expected}", f"th{expected}")


@pytest.mark.parametrize(
    "kept",
    [
        pytest.param(f"{COMPOSED} {DECOMPOSED}", id="both forms"),
        pytest.param("\u212b \uf900", id="letters that composing replaces"),
        pytest.param("e\u0302\u0323", id="marks out of their usual order"),
        pytest.param(f"a\u0334{ACUTE}", id="an accent after a mark that does not compose"),
        pytest.param(normalize("NFD", "한국"), id="Hangul"),
        pytest.param("\u0b95\u0bc6\u0bbe", id="a Tamil vowel in two parts"),
        pytest.param(f"{COMPOSED}a{DECOMPOSED}b" * 80, id="a long field"),
    ],
)
@pytest.mark.parametrize("usual", [COMPOSED, DECOMPOSED])
def test_letters_around_an_edit_keep_their_bytes(rules, fix, kept, usual):
    offer(rules, "old", SetSubfield(0, normalize("NFC", f"new{kept}new{kept}new")))
    fixed = fix(record(usual * 200, f"old{kept}old{kept}old"))
    assert fixed.data == record(usual * 200, f"new{kept}new{kept}new")


def test_a_retagged_field_keeps_its_bytes(rules, fix):
    offer_once(rules, "500", SetTag("520"))
    body = f"  $a{COMPOSED}{COMPOSED}{DECOMPOSED}".encode()
    assert fix(iso(("500", body))).data == iso(("520", body))


def test_a_fix_can_remove_the_only_accent(rules, fix):
    offer(rules, COMPOSED, SetSubfield(0, "cafe"))
    assert fix(record(f"caf{DECOMPOSED}")).data == record("cafe")


def test_a_mark_at_the_start_of_a_value_does_not_join_the_code(rules, fix):
    offer(rules, f"$a{ACUTE}old {COMPOSED}", SetSubfield(0, f"{ACUTE}new {COMPOSED}", "e"))
    fixed = fix(record(f"{ACUTE}old {DECOMPOSED}", COMPOSED * 5))
    others = ("500", f"  $a{COMPOSED * 5}".encode())
    assert fixed.data == iso(("500", f"  $e{ACUTE}new {DECOMPOSED}".encode()), others)


def test_a_control_field_is_composed_too(rules, fix):
    offer(rules, f"=001  {COMPOSED}1", SetTag("003"))
    data = f"{DECOMPOSED}1".encode()
    assert fix(iso(("001", data))).data == iso(("003", data))


@pytest.mark.parametrize(
    ("before", "fault"),
    [
        ("", f"caf{DECOMPOSED}"),
        (f"{DECOMPOSED}t{DECOMPOSED} ", "x"),
        (f"{COMPOSED} {DECOMPOSED}", DECOMPOSED),
        (f"{COMPOSED} q{ACUTE}", COMPOSED),
        (f"{DECOMPOSED} q{ACUTE} ", "x"),
        (normalize("NFD", "한"), normalize("NFD", "국")),
        (f"{DECOMPOSED} да", "р"),
        (ACUTE, DECOMPOSED),
    ],
)
def test_columns_count_the_characters_of_the_file(rules, fix, before, fault):
    start, end = (len(normalize("NFC", text)) for text in (before, before + fault))

    @rules.field("TST001", "underlined", tags="500", level=WARNING)
    def check(field, ctx):
        yield Finding("a fault", at=AtSubfield(0, start, end))

    head = rf"=500  \\$a{before}"
    (finding,) = fix(mrk(f"{head}{fault} end")).left
    assert (finding["column"], finding["end_column"]) == (len(head) + 1, len(head + fault) + 1)


def test_an_underline_that_ends_before_a_mark_takes_the_mark_along(rules, fix):
    @rules.field("TST001", "underlined", tags="500", level=WARNING)
    def check(field, ctx):
        yield Finding("a fault", at=AtSubfield(0, 0, 1))

    (finding,) = fix(mrk(rf"=500  \\$aq{ACUTE} caf{DECOMPOSED}")).left
    assert (finding["column"], finding["end_column"]) == (11, 13)
