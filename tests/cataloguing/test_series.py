import pytest

from marclint.cataloguing.series import numbers_in, statement_from_440, with_number


def test_parts_join_the_title_or_follow_its_number():
    parts = [("a", "Textos."), ("n", "B,"), ("p", "Teatre ;"), ("v", "3."), ("p", "Farses")]
    assert statement_from_440([*parts, ("w", "(X)1"), ("0", "x")]) == [
        ("a", "Textos. B, Teatre ;"),
        ("v", "3."),
        ("a", "Farses"),
    ]


def test_a_number_goes_before_the_final_stop_and_the_links():
    assert with_number([("a", "Textos."), ("w", "(X)1")], "3") == [
        ("a", "Textos ;"),
        ("v", "3."),
        ("w", "(X)1"),
    ]


@pytest.mark.parametrize(
    ("title", "closed"),
    [
        ("Quaderns de Valdemar Univ.", "Quaderns de Valdemar Univ. ;"),
        ("Quaderns d'Arqueol. ;", "Quaderns d'Arqueol. ;"),
        ("Textos;", "Textos ;"),
    ],
)
def test_an_abbreviation_keeps_its_stop_and_a_semicolon_is_not_doubled(title, closed):
    assert with_number([("a", title)], "4") == [("a", closed), ("v", "4")]


@pytest.mark.parametrize(
    ("numbering", "numbers"),
    [("vol. 04", [4]), ("t. XIV.", [14]), ("V. 2-3", [2, 3]), ("sèrie B", []), ("LP-X", [])],
)
def test_numbers_in(numbering, numbers):
    assert numbers_in(numbering) == numbers
