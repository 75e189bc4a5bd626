import pymarc
import pytest
from sample_records import SAFE_NOTE, SAFE_WARNING, UNSAFE_ERROR, book, iso_book, write

import marclint


def test_fixing_a_record_keeps_what_it_does_not_touch():
    record = pymarc.Record(iso_book(UNSAFE_ERROR, SAFE_WARNING))
    record.add_field(pymarc.Field("ITM", subfields=[pymarc.Subfield("long", "copy 1")]))
    before = str(record)
    fixed = marclint.fix_record(record, unsafe=True, ignore=["PUN"])
    assert str(record) == before
    assert str(fixed) == before.replace("$a9780306406158", "$z9780306406158")
    assert fixed["ITM"].subfields == [("long", "copy 1")]


def test_a_record_takes_only_a_named_configuration(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = write("marclint.toml", 'level = "warning"')
    record = pymarc.Record(iso_book(SAFE_NOTE))
    assert [found.code for found in marclint.check_record(record)] == ["MRC301"]
    assert marclint.check_record(record, config=path) == []
    assert list(marclint.check_file(write("a.mrk", book(SAFE_NOTE)))) == []


def test_messages_come_in_catalan(tmp_path):
    path = write(tmp_path / "a.mrk", book(SAFE_NOTE))
    (english,), (catalan,) = (marclint.check_file(path, lang=lang) for lang in ("en", "ca"))
    assert english._replace(message="") == catalan._replace(message="")
    assert "espai" in catalan.message


@pytest.mark.parametrize("options", [{"select": ["VIM"]}, {"profile": "dipa"}, {"lang": "cat"}])
def test_a_mistaken_option_raises(options):
    with pytest.raises(marclint.MarclintError, match="did you mean"):
        marclint.check_record(pymarc.Record(iso_book()), **options)


def test_undecoded_records_are_refused():
    with pytest.raises(marclint.MarclintError, match="to_unicode"):
        marclint.check_record(pymarc.Record(iso_book(), to_unicode=False))
