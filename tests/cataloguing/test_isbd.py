import pytest
from hypothesis import given
from hypothesis import strategies as st

from marclint.cataloguing.isbd import (
    end_of_text,
    insert_subfield,
    remove_subfield,
    replace_text,
    split_mark,
)


def subfields(text):
    return [(part[0], part[1:]) for part in text.split("$")[1:]]


@pytest.mark.parametrize(
    ("text", "mark"),
    [
        ("Barcelona", " :"),
        ("Història", "/ "),
        ("30 cm", " +"),
        ("C++", ""),
        ("Foix, J. V.", ","),
        ("Foix, J. V.", ""),
        ("Sartre, J.-P.", ""),
        ("33 r.p.m.", ""),
        ("I així ...", ""),
        ("Lleis, etc.", ""),
        ("(Banda sonora)", "."),
        ("Gulliver's", "."),
        ("", ""),
    ],
)
def test_split_mark(text, mark):
    assert split_mark(text + mark) == (text, mark)


@given(st.text(alphabet="aV1 .,:;/=+-)"))
def test_text_and_mark_add_up_to_the_value(value):
    assert "".join(split_mark(value)) == value


@pytest.mark.parametrize(
    ("value", "text", "expected"),
    [
        ("[S.l.] :", "[Vic]", "[Vic] :"),
        ("33 rpm.", "33 r.p.m.", "33 r.p.m."),
        ("c1985.", "[1985]", "[1985]."),
        ("1956-2001.", "1956-", "1956-"),
    ],
)
def test_replace_text(value, text, expected):
    assert replace_text(value, text) == expected


@pytest.mark.parametrize(
    ("before", "number", "after"),
    [
        ("$aVic :$bEumo,$c2001", 1, "$aVic,$c2001"),
        ("$aFoix, J. V.$q(Josep),$d1893", 1, "$aFoix, J. V.,$d1893"),
        ("$aPuig$xHistòria.$2lemac", 1, "$aPuig.$2lemac"),
        ("$aPuig, Pau,$d1900-1950", 1, "$aPuig, Pau"),
        ("$aPuig,$0(X)1$eautor.", 2, "$aPuig.$0(X)1"),
        ("$aPuig,$0(X)1.$eautor", 1, "$aPuig,$eautor"),
        ("$iConté:$aPuig.$tPoemes", 1, "$iConté:$tPoemes"),
        ("$6880-01$aVic :$bEumo", 1, "$6880-01$bEumo"),
    ],
)
def test_remove_subfield(before, number, after):
    assert remove_subfield(subfields(before), number) == subfields(after)


@pytest.mark.parametrize(
    ("before", "number", "new", "mark", "after"),
    [
        ("$aQuaderns", 1, "v8", " ;", "$aQuaderns ;$v8"),
        ("$aQuaderns.$0x", 1, "v8", " ;", "$aQuaderns ;$v8.$0x"),
        ("$aPuig, P.", 1, "d1900-1950", ",", "$aPuig, P.,$d1900-1950"),
        ("$aPuig, Pau.$tObres", 1, "d1900-1950", ",", "$aPuig, Pau,$d1900-1950.$tObres"),
        ("$aPuig.", 1, "2lemac", "", "$aPuig.$2lemac"),
        ("$aPuig.", 0, "iConté:", "", "$iConté:$aPuig."),
    ],
)
def test_insert_subfield(before, number, new, mark, after):
    result = insert_subfield(subfields(before), number, new[0], new[1:], after=mark)
    assert result == subfields(after)


def test_end_of_text():
    assert end_of_text(subfields("$6x$aPuig$0y$2z")) == 2
    assert end_of_text([]) == 0
