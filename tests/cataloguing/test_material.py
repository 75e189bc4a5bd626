import pytest

from marclint import Context, Settings
from marclint.cataloguing.articles import title_languages
from marclint.cataloguing.material import (
    date_matches,
    fixed_dates,
    form_of_item,
    material_type,
    years_in,
)
from marclint.model.raw import RawRecord

FIXED = "090815m19781983spc     o     r     cat d"


def record(types, fields):
    raw = RawRecord(f"00000n{types}", list(fields), list(fields.values()))
    return Context(raw, Settings(), "mrk")


@pytest.mark.parametrize(
    ("types", "name"),
    [("am", "Books"), ("as", "Continuing Resources"), ("js", "Music"), ("z ", None), ("", None)],
)
def test_material_type(types, name):
    assert material_type(f"00000n{types}") == name


def test_the_form_of_item_moves_with_the_material():
    assert [form_of_item(record(types, {"008": FIXED})) for types in ("am", "em")] == ["o", "r"]


def test_dates():
    assert fixed_dates(record("am", {"008": FIXED})) == ("m", "1978", "1983")


def test_a_short_008_says_nothing():
    short = record("am", {"008": "090815s19"})
    assert (fixed_dates(short), form_of_item(short), title_languages(short)) == (None, "", ())


def test_title_languages_leave_out_the_original():
    ctx = record("am", {"008": FIXED, "041": "1 \x1facat\x1faspa\x1fheng"})
    assert title_languages(ctx) == ("cat", "spa")


def test_years():
    assert years_in("[1985], c1984, D.L. B-12345, 19-?") == ["1985", "1984"]
    assert date_matches("19uu", "1985")
    assert not date_matches("197u", "1985")
