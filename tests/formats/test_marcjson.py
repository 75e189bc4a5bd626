import json

import pytest
from formats.reading import LEADER, File, detected

from marclint.model.errors import CannotWriteError, InputError

TITLE = {"245": {"ind1": "1", "ind2": "0", "subfields": [{"a": "Title"}]}}


def record(*fields, **options):
    return json.dumps({"leader": LEADER, "fields": [{"001": "1"}, *(fields or [TITLE])]}, **options)


ONE = record()
LISTED = json.dumps(
    {
        "leader": LEADER,
        "controlfield": [{"tag": "001", "data": "1"}],
        "datafield": [
            {"tag": "245", "ind1": "1", "ind2": "0", "subfield": [{"code": "a", "data": "Title"}]}
        ],
    }
)


@pytest.mark.parametrize(
    "content",
    [
        f"[{ONE},{ONE}]",
        f"{ONE}\r\n{ONE}\r\n",
        f"\ufeff{ONE}{ONE}",
        f'{{"total": 2, "records": [{ONE}, {ONE}], "next": null}}',
        f'[{{"id": 1, "marc": {ONE}}}, {{"id": 2, "marc": {ONE}}}]',
        f"{LISTED}\n{LISTED}",
        record(sort_keys=True, indent=2) * 2,
        ('{"_id": {"$oid": "1"}, ' + ONE[1:]) * 2,
    ],
    ids=range(8),
)
def test_records_are_found_in_any_arrangement(content):
    file = File(content)
    assert (file.format.name, file.kinds, len(file.records)) == ("json", [], 2)
    assert file.listed(0) == file.listed(1) == ["001 1", "245 10‡aTitle"]


@pytest.mark.parametrize(
    "content",
    [
        "[]",
        '{"leader": "Anna", "fields": [{"name": "id"}]}',
        '{"fields": {"245": {"label": "Title"}}}',
        '{"fields": [{"404": "Not found"}]}',
        json.dumps({"example": ONE}),
    ],
)
def test_other_json_is_not_marc(content):
    assert detected(content) is None


@pytest.mark.parametrize(
    "broken",
    [
        ONE[:-1],
        ONE[:70],
        ONE.replace(":", "", 2),
        ONE.replace('"Title"', '"Title'),
        ONE.replace('"Title"', "Title"),
        ONE.replace('"Title"', "[" * 20 + "]" * 20),
        ONE.replace('"Title"', "[" * 50_000 + "]" * 50_000),
        ONE[:-1] + ', "fields": []}',
    ],
    ids=range(8),
)
@pytest.mark.parametrize("layout", ["[{},\n{}]", "{}\n{}\n"])
def test_a_broken_first_record_is_unreadable_and_the_next_is_read(broken, layout):
    file = File(layout.format(broken, ONE))
    assert (len(file.records), file.kinds) == (2, ["UNREADABLE"])
    assert file.listed(1) == ["001 1", "245 10‡aTitle"]


@pytest.mark.parametrize(
    ("ending", "underlined"), [("", ""), ("]]", "]"), (", oops]", "o"), (', {"a": 1}]', '{"a": 1}')]
)
def test_a_fault_between_records_is_reported_once(ending, underlined):
    file = File(f"[{ONE}{ending}")
    assert (len(file.records), file.kinds, file.underlined()) == (1, ["UNREADABLE"], [underlined])


def test_deep_nesting_is_refused():
    with pytest.raises(InputError, match="nesting"):
        File("[" * 200 + ONE)


def test_a_raw_line_end_in_a_string_is_reported_and_read():
    file = File(ONE.replace("Title", "Ti\nt\\u006ce"))
    assert (file.kinds, file.underlined()) == (["STRUCTURE"], ["\n"])
    assert file.listed()[1] == "245 10‡aTi\ntle"
    assert file.at(1, 4, 6) == "Ti"


@pytest.mark.parametrize(
    ("field", "read"),
    [
        ({"245": {"ind2": "0", "subfields": [{"a": "T"}]}}, "245  0‡aT"),
        ({"245": {"ind1": 1, "ind2": "0", "subfields": [{"a": 2.50}]}}, "245 10‡a2.5"),
        ({"245": {"ind1": "1", "ind2": "0", "subfields": [{"ab": "T"}, {}]}}, "245 10‡aT‡?"),
        ({"245": {"ind1": "1", "ind2": "0", "subfields": [{"a": "T\x1f"}]}}, "245 10‡aT\ufffd"),
        ({"245": {"ind1": "1", "ind2": "0", "subfields": [{"a": None}]}}, "245 10‡a"),
        ({"245": {"ind1": "1", "ind2": "0"}}, "245 10"),
        ({"245": "T"}, "245   ‡aT"),
        ({"003": "a", "005": "b"}, "003 a"),
        (None, "???   "),
    ],
)
def test_a_malformed_field_is_patched_up_and_frozen(field, read):
    file = File(record(field, TITLE))
    assert (file.listed()[1], file.kinds, file.records[0].frozen) == (
        read,
        ["MALFORMED_FIELD"],
        {1},
    )
    assert file.at(1, 0, 1) == json.dumps(field)
    assert file.at(2, 4, 9) == "Title"


def test_escapes_are_located_and_kept():
    file = File(ONE.replace("Title", r"\u00E9\ud834\udd1e\/\""))
    assert [file.at(1, n, n + 1) for n in range(4, 8)] == [r"\u00E9", r"\ud834\udd1e", r"\/", r"\""]
    assert rb'"\u00E9\ud834\udd1e\/\" \u00e0\/"' in file.revised(0, (1, '245 10‡aé𝄞/" à/'))


@pytest.mark.parametrize("options", [{"indent": 2}, {"separators": (",", ":")}, {}])
def test_a_fix_is_written_as_the_same_program_would_write_it(options):
    longer = {"245": {"ind1": "0", "ind2": "0", "subfields": [{"a": "Title /"}, {"c": "Núria"}]}}
    note = {"500": {"ind1": " ", "ind2": " ", "subfields": [{"a": "A"}, {"5": "B"}]}}
    after = File(record(**options)).revised(
        0, "003 X", (1, "245 00‡aTitle /‡cNúria"), "500   ‡aA‡5B"
    )
    assert after.decode() == record({"003": "X"}, longer, note, ensure_ascii=False, **options)


def test_a_control_field_cannot_follow_data_fields_that_are_listed_apart():
    with pytest.raises(CannotWriteError):
        File(LISTED).revised(1, 0)
