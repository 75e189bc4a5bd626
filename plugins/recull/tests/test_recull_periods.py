import pytest

from marclint_recull.periods import read_statement


@pytest.mark.parametrize(
    ("text", "first", "last", "is_open"),
    [
        ("1978", "1978", "1978", False),
        ("985-1410", "0985", "1410", False),
        ("<1977- >", "1977", "", True),
        ("<1977>", "1977", "", True),
        ("des de 1977", "1977", "", True),
        ("[1977?]-", "1977", "", True),
        ("1901-05", "1901", "", False),
        ("1936-05-12", "1936", "1936", False),
        ("12 de maig de 1936-3 de juny de 1939", "1936", "1939", False),
        ("maig-juny 1936", "", "1936", False),
        ("[entre 1900 i 1910]-1950", "1900", "1950", False),
        ("1850-segle XX", "1850", "", False),
        ("[192-]", "", "", False),
        ("[19--?]", "", "", False),
        ("[192-]-1950", "", "1950", False),
        ("[no abans de 1900]", "", "", False),
        ("anys 1920-1930", "", "", False),
        ("1350 [1931]", "", "", False),
        ("[data de producció no identificada]", "", "", False),
        ("١٩٧٨", "", "", False),
        ("", "", "", False),
    ],
)
def test_only_years_that_are_given_are_read(text, first, last, is_open):
    period = read_statement(text).inclusive
    assert (period.first, period.last, period.is_open) == (first, last, is_open)
