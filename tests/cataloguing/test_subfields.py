import pytest

from marclint import data_field
from marclint.cataloguing.headings import title_parts
from marclint.cataloguing.subfields import first, has, number_of, numbered, text_of
from marclint.cataloguing.titles import same_wording, title_key

PAIRS = [("a", " "), ("", ""), ("b", "one"), ("a", "two")]


@pytest.mark.parametrize("field", [PAIRS, data_field("500", "  ", *PAIRS)])
def test_blank_subfields_count_only_on_request_and_those_with_no_code_never(field):
    assert numbered(field, "ab") == [(2, "one"), (3, "two")]
    assert numbered(field, "a", blank=True) == [(0, " "), (3, "two")]
    assert (first(field, "a"), first(field, "z")) == ((3, "two"), (0, ""))
    assert [number_of(field, "a"), number_of(field, "a", blank=True)] == [3, 0]
    assert number_of(field, "z") is None
    assert (has(field, "zb"), has(PAIRS[:2], "a")) == (True, False)
    assert text_of(field, "b") == "one"


def test_the_title_of_a_heading():
    name, title = ("a", "Orwin, Nell."), ("t", "Salt roads")
    assert title_parts(data_field("700", "12", name, title, ("0", "x"))) == [title]
    assert title_parts(data_field("700", "1 ", name)) == []
    assert title_parts(data_field("830", " 0", ("a", "Textos"))) == [("a", "Textos")]


def test_two_forms_of_a_title():
    assert title_key("L'Àncora (Barcelona) ;", ("cat",)) == title_key("ancora") == "ancora"
    assert title_key("Die Welt", declared=4) == "welt" != title_key("Die hard", ("eng",))


def test_wording_ignores_brackets_and_marks_but_not_accents():
    def title(text):
        return data_field("245", "00", ("a", text))

    assert same_wording(title("[Cançons]."), title("cançons"), "a")
    assert not same_wording(title("Cançons"), title("Cancons"), "a")
    assert not same_wording(title("Cançons"), title("Cançons"), "b")
