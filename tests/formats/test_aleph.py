import pytest
from formats.reading import LEADER, File, detected

from marclint.model.errors import CannotWriteError

RECORD = """\
000000002 FMT   L BK
000000002 LDR   L 00000nam^a2200000^i^4500
000000002 007   L cr^a
000000002 010   L $$a^^^78307846
000000002 24510 L $$ax^2 for 5$$$b$3
000000002 Z30-1 L $$lMAIN
"""


def test_fields_are_read_and_located():
    file = File(RECORD)
    assert (file.format.name, file.records[0].leader, file.kinds) == ("aleph", LEADER, [])
    assert file.listed() == [
        "FMT BK",
        "007 cr a",
        "010   ‡a   78307846",
        "245 10‡ax^2 for 5$‡b$3",
        "Z30 -1‡lMAIN",
    ]
    assert [file.at(3, 0, 2), file.at(3, 2, 7), file.at(1, 2, 3)] == ["10", "$$ax^2", "^"]


@pytest.mark.parametrize("second", [RECORD, "\n" + RECORD, RECORD.replace("002 ", "003 ")])
def test_a_new_number_or_a_repeated_start_begins_a_record(second):
    file = File(RECORD + second)
    assert file.listed(0) == file.listed(1) == File(RECORD).listed()


@pytest.mark.parametrize(
    ("written", "read"),
    [
        (
            "008   L 190724s1999----xr------------000-0-cze--",
            "008 190724s1999    xr            000 0 cze  ",
        ),
        (
            "008   L 190724s1999----xr----------------vlcze--",
            "008 190724s1999    xr ---            vlcze  ",
        ),
        ("007   L cr-cn----", "007 cr cn ---"),
        ("003   L CZ-PrNK", "003 CZ-PrNK"),
    ],
)
def test_hyphens_are_blanks_where_the_leader_has_them(written, read):
    file = File(f"000000001 LDR   L -----nam-a22------i-4500\n000000001 {written}\n")
    assert file.listed() == [read]
    assert File(f"{RECORD}000000002 {written}\n").listed()[-1] == written.replace("   L", "")


def test_a_broken_line_is_reported_and_the_rest_is_read():
    file = File(
        "00000 broken\n" + RECORD.replace("$$lMAIN", "$$lMAIN\nlost") + "000000002 500   L Note"
    )
    assert file.kinds == ["UNREADABLE", "UNREADABLE", "MALFORMED_FIELD"]
    assert file.listed()[-1] == "500   ‡aNote"


def test_spaces_after_marked_blanks_are_padding():
    assert File(RECORD.replace("4500", "4500  ")).record.leader == LEADER


def test_a_table_of_numbers_is_not_marc():
    assert detected("123456789 12345 A text\n123456790 12345 B text\n") is None


def test_a_fix_copies_the_number_and_the_blanks():
    after = File(RECORD).revised(
        0, (1, "007 cr  "), "008 a b", 2, (3, "246 1 ‡ax^2"), "650  7‡aA‡2b"
    )
    assert after.decode().splitlines()[2:] == [
        "000000002 007   L cr^^",
        "000000002 008   L a^b",
        "000000002 010   L $$a^^^78307846",
        "000000002 2461  L $$ax^2",
        "000000002 650 7 L $$aA$$2b",
    ]


@pytest.mark.parametrize("value", ["a$$b", "a\nb"])
def test_what_a_line_cannot_hold_is_refused(value):
    with pytest.raises(CannotWriteError):
        File(RECORD).revised(0, (3, f"245 10‡a{value}"))
