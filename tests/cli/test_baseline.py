from pathlib import Path

import pytest
from sample_records import PLAIN_ERROR, SAFE_NOTE, UNSAFE_ERROR, book, iso_book, write

# As release 1.0.0 wrote it. Every later release must read it.
VERSION_1 = """\
{"marclint-baseline": 1}
{"record": "a", "code": "MRC002", "tag": "248", "text": "ledger"}
{"record": "b", "code": "MRC005", "tag": "650", "text": "1:8"}
{"record": "b", "code": "MRC101", "tag": "020", "text": "9780306406158"}
"""
BAD_INDICATOR = r"=650  \8$aSalt."
RECORDS = book(PLAIN_ERROR, number="a") + book(UNSAFE_ERROR, BAD_INDICATOR, number="b")


def test_the_file_is_sorted_with_a_finding_a_line(marclint):
    write("a.mrk", RECORDS)
    assert marclint("--write-baseline", "known").status == 0
    assert Path("known").read_text() == VERSION_1


def test_version_1_survives_reordering_and_a_change_of_format(codes):
    write("known", VERSION_1)
    write(
        "b.mrc",
        iso_book(UNSAFE_ERROR, BAD_INDICATOR, number="b") + iso_book(PLAIN_ERROR, number="a"),
    )
    assert codes("--baseline", "known") == []


def test_it_survives_other_fixes_in_the_same_field(marclint, codes):
    path = write("a.mrk", book(r"=650  \0$aSalt$aSea  salt.", SAFE_NOTE, "-001"))
    marclint("--write-baseline", "known")
    marclint("--fix")
    assert b"Sea salt" in path.read_bytes()
    assert (codes(), codes("--baseline", "known")) == (["MRC007"], [])


@pytest.mark.parametrize(
    "new",
    [
        book(PLAIN_ERROR, number="c"),
        book(r"=020  \\$a9780306406159", number="b"),
        book(PLAIN_ERROR, r"+=248  \\$aLedger$bagain", number="a"),
    ],
)
def test_a_new_fault_is_reported(marclint, codes, new):
    write("marclint.toml", 'baseline = "known"')
    write("known", VERSION_1)
    write("a.mrk", new)
    assert len(codes()) == 1
    assert marclint().status == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "not a baseline"),
        ('{"marclint-baseline": 2}', "version 2 needs a newer marclint"),
        (VERSION_1 + "<<<<<<< HEAD\n", "line 5 is no finding"),
    ],
)
def test_a_bad_baseline(marclint, content, message):
    write("known", content)
    done = marclint("--baseline", "known")
    assert done.status == 2
    assert "known: " in done.err
    assert message in done.err


def test_an_empty_option_sets_the_baseline_aside(codes):
    write("marclint.toml", 'baseline = "known"')
    write("known", VERSION_1)
    write("a.mrk", RECORDS)
    assert (codes(), len(codes("--baseline", ""))) == ([], 3)


def test_a_failed_run_leaves_the_old_baseline(marclint):
    path = write("known", VERSION_1)
    assert marclint("missing.mrk", "--write-baseline", "known").status == 2
    assert path.read_text() == VERSION_1
