import pytest

from marclint import data_field
from marclint.cataloguing.articles import (
    counts_article,
    declared_count,
    language_codes,
    nonfiling_count,
    strip_article,
)


@pytest.mark.parametrize(
    ("title", "languages", "count"),
    [
        ("The end", "eng", 4),
        ("L’auca", "cat", 2),
        ('"The winter mind"', "eng", 5),
        ("[El port]", "cat", 4),
        ("[El] port", "cat", 5),
        ("The ... annual report", "eng", 8),
        ("The $100 house", "eng", 4),
        ("¿La vida?", "spa", 4),
        ("al-Qāhirah", "ara", 3),
        ("'t Hooge nest", "dut", 3),
        ("Unes vacances", "cat", 5),
        ("Os camiños", "glg", 3),
        ("THE END", "eng", 4),
        ("A history", "eng", 2),
        ("El salvador del món", "cat", 3),
        ("Il principe", "", 3),
        ("The end", "", 4),
        ("Die Welt", "ger", 4),
        ("Die hard", "eng ger", 0),
        ("A orillas del mar", "eng spa", 0),
        ("A history", "", 0),
        ("I promessi sposi", "", 0),
        ("Un home", "", 0),
        ("En defensa del port", "cat", 0),
        ("The end", "rus", 0),
        ("Él y ella", "spa", 0),
        ("LA confidential", "", 0),
        ("A. Lincoln", "eng", 0),
        ("A & E", "eng", 0),
        ("A-Z of ships", "eng", 0),
        ("A to Z of ships", "eng", 0),
        ("A priori", "eng", 0),
        ("Los Ángeles de noche", "spa", 0),
        ("El Salvador", "spa", 0),
        ("[La Fontaine]", "fre", 0),
        ("Lo que queda", "spa", 0),
        ("Un dels nostres", "cat", 0),
        ("Il était une fois", "", 0),
        ("The", "eng", 0),
        ("", "eng", 0),
    ],
)
def test_nonfiling_count(title, languages, count):
    assert nonfiling_count(title, tuple(languages.split())) == count


def test_a_common_word_counts_when_asked_for():
    assert nonfiling_count("En Patufet", ("cat",), doubtful=True) == 3


def test_counts_article():
    assert counts_article("Die Welt", 4)
    assert counts_article("El [gran] port", 3)
    assert not counts_article(" The end", 1)
    assert not counts_article("Die Welt", 3)
    assert not counts_article("Los Angeles", 4)
    assert not counts_article("Welt", 0)


@pytest.mark.parametrize(
    ("title", "stripped"),
    [
        ("L'època d'or", "Època d'or"),
        ("[El port]", "[Port]"),
        ("[El] port", "Port"),
        ('The "Mona Lisa" case', '"Mona Lisa" case'),
        ("The 'Mona Lisa' case", "'Mona Lisa' case"),
        ("El Greco", "El Greco"),
    ],
)
def test_strip_article(title, stripped):
    assert strip_article(title) == stripped


def test_language_codes():
    assert language_codes("mul", "catspa", "|||", "   ", "cat", "en") == ("cat", "spa")


def test_declared_count_reads_the_indicator_of_the_format():
    field = data_field("130", "34", ("a", "x"))
    assert (declared_count(field), declared_count(field, "authority")) == (3, 4)
    assert declared_count(data_field("245", "1²")) == declared_count(data_field("246", "33")) == 0
