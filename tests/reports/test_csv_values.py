"""Which cells of a CSV report are kept from becoming dates, times, sums or truth values."""

import csv

import pytest
from sample_records import PLAIN_ERROR, book, write

CONVERTED = ["May 1968", "Dec-21", "Març 2020", "3 am", "2020-01-01T10:00:00", "5 €", ",5", "Fals"]
LEFT_ALONE = ["1984", "May", "Maig del 68 a París", ".b1234567x", "ocm00012", "True stories"]


@pytest.mark.parametrize(
    ("text", "cell"),
    [(text, f"'{text}") for text in CONVERTED] + [(text, text) for text in LEFT_ALONE],
)
def test_only_what_a_spreadsheet_would_convert_gets_an_apostrophe(marclint, text, cell):
    write("a.mrk", book(PLAIN_ERROR, number=text))
    rows = csv.DictReader(marclint("a.mrk", "--format", "csv").out.splitlines())
    assert {row["Control number"] for row in rows} == {cell}
