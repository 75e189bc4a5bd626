import csv
import json
from pathlib import Path

import pytest
from sample_records import PLAIN_ERROR, SAFE_WARNING, book, write
from shared_files import ROOT


def sheet(marclint, *options, delimiter=","):
    marclint("a.mrk", "--format", "csv", "--report", "r.csv", *options)
    assert Path("r.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    with Path("r.csv").open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream, delimiter=delimiter))


def test_a_row_lets_a_cataloguer_find_the_record(marclint):
    write("a.mrk", book(SAFE_WARNING, r"=907  \\$a.b1234567x"))
    (row,) = sheet(marclint)
    expected = {
        "Control number": "book1",
        "Sierra number": ".b1234567x",
        "Title": "The salt roads",
        "Tag": "300",
        "Field": r"300  \\$a184 pages$c23 cm",
        "Fix": "safe",
        "After the fix": r"300  \\$a184 pages ;$c23 cm",
    }
    assert {key: row[key] for key in expected} == expected


@pytest.mark.parametrize(
    "text", ["=1+1", "+cmd", "-2", "@SUM(A1)", "000123", "991234567890123456", "9-11", "1e5"]
)
def test_a_spreadsheet_takes_every_cell_as_text(marclint, text):
    write("a.mrk", book(PLAIN_ERROR, number=text))
    (row,) = sheet(marclint)
    assert row["Control number"] == f"'{text}"


def test_the_catalan_sheet_has_semicolons(marclint):
    write("a.mrk", book(PLAIN_ERROR))
    (row,) = sheet(marclint, "--lang", "ca", delimiter=";")
    assert row["Títol"] == "The salt roads"


def test_every_key_of_the_json_report_is_documented(marclint):
    write("a.mrk", book(SAFE_WARNING))
    report = json.loads(marclint("--format", "json").out)
    (finding,) = report["findings"]
    documentation = (ROOT / "docs/reports.md").read_text("utf-8")
    keys = [*report, *report["summary"], *finding, *finding["fix"]]
    assert [key for key in keys if f"`{key}`" not in documentation] == []
    assert (report["version"], report["summary"]["warnings"], finding["line"]) == (1, 1, 10)
