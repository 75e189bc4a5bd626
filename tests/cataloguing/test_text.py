import pytest

from marclint.cataloguing.text import capitalise, fold, normalise, show_blanks, term_key, unaccented


@pytest.mark.parametrize(
    "spelling",
    ["pel.lícula d'or", "peŀlícula d’or", "pel•li\u0301cula  d'or :", "PEĿLÍCULA D'OR."],
)
def test_spellings_of_a_term_share_a_key(spelling):
    assert term_key(spelling) == "pel·lícula d'or"


def test_accents_tell_terms_apart():
    assert term_key("àudio") != term_key("audio")


def test_an_abbreviation_is_no_geminate_l():
    assert normalise("S.L.L.  [s.l.]") == "S.L.L. [s.l.]"


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("L'Àlbum, il·lustrat /", "l album illustrat"),
        ("Col.lecció AC/DC", "colleccio ac dc"),
        ("Œuvres de Søren", "oeuvres de soren"),
        ("Война и мир", "воина и мир"),
        (" ... ", ""),
    ],
)
def test_fold(text, folded):
    assert fold(text) == folded


def test_unaccented_keeps_case_and_punctuation():
    assert unaccented("Cançó d'Łódź!") == "Canco d'Lodz!"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("època d'or", "Època d'or"),
        ('"¿què?"', '"¿Què?"'),
        ("iPod", "iPod"),
        ("3r", "3r"),
        ("", ""),
    ],
)
def test_capitalise(text, expected):
    assert capitalise(text) == expected


def test_show_blanks():
    assert (show_blanks(("1", " ")), show_blanks("sp "), show_blanks(None)) == ("1#", "sp#", "")
